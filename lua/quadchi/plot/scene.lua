-- Lays a figure out on a page, as a list of shapes in pixels, with y downward:
--   {"boxes", colour, x, y, width, height, ...}       {"line", colour, width, dash, x, y, ...}
--   {"disc", colour, x, y, radius}                    {"text", colour, x, baseline, size, anchor, Label}
-- The anchor is the share of the text's width that lies left of x.

local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"

local scene = { WIDTH = 1280, HEIGHT = 900 }

local TITLE_SIZE, TEXT_SIZE, LEGEND_WIDTH, STRIP_HEIGHT, DOT_RADIUS = 42, 30, 330, 40, 11
-- A generous width for a character, as a share of the font's size.
local ADVANCE = 0.6

local function text_width(label, size)
    return ADVANCE * size * kinds.width(label.unicode)
end

local function add_text(shapes, x, y, size, anchor, label)
    shapes[#shapes + 1] = label.ascii ~= "" and { "text", figure.BLACK, x, y + 0.35 * size, size, anchor, label } or nil
end

local function add_dot(shapes, x, y, dot)
    shapes[#shapes + 1] = { "disc", dot.paint.colour, x, y, DOT_RADIUS }
    shapes[#shapes + 1] = dot.open and { "disc", figure.WHITE, x, y, DOT_RADIUS - 4 } or nil
end

-- A box for each run of a colour. Each overlaps the next row and run, so that no seam shows.
local function add_raster(shapes, picture, area, detail)
    local width = math.min(detail, picture.detail or detail, area.width)
    local height = math.floor(width * area.height / area.width)
    local pixels, by_colour = picture.raster(width, height, math.max(0.008, 1.3 / width)), {}
    local dx, dy = area.width / width, area.height / height
    for row = 0, height - 1 do
        local start = 0
        for column = 1, width do
            local byte = pixels:byte(row * width + start + 1)
            if column == width or pixels:byte(row * width + column + 1) ~= byte then
                if picture.palette[byte] then
                    by_colour[byte] = by_colour[byte] or { "boxes", picture.palette[byte].colour }
                    local box = { area.x + start * dx, area.y + row * dy, (column - start) * dx + 0.8, dy + 0.8 }
                    table.move(box, 1, 4, #by_colour[byte] + 1, by_colour[byte])
                end
                start = column
            end
        end
    end
    for byte = 255, 1, -1 do
        shapes[#shapes + 1] = by_colour[byte]
    end
end

local function add_axes(shapes, picture, area)
    local bottom, taken = area.y + area.height, {}
    if picture.frame then
        local right = area.x + area.width
        shapes[#shapes + 1] =
            { "line", figure.BLACK, 2, 0, area.x, area.y, right, area.y, right, bottom, area.x, bottom, area.x, area.y }
    end
    for _, tick in ipairs(picture.x_ticks) do
        local x, half, free = area.x + tick.at * area.width, text_width(tick.label, TEXT_SIZE) / 2 + 4, true
        for _, other in ipairs(taken) do
            free = free and math.abs(x - other[1]) >= half + other[2]
        end
        shapes[#shapes + 1] = picture.frame and { "line", figure.BLACK, 2, 0, x, bottom, x, bottom + 10 } or nil
        if free then
            taken[#taken + 1] = { x, half }
            add_text(shapes, x, bottom + 34, TEXT_SIZE, 0.5, tick.label)
        end
    end
    taken = {}
    for _, tick in ipairs(picture.y_ticks) do
        local y, free = bottom - tick.at * area.height, true
        for _, other in ipairs(taken) do
            free = free and math.abs(y - other) >= TEXT_SIZE
        end
        shapes[#shapes + 1] = { "line", figure.BLACK, 2, 0, area.x - 10, y, area.x, y }
        if free then
            taken[#taken + 1] = y
            local size = math.min(TEXT_SIZE, (area.x - 20) / text_width(tick.label, 1))
            add_text(shapes, area.x - 16, y, size, 1, tick.label)
        end
    end
    if picture.x_title then
        add_text(shapes, area.x + area.width / 2, bottom + 74, TEXT_SIZE, 0.5, picture.x_title)
    end
    if picture.y_title then
        add_text(shapes, area.x - 16, area.y + area.height / 4, TEXT_SIZE, 1, picture.y_title)
    end
end

local function add_strips(shapes, picture, area)
    for i, strip in ipairs(picture.strips) do
        local y = area.y + area.height + 78 + i * STRIP_HEIGHT
        add_text(shapes, area.x - 16, y, TEXT_SIZE, 1, strip.label)
        shapes[#shapes + 1] = { "line", figure.GREY, 1, 0, area.x, y, area.x + area.width, y }
        for e = 1, #strip, 2 do
            local from, to = area.x + strip[e] * area.width, area.x + strip[e + 1] * area.width
            shapes[#shapes + 1] = { "boxes", strip.paint.colour, from, y - 8, to - from, 16 }
            add_dot(shapes, from, y, strip)
            add_dot(shapes, to, y, strip)
        end
    end
end

local function add_legend(shapes, picture, area)
    local x, y = area.x + area.width + 40, area.y + 20
    local room = scene.WIDTH - x - 10
    local pitch = math.min(1.6 * TEXT_SIZE, (scene.HEIGHT - y - 20) / (#picture.legend + #picture.notes + 1))
    for _, entry in ipairs(picture.legend) do
        if entry.dot then
            add_dot(shapes, x + 20, y, entry)
        else
            local height = entry.line and 6 or 0.66 * pitch
            shapes[#shapes + 1] = { "boxes", entry.paint.colour, x, y - height / 2, 40, height }
        end
        add_text(shapes, x + 54, y, math.min(pitch / 1.6, (room - 54) / text_width(entry.label, 1)), 0, entry.label)
        y = y + pitch
    end
    for i, note in ipairs(picture.notes) do
        add_text(shapes, x, y + (i - 0.6) * pitch, math.min(pitch / 1.8, room / text_width(note, 1)), 0, note)
    end
end

local function plotting_area(picture)
    local area = { x = 120, y = 100, width = scene.WIDTH - 160 - LEGEND_WIDTH }
    area.height = scene.HEIGHT - area.y - 105 - STRIP_HEIGHT * #picture.strips
    if picture.aspect then
        area.width = math.floor(math.min(area.width, area.height / picture.aspect))
        area.height = area.width * picture.aspect
    elseif #picture.notes > 0 then
        area.width = area.width - 80
    end
    return area
end

---@param picture Figure
---@param detail integer the most pixels across a raster
---@return table[] shapes
function scene.shapes(picture, detail)
    local shapes, area = { { "boxes", figure.WHITE, 0, 0, scene.WIDTH, scene.HEIGHT } }, plotting_area(picture)
    local function place(x, y)
        return area.x + x * area.width, area.y + (1 - y) * area.height
    end
    local title_size = math.min(TITLE_SIZE, (scene.WIDTH - 40) / text_width(picture.title, 1))
    add_text(shapes, scene.WIDTH / 2, 46, title_size, 0.5, picture.title)
    if picture.raster then
        add_raster(shapes, picture, area, detail)
    end
    for _, band in ipairs(picture.bands) do
        shapes[#shapes + 1] =
            { "boxes", band.paint.colour, place(band.from, 1), area.y, (band.to - band.from) * area.width, area.height }
    end
    for _, line in ipairs(picture.lines) do
        local shape = { "line", line.paint.colour, line.width, line.dashed and 10 or 0 }
        for i = 1, #line, 2 do
            shape[i + 4], shape[i + 5] = place(line[i], line[i + 1])
        end
        shapes[#shapes + 1] = shape
    end
    add_axes(shapes, picture, area)
    for _, dot in ipairs(picture.dots) do
        local x, y = place(dot.x, dot.y)
        add_dot(shapes, x, y, dot)
    end
    for _, mark in ipairs(picture.marks) do
        local x, y = place(mark.x, mark.y)
        add_text(shapes, x, y, TEXT_SIZE, mark.anchor, mark.label)
    end
    add_strips(shapes, picture, area)
    add_legend(shapes, picture, area)
    return shapes
end

return scene
