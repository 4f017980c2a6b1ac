-- Rationals and real algebraic numbers.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local native = require "quadchi.native"
local source = require "quadchi.input.source"

local number = { methods = {} }

local Rat, Algebraic = kinds.define("rat", native.rat), kinds.define("algebraic", native.algebraic)

-- The number that a string spells, or that a polynomial is; or nil.
local function constant_of(x)
    if type(x) == "string" then
        -- With a list of variables that lacks d, 1.5d-3 is a number.
        local parsed = source.parse(x, { "eps" })
        x = not parsed.formula and parsed.polys[1]
    end
    if kinds.of(x) ~= "poly" then
        return nil
    end
    local _, degree, _, constant = core.call("poly_describe", x, nil)
    return degree <= 0 and (constant or core.call("poly_to_number", x)) or nil
end

---A Lua number or a rat as it is, and a string as the rat that it spells.
---@param x any
---@param where string
---@return number|rat
function number.rational(x, where)
    local kind = kinds.of(x)
    if kind == "rat" or kind == "number" and x - x == 0 then
        return x
    end
    local constant = constant_of(x)
    return kinds.of(constant) == "rat" and constant
        or kinds.refuse(where, kind == "number" and "a finite number" or "a rational number", x)
end

---The same, but an irrational number will do too.
---@param x any
---@param where string
---@return number|rat|algebraic
function number.real(x, where)
    local kind = kinds.of(x)
    if kind == "rat" or kind == "number" then
        return number.rational(x, where)
    end
    return kind == "algebraic" and x or constant_of(x) or kinds.refuse(where, "a number", x)
end

---@param x number|string|rat|algebraic
---@return rat|algebraic
function number.sqrt(x)
    return core.call("number_radical", number.real(x, "sqrt: argument #1"), 2)
end

---@param x number|string|rat
---@param denominator? number|string|rat
---@return rat
function number.rat(x, denominator)
    local divisor = denominator == nil and 1 or number.rational(denominator, "rat: argument #2")
    return core.call("rat_arithmetic", "/", number.rational(x, "rat: argument #1"), divisor)
end

---@param a number|rat|algebraic
---@param b number|rat|algebraic
---@return integer sign of a - b
function number.compare(a, b)
    return core.call("number_compare", number.real(a, "each side of a comparison"),
        number.real(b, "each side of a comparison"))
end

local IN_A_AND_B = { ["+"] = { "a + b", "1" }, ["-"] = { "a - b", "1" }, ["*"] = { "a*b", "1" }, ["/"] = { "a", "b" } }

local function evaluate(numerator, denominator, a, b)
    local top, bottom = source.parse(numerator, {}).polys[1], source.parse(denominator, {}).polys[1]
    return core.call("number_evaluate", { "a", "b" }, { a, b }, top, bottom)
end

local function arithmetic(symbol, event)
    local where = ("each operand of '%s'"):format(symbol)
    return function(a, b)
        if kinds.of(b) == "poly" or kinds.ARRAYS[kinds.of(b)] then
            return debug.getmetatable(b)[event](a, b)
        end
        a, b = number.real(a, where), number.real(b, where)
        if kinds.of(a) == "algebraic" or kinds.of(b) == "algebraic" then
            return evaluate(IN_A_AND_B[symbol][1], IN_A_AND_B[symbol][2], a, b)
        end
        return core.call("rat_arithmetic", symbol, a, b)
    end
end

local function power(base, exponent)
    exponent = kinds.integer(exponent, "an exponent", -(1 << 30), 1 << 30)
    if kinds.of(base) == "algebraic" then
        local monomial = "a^" .. math.abs(exponent)
        return evaluate(exponent < 0 and "1" or monomial, exponent < 0 and monomial or "1", base, 0)
    end
    return number.rational(core.call("poly_power", number.rational(base, "the base of a power"), exponent), "a power")
end

for _, metatable in ipairs { Rat, Algebraic } do
    metatable.__index, metatable.__pow = number.methods, power
    for event, symbol in pairs { __add = "+", __sub = "-", __mul = "*", __div = "/" } do
        metatable[event] = arithmetic(symbol, event)
    end
    function metatable.__unm(a)
        return 0 - a
    end
    function metatable.__eq(a, b)
        if kinds.of(b) == "poly" then
            return native.poly.__eq(a, b)
        end
        return kinds.of(a) == kinds.of(b) and number.compare(a, b) == 0
    end
    function metatable.__lt(a, b)
        return kinds.of(b) == "poly" and native.poly.__lt() or number.compare(a, b) < 0
    end
    function metatable.__le(a, b)
        return kinds.of(b) == "poly" and native.poly.__le() or number.compare(a, b) <= 0
    end
end

function Rat.__idiv(a, b)
    local where = "each operand of '//'"
    return core.call("rat_arithmetic", "f", number.rational(a, where), number.rational(b, where))
end

function Rat.__mod(a, b)
    return a - Rat.__idiv(a, b) * b
end

function Rat.__tostring(a)
    return (core.call("rat_describe", a))
end

