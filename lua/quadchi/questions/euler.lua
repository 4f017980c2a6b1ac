-- Euler characteristics of sets, and their profiles in a parameter.

local ask = require "quadchi.questions.ask"
local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local source = require "quadchi.input.source"

local euler = {}

local CHARACTERISTIC = {
    field = "chi",
    answer = function(proved)
        return proved[2]
    end,
    refusal = tostring,
}

euler.euler = ask.define("euler", CHARACTERISTIC)
euler.euler_bm = ask.define("euler_bm", CHARACTERISTIC)

---@param polys (poly|string)[]
---@return integer
function euler.euler_general(polys)
    local constraints = lists.map(kinds.table(polys, "euler_general: argument #1"), function(p, i)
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
        occurs = occurs or lists.places(atom.poly:variables())[name]
    end
    if not occurs then
        core.fail("euler_profile: the parameter '%s' does not occur in the set", name)
    end
    local values, _, _, why = ask.call("euler", system, options, "euler_profile")
    if why then
        core.fail(why)
    end
    local breaks = table.remove(values, 1)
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
