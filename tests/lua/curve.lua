-- Betti numbers from the traced curve of three forms: against the exact pencil, against the critical points, and
-- against known spaces.

local systems = require "systems"
local t = require "harness"

local SPACES = { "sphere", "projective" }
local RELATIONS = { "<=", ">=", "=", "=", "<", ">", "!=" }
local EQUATIONS = { "=", "=", "=" }

local function by(method, S)
    return betti(S, { method = method, threads = 1 })
end

local function formula(forms, relations, joint)
    local atoms = {}
    for i = 1, 3 do
        atoms[i] = ("%s %s 0"):format(forms[i], relations[i])
    end
    return table.concat(atoms, joint or " and ")
end

local function dense_forms(n, seed)
    local forms = {}
    for i = 1, 3 do
        forms[i] = random_form(n, { seed = 3 * seed + i })
    end
    return forms
end

local function random_relations()
    local relations = {}
    for i = 1, 3 do
        relations[i] = RELATIONS[math.random(#RELATIONS)]
    end
    return relations
end

local function agrees(method, text)
    for _, space in ipairs(SPACES) do
        local S = set { text, space = space }
        t.same(by("sweep", S), by(method, S), space .. ": " .. text)
    end
end

t.test("dense forms agree with the exact pencil, under every relation", function()
    math.randomseed(1)
    for seed = 1, 30 do
        agrees("pencil", formula(dense_forms(2 + seed % 5, seed), random_relations(), seed % 4 == 0 and " or "))
    end
end)

t.test("ovals on which the kernel turns over, and ovals on which it does not", function()
    -- In the first of each pair d2, w1 and, for equations, the projective differential are not 0. In the second
    -- they have to be computed, and are 0.
    for _, seed in ipairs { 23, 47 } do
        agrees("pencil", formula(dense_forms(6, seed), { "=", "<=", ">" }))
    end
    for _, seed in ipairs { 18, 47 } do
        agrees("pencil", formula(dense_forms(6, seed), EQUATIONS))
    end
end)

t.test("three equations agree with the critical points", function()
    -- Seed 13 in 4 variables, and 21 in 5, have a projective differential that is not 0.
    for _, case in ipairs { { 3, 1 }, { 4, 1 }, { 4, 2 }, { 4, 13 }, { 5, 2 }, { 5, 21 } } do
        agrees("critical", formula(dense_forms(case[1], case[2]), EQUATIONS))
    end
end)

t.test("three equations are decided, and obey Poincare duality", function()
    for seed = 1, 64 do
        local n = 4 + seed % 8
        for _, space in ipairs(SPACES) do
            local S = set { formula(dense_forms(n, seed), EQUATIONS), space = space }
            local b, sum = by("sweep", S), 0
            for i = 0, n - 1 do
                t.same(b[i] or 0, i <= n - 4 and b[n - 4 - i] or 0, ("seed %d, %s"):format(seed, space))
                sum = sum + (-1) ^ i * (b[i] or 0)
            end
            assert(sum == euler(S), seed)
        end
    end
end)

-- The pairs of orthogonal vectors of one length in C^m. The index is 2 m at all weights.
local function complex_frames(m, space)
    local terms = { {}, {}, {} }
    for i = 1, m do
        terms[1][i] = ("a#^2 + b#^2 - c#^2 - d#^2"):gsub("#", i)
        terms[2][i] = ("a#*c# + b#*d#"):gsub("#", i)
        terms[3][i] = ("a#*d# - b#*c#"):gsub("#", i)
    end
    for i = 1, 3 do
        terms[i] = table.concat(terms[i], " + ")
    end
    return set { formula(terms, EQUATIONS), space = space }
end

t.test("a constant index gives the Stiefel manifolds", function()
    for _, method in ipairs { "sweep", "pencil" } do
        t.same(by(method, complex_frames(1, "projective")), "(0)")
        t.same(by(method, complex_frames(2, "sphere")), "(1, 1, 0, 1, 1)") -- U(2)
        t.same(by(method, complex_frames(2, "projective")), "(1, 2, 2, 2, 1)") -- S^1 x SO(3)
        t.same(by(method, complex_frames(3, "projective")), "(1, 1, 1, 1, 0, 1, 1, 1, 1)")
    end
    -- Here the class in the last column has to die.
    t.same(by("sweep", complex_frames(1, "sphere")), "(0)")
end)

-- Three forms whose pencil is the block, over a triangle round 0 in the plane of a and b.
local function over_triangle(block, space)
    local forms = {}
    for i, corner in ipairs { { a = 16, b = 0 }, { a = -8, b = 16 }, { a = -8, b = -16 } } do
        forms[i] = poly(block):substitute(corner)
    end
    return set { formula(forms, { "<=", "<", "<=" }), space = space }
end

t.test("a twisted oval among enough variables for derived frames", function()
    -- The first block alone is empty. Negative squares fill a sphere, and positive ones change nothing.
    local block = "a*(x^2 - y^2) + 2*b*x*y - x^2 - y^2"
    for i = 1, 40 do
        block = block .. (" %s (%d + a - b)*z%d^2"):format(i <= 3 and "-" or "+", 30 + i, i)
    end
    t.same(by("sweep", over_triangle(block, "sphere")), "(1, 0, 1)")
    t.same(by("sweep", over_triangle(block, "projective")), "(1, 1, 1)")
end)

t.test("ovals that nearly touch are parted, and those that touch or cross are declined", function()
    local function two_cones(distance)
        local block = "a*(x^2 - y^2) + 2*b*x*y + (a - %s)*(z^2 - w^2) + 2*b*z*w - x^2 - y^2 - z^2 - w^2 - u^2 - v^2"
        return over_triangle(block:format(distance), "sphere")
    end
    t.same(by("sweep", two_cones "2.001"), "(1, 0, 3)")
    for _, distance in ipairs { "2", "2 - 1e-30", "1", "0" } do
        t.raises("cannot certify the curve", by, "sweep", two_cones(distance))
    end
    t.same(betti(two_cones "1"), by("pencil", two_cones "1"))
end)

t.test("sparse forms, and forms near them, are declined or right", function()
    math.randomseed(2)
    local vars, sizes, answered = { "x", "y", "z", "w" }, { "0", "1e-4", "1e-7" }, 0
    for seed = 1, 40 do
        local forms = {}
        for i, noise in ipairs(dense_forms(4, seed)) do
            noise = noise:substitute { x1 = poly "x", x2 = poly "y", x3 = poly "z", x4 = poly "w" }
            forms[i] = ("%s + %s*(%s)"):format(systems.sparse_poly(vars), sizes[seed % 3 + 1], noise)
        end
        local S = set { formula(forms, random_relations()), vars = vars, space = SPACES[seed % 2 + 1] }
        local traced, b = pcall(by, "sweep", S)
        local decided, exact = pcall(by, "pencil", S)
        assert(traced or b:find("cannot certify the curve") or b:find("three independent forms"), b)
        if traced and decided then
            t.same(b, exact, tostring(S))
            answered = answered + 1
        end
    end
    assert(answered >= 15, answered)
end)

t.test("bounded affine sets, their complements, and emptiness", function()
    local ball = "x1^2 + x2^2 + x3^2 + x4^2 - 9"
    for seed = 1, 4 do
        local forms = dense_forms(4, seed)
        forms = { ball, forms[1] + poly "x1 - 1", forms[2] + poly "x2 + 2" }
        for _, text in ipairs { formula(forms, { "<", "=", ">=" }), formula(forms, { ">", "<", ">" }, " or ") } do
            t.same(by("sweep", text), by("pencil", text), text)
        end
    end
    t.same(is_empty(complex_frames(1, "sphere"), { method = "sweep" }), true)
    t.same(is_empty(complex_frames(2, "sphere"), { method = "sweep" }), false)
end)

t.test("auto traces the curve, on any number of threads", function()
    local S = set { formula(dense_forms(40, 23), EQUATIONS), space = "sphere" }
    local details = betti(S, { details = true, threads = 2 })
    t.same(details.method, "sweep")
    t.same(details.betti, by("sweep", S))
    -- Here the twists are needed. The set is a manifold of dimension 36.
    for i = 0, 36 do
        t.same(details.betti[i], details.betti[36 - i])
    end
end)
