-- Emptiness, points, dimension and Betti numbers: known values, and seeded identities.

local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local systems = require "systems"
local t = require "harness"

local function names(n)
    local list = {}
    for i = 1, n do
        list[i] = "x" .. i
    end
    return list
end

-- The squared distance from a centre, whose missing coordinates are 0.
local function distance(n, centre)
    local sum = 0
    for i, name in ipairs(names(n)) do
        sum = sum + (poly(name) - (centre[i] or 0)) ^ 2
    end
    return sum
end

local function dense(n, affine)
    local sum, factors = 0, lists.map(names(n), poly)
    factors[n + 1] = affine and 1 or nil
    for i = 1, #factors do
        local row = 0
        for j = i, #factors do
            row = row + math.random(-9, 9) * factors[j]
        end
        sum = sum + row * factors[i]
    end
    return sum
end

-- The same set in other coordinates.
local hidden = systems.disguised

local function kinds_of(point)
    local found = {}
    for _, x in ipairs(point) do
        found[kinds.of(x)] = true
    end
    return found.enclosure and "enclosure" or found.algebraic and "algebraic" or "rat"
end

-- A plain list, so that `contains` works from the coordinates alone.
local function checked_sample(S, options)
    local point = assert(sample(S, options), tostring(S))
    assert(set(S):contains { table.unpack(point) }, tostring(S))
    return point
end

t.test("known shapes", function()
    math.randomseed(1)
    local function check(S, numbers, size)
        for _, same in ipairs { set(S), hidden(S) } do
            t.same(table.concat(betti(same), " ", 0), numbers, same)
            t.same(components(same), numbers:match "%d+", same)
            t.same(dimension(same), size, same)
            t.same(is_empty(same), size < 0, same)
            assert(size < 0 and sample(same) == nil or checked_sample(same))
        end
    end
    check("x^2 + y^2 = 1", "1 1", 1)
    check("x^2 + y^2 = -1", "0", -1)
    check("x^2 + y^2 <= 1 and x^2 + y^2 != 0", "1 1", 2)
    check("x^2 = 2 or x > 5 or x = -7", "4", 1)
    check("x^2 + y^2 = 1 and u^2 + v^2 = 2 and s^2 = 3", "2 4 2", 2)
    check("a^2 + b^2 + c^2 + d^2 + e^2 = 1 and a + b + c = 1 and d = e", "1 0 1", 2)
    check({ "x^2 + y^2 = z^2", vars = "x y z u v", space = "sphere" }, "1 0 1 2", 3)
    check({ "x*y > 0", "u^2 + v^2 = w^2", space = "sphere" }, "2", 3)
    check({ "x*y = 0", "u*v = 0", "r*s = 0", space = "sphere" }, "1 0 27", 2)
    check({ "x^2 + y^2 = z^2 + w^2", space = "projective" }, "1 2 1", 2)
    check({ vars = "a b c d e", space = "projective" }, "1 1 1 1 1", 4)
    check("a*b >= c*d and a*c + d^2 <= e*b and a*e = b*c and a*d >= e^2", "1", 4)
    check("a^2 + b^2 > c^2 + d^2 + e^2 and a^2 + b^2 < 2*c^2 + 2*d^2 + 2*e^2", "1 1 1 1", 5)
    check("a^2 + b^2 + c^2 = 1 and u^2 + v^2 + w^2 = 1 and a*u + b*v + c*w = 0", "1 1 1 1", 3)
    check("a^2 + b^2 + c^2 + d^2 <= 4 and a*b >= 1 and a > 0 and c + d >= a and c^2 <= b", "1", 4)
    check("a*b + c*d <= 1 and a*c - d^2 <= 2 and b*d + a^2 >= -1 and b*c - a*d < 1", "1", 4)
    -- The squares are 1, 4, 9 and 16, and then a b = 2 and c = 3.
    check("a^2 + b^2 = 5 and b^2 + c^2 = 13 and c^2 + d^2 = 25 and 2*a^2 + d^2 = 18 and a*b + c > 4", "4", 0)
end)

t.test("a ring of balls has the homology of its nerve", function()
    local centres, ring = { { 0, 0 }, { 2, 0 }, { 2, 2 }, { 0, 2 }, { 9, 9 } }, nil
    for _, centre in ipairs(centres) do
        local ball = le(distance(6, centre), 1)
        ring = ring and ring | ball or ball
    end
    t.same(betti(ring), "(2, 1)")
    t.same(components(ring), 2)
    t.same(betti(ring & "x1 + x2 > 1"), "(3)")
end)

