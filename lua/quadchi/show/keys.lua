-- Single keys, for lectures and the pager.

local native = require "quadchi.native"
local terminal = require "quadchi.show.terminal"

local keys = {}

local CHARACTERS = { [" "] = "space", ["\r"] = "enter", ["\n"] = "enter", ["\b"] = "backspace", ["\127"] = "backspace",
    ["\4"] = "end of input" }
local ARROWS = { A = "up", B = "down", C = "right", D = "left" }
local PAGES = { ["5"] = "page up", ["6"] = "page down" }

local function name_of(bytes)
    return CHARACTERS[bytes] or ARROWS[bytes:match("^\27[[O][%d;]*(%u)$")] or PAGES[bytes:match("^\27%[(%d+)[%d;]*~$")]
        or bytes:lower()
end

---Shows a label until one of the keys is pressed, and then erases it.
---@param label string
---@param meanings table<string, string> by a key's name, or its small letter
---@return string meaning "quit" at the end of input
function keys.choose(label, meanings)
    local erases = terminal.setting "TERM" ~= "dumb"
    while true do
        -- A label that wrapped could not be erased.
        local shown = label:sub(1, (native.terminal_size(2) or 80) - 1)
        local bytes = native.read_key((erases and "\r\27[K" or "") .. shown)
        io.stderr:write(erases and "\r\27[K" or "\n")
        local name = bytes == nil and "end of input" or bytes and name_of(bytes)
        if name == "end of input" or meanings[name] then
            return meanings[name] or "quit"
        end
    end
end

return keys
