-- Unions of three atoms, strict and closed, and their complements, in four to six variables. Each is lifted from a
-- set in the plane, whose cells give its Betti numbers. QUADCHI_ROUNDS multiplies the length of the run.

local systems = require "systems"
local t = require "harness"

local ROUNDS = tonumber(os.getenv("QUADCHI_ROUNDS")) or 1
local NAMES = { "x", "y", "z", "w", "u", "v" }

local function pick(list)
    return list[math.random(#list)]
end

-- An atom in x and Y, where Y stands for y^2 or for a sum of squares. Homogenised, each is false at infinity, so
-- that the complement of their union holds that whole hyperplane.
local function atom_without_infinity()
    local centre, size = math.random(-3, 3), pick { "1/4", "1", "4" }
    return pick {
        ("(x - %d)^2 + Y %s %s"):format(centre, pick { "<=", "<=", "<", "=" }, size),
        ("(x - %d)^2 + Y <= %s"):format(centre, size),
        ("x %s %d"):format(pick { "<", ">", "!=" }, centre),
        ("Y < %s"):format(size),
        ("(x - %d)^2 < %s"):format(centre, size),
        ("Y < %d*(x - %d)"):format(pick { -1, 1 }, centre),
    }
end

local function any_atom()
    return ("%d*x^2 + %d*Y + %d*x + %d %s 0"):format(math.random(-1, 1), math.random(-1, 1), math.random(-2, 2),
        math.random(-2, 2), pick { "<=", ">=", "=", "<", ">", "!=" })
end

local function by_cells(formula, vars)
    return betti(set { formula, vars = vars }, { method = "direct" })
end

-- The set with Y = y_1^2 + ... + y_m^2 is the half plane's set H with a sphere S^(m-1) over each point, but for a
-- point over each of its part A on the axis. Its homology is that of H, and that of (H, A) in m - 1 degrees more.
-- With m = 1 the same formula gives the second from the plane.
local function revolved_betti(formula, m)
    local planar = formula:gsub("Y", "y^2")
    local whole, half = by_cells(planar, { "x", "y" }), by_cells(("(%s) and y >= 0"):format(planar), { "x", "y" })
    local known = {}
    for i = 0, m + 1 do
        known[i] = (half[i] or 0) + (whole[i - m + 1] or 0) - (half[i - m + 1] or 0)
    end
    return known
end

local function revolved(formula, m)
    return (formula:gsub("Y", "(" .. table.concat(NAMES, "^2 + ", 2, m + 1) .. "^2)"))
end

-- The same text in other affine coordinates.
local function moved(formula, vars)
    local values = systems.change(vars, true)
    return (formula:gsub("%f[%a]%a%f[%A]", function(name)
        return "(" .. tostring(values[name]) .. ")"
    end))
end

-- Returns whether the method answered. It may only decline for want of a theorem.
local function answers(S, method, known)
    local context = method .. ": " .. tostring(S)
    local ok, b = pcall(betti, S, { method = method })
    if not ok then
        assert(b:find("proved bounded") or b:find("three equations"), context .. ": " .. b)
        return false
    end
    local sum = 0
    for i = 0, math.max(#b, #known) do
        t.same(b[i] or 0, known[i] or 0, ("b%d by %s"):format(i, context))
        sum = sum + (i % 2 == 0 and 1 or -1) * (b[i] or 0)
    end
    t.same(sum, euler(S), context)
    return true
end

-- `draw` gives a formula in x and Y. The lift revolves it, multiplies it by a line or not, and moves it or not. The
-- pencil alone declines most products with a line, which are unbounded: it must answer the share `least`.
local function family(name, seed, count, least, draw)
    t.test(name, function()
        math.randomseed(seed)
        local answered = { pencil = 0, auto = 0 }
        for _ = 1, count * ROUNDS do
            local formula, vars = draw(), { table.unpack(NAMES, 1, math.random(4, 6)) }
            local m = #vars - pick { 1, 1, 2 }
            local known, lifted = revolved_betti(formula, m), revolved(formula, m)
            local S = set { math.random(2) == 1 and moved(lifted, vars) or lifted, vars = vars }
            for _, method in ipairs { "pencil", "auto" } do
                answered[method] = answered[method] + (answers(S, method, known) and 1 or 0)
            end
        end
        assert(answered.pencil >= least * count * ROUNDS, "the pencil answered only " .. answered.pencil)
        assert(answered.auto >= 0.99 * count * ROUNDS, "auto answered only " .. answered.auto)
    end)
end

t.test("unions whose complements are singular at infinity", function()
    local ball = "x^2 + y^2 + z^2 + w^2 <= 1"
    for _, method in ipairs { "pencil", "auto" } do
        assert(answers(set(ball .. " or x > 2 or x < -2"), method, { [0] = 3 }))
        assert(answers(set(ball .. " or x > 0 or y > 0"), method, { [0] = 1 }))
    end
end)

family("unions with no point at infinity", 1, 50, 0.7, function()
    return ("%s or %s or %s"):format(atom_without_infinity(), atom_without_infinity(), atom_without_infinity())
end)

family("conjunctions with no point at infinity", 2, 30, 0.9, function()
    return ("%s and %s and %s"):format(atom_without_infinity(), any_atom(), any_atom())
end)

family("complements of bounded conjunctions", 3, 30, 0.6, function()
    return ("not (x^2 + Y %s 4 and %s and %s)"):format(pick { "<=", "<", "=" }, any_atom(), any_atom())
end)

family("caps of a paraboloid", 4, 15, 0.8, function()
    return ("Y %s x + 2 and x %s 2 and %s"):format(pick { "<=", "<" }, pick { "<=", "<" }, any_atom())
end)

family("unions of two atoms, and their complements", 5, 40, 1, function()
    return ("%s(%s or %s)"):format(pick { "", "not " }, any_atom(), any_atom())
end)
