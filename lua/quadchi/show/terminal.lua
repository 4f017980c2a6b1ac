-- What standard output can show.

local core = require "quadchi.core"
local native = require "quadchi.native"
local strings = require "quadchi.strings"

local terminal = {}

---@param name string
---@return string? value of an environment variable, unless it is empty
function terminal.setting(name)
    local value = os.getenv(name)
    return value ~= "" and value or nil
end

---@return {columns: integer, rows: integer, attached: boolean, colour: boolean, unicode: boolean}
function terminal.describe()
    local setting = terminal.setting
    local columns, rows = native.terminal_size(1)
    local colour = columns ~= nil and not core.settings.ascii and not setting "NO_COLOR" and setting "TERM" ~= "dumb"
    local locale = setting "LC_ALL" or setting "LC_CTYPE" or setting "LANG" or ""
    return {
        columns = (columns or 0) > 0 and columns or 80,
        rows = (rows or 0) > 0 and rows or 24,
        attached = columns ~= nil,
        colour = colour,
        unicode = colour and locale:lower():find("utf%-?8") ~= nil,
    }
end

local STYLES = { bold = 1, faint = 2, comment = 36 }

---@param style "bold"|"faint"|"comment"
---@param text string
---@return string
function terminal.styled(style, text)
    return terminal.describe().colour and ("\27[%dm%s\27[0m"):format(STYLES[style], text) or text
end

---@return integer columns for running text
function terminal.prose_width()
    return math.min(terminal.describe().columns, 100) - 1
end

---Breaks at spaces; a word that is too long for a line is broken too.
---@param text string
---@param width integer
---@param indent? string for the lines after the first
---@return string[]
function terminal.wrap(text, width, indent)
    local lines = {}
    indent = indent or ""
    width = math.max(width, #indent + 8)
    while strings.width(text) > width do
        local head = text:sub(1, (utf8.len(text) and utf8.offset(text, width + 2) or width + 2) - 1)
        local line = head:match("^(.*%S) ") or head:gsub("[^\128-\191][\128-\191]*$", "")
        lines[#lines + 1], text = line, indent .. text:sub(#line + 1):gsub("^ +", "")
    end
    lines[#lines + 1] = text
    return lines
end

return terminal
