-- Pencils of quadratic forms, in the paper's notation.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local matrix = require "quadchi.objects.matrix"
local number = require "quadchi.objects.number"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local signs = require "quadchi.objects.signs"
local source = require "quadchi.input.source"

local pencil = { methods = {} }

---@class PencilState
---@field forms poly[]
---@field vars string[]
---@field has_eps boolean
---@field code table in the core's encoding

local states = kinds.private()
local Pencil = kinds.define("pencil", {})

---@param P any
---@param method string
---@return PencilState
function pencil.state(P, method)
    return states[kinds.check(P, "pencil", method .. ": argument #1")]
end

local function read_form(entry, where, vars)
    if not matrix.is_matrix(entry) and kinds.of(entry) ~= "table" then
        return poly.coerce(entry, where), vars
    end
    local m, size = matrix.symmetric(entry, where)
    vars = vars or poly.numbered("X", 0, size - 1)
    if size ~= #vars then
        core.fail("%s is %d by %d, but the pencil has %d variables", where, size, size, #vars)
    end
    return m:poly(vars), vars
end

---@param spec table forms or symmetric matrices, and optionally `vars`
---@return pencil
function pencil.new(spec)
    local where = "pencil: argument #1"
    if #kinds.table(spec, where, { "vars" }) == 0 then
        core.fail("%s needs at least one form", where)
    end
    local vars = spec.vars ~= nil and source.names(spec.vars, "pencil: vars") or nil
    local forms = lists.map(spec, function(entry, i)
        local form
        form, vars = read_form(entry, ("%s: form %d"):format(where, i), vars)
        return form
    end)
    local description = lists.copy(forms)
    description.vars, description.space = vars, "sphere"
    local system = set.system_of_forms(set.coerce(description, where))
    if #system.vars == 0 then
        core.fail("%s has no variables: list them in vars", where)
    elseif system.irrational then
        core.fail("%s must have rational coefficients; set{...} takes algebraic ones", where)
    end
    local P = setmetatable({}, Pencil)
    states[P] = { forms = forms, vars = system.vars, has_eps = system.parameter ~= nil, code = system.code }
    return P
end

local function weights(state)
    return poly.numbered("Z", 1, #state.forms)
end

---@param P pencil
---@return poly[][]
function pencil.methods.matrix(P)
    local state = pencil.state(P, "matrix")
    local place, grid, zero = lists.places(state.vars), {}, poly.new(0)
    for i = 1, #state.vars do
        grid[i] = lists.map(state.vars, function()
            return zero
        end)
    end
    for f, weight in ipairs(lists.map(weights(state), poly.variable)) do
        for _, term in ipairs(state.forms[f]:terms()) do
            local entry, ends = weight * term.coefficient, {}
            for name, exponent in pairs(term.powers) do
                ends[#ends + 1] = place[name]
                entry = place[name] and entry or entry * poly.variable(name) ^ exponent
            end
            local i, j = ends[1], ends[2] or ends[1]
            grid[i][j] = grid[i][j] + (i == j and entry or entry / 2)
            grid[j][i] = grid[i][j]
        end
    end
    return setmetatable(lists.map(grid, rows.list), matrix.PolyMatrix)
end

-- C_0 .. C_k and the leading 1.
local function coefficients(state)
    if not state.coefficients then
        local names = weights(state)
        if state.has_eps then
            table.insert(names, 1, "eps")
        end
        local list = core.call("pencil_coefficients", state.code, names)
        list[#list + 1] = poly.new(1)
        state.coefficients = list
    end
    return state.coefficients
end

---@param P pencil
---@return poly
function pencil.methods.charpoly(P)
    local list, sum, t = coefficients(pencil.state(P, "charpoly")), 0, poly.variable("T")
    for i = #list, 1, -1 do
        sum = list[i] + sum * t
    end
    poly.powers_of_t[sum] = list
    return sum
end

---@param P pencil
---@param i integer
---@return poly
function pencil.methods.coefficient(P, i)
    local state = pencil.state(P, "coefficient")
    i = kinds.integer(i, "coefficient: argument #2", 0, #state.vars)
    return coefficients(state)[i + 1]
end

-- By Descartes' rule. The sign of a polynomial in eps is that of its lowest term.
local function infinitesimal_index(state, point)
    local values, changes, last = {}, 0, true
    for i, name in ipairs(weights(state)) do
        values[name] = number.rational(point[i], "index: with eps, each weight")
    end
    for i = #state.vars, 1, -1 do
        local terms = coefficients(state)[i]:substitute(values):terms()
        if #terms > 0 and (terms[#terms].coefficient > 0) ~= last then
            changes, last = changes + 1, not last
        end
    end
    return changes
end

---@param P pencil
---@param point (number|string|rat|algebraic)[]
---@return integer
function pencil.methods.index(P, point)
    local state = pencil.state(P, "index")
    if #kinds.table(point, "index: argument #2") ~= #state.forms then
        core.fail("index: argument #2 must have a weight for each of the %d forms, not %d", #state.forms, #point)
    end
    point = lists.map(point, function(weight, i)
        return number.real(weight, "index: weight " .. i)
    end)
    return state.has_eps and infinitesimal_index(state, point) or core.call("pencil_index", state.code, point)
end

-- The core gives a point of Omega by its coordinates after the first that is not zero, which is -1.
local function complete(tail, count)
    local point = {}
    for i = 1, count - #tail do
        point[i] = number.rat(i == count - #tail and -1 or 0)
    end
    return rows.point(table.move(tail, 1, #tail, #point + 1, point))
end

local Arc = kinds.define("arc", {
    __tostring = function(arc)
        return ("%s to %s"):format(arc.from, arc.to)
    end,
})

-- Gives each row its open arcs and its points. Returns the cells in order from (-1, 0) to (0, -1).
local function trace_arc(list, cells)
    local ordered = {}
    for i, cell in ipairs(cells) do
        ordered[i < #cells and #cells - i or i] =
            { row = list[cell.row], dim = cell.dim, point = complete(cell.sample, 2) }
    end
    for _, row in ipairs(list) do
        row.arcs, row.points = rows.list {}, rows.list {}
    end
    for i, cell in ipairs(ordered) do
        if cell.dim == 0 then
            table.insert(cell.row.points, cell.point)
        else
            table.insert(cell.row.arcs, setmetatable({ from = ordered[i - 1].point, to = ordered[i + 1].point }, Arc))
        end
    end
    return ordered
end

-- A row's part of the arc, as intervals of the slope Z2/Z1.
local function slope_column(ordered)
    local function show(row, spell, tex)
        local function slope(i)
            return i == #ordered and (tex and "\\infty" or "inf") or spell(-ordered[i].point[2])
        end
        local pieces, first = {}, nil
        for i, cell in ipairs(ordered) do
            first = cell.row == row and (first or i) or nil
            if first and (ordered[i + 1] or {}).row ~= row then
                local opens, closes = ordered[first].dim, cell.dim
                pieces[#pieces + 1] = first == i and closes == 0 and slope(i) or ("%s%s, %s%s"):format(
                    opens == 0 and "[" or "(", slope(first - opens), slope(i + closes), closes == 0 and "]" or ")")
            end
        end
        return table.concat(pieces, tex and ",\\ " or ", ")
    end
    return { title = "Z2/Z1", tex = "Z_2/Z_1", show = show }
end

---@param P pencil
---@return table rows
---@return table[]? cells for two forms, in order along the arc
function pencil.conditions(P)
    local state = pencil.state(P, "sign_conditions")
    local list, cells = core.call("pencil_signs", state.code, not state.has_eps)
    for _, row in ipairs(list) do
        row.sample = row.sample and complete(row.sample, #state.forms)
    end
    local ordered = #cells > 0 and trace_arc(list, cells) or nil
    local extra = ordered and { slope_column(ordered) }
    if extra and #state.vars <= 4 then
        table.insert(extra, 1, signs.SAMPLE_COLUMN)
    end
    return signs.table(list, extra), ordered
end

---@param P pencil
---@return table
function pencil.methods.sign_conditions(P)
    return (pencil.conditions(P))
end

---@param layers integer[] from j = 0 on
---@return table
function pencil.filtration_rows(layers)
    local total = 0
    local list = lists.map(layers, function(layer, i)
        total = total + layer
        return { j = i - 1, chi = total, layer = layer }
    end)
    return rows.new(list, {
        columns = {
            { title = "j", tex = "j", key = "j" },
            { title = "chi", tex = "\\chi(\\Omega_j)", key = "chi" },
            { title = "layer", tex = "\\chi^{BM}(\\Omega_j \\setminus \\Omega_{j-1})", key = "layer" },
        },
    })
end

---@param P pencil
---@return table
function pencil.methods.filtration(P)
    return pencil.filtration_rows(core.call("pencil_layers", pencil.state(P, "filtration").code))
end

---@param P pencil
---@return table
function pencil.methods.spectral_sequence(P)
    local state = pencil.state(P, "spectral_sequence")
    if #state.forms > 3 then
        core.fail("spectral_sequence: the pencil must have at most three forms, not %d", #state.forms)
    elseif state.has_eps then
        core.fail("spectral_sequence: the forms must not contain eps")
    end
    local page, k, list = core.call("pencil_page", state.code), #state.vars - 1, {}
    for j = 0, k do
        list[j + 1] = table.move(page[k - j + 1], 1, #state.forms, 0, { j = j, q = k - j })
    end
    local columns = { { title = "j", tex = "j", key = "j" }, { title = "q", tex = "q", key = "q" } }
    for p = 0, #state.forms - 1 do
        columns[p + 3] = { title = ("E2(%d,q)"):format(p), tex = ("\\dim E_2^{%d,q}"):format(p), key = p }
    end
    return rows.new(list, { columns = columns })
end

---@param P pencil
---@return integer
function pencil.methods.euler_union(P)
    return core.call("pencil_characteristic", pencil.state(P, "euler_union").code, true)
end

---@param P pencil
---@return integer
function pencil.methods.euler_intersection(P)
    return core.call("pencil_characteristic", pencil.state(P, "euler_intersection").code, false)
end

function Pencil.__index(P, key)
    if key == "forms" or key == "vars" then
        return rows.list(lists.copy(states[P][key]))
    end
    return pencil.methods[key]
end

function Pencil.__newindex()
    core.fail("a pencil cannot be changed")
end

function Pencil.__tostring(P)
    local state = states[P]
    local lines = lists.map(state.forms, function(form, i)
        return ("  P%d = %s"):format(i, form)
    end)
    return ("pencil on S^%d in %s\n%s"):format(#state.vars - 1, table.concat(source.abridge(state.vars, "..."), ", "),
        table.concat(lines, "\n"))
end

return pencil
