-- What experiments are written with: substitution, the sphere, matrices and vectors, warnings, long formulas.
local t = require "harness"

local x, y, z, s = vars "x y z s"

t.test("a set takes values for its variables", function()
    local S = set "x^2 + y^2 = r"
    t.same(S:substitute { r = 1 }, "{ (x, y) in R^2 : x^2 + y^2 = 1 }")
    t.same(S:substitute { x = y, y = x + 1, r = s }, "{ (s, x, y) in R^3 : x^2 + y^2 - s + 2*x = -1 }")
    t.same(set { "y <= r", vars = "y r x" }:substitute { r = z }.vars, "{y, x, z}")
    t.same(le(s * x ^ 2 + y ^ 2, 1):substitute { [s] = 0 }.vars, "{x, y}")
    t.same(euler { "a*x^2 + y^2 = 1", vars = "x y", substitute = { a = -1 } }, 2)
    t.same(euler(S:substitute { r = "-eps" }), 0)
    t.raises("no variable 'q'", S.substitute, S, { q = 1 })
end)

t.test("the sphere takes terms of lower degree", function()
    for formula, chi in pairs {
        ["z >= 0"] = 1, ["z > 0"] = 1, ["z = 1/2"] = 0, ["z >= 1"] = 1, ["z > 1"] = 0, ["z^2 >= 1/2"] = 2,
        ["z^2 <= 1/2"] = 0, ["z >= x^2 + y^2 or z <= -1"] = 2, ["x*y*1 >= 1/2"] = 2, ["1 <= 2"] = 2,
    } do
        t.same(euler { formula, vars = "x y z", space = "sphere" }, chi, formula)
    end
    local north = set { "z >= 0", vars = "x y z", space = "sphere" }
    t.same(north, "{ (x, y, z) in S^2 : z >= 0 }")
    t.same(betti(~north | "z = 1"), "(2)")
    t.same(dimension(north & "z <= 0"), 1)
    assert(north:contains { 0, "3/5", "4/5" } and not north:contains { 0, 0, -1 } and north:contains(sample(north)))
    t.same(euler_profile({ "z^2 >= t", vars = "x y z", space = "sphere" }, "t").breakpoints, "{1}")
    t.raises("not homogeneous", set, { "z >= 0", space = "projective" })
    t.raises("not homogeneous", pencil, { "x^2 + y" })
end)

t.test("matrices of polynomials", function()
    local A, B = matrix { { 2, 1 }, { 1, 0 } }, diagonal { 1, -1 }
    local M = A + s * B
    t.same(M, "[ s + 2   1 ]\n[     1  -s ]")
    t.same(det(M), "-s^2 - 2*s - 1")
    assert(M:substitute { s = 0 } == A and M:derivative(s) == B and M - s * B == A and M.T == M)
    assert(M * M:adjugate() == det(M) * identity(2) and M ^ 3 == M * M * M and A ^ -2 * A * A == A ^ 0)
    assert(is_zero(M ^ 2 - M:trace() * M + det(M) * identity(2)))
    assert(charpoly(M):substitute { T = 0 } == det(M) and matrix(M:poly "x y" - s * (x ^ 2 - y ^ 2)) == A)
    t.same(matrix { { 1, x }, { 0, 1 } }:inverse()[1], "{1, -x}")
    t.raises("adjugate", M.inverse, M)
    t.raises("must be numbers", inertia, M)
    t.raises("already occurs", charpoly, M, "s")
    local P = pencil { x ^ 2 + y ^ 2 - z ^ 2, x * y - z ^ 2 }
    assert(det(P:matrix()) == P:coefficient(0))
end)

