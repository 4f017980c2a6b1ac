-- Parsing a user's text: errors that point at the place, and the checks on the names in it.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"

local source = {}

-- The names that `vars` has made.
source.declared = { eps = true }

local GREEK = kinds.places {
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
    "xi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega",
}
local EXCERPT_BYTES = 36
local LONGEST_FULL_LIST, SHORTEST_ABRIDGED_RUN = 8, 5

local function width(text)
    return select(2, text:gsub("[^\128-\191]", ""))
end

---Raises an error that shows the line and marks the place.
---@param text string
---@param offset integer of the byte, from 1
---@param message string
---@param origin? {file: string, line: integer} where the text starts
function source.fail_at(text, offset, message, origin)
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
    local after = kinds.shorten(text:sub(offset, offset + 4 * EXCERPT_BYTES):match("^[^\n]*"), EXCERPT_BYTES)
    local excerpt = kinds.valid_text(before .. after):gsub("%c", " ")
    core.fail("%s: %s\n    %s\n    %s^", place, message, excerpt, (" "):rep(width(before)))
end

---@class Parsed
---@field polys poly[]
---@field formula table|false in the core's encoding; false for a bare polynomial
---@field places table<string, integer> where each name first occurs
---@field text string
---@field origin table?

---@param text string
---@param declared string[]
---@param origin? table
---@return Parsed
function source.parse(text, declared, origin)
    local polys, formula, places = core.call("parse", text, declared)
    if not polys then
        source.fail_at(text, places, formula, origin)
    end
    return { polys = polys, formula = formula, places = places, text = text, origin = origin }
end

---@param texts string[]
---@param declared string[]
---@param origins? table[]
---@return Parsed[]
function source.parse_all(texts, declared, origins)
    return kinds.map(texts, function(text, i)
        return source.parse(text, declared, origins and origins[i])
    end)
end

---@param _text string
---@return matrix|poly[][]|nil matrix nil if the text is not laid out as one
function source.matrix(_text)
    return nil
end

-- Whether `name` comes next after `before` in a numbered run, as x10 does after x9.
local function succeeds(name, before)
    local stem, digits = before:match("^(.-)(%d+)$")
    return stem and #digits < 10 and not digits:find("^0.") and name == stem .. tonumber(digits) + 1
end

---A long list of names, with an ellipsis inside each numbered run. It reads back as the whole list.
---@param names string[]
---@param dots string
---@param spell? fun(name: string): string
---@return string[]
function source.abridge(names, dots, spell)
    local shown, first = {}, 1
    while first <= #names do
        local last = first
        while #names > LONGEST_FULL_LIST and names[last + 1] and succeeds(names[last + 1], names[last]) do
            last = last + 1
        end
        for i = first, last do
            local hidden = last - first >= SHORTEST_ABRIDGED_RUN - 1 and i > first + 1 and i < last
            if not hidden then
                shown[#shown + 1] = spell and spell(names[i]) or names[i]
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

local function check_name(name, parsed, known)
    local function refuse(template, ...)
        source.fail_at(parsed.text, parsed.places[name], template:format(...), parsed.origin)
    end
    local joined = name:gsub("_", "", 1)
    if joined ~= name and name:find("_%d") and known[joined] then
        refuse("'%s' and '%s' both occur: spell one variable one way, or list both in vars", name, joined)
    end
    if name:find("^%a[%d_]*%a") and not name:find("^%a_%a$") and not GREEK[name:match("^%a+")] then
        local product = as_product(name, known)
        if product then
            refuse("'%s' is ambiguous: write %s for the product, or list %s in vars", name, product, name)
        end
        core.warn(("'%s' is read as one variable; write * in a product, or list it in vars"):format(name))
    end
    local stem = parsed.formula and name:match("^(%a)2$")
    if stem and not (known[stem .. 0] or known[stem .. 1] or known[stem .. 3]) then
        core.warn(("'%s' is read as one variable; write %s^2 for a square, or list it in vars"):format(name, stem))
    end
end

---Refuses, or warns of, each name that may not mean what it says.
---@param parsed Parsed
---@param known table<string, any> every variable in sight
---@param declared? table<string, any> the only ones allowed, if they were listed
function source.check_names(parsed, known, declared)
    local names = {}
    for name in pairs(parsed.places) do
        if declared and not declared[name] and name ~= "eps" or not declared and not source.declared[name] then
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
end

-- The one spelling of a variable's name, such as x_1 for x₁; or nil.
local function canonical(name)
    if name:find("^%a%d+$") and #name < 20 or name:find("^%a$") then
        return name
    end
    local polys, formula, places = core.call("parse", name, {})
    local only = polys and not formula and next(places)
    return only and not name:find("[-+*/^(]") and core.call("poly_text", polys[1]) == only and only or nil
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
    return kinds.map(words, function(word)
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
