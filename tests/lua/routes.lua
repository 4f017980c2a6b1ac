-- Every route to every question, forced, and every method: against "direct" on the families that are built to break
-- them, and against stated values on the sets that those do not reach.
-- Usage: quadchi routes.lua [COUNT [SEED [FAMILY]]] gives a longer run, and counts the routes' answers.
local core = require "quadchi.core"
local families = require "families"
local sets = require "quadchi.objects.set"
local t = require "harness"

local names = arg[3] and { arg[3] } or families.names
local count, seed = tonumber(arg[1] or 8 * #names), tonumber(arg[2] or 1)
-- A slow instance is skipped: the last test asks for enough answers.
local limits = { threads = 1, timeout = arg[1] and 0.5 or 2 }

-- The least number of answers of a route is this, or else 1. The two characteristics count together, and so do
-- emptiness and a point.
local LEAST = {
    euler = {
        ["method auto"] = 130, line = 4, ["early sweep"] = 2, product = 5, sides = 4, subspace = 3, hyperplanes = 2,
        slope = 2, ["small direct"] = 8, paper = 20, direct = 70, sweep = 40, pencil = 4, bounded = 4,
        transversal = 7, infinitesimal = 15, ["closed terms"] = 10, union = 3, complement = 4, cells = 60,
        symmetry = 25, convex = 5, combination = 4, faces = 18, duality = 55, ["odd dimension"] = 2, counting = 2,
        critical = 80, barriers = 28,
    },
    is_empty = {
        ["method auto"] = 65, ["brief search"] = 40, ["patient search"] = 40, ["small direct"] = 28, direct = 38,
        pairs = 7, pencil = 12, characteristic = 7, product = 4, alternatives = 4, hyperplanes = 2, sides = 3,
        counting = 3, ["rational neighbours"] = 3, line = 2, polyhedron = 2, critical = 35,
    },
    dimension = {
        ["method auto"] = 32, ["brief search"] = 20, ["patient search"] = 20, ["small direct"] = 15, direct = 22,
        boundary = 18, emptiness = 3, product = 3, combination = 2, line = 2, hyperplanes = 2,
    },
    betti = {
        ["method auto"] = 32, ["two forms"] = 15, pencil = 20, ["small direct"] = 10, direct = 22, symmetry = 3,
        critical = 12, pruning = 2, convex = 2, star = 2, line = 2, characteristic = 2,
    },
}
LEAST.euler_bm, LEAST.sample, LEAST.components = LEAST.euler, LEAST.is_empty, LEAST.betti

-- These can take hours on three constraints, so they are asked only up to two.
local COSTLY = {
    paper = true, infinitesimal = true, transversal = true, pencil = true, bounded = true, barriers = true,
}

-- Why a route may give no answer. Any other reason is a failure.
local DECLINES = {
    "the route does not apply", "no route reaches this set", "euler cannot take this mixture",
    'method "sweep" cannot certify', 'method "sweep" takes at most', "Betti numbers for at most three forms",
    "neither it nor its complement is proved bounded", "the pencil takes only a conjunction or a disjunction",
    "no conjunction or disjunction of two quadrics", "which proves nothing", "in up to three dimensions",
    'method "critical" takes', "not proved to meet transversally", "Morse's inequalities",
    "only the components of a union", "and a singular edge", "only for three independent forms",
}

-- By the question's table in LEAST, and then by the route.
local answers = {}
for _, least in pairs(LEAST) do
    answers[least] = {}
end

local function record(question, way)
    answers[LEAST[question]][way] = (answers[LEAST[question]][way] or 0) + 1
end

local function is_decline(why)
    for _, reason in ipairs(DECLINES) do
        if why:find(reason, 1, true) then
            return true
        end
    end
end

-- What is proved, and whether that settles the question. `way` is a route, or "method" and a method.
local function attempt(question, S, way)
    local method = way:match("^method (.*)")
    local ok, proved, _, _, why = pcall(core.call_within, limits, "ask", question, sets.system(S).code,
        method or "auto", not method and way or nil)
    if not ok then
        t.has(proved, "out of time")
        return nil
    end
    assert(not why or is_decline(why), ("%s of %s\nby %s: %s"):format(question, S, way, why))
    if not why then
        record(question, way)
    end
    return proved, not why
end

local function within(range, value)
    return range[1] <= value and value <= range[2]
end

-- Whether what is proved allows the true value. Bounds that settle nothing must hold too.
local AGREES = {
    euler = function(proved, settled, chi)
        return not settled or proved[2] == chi
    end,
    is_empty = function(proved, _, empty)
        return empty and proved[1][1] < 0 or not empty and proved[1][2] >= 0
    end,
    sample = function(proved, settled, empty, S)
        local point = proved[1] and require("quadchi.objects.sample").new(sets.system(S), proved[1], proved[2])
        return point and S:contains(point) or not point and (empty or not settled)
    end,
    dimension = function(proved, _, dimension)
        return within(proved[1], dimension)
    end,
    betti = function(proved, _, b)
        for i = 0, math.max(#proved - 1, #b) do
            if not within(proved[i + 1] or { 0, 0 }, b[i] or 0) then
                return false
            end
        end
        return true
    end,
}
AGREES.euler_bm = AGREES.euler

function AGREES.components(proved, _, b)
    return within(proved[1], b[0])
end

local function check(question, S, way, truth)
    local proved, settled = attempt(question, S, way)
    assert(not proved or AGREES[question](proved, settled, truth, S),
        ("%s of %s\nby %s is not %s"):format(question, S, way, truth))
    return settled
end

local function compare(question, plain, mixed)
    local asked = require("quadchi")[question == "sample" and "is_empty" or question]
    local ok, truth
    for _, method in ipairs { "direct", "auto" } do
        if not ok then
            ok, truth = pcall(asked, plain, { method = method, threads = 1, timeout = limits.timeout })
            assert(ok or truth:find("out of time") or is_decline(truth), truth)
        end
    end
    if not ok then
        return
    end
    local atoms = #sets.system(mixed).atoms
    local ways = { "method auto", core.call("route_names", question) }
    if question:find("euler") then
        ways[#ways + 1] = "method sweep"
        ways[#ways + 1] = atoms <= 3 and "method pencil" or nil
    end
    for _, way in ipairs(ways) do
        if atoms <= 2 or not (COSTLY[way] and question:find("euler")) then
            check(question, mixed, way, truth)
        end
    end
end

local SHAPE_QUESTIONS = { "is_empty", "betti", "dimension", "sample" }

for index, name in ipairs(names) do
    t.test("the routes agree on the family " .. name, function()
        for i = 1, count // #names do
            math.randomseed(seed, 1000000 * index + i)
            local plain, mixed = families.make(name)
            compare(i % 5 > 0 and "euler" or "euler_bm", plain, mixed)
            compare(SHAPE_QUESTIONS[i % #SHAPE_QUESTIONS + 1], plain, mixed)
        end
    end)
end

local BALL, OTHER_BALL = "x^2 + y^2 + z^2 + w^2 <= 1", "(x - 3)^2 + y^2 + z^2 + w^2 <= 1"
local CIRCLES = { "x^2 + y^2 = 1", "u^2 + v^2 = 2" }
local FOUR_POINTS = { "x^2 + y^2 = 5", "x*y = 2" }
-- The quadratic parts have trace 0, so no combination is semidefinite.
local NO_POINT = { "x*y = 2", "y*z = 3", "x^2 - y^2 = 1", "x*z + y^2 - z^2 = 5" }
local TOUCHING = { BALL, "(x - 2)^2 + y^2 + z^2 + w^2 <= 1" }
local TRIANGLE = { "x >= 1", "y > 2", "x + y <= 4" }
-- These are the three coordinates of Hopf's map.
local HOPF = { "x^2 + y^2 = z^2 + w^2", "x*z + y*w = 0", "x*w = y*z", space = "sphere" }

local function large_sphere(n)
    local sum = -1
    for i, x in ipairs(vars("x", n)) do
        sum = sum + i * x ^ 2
    end
    return eq(sum, 0)
end

-- The question, the route, the value, and the set.
for _, case in ipairs {
    { "euler", "line", 3, "x^2 >= 4 or x = 0" },
    { "euler_bm", "line", -1, "x^2 < 2" },
    { "euler", "early sweep", 2, large_sphere(81) },
    { "euler", "early sweep", 0, large_sphere(82) },
    { "euler", "product", 0, CIRCLES },
    { "euler", "product", 4, { "x*y >= 1", "u*v = 1" } },
    { "euler_bm", "subspace", 0, { "x^2 + y^2 > 0", "x^2 + 2*y^2 + z^2 <= 1" } },
    { "euler_bm", "subspace", 0, { "x^2 + y^2 != 0", "x^2 + 2*y^2 + z^2 = 1" } },
    { "euler_bm", "subspace", -2, { "x^2 + y^2 + z^2 > 0", "x^2 + 2*y^2 + z^2 < 1" } },
    { "euler", "union", 1, "x*y >= 1 or x^2 + y^2 <= 2" },
    { "euler", "union", 3, "x*y >= 1 or x^2 + y^2 <= 1" },
    { "euler", "bounded", 2, "1 <= x^2 + 2*y^2 + 3*z^2 and x^2 + y^2 + z^2 <= 4" },
    { "euler", "bounded", 4, FOUR_POINTS },
    { "is_empty", "rational neighbours", false, "x^2 + y^2 < sqrt(2) and x*y > 0.7" },
    { "is_empty", "rational neighbours", true, "x^2 + y^2 <= sqrt(2) and x*y >= 0.71" },
    { "is_empty", "product", false, CIRCLES },
    { "is_empty", "complex zeros", true, NO_POINT },
    { "is_empty", "counting", false, FOUR_POINTS },
    { "is_empty", "ideal", true, NO_POINT },
    { "is_empty", "boxes", true, NO_POINT },
    { "is_empty", "early sweep", true, HOPF },
    { "is_empty", "sweep", true, HOPF },
    { "is_empty", "sides", false, "x*y != 1 and x^2 + y^2 = 2" },
    { "sample", "line", false, "x^2 = 2" },
    { "sample", "polyhedron", false, TRIANGLE },
    { "sample", "rational neighbours", false, "x^2 + y^2 < sqrt(2) and x*y > 0.7" },
    { "sample", "product", false, CIRCLES },
    { "sample", "counting", false, FOUR_POINTS },
    { "sample", "emptiness", true, NO_POINT },
    { "sample", "sides", false, "x*y != 1 and x^2 + y^2 = 2" },
    { "sample", "alternatives", false, "x^2 + y^2 = 2 or x*y = 5" },
    { "sample", "hyperplanes", false, "x*y = 0 and x^2 + y^2 + x = 3" },
    { "dimension", "line", 0, "x^2 = 2" },
    { "dimension", "product", 2, CIRCLES },
    { "dimension", "combination", 0, TOUCHING },
    { "dimension", "complex zeros", -1, NO_POINT },
    { "dimension", "ideal", -1, NO_POINT },
    { "dimension", "counting", 0, FOUR_POINTS },
    { "dimension", "alternatives", 1, "x^2 + y^2 = 2 or x*y = 5" },
    { "dimension", "hyperplanes", 0, "x*y = 0 and x^2 + y^2 + x = 3" },
    { "betti", "counting", { [0] = 4 }, FOUR_POINTS },
    { "betti", "early sweep", { [0] = 0 }, HOPF },
    { "betti", "sweep", { [0] = 0 }, HOPF },
    { "betti", "line", { [0] = 3 }, "x^2 >= 4 or x = 0" },
    { "betti", "product", { [0] = 1, 2, 1 }, CIRCLES },
    { "betti", "complex zeros", { [0] = 0 }, NO_POINT },
    { "betti", "sides", { [0] = 2, 0, 0, 1 }, "x^2 + y^2 + z^2 + w^2 != 1" },
    { "betti", "radial", { [0] = 1, 1 }, "x^2 + y^2 + z^2 + w^2 = 1 and x^2 + y^2 >= 1/2" },
    { "betti", "nerve", { [0] = 2 }, BALL .. " or " .. OTHER_BALL },
    { "betti", "pruning", { [0] = 1, 0, 0, 1 }, { "1 <= x^2 + y^2 + z^2 + w^2 <= 2", "x*y <= 7" } },
    { "betti", "complement", { [0] = 1, 0, 0, 3 }, { ~set(BALL), ~set(OTHER_BALL), "x^2 + (y-3)^2 + z^2 + w^2 > 1" } },
    { "betti", "complement", { [0] = 1, 0, 0, 2 }, { ~set(BALL), ~set(OTHER_BALL), "x^2 + y^2 + z^2 + w^2 <= 25" } },
    { "betti", "rational neighbour", { [0] = 1, 0, 1 }, "x^2 + y^2 + z^2 - w^2 = sqrt(2)" },
    { "components", "subspace", { [0] = 2 }, "x^2 + y^2 > 0 and z*w > 1" },
    { "components", "connectivity", { [0] = 1 }, { random_form(30, { seed = 1 }), random_form(30, { seed = 2 }),
        random_form(30, { seed = 3 }) } },
    { "betti", "characteristic", { [0] = 3 }, "x^2 >= 4 or x = 0" },
} do
    local question, route, truth, spec = table.unpack(case)
    t.test(("%s by the route %s"):format(question, route), function()
        assert(check(question, set(spec), route, truth), "it gave no answer")
    end)
end

t.test("euler by the route profile", function()
    t.same(t.by_route("profile", { "x^2 + y^2 <= t", "x*y >= 1" }, "t"), "0 2 2")
    record("euler", "profile")
end)

t.test("every route answers often enough", function()
    for question, least in pairs(arg[3] and {} or LEAST) do
        for _, way in ipairs { "method auto", core.call("route_names", question) } do
            local answered = answers[least][way] or 0
            assert(answered >= (least[way] or 1), ("%s by %s has only %d answers"):format(question, way, answered))
            if arg[1] then
                io.stderr:write(("%s by %s: %d answers\n"):format(question, way, answered))
            end
        end
    end
end)
