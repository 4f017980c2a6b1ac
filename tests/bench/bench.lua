-- Prints the tables of docs/benchmarks.md. Usage: quadchi bench.lua BUILD [SECTION]...
-- SECTIONS lists those that run by default; "huge" takes about ten minutes.

package.path = arg[0]:gsub("[^/]*$", "") .. "../?.lua;" .. package.path
local borderline = require "borderline"
local finite_systems = require "bench.finite_systems"
local lists = require "quadchi.lists"

local clock = require("quadchi.native").clock
local program, measure = arg[-1], arg[1] .. "/measure"
local input = os.tmpname()
local SEEDS, QEPCAD_SECONDS = 3, 10
local SECTIONS = {
    "targets", "reach", "borderline", "betti", "components", "growth", "singular", "solver", "qepcad", "calls",
}

local function write(text)
    assert(assert(io.open(input, "w")):write(text)):close()
end

-- Every monomial of degree up to 2 in k variables, with a whole coefficient of size up to `bound`.
local function dense_system(l, k, seed, bound)
    math.randomseed(seed, 1000 * k + l)
    local polys = {}
    for c = 1, l do
        local terms = {}
        for i = 0, k do
            for j = i, k do
                terms[#terms + 1] = ("%+d"):format(math.random(-bound, bound))
                    .. (i > 0 and "*x" .. i or "") .. (j > 0 and "*x" .. j or "")
            end
        end
        polys[c] = table.concat(terms, " ")
    end
    return polys
end

-- The targets are for AVX2, which most users have.
local HELD_TO_AVX2 = "QUADCHI_LANES=4 "

local function run(command, setting)
    local pipe <close> = io.popen(("%s%s run %s"):format(setting or "", measure, command))
    local output, seconds, megabytes, status = pipe:read("a"):match("^(.*)\n(%S+) (%S+) (%S+)\n$")
    return { output = output, seconds = tonumber(seconds), megabytes = tonumber(megabytes), ok = status == "0" }
end

local function solve(polys, threads, relation, setting)
    local ending = (" %s 0\n"):format(relation or "<=")
    write(table.concat(polys, ending) .. ending)
    local result = run(("%s --threads %d --euler %s"):format(program, threads, input), setting)
    assert(result.ok, "quadchi failed")
    return result
end

local function median(values)
    table.sort(values)
    return values[(#values + 1) // 2]
end

local function heading(...)
    print(("\n| %s |\n|%s"):format(table.concat({ ... }, " | "), ("---|"):rep(select("#", ...))))
end

local sections = {}

local function eigen_seconds(n)
    local pipe <close> = io.popen(("%s%s eigen %d"):format(HELD_TO_AVX2, measure, n))
    return pipe:read("n")
end

local function seconds_of(body, ...)
    local began = clock()
    body(...)
    return clock() - began
end

local function name_of(case)
    return case.l .. (case.relation and " equations" or "")
end

function sections.targets()
    heading("constraints", "k", "inputs", "E", "seconds", "in E", "peak MB", "gain of thread 2", "widest vectors, s")
    for _, case in ipairs {
        { l = 1, k = 1000 }, { l = 2, k = 500 }, { l = 2, k = 1200, inputs = 1 }, { l = 3, k = 100 },
        { l = 3, k = 250, inputs = 1 }, { l = 4, k = 20 }, { l = 4, k = 50, inputs = 1 },
        { l = 5, k = 8, inputs = 1, relation = "=" },
    } do
        local unit, times, widest, gains, peak = eigen_seconds(case.k + 1), {}, {}, {}, 0
        for seed = 1, case.inputs or SEEDS do
            local polys = dense_system(case.l, case.k, seed, 99)
            local two, one = solve(polys, 2, case.relation, HELD_TO_AVX2), solve(polys, 1, case.relation, HELD_TO_AVX2)
            local free = solve(polys, 2, case.relation)
            assert(one.output == two.output and free.output == two.output, "the answer depends on the machine")
            times[seed], widest[seed], gains[seed] = two.seconds, free.seconds, one.seconds / two.seconds
            peak = math.max(peak, two.megabytes)
        end
        local seconds = median(times)
        print(("| %s | %d | %d | %.3g ms | %.2f | %.0f | %.0f | %.2f | %.2f |"):format(name_of(case), case.k, #times,
            1000 * unit, seconds, seconds / unit, peak, median(gains), median(widest)))
    end
end

function sections.huge()
    heading("constraints", "k", "seconds", "in E", "peak MB")
    for _, case in ipairs { { l = 4, k = 100 }, { l = 6, k = 10, relation = "=" }, { l = 3, k = 1000 } } do
        local result = solve(dense_system(case.l, case.k, 1, 99), 2, case.relation, HELD_TO_AVX2)
        print(("| %s | %d | %.0f | %.0f | %.0f |"):format(name_of(case), case.k, result.seconds,
            result.seconds / eigen_seconds(case.k + 1), result.megabytes))
    end
end

-- The lower triangle of a random symmetric matrix, in the format of Matrix Market.
local function matrix_file(n)
    local path = os.tmpname()
    local file <close> = assert(io.open(path, "w"))
    file:write(("%%%%MatrixMarket matrix array integer symmetric\n%d %d\n"):format(n, n))
    for _ = 1, n * (n + 1) // 2 do
        file:write(math.random(-99, 99), "\n")
    end
    return path
end

function sections.reach()
    local function row(name, k, result)
        assert(result.ok, "quadchi failed")
        print(("| %s | %d | %.1f | %.0f | %.0f |"):format(name, k, result.seconds,
            result.seconds / eigen_seconds(k + 1), result.megabytes))
    end
    heading("constraints", "k", "seconds", "in E", "peak MB")
    math.randomseed(2000)
    local first, second = matrix_file(2001), matrix_file(2001)
    write(([[local x = vars("x", 2000)
        local function form(path) return read_matrix(path):poly(x) end
        print(euler { form %q, form %q })]]):format(first, second))
    row("2, from matrix files", 2000, run(("%s --threads 2 %s"):format(program, input)))
    os.remove(first)
    os.remove(second)
    row("6", 8, solve(dense_system(6, 8, 1, 99), 2))
end

function sections.borderline()
    local function sweep_seconds(forms)
        local spec = { space = "sphere" }
        for i, form in ipairs(forms) do
            spec[i] = borderline.polynomial(form)
        end
        return seconds_of(euler, set(spec), { method = "sweep", threads = 2 })
    end
    local kinds = { "diagonal", "toeplitz", "circulant", "hermitian", "touching" }
    heading("l", "n", "generic, seconds", table.unpack(kinds))
    for _, case in ipairs { { 2, 100 }, { 3, 40 }, { 4, 16 } } do
        local l, n = table.unpack(case)
        local function typical(make)
            local times = {}
            for seed = 1, SEEDS do
                math.randomseed(seed)
                times[seed] = sweep_seconds(make())
            end
            return median(times)
        end
        local generic, ratios = typical(function()
            return borderline.symmetric("generic", l, n, 99999)
        end), {}
        for i, kind in ipairs(kinds) do
            ratios[i] = ("%.1f"):format(typical(function()
                return kind == "touching" and borderline.touching(l, n, { { 0 } })
                    or borderline.symmetric(kind, l, n, 99999)
            end) / generic)
        end
        print(("| %d | %d | %.3f | %s |"):format(l, n, generic, table.concat(ratios, " | ")))
    end
end

function sections.betti()
    heading("forms on the sphere", "variables", "chi, seconds", "Betti numbers, seconds", "ratio")
    for _, case in ipairs { { 2, 500 }, { 3, 20 }, { 3, 100 }, { 3, 200 } } do
        local spec = { space = "sphere" }
        for i = 1, case[1] do
            spec[i] = random_form(case[2], { seed = i })
        end
        local S = set(spec)
        local chi, numbers = seconds_of(euler, S), seconds_of(betti, S)
        print(("| %d | %d | %.3f | %.3f | %.1f |"):format(case[1], case[2], chi, numbers, numbers / chi))
    end
end

function sections.components()
    local function row(name, S)
        print(("| %s | %d | %.2f |"):format(name, #S.vars, seconds_of(components, S)))
    end
    local function linkage(lengths)
        local bars, previous = {}, vector { lengths[1], 0 }
        for i = 2, #lengths do
            local corner = i < #lengths and vector(("x%d y%d"):format(i, i)) or vector { 0, 0 }
            bars[i - 1], previous = eq((corner - previous):dot(corner - previous), lengths[i] ^ 2), corner
        end
        return set(bars)
    end
    heading("set", "variables", "components, seconds")
    row("a pentagon with three long bars", linkage { 9, 1, 8, 2, 9 })
    row("a hexagon with three long bars", linkage { 9, 1, 8, 2, 9, 2 })
    row("sixteen drops of degree 4", set "(x^2 - 1)^2 + (y^2 - 1)^2 + (z^2 - 1)^2 + (w^2 - 1)^2 < 1/2")
    local equations = {}
    for i = 1, 10 do
        equations[i] = eq(random_form(200, { seed = i }), i)
    end
    row("ten random equations", set(equations))
end

-- The exponent is the slope of log time against log k, from the first size to the last.
function sections.growth()
    heading("l", "k", "seconds", "exponent")
    for l, sizes in ipairs { { 250, 500, 1000 }, { 100, 200, 400 }, { 20, 40, 80 }, { 10, 20, 30 } } do
        local times, shown = {}, {}
        for i, k in ipairs(sizes) do
            local samples = {}
            for seed = 1, SEEDS do
                samples[seed] = solve(dense_system(l, k, seed, 99), 2).seconds
            end
            times[i] = median(samples)
            shown[i] = ("%.2f"):format(times[i])
        end
        print(("| %d | %s | %s | %.1f |"):format(l, table.concat(sizes, ", "), table.concat(shown, ", "),
            math.log(times[#sizes] / times[1]) / math.log(sizes[#sizes] / sizes[1])))
    end
end

-- Dense quadrics that all touch the hyperplane x1 = 0 at the origin, where the set is singular.
function sections.singular()
    heading("l", "k", "seconds", "exponent")
    for _, case in ipairs { { l = 2, sizes = { 4, 6, 8 } }, { l = 3, sizes = { 3, 4, 5 } } } do
        local times, shown, sizes = {}, {}, case.sizes
        for i, k in ipairs(sizes) do
            local spec = {}
            for c = 1, case.l do
                spec[c] = random_form(k, { seed = c }) + (-1) ^ c * poly "x1"
            end
            times[i] = seconds_of(euler, set(spec), { method = "critical", threads = 2 })
            shown[i] = ("%.2f"):format(times[i])
        end
        print(("| %d | %s | %s | %.1f |"):format(case.l, table.concat(sizes, ", "), table.concat(shown, ", "),
            math.log(times[#sizes] / times[1]) / math.log(sizes[#sizes] / sizes[1])))
    end
end

-- The seconds of a whole process that isolates the real solutions, of which there must be `count`.
local function msolve_seconds(S, polys, count)
    local output = os.tmpname()
    write(("%s\n0\n%s\n"):format(table.concat(S.vars, ","), table.concat(polys, ",\n")))
    local result = run(("msolve -t 1 -f %s -o %s"):format(input, output))
    local file <close> = assert(io.open(output))
    -- Each real solution is a list of intervals.
    local _, found = file:read("a"):gsub("%s", ""):gsub("%[%[%-?%d", "")
    os.remove(output)
    assert(result.ok and found == count, "msolve failed, or has another number of real solutions")
    return result.seconds
end

function sections.solver()
    local has_msolve = os.execute("command -v msolve >/dev/null")
    heading("system", "real solutions", "without proof, seconds", "proved", "msolve", "ratio")
    local logarithms = 0
    for _, case in ipairs(finite_systems.CASES) do
        local polys = lists.map(finite_systems[case[1]](case[2]), tostring)
        write(table.concat(polys, " = 0\n") .. " = 0\n")
        local proved = run(("%s --threads 1 --euler %s"):format(program, input))
        local probable = run(("%s --threads 1 --no-proof --euler %s"):format(program, input))
        assert(proved.ok and probable.output == proved.output, "quadchi failed")
        local count = math.tointeger(tonumber(proved.output))
        local theirs = has_msolve and msolve_seconds(read_set(input), polys, count)
        logarithms = logarithms + (theirs and math.log(probable.seconds / theirs) or 0)
        print(("| %s %d | %d | %.2f | %.2f | %s |"):format(case[1], case[2], count, probable.seconds, proved.seconds,
            theirs and ("%.2f | %.2f"):format(theirs, probable.seconds / theirs) or "|"))
    end
    print(has_msolve and ("\nThe geometric mean of the ratios is %.2f."):format(
        math.exp(logarithms / #finite_systems.CASES)) or "\nmsolve is not installed.")
end

-- QEPCAD only builds the decomposition, from which chi_bm follows. The ordinary chi would cost it more.
local function decompose(polys, k)
    local names, atoms = {}, {}
    for i = 1, k do
        names[i] = "x" .. i
    end
    for i, p in ipairs(polys) do
        atoms[i] = tostring(poly(p)):gsub("%*", " ") .. " <= 0"
    end
    write(("[]\n(%s)\n%d\n[%s].\nfull-cad\ngo\ngo\ngo\nd-number-leaf-cells\nquit\n"):format(
        table.concat(names, ","), k, table.concat(atoms, " /\\ ")))
    local result = run(("timeout -s KILL %d qepcad -noecho +N4000000 <%s 2>&1"):format(QEPCAD_SECONDS, input))
    return result.output:find("Before Solution") and result.seconds
end

function sections.qepcad()
    if not os.execute("command -v qepcad >/dev/null") then
        return print("\nqepcad is not installed.")
    end
    heading("l", "k", "QEPCAD B, seconds", "quadchi, ms", "least ratio")
    for _, case in ipairs { { 1, 5 }, { 1, 7 }, { 1, 8 }, { 2, 3 }, { 2, 4 }, { 3, 2 }, { 3, 3 } } do
        local theirs, ours, least = {}, {}, math.huge
        for seed = 1, SEEDS do
            local polys = dense_system(case[1], case[2], seed, 9)
            local seconds, mine = decompose(polys, case[2]), solve(polys, 2).seconds
            theirs[seed], ours[seed] = seconds and ("%.2f"):format(seconds) or "none", ("%.0f"):format(1000 * mine)
            least = seconds and seconds > 1 and math.min(least, seconds / mine) or least
        end
        print(("| %d | %d | %s | %s | %s |"):format(case[1], case[2], table.concat(theirs, ", "),
            table.concat(ours, ", "), least < math.huge and ("%.0f"):format(least) or ""))
    end
end

function sections.calls()
    local function timed(name, count, body)
        local began = clock()
        for _ = 1, count do
            body()
        end
        print(("| %s | %.3g ms |"):format(name, 1000 * (clock() - began) / count))
    end
    local function forms(count, n)
        local list = {}
        for i = 1, count do
            list[i] = random_form(n, { seed = i })
        end
        return list
    end
    local text, x, pair, triple = dense_system(1, 1000, 1, 99)[1], vars("x", 100), forms(2, 30), forms(3, 6)
    heading("work", "time")
    timed("a whole process: chi of a shell in 3-space", 20, function()
        run(program .. " --euler '1 <= x^2 + y^2 + z^2 <= 4'")
    end)
    timed("one call: chi of a disc and a hyperbola", 2000, function()
        euler { "x^2 + y^2 <= 4", "x*y >= 1" }
    end)
    timed("reading 501,501 terms", 3, function()
        poly(text)
    end)
    timed("a form in 100 variables, term by term", 3, function()
        local sum = 0
        for i = 1, 100 do
            for j = i, 100 do
                sum = sum + (i - j + 1) * x[i] * x[j]
            end
        end
        sum:degree()
    end)
    timed("sign conditions of 2 dense forms in 30 variables", 3, function()
        pencil(pair):sign_conditions()
    end)
    timed("sign conditions of 3 dense forms in 6 variables", 3, function()
        pencil(triple):sign_conditions()
    end)
end

for _, name in ipairs(arg[2] and { table.unpack(arg, 2) } or SECTIONS) do
    assert(sections[name], "there is no section " .. name)()
end
os.remove(input)
