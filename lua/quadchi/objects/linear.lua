-- Linear algebra: the methods of matrices, whether rational or not.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local matrix = require "quadchi.objects.matrix"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local source = require "quadchi.input.source"
local vector = require "quadchi.objects.vector"

local linear = {}

local methods, is_rational = matrix.methods, matrix.is_rational

local function any_entry(m, test)
    return lists.any(matrix.rows(m), function(row)
        return lists.any(row, test)
    end)
end

local function has_variable(entry)
    return kinds.of(entry) == "poly" and entry:degree() > 0
end

---@param x number|string|rat|algebraic|poly|matrix|vector
---@return boolean
function linear.is_zero(x)
    if kinds.ARRAYS[kinds.of(x)] then
        return not any_entry(matrix.coerce(x, "is_zero: argument #1"), function(entry)
            return not linear.is_zero(entry)
        end)
    end
    return kinds.of(x) ~= "algebraic" and poly.methods.degree(poly.operand(x, "is_zero: argument #1")) < 0
end

---@param m matrix
---@return rat|algebraic|poly determinant a polynomial, if an entry has a variable
function methods.det(m)
    m = matrix.square(m, "det: argument #1")
    if is_rational(m) then
        return core.call("matrix_determinant", m)
    end
    local determinant = core.call("poly_matrix_determinant", m)[1][1]
    return (any_entry(m, has_variable) and poly.coerce or number.real)(determinant, "det")
end

---@param m matrix
---@return rat|algebraic|poly
function methods.trace(m)
    local list = matrix.rows((matrix.square(m, "trace: argument #1")))
    return vector.new(#list, function(i)
        return list[i][i]
    end):sum()
end

---@param m matrix
---@return vector[] basis
function methods.kernel(m)
    m = matrix.coerce(m, "kernel: argument #1")
    local columns = is_rational(m) and matrix.rows(core.call("matrix_null_space", m))
        or core.call("poly_matrix_kernel", m)
    return rows.list(lists.map(columns[1], function(_, j)
        return vector.new(#columns, function(i)
            return columns[i][j]
        end)
    end))
end

---@param m matrix
---@return integer
function methods.rank(m)
    m = matrix.coerce(m, "rank: argument #1")
    return is_rational(m) and core.call("matrix_rank", m) or #m[1] - #core.call("poly_matrix_kernel", m)[1]
end

---@param m matrix|pencil
---@param name? string the variable; T by default
---@return poly
function methods.charpoly(m, name)
    if kinds.of(m) == "pencil" then
        return m:charpoly()
    end
    local names = source.names({ name == nil and "T" or name }, "charpoly: argument #2")
    m = matrix.square(m, "charpoly: argument #1")
    if is_rational(m) then
        return core.call("matrix_charpoly", m, names)
    end
    local function has_name(entry)
        return kinds.of(entry) == "poly" and lists.places(entry:variables())[names[1]]
    end
    if any_entry(m, has_name) then
        core.fail("charpoly: %s already occurs; name another variable as argument #2", names[1])
    end
    return methods.det(poly.variable(names[1]) * matrix.identity(#m) - m)
end

-- All the roots are real, so Descartes' rule of signs is exact.
local function inertia_by_signs(m)
    local terms, positive = methods.charpoly(m):terms(), 0
    for i = 2, #terms do
        positive = positive + ((terms[i].coefficient < 0) ~= (terms[i - 1].coefficient < 0) and 1 or 0)
    end
    local zero = terms[#terms].powers.T or 0
    return positive, #m - positive - zero, zero
end

---@param m matrix|poly
---@return integer positive
---@return integer negative
---@return integer zero
function methods.inertia(m)
    m = matrix.symmetric(m, "inertia: argument #1")
    if is_rational(m) then
        return core.call("matrix_signature", m)
    elseif any_entry(m, has_variable) then
        core.fail("inertia: the entries must be numbers; substitute gives values to the variables")
    end
    return inertia_by_signs(m)
end

---@param m matrix
---@return matrix
function methods.adjugate(m)
    local square, size = matrix.square(m, "adjugate: argument #1")
    local list = matrix.rows(square)
    return matrix.build(size, size, function(i, j)
        local minor = size == 1 and 1 or methods.det(matrix.build(size - 1, size - 1, function(row, column)
            return list[row < j and row or row + 1][column < i and column or column + 1]
        end))
        return (i + j) % 2 == 0 and minor or -minor
    end)
end

---@param m matrix
---@return matrix
function methods.inverse(m)
    m = matrix.square(m, "inverse: argument #1")
    if is_rational(m) then
        return core.call("matrix_inverse", m)
    end
    local determinant = methods.det(m)
    if linear.is_zero(determinant) then
        core.fail("the matrix is singular")
    elseif has_variable(determinant) then
        core.fail("the inverse has no polynomial entries: it is M:adjugate() over det(M)")
    end
    return methods.adjugate(m) / determinant
end

local function map_entries(array, transform)
    local result = matrix.map(matrix.coerce(array, "a matrix"), function(entry)
        return transform(poly.operand(entry, "an entry"))
    end)
    return kinds.of(array) == "vector" and vector.coerce(result, "a vector") or result
end

local function array_of(x, where)
    return kinds.of(x) == "vector" and x or matrix.coerce(x, where)
end

---@param m matrix|vector
---@param values table
---@return matrix|vector
function methods.substitute(m, values)
    m = array_of(m, "substitute: argument #1")
    return map_entries(m, (poly.substitution(poly.named_values(values, "substitute: argument #2"))))
end

---@param m matrix|vector
---@param variable string|poly
---@return matrix|vector
function methods.derivative(m, variable)
    return map_entries(array_of(m, "derivative: argument #1"), function(entry)
        return poly.methods.derivative(entry, variable)
    end)
end

for _, name in ipairs { "substitute", "derivative", "transpose" } do
    vector.methods[name] = methods[name]
end

return linear
