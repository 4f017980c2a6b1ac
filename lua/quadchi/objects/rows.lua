-- Plain Lua lists that print well: tuples, and tables of rows.

local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local strings = require "quadchi.strings"

local rows = {}

rows.CELL_POLYNOMIAL_WIDTH = 28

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
---@field tex string the title in LaTeX
---@field key? string the field of a row; or else
---@field show? fun(row: table, spell: function, tex: boolean): string

local layouts = kinds.private()

---@param list table
---@return {columns: Column[], methods: table?, detail: any}
function rows.layout(list)
    return layouts[list]
end

---@param list table
---@param most? integer show only so many rows, from both ends
---@return string
function rows.format(list, most)
    local columns, right = layouts[list].columns, {}
    local lines = {
        lists.map(columns, function(column, i)
            right[i] = column.key and list[1] and math.type(list[1][column.key]) == "integer"
            return column.title
        end),
    }
    local omitted = most and #list - most or 0
    for i, row in ipairs(list) do
        if omitted <= 0 or i <= most // 2 or i > most // 2 + omitted then
            lines[#lines + 1] = lists.map(columns, function(column)
                return column.key and rows.brief(row[column.key]) or column.show(row, rows.brief, false)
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
        return (layouts[list].methods or {})[key]
    end,
})

---@param list table[]
---@param layout table
---@return table list
function rows.new(list, layout)
    layouts[list] = layout
    return setmetatable(list, Rows)
end

return rows
