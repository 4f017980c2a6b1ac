-- Checks the rules of the layout that no compiler knows: lua tools/house.lua FILE.[ch]...
-- It prints each breach as FILE: REASON, and fails if there is one.

-- Each folder may include only those before it. A folder that is not listed belongs to its parent.
local LAYERS = {
    "core/base", "core/algebra", "core/numbers", "core/floating", "core/ideals", "core/sets", "core/read",
    "core/read/formula", "core/read/matrix", "core/cad", "core/adjacency", "core/pencil", "core/spectral",
    "core/sweep", "core/critical", "core/paper", "core/reduce", "core/points", "core/duality", "core/solve",
    "core/draw", "lua/wire", "lua/ops", "lua/worker", "lua/terminal", "lua", "repl", "tests",
}
-- These take a boolean as the value to store, where it needs no name, or are a library's.
local TAKES_A_VALUE = {
    write_boolean = true, lua_pushboolean = true, atomic_exchange = true, memset = true, memchr = true,
    luaL_requiref = true, luaL_fileresult = true,
}

local ranks = {}
for rank, folder in ipairs(LAYERS) do
    ranks[folder] = rank
end

local breaches = 0

local function complain(path, reason, ...)
    print(("%s: " .. reason):format(path, ...))
    breaches = breaches + 1
end

local function layer_of(path)
    local folder = path:match("^(.*)/")
    return folder and (ranks[folder] and folder or layer_of(folder))
end

local texts = {}
for _, path in ipairs(arg) do
    local file <close> = assert(io.open(path))
    texts[path] = file:read("a"):gsub("/%*.-%*/", "")
end

local function resolve(path, name)
    for _, folder in ipairs { path:match("^(.*)/"), "core", "lua" } do
        if texts[folder .. "/" .. name] then
            return folder .. "/" .. name
        end
    end
end

-- A module is a header with its source.
local uses = {}

local function check_includes(path)
    local module, layer = path:sub(1, -3), layer_of(path)
    if not layer then
        return complain(path, "lies in no layer of tools/house.lua")
    end
    for name in texts[path]:gmatch('#include "(.-)"') do
        local header = resolve(path, name) or path
        local other = header:sub(1, -3)
        if (ranks[layer_of(header)] or 0) > ranks[layer] then
            complain(path, "includes %s, which lies above it", header)
        elseif other ~= module and uses[other .. " " .. module] then
            complain(path, "it and %s include each other", other)
        end
        uses[module .. " " .. other] = true
    end
end

local definitions = {}

local function check_types(path)
    for definition in texts[path]:gsub("%b{}", ""):gsub("__attribute__%b()", ""):gmatch("%f[%w]typedef%s(.-);") do
        local name = definition:match("%(%*([%w_]+)%)") or definition:match("([%w_]+)%s*[(%[]")
            or definition:match("([%w_]+)%s*$")
        for _, earlier in ipairs(definitions[name] or {}) do
            if path:find("h$") or earlier:find("h$") then
                complain(path, "the public type %s is also defined in %s", name, earlier)
            end
        end
        definitions[name] = definitions[name] or {}
        table.insert(definitions[name], path)
    end
end

local function check_booleans(path, text)
    for name, arguments in text:gmatch("([%w_]+)(%b())") do
        local inside = arguments:sub(2, -2)
        local own = "," .. inside:gsub("%b()", "()"):gsub("%b{}", "{}"):gsub("%s", "") .. ","
        if not TAKES_A_VALUE[name] and (own:find(",true,") or own:find(",false,")) then
            complain(path, "a bare boolean in a call of %s", name)
        end
        check_booleans(path, inside)
    end
end

for _, path in ipairs(arg) do
    check_includes(path)
    check_types(path)
    check_booleans(path, texts[path]:gsub("'\\?.'", "''"):gsub('\\"', ""):gsub('"[^"\n]*"', '""'))
end
os.exit(breaches == 0)
