-- Sets: a formula, and the space that it lies in.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local poly = require "quadchi.poly"
local rows = require "quadchi.rows"
local source = require "quadchi.source"

-- Modules above this one add their own methods.
local set = { methods = {} }

-- A formula is an atom {poly, signs}, or a list of formulas with `op`. The signs are a mask: 1 allows
-- negative, 2 zero and 4 positive. Negations are pushed into the atoms.
set.SIGNS = { lt = 1, eq = 2, le = 3, gt = 4, ne = 5, ge = 6 }
set.SYMBOLS = { "<", "=", "<=", ">", "!=", ">=" }
-- In the core's encoding an atom starts with its signs, and any other formula with one of these.
set.HEADS = { ["and"] = -1, ["or"] = -2 }
local MIRRORED = { 4, 2, 6, 1, 5, 3 }
local SPACES = { "affine", "sphere", "projective" }

---@class SetState
---@field formula table
---@field occurring string[] the variables in the text or the polynomials, in any order
---@field vars string[]? if they were listed
---@field space string? if it was named

local states = kinds.private()
local Set = kinds.define("set", {})

local function join(op, parts)
    local node = { op = op, depth = 1 }
    for _, part in ipairs(parts) do
        for _, child in ipairs(part.op == op and part or { part }) do
            node[#node + 1], node.depth = child, math.max(node.depth, (child.depth or 0) + 1)
        end
    end
    if node.depth > 2 * core.limits.nesting + 3 then
        core.fail("the nesting passes the limit of %d levels", core.limits.nesting)
    end
    return #node == 1 and node[1] or node
end

local function negate(formula)
    if formula.poly then
        return { poly = formula.poly, signs = 7 - formula.signs }
    end
    return join(formula.op == "and" and "or" or "and", kinds.map(formula, negate))
end

local function decode(code, polys)
    if code[1] >= 0 then
        return { poly = polys[code[2]], signs = code[1] }
    end
    local parts = {}
    for i = 2, #code do
        parts[i - 1] = decode(code[i], polys)
    end
    return join(code[1] == set.HEADS["and"] and "and" or "or", parts)
end

-- The core's encoding. The atoms are appended to `atoms`, in order.
local function encode(formula, atoms)
    if formula.poly then
        atoms[#atoms + 1] = formula
        return { formula.signs, #atoms }
    end
    local code = { set.HEADS[formula.op] }
    for i, part in ipairs(formula) do
        code[i + 1] = encode(part, atoms)
    end
    return code
end

local function wrap(state)
    local object = setmetatable({}, Set)
    states[object] = state
    return object
end

---An atom as it is written: a positive leading term, and the constant on the right.
---@param atom table
---@return poly left
---@return integer signs
---@return rat right
function set.sides(atom)
    local _, degree, _, constant, sign = core.call("poly_describe", atom.poly, nil)
    if degree <= 0 then
        return atom.poly, atom.signs, constant - constant
    elseif sign < 0 then
        return constant - atom.poly, MIRRORED[atom.signs], constant
    end
    return atom.poly - constant, atom.signs, -constant
end

local PLAIN = {
    spell = tostring, symbols = set.SYMBOLS, ["and"] = " and ", ["or"] = " or ", group = "(%s)",
    empty = { ["and"] = "true", ["or"] = "false" },
}

---@param formula table
---@param style? table
---@return string
function set.spell_formula(formula, style)
    style = style or PLAIN
    if formula.poly then
        local left, signs, right = set.sides(formula)
        return ("%s %s %s"):format(style.spell(left), style.symbols[signs], style.spell(right))
    end
    local parts = kinds.map(formula, function(part)
        local text = set.spell_formula(part, style)
        return #part > 0 and style.group:format(text) or text
    end)
    return #parts > 0 and table.concat(parts, style[formula.op]) or style.empty[formula.op]
end

local function variables_of(state, parameter)
    local names = {}
    for _, name in ipairs(state.vars or core.call("sort_names", state.occurring)) do
        if name ~= parameter and (state.vars or name ~= "eps") then
            names[#names + 1] = name
        end
    end
    return names
end

local function check_degree(atom, space, parameter)
    local _, highest, lowest = core.call("poly_describe", atom.poly, parameter)
    if highest > 2 or space ~= "affine" and highest >= 0 and lowest ~= 2 then
        local shown = kinds.shorten(set.spell_formula(atom), 60)
        if highest > 2 then
            core.fail("%s has degree %d, but the degree must be at most 2", shown, highest)
        end
        core.fail("%s is not homogeneous of degree 2, as it must be %s: it has a term of degree %d", shown,
            space == "sphere" and "on the sphere" or "in projective space", lowest)
    end
end

---@class System
---@field space string
---@field vars string[]
---@field parameter string?
---@field atoms table[]
---@field formula table
---@field code table the whole, in the core's encoding

---Checks a set, and lays it out for the core.
---@param S set
---@param parameter? string a variable that is to be a coefficient
---@return System
function set.system(S, parameter)
    local state = states[S]
    if state.system and not parameter then
        return state.system
    end
    local system =
        { space = state.space or "affine", vars = variables_of(state, parameter), atoms = {}, formula = state.formula }
    local listed = kinds.places(system.vars)
    system.parameter = parameter
    for _, name in ipairs(state.occurring) do
        if name == "eps" and not listed.eps and not system.parameter then
            system.parameter = name
        elseif not listed[name] and name ~= system.parameter then
            core.fail(name == "eps" and "a profile cannot have '%s'" or "the variable '%s' is missing from vars", name)
        end
    end
    if #system.vars > core.limits.variables then
        core.fail("the set passes the limit of %d variables", core.limits.variables)
    end
    local formula = encode(state.formula, system.atoms)
    local polys = kinds.map(system.atoms, function(atom)
        check_degree(atom, system.space, system.parameter)
        return atom.poly
    end)
    system.code = { system.space, system.vars, system.parameter or false, not parameter, polys, formula }
    state.system = not parameter and system or state.system
    return system
end

local function append(list, items)
    table.move(items, 1, #items, #list + 1, list)
end

-- Gives `state` the space and the variables of a set that it is to contain.
local function absorb(state, other, fixed_vars)
    if state.space and other.space and state.space ~= other.space then
        core.fail('a set in space "%s" cannot be combined with one in space "%s"', state.space, other.space)
    end
    state.space = state.space or other.space
    append(state.occurring, other.occurring)
    append(state.occurring, other.vars or {})
    if other.vars and not fixed_vars then
        local vars, seen = kinds.copy(state.vars or {}), kinds.places(state.vars or {})
        for _, name in ipairs(other.vars) do
            vars[#vars + 1] = not seen[name] and name or nil
        end
        if state.vars and (state.space or "affine") ~= "affine" and (#vars ~= #state.vars or #vars ~= #other.vars) then
            core.fail("sets on spheres in different variables cannot be combined")
        end
        state.vars = vars
    end
    return other.formula
end

local function entry_formula(state, entry, where, texts, declared, origin)
    local kind = kinds.of(entry)
    if kind == "set" then
        return absorb(state, states[entry], declared)
    elseif kind == "string" then
        local parsed = source.parse(entry, declared or {}, origin)
        texts[#texts + 1] = parsed
        for name in pairs(parsed.places) do
            state.occurring[#state.occurring + 1] = name
        end
        parsed.tree = decode(parsed.formula or { set.SIGNS.le, 1 }, parsed.polys)
        return parsed.tree
    elseif kind == "boolean" then
        core.fail('%s is a boolean, as Lua makes of p == q: write eq(p, q), or the string "p = q"', where)
    elseif kind ~= "poly" and kind ~= "rat" and kind ~= "number" then
        kinds.refuse(where, "a formula, a polynomial or a set", entry)
    end
    local p = poly.coerce(entry, where)
    append(state.occurring, (core.call("poly_describe", p, nil)))
    return { poly = p, signs = set.SIGNS.le }
end

-- A fault in a line of a file is reported with its place.
local function check_lines(texts, space, ignored)
    for _, parsed in ipairs(texts) do
        local atoms = {}
        if parsed.origin then
            encode(parsed.tree, atoms)
        end
        for _, atom in ipairs(atoms) do
            local ok, message = pcall(check_degree, atom, space, ignored)
            if not ok then
                source.fail_at(parsed.text, parsed.text:find("%S"), message, parsed.origin)
            end
        end
    end
end

---A set from its description, without the checks that depend on a parameter.
---@param x any a set, a table, a formula or a polynomial
---@param where string
---@param context? {parameter: string?, origins: table[]?}
---@return set
function set.coerce(x, where, context)
    local kind = kinds.of(x)
    if kind == "set" then
        return x
    elseif kind == "string" or kind == "poly" or kind == "boolean" then
        x = { x }
    elseif kind ~= "table" and kind ~= "list" then
        kinds.refuse(where, "a set, a table of constraints or a formula", x)
    end
    kinds.table(x, where, { "vars", "space" })
    context = context or {}
    local declared = x.vars ~= nil and source.names(x.vars, where .. ": vars") or nil
    local space = x.space ~= nil and kinds.choice(x.space, where .. ": space", SPACES) or nil
    local state = { occurring = {}, vars = declared, space = space }
    local texts = {}
    state.formula = join("and", kinds.map(x, function(entry, i)
        return entry_formula(state, entry, ("%s: constraint %d"):format(where, i), texts, declared,
            (context.origins or {})[i])
    end))
    state.occurring = core.call("sort_names", state.occurring)
    local known, allowed = kinds.places(state.occurring), declared and kinds.places(declared)
    if allowed and context.parameter then
        allowed[context.parameter] = true
    end
    for _, parsed in ipairs(texts) do
        source.check_names(parsed, known, allowed)
    end
    check_lines(texts, state.space or "affine", not (allowed or {}).eps and "eps" or nil)
    return wrap(state)
end

---@param spec table|string|poly|set
---@return set
function set.new(spec)
    local S = set.coerce(spec, "set: argument #1")
    set.system(S)
    return S
end

---@param name string one of the keys of set.SIGNS
---@return fun(p: poly, q?: poly): set
function set.relation(name)
    return function(p, q)
        local difference =
            poly.coerce(p, name .. ": argument #1") - poly.operand(q == nil and 0 or q, name .. ": argument #2")
        return wrap { formula = { poly = difference, signs = set.SIGNS[name] }, occurring = difference:variables() }
    end
end

local function combination(op, symbol)
    return function(a, b)
        local state = { occurring = {} }
        local left = absorb(state, states[set.coerce(a, ("the left operand of '%s'"):format(symbol))])
        local right = absorb(state, states[set.coerce(b, ("the right operand of '%s'"):format(symbol))])
        state.formula = join(op, { left, right })
        state.occurring = core.call("sort_names", state.occurring)
        return wrap(state)
    end
end

Set.__band, Set.__bor = combination("and", "&"), combination("or", "|")

function Set.__bnot(S)
    local state = states[S]
    return wrap { formula = negate(state.formula), occurring = state.occurring, vars = state.vars, space = state.space }
end

function Set.__index(S, key)
    if key == "vars" then
        return rows.list(variables_of(states[S]))
    end
    return key == "space" and (states[S].space or "affine") or set.methods[key]
end

function Set.__newindex()
    core.fail("a set cannot be changed: make another, as in set{ S, vars = ... }")
end

---@param S set
---@return table formula
function set.formula(S)
    return states[S].formula
end

---The names, with an ellipsis for most of a long list.
---@param names string[]
---@param dots string
---@return string[]
function set.abridge(names, dots)
    return #names > 8 and { names[1], names[2], dots, names[#names] } or names
end

function Set.__tostring(S)
    local vars, space = S.vars, S.space
    local names = set.abridge(vars, "...")
    local point = space == "projective" and "[" .. table.concat(names, " : ") .. "]"
        or #names == 1 and names[1] or "(" .. table.concat(names, ", ") .. ")"
    local ambient = space == "affine" and "R^" .. #vars or (space == "sphere" and "S^" or "RP^") .. #vars - 1
    return ("{ %s in %s : %s }"):format(point, ambient, set.spell_formula(states[S].formula))
end

return set
