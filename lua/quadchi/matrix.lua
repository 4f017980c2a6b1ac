-- Rational matrices, and the passage between symmetric ones and quadratic polynomials.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"
local number = require "quadchi.number"
local poly = require "quadchi.poly"
local rows = require "quadchi.rows"
local source = require "quadchi.source"

local matrix = { methods = {} }

local Matrix = kinds.define("matrix", native.matrix)
local MOST_ROWS = core.limits.variables + 1
-- Entries that differ by less than this share of the largest look like rounding errors.
local ROUNDING_SHARE = 1e-4

local function from_rows(list, where)
    local height = #kinds.table(list, where)
    local width = height > 0 and #kinds.table(list[1], where .. ": row 1") or 0
    if math.min(height, width) < 1 or math.max(height, width) > MOST_ROWS then
        core.fail("%s must have from 1 to %d rows and columns", where, MOST_ROWS)
    end
    local checked = kinds.map(list, function(row, i)
        if #kinds.table(row, ("%s: row %d"):format(where, i)) ~= width then
            core.fail("%s: row %d has %d entries, but row 1 has %d", where, i, #row, width)
        end
        local entries = table.move(row, 1, width, 1, {})
        for j, entry in ipairs(entries) do
            if type(entry) ~= "number" and kinds.of(entry) ~= "rat" or entry ~= entry or entry == 1 / 0
                or entry == -1 / 0 then
                entries[j] = number.rational(entry, ("%s: entry (%d, %d)"):format(where, i, j))
            end
        end
        return entries
    end)
    return core.call("matrix_from_rows", height, width, checked)
end

local function from_poly(p, variables, where)
    local _, degree, lowest = core.call("poly_describe", p, nil)
    local names = variables == nil and p:variables() or source.names(variables, "matrix: argument #2")
    if degree > 2 then
        core.fail("%s has degree %d, but only a polynomial of degree at most 2 has a matrix", where, degree)
    end
    local space = (lowest == 2 or degree < 0 and #names > 0) and "sphere" or "affine"
    return core.call("matrix_from_poly", { space, names, false, false, { p }, { -1 } })
end

---@param x any a matrix, a list of rows or a polynomial
---@param where string
---@param variables? string|table
---@return matrix
function matrix.coerce(x, where, variables)
    local kind = kinds.of(x)
    if kind == "poly" or kind == "string" then
        return from_poly(poly.coerce(x, where), variables, where)
    elseif kind ~= "matrix" and kind ~= "table" then
        kinds.refuse(where, "a matrix, a list of rows or a quadratic polynomial", x)
    end
    return kind == "matrix" and x or from_rows(x, where)
end

---@param x table|poly|string|matrix
---@param variables? string|table
---@return matrix
function matrix.new(x, variables)
    return matrix.coerce(x, "matrix: argument #1", variables)
end

local function square(x, where)
    local m = matrix.coerce(x, where)
    local height, width = core.call("matrix_describe", m)
    if height ~= width then
        core.fail("%s must be square, not %d by %d", where, height, width)
    end
    return m
end

---@param x any
---@param where string
---@return matrix
---@return integer size
function matrix.symmetric(x, where)
    local m = square(x, where)
    local size, _, i, j, upper, lower, share = core.call("matrix_describe", m)
    if i then
        local fault = share < ROUNDING_SHARE and "is symmetric only up to rounding" or "is not symmetric"
        core.fail("%s %s: entry (%d, %d) is %s but entry (%d, %d) is %s; (M + M:transpose()) / 2 is its symmetric part",
            where, fault, i, j, kinds.shorten(tostring(upper), 50), j, i, kinds.shorten(tostring(lower), 50))
    end
    return m, size
end

---@param m matrix
---@return rat
function matrix.methods.det(m)
    return core.call("matrix_determinant", square(m, "det: argument #1"))
end

---@param m matrix
---@return integer
function matrix.methods.rank(m)
    return core.call("matrix_rank", matrix.coerce(m, "rank: argument #1"))
end

---@param m matrix|poly
---@return integer positive
---@return integer negative
---@return integer zero
function matrix.methods.inertia(m)
    return core.call("matrix_signature", (matrix.symmetric(m, "inertia: argument #1")))
end

---@param m matrix|pencil
---@param name? string the variable; T by default
---@return poly
function matrix.methods.charpoly(m, name)
    if kinds.of(m) == "pencil" then
        return m:charpoly()
    end
    local names = source.names({ name == nil and "T" or name }, "charpoly: argument #2")
    return core.call("matrix_charpoly", square(m, "charpoly: argument #1"), names)
end

---@param m matrix
---@return matrix
function matrix.methods.transpose(m)
    return core.call("matrix_transpose", matrix.coerce(m, "transpose: argument #1"))
end

---@param m matrix
---@return matrix
function matrix.methods.inverse(m)
    return core.call("matrix_inverse", square(m, "inverse: argument #1"))
end

---@param m matrix
---@return integer rows
---@return integer columns
function matrix.methods.size(m)
    local height, width = core.call("matrix_describe", matrix.coerce(m, "size: argument #1"))
    return height, width
end

---@param m matrix
---@param variables? string|table
---@return poly
function matrix.methods.poly(m, variables)
    local checked, size = matrix.symmetric(m, "poly: argument #1")
    local names = variables == nil and poly.numbered("x", 1, size) or source.names(variables, "poly: argument #2")
    if #names ~= size and #names ~= size - 1 then
        core.fail("poly: argument #2 must name %d variables, or %d for a polynomial with lower terms", size, size - 1)
    end
    return core.call("matrix_to_poly", checked, names)
end

---@param p poly
---@param variables? string|table
---@return matrix
function poly.methods.matrix(p, variables)
    return matrix.coerce(poly.coerce(p, "matrix: argument #1"), "matrix: argument #1", variables)
end

local function combine(symbol)
    local where = ("each operand of '%s'"):format(symbol)
    return function(a, b)
        local height, width = matrix.methods.size(kinds.check(a, "matrix", where))
        local other_height, other_width = matrix.methods.size(kinds.check(b, "matrix", where))
        if symbol == "*" and width ~= other_height
            or symbol ~= "*" and (height ~= other_height or width ~= other_width) then
            core.fail("the sizes do not fit: %d by %d %s %d by %d", height, width, symbol, other_height, other_width)
        end
        return core.call("matrix_arithmetic", symbol, a, b)
    end
end

local multiply = combine("*")
Matrix.__add, Matrix.__sub = combine("+"), combine("-")

function Matrix.__mul(a, b)
    if kinds.of(a) ~= "matrix" then
        a, b = b, a
    end
    return kinds.of(b) == "matrix" and multiply(a, b)
        or core.call("matrix_arithmetic", "s", a, number.rational(b, "the factor of a matrix"))
end

function Matrix.__div(a, b)
    return Matrix.__mul(a, number.rat(1, number.rational(b, "the divisor of a matrix")))
end

function Matrix.__unm(a)
    return a * -1
end

function Matrix.__eq(a, b)
    return kinds.of(a) == kinds.of(b) and native.same_bytes(a, b)
end

local entries = kinds.private()

local READ_ONLY = "a matrix cannot be changed: build a table of rows, and call matrix on it"

-- The rows are handed out as views, so that an assignment is an error and not a silent loss.
local function row_view(row)
    return setmetatable({}, {
        __index = row,
        __len = function()
            return #row
        end,
        __newindex = function()
            core.fail(READ_ONLY)
        end,
        __tostring = function()
            return tostring(rows.list(row))
        end,
    })
end

function Matrix.__index(m, key)
    if type(key) ~= "number" then
        return matrix.methods[key]
    end
    entries[m] = entries[m] or kinds.map(core.call("matrix_to_rows", m), row_view)
    return entries[m][key]
end

function Matrix.__newindex()
    core.fail(READ_ONLY)
end

function Matrix.__len(m)
    return (matrix.methods.size(m))
end

---@param grid any[][]
---@return string
function matrix.format(grid)
    local cells = kinds.map(grid, function(row)
        local line = kinds.map(row, tostring)
        line[#line + 1] = "]"
        return line
    end)
    local always = setmetatable({}, {
        __index = function()
            return true
        end,
    })
    return "[ " .. table.concat(rows.align(cells, always), "\n[ "):gsub(" %]", "]")
end

function Matrix.__tostring(m)
    return matrix.format(core.call("matrix_to_rows", m))
end

-- A list of rows of polynomials, such as M(Z).
matrix.Grid = kinds.define("matrix of polynomials", { __tostring = matrix.format })

---@param variables integer|string|table
---@param options? {seed: integer, bound: integer, affine: boolean, gaussian: boolean}
---@return poly
function matrix.random_form(variables, options)
    local where = "random_form: argument #1"
    local names =
        type(variables) == "number" and poly.numbered("x", 1, kinds.integer(variables, where, 1, MOST_ROWS - 1))
        or source.names(variables, where)
    options = kinds.options(options, "random_form: argument #2", { "seed", "bound", "affine", "gaussian" })
    local seed = kinds.integer(options.seed or math.random(0), "random_form: seed", math.mininteger, math.maxinteger)
    local bound = options.gaussian and 0 or kinds.integer(options.bound or 99, "random_form: bound", 1, 1 << 60)
    return core.call("matrix_to_poly", core.call("matrix_random", #names + (options.affine and 1 or 0), seed, bound),
        names)
end

return matrix
