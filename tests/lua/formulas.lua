-- Formulas as people type or paste them.
local t = require "harness"

local SAME = {
    ["3x^2 - y/4 >= 1"] = {
        "3*x**2 - 0.25*y >= 1", "3x² − y/4 ≥ 1", "3 x^{2} - \\frac{1}{4} y \\geq 1",
        "$3\\cdot x^2 - \\frac{y}{4} \\ge 1$",
        "1 <= 3 x x - 2^-2 y", "3·x² – ¼y ⩾ 1", "not 3x^2 - 25e-2y < 1",
        "3\\left(x^2 - \\frac13\\right) \\geqslant y/4", "3.*x.^2 - y./4 >= 1;", "3x^2 - 1//4*y >= 1",
        "3*sqr(x) - y/4 =G= 1", "e1.. 3*power(x,2) - y/4 =g= 1;", "subject to c1: 3*x^2 - y/4 >= 1;",
        "s.t. 3x^2 - y/4 >= 1", "3.0_dp*x**2-y/4.GE.1", "3.` x^2 - 2.5`*^-1 y >= 1",
        "Ge(3*x**2 - Rational(1,4)*y, 1)", "sp.Ge(3*x**2 - sympy.Rational(1, 4)*y, 1)", "q := 3*x^2 - y/4 >= 1:",
        "GreaterEqual[Plus[Times[3, Power[x, 2]], Times[Rational[-1, 4], y]], 1]", "3x^2 ...\n - y/4 >= 1",
        "3 x\n x - y/4\n >= 1", "\\begin{equation} 3x^2 - \\frac y4 \\ge 1. \\label{a} \\end{equation}",
        "\\begin{align*} 3x^2 \\\\ &+ (-y/4) &\\ge 1 \\end{align*}", "3|x|^2 - y/4 >= 1",
    },
    ["x*y != 0 and (x <= 1 or y = 2)"] = {
        "x y != 0 && (x <= 1 || y == 2)", "x·y ≠ 0 ∧ (x ≤ 1 ∨ y = 2)", "x y \\neq 0 \\land (x \\le 1 \\lor y = 2)",
        "(x*y != 0) & ((x <= 1) | (y == 2))", "And(Ne(x*y, 0), Or(x <= 1, Eq(y, 2)))", "x y != 0, x <= 1 | y = 2",
        "And[x y != 0, Or[Not[x > 1], y == 2]]", "x*y .ne. 0 .and. (x.le.1.or.y.eq.2)",
        "x y != 0 && Implies[x > 1, y == 2]", "x y \\ne 0, x > 1 \\implies y = 2",
    },
    ["x_1^2 + x_12 <= 0"] = {
        "x_{1}^{2} + x_{12} \\leq 0", "x₁² + x₁₂ ≤ 0", "x[1]^2 + x[12] <= 0", "x[[1]]^2 + x[[ 12 ]] <= 0",
        "x(1)^2 + x(12) <= 0", "x⟦1⟧^2 + x⟦12⟧ <= 0", "x^2_1 + x_(12) <= 0",
        "x^{2}_{1} + x__12 <= 0", "Subscript[x, 1]^2 + Subscript[x, 12] <= 0", "\\mathbf{x}_1^2 + x_{ 12 } <= 0",
    },
    ["m_1_2*m_2_1 = 1"] = {
        "m[1][2]*m[2, 1] = 1", "m(1,2)*m(2,1) == 1", "m[[1,2]] m[[2]][[1]] == 1", "m_{1, 2}m_{2,1} = 1",
        "m_(1,2)*Subscript[m, 2, 1] = 1",
    },
    ["x_1^2 + x_2^2 + x_3^2 + x_4^2 = 1"] = {
        "\\sum_{i=1}^{4} x_i^2 = 1", "\\sum\\limits_{k=0}^3 x_{k+1}^2 = 1", "∑_{i=1}^4 x_ix_i = 1",
        "Σ_{i=1}^4 x_i{}^2 = 1", "\\sum_{i \\in \\{1, ..., 4\\}} x_i^2 = 1", "sum_(i=1)^4 x_i^2 = 1",
        "Sum[x[i]^2, {i,1,4}] == 1", "Sum[Subscript[x, i]^2, {i, 4}] == 1",
        "add(x[i]^2, i = 1..4) = 1", "Eq(Sum(x[i]**2, (i, 1, 4)), 1)", "sum(x[i+1]**2 for i in range(4)) == 1",
        "sum([x[i]^2 for i in [1..4]]) == 1", "sum(x(i)^2, i, 1, 4) = 1", "sum(x[i]^2 for i in 1:4) == 1",
        "sum{i in 1..4} x[i]^2 = 1", "\\sum_{i=1}^2 (x_{2i-1}^2 + x_{2i}^2) = 1", "x_1^2 + ... + x_4^2 = 1",
        "x_1^2 + x_2^2 + \\cdots + x_4^2 = 1", "x₁² + … + x₄² = 1", "||(x_1, ..., x_4)|| = 1",
    },
    ["x_1*x_2 + x_1*x_3 + x_2*x_3 > 0"] = {
        "\\sum_{1 \\le i < j \\le 3} x_i x_j > 0", "\\sum_{i=1}^3 \\sum_{j=i+1}^{3} x_i x_j > 0",
        "\\sum_{i,j=1}^3 x_i x_j / 2 > \\sum_{i=1}^3 \\frac{x_i^2}{2}",
    },
    ["x_1 + 2x_2 + a_11 + a_22 = x_1*x_2"] = { "\\sum_{i=1}^2 (i x_i + a_{ii}) = \\prod_{i=1}^2 x_i" },
    ["x_1 >= 0 and x_2 >= 0 and x_3 >= 0"] = {
        "x_i \\ge 0, i = 1, \\dots, 3", "x_i \\ge 0 \\quad (i=1,2,3)", "x[i] >= 0 for i in 1..3",
        "x_i >= 0, 1 <= i <= 3",
        "x_{i+1} \\ge 0 \\quad \\forall i \\in \\{0, 1, 2\\}", "x_j \\ge 0 \\text{ for all } j = 1:3",
        "x_1, ..., x_3 >= 0",
        "x_1 >= 0, x_k >= 0, k = 2, 3", "x('1') =G= 0; x['2'] >= 0; {x}_{3} \\ge {0 \\over 2}",
    },
    ["x < 0 or (x >= 2 and x <= 3)"] = { "x \\in (-\\infty, 0) \\cup [2, 3]" },
    ["x0^2 - x1^2 - x2^2 - x3^2 = 1"] = { "x0^2 - x1^2 - ... - x3^2 = 1" },
    ["x1*x2 + x3*x4 + x5*x6 + x7*x8 = 0"] = { "x1*x2 + x3*x4 + ... + x7*x8 = 0" },
    ["0 < x1 < x3 < x5 < x7 <= 1"] = { "0 < x1 < x3 < \\dots < x7 <= 1" },
    ["p_1 >= 0, q_1 >= 0, p_2 >= 0, q_2 >= 0"] = { "p_i, q_i \\ge 0, \\forall i \\in \\{1, 2\\}" },
    ["x1 + x3 + x5 + x7 = 0"] = { "x1 + x3 + ... + x7 = 0" },
    ["x >= 0 and y >= 0"] = {
        "x, y >= 0", "0 <= x, y", "(x, y) \\ge 0", "x >= 0 \\quad y >= 0", "x >= 0\ny >= 0",
        "x >= 0 where y >= 0", "x \\ge 0, \\text{ with } y \\ge 0", "x >= 0 such that y >= 0", "x~\\ge~0, y \\ge 0",
        "\\begin{cases} x \\ge 0, \\\\ y \\ge 0. \\end{cases}", "min(x, y) >= 0", "Min[{x, y}] >= 0",
        "\\left\\{ \\begin{array}{rl} x & \\ge 0 \\\\[2pt] y \\ge & 0 \\\\ \\end{array} \\right.",
        "x, y \\in \\mathbb{R}, x >= 0, y >= 0", "Element[x | y, Reals] && x >= 0 && y >= 0",
        "x \\in [0, \\infty), 0 <= y < oo",
    },
    ["x >= 0 and y >= 0 and z >= 0 and x <= 1 and y <= 1 and z <= 1"] = {
        "0 <= x, y, z <= 1", "(x, y, z) \\in [0,1]^3", "x, y, z in [0, 1]", "0 <= (x, y, z) <= 1",
    },
    ["x > 0 and x <= 1 and y >= 2 and y < 3"] = { "(x, y) \\in (0, 1] \\times [2, 3)" },
    ["x != 0 or y != 1"] = { "(x, y) != (0,1)" },
    ["x = -1 or x = 1"] = { "x \\in \\{-1, 1\\}" },
    ["x <= 2 and x >= -2"] = {
        "|x| <= 2", "\\left|x\\right| \\le 2", "\\lvert x \\rvert \\le 2", "Abs[x] <= 2", "2|x|/2 <= abs(-2)",
        "-abs(x) >= -2",
    },
    ["x > 3 or x < -1"] = { "|x - 1| > 2" },
    ["x^2 + y^2 <= 4"] = {
        "sqrt(x^2 + y^2) <= 2", "\\|(x, y)\\|_2 \\le 2", "Norm[{x, y}] <= 2", "‖(x, y)‖² ≤ 4", "(x^2 + y^2)^(1/2) <= 2",
    },
    ["x = sqrt(2)*y"] = {
        "x == Sqrt[2] y", "x = \\sqrt{2}y", "x = \\sqrt2\\,y", "x = √2y", "x = 2^(1/2)*y", "x = 2^0.5*y",
        "x = 2y/sqrt(2)", "x = 2*2^(-1/2) y", "x = y*math.sqrt(sqrt(4))", "x = root(t^2 - 2, 2)*y",
        "x = \\sqrt[4]{4} y", "x = (sqrt(3 + 2sqrt(2)) - 1) y", "x = (1/(sqrt(2) - 1) - 1)*y", "x = ∛8/√2 y",
    },
    ["-(x^2) <= 512"] = { "-x^2 <= 2^3^2" },
    ["x > 0 and x <= 1"] = { "0 < x <= 1", "Inequality[0, Less, x, LessEqual, 1]", "x ∈ (0, 1]" },
    ["α^2 + λ_1 = 1"] = { "\\alpha^2 + \\lambda_1 = 1", "\\[Alpha]^2 + Subscript[\\[Lambda], 1] == 1" },
}
for plain, spellings in pairs(SAME) do
    for _, spelling in ipairs(spellings) do
        t.test(spelling, function()
            t.same(set(spelling), set(plain))
        end)
    end
