-- Betti numbers from the pencil: against the cells, against chi, and against known spaces.

local systems = require "systems"
local t = require "harness"

local NAMES = { "x", "y", "z", "w", "u", "v" }
local RELATIONS = { "<=", "<=", ">=", "=", "<", ">", "!=" }

local function pick(list)
    return list[math.random(#list)]
end

local function names(count)
    return { table.unpack(NAMES, 1, count) }
end

-- Every answer is checked against chi.
local function checked_betti(S, method)
    local b, sum = betti(S, { method = method }), 0
    for i = 0, #b do
        sum = sum + (i % 2 == 0 and b[i] or -b[i])
    end
    t.same(sum, euler(S), tostring(set(S)))
    return b
end

local function by_pencil(S)
    return checked_betti(S, "pencil")
end

local function by_cells(S)
    return checked_betti(S, "direct")
end

local function reduced(b, i)
    return i < 0 and (i == -1 and b[0] == 0 and 1 or 0) or (b[i] or 0) - (i == 0 and b[0] > 0 and 1 or 0)
end

local function on_sphere(description)
    description.space = "sphere"
    return description
end

-- Sparse atoms, joined by "and" twice as often as by "or".
local function random_formula(vars, space, forms, relations)
    local atoms = {}
    for i = 1, forms do
        atoms[i] = ("%s %s 0"):format(systems.sparse_poly(vars, space == "affine"), pick(relations or RELATIONS))
    end
    return table.concat(atoms, pick { " and ", " and ", " or " })
end

local function agrees_with_cells(formula, vars, space)
    local S = set { formula, vars = vars, space = space }
    t.same(by_pencil(S), betti(S, { method = "direct" }), space .. ": " .. formula)
end

-- The forms in other coordinates.
local function disguised(forms, relation, vars)
    local values, description = systems.change(vars), { vars = vars }
    for i, form in ipairs(forms) do
        description[i] = relation(poly(form):substitute(values), 0)
    end
    return description
end

local function numbered(count)
    local vars = {}
    for i = 1, count do
        vars[i] = "x" .. i
    end
    return vars
end

t.test("two and three forms agree with the cells of S^2 and RP^2", function()
    math.randomseed(1)
    for round = 1, 120 do
        local space = pick { "sphere", "projective" }
        agrees_with_cells(random_formula(names(3), space, round % 3 == 0 and 3 or 2), names(3), space)
    end
end)

t.test("any formula in a plane of forms agrees with the cells", function()
    math.randomseed(2)
    for _ = 1, 60 do
        local first, second = systems.sparse_poly(names(3)), systems.sparse_poly(names(3))
        local formula = first .. " <= 0"
        for _ = 1, 4 do
            formula = ("(%s) %s %d*(%s) + %d*(%s) %s 0"):format(formula, pick { "and", "or" }, math.random(-1, 1),
                first, math.random(-1, 1), second, pick(RELATIONS))
        end
        agrees_with_cells(formula, names(3), pick { "sphere", "projective" })
    end
end)

t.test("one and two affine quadrics agree with the cells", function()
    math.randomseed(3)
    for round = 1, 200 do
        local vars = names(2 + round % 2)
        agrees_with_cells(random_formula(vars, "affine", round % 5 == 0 and 1 or 2), vars, "affine")
    end
end)

t.test("two constraints in a ball agree with the cells", function()
    math.randomseed(4)
    for _ = 1, 30 do
        local formula = ("x^2 + y^2 + z^2 %s 2 and %s %s 0 and %s %s 0"):format(pick { "<=", "<", "=" },
            systems.sparse_poly(names(3), true), pick(RELATIONS), systems.sparse_poly(names(3), true), pick(RELATIONS))
        agrees_with_cells(formula, names(3), "affine")
    end
end)

t.test("three constraints under a paraboloid, or outside a ball", function()
    math.randomseed(9)
    for _ = 1, 10 do
        local first, second = systems.sparse_poly(names(3), true), systems.sparse_poly(names(3), true)
        agrees_with_cells(("y^2 + z^2 <= x + 1 and x + y <= 1 and %s %s 0"):format(first, pick(RELATIONS)), names(3),
            "affine")
        agrees_with_cells(("x^2 + y^2 + z^2 > 3 or %s %s 0 or %s %s 0"):format(first, pick(RELATIONS), second,
            pick(RELATIONS)), names(3), "affine")
    end
end)

t.test("the alternating sum is chi", function()
    math.randomseed(5)
    for round = 1, 60 do
        local space = pick { "sphere", "projective", "affine" }
        local vars = names(math.random(4, space == "affine" and 4 or 6))
        local relations = round % 2 == 0 and { "<=", ">=", "=" } or { "<", ">" }
        local formula = random_formula(vars, space, space == "affine" and 2 or math.random(2, 3), relations)
        by_pencil { formula, vars = vars, space = space }
    end
end)

t.test("Alexander duality holds between the pencil and the cells", function()
    math.randomseed(6)
    for _ = 1, 40 do
        local S = set(on_sphere { random_formula(names(3), "sphere", math.random(2, 3)), vars = names(3) })
        local inside, outside = by_pencil(S), by_cells(~S)
        for i = -1, 2 do
            t.same(reduced(inside, i), reduced(outside, 1 - i), tostring(S))
        end
    end
end)

t.test("the differential round a circle of weights", function()
    t.same(by_pencil(on_sphere { "x^2 - y^2 = 0", "x*y = 0" }), "(0)")
    t.same(by_pencil(on_sphere { "x^2 - y^2 = 0", "x*y = 0", vars = names(5) }), "(1, 0, 1)")
    t.same(by_pencil(on_sphere { "x*y = 0", "x*z = 0" }), "(3, 1)")
    -- The complex conic is a sphere, and its cone meets the unit sphere in SO(3).
    local conic = { "x^2 + y^2 + z^2 - u^2 - v^2 - w^2 = 0", "x*u + y*v + z*w = 0" }
    t.same(by_pencil(on_sphere(conic)), "(1, 1, 1, 1)")
    conic.space = "projective"
    t.same(by_pencil(conic), "(1, 1, 1, 1)")
end)

t.test("a singular pencil with one long block, in disguise", function()
    math.randomseed(7)
    local first, second = {}, {}
    for i = 1, 12 do
        first[i], second[i] = ("x%d*x%d"):format(i, 12 + i), ("x%d*x%d"):format(i, 13 + i)
    end
    local forms = { table.concat(first, " + "), table.concat(second, " + ") }
    -- The index is 12 on the whole circle of weights.
    t.same(by_pencil(on_sphere(disguised(forms, eq, numbered(25)))), "b0 = 1, b11 = 1, b12 = 1, b22 = 1")
end)

t.test("multiple irrational roots, with and without Jordan blocks", function()
    -- The first pencil is [[0, N], [N, I]] and the second N + (-N), where det N(t) = t^2 - 2 up to a factor.
    for _, forms in ipairs {
        { "2*x*z + 4*y*w + z^2", "2*x*w + 2*y*z" },
        { "x^2 + 2*y^2 - z^2 - 2*w^2", "2*x*y - 2*z*w" },
    } do
        for _, relation in ipairs { le, lt, eq } do
            local S = set(on_sphere(disguised(forms, relation, names(4))))
            local b = by_pencil(S)
            t.same(b[0] - (b[1] or 0) + (b[2] or 0) - (b[3] or 0), euler(S, { method = "paper" }))
        end
    end
end)

t.test("floating point and exact roots agree on two dense forms", function()
    -- A common kernel keeps floating point away, and suspends the set.
    local vars = numbered(30)
    local p, q = random_form(vars, { seed = 1 }), random_form(vars, { seed = 2 })
    for _, relations in ipairs { { le, le }, { eq, le }, { eq, eq } } do
        local plain = by_pencil(on_sphere { relations[1](p, 0), relations[2](q, 0) })
        local suspended = by_pencil(on_sphere { relations[1](p, 0), relations[2](q, 0), vars = numbered(31) })
        t.same(#suspended, #plain + 1)
        for i = 1, #plain do
            t.same(suspended[i + 1], plain[i])
        end
    end
end)

-- The three forms are (corner . block) for the corners of a triangle round 0 in the plane of a and b. A block is
-- a polynomial in a, b and the variables.
local function over_triangle(block)
    local forms = {}
    for i, corner in ipairs { { a = 16, b = 0 }, { a = -8, b = 16 }, { a = -8, b = -16 } } do
        forms[i] = poly(block):substitute(corner)
    end
    return forms
end

local CONE = "a*(x^2 - y^2) + 2*b*x*y"

t.test("a local minimum of the index on which d2 acts", function()
    -- The eigenvalues are -1 + r and -1 - r, and the positive eigenvector turns over round the disc r <= 1.
    local forms = over_triangle(CONE .. " - x^2 - y^2")
    t.same(by_pencil(on_sphere(disguised(forms, le, names(2)))), "(0)")
    -- Each positive square adds 1 to every index, and so changes nothing. Each negative one suspends.
    forms = over_triangle(CONE .. " - x^2 - y^2 + z^2 - w^2 - u^2")
    for _, relation in ipairs { le, lt } do
        t.same(by_pencil(on_sphere(disguised(forms, relation, names(5)))), "(1, 1)")
    end
end)

t.test("a local minimum on which it does not", function()
    -- The minima are r = 0 and r <= 2. The positive eigenvector goes round them with (a, b), and comes back.
    for _, rest in ipairs { "- x^2", "- x^2 - y^2 - z^2" } do
        local S = set(on_sphere(disguised(over_triangle("x*(a*y + b*z) " .. rest), le, names(3))))
        t.same(by_pencil(S), "(3, 1)")
        t.same(betti(S, { method = "direct" }), "(3, 1)")
    end
end)

t.test("d2 from a maximum inside a minimum, whose own bundle turns", function()
    -- The index is 2 for r < 1, then 1 as far as a triangle, and 2 or 3 beyond. The page alone gives (1, 7, 2).
    local forms = over_triangle(CONE .. " + x^2 + y^2 + (a - 2)*z^2 + (b - a - 2)*w^2 + (-b - a - 2)*u^2")
    for _, relation in ipairs { le, lt } do
        t.same(by_pencil(on_sphere(disguised(forms, relation, names(5)))), "(1, 6, 1)")
    end
end)

t.test("two minima that nearly touch, and two that floating point cannot part", function()
    local function two_cones(radius, distance)
        local second = ("(a - %s)*(z^2 - w^2) + 2*b*z*w"):format(distance)
        local block = ("%s + %s - %d*(x^2 + y^2 + z^2 + w^2) - u^2 - v^2"):format(CONE, second, radius)
        return on_sphere(disguised(over_triangle(block), le, names(6)))
    end
    -- The index is 2 outside two discs, and 1 on them. So the page has 1 + 2 in row 2, and 2 in row 1. Both cones
    -- turn their eigenvector over, so d2 has rank 1, and leaves three classes of total degree 3.
    t.same(by_pencil(two_cones(1, "2.01")), "(1, 0, 3)")
    t.same(by_pencil(two_cones(0, "1e-8")), "(1, 0, 3)")
    t.raises("d2 is open", by_pencil, two_cones(0, "1e-30"))
end)

t.test("unbounded sets whose homogenisation is singular at infinity", function()
    local vars = names(6)
    t.same(by_pencil { "x*y >= 1", "x^2 <= 0", vars = vars }, "(0)")
    t.same(by_pencil { "x^2 + y^2 + z^2 + w^2 + u^2 = v^2", "v >= 0" }, "(1)")
    t.same(by_pencil { "x^2 + y^2 + z^2 + w^2 + u^2 = v^2", "v > 0" }, "(1, 0, 0, 0, 1)")
    t.same(by_pencil { "x^2 + y^2 + z^2 = 1", "x*u + y*v + z*w = 0" }, "(1, 0, 1)")
    t.same(by_pencil { "x^2 - y^2 != 0 or x*y != 0", vars = vars }, "(1, 1)")
    t.same(by_pencil { "x*y != 0 or x*z != 0", vars = vars }, "(2, 2)")
end)

t.test("singular quadrics of each depth, with every pair of relations", function()
    -- The depths are 1, 2, 4 and infinite. In the last two pencils the vertex leaves for infinity.
    local pairs_of_quadrics = {
        { "x^2 - y^2", "z^2 - 1" },
        { "x^2", "2*x - y^2" },
        { "y^2 + 2*x*z", "y*z + x" },
        { "x^2 - y^2", "x*z + y*z" },
        { "y", "x*y" },
        { "1 - y^2", "x*y + x" },
    }
    local relations = { "<=", ">=", "=", "<", ">", "!=" }
    for _, pair in ipairs(pairs_of_quadrics) do
        for _, first in ipairs(relations) do
            for _, second in ipairs(relations) do
                for _, joint in ipairs { "and", "or" } do
                    local formula = ("%s %s 0 %s %s %s 0"):format(pair[1], first, joint, pair[2], second)
                    agrees_with_cells(formula, names(3), "affine")
                end
            end
        end
    end
end)

t.test("a long Jordan chain suspends a short one", function()
    -- The sum of the X_i X_j with i + j = total, where X_size = 1.
    local function antidiagonal(size, total)
        local coordinates, terms = numbered(size - 1), {}
        coordinates[size] = "1"
        for i = total - size, size do
            if coordinates[i] and coordinates[total - i] then
                terms[#terms + 1] = coordinates[i] .. "*" .. coordinates[total - i]
            end
        end
        return table.concat(terms, " + ")
    end
    local function chain(size, formula)
        return set { formula:format(antidiagonal(size, size), antidiagonal(size, size + 1)), vars = numbered(size - 1) }
    end
    -- The depth is the size. Two more coordinates add a hyperbolic plane to the first quadric, up to a homeomorphism.
    for _, formula in ipairs { "%s < 0 and %s = 0", "%s <= 0 and %s > 0", "%s < 0 or %s <= 0", "%s > 0 or %s = 0" } do
        -- chi of the longer unions takes seconds.
        local suspensions = formula:find(" or ") and 1 or 2
        for size = 3, 4 do
            local short, long = by_cells(chain(size, formula)), by_pencil(chain(size + 2 * suspensions, formula))
            for i = -1, size + 3 do
                t.same(reduced(long, i), reduced(short, i - suspensions), formula)
            end
        end
    end
end)

t.test("what the pencil cannot decide is an error that says why", function()
    t.raises("at most three forms", by_pencil, on_sphere { "x*y <= 0", "y*z <= 0", "z*w <= 0", "w*x <= 0" })
    t.raises("proved bounded", by_pencil, { "x*y <= 1", "y*z <= 1", "z*w <= 1" })
    t.raises("a conjunction or a disjunction", by_pencil, on_sphere { "x*y <= 0 and (y*z <= 0 or z*w <= 0)" })
end)

t.test("two cones with one vertex, where every weight has a singular point", function()
    local p, q = random_form(numbered(12), { seed = 1 }), random_form(numbered(12), { seed = 2 })
    t.same(by_pencil { le(p, 0), eq(q, 0) }, "(1)")
    t.same(by_pencil { lt(p, 0), eq(q, 0) }, by_pencil(on_sphere { lt(p, 0), eq(q, 0) }))
end)

t.test("the paper's E2 page", function()
    local P = pencil { "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }
    t.same(P:spectral_sequence(), "j  q  E2(0,q)  E2(1,q)\n0  2        0        0\n1  1        1        0\n"
        .. "2  0        0        0")
    t.has(latex(P:spectral_sequence()), "\\dim E_2^{1,q}")
    t.raises("at most three forms", P.spectral_sequence, pencil { "x^2", "y^2", "x*y", "z^2" })
    t.raises("eps", P.spectral_sequence, pencil { "x^2 - eps*y^2", "x*y" })
end)

t.test("the rows of the page add up to the layers of the filtration", function()
    math.randomseed(8)
    for _ = 1, 30 do
        local forms = { vars = names(math.random(2, 4)) }
        for i = 1, math.random(3) do
            forms[i] = systems.sparse_poly(forms.vars)
        end
        local P = pencil(forms)
        local layers = P:filtration()
        for i, row in ipairs(P:spectral_sequence()) do
            t.same(row[0] - (row[1] or 0) + (row[2] or 0), layers[i].layer, tostring(P))
        end
    end
end)
