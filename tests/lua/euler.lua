-- Sets whose characteristics are known by inspection or from theory.
local systems = require "systems"
local t = require "harness"

-- Each is a set, its chi and its chi_bm.
local KNOWN = {
    { "1 <= x^2 + y^2 + z^2 <= 4", 2, 2 }, { "x*y >= 1", 2, 0 }, { "y >= x^2", 1, 0 }, { "x*y = 0", 1, -3 },
    { "x^2 + y^2 < 1", 1, 1 }, { "x^2 + y^2 > 0", 0, 0 }, { "0 <= x < 1", 1, 0 }, { "x*y != 0", 4, 4 },
    { "x^2 + y^2 <= -1", 0, 0 }, { "x^2 <= 0", 1, 1 }, { "x^2 > 1 or x^2 < 1", 3, -3 },
    { { "x^2 + y^2 <= 1", "(x - 2)^2 + y^2 <= 1" }, 1, 1 }, { { "x^2 + y^2 <= 4", "(x - 1)^2 + y^2 > 1" }, 1, 0 },
    { { "x^2 + y^2 <= 1", "10^12 x*y >= 1" }, 2, 2 }, { { "x*y >= 1", "x <= 1e-20", "x >= 0" }, 1, 0 },
    { { "x^2 + y^2 = 1", "x != 1" }, 1, -1 }, { { "0 <= 0", vars = "x y z" }, 1, -1 }, { { "1 <= 0" }, 0, 0 },
    { {}, 1, 1 },
    { { "x^2 + y^2 = z^2", space = "sphere" }, 0, 0 }, { { "x*y > 0", vars = "x y z", space = "sphere" }, 2, 2 },
    { { "x*y = 0", vars = "x y z", space = "projective" }, -1, -1 }, { { vars = "x y z", space = "projective" }, 1, 1 },
}
for _, case in ipairs(KNOWN) do
    t.test(tostring(set(case[1])), function()
        for _, method in ipairs { "auto", "paper", "direct", "pencil" } do
            t.same(euler(case[1], { method = method }), case[2], method)
            t.same(euler_bm(case[1], { method = method }), case[3], method)
        end
    end)
end

local function squares(stem, count, weight)
    local sum = 0
    for i, x in ipairs(vars(stem, count)) do
        sum = sum + (weight and weight(i) or 1) * x ^ 2
    end
    return sum
end

-- Checks chi in hidden coordinates, and gives the reductions that were used.
local function hidden(constraints, expected, space)
    local all = poly(0)
    for i, constraint in ipairs(constraints) do
        all = all + poly("t" .. i) * constraint[2]
    end
    local names = {}
    for _, name in ipairs(all:variables()) do
        names[#names + 1] = not name:find("^t") and name or nil
    end
    math.randomseed(1)
    local spec, change = { space = space }, systems.change(names, not space)
    for i, constraint in ipairs(constraints) do
        spec[i] = constraint[1](constraint[2]:substitute(change))
    end
    local report = euler(spec, { details = true })
    t.same(report.chi, expected)
    return tostring(report.reductions)
end

t.test("two spheres hide a linear equation", function()
    local sphere = squares("x", 24) - 4
    t.has(hidden({ { eq, sphere }, { eq, sphere + poly "x1 - 1" } }, 2), "equations")
end)

t.test("a common kernel", function()
    local u = squares("u", 10, function()
        return 0
    end) + poly "u1 + u2 + u3 + u4"
    t.has(hidden({ { eq, poly "x^2 + y^2 - 1" + u ^ 2 }, { le, poly "x*y" } }, 0), "kernel")
end)

t.test("equal blocks: the unit tangent bundle of a sphere", function()
    local dot, x, y = 0, vars("x", 8), vars("y", 8)
    for i = 1, 8 do
        dot = dot + x[i] * y[i]
    end
    hidden({ { eq, squares("x", 8) - 1 }, { eq, squares("y", 8) - 1 }, { le, dot - 1 } }, 0)
    hidden({ { eq, squares("x", 8) - 1 }, { eq, squares("y", 8) - 1 }, { le, dot + 1 } }, 0)
    hidden({ { eq, squares("x", 7) - 1 }, { eq, squares("y", 7) - 1 }, { le, dot - x[8] * y[8] + 1 } }, 2)
end)

t.test("a product of many factors", function()
    local spec = {}
    for i, x in ipairs(vars("x", 40)) do
        spec[i] = ge(x ^ 2, i)
    end
    t.same(euler(spec), 1 << 40)
end)

t.test("equations that factor: idempotent 2 by 2 matrices", function()
    t.same(euler { "a^2 + b*c = a", "a*b + b*d = b", "c*a + d*c = c", "b*c + d^2 = d" }, 2)
end)

t.test("sparse unbounded sets, by walls and by a shear", function()
    t.same(euler { "w*y - x*z + z^2 <= 0", "w*z + x*z + z >= 1", "x^2 - z <= 1" }, 2)
    t.same(euler({ "x*y = 1", "y*z = 1" }, { method = "direct" }), 2)
    t.same(euler({ "x*y*1e-30 > 1", "y*z > 1e30" }, { method = "direct" }), 2)
    t.same(euler({ "(x + y + 1)*(y - z + 2) = 1", "(y - z + 2)*(x + 2z - 1) = 1" }, { method = "direct" }), 2)
end)

t.test("many constraints in the plane", function()
    local spec = { "x^2 + y^2 <= 900" }
    for i = 1, 9 do
        spec[i + 1] = ("(x - %d)^2 + (1 + 1/%d)*(y - %d)^2 >= 1"):format(2 * i, i, i % 3)
    end
    local report = euler(spec, { details = true })
    t.same(report.chi, -8)
    assert(report.time >= 0)
end)

t.test("euler points to euler_bm for a formula that it cannot take", function()
    t.raises("euler_bm", euler, "(x*y + z*w < 1 and x^2 + y*w <= 2) or (x*z - y*w > 3 and w^2 + y <= 1)")
end)

t.test("a singular point on the edge of an inequality is no node", function()
    t.same(euler({ "x^2 + x*y = 2", "x^2 + x*y - y^2 - y*z = 2", "x*z <= 0" }, { method = "pencil" }), 2)
end)

t.test("sets combine, and print their space", function()
    local x, y = vars "x y"
    t.same(~(le(x, 0) | eq(y, 1)) & "x*y < 2", "{ (x, y) in R^2 : x > 0 and y != 1 and x*y < 2 }")
    t.same(set { "x10*x2 >= 0", space = "projective" }, "{ [x2 : x10] in RP^1 : x2*x10 >= 0 }")
end)

t.test("profiles", function()
    t.same(euler_profile({ "x^2 + y^2 <= t", "x*y >= 1" }, "t"), "range   chi\nt < 2     0\nt >= 2    2")
    local profile = euler_profile({ "x^2 + y^2 = 1", "x + y = t" }, "t")
    t.same(profile.breakpoints, "{-sqrt(2), sqrt(2)}")
    t.same(profile:at(profile.breakpoints[2]) .. profile:at(0) .. profile:at(2), 120)
    t.raises("does not occur", euler_profile, "x <= 1", "t")
end)

t.test("a profile in ten variables finds the eigenvalues", function()
    local q = random_form(10, { seed = 7 })
    local profile = euler_profile({ eq(squares("x", 10), 1), q - poly "t" }, "t")
    t.same(profile.breakpoints, real_roots(charpoly(q)))
    for i, row in ipairs(profile) do
        t.same(row.chi, i % 2 == 0 and 2 or 0)
    end
end)
