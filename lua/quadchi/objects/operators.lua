-- The arithmetic of matrices and vectors. A vector is a column, and a row times a vector is a scalar.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local matrix = require "quadchi.objects.matrix"
local native = require "quadchi.native"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local vector = require "quadchi.objects.vector"

-- Lists, such as { 1, 2 }, vars("x", 3) and a sample point, count as vectors.
local COLUMNS = { vector = true, table = true, list = true, point = true }

local function is_array(x)
    return matrix.is_matrix(x) or COLUMNS[kinds.of(x)]
end

local function as_matrix(x, where)
    if not is_array(x) then
        kinds.refuse(where, "a matrix or a vector", x)
    end
    return matrix.is_matrix(x) and x or matrix.coerce(vector.coerce(x, where), where)
end

local function are_rational(a, b)
    return kinds.of(a) == "matrix" and kinds.of(b) == "matrix"
end

local function check_sizes(a, b, symbol)
    local height, width = a:size()
    local other_height, other_width = b:size()
    local product = symbol == "*"
    if product and width ~= other_height or not product and (height ~= other_height or width ~= other_width) then
        local hint = product and height == other_height and "; x.T is the transpose of x" or ""
        core.fail("the sizes do not fit: %d by %d %s %d by %d%s", height, width, symbol, other_height, other_width,
            hint)
    end
end

local function is_one_by_one(x)
    return matrix.is_matrix(x) and #x == 1 and #x[1] == 1
end

local function entrywise(symbol, combine)
    local where = ("each operand of '%s'"):format(symbol)
    return function(a, b)
        if is_one_by_one(a) and not is_array(b) or is_one_by_one(b) and not is_array(a) then
            return combine(matrix.entry(a, where), matrix.entry(b, where))
        end
        local left, right = as_matrix(a, where), as_matrix(b, where)
        check_sizes(left, right, symbol)
        local result = are_rational(left, right) and core.call("matrix_arithmetic", symbol, left, right)
            or matrix.map(left, function(entry, i, j)
                return combine(entry, right[i][j])
            end)
        return (COLUMNS[kinds.of(a)] or COLUMNS[kinds.of(b)]) and vector.coerce(result, where) or result
    end
end

local function scale(array, factor)
    local where = "the factor of a matrix or a vector"
    factor = matrix.entry(factor, where)
    if kinds.of(array) == "matrix" and kinds.of(factor) == "rat" then
        return core.call("matrix_arithmetic", "s", array, factor)
    end
    local function times(entry)
        return entry * factor
    end
    return matrix.is_matrix(array) and matrix.map(array, times) or vector.coerce(lists.map(array, times), where)
end

local function multiply(a, b)
    if not (is_array(a) and is_array(b)) then
        return is_array(a) and scale(a, b) or scale(b, a)
    end
    local where = "each operand of '*'"
    local left, right = as_matrix(a, where), as_matrix(b, where)
    check_sizes(left, right, "*")
    local product = are_rational(left, right) and core.call("matrix_arithmetic", "*", left, right)
        or matrix.coerce(core.call("poly_matrix_product", matrix.rows(left), matrix.rows(right)), where)
    if not COLUMNS[kinds.of(b)] then
        return product
    elseif #product > 1 then
        return vector.coerce(product, where)
    end
    local scalar = product[1][1]
    if kinds.of(scalar) == "poly" then
        poly.dropped[scalar] = lists.map(b, function(entry)
            return kinds.of(entry) == "poly" and entry:variables() or {}
        end)
    end
    return scalar
end

local function power(base, exponent)
    local m, size = matrix.square(base, "the base of a power")
    exponent = kinds.integer(exponent, "an exponent", -(1 << 30), 1 << 30)
    if exponent < 0 then
        return power(m:inverse(), -exponent)
    elseif exponent < 2 then
        return exponent == 1 and m or matrix.identity(size)
    end
    local half = power(m, exponent // 2)
    return exponent % 2 == 1 and half * half * m or half * half
end

local function equal(a, b)
    if are_rational(a, b) then
        return native.same_bytes(a, b)
    elseif not (kinds.ARRAYS[kinds.of(a)] and kinds.of(a) == kinds.of(b)) or #a ~= #b then
        return false
    end
    local left, right = matrix.rows(as_matrix(a, "==")), matrix.rows(as_matrix(b, "=="))
    for i, row in ipairs(left) do
        for j = 1, math.max(#row, #right[i]) do
            if row[j] ~= right[i][j] then
                return false
            end
        end
    end
    return true
end

local OPERATORS = {
    __add = entrywise("+", function(a, b)
        return a + b
    end),
    __sub = entrywise("-", function(a, b)
        return a - b
    end),
    __mul = multiply,
    __div = function(a, b)
        return scale(a, number.rat(1) / number.real(b, "the divisor of a matrix or a vector"))
    end,
    __unm = function(a)
        return scale(a, -1)
    end,
    __pow = power,
    __eq = equal,
}

for _, metatable in ipairs { native.matrix, matrix.PolyMatrix, vector.Vector } do
    for event, operator in pairs(OPERATORS) do
        metatable[event] = operator
    end
end
