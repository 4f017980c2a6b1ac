-- The paper's example and its four algorithms.
local t = require "harness"

local X0, X1, X2 = vars "X0 X1 X2"
local P = pencil { X0 ^ 2 + X1 ^ 2 - X2 ^ 2, X0 ^ 2 - X1 ^ 2 - X2 ^ 2 }

local function column(rows, key)
    local cells = {}
    for i, row in ipairs(rows) do
        cells[i] = tostring(row[key])
    end
    return table.concat(cells, " ")
end

t.test("the matrix and its coefficients", function()
    t.same(P:matrix(), "[ Z1 + Z2        0         0 ]\n[       0  Z1 - Z2         0 ]\n[       0        0  -Z1 - Z2 ]")
    t.same(P:charpoly(), "T^3 + (Z1 - Z2)*T^2 - (Z1 + Z2)^2*T - (Z1 + Z2)^2*(Z1 - Z2)")
    assert(P:coefficient(0) == poly "(Z1 + Z2)^2 * (Z2 - Z1)")
    t.same(P:index { -1, -2 } .. P:index { -2, -1 }, 12)
end)

t.test("the three sign conditions", function()
    local rows = P:sign_conditions()
    t.same(column(rows, "signs"), "{-1, -1, 1} {0, -1, 0} {1, -1, -1}")
    t.same(column(rows, "index"), "1 1 2")
    t.same(column(rows, "chi_bm"), "0 1 0")
    t.same(column(rows, "dim"), "1 0 1")
    t.same(column(rows, "points"), "{(0, -1)} {(-1, -1)} {(-1, 0)}")
    t.same(column(rows, "arcs"), "{(-1, -1) to (0, -1)} {} {(-1, 0) to (-1, -1)}")
end)

t.test("the filtration and the union", function()
    t.same(column(P:filtration(), "chi"), "0 1 1 1")
    t.same(column(P:filtration(), "layer"), "0 1 0 0")
    t.same(P:euler_union(), 0)
    t.same(P:euler_intersection(), 2)
end)

t.test("a pencil from matrices", function()
    local Q = pencil { matrix(P.forms[1]), { { 1, 0, 0 }, { 0, -1, 0 }, { 0, 0, -1 } } }
    t.same(Q:sign_conditions(), P:sign_conditions())
end)

t.test("the inertia changes where the determinant does not", function()
    local Q = pencil { "2a*b", "a^2", "-a^2" }
    t.same(Q:euler_union(), 0)
    t.same(column(Q:filtration(), "layer"), "1 0 0")
end)

t.test("sign conditions of any degree, on an algebraic set", function()
    t.same(column(sign_conditions { "y^2 - x^3 + x" }, "chi_bm"), "2 -1 0")
    t.same(column(sign_conditions({ "z" }, { on = "x^2 + y^2 + z^2 - 1" }), "chi_bm"), "1 0 1")
    t.same(column(sign_conditions({ "x" }, { on = "x^2 - 2" }), "sample"), "(-sqrt(2)) (sqrt(2))")
    -- Whitney's umbrella vanishes on a whole fibre.
    t.same(column(sign_conditions { "x^2 - y^2*z" }, "chi_bm"), "-2 1 0")
end)

t.test("eps is a true infinitesimal", function()
    t.same(euler_general { "1e30 - x^2" }, 2)
    t.same(euler_general { "1e18 - x*y" }, 2)
    t.same(euler { "x^2 + y^2 <= eps", "x >= 1e-100" }, 0)
    t.same(euler { "x^2 + y^2 >= eps", "x^2 + y^2 <= 1e-100" }, 0)
    t.same(euler { "eps*x >= 1", "x <= 1e100" }, 0)
    t.same(euler { "x^2 >= eps" }, 2)
end)

t.test("dense pencils", function()
    for _, shape in ipairs { { 2, 30 }, { 3, 5 } } do
        local spec, union = {}, set { "x1^2 < 0", space = "sphere" }
        for i = 1, shape[1] do
            spec[i] = random_form(shape[2], { seed = i })
            union = union | le(spec[i])
        end
        t.same(pencil(spec):euler_union(), euler_bm(union))
    end
end)

t.test("the index at an eigenvalue of high degree", function()
    local q, squares = random_form(30, { seed = 1 }), 0
    for _, x in ipairs(vars("x", 30)) do
        squares = squares + x ^ 2
    end
    t.same(pencil { q, squares }:index { 1, -real_roots(charpoly(q))[12] }, 11)
end)

t.test("errors name their cause", function()
    t.raises("degree 3", pencil, { "x^3" })
    t.raises("not homogeneous", set, { "x^2 <= 1", space = "projective" })
    t.raises("rational coefficients", pencil, { sqrt(2) * X0 ^ 2 })
    t.raises("not homogeneous", pencil, { "x^2 + y" })
    t.raises("not symmetric", pencil, { { { 1, 2 }, { 3, 4 } } })
    t.raises("'y' is missing from vars", set, { "x*y <= 1", vars = "x" })
    t.raises("le(p, q)", function()
        return X0 <= 0
    end)
    t.raises("eq(p, q)", set, { X0 == 0 })
end)
