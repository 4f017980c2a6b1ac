-- Polynomials with real algebraic coefficients in named variables.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local native = require "quadchi.native"
local number = require "quadchi.objects.number"
local rows = require "quadchi.objects.rows"
local source = require "quadchi.input.source"

local poly = { methods = {} }

local Poly = kinds.define("poly", native.poly)

-- For a polynomial that prints by powers of T: its coefficients, from T^0 on.
poly.powers_of_t = kinds.private()

-- For a polynomial, the variables that went into it and may have dropped out: a list of names and of more such
-- lists, which are shared so that each operation costs a constant.
poly.dropped = kinds.private()

-- So many joinings are then flattened, or a long loop would keep them all.
local MOST_JOININGS = 2000

local function join_names(first, second)
    if not (first and second) or first == second then
        return first or second
    end
    local joined = { first, second, joinings = (first.joinings or 0) + (second.joinings or 0) + 1 }
    return joined.joinings > MOST_JOININGS and lists.leaves(joined) or joined
end

-- The result of an operation on a and b, as the core gave it.
local function made(a, b, p, reduced, dropped)
    if not reduced then
        local again, _, more = core.call("poly_reduced", p)
        p, dropped = again, join_names(more, dropped)
    end
    poly.dropped[p] = join_names(dropped, join_names(poly.dropped[a], poly.dropped[b]))
    return p
end

local constants = kinds.private()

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
    elseif kind == "algebraic" then
        constants[x] = constants[x] or core.call("poly_reduced", x)
        return constants[x]
    elseif kinds.ARRAYS[kind] and kind ~= "vector" and #x == 1 and #x[1] == 1 then
        return poly.operand(x[1][1], where)
    elseif kind ~= "string" then
        kinds.refuse(where, "a polynomial", x)
    end
    local parsed = source.parse(x, {})
    if parsed.formula then
        core.fail("%s must be a polynomial, not a condition: set{...} takes those", where)
    end
    source.check_names(parsed, parsed.places)
    local names = lists.keys(parsed.places)
    poly.dropped[parsed.polys[1]] = #names > #poly.outline(parsed.polys[1]) and names or nil
    return parsed.polys[1]
end

local sums = kinds.private()

---What is known of a polynomial at once. No degree counts an irrational number.
---@param p poly|rat|number
---@return string[] variables in natural order
---@return integer highest degree of a term; -1 for zero
---@return integer lowest
---@return boolean any_odd whether a term has odd degree
---@return boolean irrational
function poly.outline(p)
    local names, highest, lowest, any_odd, irrational = native.outline(sums[p] or p)
    if names then
        return names, highest, lowest, any_odd, irrational
    end
    local sum, _, dropped = core.call("poly_sum", p, 0, 1)
    if kinds.of(p) == "poly" then
        sums[p], poly.dropped[p] = sum, join_names(dropped, poly.dropped[p])
    end
    return native.outline(sum)
end

---@param p poly|rat|number
---@return boolean
function poly.is_irrational(p)
    return (select(5, poly.outline(p)))
end

---@param x any
---@param where string
---@return poly
function poly.coerce(x, where)
    x = poly.operand(x, where)
    return kinds.of(x) == "poly" and x or (core.call("poly_sum", x, 0, 1))
end