end

t.test("set-builder notation gives the variables, their order and the space", function()
    for _, text in ipairs {
        "\\{ (y, x, z) \\in \\mathbb{R}^3 \\mid x y \\ge 1 \\}", "S = {(y,x,z) ∈ ℝ³ | x y ≥ 1}",
        "{ y, x, z : x*y >= 1 }",
        "\\left\\{ (y, x, z) \\in \\R^{3} \\;\\middle|\\; x y \\geq 1 \\right\\}",
        "ImplicitRegion[x y >= 1, {y, x, z}]",
    } do
        t.same(set(text), "{ (y, x, z) in R^3 : x*y >= 1 }", text)
    end
    t.same(set "{ x in R^3 : ||x|| <= 1, x1 > 0 }",
        "{ (x_1, x_2, x_3) in R^3 : x_1^2 + x_2^2 + x_3^2 <= 1 and x_1 > 0 }")
    t.same(set "{ x \\in [0, 2] | |x| > 1 }", "{ x in R^1 : x >= 0 and x <= 2 and (x > 1 or x < -1) }")
    t.same(euler "{ (x, y, z) \\in S^2 : x^2 <= y^2 + z^2 }", 0)
    t.same(euler "{ x : x < 0 } \\cup { x : x > 1 }", 2)
    t.same(set { "x2 > 0", vars = "x1 ... x4" }.vars, "{x1, x2, x3, x4}")
    t.raises("missing from vars", set, "{ x in R : x <= y }")
end)

