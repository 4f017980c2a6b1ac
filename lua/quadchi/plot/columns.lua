-- A table of rows as a graph: some of its columns against one.

local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local paths = require "quadchi.plot.paths"
local rows = require "quadchi.objects.rows"
local ticks = require "quadchi.plot.ticks"
local view = require "quadchi.plot.view"

local columns = {}

local PAINTS = {
    { colour = figure.BLUE, glyph = ".", dot = "*" }, { colour = figure.ORANGE, glyph = ".", dot = "o" },
    { colour = figure.GREEN, glyph = ".", dot = "+" }, { colour = 0xCC79A7, glyph = ".", dot = "x" },
    { colour = figure.RED, glyph = ".", dot = "#" }, { colour = figure.SKY, glyph = ".", dot = "@" },
    { colour = figure.BLACK, glyph = ".", dot = "%" },
}
-- The room beyond the outermost values, as a share of their span.
local MARGIN = number.rat(1, 16)

local function is_numeric(list, column)
    local filled = lists.filter(list, function(row)
        return column.key and row[column.key] ~= nil
    end)
    return #filled > 0 and not lists.any(filled, function(row)
        return not ticks.is_number(row[column.key])
    end)
end

local function find_column(numeric, name, where)
    local titles = lists.map(numeric, function(column)
        return column.title
    end)
    return numeric[lists.places(titles)[name]]
        or kinds.refuse(where, ("the name of a column of numbers (%s)"):format(table.concat(titles, ", ")), name)
end

-- By default the first column of numbers runs along the bottom, and the others are drawn against it.
local function choose_columns(list, options)
    local numeric = lists.filter(rows.layout(list).columns, function(column)
        return is_numeric(list, column)
    end)
    if #numeric == 0 then
        core.fail("plot: the table has no column of numbers")
    end
    local names = type(options.y) == "table" and kinds.table(options.y, "plot: y") or { options.y }
    local ys = lists.map(names, function(name)
        return find_column(numeric, name, "plot: y")
    end)
    local chosen = lists.places(ys)
    local others = lists.filter(numeric, function(column)
        return not chosen[column]
    end)
    local x = options.x ~= nil and find_column(numeric, options.x, "plot: x") or #numeric > 1 and others[1] or nil
    ys = ys[1] and ys or lists.filter(numeric, function(column)
        return column ~= x or #numeric == 1
    end)
    return x or { title = "row" }, ys
end

-- A row that lacks either value is left out.
local function points_of(list, x, y)
    local points = {}
    for i, row in ipairs(list) do
        local across = x.key == nil and i or row[x.key]
        if across ~= nil and row[y.key] ~= nil then
            local where = ("plot: row %d: "):format(i)
            points[#points + 1] = { ticks.float(across, where .. x.title), ticks.float(row[y.key], where .. y.title) }
        end
    end
    table.sort(points, function(a, b)
        return a[1] < b[1] or a[1] == b[1] and a[2] < b[2]
    end)
    return points
end

-- Puts the ticks on an axis, and moves that coordinate of the points to [-1, 1]. Whole numbers get whole ticks.
local function fit_axis(points, axis, range)
    local least, most, whole = math.huge, -math.huge, true
    for _, point in ipairs(points) do
        least, most, whole = math.min(least, point[axis]), math.max(most, point[axis]), whole and point[axis] % 1 == 0
    end
    local low, high = view.rational(least), view.rational(most)
    local margin = low < high and MARGIN * (high - low) or math.max(number.rat(1), MARGIN * high, -MARGIN * high)
    low, high = table.unpack(range or { low - margin, high + margin })
    local middle, half = ((low + high) / 2):tonumber(), ((high - low) / 2):tonumber()
    for _, point in ipairs(points) do
        point[axis] = (point[axis] - middle) / half
    end
    local step = ticks.step(2 * half, 7)
    return ticks.round(low, high, whole and half >= 0.5 and math.max(step, number.rat(1)) or step)
end

-- Points are joined only if they are the graph of a function.
local function add_series(picture, points, paint, label)
    local joined = true
    for i, point in ipairs(points) do
        point[3], joined = 0, joined and (i == 1 or points[i - 1][1] < point[1])
        if math.max(math.abs(point[1]), math.abs(point[2])) <= 1 + 1e-9 then
            table.insert(picture.dots, { x = (point[1] + 1) / 2, y = (point[2] + 1) / 2, paint = paint })
        end
    end
    for _, piece in ipairs(joined and paths.clip(points, paths.SQUARE) or {}) do
        table.insert(picture.lines, paths.flatten(piece, { paint = paint, width = 4 }))
    end
    table.insert(picture.legend, { paint = paint, label = label, dot = true })
end

local function label_of(column)
    local label = figure.verbatim(column.title)
    label.tex = column.tex and "$" .. column.tex .. "$" or label.tex
    return label
end

---@param list table of rows
---@param options {x: string?, y: string|string[]?, xrange: table?, yrange: table?}
---@return Figure
function columns.figure(list, options)
    local x, ys = choose_columns(list, options)
    local series, all, names = {}, {}, {}
    for i, y in ipairs(ys) do
        series[i], names[i] = points_of(list, x, y), y.title
        table.move(series[i], 1, #series[i], #all + 1, all)
    end
    if #all == 0 then
        core.fail("plot: no row has both %s and %s", x.title, table.concat(names, " or "))
    end
    local picture = figure.new {
        title = figure.verbatim(("%s against %s"):format(table.concat(names, ", "), x.title)),
        frame = true,
        x_title = label_of(x),
        x_ticks = fit_axis(all, 1, ticks.read_range(options.xrange, "plot: xrange")),
        y_ticks = fit_axis(all, 2, ticks.read_range(options.yrange, "plot: yrange")),
    }
    for i, y in ipairs(ys) do
        add_series(picture, series[i], PAINTS[(i - 1) % #PAINTS + 1], label_of(y))
    end
    return picture
end

return columns
