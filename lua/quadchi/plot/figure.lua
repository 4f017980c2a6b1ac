-- What a picture holds, whatever it is drawn on; its texts and its colours.

local kinds = require "quadchi.kinds"
local latex = require "quadchi.latex"
local number = require "quadchi.number"

local figure = {}

---Coordinates run from 0 to 1 across the plotting area, and y runs upward. A colour is 0xRRGGBB.
---@class Figure
---@field title Label
---@field aspect number? the area's height over its width, if that is fixed
---@field frame boolean?
---@field raster (fun(width: integer, height: integer, pen: number): string)? a byte for each pixel;
---    it may also fill in the palette and the legend
---@field palette table<integer, Paint>? for those bytes; others are left blank
---@field detail integer? the most pixels across that the raster can afford
---@field bands {from: number, to: number, paint: Paint}[] upright
---@field lines {paint: Paint, width: number, dashed: boolean?, outline: boolean?, [integer]: number}[] x, y, x, y, ...
---@field dots {x: number, y: number, paint: Paint, open: boolean?}[]
---@field marks {x: number, y: number, label: Label, anchor: number}[] texts in or beside the area
---@field x_title Label?
---@field y_title Label?
---@field x_ticks {at: number, label: Label}[] those listed first win when there is no room
---@field y_ticks {at: number, label: Label}[]
---@field strips {label: Label, paint: Paint, [integer]: number}[] from, to, from, to, ... below the area
---@field legend {paint: Paint, label: Label, line: boolean?, dot: boolean?, open: boolean?}[]
---@field notes Label[]

---The glyph stands for the colour in plain text, and `coarse` among a terminal's 256.
---@alias Paint {colour: integer, glyph: string, coarse: integer?}
---@alias Label {ascii: string, unicode: string, tex: string}

---@param fields table
---@return Figure
function figure.new(fields)
    for _, key in ipairs { "bands", "lines", "dots", "marks", "x_ticks", "y_ticks", "strips", "legend", "notes" } do
        fields[key] = fields[key] or {}
    end
    return fields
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
    { "<=", "≤" }, { ">=", "≥" }, { "!=", "≠" }, { "%^2%f[%D]", "²" }, { "%^3%f[%D]", "³" }, { "%*", "·" },
    { "sqrt%((%d+)%)", "√%1" }, { "%f[%w]Omega%f[%W]", "Ω" }, { "%f[%w]chi%f[^%w_]", "χ" }, { "~", "≈" },
    { "%f[%w]inf%f[%W]", "∞" },
}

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
    text = kinds.valid_text(text):gsub("[\0-\31\127]", " ")
    text = text:gsub("\194[\128-\159]", " "):gsub("\239\191[\190\191]", "?")
    return { ascii = text, unicode = text, tex = latex.escape(text) }
end

local LONGEST_TICK, LONGEST_POLYNOMIAL, MOST_NAMED = 14, 24, 6

---Marks exact numbers along the bottom. One that is too long to write there gets a letter, and a note.
---@param picture Figure
---@param places {at: number, value: rat|algebraic}[]
function figure.exact_ticks(picture, places)
    local named = 0
    for _, place in ipairs(places) do
        local irrational = kinds.of(place.value) == "algebraic"
        local text = irrational and number.spell(place.value, LONGEST_POLYNOMIAL) or tostring(place.value)
        local label = #text <= LONGEST_TICK and figure.label(text, "$" .. latex.latex(place.value) .. "$")
        if not label and named < MOST_NAMED then
            named = named + 1
            local letter = string.char(96 + named)
            local approximate = ("%s ~ %s"):format(letter, place.value:decimal(6))
            local exact = ("%s = %s"):format(letter, text:gsub(" ~.*", ""))
            local degree = place.value:minimal_polynomial():degree()
            local note = #text <= 2 * LONGEST_POLYNOMIAL and not text:find("degree") and exact
                or ("%s (degree %d)"):format(approximate, degree)
            label = figure.label(letter)
            table.insert(picture.notes, figure.label(note))
        end
        table.insert(picture.x_ticks, { at = place.at, label = label or figure.label "" })
    end
end

return figure
