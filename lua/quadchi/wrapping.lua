-- Which lines of a set file make one constraint. A bare polynomial is a constraint too, so a line that starts
-- with a sign needs more evidence to go on with the one above: its indentation, or a blank after the sign.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"

local wrapping = {}

local RELATIONS = { "=", "<", ">", "≤", "≥", "≠", "⩽", "⩾", "≦", "≧", "＝", "∈", "\\le", "\\ge", "\\ne", "\\lt", "\\gt", "\\in" }
local WORDS = { "%.[LGENlgen][ETQetq]%.", "%f[%a]in%f[%A]", "%f[%a][LGEN][etq]%(", "Equal", "%f[%a][Tt]rue", "%f[%a][Ff]alse" }
-- LaTeX's \left is no \le, and the = of \sum_{i=1} no relation.
local NO_RELATIONS = { "\\left", "\\infty", "_%b{}" }

local INFIX = kinds.places { "*", "/", "^", "=", "<", ">", "&", "·", "×", "⋅", "≤", "≥", "≠", "⩽", "⩾", "∧", "∨" }
local COMMANDS = kinds.places {
    "le", "leq", "leqslant", "ge", "geq", "geqslant", "ne", "neq", "cdot", "times", "land", "lor", "wedge", "vee",
}
local SIGNS = { ["+"] = "+", ["-"] = "-", ["−"] = "-", ["–"] = "-" }

-- Only the ends of a line are matched against patterns, which are slow on a long one.
local END_BYTES = 40

---@param line string
---@return boolean
function wrapping.has_relation(line)
    if line:find("\\", 1, true) then
        for _, pattern in ipairs(NO_RELATIONS) do
            line = line:gsub(pattern, "")
        end
    end
    for _, symbol in ipairs(RELATIONS) do
        if line:find(symbol, 1, true) then
            return true
        end
    end
    for _, pattern in ipairs(WORDS) do
        if line:find(pattern) then
            return true
        end
    end
    return false
end

local function count(line, characters)
    local total = 0
    for character in characters:gmatch(".") do
        local at = line:find(character, 1, true)
        while at do
            total, at = total + 1, line:find(character, at + 1, true)
        end
    end
    return total
end

local function depth_change(line)
    local change = count(line, "([{") - count(line, ")]}")
    if line:find("\\", 1, true) then
        change = change + select(2, line:gsub("\\begin{", "")) - select(2, line:gsub("\\end{", ""))
            - select(2, line:gsub("\\right%.", ""))
    end
    return change
end

local function is_logic(word)
    return word and (word:lower() == "and" or word:lower() == "or")
end

-- Whether a line cannot end a constraint. A single bar may close an absolute value.
local function ends_open(tail)
    local last = tail:match(utf8.charpattern .. "$")
    return INFIX[last] or SIGNS[last] or is_logic(tail:match("%f[%w_](%a+)$"))
        or COMMANDS[tail:match("\\(%a+)$")] or tail:find("%.%.%.$") or tail:find("%s|+$") or tail:find("[^\\]\\$")
        or tail:find("^%s*[%w_]+:$")
end

-- Whether a line cannot start one.
local function starts_open(head)
    local word = head:match("^(%a+)%s")
    return INFIX[head:match("^" .. utf8.charpattern)] or is_logic(word) and not head:find("^[AO]%a+%s*[%[(]")
        or COMMANDS[head:match("^\\(%a+)")] or head:find("^[!~]=") or head:find("^|+%s")
end

local function describe(line)
    local indent = line:find("%S")
    local head = line:sub(indent, indent + END_BYTES)
    local first = head:match("^" .. utf8.charpattern) or ""
    local last = #line
    while line:find("^%s", last) do
        last = last - 1
    end
    return {
        indent = indent, head = head, tail = line:sub(math.max(indent, last - END_BYTES), last), sign = SIGNS[first],
        is_spaced = SIGNS[first] and head:find("^%s", #first + 1), has_relation = wrapping.has_relation(line),
    }
end

-- Whether a line that starts with a sign goes on with the constraint above, and whether that is in doubt.
local function sign_continues(above, line)
    local is_indented = line.indent > above.indent
    if above.has_relation and line.has_relation then
        local may_be_range = above.head:find("^[-%d./ ]+[<>\226\\]") and not above.is_range and line.is_spaced
        return may_be_range and (is_indented or line.sign == "+") and not above.is_spaced, may_be_range
    elseif not above.has_relation and not line.has_relation and not is_indented then
        local continues = line.sign == "+" and above.sign ~= "+" or above.is_wrapped and line.is_spaced
        return continues, not continues and line.is_spaced and not above.is_spaced
    end
    local is_style = above.is_spaced and line.is_spaced and not is_indented and line.sign == above.sign
    local continues = is_indented or not is_style and (line.is_spaced or line.sign == "+")
    return continues, not continues
end

local function continues(above, line)
    if above.depth > 0 or ends_open(above.tail) or starts_open(line.head) then
        return true
    elseif above.tail:find("[,;]$") then
        return false
    elseif line.sign then
        return sign_continues(above, line)
    end
    return false, not above.has_relation and line.indent > above.indent
end

---@param lines string[] without comments
---@param name string of the file
---@return {first: integer, last: integer}[] ranges of the lines of each constraint
function wrapping.constraints(lines, name)
    local ranges, above, doubted = {}, nil, nil
    for number, text in ipairs(lines) do
        if text:find("%S") then
            local line, joins, in_doubt = describe(text), false, false
            if above then
                joins, in_doubt = continues(above, line)
            end
            doubted = doubted or not joins and in_doubt and number
            if joins then
                above.is_range = above.has_relation and line.has_relation
                above.tail, above.has_relation, above.is_wrapped = line.tail, above.has_relation or line.has_relation, true
            else
                above, line.depth = line, 0
                ranges[#ranges + 1] = { first = number }
            end
            above.depth, ranges[#ranges].last = above.depth + depth_change(text), number
        end
    end
    if doubted then
        core.warn(("%s:%d: this line is read as a constraint of its own; to go on with the line above, end that one "
            .. "with its operator; to keep them apart, end it with ';'"):format(name, doubted))
    end
    return ranges
end

return wrapping
