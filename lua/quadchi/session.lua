-- What the prompt keeps: the timing switch and the transcript.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"

local session = {}

-- The inputs so far, as lines of a script.
session.script = {}

---@param on? boolean
function session.timing(on)
    core.settings.timing = on == nil and not core.settings.timing or on ~= nil and kinds.check(on, "boolean", "timing: argument #1")
end

local HEADER = [[
-- A quadchi transcript. Run it with: quadchi FILE
local function show(...)
    if select("#", ...) > 0 then
        ans = ...
        print(...)
    end
end
]]

---@param path string
function session.transcript(path)
    kinds.check(path, "string", "transcript: argument #1")
    local ok, problem = native.replace_file(path, HEADER .. table.concat(session.script, "\n") .. "\n")
    if not ok then
        core.fail("transcript: cannot write %s", problem)
    end
    session.calls = (session.calls or 0) + 1
end

return session
