-- A set on the line. As a family of sets in no variable, it has a profile: chi is 1 on it, and 0 elsewhere.

local euler = require "quadchi.questions.euler"
local figure = require "quadchi.plot.figure"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"
local poly = require "quadchi.objects.poly"
local profiles = require "quadchi.plot.profiles"
local set = require "quadchi.objects.set"
local strokes = require "quadchi.plot.strokes"
local ticks = require "quadchi.plot.ticks"
local titles = require "quadchi.plot.titles"

local line = {}

local ASPECT, WIDTH = 0.16, 9

-- Puts the ticks, and gives the place of a breakpoint: from -1 to 1, if it is in view.
local function add_axis(picture, profile, window)
    if window then
        local middle, radius = window.centre[1], window.radius
        picture.x_ticks = ticks.round(middle - radius, middle + radius)
        return function(value)
            return math.max(-2, math.min(2, ((value - middle) / radius):tonumber()))
        end
    end
    local breaks = profiles.mark_breaks(picture, profile)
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
    local name = S.vars[1]
    -- A profile's parameter must occur.
    local profile = euler.euler_profile(S & set.relation "ge"(poly.variable(name) ^ 2), name)
    local picture = figure.new {
        title = titles.of_set(S),
        aspect = ASPECT,
        frame = true,
        x_title = figure.label(name, "$" .. latex.variable(name) .. "$"),
        lines = { paths.flatten({ { -1, 0 }, { 1, 0 } }, strokes.style { kind = "guide" }) },
    }
    local place = add_axis(picture, profile, window)
    local components = lists.filter(profile, function(row)
        return row.chi == 1
    end)
    for component, row in ipairs(components) do
        add_component(picture, row, component, place)
    end
    return picture, #components
end

return line
