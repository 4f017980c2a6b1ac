-- The certified sweep: it agrees with the exact method, or it declines.
local borderline = require "borderline"
local systems = require "systems"
local t = require "harness"

-- Returns whether the sweep answered.
local function agrees(S, expected)
    local ok, chi = pcall(euler, S, { method = "sweep" })
    if ok then
        t.same(chi, expected or euler(S, { method = "pencil" }), S)
    else
        t.has(chi, "sweep")
    end
    return ok
end

local function mapped(polys, values)
    local spec = {}
    for i, p in ipairs(polys) do
        spec[i] = poly(p):substitute(values)
    end
    return spec
end

t.test("dense systems of every kind", function()
    math.randomseed(1)
    for round = 1, 60 do
        local affine, count = round % 2 == 0, 1 + round % 3
        local names = vars("x", count == 3 and 4 or 7)
        local S
        for _ = 1, count do
            local atom = ({ le, ge, eq })[math.random(3)](random_form(names, { affine = affine }))
            S = S and (round % 5 == 0 and S | atom or S & atom) or atom
        end
        assert(agrees(set { S, space = affine and "affine" or "sphere" }), "it declined a generic system")
    end
end)

t.test("linear constraints and a ball", function()
    math.randomseed(2)
    for _ = 1, 20 do
        local function linear()
            return poly(("%d x + %d y + %d z + %d"):format(math.random(-9, 9), math.random(9), math.random(-9, 9),
                math.random(-9, 9)))
        end
        local S = set { "x^2 + y^2 + z^2 <= 7", random_form("x y z", { affine = true }), linear(), linear() }
        assert(agrees(S, euler(S, { method = "direct" })), "it declined a generic system")
    end
end)

-- In each family the topology changes at d = 0.
local TANGENCIES = {
    { "x^2 + 2y^2 + 3z^2 - 1", "(x - 2 - d)^2 + y^2 + 5z^2 - 1" },
    { "x^2 + 2y^2 + 3z^2 - 4", "1 - (x - 1 - d)^2 - 7y^2 - 5z^2" },
    { "x^2 + 2y^2 - z^2 + d", "x^2 + y^2 + 3z^2 + x - 9" },
    { "x^2 + y^2 + 2z^2 - 2", "1 + d - x + y^2 - 2y + 1 + z^2", "1 - y + 3z^2 + 2(x - 1)^2" },
}
for number, family in ipairs(TANGENCIES) do
    t.test("near tangency " .. number, function()
        math.randomseed(number)
        local answered, values = 0, {}
        for exponent = 1, 61, 6 do
            local change = systems.change({ "x", "y", "z" }, true)
            for _, side in ipairs { -1, 1 } do
                change.d = side * rat(10) ^ -exponent
                local S = set(mapped(family, change))
                values[side] = euler(S, { method = "pencil" })
                answered = answered + (agrees(S, values[side]) and 1 or 0)
            end
            assert(values[1] ~= values[-1], "the family must straddle a change")
        end
        assert(number == 4 or answered == 22, "it declined a near miss")
        assert(agrees(set(mapped(family, { d = 0 }))) or number == 4, "it declined the tangency")
    end)
end

t.test("badly scaled systems", function()
    math.randomseed(3)
    local answered = 0
    for round = 1, 60 do
        local size = ({ 8, 20, 160, 400 })[1 + round % 4]
        local function scale()
            return rat(10) ^ (size * math.random(-1, 1))
        end
        local p, q = random_form("x y z", { affine = true }), random_form("x y z", { affine = true })
        local stretch = { x = scale() * poly "x", y = scale() * poly "y", z = scale() * poly "z" }
        answered = answered + (agrees(mapped({ scale() * p, scale() * q }, stretch), euler { p, q }) and 1 or 0)
        agrees { p + scale() * poly "x*y", q + scale() * poly "z" }
    end
    assert(answered >= 50, "a mere scaling must not defeat it")
end)

