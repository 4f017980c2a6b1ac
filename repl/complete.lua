-- Tab completion. It looks at values, and never runs the user's code.

local help = require "quadchi.show.help"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local manual = require "quadchi.manual.index"

local KEYWORDS = {
    "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in", "local", "nil",
    "not", "or", "repeat", "return", "then", "true", "until", "while",
}
local FIELDS = { set = { "space", "vars" }, pencil = { "forms", "vars" } }

local function inherited(value)
    local parent = rawget(debug.getmetatable(value) or {}, "__index")
    return type(parent) == "table" and parent or {}
end

local function field_of(value, key)
    if lists.places(FIELDS[kinds.of(value)] or {})[key] then
        return value[key]
    end
    return type(value) == "table" and rawget(value, key) or rawget(inherited(value), key)
end

local function members(value, separator)
    local names, owner = {}, help.owner_of(value)
    for _, holder in ipairs { type(value) == "table" and value or {}, inherited(value) } do
        for key, member in next, holder do
            if type(key) == "string" and key:find("^[%a_][%w_]*$")
                and (separator ~= ":" or type(member) == "function") then
                names[key] = true
            end
        end
    end
    for _, kind in ipairs(separator == ":" and { owner, owner == "profile" and "rows" or nil } or {}) do
        for name in pairs(help.METHODS[kind] or {}) do
            names[name] = true
        end
    end
    for _, name in ipairs(separator == "." and (owner == "profile" and { "breakpoints" } or FIELDS[owner]) or {}) do
        names[name] = true
    end
    return names
end

local function inside_string(line)
    local quote
    for character in line:gsub("\\.", ""):gmatch("[\"']") do
        quote = not quote and character or quote ~= character and quote or nil
    end
    return quote ~= nil
end

-- The names that may follow a path such as "a.b:".
local function names_after(path, line)
    if path == "" and line:find("^%s*%?") then
        return manual.names()
    elseif path == "" then
        local names = members(_G, ".")
        for _, keyword in ipairs(KEYWORDS) do
            names[keyword] = true
        end
        return names
    end
    local value = _G
    for key in path:gmatch("([^.:]*)[.:]") do
        value = field_of(value, key)
        if value == nil then
            return {}
        end
    end
    return members(value, path:sub(-1))
end

---@param line string up to the cursor
---@return string[]? words or nothing inside a string, where file names are completed
---@return string? word that each of them replaces
return function(line)
    if inside_string(line) then
        return nil
    end
    local word = line:sub(-200):match("[%w_.:]*$")
    local concatenated = word:match("^.*%.%.") or ""
    local path, start = word:sub(#concatenated + 1):match("^(.-)([%w_]*)$")
    local words = {}
    for name in pairs(names_after(path, line)) do
        if name:sub(1, #start) == start and (start:find("^_") or not name:find("^_")) then
            words[#words + 1] = concatenated .. path .. name
        end
    end
    table.sort(words)
    return words, word
end
