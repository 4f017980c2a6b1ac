-- plot(): chooses the figure for an object, and where it goes.

local core = require "quadchi.core"
local figure = require "quadchi.plot.figure"
local kinds = require "quadchi.kinds"
local native = require "quadchi.native"
local rows = require "quadchi.rows"
local set = require "quadchi.set"

local plot = {}

local function figure_of(x, options)
    if kinds.of(x) == "pencil" then
        return require("quadchi.plot.pencils").figure(x)
    elseif kinds.of(x) == "table of rows" and rows.layout(x).parameter then
        return require("quadchi.plot.profiles").figure(x)
    elseif not ({ set = true, table = true, string = true, poly = true })[kinds.of(x)] then
        kinds.refuse("plot: argument #1", "a set, a pencil or a profile", x)
    end
    return require("quadchi.plot.sets").figure(set.coerce(x, "plot: argument #1"), options)
end

---@param x set|table|string|pencil a profile too
---@param path? string|table the options, if there is no path
---@param options? {title: string, radius: number, centre: number[]}
function plot.plot(x, path, options)
    local where = "plot: argument #3"
    if kinds.of(path) == "table" and options == nil then
        where, path, options = "plot: argument #2", nil, path
    end
    options = kinds.options(options, where, { "title", "radius", "centre" })
    local extension = path ~= nil and (kinds.check(path, "string", "plot: argument #2"):match("%.(%a+)$") or "")
    local encode = extension and require("quadchi.plot.formats")[extension:lower()]
    if extension and not encode then
        kinds.refuse("plot: argument #2", "a path that ends in .svg, .png or .tex", path)
    end
    local picture = figure_of(x, options)
    if options.title ~= nil then
        picture.title = figure.verbatim(kinds.shorten(kinds.check(options.title, "string", "plot: title"), 200))
    end
    if not encode then
        return core.print(require("quadchi.plot.screen").render(picture))
    end
    local ok, problem = native.replace_file(path, encode(picture))
    if not ok then
        core.fail("plot: cannot write %s", problem)
    end
end

return plot
