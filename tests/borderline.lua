-- Seeded systems at the edge of what the sweep can certify: symmetric, touching and nearly touching.
-- A form is a symmetric table of integers. In an affine system its first variable is 1.
local systems = require "systems"

local borderline = {}

local pick = require("systems").pick

local function symmetric(n, entry)
    local m = {}
    for i = 1, n do
        m[i] = {}
        for j = 1, i do
            m[i][j] = entry(i, j)
            m[j][i] = m[i][j]
        end
    end
    return m
end

local function small()
    return math.random(-9, 9)
end

-- A form whose entries with one key are equal but for the sign that comes with it.
local function patterned(n, key, bound)
    local values = {}
    return symmetric(n, function(i, j)
        local name, sign = key(i, j, n)
        values[name] = values[name] or math.random(-bound, bound)
        return (sign or 1) * values[name]
    end)
end

-- Variables 2a - 1 and 2a are the two parts of one complex variable.
local function paired(same, mixed)
    return function(i, j)
        local a, b = (i + 1) // 2, (j + 1) // 2
        if i % 2 == j % 2 then
            return a .. " " .. b, i % 2 == 0 and same or 1
        end
        return a .. "i" .. b, mixed(i, a == b)
    end
end

borderline.PATTERNS = {
    generic = function(i, j)
        return i .. " " .. j
    end,
    diagonal = function(i, j)
        return i, i == j and 1 or 0
    end,
    toeplitz = function(i, j)
        return i - j
    end,
    circulant = function(i, j, n)
        return math.min(i - j, n - i + j)
    end,
    bilinear = function(i, j)
        return i .. " " .. j, (i + j) % 2
    end,
    doubled = paired(1, function()
        return 0
    end),
    hermitian = paired(1, function(i, diagonal)
        return diagonal and 0 or 1 - 2 * (i % 2)
    end),
    complex = paired(-1, function()
        return 1
    end),
}

function borderline.symmetric(pattern, count, n, bound)
    local forms = {}
    for f = 1, count do
        forms[f] = patterned(n, borderline.PATTERNS[pattern], bound or 9)
    end
    return forms
end

-- The forms vanish where `corner`, a form in the first variables, does. There they have a combination of
-- positive weights with no gradient. The corner {{0}} is one rational point.
function borderline.touching(count, n, corner, linear)
    local forms, size = {}, #corner
    for f = 1, count - 1 do
        local multiple = pick { -2, -1, 1, 2 }
        forms[f] = symmetric(n, function(i, j)
            return i <= size and multiple * corner[i][j] or (j > 1 and f <= (linear or 0)) and 0 or small()
        end)
    end
    local weights = {}
    for f = 1, count - 1 do
        weights[f] = math.random(3)
    end
    forms[count] = symmetric(n, function(i, j)
        local entry = j > size and small() or 0
        for f, weight in ipairs(weights) do
            entry = entry - weight * forms[f][i][j]
        end
        return entry
    end)
    return forms
end

-- Two conjugate nodes whose weights are irrational: the trace of a touching system A + sqrt(2) B.
function borderline.conjugate(count, n)
    local half, a, b = n // 2, {}, {}
    local function through_origin(i)
        return i > 1 and small() or 0
    end
    for f = 1, count do
        a[f], b[f] = symmetric(half, through_origin), symmetric(half, through_origin)
    end
    for i = 2, half do
        local rational, surd = 0, 0
        for f = 1, count - 1 do
            -- Form f has the weight f + 1 + sqrt(2).
            rational = rational - (f + 1) * a[f][i][1] - 2 * b[f][i][1]
            surd = surd - (f + 1) * b[f][i][1] - a[f][i][1]
        end
        a[count][i][1], a[count][1][i], b[count][i][1], b[count][1][i] = rational, rational, surd, surd
    end
    local forms = {}
    for f = 1, count do
        forms[f] = symmetric(2 * half, function(i, j)
            local row, column = (i + 1) // 2, (j + 1) // 2
            local coupling = column > 1 and small() or 0
            if i == j and row == 1 and count == 3 then
                -- x1^2 - 2 x2^2 vanishes at both nodes, and these multiples of it cancel at their weights.
                coupling = (f == 2 and -1 or 1) * (i == 1 and 1 or -2)
            end
            return coupling + (i % 2 ~= j % 2 and 2 * b[f][row][column] or (2 - i % 2) * a[f][row][column])
        end)
    end
    return forms
