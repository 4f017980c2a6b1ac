-- A set in 3-space: surfaces by exact rays, and curves and isolated points from the exact cells.

local camera = require "quadchi.plot.camera"
local figure = require "quadchi.plot.figure"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"
local poly = require "quadchi.objects.poly"
local rays = require "quadchi.plot.rays"
local set = require "quadchi.objects.set"
local strokes = require "quadchi.plot.strokes"
local ticks = require "quadchi.plot.ticks"
local view = require "quadchi.plot.view"

local space = {}

-- In the order of Material in lua/ops/pictures/shading.c.
space.MATERIALS = {
    outline = 0x16384F,
    {
        name = "the set", colour = figure.SKY, shadow = 0x06243D, glyphs = "###%%++",
        coarse = { 0x005F87, 0x005F87, 0x005FAF, 0x0087D7, 0x00AFFF, 0x5FD7FF },
    },
    {
        name = "cut by the view", colour = 0xF2B233, shadow = 0x6B3A00, glyphs = "=",
        coarse = { 0x875F00, 0xAF5F00, 0xD78700, 0xFFAF00 },
    },
    {
        name = "surface, excluded", colour = 0xF4B3A0, shadow = 0x7A2E1C, glyphs = ":",
        coarse = { 0x875F5F, 0xAF5F5F, 0xD78787, 0xFFAFAF },
    },
}
-- Where the component of a surface cannot be told.
local UNCOLOURED = { name = "the set", colour = 0x9DB0BC, shadow = 0x1C262C, glyphs = "?", swatch = strokes.fill(1) }
-- A set with no surface of its own is shown among those of its constraints, unless they would crowd a curve.
local MOST_BACKDROPS = 2
local BACKDROP = {
    name = "the constraints' surfaces", colour = 0xEEEEEE, shadow = 0xB4B4B4, glyphs = ".", backdrop = true,
}
space.BACKDROPS = { outline = 0xC4C4C4, BACKDROP, BACKDROP, BACKDROP }

---@param shape Skeleton?
---@return table[] materials with a hue for each component, if there are several
function space.materials(shape)
    if not (shape and shape.locator) then
        return space.MATERIALS
    end
    local _, cut, excluded = table.unpack(space.MATERIALS)
    local outline = space.MATERIALS.outline
    return { outline = outline, UNCOLOURED, cut, excluded, table.unpack(strokes.materials(shape.components)) }
end

local function in_window(vars, window)
    return set.relation "le"(rays.ball(vars, window))
end

