-- Which part of the plane or of space to show: a square or a ball, with a round centre and radius.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local matrix = require "quadchi.objects.matrix"
local number = require "quadchi.objects.number"
local paths = require "quadchi.plot.paths"
local poly = require "quadchi.objects.poly"

local view = {}

---A window's own coordinates have its centre at 0 and its radius 1.
---In the plane, one with an `aspect` is so many times as high as it is wide.
---@alias Window {centre: rat[], radius: rat, aspect: rat?}

local OUT_OF_RANGE = "plot: the set's numbers are too large or too small to draw"
local ROUND_SIZES = { "1", "6/5", "3/2", "2", "5/2", "3", "4", "5", "6", "8", "10" }

---@param x number
---@return rat near it
function view.rational(x)
    if x - x ~= 0 then
        core.fail(OUT_OF_RANGE)
    end
    return number.rat((("%.12e"):format(x):gsub(",", ".")))
end

---@param count integer of coordinates
---@return Window
function view.unit(count)
    local zero = number.rat(0)
    return { centre = { table.unpack({ zero, zero, zero }, 1, count) }, radius = number.rat(1) }
end

---@param window Window
---@param axis integer
---@return rat reach from the centre along it
function view.reach(window, axis)
    return axis == 2 and window.aspect and window.aspect * window.radius or window.radius
end

---@param window Window
---@param axes? rat[][] the directions of the window's coordinates; by default those of the set's
---@return matrix frame from the window's homogeneous coordinates to the set's
function view.frame(window, axes)
    local grid = { { 1 } }
    for i, middle in ipairs(window.centre) do
        grid[1][i + 1], grid[i + 1] = 0, { middle }
        for j = 1, #window.centre do
            grid[i + 1][j + 1] = view.reach(window, i) * (axes and axes[j][i] or i == j and 1 or 0)
        end
    end
    return matrix.new(grid)
end

---@param point rat[] of the plane or of space
---@param window Window
---@return number[] point in the window's coordinates, always three
function view.locate(point, window)
    local located = { 0, 0, 0 }
    for i, x in ipairs(point) do
        located[i] = ((x - window.centre[i]) / view.reach(window, i)):tonumber()
    end
    return located
end

