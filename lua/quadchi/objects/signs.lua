-- Tables of sign conditions.

local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local source = require "quadchi.input.source"

local signs = {}

signs.SAMPLE_COLUMN = { title = "sample", tex = "\\mbox{sample}", key = "sample" }

local MARKS = { [-1] = "-", [0] = "0", [1] = "+" }

local function by_signs(a, b)
    for i, sign in ipairs(a.signs) do
        if sign ~= b.signs[i] then
            return sign < b.signs[i]
        end
    end
    return false
end

local function show_signs(row, _, tex)
    local marks = lists.map(row.signs, function(sign)
        return tex and "{" .. MARKS[sign] .. "}" or MARKS[sign]
    end)
    return table.concat(marks, (#marks > 12 and "") or (tex and "\\," or " "))
end

---Sorts rows from the core, and lays them out.
---@param list table[]
---@param extra? Column[] shown instead of the samples
---@return table
function signs.table(list, extra)
    table.sort(list, by_signs)
    local columns = { { title = "signs", tex = "\\sigma", show = show_signs } }
    local first = list[1] or {}
    columns[2] = first.index and { title = "index", tex = "n(\\sigma)", key = "index" }
    table.insert(columns, { title = "chi_bm", tex = "\\chi^{BM}", key = "chi_bm" })
    table.insert(columns, { title = "dim", tex = "\\dim", key = "dim" })
    for _, column in ipairs(extra or { first.sample and signs.SAMPLE_COLUMN }) do
        table.insert(columns, column)
    end
    for _, row in ipairs(list) do
        row.signs, row.sample = rows.list(row.signs), row.sample and rows.point(row.sample)
    end
    return rows.new(list, { columns = columns })
end

---@param polys (poly|string)[]
---@param options? {on: poly|string|table, vars: string|table}
---@return table
function signs.sign_conditions(polys, options)
    if kinds.of(polys) == "pencil" then
        return polys:sign_conditions()
    end
    local where = "sign_conditions: argument #1"
    local family = lists.map(kinds.table(polys, where), function(p, i)
        return poly.coerce(p, ("%s: polynomial %d"):format(where, i))
    end)
    options = kinds.options(options, "sign_conditions: argument #2", { "on", "vars" })
    local equations = type(options.on) == "table" and options.on or { options.on }
    local on = poly.new(0)
    for _, equation in ipairs(kinds.table(equations, "sign_conditions: on")) do
        equation = poly.coerce(equation, "sign_conditions: on")
        on = #equations == 1 and equation or on + equation ^ 2
    end
    family[#family + 1] = on

    local names = options.vars ~= nil and source.names(options.vars, "sign_conditions: vars") or {}
    local listed, infinitesimal = lists.places(names), false
    for _, p in ipairs(family) do
        if poly.is_irrational(p) then
            core.fail("sign_conditions: the coefficients must be rational")
        end
        for _, name in ipairs(p:variables()) do
            if name == "eps" and not listed.eps then
                infinitesimal = true
            elseif not options.vars then
                names[#names + 1] = name
            elseif not listed[name] then
                core.fail("sign_conditions: the variable '%s' is missing from vars", name)
            end
        end
    end
    names = options.vars and names or core.call("sort_names", names)
    if infinitesimal then
        table.insert(names, 1, "eps")
    end
    return signs.table((core.call("family_signs", names, infinitesimal, family)))
end

return signs
