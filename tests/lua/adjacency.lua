-- Betti numbers from adjacent cells: named degenerate sets, and identities on seeded ones.
-- Usage: quadchi adjacency.lua [COUNT [SEED]] gives a longer run.
local systems = require "systems"
local t = require "harness"

local count, seed = tonumber(arg[1] or 60), tonumber(arg[2] or 1)
local CELLS = { method = "direct" }

local function space(formula)
    return { formula, vars = "x y z" }
end

local function on(kind, vars, formula)
    return { formula, vars = vars, space = kind }
end

-- Each has its Betti numbers and its dimension.
local NAMED = {
    { "points and intervals", { "x^2 = 4 or 0 < x^2 < 1" }, "(4)", 1 },
    { "the punctured disc", { "0 < x^2 + y^2 <= 1" }, "(1, 1)", 2 },
    { "an open disc and a point of its rim", { "x^2 + y^2 < 1 or (x - 1)^2 + y^2 = 0" }, "(1)", 2 },
    { "tangent discs", { "(x - 1)^2 + y^2 <= 1 or (x + 1)^2 + y^2 <= 1" }, "(1)", 2 },
    { "tangent open discs", { "(x - 1)^2 + y^2 < 1 or (x + 1)^2 + y^2 < 1" }, "(2)", 2 },
    { "what tangent discs share", { "(x - 1)^2 + y^2 <= 1", "(x + 1)^2 + y^2 <= 1" }, "(1)", 0 },
    { "discs that just miss", { "(x - 1)^2 + y^2 <= 1 or (x + 1 + 1e-40)^2 + y^2 <= 1" }, "(2)", 2 },
    { "a crescent", { "x^2 + y^2 <= 4", "(x - 1)^2 + y^2 >= 1" }, "(1, 1)", 2 },
    { "a crescent without its inner rim", { "x^2 + y^2 <= 4", "(x - 1)^2 + y^2 > 1" }, "(1)", 2 },
    { "a grid of lines", { "x^2 = 1 or y^2 = 1 or x*y = 0" }, "(1, 4)", 1 },
    { "a hyperbola and its asymptotes", { "x*y = 1 or x*y = 0" }, "(3)", 1 },
    { "between a hyperbola and its asymptotes", { "0 < x*y < 1" }, "(2)", 2 },
    { "a slit plane", { "x != 0 or y^2 > 1" }, "(1, 1)", 2 },
    { "a double cone", space "x^2 + y^2 = z^2", "(1)", 2 },
    { "a double cone without its apex", space "x^2 + y^2 = z^2 and z != 0", "(2, 2)", 2 },
    { "off a double cone", space "x^2 + y^2 != z^2", "(3, 1)", 3 },
    { "a saddle that holds a whole fibre", space "x*z = y and x^2 + y^2 > 0", "(2)", 2 },
    { "off the vertical axis", space "x^2 + y^2 > 0", "(1, 1)", 3 },
    { "off the three axes", space "x*y != 0 or y*z != 0 or x*z != 0", "(1, 5)", 3 },
    { "off a point", space "x^2 + y^2 + z^2 > 0", "(1, 0, 1)", 3 },
    { "a sphere and vertical planes", space "x^2 + y^2 + z^2 = 1 or x*y = 0", "(1, 0, 4)", 2 },
    { "a sphere on the tangent planes", space "x^2 + y^2 + z^2 = 1 or x^2 = 1", "(1, 0, 1)", 2 },
    { "Viviani's curve", { "x^2 + y^2 + z^2 = 4", "(x - 1)^2 + y^2 = 1" }, "(1, 2)", 1 },
    { "a sphere in its tangent cylinder", { "x^2 + y^2 + z^2 = 1 or x^2 + y^2 = 1" }, "(1, 0, 1)", 2 },
    { "a ball drilled three ways", { "x^2 + y^2 + z^2 <= 4", "x^2 + y^2 >= 1", "y^2 + z^2 >= 1", "x^2 + z^2 >= 1" },
        "(1, 5)", 3 },
    { "a ball that touches its box", { "x^2 + y^2 + z^2 > 1", "x^2 <= 1", "y^2 <= 1", "z^2 <= 1" }, "(1, 5)", 3 },
    { "arcs of a circle", on("sphere", "x y", "x*y != 0"), "(4)", 1 },
    { "three great circles", on("sphere", "x y z", "x*y = 0 or z^2 = 0"), "(1, 7)", 1 },
    { "the whole 2-sphere", on("sphere", "x y z", "x*y >= 0 or x*y < 0"), "(1, 0, 1)", 2 },
    { "Clifford's torus", on("sphere", "x y z w", "x*y = z*w"), "(1, 2, 1)", 2 },
    { "off Hopf's link", on("sphere", "x y z w", "x^2 + y^2 > 0 and z^2 + w^2 > 0"), "(1, 2, 1)", 3 },
    { "the projective line less a point", on("projective", "x y", "x^2 > 0"), "(1)", 1 },
    { "Moebius' band", on("projective", "x y z", "x^2 + y^2 >= z^2"), "(1, 1)", 2 },
    { "a projective plane in space", on("projective", "x y z w", "w^2 = 0"), "(1, 1, 1)", 2 },
    { "projective space less a point", on("projective", "x y z w", "x^2 + y^2 + z^2 > 0"), "(1, 1, 1)", 3 },
    { "a projective ellipsoid", on("projective", "x y z w", "x^2 + y^2 + z^2 = w^2"), "(1, 0, 1)", 2 },
    { "a projective hyperboloid", on("projective", "x y z w", "x*y = z*w"), "(1, 2, 1)", 2 },
    { "an infinitesimal hole", { "eps <= x^2 + y^2 <= 1e-30" }, "(1, 1)", 2 },
    { "an infinitesimal waist", space "x^2 + y^2 - z^2 = eps", "(1, 1)", 2 },
    { "infinitesimal caps", on("sphere", "x y z", "x^2 + y^2 >= eps*z^2"), "(1, 1)", 2 },
    { "a square over a number field", space "(x - sqrt(2)*y + z)^2 > 0", "(2)", 3 },
    { "lines shared over a number field", { "x^2 = 2*y^2", "(x - sqrt(2)*y)*(y - 1) != 0" }, "(3)", 1 },
    { "a vertical line over a number field", { "x*y - sqrt(2)*y - sqrt(2)*x + 2 != 0" }, "(4)", 2 },
    { "hyperbolas with an irrational asymptote", { "(x - sqrt(2))*y = 1 or (x - sqrt(2))*y = 1 + 1e-50 or x^2 = 2" },
        "(4)", 1 },
    { "an infinitesimal tangency", { "x*y = eps or x^2 + y^2 = 2*eps" }, "(1, 1)", 1 },
    { "that tangency crossed", { "x*y = eps or x^2 + y^2 = 2*eps + eps^5" }, "(1, 3)", 1 },
    { "that tangency missed", { "x*y = eps or x^2 + y^2 = 2*eps - eps^5" }, "(3, 1)", 1 },
    { "open horns and their tip", { "0 < y < x^2 or x^2 + y^2 = 0" }, "(1)", 2 },
    { "off a sphere but for four points", space "x^2 + y^2 + z^2 != 1 or (x*y = 0 and z = 0)", "(1, 3, 1)", 3 },
    { "three equal cylinders", space "x^2 + y^2 = 1 or y^2 + z^2 = 1 or x^2 + z^2 = 1", "(1, 0, 13)", 2 },
    { "two projective planes", on("projective", "x y z w", "x*y = 0"), "(1, 1, 2)", 2 },
    { "off a projective hyperboloid", on("projective", "x y z w", "x*y != z*w"), "(2, 2)", 3 },
    { "a twisted cubic and a secant", on("projective", "x y z w", "x*z = y^2 and y*w = z^2"), "(1, 3)", 1 },
}

