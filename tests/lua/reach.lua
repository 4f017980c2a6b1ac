-- Sets beyond the engines, which a theorem brings within reach. The values come from topology.
local systems = require "systems"
local t = require "harness"

local function dot(a, b)
    local sum = 0
    for i = 1, #a do
        sum = sum + a[i] * b[i]
    end
    return sum
end

local function minus(a, b)
    local difference = {}
    for i = 1, #a do
        difference[i] = a[i] - b[i]
    end
    return difference
end

-- Coordinates that no typed basis shows: mixed, rescaled, and in affine space moved.
local function disguised(count, space)
    math.randomseed(count)
    local names, x = {}, {}
    for i = 1, count do
        names[i] = "x" .. i
    end
    local change = systems.change(names, not space)
    for i, name in ipairs(names) do
        x[i] = change[name] * rat(math.random(5)) / math.random(5)
    end
    return x
end

-- chi by one route, whose steps must include the one given.
local function by_route(route, spec, step)
    local chi, steps = t.by_route(route, spec)
    t.has(steps, step or "")
    return chi
end

-- A closed chain of bars in the plane, with the last one fixed.
local function linkage(lengths)
    local x, spec, joint = vars("x", 2 * (#lengths - 2)), {}, { 0, 0 }
    for i = 1, #lengths - 1 do
        local next_joint = i < #lengths - 1 and { x[2 * i - 1], x[2 * i] } or { lengths[#lengths], 0 }
        spec[i] = eq(dot(minus(next_joint, joint), minus(next_joint, joint)), poly(lengths[i]) ^ 2)
        joint = next_joint
    end
    return spec
end

local function rank_one(rows, columns)
    local x, spec = disguised(rows * columns, "projective"), { space = "projective" }
    for a = 0, rows * columns - 1 do
        for b = a + 1, rows * columns - 1 do
            local i, j, k, l = a // columns, a % columns, b // columns, b % columns
            if i < k and j < l then
                spec[#spec + 1] = eq(x[a + 1] * x[b + 1], x[i * columns + l + 1] * x[k * columns + j + 1])
            end
        end
    end
    return spec
end

t.test("no sum or product wraps", function()
    local spec = { "y1 != 0", "y2 != 0", "y3 != 0" }
    for i = 1, 58 do
        spec[#spec + 1] = ("x%d^2 = 1"):format(i)
    end
    t.same(euler(spec), 1 << 61)
    spec[#spec + 1], spec[#spec + 2] = "x59^2 = 1", "x60^2 = 1"
    t.raises("does not fit", euler, spec)
    spec[#spec + 1] = "z1^2 + z2^2 = 1"
    t.same(euler(spec), 0)
end)

t.test("circle actions: matrices of rank one are products of projective spaces", function()
    t.same(by_route("symmetry", rank_one(3, 3), "circle action"), 1)
    t.same(euler(rank_one(2, 5)), 0)
end)

t.test("circle actions: the projections onto lines in space", function()
    local x = disguised(6)
    local a, spec = { { x[1], x[2], x[3] }, { x[2], x[4], x[5] }, { x[3], x[5], x[6] } }, { eq(x[1] + x[4] + x[6], 1) }
    for i = 1, 3 do
        for j = i, 3 do
            spec[#spec + 1] = eq(dot(a[i], a[j]), a[i][j])
        end
    end
    t.same(by_route("symmetry", spec, "circle action"), 1)
end)

t.test("scalings retract a star, and keep a strict cone away from its apex", function()
    local x = disguised(5)
    local forms = { x[1] * x[2] - x[3] ^ 2, x[2] * x[4] + x[5] * x[1], x[3] * x[5] - x[4] ^ 2 + x[1] * x[2] }
    t.same(by_route("symmetry", { forms[1] - 1, lt(forms[2], 2), eq(forms[3], 0) }, "scaling"), 1)
    t.raises("proves too little", by_route, "symmetry", { "x*y > 0", "y*z + x*z >= 0", "x^2 + y*z <= z^2" })
end)

t.test("convex sets: a ball in a box, and cones with the half-spaces that keep one sheet", function()
    local x = disguised(12)
    local spec = { dot(x, x) - 2 }
    for i = 1, 12 do
        spec[2 * i], spec[2 * i + 1] = x[i] - 1, -x[i] - 1
    end
    t.same(by_route("convex", spec), 1)
    t.same(by_route("convex", { "x*y >= z^2 + w^2", "x >= 0", "y >= 0", "z^2 + y^2 <= 9" }), 1)
    t.raises("proves too little", by_route, "convex", { "x*y >= z^2 + w^2", "x >= 0", "z^2 + y^2 <= 9" })
end)

t.test("faces: a ball that touches the edges of a cube leaves its corners joined", function()
    local x = disguised(3)
    for radius, chi in pairs { ["1/2"] = 2, ["1"] = 2, ["3/2"] = -4, ["2"] = -4, ["5/2"] = 8, ["3"] = 8, ["4"] = 0 } do
        local spec = { rat(radius) - dot(x, x) }
        for i = 1, 3 do
            spec[2 * i], spec[2 * i + 1] = x[i] - 1, -x[i] - 1
        end
        t.same(by_route("faces", spec), chi, radius)
    end
end)

t.test("shared quadratic parts: seven holes in 6-space, of which two touch", function()
    local x, spec = disguised(6), {}
    for i = 1, 7 do
        local centre = { 0, 0, 0, 0, 0, 0 }
        centre[i % 6 + 1] = i == 7 and 7 or 5
        spec[i] = gt(dot(minus(x, centre), minus(x, centre)), 1)
    end
    t.same(by_route("faces", spec, "shared quadratic parts"), 1 - 6)
end)

t.test("two elliptic holes in a polygon", function()
    local spec = { "(x - 2)^2 + 2*y^2 >= 1", "3*(x + 2)^2 + y^2 >= 1" }
    for i = -6, 6 do
        spec[#spec + 1] = ("%d*x + %d*y <= %d"):format(36 - i * i, 12 * i, 9 * (36 + i * i))
    end
    t.same(euler(spec), -1)
end)

t.test("twenty equations are no million conjunctions", function()
    local x, spec = vars("x", 7), {}
    for i = 1, 7 do
        for j = i + 1, 7 do
            spec[#spec + 1] = eq(x[i] * x[j], 2)
        end
    end
    t.same(by_route("counting", spec), 2)
    t.same(euler(spec), 2)
end)

t.test("odd dimension: a generic hexagon, and the equilateral one with its ten nodes", function()
    t.same(by_route("odd dimension", linkage { 2, 3, 4, 5, 6, 7 }), 0)
    t.same(by_route("odd dimension", linkage { 1, 1, 1, 1, 1, 1 }, "nodes"), 10)
end)

t.test("duality at vertices, irrational nodes, singular lines and a degenerate point", function()
    local cases = {
        { "duality", "x*y >= z^2", "x*z + y >= 1" },
        { "nodes", "x^2 + x*y >= 2", "x^2 + x*y + y^2 - z^2 + y*z <= 2" },
        { "normal cone", "x*z + y^2 <= 0", "x*z - y^2 + x*y >= 0" },
        { "link", "y*z + x^2 + z = 0", "z + x^2 + x*z - y*z + y^2 = 0" },
    }
    for _, case in ipairs(cases) do
        local spec = { table.unpack(case, 2) }
        t.same(by_route("duality", spec, case[1]), euler(spec, { method = "direct" }), case[1])
    end
end)

t.test("duality answers a sparse system that is singular at infinity", function()
    local function sparse(x)
        return {
            ge(x[1] * x[4] + x[2] * x[3] - x[5], 1), le(x[2] * x[5] - x[6] ^ 2 + x[1] * x[3], -1),
            eq(x[4] * x[6] + x[1] * x[2], 2),
        }
    end
    -- The sweep gives the same in large ellipsoids.
    t.same(by_route("duality", sparse(vars("x", 6))), -1)
    t.same(by_route("duality", sparse(disguised(6))), -1)
end)

t.test("the pentagon's profile in one bar", function()
    local profile = euler_profile(linkage { 1, 1, 1, "t", 1 }, "t")
    t.same(profile.breakpoints, "{-4, -2, 0, 2, 4}")
    for length, chi in ipairs { -6, -2, 2, 1, 0 } do
        t.same(profile:at(length), chi)
    end
end)

t.test("profiles by critical values agree with the decomposition", function()
    for _, spec in ipairs {
        { "x^2 + y^2 + z^2 <= 3", "x*y + z >= t" }, { "x*y >= 1", "x^2 - y <= t" },
        { "x^2 + 2*y^2 = 1", "x*y + t*x <= 1" }, { "x*y < t*z^2", "x^2 + y*z >= 0", space = "sphere" },
    } do
        local values, _, breaks = t.by_route("profile", spec, "t")
        local expected, _, places = t.by_route("direct", spec, "t")
        t.same(values, expected, spec[2])
        for i, place in ipairs(places) do
            t.same(breaks[i], place)
        end
    end
end)

t.test("a closed formula joined to an open one, in any dimension", function()
    for k = 4, 5 do
        local x = vars("x", k)
        local elsewhere = ne(x[1], 0)
        for i = 2, k do
            elsewhere = elsewhere | ne(x[i], 0)
        end
        t.same(euler(le(dot(x, x), 1) & elsewhere), k % 2 * 2)
        t.same(euler(lt(dot(x, x), 1) | le(dot(x, x) - 4 * x[1], -3)), 1)
        t.same(euler(gt(dot(x, x), 4) | le(dot(x, x) - 2 * x[1], 0)), k % 2 * 2)
    end
end)

t.test("details name each step in order", function()
    local spec = { "x + y + z = 1", "x*y <= 1", vars = "x y z w" }
    local report = euler(spec, { method = "pencil", details = true })
    t.has(tostring(report.steps), "linear equations, repeated or constant constraints, common kernel, ")
    t.same(report.steps[#report.steps], "pencil")
    t.same(#report.reductions, #report.steps - 1)
end)
