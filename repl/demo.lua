-- Lectures: a script, shown and run a step at a time. A blank line between statements ends a step.

local core = require "quadchi.core"
local keys = require "quadchi.show.keys"
local native = require "quadchi.native"
local prompt = require "quadchi.repl.prompt"
local statement = require "quadchi.repl.statement"
local terminal = require "quadchi.show.terminal"
local textfile = require "quadchi.input.textfile"

-- A clicker sends PageDown and PageUp, or arrows.
local MEANINGS = {
    space = "on", enter = "on", right = "on", down = "on", ["page down"] = "on",
    b = "back", backspace = "back", left = "back", up = "back", ["page up"] = "back",
    p = "prompt", q = "quit",
}

-- A built-in lecture goes by its bare name, unless there is a file of that name.
local function read_lecture(path)
    local name = path or "paper"
    local file <close> = path and io.open(path)
    if not (file and file:read(0)) and package.preload["quadchi.examples." .. name] then
        return require("quadchi.examples." .. name), name .. ".lua"
    end
    return textfile.read(path)
end

local function read_steps(path)
    local text, name = read_lecture(path)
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

-- Waits for the lecturer, who may visit the prompt meanwhile. Returns "on", "back" or "quit".
local function wait(host, label)
    while true do
        -- Ctrl-C is for computations: one too many must not end the lecture.
        local answer = keys.choose(label .. "  b: back  p: prompt  q: quit", MEANINGS)
        if answer ~= "prompt" then
            return answer
        end
        io.stderr:write("Type resume, or Ctrl-D, to return to the lecture.\n")
        prompt.run(host, false, "resume")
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
        local shown, answer = as_typed(steps[at]), "on"
        -- The next step must not push the last one's result off the screen.
        if printed > 0 and printed + #shown + 2 > terminal.describe().rows then
            answer = wait(host, "Space or Enter: next")
        end
        if answer == "on" then
            host.run(core.print, "\n" .. table.concat(shown, "\n"))
            answer = wait(host, ("[%d/%d] Space or Enter: run"):format(at, #steps))
        end
        local before = core.lines_printed
        if answer == "quit" then
            break
        elseif answer == "on" then
            prompt.report(run_step(host, steps[at]))
        end
        at = answer == "on" and at + 1 or math.max(at - 1, 1)
        printed = core.lines_printed - before
    end
    return "done"
end

---@param host table
---@param path? string a file, or the name of a built-in lecture
---@return string outcome
---@return string? message
return function(host, path)
    local outcome, steps = host.run(read_steps, path)
    if outcome ~= "done" then
        return outcome, steps
    end
    return (native.terminal_size(0) and step_by_step or straight_through)(host, steps)
end