local abs, sqrt = math.abs, math.sqrt

-- The values are small integers, and their square roots where those are compared, so floats are exact enough.
local PIECEWISE = {
    ["|x| + 2|y| - 3"] = function(x, y)
        return abs(x) + 2 * abs(y) - 3
    end,
    ["||x| - 2| - |y|"] = function(x, y)
        return abs(abs(x) - 2) - abs(y)
    end,
    ["-|x||y - 1| + max(x, min(y, 1), -1)"] = function(x, y)
        return -abs(x) * abs(y - 1) + math.max(x, math.min(y, 1), -1)
    end,
    ["|x - |y|| - 1"] = function(x, y)
        return abs(x - abs(y)) - 1
    end,
    ["y - 2 sqrt(x^2 + y^2)/2 + 1"] = function(x, y)
        return y - sqrt(x * x + y * y) + 1
    end,
    ["sqrt(x + 1) - y"] = function(x, y)
        return x >= -1 and sqrt(x + 1) - y
    end,
}

local function holds(formula, point)
    if formula.poly then
        local value = formula.poly(point)
        return formula.signs & (value < 0 and 1 or value > 0 and 4 or 2) ~= 0
    end
    for _, part in ipairs(formula) do
        if holds(part, point) == (formula.op == "or") then
            return formula.op == "or"
        end
    end
    return formula.op == "and"
