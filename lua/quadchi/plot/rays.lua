-- A set as the rays of lua/ops/pictures/shading.c take it.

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

local function frame_of(window, eye)
    local right, up, back = table.unpack(eye.exact)
    return view.frame(window, { right, up, { -back[1], -back[2], -back[3] } })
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
    local depths = core.call("ray_depths", scene.code, frame_of(window, eye), scene.set, scene.stage, places)
    return lists.map(depths, function(depth)
        return depth and -depth
    end)
end

---@param scene Scene
---@param window Window
---@return number[][] forms their entries in the window's coordinates, rounded
function rays.rounded_forms(scene, window)
    return core.call("rounded_forms", scene.code, view.frame(window), scene.set, scene.stage)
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
    local palette = { [1 + 3 * shades] = rays.SLIT }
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
---@param materials table[] for the set's own surface, for cuts through it, and for a surface that it lacks
---@return Raster
function rays.raster(scene, window, eye, materials)
    return function(width, height, shades)
        local light = rays.LIGHTING
        local pixels, sheets = core.call("shade_rays", scene.code, frame_of(window, eye), scene.set, scene.stage,
            width, height, shades, light.lamp, light.highlight, light.ambient, light.diffuse, light.frontal,
            light.specular, light.shininess, light.haze)
        local image = { pixels = pixels, palette = palette_of(materials, shades), legend = {} }
        local named = {}
        for _, byte in ipairs(core.call("image_bytes", pixels)) do
            local material = materials[(byte - 1) // shades + 1]
            if not material then
                table.insert(image.legend, { paint = image.palette[byte], label = figure.label "slit", line = true })
            elseif not named[material.name] then
                named[material.name] = true
                table.insert(image.legend, {
                    paint = image.palette[(byte - 1) // shades * shades + math.ceil(0.7 * shades)],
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
