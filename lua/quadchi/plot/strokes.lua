-- The inks of a set's picture, and how a skeleton's curves and points enter a figure and its legend.

local camera = require "quadchi.plot.camera"
local figure = require "quadchi.plot.figure"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"

local strokes = {}

local label = figure.label

-- A hue for each component, so that two which nearly touch are still told apart. Red means excluded.
local HUES = {
    { figure.SKY, figure.BLUE, "#" }, { 0x7FD6B5, 0x00805C, "%" }, { 0xDDB0D8, 0x8E4585, "&" },
    { 0xEEDD66, 0x8C7A00, "+" }, { 0xB5B8F0, 0x4B4FB5, "$" }, { 0xB8C4C4, 0x405555, "x" },
}
local FILLS = lists.map(HUES, function(hue, i)
    return { colour = hue[1], glyph = hue[3], hue = i }
end)
local INKS = lists.map(HUES, function(hue, i)
    return { colour = hue[2], glyph = "@", hue = i }
end)
local EXCLUDED, GUIDE = { colour = figure.RED, glyph = ":" }, { colour = 0xB4B4B4, glyph = "." }
local MARKER = { colour = figure.BLACK, glyph = "?" }

local STYLES = {
    guide = { width = 2, rank = 1, name = "the constraints' curves" },
    excluded = { width = 4, rank = 2, name = "edge, excluded", dashed = true },
    edge = { width = 4, rank = 3, name = "edge, included" },
    curve = { width = 5, rank = 4, name = "curve" },
}

-- A part of the frontier that spans less than this share of the window's radius gets a marker.
local SMALLEST_SEEN = 0.025

---@param component integer?
---@return Paint
function strokes.fill(component)
    return FILLS[((component or 1) - 1) % #FILLS + 1]
end

---@param components integer
---@return table[] materials for rays, one for each hue that they take
function strokes.materials(components)
    return lists.map(table.move(HUES, 1, math.min(components, #HUES), 1, {}), function(hue)
        return { name = "the set", colour = hue[1], shadow = figure.mix(hue[2], figure.BLACK, 0.65), glyphs = hue[3] }
    end)
end

local function ink(component)
    return INKS[((component or 1) - 1) % #INKS + 1]
end

local function faded(paint)
    return { colour = figure.mix(paint.colour, 0xC8C8C8, 0.45), glyph = "." }
end

local LEGEND_ORDER = lists.places {
    "the set", "edge, included", "edge, excluded", "curve", "point, included", "point, excluded", "too small to see",
    "out of sight", "point out of sight", "missing, out of sight", "the rest of the sphere", "the constraints' curves",
}

---Adds to the legend, unless the text is there already.
---@param picture Figure
---@param text string
---@param entry table
function strokes.add_legend(picture, text, entry)
    local at = 1
    while picture.legend[at] and LEGEND_ORDER[picture.legend[at].label.ascii] < LEGEND_ORDER[text] do
        at = at + 1
    end
    if not picture.legend[at] or picture.legend[at].label.ascii ~= text then
        entry.label = label(text)
        table.insert(picture.legend, at, entry)
    end
end

---@param stroke table of a skeleton
---@return table line without its points
function strokes.style(stroke)
    local style = STYLES[stroke.kind]
    local paint = stroke.kind == "guide" and GUIDE or stroke.kind == "excluded" and EXCLUDED or ink(stroke.component)
    return { paint = paint, width = style.width, dashed = style.dashed, rank = style.rank, role = stroke.kind }
end

---@param picture Figure
---@param stroke table of a skeleton
---@param path number[][] a piece of it, on the screen
---@param hidden? boolean whether it lies behind something
function strokes.add_line(picture, stroke, path, hidden)
    local line = strokes.style(stroke)
    local text, entry = STYLES[stroke.kind].name, { dashed = line.dashed, backdrop = stroke.kind == "guide" }
    if hidden then
        line.paint, line.width, line.rank, line.role = faded(line.paint), 2, 0, "guide"
        text, entry = "out of sight", {}
    end
    entry.paint, entry.line = line.paint, true
    figure.add_line(picture, paths.flatten(path, line))
    strokes.add_legend(picture, text, entry)
end

---@param dot table of a skeleton
---@return Paint
function strokes.dot_paint(dot)
    local paint = ink(dot.component)
    return dot.member and { colour = figure.mix(paint.colour, figure.BLACK, 0.45), glyph = "*", hue = paint.hue }
        or EXCLUDED
end

local function place(picture, seen, dot)
    dot.x, dot.y = (seen[1] + 1) / 2, (seen[2] + 1) / 2
    table.insert(picture.dots, dot)
    return { paint = dot.paint, open = dot.open, square = dot.square, behind = dot.behind, dot = true }
end

---@param picture Figure
---@param dot table of a skeleton
---@param seen number[] its place on the screen, with `hidden` if it lies behind something
function strokes.add_dot(picture, dot, seen)
    local paint, text = strokes.dot_paint(dot), dot.member and "point, included" or "point, excluded"
    if seen.hidden then
        paint, text = faded(paint), dot.member and "point out of sight" or "missing, out of sight"
    end
    local entry = place(picture, seen, { paint = paint, open = not dot.member, behind = seen.hidden })
    strokes.add_legend(picture, text, entry)
end

---@param shape Skeleton
---@return number[][] middles of the parts that are more than a point, and too small to be told from one
function strokes.small_parts(shape)
    local middles = {}
    for _, part in ipairs(shape.parts) do
        if part.bounded and part.dimension > 0 then
            local middle, size = paths.box(part.points)
            middles[#middles + 1] = size < SMALLEST_SEEN and middle or nil
        end
    end
    return middles
end

---Puts a frame around each small part.
---@param picture Figure
---@param shape Skeleton
---@param screen fun(point: number[]): number[]? where a point is seen, if it is in the window
function strokes.add_markers(picture, shape, screen)
    for _, middle in ipairs(strokes.small_parts(shape)) do
        local seen = screen(middle)
        if seen then
            strokes.add_legend(picture, "too small to see", place(picture, seen, { paint = MARKER, square = true }))
        end
    end
end

---Three short axes in the corner.
---@param picture Figure
---@param vars string[]
---@param eye Camera
function strokes.add_axes(picture, vars, eye)
    for i, name in ipairs(vars) do
        local right, up = table.unpack(camera.project(eye, { i == 1 and 1 or 0, i == 2 and 1 or 0, i == 3 and 1 or 0 }))
        if right ^ 2 + up ^ 2 > 0.01 then
            local x, y, stretch = 0.08 * right, 0.03 + 0.08 * up, 0.035 / math.sqrt(right ^ 2 + up ^ 2)
            figure.add_line(picture, { paint = { colour = figure.BLACK }, width = 3, role = "trim", 0, 0.03, x, y })
            table.insert(picture.marks, {
                x = x + stretch * right, y = y + stretch * up, anchor = 0.5, role = "trim",
                label = label(name, "$" .. latex.variable(name) .. "$"),
            })
        end
    end
end

return strokes
