-- Whatever quadchi prints, as text or as LaTeX, reads back equal.
local t = require "harness"

math.randomseed(20)

local function pick(list)
    return list[math.random(#list)]
end

local FAMILIES = {
    { "x" }, { "y", "x", "z" }, { "X0", "X1", "X2" }, { "u_1", "u_2", "u_10" }, { "a1", "a_1", "b_1_2", "b1_2" },
    { "alpha", "α", "lambda2", "Omega", "θ_1" }, { "speed", "mass_2", "x_max", "where" },
    { "d", "e", "E", "D1", "S", "R" },
    { "v1", "v2", "v3", "v4", "v5", "v6", "w", "v8", "v9", "t_3", "t_4", "t_5", "t_6", "t_7" },
    { "a", "b", "c", "f", "g", "h", "i", "j", "k" },
}

local IRRATIONALS = {
    sqrt(2), -sqrt(3) / 7, (1 + sqrt(5)) / 2, 1 - 2 * sqrt(2), sqrt(2 + sqrt(2)), real_roots "x^3 - 2"[1],
    real_roots "x^3 - 3x + 1"[1], real_roots "1000000000x^3 - 2"[1] / 1000,
}

local function random_rational()
    local size = pick { 1, 3, 100, 1 << 62 }
    return rat(math.random(-size, size), pick { 1, 1, 2, math.random(size) }) * pick { 1, 1, rat(10) ^ 30 }
end

-- `unit` is 1, or an irrational number or eps that some coefficients are multiples of.
local function random_poly(names, degrees, unit)
    local variables, sum = { vars(names) }, poly(0)
    for _ = 1, pick { 0, 1, 2, 4, 9 } do
        local term = poly(random_rational()) * pick { 1, unit }
        for _ = 1, pick(degrees) do
            term = term * pick(variables)
        end
        sum = sum + term
    end
    return sum
end

local function random_unit()
    return pick { 1, 1, eps, pick(IRRATIONALS) }
end

local function random_formula(names, degrees, unit, depth)
    if depth == 0 or math.random(3) == 1 then
        return pick { le, ge, lt, gt, eq, ne }(random_poly(names, degrees, unit))
    end
    local left, right = random_formula(names, degrees, unit, depth - 1), random_formula(names, degrees, unit, depth - 1)
    return pick { left & right, left | right, ~(left & right) }
end

local function check(x, read, same)
    for _, text in ipairs { tostring(x), latex(x), "$" .. latex(x) .. "$" } do
        local ok, again = pcall(read, text)
        t.same(again, x, text)
        t.same(ok and same(again, x), true, text)
    end
end

local function equal(a, b)
    return a == b
end

t.test("sets, with their variables and space", function()
    for _ = 1, 120 do
        local names, space = pick(FAMILIES), pick { "affine", "affine", "sphere", "projective" }
        local formula = random_formula(names, space == "projective" and { 2 } or { 0, 1, 2 }, random_unit(), 2)
        check(set { formula, vars = names, space = space }, set, function(a, b)
            return a.space == b.space and table.concat(a.vars, " ") == table.concat(names, " ")
        end)
    end
    for _, S in ipairs { set "1 < 2", set { vars = "x" }, set { "false", vars = "x y", space = "sphere" } } do
        check(S, set, function(a, b)
            return euler(a) == euler(b)
        end)
    end
end)

t.test("polynomials, also factored and by powers of T", function()
    for _ = 1, 120 do
        check(random_poly(pick(FAMILIES), { 0, 1, 2, 5 }, random_unit()), poly, equal)
    end
    for _ = 1, 20 do
        local names = pick(FAMILIES)
        local p = (random_poly(names, { 0, 1 }, 1) + 1) ^ 2 * (random_poly(names, { 1, 2 }, 1) + vars(names))
        t.same(poly(tostring(factor(p))), p)
        t.same(poly(latex(factor(p))), p)
    end
    local long, characteristic = random_form(12, { seed = 1 }), pencil { "x^2 + y^2 - z^2", "x*y - 2z^2" }:charpoly()
    check(long, poly, equal)
    t.same(poly(tostring(characteristic)) == characteristic and poly(latex(characteristic)) == characteristic, true)
end)

t.test("numbers", function()
    for _ = 1, 40 do
        check(random_rational(), rat, equal)
        local a = pick(IRRATIONALS) * math.random(1, 9) + rat(math.random(-9, 9), 4)
        check(a, function(text)
            return poly(text) {}
        end, equal)
    end
end)

t.test("matrices", function()
    -- One row of polynomials, as in [ x  y ], is also a polynomial, and draws a warning.
    local core = require "quadchi.core"
    local warn = core.warn
    function core.warn(message)
        return message:find("brackets are read as rows", 1, true) or warn(message)
    end
    for _ = 1, 80 do
        local names, unit = pick(FAMILIES), pick { false, false, 1, pick(IRRATIONALS) }
        local m = matrix(math.random(3), math.random(3), function()
            return unit and random_poly(names, { 0, 1, 2 }, unit) or random_rational()
        end)
        check(m, matrix, equal)
        t.same(read_matrix(t.file("printed.txt", tostring(m) .. "\n")), m)
    end
end)

t.test("LaTeX reads back in a process that has seen none of its names", function()
    local S = set { "x1^2 + alpha*x_1 + α*epsilon <= eps", vars = "x1 x_1 alpha α epsilon" }
    t.same(t.output(("print(set %q)"):format(latex(S))), tostring(S) .. "\n")
    t.same(latex(poly "x1 + y_1 + eps*alpha"), "\\mathord\\alpha \\mathord\\varepsilon + x_{{1}} + y_{1}")
end)

t.test("latex takes the results of every question", function()
    local S = set "1 <= x^2 + y^2 <= 4"
    t.same(latex(betti(S)), "(1, 1)")
    t.has(latex(components(S, { details = true })), "\\mbox{components} & 1")
    t.same(matrix(latex(vector { 1, sqrt(2) })), matrix { { 1 }, { sqrt(2) } })
end)
