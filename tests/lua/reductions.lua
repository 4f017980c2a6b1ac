-- The reductions and routes at the edges of their hypotheses. The values come from the shapes.
local t = require "harness"

local by_route = t.by_route

t.test("faces: eps is below a sliver, a far corner and a point of contact", function()
    t.same(by_route("faces", { "x^2 + y^2 > 10^30", "x > 0", "y > 0", "x + y < 10^15 + 1" }), 2)
    t.same(by_route("faces", { "x*y > 1", "x > 0", "x < 1/10^40", "y >= 0" }), 1)
    t.same(by_route("faces", { "x*y >= 1/10^30", "x + y <= 2/10^15", "x > -1" }), 2)
    t.same(by_route("faces", { "x*y > 1/10^30", "x + y <= 2/10^15", "x > -1" }), 1)
end)

t.test("convex sets: a closed half-space that touches a cone keeps a ray of the other sheet", function()
    t.raises("proves too little", by_route, "convex", { "x^2 >= y^2", "x + y >= 0", "x^2 + 2*y^2 <= 4" })
    t.same(by_route("convex", { "x^2 >= y^2", "x >= 0", "x^2 + 2*y^2 <= 4" }), 1)
end)

t.test("a linear inequality is not transversal at infinity", function()
    t.raises("not proved transversal", by_route, "transversal", { "x >= 0", "x*y >= 1" })
    t.same(euler({ "x >= eps" }, { method = "pencil" }), 1)
end)

t.test("a common kernel is joined to the set only if the origin satisfies the formula", function()
    t.same(euler { "x*y >= 0", vars = "x y z", space = "sphere" }, 0)
    t.same(euler { "x*y > 0", vars = "x y z", space = "sphere" }, 2)
    t.same(euler { "x^2 > y^2", "x*y >= 0", vars = "x y z", space = "sphere" }, 2)
end)

t.test("Alexander duality: the link at infinity, and a sphere", function()
    t.same(by_route("complement", { "x^2 + y^2 < 1 or x*y >= 1" }), 3)
    t.same(by_route("complement", { "x^2 - y^2 < 1 or x*y >= 1" }), 1)
    t.same(by_route("complement", { "x*y > 0 or x^2 = z^2", space = "sphere" }), -2)
end)

t.test("a circle action holds for every value of a parameter", function()
    t.same(by_route("symmetry", { "x^2 + y^2 <= t", "z^2 >= t - 1" }, "t"), "0 1 1 1 2")
end)
