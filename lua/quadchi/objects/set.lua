-- Sets: a formula, and the space that it lies in.

local core = require "quadchi.core"
local doubts = require "quadchi.input.doubts"
local formula = require "quadchi.objects.formula"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local matrix = require "quadchi.objects.matrix"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local source = require "quadchi.input.source"
local system = require "quadchi.objects.system"

-- Modules above this one add their own methods.
local set = { methods = {} }

set.SIGNS, set.HEADS, set.spell_formula = formula.SIGNS, formula.HEADS, formula.spell
local SPACES = { "affine", "sphere", "projective" }
local LONGEST_KEPT_TEXT = 200

---The lists of names may hold further lists, so that joining two sets takes constant time.
---@class SetState
---@field formula table to be settled
---@field occurring table the variables in the text or the polynomials, in any order
---@field typed table those that were read from a text
---@field text string? as it was typed, if it is short
---@field vars string[]? if they were listed
---@field space string? if it was named

local states = kinds.private()
local Set = kinds.define("set", {})

local function wrap(state)
    local object = setmetatable({}, Set)
    states[object] = state
    return object
end

local function occurring(state)
    state.names = state.names or core.call("sort_names", lists.leaves(state.occurring))
    state.occurring = state.names
    return state.names
end

local function variables_of(state, parameter)
    return lists.filter(state.vars or occurring(state), function(name)
        return name ~= parameter and (state.vars or name ~= "eps")
    end)
end

local function lay_out(state, real_parameter)
    if state.system and not real_parameter then
        return state.system
    end
    local vars, parameter = variables_of(state, real_parameter), real_parameter
    local listed = lists.places(vars)
    for _, name in ipairs(occurring(state)) do
        if name == "eps" and not listed.eps and not parameter then
            parameter = name
        elseif not listed[name] and name ~= parameter then
            core.fail(name == "eps" and "a profile cannot have '%s'" or "the variable '%s' is missing from vars", name)
        end
    end
    local f = formula.settle(state.formula)
    local laid = system.new(f, state.space or "affine", vars, parameter, not real_parameter)
    if not state.vars and (state.space or "affine") ~= "affine" then
        local atoms = {}
        formula.encode(f, atoms)
        doubts.check_dropped(lists.map(atoms, function(atom)
            return atom.poly
        end), vars, parameter)
    end
    state.system = not real_parameter and laid or state.system
    return laid
end

---Checks a set that a question is asked of, and lays it out for the core.
---@param S set
---@param parameter? string a variable that is to be a coefficient
---@return System
function set.system(S, parameter)
    local state = states[S]
    local laid = lay_out(state, parameter)
    if not state.vars then
        state.typed = lists.leaves(state.typed)
        doubts.check_shadows(laid.vars, lists.places(state.typed))
    end
    return laid
end

---The same for the forms of a pencil, which must be homogeneous.
---@param S set
---@return System
function set.system_of_forms(S)
    local atoms = {}
    formula.encode(set.formula(S), atoms)
    local parameter = not lists.places(S.vars).eps and lists.places(occurring(states[S])).eps and "eps" or nil
    for _, atom in ipairs(atoms) do
        system.check_form(atom, parameter, "on the sphere")
    end
    return set.system(S)
end

---The affine set with the formula of a set of any space: for a projective one, its cone.
---@param S set
---@return set
function set.cone(S)
    local state = states[S]
    return wrap { formula = state.formula, occurring = state.occurring, typed = {}, vars = S.vars }
end

