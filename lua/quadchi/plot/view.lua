-- Which part of the plane or of space to show. Any choice is correct; a good one shows the features.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local matrix = require "quadchi.matrix"
local number = require "quadchi.number"

local view = {}

-- A box about each quadric's centre, as wide as its axes; for a paraboloid or a line, about its nearest point.
local function features(atom, vars)
    local m, k = core.call("matrix_from_poly", { "affine", vars, false, false, { atom.poly }, { -1 } }), #vars
    local function entry(i, j)
        return m[i + 1][j + 1]
    end
    local quadratic, linear, size, slope = {}, {}, 0, 0
    for i = 1, k do
        quadratic[i], linear[i] = table.move(m[i + 1], 2, k + 1, 1, {}), { entry(0, i) }
        slope = slope + entry(0, i):tonumber() ^ 2
        for j = 1, k do
            size = math.max(size, math.abs(entry(i, j):tonumber()))
        end
    end
    local centre, reach = {}, {}
    if matrix.methods.rank(quadratic) == k then
        local inverse = matrix.methods.inverse(quadratic)
        local shift = inverse * matrix.new(linear)
        local level = (entry(0, 0) - (matrix.new(linear):transpose() * shift)[1][1]):tonumber()
        local definite = math.max(matrix.methods.inertia(quadratic)) == k
        for i = 1, k do
            local along = math.sqrt(math.abs(level * inverse[i][i]:tonumber()))
            centre[i] = -shift[i][1]:tonumber()
            reach[i] = definite and along or 2 * math.max(along, math.sqrt(math.abs(level) / size))
        end
        return centre, reach, definite
            and (entry(1, 1) > 0 and atom.signs & 4 == 0 or entry(1, 1) < 0 and atom.signs & 1 == 0)
    end
    local constant = entry(0, 0):tonumber()
    for i = 1, k do
        centre[i] = slope > 0 and -constant * entry(0, i):tonumber() / (2 * slope) or 0
        reach[i] = size > 0 and math.max(4 * math.sqrt(slope), 1.5 * math.sqrt(math.abs(constant) * size)) / size or 0
    end
    return centre, reach, false
end

-- The box about all the features; but a conjunction lies inside each of its solid ellipsoids.
local function bounds(system)
    local all, inside, required = {}, {}, kinds.places(system.formula.op == "and" and system.formula or {})
    for _, atom in ipairs(system.atoms) do
        local centre, reach, solid = features(atom, system.vars)
        for i, middle in ipairs(centre) do
            local low, high = middle - reach[i], middle + reach[i]
            all[i] = { math.min(low, (all[i] or {})[1] or low), math.max(high, (all[i] or {})[2] or high) }
            if solid and required[atom] and (not inside[i] or high - low < inside[i][2] - inside[i][1]) then
                inside[i] = { low, high }
            end
        end
    end
    return inside[1] and inside or all
end

local ROUND_SIZES = { "1", "5/4", "3/2", "2", "5/2", "3", "4", "5", "6", "8", "10" }

---@param system System
---@return rat[] centre
---@return rat radius
function view.choose(system)
    local box, half = bounds(system), 0
    local centre = kinds.map(system.vars, function(_, i)
        local low, high = table.unpack(box[i] or { 0, 0 })
        half = math.max(half, (high - low) / 2)
        return (low + high) / 2
    end)
    for _, x in ipairs { half, table.unpack(centre) } do
        if x ~= x or math.abs(x) > 1e100 then
            core.fail("plot: the set's numbers are too large or too small to draw")
        end
    end
    half = half > 1e-100 and half * (#centre == 2 and 1.2 or 1.3) or 2
    local unit = number.rat(10) ^ math.floor(math.log(half, 10))
    local radius
    for _, size in ipairs(ROUND_SIZES) do
        radius = radius or unit:tonumber() * number.rat(size):tonumber() >= half and unit * size or nil
    end
    radius = radius or unit * 10
    local grid = radius / 5 < unit and unit / 4 or unit
    return kinds.map(centre, function(x)
        return number.rat(("%.0f"):format(x / grid:tonumber())) * grid
    end), radius
end

return view
