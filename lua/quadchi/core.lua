-- Calls into the C core, the settings that govern them, and errors and warnings.

local native = require "quadchi.native"

local core = {}

-- `timeout` is in seconds and `max_memory` in bytes, for each computation; nil leaves the default.
core.settings = { threads = native.processors, ascii = false, timing = false }

core.limits = { nesting = 200, variables = 5000, set_degree = 100, file_bytes = 1 << 30 }

---Raises an error without a position in the library's own code.
---@param template string
function core.fail(template, ...)
    error(select("#", ...) > 0 and template:format(...) or template, 0)
end

---@class Notebook
---@field complain fun(text: string)
---@field show_values fun(text: string, whole: string, ...) the text may be shortened
---@field show_picture fun(picture: Figure, page: string?)

---What takes the terminal's place, when the program serves a notebook.
---@type Notebook?
core.notebook = nil

---Writes a line to standard error, after all that was printed before it.
---@param line string
function core.complain(line)
    if core.notebook then
        return core.notebook.complain(line .. "\n")
    end
    io.stdout:flush()
    io.stderr:write(line, "\n")
end

local warned = {}

---Warns once for each message.
---@param message string
function core.warn(message)
    if not warned[message] then
        warned[message] = true
        core.complain("quadchi: warning: " .. message)
    end
end

-- A lecture uses this to tell how full the screen is.
core.lines_printed = 0

---Writes a line of results. Unlike Lua's own print, it notices a full disk or a closed pipe.
---@param line string|integer
function core.print(line)
    local ok, problem = io.stdout:write(line, "\n")
    core.lines_printed = core.lines_printed + 1 + select(2, tostring(line):gsub("\n", "\n"))
    if ok then
        ok, problem = io.stdout:flush()
    end
    if not ok then
        core.fail("cannot write to standard output: %s", problem)
    end
end

-- By the bits with which the core reports them.
local DOUBTS = {
    "a float is no short decimal or small fraction, so its exact binary value is used; "
        .. 'write the number in a string, or as rat "...", and a root as sqrt(2), not math.sqrt(2)',
    "a float of 13 to 15 digits is taken as exactly that decimal; if it was computed it has been rounded: "
        .. 'write sqrt(5) for math.sqrt(5) and compute with rat, or put the digits in a string',
}

local function results(doubts, ok, ...)
    for i = 1, doubts and #DOUBTS or 0 do
        if doubts >> i - 1 & 1 == 1 then
            core.warn(DOUBTS[i])
        end
    end
    if not ok then
        error((...), 0)
    end
    return ...
end

---@param limits table with threads, timeout and max_memory
---@param operation string
function core.call_within(limits, operation, ...)
    return results(native.call(limits, operation, ...))
end

---@param operation string
function core.call(operation, ...)
    return results(native.call(core.settings, operation, ...))
end

local UNITS = { [""] = 0, k = 10, m = 20, g = 30, t = 40 }

---@param size any a number of bytes, or a string such as "500M" or "2GB"
---@return number? bytes
function core.parse_size(size)
    if type(size) == "string" then
        local digits, unit = size:lower():match("^%s*([%d.]+)%s*([kmgt]?)i?b?%s*$")
        size = tonumber(digits or "") and tonumber(digits) * 2 ^ UNITS[unit]
    end
    return type(size) == "number" and size >= 1 and size < 2 ^ 62 and size or nil
end

return core
