-- Plain lists.

local lists = {}

---@param list table
---@param transform fun(item: any, index: integer): any
---@return table
function lists.map(list, transform)
    local result = {}
    for i = 1, #list do
        result[i] = transform(list[i], i)
    end
    return result
end

---@param list table
---@return table
function lists.copy(list)
    return table.move(list, 1, #list, 1, {})
end

---@param list table
---@param test fun(item: any): any
---@return table items those that pass
function lists.filter(list, test)
    local kept = {}
    for _, item in ipairs(list) do
        kept[#kept + 1] = test(item) and item or nil
    end
    return kept
end

---@param list table
---@param test fun(item: any): any
---@return boolean
function lists.any(list, test)
    for _, item in ipairs(list) do
        if test(item) then
            return true
        end
    end
    return false
end

---@param t table
---@return any[] keys in order
function lists.keys(t)
    local keys = {}
    for key in pairs(t) do
        keys[#keys + 1] = key
    end
    table.sort(keys)
    return keys
end

---@param list any[]
---@return table places the index of each item
function lists.places(list)
    local places = {}
    for i, item in ipairs(list) do
        places[item] = i
    end
    return places
end

---The distinct strings in a list of strings and further such lists, which may be shared, in order.
---@param tree table
---@return string[]
function lists.leaves(tree)
    local found, seen, pending = {}, {}, { tree }
    while #pending > 0 do
        local item = table.remove(pending)
        if type(item) == "string" then
            found[#found + 1] = not seen[item] and item or nil
        elseif not seen[item] then
            for i = #item, 1, -1 do
                pending[#pending + 1] = item[i]
            end
        end
        seen[item] = true
    end
    return found
end

return lists
