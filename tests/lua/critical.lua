-- Sets at the edge of each hypothesis of docs/theory/critical.md. Where a value is not stated, the decomposition gives
-- it. routes.lua compares the two on the seeded families.
local t = require "harness"

local CRITICAL, DIRECT = { method = "critical" }, { method = "direct" }

local function by_barriers(question, S)
    local code = require("quadchi.objects.set").system(S).code
    local values, _, _, why = require("quadchi.core").call("ask", question, code, "critical", "barriers")
    return why or values[2]
end

-- Each is also counted with every constraint as a barrier.
local function has(chi, chi_bm, spec)
    local S = set(spec)
    t.same(euler(S, CRITICAL), chi, tostring(S))
    t.same(euler_bm(S, CRITICAL), chi_bm, tostring(S))
    t.same(by_barriers("euler", S), chi, tostring(S))
    t.same(by_barriers("euler_bm", S), chi_bm, tostring(S))
end

local function agrees(spec)
    has(euler(spec, DIRECT), euler_bm(spec, DIRECT), spec)
end

t.test("unbounded sets, where a function may have its critical points at infinity", function()
    has(2, 0, { "x*y >= 1" })
    has(2, -2, { "x*y = 1" })
    has(1, 1, { "x*y < 1" })
    has(0, 0, { "x^2 + y^2 - z^2 = 1" })
    has(1, 0, { "y >= x^2", vars = "x y z" })
end)

t.test("a vertex, a singular line, and spheres that touch", function()
    has(1, 1, { "x^2 + y^2 = z^2" })
    has(1, -1, { "(x - 1/3)^2 + y^2 <= (z - 2)^2" })
    has(1, 3, { "x*y = 0", vars = "x y z" })
    has(1, 1, { "x^2 + y^2 + z^2 = 1", "(x - 2)^2 + y^2 + z^2 = 1" })
    has(-1, -1, { "x^2 + y^2 + z^2 = 4", "(x - 1)^2 + y^2 = 1" }) -- Viviani's curve
    has(1, 0, { "x^2 + y^2 <= z^2", "(x - z)^2 + y^2 <= z^2", "z^2 + x*z + y*z >= 0", "z >= 0" }) -- it is cut
    agrees { "x^2 >= 2 + y^2 + z^2", "x^2 <= 2 + y^2 + y*z" }
end)

t.test("constraints that are dependent, not reduced, or constant on a face", function()
    has(1, -1, { "(x - y)^2 <= 0" })
    has(0, 0, { "x^2 + y^2 + z^2 = 1", "z = 0", "x^2 + y^2 = 1" })
    has(1, 1, { "x = 0", "y = 0", "x + y = 0", "x*z <= 0", "z^2 <= 1" })
    has(0, 0, { "x = 1", "x*y - y > 0" })
    has(1, 1, { "z >= x", "z >= -x", "z >= y", "z >= -y", "z <= 1" })
    agrees { "x*y <= 0", "x*z >= 0", "x*(y + z - 1) <= 0" }
end)

t.test("faces of dimension 0, and more equations than variables", function()
    has(4, 4, { "x^2 + y^2 = 5", "x*y = 2" })
    has(2, 2, { "x^2 + y^2 = 5", "x*y = 2", "x^2 = 1" })
    -- Two corners share y, and one of them is a double solution.
    agrees { "(x + y - 1)*(y + 1) = 0", "x^2 - x + y <= 1", "x^2 + x*y <= 1" }
    has(1, 1, { "x = 2", "y = x^2" })
    has(1, 1, { "x^2 + y^2 <= 0" })
end)

t.test("a bounded set whose larger pieces are not bounded", function()
    has(2, 2, { "x^2 + y^2 <= 1", "x^2 >= 1" })
    has(2, 2, { "x^2 + y^2 + z^2 <= 2", "x*y >= 1" })
end)

t.test("a strict constraint is closed only where that keeps the homotopy type", function()
    has(2, -2, { "x^2 + y^2 < z^2" })
    has(0, 0, { "x^2 + y^2 = z^2", "z > 0" })
    has(0, 0, { "x^2 + y^2 <= 1", "x > 1" })
    has(2, -2, { "x^2 + y^2 = 1", "x^2 < 1" })
    agrees { "x^2 + y^2 >= z^2", "x^2 + y^2 + (z - 1)^2 < 1" }
    agrees { "x*y = 0", "x^2 + y^2 + z^2 < 1", "x + y > z^2" }
end)

