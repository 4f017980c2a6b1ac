-- Components and Betti numbers by Morse theory: against cells and the pencil on seeded sets, and against stated values
-- on sets that strain its paths.
-- Usage: quadchi morse.lua [COUNT [SEED [KIND]]] gives a longer run.
local core = require "quadchi.core"
local lists = require "quadchi.lists"
local sets = require "quadchi.objects.set"
local t = require "harness"

local count, seed = tonumber(arg[1] or 6), tonumber(arg[2] or 1)
local MORSE = { method = "critical" }

local function pick(list)
    return list[math.random(#list)]
end

local function random_polynomial(x, degree, homogeneous)
    if degree == 0 then
        return math.random(-4, 4)
    end
    local sum = homogeneous and 0 or math.random(-4, 4)
    for i, variable in ipairs(x) do
        sum = sum + variable * random_polynomial({ table.unpack(x, i) }, degree - 1, homogeneous)
    end
    return sum
end

-- Near a product of lines or planes there are many components, and saddles close to the set.
local function near_product(x, factors)
    local product = 8
    for _ = 1, factors do
        product = product * (random_polynomial(x, 1) + x[1] / 7)
    end
    return product + pick { -1, 1 } * math.random(1, 40) / 8
end

local function atom(p, relations)
    return ("%s %s 0"):format(p, pick(relations))
end

local ANY, CLOSED, OPEN = { "<=", ">=", "<", ">", "=", "!=" }, { "<=", ">=", "=" }, { "<", ">", "!=" }

local function conjunction(x, size, degree, relations, homogeneous)
    local atoms = {}
    for i = 1, size do
        atoms[i] = atom(random_polynomial(x, degree, homogeneous), relations)
    end
    return table.concat(atoms, " and ")
end

local function union(relations)
    local x = vars("x", math.random(2, 3))
    local members = {}
    for i = 1, math.random(2, 3) do
        members[i] = conjunction(x, math.random(2, 3), (#x == 2 or i == 1) and 2 or 1, relations)
    end
    return { "(" .. table.concat(members, ") or (") .. ")", vars = x }, "direct"
end

local function forms(space)
    local x = vars("x", math.random(3, 5))
    return { conjunction(x, math.random(1, #x == 5 and 2 or 3), 2, ANY, true), vars = x, space = space },
        #x == 5 and "pencil" or "direct"
end

-- The antipodal map swaps the two sides of an odd polynomial.
local function odd_projective()
    local x = vars("x", 3)
    local odd = conjunction(x, 1, pick { 1, 3 }, { "!=", "!=", "=" }, true)
    return { ("(%s and %s) or %s"):format(odd, conjunction(x, 1, 2, ANY, true), conjunction(x, 1, 2, ANY, true)),
        vars = x, space = "projective" }, "direct"
end

local function shared_and_factored()
    local x = vars("x", 2)
    local p, q = random_polynomial(x, 3), random_polynomial(x, 2)
    return { ("(%s and %s) or (%s and %s)"):format(atom(p, ANY), atom(q, ANY), atom(-p, ANY),
        atom(random_polynomial(x, 1) ^ 2 * random_polynomial(x, 2), { "=" })), vars = x }, "direct"
end

-- Each gives a set, and the method that it is held against.
local KINDS = {
    { "plane quadrics", function()
        local x = vars("x", 2)
        return { conjunction(x, math.random(2, 4), 2, ANY), vars = x }, "direct"
    end },
    { "plane curves and regions", function()
        local x = vars("x", 2)
        local curve = atom(near_product(x, math.random(3, 5)), ANY)
        return { curve, conjunction(x, 1, 2, { "<=", ">" }), vars = x }, "direct"
    end },
    { "quadrics in space", function()
        local x = vars("x", 3)
        return { conjunction(x, math.random(2, 3), 2, ANY), vars = x }, "direct"
    end },
    { "surfaces and solids", function()
        local x = vars("x", 3)
        local p = pick { near_product(x, 3), (x[1] ^ 2 - 1) ^ 2 + (x[2] ^ 2 - math.random(0, 1)) ^ 2
            + pick { -1, 1, 1 } * x[3] ^ 2 - math.random(1, 17) / 7 }
        return { atom(p, ANY), vars = x }, "direct"
    end },
    { "two quadrics", function()
        local x = vars("x", math.random(4, 5))
        return { conjunction(x, 2, 2, ANY), vars = x }, "pencil"
    end },
    { "forms on the sphere", function()
        return forms("sphere")
    end },
    { "projective sets", function()
        return forms("projective")
    end },
    { "projective sets of odd degree", odd_projective },
    { "shared and factored polynomials", shared_and_factored },
    { "closed unions", function()
        return union(CLOSED)
    end },
    { "open unions", function()
        return union(OPEN)
    end },
    { "mixed unions", function()
        return union(ANY)
    end },
}

-- The bounds, whether they settle the question or not; nothing if the set is declined.
local function morse_bounds(S)
    local bounds, _, _, why = core.call("ask", "betti", sets.system(S).code, "critical")
    assert(not why or why:find("inequalities") or why:find("of a union") or why:find("transversal")
        or why:find("singular edge"), ("%s\n%s"):format(S, why))
    return (not bounds[1] or bounds[1][1] == bounds[1][2]) and bounds, not why
end

for index, kind in ipairs(KINDS) do
    local name, make = table.unpack(kind)
    t.test("Morse theory agrees on " .. name, function()
        local counted, settled, several = 0, 0, 0
        for i = 1, (not arg[3] or arg[3] == name) and count or 0 do
            math.randomseed(seed, 1000000 * index + i)
            local spec, method = make()
            local S = set(spec)
            local bounds, is_settled = morse_bounds(S)
            if bounds then
                local b = betti(S, { method = method })
                for degree = 0, math.max(#bounds - 1, #b) do
                    local low, high = table.unpack(bounds[degree + 1] or { 0, 0 })
                    assert(low <= (b[degree] or 0) and (b[degree] or 0) <= high, ("%s\nis %s"):format(S, b))
                end
                counted, settled = counted + 1, settled + (is_settled and 1 or 0)
                several = several + (b[0] > 1 and 1 or 0)
            end
        end
        if arg[1] then
            io.stderr:write(("%s: %d counted, %d settled, %d disconnected\n"):format(name, counted, settled, several))
        end
        assert(arg[3] or 2 * counted > count, "too few were answered")
    end)
end

if arg[1] then
    return
end

local function linkage(first, ...)
    local lengths, bars, previous = { ... }, {}, vector { first, 0 }
    for i, length in ipairs(lengths) do
        local corner = i < #lengths and vector(("x%d y%d"):format(i, i)) or vector { 0, 0 }
        bars[i] = eq((corner - previous):dot(corner - previous), length ^ 2)
        previous = corner
    end
    return bars
end

local function stretched(bars)
    local images = { x1 = "(100*x1 + y2 - 3000)", y1 = "(y1/50 - 7*x3)", x2 = "(x2 + 100*x1)", y3 = "(y3/50 + y2)" }
    return lists.map(bars, function(bar)
        return (tostring(bar):match(": (.*) }"):gsub("%a%d", images))
    end)
end

local R = "y^2 + z^2 + w^2"

-- Values by inspection; those of the linkages are by Farber and Schuetz's formula.
for _, case in ipairs {
    { "the pentagon", "(1, 8, 1)", linkage(1, 1, 1, 1, 1) },
    { "a pentagon with three long bars", "(2, 4, 2)", linkage(9, 1, 8, 2, 9) },
    { "a hyperboloid in a slab", "(1, 0, 1)", R .. " - x^2 = 1 and -1 <= x <= 2" },
    { "sheets 1e-30 apart", "(2)", "x^2 - (" .. R .. ") = 1e-60" },
    { "a neck of radius 1e-30", "(1, 0, 1)", "x^2 - (" .. R .. ") = -1e-60" },
    { "ovals 1e-30 apart", "(2, 2)", "y^2 + x^4 - x^2 = -1e-60" },
    { "an oval with a waist of 1e-30", "(1, 1)", "y^2 + x^4 - x^2 = 1e-60" },
    { "discs 1e-30 apart at a corner", "(2)", "x*y >= 1e-60 and x^2 + y^2 <= 1 and x - y <= 1e-20" },
    { "a ring far away", "(2, 1)", "(x^2 + y^2 - 1) * ((x - 1e9)^2 + y^2 - 1) * ((x - 1e9)^2 + y^2 - 4) < 0" },
    { "a closed surface beside an open one", "(2, 0, 1)", "(x^2 + y^2 + z^2 - 1) * (z - x^2 - y^2 - 5) = 0" },
    { "an open set with a singular edge", "(8)", "x*y*z*w > 0" },
    { "a sphere of irrational radius", "(1, 0, 0, 0, 1)", "v^2 + x^2 + " .. R .. " = sqrt(2)" },
    { "two caps at a narrow angle", "(2)", "x^2 + y^2 + z^2 = 9 and x^2 + y^2 + 1.1z^2 >= 9.1" },
    { "two arcs of a ring 1e-30 wide", "(2)", "1 <= x^2 + y^2 <= 1 + 1e-30 and x^2 >= 1/4" },
    { "a point of projective space", "(1)", { "x^3 = 0 or x^5 = 0 or x^2 > 0", "x^3 = 0 or x^5 = 0 or x^4 > 0",
        "x^3 = 0 or x^5 = 0 or x^6 > 0", "x^3 = 0 or x^5 = 0 or x^8 > 0", space = "projective" } },
    { "a skewed and stretched pentagon", "(2, 4, 2)", stretched(linkage(9, 1, 8, 2, 9)) },
    { "a projective quadric in a hyperplane", "(1, 0, 1)", { "v = 0 and " .. R .. " = x^2", space = "projective" } },
} do
    local name, value, spec = table.unpack(case)
    t.test("Morse theory on " .. name, function()
        t.same(tostring(betti(spec, MORSE)), value)
    end)
end

t.test("components where the Betti numbers stay open", function()
    local frames = {}
    local rows = { vector "a1 a2 a3", vector "b1 b2 b3", vector "c1 c2 c3" }
    for i = 1, 3 do
        for j = i, 3 do
            frames[#frames + 1] = eq(rows[i]:dot(rows[j]), i == j and 1 or 0)
        end
    end
    t.same(components(frames), 2)
    t.raises("Proved: b0 = 2, 0 <= b1 <= 2, 0 <= b2 <= 2, b3 = 2", betti, frames)
    t.same(components { "x^3 + y^3 + z^3 + u^3 + v^3 != 0 or x^2 + z^2 + u^2 + v^2 <= y^2/4", space = "projective" }, 1)
    t.same(components({ "(x != 0 and y^4 + z^4 <= x^4/4) or x^2 + z^2 <= y^2/4", space = "projective" }, MORSE), 2)
    t.same(components({ [[(3x^3 - 4x^2*y + x^2*z - 3x*y^2 - 2x*y*z - 3x*z^2 + y^3 - 3y^2*z - 3y*z^2 + 2z^3 != 0
        and x^2 - 2x*y + x*z + 2y^2 - 3y*z - 2z^2 > 0) or x^2 - 3x*y - x*z + 2y^2 - 2y*z + 3z^2 <= 0]],
        space = "projective" }, MORSE), 2)
    t.same(components("(x^2 + y^2 - z^2 >= 1 and x = z) or x^2 + y^2 - z^2 = 1", MORSE), 1)
    t.same(components(("(x < 0 and %s <= 1) or (x >= 0 and %s <= 4)"):format(R, R), MORSE), 1)
    t.same(components(("(x < 0 and %s <= 1) or (x > 0 and %s <= 4)"):format(R, R), MORSE), 2)
end)

-- `label` tells the components apart.
local function check_points(spec, options, total, label)
    local S, seen = set(spec), {}
    local points = S:points { each_component = true, method = options.method }
    t.same(#points, total, S)
    for _, p in ipairs(points) do
        assert(S:contains(p) and not seen[label(p)], S)
        seen[label(p)] = true
    end
    return points
end

local function signs(...)
    local names = { ... }
    return function(p)
        local word = ""
        for _, name in ipairs(names) do
            word = word .. (p[name] > 0 and "+" or p[name] < 0 and "-" or "0")
        end
        return word
    end
end

t.test("a point of each component", function()
    for _, options in ipairs { {}, MORSE, { method = "direct" } } do
        check_points("x*y*z > 1", options, 4, signs("x", "y"))
        check_points("(x^2 - 1)^2 + (y^2 - 1)^2 = 1/2", options, 4, signs("x", "y"))
        check_points("x^2 - y^2 = sqrt(2)", options, 2, signs "x")
        check_points({ "x^2 > y^2 + z^2 + w^2", space = "sphere" }, options, 2, signs "x")
        check_points({ "x^2 > 4*y^2 + 4*z^2 or y^2 >= 4*x^2 + 4*z^2", space = "projective" }, options, 2, function(p)
            return p.x ^ 2 > p.y ^ 2
        end)
    end
    check_points("x^2 + y^2 + z^2 = x*y*z", {}, 5, signs("x", "y"))
    check_points("(x*y*z*w >= 1 and x >= 0) or (x*y*z*w >= 1 and y >= 0)", {}, 6, signs("x", "y", "z"))
    check_points("(x + 1)^2 + " .. R .. " <= 1 or (x - 1 - 1e-30)^2 + " .. R .. " <= 1", {}, 2, function(p)
        return p.x > 0
    end)
    check_points("(100*x + 3*y - 700)^2 - (y/50 + z)^2 - z^2 - w^2 = 1", {}, 2, function(p)
        return 100 * p.x + 3 * p.y > 700
    end)
    check_points("x^2 = 2 and y^2 = 3", {}, 4, signs("x", "y"))
    check_points("x^2 + " .. R .. " = 1", {}, 1, signs())
    check_points("x^2 + " .. R .. " < 0", {}, 0, signs())
    for _, p in ipairs(check_points("x^2 > 2 + " .. R, {}, 2, signs "x")) do
        t.lacks(tostring(p), "sqrt")
    end
    t.raises("true or false", set "x^2 = 1".points, set "x^2 = 1", { each_component = 1 })
    t.raises("each_component = true gives", set "x*y = 1".points, set "x*y = 1")
end)

local function low_numbers(spec)
    local bounds = core.call("ask", "betti", sets.system(set(spec)).code, "auto", "connectivity")
    local numbers = {}
    for i = 1, 5 do
        local low, high = table.unpack(bounds[i] or { 0, 0 })
        numbers[i] = low == high and low
    end
    return numbers
end

t.test("the bound on the index agrees with the pencil", function()
    for i, space in ipairs { "sphere", "projective", "affine" } do
        local p, q = random_form(48, { seed = i }), random_form(48, { seed = 10 + i })
        for _, formula in ipairs {
            eq(p, 0) | eq(q, 0) | eq(p + q, 0), lt(p, 0) | lt(q, 0) | lt(-p - q, 0),
            lt(p, 0) & lt(q, 0) & lt(-p - q, 0),
            (lt(p, 0) & lt(q, 0)) | (gt(p, 0) & gt(p + q, 0) & gt(q, 0)),
        } do
            local spec = { formula, space = space }
            local low, b = low_numbers(spec), betti(spec, { method = "pencil" })
            for degree = 0, 4 do
                t.same(low[degree + 1], b[degree] or 0, space)
            end
        end
    end
end)

t.test("many forms in many variables", function()
    local p = {}
    for i = 1, 6 do
        p[i] = random_form(70, { seed = i })
    end
    t.same(components { eq(p[1], 1), eq(p[2], -1), p[3], p[4], lt(p[5], 0), eq(p[6], sqrt(2)), "x1 >= 3" }, 1)
    t.same(components { eq(p[1], 0), eq(p[2], 0), eq(p[3], 0), le(p[4], -1) | ge(p[4], 1) }, 2)
    t.same(components { ge(p[1], 2), le(p[1], sqrt(3)), p[2], p[3] }, 0)
    t.raises("Proved: b0 = 1, b1 = ... = b", betti, { space = "sphere", table.unpack(p) })
    t.same(betti { eq(p[1], sqrt(2)), eq(p[2], 1) }, betti { eq(p[1], 1.41421356), eq(p[2], 1) })
end)
