-- A set as the rays of lua/ops/pictures/shading.c take it.

local camera = require "quadchi.plot.camera"
local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local set = require "quadchi.objects.set"
local view = require "quadchi.plot.view"

local rays = {}

local AND, OR, ZERO = set.HEADS["and"], set.HEADS["or"], set.SIGNS.eq
local BITS = { [-1] = set.SIGNS.lt, [0] = ZERO, [1] = set.SIGNS.gt }

-- Where a surface that is missing from a solid comes to light.
rays.SLIT = { colour = 0xA82800, glyph = ":", stroke = 2 }
-- As in shading.c: the slit's byte, and how many materials come before the components' hues.
local SLIT_BYTE = 255
rays.PLAIN_MATERIALS = 3

-- Lights both the rays of shading.c and the page's viewer: the directions of a lamp at the upper left and of its
-- highlight, and the weight of each term of the brightness. They were chosen by eye.
rays.LIGHTING = {
    lamp = { -0.48, 0.62, -0.62 }, highlight = { -0.267, 0.344, -0.9 },
    ambient = 0.15, diffuse = 0.53, frontal = 0.14, specular = 0.14, shininess = 40.0, haze = 0.07,
}

---@class Scene
---@field code table a system that lists the forms
---@field set table a formula in them, in the core's encoding
---@field stage table another: where the set is shown
---@field surfaces table a third: where one of the set's forms vanishes
---@field locator table? of the skeleton, in the window's coordinates

local factors_of

local function scaled_factors(p, scale)
    local factors = factors_of(p)
    factors.constant = scale * factors.constant
    return factors
end

-- With irrational coefficients only a constant is split off, and a square is seen by its derivative.
function factors_of(p)
    if not poly.is_irrational(p) then
        return poly.factor(p)
    end
    local leading = p:terms()[1]
    if number.compare(leading.coefficient, 1) ~= 0 then
        return scaled_factors(p / leading.coefficient, leading.coefficient)
    end
    local name, exponent = next(leading.powers)
    local root = exponent == 2 and p:derivative(name) / 2
    return { constant = 1, root and root ^ 2 == p and { root, 2 } or { p, 1 } }
end