local function add_axis_ends(points, middle, axis, reach)
    for side = -1, 1, 2 do
        points[#points + 1] = lists.copy(middle)
        points[#points][axis] = middle[axis] + side * reach
    end
end

---Appends the ends of a window's axes, in the coordinates of another.
---@param points number[][]
---@param window Window
---@param other Window
---@param share? number of the radius
function view.add_window(points, window, other, share)
    local middle, reach = view.locate(window.centre, other), (window.radius / other.radius):tonumber() * (share or 1)
    for axis = 1, #window.centre do
        add_axis_ends(points, middle, axis, reach)
    end
end

-- A power of ten, and the least round multiple of it that reaches the size.
local function round_size(size)
    if not (size > 1e-100 and size < 1e100) then
        core.fail(OUT_OF_RANGE)
    end
    local unit = number.rat(10) ^ math.floor(math.log(size, 10))
    for _, multiple in ipairs(ROUND_SIZES) do
        if (unit * multiple):tonumber() >= size * (1 - 1e-6) then
            return unit, unit * multiple
        end
    end
    return unit, unit * 10
end

---@param window Window
---@return Window with the next round radius
function view.next_wider(window)
    return { centre = window.centre, radius = select(2, round_size(1.01 * window.radius:tonumber())) }
end

---@param points number[][] in the coordinates of `window`; at least one
---@param window Window
---@param margin number by which the radius exceeds the least one
---@param fixed? {centre: rat[]?, radius: rat?} what the user chose
---@return Window around them
function view.around(points, window, margin, fixed)
    local middle, size = paths.box(points)
    local scale, reach = window.radius:tonumber(), 0
    local grid = round_size(size > 0 and size * scale / 2 or scale) / 4
    local centre = fixed and fixed.centre or lists.map(window.centre, function(old, i)
        return ((old + window.radius * view.rational(middle[i])) / grid + 0.5) // 1 * grid
    end)
    local shift = view.locate(centre, window)
    for _, point in ipairs(points) do
        reach = math.max(reach, #centre == 3 and paths.distance(point, shift)
            or math.max(math.abs(point[1] - shift[1]), math.abs(point[2] - shift[2])))
    end
    local radius = fixed and fixed.radius or select(2, round_size((size > 0 and margin * reach or 2 + reach) * scale))
    return { centre = centre, radius = radius }
end

-- The rows of the homogeneous matrix, with irrational entries rounded.
local function entries_of(p, vars)
    local terms = p:terms()
    for _, term in ipairs(terms) do
        local value = term.coefficient
        term.coefficient = kinds.of(value) == "rat" and value or number.rat(value:decimal(40))
    end
    return matrix.rows(matrix.from_terms(terms, vars, 1))
end

-- A relative length that only the damping below accounts for.
local NOISE = 1e-15

local function length(x)
    return math.sqrt(math.abs(x:tonumber()))
end

local function largest_entry(m)
    local largest = number.rat(0)
    for _, row in ipairs(matrix.rows(m)) do
        for _, entry in ipairs(row) do
            largest = math.max(largest, entry, -entry)
        end
    end
    return largest
end

local function inner(a, b)
    return (a:transpose() * b)[1][1]
end

-- For x^T Q x + 2 b^T x + c with Q singular: the point of its axis nearest the anchor, and for a paraboloid or
-- a plane the nearest on the quadric. Least squares with a tiny damping stand in for the pseudo-inverse.
local function singular_features(quadratic, linear, constant, size, anchor)
    local damping, centre, reach = (size > 0 and size ^ 2 or 1) * number.rat "1e-40", {}, {}
    local inverse = (quadratic * quadratic + damping * quadratic ^ 0):inverse() * quadratic
    local foot = anchor - inverse * (linear + quadratic * anchor)
    local slope = linear + quadratic * foot
    local level, steepness = constant + inner(linear + slope, foot), inner(slope, slope)
    -- The damping leaves a slope in proportion to the way from the anchor to the foot.
    local extent = inner(foot, foot) + inner(anchor, anchor)
    local sloping = steepness > (inner(linear, linear) + size ^ 2 * extent) * number.rat "1e-50"
    for i = 1, #linear do
        centre[i] = foot[i][1] - (sloping and level * slope[i][1] / (2 * steepness) or 0)
        reach[i] = sloping and size > 0 and 4 * length(steepness / size ^ 2)
            or 1.5 * length(level * largest_entry(inverse))
        reach[i] = reach[i] > NOISE * length(extent) and reach[i] or 0
    end
    return centre, reach
end

-- A quadric's centre and the reach of its axes. The last result is the sign inside it, if it is an ellipsoid.
local function quadric_features(p, vars, anchor)
    local m, k = entries_of(p, vars), #vars
    local quadratic, linear = {}, {}
    for i = 1, k do
        quadratic[i], linear[i] = table.move(m[i + 1], 2, k + 1, 1, {}), { m[1][i + 1] }
    end
    quadratic, linear = matrix.new(quadratic), matrix.new(linear)
    local size = largest_entry(quadratic)
    if quadratic:det() ^ 2 <= size ^ (2 * k) * number.rat "1e-70" then
        return singular_features(quadratic, linear, m[1][1], size, matrix.new({ anchor }):transpose())
    end
    local inverse, centre, reach = quadratic:inverse(), {}, {}
    local shift, definite = inverse * linear, math.max(quadratic:inertia()) == k
    local level = m[1][1] - inner(linear, shift)
    for i = 1, k do
        centre[i] = -shift[i][1]
        reach[i] = length(level * (definite and inverse[i][i] or 4 * largest_entry(inverse)))
    end
    return centre, reach, definite and (quadratic[1][1] > 0 and -1 or 1)
end

-- The sum of the squares of the derivatives of a plane curve that are linear. Around a point where it is least, the
-- terms next to the highest are as small as they can be.
local function centring_quadric(p, vars)
    local sum, degree = 0, p:degree()
    for in_x = 0, degree - 1 do
        local linear = p
        for _ = in_x + 1, degree - 1 do
            linear = linear:derivative(vars[2])
        end
        sum, p = linear * linear + sum, p:derivative(vars[1])
    end
    return sum
end

-- As for a quadric. The reach is the distance at which the highest terms outgrow the others.
local function curve_features(p, vars, anchor)
    local centre = lists.map(quadric_features(centring_quadric(p, vars), vars, anchor), function(x)
        return number.rat(x:decimal(20))
    end)
    local centred = poly.substitution(vars, lists.map(vars, function(name, i)
        return poly.variable(name) + centre[i]
    end))(p)
    local sizes, degree, reach = {}, p:degree(), 0
    for _, term in ipairs(centred:terms()) do
        local d = (term.powers[vars[1]] or 0) + (term.powers[vars[2]] or 0)
        sizes[d] = math.max(sizes[d] or 0, math.abs(term.coefficient:tonumber()))
    end
    for d = 0, degree - 1 do
        local ratio = (sizes[d] or 0) / sizes[degree]
        reach = ratio > NOISE and math.max(reach, 1.5 * ratio ^ (1 / (degree - d))) or reach
    end
    return centre, { reach, reach }
end

local function features(p, vars, anchor)
    return (p:degree() > 2 and curve_features or quadric_features)(p, vars, anchor)
end

-- How much wider than a solid ellipsoid that holds the set a first guess may be.
local WIDEST = 5

---A first window, around the features of all the constraints.
---@param system System
---@return Window
function view.guess(system)
    local required = lists.places(system.formula.op == "and" and system.formula or {})
    local origin, all, inside, widest = view.unit(#system.vars), {}, nil, 0
    -- Going from each constraint to the next ends near them all, as a rule.
    for _, atom in ipairs(system.atoms) do
        origin.centre = lists.map(features(atom.poly, system.vars, origin.centre), function(x)
            return number.rat(x:decimal(60))
        end)
    end
    for _, atom in ipairs(system.atoms) do
        local centre, reach, inner_sign = features(atom.poly, system.vars, origin.centre)
        local ends = {}
        for axis = 1, #centre do
            add_axis_ends(ends, view.locate(centre, origin), axis, reach[axis])
        end
        table.move(ends, 1, #ends, #all + 1, all)
        local size = select(2, paths.box(ends))
        widest = math.max(widest, size)
        if inner_sign and required[atom] and atom.signs & (inner_sign < 0 and 4 or 1) == 0 and size > 0 then
            inside = inside and inside.size < size and inside or { ends = ends, size = size }
        end
    end
    if inside and select(2, paths.box(all)) > WIDEST * inside.size then
        all = inside.ends
    end
    -- Lines, planes and cones have no size of their own; unless the set is plainly tiny, they get size 1.
    local spread = all[1] and select(2, paths.box(all)) or 0
    if widest == 0 and (spread < NOISE or spread > 1e-3) then
        view.add_window(all, origin, origin, 1.6)
    end
    return view.around(all, origin, 1.2)
end

-- An unbounded part is followed this far, as a share of the way to its nearest point.
local BEYOND = 1.5

---The points that a window must hold: each bounded part whole, and something of each other one. The
---constraints' own features count too, unless the set is bounded and more than points.
---@param shape Skeleton
---@param window Window of the skeleton
---@param guess Window
---@return number[][] points
function view.points_to_show(shape, window, guess)
    local points, ends = {}, {}
    view.add_window(ends, guess, window, 1 / 1.2)
    local middle = paths.box(ends)
    for _, part in ipairs(shape.parts) do
        local nearest = lists.map(part.bounded and {} or part.paths, function(path)
            return paths.nearest(path, middle)
        end)
        table.sort(nearest, function(a, b)
            return paths.distance(a, middle) < paths.distance(b, middle)
        end)
        local shown = part.bounded and part.points or { nearest[1] and paths.between(middle, nearest[1], BEYOND) }
        table.move(shown, 1, #shown, #points + 1, points)
    end
    for _, dot in ipairs(shape.dots) do
        points[#points + 1] = dot.point
    end
    if not shape.bounded or shape.dimension < 1 then
        table.move(ends, 1, #ends, #points + 1, points)
    end
    return points
end

return view