end

-- The polynomial of a form, in x1 .. xn or in 1, x2 .. xn.
function borderline.polynomial(form, affine)
    local terms = {}
    for i = 1, #form do
        for j = 1, i do
            terms[#terms + 1] = ("%+d"):format((i == j and 1 or 2) * form[i][j])
                .. ((i > 1 or not affine) and "*x" .. i or "") .. ((j > 1 or not affine) and "*x" .. j or "")
        end
    end
    return poly(table.concat(terms))
end

local PATTERN_NAMES = { "diagonal", "toeplitz", "circulant", "bilinear", "doubled", "hermitian", "complex" }
local CORNERS = { { { 1, 0 }, { 0, -2 } }, { { 0, 1 }, { 1, 0 } }, { { 1, 1 }, { 1, -4 } } }

local function singular_forms(count, n, affine)
    local kind = math.random(5)
    if kind == 1 and n >= 4 and count > 1 then
        return borderline.conjugate(count, n)
    end
    local involved = math.random(3) == 1 and math.random(count) or count
    local forms = kind == 2 and involved > 1 and borderline.touching(involved, n, pick(CORNERS))
        or borderline.touching(involved, n, { { 0 } }, affine and math.random(0, involved - 1))
    for f = involved + 1, count do
        table.insert(forms, math.random(f), symmetric(n, small))
    end
    return forms
end

borderline.FAMILIES = { "symmetric", "touching", "nearly touching" }

local RELATIONS = { { le }, { le }, { le, eq }, { eq }, { le, lt, eq }, { le, lt, ge } }

-- A small system of a family, and an exact method that is quick on it.
function borderline.system(family)
    local affine, count = math.random(2) == 1, math.random(2, 3)
    local n = affine and (count == 2 and math.random(3, 4) or 3) or math.random(3, count == 2 and 6 or 4)
    local forms = family == "symmetric" and borderline.symmetric(pick(PATTERN_NAMES), count, n)
        or singular_forms(count, n, affine)
    local names = {}
    for i = affine and 2 or 1, #forms[1] do
        names[#names + 1] = "x" .. i
    end
    local change, relations = math.random(2) == 1 and systems.change(names, affine), pick(RELATIONS)
    local spec, nudged = { vars = names, space = affine and "affine" or "sphere" }, math.random(count)
    for f, form in ipairs(forms) do
        local p = borderline.polynomial(form, affine)
        if family == "nearly touching" and f == nudged then
            p = p + pick { -1, 1 } * rat(10) ^ -math.random(2, 40) * (affine and 1 or poly "x1^2")
        end
        spec[f] = pick(relations)(change and p:substitute(change) or p)
    end
    return set(spec), affine and #names == 2 and "direct" or "pencil"
end

-- Compares the sweep with the exact method on system `seed`, and raises an error if they differ. Returns
-- its family; "agreed", "declined" or, if the exact method took over `seconds`, "unchecked"; and the system.
function borderline.compare(seed, seconds)
    math.randomseed(seed, 10)
    local family = borderline.FAMILIES[1 + seed % 3]
    local S, method = borderline.system(family)
    local question = math.random(3) == 1 and euler_bm or euler
    local answered, chi = pcall(question, S, { method = "sweep", threads = 1 })
    if not answered then
        assert(tostring(chi):find("cannot certify"), chi)
        return family, "declined", S
    end
    local finished, exact = pcall(question, S, { method = method, threads = 1, timeout = seconds })
    if not finished then
        assert(seconds and tostring(exact):find("time"), exact)
        return family, "unchecked", S
    end
    assert(chi == exact, ("system %d: the sweep gives %s for %s on %s"):format(seed, chi, exact, S))
    return family, "agreed", S
end

return borderline
