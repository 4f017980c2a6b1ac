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

---In TikZ, what stands between dollar signs is passed on as mathematics. Elsewhere the dollars are dropped.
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
    label.ascii = label.ascii:gsub("%$", "")
    label.unicode = label.ascii
    return label
end

return titles
