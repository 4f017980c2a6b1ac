-- Pictures of sets: in the plane, and shaded in 3-space or on the 2-sphere.

local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local latex = require "quadchi.latex"
local number = require "quadchi.number"
local set = require "quadchi.set"
local view = require "quadchi.plot.view"

local sets = {}

local label = figure.label
local LONGEST_TITLE, SHADES = 70, 16
-- These match lua/ops/raster.c: the screen's right and up, and the materials in order.
local RIGHT, UP = { -0.913545, 0.406737, 0 }, { -0.139112, -0.312451, 0.939693 }
local MATERIALS = {
    {
        colour = figure.SKY, glyphs = "@##%%*", shadow = 0.7, name = "the set",
        coarse = { 0x005F87, 0x005FAF, 0x0087D7, 0x00AFFF, 0x5FD7FF },
    },
    {
        colour = figure.ORANGE, glyphs = "=", shadow = 0.6, name = "cut by the view",
        coarse = { 0x875F00, 0xAF5F00, 0xD78700, 0xFFAF00 },
    },
    { colour = 0xF0F0F0, glyphs = ".", shadow = 0.4, name = "the rest of the sphere" },
}

local function math_label(x)
    return label(tostring(x), "$" .. latex.latex(x) .. "$")
end

local function variable_label(name)
    return label(name, "$" .. latex.variable(name) .. "$")
end

local function flat(picture, system, centre, radius)
    picture.frame, picture.x_title, picture.y_title =
        true, variable_label(system.vars[1]), variable_label(system.vars[2])
    picture.palette = {
        { colour = figure.SKY, glyph = "#", name = "the set" },
        { colour = figure.BLUE, glyph = "@", name = "edge, included" },
        { colour = figure.RED, glyph = ":", name = "edge, excluded" },
    }
    for axis, ticks in ipairs { picture.x_ticks, picture.y_ticks } do
        for _, side in ipairs { -1, 1, 0 } do
            table.insert(ticks, { at = (side + 1) / 2, label = math_label(centre[axis] + side * radius) })
        end
    end
    return kinds.map(picture.palette, function(paint, byte)
        return { paint = paint, label = label(paint.name), line = byte > 1, from = byte, to = byte }
    end)
end

local function shaded(picture, system)
    picture.palette = {}
    for i, name in ipairs(system.vars) do
        local x, y = 0.03 + 0.09 * RIGHT[i], 0.05 + 0.09 * UP[i]
        picture.lines[i] = { paint = { colour = figure.BLACK }, width = 3, outline = true, 0.03, 0.05, x, y }
        picture.marks[i] = {
            x = x + 0.02 * RIGHT[i], y = y + 0.03 * UP[i], anchor =
                RIGHT[i] == 0 and 0.5 or RIGHT[i] < 0 and 1 or 0, outline = true,
            label = variable_label(name),
        }
    end
    return kinds.map(MATERIALS, function(material, m)
        local first = 1 + SHADES * (m - 1)
        for shade = 0, SHADES - 1 do
            local glyph = 1 + shade * #material.glyphs // SHADES
            picture.palette[first + shade] = {
                colour = figure.mix(material.colour, figure.BLACK, material.shadow * (1 - shade / (SHADES - 1))),
                glyph = material.glyphs:sub(glyph, glyph),
                coarse = material.coarse and material.coarse[1 + shade * #material.coarse // SHADES],
            }
        end
        return { paint = picture.palette[first + 11], label = label(material.name), from = first,
            to = first + SHADES - 1 }
    end)
end

local function window(system, options)
    local centre, radius = { 0, 0, 0 }, number.rat(1)
    if system.space ~= "affine" then
        return centre, radius
    elseif not (options.centre and options.radius) then
        centre, radius = view.choose(system)
    end
    if options.radius ~= nil then
        radius = number.rat(number.rational(options.radius, "plot: radius"))
        if radius <= 1e-100 or radius >= 1e100 then
            kinds.refuse("plot: radius", "a positive number of moderate size", options.radius)
        end
    end
    if options.centre ~= nil and #kinds.table(options.centre, "plot: centre") ~= #system.vars then
        core.fail("plot: centre must have %d coordinates", #system.vars)
    end
    return kinds.map(options.centre or centre, function(x)
        return number.rat(number.rational(x, "plot: each coordinate of centre"))
    end), radius
end

local function title_of(system)
    local text = set.spell_formula(system.formula)
    if #text > LONGEST_TITLE then
        return label(("A set of %d constraints in %s"):format(#system.atoms, table.concat(system.vars, ", ")))
    end
    return label(text, "$" .. latex.formula(system.formula) .. "$")
end

---@param S set
---@param options table
---@return Figure
function sets.figure(S, options)
    local system = set.system(S)
    local affine, count = system.space == "affine", #system.vars
    if system.parameter then
        core.fail("plot: an infinitesimal cannot be drawn: put a small number in the place of eps")
    elseif count ~= 3 and not (affine and count == 2) then
        core.fail("plot: a set must lie in the plane, in 3-space or on the 2-sphere, but this one has %d variable%s%s",
            count, count == 1 and "" or "s", count < 3 and "; add more with vars" or "")
    end
    local centre, radius = window(system, options)
    local picture = figure.new { title = title_of(system), aspect = 1 }
    local entries = (count == 2 and flat or shaded)(picture, system, centre, radius)
    if affine and count == 3 then
        local point = table.concat(kinds.map(centre, tostring), ", ")
        picture.notes[1] = label(("shown within %s of (%s)"):format(radius, point))
    elseif not affine then
        picture.notes[1] = label(system.space == "sphere" and "on the unit sphere" or "opposite points are one")
    end
    function picture.raster(width, height, pen)
        local pixels = core.call("raster_set", system.code, width, height, pen, radius:tonumber() + 0.0,
            table.unpack(kinds.map({ 1, 2, 3 }, function(i)
                return number.rat(centre[i] or 0):tonumber() + 0.0
            end)))
        local seen = {}
        for at = 1, #pixels do
            seen[pixels:byte(at)] = true
        end
        for _, entry in ipairs(entries) do
            local shown = false
            for byte = entry.from, entry.to do
                shown = shown or seen[byte]
            end
            picture.legend[#picture.legend + 1] = shown and entry or nil
        end
        picture.notes[#picture.notes + 1] = #picture.legend == 0 and label "nothing of the set shows here" or nil
        return pixels
    end
    return picture
end

return sets