t.test("named sets", function()
    for _, case in ipairs(NAMED) do
        t.same(betti(case[2], CELLS), case[3], case[1])
        t.same(dimension(case[2]), case[4], case[1])
    end
end)

local function seeded(name, rounds, check)
    t.test(name, function()
        math.randomseed(seed)
        for _ = 1, rounds do
            check()
        end
    end)
end

local function random_formula(vars, affine, atoms)
    local formula
    for _ = 1, atoms do
        local atom = ("%s %s 0"):format(systems.sparse_poly(vars, affine),
            ({ "<=", "<", "=", "!=", ">=", ">" })[math.random(6)])
        formula = formula and ("(%s) %s %s"):format(formula, math.random(2) == 1 and "and" or "or", atom) or atom
    end
    return formula
end

local function numbers(S)
    return setmetatable(table.move(betti(S, CELLS), 0, 3, 0, {}), { __index = function() return 0 end })
end

-- The method "direct" of euler shrinks the set to a compact one, and knows nothing of adjacency.
seeded("the alternating sum is chi", 2 * count, function()
    local S = set(systems.sparse(3, 3))
    local b = numbers(S)
    t.same(b[0] - b[1] + b[2] - b[3], euler(S, CELLS), tostring(S))
end)

-- Planes across the axes cut a space into cells. A cell is spelt by a digit for each axis, even on a plane.
local function cells_of(axes, digits)
    if axes == 0 then
        return { "" }
    end
    local cells = {}
    for _, cell in ipairs(cells_of(axes - 1, digits)) do
        for digit = 1, digits do
            cells[#cells + 1] = cell .. digit
        end
    end
    return cells
end

local function is_face(face, cell)
    for i = 1, #cell do
        local gap = math.abs(face:byte(i) - cell:byte(i))
        if gap > 1 or gap == 1 and face:byte(i) % 2 == 1 then
            return false
        end
    end
    return face ~= cell
end

local function antipode(chain)
    return (chain:gsub("[13]", { ["1"] = "3", ["3"] = "1" }))
end

-- Adds a column, which is a set of rows, to a matrix modulo 2. Returns whether it raises the rank.
local function is_independent(column, pivots)
    while next(column) do
        local last = ""
        for row in pairs(column) do
            last = row > last and row or last
        end
        if not pivots[last] then
            pivots[last] = column
            return true
        end
        for row in pairs(pivots[last]) do
            column[row] = not column[row] or nil
        end
    end
    return false
end

-- The Betti numbers of a union of cells, from the ranks of the boundary maps of its chains c_0 > c_1 > ...
-- `name` spells alike the chains that are to be identified.
local function chain_betti(cells, name)
    local b, pivots, seen, width = { [0] = 0, 0, 0, 0 }, {}, {}, #(cells[1] or "")
    local function visit(chain, degree)
        if not seen[name(chain)] then
            seen[name(chain)] = true
            local boundary = {}
            for i = 0, degree > 0 and degree or -1 do
                boundary[name(chain:sub(1, i * width) .. chain:sub((i + 1) * width + 1))] = true
            end
            if is_independent(boundary, pivots) then
                b[degree - 1] = b[degree - 1] - 1
            else
                b[degree] = b[degree] + 1
            end
        end
        for _, face in ipairs(cells) do
            if is_face(face, chain:sub(-width)) then
                visit(chain .. face, degree + 1)
            end
        end
    end
    for _, cell in ipairs(cells) do
        visit(cell, 0)
    end
    return b
end

local AXES = { "x", "y", "z", "w" }

local function affine_atoms(cell)
    local atoms = {}
    for i = 1, #cell do
        atoms[i] = ({ "%s < 0", "%s = 0", "0 < %s < 1", "%s = 1", "%s > 1" })[tonumber(cell:sub(i, i))]:format(AXES[i])
    end
    return atoms
end

-- These hold on the cell and on its antipode.
local function homogeneous_atoms(cell)
    local atoms, first = {}, cell:find "[13]"
    for i = 1, #cell do
        local sign = (tonumber(cell:sub(i, i)) - 2) * (tonumber(cell:sub(first, first)) - 2)
        atoms[i] = ("%s*%s %s 0"):format(AXES[i], AXES[first], ({ "<", "=", ">" })[sign + 2])
    end
    return atoms
end

local function random_union(kind)
    local affine, density = kind == "affine", 0.4 + 0.55 * math.random()
    local cells, parts = {}, { "x^2 < 0" }
    for _, cell in ipairs(affine and cells_of(3, 5) or cells_of(4, 3)) do
        if (affine or cell < antipode(cell)) and math.random() < density then
            cells[#cells + 1] = cell
            cells[#cells + 1] = not affine and antipode(cell) or nil
            parts[#parts + 1] = table.concat((affine and affine_atoms or homogeneous_atoms)(cell), " and ")
        end
    end
    return set(on(kind, affine and "x y z" or "x y z w", table.concat(parts, " or "))), cells
end

-- The program reads b2 from the complement and b1 from chi. This reads both from ranks.
for _, kind in ipairs { "affine", "sphere", "projective" } do
    local function name(chain)
        return kind == "projective" and antipode(chain) < chain and antipode(chain) or chain
    end
    t.test("unions of cells have the homology of their chains: " .. kind, function()
        math.randomseed(seed)
        local with_voids = 0
        for _ = 1, count // 6 do
            local S, cells = random_union(kind)
            local b = numbers(S:substitute(systems.change(S.vars, kind == "affine")))
            local expected = chain_betti(cells, name)
            t.same(table.concat(b, " ", 0, 3), table.concat(expected, " ", 0, 3), tostring(S))
            with_voids = with_voids + math.min(expected[2], 1)
        end
        assert(with_voids >= 2, "too few sets have b2 > 0")
    end)
end

local function random_set(most_atoms)
    local kind = ({ "affine", "affine", "sphere", "projective" })[math.random(4)]
    local vars = { table.unpack({ "x", "y", "z", "w" }, 1, math.random(2, 3) + (kind == "affine" and 0 or 1)) }
    return set(on(kind, vars, random_formula(vars, kind == "affine", most_atoms)))
end

seeded("a change of coordinates changes nothing", count, function()
    local S = random_set(3)
    local image = S:substitute(systems.change(S.vars, S.space == "affine"))
    t.same(betti(image, CELLS), betti(S, CELLS), tostring(S))
end)

seeded("nor does an irrational shear", count // 2, function()
    local S = random_set(2)
    local image = S:substitute { x = poly "x + sqrt(2)*y" }
    t.same(betti(image, CELLS), betti(S, CELLS), tostring(S))
end)
