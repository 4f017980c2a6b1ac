-- Finite sets: the list of their points, the other questions about them, and answers without proof.
local t = require "harness"
local finite_systems = require "bench.finite_systems"

local function listed(spec, options)
    local S, texts = set(spec), {}
    for i, point in ipairs(S:points(options)) do
        assert(S:contains(point), "a listed point lies outside")
        texts[i] = tostring(point)
    end
    return table.concat(texts, " ")
end

t.test("points are exact, and in lexicographic order", function()
    t.same(listed "x^2 = 2 and y^2 = 1", "(-sqrt(2), -1) (-sqrt(2), 1) (sqrt(2), -1) (sqrt(2), 1)")
    t.same(listed "x^3 = x and y = x^2 and z = 7", "(-1, 1, 7) (0, 0, 7) (1, 1, 7)")
    t.same(listed "x^2 + y^2 = 1 and x*y = 1", "")
    t.same(listed "x = 1/2 and y = x", "(1/2, 1/2)")
    t.same(listed "x^2 + (y - 1)^2 = 1 and y = x^2", "(-1, 1) (0, 0) (1, 1)")
    local tiny = set "x^2 = 2 and (y - x)*(y - x - 1/10^100) = 0 and x > 0":points()
    t.same(tiny[2].y - tiny[1].y, rat(1) / rat(10) ^ 100)
end)

t.test("strict inequalities and unions", function()
    t.same(listed "x^2 = 1 and y^2 = 1 and x + y > 0", "(1, 1)")
    t.same(listed "x^2 = 2 and y^2 = 2 and x != y", "(-sqrt(2), sqrt(2)) (sqrt(2), -sqrt(2))")
    t.same(listed "(x^2 = 1 and y = 0) or (x = 1 and y^2 = y)", "(-1, 0) (1, 0) (1, 1)")
    t.same(listed "x^2 + y^2 = 25 and (x = 3 or y = 4 or x = 6)", "(-3, 4) (3, -4) (3, 4)")
end)

t.test("finite sets with infinitely many complex points", function()
    t.same(listed "x^2 + y^2 = 0", "(0, 0)")
    t.same(listed "(x^2 - 2)^2 + (y^2 - 1)^2 <= 0", "(-sqrt(2), -1) (-sqrt(2), 1) (sqrt(2), -1) (sqrt(2), 1)")
    t.same(listed "x^2 + y^2 <= 1 and x^2 >= 1", "(-1, 0) (1, 0)")
    t.same(listed "x*(x - 1/10^9) = 0 and y^2 + z^2 <= 0", "(0, 0, 0) (1/1000000000, 0, 0)")
    t.same(listed("x^2 = 1 and y = x", { method = "direct" }), "(-1, -1) (1, 1)")
end)

t.test("the sphere, projective space and irrational coefficients", function()
    t.same(listed { "x*y = 0", space = "sphere" }, "(-1, 0) (0, -1) (0, 1) (1, 0)")
    t.same(listed { "x^2 + y^2 = 0", vars = "x y z", space = "sphere" }, "(0, 0, -1) (0, 0, 1)")
    t.same(listed { "x*y = 0", "z^2 = 4*x^2", space = "projective" }, "(0, 1, 0) (1, 0, -2) (1, 0, 2)")
    t.same(listed { "x^3 = 8*y^3", space = "projective" }, "(1, 1/2)")
    t.same(listed "x^2 = 3 + 2*sqrt(2) and y = x - sqrt(2) and y > 0", "(1 + sqrt(2), 1)")
    t.same(betti { "x*y = 0", "z^2 = 4*x^2", space = "projective" }[0], 3)
end)

t.test("an infinite set is an error that gives its dimension", function()
    t.raises("it has dimension 1", set "x = 0".points, "x^2 + y^2 = 1")
    t.raises("it has dimension 2", set "x = 0".points, { "x^2*y^2 <= 0 or x^2 >= y^2 + z^2", space = "projective" })
    t.raises("depend on eps", set "x = 0".points, "x^2 = eps")
    t.raises("true or false", set "x = 0".points, "x = 0", { proof = "no" })
end)

