-- A table of rows as CSV, of which a spreadsheet computes nothing.

local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local rows = require "quadchi.objects.rows"

local csv = {}

-- Any double is told from its neighbours by so many digits.
local FLOAT_DIGITS = 17

local function float_field(x)
    local digits = 15
    while digits < FLOAT_DIGITS and tonumber(rows.float(x, digits)) ~= x do
        digits = digits + 1
    end
    return rows.float(x, digits)
end

-- A spreadsheet would take 1/2 for a date, and -1/2 for a formula.
local function exact_field(x)
    if kinds.of(x) == "rat" and not tostring(x):find("/") then
        return tostring(x)
    end
    local mantissa, exponent = x:decimal(FLOAT_DIGITS):match("^([^e]*)(.*)$")
    return (mantissa:find("%.") and mantissa:gsub("%.?0*$", "") or mantissa) .. exponent
end

-- An apostrophe marks as text what would be a formula, or an accountant's negative number such as (2).
local function text_field(text)
    if text:find("^[%c ]*[=+@-]") or text:find("^%(%d+%)$") then
        text = "'" .. text
    end
    return text:find('[%c",;]') and '"' .. text:gsub('"', '""') .. '"' or text
end

local function field(x)
    if math.type(x) == "float" and x - x == 0 then
        return float_field(x)
    elseif math.type(x) == "integer" then
        return tostring(x)
    elseif rows.EXACT[kinds.of(x)] then
        return exact_field(x)
    end
    return text_field(tostring(x))
end

-- Readers skip a blank line.
local function line(fields)
    local text = table.concat(fields, ",")
    return (text == "" and '""' or text) .. "\n"
end

---@param list table of rows
---@return string
function csv.text(list)
    local columns = rows.layout(list).columns
    local head = lists.map(columns, function(column)
        return text_field(column.title)
    end)
    return line(head) .. table.concat(lists.map(list, function(row)
        return line(lists.map(columns, function(column)
            return column.key and field(rows.cell(row, column)) or text_field(column.show(row, tostring, false))
        end))
    end))
end

return csv
