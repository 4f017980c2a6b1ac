-- The records behind help(), the reference and the man page. The tests run every example.

local manual = { sections = {}, records = {} }

---@class Record
---@field signature string such as "euler(S [, options])" or "pencil:index(w)"
---@field text string its first sentence stands alone
---@field example string a line that ends in "--> value" gives that value
---@field name string
---@field owner string? the kind of object, for a method
---@field is_field boolean of the module, and no global

for _, part in ipairs { "sets", "shape", "pencils", "algebra", "showing", "session" } do
    for _, section in ipairs(require("quadchi.manual." .. part)) do
        local records = {}
        for i, entry in ipairs(section) do
            local owner, name = entry[1]:match("^(%a+):([%w_]+)")
            local field = entry[1]:match('^require "quadchi"%.([%w_]+)')
            records[i] = {
                signature = entry[1],
                text = entry[2]:gsub("%s+", " "),
                example = entry[3]:gsub("\n +", "\n"):match("^%s*(.-)%s*$"),
                name = name or field or entry[1]:match("^[%w_]+"),
                is_field = field ~= nil,
                owner = owner,
                is_topic = section.topics,
            }
            manual.records[#manual.records + 1] = records[i]
        end
        manual.sections[#manual.sections + 1] = { title = section.title, records = records }
    end
end

---@return table<string, boolean>
function manual.names()
    local names = {}
    for _, record in ipairs(manual.records) do
        names[record.name] = true
    end
    return names
end

return manual
