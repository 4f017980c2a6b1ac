-- Lectures: a script, shown and run a step at a time. A blank line between statements ends a step.

local complete = require "quadchi.repl.complete"
local core = require "quadchi.core"
local native = require "quadchi.native"
local prompt = require "quadchi.repl.prompt"
local statement = require "quadchi.repl.statement"
local terminal = require "quadchi.terminal"
local textfile = require "quadchi.textfile"

local function read_steps(path)
    local text, name = require "quadchi.examples.paper", "paper.lua"
    if path then
        text, name = textfile.read(path)
    end
    text = text:gsub("^#[^\n]*", "")
    local lines, steps, at = statement.lines(text), {}, 1
    while lines[at] do
        local step = {}
        while lines[at] and lines[at]:find("%S") do
            step[#step + 1], at = statement.take(lines, at, "@" .. name)
            -- A syntax error is better found before the lecture than in it.
            if step[#step].problem then
                core.fail("%s", step[#step].problem)
            end
        end
        steps[#steps + 1], at = #step > 0 and step or nil, at + 1
    end
    return steps
end

local function as_typed(step)
    local shown = {}
    for _, input in ipairs(step) do
        local is_comment = input.text:find("^%s*%-%-")
        for i, line in ipairs(statement.lines(input.text)) do
            shown[#shown + 1] = is_comment and terminal.styled("comment", line)
                or (i == 1 and statement.PROMPT or statement.CONTINUATION) .. terminal.styled("bold", line)
        end
    end
    return shown
end

-- Waits for the lecturer, who may visit the prompt meanwhile. Returns "", "p", "b" or "q".
local function wait(host, label)
    while true do
        local answer = host.read_line(label .. "  p: prompt  b: back  q: quit  ", complete)
        answer = answer == nil and "q" or answer and answer:match("^%s*(.-)%s*$"):lower()
        if answer and terminal.describe().attached and os.getenv("TERM") ~= "dumb" then
            io.stdout:write("\27[A\r\27[K")
            io.stdout:flush()
        end
        if answer == "p" then
            io.stderr:write("Type resume, or Ctrl-D, to return to the lecture.\n")
            prompt.run(host, false, "resume")
        end
        if answer and answer:find("^[pbq]?$") then
            return answer
        end
    end
end

local function run_step(host, step)
    for _, input in ipairs(step) do
        local outcome, message = prompt.execute(host, input)
        if outcome ~= "done" then
            return outcome, message
        end
    end
    return "done"
end

local function straight_through(host, steps)
    for i, step in ipairs(steps) do
        for j, input in ipairs(step) do
            local gap = i > 1 and j == 1 and "\n" or ""
            local outcome, message = host.run(core.print, gap .. table.concat(as_typed { input }, "\n"))
            if outcome == "done" then
                outcome, message = prompt.execute(host, input)
            end
            if outcome ~= "done" then
                return outcome, message
            end
        end
    end
    return "done"
end

local function step_by_step(host, steps)
    local at, printed = 1, 0
    while steps[at] do
        local shown, answer = as_typed(steps[at]), ""
        -- The next step must not push the last one's result off the screen.
        if printed + #shown + 2 > terminal.describe().rows then
            answer, printed = wait(host, "Enter: next"), 0
        end
        if answer == "" then
            host.run(core.print, "\n" .. table.concat(shown, "\n"))
            answer, printed = wait(host, ("[%d/%d] Enter: run"):format(at, #steps)), 0
        end
        if answer == "q" then
            break
        elseif answer == "b" then
            at = math.max(at - 1, 1)
        elseif answer == "" then
            local before = core.lines_printed
            local outcome, message = run_step(host, steps[at])
            if outcome ~= "done" then
                io.stderr:write(outcome == "error" and "error: " .. tostring(message) or "\ninterrupted", "\n")
            end
            at, printed = at + 1, core.lines_printed - before
        end
    end
    return "done"
end

---@param host table
---@param path? string the built-in lecture by default
---@return string outcome
---@return string? message
return function(host, path)
    local outcome, steps = host.run(read_steps, path)
    if outcome ~= "done" then
        return outcome, steps
    end
    return (native.terminal_size(0) and step_by_step or straight_through)(host, steps)
end