local function self_of(a, method)
    return number.real(a, method .. ": argument #1")
end

---@param a rat|algebraic
---@return number
function number.methods.tonumber(a)
    if kinds.of(a) == "algebraic" then
        return (select(2, core.call("number_describe", a, 17)))
    end
    local _, float, integer = core.call("rat_describe", self_of(a, "tonumber"))
    return integer or float
end

---@param a rat|algebraic
---@param digits? integer
---@return string
function number.methods.decimal(a, digits)
    digits = digits == nil and 15 or kinds.integer(digits, "decimal: argument #2", 1, 1000000)
    return (core.call("number_describe", self_of(a, "decimal"), digits))
end

---@param a rat|algebraic
---@return poly
function number.methods.minimal_polynomial(a)
    local _, _, coefficients = core.call("number_describe", self_of(a, "minimal_polynomial"), 1)
    local x, sum = core.call("poly_variable", "x"), 0
    for i = #coefficients, 1, -1 do
        sum = sum * x + coefficients[i]
    end
    return sum
end

---@param a rat
---@return rat numerator
---@return rat denominator
function number.methods.parts(a)
    local _, _, coefficients = core.call("number_describe", number.rational(a, "parts: argument #1"), 1)
    return -coefficients[1], coefficients[2]
end

-- A root of a small quadratic, as (p + q sqrt(r)) / d.
local function surd(coefficients, rank)
    local c, b, a = table.unpack(lists.map(coefficients, number.methods.tonumber))
    if #coefficients ~= 3 or math.max(a, math.abs(b + 0.0), math.abs(c + 0.0)) > 1e9 then
        return nil
    end
    local p, q, r, d = -b, rank == 1 and -1 or 1, b * b - 4 * a * c, 2 * a
    for factor = 2, 1000 do
        while r % (factor * factor) == 0 do
            q, r = q * factor, r // (factor * factor)
        end
        while p % factor == 0 and q % factor == 0 and d % factor == 0 do
            p, q, d = p // factor, q // factor, d // factor
        end
    end
    return { p = p, q = q, r = r, d = d }
end

local PLAIN = {
    radical = "sqrt(%s)", times = "*", fraction = "%s/%d", grouped = "(%s)/%d", root = "root(%s, %d) ~ %s",
    unnamed = "%s... (degree %d)", polynomial = tostring,
    bare_root = "root(%s, %d)", group = "(%s)", rational = tostring,
}

---An irrational number, exactly. One whose polynomial is longer than `width` shows only its degree.
---@param a algebraic
---@param width number
---@param style? table the templates; plain text by default
---@return string
function number.spell(a, width, style)
    style = style or PLAIN
    local decimal, _, coefficients, rank = core.call("number_describe", a, 6)
    local parts = surd(coefficients, rank)
    if parts then
        local size = math.abs(parts.q)
        local text = (size > 1 and size .. style.times or "") .. style.radical:format(parts.r)
        if parts.p == 0 then
            return (parts.q < 0 and "-" or "") .. (parts.d > 1 and style.fraction:format(text, parts.d) or text)
        end
        text = parts.p .. (parts.q < 0 and " - " or " + ") .. text
        return parts.d > 1 and style.grouped:format(text, parts.d) or text
    end
    local minimal = #coefficients <= width and a:minimal_polynomial()
    if not minimal or #tostring(minimal) > width then
        return style.unnamed:format(decimal, #coefficients - 1)
    end
    return style.root:format(style.polynomial(minimal), rank, decimal)
end

local function is_even(coefficients)
    for i = 2, #coefficients, 2 do
        if tostring(coefficients[i]) ~= "0" then
            return false
        end
    end
    return true
end

-- With no decimal, and by nested radicals where they are at hand. Also whether the text is a sum.
local function spell_in_formula(a, style)
    if kinds.of(a) ~= "algebraic" then
        return style.rational(a), false
    end
    local _, _, coefficients, rank = core.call("number_describe", a, 1)
    local parts = surd(coefficients, rank)
    if parts then
        return number.spell(a, math.huge, style), parts.p ~= 0 and parts.d == 1
    elseif is_even(coefficients) then
        return (a < 0 and "-" or "") .. style.radical:format((spell_in_formula(a * a, style))), false
    end
    return style.bare_root:format(style.polynomial(a:minimal_polynomial()), rank), false
end

---A coefficient as it stands in a polynomial: its sign, and its size in brackets if that is a sum.
---@param a rat|algebraic
---@param style? table as for number.spell, with bare_root, group and rational
---@return boolean negative
---@return string size
function number.spell_coefficient(a, style)
    style = style or PLAIN
    local negative = a < 0
    local text, is_sum = spell_in_formula(negative and -a or a, style)
    return negative, is_sum and style.group:format(text) or text
end

---A number as a side of a comparison.
---@param a rat|algebraic
---@param style? table
---@return string
function number.spell_side(a, style)
    return (spell_in_formula(a, style or PLAIN))
end

function Algebraic.__tostring(a)
    return number.spell(a, math.huge)
end

return number
