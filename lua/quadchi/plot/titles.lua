-- Titles: a set's formula as it was typed, and the user's own.

local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local set = require "quadchi.objects.set"
local strings = require "quadchi.strings"

local titles = {}

local LONGEST_FORMULA, LONGEST_TITLE = 110, 200
local SYMBOLS = { ["<="] = " \\le ", [">="] = " \\ge ", ["!="] = " \\ne ", ["~="] = " \\ne ", ["=="] = "=" }
local WORDS = { ["and"] = "\\mathrel{\\mbox{and}}", ["or"] = "\\mathrel{\\mbox{or}}", ["not"] = "\\mbox{not }" }

-- A plainly typed formula in math mode, term for term; nil for any other spelling.
local function typeset(text, vars)
    local known, plain = lists.places(vars), not text:find("[^%w%s_.,+%-*/^()<>=!~]") and not text:find("%*%*")
    text = text:gsub("sqrt%((%d+)%)", "@{%1}"):gsub("%^%s*(%d+)", "^{%1}")
    text = text:gsub("%f[%w_](%d+)e%+?(%-?%d+)", "%1*10^{%2}"):gsub("[%a_][%w_]*", function(word)
        plain = plain and (known[word] or WORDS[word])
        return WORDS[word] or latex.variable(word) .. " "
    end)
    text = text:gsub("[<>!~=]=", SYMBOLS):gsub("%s*%*%s*(%d?)", function(digit)
        return digit == "" and " " or " \\cdot " .. digit
    end)
    local odd_power = (text .. " "):find("%^[^{]") or text:find("%^%b{}%s*%^")
    return plain and not odd_power and text:gsub("@", "\\sqrt") or nil
end

---@param S set
---@return Label
function titles.of_set(S)
    local formula, typed = set.formula(S), set.typed(S)
    local text = typed and figure.verbatim(typed).ascii:gsub("%s+", " ") or set.spell_formula(formula)
    if strings.width(text) > LONGEST_FORMULA then
        local system = set.system(S)
        local count = #(system.on_sphere or system).atoms
        local names = table.concat(system.vars, ", ")
        return figure.label(("A set of %d constraint%s in %s"):format(count, count == 1 and "" or "s", names))
    end
    local label = figure.label(text, "$" .. (typed and typeset(text, S.vars) or latex.formula(formula)) .. "$")
    label.ascii = label.ascii:find("[\128-\255]") and set.spell_formula(formula) or label.ascii
    return label
end

---@param text string
---@return Label
function titles.plain(text)
    return figure.verbatim(strings.shorten(text, LONGEST_TITLE))
end

local CHARACTERS = {
    ["\\leq"] = "≤", ["\\geq"] = "≥", ["\\neq"] = "≠", ["\\rightarrow"] = "→", ["\\dots"] = "…", ["\\sqrt"] = "√",
    ["\\varepsilon"] = "ε", ["\\varphi"] = "φ", ["\\mid"] = "|", ["\\quad"] = " ", ["\\left"] = "", ["\\right"] = "",
}
for character, spelling in pairs(latex.SYMBOLS) do
    CHARACTERS[spelling] = character
end
for name in ("det dim deg min max log exp sin cos tan ker"):gmatch("%a+") do
    CHARACTERS["\\" .. name] = name
end

local function grouped(text)
    return text:find("[%s+%-/]") and "(" .. text .. ")" or text
end

-- Raised or lowered characters, if Unicode has them all.
local function script(mark, text)
    local whole = true
    local moved = text:gsub(utf8.charpattern, function(character)
        local found = CHARACTERS["{}" .. mark .. character]
        whole = whole and found
        return found
    end)
    return whole and moved or mark .. grouped(text)
end

-- LaTeX's mathematics as plain Unicode, as far as that goes. An unknown command stays as it was typed.
local function as_unicode(mathematics)
    local function inside(group)
        return as_unicode(group:sub(2, -2))
    end
    local text = mathematics:gsub("\\[dt]?frac%s*(%b{})%s*(%b{})()", function(top, bottom, after)
        local gap = mathematics:find("^[%w\\(]", after) and " " or ""
        return CHARACTERS["\\frac" .. top .. bottom] or grouped(inside(top)) .. "/" .. grouped(inside(bottom)) .. gap
    end)
    text = text:gsub("\\sqrt%s*(%b{})", function(group)
        return "√" .. grouped(inside(group))
    end)
    text = text:gsub("\\mathb[bf]%s*{?(%u+)}?", function(letters)
        return (letters:gsub(".", function(letter)
            return CHARACTERS["\\mathbf{" .. letter .. "}"]
        end))
    end)
    for _, font in ipairs { "math%a+", "text%a*", "mbox", "operatorname" } do
        text = text:gsub("\\" .. font .. "%s*{", "{")
    end
    text = text:gsub("\\%a+", CHARACTERS):gsub("([_^])([%w+%-])", "%1{%2}"):gsub("([_^])(%b{})", function(mark, group)
        return script(mark, inside(group))
    end)
    return (text:gsub("%f[\\{}][{}]+", ""):gsub("\\[,;: ]", " "):gsub("\\(%p)", "%1"))
end

---In TikZ, what stands between dollar signs is passed on as mathematics. Elsewhere it is spelled in Unicode.
---@param text string
---@return Label
function titles.with_mathematics(text)
    local label = figure.verbatim(text)
    if select(2, label.ascii:gsub("%$", "")) % 2 == 1 then
        kinds.refuse("plot: with math = true, the title", "a text whose dollar signs come in pairs", text)
    end
    label.tex = (label.ascii .. "$$"):gsub("([^$]*)%$([^$]*)%$", function(words, mathematics)
        return latex.escape(words) .. (mathematics == "" and "" or "$" .. mathematics .. "$")
    end)
    label.unicode = label.ascii:gsub("%$([^$]*)%$", as_unicode)
    label.ascii = label.ascii:gsub("%$", "")
    return label
end

return titles
