-- Formulas as people type or paste them.
local t = require "harness"

local SAME = {
    ["3x^2 - y/4 >= 1"] = {
        "3*x**2 - 0.25*y >= 1", "3x² − y/4 ≥ 1", "3 x^{2} - \\frac{1}{4} y \\geq 1",
        "$3\\cdot x^2 - \\frac{y}{4} \\ge 1$",
        "1 <= 3 x x - 2^-2 y", "3·x² – ¼y ⩾ 1", "not 3x^2 - 25e-2y < 1",
        "3\\left(x^2 - \\frac13\\right) \\geqslant y/4",
    },
    ["x*y != 0 and (x <= 1 or y = 2)"] = {
        "x y != 0 && (x <= 1 || y == 2)", "x·y ≠ 0 ∧ (x ≤ 1 ∨ y = 2)", "x y \\neq 0 \\land (x \\le 1 \\lor y = 2)",
        "(x*y != 0) & ((x <= 1) | (y == 2))",
    },
    ["x_1^2 + x_12 <= 0"] = { "x_{1}^{2} + x_{12} \\leq 0", "x₁² + x₁₂ ≤ 0" },
    ["-(x^2) <= 512"] = { "-x^2 <= 2^3^2" },
    ["x > 0 and x <= 1"] = { "0 < x <= 1" },
}
for plain, spellings in pairs(SAME) do
    for _, spelling in ipairs(spellings) do
        t.test(spelling, function()
            t.same(set(spelling), set(plain))
        end)
    end
end

local REFUSED = {
    { "x^2 + y^2 + xy <= 1", "x*y" }, { "x <= sqrt(2)", "sqrt" }, { "x <= pi", "pi" }, { "sin(x) <= 0", "sin" },
    { "x^2 + <= 1", "column 7" }, { "(x <= 1", "column" }, { "x/y <= 1", "column" }, { "x/0 <= 1", "zero" },
    { "x^0.5 <= 1", "exponent" }, { "1/2x <= 1", "ambiguous" }, { "x <= 1 2", "column" }, { "", "column 1" },
    { "x_1 + x1 <= 0", "both occur" }, { "x <= 1 \255", "column 8" },
    { "p_{2,,6} <= 0", "column 2" }, { "p_{6f} <= 0", "column 2" },
}
for _, case in ipairs(REFUSED) do
    t.test("refuses " .. case[2], function()
        t.raises(case[2], set, case[1])
    end)
end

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
