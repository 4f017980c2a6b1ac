-- Sets and matrices from files.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local set = require "quadchi.set"
local source = require "quadchi.source"
local textfile = require "quadchi.textfile"

local read = {}

local DIRECTIVES = {
    vars = function(value)
        return source.names(value, "vars")
    end,
    space = function(value)
        return kinds.choice((value:match("^.*%S") or ""):lower(), "space", { "affine", "sphere", "projective" })
    end,
}

local function read_directive(spec, line, origin)
    local word, start = line:match("^%s*(%a+)%s*:%s*()")
    if not word then
        return false
    end
    local key = word:lower()
    if not DIRECTIVES[key] or spec[key] then
        local message = spec[key] and "there is already a '%s:' line" or "'%s:' is neither 'vars:' nor 'space:'"
        source.fail_at(line, line:find("%S"), message:format(word), origin)
    end
    local ok, value = pcall(DIRECTIVES[key], line:sub(start))
    spec[key] = ok and value or source.fail_at(line, start, value, origin)
    return true
end

---@param path string
---@return set
function read.set(path)
    local text, name = textfile.read(kinds.check(path, "string", "read_set: argument #1"))
    local spec, origins, count, start = {}, {}, 0, 1
    for _, stray in ipairs { "\u{a0}", "\u{feff}", "\26" } do
        text = text:find(stray, 1, true) and text:gsub(stray, " ") or text
    end
    -- Plain searches: patterns are slow on a line of half a million terms.
    while start <= #text do
        local stop = text:find("\n", start, true) or #text + 1
        local line = text:sub(start, stop - 1)
        line, start, count = line:sub(1, (line:find("#", 1, true) or 0) - 1), stop + 1, count + 1
        local origin = { file = name, line = count }
        if line:find("%S") and not read_directive(spec, line, origin) then
            spec[#spec + 1], origins[#spec + 1] = line, origin
        end
    end
    if #spec == 0 and not spec.vars then
        core.fail("%s: there is no formula in this file", name)
    end
    return set.new(set.coerce(spec, name, { origins = origins }))
end

---@param path string
---@return matrix
function read.matrix(path)
    local text, name = textfile.read(kinds.check(path, "string", "read_matrix: argument #1"))
    local m, message, offset = core.call("matrix_parse", text)
    return m or source.fail_at(text, offset, message, { file = name, line = 1 })
end

return read
