-- Real algebraic coefficients.
local systems = require "systems"
local t = require "harness"

local x, y, z = vars "x y z"
local ROOT_2, GOLDEN, CUBE_ROOT = sqrt(2), (1 + sqrt(5)) / 2, real_roots "x^3 - 2"[1]

t.test("radicals are exact numbers", function()
    t.same(sqrt(rat(9, 4)), "3/2")
    t.same(sqrt(0), 0)
    t.same(sqrt(8), "2*sqrt(2)")
    assert(sqrt(5 + 2 * sqrt(6)) == ROOT_2 + sqrt(3) and sqrt "3 - 2*sqrt(2)" == ROOT_2 - 1)
    assert(ROOT_2 + sqrt(3) < sqrt(10) and ROOT_2 - rat "1e-50" < ROOT_2)
    t.raises("no real square root", sqrt, 1 - ROOT_2)
    t.raises("must be a number", sqrt, x)
    t.raises("a rational number", rat, ROOT_2)
end)

t.test("polynomials over several fields", function()
    t.same((ROOT_2 * x + sqrt(3)) ^ 2, "2*x^2 + 2*sqrt(6)*x + 3")
    t.same((x - ROOT_2) * (x + ROOT_2), "x^2 - 2")
    t.same(x / ROOT_2 - GOLDEN, "sqrt(2)/2*x - (1 + sqrt(5))/2")
    t.same((CUBE_ROOT * x) ^ 3, "2*x^3")
    assert(is_zero(ROOT_2 * x * sqrt(3) - sqrt(6) * x) and poly(GOLDEN) == GOLDEN)
    assert((ROOT_2 * x * y + CUBE_ROOT):evaluate { x = ROOT_2, y = sqrt(3) } == 2 * sqrt(3) + CUBE_ROOT)
    t.same((ROOT_2 * x + y):variables(), "{x, y}")
    t.same((ROOT_2 * x):degree(), 1)
    t.same(homogenize(ROOT_2 * x - 1), "-X0^2 + sqrt(2)*X0*x")
    t.same(real_roots((x - ROOT_2) ^ 2 * (x + sqrt(3))), "{-sqrt(3), sqrt(2)}")
    t.raises("rational coefficients", factor, ROOT_2 * x)
end)

t.test("conjugates are told apart", function()
    local roots, product = real_roots "x^3 - 4x + 1", poly(1)
    for _, root in ipairs(roots) do
        product = product * (x - root)
    end
    t.same(product, "x^3 - 4*x + 1")
    t.same(euler { ge(x, roots[2]), le(x, roots[1]) }, 0)
    t.same(euler { ge(x, roots[1]), le(x, roots[2]), eq(y, roots[3] * x) }, 1)
end)

t.test("a long sum stays reduced", function()
    local xs, sum, twin = vars("x", 300), 0, 0
    for i, v in ipairs(xs) do
        sum, twin = sum + (i % 100 == 0 and sqrt(3) or ROOT_2) * v, twin + v
    end
    assert(sum - ROOT_2 * twin == (sqrt(3) - ROOT_2) * (xs[100] + xs[200] + xs[300]))
end)

t.test("irrational polynomials and sets read back", function()
    for _, number in ipairs { ROOT_2, -GOLDEN, 1 + ROOT_2, CUBE_ROOT, sqrt(GOLDEN), -sqrt(2 - ROOT_2) } do
        local p = number * x ^ 2 - y / number + number
        assert(poly(tostring(p)) == p, tostring(p))
        t.same(set(tostring(le(p))), le(p))
    end
end)

local function necklace(count, cos, growth)
    local turn = matrix { { cos, -sqrt(1 - cos ^ 2) }, { sqrt(1 - cos ^ 2), cos } }
    local union = set "false"
    for k = 1, count do
        local offset = vector "x y" - turn ^ k * vector { 1, 0 }
        union = union | le(offset:dot(offset), (1 - cos) / 2 + poly(growth))
    end
    assert(turn ^ count == identity(2))
    return union
end

