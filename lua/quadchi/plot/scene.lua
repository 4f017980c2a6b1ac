-- Lays a figure out on a page, as a list of shapes in pixels, with y downward:
--   {"region", colour, {x, y, ...}, ...}     {"line", colour, width, dash, x, y, ...}
--   {"disc", colour, x, y, radius}           {"text", colour, x, baseline, size, anchor, Label}
-- A region's rings are filled by the even-odd rule. The anchor is the share of the text's width left of x.

local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local strings = require "quadchi.strings"
local terminal = require "quadchi.show.terminal"
local ticks = require "quadchi.plot.ticks"

local scene = { WIDTH = 1280, HEIGHT = 900 }

local TITLE_SIZE, TEXT_SIZE, NOTE_SIZE, LEGEND_WIDTH, STRIP_HEIGHT, TICK_LINE = 42, 30, 25, 330, 40, 34
local DOT_RADIUS, DASH = 10, 11
-- A generous width for a character, as a share of the font's size.
local ADVANCE = 0.6

local function text_width(label, size)
    return ADVANCE * size * strings.width(label.unicode)
end

local function add_text(shapes, x, y, size, anchor, label)
    shapes[#shapes + 1] = label.ascii ~= "" and { "text", figure.BLACK, x, y + 0.35 * size, size, anchor, label } or nil
end

local function add_box(shapes, colour, x, y, width, height)
    shapes[#shapes + 1] = { "region", colour, { x, y, x + width, y, x + width, y + height, x, y + height } }
end

local function add_frame(shapes, colour, left, top, right, bottom)
    shapes[#shapes + 1] = { "line", colour, 2, 0, left, top, right, top, right, bottom, left, bottom, left, top - 1 }
end

local function add_dot(shapes, x, y, dot)
    if dot.square then
        return add_frame(shapes, dot.paint.colour, x - 14, y - 14, x + 14, y + 14)
    end
    shapes[#shapes + 1] = { "disc", dot.paint.colour, x, y, DOT_RADIUS }
    shapes[#shapes + 1] = dot.open and { "disc", figure.WHITE, x, y, DOT_RADIUS - 3.5 } or nil
end

-- Appends the points to a shape, on the page.
local function place_points(shape, points, area)
    for i = 1, #points, 2 do
        shape[#shape + 1], shape[#shape + 2] =
            area.x + points[i] * area.width, area.y + (1 - points[i + 1]) * area.height
    end
    return shape
end

local function add_region(shapes, colour, rings, area)
    local shape = { "region", colour }
    for i, ring in ipairs(rings) do
        shape[i + 2] = place_points({}, ring, area)
    end
    shapes[#shapes + 1] = rings[1] and shape or nil
end

local function add_outlines(shapes, colour, width, rings, area)
    for _, ring in ipairs(rings) do
        local line = place_points({ "line", colour, width, 0 }, ring, area)
        shapes[#shapes + 1] = place_points(line, { ring[1], ring[2] }, area)
    end
end

-- Each shade is a polygon that also lies under the lighter ones, so that no seam shows.
local function add_raster(shapes, picture, area, quality)
    local width = math.min(quality.pixels, picture.detail or quality.pixels)
    local height = math.floor(width * area.height / area.width)
    local image = picture.raster(width, height, quality.shades)
    local pixel = { x = area.x, y = area.y + area.height / height, width = area.width / width }
    pixel.height = -area.height / height
    local function trace(pixels, palette)
        local bytes, ranges = core.call("image_bytes", pixels), {}
        for i, byte in ipairs(bytes) do
            ranges[2 * i - 1], ranges[2 * i] = byte, (palette[byte] or {}).last or byte
        end
        return core.call("trace_regions", pixels, width, ranges), bytes
    end
    local regions, bytes = trace(image.pixels, image.palette)
    for i, byte in ipairs(bytes) do
        local paint = image.palette[byte] or { colour = figure.WHITE }
        add_region(shapes, paint.colour, regions[i], pixel)
        add_outlines(shapes, paint.colour, paint.stroke, paint.stroke and regions[i] or {}, pixel)
    end
    for _, rings in ipairs(image.outline and trace(image.sheets, {}) or {}) do
        add_outlines(shapes, image.outline, 1.5, rings, pixel)
    end
    return image
end

local function add_x_ticks(shapes, picture, area)
    local bottom = area.y + area.height
    for _, tick in ipairs(picture.frame and picture.x_ticks or {}) do
        local x, drop = area.x + tick.at * area.width, ((area.tick_lines[tick] or 1) - 1) * area.tick_pitch
        shapes[#shapes + 1] = drop > 0 and { "line", 0xC8C8C8, 1, 0, x, bottom, x, bottom + 16 + drop } or nil
        shapes[#shapes + 1] = { "line", figure.BLACK, 2, 0, x, bottom, x, bottom + 10 }
    end
    for _, tick in ipairs(picture.x_ticks) do
        if area.tick_lines[tick] then
            local y = bottom + TICK_LINE + (area.tick_lines[tick] - 1) * area.tick_pitch
            add_text(shapes, area.x + tick.at * area.width, y, area.tick_size, 0.5, tick.label)
        end
    end
    if picture.x_title then
        add_text(shapes, area.x + area.width / 2, area.below + 40, TEXT_SIZE, 0.5, picture.x_title)
    end
end

local function add_y_ticks(shapes, picture, area)
    local taken, longest = {}, 0
    for _, tick in ipairs(picture.y_ticks) do
        longest = math.max(longest, text_width(tick.label, 1))
    end
    local size = math.min(TEXT_SIZE, (area.x - (picture.y_title and 50 or 20)) / longest)
    for _, tick in ipairs(picture.y_ticks) do
        local y, free = area.y + (1 - tick.at) * area.height, true
        for _, other in ipairs(taken) do
            free = free and math.abs(y - other) >= TEXT_SIZE
        end
        shapes[#shapes + 1] = { "line", figure.BLACK, 2, 0, area.x - 10, y, area.x, y }
        if free then
            taken[#taken + 1] = y
            add_text(shapes, area.x - 16, y, size, 1, tick.label)
        end
    end
    local widest = longest * size
    if picture.y_title then
        if text_width(picture.y_title, TEXT_SIZE) + widest + 30 <= area.x then
            add_text(shapes, area.x - widest - 30, area.y + area.height / 2, TEXT_SIZE, 1, picture.y_title)
        else
            add_text(shapes, 8, area.y - 18, TEXT_SIZE, 0, picture.y_title)
        end
    end
end

local function add_strips(shapes, picture, area)
    for i, strip in ipairs(picture.strips) do
        local y = area.below + 44 + i * STRIP_HEIGHT
        add_text(shapes, area.x - 16, y, TEXT_SIZE, 1, strip.label)
        shapes[#shapes + 1] = { "line", figure.GREY, 1, 0, area.x, y, area.x + area.width, y }
        for e = 1, #strip, 2 do
            local from, to = area.x + strip[e] * area.width, area.x + strip[e + 1] * area.width
            add_box(shapes, strip.paint.colour, from, y - 7, to - from, 14)
            add_dot(shapes, from, y, strip)
            add_dot(shapes, to, y, strip)
        end
    end
end

-- A note that would shrink too much is broken into lines.
local function wrap_notes(notes, room)
    local lines = {}
    for _, note in ipairs(notes) do
        local pieces = terminal.wrap(note.ascii, math.floor(room / (ADVANCE * NOTE_SIZE)) + 2, "")
        for _, piece in ipairs(#notes <= 8 and text_width(note, NOTE_SIZE) > 1.4 * room and pieces or { note }) do
            lines[#lines + 1] = piece == note and note or figure.label(piece)
        end
    end
    return lines
end

local function add_captions(shapes, area, legend, notes)
    local x, y = area.x + area.width + 40, area.y + 20
    local room = scene.WIDTH - x - 10
    notes = wrap_notes(notes, room)
    local pitch = math.min(1.6 * TEXT_SIZE, (scene.HEIGHT - y - 20) / (#legend + 0.8 * #notes + 1))
    local legend_size = pitch / 1.8
    for _, entry in ipairs(legend) do
        legend_size = math.min(legend_size, (room - 54) / text_width(entry.label, 0.92))
    end
    for _, entry in ipairs(legend) do
        if entry.dot then
            add_dot(shapes, x + 20, y, entry)
        elseif entry.line then
            shapes[#shapes + 1] = { "line", entry.paint.colour, 5, entry.dashed and 8 or 0, x, y, x + 40, y }
        else
            add_box(shapes, entry.paint.colour, x, y - pitch / 3, 40, 2 * pitch / 3)
        end
        add_text(shapes, x + 54, y, legend_size, 0, entry.label)
        y = y + pitch
    end
    for i, note in ipairs(notes) do
        local size = math.min(NOTE_SIZE, pitch / 1.5, room / text_width(note, 0.92))
        add_text(shapes, x, y + (0.8 * i - 0.5) * pitch, size, 0, note)
    end
end

---@param picture Figure
---@return {x: number, y: number, width: number, height: number} area where the figure's unit square lies
function scene.area(picture)
    local area = { x = picture.y_title and 140 or 120, y = 100 }
    area.width = scene.WIDTH - 160 - (picture.uncaptioned and 60 or LEGEND_WIDTH)
    area.height = scene.HEIGHT - area.y - 105 - STRIP_HEIGHT * #picture.strips
    if picture.aspect then
        area.width = math.floor(math.min(area.width, area.height / picture.aspect))
        area.x = picture.uncaptioned and math.max(area.x, (scene.WIDTH - area.width) // 2) or area.x
    elseif #picture.notes > 0 and not picture.uncaptioned then
        area.width = area.width - 80
    end
    area.tick_size = math.max(8, math.min(TEXT_SIZE, 900 / math.max(#picture.x_ticks, 1)))
    local lines, count = ticks.stagger(picture, function(tick)
        local half = text_width(tick.label, area.tick_size) / 2 + 5
        return tick.at * area.width - half, tick.at * area.width + half
    end)
    area.tick_lines, area.tick_pitch = lines, math.min(TICK_LINE * area.tick_size / TEXT_SIZE, 300 / math.max(count, 1))
    local extra = math.max(count - 1, 0) * area.tick_pitch
    local room = area.height - extra
    area.height = picture.aspect and area.width * picture.aspect or room
    area.y = area.y + math.max(0, room - area.height) // 2
    area.below = area.y + area.height + TICK_LINE + extra
    return area
end

local function add_banner(shapes, banner, area)
    local x, y, half = area.x + area.width / 2, area.y + 1.4 * TITLE_SIZE, text_width(banner, TITLE_SIZE) / 2
    add_box(shapes, figure.WHITE, x - half, y - TITLE_SIZE, 2 * half, 2 * TITLE_SIZE)
    add_frame(shapes, figure.GREY, x - half, y - TITLE_SIZE, x + half, y + TITLE_SIZE)
    add_text(shapes, x, y, TITLE_SIZE, 0.5, banner)
end

---@param picture Figure
---@param quality {pixels: integer, shades: integer} of a raster, before it is traced
---@return table[] shapes
function scene.shapes(picture, quality)
    local shapes, area = {}, scene.area(picture)
    add_box(shapes, figure.WHITE, 0, 0, scene.WIDTH, scene.HEIGHT)
    local title_size = math.min(TITLE_SIZE, (scene.WIDTH - 40) / text_width(picture.title, 1))
    add_text(shapes, scene.WIDTH / 2, 46, title_size, 0.5, picture.title)
    for _, region in ipairs(picture.regions) do
        add_region(shapes, region.paint.colour, region, area)
    end
    local image = picture.raster and add_raster(shapes, picture, area, quality)
    for _, band in ipairs(picture.bands) do
        add_region(shapes, band.paint.colour, { { band.from, 0, band.to, 0, band.to, 1, band.from, 1 } }, area)
    end
    for _, line in ipairs(picture.lines) do
        shapes[#shapes + 1] =
            place_points({ "line", line.paint.colour, line.width, line.dashed and DASH or 0 }, line, area)
    end
    if picture.frame then
        add_frame(shapes, figure.BLACK, area.x, area.y, area.x + area.width, area.y + area.height)
    end
    add_x_ticks(shapes, picture, area)
    add_y_ticks(shapes, picture, area)
    for _, dot in ipairs(picture.dots) do
        local x, y = table.unpack(place_points({}, { dot.x, dot.y }, area))
        add_dot(shapes, x, y, dot)
    end
    for _, mark in ipairs(picture.marks) do
        local x, y = table.unpack(place_points({}, { mark.x, mark.y }, area))
        add_text(shapes, x, y, TEXT_SIZE, mark.anchor, mark.label)
    end
    if picture.banner then
        add_banner(shapes, picture.banner, area)
    end
    add_strips(shapes, picture, area)
    add_captions(shapes, area, figure.captions(picture, image))
    return shapes
end

return scene
