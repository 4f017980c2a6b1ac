-- Pictures of sets show the sets: their components, their points, and nothing else.
local camera = require "quadchi.plot.camera"
local formats = require "quadchi.plot.formats"
local paths = require "quadchi.plot.paths"
local rays = require "quadchi.plot.rays"
local scene = require "quadchi.plot.scene"
local sets = require "quadchi.plot.sets"
local systems = require "systems"
local t = require "harness"

-- No picture may depend on how busy the machine is.
require("quadchi.plot.skeleton").seconds = 3600

local function draw(spec, options)
    return sets.figure(set(spec), options or {})
end

local function legend(picture)
    local texts = {}
    for _, entry in ipairs(picture.raster and picture.raster(60, 60, 16).legend or {}) do
        texts[#texts + 1] = not entry.backdrop and entry.label.ascii or nil
    end
    for _, entry in ipairs(picture.legend) do
        texts[#texts + 1] = not entry.backdrop and entry.label.ascii or nil
    end
    return table.concat(texts, "; ")
end

local function sparse(vars, space, relations)
    local formula
    for _ = 1, math.random(3) do
        local atom = systems.sparse_poly(vars, space == "affine") .. relations[math.random(#relations)] .. "0"
        formula = formula and ("(%s) %s %s"):format(formula, math.random(3) == 1 and "or" or "and", atom) or atom
    end
    return { formula, vars = vars, space = space }
end

local CLOSED, ANY = { "<=", ">=", "=" }, { "<=", ">=", "=", "<", ">", "!=" }

-- The connected patches of coloured pixels in the plotting area. Greys belong to no set.
local function patches(picture)
    local width, area = 320, scene.area(picture)
    local rgb, scale, coloured, count = formats.pixels(picture, width), width / scene.WIDTH, {}, 0
    for y = math.ceil(area.y * scale), (area.y + area.height) * scale // 1 do
        for x = math.ceil(area.x * scale), (area.x + area.width) * scale // 1 do
            local red, green, blue = rgb:byte(3 * (y * width + x) + 1, 3 * (y * width + x) + 3)
            coloured[y * width + x] = math.max(red, green, blue) - math.min(red, green, blue) > 12 or nil
        end
    end
    while next(coloured) do
        local queue = { (next(coloured)) }
        coloured[queue[1]], count = nil, count + 1
        for _, pixel in ipairs(queue) do
            for near = 0, 8 do
                local other = pixel + near % 3 - 1 + (near // 3 - 1) * width
                queue[#queue + 1], coloured[other] = coloured[other] and other, nil
            end
        end
    end
    return count
end

t.test("a closed plane set has as many patches of paint as components", function()
    math.randomseed(1)
    local most = 0
    for _ = 1, 25 do
        local spec = sparse({ "x", "y" }, "affine", CLOSED)
        t.same(patches(draw(spec)), components(spec), spec[1])
        most = math.max(most, components(spec))
    end
    assert(most >= 3)
    t.same(patches(draw "x^2 + y^2 <= 1 or (x - 90)^2 + (y + 40)^2 <= 0 or x - y >= 200 and x + y >= 20"), 3)
end)

t.test("every component of any plane set is in view, in a colour of its own", function()
    math.randomseed(2)
    for _ = 1, 60 do
        local spec, hues, count = sparse({ "x", "y" }, "affine", ANY), {}, 0
        local picture = draw(spec)
        for _, list in ipairs { picture.regions, picture.lines, picture.dots } do
            for _, item in ipairs(list) do
                local hue = item.paint.hue
                count = count + (hue and not hues[hue] and 1 or 0)
                hues[hue or 0] = true
            end
        end
        t.same(count, math.min(components(spec), 6), spec[1])
        t.same(picture.banner ~= nil, is_empty(spec), spec[1])
    end
end)

local function is_filled(picture, x, y)
    local filled = false
    for _, region in ipairs(picture.regions) do
        filled = filled or region.paint.hue ~= nil and paths.encloses(paths.crossings(region, y), x)
    end
    return filled
end

local function is_near_a_line(picture, x, y)
    for _, line in ipairs(picture.lines) do
        for i = 3, line.role ~= "trim" and #line or 0, 2 do
            local segment, point = { { line[i - 2], line[i - 1], 0 }, { line[i], line[i + 1], 0 } }, { x, y, 0 }
            if paths.distance(paths.nearest(segment, point), point) < 0.002 then
                return true
            end
        end
    end
    return false
end

t.test("a point is painted if it is in the set, in the plane and on the sphere", function()
    math.randomseed(3)
    for trial = 1, 40 do
        local flat = trial % 2 == 0
        local S = set(flat and sparse({ "x", "y" }, "affine", ANY) or sparse({ "x", "y", "z" }, "sphere", ANY))
        S = trial % 8 == 3 and S & "x + y < 2*z + 1/2" or S
        local picture = draw(S, { viewpoint = trial % 4 == 1 and { 0, 0, 1 } or nil })
        local window, eye = picture.sight.window, picture.sight.eye
        for _ = 1, 12 do
            local seen = { math.random(-99, 99) / 101, math.random(-99, 99) / 103, 0.5 }
            local point = { window.centre[1] + window.radius * seen[1], window.centre[2] + window.radius * seen[2] }
            if S.space == "sphere" then
                local other = camera.new(camera.unproject(eye, seen))
                point, seen = other.exact[3], camera.project(eye, other.axes[3])
            end
            local x, y = (seen[1] + 1) / 2, (seen[2] + 1) / 2
            assert(is_filled(picture, x, y) == S:contains(point) or is_near_a_line(picture, x, y), tostring(S))
        end
    end
end)

t.test("what is thin or missing is drawn as what it is", function()
    for formula, expected in pairs {
        ["x^2 + y^2 <= 1 and (x - 2)^2 + y^2 <= 1"] = "point, included",
        ["x^2 + y^2 <= 1 and (x - 2.005)^2 + y^2 <= 1"] = "",
        ["x^2 + y^2 <= 1 or (x - 2)^2 + y^2 <= 1"] = "the set; edge, included; point, included",
        ["x^2 + y^2 <= 1 or (x - 2.005)^2 + y^2 <= 1"] = "the set; edge, included",
        ["0 < x^2 + y^2 < 1"] = "the set; edge, excluded; point, excluded",
        ["y = x^2 and 0 < x <= 1"] = "curve; point, included; point, excluded",
        ["x^2 + y^2 <= 1e-9 or x >= 5"] = "the set; edge, included; too small to see",
        ["x^2 + y^2 + z^2 <= 1 and (x - 2)^2 + y^2 + z^2 <= 1"] = "point, included",
        ["x^2 + y^2 + z^2 <= 1 or (x - 2)^2 + y^2 + z^2 <= 1"] = "the set; point out of sight",
        ["x^2 + y^2 + z^2 = 1 and z = 0"] = "curve; out of sight",
        ["x^2 + y^2 + z^2 < 1"] = "surface, excluded",
        ["x^2 + y^2 + z^2 <= 1 and z != 0"] = "the set; slit",
        ["1 <= x^2 + y^2 + z^2 <= 4"] = "the set; cut by the view",
        ["x^2 + y^2 <= 1 and x + y >= sqrt(2)"] = "point, included",
        ["x^2 + y^2 + z^2 <= 1 and x + y + z >= sqrt(3)"] = "point, included",
        ["(z - sqrt(2)*x)^2 <= 0 and y^2 <= 1"] = "the set",
        ["y^2 - y*z + z <= -1 and x^2 >= 0"] = "the set; cut by the view",
        ["x^2 + y^2 + z^2 = 4"] = "the set",
        ["x^2 + y^2 + z^2/400 <= 1"] = "the set",
    } do
        t.same(legend(draw(formula)), expected, formula)
    end
    t.same(legend(draw { "z > 0", vars = "x y z", space = "sphere" }), "the set; edge, excluded; out of sight")
    t.same(legend(draw { "z >= 1", vars = "x y z", space = "sphere" }), "point, included")
    local picture = draw "x^2 + y^2 <= 1 and (x - 2)^2 + y^2 <= 1"
    local window = picture.sight.window
    local x = window.centre[1]:tonumber() + window.radius:tonumber() * (2 * picture.dots[1].x - 1)
    assert(#picture.dots == 1 and math.abs(x - 1) < 1e-9)
end)

-- The heights at which rays from above meet the set, over points of the x axis.
local function heights(formula, xs)
    local vars, points = { "x", "y", "z" }, {}
    local window = { centre = { rat(0), rat(0), rat(0) }, radius = rat(4) }
    local made = rays.scene(require("quadchi.objects.set").formula(set(formula)), le(rays.ball(vars, window)), vars)
    for i, x in ipairs(xs) do
        points[i] = { x / 4, 0 }
    end
    local found = rays.heights(made, window, camera.new { 0, 0, 1 }, points)
    for i, height in ipairs(found) do
        found[i] = height and ("%.3f"):format(4 * height + 0.0) or "-"
    end
    return table.concat(found, " ")
end

t.test("rays are cut with no tolerance", function()
    local ball = "x^2 + y^2 + z^2"
    t.same(heights(ball .. " <= 1", { 0, 1, 1 + 2 ^ -18 }), "1.000 0.000 -")
    t.same(heights(("1 <= %s <= 1 + 1e-40"):format(ball), { 0, 0.5 }), "1.000 0.866")
    t.same(heights(("1 + 1e-40 <= %s <= 1"):format(ball), { 0, 0.5 }), "- -")
    t.same(heights(ball .. " <= 4 and x^2 + y^2 >= 1", { 1 - 2 ^ -18, 1 }), "- 1.732")
    -- Two spheres meet in the circle x = 1, z^2 = 3 - y^2.
    t.same(heights(ball .. " = 4 and (x - 2)^2 + y^2 + z^2 = 4", { 1, 1 + 2 ^ -18 }), "1.732 -")
    t.same(heights(ball .. " < 4 and (x - 2)^2 + y^2 + z^2 > 4", { 1, 1 - 2 ^ -18 }), "- 1.732")
    t.same(heights("z^2 = 2 and z = sqrt(2) and (z - sqrt(2)*x)^2 <= 0", { 1, 1 + 2 ^ -18 }), "1.414 -")
    t.same(heights("(z - x)^2 <= 0 and x*z - x^2 >= 0 and z != 1", { 0.5, 1 }), "0.500 -")
end)

t.test("a thin shell that is nearly flat lies at its true depth", function()
    for _, bend in ipairs { "1e-38", "-1e-38", "1e-400", "-1e-400" } do
        local shell = ("1 <= 3z + x + (%s)*z^2 <= 1 + 1e-40"):format(bend)
        t.same(heights(shell, { 0, 0.5, 1, 2 }), "0.333 0.167 0.000 -0.333", bend)
    end
end)

t.test("rays agree with the exact cells of their line", function()
    math.randomseed(5)
    for _ = 1, 80 do
        local spec, x = sparse({ "x", "y", "z" }, "affine", ANY), math.random(-4, 4) / 2
        local line = set(spec) & ("x = %s and y = 0 and x^2 + z^2 <= 16"):format(rat(x))
        local height = tonumber(heights(spec, { x }))
        t.same(height == nil, is_empty(line), spec[1] .. " at " .. x)
        assert(not height or is_empty(line & ("z > %.3f"):format(height + 0.001)), spec[1])
        assert(not height or not is_empty(line & ("z > %.3f"):format(height - 0.001)), spec[1])
    end
end)

t.test("the view finds a set far from the origin", function()
    for formula, centre in pairs {
        ["y >= (x - 100)^2 + 50"] = { 100, 50 },
        ["(x - 300)^2 + y^2 = 1 and z^2 >= 0"] = { 300, 0, 0 },
        ["x + y >= 1000 and x - y >= 1000 and x <= 1002"] = { 1001, 0 },
    } do
        local window = draw(formula).sight.window
        assert(window.radius <= 4, formula)
        for i, x in ipairs(centre) do
            assert(math.abs((window.centre[i] - x):tonumber()) <= 1, formula)
        end
    end
end)

t.test("a cylinder through the origin does not pull the view away", function()
    assert(draw("x*y != -1 and y = z^2 + 1", { viewpoint = { 1, 1, 1 } }).sight.window.radius < 20)
end)

t.test("a cutaway and a viewpoint change what is seen", function()
    t.same(legend(draw("1 <= x^2 + y^2 + z^2 <= 4", { cutaway = false })), "the set")
    t.same(legend(draw("x^2 + y^2 + z^2 <= 1", { cutaway = "z > 0", viewpoint = { 0, 0, 1 } })), "cut by the view")
    t.same(legend(draw("x^2 + y^2 + z^2 <= 1", { cutaway = "z > 0", viewpoint = { 0, 0, -1 } })), "the set")
    t.raises("three numbers", plot, "x*y <= z", { viewpoint = { 0, 0, 0 } })
    t.raises("only a set in 3-space", plot, "x <= y", { cutaway = true })
    t.raises("'w' is missing", plot, "x*y <= z", { cutaway = "w > 0" })
end)

t.test("without its cells a picture is still drawn, and says what it lacks", function()
    local output, errors = t.shell('"$Q" -', [[
        require("quadchi.plot.skeleton").seconds = 0.01
        local S = set "x^2 + y^2 <= 1"
        for i = 1, 300 do S = S | ("(x - %d/301)^2 + (y - %d/307)^2 <= 1"):format(i, i * i % 307) end
        plot(S, { radius = 3, centre = { 0, 0 } })
        local caps = set { "z >= 9/10", vars = "x y z", space = "sphere" }
        for i = 1, 30 do caps = caps | ("%d*x + y + %d*z >= %d"):format(i, i * i % 31, 20 + i) end
        plot(caps)]])
    t.has(errors, "out of reach")
    t.has(output, "curves and isolated points")
    assert(output:find("|  +########+  +|") and output:find("%.%.%.%.#####"), output)
end)

t.test("ranges are the sides of the view", function()
    local picture = draw("x = 1 and y = 1", { xrange = { 0, 4 }, yrange = { -1, 1.5 } })
    t.same(("%.3f %.3f %.3f"):format(picture.dots[1].x, picture.dots[1].y, picture.aspect), "0.250 0.800 0.625")
    picture = draw("x = 1 and y = 7", { xrange = { 0, 4 } })
    t.same(("%.3f %.3f"):format(picture.dots[1].x, picture.dots[1].y), "0.250 0.500")
    t.raises("not both", plot, "x <= y", { xrange = { 0, 1 }, radius = 1 })
    t.raises("takes no ranges", plot, "x <= y + z", { xrange = { 0, 1 } })
end)

local USUAL = { viewpoint = camera.DEFAULT_VIEWPOINT }

-- For each pixel of the set's own surface, its hue, or 0 if it has none; and how many hues there are.
local function hues_of(picture, size)
    local pixels, hues, seen, count = picture.raster(size, size, 2).pixels, {}, {}, 0
    for i = 1, #pixels do
        local material = (pixels:byte(i) + 1) // 2
        hues[i] = material == 1 and 0 or material > 3 and material < 10 and material - 3 or nil
        count = count + (hues[i] and not seen[hues[i]] and 1 or 0)
        seen[hues[i] or -1] = true
    end
    return hues, count
end

t.test("the default view shows what the usual one would hide", function()
    local cap = { "x + y + z <= -1.6", space = "sphere" }
    t.same(legend(draw(cap, USUAL)), "out of sight")
    t.same(legend(draw(cap)), "the set; edge, included")
    local band = draw { "x^2 <= y^2 + z^2", space = "sphere" }
    assert(math.abs(band.sight.eye.axes[3][1]) < 0.5, "both edges of a band are in sight")
    local balls = "x^2 + y^2 + z^2 <= 4 or (x + 2)^2 + (y + 4.5)^2 + (z + 1.8)^2 <= 1"
    t.same(select(2, hues_of(draw(balls, USUAL), 40)), 1)
    t.same(select(2, hues_of(draw(balls), 40)), 2)
    t.same(patches(draw(balls)), 2)
    local drilled = draw("x^2 + y^2 + z^2 <= 4 and x^2 + y^2 >= 1").raster(21, 21, 2).pixels
    t.same(drilled:byte(#drilled // 2 + 1), 0, "one sees through the hole")
    t.same(draw("x^2 + y^2 + z^2 >= 1", USUAL).sight.window.radius, rat(2))
    t.same(draw("x^2 + y^2 + z^2 >= 1", { radius = 1.2 }).sight.window.radius, rat "6/5")
end)

t.test("a surface has the hue of its component, however near the next one is", function()
    -- In each, the signs of the first so many coordinates of a point tell its component.
    for formula, signs in pairs {
        ["x^2 - y^2 - z^2 = 1"] = 1,
        ["x^2 + y^2 + z^2 <= 1 and x^2 >= 2e-12"] = 1,
        ["x^2 = 2 and y^2 + z^2 <= sqrt(3)"] = 1,
        ["x^2 - y*z >= 1 and x^2 + 2*y^2 + x*z + 3*z^2 <= 9 and y^2 + z^2 <= 1"] = 1,
        ["1 <= x^2 <= 4 and 1 <= y^2 <= 4 and z^2 + x*y/5 <= 1"] = 2,
    } do
        local picture, size, hue_of = draw(formula, { viewpoint = { 1, 2, 5 } }), 48, {}
        local sight, hues, count = picture.sight, hues_of(picture, size)
        local places, points = {}, {}
        for i in pairs(hues) do
            places[#places + 1] = i
            points[#places] = { ((i - 1) % size * 2 + 1) / size - 1, 1 - ((i - 1) // size * 2 + 1) / size }
        end
        for i, height in ipairs(rays.heights(picture.solid.scene, sight.window, sight.eye, points)) do
            local point, key = camera.unproject(sight.eye, { points[i][1], points[i][2], height }), ""
            for axis = 1, signs do
                key = key .. tostring(sight.window.centre[axis] + sight.window.radius * rat(tostring(point[axis])) > 0)
            end
            hue_of[key] = hue_of[key] or hues[places[i]]
            assert(hues[places[i]] == hue_of[key] and hue_of[key] > 0, formula)
        end
        t.same(count, 1 << signs, formula)
    end
end)

t.test("on the sphere each component has its hue", function()
    for formula, count in pairs { ["x*y != 0"] = 4, ["x^2 >= 1e-8"] = 2, ["x >= 1/9 or x <= 0 and y != 0"] = 3 } do
        local picture = draw({ formula, vars = "x y z", space = "sphere" }, { viewpoint = { 1, 1, 9 } })
        local found, seen = 0, {}
        for quadrant = 0, 3 do
            local point = camera.project(picture.sight.eye, { quadrant % 2 - 0.5, quadrant // 2 - 0.5, 0.5 ^ 0.5 })
            local hues = {}
            for _, region in ipairs(picture.regions) do
                local filled = is_filled({ regions = { region } }, (point[1] + 1) / 2, (point[2] + 1) / 2)
                hues[#hues + 1] = filled and region.paint.hue or nil
            end
            t.same(#hues, 1, formula)
            found, seen[hues[1]] = found + (seen[hues[1]] and 0 or 1), true
        end
        t.same(found, count, formula)
    end
end)

t.test("a curve is pale behind a surface, and whole at a junction", function()
    t.same(legend(draw("x*y = 0 and y*z = 0 and x*z = 0", USUAL)), "curve")
    t.same(legend(draw("x^2 + y^2 + z^2 = 1 and z = 0", USUAL)), "curve; out of sight")
end)

t.test("the scale in space has the length that it says", function()
    local picture = draw("x^2 + y^2 + z^2 <= 1", { radius = 8 })
    local mark = picture.marks[#picture.marks]
    t.same(tonumber(mark.label.ascii) + 0.0, 2 * (1 - mark.x) * 16)
end)

t.test("a table of rows is drawn one column against another", function()
    local filtration = pencil { "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }:filtration()
    local function graph(options)
        return require("quadchi.plot.columns").figure(filtration, options)
    end
    t.same(graph({}).title.ascii, "chi, layer against j")
    t.same(graph({ y = { "j", "layer" } }).title.ascii, "j, layer against chi")
    t.same(#graph({}).lines, 2)
    t.same(#graph({ x = "chi" }).lines, 0, "where x repeats, nothing is joined")
    local places = {}
    for i, dot in ipairs(graph({ x = "j", y = "layer", xrange = { 0, 2 }, yrange = { -1, 1 } }).dots) do
        places[i] = ("%g,%g"):format(dot.x, dot.y)
    end
    t.same(table.concat(places, " "), "0,0.5 0.5,1 1,0.5")
    t.raises("a column of numbers (j, chi, layer)", plot, filtration, { y = "mean" })
    t.raises("the lower first", plot, filtration, { xrange = { 1, 1 } })
    t.raises("give xrange and yrange", plot, "x <= y", { x = { 0, 1 } })
end)
