-- Warnings about the variables of a set, where the reading is legal but hardly meant.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local poly = require "quadchi.objects.poly"
local spellings = require "quadchi.input.spellings"

local doubts = {}

local NUMBERS = { number = true, rat = true, algebraic = true }

-- The local variables of the innermost function that is not the library's.
local function caller_locals()
    local level, locals = 2, {}
    local frame = debug.getinfo(level, "S")
    while frame and (frame.what == "C" or frame.source:find("^=quadchi%.")) do
        level = level + 1
        frame = debug.getinfo(level, "S")
    end
    for index = 1, frame and math.huge or 0 do
        local name, value = debug.getlocal(level, index)
        if not name then
            break
        end
        locals[name] = value
    end
    return locals
end

---Warns of each coordinate that came from a text, where Lua has a number of that name or the set another spelling.
---@param vars string[]
---@param typed table<string, any> the names that were typed, and not listed in vars
function doubts.check_shadows(vars, typed)
    local locals = next(typed) and caller_locals()
    local known = locals and lists.places(vars)
    for _, name in ipairs(locals and vars or {}) do
        local twin = spellings.as_typeset(name)
        if twin ~= name and known[twin] and (typed[name] or typed[twin]) then
            core.warn(("'%s' and '%s' are two variables; spell one one way, or list both in vars"):format(name, twin))
        elseif typed[name] and NUMBERS[kinds.of(locals[name] or rawget(_G, name))] then
            core.warn(("'%s' is a coordinate of the set, not the Lua variable of that name; to use its value write "
                .. "S:substitute{ %s = %s }, or else list it in vars"):format(name, name, name))
        end
    end
end

---Warns if a variable went into a polynomial but is no coordinate: the sphere then has a lower dimension.
---@param polys poly[]
---@param vars string[]
---@param parameter? string
function doubts.check_dropped(polys, vars, parameter)
    local known, groups = lists.places(vars), {}
    for _, p in ipairs(polys) do
        groups[#groups + 1] = poly.dropped[p]
    end
    for _, name in ipairs(core.call("sort_names", lists.leaves(groups))) do
        if not known[name] and name ~= parameter and name ~= "eps" then
            return core.warn(("'%s' has the coefficient 0 throughout, so it is no coordinate and the space is "
                .. "smaller; list the coordinates in vars"):format(name))
        end
    end
end

return doubts