t.test("formulas, the sphere and projective space", function()
    has(1, -1, { "x*y >= 1 or x^2 + y^2 <= 2" })
    agrees { "x*y < 1", "x^2 + y^2 <= 4" }
    t.same(euler({ "x*y != 1", "x^2 + y^2 <= 4" }, CRITICAL), 3)
    t.same(euler_bm({ "x*y != 1", "x^2 + y^2 <= 4" }, CRITICAL), -1)
    has(0, 0, { "x^2 + y^2 = z^2 + w^2", space = "sphere" })
    has(-2, -2, { "x*y = 0", vars = "x y z", space = "sphere" })
    has(-1, -1, { "x*y = 0", vars = "x y z", space = "projective" })
end)

t.test("any degree", function()
    has(0, 0, { "(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)" }) -- a torus
    has(1, -1, { "y^2 = x^3" })
    has(-1, -1, { "(x^2 + y^2)^2 = x^2 - y^2" }) -- a lemniscate
    has(1, 1, { "x^2 = y^2*z" }) -- Whitney's umbrella
    has(2, 2, { "(x^2 + y^2 + z^2 - 1)^2 = 0" })
    has(0, 0, { "x^2 + (x*y - 1)^2 <= 0" }) -- its infimum is 0, at infinity
    has(4, -4, { "x*y*z > 0" })
    agrees { "x + x^2*y > 0", "y^3 <= x" } -- the first has a critical point at infinity
end)

t.test("an irrational coefficient is not confused with its conjugate", function()
    has(2, 2, { "x^2 + y^2 + z^2 = sqrt(2)" })
    has(0, 0, { "x^2 + y^2 + z^2 = -sqrt(2)" })
    has(1, 1, { "x^2 + y^2 <= 2", "x >= sqrt(2)" })
end)

t.test("nearly degenerate sets need more precision", function()
    has(1, 1, { "x^2 + y^2 <= 1", "x >= 1 - 1e-60" })
    has(0, 0, { "x^2 + y^2 <= 1", "x >= 1 + 1e-60" })
    has(2, 0, { "x*y >= 1e-60" })
end)

t.test("a centre on a side is drawn again", function()
    for c = -40, 40 do
        t.same(euler({ ("x >= %d"):format(c), "y^2 >= 1" }, CRITICAL), 2)
    end
end)

t.test("the later draws depend on the set", function()
    local roots = "(x + 2)*(x - 71)*(x + 9)*(x - 3651)*(x - 1490)*(x + 214547)*(x + 1638349)*(x + 17728945)"
    t.same(euler(roots .. "*(x - 164147335) >= 0", CRITICAL), 5)
end)

t.test("emptiness, and a point", function()
    for _, relation in ipairs { ">", "!=" } do -- the one singular point lies on a strict side
        t.same(is_empty({ "x^2 + y^2 <= 1", "(x - 2)^2 + y^2 <= 1", "y " .. relation .. " 0" }, CRITICAL), true)
    end
    t.same(is_empty({ "(x^2 + y^2 - 2)^2 + (x^2 - 2*y^2)^2 <= 0", "x^2*y^2 > 8/9" }, CRITICAL), true)
    t.same(is_empty({ "x*y >= 1", "x^2 + y^2 < 2" }, CRITICAL), true)
    t.same(is_empty({ "x*y >= 1", "x^2 + y^2 <= 2" }, CRITICAL), false)
    t.same(is_empty({ "x*y > 1", "x^2 + y^2 < 3" }, CRITICAL), false)
    t.same(is_empty({ "x^2 + y^2 < 0 or x*y = 1" }, CRITICAL), false)
    t.same(is_empty({ "x^2 + y^2 = 1" }, CRITICAL), false) -- its characteristic is 0
end)

t.test("beyond its limits it refuses at once", function()
    local forms = {}
    for i = 1, 5 do
        forms[i] = random_form(40, { seed = i }) - 1
    end
    t.raises('method "critical" takes at most', euler, forms, CRITICAL)
    t.raises("neither a parameter nor eps", euler, { "x^2 + y^2 <= eps" }, CRITICAL)
end)

t.test("the answer does not depend on the threads", function()
    local S = set { "x*y - z^2 + x <= 1", "y*z + x^2 - 2*y >= 2", "x*z + y^2 - z <= 3" }
    for threads = 1, 3 do
        t.same(euler(S, { method = "critical", threads = threads }), euler(S, DIRECT))
    end
end)
