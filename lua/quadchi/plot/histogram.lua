-- A list of numbers as a histogram.

local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local ticks = require "quadchi.plot.ticks"

local histogram = {}

local BAR, RIM = { colour = figure.SKY, glyph = "#" }, { colour = figure.BLUE }
local USUAL_BINS, MOST_SINGLE_BARS, DIGITS_ACROSS = 20, 40, 48

---@param x any
---@return boolean whether it is a list that starts with a number, and so no description of a set
function histogram.accepts(x)
    if kinds.of(x) ~= "table" and kinds.of(x) ~= "list" or x.vars ~= nil or x.space ~= nil or x[1] == nil then
        return false
    end
    return ticks.is_number(x[1]) and not lists.any(x, function(entry)
        return kinds.of(entry) == "string" or kinds.of(entry) == "poly" or kinds.of(entry) == "set"
    end)
end

local function read_values(list)
    return lists.map(kinds.table(list, "plot: argument #1"), function(x, i)
        return ticks.float(x, ("plot: argument #1: value %d"):format(i))
    end)
end

-- Bins are closed on the left. Whole numbers in a short range stand each in the middle of its own.
local function choose_bins(values, most)
    local low, high, whole = math.huge, -math.huge, true
    for _, value in ipairs(values) do
        low, high, whole = math.min(low, value), math.max(high, value), whole and value % 1 == 0
    end
    local span = high + 0.0 - low
    if math.max(-(low + 0.0), high) > 1e13 * (span > 0 and span or 1) then
        core.fail("plot: the values differ too little for their size: subtract a constant from them")
    elseif whole and span < (most or MOST_SINGLE_BARS) then
        return number.rat(low) - number.rat(1, 2), number.rat(1), math.tointeger(span) + 1
    end
    local step = ticks.step(span > 1e-100 and span or math.max(math.abs(low), 1e-99), most or USUAL_BINS)
    local first = math.floor(low / step:tonumber()) + 1
    while (first * step):tonumber() > low do
        first = first - 1
    end
    local count = 1
    while ((first + count) * step):tonumber() <= high do
        count = count + 1
    end
    return first * step, step, count
end

local function count_values(values, start, step, bins)
    local edges, counts = {}, {}
    for bin = 1, bins do
        edges[bin], counts[bin] = (start + (bin - 1) * step):tonumber(), 0
    end
    for _, value in ipairs(values) do
        local bin = math.min(bins, math.floor((value - edges[1]) / step:tonumber()) + 2)
        while value < edges[bin] do
            bin = bin - 1
        end
        counts[bin] = counts[bin] + 1
    end
    return counts
end

---@param list (number|rat|algebraic)[]
---@param options {bins: integer?}
---@return Figure
function histogram.figure(list, options)
    local values = read_values(list)
    local start, step, bins =
        choose_bins(values, options.bins ~= nil and kinds.integer(options.bins, "plot: bins", 1, 500) or nil)
    local counts = count_values(values, start, step, bins)
    local highest = math.max(table.unpack(counts))
    local top = highest * number.rat(9, 8)
    local picture = figure.new {
        title = figure.label(("%d value%s"):format(#values, #values == 1 and "" or "s")),
        frame = true,
        x_ticks = ticks.round(start, start + bins * step, math.max(step, ticks.step(bins * step:tonumber(), 16))),
        y_ticks = ticks.round(number.rat(0), top, math.max(number.rat(1), ticks.step(top:tonumber(), 6))),
        legend = { { paint = BAR, label = figure.label "count" } },
    }
    if start % step == number.rat(0) then
        picture.notes[1] = figure.label(("bins [a, a + %s)"):format(ticks.decimal(step)))
    end
    local numbered = bins * (#tostring(highest) + 1) <= DIGITS_ACROSS
    for bin, count in ipairs(counts) do
        local left, right, height = (bin - 1) / bins, bin / bins, count / top:tonumber()
        if count > 0 then
            table.insert(picture.regions, { paint = BAR, { left, 0, right, 0, right, height, left, height } })
            table.insert(picture.lines,
                { paint = RIM, width = 2, role = "trim", left, 0, left, height, right, height, right, 0 })
        end
        if count > 0 and numbered then
            table.insert(picture.marks,
                { x = (bin - 0.5) / bins, y = height + 0.04, anchor = 0.5, label = figure.label(tostring(count)) })
        end
    end
    return picture
end

return histogram
