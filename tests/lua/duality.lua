-- Sets at the edge of each hypothesis of docs/theory/duality.md. The decomposition, which shares no theorem with those
-- routes, gives the values that are not stated.
local t = require "harness"

local by_route = t.by_route

local function agrees(route, step, spec)
    local chi, steps = by_route(route, spec)
    t.same(chi, euler(spec, { method = "direct" }), table.concat(spec, ", "))
    t.has(steps, step)
end

t.test("a singular point on an inequality without a weight is no node", function()
    agrees("duality", "normal cone", { "z + x^2 + x*z = y^2", "z + y*z + z^2 = 0", "x + y*z + x^2 <= 0" })
    agrees("duality", "normal cone", { "z + x^2 + z^2 <= y^2", "z + y*z >= 0", "x + y*z + x^2 >= 0" })
    agrees("duality", "normal cone", { "z + x^2 + z^2 = y^2", "z + y*z <= 0", "x + y*z + x^2 = 0" })
end)

t.test("a vertex is singular if it lies on another vertex, or is a point of another quadric", function()
    agrees("duality", "normal cone", { "x^2 + y^2 = z^2", "(x - y)^2 + z^2 >= y^2" })
    agrees("duality", "normal cone", { "x^2 + y^2 >= z^2", "x*y + z^2 + x <= 0" })
end)

t.test("nodes: irrational, and nearly degenerate", function()
    agrees("duality", "nodes", { "x^2 >= 2 + y^2 + z^2", "x^2 <= 2 + y^2 + y*z" })
    agrees("duality", "nodes", { "x^2 - 2 >= y^2", "x^2 - 2 <= y*z" })
    agrees("duality", "nodes", { "x^2 + x*y >= 2", "x^2 + x*y + y^2 - z^2/10^200 <= 2" })
end)

t.test("a strict constraint that vanishes on a singular subspace takes it away", function()
    agrees("duality", "duality", { "x*y > 0", "x*z + y^2 <= 0", "x*z - y^2 + x*y >= 0", space = "sphere" })
    agrees("duality", "normal cone", { "x*w > y^2", "x*z + y^2 = 0", "z*w <= 0", space = "projective" })
end)

t.test("eps is no critical value, but an irrational coefficient may be one", function()
    agrees("duality", "duality", { "x*y >= z^2", "x*z + y^2 + x >= eps" })
    -- The quadrics touch only because the square of that number is 2.
    local touching = { "x^2 + x*y >= sqrt(2)", "sqrt(2)*(x^2 + x*y) + y^2 - z^2 + y*z <= 2" }
    t.raises("beyond duality", by_route, "duality", touching)
end)

t.test("odd dimension: four circles that cross at eight points, or at four", function()
    t.same(by_route("odd dimension", { "x*y = 0", "z*w = 0", "x^2 + y^2 + z^2 + w^2 = 1" }), -8)
    t.same(by_route("odd dimension", { "x*y = eps", "z*w = 0", "x^2 + y^2 + z^2 + w^2 = 1" }), -4)
end)

t.test("counting: multiple points, a formula on them, and the sphere", function()
    t.same(by_route("counting", { "x^2 = y*z", "y^2 = x*z", "z^2 = x*y + x" }), 1)
    t.same(by_route("counting", { "x^2 = 2", "y^2 = 2", "z^2 = x*y", "x + y + z > 2 or x + y + z < -2" }), 2)
    t.same(by_route("counting", { "x*y = 0", "y*z = 0", "x*z = 0", space = "sphere" }), 6)
end)

-- The prime of the Gröbner bases is a coefficient in tests/unit/points.c, which can know it.
t.test("a large coefficient hides no point", function()
    t.same(by_route("duality", { "10^20*x^2 + x*y >= 2", "10^20*x^2 + x*y + y^2 - z^2 + y*z <= 2" }), 2)
    t.same(by_route("counting", { "x^2 + y^2 = 2", "x^2 + y^2 + 10^20*(z^2 - 1) = 2", "x*y + z = 2" }), 2)
end)
