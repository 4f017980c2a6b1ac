-- How the prompt shows a value.

local core = require "quadchi.core"
local strings = require "quadchi.strings"
local terminal = require "quadchi.show.terminal"

local display = {}

local DEEPEST, MOST_ITEMS, MOST_SCREENS = 3, 100, 4

local function is_plain(x)
    return type(x) == "table" and not rawget(debug.getmetatable(x) or {}, "__tostring")
end

local function spell(x, depth)
    if type(x) == "string" then
        return (("%q"):format(x):gsub("\\\n", "\\n"))
    elseif not is_plain(x) then
        return type(x) == "function" and "function" or tostring(x)
    elseif depth > DEEPEST then
        return "{...}"
    end
    local items, fields, length = {}, {}, 0
    while rawget(x, length + 1) ~= nil do
        length = length + 1
        items[length] = length <= MOST_ITEMS and spell(x[length], depth + 1) or nil
    end
    local total = length
    for key, value in next, x do
        if math.type(key) ~= "integer" or key < 1 or key > length then
            total = total + 1
            if #items + #fields < MOST_ITEMS then
                local name =
                    type(key) == "string" and key:match("^[%a_][%w_]*$") or "[" .. spell(key, DEEPEST + 1) .. "]"
                fields[#fields + 1] = name .. " = " .. spell(value, depth + 1)
            end
        end
    end
    table.sort(fields)
    table.move(fields, 1, #fields, #items + 1, items)
    items[#items + 1] = total > #items and ("... %d more"):format(total - #items) or nil
    return "{" .. table.concat(items, ", ") .. "}"
end

-- A value that would fill several screens is cut, so that it does not bury the session.
local function fitted(text)
    local screen = terminal.describe()
    local room, used = MOST_SCREENS * screen.rows, 0
    for start, line in text:gmatch("()([^\n]*)") do
        used = used + #line // screen.columns + 1
        if (screen.attached or core.notebook) and used > room then
            local kept = text:sub(1, start - 1) .. strings.shorten(line, 3 * screen.columns)
            return ("%s\n(shortened from %d characters; print(ans) shows all)"):format(kept, #text)
        end
    end
    return text
end

---Shows the values, separated by tabs.
function display.values(...)
    local pieces = table.pack(...)
    for i = 1, pieces.n do
        local x = pieces[i]
        pieces[i] =
            is_plain(x) and spell(x, 1) or type(x) == "function" and require("quadchi.show.help").hint(x) or tostring(x)
    end
    local text = table.concat(pieces, "\t")
    if core.notebook then
        core.notebook.show_values(fitted(text), text, ...)
    else
        core.print(fitted(text))
    end
end

return display