-- That the product of `sign` and the factors from `first` on has one of the signs. Distinct irreducible
-- forms have common zeros on few rays, so most rays can be cut in floating point.
local function encode_product(factors, first, sign, signs, index_of)
    if first > #factors then
        return { signs & BITS[sign] ~= 0 and AND or OR }
    end
    local cases, index, exponent = { OR }, index_of(factors[first][1]), factors[first][2]
    local allowed = 0
    for own = -1, 1 do
        local rest = encode_product(factors, first + 1, sign * (exponent == 2 and own * own or own), signs, index_of)
        if #rest > 1 or rest[1] >= 0 then
            cases[#cases + 1] = { AND, { BITS[own], index }, rest }
        elseif rest[1] == AND then
            allowed = allowed | BITS[own]
        end
    end
    cases[#cases + 1] = { allowed, index }
    return #cases == 2 and cases[2] or cases
end

local function encode(formula, index_of)
    if formula.poly then
        local factors = factors_of(formula.poly)
        return encode_product(factors, 1, number.compare(factors.constant, 0), formula.signs, index_of)
    end
    local code = { set.HEADS[formula.op] }
    for i, part in ipairs(formula) do
        code[i + 1] = encode(part, index_of)
    end
    return code
end

---@param formula table of the set
---@param stage set
---@param vars string[] three
---@return Scene
function rays.scene(formula, stage, vars)
    local forms, indices = { vars = vars }, {}
    local function index_of(p)
        local text = tostring(p)
        if not indices[text] then
            forms[#forms + 1] = p
            indices[text] = #forms
        end
        return indices[text]
    end
    local scene = { set = encode(formula, index_of), surfaces = { OR } }
    for index = 1, #forms do
        scene.surfaces[index + 1] = { ZERO, index }
    end
    scene.stage = encode(set.formula(stage), index_of)
    scene.code = set.system(set.new(forms)).code
    return scene
end

---@param vars string[]
---@param window Window
---@return poly ball negative inside the window
function rays.ball(vars, window)
    local sum = -window.radius ^ 2
    for i, name in ipairs(vars) do
        sum = (poly.variable(name) - window.centre[i]) ^ 2 + sum
    end
    return sum
end

---@param vars string[]
---@param window Window
---@param eye Camera
---@return poly height above the window's centre, towards the viewer
function rays.height(vars, window, eye)
    local sum = 0
    for i, name in ipairs(vars) do
        sum = (poly.variable(name) - window.centre[i]) * eye.exact[3][i] + sum
    end
    return sum
end

-- Calls an operation of shading.c, in the coordinates right, up and away from the viewer.
local function call(operation, scene, window, eye, locator, ...)
    local right, up, back = table.unpack(eye.exact)
    local frame, turned = view.frame(window, { right, up, { -back[1], -back[2], -back[3] } }), lists.copy(locator or {})
    turned[1] = locator and lists.map(locator[1], function(row)
        local seen = camera.project(eye, { row[2], row[3], row[4] })
        return { row[1], seen[1], seen[2], -seen[3] }
    end)
    return core.call(operation, scene.code, frame, scene.set, scene.stage, turned, ...)
end

---@param scene Scene
---@param window Window
---@param eye Camera
---@param points number[][] on the screen
---@return (number|false)[] heights towards the viewer, of what is seen at each
function rays.heights(scene, window, eye, points)
    local places = {}
    for i, point in ipairs(points) do
        places[2 * i - 1], places[2 * i] = point[1] + 0.0, point[2] + 0.0
    end
    local depths = call("ray_depths", scene, window, eye, nil, places)
    return lists.map(depths, function(depth)
        return depth and -depth
    end)
end

-- As a share of the window's radius: a curve's polyline strays from its surface by less.
local DEPTH_SLACK = 0.02

---@param scene Scene
---@param window Window
---@param eye Camera
---@param points number[][] as camera.project gives them
---@return number[][] points of which those behind a surface are now `hidden`
function rays.mark_hidden(scene, window, eye, points)
    for i, height in ipairs(points[1] and rays.heights(scene, window, eye, points) or {}) do
        points[i].hidden = height and height > points[i][3] + DEPTH_SLACK
    end
    return points
end

---@param scene Scene
---@param window Window
---@return number[][] forms their entries in the window's coordinates, rounded
function rays.rounded_forms(scene, window)
    return core.call("rounded_forms", scene.code, view.frame(window), scene.set, scene.stage, {})
end

---@param scene Scene of a set on the sphere
---@param eye Camera
---@return integer? component of the point that faces the viewer, if the locator can tell
function rays.front_component(scene, eye)
    local component = call("front_component", scene, view.unit(3), eye, scene.locator)
    return component > 0 and component or nil
end

local function shade_rays(scene, window, eye, width, height, shades, hues)
    local light = rays.LIGHTING
    return call("shade_rays", scene, window, eye, scene.locator, width, height, shades, hues, light.lamp,
        light.highlight, light.ambient, light.diffuse, light.frontal, light.specular, light.shininess, light.haze)
end

---What a coarse picture shows of each side of each quadric, by component; and its outlines against the blank.
---@param scene Scene
---@param window Window
---@param eye Camera
---@param size integer in pixels
---@return {pixels: integer, cut: boolean}[] patches
---@return number[][] outlines each x, y, x, y, ... in pixels
function rays.patches(scene, window, eye, size)
    local materials, sheets = shade_rays(scene, window, eye, size, size, 1, SLIT_BYTE - 1 - rays.PLAIN_MATERIALS)
    local patches, by_key = {}, {}
    for place in materials:gmatch("()[^\0]") do
        local key = 256 * materials:byte(place) + sheets:byte(place)
        if not by_key[key] then
            by_key[key] = { pixels = 0, cut = materials:byte(place) == 2 }
            patches[#patches + 1] = by_key[key]
        end
        by_key[key].pixels = by_key[key].pixels + 1
    end
    return patches, core.call("trace_regions", materials, size, { 1, SLIT_BYTE })[1]
end

---A colour from shadow at 0, through its own, to a highlight at 1.
---@param material table
---@param light number
---@return integer colour
function rays.shade(material, light)
    return light < 0.72 and figure.mix(material.colour, material.shadow, 1 - light / 0.72)
        or figure.mix(material.colour, figure.WHITE, 2.2 * (light - 0.72))
end

local function pick(choices, light)
    return math.min(#choices, 1 + math.floor(light * #choices))
end

local function palette_of(materials, shades)
    local palette = { [SLIT_BYTE] = rays.SLIT }
    for m, material in ipairs(materials) do
        for shade = 1, material.colour and shades or 0 do
            local light = (shade - 1) / (shades - 1)
            local glyph = pick(material.glyphs, light)
            palette[(m - 1) * shades + shade] = {
                colour = material.shadow and rays.shade(material, light) or material.colour,
                glyph = material.glyphs:sub(glyph, glyph),
                coarse = material.coarse and material.coarse[pick(material.coarse, light)],
                last = m * shades,
            }
        end
    end
    return palette
end

---@param scene Scene
---@param window Window
---@param eye Camera
---@param materials table[] for the set's own surface, for cuts through it, for a surface that it lacks,
---    and then for the hues of its components
---@return Raster
function rays.raster(scene, window, eye, materials)
    return function(width, height, shades)
        shades = math.min(shades, (SLIT_BYTE - 1) // #materials)
        local pixels, sheets = shade_rays(scene, window, eye, width, height, shades, #materials - rays.PLAIN_MATERIALS)
        local image = { pixels = pixels, palette = palette_of(materials, shades), legend = {} }
        local named = {}
        for _, byte in ipairs(core.call("image_bytes", pixels)) do
            local material = materials[(byte - 1) // shades + 1]
            if not material then
                table.insert(image.legend, { paint = image.palette[byte], label = figure.label "slit", line = true })
            elseif not named[material.name] then
                named[material.name] = true
                table.insert(image.legend, material.name == materials[1].name and 1 or #image.legend + 1, {
                    paint = material.swatch or image.palette[(byte - 1) // shades * shades + math.ceil(0.7 * shades)],
                    label = figure.label(material.name),
                    backdrop = material.backdrop,
                })
            end
        end
        image.sheets, image.outline = sheets, materials.outline
        return image
    end
end

return rays
