-- Rationals and real algebraic numbers.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"
local source = require "quadchi.source"

local number = { methods = {} }

local Rat, Algebraic = kinds.define("rat", native.rat), kinds.define("algebraic", native.algebraic)

---A Lua number or a rat as it is, and a string as the rat that it spells.
---@param x any
---@param where string
---@return number|rat
function number.rational(x, where)
    local kind = kinds.of(x)
    if kind == "rat" or kind == "number" and x - x == 0 then
        return x
    elseif kind == "string" or kind == "poly" then
        local parsed = kind == "string" and source.parse(x, {})
        local _, degree, _, constant = core.call("poly_describe", parsed and parsed.polys[1] or parsed and 0 or x, nil)
        if degree <= 0 and not (parsed and parsed.formula) then
            return constant
        end
    end
    kinds.refuse(where, kind == "number" and "a finite number" or "a rational number", x)
end

---The same, but an irrational number will do too.
---@param x any
---@param where string
---@return number|rat|algebraic
function number.real(x, where)
    return kinds.of(x) == "algebraic" and x or number.rational(x, where)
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
        local kind = kinds.of(b)
        if kind == "poly" or kind == "matrix" then
            return native[kind][event](a, b)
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
    local c, b, a = table.unpack(kinds.map(coefficients, number.methods.tonumber))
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
    radical = "sqrt(%d)", times = "*", fraction = "%s/%d", grouped = "(%s)/%d", root = "root(%s, %d) ~ %s",
    unnamed = "%s... (degree %d)", polynomial = tostring,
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

function Algebraic.__tostring(a)
    return number.spell(a, math.huge)
end

return number
