-- Sets of any degree, and quotients.
local t = require "harness"

local x, y, z = vars "x y z"
local DIRECT = { method = "direct" }

-- The set; its Betti numbers, chi_bm and dimension.
local SHAPES = {
    { "x^3 = 2", "(1)", 1, 0 },
    { "x^100 - 3x^7 >= 1", "(2)", 0, 1 },
    { "x^3 + y^3 = 1", "(1)", -1, 1 },
    { "x^40 + y^40 < 1", "(1)", 1, 2 },
    { "144(x^4 + y^4) - 225(x^2 + y^2) + 350x^2 y^2 + 81 = 0", "(4, 4)", 0, 1 },
    { "(x^2 - 1)^2 + (y^2 - 1)^2 > 1/2", "(1, 4)", -3, 2 },
    { "(x^2 - 1)^2 + (y^2 - 1)^2 <= 0", "(4)", 4, 0 },
    { "y^2 = x^2(x + 1)", "(1, 1)", -2, 1 },
    { "y^2 = x^3", "(1)", -1, 1 },
    { "y^2 = x^2(x - 1)", "(2)", 0, 1 },
    { "(x^2 + y^2)^3 = 4x^2 y^2", "(1, 4)", -3, 1 },
    { "x^4 y^2 + x^2 y^4 + 1 < 3x^2 y^2", "(0)", 0, -1 },
    { "y^2 = x^3 - sqrt(2) x", "(2, 1)", -1, 1 },
    { "x^4 + y^4 < 1 or y = x^3 and x >= 0", "(1)", 1, 2 },
    { "(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + y^2)", "(1, 2, 1)", 0, 2 },
    { "x^4 + y^4 + z^4 - 5(x^2 + y^2 + z^2) + 11.8 <= 0", "(1, 5)", -4, 3 },
    { "x^2 = y^2 z", "(1)", 1, 2 },
    { "x y z != 0", "(8)", -8, 3 },
    { { "x^3 > y", vars = "x y z", space = "sphere" }, "(1)", 1, 2 },
    { { "x^4 + y^4 > z^4 + w^4", space = "sphere" }, "(1, 1)", 0, 3 },
    { { "x y z (x + y + z) != 0", space = "projective" }, "(7)", 7, 2 },
    { { "y^2 z = x^3 - x z^2", space = "projective" }, "(2, 2)", 0, 1 },
    { { "x^3 + y^3 + z^3 + w^3 = 0", space = "projective" }, "(1, 1, 1)", 1, 2 },
    { { "x = 0", vars = "x y z", space = "projective" }, "(1, 1)", 0, 1 },
    { "1/x > y", "(2)", 2, 2 },
    { "(x + 1)/(y - 2) <= 3", "(2)", 0, 2 },
}

