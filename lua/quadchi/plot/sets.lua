-- Pictures of sets: reads the options, fits the window to the exact cells, and chooses how to draw.

local camera = require "quadchi.plot.camera"
local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local line = require "quadchi.plot.line"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local plane = require "quadchi.plot.plane"
local poly = require "quadchi.objects.poly"
local rays = require "quadchi.plot.rays"
local set = require "quadchi.objects.set"
local skeleton = require "quadchi.plot.skeleton"
local space = require "quadchi.plot.space"
local sphere = require "quadchi.plot.sphere"
local strokes = require "quadchi.plot.strokes"
local ticks = require "quadchi.plot.ticks"
local titles = require "quadchi.plot.titles"
local view = require "quadchi.plot.view"
local viewpoint = require "quadchi.plot.viewpoint"

local sets = {}

local MARGIN, MOST_FITS = 1.12, 3

---@param system System
---@return "plane"|"sphere"|"space"|nil
function sets.ambient(system)
    local affine = system.space == "affine" and not system.on_sphere
    return #system.vars == 3 and (affine and "space" or "sphere") or affine and #system.vars == 2 and "plane" or nil
end

local function coordinates(list, name, count)
    if #kinds.table(list, "plot: " .. name) ~= count then
        core.fail("plot: %s must have %d coordinates", name, count)
    end
    return lists.map(list, function(x)
        return ticks.read_coordinate(x, "plot: each coordinate of " .. name)
    end)
end

---@param options table
---@param count integer of coordinates
---@return {centre: rat[]?, radius: rat?}
function sets.read_window(options, count)
    local radius = options.radius ~= nil and number.rat(number.rational(options.radius, "plot: radius")) or nil
    if radius and (radius <= 1e-100 or radius >= 1e100) then
        kinds.refuse("plot: radius", "a positive number of moderate size", options.radius)
    end
    return { radius = radius, centre = options.centre ~= nil and coordinates(options.centre, "centre", count) or nil }
end

---@param option any the viewpoint
---@return Camera
function sets.read_camera(option)
    if option == nil then
        return camera.new(camera.DEFAULT_VIEWPOINT)
    end
    local largest = 0
    local direction = lists.map(kinds.table(option, "plot: viewpoint"), function(x)
        x = type(x) == "number" and x - x == 0 and x or number.real(x, "plot: each coordinate of viewpoint"):tonumber()
        largest = math.max(largest, math.abs(x))
        return x
    end)
    if #direction ~= 3 or largest == 0 or largest == math.huge then
        core.fail("plot: viewpoint must be a direction: three numbers, not all zero")
    end
    return camera.new { direction[1] / largest, direction[2] / largest, direction[3] / largest }
end

-- The viewpoint is chosen with a cutaway that is a set, and before an octant that faces it.
local function draw_in_space(picture, system, sight, options)
    local cutaway, shape = options.cutaway, sight.shape
    if cutaway and cutaway ~= true then
        sight.cutaway = set.new { set.coerce(cutaway, "plot: cutaway"), vars = system.vars, space = "affine" }
    end
    if options.viewpoint == nil then
        sight.eye = viewpoint.in_space(space.scene(system, sight), sight.window, shape)
    end
    if cutaway == true or cutaway == nil and shape and space.hides_something(shape) then
        sight.cutaway = space.octant(system.vars, sight.window, sight.eye, shape)
    end
    strokes.add_axes(picture, system.vars, sight.eye)
    space.draw(picture, system, sight)
end

-- The window of xrange and yrange, if either is given. A range that is missing is as long as the other.
local function read_ranges(options, count, find_centre)
    local x, y = ticks.read_range(options.xrange, "plot: xrange"), ticks.read_range(options.yrange, "plot: yrange")
    if not x and not y then
        return nil
    elseif options.centre ~= nil or options.radius ~= nil then
        core.fail("plot: give xrange and yrange, or centre and radius, but not both")
    elseif count > 2 or y and count < 2 then
        core.fail(count > 2 and "plot: a set in three variables takes no ranges" or "plot: the line has no yrange")
    end
    local window = { radius = ((x or y)[2] - (x or y)[1]) / 2 }
    window.centre = (count == 1 or x and y) and {} or find_centre(window.radius)
    for axis, range in pairs { x, y } do
        window.centre[axis] = (range[1] + range[2]) / 2
    end
    window.aspect = x and y and (y[2] - y[1]) / (x[2] - x[1])
    return window
end

