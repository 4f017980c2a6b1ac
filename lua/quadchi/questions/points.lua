-- All the points of a finite set (G7 and G8 in docs/theory/solver.md), or one in each component of any set.

local ask = require "quadchi.questions.ask"
local core = require "quadchi.core"
local euler = require "quadchi.questions.euler"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local native = require "quadchi.native"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local shape = require "quadchi.questions.shape"

local points = {}

-- Two enclosed coordinates that agree in so many digits count as equal in the order.
local MOST_DIGITS = 1000

---@class Listing
---@field options table for the other questions, with details
---@field unproved boolean
---@field methods string[]
---@field steps string[]

local function answer(listing, question, S)
    local report = question(S, listing.options)
    listing.unproved = listing.unproved or not report.proved
    return report[report.question], report
end

-- A rational near a coordinate, and a bound on the distance.
local function approximate(x, digits)
    local near = number.rat(math.type(x) and x or x:decimal(digits))
    return near, (1 + (near < 0 and -near or near)) / number.rat(10) ^ (digits - 1)
end

local function compare(x, y)
    if kinds.of(x) ~= "enclosure" and kinds.of(y) ~= "enclosure" then
        return x < y and -1 or y < x and 1 or 0
    end
    for _, digits in ipairs { 20, MOST_DIGITS } do
        local a, a_error = approximate(x, digits)
        local b, b_error = approximate(y, digits)
        if a + a_error < b - b_error or b + b_error < a - a_error then
            return a < b and -1 or 1
        end
    end
    return 0
end

local function precedes(p, q)
    for i = 1, rawequal(p, q) and 0 or #p do
        local order = compare(p[i], q[i])
        if order ~= 0 then
            return order < 0
        end
    end
    return false
end

-- Takes a sample, and goes on with what lies on either side of a slab round it. That finds distinct points, and all
-- of them once the slabs are thin and the form separates them.
local function sample_between_slabs(listing, S, total, round)
    local vars, digits, found = S.vars, 3 << round // 2, {}
    local function visit(bounds)
        local part = set.coerce({ S, vars = vars, space = S.space, table.unpack(bounds) }, "points")
        local point = #found < total and answer(listing, shape.sample, part)
        if not point then
            return
        end
        found[#found + 1] = point
        local form, value, width = 0, 0, 0
        for i, name in ipairs(vars) do
            local weight = number.rat(round) ^ (i - 1)
            local near, distance = approximate(point[i], digits)
            form, value, width = form + weight * poly.variable(name), value + weight * near, width + weight * distance
        end
        visit { bounds[1], set.relation "lt"(form, value - width) }
        visit { set.relation "gt"(form, value + width), bounds[2] }
    end
    visit { S, S }
    return found
end

local function list_by_samples(listing, S, whole)
    local dimension = answer(listing, shape.dimension, S)
    if dimension > 0 then
        core.fail("points: the set is infinite: it has dimension %d; each_component = true gives one in each component",
            S == whole and dimension or (answer(listing, shape.dimension, whole)))
    end
    local total, found, round = dimension < 0 and 0 or answer(listing, euler.euler_bm, S), {}, 0
    while #found < total do
        found, round = sample_between_slabs(listing, S, total, round), round + 1
    end
    table.sort(found, precedes)
    listing.steps[#listing.steps + 1] = "samples between slabs"
    return found
end

local function as_samples(found, system)
    return lists.map(found, function(point)
        return require("quadchi.objects.sample").new(system, point[1], point[2])
    end)
end

local function list_by_solver(listing, S, whole)
    local system, own = set.system(S), set.system(whole)
    local solved, unproved = ask.call_solver(system, own.space, listing.options)
    if not solved then
        return nil
    end
    listing.unproved = listing.unproved or unproved
    listing.steps[#listing.steps + 1] = "finitely many points"
    return as_samples(solved, own)
end

-- Projective space is cut by the first coordinate that is not 0, which is made 1.
local function charts(S)
    if S.space ~= "projective" then
        return { S }
    end
    local list = {}
    for first = #S.vars, 1, -1 do
        local parts = { set.cone(S) }
        for i = 1, first do
            parts[i + 1] = set.relation "eq"(poly.variable(S.vars[i]), i == first and 1 or 0)
        end
        list[#list + 1] = set.coerce(parts, "points")
    end
    return list
end

local function list_all(listing, S)
    local all = {}
    for _, chart in ipairs(charts(S)) do
        local found = (listing.options.method or "auto") == "auto" and list_by_solver(listing, chart, S)
            or list_by_samples(listing, chart, S)
        table.move(found, 1, #found, #all + 1, all)
    end
    return all
end

-- Any route may show that one sample will do, or that the set is finite.
local function list_components(listing, S)
    local count, report = answer(listing, shape.components, S)
    if count == 0 or count == 1 and listing.options.method ~= "critical" then
        return { (answer(listing, shape.sample, S)) }
    elseif report.steps[#report.steps] == "finitely many points" and answer(listing, shape.dimension, S) == 0 then
        return list_all(listing, S)
    end
    local system = set.system(S)
    local found, methods, steps, why, unproved = ask.call_components(system, listing.options)
    if why and (listing.options.method or "auto") == "auto" and answer(listing, shape.dimension, S) == 0 then
        return list_all(listing, S)
    elseif why then
        core.fail("points: there are %d components, but they are not told apart, as %s", count, why)
    end
    assert(#found == count, "internal error: two routes disagree on the number of components")
    listing.methods, listing.steps, listing.unproved = methods, steps, listing.unproved or unproved
    found = as_samples(found, system)
    table.sort(found, precedes)
    return found
end

---@param S set|table|string
---@param options table?
---@return table list or a report
function points.points(S, options)
    local began = native.clock()
    S = set.coerce(S, "points: argument #1")
    options = ask.options(options, "points", "each_component")
    if options.each_component ~= nil and type(options.each_component) ~= "boolean" then
        kinds.refuse("points: each_component", "true or false", options.each_component)
    end
    local listing = { options = { details = true }, unproved = false, methods = {}, steps = {} }
    for key, value in pairs(options) do
        listing.options[key] = listing.options[key] or value
    end
    listing.options.each_component = nil
    local all = rows.list((options.each_component and list_components or list_all)(listing, S))
    return options.details and ask.report("points", all, listing, options, began) or all
end

return points
