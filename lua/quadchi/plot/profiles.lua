-- A profile as a step graph.

local figure = require "quadchi.plot.figure"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local rows = require "quadchi.objects.rows"
local ticks = require "quadchi.plot.ticks"

local profiles = {}

local STEP = { colour = figure.BLUE, glyph = "=" }
local MARGIN, NARROWEST = 0.15, 0.08

-- To scale if every gap can then be seen; otherwise evenly spaced.
local function positions(breaks)
    local count, to_scale = #breaks, true
    local values = lists.map(breaks, function(value)
        return value:tonumber() + 0.0
    end)
    local shares = lists.map(values, function(value)
        return count == 1 and 0.5 or (value - values[1]) / (values[count] - values[1])
    end)
    for i = 2, count do
        to_scale = to_scale and shares[i] - shares[i - 1] >= NARROWEST
    end
    return lists.map(shares, function(share, i)
        return MARGIN + (1 - 2 * MARGIN) * (to_scale and share or (i - 1) / (count - 1))
    end), to_scale
end

---Marks a profile's breakpoints along the bottom, by their exact values.
---@param picture Figure
---@param profile {from: rat|algebraic?}[] or any intervals that cover the line in order
---@return {at: number, value: rat|algebraic}[] breaks
function profiles.mark_breaks(picture, profile)
    local values = {}
    for _, row in ipairs(profile) do
        values[#values + 1] = row.from and row.from ~= values[#values] and row.from or nil
    end
    local places, to_scale = positions(values)
    local breaks = lists.map(values, function(value, i)
        return { at = places[i], value = value }
    end)
    ticks.exact(picture, breaks, math.huge)
    picture.notes[#picture.notes + 1] = not to_scale and figure.label "not to scale" or nil
    return breaks
end

---@param profile table
---@return Figure
function profiles.figure(profile)
    local name = rows.layout(profile).parameter
    local variable = "$" .. latex.variable(name) .. "$"
    local picture = figure.new {
        title = figure.label("chi as a function of " .. name, "$\\chi$ as a function of " .. variable),
        frame = true,
        tick_lines = math.huge,
        x_title = figure.label(name, variable),
    }
    local breaks, low, high = profiles.mark_breaks(picture, profile), math.huge, -math.huge
    for _, row in ipairs(profile) do
        low, high = math.min(low, row.chi), math.max(high, row.chi)
    end
    local marked, passed = {}, 0
    picture.breaks = breaks
    picture.heights = { low = low - 0.5, high = high + 0.5 }
    for _, row in ipairs(profile) do
        local y, from = (row.chi - low + 0.5) / (high - low + 1), breaks[passed] and breaks[passed].at or 0
        passed = passed + (row.to and row.to == row.from and 0 or 1)
        local to = breaks[passed] and breaks[passed].at or 1
        picture.lines[#picture.lines + 1] = from < to and { paint = STEP, width = 7, from, y, to, y } or nil
        picture.dots[#picture.dots + 1] = row.from and { x = from, y = y, paint = STEP, open = not row.from_closed }
        picture.dots[#picture.dots + 1] = row.to and { x = to, y = y, paint = STEP, open = not row.to_closed }
        picture.y_ticks[#picture.y_ticks + 1] =
            not marked[row.chi] and { at = y, label = figure.label(tostring(row.chi), "$" .. row.chi .. "$") } or nil
        marked[row.chi] = true
    end
    picture.legend = {
        { paint = STEP, label = figure.label("chi", "$\\chi$"), line = true },
        breaks[1] and { paint = STEP, label = figure.label "included", dot = true },
        breaks[1] and { paint = STEP, label = figure.label "excluded", dot = true, open = true },
    }
    return picture
end

return profiles
