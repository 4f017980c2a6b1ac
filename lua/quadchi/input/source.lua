-- Parsing a user's text: errors that point at the place, and the checks on the names in it.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local spellings = require "quadchi.input.spellings"
local strings = require "quadchi.strings"

local source = {}

-- The names that `vars` has made. They bear on warnings and refusals, never on what a text means.
source.declared = { eps = true }

local EXCERPT_BYTES = 36
local LONGEST_FULL_LIST, SHORTEST_ABRIDGED_RUN = 8, 5

local function width(text)
    return select(2, text:gsub("[^\128-\191]", ""))
end

---@class Origin where a text starts: in a file, or at an offset of a larger text
---@field file? string
---@field line? integer
---@field whole? string
---@field offset? integer
---@field of_whole? Origin

---Raises an error that shows the line and marks the place.
---@param text string
---@param offset integer of the byte, from 1
---@param message string
---@param origin? Origin
function source.fail_at(text, offset, message, origin)
    if origin and origin.whole then
        return source.fail_at(origin.whole, origin.offset + offset - 1, message, origin.of_whole)
    end
    local line, start = 1, 1
    for after in text:sub(1, offset - 1):gmatch("\n()") do
        line, start = line + 1, after
    end
    local column = width(text:sub(start, offset - 1)) + 1
    local place = line > 1 and ("line %d, column %d"):format(line, column) or "column " .. column
    if origin then
        place = ("%s:%d:%d"):format(origin.file, origin.line + line - 1, column)
    end
    local first = math.max(start, offset - EXCERPT_BYTES)
    local before = (first > start and "..." or "") .. text:sub(first, offset - 1):gsub("^[\128-\191]+", "")
    local after = strings.shorten(text:sub(offset, offset + 4 * EXCERPT_BYTES):match("^[^\n]*"), EXCERPT_BYTES)
    local excerpt = strings.valid_text(before .. after):gsub("%c", " ")
    core.fail("%s: %s\n    %s\n    %s^", place, message, excerpt, (" "):rep(width(before)))
end

---@class Parsed
---@field polys poly[]
---@field formula table|false in the core's encoding; false for a bare polynomial
---@field places table<string, integer> where each name first occurs
---@field vars? string[] the variables of set-builder notation
---@field space? string and its space
---@field warning? string
---@field text string
---@field origin table?

local function read_texts(texts, declared, renamings, origins)
    local list = core.call("parse", declared, renamings, texts)
    for i, parsed in ipairs(list) do
        parsed.text, parsed.origin = texts[i], origins[i]
        if parsed.fault then
            source.fail_at(parsed.text, parsed.offset, parsed.fault, parsed.origin)
        end
    end
    return list
end

---Reads texts that belong together, in one call to the core.
---@param texts string[]
---@param declared string[]
---@param origins? table[]
---@return Parsed[]
function source.parse_all(texts, declared, origins)
    if #texts == 0 then
        return {}
    end
    local list = read_texts(texts, declared, {}, origins or {})
    local renamings = spellings.renamings(list, declared)
    return #renamings > 0 and read_texts(texts, declared, renamings, origins or {}) or list
end

---@param text string
---@param declared string[]
---@param origin? table
---@return Parsed
function source.parse(text, declared, origin)
    return source.parse_all({ text }, declared, { origin })[1]
end

local function parse_entries(found, text, origin)
    local list = source.parse_all(found.entries, {}, lists.map(found.offsets, function(offset)
        return { whole = text, offset = offset, of_whole = origin }
    end))
    local rows, known = {}, {}
    for i, parsed in ipairs(list) do
        if parsed.formula then
            source.fail_at(parsed.text, 1, "an entry must be a number or a polynomial", parsed.origin)
        end
        for name in pairs(parsed.places) do
            known[name] = true
        end
        local row = (i - 1) // found.columns + 1
        rows[row] = rows[row] or {}
        table.insert(rows[row], parsed.polys[1])
    end
    for _, parsed in ipairs(list) do
        source.check_names(parsed, known)
    end
    return rows
end

---@param text string in any format of a matrix
---@param origin? Origin
---@return matrix|poly[][] matrix or its rows, if an entry is no plain number
---@return string? warning
function source.parse_matrix(text, origin)
    local found = core.call("matrix_parse", text)
    if found.fault then
        source.fail_at(text, found.offset, found.fault, origin)
    end
    return found.matrix or parse_entries(found, text, origin), found.warning
