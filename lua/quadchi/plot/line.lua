-- A set on the line, from the exact roots of its constraints.

local figure = require "quadchi.plot.figure"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local paths = require "quadchi.plot.paths"
local poly = require "quadchi.objects.poly"
local profiles = require "quadchi.plot.profiles"
local set = require "quadchi.objects.set"
local strokes = require "quadchi.plot.strokes"
local ticks = require "quadchi.plot.ticks"
local titles = require "quadchi.plot.titles"

local line = {}

local ASPECT, WIDTH = 0.16, 9

-- In order, and each once.
local function roots_of(system)
    local all, distinct = {}, {}
    for _, atom in ipairs(system.atoms) do
        local roots = atom.poly:degree() > 0 and poly.real_roots(atom.poly) or {}
        table.move(roots, 1, #roots, #all + 1, all)
    end
    table.sort(all)
    for i, root in ipairs(all) do
        distinct[#distinct + 1] = (i == 1 or all[i - 1] < root) and root or nil
    end
    return distinct
end

-- A rational number between two, either of which may be missing.
local function between(low, high)
    if not low and not high then
        return 0
    end
    local digits = 4
    while true do
        local first, last = number.rat((low or high):decimal(digits)), number.rat((high or low):decimal(digits))
        local middle = (first + last) / 2 + ((low and 1 or 0) - (high and 1 or 0)) * (first ^ 2 + 1)
        if (not low or low < middle) and (not high or middle < high) then
            return middle
        end
        digits = 2 * digits
    end
end

-- The longest intervals in and outside the set, in order, like the rows of a profile.
local function intervals_of(S)
    local roots = roots_of(set.system(S))
    local intervals = { { member = S:contains { between(nil, roots[1]) } } }
    local function extend(member, from, closed)
        local last = intervals[#intervals]
        if member ~= last.member then
            last.to, last.to_closed = from, not closed
            table.insert(intervals, { member = member, from = from, from_closed = closed })
        end
    end
    for i, root in ipairs(roots) do
        extend(S:contains { root }, root, true)
        extend(S:contains { between(root, roots[i + 1]) }, root, false)
    end
    return intervals
end

-- Puts the ticks, and gives the place of a breakpoint: from -1 to 1, if it is in view.
local function add_axis(picture, intervals, window)
    if window then
        local middle, radius = window.centre[1], window.radius
        picture.x_ticks = ticks.round(middle - radius, middle + radius)
        return function(value)
            return math.max(-2, math.min(2, ((value - middle) / radius):tonumber()))
        end
    end
    local breaks = profiles.mark_breaks(picture, intervals)
    picture.tick_lines = math.huge
    return function(value)
        return 2 * lists.filter(breaks, function(mark)
            return mark.value == value
        end)[1].at - 1
    end
end

local function add_component(picture, row, component, place)
    local ends = { { row.from and place(row.from) or -2, 0, 0 }, { row.to and place(row.to) or 2, 0, 0 } }
    local paint = strokes.style({ kind = "curve", component = component }).paint
    for _, piece in ipairs(ends[1][1] < ends[2][1] and paths.clip(ends, paths.SQUARE) or {}) do
        table.insert(picture.lines, paths.flatten(piece, { paint = paint, width = WIDTH }))
        strokes.add_legend(picture, "the set", { paint = paint, line = true })
    end
    for i, member in ipairs { row.from_closed or false, row.to_closed or false } do
        if math.abs(ends[i][1]) <= 1 then
            strokes.add_dot(picture, { member = member, component = component }, ends[i])
        end
    end
end

---@param S set in one variable
---@param window Window? by default every end of an interval is shown, with its exact value
---@return Figure
---@return integer components
function line.figure(S, window)
    local name, intervals = S.vars[1], intervals_of(S)
    local picture = figure.new {
        title = titles.of_set(S),
        aspect = ASPECT,
        frame = true,
        x_title = figure.label(name, "$" .. latex.variable(name) .. "$"),
        lines = { paths.flatten({ { -1, 0 }, { 1, 0 } }, strokes.style { kind = "guide" }) },
    }
    local place = add_axis(picture, intervals, window)
    local components = lists.filter(intervals, function(row)
        return row.member
    end)
    for component, row in ipairs(components) do
        add_component(picture, row, component, place)
    end
    return picture, #components
end

return line
