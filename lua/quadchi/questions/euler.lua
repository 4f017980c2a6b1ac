-- Euler characteristics of sets, and their profiles in a parameter.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local source = require "quadchi.input.source"

local euler = {}

euler.METHODS = { "auto", "paper", "direct", "pencil", "sweep" }
euler.OPTIONS = { "method", "details", "timeout", "max_memory", "threads" }

---@param options table
---@param name string of the function that took them
---@return table limits for core.call_within
function euler.read_limits(options, name)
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

local function compute(system, ordinary, options, name)
    local method = kinds.choice(options.method == nil and "auto" or options.method, name .. ": method", euler.METHODS)
    return core.call_within(euler.read_limits(options, name), "characteristic", system.code, ordinary, method)
end

local Details = kinds.define("report", {
    __tostring = function(report)
        local function listed(names)
            return #names > 0 and table.concat(names, "; ") or "none"
        end
        return ("chi         %d\nmethod      %s\nreductions  %s\nsteps       %s\ntime        %.3g s"):format(
            report.chi, report.method, listed(report.reductions), listed(report.steps), report.time)
    end,
})

local function characteristic(name, ordinary, S, options)
    local began = native.clock()
    local system = set.system(set.coerce(S, name .. ": argument #1"))
    options = kinds.options(options, name .. ": argument #2", euler.OPTIONS)
    local values, _, methods, steps = compute(system, ordinary, options, name)
    if not options.details then
        return values[1]
    end
    local named = options.method ~= "auto" and options.method
    local method = #methods > 0 and table.concat(methods, "+") or named or "reductions"
    local reductions, is_method = {}, kinds.places(euler.METHODS)
    for _, step in ipairs(steps) do
        reductions[#reductions + 1] = not is_method[step] and step or nil
    end
    local report = {
        chi = values[1], method = method, steps = rows.list(steps), reductions = rows.list(reductions),
        time = native.clock() - began,
    }
    return setmetatable(report, Details)
end

---@param S set|table|string
---@param options? table
---@return integer|table
function euler.euler(S, options)
    return characteristic("euler", true, S, options)
end

---@param S set|table|string
---@param options? table
---@return integer|table
function euler.euler_bm(S, options)
    return characteristic("euler_bm", false, S, options)
end

---@param polys (poly|string)[]
---@return integer
function euler.euler_general(polys)
    local constraints = kinds.map(kinds.table(polys, "euler_general: argument #1"), function(p, i)
        return poly.coerce(p, ("euler_general: argument #1: polynomial %d"):format(i))
    end)
    return euler.euler(constraints, { method = "paper" })
end

local function range_text(row, name, spell, tex)
    local function relation(closed, strict, plain, latex)
        return " " .. (closed and (tex and latex or plain) or strict) .. " "
    end
    if row.from and row.from == row.to then
        return name .. " = " .. spell(row.from)
    elseif row.from and not row.to then
        return name .. relation(row.from_closed, ">", ">=", "\\ge") .. spell(row.from)
    elseif not row.to then
        return tex and name .. " \\in \\mathbf{R}" or "all " .. name
    end
    local lower = row.from and spell(row.from) .. relation(row.from_closed, "<", "<=", "\\le") or ""
    return lower .. name .. relation(row.to_closed, "<", "<=", "\\le") .. spell(row.to)
end

-- One row for each longest interval on which chi is constant.
local function intervals(values, breaks)
    local list = { { chi = values[1], from_closed = false, to_closed = false } }
    for i = 2, #values do
        local last, place, at_break = list[#list], breaks[i // 2], i % 2 == 0
        if values[i] ~= last.chi then
            last.to, last.to_closed = place, not at_break
            list[#list + 1] = { chi = values[i], from = place, from_closed = at_break, to_closed = false }
        end
    end
    return list
end

euler.profile_methods = {}

---@param profile table
---@param t number|string|rat|algebraic
---@return integer
function euler.profile_methods.at(profile, t)
    if not (rows.layout(profile) or {}).parameter then
        kinds.refuse("at: argument #1", "a profile", profile)
    end
    t = number.real(t, "at: argument #2")
    for _, row in ipairs(profile) do
        if not row.to or number.compare(t, row.to) < (row.to_closed and 1 or 0) then
            return row.chi
        end
    end
end

---@param S set|table|string
---@param parameter string|poly
---@param options? table
---@return table profile
function euler.euler_profile(S, parameter, options)
    if kinds.of(parameter) ~= "string" and kinds.of(parameter) ~= "poly" then
        set.coerce(S, "euler_profile: argument #1")
        kinds.refuse("euler_profile: argument #2", 'the name of the parameter, such as "t"', parameter)
    end
    local name = source.names({ parameter }, "euler_profile: argument #2")[1]
    options = kinds.options(options, "euler_profile: argument #3", { "method", "timeout", "max_memory", "threads" })
    S = set.coerce(S, "euler_profile: argument #1", { parameter = name })
    local system = set.system(S, name)
    local occurs = false
    for _, atom in ipairs(system.atoms) do
        occurs = occurs or kinds.places(atom.poly:variables())[name]
    end
    if not occurs then
        core.fail("euler_profile: the parameter '%s' does not occur in the set", name)
    end
    local values, breaks = compute(system, true, options, "euler_profile")
    local variable = poly.variable(name)
    local range = {
        title = "range", tex = "\\mbox{range}",
        show = function(row, spell, tex)
            return range_text(row, spell(variable), spell, tex)
        end,
    }
    return rows.new(intervals(values, breaks), {
        columns = { range, { title = "chi", tex = "\\chi", key = "chi" } },
        methods = { at = euler.profile_methods.at, breakpoints = rows.list(breaks) },
        parameter = name,
        set = S,
    })
end

return euler