end

-- A text that is neither a matrix nor a polynomial is blamed as the one that it goes on being for longer. One that is
-- both, as "[1 -2]" is, is a matrix if it is laid out as one, or has several entries that no bracket groups.
local function is_matrix(text)
    if text:find("^%s*%a[%d_]*[-+*^ ]") and not text:find("=", 1, true) then
        return false
    end
    local parsed, found = core.call("parse", {}, {}, { text })[1], core.call("matrix_parse", text)
    if found.fault then
        return parsed.formula or parsed.fault and (found.offset >= parsed.offset or text:find("[%[;\n]"))
    elseif parsed.fault or parsed.formula or text:find("\\begin{", 1, true) then
        return true
    end
    local has_several = #(found.entries or {}) > 1 or found.matrix and #found.matrix * #found.matrix[1] > 1
    local is_laid_out = text:find("^%s*%[[%[ ]") or text:find("^%s*{%s*{") or has_several and not text:find("^%s*[({]")
        or found.matrix and text:find("^%s*%[")
    if is_laid_out and next(parsed.places) then
        core.warn("matrix: brackets are read as rows: leave them out around a quadratic polynomial")
    end
    return is_laid_out
end

---@param text string
---@return matrix|poly[][]|nil matrix nil if the text is meant as a polynomial
function source.matrix(text)
    text = text:gsub("\r\n?", "\n")
    if not is_matrix(text) then
        return nil
    end
    -- In a program a semicolon ends a row, and commas are not decimal.
    local found, warning = source.parse_matrix(text:find("^[-+%d ./,]+;[^\n]*$") and "[" .. text .. "]" or text)
    if warning then
        core.warn("matrix: " .. warning)
    end
    return found
end

-- Whether `name` comes next after `before` in a numbered run, as x10 does after x9.
local function succeeds(name, before)
    local stem, digits = before:match("^(.-)(%d+)$")
    return stem and #digits < 10 and not digits:find("^0.") and name == stem .. tonumber(digits) + 1
end

