-- Polynomials with rational coefficients in named variables.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"
local number = require "quadchi.number"
local rows = require "quadchi.rows"
local source = require "quadchi.source"

local poly = { methods = {} }

local Poly = kinds.define("poly", native.poly)

-- For a polynomial that prints by powers of T: its coefficients, from T^0 on.
poly.powers_of_t = kinds.private()

---A polynomial, or a number that the core takes for one.
---@param x any
---@param where string
---@return poly|rat|number
function poly.operand(x, where)
    local kind = kinds.of(x)
    if kind == "poly" then
        return x
    elseif kind == "number" or kind == "rat" then
        return number.rational(x, where)
    elseif kind ~= "string" then
        kinds.refuse(where, "a polynomial", x)
    end
    local parsed = source.parse(x, {})
    if parsed.formula then
        core.fail("%s must be a polynomial, not a condition: set{...} takes those", where)
    end
    source.check_names(parsed, parsed.places)
    return parsed.polys[1]
end

---@param x any
---@param where string
---@return poly
function poly.coerce(x, where)
    x = poly.operand(x, where)
    return kinds.of(x) == "poly" and x or core.call("poly_sum", x, 0, 1)
end

---@param x string|number|rat|poly|matrix
---@param variables? string|table for a matrix, the variables of its quadratic form
---@return poly
function poly.new(x, variables)
    return kinds.of(x) == "matrix" and x:poly(variables) or poly.coerce(x, "poly: argument #1")
end

---@param name string
---@return poly
function poly.variable(name)
    return core.call("poly_variable", name)
end

