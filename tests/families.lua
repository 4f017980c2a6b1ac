-- Seeded families of systems. Each is built to break a hypothesis on which a route or a reduction relies.
local systems = require "systems"

local NAMES = { "x", "y", "z", "w", "u", "v" }
local CLOSED, ANY = { le, le, ge, eq }, { le, le, le, ge, eq, lt, gt }

local pick = systems.pick

local function small(bound)
    return math.random(-(bound or 2), bound or 2)
end

local function nonzero()
    return pick { -2, -1, -1, 1, 1, 2 }
end

local function coordinates(count)
    local list = {}
    for i = 1, count do
        list[i] = poly(NAMES[i])
    end
    return list
end

-- A combination of some of the terms, not all zero.
local function mix(terms)
    local sum = nonzero() * pick(terms)
    for _ = 2, math.random(math.min(#terms, 3)) do
        sum = sum + small() * pick(terms)
    end
    return sum
end

local function products(left, right)
    local list = {}
    for _, a in ipairs(left) do
        for _, b in ipairs(right) do
            list[#list + 1] = a * b
        end
    end
    return list
end

local function quadratic(x)
    return mix(products(x, x))
end

local function quadric(x)
    return quadratic(x) + small(1) * mix(x) + small()
end

local function norm(x)
    local sum = 0
    for _, coordinate in ipairs(x) do
        sum = sum + coordinate ^ 2
    end
    return sum
end

local function several(count, make)
    local list = {}
    for i = 1, count do
        list[i] = make(i)
    end
    return list
end

-- Each gives a list of {relation, polynomial}, the coordinates, and the space unless it is affine.
local MAKERS = {}

function MAKERS.dependent_linear()
    local x = coordinates(math.random(2, 3))
    local a, b = mix(x) + small(1), mix(x)
    local list = several(math.random(2, 5), function()
        return { pick { le, le, lt }, small(1) * a + small(1) * b + small(1) * math.random(0, 1) }
    end)
    list[#list + 1] = { pick(ANY), pick { norm(x) - 1, quadric(x) } }
    return list, x
end

function MAKERS.strict_with_closed()
    local x = coordinates(math.random(2, 3))
    local p, a = quadric(x), mix(x) + small(1)
    return { { pick(CLOSED), p }, { pick { lt, gt, ne }, p + small(1) * a * pick { a, 1, mix(x) } },
        { pick(ANY), pick { a, quadric(x) } } }, x
end

-- The gradients at the origin are dependent.
function MAKERS.tangent()
    local x = coordinates(math.random(2, 3))
    local a, b = mix(x), mix(x)
    return several(math.random(2, 3), function()
        return { pick(ANY), nonzero() * a + math.random(0, 1) * small(1) * b + quadratic(x) }
    end), x
end

-- They touch where x^2 = 2.
function MAKERS.irrational_nodes()
    local x = coordinates(3)
    local base = x[1] ^ 2 - 2 + small(1) * x[1] * x[2] + small(1) * x[3]
    local list = { { pick(CLOSED), base }, { pick(CLOSED), nonzero() * base + quadratic { x[2], x[3] } } }
    list[3] = math.random(2) == 1 and { pick(ANY), mix { x[1], x[2], x[1] * x[3], poly(1) } } or nil
    return list, x
end

-- Forms that vanish on a line or a plane, to first or second order, or that are cones about it.
function MAKERS.singular_subspace()
    local x = coordinates(math.random(4) == 1 and 4 or 3)
    local across = { table.unpack(x, 1, math.random(#x - 1)) }
    local bilinear = products(across, { poly(1), table.unpack(x, #across + 1) })
    local shared = mix(bilinear)
    return several(#x == 4 and 2 or math.random(2, 3), function(i)
        local p = small(1) * pick { shared, shared, mix(bilinear) } + quadratic(across)
        return { pick(ANY), i == 3 and math.random(2) == 1 and quadric(x) or p }
    end), x
end

function MAKERS.cones()
    local x = coordinates(3)
    return several(math.random(2, 3), function()
        local moved = { x[1] + small(1) * math.random(0, 1), x[2], pick { x[3], x[3] - 1, x[1] } }
        return { pick(ANY), quadratic(moved) }
    end), x
end

-- Invariants of a rotation, or nearly so, and sometimes a pair of equations that it mixes.
function MAKERS.rotation()
    local x = coordinates(3)
    local invariants = { x[1] ^ 2 + math.random(2) * x[2] ^ 2, x[3], x[3] ^ 2, poly(1) }
    local list = several(math.random(3), function()
        return { pick(ANY), mix(invariants) + small(1) * invariants[1] + (math.random(8) == 1 and x[1] or 0) }
    end)
    if math.random(3) == 1 then
        list[#list + 1], list[#list + 2] = { eq, x[1] * (x[3] - 1) }, { pick { eq, eq, le }, x[2] * (x[3] - 1) }
    end
    return list, x
end

-- Each form has one weight under a scaling, but for its constant.
function MAKERS.scaling()
    local x = coordinates(3)
    local weights, graded = { 0, small(), math.random(0, 2), 1 }, {}
    local factors = { poly(1), table.unpack(x) }
    for i = 1, 4 do
        for j = math.max(i, 2), 4 do
            local weight = weights[i] + weights[j]
            graded[weight] = graded[weight] or {}
            table.insert(graded[weight], factors[i] * factors[j])
        end
    end
    return several(math.random(2, 3), function()
        local weight = weights[math.random(4)] + weights[math.random(2, 4)]
        return { pick { le, le, le, lt, eq, ne }, mix(graded[weight]) + small(1) }
    end), x
end

local function pencil_of(terms, x, most)
    local space = pick { "sphere", "sphere", "affine" }
    return several(math.random(2, space == "affine" and 2 or most), function()
        return { pick(ANY), mix(terms) + (space == "affine" and small(1) or 0) }
    end), x, space
end

function MAKERS.bilinear()
    local x = coordinates(4)
    return pencil_of(products({ x[1], x[2] }, { x[3], x[4] }), x, 3)
end

function MAKERS.doubled()
    local x = coordinates(4)
    return pencil_of({ x[1] ^ 2 + x[3] ^ 2, x[2] ^ 2 + x[4] ^ 2, x[1] * x[2] + x[3] * x[4] }, x, 3)
end

function MAKERS.hermitian()
    local x = coordinates(4)
    local real, imaginary = x[1] * x[2] + x[3] * x[4], x[1] * x[4] - x[2] * x[3]
    return pencil_of({ x[1] ^ 2 + x[3] ^ 2, x[2] ^ 2 + x[4] ^ 2, real, imaginary }, x, 3)
end

-- Two-sheeted constraints, with half-spaces that keep one sheet, or just fail to.
function MAKERS.nearly_convex()
    local x = coordinates(3)
    local sheets = pick { x[3] ^ 2 - x[1] * x[2], x[2] ^ 2 + x[3] ^ 2 - x[1] ^ 2, 1 - x[1] * x[2], x[2] ^ 2 - x[1] ^ 2 }
    local third = pick { -x[2], mix(x) + small(1), norm { mix(x) + small(1), mix(x) } - math.random(0, 2) }
    return {
        { pick { le, le, lt }, sheets + math.random(0, 1) },
        { pick { ge, ge, gt }, x[1] + small(1) * pick(x) + small(1) * math.random(0, 1) },
        { pick { le, le, lt }, third },
    }, x
end

function MAKERS.shared_parts()
    local x = coordinates(math.random(2, 3))
    local shared = { pick { norm(x), quadratic(x) }, quadratic(x) }
    local kinds = #x == 2 and math.random(2) or 1
    return several(math.random(3, #x == 2 and 7 or 4), function()
        return { pick { le, le, le, le, le, lt }, small(1) * shared[math.random(kinds)] + mix(x) - math.random(-1, 3) }
    end), x
end

function MAKERS.polyhedron()
    local x = coordinates(math.random(5) == 1 and 3 or 2)
    local list = several(math.random(3, 9 - #x), function()
        return { pick { le, le, le, le, lt }, mix(x) + mix(x) - math.random(0, 3) }
    end)
    for _ = 1, math.random(4 - #x) do
        list[#list + 1] = { pick(ANY), quadric(x) }
    end
    return list, x
end

-- Compact curves and finite sets, often singular.
function MAKERS.equations()
    local x = coordinates(math.random(3, 4))
    local list = several(3, function()
        return { eq, quadratic(x) + small(1) * mix { poly(1), table.unpack(x) } }
    end)
    list[1][2] = (#x == 4 or math.random(2) == 1) and norm(x) - pick { 1, 2, 2 * x[1] } or list[1][2]
    return list, x
end

-- The last variable occurs only in one product.
function MAKERS.one_slope()
    local x = coordinates(3)
    local rest = { x[1], x[2] }
    local term = (mix(rest) + small(1)) * x[3]
    return several(3, function()
        return { pick(ANY), small(1) * term + quadric(rest) }
    end), x
end

local families = { names = { "closed_and_open", "closed_or_open" } }
for name in pairs(MAKERS) do
    families.names[#families.names + 1] = name
end
table.sort(families.names)

local function joined(name)
    local x = coordinates(2)
    local p = quadric(x)
    local function atom(relations)
        return pick(relations)(pick { p, norm(x) - math.random(0, 2), mix(x) + small(1), quadric(x) })
    end
    local function formula(relations)
        local a, b = atom(relations), atom(relations)
        return pick { a, a | b, a & b }
    end
    local closed, open = formula(CLOSED), formula { lt, gt, ne }
    return set { name == "closed_and_open" and closed & open or closed | open, vars = "x y" }
end

-- A set of the family, and the same set in other coordinates.
function families.make(name)
    if not MAKERS[name] then
        local S = joined(name)
        return S, S
    end
    local list, x, space = MAKERS[name]()
    local vars = { table.unpack(NAMES, 1, #x) }
    local change = math.random(2) == 1 and systems.change(vars, space ~= "sphere") or {}
    local plain, mixed = { vars = vars, space = space }, { vars = vars, space = space }
    for i, constraint in ipairs(list) do
        plain[i], mixed[i] = constraint[1](constraint[2]), constraint[1](poly(constraint[2]):substitute(change))
    end
    return set(plain), set(mixed)
end

return families
