-- The paper's algorithm, step by step on the user's input. Every number is computed from the step before.

local basic = require "quadchi.basic"
local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local pencil = require "quadchi.pencil"
local poly = require "quadchi.poly"
local rows = require "quadchi.rows"
local set = require "quadchi.set"
local terminal = require "quadchi.terminal"

local explain = {}

local MOST_DETAILED_SUBSETS, MOST_LISTED_SUBSETS, MOST_FORMS = 7, 31, 16
local MOST_ROWS, MOST_TERMS, MOST_SHOWN_SIZE, MOST_CHARACTERS = 12, 16, 6, 200

local function say(indent, template, ...)
    local margin = (" "):rep(indent)
    core.print(table.concat(terminal.wrap(margin .. template:format(...), terminal.prose_width(), margin .. "  "),
        "\n"))
end

local function heading(template, ...)
    core.print("\n" .. terminal.styled("bold", template:format(...)))
end

local function block(text)
    for line in text:gmatch("[^\n]+") do
        core.print(kinds.shorten("    " .. line, terminal.prose_width()))
    end
end

local function brief(x)
    local text = tostring(x)
    if #text > MOST_CHARACTERS and kinds.of(x) == "poly" then
        return ("%s (%d terms)"):format(kinds.shorten(text, 50), #x:terms())
    end
    return kinds.shorten(text, MOST_CHARACTERS)
end

local function bracketed(value)
    return value < 0 and "(" .. value .. ")" or tostring(value)
end

-- The terms carry their signs, as in "+ 2" and "- (-1)".
local function sum_text(terms)
    local shown = table.move(terms, 1, math.min(#terms, MOST_TERMS), 1, {})
    shown[#shown + 1] = #terms > MOST_TERMS and ("+ ... (%d more terms)"):format(#terms - MOST_TERMS) or nil
    return #terms == 0 and "0" or table.concat(shown, " "):gsub("^%+ ", "")
end

local function show_algebra(P, k)
    local matrix = k < MOST_SHOWN_SIZE and tostring(P:matrix())
    if matrix and #matrix:match("[^\n]*") + 4 <= terminal.prose_width() then
        say(2, "M(Z) =")
        block(matrix)
    else
        say(2, "M(Z) is %d by %d, too large to show.", k + 1, k + 1)
    end
    say(2, "det(M(Z) + T*I) = T^%d + the sum of C_i*T^i, with", k + 1)
    for i = 0, k do
        if k < MOST_SHOWN_SIZE or i < 2 or i == k then
            local C = P:coefficient(i)
            local factored = #tostring(C) <= 4 * MOST_CHARACTERS and C:degree() > 0 and tostring(poly.factor(C))
            say(4, "C_%d = %s", i, factored and #factored <= MOST_CHARACTERS and factored or brief(C))
        elseif i == 2 then
            say(4, "...")
        end
    end
end

-- The paper's union algorithm. The layers of the filtration are sums of sign conditions.
local function explain_union(P, name, conditions)
    local k, layers, terms, chi = #P.vars - 1, {}, {}, 0
    show_algebra(P, k)
    say(2, "Sign conditions of C_0, ..., C_%d on Omega. By Descartes' rule the index is the number of sign changes "
        .. "in C_0, ..., C_%d, 1.", k, k)
    block(rows.format(conditions, MOST_ROWS))
    for j = 0, k + 1 do
        layers[j + 1] = 0
    end
    for i, row in ipairs(conditions) do
        layers[row.index + 1] = layers[row.index + 1] + row.chi_bm
        chi = chi + row.chi_bm * ((k - row.index) % 2 == 0 and 2 or 0)
        terms[i] = ("+ %s*(1 + (-1)^%s)"):format(bracketed(row.chi_bm), bracketed(k - row.index))
    end
    say(2, "Filtration: Omega_j is where the index is at most j.")
    block(rows.format(pencil.filtration_rows(layers), MOST_ROWS))
    say(2, "chi(%s) = the sum of chi_bm*(1 + (-1)^(k - index)), with k = %d", name, k)
    say(4, "= %s = %d", sum_text(terms), chi)
    return chi
end

local function subsets_by_size(count)
    local subsets = {}
    for mask = 1, (1 << count) - 1 do
        local J = { mask = mask }
        for i = 1, count do
            J[#J + 1] = mask >> i - 1 & 1 == 1 and i or nil
        end
        subsets[mask] = J
    end
    table.sort(subsets, function(a, b)
        return #a < #b or #a == #b and a.mask < b.mask
    end)
    return subsets
end

-- With `ball`, the last form is the ball. The decomposition is far cheaper with it first, and the
-- sign conditions do not depend on the order.
local function pencil_on(forms, J, vars, ball)
    local spec = { vars = vars }
    for _, i in ipairs(J) do
        table.insert(spec, ball and i == #forms and 1 or #spec + 1, forms[i])
    end
    return pencil.new(spec)
end

-- The paper's homogeneous case.
local function explain_intersection(forms, vars, name, ball, detailed)
    if #forms == 0 then
        say(0, "With no constraint, %s is the sphere S^%d.", name, #vars - 1)
        return #vars % 2 * 2
    elseif #forms > MOST_FORMS then
        core.fail("explain: %d forms have too many subsets to walk through; euler does not need them", #forms)
    end
    local subsets, terms, chi = subsets_by_size(#forms), {}, 0
    say(0, "For each non-empty J, let S^J be the union of the sets P_j <= 0 on S^%d, for j in J.", #vars - 1)
    for i, J in ipairs(subsets) do
        local P = pencil_on(forms, J, vars, ball)
        local value
        if detailed and #subsets <= MOST_DETAILED_SUBSETS then
            heading("J = {%s}", table.concat(J, ", "))
            say(2, "Z.P = %s", table.concat(kinds.map(J, function(j, place)
                return ("Z%d*P_%d"):format(place, j)
            end), " + "))
            value = explain_union(pencil_on(forms, J, vars), "S^J", (pencil.conditions(P)))
        else
            value = P:euler_union()
            if i <= MOST_LISTED_SUBSETS then
                say(2, "J = {%s}: chi(S^J) = %d", table.concat(J, ", "), value)
            elseif i == #subsets then
                say(2, "... and %d more subsets.", i - MOST_LISTED_SUBSETS)
            end
        end
        chi, terms[i] = chi + (#J % 2 == 1 and value or -value), (#J % 2 == 1 and "+ " or "- ") .. bracketed(value)
    end
    if detailed then
        heading("Mayer-Vietoris")
    end
    say(2, "chi(%s) = the sum of (-1)^(#J + 1)*chi(S^J)", name)
    say(4, "= %s = %d", sum_text(terms), chi)
    return chi
end

local function list_forms(forms)
    for i, form in ipairs(forms) do
        say(2, "P_%d = %s", i, brief(form))
    end
end

local function fresh_name(vars)
    local name, taken = "X0", kinds.places(vars)
    while taken[name] do
        name = name .. "0"
    end
    return name
end

-- The paper's general case, for the closed set where every polynomial is <= 0.
local function explain_basic(polys, system, name, detailed)
    if system.space ~= "affine" then
        say(0, "%s is where these forms are all <= 0:", name)
        list_forms(polys)
        return explain_intersection(polys, system.vars, name, false, detailed)
    end
    local new = fresh_name(system.vars)
    local forms = kinds.map(polys, function(p)
        return poly.homogenize(p, new)
    end)
    forms[#forms + 1] = poly.variable("eps") * basic.squares(system.vars) - poly.variable(new) ^ 2
    say(0, "Homogenise with %s, and add a ball whose curvature eps is infinitesimal. On the sphere S^%d the forms, "
        .. "each <= 0, cut out S^h: two copies of %s.", new, #system.vars, name)
    list_forms(forms)
    local chi = explain_intersection(forms, { new, table.unpack(system.vars) }, "S^h", true, detailed)
    say(2, "chi(%s) = chi(S^h)/2 = %s/2 = %d", name, bracketed(chi), chi // 2)
    return chi // 2
end

local function explain_set(S)
    local system = set.system(S)
    if system.parameter then
        core.fail("explain: the algorithm needs eps for itself, so the set must not contain it")
    end
    local terms, notes = basic.terms(system)
    local name, parts, chi = system.space == "projective" and "S~" or "S", {}, 0
    say(0, "S = %s", brief(S))
    if system.space == "projective" then
        say(0, "The same formula defines S~ on the sphere, which covers S twice.")
    end
    for _, note in ipairs(notes) do
        say(0, "%s", note)
    end
    if #terms == 1 and terms[1].coefficient == 1 then
        chi = explain_basic(terms[1], system, name, true)
    else
        say(0, "By inclusion and exclusion, %s is a signed sum of %d basic closed sets.", name, #terms)
        for i, term in ipairs(terms) do
            heading("The basic set S_%d", i)
            local value, size = explain_basic(term, system, "S_" .. i, false), math.abs(term.coefficient)
            parts[i] = (term.coefficient > 0 and "+ " or "- ") .. (size > 1 and size .. "*" or "") .. bracketed(value)
            chi = chi + term.coefficient * value
        end
        heading("The signed sum")
        say(2, "chi(%s) = %s = %d", name, sum_text(parts), chi)
    end
    if system.space == "projective" then
        say(2, "chi(S) = chi(S~)/2 = %s/2 = %d", bracketed(chi), chi // 2)
    end
end

---@param x set|table|string|pencil
function explain.explain(x)
    if kinds.of(x) ~= "pencil" then
        return explain_set(set.coerce(x, "explain: argument #1"))
    end
    say(0, "A is the union of the sets P_j <= 0 on the sphere S^%d, for", #x.vars - 1)
    list_forms(x.forms)
    say(0, "Omega is the part of the unit sphere of weights Z where every Z_j <= 0.")
    explain_union(x, "A", (pencil.conditions(x)))
end

return explain