-- Gives `state` the space and the variables of a set that it is to contain.
local function absorb(state, other, fixed_vars)
    if state.space and other.space and state.space ~= other.space then
        core.fail('a set in space "%s" cannot be combined with one in space "%s"', state.space, other.space)
    end
    state.space = state.space or other.space
    table.insert(state.occurring, other.occurring)
    table.insert(state.typed, other.typed)
    state.occurring[#state.occurring + 1] = other.vars
    if other.vars and not fixed_vars and other.vars ~= state.vars then
        local vars = lists.leaves { state.vars or {}, other.vars }
        if state.vars and (state.space or "affine") ~= "affine" and (#vars ~= #state.vars or #vars ~= #other.vars) then
            core.fail("sets on spheres in different variables cannot be combined")
        end
        state.vars = vars
    end
end

-- The typed texts of the parts, joined; or nil if one is missing or the whole is long.
local function join_texts(op, parts)
    local texts, length = {}, 0
    for i, part in ipairs(parts) do
        length = length + #(part.text or "")
        if not part.text or length > LONGEST_KEPT_TEXT then
            return nil
        end
        local loose = #parts > 1 and part.formula.op and part.formula.op ~= op
        texts[i] = loose and "(" .. part.text .. ")" or part.text
    end
    return #texts > 0 and table.concat(texts, " " .. op .. " ") or nil
end

local function state_of_text(parsed)
    local names = lists.keys(parsed.places)
    parsed.tree = formula.decode(parsed.formula or { formula.SIGNS.le, 1 }, parsed.polys)
    return {
        formula = parsed.tree, occurring = names, typed = names, vars = parsed.vars, space = parsed.space,
        text = parsed.formula and not parsed.vars and parsed.text or nil,
    }
end

local function state_of_atom(p, signs)
    return { formula = { poly = p, signs = signs }, occurring = poly.outline(p), typed = {} }
end

local POLYNOMIALS = { poly = true, rat = true, algebraic = true, number = true }

local function state_of_entry(entry, where)
    local kind = kinds.of(entry)
    if kind == "set" then
        return states[entry]
    elseif kind == "boolean" then
        core.fail('%s is a boolean, as Lua makes of p == q: write eq(p, q), or the string "p = q"', where)
    elseif not POLYNOMIALS[kind] and not matrix.is_matrix(entry) then
        kinds.refuse(where, "a formula, a polynomial or a set", entry)
    end
    return state_of_atom(poly.coerce(entry, where), formula.SIGNS.le)
end

-- The state of each entry, and what was parsed. All the texts go to the core together.
local function read_entries(entries, where, declared, origins)
    local texts, text_origins = {}, {}
    for i, entry in ipairs(entries) do
        if type(entry) == "string" then
            texts[#texts + 1] = entry
            text_origins[#texts] = origins and origins[i]
        end
    end
    local parsed, read = #texts > 0 and source.parse_all(texts, declared or {}, text_origins) or {}, 0
    return lists.map(entries, function(entry, i)
        if type(entry) ~= "string" then
            return states[entry] or state_of_entry(entry, ("%s: constraint %d"):format(where, i))
        end
        read = read + 1
        return state_of_text(parsed[read])
    end), parsed
end

-- A fault in a line of a file is reported with its place.
local function check_lines(texts, space, parameter)
    for _, parsed in ipairs(texts) do
        local atoms = {}
        if parsed.origin then
            formula.encode(parsed.tree, atoms)
        end
        for _, atom in ipairs(atoms) do
            local ok, message = pcall(system.check_atom, atom, space, parsed.places[parameter] and parameter)
            if not ok then
                source.fail_at(parsed.text, parsed.text:find("%S"), message, parsed.origin)
            end
        end
    end
end

local function without(names, removed)
    return lists.filter(names, function(name)
        return not removed[name]
    end)
end

local function substitute(state, names, values)
    local present = lists.places(lists.leaves { occurring(state), state.vars })
    for _, name in ipairs(names) do
        if not present[name] then
            core.fail("substitute: the set has no variable '%s'", name)
        end
    end
    local replace, images = poly.substitution(names, values)
    local gained = core.call("sort_names", lists.leaves(lists.map(images, poly.methods.variables)))
    local replaced, returned = lists.places(names), lists.places(gained)
    local gone = lists.places(without(names, returned))
    local function transform(p)
        return #without(p:variables(), replaced) < #p:variables() and replace(p) or p
    end
    return {
        formula = formula.map(formula.settle(state.formula), transform), space = state.space,
        occurring = { without(occurring(state), gone), gained }, typed = without(lists.leaves(state.typed), replaced),
        vars = state.vars and lists.leaves { without(state.vars, gone), without(gained, { eps = true }) },
    }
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
    kinds.table(x, where, { "vars", "space", "substitute" })
    context = context or {}
    local declared = x.vars ~= nil and source.names(x.vars, where .. ": vars") or nil
    local space = x.space ~= nil and kinds.choice(x.space, where .. ": space", SPACES) or nil
    local given, values = poly.named_values(x.substitute or {}, where .. ": substitute")
    local state = { occurring = {}, typed = {}, vars = declared, space = space }
    local listed = declared and lists.leaves { declared, given, context.parameter }
    local parts, texts = read_entries(x, where, listed, context.origins)
    state.formula = formula.join("and", lists.map(parts, function(part)
        absorb(state, part, declared)
        return formula.settle(part.formula)
    end))
    state.text = join_texts("and", parts)
    local known = lists.places(occurring(state))
    local allowed = listed and lists.places(listed)
    for _, parsed in ipairs(texts) do
        source.check_names(parsed, known, allowed)
    end
    check_lines(texts, state.space or "affine", not (allowed or {}).eps and "eps" or nil)
    return wrap(#given > 0 and substitute(state, given, values) or state)
end

---@param spec table|string|poly|set
---@return set
function set.new(spec)
    local S = set.coerce(spec, "set: argument #1")
    lay_out(states[S])
    return S
end

---@param S set
---@param values table
---@return set
function set.methods.substitute(S, values)
    local state = states[set.coerce(S, "substitute: argument #1")]
    return wrap(substitute(state, poly.named_values(values, "substitute: argument #2")))
end

local function is_array(x)
    return kinds.of(x) == "vector" or matrix.is_matrix(x) and #x * #x[1] > 1
end

-- The differences of the entries. A scalar stands for each entry of a vector, and 0 for those of a matrix too.
local function differences(p, q, name)
    local array, other = is_array(p) and p or q, is_array(p) and q or p
    local shaped = matrix.coerce(array, name)
    if name ~= "eq" and name ~= "ne" and math.min(shaped:size()) > 1 then
        core.fail("%s compares vectors entry by entry, but no matrices: name the entries or minors you mean", name)
    elseif type(other) ~= "table" and not is_array(other) then
        other = poly.coerce(other, name .. ": each scalar")
        if math.min(shaped:size()) > 1 and other:degree() >= 0 then
            core.fail("%s cannot compare a matrix with a scalar c but 0: write c * identity(n)", name)
        end
        return matrix.rows(matrix.map(shaped, function(entry)
            return is_array(p) and entry - other or other - entry
        end))
    elseif kinds.of(other) == "table" and type(other[1]) == "table" then
        other = matrix.coerce(other, name)
    end
    return matrix.rows(matrix.coerce(is_array(p) and p - other or other - q, name))
end

local function compare_arrays(p, q, name)
    local state, atoms = { occurring = {}, typed = {} }, {}
    for _, row in ipairs(differences(p, q, name)) do
        for _, entry in ipairs(row) do
            local part = state_of_atom(poly.coerce(entry, name), formula.SIGNS[name])
            absorb(state, part)
            atoms[#atoms + 1] = part.formula
        end
    end
    state.formula = formula.join(name == "ne" and "or" or "and", atoms)
    return state
end

---@param name string one of the keys of set.SIGNS
---@return fun(p: poly|vector|matrix, q?: poly|vector|matrix): set
function set.relation(name)
    local first, second = name .. ": argument #1", name .. ": argument #2"
    return function(p, q)
        q = q == nil and 0 or q
        if is_array(p) or is_array(q) then
            return wrap(compare_arrays(p, q, name))
        end
        p = poly.coerce(p, first)
        return wrap(state_of_atom(q == 0 and p or p - poly.operand(q, second), formula.SIGNS[name]))
    end
end

local function combination(op, symbol)
    local first, second = ("the left operand of '%s'"):format(symbol), ("the right operand of '%s'"):format(symbol)
    return function(a, b)
        local left, right = states[set.coerce(a, first)], states[set.coerce(b, second)]
        local state = { occurring = {}, typed = {}, text = join_texts(op, { left, right }) }
        absorb(state, left)
        absorb(state, right)
        state.formula = formula.link(op, left.formula, right.formula)
        return wrap(state)
    end
end

Set.__band, Set.__bor = combination("and", "&"), combination("or", "|")

function Set.__bnot(S)
    local state = states[S]
    return wrap {
        formula = formula.negate(set.formula(S)), occurring = state.occurring, typed = state.typed, vars = state.vars,
        space = state.space, text = state.text and "not (" .. state.text .. ")",
    }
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
    return formula.settle(states[S].formula)
end

---@param S set
---@return string? text its constraints as they were typed, if they all were and are short
function set.typed(S)
    return states[S].text
end

function Set.__tostring(S)
    local vars, space = S.vars, S.space
    local names = source.abridge(vars, "...")
    local point = space == "projective" and "[" .. table.concat(names, " : ") .. "]"
        or #names == 1 and names[1] or "(" .. table.concat(names, ", ") .. ")"
    local ambient = space == "affine" and "R^" .. #vars or (space == "sphere" and "S^" or "RP^") .. #vars - 1
    return ("{ %s in %s : %s }"):format(point, ambient, formula.spell(set.formula(S)))
end

return set