for _, shape in ipairs(SHAPES) do
    local S = set(shape[1])
    t.test(tostring(S), function()
        local b, point = betti(S), sample(S)
        t.same(b, shape[2])
        t.same(euler(S), t.alternating_sum(b))
        t.same(euler_bm(S), shape[3])
        t.same(dimension(S), shape[4])
        t.same(is_empty(S), shape[4] < 0)
        t.same(point and #point or #S.vars, #S.vars)
        t.same(point ~= nil and S:contains(point), shape[4] >= 0)
    end)
end

t.test("eps and parameters", function()
    t.same(betti "y^2 = x^3 - eps x", "(2, 1)")
    t.same(euler "y^2 = x^3 - sqrt(2) eps x", 1)
    local profile = euler_profile("x^4 + y^4 - sqrt(2) x^2 <= t", "t")
    t.same(profile.breakpoints, "{-1/2, 0}")
    t.same(profile:at(-0.25), 2)
end)

t.test("a sample is rational in a set with interior", function()
    for _, S in ipairs {
        set "(x^3 - 2)^2 + (y^3 - sqrt(2))^2 <= 1e-6",
        set "x y^3 != sqrt(2) y^3 z",
        set { "x^4 y^2 > 1/7", vars = "x y z", space = "sphere" },
        set { "(x^3 - 2z^3)^2 + (y^3 - 3z^3)^2 <= z^6/100", space = "projective" },
    } do
        local point = sample(S)
        assert(S:contains(point))
        for _, coordinate in ipairs(point) do
            t.same(rat(coordinate), coordinate)
        end
    end
end)

t.test("membership is exact", function()
    local root = real_roots "t^3 - 2"[1]
    assert(set "x^3 + y^4 = 6":contains { root, sqrt(2) })
    assert(not set "x^3 + y^4 < 6":contains { root, sqrt(2) })
    local curves = set "x^3 + y^2 = sqrt(2) and x^4 + y^4 = 2"
    assert(curves:contains(sample(curves, DIRECT)))
    assert(set "x^3 < 2 + eps":contains { root })
    assert(set "x^3 = 2 sqrt(2)":contains { sqrt(2) })
    assert(not set { "x^3 >= 0", vars = "x y", space = "sphere" }:contains { 2, 0 })
    assert(set { "x^3 = 8y^3", space = "projective" }:contains { -4, -2 })
end)

t.test("a relation is false where a divisor is 0", function()
    t.same(set "1/x > y", "{ (x, y) in R^2 : x^2*y - x < 0 }")
    t.same(set "not 1/x > 0", "{ x in R^1 : x <= 0 }")
    t.same(set "1/(x^2 + 1) >= y", "{ (x, y) in R^2 : x^2*y + y <= 1 }")
    for _, text in ipairs { "x/x = 1", "1/(1/x) >= 0", "x^-2 != -1", "(1/x)^0 = 1", "0 * (1/x) <= 0", "1/x < oo" } do
        t.same(set(text):contains { 0 }, false, text)
        t.same(set(text):contains { 1 }, true, text)
    end
    local S = set "-2(x/y, y) <= 1 and \\frac{x + 1}{y - 2} - y^-1 < x/(x - y)"
    for a = -3, 3 do
        for b = -3, 3 do
            local defined = b ~= 0 and b ~= 2 and a ~= b
            local holds = defined and rat(-2 * a) / b <= 1 and -2 * b <= 1
                and rat(a + 1) / (b - 2) - rat(1) / b < rat(a) / (a - b)
            t.same(S:contains { a, b }, holds, a .. ", " .. b)
        end
    end
    t.raises("does not give a polynomial", poly, "1/x")
    for _, text in ipairs { "|1/x| < 1", "x/|y| < 1", "sqrt(1/x) < 1", "||(1/x, y)|| < 1" } do
        t.raises("a quotient of polynomials may be added", set, text)
    end
end)

t.test("limits and refusals", function()
    t.raises("limit of 100", set, "x^10000 = 2")
    t.raises("limit of 200 variables", euler, "\\sum_{i=1}^{150} x_i^3 = 1")
    t.raises("limit of 10000 terms", euler, "(x + y + z + w + 1)^20 = 2")
    t.raises("even degree", set, { "x^3 >= y^3", space = "projective" })
    t.raises("not homogeneous of degree 4", set, { "x^4 >= y^2", space = "projective" })
    t.raises("not in 4. Proved: b_i = 0 for i > 3", betti, "x^4 + y^4 + z^4 + w^4 = x y z", DIRECT)
    t.raises("the degree must be at most 2", plot, "x^3 + y^3 + z^3 = 1", t.path "cubic.svg")
end)

t.test("a picture has each component", function()
    plot("y^2 = x^2(x - 100)", t.path "curve.svg")
    t.has(t.read(t.path "curve.svg"), "2 components")
    t.has(t.read(t.path "curve.svg"), "point, included")
end)

local RELATIONS = { eq, le, lt, ge, ne }

local function small()
    return math.random(-2, 2)
end

t.test("the decomposition agrees with the pencil of the named products", function()
    math.randomseed(19)
    for round = 1, 12 do
        local u = x ^ 2 + small() * x * y + small() * y ^ 2
        local p = (round % 2 == 0 and u or x + small() * y) * u + small() * x * y + small() * y + small()
        local S = set { RELATIONS[round % #RELATIONS + 1](p), vars = "x y" }
        t.same(euler_bm(S, { method = "pencil" }), euler_bm(S, DIRECT), tostring(S))
        t.same(euler(S, { method = "pencil" }), t.alternating_sum(betti(S, DIRECT)), tostring(S))
    end
end)

-- These have two multiple roots on some vertical lines, where counting does not tell how the sheets meet.
t.test("the cells of quartic surfaces do not depend on the coordinates", function()
    math.randomseed(20)
    for round = 1, 12 do
        local p = (z ^ 2 - 1) ^ 2 + (small() * x + small() * y) * z + small() * x ^ 2 + small() * y ^ 2 + small() * y
        local S = set { RELATIONS[round % 4 + 1](p), vars = "x y z" }
        local b = betti(S, DIRECT)
        t.same(betti(S:substitute { x = x + z, y = y + x - z }, DIRECT), b, tostring(S))
        t.same(t.alternating_sum(b), euler(S, DIRECT), tostring(S))
    end
end)

t.test("limits that counting cannot find, in projective space", function()
    local F = "x^4 + y^4 + z^4 - w^2*(x^2 + y^2 + z^2) + 2/5*w^4"
    t.same(tostring(betti({ F .. " = 0", "z != 0", space = "projective" }, DIRECT)), "(2, 10)")
    t.same(tostring(betti({ F .. " <= 0", "z*w >= 0", space = "projective" }, DIRECT)), "(1, 1)")
end)
