-- Numbers, polynomials and matrices.
local t = require "harness"

t.test("floats become the number that was meant", function()
    for float, exact in pairs { [0.1] = "1/10", [1 / 3] = "1/3", [-22 / 7] = "-22/7", [2 ^ 52] = "4503599627370496",
        [1e-12] = "1/1000000000000", [10 ^ 30] = "1" .. ("0"):rep(30), [1234.5678] = "6172839/5000" } do
        t.same(rat(float), exact)
    end
    t.raises("finite", rat, 0 / 0)
    t.raises("finite", rat, math.huge)
end)

t.test("any other float warns once", function()
    local output, errors = t.shell('"$Q" -e "print(rat(0.1 + 0.2)) rat(math.pi)"')
    t.same(output, "1351079888211149/4503599627370496\n")
    t.same(select(2, errors:gsub("warning", "")), 1)
end)

t.test("algebraic numbers", function()
    local a, b = real_roots "x^2 - 2"[2], real_roots "x^2 - 3"[2]
    t.same((a + b):minimal_polynomial(), "x^4 - 10*x^2 + 1")
    t.same(a * b, "sqrt(6)")
    t.same(a ^ 2, 2)
    t.same(1 / (a - 1), "1 + sqrt(2)")
    assert(a < b and a > rat "1.4142135623730950488" and a < rat "1.4142135623730950489")
    t.same(real_roots "x^3 - 2", "{root(x^3 - 2, 1) ~ 1.25992}")
    t.raises("zero", function()
        return a / 0
    end)
end)

t.test("polynomial arithmetic", function()
    local x, y = vars "x y"
    t.same((x - y / 2) ^ 2 + 0.25, "x^2 - x*y + 1/4*y^2 + 1/4")
    t.same((x + y):substitute { x = y, y = x ^ 2 }, "x^2 + y")
    t.same(factor(x ^ 3 - x), "x*(x + 1)*(x - 1)")
    t.same(homogenize(poly(3)), "3*X0^2")
    assert(x - x == poly(0) and x ~= y)
end)

t.test("a form built term by term equals the one from its matrix", function()
    local x, sum, rows = vars("x", 40), 0, {}
    for i = 1, 40 do
        rows[i] = {}
        for j = 1, 40 do
            rows[i][j] = i * j % 7 - 3
            sum = sum + rows[i][j] * x[i] * x[j]
        end
    end
    assert(sum == poly(matrix(rows)) and matrix(sum, x) == matrix(rows) and poly(tostring(sum)) == sum)
end)

t.test("matrices are exact", function()
    local rows = {}
    for i = 1, 14 do
        rows[i] = {}
        for j = 1, 14 do
            rows[i][j] = rat(1, i + j - 1)
        end
    end
    local hilbert = matrix(rows)
    t.same(table.concat({ inertia(hilbert) }, " "), "14 0 0")
    t.same(det(hilbert * hilbert:inverse()), 1)
    t.same(table.concat({ inertia { { 0, 1, 0 }, { 1, 0, 0 }, { 0, 0, 0 } } }, " "), "1 1 1")
    t.raises("singular", matrix { { 1, 2 }, { 2, 4 } }.inverse, { { 1, 2 }, { 2, 4 } })
end)

t.test("large inertia", function()
    local M = matrix(random_form(200, { seed = 1 }))
    t.same(table.concat({ inertia(M * M) }, " "), "200 0 0")
    t.same(pencil { M, M * M }:index { 0, -1 }, 200)
end)
