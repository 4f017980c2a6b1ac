-- Draws a figure in the terminal: half blocks and braille in colour, or plain characters.

local figure = require "quadchi.plot.figure"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"
local strings = require "quadchi.strings"
local terminal = require "quadchi.show.terminal"
local ticks = require "quadchi.plot.ticks"

local screen = {}

-- Rows left free, for the input that drew the picture and the next prompt.
local SPARE_ROWS, MOST_ROWS, MOST_COLUMNS, LEGEND_COLUMNS, SHADES = 6, 40, 130, 28, 16
local BRAILLE = { [0] = 0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80 }
local LEVELS = { [0] = 0, 95, 135, 175, 215, 255 }

-- The nearest of the 256 colours: in their cube, or among their greys.
local function colour_code(colour)
    local red, green, blue, code = colour >> 16, colour >> 8 & 255, colour & 255, 0
    if red == green and green == blue and red > 4 and red < 243 then
        return 232 + math.min(23, (red - 3) // 10)
    end
    for _, value in ipairs { red, green, blue } do
        local level = 0
        while level < 5 and value > (LEVELS[level] + LEVELS[level + 1]) / 2 do
            level = level + 1
        end
        code = 6 * code + level
    end
    return 16 + code
end

local function coloured(text, ink, paper)
    return ("\27[38;5;%d%sm%s\27[0m"):format(colour_code(ink), paper and ";48;5;" .. colour_code(paper) or "", text)
end

local function clamp(share, count)
    return math.max(0, math.min(count - 1, math.floor(share * count)))
end

-- A canvas has cells[row][column], from 0, each with a `glyph` for plain text, the colours of its `top`
-- and `bottom` halves, and over them braille `dots` or a `symbol` in the colour `ink`.
local function cell_at(canvas, x, y)
    return canvas.cells[clamp(1 - y, canvas.height)][clamp(x, canvas.width)]
end

-- Calls visit(x, y) along a line, at least twice in each of so many columns and rows.
local function walk(line, columns, rows, visit)
    for i = 3, #line, 2 do
        local x, y, dx, dy = line[i - 2], line[i - 1], line[i] - line[i - 2], line[i + 1] - line[i - 1]
        local steps = math.ceil(2 * math.max(columns * math.abs(dx), rows * math.abs(dy), 1))
        for step = 0, steps do
            visit(x + dx * step / steps, y + dy * step / steps)
        end
    end
end

-- The edge of a region is drawn in the same pixels as the region, so that it leaves no gap.
local function is_edge(line)
    return line.role == "edge" or line.role == "excluded"
end

-- The paint of each pixel, by rows from 0.
local function paint_pixels(picture, width, height, image)
    local pixels = {}
    for row = 0, height - 1 do
        for _, region in ipairs(picture.regions) do
            local xs = paths.crossings(region, 1 - (row + 0.5) / height)
            for column = 0, xs[1] and width - 1 or -1 do
                local at = row * width + column
                pixels[at] = paths.encloses(xs, (column + 0.5) / width) and region.paint or pixels[at]
            end
        end
    end
    for at = 0, image and width * height - 1 or -1 do
        pixels[at] = image.palette[image.pixels:byte(at + 1)] or pixels[at]
    end
    for _, line in ipairs(picture.lines) do
        walk(is_edge(line) and line or {}, width, height, function(x, y)
            pixels[clamp(1 - y, height) * width + clamp(x, width)] = line.paint
        end)
    end
    return pixels
end

local function new_canvas(picture, width, height, style)
    local canvas, depth = { width = width, height = height, cells = {} }, style.unicode and 2 or 1
    canvas.image = picture.raster and picture.raster(width, depth * height, SHADES)
    local pixels = paint_pixels(picture, width, depth * height, canvas.image)
    for row = 0, height - 1 do
        canvas.cells[row] = {}
        for column = 0, width - 1 do
            local at, blank = depth * row * width + column, { colour = figure.WHITE, glyph = " " }
            local top, bottom = pixels[at] or blank, pixels[at + (depth - 1) * width] or blank
            canvas.cells[row][column] =
                { top = top.coarse or top.colour, bottom = bottom.coarse or bottom.colour, glyph = top.glyph, dots = 0 }
        end
    end
    for _, band in ipairs(picture.bands) do
        for column = clamp(band.from + 0.5 / width, width), clamp(band.to - 0.5 / width, width) do
            for row = 0, height - 1 do
                local cell = canvas.cells[row][column]
                cell.top, cell.bottom = band.paint.colour, band.paint.colour
            end
            canvas.cells[height - 1][column].glyph = band.paint.glyph
        end
    end
    return canvas
end

local function draw_line(canvas, line)
    walk(line, 2 * canvas.width, 4 * canvas.height, function(x, y)
        local cell, across = cell_at(canvas, x, y), clamp(x, 2 * canvas.width) % 2
        local blank = (cell.glyph == " " or cell.glyph == ".") and cell.top == cell.bottom
        if (not line.dashed or across == 0) and (line.role ~= "guide" or blank) then
            cell.dots = (cell.guide and line.role ~= "guide" and 0 or cell.dots)
                | BRAILLE[2 * (clamp(1 - y, 4 * canvas.height) % 4) + across]
            cell.ink, cell.glyph, cell.guide = line.paint.colour, line.paint.glyph, line.role == "guide"
            cell.symbol = line.width > 5 and "━" or nil
        end
    end)
end

local function dot_symbols(dot)
    if dot.square then
        return "?", "□"
    elseif dot.behind then
        return dot.open and "c" or ",", dot.open and "◦" or "•"
    end
    return dot.open and "o" or dot.paint.dot or "*", dot.open and "○" or "●"
end

local function write(canvas, mark, text)
    local row, length = canvas.cells[clamp(1 - mark.y, canvas.height)], #text
    local first = math.floor(mark.x * canvas.width - mark.anchor * length + 0.5)
    first = math.max(0, math.min(first, canvas.width - length))
    for i = 1, math.min(length, canvas.width) do
        local cell = row[first + i - 1]
        cell.ink, cell.glyph, cell.symbol, cell.bottom = figure.BLACK, text:sub(i, i), text:sub(i, i), figure.WHITE
    end
end

local function draw(canvas, picture, style)
    for _, line in ipairs(picture.lines) do
        if line.role ~= "trim" and not is_edge(line) then
            draw_line(canvas, line)
        end
    end
    for _, dot in ipairs(picture.dots) do
        local cell = cell_at(canvas, dot.x, dot.y)
        cell.ink, cell.glyph, cell.symbol = dot.paint.colour, dot_symbols(dot)
        cell.bottom = picture.sight and figure.WHITE or cell.bottom
    end
    for _, mark in ipairs(picture.marks) do
        write(canvas, mark, mark.role == "trim" and "" or mark.label.ascii)
    end
    if picture.banner then
        write(canvas, { x = 0.5, y = 0.95, anchor = 0.5 }, " " .. picture.banner.ascii .. " ")
    end
    local lines = {}
    for row = 0, canvas.height - 1 do
        local pieces, last = {}, nil
        for column = 0, canvas.width - 1 do
            local cell = canvas.cells[row][column]
            local text, ink = cell.ink and cell.glyph or " ", cell.ink or cell.top
            if style.unicode then
                text =
                    cell.symbol or cell.ink and utf8.char(0x2800 + cell.dots) or cell.top ~= cell.bottom and "▀" or " "
            end
            local escape = ("\27[38;5;%d;48;5;%dm"):format(colour_code(ink), colour_code(cell.bottom))
            pieces[#pieces + 1] = not style.colour and cell.glyph or (escape ~= last and escape or "") .. text
            last = escape
        end
        lines[row + 1] = table.concat(pieces) .. (style.colour and "\27[0m" or "")
    end
    return lines
end

-- The labels, each centred on its tick, on lines that start `margin` before the area.
local function tick_lines(picture, width, margin, spell)
    local function extent(tick)
        local length = strings.width(spell(tick.label))
        local first = math.max(0, margin + clamp(tick.at, width) - length // 2)
        return first, first + length + 1
    end
    local line_of, lines = ticks.stagger(picture, extent), {}
    local order = lists.copy(picture.x_ticks)
    table.sort(order, function(a, b)
        return extent(a) < extent(b)
    end)
    for _, tick in ipairs(order) do
        if line_of[tick] then
            local line = lines[line_of[tick]] or ""
            lines[line_of[tick]] = line .. (" "):rep(extent(tick) - strings.width(line)) .. spell(tick.label)
        end
    end
    return lines
end

local function strip_line(strip, width, style)
    local characters = {}
    for i = 1, width do
        characters[i] = " "
    end
    for e = 1, #strip, 2 do
        local first, last = clamp(strip[e], width) + 1, clamp(strip[e + 1], width) + 1
        for i = first, last do
            characters[i] = (i == first or i == last) and (style.unicode and "●" or "*") or style.unicode and "━" or "="
        end
    end
    return style.colour and coloured(table.concat(characters), strip.paint.colour) or table.concat(characters)
end

local function legend_lines(style, spell, room, legend, notes)
    local lines = lists.map(legend, function(entry)
        local plain, symbol = dot_symbols(entry)
        local sample = entry.dot and (style.unicode and symbol or plain) .. " "
            or style.unicode and entry.line and "━━" or entry.paint.glyph:rep(2)
        if style.colour then
            local is_area, colour = not entry.dot and not entry.line, entry.paint.coarse or entry.paint.colour
            sample = coloured(is_area and "  " or sample, colour, is_area and colour or figure.WHITE)
        end
        return sample .. " " .. strings.shorten(spell(entry.label), room - 3)
    end)
    for _, note in ipairs(notes) do
        local wrapped = terminal.wrap(spell(note), room, " ")
        table.move(wrapped, 1, #wrapped, #lines + 1, lines)
    end
    return lines
end

local function pad(text, width)
    return (" "):rep(width - strings.width(text)) .. text
end

---@param picture Figure
---@return string
function screen.render(picture)
    local style = terminal.describe()
    local function spell(label)
        return style.unicode and label.unicode or label.ascii
    end
    local columns, margin = math.max(40, math.min(style.columns, MOST_COLUMNS)) - 1, #picture.x_ticks > 0 and 3 or 1
    for _, list in ipairs { picture.y_ticks, picture.strips, { picture.y_title and { label = picture.y_title } } } do
        for _, item in ipairs(list) do
            margin = math.max(margin, math.min(12, strings.width(spell(item.label))) + 1)
        end
    end
    local width = math.max(12, columns - margin - (picture.uncaptioned and 4 or math.min(LEGEND_COLUMNS, columns // 3)))
    local below = #picture.strips + #tick_lines(picture, width, margin, spell) + (picture.x_title and 1 or 0)
    local height = math.max(7, math.min(style.rows - SPARE_ROWS, MOST_ROWS) - 1 - below)
    if picture.aspect then
        width = math.min(width, math.floor(2 * height / picture.aspect))
        height = math.floor(width * picture.aspect / 2 + 0.5)
    end
    local canvas, left = new_canvas(picture, width, height, style), {}
    local body = draw(canvas, picture, style)
    local legend = legend_lines(style, spell, columns - margin - width - 3, figure.captions(picture, canvas.image))
    for i = #picture.y_ticks, 1, -1 do
        left[clamp(1 - picture.y_ticks[i].at, height) + 1] = spell(picture.y_ticks[i].label)
    end
    local title_row = height // 4 + 1
    while left[title_row] and title_row < height do
        title_row = title_row + 1
    end
    left[title_row] = left[title_row] or picture.y_title and spell(picture.y_title)
    local side = picture.frame and not style.colour and "|" or " "
    local lines = { terminal.styled("bold", strings.shorten(spell(picture.title), columns)) }
    for row = 1, height do
        local line = pad(strings.shorten(left[row] or "", 12), margin - 1) .. side .. body[row] .. side .. " "
            .. (legend[row] or "")
        lines[#lines + 1] = line:match("^.*%S") or ""
    end
    for _, axis in ipairs { picture, { x_ticks = { picture.x_title and { at = 0.5, label = picture.x_title } } } } do
        local labels = tick_lines(axis, width, margin, spell)
        table.move(labels, 1, #labels, #lines + 1, lines)
    end
    for _, strip in ipairs(picture.strips) do
        lines[#lines + 1] = pad(spell(strip.label), margin - 1) .. " " .. strip_line(strip, width, style)
    end
    -- Captions that find no room beside the picture follow it, side by side.
    for i = height + 1, #legend do
        local joined = lines[#lines] .. "   " .. legend[i]
        if i > height + 1 and strings.width(joined) <= columns then
            lines[#lines] = joined
        else
            lines[#lines + 1] = legend[i]
        end
    end
    return table.concat(lines, "\n")
end

return screen
