-- Every route and every method against "direct", on the families that are built to break them.
-- Usage: quadchi routes.lua [COUNT [SEED [FAMILY]]] gives a longer run, and counts the routes that answered.
local core = require "quadchi.core"
local families = require "families"
local sets = require "quadchi.objects.set"
local t = require "harness"

local names = arg[3] and { arg[3] } or families.names
local count, seed = tonumber(arg[1] or 8 * #names), tonumber(arg[2] or 1)
local ROUTES = { core.call("route_names") }
-- These can take hours on three constraints; tests of their own cover them.
local COSTLY = { paper = true, infinitesimal = true, transversal = true, pencil = true, bounded = true }
-- A slow instance is skipped, which is no failure: the last test asks for enough answers.
local limits = { threads = 1, timeout = arg[1] and 0.5 or 2 }
local answers, stalls = {}, {}

local function attempt(name, operation, S, ordinary, way)
    local ok, values = pcall(core.call_within, limits, operation, sets.system(S).code, ordinary, way)
    if ok then
        answers[name] = (answers[name] or 0) + 1
        return values[1]
    end
    t.lacks(values, "internal error")
    t.lacks(values, "signal")
    stalls[name] = (stalls[name] or 0) + (values:find("out of time") and 1 or 0)
end

local function compare(plain, mixed, ordinary)
    local first, first_name = attempt("method direct", "characteristic", plain, ordinary, "direct"), "direct"
    local function check(name, operation, way)
        local chi = attempt(name, operation, mixed, ordinary, way)
        if chi and not first then
            first, first_name = chi, name
        end
        t.same(chi or first, first, ("%s of %s\nby %s, against %s"):format(ordinary and "chi" or "chi_bm", mixed, name,
            first_name))
    end
    check("method auto", "characteristic", "auto")
    check("method sweep", "characteristic", "sweep")
    if #sets.system(mixed).atoms <= 3 then
        check("method pencil", "characteristic", "pencil")
    end
    for _, route in ipairs(ROUTES) do
        if not COSTLY[route] and route ~= "direct" and route ~= "sweep" then
            check(route, "characteristic_by_route", route)
        end
    end
end

for index, name in ipairs(names) do
    t.test("the routes agree on the family " .. name, function()
        for i = 1, count // #names do
            math.randomseed(seed, 1000000 * index + i)
            local plain, mixed = families.make(name)
            compare(plain, mixed, i % 5 > 0)
        end
    end)
end

t.test("the families reach the routes", function()
    for _, route in ipairs { "duality", "faces", "symmetry", "union", "complement", "counting", "method pencil" } do
        assert(arg[3] or answers[route], route)
    end
    for name, answered in pairs(arg[1] and answers or {}) do
        io.stderr:write(("%s answered %d, and stalled on %d\n"):format(name, answered, stalls[name] or 0))
    end
end)
