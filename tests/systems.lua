-- Seeded random systems. They come from math.random, whose generator is the same in every Lua 5.4.

local systems = {}

local RELATIONS =
    { closed = { "<=", "<=", ">=", "=" }, open = { "<", ">", "!=" }, mixed = { "<=", "<", "=", ">", "!=" } }
local NAMES = { "x", "y", "z", "w", "u", "v", "s" }

function systems.pick(list)
    return list[math.random(#list)]
end
local pick = systems.pick

-- Few terms, with coefficients 1 and -1: degeneracy is the rule.
function systems.sparse_poly(vars, affine)
    local factors = { table.unpack(vars) }
    factors[#factors + 1] = affine and "1" or nil
    local monomials, text = {}, ""
    for i = 1, #factors do
        for j = i, #factors do
            monomials[#monomials + 1] = factors[i] .. "*" .. factors[j]
        end
    end
    for _ = 1, math.random(math.min(4, #monomials)) do
        text = text .. pick { " + ", " - " } .. table.remove(monomials, math.random(#monomials))
    end
    return text
end

-- Gives a description for set{}, whose one constraint is the whole formula.
function systems.sparse(most_variables, most_constraints)
    local space, kind =
        pick { "affine", "affine", "affine", "sphere", "projective" }, pick { "closed", "closed", "open", "mixed" }
    local vars = { table.unpack(NAMES, 1, math.random(most_variables) + (space == "affine" and 0 or 1)) }
    local formula
    for _ = 1, math.random(most_constraints) do
        local atom = ("%s %s 0"):format(systems.sparse_poly(vars, space == "affine"), pick(RELATIONS[kind]))
        formula = formula and ("(%s) %s %s"):format(formula, kind == "mixed" and "and" or pick { "and", "and", "or" },
            atom) or atom
    end
    return { formula, vars = vars, space = space }
end

-- The values of an invertible linear substitution.
function systems.change(vars, affine)
    local images = {}
    for i, name in ipairs(vars) do
        images[i] = poly(name) + (affine and math.random(-2, 2) or 0)
    end
    for _ = 1, 3 * #vars do
        local i, j = math.random(#vars), math.random(#vars)
        images[i] = i == j and -images[i] or images[i] + math.random(-2, 2) * images[j]
    end
    local values = {}
    for i, name in ipairs(vars) do
        values[name] = images[i]
    end
    return values
end

-- The same set in other coordinates.
function systems.disguised(spec)
    local S = set(spec)
    return set { S:substitute(systems.change(S.vars, S.space == "affine")), vars = S.vars }
end

return systems
