-- What all the questions share: their options, the call into the core, and the report of `details = true`.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local native = require "quadchi.native"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"

local ask = {}

local METHODS = { "auto", "paper", "direct", "pencil", "sweep", "critical" }
local OPTIONS = { "method", "proof", "details", "timeout", "max_memory", "threads" }

local function read_limits(options, name)
    local limits = setmetatable({}, { __index = core.settings })
    if options.timeout ~= nil then
        limits.timeout = type(options.timeout) == "number" and options.timeout > 0 and options.timeout
            or kinds.refuse(name .. ": timeout", "a positive number of seconds", options.timeout)
    end
    if options.max_memory ~= nil then
        limits.max_memory = core.parse_size(options.max_memory)
            or kinds.refuse(name .. ": max_memory", 'a number of bytes, or a size such as "500M"', options.max_memory)
    end
    limits.threads = options.threads ~= nil and kinds.integer(options.threads, name .. ": threads", 1, 256) or nil
    return limits
end

-- As the core takes it.
local function read_skip_proof(options, name)
    if options.proof ~= nil and type(options.proof) ~= "boolean" then
        kinds.refuse(name .. ": proof", "true or false", options.proof)
    end
    return (options.proof == false or options.proof == nil and core.settings.no_proof) and 1 or 0
end

---@param question string as the core names it
---@param system System
---@param options table
---@param name string of the function that took them
---@return table proved, string[] methods, string[] steps, string|false why it stays open, boolean unproved
function ask.call(question, system, options, name)
    local method = kinds.choice(options.method == nil and "auto" or options.method, name .. ": method", METHODS)
    return core.call_within(read_limits(options, name), "ask", question, system.code, method,
        read_skip_proof(options, name))
end

---@param system System
---@param space string in which the points are to lie
---@param options table
---@return table? points unless the complex solutions are infinitely many
---@return boolean? unproved
function ask.call_solver(system, space, options)
    return core.call_within(read_limits(options, "points"), "list_points", system.code, space,
        read_skip_proof(options, "points"))
end

---@param system System
---@param options table
---@return table points, string[] methods, string[] steps, string|false why they are not found, boolean unproved
function ask.call_components(system, options)
    return core.call_within(read_limits(options, "points"), "component_points", system.code, options.method or "auto",
        read_skip_proof(options, "points"))
end

---@param options table?
---@param name string of the function that took them
---@param own string? one more option that it takes
---@return table
function ask.options(options, name, own)
    return kinds.options(options, name .. ": argument #2", own and { own, table.unpack(OPTIONS) } or OPTIONS)
end

local Report = kinds.define("report", {
    __tostring = function(report)
        local function listed(names)
            return #names > 0 and table.concat(names, "; ") or "none"
        end
        return table.concat(rows.align({
            { report.question, tostring(report[report.question]) },
            { "method", report.method },
            { "reductions", listed(report.reductions) },
            { "steps", listed(report.steps) },
            { "time", ("%.3g s"):format(report.time) },
            not report.proved and { "proved", "no: the chance of error is below 2^-64" } or nil,
        }, {}), "\n")
    end,
})

---@param field string the name of the answer
---@param answer any
---@param how {methods: string[], steps: string[], unproved: boolean}
---@param options table
---@param began number by native.clock
---@return table report
function ask.report(field, answer, how, options, began)
    local reductions, is_method = {}, lists.places(METHODS)
    for _, step in ipairs(how.steps) do
        reductions[#reductions + 1] = not is_method[step] and step or nil
    end
    local named = options.method ~= "auto" and options.method
    return setmetatable({
        [field] = answer,
        question = field,
        method = #how.methods > 0 and table.concat(how.methods, "+") or named or "reductions",
        reductions = rows.list(field == "chi" and reductions or lists.leaves(reductions)),
        steps = rows.list(how.steps),
        proved = not how.unproved,
        time = native.clock() - began,
    }, Report)
end

---@class Question
---@field field string of the answer in a report
---@field answer fun(proved: table, system: System): any
---@field refusal fun(why: string, proved: table): string

---@param name string
---@param question Question
---@return fun(S: set|table|string, options: table?): any
function ask.define(name, question)
    return function(S, options)
        local began = native.clock()
        local system = set.system(set.coerce(S, name .. ": argument #1"))
        options = ask.options(options, name)
        local proved, methods, steps, why, unproved = ask.call(name, system, options, name)
        if why then
            core.fail(question.refusal(why, proved))
        end
        local answer = question.answer(proved, system)
        if not options.details then
            return answer
        end
        return ask.report(question.field, answer, { methods = methods, steps = steps, unproved = unproved }, options,
            began)
    end
end

return ask