---@param stem string
---@param first integer
---@param last integer
---@return string[]
function poly.numbered(stem, first, last)
    local names = {}
    for i = first, last do
        names[#names + 1] = stem .. i
    end
    return names
end

---@param names string|string[]
---@param count? integer
---@return poly|poly[] ...
function poly.vars(names, count)
    if count ~= nil then
        kinds.check(names, "string", "vars: argument #1")
        names = poly.numbered(names, 1, kinds.integer(count, "vars: argument #2", 0, core.limits.variables))
    end
    local variables = kinds.map(source.names(names, "vars: argument #1"), function(name)
        source.declared[name] = true
        return poly.variable(name)
    end)
    if count then
        return rows.list(variables)
    end
    return table.unpack(variables)
end

local function operands(a, b, symbol)
    local where = "each operand of '" .. symbol .. "'"
    return poly.operand(a, where), poly.operand(b, where)
end

function Poly.__add(a, b)
    a, b = operands(a, b, "+")
    return native.defer_sum(a, b) or core.call("poly_sum", a, b, 1)
end

function Poly.__unm(a)
    return core.call("poly_sum", 0, a, -1)
end

function Poly.__sub(a, b)
    a, b = operands(a, b, "-")
    if native.defer_sum(a, b) then
        return a + Poly.__unm(b)
    end
    return core.call("poly_sum", a, b, -1)
end

function Poly.__mul(a, b)
    return core.call("poly_product", operands(a, b, "*"))
end

function Poly.__div(a, b)
    return Poly.__mul(a, number.rat(1, number.rational(b, "the divisor of a polynomial")))
end

function Poly.__pow(a, exponent)
    exponent = kinds.integer(exponent, "an exponent", -(1 << 30), 1 << 30)
    return exponent == 2 and Poly.__mul(a, a) or core.call("poly_power", poly.operand(a, "a base"), exponent)
end

local COMPARABLE = { poly = true, rat = true }

function Poly.__eq(a, b)
    return COMPARABLE[kinds.of(a)] and COMPARABLE[kinds.of(b)]
        and select(2, core.call("poly_describe", core.call("poly_sum", a, b, -1), nil)) < 0
end

local function refuse_comparison(symbol, name)
    return function()
        core.fail('Lua turns p %s q into a boolean, so it cannot make a set: write %s(p, q), or the string "p %s q"',
            symbol, name, symbol)
    end
end

Poly.__le, Poly.__lt = refuse_comparison("<=", "le"), refuse_comparison("<", "lt")

---@param p poly
---@return table factors a list of {factor, exponent}, with `constant`
function poly.factor(p)
    local constant, factors = core.call("poly_factor", poly.operand(p, "factor: argument #1"))
    local texts = {}
    for _, pair in ipairs(factors) do
        texts[pair] = tostring(pair[1])
    end
    table.sort(factors, function(a, b)
        return #texts[a] ~= #texts[b] and #texts[a] < #texts[b] or #texts[a] == #texts[b] and texts[a] < texts[b]
    end)
    factors.constant = constant
    return setmetatable(factors, poly.Factors)
end

local PLAIN = { times = "*", power = "%s^%d", group = "(%s)", spell = tostring }

---A factorisation times a monomial, as a sign and the rest.
---@param factors table
---@param monomial? string
---@param style? table
---@return boolean negative
---@return string
function poly.spell_product(factors, monomial, style)
    style = style or PLAIN
    local negative, pieces = factors.constant < 0, {}
    local size = negative and -factors.constant or factors.constant
    if tostring(size) ~= "1" or #factors == 0 and not monomial then
        pieces[1] = style.spell(size)
    end
    local alone = #factors == 1 and factors[1][2] == 1 and not (negative or pieces[1] or monomial)
    for _, pair in ipairs(factors) do
        local text = style.spell(pair[1])
        text = not alone and text:find(" [-+] ") and style.group:format(text) or text
        pieces[#pieces + 1] = pair[2] > 1 and style.power:format(text, pair[2]) or text
    end
    pieces[#pieces + 1] = monomial
    return negative, table.concat(pieces, style.times)
end

poly.Factors = kinds.define("factorisation", {
    __tostring = function(factors)
        local negative, text = poly.spell_product(factors)
        return (negative and "-" or "") .. text
    end,
})

---@param coefficients poly[] from T^0 on
---@param style? table
---@return string
function poly.spell_by_powers(coefficients, style)
    local text = ""
    for e = #coefficients - 1, 0, -1 do
        if coefficients[e + 1]:degree() >= 0 then
            local monomial = e > 1 and (style or PLAIN).power:format("T", e) or e == 1 and "T" or nil
            local negative, term = poly.spell_product(poly.factor(coefficients[e + 1]), monomial, style)
            text = text .. (text == "" and "" or negative and " - " or " + ") .. term
        end
    end
    return text
end

function Poly.__tostring(p)
    return poly.powers_of_t[p] and poly.spell_by_powers(poly.powers_of_t[p]) or core.call("poly_text", p)
end

---@param p poly
---@return string[]
function poly.methods.variables(p)
    return rows.list(core.call("sort_names",
        (core.call("poly_describe", poly.operand(p, "variables: argument #1"), nil))))
end

---@param p poly
---@return integer degree -1 for zero
function poly.methods.degree(p)
    return (select(2, core.call("poly_describe", poly.operand(p, "degree: argument #1"), nil)))
end

---@param p poly
---@return {coefficient: rat, powers: table<string, integer>}[]
function poly.methods.terms(p)
    return kinds.map(core.call("poly_terms", poly.operand(p, "terms: argument #1")), function(term)
        local powers = {}
        for i = 2, #term, 2 do
            powers[term[i]] = term[i + 1]
        end
        return { coefficient = term[1], powers = powers }
    end)
end

-- The names and values of {x = 1, [y] = 2}, or of a list in the order of p's variables.
local function assignment(p, values, where)
    local names, list = {}, {}
    if type(values) == "table" and #values > 0 then
        names, list = poly.methods.variables(p), kinds.copy(kinds.table(values, where))
        if #list ~= #names then
            core.fail("%s has %d values for the variables %s", where, #list, tostring(names))
        end
        return names, list
    end
    for key, value in pairs(kinds.check(values, "table", where)) do
        names[#names + 1], list[#list + 1] = key, value
    end
    return source.names(names, where), list
end

---@param p poly
---@param values table
---@return poly
function poly.methods.substitute(p, values)
    p = poly.operand(p, "substitute: argument #1")
    local names, list = assignment(p, values, "substitute: argument #2")
    return core.call("poly_replace", names, kinds.map(list, function(value, i)
        return poly.operand(value, "substitute: the value of " .. names[i])
    end), p)
end

---@param p poly
---@param values table
---@return rat|algebraic
function poly.methods.evaluate(p, values)
    p = poly.operand(p, "evaluate: argument #1")
    local names, list = assignment(p, values, "evaluate: argument #2")
    local rational, irrational = { {}, {} }, { {}, {} }
    for i, name in ipairs(names) do
        local value = number.real(list[i], "evaluate: the value of " .. name)
        local group = kinds.of(value) == "algebraic" and irrational or rational
        table.insert(group[1], name)
        table.insert(group[2], value)
    end
    local given = kinds.places(names)
    for _, name in ipairs(poly.methods.variables(p)) do
        if not given[name] then
            core.fail("evaluate: the variable '%s' has no value; substitute leaves variables", name)
        end
    end
    local rest = core.call("poly_replace", rational[1], rational[2], p)
    return #irrational[1] == 0 and number.rational(rest, "evaluate")
        or core.call("number_evaluate", irrational[1], irrational[2], rest, 1)
end

function Poly.__call(p, ...)
    return poly.methods.evaluate(p, type(...) == "table" and ... or { ... })
end

---@param p poly
---@param name? string|poly the new variable; X0 by default
---@return poly
function poly.homogenize(p, name)
    p = poly.operand(p, "homogenize: argument #1")
    local names = source.names({ name == nil and "X0" or name, "eps" }, "homogenize: argument #2")
    local variables, degree = core.call("poly_describe", p, "eps")
    if kinds.places(variables)[names[1]] then
        core.fail("homogenize: %s already occurs; name another variable as argument #2", names[1])
    end
    return core.call("poly_homogenize", names, p, math.max(degree, 2))
end

---@param p poly
---@return (rat|algebraic)[]
function poly.real_roots(p)
    return rows.list(core.call("poly_roots", poly.coerce(p, "real_roots: argument #1")))
end

poly.methods.factor, poly.methods.homogenize, poly.methods.real_roots = poly.factor, poly.homogenize, poly.real_roots
Poly.__index = poly.methods

return poly
