-- Vectors: lists of numbers and polynomials that act as columns. Their operators are in operators.lua.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local matrix = require "quadchi.objects.matrix"
local poly = require "quadchi.objects.poly"

local vector = { methods = {} }

local Vector = kinds.define("vector", {})
vector.Vector = Vector

---@param x any a list, a row of a matrix, or a matrix with one row or one column
---@param where string
---@return vector
function vector.coerce(x, where)
    if matrix.is_matrix(x) and #x[1] == 1 then
        x = x:transpose()
    end
    if matrix.is_matrix(x) then
        x = #x == 1 and x[1] or core.fail("%s must have one row or one column, not %d by %d", where, x:size())
    end
    if type(x) ~= "table" or #kinds.table(x, where) == 0 then
        kinds.refuse(where, "a vector, or a list with at least one entry", x)
    end
    return setmetatable(lists.map(x, function(entry, i)
        return matrix.entry(entry, ("%s: entry %d"):format(where, i))
    end), Vector)
end

---@param x table|string|integer entries, names, a stem of names, or a length
---@param second? integer|function a length after a stem, or entry i after a length
---@return vector
function vector.new(x, second)
    local where = "vector: argument #1"
    if type(x) == "string" then
        x = second == nil and { poly.vars(x) } or poly.vars(x, second)
    elseif type(x) == "number" then
        local entries = {}
        kinds.check(second, "function", "vector: argument #2")
        for i = 1, kinds.integer(x, where, 1, 1 << 30) do
            entries[i] = second(i) or false
        end
        x, where = entries, "vector"
    end
    return vector.coerce(x, where)
end

---@param v vector
---@return rat|algebraic|poly
function vector.methods.sum(v)
    local terms = vector.coerce(v, "sum: argument #1")
    -- By halves, so that no long polynomial is copied for each of its terms.
    local function between(first, last)
        local middle = (first + last) // 2
        return first == last and terms[first] or between(first, middle) + between(middle + 1, last)
    end
    return between(1, #terms)
end

local function pair(v, w, method)
    v, w = vector.coerce(v, method .. ": argument #1"), vector.coerce(w, method .. ": argument #2")
    if #v ~= #w then
        core.fail("%s: the lengths %d and %d differ", method, #v, #w)
    end
    return v, w
end

---@param v vector
---@param w vector|table
---@return rat|algebraic|poly
function vector.methods.dot(v, w)
    v, w = pair(v, w, "dot")
    return vector.methods.sum(lists.map(v, function(entry, i)
        return entry * w[i]
    end))
end

---@param v vector
---@param w vector|table
---@return vector
function vector.methods.cross(v, w)
    v, w = pair(v, w, "cross")
    if #v ~= 3 then
        core.fail("cross: the vectors must have 3 entries, not %d", #v)
    end
    return vector.new(3, function(i)
        local j, k = i % 3 + 1, (i + 1) % 3 + 1
        return v[j] * w[k] - v[k] * w[j]
    end)
end

function Vector.__index(v, key)
    return key == "T" and matrix.coerce({ lists.copy(v) }, "a vector") or vector.methods[key]
end

function Vector.__tostring(v)
    return "(" .. table.concat(lists.map(v, matrix.spell_entry), ", ") .. ")"
end

return vector
