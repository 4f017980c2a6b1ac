-- The numbers along an axis: round ones, and exact ones.

local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"

local ticks = {}

local NUMBERS = { number = true, rat = true, algebraic = true }

---@param x any
---@return boolean
function ticks.is_number(x)
    return NUMBERS[kinds.of(x)] ~= nil
end

---@param x any
---@param where string
---@return number value that an axis can hold
function ticks.float(x, where)
    local value = ticks.is_number(x) and (type(x) == "number" and x or x:tonumber())
    if not value or value ~= value or math.abs(value + 0.0) >= 1e100 then
        kinds.refuse(where, "a finite number of moderate size", x)
    end
    return value
end

---@param x any
---@param where string
---@return rat coordinate rounded, if it is irrational
function ticks.read_coordinate(x, where)
    x = number.real(x, where)
    return number.rat(kinds.of(x) == "algebraic" and x:decimal(6) or x)
end

---@param range any an option
---@param where string
---@return rat[]? ends
function ticks.read_range(range, where)
    if range == nil then
        return nil
    end
    local ends = lists.map(kinds.table(range, where), function(x)
        return ticks.read_coordinate(x, where .. ": each end")
    end)
    if #ends ~= 2 or ends[2] - ends[1] <= 1e-100 or ends[2] - ends[1] >= 1e100 then
        core.fail("%s must be { low, high }: two numbers of moderate size, the lower first", where)
    end
    return ends
end

---@param span number
---@param most integer
---@return rat step the least of 1, 2 or 5 times a power of ten with which so many steps cover the span
function ticks.step(span, most)
    local unit = number.rat(10) ^ math.floor(math.log(span / most, 10))
    for _, multiple in ipairs { 1, 2, 5 } do
        if (unit * multiple):tonumber() * most >= span * (1 - 1e-9) then
            return unit * multiple
        end
    end
    return unit * 10
end

---@param x rat
---@return string text a decimal if there is an exact one, and else a fraction
function ticks.decimal(x)
    local digits, exponent = x:decimal(40):match("^([^e]*)e?%+?(.*)$")
    digits = digits:find("%.") and digits:gsub("%.?0*$", "") or digits
    local text = exponent == "" and digits or digits .. "e" .. exponent
    return number.rat(text) ~= x and tostring(x) or #tostring(x) <= 7 and x == x // 1 and tostring(x) or text
end

---@param x rat
---@return Label
function ticks.label(x)
    local text = ticks.decimal(x)
    return figure.label(text, "$" .. text:gsub("e(.*)", " \\cdot 10^{%1}") .. "$")
end

---The multiples of a step between two numbers. The rounder come first, so they win where room is short.
---@param low rat
---@param high rat
---@param step? rat
---@return {at: number, label: Label}[]
function ticks.round(low, high, step)
    step = step or ticks.step((high - low):tonumber(), 7)
    local list = {}
    for _, period in ipairs { 10, 2, 1 } do
        local value = -(-low // (step * period)) * step * period
        while value <= high do
            if period == 10 or value % (step * (period == 2 and 10 or 2)) ~= number.rat(0) then
                list[#list + 1] = { at = ((value - low) / (high - low)):tonumber(), label = ticks.label(value) }
            end
            value = value + step * period
        end
    end
    return list
end

local LONGEST_POLYNOMIAL, CHARACTERS_ON_AN_AXIS = 24, 120

local function letters(index)
    return (index > 26 and letters((index - 1) // 26) or "") .. string.char(97 + (index - 1) % 26)
end

local function note_on(name, value, text)
    if #text > 2 * LONGEST_POLYNOMIAL or text:find("degree") then
        local decimal, degree = value:decimal(6), value:minimal_polynomial():degree()
        return figure.label(("%s ~ %s (degree %d)"):format(name, decimal, degree),
            ("$%s \\approx$ %s (degree %d)"):format(name, decimal, degree))
    end
    return figure.label(("%s = %s"):format(name, text:gsub(" ~.*", "")),
        ("$%s = %s$"):format(name, latex.latex(value):gsub(" \\approx.*", "")))
end

---Marks exact numbers along the bottom. One that is too long to write there gets a letter, and a note.
---@param picture Figure
---@param places {at: number, value: rat|algebraic}[]
---@param most_named number beyond so many letters, a tick has no label
function ticks.exact(picture, places, most_named)
    local named, longest = 0, math.max(3, math.min(14, CHARACTERS_ON_AN_AXIS // math.max(#places, 1)))
    for _, place in ipairs(places) do
        local irrational = kinds.of(place.value) == "algebraic"
        local text = irrational and number.spell(place.value, LONGEST_POLYNOMIAL) or tostring(place.value)
        local label = #text <= longest and figure.label(text, "$" .. latex.latex(place.value) .. "$")
        if not label and named < most_named then
            named = named + 1
            label = figure.label(letters(named), "$" .. letters(named) .. "$")
            table.insert(picture.notes, note_on(letters(named), place.value, text))
        end
        table.insert(picture.x_ticks, { at = place.at, label = label or figure.label "" })
    end
end

---Puts each label on the first line where it meets no earlier one.
---@param picture Figure
---@param extent fun(tick: table): number, number where a label begins and ends, with its spacing
---@return table<table, integer> lines by tick, from 1; none for a label that is dropped
---@return integer count of lines
function ticks.stagger(picture, extent)
    local taken, lines = {}, {}
    for _, tick in ipairs(picture.x_ticks) do
        local from, to = extent(tick)
        local line, free = 0, tick.label.ascii == ""
        while not free do
            line, free = line + 1, true
            for _, other in ipairs(taken[line] or {}) do
                free = free and (to <= other.from or from >= other.to)
            end
        end
        if line > 0 and line <= (picture.tick_lines or 1) then
            taken[line], lines[tick] = taken[line] or {}, line
            table.insert(taken[line], { from = from, to = to })
        end
    end
    return lines, #taken
end

return ticks
