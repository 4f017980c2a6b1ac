-- Sets and matrices from files.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local matrix = require "quadchi.objects.matrix"
local set = require "quadchi.objects.set"
local source = require "quadchi.input.source"
local textfile = require "quadchi.input.textfile"
local wrapping = require "quadchi.input.wrapping"

local read = {}

local DIRECTIVES = {
    vars = function(value)
        return source.names(value, "vars")
    end,
    space = function(value)
        return kinds.choice((value:match("^.*%S") or ""):lower(), "space", { "affine", "sphere", "projective" })
    end,
}

-- Before a relation, any other word and its colon are a label.
local function read_directive(spec, line, shape, origin)
    local word, start = line:match("^%s*(%a+)%s*:%s*()")
    local key = word and word:lower()
    if not word or not DIRECTIVES[key] and (shape:find("[=t]") or start > #line) then
        return false
    end
    if not DIRECTIVES[key] or spec[key] then
        local message = spec[key] and "there is already a '%s:' line" or "'%s:' is neither 'vars:' nor 'space:'"
        source.fail_at(line, line:find("%S"), message:format(word), origin)
    end
    local ok, value = pcall(DIRECTIVES[key], line:sub(start))
    spec[key] = ok and value or source.fail_at(line, start, value, origin)
    return true
end

-- The fences of Markdown come along when a block is copied.
local function read_file(path, where)
    local text, name = textfile.read(kinds.check(path, "string", where))
    return text:find("```", 1, true) and ("\n" .. text):gsub("\n```%w*", "\n"):sub(2) or text, name
end

-- Plain searches: patterns are slow on a line of half a million terms.
local function lines_without_comments(text)
    local lines, start = {}, 1
    for _, stray in ipairs { "\u{a0}", "\u{feff}", "\26" } do
        text = text:find(stray, 1, true) and text:gsub(stray, " ") or text
    end
    while start <= #text do
        local stop = text:find("\n", start, true) or #text + 1
        local line = text:sub(start, stop - 1)
        local comment = line:find("^%s*%%") or line:find("^%s*//") or line:find("#", 1, true)
        lines[#lines + 1], start = comment and line:sub(1, comment - 1) or line, stop + 1
    end
    return lines
end

---@param path string
---@return set
function read.set(path)
    local text, name = read_file(path, "read_set: argument #1")
    local lines, spec, origins = lines_without_comments(text), {}, {}
    local shapes = core.call("line_shapes", lines)
    for number, line in ipairs(lines) do
        lines[number] = read_directive(spec, line, shapes[number], { file = name, line = number }) and "" or line
    end
    for i, range in ipairs(wrapping.constraints(lines, shapes, name)) do
        spec[i], origins[i] = table.concat(lines, "\n", range.first, range.last), { file = name, line = range.first }
        if range.shape == "n" and range.last == range.first then
            core.warn(("%s:%d: a bare number n is read as n <= 0; if it counts a solver's equations, delete it and "
                .. "write '= 0' after each"):format(name, range.first))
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
    local text, name = read_file(path, "read_matrix: argument #1")
    local found, warning = source.parse_matrix(text, { file = name, line = 1 })
    if warning then
        core.warn(("%s: %s"):format(name, warning))
    end
    return matrix.new(found)
end

return read
