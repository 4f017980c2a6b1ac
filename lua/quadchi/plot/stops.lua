-- The places at which a page's handle can rest, each with its exact numbers.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local pencil = require "quadchi.objects.pencil"
local pencils = require "quadchi.plot.pencils"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local ticks = require "quadchi.plot.ticks"
local view = require "quadchi.plot.view"

local stops = {}

---Places are in the figure's coordinates.
---@class Stop
---@field at number[]
---@field facts string[][] names and values
---@field critical boolean? the handle is drawn to it
---@field line integer? in a triangle, its row
---@field marks number[][]? dots that move with the handle
---@field fibre {values: number[], vectors: number[][]}? of a pencil in three variables
---@field value rat|algebraic? of a profile's parameter

local ARC_STEPS, MOST_LISTED, MOST_FOR_CROSSINGS = 90, 10, 6
local SIGNS = { [-1] = "−", [0] = "0", [1] = "+" }

local SUPERSCRIPTS = {}
for i, digit in ipairs { "⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹" } do
    SUPERSCRIPTS[tostring(i - 1)] = digit
end

local function spell(x)
    local text = kinds.of(x) == "algebraic" and number.spell(x, 40) or tostring(x)
    return (text:gsub("sqrt%((%d+)%)", "√%1"):gsub("%*", "·"):gsub("%-", "−"):gsub("~", "≈"))
end

local function spell_point(point)
    return "(" .. table.concat(lists.map(point, spell), ", ") .. ")"
end

local function spell_eigenvalue(value, unit)
    if value == 0 then
        return "0"
    end
    return ((view.rational(value) * unit):decimal(3):gsub("%-", "−"))
end

-- The exact signs overrule rounding: the eigenvalues that they prove zero are set to zero.
local function add_spectrum(stop, state, system, unit)
    local n, zeros = #state.vars, pencils.corank(stop.signs or {})
    stop.values = lists.map(state.vars, function(_, j)
        local size = math.max(math.abs(system[j]), 1e-17)
        return j <= stop.index and -size or j > stop.index + zeros and size or 0
    end)
    stop.critical = zeros
    if n <= MOST_LISTED then
        table.insert(stop.facts, { "eigenvalues, rounded", table.concat(lists.map(stop.values, function(value)
            return spell_eigenvalue(value, unit)
        end), ",  ") })
    end
    if n == 3 then
        stop.fibre = { values = stop.values, vectors = lists.map(stop.values, function(_, j)
            return table.move(system, 3 * j + 1, 3 * j + 3, 1, {})
        end) }
    end
end

local function add_invariants(stop, state)
    local k = #state.vars - 1
    if stop.signs and k < 4 * MOST_LISTED then
        local signs = lists.map(stop.signs, function(sign)
            return SIGNS[sign]
        end)
        table.insert(stop.facts, { "signs of C0 … C" .. k, table.concat(signs, " ") })
    end
    local dimension = k - stop.index
    local fibre = dimension < 0 and "empty" or "like the sphere S" .. tostring(dimension):gsub("%d", SUPERSCRIPTS)
    table.insert(stop.facts, { "index", tostring(stop.index) })
    table.insert(stop.facts, { "fibre, Z·P(x) ≥ 0", ("%s: χ = %d"):format(fibre, dimension % 2 == 0 and 2 or 0) })
end

-- A stop is critical where more eigenvalues vanish than must.
local function complete(list, state)
    local systems, unit = core.call("eigensystems", state.code, lists.map(list, function(stop)
        return stop.weights
    end))
    local least = math.huge
    for i, stop in ipairs(list) do
        add_spectrum(stop, state, systems[i], unit)
        add_invariants(stop, state)
        least = math.min(least, stop.critical)
    end
    for _, stop in ipairs(list) do
        stop.critical = stop.critical > least
    end
    return list
end

-- The simplest fraction strictly between two positive numbers, by the Stern-Brocot tree.
local function simplest(low, high)
    local a, b, c, d = 0, 1, 1, 0
    while true do
        local p, q = a + c, b + d
        if p / q <= low then
            a, b = p, q
        elseif p / q >= high then
            c, d = p, q
        else
            return number.rat(p, q)
        end
    end
end

local function arc_stop(point, row)
    local share = pencils.share_before(point)
    return {
        at = { share, 0 }, weights = pencils.weights_at(share), signs = row.signs, index = row.index,
        facts = { { "Z, up to length", spell_point(point) } },
    }
end

