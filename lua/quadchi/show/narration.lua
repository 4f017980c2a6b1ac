-- The page on which explain writes: in full and a screen at a time, or briefly on one screen.

local core = require "quadchi.core"
local pager = require "quadchi.show.pager"
local strings = require "quadchi.strings"
local terminal = require "quadchi.show.terminal"

local narration = {}

-- With the command and the next prompt, this fills 24 rows.
local BRIEF_LINES, BRIEF_ENDING = 22, 10

---@class Page
---@field brief boolean
---@field put fun(line: string)
local Page = {}
Page.__index = Page

---A paragraph.
---@param indent integer
---@param template string
function Page:say(indent, template, ...)
    local margin = (" "):rep(indent)
    for _, line in ipairs(terminal.wrap(margin .. template:format(...), terminal.prose_width(), margin .. "  ")) do
        self.put(line)
    end
end

---A paragraph that may be long with the user's input, and that the brief form cuts to a line.
---@param indent integer
---@param template string
function Page:quote(indent, template, ...)
    local text = template:format(...)
    self:say(indent, "%s", self.brief and strings.shorten(text, terminal.prose_width() - indent) or text)
end

---@param template string
function Page:heading(template, ...)
    if not self.brief then
        self.put("")
        self.put(terminal.styled("bold", template:format(...)))
    end
end

---@param text string lines that must not be wrapped
function Page:block(text)
    for line in text:gmatch("[^\n]+") do
        self.put(strings.shorten("    " .. line, terminal.prose_width()))
    end
end

-- For a step of which only the result is wanted.
narration.NOWHERE = setmetatable({ brief = true, put = function() end }, Page)

---@param write fun(page: Page)
function narration.in_full(write)
    pager.run(function(put)
        write(setmetatable({ brief = false, put = put }, Page))
    end)
end

---If it is still too long, the middle gives way: the beginning states the problem, and the end answers it.
---@param write fun(page: Page)
function narration.briefly(write)
    local lines = {}
    write(setmetatable({
        brief = true,
        put = function(line)
            lines[#lines + 1] = line
        end,
    }, Page))
    if #lines > BRIEF_LINES then
        local kept = table.move(lines, 1, BRIEF_LINES - BRIEF_ENDING - 1, 1, {})
        kept[#kept + 1] = ("  ... %d lines ..."):format(#lines - BRIEF_LINES + 1)
        lines = table.move(lines, #lines - BRIEF_ENDING + 1, #lines, #kept + 1, kept)
    end
    core.print(table.concat(lines, "\n"))
end

return narration
