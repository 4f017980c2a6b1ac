-- A set in the plane, from its exact cells.

local figure = require "quadchi.plot.figure"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"
local strokes = require "quadchi.plot.strokes"
local ticks = require "quadchi.plot.ticks"
local view = require "quadchi.plot.view"

local plane = {}

-- Up to this ratio of its sides, a window has the same scale on both axes. Beyond it, it fills the page.
local MOST_OBLONG = 4

---@param picture Figure
---@param vars string[]
---@param window Window
function plane.add_axes(picture, vars, window)
    local aspect = window.aspect and window.aspect:tonumber() or 1
    picture.frame, picture.aspect = true, math.max(aspect, 1 / aspect) <= MOST_OBLONG and aspect or nil
    for i, axis in ipairs { "x", "y" } do
        picture[axis .. "_title"] = figure.label(vars[i], "$" .. latex.variable(vars[i]) .. "$")
        local reach = view.reach(window, i)
        picture[axis .. "_ticks"] = ticks.round(window.centre[i] - reach, window.centre[i] + reach)
    end
end

local function on_screen(point)
    return math.max(math.abs(point[1]), math.abs(point[2])) <= 1 and point or nil
end

-- The rings of a region outside the window have none: they run to and fro along its sides.
local function has_area(ring)
    return math.abs(paths.area(ring)) > 1e-12
end

---@param picture Figure
---@param shape Skeleton
function plane.draw(picture, shape)
    for component, rings in ipairs(shape.rings) do
        local region = { paint = strokes.fill(component) }
        for _, ring in ipairs(rings) do
            local clipped = paths.clip_ring(ring, paths.SQUARE)
            region[#region + 1] = clipped[1] and paths.flatten(clipped) or nil
        end
        if lists.any(region, has_area) then
            table.insert(picture.regions, region)
            strokes.add_legend(picture, "the set", { paint = region.paint })
        end
    end
    for _, stroke in ipairs(shape.strokes) do
        for _, piece in ipairs(paths.clip(stroke.path, paths.SQUARE)) do
            strokes.add_line(picture, stroke, piece)
        end
    end
    for _, dot in ipairs(shape.dots) do
        if on_screen(dot.point) then
            strokes.add_dot(picture, dot, dot.point)
        end
    end
    strokes.add_markers(picture, shape, on_screen)
end

return plane