local PROBES, MOST_WIDENINGS = {}, 12
for i = 0, 31 * 31 - 1 do
    PROBES[i + 1] = { (i % 31 - 15) / 15.3, (i // 31 - 15) / 15.3 }
end

-- Adds what a bundle of rays from each direction meets. Gives the farthest, as seen from the middle of `wide`.
local function probe(points, system, window, wide, directions)
    local ends, farthest = {}, { 0, 0, 0 }
    view.add_window(ends, wide, window)
    local middle, size = paths.box(ends)
    local scene = rays.scene(system.formula, in_window(system.vars, wide), system.vars)
    for _, direction in ipairs(directions) do
        local eye = camera.new(direction)
        for i, height in ipairs(rays.heights(scene, wide, eye, PROBES)) do
            if height then
                local point = camera.unproject(eye, { PROBES[i][1], PROBES[i][2], height })
                farthest = paths.dot(point, point) > paths.dot(farthest, farthest) and point or farthest
                points[#points + 1] = lists.map(point, function(x, axis)
                    return middle[axis] + x * size / 2
                end)
            end
        end
    end
    return farthest
end

---Adds points of a bounded set's surface, of which the cells have only the edges. Rays look for them in
---ever wider balls, from six sides and along the set's longest reach, until it ends well inside one.
---@param points number[][] in the coordinates of the window; they are near the set already
---@param system System
---@param window Window
function space.add_surface_points(points, system, window)
    local directions = { { 1, 0, 0 }, { -1, 0, 0 }, { 0, 1, 0 }, { 0, -1, 0 }, { 0, 0, 1 }, { 0, 0, -1 } }
    for _ = 1, MOST_WIDENINGS do
        local farthest = probe(points, system, window, view.around(points, window, 2), directions)
        if paths.dot(farthest, farthest) < 0.5 then
            return
        end
        directions[7], directions[8] = farthest, { -farthest[1], -farthest[2], -farthest[3] }
    end
end

-- How many probes lie in the set, on three planes through the window's centre.
local function filling(system, window)
    local count = 0
    for _, normal in ipairs(camera.new(camera.DEFAULT_VIEWPOINT).axes) do
        local eye = camera.new(normal)
        local stage = in_window(system.vars, window) & set.relation "eq"(rays.height(system.vars, window, eye))
        for _, height in ipairs(rays.heights(rays.scene(system.formula, stage, system.vars), window, eye, PROBES)) do
            count = count + (height and 1 or 0)
        end
    end
    return count
end

-- With these, the outside of a ball is seen to twice its radius.
local SETTLED, MOST_STEPS = 0.75, 3

---An unbounded solid looks thin in a window that ends just beyond its boundary. This widens the window
---until the solid fills nearly as much of it as of one twice as wide.
---@param system System
---@param window Window
---@return Window
function space.widen(system, window)
    for _ = 1, MOST_STEPS do
        local twice = { centre = window.centre, radius = 2 * window.radius }
        if filling(system, window) >= SETTLED * filling(system, twice) then
            break
        end
        window = view.next_wider(window)
    end
    return window
end

---Whether the outside of the set would hide some of it. One closed surface is plain enough.
---@param shape Skeleton
---@return boolean
function space.hides_something(shape)
    return #shape.cavities > (shape.dimension == 2 and shape.components == 1 and 1 or 0)
end

---The octant that faces the viewer, with its corner in the first cavity, or else at the centre.
---@param vars string[]
---@param window Window
---@param eye Camera
---@param shape Skeleton?
---@return set
function space.octant(vars, window, eye, shape)
    local corner, sides = window.centre, { vars = vars }
    if shape and shape.cavities[1] then
        corner = view.around(shape.cavities[1].points, window, 1).centre
    end
    for i, name in ipairs(vars) do
        sides[i] = set.relation(eye.axes[3][i] < 0 and "lt" or "gt")(poly.variable(name), corner[i])
    end
    return set.new(sides)
end

-- Lengths, as shares of the window's radius.
local FINEST, UNDERPASS = 0.012, 3

-- The share of the segment from a to b at which the one from c to d crosses it on the screen, and the latter's.
-- Parallel segments, such as two of one line, do not cross: their shares would be only rounding.
local function crossing(a, b, c, d)
    local x, y, u, v = b[1] - a[1], b[2] - a[2], d[1] - c[1], d[2] - c[2]
    local turn = x * v - y * u
    if math.abs(turn) < 1e-9 * FINEST ^ 2 then
        return false
    end
    local first = ((c[1] - a[1]) * v - (c[2] - a[2]) * u) / turn
    local second = ((c[1] - a[1]) * y - (c[2] - a[2]) * x) / turn
    return first >= 0 and first <= 1 and second >= 0 and second <= 1 and first, second
end

-- Hides a few points of a curve where it passes under another, so that a crossing is not taken for a node.
local function hide_underpasses(curves)
    local buckets = {}
    local function bucket(point, right, up)
        local key = (point[1] // FINEST + right) * 1000 + point[2] // FINEST + up
        buckets[key] = buckets[key] or {}
        return buckets[key]
    end
    for _, curve in ipairs(curves) do
        for i = 2, #curve do
            table.insert(bucket(paths.between(curve[i - 1], curve[i], 0.5), 0, 0), { curve[i - 1], curve[i] })
        end
    end
    for _, curve in ipairs(curves) do
        for i = 2, #curve do
            local a, b, under = curve[i - 1], curve[i], false
            for near = 0, 8 do
                for _, other in ipairs(bucket(paths.between(a, b, 0.5), near % 3 - 1, near // 3 - 1)) do
                    local here, there = crossing(a, b, other[1], other[2])
                    under = under
                        or here and paths.between(other[1], other[2], there)[3] > paths.between(a, b, here)[3] + FINEST
                end
            end
            for j = math.max(1, i - UNDERPASS), under and math.min(#curve, i + UNDERPASS - 1) or 0 do
                curve[j].hidden = true
            end
        end
    end
end

local function add_curve(picture, curve)
    local first = 1
    for i = 2, #curve do
        if i == #curve or curve[i].hidden ~= curve[first].hidden then
            strokes.add_line(picture, curve.stroke, table.move(curve, first, i, 1, {}), curve[first].hidden)
            first = i
        end
    end
end

-- A backdrop pales the curves behind it, but not the dots, which are few and may be all that there is.
local function add_thin_parts(picture, scene, sight)
    local shape, eye = sight.shape, sight.eye
    local function screen(point)
        return paths.dot(point, point) <= 1 and camera.project(eye, point) or nil
    end
    local curves, points, dots = {}, {}, {}
    for _, stroke in ipairs(shape.strokes) do
        for _, piece in ipairs(paths.clip(stroke.path, paths.BALL)) do
            local curve = lists.map(paths.subdivide(piece, FINEST), function(point)
                return camera.project(eye, point)
            end)
            curve.stroke, curves[#curves + 1] = stroke, curve
            table.move(curve, 1, #curve, #points + 1, points)
        end
    end
    for i, dot in ipairs(shape.dots) do
        dots[i] = screen(dot.point)
        points[#points + 1] = shape.dimension > 1 and dots[i] or nil
    end
    rays.mark_hidden(scene, sight.window, eye, points)
    hide_underpasses(curves)
    for _, curve in ipairs(curves) do
        add_curve(picture, curve)
    end
    for i, dot in ipairs(shape.dots) do
        if dots[i] then
            strokes.add_dot(picture, dot, dots[i])
        end
    end
    strokes.add_markers(picture, shape, screen)
end

---What the rays meet: the set, or for one without a surface its backdrop, or nothing.
---@param system System
---@param sight {window: Window, shape: Skeleton?, cutaway: set?}
---@return Scene
---@return table[] materials
function space.scene(system, sight)
    local shape, stage = sight.shape, in_window(system.vars, sight.window)
    local scene = rays.scene(system.formula, sight.cutaway and stage & ~sight.cutaway or stage, system.vars)
    if not shape or shape.dimension > 1 then
        scene.locator = shape and shape.locator
        return scene, space.materials(shape)
    end
    local backdrop = shape.dimension < 1 or #scene.surfaces - 1 <= MOST_BACKDROPS
    scene.set = backdrop and scene.surfaces or { set.HEADS["or"] }
    return scene, backdrop and space.BACKDROPS or {}
end

-- A bar of a round length, under the lower right corner. The projection is parallel, so it holds at any depth.
local function add_scale(picture, window)
    local length = ticks.step(window.radius:tonumber(), 4)
    local left, top, bottom = 1 - (length / window.radius):tonumber() / 2, -0.005, -0.02
    figure.add_line(picture,
        { paint = { colour = figure.BLACK }, width = 3, role = "trim", left, top, left, bottom, 1, bottom, 1, top })
    table.insert(picture.marks,
        { x = (left + 1) / 2, y = -0.06, anchor = 0.5, role = "trim", label = ticks.label(length) })
end

---@param picture Figure
---@param system System
---@param sight {window: Window, eye: Camera, shape: Skeleton?, cutaway: set?}
function space.draw(picture, system, sight)
    local window, scene, materials = sight.window, space.scene(system, sight)
    if sight.shape then
        add_thin_parts(picture, scene, sight)
    end
    picture.solid = { scene = scene, materials = materials }
    picture.raster = materials[1] and rays.raster(scene, window, sight.eye, materials)
    add_scale(picture, window)
    local centre = table.concat(lists.map(window.centre, ticks.decimal), ", ")
    table.insert(picture.notes, figure.label("view of radius " .. ticks.decimal(window.radius)))
    table.insert(picture.notes, figure.label(("about (%s)"):format(centre)))
    if sight.cutaway then
        table.insert(picture.notes, figure.label "cut away:")
        table.insert(picture.notes, figure.label(set.spell_formula(set.formula(sight.cutaway))))
    end
end

return space