end

for text, f in pairs(PIECEWISE) do
    t.test("every relation on " .. text, function()
        for signs, symbol in ipairs { "<", "=", "<=", ">", "!=", ">=" } do
            local formula = require("quadchi.objects.set").formula(set(("%s %s 0"):format(text, symbol)))
            for i = 0, 48 do
                local x, y = i // 7 - 3, i % 7 - 3
                local value = f(x, y)
                local expected = value and signs & (value < 0 and 1 or value > 0 and 4 or 2) ~= 0
                t.same(holds(formula, { x = x, y = y }), expected, ("%s at %d, %d"):format(symbol, x, y))
            end
        end
    end)
end

t.test("a root beside an infinite bound keeps its domain", function()
    t.same(set "sqrt(x) < oo", set "x >= 0")
    t.same(set "-oo < -sqrt(1 - x)", set "1 - x >= 0")
    assert(is_empty "sqrt(x) >= oo")
    t.same(euler "sqrt(x^2 - 4) in [-1, oo)", 2)
    t.same(euler "sqrt(x^2 - 4) in R", 2)
end)

t.test("terms of lower degree on the sphere", function()
    local function on_sphere(text)
        return set { text, vars = "x y z", space = "sphere" }
    end
    for text, chi in pairs {
        ["z >= sqrt(2)/2"] = 1, ["z^2 >= sqrt(2)/2"] = 2, ["z^2 >= 1 - eps"] = 2, ["z^2 >= 1 + eps"] = 0,
        ["eps*z > 0"] = 1, ["|z| <= 1/2"] = 0, ["sqrt(x^2 + y^2) <= z"] = 1, ["x^2 + y^2 + z^2 = 1"] = 2,
    } do
        t.same(euler(on_sphere(text)), chi, text)
    end
    t.same(euler_profile({ "t*z >= 1", vars = "x y z", space = "sphere" }, "t").breakpoints, "{-1, 1}")
end)

