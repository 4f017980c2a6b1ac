-- One variable in several spellings: x1 and x_1, alpha and α. They are different names, unless a list of the
-- variables that comes with the text has just one of them.

local core = require "quadchi.core"
local lists = require "quadchi.lists"

local spellings = {}

-- The Greek letters by their names.
spellings.LETTERS = {}
for name, code in pairs(core.call("greek_letters", true)) do
    spellings.LETTERS[name] = code > 0 and utf8.char(code) or nil
end

---What all the spellings of a variable share: x_1 for x1, and α for alpha.
---@param name string
---@return string
function spellings.as_typeset(name)
    local stem, subscript = name:match("^([^_%d]+)_?(.*)$")
    stem = stem == "eps" and "ε" or spellings.LETTERS[stem] or stem
    return not stem and name or subscript == "" and stem or stem .. "_" .. subscript
end

-- Finds the listed name that an unlisted one spells. Most texts have none, so the index is made late.
local function matcher(names)
    local listed, by_typeset = lists.places(names), nil
    return function(name)
        local joined = listed[name] and name or name:gsub("_", "", 1)
        if listed[joined] then
            return joined
        elseif not by_typeset then
            by_typeset = lists.places(lists.map(names, spellings.as_typeset))
        end
        return names[by_typeset[spellings.as_typeset(name)]]
    end
end

---The names of some texts that stand for listed variables. An ε beside those in braces is the infinitesimal.
---@param list Parsed[]
---@param declared string[]
---@return string[] renamings each name, followed by its variable
function spellings.renamings(list, declared)
    local among_declared, renamed, renamings = matcher(declared), {}, {}
    for _, parsed in ipairs(list) do
        local in_braces = parsed.vars and matcher(parsed.vars)
        for name in pairs((in_braces or #declared > 0) and parsed.places or {}) do
            local variable = name ~= "eps"
                and (among_declared(name) or in_braces and (in_braces(name) or name == "ε" and "eps"))
            if variable and variable ~= name and not renamed[name] then
                renamed[name] = true
                table.move({ name, variable }, 1, 2, #renamings + 1, renamings)
            end
        end
    end
    return renamings
end

return spellings
