-- Which lines of a set file make one constraint. In a file of version 1 every line can stand alone. One of version 2
-- has a line that cannot, so its writer wraps lines, and a sign at the start of one may go on with a sum.
--
-- The lexer gives the shape of a line, a letter for each token: n a number, = a relation, t a truth or a relation by
-- name, & a connective, ! "not" or "subject to", * a product or a power, ( and ) any brackets, + - / _ ; themselves,
-- and x the rest.

local core = require "quadchi.core"

local wrapping = {}

-- Only the ends of a line are matched against patterns, which are slow on a long one.
local END_BYTES = 40

local function count(text, pattern)
    return select(2, text:gsub(pattern, ""))
end

-- The lexer takes what ends a sentence or continues a line for a blank, so that is looked for in the text.
local function describe(text, shape, number)
    local indent, last = text:find("%S"), #text
    while text:find("^%s", last) do
        last = last - 1
    end
    local head, tail = text:sub(indent, indent + END_BYTES), text:sub(math.max(indent, last - END_BYTES), last)
    local environments = text:find("\\", 1, true) and count(text, "\\begin{") - count(text, "\\end{") or 0
    return {
        first = number, last = number, indent = indent, shape = shape, sign = shape:match("^[-+]"),
        is_spaced = shape:find("^[-+]") and head:find("^" .. utf8.charpattern .. "%s"),
        has_relation = shape:gsub("_%b()", ""):find("[=t]"),
        depth = count(shape, "%(") - count(shape, "%)") + environments,
        -- A bar beside a blank is an "or", and Or(...) a call.
        starts_open = shape:find("^[*/=&]") and not head:find("^[AO]%a+%s*[%[(]") or head:find("^|+%s")
            or head:find("^&"),
        ends_open = shape:find("[-+*/=&!]$") or tail:find("%s|+$") or tail:find("%.%.%.$") or tail:find("[^\\]\\$")
            or shape == "x" and tail:find(":$"),
        is_layout = shape == "" or shape:find(";$"), is_ended = tail:find("[,;]$"),
        ends_in_constant = shape:find("[-+][n/]+$"), ends_in_bracket = tail:find("%)$"),
    }
end

-- Whether a line with a sign goes on with the constraint above in version 2, and whether a no is in doubt.
local function sign_continues(above, line)
    local is_indented = line.indent > above.indent
    if above.has_relation and line.has_relation then
        -- Only a range is wrapped between two relations: "1 <= x^2" above "+ y^2 <= 4".
        local may_be_range = line.is_spaced and not above.is_range and above.shape:find("^[-n/]+=")
        return may_be_range and (is_indented or line.sign == "+") and not above.is_spaced, may_be_range
    elseif is_indented or above.is_wrapped and not above.has_relation then
        return true
    elseif not above.has_relation and not line.has_relation then
        return line.sign == "+" and above.sign ~= "+", line.is_spaced and not above.is_spaced
    end
    -- Some files start every line with a sign, and a polynomial that has its constant term is likely whole.
    local is_habit = above.is_spaced and line.is_spaced and line.sign == above.sign
    local looks_whole = not above.has_relation and line.sign == "-" and above.ends_in_constant
    return not is_habit and not looks_whole and (line.is_spaced or line.sign == "+"), true
end

-- Where version 1 parts two lines and version 2 joins them: whether apart is the likelier.
local function looks_apart(above, line)
    if line.first > above.last + 1 or above.shape == "t" or above.has_relation and above.shape:find("^%b()$") then
        return true
    elseif above.has_relation then
        return line.has_relation and line.indent <= above.indent
    end
    return above.ends_in_constant
end

-- Whether a line goes on with the constraint above, and whether that is in doubt.
local function continues(above, line, version)
    if above.depth > 0 or above.ends_open or line.starts_open then
        return true
    elseif above.is_ended then
        return false
    elseif not line.sign then
        local may_be_product = line.indent > above.indent or above.ends_in_bracket and line.shape:find("^%(")
        return false, not above.has_relation and may_be_product
    end
    local joins, is_doubtful = sign_continues(above, line)
    if joins and version == 1 then
        return not looks_apart(above, line), true
    end
    return joins, not joins and is_doubtful
end

local function extend(constraint, line)
    constraint.is_range, constraint.is_wrapped = constraint.has_relation and line.has_relation, true
    constraint.has_relation = constraint.has_relation or line.has_relation
    constraint.depth = constraint.depth + line.depth
    for _, key in ipairs { "last", "ends_open", "is_ended", "ends_in_constant", "ends_in_bracket" } do
        constraint[key] = line[key]
    end
end

-- A constraint that starts with a sign and is wrapped itself began on the unfinished lines above it.
local function join_unfinished(list, version)
    local line, above = list[#list], list[#list - 1]
    if above and line.sign and not above.has_relation and not above.is_ended
        and (version == 2 or not looks_apart(above, line)) then
        line.is_joined, line.is_doubtful = true, version == 1
        extend(above, table.remove(list))
        return join_unfinished(list, version)
    end
end

local function warn_of_first_doubt(lines, name)
    for _, line in ipairs(lines) do
        if line.is_doubtful then
            return core.warn(("%s:%d: this line is read as %s; to join two lines, end the first with its operator; to "
                .. "keep them apart, end it with ';'"):format(name, line.first,
                line.is_joined and "going on with the one above" or "a constraint of its own"))
        end
    end
end

---@param texts string[] the lines, without comments
---@param shapes string[]
---@param name string of the file
---@return {first: integer, last: integer, shape: string}[] constraints the lines of each, and the shape of its first
function wrapping.constraints(texts, shapes, name)
    local lines, list, version = {}, {}, 1
    for number, text in ipairs(texts) do
        local line = text:find("%S") and describe(text, shapes[number], number)
        if line and (line.shape ~= "" or line.depth ~= 0) then
            lines[#lines + 1] = line
        end
        if line and (line.depth ~= 0 or line.starts_open or line.ends_open or line.is_layout) then
            version = 2
        end
    end
    for _, line in ipairs(lines) do
        if #list > 0 then
            line.is_joined, line.is_doubtful = continues(list[#list], line, version)
        end
        if line.is_joined then
            extend(list[#list], line)
            join_unfinished(list, version)
        else
            list[#list + 1] = line
        end
    end
    warn_of_first_doubt(lines, name)
    return list
end

return wrapping