local REFUSED = {
    { "x^2 + y^2 + xy <= 1", "x*y" }, { "x <= pi", "pi" }, { "sin(x) <= 0", "sin" }, { "x <= Sin[2]", "Sin" },
    { "x^2 + <= 1", "column 7" }, { "(x <= 1", "column" }, { "x/|y| <= 1", "column" }, { "x/0 <= 1", "zero" },
    { "x^(1/3) <= 1", "exponent" }, { "1/2x <= 1", "ambiguous" }, { "x <= 1 2", "column" }, { "", "column 1" },
    { "x_1 + x1 <= 0", "both occur" }, { "x <= 1 \255", "column 8" }, { "x <= 1,5", "comma between digits" },
    { "p_{2,,6} <= 0", "column 2" }, { "p_{6f} <= 0", "column 2" }, { "x[-1] <= 0", "index" },
    { "x[i+1] <= 0", "index" }, { "x[[0.5]] <= 1", "index" },
    { "x <= erf(1)", "function" }, { "x <= gamma(2)", "function" }, { "x <= Gamma[2]", "Gamma" },
    { "x^2 + y^2 = 1   (3)", "label" }, { "x <= 1 \\quad (3)", "needs a relation" }, { "x >= 0 y >= 0", "missing" },
    { "x = y if y > 0", "'if'" }, { "x <= 9 otherwise", "'otherwise'" },
    { "x_i >= 0 for i = 1", "quantifier" }, { "x = +-1", "two signs" }, { "x = \\pm 1", "two signs" },
    { "x <= S(1)/2", "ambiguous" }, { "x*|x| <= 1", "cases" },
    { "||x|| <= 1", "coordinates" }, { "\\|(x, y)\\|_1 <= 1", "Euclidean" }, { "|2|x|-1| <= 1", "bar" },
    { "\\sum_{i=1}^n x_i = 1", "range" }, { "\\sum_{i=1}^3 x_i + y_i = 1", "no value here" },
    { "x1 - x2 + x3 + ... + x6 = 0", "ellipsis" }, { "x1 + x3 + ... + x6 = 0", "ellipsis" },
    { "x_1 + \\dots + x_n = 0", "ellipsis" }, { "x^2 - 1, y >= 0", "needs a relation" },
    { "x \\in \\mathbb{Z}", "real" },
    { "{ x in R^n : x_1 > 0 }", "dimension" }, { "{ (x, y) in R^3 : x > 0 }", "3 coordinates" },
    { "x <= sqrt(-1)", "negative" }, { "x <= 1/(sqrt(2)^2 - 2)", "zero" }, { "x <= 2^sqrt(2)", "exponent" },
    { "\\sum_{i=1}^{20} |x_i| <= 1", "4096" }, { "x + y <= 4   x - y <= 2", "missing" }, { "x =N= 1", "GAMS" },
    { "\\|x\\|_\\infty <= 1", "max(|x|, |y|)" }, { "ideal(x^2 - 1, y)", "as equations" },
    { "Xor[x > 0, y > 0]", "'and', 'or' and 'not'" }, { "x1..x3 > 0", "range" }, { "x_1:x_3 > 0", "range" },
    { "x_1 + x_2 + x_4 + ... + x_8 = 0", "evenly" }, { "x1, x2, x4, ..., x8 > 0", "evenly" },
    { "x1 - ... + x5 = 0", "same sign" }, { "x1 - x2 + x3 - ... - x6 = 0", "ellipsis" },
    { "x1 < ... <= x3", "same relation" }, { "x1 != ... != x3", "same relation" }, { "x <= 1e1100000", "digits" },
    { "\\sum_{i=1}^{10^9} x = 1", "limit" }, { "\\prod_{i=1}^{10^9} 1 = x", "limit" },
    { "x_i >= 0, i = 1..10^9", "limit" }, { "x1 + ... + x999999999 = 0", "limit" },
    { "\\sum_{i,j,k=1}^{1000} x = 1", "limit" }, { "\\sum_{i=1}^{10^6} (x1 + ... + x1000) = 1", "limit" },
    { "\\sum_{i=1}^3 xi = 1", "x_i" }, { "y_i > 0, x_i > 0, i = 1..3", "no value here" }, { "x + oo <= 1", "infinity" },
    { "x <= (1,5)", "vector" },
}
for _, case in ipairs(REFUSED) do
    t.test("refuses " .. case[1], function()
        t.raises(case[2], set, case[1])
    end)
end

t.test("a declared name is a variable, whatever it looks like", function()
    t.same(set { "2.5d-1 <= x(2)", vars = "d x" }, "{ (d, x) in R^2 : 5/2*d - 2*x <= 1 }")
    t.same(set { "x=E=1", vars = "E x" }, "{ (E, x) in R^2 : E - x = 0 and E = 1 }")
    t.same(set { "2 where > power(x + 1)", vars = "where power x" },
        "{ (where, power, x) in R^3 : power*x + power - 2*where < 0 }")
    t.same(set { "x(1) + \\alpha_{2} > 0", vars = "x1 alpha2" }, "{ (x1, alpha2) in R^2 : alpha2 + x1 > 0 }")
end)

t.test("listed variables decide what a word and a d mean", function()
    t.same(set { "xy + x1x2 >= 2.5d-1", vars = "x y x1 x2" }, "{ (x, y, x1, x2) in R^4 : x*y + x1*x2 >= 1/4 }")
    t.same(set "{ (x, y) : xy = 0 }", "{ (x, y) in R^2 : x*y = 0 }")
    t.same(set "{ (x, y) : xy^2 = 0 }", "{ (x, y) in R^2 : x*y^2 = 0 }")
    t.raises("missing from vars", set, { "abc = 0", vars = "a c ab bc" })
    t.same(rat "2.5d-1", "1/4")
end)

