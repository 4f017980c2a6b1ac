-- What the prompt keeps: the clock, the timing switch and the transcript.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"

local session = {}

local HEADER = [[
-- A quadchi transcript. Run it with: quadchi FILE
local function keep(...)
    if select("#", ...) > 0 then
        ans = ...
        return true
    end
end
local function show(...)
    if keep(...) then
        print(...)
    end
end
]]

local script, started, just_saved = {}, false, false

---@param on? boolean
function session.timing(on)
    if on == nil then
        on = not core.settings.timing
    end
    core.settings.timing = kinds.check(on, "boolean", "timing: argument #1")
end

---@param kind? "cpu"|"wall"
---@return number seconds
function session.clock(kind)
    if kind ~= nil and kind ~= "cpu" and kind ~= "wall" then
        kinds.refuse("clock: argument #1", '"cpu" or "wall"', kind)
    end
    return kind == "wall" and native.clock() or native.cpu_seconds()
end

---Gives the random numbers a seed that the transcript can repeat.
function session.start()
    if not started then
        local seed = math.random(0)
        math.randomseed(seed)
        script[#script + 1], started = ("math.randomseed(0x%x)"):format(seed), true
    end
end

---@param input Statement
---@param outcome string "done", "error", "interrupted" or "unreadable"
function session.record(input, outcome)
    local code = input.code
    if input.expression and input.code:gsub("%-%-[^\n]*", ""):find("%S") then
        code = (input.shows and "show(" or "keep(") .. code .. (code:find("--", 1, true) and "\n)" or ")")
    end
    if outcome == "error" then
        -- What it did before the error still counts.
        code = ("pcall(function() -- this failed\n%s\nend)"):format(code)
    elseif outcome ~= "done" then
        code = ("-- %s: %s"):format(outcome, input.text:gsub("\n", "\n-- "))
    end
    -- A replay must not write over the transcript.
    script[#script + 1], just_saved = not just_saved and code:gsub("^%s*%(", ";(") or nil, false
end

---@param path string
function session.transcript(path)
    kinds.check(path, "string", "transcript: argument #1")
    just_saved = true
    local ok, problem = native.replace_file(path, HEADER .. table.concat(script, "\n") .. "\n")
    if not ok then
        core.fail("transcript: cannot write %s", problem)
    end
end

return session
