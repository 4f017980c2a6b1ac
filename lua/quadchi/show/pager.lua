-- Long output a screen at a time. Lines are shown as they come, and stay in the terminal's scrollback.

local core = require "quadchi.core"
local keys = require "quadchi.show.keys"
local native = require "quadchi.native"
local terminal = require "quadchi.show.terminal"

local pager = {}

local LABEL = "-- Space: next page  Enter: next line  a: all  q: stop --"
local MEANINGS = { space = "page", ["page down"] = "page", right = "page", enter = "line", down = "line", a = "all",
    q = "quit" }
local STOPPED = {}

---Calls write(put), where put(line) prints a line that fits the width. The reader may end it early.
---@param write fun(put: fun(line: string))
function pager.run(write)
    if not (terminal.describe().attached and native.terminal_size(2) and native.has_keyboard()) then
        return write(core.print)
    end
    local function page()
        return math.max(terminal.describe().rows - 2, 1)
    end
    local room = page()
    local ok, problem = pcall(write, function(line)
        if room == 0 then
            room = ({ page = page(), line = 1, all = math.huge })[keys.choose(LABEL, MEANINGS)] or error(STOPPED)
        end
        core.print(line)
        room = room - 1
    end)
    if not ok and problem ~= STOPPED then
        error(problem, 0)
    end
end

return pager