t.test("many dense constraints give a proved point", function()
    math.randomseed(2)
    local inequalities, equations = {}, {}
    for i = 1, 10 do
        inequalities[i] = dense(40, true)
        equations[i] = i <= 5 and eq(inequalities[i]) or nil
    end
    t.same(kinds_of(checked_sample(inequalities)), "rat")
    t.same(dimension(inequalities), 40)
    t.same(dimension(equations), 35)
    t.same(kinds_of(checked_sample { equations[1], equations[2], inequalities[3] }), "algebraic")
    inequalities[11], inequalities[12] = distance(40, {}) - 1, distance(40, { 1, 1, 1, 1, 1 }) - 1
    t.same(is_empty(inequalities), true)
end)

t.test("an enclosure is refined on demand, and solves the equations", function()
    math.randomseed(3)
    for _, space in ipairs { "affine", "sphere", "projective" } do
        local forms, S = {}, { space = space }
        for i = 1, 5 do
            forms[i] = dense(12, space == "affine")
            S[i] = eq(forms[i])
        end
        local point, values = checked_sample(S), {}
        t.same(kinds_of(point), "enclosure")
        for i, name in ipairs(names(12)) do
            assert(rawequal(point[name], point[i]))
            values[name] = rat(point[i]:decimal(300))
            assert(math.abs(point[i]:tonumber() - values[name]:tonumber()) < 1e-9)
        end
        forms[6] = space == "sphere" and distance(12, {}) - 1 or nil
        for _, form in ipairs(forms) do
            assert(rat(form:substitute(values)) ^ 2 < rat "1e-580")
        end
        t.same(set { gt(forms[1] - 3 * forms[2]), space = space }:contains(point), false)
    end
end)

t.test("balls that touch, or nearly do", function()
    math.randomseed(4)
    local near, far = distance(12, {}) - 1, distance(12, { 1, 1, 1, 1 }) - 1
    local side = dense(12, true) - 1000
    for gap, size in pairs { ["0"] = 0, ["1e-60"] = -1, ["-1e-60"] = 12 } do
        local S = hidden { near, far + rat(gap), side }
        t.same(dimension(S), size, gap)
        t.same(size < 0 and is_empty(S) and "rat" or kinds_of(checked_sample(S)), "rat", gap)
    end
    t.same(is_empty(hidden { lt(near), far, side }), true)
    t.same(kinds_of(checked_sample { distance(8, { 10 ^ 9 }) - 1, "x1*x2 - x3^2 + 5" }), "rat")
end)

t.test("singular and overdetermined sets", function()
    math.randomseed(5)
    -- The only points are conjugate, and singular: (+-sqrt(2), 1, 0, ...).
    local rest = "u^2 + v^2 + w^2"
    local pinched = hidden { "x^2 - 2*y^2 + 2*r*s = 0", "r^2 + s^2 + " .. rest .. " <= 0", "y^2 + u*v = 1" }
    t.same(kinds_of(checked_sample(pinched)), "algebraic")
    local projectors = hidden {
        "a^2 + b^2 + c^2 = a", "a*b + b*d + c*e = b", "a*c + b*e + c*f = c", "b^2 + d^2 + e^2 = d",
        "b*c + d*e + e*f = e", "c^2 + e^2 + f^2 = f", "a + d + f = 1", "b > 1/5", "c > 1/7",
    }
    checked_sample(projectors)
    t.same(dimension(projectors), 2)
    local too_many = { space = "projective" }
    for i = 1, 6 do
        too_many[i] = eq(dense(6))
    end
    t.same(is_empty(too_many), true)
end)

t.test("finitely many zeros, which a strict inequality just misses", function()
    math.randomseed(7)
    -- The zeros are (+-1, ..., +-1), where the form is at most 12.
    local corners = lists.map(names(6), function(name)
        return name .. "^2 = 1"
    end)
    local form = "2*(x1*x2 + x2*x3 + x3*x4 + x4*x5 + x5*x6 - x6*x1) + 4"
    corners[7] = form .. " > 12"
    t.same(is_empty(hidden(corners)), true)
    corners[7] = form .. " >= 12"
    t.same(dimension(hidden(corners)), 0)
end)

