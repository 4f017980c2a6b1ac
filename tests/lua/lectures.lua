-- Lectures and the pager, on a real pseudo-terminal.
local t = require "harness"

local TALK = '"$Q" --demo '
    .. t.file("talk.lua", "-- First.\nn = 100\n\n-- Second.\nprint(n + 1)\n\nprint(n + 2)\n\nprint(n + 3)\n")

-- The lines between one wait for a key and the next.
local function screens(shown)
    local list = {}
    for screen in (shown .. "\27[K\27[K"):gmatch("(.-)\27%[K[^\n]-\27%[K") do
        local lines = {}
        for line in screen:gsub("\27%[[%d;?]*%a", ""):gmatch("(.-)\n") do
            lines[#lines + 1] = line
        end
        list[#list + 1] = lines
    end
    return list
end

local function check_fit(shown)
    for _, lines in ipairs(screens(shown)) do
        assert(#lines < 24, table.concat(lines, "\n"))
        for _, line in ipairs(lines) do
            assert(utf8.len(line) < 80, line)
        end
    end
end

t.test("single keys go on and back, in both of a terminal's spellings", function()
    local script = {}
    local on = { " ", "\r", "\27[C", "\27OC", "\27[B", "\27[6~" }
    for i, back in ipairs { "b", "\127", "\27[D", "\27OD", "\27[A", "\27[5~" } do
        table.move({ "<[1/4]", ">" .. on[i], "<[2/4]", ">" .. back }, 1, 4, #script + 1, script)
    end
    -- F5, a full stop and Escape come from a clicker's other buttons.
    table.move({ "<[1/4]", ">\27[15~.\3", "<[1/4]", ">\27[6~\27[6~", "<101", "<[3/4]", ">\27", "<[3/4]", ">q" }, 1, 9,
        #script + 1, script)
    local shown, status = t.terminal(TALK, script)
    t.same(status, 0)
    t.lacks(shown, "102")
end)

t.test("a lecture can be left for the prompt, and resumed", function()
    local shown, status = t.terminal(TALK, {
        "<First.", "<[1/4]", ">\r", "<[2/4]", ">p", "<Type resume", "<quadchi> ", ">n = n * 5\r", "<quadchi> ",
        ">resume\r", "<[2/4]", ">\r", "<501", "<[3/4]", ">\4",
    })
    t.same(status, 0)
    t.lacks(shown, "502")
end)

t.test("each built-in lecture runs by Space alone in 80 by 24", function()
    for name, part in pairs { paper = "Ω₁", beyond = "betti" } do
        local shown, status = t.terminal('"$Q" --demo ' .. name, { "*q: " })
        t.same(status, 0)
        t.has(shown, part)
        t.lacks(shown, "error")
        check_fit(shown)
    end
end)

t.test("a lecture stopped by Ctrl-Z gives the terminal back, and takes keys again", function()
    t.terminal("env PS1='shell$ ' sh -i", {
        "<shell$ ", ">" .. TALK .. "\r", "<[1/4]", "?raw", ">\26", "<shell$ ", "?cooked", ">fg\r", "<[1/4]", "?raw",
        "> ", "<[2/4]", ">q", "<shell$ ", "?cooked", ">exit\r",
    })
end)

t.test("explain is paged on a terminal, and can be stopped", function()
    local command = [["$Q" -e 'explain "1 <= x^2 + y^2 <= 4" print "after"']]
    local shown = t.terminal(command, { "*q: stop" })
    check_fit(shown)
    local whole = t.shell(command)
    t.same(#screens(shown), (select(2, whole:gsub("\n", "")) - 2) // 22 + 1)
    shown = t.terminal(command, { "<q: stop", ">\r", "<q: stop", ">q", "<after" })
    t.same(#screens(shown)[2], 1)
    t.lacks(shown, "Mayer")
    t.same(#screens(t.terminal(command, { "<q: stop", ">a" })), 2)
    t.same(select(2, t.terminal(command, { "<q: stop", ">\3" })), 130)
end)