t.test("any number of threads gives the same answer", function()
    local S = set { random_form(30, { seed = 1 }), random_form(30, { seed = 2 }), random_form(30, { seed = 3 }),
        space = "sphere" }
    local alone = euler(S, { method = "sweep", threads = 1 })
    for _, threads in ipairs { 2, 3, 8 } do
        t.same(euler(S, { method = "sweep", threads = threads }), alone)
    end
end)

t.test("large pairs, through LAPACK", function()
    local S = set { random_form(45, { seed = 4, affine = true }), eq(random_form(45, { seed = 5, affine = true })) }
    assert(agrees(S))
end)

t.test("strict inequalities that pinch a polyhedron flat are not closed", function()
    t.same(euler { "x > 0", "y >= 0", "x + y <= 0", "x^2 + y^2 <= 1" }, 0)
    agrees({ "x > 0", "y >= 0", "x + y <= 0", "x^2 + y^2 <= 1" }, 0)
    agrees({ "x >= 0", "y >= 0", "x + y <= 0", "x^2 + y^2 + z^2 < 1" }, 1)
    agrees({ "x + z > 1", "y >= z", "x + y <= 1", "x^2 + 2y^2 + 3z^2 <= 9" }, 0)
end)

local function answers(spec, expected, question)
    t.same((question or euler)(spec, { method = "sweep" }), expected, spec)
end

local function on_sphere(forms, relation)
    local spec = { space = "sphere" }
    for i, form in ipairs(forms) do
        spec[i] = (relation or le)(borderline.polynomial(form))
    end
    return set(spec)
end

t.test("a singular point outside the polyhedron is harmless", function()
    answers({ "x^2 + 2y^2 <= z^2", "z >= 1 + x/7" }, 1)
    answers({ "x^2 + y^2 <= 1", "y >= 0" }, 1)
    answers({ "x^2 + y^2 + z^2 = 1", "z >= 0", "x > 0" }, 1)
end)

t.test("a node belongs to the set unless a strict constraint removes it", function()
    local left, right = "x^2 + 2y^2 + 3z^2", "(x - 2)^2 + y^2 + 5z^2"
    answers({ left .. " <= 1", right .. " <= 1" }, 1)
    answers({ left .. " = 1", right .. " = 1" }, 1)
    answers({ left .. " = 1", right .. " < 1" }, 0)
    answers({ left .. " <= 1", right .. " > 1" }, 1)
    answers({ left .. " = 1", right .. " > 1" }, 1)
    answers({ left .. " = 1", "x + 1/1000 y^2 >= 1/2", "x <= 1" }, 1)
    answers({ left .. " <= 1", "x >= 1" }, 1)
    answers({ left .. " <= 1", "x > 1" }, 0)
    answers({ left .. " = 1", "x < 1" }, 1)
end)

t.test("nodes at irrational points, and with irrational weights", function()
    -- The two spheres touch at x = +-sqrt(2), with one weight.
    local touching = { "x^2 + y^2 + z^2 = 2", "x^2 + 2y^2 + 3z^2 = 2" }
    answers(touching, 2)
    answers({ touching[1], "x^2 + 2y^2 + 3z^2 = 2 - 1/10^50" }, 0)
    math.randomseed(4)
    for round = 1, 6 do
        local S = on_sphere(borderline.conjugate(2 + round % 2, 6 - round % 2 * 2), round > 4 and eq or le)
        assert(agrees(S), "it declined conjugate nodes")
    end
end)

t.test("symmetric systems have the chi of a generic one nearby", function()
    math.randomseed(5)
    for _, pattern in ipairs { "diagonal", "toeplitz", "circulant", "doubled", "hermitian", "complex" } do
        local forms, nearby = borderline.symmetric(pattern, 3, 12), { space = "sphere" }
        for i, form in ipairs(forms) do
            nearby[i] = 10 ^ 7 * borderline.polynomial(form) + random_form(vars("x", 12))
        end
        answers(on_sphere(forms), euler(nearby, { method = "sweep" }))
    end
end)

