-- Identities that every Euler characteristic obeys.
local systems = require "systems"
local t = require "harness"

local function constraints(names, count, affine)
    local list = {}
    for i = 1, count do
        list[i] = { poly(systems.sparse_poly(names, affine)), ({ le, le, eq, lt })[math.random(4)] }
    end
    return list
end

local function build(list, names, transform, space)
    local spec = { vars = names, space = space }
    for i, constraint in ipairs(list) do
        spec[i] = constraint[2](transform and transform(constraint[1]) or constraint[1])
    end
    return set(spec)
end

local function property(name, rounds, body)
    t.test(name, function()
        math.randomseed(#name)
        for round = 1, rounds do
            body(round)
        end
    end)
end

property("a change of coordinates keeps chi", 120, function(round)
    local names, affine = { table.unpack({ "x", "y", "z", "u", "v" }, 1, 2 + round % 4) }, round % 3 > 0
    local list, change = constraints(names, 2, affine), systems.change(names, affine)
    local S = build(list, names, nil, affine and "affine" or "sphere")
    t.same(euler(build(list, names, function(p)
        return p:substitute(change)
    end, S.space)), euler(S), S)
end)

property("order, scale and repetition do not matter", 80, function()
    local names = { "x", "y", "z" }
    local list = constraints(names, 3, true)
    local S = build(list, names)
    t.same(euler(build({ list[3], list[1], list[2], list[1] }, names, function(p)
        return p * rat(10) ^ math.random(-30, 30)
    end)), euler(S), S)
end)

property("chi multiplies over disjoint variables", 80, function()
    local A, B = build(constraints({ "x", "y" }, 2, true), "x y"), build(constraints({ "u" }, 2, true), "u")
    for _, characteristic in ipairs { euler, euler_bm } do
        local whole = characteristic(A & B, { method = "direct" })
        t.same(characteristic(A) * characteristic(B), whole, A & B)
        t.same(characteristic(A & B), whole, A & B)
    end
end)

property("Mayer-Vietoris across a quadric", 80, function()
    local names = { "x", "y", "z", "w" }
    local S, p = set { poly(systems.sparse_poly(names, true)), vars = names }, poly(systems.sparse_poly(names, true))
    t.same(euler(S & le(p)) + euler(S & ge(p)), euler(S) + euler(S & eq(p)), S & eq(p))
end)

property("chi_bm of a set and of its complement add up", 80, function()
    local S = set(systems.sparse(3, 3))
    t.same(euler_bm(S) + euler_bm(~S), euler_bm { vars = S.vars, space = S.space }, S)
end)

property("a profile has the values of its members", 40, function()
    local p, q = poly(systems.sparse_poly({ "x", "y" }, true)), poly(systems.sparse_poly({ "x", "y" }, true))
    local moving = q + poly "t" * ({ poly "1", poly "x", poly "y^2" })[math.random(3)]
    local profile = euler_profile({ p, moving, vars = "x y" }, "t")
    for halves = -5, 5 do
        local member = set { p, moving:substitute { t = halves / 2 }, vars = "x y" }
        t.same(profile:at(halves / 2), euler(member), member)
    end
end)

property("a sign condition's sample has its signs and its index", 30, function(round)
    local spec = { vars = "x y z" }
    for i = 1, 2 + round % 2 do
        spec[i] = systems.sparse_poly({ "x", "y", "z" }, false)
    end
    local P, total = pencil(spec), 0
    for _, row in ipairs(P:sign_conditions()) do
        t.same(P:index(row.sample), row.index, P)
        for i, sign in ipairs(row.signs) do
            local value = P:coefficient(i - 1):evaluate { Z1 = row.sample[1], Z2 = row.sample[2], Z3 = row.sample[3] }
            t.same(value > 0 and 1 or value < 0 and -1 or 0, sign, P)
        end
        total = total + row.chi_bm
    end
    t.same(total, 1, P)
    t.same(P:filtration()[4].chi, 1, P)
end)
