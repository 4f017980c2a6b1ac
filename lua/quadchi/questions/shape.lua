-- The questions beyond chi: emptiness, a point, the dimension, components and Betti numbers.

local ask = require "quadchi.questions.ask"
local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"

local shape = { betti_methods = {} }

-- The core's mark for no upper bound, and for a number that does not fit.
local UNBOUNDED = math.maxinteger
-- A longer list of Betti numbers prints without its zeros.
local MOST_LISTED = 12
local MOST_BOUNDS_SHOWN = 8

local BETTI = "list of Betti numbers"

---@param b table
---@return integer[] list in which b0 comes first, at the index 1
function shape.betti_methods.list(b)
    kinds.check(b, BETTI, "list: argument #1")
    return rows.list(table.move(b, 0, #b, 1, {}))
end

---@param b table
---@return integer
function shape.betti_methods.sum(b)
    kinds.check(b, BETTI, "sum: argument #1")
    local sum = 0
    for i = 0, #b do
        if b[i] > math.maxinteger - sum then
            core.fail("the sum of the Betti numbers does not fit in a Lua integer")
        end
        sum = sum + b[i]
    end
    return sum
end

local Betti = kinds.define(BETTI, {
    __index = shape.betti_methods,
    __eq = function(a, b)
        return kinds.of(a) == kinds.of(b) and table.concat(a, " ", 0) == table.concat(b, " ", 0)
    end,
    __tostring = function(b)
        if #b < MOST_LISTED then
            return "(" .. table.concat(b, ", ", 0) .. ")"
        end
        local entries = {}
        for i = 0, #b do
            entries[#entries + 1] = b[i] ~= 0 and ("b%d = %d"):format(i, b[i]) or nil
        end
        return table.concat(entries, ", ")
    end,
})

local function spell_bounds(name, low, high)
    if low == high then
        return ("%s = %d"):format(name, low)
    elseif high == UNBOUNDED then
        return ("%s >= %d"):format(name, low)
    end
    return ("%d <= %s <= %d"):format(low, name, high)
end

-- Equal numbers in three degrees or more are spelt as one fact.
local function betti_bounds(bounds)
    local facts, top, open = {}, 0, false
    for i, pair in ipairs(bounds) do
        top = pair[2] > 0 and i or top
    end
    for i = 1, top do
        open = open or bounds[i][1] == 0 and bounds[i][2] == UNBOUNDED
    end
    local first = 1
    while first <= top do
        local low, high = table.unpack(bounds[first])
        local last = first
        while low == high and last < top and bounds[last + 1][1] == low and bounds[last + 1][2] == low do
            last = last + 1
        end
        last = last > first + 1 and last or first
        local name = "b" .. first - 1 .. (last > first and " = ... = b" .. last - 1 or "")
        if low > 0 or high < UNBOUNDED and (high > 0 or open) then
            facts[#facts + 1] = spell_bounds(name, low, high)
        end
        first = last + 1
    end
    if #facts > MOST_BOUNDS_SHOWN then
        facts = table.move(facts, 1, MOST_BOUNDS_SHOWN, 1, {})
        facts[#facts + 1], open = "...", true
    end
    facts[#facts + 1] = open and ("b_i = 0 for i > %d"):format(top - 1) or "the others are 0"
    return table.concat(facts, ", ")
end

local function betti_numbers(bounds)
    local b, top = { [0] = 0 }, 0
    for i, pair in ipairs(bounds) do
        if pair[1] == UNBOUNDED then
            core.fail("the Betti number b%d does not fit in a Lua integer", i - 1)
        end
        top = pair[1] > 0 and i or top
    end
    for i = 1, top do
        b[i - 1] = bounds[i][1]
    end
    return setmetatable(b, Betti)
end

-- `bounds` tells what is proved when there is no answer.
local function define(name, field, answer, bounds)
    local function refusal(why, proved)
        return ("%s: undecided, as %s%s"):format(name, why, bounds and ". Proved: " .. bounds(proved) or "")
    end
    shape[name] = ask.define(name, { field = field, answer = answer, refusal = refusal })
end

define("is_empty", "empty", function(proved)
    return proved[1][2] < 0
end)

define("sample", "sample", function(proved, system)
    return proved[1] and require("quadchi.objects.sample").new(system, proved[1], proved[2])
end)

define("dimension", "dimension", function(proved)
    return proved[1][1]
end, function(proved)
    return spell_bounds("dimension", table.unpack(proved[1]))
end)

define("components", "components", function(proved)
    return betti_numbers(proved)[0]
end, function(proved)
    return spell_bounds("components", table.unpack(proved[1]))
end)

define("betti", "betti", betti_numbers, betti_bounds)

---@param S set
---@param point table
---@return boolean
function set.methods.contains(S, point)
    return require("quadchi.objects.sample").contains(S, point)
end

return shape
