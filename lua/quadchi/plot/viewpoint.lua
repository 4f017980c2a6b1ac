-- From where a set in space or on the sphere is best seen.
--
-- A view shows features: each side of each quadric, by component; each curve and each point; and in
-- space each outline, of a part that stands clear or of a hole. Its score sums the logarithms of the pixels that
-- they take in a coarse picture, so to show something of a further feature counts for more than to show more of one.

local camera = require "quadchi.plot.camera"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"
local rays = require "quadchi.plot.rays"
local strokes = require "quadchi.plot.strokes"

local viewpoint = {}

-- In pixels of the coarse picture: its side, what a dot counts for, and the most that an outline does.
local SIZE, DOT_PIXELS, OUTLINE_PIXELS = 32, 16, 32
-- So many points are tried on the curves, and so many of the dots.
local MOST_POINTS = 200
local PIXEL = 2 / SIZE
-- A feature of fewer pixels than the first counts in proportion, so that a stray one decides nothing. With more
-- than the second it is in plain view, and gains no further.
local SPECK, PLAIN = 8, 128
-- The usual view gives way only to one that scores better by the first share, and more if that is far from it.
-- All these weights were chosen by eye, on the sets of the gallery and some thirty others.
local LEAST_GAIN, GAIN_BY_DISTANCE = 0.04, 0.06

-- The usual direction comes first. None is along an axis or a diagonal, where parts would line up.
local DIRECTIONS = {}
for _, elevation in ipairs { 20, 50, 72, -15, -45 } do
    for azimuth = 66, 66 + 315, 45 do
        local across, up = math.rad(azimuth), math.rad(elevation)
        table.insert(DIRECTIONS, { math.cos(across) * math.cos(up), math.sin(across) * math.cos(up), math.sin(up) })
    end
end
DIRECTIONS[1] = camera.DEFAULT_VIEWPOINT

local function worth(pixels)
    return math.log(1 + math.min(pixels, PLAIN) / SPECK)
end

-- Short pieces of the curves, each with the length that it stands for; and the dots.
local function landmarks(shape, clipping)
    local segments, dots, total = {}, strokes.small_parts(shape), 0
    for feature, stroke in ipairs(shape.strokes) do
        for _, piece in ipairs(stroke.kind ~= "guide" and paths.clip(stroke.path, clipping) or {}) do
            local path = paths.subdivide(piece, PIXEL)
            for i = 2, #path do
                local length = paths.distance(path[i - 1], path[i])
                segments[#segments + 1] = { from = path[i - 1], to = path[i], length = length, feature = feature }
                total = total + length
            end
        end
    end
    local samples, spacing, passed = {}, total / MOST_POINTS, 0
    for _, segment in ipairs(segments) do
        segment.weight = ((passed + segment.length) // spacing - passed // spacing) * spacing
        samples[#samples + 1] = segment.weight > 0 and segment or nil
        passed = passed + segment.length
    end
    for _, dot in ipairs(shape.dots) do
        dots[#dots + 1] = dot.point
    end
    return samples, dots
end

local function score_curves(samples, eye, mark_hidden)
    local points = lists.map(samples, function(sample)
        return camera.project(eye, sample.from)
    end)
    local pixels, score = {}, 0
    for i, point in ipairs(mark_hidden(points, eye)) do
        local sample, to = samples[i], camera.project(eye, samples[i].to)
        local share = point.hidden and 0 or paths.distance(point, { to[1], to[2], point[3] }) / sample.length
        pixels[sample.feature] = (pixels[sample.feature] or 0) + share * sample.weight / PIXEL
    end
    for _, feature in ipairs(lists.keys(pixels)) do
        score = score + worth(pixels[feature])
    end
    return score
end

-- A dot counts in full once it is two pixels clear of those before it.
local function score_dots(dots, eye, mark_hidden)
    local points = lists.map(table.move(dots, 1, math.min(#dots, MOST_POINTS), 1, {}), function(dot)
        return camera.project(eye, dot)
    end)
    local score = 0
    for i, point in ipairs(mark_hidden(points, eye)) do
        local clear = point.hidden and 0 or 1
        for j = 1, i - 1 do
            clear = math.min(clear, paths.distance(point, { points[j][1], points[j][2], point[3] }) / (2 * PIXEL))
        end
        score = score + worth(clear * DOT_PIXELS)
    end
    return score
end

local function score_surfaces(scene, window, eye)
    local score, patches, outlines = 0, rays.patches(scene, window, eye, SIZE)
    for _, patch in ipairs(patches) do
        score = score + worth(patch.pixels)
    end
    for _, outline in ipairs(outlines) do
        score = score + worth(math.min(math.abs(paths.area(outline)), OUTLINE_PIXELS))
    end
    return score
end

local function best(score)
    local chosen, most = nil, -1
    for i, direction in ipairs(DIRECTIONS) do
        local eye = camera.new(direction)
        local gain = i == 1 and 0 or LEAST_GAIN + GAIN_BY_DISTANCE * (1 - paths.dot(direction, DIRECTIONS[1]))
        local value = score(eye) / (1 + gain)
        if value > most then
            chosen, most = eye, value
        end
    end
    return chosen
end

local NO_CELLS = { strokes = {}, dots = {}, parts = {}, dimension = 3 }

local function unhidden(points)
    return points
end

---@param scene Scene
---@param window Window
---@param shape Skeleton?
---@return Camera
function viewpoint.in_space(scene, window, shape)
    shape = shape or NO_CELLS
    local samples, dots = landmarks(shape, paths.BALL)
    local function mark_hidden(points, eye)
        return rays.mark_hidden(scene, window, eye, points)
    end
    return best(function(eye)
        local score = score_curves(samples, eye, mark_hidden)
        if shape.dimension < 2 then
            return score + score_dots(dots, eye, unhidden)
        end
        return score + score_dots(dots, eye, mark_hidden) + score_surfaces(scene, window, eye)
    end)
end

-- Near the horizon a thing is too flat to be made out.
local HORIZON = 0.2

local function mark_far_side(points)
    for _, point in ipairs(points) do
        point.hidden = point[3] < HORIZON
    end
    return points
end

---@param scene Scene of the constraints, with the unit ball as its stage: the set is where that cuts them
---@param window Window
---@param shape Skeleton?
---@return Camera
function viewpoint.on_sphere(scene, window, shape)
    local samples, dots = landmarks(shape or NO_CELLS, {})
    return best(function(eye)
        local score = score_curves(samples, eye, mark_far_side) + score_dots(dots, eye, mark_far_side)
        for _, patch in ipairs((rays.patches(scene, window, eye, SIZE))) do
            score = score + (patch.cut and worth(patch.pixels) or 0)
        end
        return score
    end)
end

return viewpoint
