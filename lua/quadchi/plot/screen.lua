-- Draws a figure in the terminal: half blocks and braille in colour, or plain characters.

local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local terminal = require "quadchi.terminal"

local screen = {}

-- Rows left free, for the input that drew the picture and the next prompt.
local SPARE_ROWS, MOST_ROWS, MOST_COLUMNS, LEGEND_COLUMNS = 5, 40, 130, 28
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

local function new_canvas(picture, width, height, style)
    local canvas, depth = { width = width, height = height, cells = {} }, style.unicode and 2 or 1
    local pixels = picture.raster and picture.raster(width, depth * height, (style.unicode and 1.1 or 1.5) / width)
    for row = 0, height - 1 do
        canvas.cells[row] = {}
        for column = 0, width - 1 do
            local at, blank = depth * row * width + column + 1, { colour = figure.WHITE, glyph = " " }
            local top = pixels and picture.palette[pixels:byte(at)] or blank
            local bottom = pixels and picture.palette[pixels:byte(at + (depth - 1) * width)] or blank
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
    for i = 3, #line, 2 do
        local x, y, dx, dy = line[i - 2], line[i - 1], line[i] - line[i - 2], line[i + 1] - line[i - 1]
        local steps = math.ceil(2 * math.max(2 * canvas.width * math.abs(dx), 4 * canvas.height * math.abs(dy), 1))
        for step = 0, steps do
            local u, v = x + dx * step / steps, y + dy * step / steps
            local cell, across = cell_at(canvas, u, v), clamp(u, 2 * canvas.width) % 2
            if not line.dashed or across == 0 then
                cell.dots = cell.dots | BRAILLE[2 * (clamp(1 - v, 4 * canvas.height) % 4) + across]
                cell.ink, cell.glyph = line.paint.colour, line.paint.glyph
                cell.symbol = line.width > 5 and "━" or nil
            end
        end
    end
end

local function dot_symbols(dot)
    return dot.open and "o" or dot.paint.glyph == "O" and "O" or "*", dot.open and "○" or "●"
end

local function draw(canvas, picture, style)
    for _, line in ipairs(picture.lines) do
        if not line.outline then
            draw_line(canvas, line)
        end
    end
    for _, dot in ipairs(picture.dots) do
        local cell = cell_at(canvas, dot.x, dot.y)
        cell.ink, cell.glyph, cell.symbol = dot.paint.colour, dot_symbols(dot)
    end
    for _, mark in ipairs(picture.marks) do
        for i, code in utf8.codes(mark.outline and "" or mark.label.ascii) do
            local cell = cell_at(canvas, mark.x + i / canvas.width, 1)
            cell.ink, cell.glyph, cell.symbol = figure.BLACK, utf8.char(code), utf8.char(code)
        end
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

-- The labels that fit, each centred on its tick, on a line that starts `margin` before the area.
local function tick_line(ticks, width, margin, spell)
    local characters = {}
    for _, tick in ipairs(ticks) do
        local text = spell(tick.label)
        local length, free = kinds.width(text), true
        local first = math.max(1, margin + clamp(tick.at, width) + 1 - length // 2)
        for i = first - 1, first + length do
            free = free and not characters[i]
        end
        for character in (free and text or ""):gmatch(utf8.charpattern) do
            characters[first], first = character, first + 1
        end
    end
    for i = 1, margin + width + LEGEND_COLUMNS do
        characters[i] = characters[i] or " "
    end
    return table.concat(characters):match("^.*%S") or ""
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

local function legend_lines(picture, style, spell, room, height)
    local lines = kinds.map(picture.legend, function(entry)
        local plain, symbol = dot_symbols(entry)
        local sample = entry.dot and (style.unicode and symbol or plain) .. " "
            or style.unicode and entry.line and "━━" or entry.paint.glyph:rep(2)
        if style.colour then
            local is_area, colour = not entry.dot and not entry.line, entry.paint.coarse or entry.paint.colour
            sample = coloured(is_area and "  " or sample, colour, is_area and colour or figure.WHITE)
        end
        return sample .. " " .. kinds.shorten(spell(entry.label), room - 3)
    end)
    for _, note in ipairs(picture.notes) do
        local wrapped = terminal.wrap(spell(note), room, " ")
        table.move(wrapped, 1, #wrapped, #lines + 1, lines)
    end
    lines[height] = #lines > height and "..." or lines[height]
    return lines
end

local function pad(text, width)
    return (" "):rep(width - kinds.width(text)) .. text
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
            margin = math.max(margin, math.min(12, kinds.width(spell(item.label))) + 1)
        end
    end
    local below = #picture.strips + (#picture.x_ticks > 0 and 1 or 0) + (picture.x_title and 1 or 0)
    local height = math.max(7, math.min(style.rows - SPARE_ROWS, MOST_ROWS) - 1 - below)
    local width = math.max(12, columns - margin - math.min(LEGEND_COLUMNS, columns // 3))
    if picture.aspect then
        width = math.min(width, math.floor(2 * height / picture.aspect))
        height = math.floor(width * picture.aspect / 2 + 0.5)
    end
    local canvas, left = new_canvas(picture, width, height, style), {}
    local body = draw(canvas, picture, style)
    local legend = legend_lines(picture, style, spell, columns - margin - width - 3, height)
    left[height // 4 + 1] = picture.y_title and spell(picture.y_title)
    for i = #picture.y_ticks, 1, -1 do
        left[clamp(1 - picture.y_ticks[i].at, height) + 1] = spell(picture.y_ticks[i].label)
    end
    local side = picture.frame and not style.colour and "|" or " "
    local lines = { terminal.styled("bold", kinds.shorten(spell(picture.title), columns)) }
    for row = 1, height do
        local line = pad(kinds.shorten(left[row] or "", 12), margin - 1) .. side .. body[row] .. side .. " "
            .. (legend[row] or "")
        lines[#lines + 1] = line:match("^.*%S") or ""
    end
    lines[#lines + 1] = #picture.x_ticks > 0 and tick_line(picture.x_ticks, width, margin, spell) or nil
    lines[#lines + 1] = picture.x_title and tick_line({ { at = 0.5, label = picture.x_title } }, width, margin, spell)
    for _, strip in ipairs(picture.strips) do
        lines[#lines + 1] = pad(spell(strip.label), margin - 1) .. " " .. strip_line(strip, width, style)
    end
    return table.concat(lines, "\n")
end

return screen
