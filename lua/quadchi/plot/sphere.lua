-- A set on the 2-sphere, from its exact cells.

local camera = require "quadchi.plot.camera"
local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"
local rays = require "quadchi.plot.rays"
local skeleton = require "quadchi.plot.skeleton"
local strokes = require "quadchi.plot.strokes"

local sphere = {}

local FRONT, BACK = { paths.half_space({ 0, 0, -1 }, 0) }, { paths.half_space({ 0, 0, 1 }, 0) }
local REST, GRID, RIM = { colour = 0xF2F2F2, glyph = "." }, { colour = 0xDCDCDC }, { colour = figure.GREY }
local STEP = math.pi / 90

local function add_arc(path, from, to)
    local steps = math.ceil(math.abs(to - from) / STEP)
    for step = 0, steps do
        local angle = from + (to - from) * step / math.max(steps, 1)
        path[#path + 1] = { math.cos(angle), math.sin(angle), 0 }
    end
    return path
end

local HORIZON = add_arc({}, 0, 2 * math.pi)

local function on_screen(eye, path)
    return lists.map(path, function(point)
        return camera.project(eye, point)
    end)
end

---The bare sphere, with a few circles of latitude and longitude that make it look round.
---@param picture Figure
---@param eye Camera
function sphere.add_globe(picture, eye)
    table.insert(picture.regions, { paint = REST, paths.flatten(HORIZON) })
    for circle = 1, 11 do
        local angle = math.pi / 6 * circle
        local path = lists.map(HORIZON, function(p)
            return circle <= 5 and { p[1] * math.sin(angle), p[2] * math.sin(angle), math.cos(angle) }
                or { p[1] * math.cos(angle), p[1] * math.sin(angle), p[2] }
        end)
        for _, piece in ipairs(paths.clip(on_screen(eye, path), FRONT)) do
            figure.add_line(picture, paths.flatten(piece, { paint = GRID, width = 1, rank = -1, role = "trim" }))
        end
    end
    figure.add_line(picture, paths.flatten(HORIZON, { paint = RIM, width = 2, rank = -1, role = "trim" }))
    strokes.add_legend(picture, "the rest of the sphere", { paint = REST, backdrop = true })
end

-- What a ring does behind the horizon is replaced by an arc of it. That changes the winding number of all
-- points in front alike.
local function front_ring(ring)
    local pieces, joined = paths.clip(ring, FRONT), {}
    for i, piece in ipairs(pieces) do
        local last, following = piece[#piece], pieces[i % #pieces + 1][1]
        table.move(piece, 1, #piece, #joined + 1, joined)
        if paths.distance(last, following) > 1e-9 then
            add_arc(joined, math.atan(last[2], last[1]), math.atan(following[2], following[1]))
        end
    end
    return joined[1] and paths.flatten(joined)
end

-- A camera that faces a rational point in front, as far as may be from the curves.
local function facing_clear_point(shape, eye)
    local best, clearance = nil, -1
    for i = 0, 15 do
        local exact = camera.new(camera.unproject(eye, { (i % 4 - 1.4) / 2, (i // 4 - 1.6) / 2, 1 }))
        local point, least = exact.axes[3], math.huge
        for _, stroke in ipairs(shape.strokes) do
            least = math.min(least, paths.distance(paths.nearest(stroke.path, point), point))
        end
        if least > clearance then
            best, clearance = exact, least
        end
    end
    return best
end

-- The rings settle a region up to its complement, and one exact point decides. Gives whether the components
-- were told apart.
local function add_regions(picture, system, sight)
    local shape, eye = sight.shape, sight.eye
    local facing = facing_clear_point(shape, eye)
    local point = system.space == "affine" and { 1, table.unpack(facing.exact[3]) } or facing.exact[3]
    local inside = core.call("contains_point", system.code, point)
    local owner = inside and shape.locator and rays.front_component(sight.scene, facing)
    local apart = system.space ~= "projective" and (owner or not inside)
    local regions = {}
    for component, rings in ipairs(shape.rings) do
        local index = apart and component or 1
        regions[index] = regions[index] or { paint = strokes.fill(index) }
        for _, ring in ipairs(rings) do
            regions[index][#regions[index] + 1] = front_ring(on_screen(eye, ring))
        end
    end
    local x, y = table.unpack(paths.flatten { camera.project(eye, facing.axes[3]) })
    for index, region in ipairs(regions) do
        if paths.encloses(paths.crossings(region, y), x) ~= (inside and index == (owner or 1)) then
            region[#region + 1] = paths.flatten(HORIZON)
        end
        if region[1] then
            table.insert(picture.regions, region)
            strokes.add_legend(picture, "the set", { paint = region.paint })
        end
    end
    return apart
end

---@param picture Figure
---@param system System
---@param sight {shape: Skeleton, eye: Camera, scene: Scene}
function sphere.draw(picture, system, sight)
    local shape, eye = sight.shape, sight.eye
    -- In the projective plane the far side only repeats the near one.
    local far_side = system.space ~= "projective"
    if not add_regions(picture, system, sight) then
        skeleton.forget_components(shape)
        sight.scene.locator = nil
    end
    for _, stroke in ipairs(shape.strokes) do
        local path = on_screen(eye, stroke.path)
        for _, side in ipairs { FRONT, far_side and stroke.kind ~= "guide" and BACK or nil } do
            for _, piece in ipairs(paths.clip(path, side)) do
                strokes.add_line(picture, stroke, piece, side == BACK)
            end
        end
    end
    for _, dot in ipairs(shape.dots) do
        local seen = camera.project(eye, dot.point)
        seen.hidden = seen[3] <= -1e-9
        if far_side or not seen.hidden then
            strokes.add_dot(picture, dot, seen)
        end
    end
    strokes.add_markers(picture, shape, function(point)
        return camera.project(eye, point)
    end)
end

return sphere