t.test("discs on a regular polygon, each touching the next", function()
    for count, cos in pairs { [5] = (sqrt(5) - 1) / 4, [7] = real_roots "8x^3 + 4x^2 - 4x - 1"[3] } do
        t.same(euler(necklace(count, cos, 0)), 0)
        t.same(euler(necklace(count, cos, "-1e-40")), count)
        t.same(betti(necklace(count, cos, 0)), "(1, 1)")
    end
end)

t.test("tangency is exact for every method", function()
    for _, method in ipairs { "auto", "direct", "pencil", "paper" } do
        for gap, chi in pairs { ["-1e-30"] = 2, ["0"] = 1, ["1e-30"] = 0 } do
            t.same(euler_bm({ "x^2 + y^2 = 1", eq(x + y, ROOT_2 + gap) }, { method = method }), chi, method)
        end
    end
end)

t.test("forms that factor or vanish only over the field", function()
    t.same(euler { eq((x - ROOT_2 * y) ^ 2), "x^2 + y^2 = 1" }, 2)
    t.same(euler { "x^2 = 2y^2", ge(x, ROOT_2 * y), "x^2 + y^2 = 1" }, 3)
    t.same(euler(set "x*y + y^2 + z < 0 and x*y + x*z = 0":substitute { x = x + ROOT_2 * y, y = y - ROOT_2 }), 2)
    -- The pencil's determinant is zero at this number, and not at its conjugate.
    local u = x + ROOT_2 * z
    t.same(euler({ u ^ 2 - y ^ 2, u * y, space = "sphere" }, { method = "pencil" }), 0)
    t.same(euler({ eq(u ^ 2 - y ^ 2), eq(u * y), space = "sphere" }, { method = "pencil" }), 2)
end)

t.test("degenerate pencils whose kernel is irrational", function()
    for _, forms in ipairs {
        { "u*v = 0", "u^2 = 0", "v*w <= 0" }, { "u*v <= 0", "u^2 - w^2 <= 0", "v*w = 0" },
        { "u*v = 0", "u*w = 0", "v*w = 0" }, { "u^2 + v^2 - w^2 = 0", "u^2 + v^2 - u*w = 0" },
    } do
        local S = set { set(forms), vars = "u v w z", space = "sphere" }
        local image = S:substitute { u = "u + sqrt(2)*z", v = "v + (1 + sqrt(2))*z" }
        t.same(euler(image, { method = "pencil" }), euler(S), tostring(S))
    end
end)