---@param P pencil of two forms
---@param picture Figure its
---@return Stop[] stops every exact cell of the arc, and simple slopes inside the open ones
function stops.along_arc(P, picture)
    local state, cells, list, slopes = pencil.state(P, "plot"), picture.cells, {}, {}
    local angle = math.pi / 2 / ARC_STEPS
    for step = 1, ARC_STEPS - 1 do
        slopes[step] = simplest(math.tan((step - 0.4) * angle), math.tan((step + 0.4) * angle))
    end
    for i, cell in ipairs(cells) do
        local before = #list
        for _, slope in ipairs(cell.dim == 1 and slopes or {}) do
            if slope > -cells[i - 1].point[2] and (i + 1 == #cells or slope < -cells[i + 1].point[2]) then
                list[#list + 1] = arc_stop({ number.rat(-1), -slope }, cell.row)
            end
        end
        list[#list + 1] = #list == before and arc_stop(cell.point, cell.row) or nil
    end
    local low, high = picture.heights.low, picture.heights.high
    for _, stop in ipairs(complete(list, state)) do
        stop.marks = {}
        for _, value in ipairs(stop.values) do
            if value >= low and value <= high then
                table.insert(stop.marks, { stop.at[1], (value - low) / (high - low) })
            end
        end
    end
    return list
end

-- The places of a row of the triangle, as values of -Z2: a grid, and the zeros of `vanishing`.
local function row_places(steps, line, vanishing)
    local places = {}
    for j = 0, steps - line do
        places[j + 1] = number.rat(j, steps)
    end
    for _, root in ipairs(vanishing and vanishing:degree() > 0 and poly.real_roots(vanishing) or {}) do
        local on_grid = kinds.of(root) == "rat" and (root * steps) % 1 == number.rat(0)
        places[#places + 1] = root > 0 and root < places[steps - line + 1] and not on_grid and root or nil
    end
    table.sort(places)
    return places
end

---@param P pencil of three forms
---@return Stop[] stops rows of a grid, with the points where each row meets the curve on which the rank drops
function stops.in_triangle(P)
    local state, list, coefficients, lowest = pencil.state(P, "plot"), {}, {}, nil
    local n = #state.vars
    local steps = n <= MOST_LISTED and 36 or n <= 40 and 24 or 12
    for i = 1, n <= MOST_LISTED and n or 0 do
        coefficients[i] = P:coefficient(i - 1)
        lowest = lowest or n <= MOST_FOR_CROSSINGS and coefficients[i]:degree() >= 0 and i
    end
    for line = 0, steps do
        local top, along = number.rat(line, steps), poly.variable "Z2"
        local on_row = lists.map(coefficients, function(coefficient)
            return coefficient:substitute { Z1 = along + top - 1, Z2 = -along, Z3 = -top }
        end)
        for _, place in ipairs(row_places(steps, line, on_row[lowest])) do
            local point = { place + top - 1, -place, -top }
            list[#list + 1] = {
                at = { place:tonumber() + line / steps / 2, line / steps }, line = line, index = P:index(point),
                weights = lists.map(point, function(weight)
                    return weight:tonumber() + 0.0
                end),
                signs = coefficients[1] and lists.map(on_row, function(coefficient)
                    return number.compare(coefficient:evaluate { Z2 = place }, 0)
                end),
                facts = { { "Z", spell_point(point) } },
            }
        end
    end
    return complete(list, state)
end

local PROFILE_STOPS = 36

-- A short decimal near the given share of the way between two numbers, and strictly between them; and its
-- own share.
local function decimal_between(from, to, share, steps)
    local digits = 10
    local low, high
    repeat
        digits = 2 * digits
        low, high = number.rat(from:decimal(digits)), number.rat(to:decimal(digits))
    until (high - low) * number.rat(10) ^ (digits - 6) > math.max(high, -low)
    local unit = number.rat(1)
    while 2 * steps * unit < high - low do
        unit = unit * 10
    end
    while 2 * steps * unit > high - low do
        unit = unit / 10
    end
    local value = ((low + (high - low) * share) / unit + 0.5) // 1 * unit
    return value, ((value - low) / (high - low)):tonumber()
end

---@param profile table
---@param picture Figure its
---@return Stop[] stops every breakpoint, and a few values between and beyond them
function stops.along_profile(profile, picture)
    local breaks, list = picture.breaks, {}
    local low, high = picture.heights.low, picture.heights.high
    local function add(value, at, critical)
        local chi = profile:at(value)
        local text = kinds.of(value) == "rat" and not critical and spell(ticks.decimal(value)) or spell(value)
        list[#list + 1] = {
            at = { at, 0 }, value = value, critical = critical, marks = { { at, (chi - low) / (high - low) } },
            facts = { { rows.layout(profile).parameter, text }, { "χ", spell(chi) } },
        }
    end
    local origin = { value = number.rat(0) }
    local first, last = (breaks[1] or origin).value, (breaks[#breaks] or origin).value
    local reach = #breaks > 1 and (last - first) * view.rational(breaks[1].at / (1 - 2 * breaks[1].at))
        or math.max(number.rat(2), first, -first)
    reach = number.rat(reach:decimal(6))
    local steps = math.max(2, math.min(8, PROFILE_STOPS // (#breaks + 1)))
    for i = 0, #breaks do
        local from = breaks[i] or { value = first - reach, at = 0 }
        local to = breaks[i + 1] or { value = last + reach, at = 1 }
        if breaks[i] then
            add(from.value, from.at, true)
        end
        for step = 1, steps - 1 do
            local value, share = decimal_between(from.value, to.value, number.rat(step, steps), steps)
            add(value, from.at + (to.at - from.at) * share)
        end
    end
    return list
end

return stops
