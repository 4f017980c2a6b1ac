-- A set as a signed sum of the paper's basic closed sets, for explain. The methods have their own
-- expansion, in core/sets/terms.c; this one keeps the polynomials as the user wrote them.

local core = require "quadchi.core"
local lists = require "quadchi.lists"
local pencil = require "quadchi.objects.pencil"
local poly = require "quadchi.objects.poly"
local set = require "quadchi.objects.set"

local basic = {}

local MOST_TERMS, MOST_LITERALS = 64, 62

-- A sum maps a set of literals, as a bit mask, to its coefficient.
local function multiply(a, b)
    local product, count = {}, 0
    for left, x in pairs(a) do
        for right, y in pairs(b) do
            count = count + (product[left | right] and 0 or 1)
            product[left | right] = (product[left | right] or 0) + x * y
        end
    end
    if count > MOST_TERMS then
        core.fail("explain: the formula has more than %d basic sets; euler does not need them", MOST_TERMS)
    end
    return product
end

local function complement(sum)
    local result = multiply(sum, { [0] = -1 })
    result[0] = (result[0] or 0) + 1
    return result
end

local function expand(formula, literal)
    if not formula.poly then
        local sum, is_or = { [0] = 1 }, formula.op == "or"
        for _, part in ipairs(formula) do
            local factor = expand(part, literal)
            sum = multiply(sum, is_or and complement(factor) or factor)
        end
        return is_or and complement(sum) or sum
    end
    local signs, p = formula.signs, formula.poly
    local strict = signs & set.SIGNS.eq == 0
    local below = signs ~= set.SIGNS.ge and signs ~= set.SIGNS.gt and literal(p, strict) or 0
    local above = signs ~= set.SIGNS.le and signs ~= set.SIGNS.lt and literal(-p, strict) or 0
    return signs == set.SIGNS.ne and { [below] = 1, [above] = 1 } or { [below | above] = 1 }
end

local function has_or(formula)
    return formula.op == "or" or lists.any(formula, has_or)
end

---@param system System
---@return table[] terms each a list of polynomials, all <= 0, with a `coefficient`
---@return string[] notes on how the formula was rewritten
function basic.terms(system)
    local strict, closed, equation = false, false, false
    for _, atom in ipairs(system.atoms) do
        strict, closed = strict or atom.signs & set.SIGNS.eq == 0, closed or atom.signs & set.SIGNS.eq ~= 0
        equation = equation or atom.signs == set.SIGNS.eq
    end
    if strict and closed and has_or(system.formula) then
        core.fail("explain: the formula must be closed, open or a conjunction; euler takes more")
    end
    local shift = poly.variable("eps") * (system.space == "affine" and 1 or poly.squared_norm(system.vars))
    local literals = {}
    local sum = expand(system.formula, function(p, shifted)
        if #literals == MOST_LITERALS then
            core.fail("explain: the formula has more than %d inequalities", MOST_LITERALS)
        end
        literals[#literals + 1] = shifted and p + shift or p
        return 1 << #literals - 1
    end)
    local terms = {}
    for mask, coefficient in pairs(sum) do
        local term = { coefficient = coefficient, mask = mask }
        for i, p in ipairs(literals) do
            term[#term + 1] = mask >> i - 1 & 1 == 1 and p or nil
        end
        terms[#terms + 1] = coefficient ~= 0 and term or nil
    end
    table.sort(terms, function(a, b)
        return a.mask < b.mask
    end)
    local notes = { equation and "An equation is two inequalities." or nil }
    notes[#notes + 1] = strict and "A strict Q < 0 becomes Q + eps <= 0, which keeps the homotopy type." or nil
    return terms, notes
end

---The pencil whose union or intersection the set is, if there is one.
---@param system System
---@return pencil?
function basic.pencil_of(system)
    local spec, formula = { vars = system.vars }, system.formula
    while #formula == 1 do
        formula = formula[1]
    end
    for i, part in ipairs(formula) do
        spec[i] = part.signs == set.SIGNS.le and part.poly or part.signs == set.SIGNS.ge and -part.poly
        if not spec[i] then
            return nil
        end
    end
    return system.space == "sphere" and #spec > 0 and pencil.new(spec) or nil
end

return basic