t.test("a system with 64 solutions, for every question", function()
    local S = set(require("quadchi.lists").map(finite_systems.katsura(6), function(p)
        return eq(p, 0)
    end))
    local points = S:points()
    t.same(#points, 32)
    for i, point in ipairs(points) do
        assert(S:contains(point))
        assert(i == 1 or tonumber(points[i - 1][1]:decimal(12)) <= tonumber(point[1]:decimal(12)))
    end
    for _, question in ipairs { euler, euler_bm, components } do
        t.same(question(S), 32)
    end
    t.same(dimension(S), 0)
    t.same(is_empty(S), false)
    assert(S:contains(sample(S)))
end)

t.test("many points of low degree", function()
    local points = set "a^2 = 1 and b^2 = 2 and c^2 = 3 and d^2 = a + 2 and e^2 = e and f^2 = 4 and g^2 = f^2":points()
    t.same(#points, 128)
    t.same(tostring(points[1]), "(-1, -sqrt(2), -sqrt(3), -1, 0, -2, -2)")
    t.same(tostring(points[128]), "(1, sqrt(2), sqrt(3), sqrt(3), 1, 2, 2)")
end)

t.test("points of a high degree are enclosures that can be refined", function()
    local points = set "x^41 = 2 and y^2 = x":points()
    t.same(#points, 2)
    t.same(points[1].x:decimal(20), points[2].x:decimal(20))
    assert(math.abs(points[1].x:tonumber() ^ 41 - 2) < 1e-12 and points[1].y:tonumber() < 0)
end)

t.test("without proof an answer is the same, and says what it rests on", function()
    local S = set { "x^2*y^2 + 10^40*x*y = 3*z", "x*y*z^2 + y = 10^40", "x^2*z^2 + y*z = 5*x + 1" }
    local proved, probable = S:points { details = true }, S:points { details = true, proof = false }
    t.same(proved.proved, true)
    t.same(probable.proved, false)
    t.same(#probable.points, #proved.points)
    t.same(euler(S, { proof = false }), #proved.points)
    t.same(euler("x^2 <= 1", { proof = false, details = true }).proved, true)
    t.has(tostring(probable), "2^-64")
end)

t.test("a timeout gives the probable answer of a proof that is far too long", function()
    -- x = y = z = u = 1 is the only solution. The long coefficient cancels at once, but counts in the height.
    local long = "10^60000*(x - 1 + (x^2 - x)*(y^7*z^7*u^7))"
    local S = set { "x^2 = x", "x^2*y^9 - x*y^9 + x = 1", "y^9*(x - 1) + y = 1", "y^9*z^9*(x - 1) + z = 1",
        long .. " + u = 1" }
    t.raises("The answer is probably 1 point (unproved;", S.points, S, { timeout = 1, threads = 1 })
    t.same(#S:points { proof = false }, 1)
end)

t.test("equal coordinates of a high degree do not stop the sorting", function()
    local points = set "(x^17 - x - 1)^2 + (y^2 - 1)^2 = 0":points()
    t.same(#points, 2)
    assert(points[1].y:decimal(5):find "^%-1" and points[2].y:decimal(5):find "^1")
end)

t.test("a multiple of the first primes misleads neither the proof over Q nor a recount", function()
    local P = "2147483647*2147483629*2147483587*2147483579*2147483563*2147483549*2147483543*2147483497"
    t.same(listed("x^35*(x - 1) = 0 and y^2 + x^36*(x - 1) = 0 and x^35*(x - 1) + " .. P .. "*x^35 = 0"), "(0, 0)")
    t.same(euler("(" .. P .. "*x - 1)^2 + y^2 <= 0", { method = "critical" }), 1)
end)

t.test("beyond the limits it refuses", function()
    local dense = {}
    for i = 1, 16 do
        dense[i] = eq(random_form(16, { seed = i }), i)
    end
    t.raises("pass the solver's limits", set(dense).points, dense)
    t.raises("pass the solver's limits", set(dense).points, "x^70 = 2 + y and y^70 = 3 + x")
end)