---A long list of names, with an ellipsis inside each numbered run. It reads back as the whole list.
---@param names string[]
---@param dots string
---@param spelled? table<string, string> how to write each name
---@return string[]
function source.abridge(names, dots, spelled)
    local shown, first = {}, 1
    while first <= #names do
        local last = first
        while #names > LONGEST_FULL_LIST and names[last + 1] and succeeds(names[last + 1], names[last]) do
            last = last + 1
        end
        for i = first, last do
            local hidden = last - first >= SHORTEST_ABRIDGED_RUN - 1 and i > first + 1 and i < last
            if not hidden then
                shown[#shown + 1] = spelled and spelled[names[i]] or names[i]
            elseif i == first + 2 then
                shown[#shown + 1] = dots
            end
        end
        first = last + 1
    end
    return shown
end

-- The name as a product of other known ones, or nil.
local function as_product(name, known)
    local products = { [0] = "" }
    for last = 1, #name do
        for first = last == #name and 2 or 1, last do
            local piece = name:sub(first, last)
            if products[first - 1] and (known[piece] or source.declared[piece]) then
                products[last] = products[first - 1] .. (first > 1 and "*" or "") .. piece
            end
        end
    end
    return products[#name]
end

-- Whether a text starts as "f1 = x^2 - 1" does, with the usual name of a polynomial, and has no other like it.
local function is_definition(name, parsed)
    local stem = name:match("^([fghFGH])_?%d*$") or name:match("^([pqPQ])_?%d+$")
    local rest = stem and parsed.places[name] == parsed.text:find("%S")
        and parsed.text:match("^[^=+*^<>-]*=([^=,;\n]+)")
    return rest and rest:find("%a") and not rest:find("%f[%a]" .. stem .. "%A")
end

local function warn_of_name(name, parsed, known)
    local stem, family = parsed.formula and name:match("^(%a)2$"), name:match("^(.+)_[ijkn]$")
    if stem and not (known[stem .. 0] or known[stem .. 1] or known[stem .. 3]) then
        core.warn(("'%s' is read as one variable; write %s^2 for a square, or list it in vars"):format(name, stem))
    elseif family and (known[family .. "_1"] or known[family .. "1"] or known[name:sub(-1)]) then
        core.warn(("'%s' is read as one more variable; give its index a range, as in %s >= 0 for %s = 1..3, "
            .. "or list it in vars"):format(name, name, name:sub(-1)))
    elseif is_definition(name, parsed) then
        core.warn("'f = p' is read as an equation in one more variable, f; write p = 0 for the zeros of p, or list f "
            .. "in vars")
    elseif name == "ε" then
        core.warn("\\varepsilon (ε) is read as a variable; write eps for the infinitesimal, or list ε in vars")
    elseif (name == "E" or name == "I") and parsed.text:find("([=*])%1") then
        core.warn(("'%s' is read as a variable, not as Mathematica's or SymPy's number; list it in vars"):format(name))
    end
end

local function check_name(name, parsed, known)
    local function refuse(template, ...)
        source.fail_at(parsed.text, parsed.places[name], template:format(...), parsed.origin)
    end
    local joined = name:gsub("_", "", 1)
    if joined ~= name and name:find("_%d") and known[joined] then
        refuse("'%s' and '%s' both occur: spell one variable one way, or list both in vars", name, joined)
    end
    if name:find("^%a[%d_]*%a") and not name:find("^%a_%a$") and not spellings.LETTERS[name:match("^%a+")] then
        local product = as_product(name, known)
        if product then
            refuse("'%s' is ambiguous: write %s for the product, or list %s in vars", name, product, name)
        end
        core.warn(("'%s' is read as one variable; write * in a product, or list it in vars"):format(name))
    end
    warn_of_name(name, parsed, known)
end

---Refuses, or warns of, each name that may not mean what it says.
---@param parsed Parsed
---@param known table<string, any> every variable in sight
---@param declared? table<string, any> the only ones allowed, if they were listed
function source.check_names(parsed, known, declared)
    local names, listed = {}, parsed.vars and lists.places(parsed.vars) or source.declared
    for name in pairs(parsed.places) do
        if name ~= "eps" and not (declared or listed)[name] then
            names[#names + 1] = name
        end
    end
    table.sort(names, function(a, b)
        return parsed.places[a] < parsed.places[b]
    end)
    for _, name in ipairs(names) do
        if declared then
            local stem = name:match("^(.*)2$")
            local guess = as_product(name, declared) or declared[stem] and stem .. "^2"
            local hint = guess and ("; did you mean %s?"):format(guess) or ""
            local message = ("the variable '%s' is missing from vars%s"):format(name, hint)
            source.fail_at(parsed.text, parsed.places[name], message, parsed.origin)
        end
        check_name(name, parsed, known)
    end
    if parsed.warning then
        core.warn(parsed.warning)
    end
end

-- The one spelling of a variable's name, such as x_1 for x₁; or nil.
local function canonical(name)
    if name:find("^%a_?%d+$") and #name < 20 or name:find("^%a$") then
        return name
    end
    local parsed = core.call("parse", { name }, {}, { name })[1]
    local only = parsed.places and not parsed.formula and next(parsed.places)
    local is_bare = only and not name:find("[-+*/^]") and not name:find("^%(")
    return is_bare and core.call("poly_text", parsed.polys[1]) == only and only or nil
end

---Reads a list of distinct variables from a string, or from a list of names and variables.
---@param spec any
---@param where string
---@return string[]
function source.names(spec, where)
    local words = {}
    if type(spec) == "string" then
        for word in spec:gsub("\u{a0}", " "):gmatch("[^%s,;]+") do
            words[#words + 1] = word
        end
        if spec:find("...", 1, true) or spec:find("…", 1, true) then
            words = source.parse(("{ (%s) : true }"):format(table.concat(words, ", ")), {}).vars or words
        end
    elseif kinds.of(spec) == "poly" then
        words = { spec }
    elseif type(spec) == "table" then
        words = kinds.table(spec, where)
    else
        kinds.refuse(where, 'a string such as "x y z", or a list of variables', spec)
    end
    if #words > core.limits.variables then
        core.fail("%s passes the limit of %d variables", where, core.limits.variables)
    end
    local seen = {}
    return lists.map(words, function(word)
        local text = kinds.of(word) == "poly" and tostring(word) or word
        local name = type(text) == "string" and canonical(text)
        if not name then
            kinds.refuse(where .. ": each variable", "a name such as x or x1", text)
        elseif seen[name] then
            core.fail("%s lists '%s' twice", where, name)
        end
        seen[name] = true
        return name
    end)
end

return source
