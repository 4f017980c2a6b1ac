-- The kinds of object, and the checks that every public function makes of its arguments.

local core = require "quadchi.core"
local strings = require "quadchi.strings"

local kinds = {}

local kind_of_metatable = {}

-- The kinds whose own arithmetic comes before that of a number or a polynomial on their left.
kinds.ARRAYS = { matrix = true, ["matrix of polynomials"] = true, vector = true }

---@param name string
---@param metatable table
---@return table metatable
function kinds.define(name, metatable)
    kind_of_metatable[metatable] = name
    metatable.__name, metatable.__metatable = name, name
    metatable.__concat = function(a, b)
        return tostring(a) .. tostring(b)
    end
    return metatable
end

---@param x any
---@return string kind one of ours, or Lua's type
function kinds.of(x)
    return kind_of_metatable[debug.getmetatable(x) or kinds] or type(x)
end

---A table for the hidden state of objects, which does not keep them alive.
---@return table
function kinds.private()
    return setmetatable({}, { __mode = "k" })
end

local function describe(x)
    local kind = kinds.of(x)
    if kind == "string" then
        return '"' .. strings.shorten(x, 30) .. '"'
    elseif kind == "nil" or kind == "number" or kind == "boolean" then
        return x ~= x and "NaN" or tostring(x)
    end
    return (kind:find("^[aeio]") and "an " or "a ") .. (kind == "algebraic" and "irrational number" or kind)
end

---@param where string such as "euler: argument #1"
---@param wanted string such as "a set"
---@param x any what was given
function kinds.refuse(where, wanted, x)
    core.fail("%s must be %s, not %s", where, wanted, describe(x))
end

---@param x any
---@param kind string
---@param where string
---@return any x
function kinds.check(x, kind, where)
    if kinds.of(x) ~= kind then
        kinds.refuse(where, "a " .. kind, x)
    end
    return x
end

---@param x any
---@param where string
---@param least integer
---@param most integer
---@return integer
function kinds.integer(x, where, least, most)
    local value = kinds.of(x) == "rat" and select(3, core.call("rat_describe", x))
        or type(x) == "number" and math.tointeger(x)
    if not value or value < least or value > most then
        local range = least > math.mininteger and (" from %d to %d"):format(least, most) or ""
        kinds.refuse(where, "a whole number" .. range, x)
    end
    return value
end

---Checks a plain table: a list without holes, and no other key than the allowed ones.
---@param t any
---@param where string
---@param keys? string[]
---@return table t
function kinds.table(t, where, keys)
    if type(t) ~= "table" or kinds.of(t) == "set" or kinds.of(t) == "pencil" then
        kinds.refuse(where, "a table", t)
    end
    local items, named = 0, {}
    for _, key in ipairs(keys or {}) do
        named[key] = true
    end
    for key in next, t do
        if math.type(key) == "integer" and key > 0 then
            items = items + 1
        elseif not named[key] then
            local known = keys and "; it takes " .. table.concat(keys, ", ") or ""
            core.fail("%s has the unknown key '%s'%s", where, tostring(key), known)
        end
    end
    for i = 1, items do
        if rawget(t, i) == nil then
            core.fail("%s has no entry %d: is a variable undefined?", where, i)
        end
    end
    return t
end

---An optional table of named options.
---@param t any
---@param where string
---@param keys string[]
---@return table
function kinds.options(t, where, keys)
    if t ~= nil and #kinds.table(t, where, keys) > 0 then
        core.fail("%s takes only named options: %s", where, table.concat(keys, ", "))
    end
    return t or {}
end

---@param x any
---@param where string
---@param choices string[]
---@return string x
function kinds.choice(x, where, choices)
    for _, choice in ipairs(choices) do
        if x == choice then
            return x
        end
    end
    kinds.refuse(where, 'one of "' .. table.concat(choices, '", "') .. '"', x)
end

return kinds
