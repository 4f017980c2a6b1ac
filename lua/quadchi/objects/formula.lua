-- Formulas. One is an atom {poly, signs}, or a list of formulas with `op`. The signs are a mask: 1 allows
-- negative, 2 zero and 4 positive. Negations are pushed into the atoms.

local core = require "quadchi.core"
local lists = require "quadchi.lists"
local poly = require "quadchi.objects.poly"

local formula = {}

formula.SIGNS = { lt = 1, eq = 2, le = 3, gt = 4, ne = 5, ge = 6 }
formula.SYMBOLS = { "<", "=", "<=", ">", "!=", ">=" }
-- In the core's encoding an atom starts with its signs, and any other formula with one of these.
formula.HEADS = { ["and"] = -1, ["or"] = -2 }
formula.TRUE = { op = "and", depth = 1, size = 0 }
local MIRRORED = { 4, 2, 6, 1, 5, 3 }
local ANY_SIGN = 7
local MOST_ATOMS = 20000000

-- Adds a part to the depth and the number of atoms of a node.
local function measure(node, part)
    node.depth = math.max(node.depth, (part.depth or 0) + (part.op == node.op and 0 or 1))
    node.size = node.size + (part.size or 1)
    if node.depth > 2 * core.limits.nesting + 3 then
        core.fail("the nesting passes the limit of %d levels", core.limits.nesting)
    elseif node.size > MOST_ATOMS then
        core.fail("the formula passes the limit of %d comparisons", MOST_ATOMS)
    end
end

---@param op "and"|"or"
---@param parts table[]
---@return table formula
function formula.join(op, parts)
    local node = { op = op, depth = 1, size = 0 }
    for _, part in ipairs(parts) do
        measure(node, part)
        if part.op == op then
            table.move(part, 1, #part, #node + 1, node)
        else
            node[#node + 1] = part
        end
    end
    return #node == 1 and node[1] or node
end

---The same for two parts, in constant time. The result, as its parts may be, is to be given to formula.settle.
---@param op "and"|"or"
---@param left table
---@param right table
---@return table
function formula.link(op, left, right)
    local node = { op = op, depth = 1, size = 0, left = left, right = right }
    measure(node, left)
    measure(node, right)
    return node
end

---@param node table a formula, or what formula.link gave
---@return table formula
function formula.settle(node)
    if not node.left then
        return node.settled or node
    end
    local parts, pending = {}, { node }
    while #pending > 0 do
        local part = table.remove(pending)
        if part.left and part.op == node.op then
            pending[#pending + 1] = part.right
            pending[#pending + 1] = part.left
        else
            parts[#parts + 1] = formula.settle(part)
        end
    end
    node.settled, node.left, node.right = formula.join(node.op, parts), nil, nil
    return node.settled
end

---@param f table
---@return table
function formula.negate(f)
    if f.poly then
        return { poly = f.poly, signs = ANY_SIGN - f.signs }
    end
    return formula.join(f.op == "and" and "or" or "and", lists.map(f, formula.negate))
end

---@param f table
---@param transform fun(p: poly): poly
---@return table
function formula.map(f, transform)
    if f.poly then
        return { poly = transform(f.poly), signs = f.signs }
    end
    return formula.join(f.op, lists.map(f, function(part)
        return formula.map(part, transform)
    end))
end

---@param code table in the core's encoding
---@param polys poly[]
---@return table
function formula.decode(code, polys)
    if code[1] >= 0 then
        return { poly = polys[code[2]], signs = code[1] }
    end
    local parts = {}
    for i = 2, #code do
        parts[i - 1] = formula.decode(code[i], polys)
    end
    return formula.join(code[1] == formula.HEADS["and"] and "and" or "or", parts)
end

---@param f table
---@param atoms table[] gains the atoms, in order
---@return table code
function formula.encode(f, atoms)
    if f.poly then
        atoms[#atoms + 1] = f
        return { f.signs, #atoms }
    end
    local code = { formula.HEADS[f.op] }
    for i, part in ipairs(f) do
        code[i + 1] = formula.encode(part, atoms)
    end
    return code
end

-- The constant term, and whether the leading one is negative.
local function ends(p)
    local _, _, _, constant, sign = core.call("poly_describe", p, nil)
    if constant then
        return constant, sign < 0
    end
    local terms = p:terms()
    local last = terms[#terms]
    return poly.coerce(next(last.powers) and 0 or last.coefficient, "a constant"), terms[1].coefficient < 0
end

---An atom as it is written: a positive leading term, and the constant on the right.
---@param atom table
---@return poly left
---@return integer signs
---@return rat|poly right
function formula.sides(atom)
    local constant, negative = ends(atom.poly)
    if atom.poly:degree() <= 0 then
        return atom.poly, atom.signs, constant - constant
    elseif negative then
        return constant - atom.poly, MIRRORED[atom.signs], constant
    end
    return atom.poly - constant, atom.signs, -constant
end

local PLAIN = {
    spell = tostring, symbols = formula.SYMBOLS, ["and"] = " and ", ["or"] = " or ", group = "(%s)",
    empty = { ["and"] = "true", ["or"] = "false" },
}

---@param f table
---@param style? table
---@return string
function formula.spell(f, style)
    style = style or PLAIN
    if f.poly then
        local left, signs, right = formula.sides(f)
        return ("%s %s %s"):format(style.spell(left), style.symbols[signs], style.spell(right))
    end
    local parts = lists.map(f, function(part)
        local text = formula.spell(part, style)
        return #part > 0 and style.group:format(text) or text
    end)
    return #parts > 0 and table.concat(parts, style[f.op]) or style.empty[f.op]
end

return formula
