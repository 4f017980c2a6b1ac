-- A page that needs no network: a figure, the stops of its handle, and a set that turns. Its scripts
-- only show what is computed here.

local camera = require "quadchi.plot.camera"
local figure = require "quadchi.plot.figure"
local formats = require "quadchi.plot.formats"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local paths = require "quadchi.plot.paths"
local rays = require "quadchi.plot.rays"
local rows = require "quadchi.objects.rows"
local scene = require "quadchi.plot.scene"
local set = require "quadchi.objects.set"
local sets = require "quadchi.plot.sets"
local space = require "quadchi.plot.space"
local stops = require "quadchi.plot.stops"
local strokes = require "quadchi.plot.strokes"
local view = require "quadchi.plot.view"

local page = {}

local xml = formats.xml

-- Inside a script element no "<" may stand as it is.
local function json(value)
    if type(value) == "string" then
        return '"' .. value:gsub('["\\]', "\\%0"):gsub("[%c<]", function(character)
            return ("\\u%04x"):format(character:byte())
        end) .. '"'
    elseif type(value) == "number" then
        return (("%.15g"):format(value):gsub(",", "."))
    elseif type(value) ~= "table" then
        return tostring(value)
    elseif value[1] ~= nil or next(value) == nil then
        return "[" .. table.concat(lists.map(value, json), ",") .. "]"
    end
    local fields = {}
    for key, field in pairs(value) do
        fields[#fields + 1] = json(key) .. ":" .. json(field)
    end
    table.sort(fields)
    return "{" .. table.concat(fields, ",") .. "}"
end

local function rounded(list)
    return lists.map(list, function(x)
        return type(x) == "table" and rounded(x) or math.floor(x * 1e4 + 0.5) / 1e4
    end)
end

local function ramp(material)
    local colours = {}
    for shade = 0, 120 do
        colours[shade + 1] = rays.shade(material, shade / 120)
    end
    return colours
end

local function legend_item(entry, attributes)
    local class = entry.square and "square" or entry.open and "open" or entry.dot and "dot"
        or entry.dashed and "dashed" or entry.line and "line" or "area"
    return ('<li%s><i class="%s" style="color:#%06x"></i>%s</li>'):format(attributes, class, entry.paint.colour,
        xml(entry.label.unicode))
end

local function plain_materials(materials)
    return table.move(materials, 1, rays.PLAIN_MATERIALS, 1, {})
end

-- The viewer hides the entry of a material that is not in sight.
local function caption(picture, materials)
    if picture.uncaptioned then
        return ""
    end
    local items = lists.map(plain_materials(materials), function(material, i)
        local entry = { paint = material.swatch or material, label = figure.label(material.name) }
        return legend_item(entry, (' data-material="%d"'):format(i - 1))
    end)
    if #materials > 1 then
        local entry = { paint = rays.SLIT, label = figure.label "slit", line = true }
        items[#items + 1] = legend_item(entry, (' data-material="%d"'):format(#items))
    end
    for _, entry in ipairs(picture.legend) do
        items[#items + 1] = legend_item(entry, "")
    end
    for _, notes in ipairs { { picture.banner }, picture.notes } do
        for _, note in ipairs(notes) do
            items[#items + 1] = ("<li>%s</li>"):format(xml(note.unicode))
        end
    end
    return table.concat(items)
end

-- What viewer.js draws, in the window's coordinates.
local function turning(picture)
    local sight, solid = picture.sight, picture.solid
    local shape = sight.shape or { strokes = {}, dots = {} }
    local forms = solid and solid.scene or sight.scene
    local materials = solid and solid.materials or space.materials(forms.locator and shape)
    local lines, backdrop = {}, solid and solid.materials == space.BACKDROPS
    for _, stroke in ipairs(shape.strokes) do
        local style = strokes.style(stroke)
        for _, piece in ipairs(solid and paths.clip(stroke.path, paths.BALL) or { stroke.path }) do
            local path = rounded(paths.subdivide(piece, style.dashed and 0.01 or 0.03))
            table.insert(lines, stroke.kind == "guide" and 1 or #lines + 1,
                { colour = style.paint.colour, width = style.width, dashed = style.dashed, path = path })
        end
    end
    return {
        vars = sight.vars, viewpoint = sight.eye.axes[3], forms = rays.rounded_forms(forms, sight.window),
        set = forms.set, stage = solid and forms.stage, banner = picture.banner and picture.banner.unicode,
        ramps = lists.map(solid and plain_materials(materials) or { materials[1], space.BACKDROPS[1] }, ramp),
        locator = forms.locator,
        hues = forms.locator and lists.map({ table.unpack(materials, rays.PLAIN_MATERIALS + 1) }, ramp),
        radius = solid and sight.window.radius:tonumber(), thin = solid and sight.shape and shape.dimension < 2,
        caption = caption(picture, not solid and {} or backdrop and { space.BACKDROPS[1] } or solid.materials),
        lines = lines, slit = rays.SLIT.colour,
        dots = lists.map(shape.dots, function(dot)
            return { colour = strokes.dot_paint(dot).colour, open = not dot.member, point = rounded(dot.point) }
        end),
        markers = rounded(sight.shape and strokes.small_parts(sight.shape) or {}),
    }
end

local function shown(picture)
    return #picture.sight.vars == 3 and { solid = turning(picture) } or { svg = formats.inline_svg(picture) }
end

-- Where a form with these eigenvalues and eigenvectors is not negative. With no positive eigenvalue that is
-- its kernel: two points, a great circle, or everything.
local function fibre_of(spectrum)
    local form, kernel, fibre = {}, {}, { lines = {}, dots = {} }
    for a = 0, 15 do
        form[a + 1] = 0
        for j, value in ipairs(a > 3 and a % 4 > 0 and spectrum.values or {}) do
            form[a + 1] = form[a + 1] + value * spectrum.vectors[j][a // 4] * spectrum.vectors[j][a % 4]
        end
    end
    for j, value in ipairs(spectrum.values) do
        kernel[#kernel + 1] = value == 0 and spectrum.vectors[j] or nil
    end
    fibre.forms = { lists.map(form, function(entry)
        return math.abs(entry) > 1e-12 and tonumber(("%.4e"):format(entry)) or 0
    end) }
    fibre.set = spectrum.values[1] >= 0 and { set.HEADS["and"] }
        or spectrum.values[3] <= 0 and { set.HEADS["or"] } or { set.SIGNS.ge, 1 }
    fibre.banner = spectrum.values[3] < 0 and "the fibre is empty" or false
    local u, v = kernel[1], kernel[2]
    if spectrum.values[3] == 0 and #kernel == 1 then
        fibre.dots = lists.map({ u, { -u[1], -u[2], -u[3] } }, function(point)
            return { colour = figure.BLUE, point = rounded(point) }
        end)
    elseif spectrum.values[3] == 0 and #kernel == 2 then
        local path = {}
        for step = 0, 72 do
            path[step + 1] = lists.map(u, function(_, i)
                return u[i] * math.cos(step * math.pi / 36) + v[i] * math.sin(step * math.pi / 36)
            end)
        end
        fibre.lines[1] = { colour = figure.BLUE, width = 5, path = rounded(path) }
    end
    return fibre
end

local function pencil_data(picture, P, options)
    local list = picture.cells and stops.along_arc(P, picture) or stops.in_triangle(P)
    for _, stop in ipairs(list) do
        stop.view = stop.fibre and { solid = fibre_of(stop.fibre) }
    end
    local legend = figure.new { legend = { { paint = strokes.fill(1), label = figure.label "the fibre over Z" } } }
    legend.uncaptioned = picture.uncaptioned
    return list, #P.vars == 3 and {
        vars = P.vars, viewpoint = sets.read_camera(options.viewpoint).axes[3], markers = {},
        ramps = { ramp(space.MATERIALS[1]), ramp(space.BACKDROPS[1]) }, caption = caption(legend, {}),
    } or nil
end

-- One window for all the frames of a profile, so that the set moves and the view does not.
local function common_window(frames, options)
    local points, first = {}, nil
    for i, frame in ipairs(frames) do
        if i == 1 or i == #frames or frame.critical or frames[i - 1].critical then
            local window, shape = sets.fit(set.system(frame.set), options)
            first = first or window
            view.add_window(shape and shape.components == 0 and {} or points, window, first)
        end
    end
    return points[1] and view.around(points, first, 1, sets.read_window(options, #first.centre)) or first
end

local function profile_data(picture, profile, options)
    local layout, list = rows.layout(profile), stops.along_profile(profile, picture)
    local system = set.system(layout.set, layout.parameter)
    local ambient = sets.ambient(system)
    if not ambient or system.degree > 2 and ambient ~= "plane" then
        return list
    end
    for _, stop in ipairs(list) do
        stop.set = set.new { layout.set:substitute { [layout.parameter] = stop.value }, vars = system.vars }
    end
    local window = ambient ~= "sphere" and common_window(list, options) or {}
    local fixed = setmetatable({ centre = window.centre, radius = window.radius }, { __index = options })
    fixed.viewpoint = options.viewpoint or camera.DEFAULT_VIEWPOINT
    for _, stop in ipairs(list) do
        local frame = sets.figure(stop.set, fixed)
        frame.title = figure.verbatim(layout.parameter .. " = " .. stop.facts[1][2])
        frame.uncaptioned = picture.uncaptioned
        stop.view = shown(frame)
    end
    return list
end

local function place_stops(list, area)
    local function place(point)
        return rounded { area.x + point[1] * area.width, area.y + (1 - point[2]) * area.height }
    end
    return lists.map(list, function(stop)
        return {
            at = place(stop.at), marks = lists.map(stop.marks or {}, place), facts = stop.facts,
            critical = stop.critical or nil, line = stop.line, view = stop.view,
        }
    end)
end

local PAGE = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>$title</title>
<style>
$style</style>
</head>
<body>
<main>
<section id="control" hidden>
<div id="figure">$figure</div>
<input id="slider" type="range" min="0" aria-label="Position" hidden>
<p class="hint" id="hint"></p>
</section>
<section id="result">
<div id="frame" hidden><div></div></div>
<div id="solid" hidden>
<h1>$heading</h1>
<canvas tabindex="0" role="img" aria-label="The set. Drag it, or press the arrow keys, to turn it."></canvas>
<ul id="caption"></ul>
<p class="hint">Drag to turn and roll the wheel to zoom, or click and use the arrow keys, + and −. Home resets.</p>
</div>
<table id="facts" aria-live="polite"></table>
</section>
</main>
<script type="application/json" id="data">$data</script>
<script>
$locator
$zoom
$viewer
$script</script>
</body>
</html>
]]

---@param picture Figure
---@param x any what it shows
---@param options table
---@return string
function page.html(picture, x, options)
    local data, list = { lighting = rays.LIGHTING }, nil
    if kinds.of(x) == "pencil" then
        list, data.common = pencil_data(picture, x, options)
    elseif picture.breaks then
        list = profile_data(picture, x, options)
    else
        data.view = picture.sight and shown(picture) or { svg = formats.inline_svg(picture) }
    end
    if list then
        local area = scene.area(picture)
        data.stops, data.top = place_stops(list, area), area.y
        data.left, data.width = area.x / scene.WIDTH, area.width / scene.WIDTH
    end
    return (PAGE:gsub("%$(%a+)", {
        title = xml(picture.title.unicode), heading = list and "" or xml(picture.title.unicode),
        figure = list and formats.inline_svg(picture) or "", data = json(data),
        style = require "quadchi.plot.page_css", viewer = require "quadchi.plot.viewer_js",
        locator = require "quadchi.plot.locator_js", zoom = require "quadchi.plot.zoom_js",
        script = require "quadchi.plot.page_js",
    }))
end

return page
