-- The curves, points and regions of a set, from its exact cells. core/draw/frontier.h says which are drawn.

local core = require "quadchi.core"
local lists = require "quadchi.lists"
local matrix = require "quadchi.objects.matrix"
local paths = require "quadchi.plot.paths"
local view = require "quadchi.plot.view"

local skeleton = {}

-- A picture waits this long for its cells.
skeleton.seconds = 15
-- Paths keep within the tolerance of their curves up to the reach, both in radii of the window.
local REACH, TOLERANCE, LARGEST_ZOOM = 2.0, 2e-4, 3

---Points are in the coordinates of the window.
---@class Skeleton
---@field components integer
---@field dimension integer of the set
---@field bounded boolean
---@field strokes {kind: "curve"|"edge"|"excluded"|"guide", component: integer?, path: number[][]}[]
---@field dots {point: number[], member: boolean, component: integer?}[]
---@field rings number[][][][] on a surface: for each component, the closed paths that bound its faces
---@field parts Piece[] the connected pieces of the set's frontier
---@field locator table? tells several components apart, on surfaces that are not the plane: see core/draw/locator.h
---@field cavities Piece[] in space: the bounded components of the complement

---@alias Piece {paths: number[][][], points: number[][], bounded: boolean, dimension: integer}

-- Joins edges into paths. Those that start at a vertex of odd degree come first; the others close.
local function chains(edges)
    local meeting, used, found = {}, {}, {}
    for _, edge in ipairs(edges) do
        for _, vertex in ipairs { edge.from, edge.to } do
            meeting[vertex] = meeting[vertex] or { degree = 0 }
            meeting[vertex].degree = meeting[vertex].degree + 1
            table.insert(meeting[vertex], edge)
        end
    end
    local function follow(vertex)
        local path = {}
        while meeting[vertex].degree > 0 do
            local edge = table.remove(meeting[vertex])
            if not used[edge] then
                local forward, count = edge.from == vertex, #edge.path
                for i = path[1] and 2 or 1, count do
                    path[#path + 1] = edge.path[forward and i or count + 1 - i]
                end
                meeting[edge.from].degree = meeting[edge.from].degree - 1
                meeting[edge.to].degree = meeting[edge.to].degree - 1
                used[edge], vertex = true, forward and edge.to or edge.from
            end
        end
        found[#found + 1] = path[1] and path or nil
    end
    for _, parity in ipairs { 1, 0 } do
        for _, edge in ipairs(edges) do
            for _, vertex in ipairs { edge.from, edge.to } do
                if meeting[vertex].degree % 2 == parity then
                    follow(vertex)
                end
            end
        end
    end
    return found
end

local function strokes_of(edges, is_shown)
    local groups, strokes = {}, {}
    for _, edge in ipairs(edges) do
        local component = edge.kind ~= "guide" and edge.component or nil
        local key = edge.kind .. (component or "")
        if not groups[key] then
            groups[key] = { kind = edge.kind, component = component }
            groups[#groups + 1] = groups[key]
        end
        groups[key][#groups[key] + 1] = is_shown(edge) and edge or nil
    end
    for _, group in ipairs(groups) do
        for _, path in ipairs(chains(group)) do
            strokes[#strokes + 1] = { kind = group.kind, component = group.component, path = path }
        end
    end
    return strokes
end

local function rings_of(edges, components)
    local rims = {}
    for component = 1, components do
        rims[component] = {}
    end
    for _, edge in ipairs(edges) do
        for _, component in ipairs(edge.bounds) do
            table.insert(rims[component], edge)
        end
    end
    return lists.map(rims, chains)
end

local function with_points(piece)
    piece.points = {}
    for _, path in ipairs(piece.paths) do
        table.move(path, 1, #path, #piece.points + 1, piece.points)
    end
    return piece
end

-- Of a sphere's constraints in 3-space, two may also meet off the sphere.
local function stays_on_sphere(path)
    for i = 2, #path do
        local point = paths.between(path[i - 1], path[i], 0.5)
        if math.abs(paths.dot(point, point) - 1) > 20 * TOLERANCE then
            return false
        end
    end
    return true
end

---@param system System in the plane, on the 2-sphere or in 3-space
---@param window Window
---@return Skeleton? shape nil if the cells take too long, or too much memory
function skeleton.new(system, window)
    local affine = system.space == "affine"
    local frame = affine and view.frame(window) or matrix.identity(3)
    local timeout = math.min(core.settings.timeout or math.huge, skeleton.seconds)
    local ok, shape = pcall(core.call_within, setmetatable({ timeout = timeout }, { __index = core.settings }),
        "skeleton", system.code, frame, affine and not system.on_sphere and #system.vars or 2, REACH, TOLERANCE)
    if not ok then
        return not tostring(shape):find("^out of") and error(shape, 0) or nil
    end
    shape.strokes = strokes_of(shape.edges, function(edge)
        return edge.kind ~= "box" and (not system.on_sphere or edge.kind ~= "guide" or stays_on_sphere(edge.path))
    end)
    shape.rings = rings_of(shape.edges, shape.components)
    shape.parts, shape.cavities = lists.map(shape.parts, with_points), {}
    for _, piece in ipairs(shape.outside) do
        shape.cavities[#shape.cavities + 1] = piece.bounded and with_points(piece) or nil
    end
    for _, dot in ipairs(shape.dots) do
        dot.point = dot.path[1]
    end
    return shape
end

---Makes its curves and points all of one colour.
---@param shape Skeleton
function skeleton.forget_components(shape)
    for _, list in ipairs { shape.strokes, shape.dots } do
        for _, item in ipairs(list) do
            item.component = nil
        end
    end
end

---Carries a skeleton over to another window, if its paths are fine enough for that.
---@param shape Skeleton
---@param from Window
---@param to Window
---@return boolean done
function skeleton.move(shape, from, to)
    local zoom, shift = (from.radius / to.radius):tonumber(), view.locate(to.centre, from)
    if zoom > LARGEST_ZOOM or math.max(table.unpack(lists.map(shift, math.abs))) + 1 / zoom > REACH then
        return false
    end
    local function move(path)
        for _, point in ipairs(path) do
            for i = 1, 3 do
                point[i] = (point[i] - shift[i]) * zoom
            end
        end
    end
    for _, list in ipairs { shape.edges, shape.dots, shape.parts, shape.cavities } do
        for _, item in ipairs(list) do
            move(item.path or item.points)
        end
    end
    for _, row in ipairs(shape.locator and shape.locator[1] or {}) do
        for i = 1, 3 do
            row[1], row[i + 1] = row[1] + row[i + 1] * shift[i], row[i + 1] / zoom
        end
    end
    return true
end

return skeleton