t.test("emptiness that no combination proves", function()
    -- Every member of the Hopf map's pencil is indefinite, and so it stays when the equations are loosened.
    local slack, hopf = "(x^2 + y^2 + z^2 + w^2)/3", { space = "sphere" }
    for _, form in ipairs { "x^2 + y^2 - z^2 - w^2", "2*x*z + 2*y*w", "2*y*z - 2*x*w" } do
        hopf[#hopf + 1] = ("-%s <= %s <= %s"):format(slack, form, slack)
    end
    t.same(is_empty(hopf), true)
    for i = 1, 3 do
        hopf[i] = hopf[i]:gsub("/3", "*2/3")
    end
    t.same(kinds_of(checked_sample(hopf)), "rat")
end)

t.test("a sample is rational if the set has interior", function()
    for _, S in ipairs {
        "x^2 = 2 or (x - 7)^2 + y^2 <= 1e-40",
        "x^2 + y^2 = 3 or 2 <= x^2 <= 2 + 1e-30",
        { "x^2 >= 2*y^2 + 3*z^2", "x*y >= z^2", "y*z > 0", space = "sphere" },
        { "z > 1/2", "x > 1/3", vars = "x y z w", space = "sphere" },
    } do
        t.same(kinds_of(checked_sample(S)), "rat")
        t.same(kinds_of(checked_sample(S, { method = "direct" })), "rat")
    end
    t.same(sample "x^2 = 2 and y^2 = 3 and x > 0 and y < 0", "(sqrt(2), -sqrt(3))")
end)

t.test("contains is exact", function()
    local circle, root = set "x^2 + y^2 = 1", real_roots("2*x^2 - 1")[2]
    t.same(circle:contains { "3/5", 0.8 }, true)
    t.same(circle:contains { "3/5", "0.8 + 1e-90" }, false)
    t.same(circle:contains { y = root, x = -root }, true)
    t.same(set { "x > y", vars = "y x" }:contains(sample "x = 2 and y = 1"), true)
    t.same(set { "x*y >= 0", space = "sphere" }:contains { root, root }, true)
    t.same(set { "x*y >= 0", space = "sphere" }:contains { 1, 1 }, false)
    t.same(set { "x*y >= 0", space = "projective" }:contains { -2, -2 }, true)
    t.raises("a coordinate that is not 0", circle.contains, set { "x*y >= 0", space = "projective" }, { 0, 0 })
    t.raises("has 3 coordinates, but the set lies in 2 variables", circle.contains, circle, { 1, 0, 0 })
    t.raises("no value for 'y'", circle.contains, circle, { x = 1 })
    t.raises("unknown key 'z'", circle.contains, circle, { x = 1, z = 1 })
    t.raises("coordinate 2 must be", circle.contains, circle, { 1, true })
end)

t.test("a sample's coordinates keep their names", function()
    local point, other = sample "x = 1 and y = 2", set "y = 1 and z = 2"
    t.raises("has 'y' in another place", other.contains, other, point)
    t.same(set "u = 1 and v = 2":contains(point), true)
    point[1] = 5
    t.same(set { "x = 5 and y = 2", vars = "y x" }:contains(point), true)
    point.y = 7
    t.same(set { "x = 5 and y = 7", vars = "y x" }:contains(point), true)
    t.same(set "x = 5 and y = 7":contains(point), true)
end)

t.test("the proof of an enclosed sample serves no other point", function()
    math.randomseed(3)
    local forms = lists.map(names(5), function()
        return dense(7, true)
    end)
    local S = set(lists.map(forms, function(form)
        return eq(form)
    end))
    local point = sample(S)
    t.same(kinds_of(point), "enclosure")
    t.same(S:contains(point), true)
    t.same((~S):contains(point), false)
    t.same(set { eq(forms[1], rat "1e-2000") }:contains(point), false)
    local backwards = set { S, vars = "x7 x6 x5 x4 x3 x2 x1" }
    t.same(backwards:contains(point), true)
    t.same(backwards:contains { table.unpack(point) }, false)
    -- Five of the seven coordinates are enclosed, so one of any three is.
    point[1], point[2], point[3] = point[2], point[3], point[1]
    t.same(S:contains(point), false)
    point[1], point[2] = 77, 78
    t.raises("only with the rest of its sample", S.contains, S, point)
end)

t.test("eps and irrational coefficients", function()
    t.same(is_empty "0 < x < eps", false)
    t.same(is_empty "eps < x < eps^2", true)
    t.same(dimension "x^2 + y^2 <= eps", 2)
    t.same(betti "eps^2 <= x^2 + y^2 <= eps", "(1, 1)")
    t.same(set "x < eps":contains { 0 }, true)
    t.same(set "x < eps":contains { "1e-99" }, false)
    t.raises("depend on eps", sample, "0 < x < eps")
    local root = real_roots("x^2 - 2")[2]
    local x, y = vars "x y"
    t.same(sample { x ^ 2 + y ^ 2 - 1, ge(x + y, root) }, "(sqrt(2)/2, sqrt(2)/2)")
    t.same(dimension { x ^ 2 + y ^ 2 - 1, ge(x + y, root) }, 0)
    local wedge = { gt(x * y), gt(x ^ 2, root * y ^ 2), lt(x ^ 2, (root + 0.01) * y ^ 2), space = "sphere" }
    t.same(kinds_of(checked_sample(wedge)), "rat")
    local saddle = poly "x1*x2 + x4*x5" - root * poly "x3^2"
    t.same(kinds_of(checked_sample { distance(12, { root }) - 1, saddle }), "rat")
    checked_sample { eq(distance(12, { root }), 1), eq(saddle, 1 / 9) }
    t.same(is_empty { distance(12, { root }) - 1, distance(12, { -root }) - 1, saddle }, true)
end)

t.test("what is undecided is an error with the proved bounds", function()
    math.randomseed(6)
    local S = { space = "sphere" }
    for i = 1, 5 do
        S[i] = dense(9)
    end
    t.raises("Proved: b0 >= 1, b_i = 0 for i > 7", betti, S)
    t.raises("Proved: components >= 1", components, S)
    t.raises("in up to three dimensions, not in 8", betti, S, { method = "direct" })
    t.raises("only the Euler characteristic", betti, "x^2 = 1", { method = "paper" })
    t.raises("only for three independent forms", betti, "x^2 = 1", { method = "sweep" })
    t.raises("is 0, which proves nothing", is_empty, "x^2 + y^2 = 1", { method = "paper" })
    t.raises("Proved: 0 <= dimension <= 1", dimension, "x^2 + y^2 = 1", { method = "pencil" })
    local corners = lists.map(names(64), function(name)
        return name .. "^2 = 1"
    end)
    t.raises("does not fit in a Lua integer", components, corners)
    t.same(components { table.unpack(corners, 1, 62) }, 1 << 62)
end)

t.test("details, and how the answers print", function()
    local report = betti("x^2 + y^2 = 1 and x + y = z", { details = true })
    t.same(report.betti, "(1, 1)")
    t.has(tostring(report.reductions), "linear equations")
    t.same(is_empty("x^2 < 0", { details = true, method = "direct" }).empty, true)
    t.same(betti(eq(distance(30, {}), 1)), "b0 = 1, b29 = 1")
    t.same(#betti "x^2 < 0", 0)
end)

t.test("random sparse sets agree with their cells, in any coordinates", function()
    for seed = 1, 60 do
        math.randomseed(seed)
        local S = set(systems.sparse(3, 3))
        local other, size = hidden(S), dimension(S, { method = "direct" })
        t.same(dimension(other), size, S)
        t.same(is_empty(other), size < 0, S)
        t.same(betti(other), betti(S, { method = "direct" }), S)
        if size >= 0 then
            local kind = kinds_of(checked_sample(other))
            assert(kind == "rat" or size < #S.vars - (S.space == "affine" and 0 or 1), tostring(S))
        end
    end
end)

t.test("the alternating sum of the Betti numbers is chi", function()
    local decided = 0
    for seed = 101, 180 do
        math.randomseed(seed)
        local S = set(systems.sparse(5, 2))
        local ok, b = pcall(betti, S)
        if ok then
            decided = decided + 1
            t.same(t.alternating_sum(b), euler(S), S)
        else
            t.has(b, "undecided")
        end
    end
    assert(decided >= 70, decided)
end)

-- The numerical search is slow on these, and the decomposition quick.
t.test("a slow route keeps no quick one waiting", function()
    local umbrella = dimension("y^2 = u and x^2 = z*u and z < 0", { details = true })
    local surd = is_empty({ "p^2 + q^2 = r^2", "p^2 + (q - d)^2 + r^2 = 9", "d > 3*sqrt(2)" }, { details = true })
    t.same(umbrella.dimension .. " " .. umbrella.method, "1 direct")
    t.same(surd.empty, true)
    t.same(sample { "p^2 + q^2 = r^2", "p^2 + (q - d)^2 + r^2 = 9", "d > 3*sqrt(2)" }, nil)
end)

t.test("a union of thousands of pieces has a dimension", function()
    local pieces = {}
    for i = 1, 46 * 46 do
        pieces[i] = ("(x = %d and y = %d and z = w)"):format(i // 46, i % 46)
    end
    t.same(dimension { table.concat(pieces, " or "), vars = "x y z w a b c d e f g h i j k l m n" }, 15)
end)

t.test("a sample is not sought on each side of an inequation, where the equations have no solution", function()
    local spec = {}
    for i = 1, 10 do
        spec[i] = (i <= 7 and eq or ne)(random_form(6, { seed = i, affine = true }))
    end
    local report = sample(spec, { details = true })
    t.same(report.sample, nil)
    t.lacks(tostring(report.steps), "sides")
end)
