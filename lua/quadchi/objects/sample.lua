-- The points that `sample` gives, their enclosed coordinates, and whether a point lies in a set.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"

local sample = {}

---@class Origin what the core proved about a sample
---@field witness string in the core's encoding
---@field system System that it lies in
---@field coordinates table as they were given out
---@field digits integer? of `decimals`
---@field decimals string[]?

-- Of a sample, its Origin; and of an enclosure, its Origin and its index.
local origins, enclosures = kinds.private(), kinds.private()

local function decimal(x, digits)
    local origin, index = table.unpack(enclosures[kinds.check(x, "enclosure", "decimal: argument #1")])
    digits = digits == nil and 15 or kinds.integer(digits, "decimal: argument #2", 1, 1000000)
    if origin.digits ~= digits then
        origin.decimals = core.call("witness_decimals", origin.witness, origin.system.space, digits)
        origin.digits = digits
    end
    return origin.decimals[index]
end

local function refuse_arithmetic()
    core.fail("a coordinate that is known by an enclosure has no exact arithmetic: use :decimal(digits) or :tonumber()")
end

local Enclosure = kinds.define("enclosure", {
    __index = {
        decimal = decimal,
        tonumber = function(x)
            return tonumber(decimal(x, 20)) + 0.0
        end,
    },
    __tostring = function(x)
        return decimal(x, 6) .. "..."
    end,
})
for _, event in ipairs { "add", "sub", "mul", "div", "pow", "unm", "lt", "le" } do
    Enclosure["__" .. event] = refuse_arithmetic
end

---@param system System
---@param coordinates table the numbers, and false for each that is not exact
---@param witness string
---@return table point
function sample.new(system, coordinates, witness)
    local origin = { witness = witness, system = system, coordinates = coordinates }
    for i = 1, #coordinates do
        if not coordinates[i] then
            coordinates[i] = setmetatable({}, Enclosure)
            enclosures[coordinates[i]] = { origin, i }
        end
    end
    local point = rows.point(lists.copy(coordinates))
    for i, name in ipairs(system.vars) do
        point[name] = point[i]
    end
    origins[point] = origin
    return point
end

-- A sample holds each coordinate twice, by place and by name, and an edit to either counts. It is read by name if it
-- has all the variables, and else in order, which must not give one of its names another value.
local function plain_point(point, vars, where)
    local origin, list, named = origins[point], {}, {}
    local own = origin.system.vars
    for i, name in ipairs(own) do
        if rawequal(point[i], origin.coordinates[i]) then
            list[i] = point[name]
        else
            list[i] = point[i]
        end
        named[name] = list[i]
    end
    table.move(point, #own + 1, #point, #own + 1, list)
    local places, shared, misplaced = lists.places(own), 0, nil
    for i, name in ipairs(vars) do
        shared = shared + (places[name] and 1 or 0)
        misplaced = misplaced or places[name] and places[name] ~= i and name
    end
    if #list ~= #vars or #list ~= #own then
        return list
    elseif misplaced and shared < #vars then
        core.fail("%s is a sample in other variables, and has '%s' in another place than the set", where, misplaced)
    end
    return misplaced and named or list
end

-- A list is read in order; a table without a first entry, by the names of the variables.
local function read_point(point, vars)
    local where = "contains: argument #2"
    if kinds.of(point) ~= "table" and kinds.of(point) ~= "point" and kinds.of(point) ~= "list" then
        kinds.refuse(where, "a point, such as {1, 2} or {x = 1, y = 2}", point)
    end
    point = origins[point] and plain_point(point, vars, where) or point
    kinds.table(point, where, vars)
    local by_name = point[1] == nil and next(point) ~= nil
    if #point ~= #vars and not (by_name and #point == 0) then
        core.fail("%s has %d coordinates, but the set lies in %d variables", where, #point, #vars)
    end
    return lists.map(vars, function(name, i)
        local x = point[by_name and name or i]
        if x == nil then
            core.fail("%s has no value for '%s'", where, name)
        end
        return enclosures[x] and x or number.real(x, ("%s: coordinate %d"):format(where, i))
    end)
end

-- The rows of the witness that hold the coordinates, if they are all those of one sample in that space.
local function witness_rows(origin, coordinates, space)
    if not origin or origin.system.space ~= space or #coordinates ~= #origin.coordinates then
        return nil
    end
    local order, taken = { space == "affine" and 0 or nil }, {}
    for i, x in ipairs(coordinates) do
        local place = i
        for j = 1, #coordinates do
            if not taken[place] and rawequal(origin.coordinates[place], x) then
                break
            end
            place = j < #coordinates and place % #coordinates + 1 or nil
        end
        if not place then
            return nil
        end
        taken[place], order[#order + 1] = true, space == "affine" and place or place - 1
    end
    return order
end

local function is_increasing(list)
    for i = 2, #list do
        if list[i] < list[i - 1] then
            return false
        end
    end
    return true
end

---An enclosure lies in the set that it was proved to lie in. All else is computed.
---@param S set
---@param point table
---@return boolean
function sample.contains(S, point)
    local system = set.system(kinds.check(S, "set", "contains: argument #1"))
    local coordinates, origin, enclosed = read_point(point, system.vars), origins[point], false
    for _, x in ipairs(coordinates) do
        if enclosures[x] then
            origin, enclosed = enclosures[x][1], true
        end
    end
    -- The witness spares the work of finding a field for exact coordinates, too.
    local order = witness_rows(origin, coordinates, system.space)
    if order and enclosed and origin.system == system and is_increasing(order) then
        return true
    elseif order then
        return core.call("contains_sample", system.code, origin.witness, order)
    elseif enclosed then
        core.fail("contains: an enclosed coordinate can be tested only with the rest of its sample, in the same space")
    end
    if system.space == "affine" then
        table.insert(coordinates, 1, 1)
    end
    return core.call("contains_point", system.code, coordinates)
end

return sample
