-- Components and Betti numbers by Morse theory: against cells and the pencil on seeded sets, and against stated values
-- on sets that strain its paths.
-- Usage: quadchi morse.lua [COUNT [SEED [KIND]]] gives a longer run.
local lists = require "quadchi.lists"
local t = require "harness"
local core = require "quadchi.core"
local sets = require "quadchi.objects.set"

local count, seed = tonumber(arg[1] or 10), tonumber(arg[2] or 1)
local MORSE = { method = "critical" }

local function pick(list)
    return list[math.random(#list)]
end

local function random_polynomial(x, degree, homogeneous)
    if degree == 0 then
        return math.random(-4, 4)
    end
    local sum = homogeneous and 0 or math.random(-4, 4)
    for i, variable in ipairs(x) do
        sum = sum + variable * random_polynomial({ table.unpack(x, i) }, degree - 1, homogeneous)
    end
    return sum
end

-- Near a product of lines or planes there are many components, and saddles close to the set.
local function near_product(x, factors)
    local product = 8
    for _ = 1, factors do
        product = product * (random_polynomial(x, 1) + x[1] / 7)
    end
    return product + pick { -1, 1 } * math.random(1, 40) / 8
end

local function atom(p, relations)
    return ("%s %s 0"):format(p, pick(relations))
end

local ANY, CLOSED, OPEN = { "<=", ">=", "<", ">", "=", "!=" }, { "<=", ">=", "=" }, { "<", ">", "!=" }

local function conjunction(x, size, degree, relations, homogeneous)
    local atoms = {}
    for i = 1, size do
        atoms[i] = atom(random_polynomial(x, degree, homogeneous), relations)
    end
    return table.concat(atoms, " and ")
end

local function union(relations)
    local x = vars("x", math.random(2, 3))
    local members = {}
    for i = 1, math.random(2, 3) do
        members[i] = conjunction(x, #x == 2 and math.random(2, 3) or 3 - i // 2 - i // 3, #x == 2 and 2 or i % 2 + 1, relations)
    end
    return { "(" .. table.concat(members, ") or (") .. ")", vars = x }, "direct"
end

local function forms(space)
    local x = vars("x", math.random(3, 5))
    return { conjunction(x, math.random(1, #x == 5 and 2 or 3), 2, ANY, true), vars = x, space = space },
        #x == 5 and "pencil" or "direct"
end

-- Each gives a set, and the method that it is held against.
local KINDS = {
    { "plane quadrics", function()
        local x = vars("x", 2)
        return { conjunction(x, math.random(2, 4), 2, ANY), vars = x }, "direct"
    end },
    { "plane curves and regions", function()
        local x = vars("x", 2)
        return { atom(near_product(x, math.random(3, 5)), ANY), conjunction(x, 1, 2, { "<=", ">" }), vars = x }, "direct"
    end },
    { "quadrics in space", function()
        local x = vars("x", 3)
        return { conjunction(x, math.random(2, 3), 2, ANY), vars = x }, "direct"
    end },
    { "surfaces and solids", function()
        local x = vars("x", 3)
        local p = pick { near_product(x, 3), (x[1] ^ 2 - 1) ^ 2 + (x[2] ^ 2 - math.random(0, 1)) ^ 2
            + pick { -1, 1, 1 } * x[3] ^ 2 - math.random(1, 17) / 7 }
        return { atom(p, ANY), vars = x }, "direct"
    end },
    { "two quadrics", function()
        local x = vars("x", math.random(4, 5))
        return { conjunction(x, 2, 2, ANY), vars = x }, "pencil"
    end },
    { "forms on the sphere", function()
        return forms("sphere")
    end },
    { "projective sets", function()
        return forms("projective")
    end },
    { "closed unions", function()
        return union(CLOSED)
    end },
    { "open unions", function()
        return union(OPEN)
    end },
    { "mixed unions", function()
        return union(ANY)
    end },
}

-- The bounds, whether they settle the question or not; nothing if the set is declined.
local function morse_bounds(S)
    local bounds, methods, _, why = core.call("ask", "betti", sets.system(S).code, "critical")
    assert(not why or why:find("inequalities") or why:find("of a union") or why:find("transversal")
        or why:find("singular edge"), ("%s\n%s"):format(S, why))
    return #methods > 0 and (bounds[1] or { 0, 0 })[1] == (bounds[1] or { 0, 0 })[2] and bounds, not why
end

for index, kind in ipairs(KINDS) do
    local name, make = table.unpack(kind)
    t.test("Morse theory agrees on " .. name, function()
        local counted, settled, several = 0, 0, 0
        for i = 1, (not arg[3] or arg[3] == name) and count or 0 do
            math.randomseed(seed, 1000000 * index + i)
            local spec, method = make()
            local S = set(spec)
            local bounds, is_settled = morse_bounds(S)
            if bounds then
                local b = betti(S, { method = method })
                for degree = 0, math.max(#bounds - 1, #b) do
                    local low, high = table.unpack(bounds[degree + 1] or { 0, 0 })
                    assert(low <= (b[degree] or 0) and (b[degree] or 0) <= high, ("%s\nis %s"):format(S, b))
                end
                counted, settled, several = counted + 1, settled + (is_settled and 1 or 0), several + math.min(b[0] // 2, 1)
            end
        end
        if arg[1] then
            io.stderr:write(("%s: %d counted, %d settled, %d disconnected\n"):format(name, counted, settled, several))
        end
        assert(arg[3] or 2 * counted > count, "too few were answered")
    end)
end