---@param x string|number|rat|poly|matrix
---@param variables? string|table for a matrix, the variables of its quadratic form
---@return poly
function poly.new(x, variables)
    local is_form = kinds.of(x) == "matrix" or kinds.of(x) == "matrix of polynomials" and (#x > 1 or variables)
    return is_form and x:poly(variables) or poly.coerce(x, "poly: argument #1")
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
    local variables = lists.map(source.names(names, "vars: argument #1"), function(name)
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
    local deferred = native.defer_sum(a, b)
    if deferred then
        return made(a, b, deferred, true)
    end
    return made(a, b, core.call("poly_sum", a, b, 1))
end

function Poly.__unm(a)
    return made(a, nil, core.call("poly_sum", 0, a, -1))
end

function Poly.__sub(a, b)
    a, b = operands(a, b, "-")
    if native.defer_sum(a, b) then
        return Poly.__add(a, Poly.__unm(b))
    end
    return made(a, b, core.call("poly_sum", a, b, -1))
end

function Poly.__mul(a, b)
    if kinds.ARRAYS[kinds.of(b)] then
        return b * a
    end
    a, b = operands(a, b, "*")
    return made(a, b, core.call("poly_product", a, b))
end

function Poly.__div(a, b)
    return Poly.__mul(a, number.rat(1) / number.real(b, "the divisor of a polynomial"))
end

function Poly.__pow(a, exponent)
    exponent = kinds.integer(exponent, "an exponent", -(1 << 30), 1 << 30)
    a = poly.operand(a, "a base")
    if exponent < 0 and select(2, poly.outline(a)) == 0 then
        return poly.coerce(number.real(a, "a base") ^ exponent, "a power")
    end
    return exponent == 2 and Poly.__mul(a, a) or made(a, nil, core.call("poly_power", a, exponent))
end

local COMPARABLE = { poly = true, rat = true, algebraic = true }

function Poly.__eq(a, b)
    return COMPARABLE[kinds.of(a)] and COMPARABLE[kinds.of(b)] and select(2, poly.outline(Poly.__sub(a, b))) < 0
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
    p = poly.operand(p, "factor: argument #1")
    if poly.is_irrational(p) then
        core.fail("factor: argument #1 must have rational coefficients")
    end
    local constant, factors = core.call("poly_factor", p)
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

local PLAIN = { times = "*", power = "%s^%d", group = "(%s)", spell = tostring, variable = tostring }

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
        text = not alone and (text:find(" [-+] ") or text:find("^%-")) and style.group:format(text) or text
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
        local coefficient = coefficients[e + 1]
        if coefficient:degree() >= 0 then
            local monomial = e > 1 and (style or PLAIN).power:format("T", e) or e == 1 and "T" or nil
            local factors = poly.is_irrational(coefficient) and { { coefficient, 1 }, constant = 1 }
                or poly.factor(coefficient)
            local negative, term = poly.spell_product(factors, monomial, style)
            text = text .. (text == "" and "" or negative and " - " or " + ") .. term
        end
    end
    return text
end

-- Each term as {coefficient, name, exponent, name, exponent, ...}.
local function flat_terms(p)
    return core.call(poly.is_irrational(p) and "poly_irrational_terms" or "poly_terms", p)
end

---@param p poly
---@param style table as for poly.spell_product, with `variable`, and `numbers` for number.spell_coefficient
---@return string[] terms each with its sign; none for zero
function poly.spell_terms(p, style)
    local terms = flat_terms(p)
    if #terms == 1 and #terms[1] == 1 then
        return { number.spell_side(terms[1][1], style.numbers) }
    end
    return lists.map(terms, function(term, place)
        local negative, size = number.spell_coefficient(term[1], style.numbers)
        local factors = { (size ~= "1" or #term == 1) and size or nil }
        for i = 2, #term, 2 do
            local name = style.variable(term[i])
            factors[#factors + 1] = term[i + 1] > 1 and style.power:format(name, term[i + 1]) or name
        end
        local sign = place > 1 and (negative and " - " or " + ") or negative and "-" or ""
        return sign .. table.concat(factors, style.times)
    end)
end

function Poly.__tostring(p)
    if poly.powers_of_t[p] then
        return poly.spell_by_powers(poly.powers_of_t[p])
    end
    return poly.is_irrational(p) and table.concat(poly.spell_terms(p, PLAIN)) or core.call("poly_text", p)
end

---@param p poly
---@return string[]
function poly.methods.variables(p)
    return rows.list((poly.outline(poly.operand(p, "variables: argument #1"))))
end

---@param p poly
---@return integer degree -1 for zero
function poly.methods.degree(p)
    return (select(2, poly.outline(poly.operand(p, "degree: argument #1"))))
end

---@param p poly
---@param variable string|poly
---@return poly
function poly.methods.derivative(p, variable)
    p = poly.operand(p, "derivative: argument #1")
    return (core.call("poly_differentiate", p, source.names({ variable or false }, "derivative: argument #2")[1]))
end

---@param p poly
---@return {coefficient: rat|algebraic, powers: table<string, integer>}[]
function poly.methods.terms(p)
    return lists.map(flat_terms(poly.operand(p, "terms: argument #1")), function(term)
        local powers = {}
        for i = 2, #term, 2 do
            powers[term[i]] = term[i + 1]
        end
        return { coefficient = term[1], powers = powers }
    end)
end

---The names and values of {x = 1, [y] = 2}.
---@param values any
---@param where string
---@return string[] names
---@return any[] values
function poly.named_values(values, where)
    local names, list = {}, {}
    for key, value in pairs(kinds.check(values, "table", where)) do
        names[#names + 1], list[#list + 1] = key, value
    end
    return source.names(names, where), list
end

-- The same, or a list in the order of p's variables.
local function assignment(p, values, where)
    if type(values) ~= "table" or #values == 0 then
        return poly.named_values(values, where)
    end
    local names, list = poly.methods.variables(p), lists.copy(kinds.table(values, where))
    if #list ~= #names then
        core.fail("%s has %d values for the variables %s", where, #list, tostring(names))
    end
    return names, list
end

---A function that replaces variables in any polynomial, all at once.
---@param names string[]
---@param values any[]
---@return fun(p: poly|rat|number): poly
---@return (poly|rat|number)[] images
function poly.substitution(names, values)
    local images = lists.map(values, function(value, i)
        return poly.operand(value, "substitute: the value of " .. names[i])
    end)
    return function(p)
        return made(nil, nil, core.call("poly_replace", names, images, p))
    end, images
end

---@param p poly
---@param values table
---@return poly
function poly.methods.substitute(p, values)
    p = poly.operand(p, "substitute: argument #1")
    return poly.substitution(assignment(p, values, "substitute: argument #2"))(p)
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
    local given = lists.places(names)
    for _, name in ipairs(poly.methods.variables(p)) do
        if not given[name] then
            core.fail("evaluate: the variable '%s' has no value; substitute leaves variables", name)
        end
    end
    local rest = core.call("poly_replace", rational[1], rational[2], p)
    if poly.is_irrational(rest) then
        return number.real(poly.substitution(irrational[1], irrational[2])(rest), "evaluate")
    end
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
    if lists.places(variables)[names[1]] then
        core.fail("homogenize: %s already occurs; name another variable as argument #2", names[1])
    end
    return made(p, nil, core.call("poly_homogenize", names, p, math.max(degree, 2)))
end

---@param p poly
---@return (rat|algebraic)[]
function poly.real_roots(p)
    p = poly.coerce(p, "real_roots: argument #1")
    local names, degree = poly.outline(p)
    if #names > 1 or degree < 0 then
        core.fail("real_roots needs a non-zero polynomial in one variable")
    end
    return rows.list(core.call("poly_roots", p))
end

poly.methods.factor, poly.methods.homogenize, poly.methods.real_roots = poly.factor, poly.homogenize, poly.real_roots
Poly.__index = poly.methods

---@param vars string[]
---@return poly
function poly.squared_norm(vars)
    local sum = poly.new(0)
    for _, name in ipairs(vars) do
        sum = sum + poly.variable(name) ^ 2
    end
    return sum
end

return poly
