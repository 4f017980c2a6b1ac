-- One variable in several spellings. LaTeX has only x_{1} for x1 and \alpha for alpha, so a text is matched
-- with the names that are known already.

local kinds = require "quadchi.kinds"

local spellings = {}

-- The names that `vars` has made.
spellings.declared = { eps = true }

-- For each name that a text of `latex` reads as, the variable that it was last written for.
spellings.written = {}

-- From U+03B1 and from U+0391 on. A capital that looks like a Latin one has no name.
local ALPHABETS = {
    [0x3B1] = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau "
        .. "upsilon phi chi psi omega",
    [0x391] = "- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega",
}

-- The Greek letters by their names, and their names by the letters.
spellings.LETTERS, spellings.LETTER_NAMES = {}, {}
for first, names in pairs(ALPHABETS) do
    local code = first
    for name in names:gmatch("%S+") do
        if name ~= "-" then
            spellings.LETTERS[name], spellings.LETTER_NAMES[utf8.char(code)] = utf8.char(code), name
        end
        code = code + 1
    end
end

---The name that LaTeX's spelling of a variable reads as: x_1 for x1, and α for alpha.
---@param name string
---@return string
function spellings.as_typeset(name)
    local stem, subscript = name:match("^([^_%d]+)_?(.*)$")
    stem = stem == "eps" and "ε" or spellings.LETTERS[stem] or stem
    return not stem and name or subscript == "" and stem or stem .. "_" .. subscript
end

local function has_plainer_spelling(name)
    return name:find("[_\128-\255]")
end

-- The first of `names` that `name` is a more mathematical spelling of.
local function plainer_among(names, name)
    local stem, subscript = name:match("^([^_%d]*)(.*)$")
    local word, joined = spellings.LETTER_NAMES[stem] or stem, subscript:gsub("^_", "")
    for _, candidate in ipairs { stem .. joined, word .. subscript, word .. joined } do
        if candidate ~= name and names[candidate] then
            return candidate
        end
    end
    local joined_once = name:gsub("_", "", 1)
    return joined_once ~= name and names[joined_once] and joined_once or nil
end

-- Within braces, the list of coordinates says how each is spelled. An ε beside them is the infinitesimal.
local function match_coordinates(renamed, parsed, declared)
    local listed, by_typeset = kinds.places(parsed.vars), {}
    for _, name in ipairs(parsed.vars) do
        by_typeset[spellings.as_typeset(name)] = name
    end
    for name in pairs(parsed.places) do
        if not listed[name] and not declared[name] and name ~= "eps" then
            renamed[name] = by_typeset[spellings.as_typeset(name)] or name == "ε" and "eps" or nil
        end
    end
end

-- Texts that spell any name as a program would, as in x_1, are taken at their word.
local function all_typeset(list)
    for _, parsed in ipairs(list) do
        for name in pairs(parsed.places) do
            if has_plainer_spelling(name) and not (parsed.typeset and parsed.typeset[name]) then
                return false
            end
        end
    end
    return true
end

local function familiar(name)
    return spellings.written[name] or not spellings.declared[name] and plainer_among(spellings.declared, name)
end

---The names of some texts that stand for other variables.
---@param list Parsed[]
---@param declared_list string[]
---@return string[] renamings each name, followed by its variable
function spellings.renamings(list, declared_list)
    local declared, renamed, from_latex = kinds.places(declared_list), {}, all_typeset(list)
    for _, parsed in ipairs(list) do
        if parsed.vars then
            match_coordinates(renamed, parsed, declared)
        end
        for name in pairs(parsed.places) do
            if renamed[name] == nil and has_plainer_spelling(name) and not declared[name] then
                renamed[name] = plainer_among(declared, name) or from_latex and familiar(name)
            end
        end
    end
    local renamings = {}
    for name, variable in pairs(renamed) do
        if variable and variable ~= name then
            table.move({ name, renamed[variable] or variable }, 1, 2, #renamings + 1, renamings)
        end
    end
    return renamings
end

return spellings