t.test("long sums agree with term-by-term reading", function()
    local text = "7 + 2*y*x*y - 6/4*x_1^2*x + x**2 -x2*x2 + 999999999999999999*x + 9999999999999999999*x - 0*z + y^0"
        .. " + 0.250*x2 - 3.*y + 1.5/2*x_1 + 0.0000000000000001*y^3 + 1"
    local vocabulary = { "x", "x2", "x_1", "y", "z" }
    local source = require "quadchi.input.source"
    local plain, bracketed = source.parse(text, vocabulary), source.parse(text:gsub("[xyz][_%d]*", "(%0)"), vocabulary)
    t.same(plain.polys[1], bracketed.polys[1])
    t.same(plain.places.z ~= nil, true)
end)

t.test("a dense quadric of 20,000 terms reads back, with its variables listed or not", function()
    local p = random_form(200, { seed = 5, affine = true })
    local text, formula = tostring(p), require("quadchi.objects.set").formula
    t.same(poly(text) == p, true)
    t.same(formula(set { text, vars = "x1 ... x200" }).poly == p, true)
end)

t.test("a large power within the limits is expanded", function()
    t.same(poly "(a^2 + 1/4 + b/4 + b*c)^40"(1, 1, 1), rat(5, 2) ^ 40)
end)

t.test("an error points at its column", function()
    t.raises("\n    x² + * y\n         ^", poly, "x² + * y")
end)

t.test("an undeclared long name draws a warning, and a declared one does not", function()
    local output, errors = t.shell([["$Q" -e 'print(euler "ab >= 1", euler{ "cd >= 1", vars = "cd" })']])
    t.same(output, "1\t1\n")
    t.has(errors, "'ab'")
    t.lacks(errors, "cd")
end)

-- The text, what it is read as, and a part of its warning.
local DOUBTFUL = {
    { "x^2 <= \\varepsilon", "x^2 - ε <= 0", "write eps" }, { "0 <= x, y <= 1", "x >= 0 and y <= 1", "two relations" },
    { "x <= 2d-1", "2*d - x >= 1", "Fortran" }, { "x <= 2.5D-1", "x <= 1/4", "Fortran" },
    { "x=e=1", "e - x = 0 and e = 1", "GAMS" }, { "x <= 2 y <= 3", "x - 2*y <= 0 and 2*y <= 3", "comma" },
    { "x(n + 1) = 0", "n*x + x = 0", "factor" }, { "x_1 = x_i", "x_1 - x_i = 0", "one more variable" },
    { "x <= 1.0f", "f - x >= 0", "after a number" }, { "x == I", "I - x = 0", "Mathematica" },
    { "3.D0*x - 2.5d-1 .GE. 1d0", "3*x >= 5/4", "Fortran" }, { "x = 1f-3", "f - x = 3", "1e-3" },
    { "x >= 0\n-y <= 0", "x >= 0 and y >= 0", "comma" }, { "a..d > 0", "d > 0", "label" },
    { "f1 = u^2 - 5", "u^2 - f1 = 5", "p = 0" }, { "x1*x2 + ... + x3*x4 = 0", "x1*x2 + x2*x3 + x3*x4 = 0", "\\sum" },
    { "x1 + y1 + ... + y3 = 0", "x1 + y1 + y2 + y3 = 0", "\\sum" }, { "sgn x = 1", "sgn*x = 1", "'sgn'" },
    { "2 width y <= 1", "2*width*y <= 1", "'width'" }, { "0 <= x\n-y <= 1", "x - y >= 0 and x - y <= 1", "comma" },
}
for _, case in ipairs(DOUBTFUL) do
    t.test("warns once of " .. case[1], function()
        local output, errors = t.shell('"$Q" -', ("local text = %q; set(text); print(set(text))"):format(case[1]))
        t.has(output, ": " .. case[2] .. " }")
        t.has(errors, case[3])
        t.same(select(2, errors:gsub("\n", "")), 1)
    end)
end
