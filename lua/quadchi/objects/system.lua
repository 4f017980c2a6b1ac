-- A formula in its space, checked and laid out for the core.

local core = require "quadchi.core"
local formula = require "quadchi.objects.formula"
local lists = require "quadchi.lists"
local poly = require "quadchi.objects.poly"
local strings = require "quadchi.strings"

local system = {}

---@class System
---@field space string that of the atoms: a set on the sphere is affine here, unless its terms have degree 2 or 0
---@field degree integer the highest of a term, in the variables
---@field vars string[]
---@field parameter string?
---@field irrational boolean? whether a coefficient is
---@field atoms table[]
---@field formula table
---@field on_sphere {atoms: table[], formula: table}? for such a set, its constraints but for |x|^2 = 1
---@field code table the whole, in the core's encoding

-- The highest and lowest degree, whether one is odd, and whether p is irrational.
local function degrees(p, parameter)
    local _, highest, lowest, any_odd, irrational = poly.outline(p)
    if parameter then
        local described = { core.call("poly_describe", p, parameter) }
        highest, lowest, any_odd = described[2], described[3], described[6]
    end
    return highest, lowest, any_odd, irrational
end

local function shown(atom)
    return strings.shorten(formula.spell(atom), 60)
end

---Refuses an atom that is no quadratic form.
---@param atom table
---@param parameter? string
---@param place string such as "in a pencil"
function system.check_form(atom, parameter, place)
    local highest, lowest = degrees(atom.poly, parameter)
    if highest > 2 then
        core.fail("%s has degree %d, but the degree must be at most 2", shown(atom), highest)
    elseif highest >= 0 and lowest ~= 2 then
        core.fail("%s is not homogeneous of degree 2, as it must be %s: it has a term of degree %d", shown(atom), place,
            lowest)
    end
end

-- A point of projective space is a line, along which the relation must not change.
local function check_projective(atom, highest, lowest)
    if highest ~= lowest then
        core.fail("%s is not homogeneous of degree %d, as it must be in projective space: it has a term of degree %d",
            shown(atom), highest, lowest)
    elseif highest > 0 and highest % 2 == 1 and atom.signs ~= formula.SIGNS.eq and atom.signs ~= formula.SIGNS.ne then
        core.fail("%s is not homogeneous of even degree, as an inequality must be in projective space", shown(atom))
    end
end

---Refuses an atom that has no place in the space.
---@param atom table
---@param space string
---@param parameter? string
---@return integer highest degree
---@return integer lowest
---@return boolean any_odd
---@return boolean irrational
function system.check_atom(atom, space, parameter)
    local highest, lowest, any_odd, irrational = degrees(atom.poly, parameter)
    if highest > core.limits.set_degree then
        core.fail("%s has degree %d, which passes the limit of %d for a set", shown(atom), highest,
            core.limits.set_degree)
    elseif space == "projective" then
        check_projective(atom, highest, lowest)
    end
    return highest, lowest, any_odd, irrational
end

-- In projective space a linear form vanishes where its square does.
local function without_linear_forms(f, parameter)
    return formula.map(f, function(p)
        return degrees(p, parameter) == 1 and p * p or p
    end)
end

-- On the sphere a constant c is c |x|^2, which costs no further constraint.
local function without_constants(f, vars)
    local excess = poly.squared_norm(vars) - 1
    local at_origin = poly.substitution(vars, lists.map(vars, function()
        return 0
    end))
    return formula.map(f, function(p)
        return p + at_origin(p) * excess
    end)
end

---@param f table a formula
---@param space string
---@param vars string[]
---@param parameter? string
---@param infinitesimal boolean whether the parameter is
---@return System
function system.new(f, space, vars, parameter, infinitesimal)
    if #vars > core.limits.variables then
        core.fail("the set passes the limit of %d variables", core.limits.variables)
    end
    local atoms, degree, constants, odd, irrational = {}, 0, false, false, false
    local code = formula.encode(f, atoms)
    local polys = lists.map(atoms, function(atom)
        local highest, lowest, any_odd, is_irrational = system.check_atom(atom, space, parameter)
        degree = math.max(degree, highest)
        constants, odd, irrational = constants or lowest == 0, odd or any_odd, irrational or is_irrational
        return atom.poly
    end)
    if space == "projective" and odd and degree <= 2 then
        return system.new(without_linear_forms(f, parameter), space, vars, parameter, infinitesimal)
    elseif space == "sphere" and (odd or degree > 2) then
        local sphere = { poly = poly.squared_norm(vars) - 1, signs = formula.SIGNS.eq }
        local affine = system.new(formula.join("and", { f, sphere }), "affine", vars, parameter, infinitesimal)
        affine.on_sphere = { atoms = atoms, formula = f }
        return affine
    elseif space ~= "affine" and constants and degree <= 2 then
        return system.new(without_constants(f, vars), space, vars, parameter, infinitesimal)
    end
    return {
        space = space, vars = vars, parameter = parameter, irrational = irrational, atoms = atoms, formula = f,
        degree = degree, code = { space, vars, parameter or false, infinitesimal, polys, code },
    }
end

return system
