-- The questions beyond chi: emptiness, a point, the dimension, components and Betti numbers.

local core = require "quadchi.core"
local euler = require "quadchi.questions.euler"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"

local shape = {}

-- The core's mark for no upper bound, and for a number that does not fit.
local UNBOUNDED = math.maxinteger
-- A longer list of Betti numbers prints without its zeros.
local MOST_LISTED = 12
local MOST_BOUNDS_SHOWN = 8

local Betti = kinds.define("list of Betti numbers", {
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

local Report = kinds.define("report on a shape", {
    __tostring = function(report)
        return table.concat(rows.align({
            { report.question, tostring(report[report.question]) },
            { "method", report.method },
            { "reductions", #report.reductions > 0 and table.concat(report.reductions, "; ") or "none" },
            { "time", ("%.3g s"):format(report.time) },
        }, {}), "\n")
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

local function betti_bounds(bounds)
    local facts, top, open = {}, 0, false
    for i, pair in ipairs(bounds) do
        top = pair[2] > 0 and i or top
    end
    for i = 1, top do
        local low, high = table.unpack(bounds[i])
        open = open or low == 0 and high == UNBOUNDED
        facts[#facts + 1] = (low > 0 or high > 0 and high < UNBOUNDED) and spell_bounds("b" .. i - 1, low, high) or nil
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

-- For each question: its field in a report, its answer from the core's, and what is proved when there is none.
local QUESTIONS = {
    is_empty = {
        field = "empty",
        answer = function(empty)
            return empty
        end,
    },
    sample = {
        field = "sample",
        answer = function(found, system)
            return found and require("quadchi.objects.sample").new(system, found[1], found[2]) or nil
        end,
    },
    dimension = {
        field = "dimension",
        answer = function(range)
            return range[1]
        end,
        bounds = function(range)
            return spell_bounds("dimension", range[1], range[2])
        end,
    },
    components = {
        field = "components",
        answer = function(bounds)
            return betti_numbers(bounds)[0]
        end,
        bounds = function(bounds)
            return spell_bounds("components", bounds[1][1], bounds[1][2])
        end,
    },
    betti = { field = "betti", answer = betti_numbers, bounds = betti_bounds },
}

local function distinct(list)
    local first, seen = {}, {}
    for _, item in ipairs(list) do
        first[#first + 1], seen[item] = not seen[item] and item or nil, true
    end
    return first
end

local function ask(name, S, options)
    local question, began = QUESTIONS[name], native.clock()
    local system = set.system(set.coerce(S, name .. ": argument #1"))
    options = kinds.options(options, name .. ": argument #2", euler.OPTIONS)
    local method = kinds.choice(options.method == nil and "auto" or options.method, name .. ": method", euler.METHODS)
    local raw, methods, notes, why = core.call_within(euler.read_limits(options, name), name, system.code, method)
    if why then
        core.fail("%s: undecided, as %s%s", name, why, question.bounds and ". Proved: " .. question.bounds(raw) or "")
    end
    local answer = question.answer(raw, system)
    if not options.details then
        return answer
    end
    return setmetatable({
        [question.field] = answer,
        question = question.field,
        method = #methods > 0 and table.concat(methods, "+") or method ~= "auto" and method or "reductions",
        reductions = rows.list(distinct(notes)),
        time = native.clock() - began,
    }, Report)
end

---@param S set|table|string
---@param options? table
---@return boolean|table
function shape.is_empty(S, options)
    return ask("is_empty", S, options)
end

---@param S set|table|string
---@param options? table
---@return table? point
function shape.sample(S, options)
    return ask("sample", S, options)
end

---@param S set|table|string
---@param options? table
---@return integer|table
function shape.dimension(S, options)
    return ask("dimension", S, options)
end

---@param S set|table|string
---@param options? table
---@return integer|table
function shape.components(S, options)
    return ask("components", S, options)
end

---@param S set|table|string
---@param options? table
---@return table
function shape.betti(S, options)
    return ask("betti", S, options)
end

---@param S set
---@param point table
---@return boolean
function set.methods.contains(S, point)
    return require("quadchi.objects.sample").contains(S, point)
end

return shape
