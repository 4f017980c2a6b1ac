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

---@param question string as the core names it
---@param system System
---@param options table
---@param name string of the function that took them
---@return table proved, string[] methods, string[] steps, string|false why it stays open, boolean unproved
function ask.call(question, system, options, name)
    local method = kinds.choice(options.method == nil and "auto" or options.method, name .. ": method", METHODS)
    local proof = options.proof
    if proof == nil then
        proof = not core.settings.no_proof
    elseif type(proof) ~= "boolean" then
        kinds.refuse(name .. ": proof", "true or false", proof)
    end
    return core.call_within(read_limits(options, name), "ask", question, system.code, method, proof and 0 or 1)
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
        options = kinds.options(options, name .. ": argument #2", OPTIONS)
        local proved, methods, steps, why, unproved = ask.call(name, system, options, name)
        if why then
            core.fail(question.refusal(why, proved))
        end
        local answer = question.answer(proved, system)
        if not options.details then
            return answer
        end
        local reductions, is_method = {}, lists.places(METHODS)
        for _, step in ipairs(steps) do
            reductions[#reductions + 1] = not is_method[step] and step or nil
        end
        local named = options.method ~= "auto" and options.method
        return setmetatable({
            [question.field] = answer,
            question = question.field,
            method = #methods > 0 and table.concat(methods, "+") or named or "reductions",
            reductions = rows.list(question.field == "chi" and reductions or lists.leaves(reductions)),
            steps = rows.list(steps),
            proved = not unproved,
            time = native.clock() - began,
        }, Report)
    end
end

return ask
