-- Which lines of a set file make one constraint. A bare polynomial is a constraint too, so a line that starts
-- with a sign needs more evidence to go on with the one above: its indentation, or a blank after the sign.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"

local wrapping = {}

local RELATIONS = {
    "=", "<", ">", "≤", "≥", "≠", "⩽", "⩾", "≦", "≧", "＝", "∈", "\\le", "\\ge", "\\ne", "\\lt", "\\gt", "\\in", "Equal",
}
local WORDS = { "%.[LGENlgen][ETQetq]%.", "%f[%a]in%f[%A]", "%f[%a][LGEN][etq]%(", "%f[%a][Tt]rue", "%f[%a][Ff]alse" }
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

local function describe(line, number)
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
        first = number, last = number, depth = depth_change(line),
    }
end

-- Each of the next three says whether a line goes on with the constraint above, and whether a no is in doubt.

-- Only a range is wrapped between two relations: "1 <= x^2" above "+ y^2 <= 4".
local function range_continues(above, line)
    local may_be_range = line.is_spaced and not above.is_range and above.head:find("^[-%d./ ]+[<>\226\\]")
    return may_be_range and (line.indent > above.indent or line.sign == "+") and not above.is_spaced, may_be_range
end

local function sign_continues(above, line)
    if above.has_relation and line.has_relation then
        return range_continues(above, line)
    elseif line.indent > above.indent or above.is_wrapped and not above.has_relation then
        return true
    elseif not above.has_relation and not line.has_relation then
        return line.sign == "+" and above.sign ~= "+", line.is_spaced and not above.is_spaced
    end
    -- Some files start every line with a sign, and a polynomial that has its constant term is likely whole.
    local is_habit = above.is_spaced and line.is_spaced and line.sign == above.sign
    local looks_whole = not above.has_relation and line.sign == "-" and above.tail:find("[-+]%s*[%d./]+$")
    return not is_habit and not looks_whole and (line.is_spaced or line.sign == "+"), true
end

local function continues(above, line)
    if above.depth > 0 or ends_open(above.tail) or starts_open(line.head) then
        return true
    elseif above.tail:find("[,;]$") then
        return false
    elseif line.sign then
        return sign_continues(above, line)
    end
    local may_be_product = line.indent > above.indent or above.tail:find("%)$") and line.head:find("^%(")
    return false, not above.has_relation and may_be_product
end

local function extend(constraint, line)
    constraint.is_range, constraint.is_wrapped = constraint.has_relation and line.has_relation, true
    constraint.has_relation = constraint.has_relation or line.has_relation
    constraint.tail, constraint.last, constraint.depth = line.tail, line.last, constraint.depth + line.depth
end

-- A constraint that starts with a sign and is wrapped itself began on the unfinished lines above it.
local function join_unfinished(list)
    while #list > 1 and list[#list].sign and not list[#list - 1].has_relation
        and not list[#list - 1].tail:find("[,;]$") do
        local later = table.remove(list)
        extend(list[#list], later)
    end
end

---@param lines string[] without comments
---@param name string of the file
---@return {first: integer, last: integer}[] constraints the lines of each
function wrapping.constraints(lines, name)
    local list = {}
    for number, text in ipairs(lines) do
        if text:find("%S") then
            local line, joins = describe(text, number), false
            if #list > 0 then
                joins, line.is_doubtful = continues(list[#list], line)
            end
            if joins then
                extend(list[#list], line)
                join_unfinished(list)
            else
                list[#list + 1] = line
            end
        end
    end
    for _, constraint in ipairs(list) do
        if constraint.is_doubtful then
            core.warn(("%s:%d: this line is read as a constraint of its own; to go on with the line above, end that "
                .. "one with its operator; to keep them apart, end it with ';'"):format(name, constraint.first))
            break
        end
    end
    return list
end

return wrapping