t.test("an irrational change of coordinates changes no answer", function()
    for seed = 1, 24 do
        math.randomseed(seed)
        local spec = systems.sparse(2, 3)
        local number = ({ ROOT_2, -GOLDEN, CUBE_ROOT })[seed % 3 + 1]
        local first, last = poly(spec.vars[1]), poly(spec.vars[#spec.vars])
        local S = set(spec)
        local image = S:substitute { [first] = first + number * last + (spec.space == "affine" and number or 0) }
        for _, question in ipairs { euler, euler_bm, betti, dimension } do
            t.same(question(image), question(S), tostring(image))
        end
        t.same(euler_bm(image, { method = "pencil" }), euler_bm(S), tostring(image))
    end
end)

t.test("the numbers cost no constraint", function()
    local p, q = random_form(12, { seed = 1 }), random_form(12, { seed = 2 })
    local change = { x1 = poly "x1 + sqrt(2)*x2 - sqrt(3)*x12" }
    local S = set { eq(p), eq(q), space = "sphere" }
    t.same(euler(S:substitute(change)), euler(S))
    t.same(euler { ROOT_2 * p, CUBE_ROOT * q, space = "sphere" }, euler { p, q, space = "sphere" })
end)

t.test("coefficients are rounded only where the quadrics are transversal", function()
    local forms = {}
    for i = 1, 3 do
        forms[i] = random_form(6, { seed = i, affine = true })
    end
    t.same(euler(set(forms):substitute { x1 = "x1 + sqrt(2)*x2" }, { method = "sweep" }), euler(forms))
    local touching = { "x^2 + y^2 + z^2 = 1", eq((x - ROOT_2) ^ 2 + (y - ROOT_2) ^ 2 + z ^ 2, 1) }
    t.raises("sweep", euler, touching, { method = "sweep" })
    t.same(euler(touching), 1)
end)

t.test("an irrational linear equation is substituted away", function()
    local v = vector("x", 9)
    local report = euler({ eq(v:dot(v), 1), eq(v[1] + ROOT_2 * v[2], 1), eq(v[3], GOLDEN * v[2]) }, { details = true })
    t.same(report.chi, 2)
    t.has(tostring(report.reductions), "linear equations")
    t.same(euler { eq(v:dot(v), 1), eq(v[1] + ROOT_2 * v[2], sqrt(3)), eq(z) }, 1)
end)

t.test("a profile's breakpoint is a coefficient", function()
    local S = set { "x^2 + y^2 = 1", "x*y + x = t" }
    local profile = euler_profile(S, "t")
    assert(#profile.breakpoints >= 2)
    for _, place in ipairs(profile.breakpoints) do
        t.same(euler(S:substitute { t = place }), profile:at(place))
    end
end)

t.test("irrational coefficients beside a parameter", function()
    local profile = euler_profile({ "x^2 + y^2 <= t", "x*y >= sqrt(2)" }, "t")
    t.same(profile.breakpoints, "{2*sqrt(2)}")
    t.same(profile:at(2 * ROOT_2) .. profile:at(2), 20)
    t.same(euler_profile("t*x > sqrt(2) and x < sqrt(3)", "t").breakpoints, "{0, sqrt(6)/3}")
    local growing = euler_profile(necklace(5, (sqrt(5) - 1) / 4, "t"), "t")
    t.same(growing:at "-1e-9" .. growing:at(0) .. growing:at(1), 501)
    t.same(euler { "x^2 + y^2 = 1", "x + y = sqrt(2) - eps" }, 2)
    t.same(euler { "x^2 + y^2 = 1", "x + y = sqrt(2) + eps" }, 0)
    t.raises("direct", euler, "x <= sqrt(2) * eps", { method = "pencil" })
    t.raises("together with eps", betti, "x <= sqrt(2) * eps")
end)

t.test("too large a field is refused", function()
    t.raises("limit of 256", function()
        return real_roots "x^70 - 2"[2] * x + real_roots "x^71 - 3"[1]
    end)
end)

local function joined(pattern, between, radicands)
    return (radicands:gsub("%d+", pattern):gsub(" ", between))
end

-- Each of these would take minutes if the field were built first.
t.test("independent radicals meet the limit, however they come", function()
    local nine = "2 3 5 7 11 13 17 19 23"
    local function roots(radicands)
        return joined("sqrt(%0)", "+", radicands)
    end
    local function cube_roots(radicands)
        return joined("%0^(1/3)", "+", radicands)
    end
    for _, spec in ipairs {
        { "x^2 <= " .. roots(nine) },
        { "x^2 <= " .. joined("(1+sqrt(%0))", "*", nine) },
        { "x^2 <= " .. cube_roots "2 3 5 7 11 13" },
        { "x^2 <= " .. roots "2 3 5", "y^2 <= " .. roots "7 11 13", "x*y <= " .. roots "17 19 23" },
        { "x^2 <= " .. cube_roots "2 3 5", "y^2 <= " .. cube_roots "7 11 13" },
    } do
        t.raises("limit of 256", euler, spec)
    end
    local sum = 0
    for prime in ("2 3 5 7 11 13 17 19"):gmatch "%d+" do
        sum = sum + sqrt(tonumber(prime))
    end
    assert(rat "23.43226" < sum and sum < rat "23.43227")
    t.raises("limit of 256", function()
        return sum + sqrt(23)
    end)
    t.same((real_roots "x^17 - 2"[1] + real_roots "x^19 - 3"[1]):decimal(8), "2.1011421")
end)

t.test("dependent radicals count once", function()
    local sum = joined("sqrt(%0)", "+", "2 3 5 6 7 10 14 15 21 30") -- 31.3143..., of degree 16
    t.same(euler { "x^2 = " .. sum, "x^2 > 31.314" }, 2)
    t.same(euler { "x^2 = " .. sum, "x^2 > 31.315" }, 0)
    t.same(euler("x^2 = " .. joined("%0^(1/3)", "+", "2 3 4 6 9 12 18")), 2)
end)
