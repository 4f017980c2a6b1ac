-- The prompt: reading, running and showing.

local advised = require "quadchi.repl.advice"
local complete = require "quadchi.repl.complete"
local core = require "quadchi.core"
local display = require "quadchi.repl.display"
local native = require "quadchi.native"
local session = require "quadchi.show.session"
local statement = require "quadchi.repl.statement"

local prompt = {}

local BANNER = "quadchi %s. Type help() for the functions, ?euler for one, Ctrl-D to leave.\n"
local LEAVING = { exit = true, quit = true }

local function show(wanted, ...)
    if select("#", ...) > 0 then
        rawset(_G, "ans", (...))
        if wanted then
            display.values(...)
        end
    end
end

---Runs a statement, shows its values, and adds it to the transcript.
---@param host table
---@param input Statement
---@return string outcome "done", "error" or "interrupted"
---@return string? message
function prompt.execute(host, input)
    if not input.chunk then
        session.record(input, "unreadable")
        return "error", input.problem
    end
    local began, timed = native.clock(), core.settings.timing
    local outcome, message = host.run(function()
        show(input.shows, input.chunk())
    end)
    session.record(input, outcome)
    if timed and core.settings.timing then
        local seconds = native.clock() - began
        core.complain(seconds < 1 and ("time: %.1f ms"):format(1000 * seconds) or ("time: %.2f s"):format(seconds))
    end
    return outcome, message
end

---@param message any of an error
---@return string
function prompt.explain(message)
    return (advised(message):gsub("^input:1: ", ""))
end

---@param outcome string
---@param message? string
function prompt.report(outcome, message)
    if outcome == "interrupted" then
        core.complain("\ninterrupted")
    elseif outcome ~= "done" then
        core.complain("error: " .. prompt.explain(message))
    end
end

-- The topic of "?name", or of a bare "help".
local function question(line)
    return line:match("^%s*%?+%s*(.-)%s*$") or line:match("^%s*([%w_:.]+)%?%s*$") or line:match("^%s*help%s*$") and ""
end

---Runs the statements, up to the first that fails.
---@param host table
---@param lines string[]
---@return string outcome
---@return string? message
function prompt.run_lines(host, lines)
    local at, outcome, message = 1, "done", nil
    while lines[at] and outcome == "done" do
        local topic = question(lines[at])
        if topic then
            outcome, message = host.run(require("quadchi.show.help").help, topic ~= "" and topic or nil)
            at = at + 1
        elseif not lines[at]:find("%S") then
            at = at + 1
        else
            local input, following = statement.take(lines, at, "=input")
            outcome, message = prompt.execute(host, input)
            at = following
        end
    end
    return outcome, message
end

---@param lines string[]
---@return boolean
function prompt.is_unfinished(lines)
    local at = 1
    while lines[at] do
        local input, following = statement.take(lines, at, "=input")
        if input.unfinished then
            return true
        end
        at = following
    end
    return false
end

---@param host table
---@param greet boolean
---@param leaving? string one more word that ends the prompt
function prompt.run(host, greet, leaving)
    if greet then
        io.stderr:write(BANNER:format(native.version))
    end
    session.start()
    local pending = {}
    while true do
        local line = host.read_line(#pending > 0 and statement.CONTINUATION or statement.PROMPT, complete)
        local word = line and #pending == 0 and (line:match("^%s*(%a+)%s*$") or line:match("^%s*(%a+)%(%)%s*$"))
        if line == nil and #pending == 0 or word and (LEAVING[word] or word == leaving) and rawget(_G, word) == nil then
            io.stderr:write(line and "" or "\n")
            return
        elseif not line then
            if line == nil then
                prompt.report("error", "the input ends inside a statement")
            end
            pending = {}
        else
            local lines = statement.without_prompts(statement.lines(line), #pending > 0)
            table.move(lines, 1, #lines, #pending + 1, pending)
            if not prompt.is_unfinished(pending) then
                local entry = table.concat(pending, "\n")
                if entry:find("%S") then
                    host.remember(entry)
                end
                prompt.report(prompt.run_lines(host, pending))
                pending = {}
            end
        end
    end
end

return prompt
