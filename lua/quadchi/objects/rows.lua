-- Plain Lua lists that print well: tuples, and tables of rows.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local native = require "quadchi.native"
local number = require "quadchi.objects.number"
local strings = require "quadchi.strings"

local rows = { methods = {} }

rows.CELL_POLYNOMIAL_WIDTH = 28
-- The kinds of number that have the method decimal.
rows.EXACT = { rat = true, algebraic = true, enclosure = true }

---A float with a decimal point in every locale. A whole number of up to 15 digits is written in full.
---@param x number
---@param digits? integer significant ones; by default as many as a table shows
---@return string
function rows.float(x, digits)
    digits = x % 1 == 0 and math.max(digits or 0, 15) or digits or 6
    return x ~= x and "nan" or (("%." .. digits .. "g"):format(x):gsub(",", "."))
end

---A value as it appears inside a tuple or a table.
---@param value any
---@return string
function rows.brief(value)
    return kinds.of(value) == "algebraic" and number.spell(value, rows.CELL_POLYNOMIAL_WIDTH) or tostring(value)
end

local function list_kind(name, open, close)
    local metatable = kinds.define(name, {
        __tostring = function(list)
            return open .. table.concat(lists.map(list, rows.brief), ", ") .. close
        end,
    })
    return function(list)
        return kinds.of(list) == name and list or setmetatable(list, metatable)
    end
end

rows.point, rows.list = list_kind("point", "(", ")"), list_kind("list", "{", "}")

---Lines of cells, in columns.
---@param lines string[][]
---@param right table has a true value for each column that is set flush right
---@return string[]
function rows.align(lines, right)
    local widths = {}
    for _, line in ipairs(lines) do
        for i, cell in ipairs(line) do
            widths[i] = math.max(widths[i] or 0, strings.width(cell))
        end
    end
    return lists.map(lines, function(line)
        local cells = lists.map(line, function(cell, i)
            local padding = (" "):rep(widths[i] - strings.width(cell))
            return right[i] and padding .. cell or cell .. padding
        end)
        return table.concat(cells, "  "):match("^.*%S") or ""
    end)
end

---@class Column
---@field title string
---@field tex? string the title in LaTeX, if it is more than text
---@field key? string the field of a row; or else
---@field show? fun(row: table, spell: function, tex: boolean): string

local layouts = kinds.private()

---@param list table
---@return {columns: Column[], methods: table?, detail: any}
function rows.layout(list)
    return layouts[list]
end

---@param row table
---@param column Column one with a key
---@return any value "" where the row has none
function rows.cell(row, column)
    local value = row[column.key]
    if kinds.of(value) == "table" then
        return rows.list(lists.copy(value))
    end
    return value == nil and "" or value
end

local function cell_text(row, column)
    if not column.key then
        return column.show(row, rows.brief, false)
    end
    local value = rows.cell(row, column)
    return math.type(value) == "float" and rows.float(value) or (rows.brief(value):gsub("%c", " "))
end

---@param list table
---@param most? integer show only so many rows, from both ends
---@return string
function rows.format(list, most)
    local columns, right = layouts[list].columns, {}
    local lines = {
        lists.map(columns, function(column, i)
            right[i] = column.key and lists.any(list, function(row)
                return math.type(row[column.key]) or rows.EXACT[kinds.of(row[column.key])]
            end)
            return (column.title:gsub("%c", " "))
        end),
    }
    local omitted = most and #list - most or 0
    for i, row in ipairs(list) do
        if omitted <= 0 or i <= most // 2 or i > most // 2 + omitted then
            lines[#lines + 1] = lists.map(columns, function(column)
                return cell_text(row, column)
            end)
        end
    end
    local text = rows.align(lines, right)
    if omitted > 0 then
        table.insert(text, most // 2 + 2, ("... %d more rows ..."):format(omitted))
    end
    return table.concat(text, "\n")
end

local Rows = kinds.define("table of rows", {
    __tostring = function(list)
        return rows.format(list)
    end,
    __index = function(list, key)
        return (layouts[list].methods or {})[key] or rows.methods[key]
    end,
})

---@param list table[]
---@param layout table
---@return table list
function rows.new(list, layout)
    layouts[list] = layout
    return setmetatable(list, Rows)
end

local function column_names(list, columns)
    local used = {}
    for _, row in ipairs(list) do
        for key in pairs(row) do
            if type(key) == "string" then
                used[key] = true
            end
        end
    end
    local names = columns == nil and lists.keys(used) or kinds.table(columns, "rows: columns")
    if #names == 0 then
        core.fail('rows: there is no column: name the entries of a row, as in { n = 4 }, or give columns = { "n" }')
    end
    for i, name in ipairs(names) do
        kinds.check(name, "string", "rows: column " .. i)
        if #list > 0 and not used[name] then
            core.fail("rows: no row has an entry named '%s'", name)
        end
    end
    return names
end

---A user's table. It shares its rows with the list.
---@param spec table a list of rows, with the optional field `columns`
---@return table
function rows.from_list(spec)
    local list = lists.map(kinds.table(spec, "rows: argument #1", { "columns" }), function(row, i)
        return type(row) == "table" and row or kinds.refuse("rows: row " .. i, "a table", row)
    end)
    local columns = lists.map(column_names(list, spec.columns), function(name)
        return { title = name, key = name }
    end)
    return rows.new(list, { columns = columns })
end

---@param list table of rows
---@param path? string
---@return string? text if there is no path
function rows.methods.csv(list, path)
    local text = require("quadchi.show.csv").text(kinds.check(list, "table of rows", "csv: argument #1"))
    if path == nil then
        return text
    end
    local ok, problem = native.replace_file(kinds.check(path, "string", "csv: argument #2"), text)
    if not ok then
        core.fail("csv: cannot write %s", problem)
    end
end

return rows
