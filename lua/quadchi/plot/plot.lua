-- plot(): chooses the figure for an object, and where it goes.

local core = require "quadchi.core"
local histogram = require "quadchi.plot.histogram"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local titles = require "quadchi.plot.titles"

local plot = {}

local OPTIONS = {
    "title", "math", "legend", "radius", "centre", "center", "xrange", "yrange", "viewpoint", "cutaway", "bins",
    "x", "y", "moving",
}
local EXTENSIONS = { svg = true, png = true, pdf = true, tex = true, html = true }

-- A copy, with one spelling of each option.
local function read_options(given, where)
    local options = {}
    for key, value in next, kinds.options(given, where, OPTIONS) do
        options[key == "center" and "centre" or key] = value
    end
    if given and given.centre ~= nil and given.center ~= nil then
        core.fail("plot: give centre or center, not both")
    elseif options.legend ~= nil then
        kinds.check(options.legend, "boolean", "plot: legend")
    end
    return options
end

local function figure_of(x, options)
    local has_rows, is_histogram = kinds.of(x) == "table of rows", histogram.accepts(x)
    if has_rows and not rows.layout(x).parameter then
        return require("quadchi.plot.columns").figure(x, options)
    elseif options.x ~= nil or options.y ~= nil then
        core.fail("plot: x and y name the columns of a table of rows; for the view, give xrange and yrange")
    elseif ({ set = true, table = true, string = true, poly = true })[kinds.of(x)] and not is_histogram then
        return require("quadchi.plot.sets").figure(set.coerce(x, "plot: argument #1"), options)
    elseif options.xrange ~= nil or options.yrange ~= nil then
        core.fail("plot: xrange and yrange are for a set or a table of rows")
    elseif kinds.of(x) == "pencil" then
        return require("quadchi.plot.pencils").figure(x)
    elseif has_rows then
        return require("quadchi.plot.profiles").figure(x)
    elseif not is_histogram then
        kinds.refuse("plot: argument #1", "a set, a pencil, a profile, a table of rows or a list of numbers", x)
    end
    return histogram.figure(x, options)
end

local function read_title(options)
    if options.math ~= nil then
        kinds.check(options.math, "boolean", "plot: math")
    end
    local spell = options.math and titles.with_mathematics or titles.plain
    return options.title ~= nil and spell(kinds.check(options.title, "string", "plot: title")) or nil
end

---@param x set|table|string|pencil a profile, a table of rows or a list of numbers too
---@param path? string|table the options, if there is no path
---@param options? {title: string, math: boolean, radius: number, centre: number[], viewpoint: number[],
---    cutaway: boolean|set|string, bins: integer, x: string, y: string|string[], xrange: number[], yrange: number[],
---    legend: boolean}
function plot.plot(x, path, options)
    local where = "plot: argument #3"
    if kinds.of(path) == "table" and options == nil then
        where, path, options = "plot: argument #2", nil, path
    end
    options = read_options(options, where)
    local extension = path ~= nil and (kinds.check(path, "string", "plot: argument #2"):match("%.(%a+)$") or ""):lower()
    if extension and not EXTENSIONS[extension] then
        kinds.refuse("plot: argument #2", "a path that ends in .html, .pdf, .svg, .png or .tex", path)
    end
    local title, picture = read_title(options), figure_of(x, options)
    picture.title = title or picture.title
    picture.uncaptioned = options.legend == false
    local is_moving = options.moving ~= nil and kinds.check(options.moving, "boolean", "plot: moving")
    if not extension and core.notebook then
        local page = is_moving and require("quadchi.plot.page").html(picture, x, options) or nil
        return core.notebook.show_picture(picture, page)
    elseif not extension then
        if not require("quadchi.show.graphics").show(picture) then
            core.print(require("quadchi.plot.screen").render(picture))
        end
        return
    end
    local bytes = extension == "html" and require("quadchi.plot.page").html(picture, x, options)
        or require("quadchi.plot.formats")[extension](picture)
    local ok, problem = native.replace_file(path, bytes)
    if not ok then
        core.fail("plot: cannot write %s", problem)
    elseif extension == "html" and core.notebook then
        core.notebook.show_picture(picture, bytes)
    end
end

return plot
