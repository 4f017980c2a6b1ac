-- LaTeX for math mode. It uses no package, so that it compiles in any document.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local source = require "quadchi.input.source"
local spellings = require "quadchi.input.spellings"
local strings = require "quadchi.strings"

local latex = {}

-- TeX reads a line into a buffer of limited size.
local TERMS_ON_A_LINE, DEEPEST = 50, 20

-- The capitals from U+0391 on that look like Latin ones.
local LATIN_CAPITALS = "AB--EZH-IK-MN-O-P--T--X"

-- Math-mode spellings of characters, and of the names of Greek letters.
local SYMBOLS = {
    ["≤"] = "\\le", ["≥"] = "\\ge", ["≠"] = "\\ne", ["−"] = "-", ["×"] = "\\times", ["·"] = "\\cdot", ["ο"] = "o",
    ["∩"] = "\\cap", ["∪"] = "\\cup", ["∞"] = "\\infty", ["∈"] = "\\in",
    ["<"] = "<", [">"] = ">", ["|"] = "|", ["\\"] = "\\backslash", ["~"] = "\\sim", ["{"] = "\\{", ["}"] = "\\}",
    ["½"] = "\\frac{1}{2}", ["⅓"] = "\\frac{1}{3}", ["⅔"] = "\\frac{2}{3}", ["¼"] = "\\frac{1}{4}",
    ["¾"] = "\\frac{3}{4}", ["±"] = "\\pm", ["÷"] = "\\div", ["°"] = "{}^\\circ", ["√"] = "\\surd", ["≈"] = "\\approx",
    ["≅"] = "\\cong", ["≃"] = "\\simeq", ["≡"] = "\\equiv", ["→"] = "\\to", ["←"] = "\\leftarrow", ["↦"] = "\\mapsto",
    ["⇒"] = "\\Rightarrow", ["⇔"] = "\\Leftrightarrow", ["⊂"] = "\\subset", ["⊆"] = "\\subseteq", ["⊃"] = "\\supset",
    ["⊇"] = "\\supseteq", ["∉"] = "\\notin", ["∅"] = "\\emptyset", ["∖"] = "\\setminus", ["∧"] = "\\wedge",
    ["∨"] = "\\vee", ["¬"] = "\\neg", ["∀"] = "\\forall", ["∃"] = "\\exists", ["∂"] = "\\partial", ["∇"] = "\\nabla",
    ["∑"] = "\\sum", ["∏"] = "\\prod", ["∫"] = "\\int", ["⊕"] = "\\oplus", ["⊗"] = "\\otimes", ["∘"] = "\\circ",
    ["⟨"] = "\\langle", ["⟩"] = "\\rangle", ["‖"] = "\\Vert", ["′"] = "{}'", ["…"] = "\\ldots", ["ℓ"] = "\\ell",
    ["•"] = "\\bullet", ["§"] = "\\S", ["ℝ"] = "\\mathbf{R}", ["ℂ"] = "\\mathbf{C}",
    ["ℚ"] = "\\mathbf{Q}", ["ℤ"] = "\\mathbf{Z}", ["ℕ"] = "\\mathbf{N}", ["ℙ"] = "\\mathbf{P}",
}
for mark, characters in pairs { ["^"] = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱʲᵏⁿ", ["_"] = "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙ" } do
    local plain = ("0123456789+-ijkn"):gmatch(".")
    for character in characters:gmatch(utf8.charpattern) do
        SYMBOLS[character] = "{}" .. mark .. plain()
    end
end
for place, letter in LATIN_CAPITALS:gmatch("()(%a)") do
    SYMBOLS[utf8.char(0x390 + place)] = "\\mathrm{" .. letter .. "}"
end
local GREEK_NAMES = { eps = "\\mathord\\varepsilon" }
for name, letter in pairs(spellings.LETTERS) do
    if not SYMBOLS[letter] then
        SYMBOLS[letter], GREEK_NAMES[name] = "\\" .. name, "\\mathord\\" .. name
    end
end

latex.SYMBOLS = SYMBOLS

local TEXT_ESCAPES = {
    ["#"] = "\\#", ["$"] = "\\$", ["%"] = "\\%", ["&"] = "\\&", ["_"] = "\\_", ["^"] = "\\^{}", ['"'] = "''",
    ["–"] = "--", ["—"] = "---", ["‘"] = "`", ["’"] = "'", ["“"] = "``", ["”"] = "''", ["«"] = "``", ["»"] = "''",
}
-- The letters of Latin-1 and Latin Extended-A that LaTeX's default font encoding lacks.
local MISSING_LETTERS = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ"

---Any string as text that LaTeX takes literally. A character that pdflatex lacks becomes its code.
---@param text string
---@return string
function latex.escape(text)
    return (strings.valid_text(text):gsub("%c", " "):gsub(utf8.charpattern, function(character)
        local code = utf8.codepoint(character)
        if SYMBOLS[character] then
            return "$" .. SYMBOLS[character] .. "$"
        elseif TEXT_ESCAPES[character] then
            return TEXT_ESCAPES[character]
        elseif code > 127 and (code < 0xC0 or code > 0x17E or MISSING_LETTERS:find(character, 1, true)) then
            return ("[U+%04X]"):format(code)
        end
    end))
end

---Names that typeset alike are spelled apart, so that they read back: x1 is x_{{1}}, and alpha is \mathord\alpha.
---@param name string of a variable
---@return string
function latex.variable(name)
    local stem, digits, subscript = name:match("^([^_]-)(%d*)%f[_%z]_?(.*)$")
    if not stem or stem == "" or subscript == "" and name:find("_") then
        return "\\mbox{" .. latex.escape(name) .. "}"
    end
    stem = GREEK_NAMES[stem] or SYMBOLS[stem] or stem:match("^%a$") or "\\mbox{\\itshape " .. latex.escape(stem) .. "}"
    subscript = subscript:find("^[%w_]*$") and subscript:gsub("_", ",") or "\\mbox{" .. latex.escape(subscript) .. "}"
    if digits ~= "" then
        subscript = "{" .. digits .. (subscript == "" and "}" or "},") .. subscript
    end
    return subscript == "" and stem or ("%s_{%s}"):format(stem, subscript)
end

local function rational(x)
    local sign, top, bottom = tostring(x):match("^(%-?)(%d+)/(%d+)$")
    return sign and ("%s\\frac{%s}{%s}"):format(sign, top, bottom) or tostring(x)
end

local SPELLERS = { rat = rational }

local function spell(x, depth)
    if (depth or 0) > DEEPEST then
        core.fail("latex: argument #1 is nested more than %d deep, or contains itself", DEEPEST)
    end
    local speller = SPELLERS[kinds.of(x)] or kinds.refuse("latex: argument #1", "an object of quadchi or a table", x)
    return speller(x, depth or 0)
end

local PRODUCT = {
    times = " ", power = "%s^{%d}", group = "\\left(%s\\right)", spell = spell, variable = latex.variable,
}
local ALGEBRAIC = {
    radical = "\\sqrt{%s}", times = " ", fraction = "\\frac{%s}{%d}", grouped = "\\frac{%s}{%d}",
    root = "\\mathrm{root}(%s, %d) \\approx \\mbox{%s}", unnamed = "\\mbox{%s\\ldots\\ (degree %d)}",
    polynomial = spell, bare_root = "\\mathrm{root}(%s, %d)", group = PRODUCT.group, rational = rational,
}
PRODUCT.numbers = ALGEBRAIC
local FORMULA = {
    spell = spell, symbols = { "<", "=", "\\le", ">", "\\ne", "\\ge" }, ["and"] = " \\;\\wedge\\; ",
    ["or"] = " \\;\\vee\\; ", group = "(%s)", empty = { ["and"] = "\\mbox{true}", ["or"] = "\\mbox{false}" },
}

function SPELLERS.poly(p)
    if poly.powers_of_t[p] then
        return poly.spell_by_powers(poly.powers_of_t[p], PRODUCT)
    end
    local pieces = poly.spell_terms(p, PRODUCT)
    for i = TERMS_ON_A_LINE, #pieces, TERMS_ON_A_LINE do
        pieces[i] = "\n" .. pieces[i]
    end
    return #pieces > 0 and table.concat(pieces) or "0"
end

local function array(columns, lines, head)
    local body = lists.map(lines, function(line)
        return table.concat(line, " & ")
    end)
    return ("\\begin{array}{%s}\n%s%s\n\\end{array}"):format(
        columns, head and table.concat(head, " & ") .. " \\\\ \\hline\n" or "", table.concat(body, " \\\\[3pt]\n"))
end

local function entry(x)
    return kinds.of(x) == "algebraic" and number.spell_side(x, ALGEBRAIC) or spell(x)
end

function SPELLERS.matrix(m)
    local lines = lists.map(m, function(row)
        return lists.map(row, entry)
    end)
    return "\\left(" .. array(("c"):rep(#lines[1]), lines) .. "\\right)"
end

SPELLERS["matrix of polynomials"] = SPELLERS.matrix

local function brief(x, depth)
    return kinds.of(x) == "algebraic" and number.spell(x, rows.CELL_POLYNOMIAL_WIDTH, ALGEBRAIC) or spell(x, depth)
end

local function sequence(open, close)
    return function(list, depth)
        return open .. table.concat(lists.map(list, function(item)
            return brief(item, depth + 1)
        end), ", ") .. close
    end
end

function SPELLERS.table(t, depth)
    local lines = {}
    for key, value in next, t do
        if math.type(key) ~= "integer" or key < 1 or key > #t then
            lines[#lines + 1] = { spell(key, depth + 1), spell(value, depth + 1) }
        end
    end
    table.sort(lines, function(a, b)
        return a[1] < b[1]
    end)
    local items = SPELLERS.list(t, depth)
    return #lines == 0 and items or (#t > 0 and items .. "\\quad" or "") .. array("ll", lines)
end

SPELLERS.point, SPELLERS.list = sequence("\\left(", "\\right)"), sequence("\\left\\{", "\\right\\}")

function SPELLERS.number(x)
    return rational(number.rat(number.rational(x, "latex: argument #1")))
end

function SPELLERS.string(x)
    return "\\mbox{" .. latex.escape(x) .. "}"
end

function SPELLERS.boolean(x)
    return SPELLERS.string(tostring(x))
end

function SPELLERS.algebraic(x)
    return number.spell(x, math.huge, ALGEBRAIC)
end

function SPELLERS.report(report, depth)
    local shown = { method = report.method, reductions = report.reductions, time = ("%.3g s"):format(report.time) }
    shown[report.question] = report[report.question]
    return SPELLERS.table(shown, depth)
end

SPELLERS["list of Betti numbers"] = function(b)
    local text = tostring(b)
    return text:find("^%(") and text or (text:gsub("b(%d+)", "b_{%1}"):gsub(", ", ",\\; "))
end

function SPELLERS.enclosure(x)
    return "\\mbox{" .. tostring(x):gsub("%.%.%.$", "\\ldots") .. "}"
end

function SPELLERS.vector(v)
    return SPELLERS.matrix(lists.map(v, function(x)
        return { x }
    end))
end

function SPELLERS.arc(arc)
    return spell(arc.from) .. " \\to " .. spell(arc.to)
end

function SPELLERS.factorisation(factors)
    local negative, text = poly.spell_product(factors, nil, PRODUCT)
    return (negative and "-" or "") .. text
end

---@param formula table
---@return string
function latex.formula(formula)
    return set.spell_formula(formula, FORMULA)
end

function SPELLERS.set(S)
    local spelled = {}
    for _, name in ipairs(S.vars) do
        spelled[name] = latex.variable(name)
    end
    local names, count = source.abridge(S.vars, "\\ldots", spelled), #S.vars
    local point = S.space == "projective" and "[" .. table.concat(names, " : ") .. "]"
        or count == 1 and names[1] or "(" .. table.concat(names, ", ") .. ")"
    local ambient = ({ affine = "\\mathbf{R}^{%d}", sphere = "S^{%d}", projective = "\\mathbf{RP}^{%d}" })[S.space]
    return ("\\left\\{ %s \\in %s : %s \\right\\}"):format(
        point, ambient:format(S.space == "affine" and count or count - 1), latex.formula(set.formula(S)))
end

function SPELLERS.pencil(P)
    return array("l", lists.map(P.forms, function(form, i)
        return { ("P_{%d} = %s"):format(i, spell(form)) }
    end))
end

-- A float in a table is a measurement, and not a fraction.
local function cell(x)
    if math.type(x) ~= "float" then
        return brief(x)
    elseif x - x ~= 0 then
        return x ~= x and spell("nan") or x > 0 and "\\infty" or "-\\infty"
    end
    return (rows.float(x):gsub("e%+?(%-?)0*(%d+)$", " \\cdot 10^{%1%2}"))
end

SPELLERS["table of rows"] = function(list)
    local columns = rows.layout(list).columns
    local lines = lists.map(list, function(row)
        return lists.map(columns, function(column)
            return column.key and cell(rows.cell(row, column)) or column.show(row, brief, true)
        end)
    end)
    return array(("c"):rep(#columns), lines, lists.map(columns, function(column)
        return column.tex or spell(column.title)
    end))
end

---@param x any
---@return string
function latex.latex(x)
    return spell(x)
end

return latex