---The window that holds every component, and the cells in it.
---@param system System in the plane or in 3-space
---@param options table
---@return Window
---@return Skeleton? shape nil if the cells are out of reach
function sets.fit(system, options)
    local fixed = read_ranges(options, #system.vars, function(radius)
        return sets.fit(system, { radius = radius }).centre
    end) or sets.read_window(options, #system.vars)
    if fixed.centre and fixed.radius then
        return fixed, skeleton.new(system, fixed)
    end
    local guess = view.guess(system)
    local window = { centre = fixed.centre or guess.centre, radius = fixed.radius or guess.radius }
    for fits = 0, MOST_FITS do
        local shape = skeleton.new(system, window)
        if not shape or fits == MOST_FITS then
            return window, shape
        end
        local points = view.points_to_show(shape, window, guess)
        if #system.vars == 3 and shape.bounded and shape.dimension > 1 then
            space.add_surface_points(points, system, window)
        end
        local better = view.around(points, window, MARGIN, fixed)
        if shape.dimension == 3 and not shape.bounded and not fixed.radius then
            better = space.widen(system, better)
        end
        if skeleton.move(shape, window, better) then
            return better, shape
        end
        window = better
    end
end

-- Without cells, a plane or a sphere is a stage through which the rays cut.
local function add_ray_picture(picture, system, sight)
    local vars, window, eye = system.vars, sight.window, sight.eye
    local stage
    if #vars == 2 then
        vars = { vars[1], vars[2], vars[1] .. vars[2] .. "_depth" }
        window = { centre = { window.centre[1], window.centre[2], number.rat(0) }, radius = window.radius }
        window.aspect = sight.window.aspect
        eye, stage = camera.new { 0, 0, 1 }, set.relation "eq"(poly.variable(vars[3]))
    else
        stage = set.relation "eq"(rays.ball(vars, window)) & set.relation "ge"(rays.height(vars, window, eye))
    end
    local flat = { name = "the set", colour = figure.SKY, glyphs = "#" }
    picture.raster =
        rays.raster(rays.scene((system.on_sphere or system).formula, stage, vars), window, eye, { flat, flat, flat })
end

local function draw_on_sphere(picture, system, sight, options)
    local ball = set.relation "le"(rays.ball(system.vars, sight.window))
    sight.scene = rays.scene((system.on_sphere or system).formula, ball, system.vars)
    if options.viewpoint == nil then
        sight.eye = viewpoint.on_sphere(sight.scene, sight.window, sight.shape)
    end
    strokes.add_axes(picture, system.vars, sight.eye)
    sphere.add_globe(picture, sight.eye)
    local note = system.space == "projective" and "opposite points are one" or "on the unit sphere"
    table.insert(picture.notes, figure.label(note))
    if sight.shape then
        sight.scene.locator = sight.shape.locator
        sphere.draw(picture, system, sight)
    else
        add_ray_picture(picture, system, sight)
    end
end

local function draw_in_plane(picture, system, sight)
    plane.add_axes(picture, system.vars, sight.window)
    if sight.shape then
        plane.draw(picture, sight.shape)
    else
        add_ray_picture(picture, system, sight)
    end
end

local DRAW = { plane = draw_in_plane, sphere = draw_on_sphere, space = draw_in_space }

local function add_count(picture, components)
    if components == 0 then
        picture.banner = figure.label "the set is empty"
    elseif components > 1 then
        table.insert(picture.notes, figure.label(components .. " components"))
    end
end

local function add_notes(picture, system, shape)
    if not shape and system.degree > 2 then
        core.fail("plot: the exact cells are out of reach, and a set of degree %d cannot be drawn without them",
            system.degree)
    elseif not shape then
        core.warn("plot: the exact cells are out of reach, so the picture lacks curves and isolated points")
        table.insert(picture.notes, figure.label "curves and isolated points are not shown")
    elseif system.space ~= "projective" or shape.components == 0 then
        add_count(picture, shape.components)
    end
end

local function figure_on_line(S, options)
    local window = read_ranges(options, 1) or sets.read_window(options, 1)
    if window.centre and not window.radius then
        core.fail("plot: on the line, a centre needs a radius")
    end
    window.centre = window.centre or view.unit(1).centre
    local picture, components = line.figure(S, window.radius and window)
    add_count(picture, components)
    return picture
end

local function check(system)
    local count, is_affine = #system.vars, system.space == "affine" and not system.on_sphere
    if system.parameter then
        core.fail("plot: an infinitesimal cannot be drawn: put a small number in the place of eps")
    elseif not sets.ambient(system) and not (count == 1 and is_affine) then
        core.fail("plot: a set must lie on the line, in the plane, in 3-space or on the 2-sphere, but this one has "
            .. "%d variable%s%s", count, count == 1 and "" or "s", count < 3 and "; add more with vars" or "")
    elseif system.degree > 2 and count > 2 then
        core.fail("plot: this set has degree %d, but in three variables the degree must be at most 2",
            system.degree)
    end
    return system
end

---@param S set
---@param options table
---@return Figure picture with the `sight` that it shows
function sets.figure(S, options)
    local system = check(set.system(S))
    local ambient, sight = sets.ambient(system), { eye = sets.read_camera(options.viewpoint), vars = system.vars }
    local picture = figure.new { title = titles.of_set(S), aspect = 1, sight = sight }
    if options.cutaway and ambient ~= "space" then
        core.fail("plot: only a set in 3-space has a cutaway")
    elseif #system.vars == 1 then
        return figure_on_line(S, options)
    elseif ambient == "sphere" then
        read_ranges(options, 3)
        sight.window, sight.shape = view.unit(3), skeleton.new(system, view.unit(3))
    else
        sight.window, sight.shape = sets.fit(system, options)
    end
    add_notes(picture, system, sight.shape)
    DRAW[ambient](picture, system, sight, options)
    return picture
end

return sets
