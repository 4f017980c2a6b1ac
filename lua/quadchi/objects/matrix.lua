-- Matrices, and the passage between symmetric ones and quadratic polynomials. A rational matrix is an object of
-- the core. Any other is a list of rows of numbers and polynomials. Their operators are in operators.lua.

local core = require "quadchi.core"
local formula = require "quadchi.objects.formula"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local native = require "quadchi.native"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local source = require "quadchi.input.source"
local strings = require "quadchi.strings"

local matrix = { methods = {} }

local Matrix = kinds.define("matrix", native.matrix)
matrix.PolyMatrix = kinds.define("matrix of polynomials", {})
local MOST_ROWS = core.limits.variables + 1
-- Entries that differ by less than this share of the largest look like rounding errors.
local ROUNDING_SHARE = 1e-4

---@param x any
---@return boolean
function matrix.is_matrix(x)
    return kinds.of(x) == "matrix" or kinds.of(x) == "matrix of polynomials"
end

---@param m any
---@return boolean
function matrix.is_rational(m)
    return kinds.of(m) == "matrix"
end

---An exact number where `x` is constant, and otherwise a polynomial.
---@param x any
---@param where string
---@return rat|algebraic|poly
function matrix.entry(x, where)
    if kinds.of(x) == "rat" or kinds.of(x) == "algebraic" then
        return x
    end
    local p = type(x) == "number" and number.rat(number.rational(x, where)) or poly.operand(x, where)
    return kinds.of(p) == "poly" and p:degree() <= 0 and number.real(p, where) or p
end