t.test("a node among many variables has the chi of a thickening", function()
    math.randomseed(6)
    local forms, names = borderline.touching(3, 14, { { 0 } }), vars("x", 14)
    local function moved(amount)
        local spec = { space = "sphere" }
        for i, form in ipairs(forms) do
            spec[i] = borderline.polynomial(form) + amount * names[1] ^ 2
        end
        return euler(spec, { method = "sweep" })
    end
    local thick, thin = moved(-rat "1/10000"), moved(rat "1/10000")
    t.same(math.abs(thick - thin), 2)
    t.same(moved(0), thick)
    t.same(moved(-rat(10) ^ -200), thick)
    t.same(moved(rat(10) ^ -200), thin)
end)

t.test("it declines an osculation, and auto hands over", function()
    local lune = { "x^2 + y^2 - 2y <= 0", "x^2 + x*y + 3y^2 - 2y >= 0" }
    t.raises("sweep", euler, lune, { method = "sweep" })
    t.same(euler(lune), 1)
end)

t.test("seeded symmetric, touching and nearly touching systems", function()
    local agreed = 0
    for seed = 1, 90 do
        agreed = agreed + (select(2, borderline.compare(seed)) == "agreed" and 1 or 0)
    end
    assert(agreed >= 78, "it declined too many")
end)

t.test("a corner that is on a quadric, or very near it", function()
    for _, case in ipairs { { "3", 1 }, { "3 + 1/10^60", 1 }, { "3 - 1/10^60", 0 } } do
        answers({ "x^2 + 2y^2 <= " .. case[1], "x + y/9 >= 10/9", "y >= 1" }, case[2])
    end
    for _, case in ipairs { { "0", 1 }, { "1/10^60", 0 }, { "-1/10^60", 1 } } do
        answers({ "x^2 + 2y^2 + 3z^2 + x*z + 3x + 2y - z <= 0", "3x + 2y - z >= " .. case[1] }, case[2])
    end
end)

t.test("irrational coefficients", function()
    local root, near = sqrt(2), rat "14142135623731/10000000000000"
    for count = 1, 3 do
        local exact, rounded = {}, {}
        for i = 1, count do
            local p, q = random_form(9, { seed = i, affine = true }), random_form(9, { seed = 9 + i, affine = true })
            exact[i], rounded[i] = p + root * q, p + near * q
        end
        answers(exact, euler(rounded, { method = "sweep" }))
    end
    -- These touch, and their rational neighbours do not.
    agrees({ "x^2 + 2y^2 + 3z^2 <= 2", "(x - 1 - sqrt(2))^2 + y^2 + 5z^2 <= 1" }, 1)
    agrees({ "x^2 + 2y^2 + 3z^2 < 2", "(x - 1 - sqrt(2))^2 + y^2 + 5z^2 <= 1" }, 0)
end)

-- The values are those of a sweep that decomposes on every box.
t.test("each width of vector, with derived frames too", function()
    local script = [[
        local function form(n, seed, affine) return random_form(n, { seed = seed, affine = affine }) end
        for _, spec in ipairs {
            { form(40, 1), form(40, 2), form(40, 3), space = "sphere" },
            { eq(form(38, 4), 0), eq(form(38, 5), 0), form(38, 6), space = "sphere" },
            { form(36, 7, true), form(36, 8, true), "x1 + 2*x2 <= 1" },
            { form(9, 1), form(9, 2), form(9, 3), form(9, 4), space = "sphere" },
        } do
            io.write(euler(spec, { method = "sweep" }), " ")
        end]]
    local widest = tonumber(t.shell('"$Q" --version'):match("Vectors: (%d)"))
    for _, lanes in ipairs { 2, 4, 8 } do
        local command = ('QUADCHI_LANES=%d "$Q" '):format(math.min(lanes, widest))
        t.has(t.shell(command .. "--version"), ("Vectors: %d doubles"):format(math.min(lanes, widest)))
        t.same(t.shell(command .. "-", script), "8 -8 -1 0 ", lanes)
    end
end)