t.test("determinants and kernels agree with their values at a point", function()
    math.randomseed(5)
    for size = 1, 5 do
        local function sparse()
            return ({ 0, 0, 1, -2, x, y - 1, x / 3, sqrt(2) })[math.random(8)]
        end
        local M, point = matrix(size, size, sparse) + x * identity(size), { x = 7, y = "2/3" }
        assert(det(M):substitute(point) == det(M:substitute(point)))
        local flat = matrix(size + 1, size, sparse) * matrix(size, size + 2, sparse)
        local basis = flat:kernel()
        assert(#basis >= 2 and #basis + rank(flat) == size + 2 and rank(basis) == #basis)
        for _, v in ipairs(basis) do
            assert(is_zero(matrix(v).T * flat.T))
        end
    end
end)

t.test("matrices of irrational numbers", function()
    local M = matrix { { 1, sqrt(2) }, { sqrt(2), 2 } }
    t.same(M:kernel(), "{(-sqrt(2), 1)}")
    t.same(table.concat({ rank(M), inertia(M) }, " "), "1 1 0 1")
    t.same(table.concat({ inertia(M - rat "1e-30" * identity(2)) }, " "), "1 1 0")
    assert((M + identity(2)) ^ -1 * (M + identity(2)) == identity(2) and matrix(M:poly()) == M)
    t.raises("singular", M.inverse, M)
end)

t.test("vectors", function()
    local v, A = vector "x y", matrix { { 1, 2 }, { 0, 3 } }
    t.same(v.T * A * v, "x^2 + 2*x*y + 3*y^2")
    t.same(A * v - v / 2, "(1/2*x + 2*y, 5/2*y)")
    t.same(A * { x, 1 } + { 1, "y" }, "(x + 3, y + 3)")
    t.same(v * v.T, "[ x^2  x*y ]\n[ x*y  y^2 ]")
    t.same(A * vars("a", 2), "(a1 + 2*a2, 3*a2)")
    t.same(poly(matrix(v).T * matrix(v)), "x^2 + y^2")
    assert(is_zero(vector "x y z":cross { 1, 2, s }:dot { x, y, z }) and not is_zero(v))
    t.same(vector(100, function(i)
        return i * x
    end):sum(), "5050*x")
    t.same(le(A * v, { 1, 2 }) & ge(v), "{ (x, y) in R^2 : x + 2*y <= 1 and 3*y <= 2 and x >= 0 and y >= 0 }")
    t.same(euler(ne(v)), 0)
    t.raises("x.T is the transpose", function()
        return v * v
    end)
    t.raises("no matrices", le, A, 0)
    t.raises("c * identity(n)", eq, A, 1)
end)

t.test("SO(3) takes two lines", function()
    local R = matrix("r", 3, 3)
    local SO3 = eq(R.T * R, identity(3)) & eq(R:adjugate(), R.T)
    t.same(euler(SO3), 0)
    assert(SO3:contains { 0, "3/5", "-4/5", 0, "4/5", "3/5", 1, 0, 0 })
    assert(not SO3:contains { 0, "3/5", "-4/5", 0, "4/5", "3/5", -1, 0, 0 })
end)

t.test("help leads from det(M) == 0 to is_zero, and knows ans", function()
    assert(is_zero(det { { 1, 2 }, { 2, 4 } }) and is_zero(0.0) and not is_zero(rat "1e-999"))
    for _, topic in ipairs { "det", "rat", "det(M) == 0" } do
        t.has(t.output(("help %q"):format(topic)), "is_zero")
    end
    t.has(t.output 'help "ans"', "last value")
end)

t.test("a script's own sum and trace start as nil", function()
    t.same(t.output "sum = (sum or 0) + 1 print(sum, trace, kernel, derivative)", "1\tnil\tnil\tnil\n")
end)

t.test("doubtful readings warn once, with the remedy", function()
    local prelude = 'x, y, z = vars "x y z" for _ = 1, 2 do %s end'
    for code, remedy in pairs {
        ["local _ = x * math.sqrt(5)"] = "sqrt(5) for math.sqrt(5)",
        ['r = 1 euler "x^2 + y^2 = r"'] = "S:substitute{ r = r }",
        ['local r = rat(1) euler "x^2 + y^2 = r"'] = "S:substitute{ r = r }",
        ['euler { x^2 + 0 * z^2 - y^2, space = "sphere" }'] = "'z' has the coefficient 0",
        ['euler { diagonal { 1, -1, 0 }:poly "x y z", space = "projective" }'] = "'z' has the coefficient 0",
        ['v = vector "x y z" euler { v.T * diagonal { 1, -1, 0 } * v, space = "sphere" }'] = "'z' has the coefficient",
        ["pencil { x^2 + z^2 - y^2 - z^2 }"] = "'z' has the coefficient 0",
    } do
        local _, errors, status = t.shell('"$Q" -', prelude:format(code))
        t.same(select(2, errors:gsub("warning", "")) .. status, 10, code)
        t.has(errors, remedy)
    end
    t.output(prelude:format [[
        r = 1
        euler(set "x^2 + y^2 = r":substitute { r = r })
        euler { "x^2 + y^2 = r", vars = "x y r" }
        euler_profile("x^2 + y^2 = r", "r")
        euler { x^2 + 0 * z^2 - y^2, vars = "x y z", space = "sphere" }
        euler { x^2 + 0 * z^2 - y^2, x * z, space = "sphere" }
        euler { x^2 - 0.123456789 * y^2 - 1 / 7 - 1e-12, 0 * z }]])
end)

t.test("long formulas in one variable", function()
    local bounds, texts, union, holes = {}, {}, set "false", set "true"
    for i = 1, 100000 do
        bounds[i] = x - i
    end
    for i = 1, 10000 do
        texts[i], union, holes = "x = " .. i, union | eq(x ^ 2, i), holes & ne(x, i % 5000)
    end
    t.same(euler(bounds), 1)
    t.same(euler(table.concat(texts, " or ")), 10000)
    t.same(euler(union), 20000)
    t.same(euler(holes), 5001)
    t.same(euler_bm(holes), -5001)
end)

t.test("the line agrees with the plane", function()
    math.randomseed(3)
    local relations = { lt, le, eq, ne, ge, gt }
    for _ = 1, 60 do
        local S = set { "true", vars = "x" }
        for _ = 1, 6 do
            local p = math.random(0, 1) * x ^ 2 + math.random(-2, 2) * x + math.random(-2, 1)
            local atom = relations[math.random(6)](p)
            S = math.random(2) == 1 and S & atom or S | atom
        end
        local options = { method = "direct" }
        t.same(euler_bm(S, options), -euler_bm({ S, vars = "x y" }, options), tostring(S))
    end
end)

t.test("a set shares its parts, and leaves them as they were", function()
    local pair = eq(x, 1) | eq(x, 2)
    local more, other = pair | eq(x, 3), (pair & ge(x, 2)) | pair
    t.same(more, "{ x in R^1 : x = 1 or x = 2 or x = 3 }")
    t.same(pair, "{ x in R^1 : x = 1 or x = 2 }")
    t.same(other, "{ x in R^1 : ((x = 1 or x = 2) and x >= 2) or x = 1 or x = 2 }")
    t.raises("limit", function()
        for _ = 1, 100 do
            pair = pair | pair
        end
    end)
end)
