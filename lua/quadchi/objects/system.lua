-- A formula in its space, checked and laid out for the core.

local core = require "quadchi.core"
local formula = require "quadchi.objects.formula"
local lists = require "quadchi.lists"
local poly = require "quadchi.objects.poly"
local strings = require "quadchi.strings"

local system = {}

---@class System
---@field space string that of the atoms: a set on the sphere with terms of odd degree is affine here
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
    if highest >= 0 and lowest ~= 2 and highest <= 2 then
        core.fail("%s is not homogeneous of degree 2, as it must be %s: it has a term of degree %d", shown(atom), place,
            lowest)
    end
end

---Refuses an atom that has no place in the space.
---@param atom table
---@param space string
---@param parameter? string
---@return boolean has_constant
---@return boolean any_odd
---@return boolean irrational
function system.check_atom(atom, space, parameter)
    local highest, lowest, any_odd, irrational = degrees(atom.poly, parameter)
    if highest > 2 then
        core.fail("%s has degree %d, but the degree must be at most 2", shown(atom), highest)
    elseif space == "projective" then
        system.check_form(atom, parameter, "in projective space")
    end
    return lowest == 0, any_odd, irrational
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
    local atoms, constants, odd, irrational = {}, false, false, false
    local code = formula.encode(f, atoms)
    local polys = lists.map(atoms, function(atom)
        local has_constant, any_odd, is_irrational = system.check_atom(atom, space, parameter)
        constants, odd, irrational = constants or has_constant, odd or any_odd, irrational or is_irrational
        return atom.poly
    end)
    if space == "sphere" and odd then
        local sphere = { poly = poly.squared_norm(vars) - 1, signs = formula.SIGNS.eq }
        local affine = system.new(formula.join("and", { f, sphere }), "affine", vars, parameter, infinitesimal)
        affine.on_sphere = { atoms = atoms, formula = f }
        return affine
    elseif space == "sphere" and constants then
        return system.new(without_constants(f, vars), space, vars, parameter, infinitesimal)
    end
    return {
        space = space, vars = vars, parameter = parameter, irrational = irrational, atoms = atoms, formula = f,
        code = { space, vars, parameter or false, infinitesimal, polys, code },
    }
end

return system
