-- Pictures of Omega: the arc for two forms, and the triangle for three.

local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local pencil = require "quadchi.objects.pencil"
local ticks = require "quadchi.plot.ticks"

local pencils = {}

local label = figure.label
local MOST_CURVES, MOST_STRIPS, MOST_NAMED, INDEX_PERIOD = 8, 4, 6, 250
local CURVE = { colour = figure.BLACK, glyph = "*" }
local GUIDE = { colour = figure.GREY, glyph = "-" }

---@param signs integer[] of C_0, C_1, ...
---@return integer corank how many eigenvalues vanish
function pencils.corank(signs)
    local zeros = 0
    while signs[zeros + 1] == 0 do
        zeros = zeros + 1
    end
    return zeros
end

---@param point (rat|algebraic)[] of Omega, for two forms
---@return number share of the quarter circle that lies before it
function pencils.share_before(point)
    return math.atan((-point[2]):tonumber(), (-point[1]):tonumber()) / (math.pi / 2)
end

---@param share number of the quarter circle
---@return number[] weights of length 1
function pencils.weights_at(share)
    return { -math.cos(share * math.pi / 2), -math.sin(share * math.pi / 2) }
end

local function position(cell)
    return pencils.share_before(cell.point)
end

-- The closed intervals of the arc where the index is at most j.
local function sublevel(cells, j)
    local ends = {}
    for i, cell in ipairs(cells) do
        if cell.row.index <= j then
            ends[#ends + 1] = (i == 1 or cells[i - 1].row.index > j) and position(cell) or nil
            ends[#ends + 1] = (i == #cells or cells[i + 1].row.index > j) and position(cell) or nil
        end
    end
    return ends
end

-- Adds the curves, magnified so that those nearest zero can be told apart. Returns the height of zero.
local function add_curves(picture, state)
    local steps = #state.vars > 100 and 60 or 240
    local weights, low, high = {}, 0, 0
    for step = 0, steps do
        weights[step + 1] = pencils.weights_at(step / steps)
    end
    local samples = core.call("eigensystems", state.code, weights)
    for _, values in ipairs(samples) do
        local nearest = table.move(values, 1, #state.vars, 1, {})
        table.sort(nearest, function(a, b)
            return math.abs(a) < math.abs(b)
        end)
        for i = 1, math.min(#nearest, MOST_CURVES) do
            low, high = math.min(low, nearest[i]), math.max(high, nearest[i])
        end
    end
    local margin = high > low and 0.06 * (high - low) or 1
    low, high = low - margin, high + margin
    for j = 1, #state.vars do
        local line
        for step, values in ipairs(samples) do
            if values[j] < low or values[j] > high then
                line = nil
            else
                if not line then
                    line = { paint = CURVE, width = 4 }
                    table.insert(picture.lines, line)
                end
                line[#line + 1], line[#line + 2] = (step - 1) / steps, (values[j] - low) / (high - low)
            end
        end
    end
    picture.heights = { low = low, high = high }
    return -low / (high - low)
end

local function add_bands(picture, cells)
    local present = {}
    for _, cell in ipairs(cells) do
        present[cell.row.index] = present[cell.row.index] or cell.dim == 1
    end
    local indices = lists.keys(present)
    local paints, pale = figure.index_paints(indices), {}
    for _, j in ipairs(indices) do
        pale[j] = { colour = figure.mix(paints[j].colour, figure.WHITE, 0.45), glyph = paints[j].glyph }
        picture.legend[#picture.legend + 1] = present[j] and { paint = pale[j], label = label("index " .. j) } or nil
        if #indices <= MOST_STRIPS then
            local strip = sublevel(cells, j)
            strip.paint, strip.label = paints[j], label("Omega_" .. j, ("$\\Omega_{%d}$"):format(j))
            table.insert(picture.strips, strip)
        end
    end
    for i = 2, #cells, 2 do
        local paint, last = pale[cells[i].row.index], picture.bands[#picture.bands]
        if last and last.paint == paint then
            last.to = position(cells[i + 1])
        else
            table.insert(picture.bands, { from = position(cells[i - 1]), to = position(cells[i + 1]), paint = paint })
        end
    end
end

local function arc(P, state)
    local picture = figure.new {
        title = label("Eigenvalues of M(Z) along Omega", "Eigenvalues of $M(Z)$ along $\\Omega$"),
        frame = true,
        tick_lines = 2,
        x_title = label("Z2/Z1", "$Z_2/Z_1$"),
        x_ticks = { { at = 0, label = label "0" }, { at = 1, label = label("inf", "$\\infty$") } },
        legend = { { paint = CURVE, label = label "eigenvalue", line = true } },
    }
    local cells = select(2, pencil.conditions(P))
    picture.cells = cells
    add_bands(picture, cells)
    local zero, breaks = add_curves(picture, state), {}
    table.insert(picture.lines, 1, { paint = GUIDE, width = 2, dashed = true, 0, zero, 1, zero })
    picture.y_ticks[1] = { at = zero, label = label "0" }
    for i = 1, #cells, 2 do
        if pencils.corank(cells[i].row.signs) > pencils.corank((cells[i + 1] or cells[i - 1]).row.signs) then
            local at = position(cells[i])
            table.insert(picture.dots, { x = at, y = zero, paint = { colour = figure.RED, glyph = "O", dot = "O" } })
            breaks[#breaks + 1] = i > 1 and i < #cells and { at = at, value = -cells[i].point[2] } or nil
        end
    end
    picture.legend[#picture.legend + 1] =
        picture.dots[1] and { paint = picture.dots[1].paint, label = label "rank drops", dot = true }
    ticks.exact(picture, breaks, MOST_NAMED)
    return picture
end

-- The index of each colour is proved at one of its pixels; a colour that fails is left blank.
local function confirmed_indices(P, pixels, width, height)
    local places, confirmed = {}, {}
    for at = 1, #pixels do
        local byte = pixels:byte(at)
        if byte > 1 then
            places[byte] = places[byte] or {}
            table.insert(places[byte], at - 1)
        end
    end
    for byte, list in pairs(places) do
        local at = list[#list // 2 + 1]
        local u, top = number.rat(2 * (at % width) + 1, width) - 1, 1 - number.rat(2 * (at // width) + 1, 2 * height)
        local index = P:index { (top + u - 1) / 2, (top - u - 1) / 2, -top }
        confirmed[index] = index % INDEX_PERIOD == byte - 2 or confirmed[index]
    end
    return lists.keys(confirmed)
end

-- True only if the determinant is not zero everywhere.
local function seems_regular(P)
    return P:index { -1009, 1913, 7919 } + P:index { 1009, -1913, -7919 } == #P.vars
end

local function triangle(P, state)
    local picture = figure.new {
        title = label("The triangle Omega, by the index of M(Z)", "The triangle $\\Omega$, by the index of $M(Z)$"),
        aspect = math.sqrt(3) / 2,
        -- Each pixel costs an eigendecomposition.
        detail = math.max(60, math.min(800, math.floor(7000 / (#state.vars) ^ 1.1))),
        lines =
            { { paint = { colour = figure.GREY, glyph = "." }, width = 3, role = "trim", 0, 0, 1, 0, 0.5, 1, 0, 0 } },
        x_ticks = {
            { at = 0, label = label("Z1 = -1", "$Z_1 = -1$") }, { at = 1, label = label("Z2 = -1", "$Z_2 = -1$") },
        },
        marks = { { x = 0.56, y = 0.96, anchor = 0, label = label("Z3 = -1", "$Z_3 = -1$") } },
    }
    function picture.raster(width, height)
        local pixels = core.call("raster_triangle", state.code, width, height, math.max(0.006, 1.3 / width))
        local indices = confirmed_indices(P, pixels, width, height)
        local paints = figure.index_paints(indices)
        local image = { pixels = pixels, palette = { { colour = figure.BLACK, glyph = "#", last = 255 } }, legend = {} }
        for _, j in ipairs(indices) do
            image.palette[2 + j % INDEX_PERIOD] = paints[j]
            table.insert(image.legend, { paint = paints[j], label = label("index " .. j) })
        end
        local curve = seems_regular(P) and label("det = 0", "$\\det = 0$") or label "rank drops"
        table.insert(image.legend, { paint = image.palette[1], label = curve, line = true })
        return image
    end
    return picture
end

---@param P pencil
---@return Figure
function pencils.figure(P)
    local state = pencil.state(P, "plot")
    if state.has_eps then
        core.fail("plot: an infinitesimal cannot be drawn: put a small number in the place of eps")
    elseif #state.forms ~= 2 and #state.forms ~= 3 then
        core.fail("plot: a pencil must have two or three forms to be drawn, not %d", #state.forms)
    end
    return (#state.forms == 2 and arc or triangle)(P, state)
end

return pencils