local function from_rows(list, where)
    local height = #kinds.table(list, where)
    local width = height > 0 and #kinds.table(list[1], where .. ": row 1") or 0
    if math.min(height, width) < 1 or math.max(height, width) > MOST_ROWS then
        core.fail("%s must have from 1 to %d rows and columns", where, MOST_ROWS)
    end
    local rational = true
    local checked = lists.map(list, function(row, i)
        if #kinds.table(row, ("%s: row %d"):format(where, i)) ~= width then
            core.fail("%s: row %d has %d entries, but row 1 has %d", where, i, #row, width)
        end
        local entries = table.move(row, 1, width, 1, {})
        for j, entry in ipairs(entries) do
            if not (type(entry) == "number" and entry - entry == 0) and kinds.of(entry) ~= "rat" then
                entries[j] = matrix.entry(entry, ("%s: entry (%d, %d)"):format(where, i, j))
                rational = rational and kinds.of(entries[j]) == "rat"
            end
        end
        return entries
    end)
    if rational then
        return core.call("matrix_from_rows", height, width, checked)
    end
    return setmetatable(lists.map(checked, function(row)
        return rows.list(lists.map(row, function(entry)
            return type(entry) == "number" and number.rat(entry) or entry
        end))
    end), matrix.PolyMatrix)
end

---@param height integer
---@param width integer
---@param entry fun(i: integer, j: integer): any
---@param where? string
---@return matrix
function matrix.build(height, width, entry, where)
    local list = {}
    for i = 1, height do
        list[i] = {}
        for j = 1, width do
            list[i][j] = entry(i, j) or false
        end
    end
    return from_rows(list, where or "a matrix")
end

---@param m matrix
---@return (rat|algebraic|poly)[][] rows not to be changed
function matrix.rows(m)
    return matrix.is_rational(m) and core.call("matrix_to_rows", m) or m
end

---@param m matrix
---@param transform fun(entry: any, i: integer, j: integer): any
---@return matrix
function matrix.map(m, transform)
    local list = matrix.rows(m)
    return matrix.build(#list, #list[1], function(i, j)
        return transform(list[i][j], i, j)
    end)
end

---The symmetric matrix of a quadratic polynomial, whatever its coefficients.
---@param terms table[] as p:terms() gives them
---@param names string[]
---@param affine 0|1 the number of rows before those of the variables
---@return matrix
function matrix.from_terms(terms, names, affine)
    local place, list = lists.places(names), {}
    for i = 1, #names + affine do
        list[i] = {}
    end
    for _, term in ipairs(terms) do
        local ends = {}
        for name, exponent in pairs(term.powers) do
            local index = place[name] or core.fail("the variable '%s' is missing from vars", name)
            table.move({ index + affine, index + affine }, 1, exponent, #ends + 1, ends)
        end
        local i, j = ends[1] or 1, ends[2] or 1
        list[i][j] = i == j and term.coefficient or term.coefficient / 2
        list[j][i] = list[i][j]
    end
    return matrix.build(#list, #list, function(i, j)
        return list[i][j] or 0
    end)
end

local function from_poly(p, variables, where)
    local occurring, degree, lowest, _, irrational = poly.outline(p)
    local names = variables == nil and occurring or source.names(variables, "matrix: argument #2")
    if degree > 2 then
        core.fail("%s has degree %d, but only a polynomial of degree at most 2 has a matrix", where, degree)
    end
    local space = (lowest == 2 or degree < 0 and #names > 0) and "sphere" or "affine"
    if irrational then
        return matrix.from_terms(p:terms(), names, space == "affine" and 1 or 0)
    end
    return core.call("matrix_from_poly", { space, names, false, false, { p }, formula.encode(formula.TRUE, {}) })
end

---@param x any a matrix, a list of rows, a vector for its column, or a polynomial
---@param where string
---@param variables? string|table
---@return matrix
function matrix.coerce(x, where, variables)
    x = type(x) == "string" and source.matrix(x) or x
    local kind = kinds.of(x)
    if kind == "poly" or kind == "string" then
        return from_poly(poly.coerce(x, where), variables, where)
    elseif kind == "vector" then
        return from_rows(lists.map(x, function(entry)
            return { entry }
        end), where)
    elseif not matrix.is_matrix(x) and kind ~= "table" and kind ~= "list" then
        kinds.refuse(where, "a matrix, a list of rows or a quadratic polynomial", x)
    end
    return matrix.is_matrix(x) and x or from_rows(x, where)
end

local function dimension(x, where)
    return kinds.integer(x, where, 1, MOST_ROWS)
end

local function of_variables(stem, height, width)
    if height * width > core.limits.variables then
        core.fail("matrix: this passes the limit of %d variables", core.limits.variables)
    end
    local template = math.max(height, width) > 9 and "%s%d_%d" or "%s%d%d"
    return matrix.build(height, width, function(i, j)
        return poly.vars(template:format(stem, i, j))
    end)
end

---@param x table|poly|string|matrix|integer rows, a polynomial, a text, a stem of names, or a height
---@param second? string|table|integer variables, a height after a stem, or a width after a height
---@param third? integer|function a width after a stem, or the entry at (i, j)
---@return matrix
function matrix.new(x, second, third)
    if type(x) == "number" and second ~= nil then
        return matrix.build(dimension(x, "matrix: argument #1"), dimension(second, "matrix: argument #2"),
            kinds.check(third, "function", "matrix: argument #3"), "matrix")
    elseif type(x) == "string" and type(second) == "number" then
        return of_variables(x, dimension(second, "matrix: argument #2"), dimension(third, "matrix: argument #3"))
    end
    return matrix.coerce(x, "matrix: argument #1", second)
end

---@param entries table
---@return matrix
function matrix.diagonal(entries)
    local size = #kinds.table(entries, "diagonal: argument #1")
    return matrix.build(size, size, function(i, j)
        return i ~= j and 0 or entries[i]
    end, "diagonal: argument #1")
end

---@param size integer
---@return matrix
function matrix.identity(size)
    size = dimension(size, "identity: argument #1")
    return matrix.build(size, size, function(i, j)
        return i == j and 1 or 0
    end)
end

---@param m matrix
---@return integer rows
---@return integer columns
function matrix.methods.size(m)
    m = matrix.coerce(m, "size: argument #1")
    if not matrix.is_rational(m) then
        return #m, #m[1]
    end
    local height, width = core.call("matrix_describe", m)
    return height, width
end

---@param x any
---@param where string
---@return matrix
---@return integer size
function matrix.square(x, where)
    local m = matrix.coerce(x, where)
    local height, width = m:size()
    if height ~= width then
        core.fail("%s must be square, not %d by %d", where, height, width)
    end
    return m, height
end

-- The place and values of a pair of entries that differ, and that difference as a share of the largest entry.
local function asymmetry(m)
    if matrix.is_rational(m) then
        return select(3, core.call("matrix_describe", m))
    end
    for i = 1, #m do
        for j = i + 1, #m do
            if m[i][j] ~= m[j][i] then
                return i, j, m[i][j], m[j][i], 1
            end
        end
    end
end

---@param x any
---@param where string
---@return matrix
---@return integer size
function matrix.symmetric(x, where)
    local m, size = matrix.square(x, where)
    local i, j, upper, lower, share = asymmetry(m)
    if i then
        local fault = share < ROUNDING_SHARE and "is symmetric only up to rounding" or "is not symmetric"
        core.fail("%s %s: entry (%d, %d) is %s but entry (%d, %d) is %s; (M + M:transpose()) / 2 is its symmetric part",
            where, fault, i, j, strings.shorten(tostring(upper), 50), j, i, strings.shorten(tostring(lower), 50))
    end
    return m, size
end

---@param m matrix
---@return matrix
function matrix.methods.transpose(m)
    m = matrix.coerce(m, "transpose: argument #1")
    return matrix.is_rational(m) and core.call("matrix_transpose", m) or matrix.build(#m[1], #m, function(i, j)
        return m[j][i]
    end)
end

-- x^T m x, where x starts with 1 if a name is missing.
local function entries_to_poly(m, names)
    local row = lists.map(names, poly.variable)
    if #row < #m then
        table.insert(row, 1, 1)
    end
    row = from_rows({ row }, "poly")
    return poly.coerce(row * m * row:transpose(), "poly")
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
    local form = matrix.is_rational(checked) and core.call("matrix_to_poly", checked, names)
        or entries_to_poly(checked, names)
    poly.dropped[form] = names
    return form
end

---@param p poly
---@param variables? string|table
---@return matrix
function poly.methods.matrix(p, variables)
    return matrix.coerce(poly.coerce(p, "matrix: argument #1"), "matrix: argument #1", variables)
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

function matrix.PolyMatrix.__index(m, key)
    return key == "T" and m:transpose() or matrix.methods[key]
end

function Matrix.__index(m, key)
    if type(key) ~= "number" then
        return matrix.PolyMatrix.__index(m, key)
    end
    entries[m] = entries[m] or lists.map(core.call("matrix_to_rows", m), row_view)
    return entries[m][key]
end

function Matrix.__newindex()
    core.fail(READ_ONLY)
end

function Matrix.__len(m)
    return (matrix.methods.size(m))
end

---@param entry rat|algebraic|poly
---@return string
function matrix.spell_entry(entry)
    return kinds.of(entry) == "algebraic" and number.spell_side(entry) or tostring(entry)
end

---@param grid any[][]
---@return string
function matrix.format(grid)
    local cells = lists.map(grid, function(row)
        local line = lists.map(row, matrix.spell_entry)
        line[#line + 1] = "]"
        return line
    end)
    local every_column = cells[1]
    return "[ " .. table.concat(rows.align(cells, every_column), "\n[ "):gsub(" %]", "]")
end

function Matrix.__tostring(m)
    return matrix.format(core.call("matrix_to_rows", m))
end

matrix.PolyMatrix.__tostring = matrix.format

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
    local m = core.call("matrix_random", #names + (options.affine and 1 or 0), seed, bound)
    local form = core.call("matrix_to_poly", m, names)
    poly.dropped[form] = names
    return form
end

return matrix
