-- Polylines and polygons. A path is a list of points, each {x, y, z}; the window is [-1, 1] each way.

local lists = require "quadchi.lists"

local paths = {}

---@param a number[]
---@param b number[]
---@param share number
---@return number[] point
function paths.between(a, b, share)
    return { a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2]), a[3] + share * (b[3] - a[3]) }
end

---@param a number[]
---@param b number[]
---@return number
function paths.dot(a, b)
    return a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
end

local function difference(a, b)
    return { a[1] - b[1], a[2] - b[2], a[3] - b[3] }
end

---@param a number[]
---@param b number[]
---@return number
function paths.distance(a, b)
    local step = difference(a, b)
    return math.sqrt(paths.dot(step, step))
end

---@param path number[][]
---@param target number[]
---@return number[] point of the path
function paths.nearest(path, target)
    local best = path[1]
    for i = 2, #path do
        local step = difference(path[i], path[i - 1])
        local share = paths.dot(difference(target, path[i - 1]), step) / math.max(paths.dot(step, step), 1e-300)
        local foot = paths.between(path[i - 1], path[i], math.max(0, math.min(1, share)))
        best = paths.distance(foot, target) < paths.distance(best, target) and foot or best
    end
    return best
end

---@param points number[][] at least one
---@return number[] middle of the box around them
---@return number size its longest side
function paths.box(points)
    local middle, size = {}, 0
    for axis = 1, 3 do
        local low, high = math.huge, -math.huge
        for _, point in ipairs(points) do
            low, high = math.min(low, point[axis]), math.max(high, point[axis])
        end
        middle[axis], size = (low + high) / 2, math.max(size, high - low)
    end
    return middle, size
end

---A convex region tells between which shares of a segment it holds it; none if the first is not the less.
---@alias Convex fun(a: number[], b: number[]): number, number

---@param normal number[]
---@param level number
---@return Convex region where normal . x <= level
function paths.half_space(normal, level)
    return function(a, b)
        local first, last = paths.dot(normal, a) - level, paths.dot(normal, b) - level
        if first > 0 and last > 0 then
            return 1, 0
        end
        return first > 0 and first / (first - last) or 0, last > 0 and first / (first - last) or 1
    end
end

paths.SQUARE = lists.map({ { 1, 0, 0 }, { -1, 0, 0 }, { 0, 1, 0 }, { 0, -1, 0 } }, function(normal)
    return paths.half_space(normal, 1)
end)

paths.BALL = {
    function(a, b)
        local step = difference(b, a)
        local square = math.max(paths.dot(step, step), 1e-300)
        local middle = -paths.dot(a, step) / square
        local foot = paths.between(a, b, middle)
        local half = math.sqrt(math.max(0, 1 - paths.dot(foot, foot)) / square)
        return math.max(0, middle - half), math.min(1, middle + half)
    end,
}

local function clip_once(pieces, path, region)
    local piece
    for i = 2, #path do
        local from, to = region(path[i - 1], path[i])
        if from < to then
            if from > 0 or not piece then
                piece = { paths.between(path[i - 1], path[i], from) }
                pieces[#pieces + 1] = piece
            end
            piece[#piece + 1] = paths.between(path[i - 1], path[i], to)
        end
        piece = from < to and to == 1 and piece or nil
    end
    return pieces
end

---@param path number[][]
---@param regions Convex[]
---@return number[][][] pieces that lie in them all
function paths.clip(path, regions)
    local pieces = { path }
    for _, region in ipairs(regions) do
        local kept = {}
        for _, piece in ipairs(pieces) do
            clip_once(kept, piece, region)
        end
        pieces = kept
    end
    return pieces
end

---Replaces each excursion from a half-space by a chord, which keeps the winding numbers inside it.
---@param ring number[][] closed
---@param half_spaces Convex[]
---@return number[][] ring closed, or empty
function paths.clip_ring(ring, half_spaces)
    for _, half_space in ipairs(half_spaces) do
        local joined = {}
        for _, piece in ipairs(clip_once({}, ring, half_space)) do
            table.move(piece, 1, #piece, #joined + 1, joined)
        end
        joined[#joined + 1] = joined[1]
        ring = joined
    end
    return ring
end

---@param path number[][]
---@param longest number
---@return number[][] path with no longer segment
function paths.subdivide(path, longest)
    local fine = { path[1] }
    for i = 2, #path do
        local count = math.ceil(paths.distance(path[i - 1], path[i]) / longest)
        for step = 1, count do
            fine[#fine + 1] = paths.between(path[i - 1], path[i], step / count)
        end
    end
    return fine
end

---@param path number[][]
---@param into? table
---@return number[] into x, y, x, y, ... in a figure's coordinates
function paths.flatten(path, into)
    into = into or {}
    for _, point in ipairs(path) do
        into[#into + 1], into[#into + 2] = (point[1] + 1) / 2, (point[2] + 1) / 2
    end
    return into
end

---@param ring number[] x, y, x, y, ...
---@return number area that it encloses, with a sign for its direction
function paths.area(ring)
    local twice, last_x, last_y = 0, ring[#ring - 1], ring[#ring]
    for i = 1, #ring, 2 do
        twice = twice + (last_x - ring[i]) * (last_y + ring[i + 1])
        last_x, last_y = ring[i], ring[i + 1]
    end
    return twice / 2
end

---Where rings cross the line at height y. By the even-odd rule they enclose every second gap.
---@param rings number[][] each x, y, x, y, ...
---@param y number
---@return number[] xs in order
function paths.crossings(rings, y)
    local xs = {}
    for _, ring in ipairs(rings) do
        local last_x, last_y = ring[#ring - 1], ring[#ring]
        for i = 1, #ring, 2 do
            if (ring[i + 1] > y) ~= (last_y > y) then
                xs[#xs + 1] = last_x + (ring[i] - last_x) * (y - last_y) / (ring[i + 1] - last_y)
            end
            last_x, last_y = ring[i], ring[i + 1]
        end
    end
    table.sort(xs)
    return xs
end

---@param xs number[] from paths.crossings
---@param x number
---@return boolean
function paths.encloses(xs, x)
    local passed = 0
    while xs[passed + 1] and xs[passed + 1] < x do
        passed = passed + 1
    end
    return passed % 2 == 1
end

return paths
