-- What a picture holds, whatever it is drawn on; its texts and its colours.

local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local strings = require "quadchi.strings"

local figure = {}

---Coordinates run from 0 to 1 across the plotting area, and y runs upward. A colour is 0xRRGGBB.
---@class Figure
---@field title Label
---@field aspect number? the area's height over its width, if that is fixed
---@field frame boolean?
---@field regions {paint: Paint, [integer]: number[]}[] rings x, y, x, y, ..., filled by the even-odd rule
---@field raster Raster? painted over the regions
---@field detail integer? the most pixels across that the raster can afford
---@field bands {from: number, to: number, paint: Paint}[] upright
---@field lines Line[]
---@field dots {x: number, y: number, paint: Paint, open: boolean?, square: boolean?, behind: boolean?}[]
---@field marks {x: number, y: number, label: Label, anchor: number, role: string?}[] texts in or beside the area
---@field banner Label? across the top of the area
---@field x_title Label?
---@field y_title Label?
---@field x_ticks {at: number, label: Label}[] those listed first win when there is no room
---@field tick_lines number? on how many lines their labels may stand; one by default
---@field y_ticks {at: number, label: Label}[]
---@field strips {label: Label, paint: Paint, [integer]: number}[] from, to, from, to, ... below the area
---@field legend {paint: Paint, label: Label, line: boolean?, dashed: boolean?, dot: boolean?, open: boolean?,
---    backdrop: boolean?}[] a backdrop is no part of the set
---@field notes Label[]
---@field uncaptioned boolean? whether the legend and the notes are left out
---@field heights {low: number, high: number}? of a graph: the values at the bottom and the top
---@field breaks {at: number, value: rat|algebraic}[]? of a profile
---@field cells table[]? of two forms: the exact cells of the arc
---@field sight table? of a set: its window, camera and skeleton
---@field solid table? of a set in space: the scene of its rays, and their materials

---A line is x, y, x, y, ... A terminal leaves out what has the role "trim", and draws a "guide" only on blanks.
---@alias Line {paint: Paint, width: number, dashed: boolean?, role: string?, rank: number?, [integer]: number}

---A byte for each pixel; one that the palette lacks is blank. The `sheets` are outlined, and the legend
---comes before the figure's own.
---@alias Image {pixels: string, palette: table<integer, Paint>, legend: table[], sheets: string?, outline: integer?}
---@alias Raster fun(width: integer, height: integer, shades: integer): Image

---The glyph stands for the colour in plain text, and `coarse` among a terminal's 256. In a palette, the
---bytes up to `last` are painted over this one, and a `stroke` widens its pixels. A component's paints
---share a `hue`. A `dot` is the glyph of dots.
---@alias Paint {colour: integer, glyph: string, coarse: integer?, last: integer?, stroke: number?, hue: integer?,
---    dot: string?}
---@alias Label {ascii: string, unicode: string, tex: string}

local LISTS = { "regions", "bands", "lines", "dots", "marks", "x_ticks", "y_ticks", "strips", "legend", "notes" }

---@param fields table
---@return Figure
function figure.new(fields)
    for _, key in ipairs(LISTS) do
        fields[key] = fields[key] or {}
    end
    return fields
end

---Adds a line under those of higher rank.
---@param picture Figure
---@param line Line
function figure.add_line(picture, line)
    local at = #picture.lines + 1
    while at > 1 and (picture.lines[at - 1].rank or 0) > (line.rank or 0) do
        at = at - 1
    end
    table.insert(picture.lines, at, line)
end

---@param picture Figure
---@param image Image? its raster's
---@return table[] legend
---@return Label[] notes
function figure.captions(picture, image)
    if picture.uncaptioned then
        return {}, {}
    end
    local legend, notes = lists.copy(image and image.legend or {}), lists.copy(picture.notes)
    table.move(picture.legend, 1, #picture.legend, #legend + 1, legend)
    local shown = picture.banner or not picture.sight
    for _, entry in ipairs(legend) do
        shown = shown or not entry.backdrop
    end
    notes[#notes + 1] = not shown and figure.label "nothing of the set shows here" or nil
    return legend, notes
end

-- From the palette of Okabe and Ito, which colour-blind viewers can tell apart.
figure.BLUE, figure.SKY, figure.ORANGE, figure.RED, figure.GREEN = 0x0072B2, 0x56B4E9, 0xE69F00, 0xD55E00, 0x009E73
figure.BLACK, figure.GREY, figure.WHITE = 0x000000, 0x808080, 0xFFFFFF
local CATEGORIES = { figure.SKY, figure.ORANGE, figure.GREEN, 0xF0E442, 0xCC79A7, figure.BLUE, figure.RED }

---@param a integer
---@param b integer
---@param share number of b
---@return integer colour
function figure.mix(a, b, share)
    local mixed = 0
    for shift = 0, 16, 8 do
        mixed = mixed | math.floor((a >> shift & 255) * (1 - share) + (b >> shift & 255) * share + 0.5) << shift
    end
    return mixed
end

---A few indices get distinct hues; more get a ramp from blue to yellow, which differs in lightness too.
---@param indices integer[] in order
---@return table<integer, Paint>
function figure.index_paints(indices)
    local paints = {}
    for i, index in ipairs(indices) do
        local colour =
            #indices <= #CATEGORIES and CATEGORIES[i] or figure.mix(0x2F5FB0, 0xFFE945, (i - 1) / (#indices - 1))
        paints[index] = { colour = colour, glyph = tostring(index % 10) }
    end
    return paints
end

local SPELLINGS = {
    { "<=", "≤" }, { ">=", "≥" }, { "!=", "≠" }, { "%*", "·" },
    { "sqrt%((%d+)%)", "√%1" }, { "%f[%w]Omega%f[%W]", "Ω" }, { "%f[%w]chi%f[^%w_]", "χ" }, { "~", "≈" },
    { "%f[%w]inf%f[%W]", "∞" },
}
for i, raised in ipairs { "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹" } do
    SPELLINGS[#SPELLINGS + 1] = { "%^" .. i + 1 .. "%f[%D]", raised }
end

---A text of our own.
---@param ascii string
---@param tex? string by default the text itself
---@return Label
function figure.label(ascii, tex)
    local unicode = ascii:gsub("Omega_(%d+)", function(digits)
        return "Ω" .. digits:gsub("%d", function(digit)
            return utf8.char(0x2080 + tonumber(digit))
        end)
    end)
    for _, spelling in ipairs(SPELLINGS) do
        unicode = unicode:gsub(spelling[1], spelling[2])
    end
    return { ascii = ascii, unicode = unicode, tex = tex or latex.escape(ascii) }
end

---A user's text, as it is.
---@param text string
---@return Label
function figure.verbatim(text)
    text = strings.valid_text(text):gsub("[\0-\31\127]", " ")
    text = text:gsub("\194[\128-\159]", " "):gsub("\239\191[\190\191]", "?")
    return { ascii = text, unicode = text, tex = latex.escape(text) }
end

return figure
