-- help(), from the records in manual/.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local manual = require "quadchi.manual.index"
local public = require "quadchi.public"
local rows = require "quadchi.objects.rows"
local strings = require "quadchi.strings"
local terminal = require "quadchi.show.terminal"

local help = {}

-- By the kind that heads a record's signature.
help.METHODS = {
    number = require("quadchi.objects.number").methods,
    poly = require("quadchi.objects.poly").methods,
    matrix = require("quadchi.objects.matrix").methods,
    vector = require("quadchi.objects.vector").methods,
    set = require("quadchi.objects.set").methods,
    pencil = require("quadchi.objects.pencil").methods,
    profile = require("quadchi.questions.euler").profile_methods,
    betti = require("quadchi.questions.shape").betti_methods,
    rows = rows.methods,
}
local OWNER_OF_KIND = {
    rat = "number", algebraic = "number", ["list of Betti numbers"] = "betti", ["table of rows"] = "rows",
}
local TOPIC_OF_KIND = {
    set = "set", pencil = "pencil", poly = "poly", matrix = "matrix", rat = "rat", algebraic = "numbers",
    vector = "vector", ["matrix of polynomials"] = "matrix", number = "numbers", report = "euler",
    enclosure = "sample", ["list of Betti numbers"] = "betti",
    factorisation = "factor", ["table of rows"] = "rows",
}

---@param value any
---@return string owner of its methods, as in help.METHODS; or else its kind
function help.owner_of(value)
    local kind = kinds.of(value)
    return kind == "table of rows" and rows.layout(value).parameter and "profile" or OWNER_OF_KIND[kind] or kind
end

local function records_of_value(value)
    return lists.filter(manual.records, function(record)
        return rawequal((help.METHODS[record.owner] or public)[record.name], value)
    end)
end

-- A name may follow a kind or a variable, as in "pencil:index" and "P:index".
local function records_named(text)
    local holder, name = text:match("^([%w_]+)[:.]([%w_]+)")
    name = name or text:match("^[%w_]*")
    local owner = holder and (help.METHODS[holder] and holder or help.owner_of(rawget(_G, holder)))
    local found = lists.filter(manual.records, function(record)
        return record.name == name and record.owner == owner
    end)
    return holder and #found > 0 and found or lists.filter(manual.records, function(record)
        return record.name == name
    end), name
end

-- Edits from one word to the other; swapping two neighbours is one.
local function distance(a, b)
    local costs = {}
    for i = 0, #a do
        costs[i] = {}
        for j = 0, #b do
            local cost = i + j
            if i > 0 and j > 0 then
                local change = a:byte(i) == b:byte(j) and 0 or 1
                cost = math.min(costs[i - 1][j] + 1, costs[i][j - 1] + 1, costs[i - 1][j - 1] + change)
            end
            if i > 1 and j > 1 and a:sub(i - 1, i) == b:sub(j - 1, j):reverse() then
                cost = math.min(cost, costs[i - 2][j - 2] + 1)
            end
            costs[i][j] = cost
        end
    end
    return costs[#a][#b]
end

---@param word string
---@return string? name the nearest public one, if any is near
function help.nearest(word)
    local best, least = nil, math.max(1, #word // 3) + 1
    word = word:sub(1, 40):lower()
    for _, record in ipairs(manual.records) do
        local cost = distance(word, record.name)
        cost = #word > 2 and record.name:find(word, 1, true) and math.min(cost, 1.5) or cost
        if cost < least then
            best, least = record.name, cost
        end
    end
    return best
end

local function show(record)
    local lines = terminal.wrap("  " .. record.text, terminal.prose_width(), "  ")
    table.insert(lines, 1, terminal.styled("bold", record.signature))
    lines[#lines + 1] = "  Example:"
    lines[#lines + 1] = "    " .. record.example:gsub("\n", "\n    ")
    return table.concat(lines, "\n")
end

-- With the command and the next prompt, it must fit 80 by 24.
local function overview()
    local lines = {}
    for _, section in ipairs(manual.sections) do
        local names = lists.map(section.records, function(record)
            return (record.owner and ":" or record.is_field and "." or "") .. record.name
        end)
        local heading = section.title .. ":"
        local wrapped = terminal.wrap(heading .. " " .. table.concat(names, " "), terminal.prose_width(), "    ")
        local text = table.concat(wrapped, "\n")
        lines[#lines + 1] = text:gsub("^[^:]*:", function(title)
            return terminal.styled("bold", title)
        end)
    end
    lines[#lines + 1] = ':name is a method, and so is each question; .name is in require "quadchi".'
    lines[#lines + 1] = '?name explains one. Try: euler "x^2 + y^2 + z^2 = 1"'
    return table.concat(lines, "\n")
end

---@param topic any a name, a function or an object
---@return string? text
---@return string? name that was looked for
function help.describe(topic)
    topic = type(topic) == "string" and topic:find("[=~]=") and "is_zero" or topic
    local found, name = records_of_value(topic), TOPIC_OF_KIND[kinds.of(topic)]
    if type(topic) == "string" then
        found, name = records_named(topic)
        name = #found == 0 and TOPIC_OF_KIND[kinds.of(rawget(_G, name))] or name
    end
    found = #found == 0 and name and records_named(name) or found
    return #found > 0 and table.concat(lists.map(found, show), "\n\n") or nil, name
end

---@param topic? any a name, a function or an object
function help.help(topic)
    if topic == nil then
        return core.print(overview())
    end
    local text, name = help.describe(topic)
    if text then
        return core.print(text)
    elseif type(topic) ~= "string" then
        kinds.refuse("help: argument #1", "a name, or a function or object of quadchi", topic)
    end
    local nearest = help.nearest(name)
    core.print(("There is no help on '%s'. %s"):format(strings.shorten(topic, 40),
        nearest and ("Did you mean %s?"):format(nearest) or "help() lists the names."))
end

---What the prompt says of a function of ours.
---@param f function
---@return string?
function help.hint(f)
    local record = records_of_value(f)[1]
    return record and ("function %s; ?%s explains it"):format(record.signature, record.name)
end

return help
