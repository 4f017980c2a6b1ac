-- The paper's algorithm, step by step on the user's input. Every number is computed from the step before.

local basic = require "quadchi.show.basic_sets"
local core = require "quadchi.core"
local kinds = require "quadchi.kinds"
local lists = require "quadchi.lists"
local narration = require "quadchi.show.narration"
local pencil = require "quadchi.objects.pencil"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local shape = require "quadchi.questions.shape"
local strings = require "quadchi.strings"
local terminal = require "quadchi.show.terminal"

local explain = {}

local MOST_DETAILED_SUBSETS, MOST_FORMS = 7, 16
local MOST_TERMS, MOST_SHOWN_SIZE, MOST_CHARACTERS = 16, 6, 200
-- How many of each are listed, in full and in the brief form.
local FULL = { forms = math.huge, subsets = 31, rows = 12, basic_sets = math.huge }
local BRIEF = { forms = 3, subsets = 7, rows = 4, basic_sets = 5 }
-- The closing questions are an aside, which must not hold up the rest.
local ASIDE_SECONDS = 20

local function most(page, what)
    return (page.brief and BRIEF or FULL)[what]
end

local function abridged(x)
    local text = tostring(x)
    if #text > MOST_CHARACTERS and kinds.of(x) == "poly" then
        return ("%s (%d terms)"):format(strings.shorten(text, 50), #x:terms())
    end
    return strings.shorten(text, MOST_CHARACTERS)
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

local function show_algebra(page, P, k)
    local matrix = k < MOST_SHOWN_SIZE and tostring(P:matrix())
    if matrix and #matrix:match("[^\n]*") + 4 <= terminal.prose_width() then
        page:say(2, "M(Z) =")
        page:block(matrix)
    else
        page:say(2, "M(Z) is %d by %d, too large to show.", k + 1, k + 1)
    end
    page:say(2, "det(M(Z) + T*I) = T^%d + the sum of C_i*T^i, with", k + 1)
    for i = 0, k do
        if k < MOST_SHOWN_SIZE or i < 2 or i == k then
            local C = P:coefficient(i)
            local factored = #tostring(C) <= 4 * MOST_CHARACTERS and C:degree() > 0 and tostring(poly.factor(C))
            page:say(4, "C_%d = %s", i, factored and #factored <= MOST_CHARACTERS and factored or abridged(C))
        elseif i == 2 then
            page:say(4, "...")
        end
    end
end

-- The paper's union algorithm. The layers of the filtration are sums of sign conditions.
local function explain_union(page, P, name, conditions)
    local k, layers, terms, chi = #P.vars - 1, {}, {}, 0
    if page.brief then
        page:say(2, "Signs on Omega of the coefficients C_i of det(M(Z) + T*I):")
    else
        show_algebra(page, P, k)
        page:say(2, "Sign conditions of C_0, ..., C_%d on Omega. By Descartes' rule the index is the number of sign "
            .. "changes in C_0, ..., C_%d, 1.", k, k)
    end
    page:block(rows.format(conditions, most(page, "rows")))
    for j = 0, k + 1 do
        layers[j + 1] = 0
    end
    for i, row in ipairs(conditions) do
        layers[row.index + 1] = layers[row.index + 1] + row.chi_bm
        chi = chi + row.chi_bm * ((k - row.index) % 2 == 0 and 2 or 0)
        terms[i] = ("+ %s*(1 + (-1)^%s)"):format(bracketed(row.chi_bm), bracketed(k - row.index))
    end
    if not page.brief then
        page:say(2, "Filtration: Omega_j is where the index is at most j.")
        page:block(rows.format(pencil.filtration_rows(layers), most(page, "rows")))
    end
    page:say(2, "chi(%s) = the sum of chi_bm*(1 + (-1)^(k - index)), with k = %d", name, k)
    page:say(4, "= %s = %d", sum_text(terms), chi)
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

-- `ball` is the number of the ball's form, if there is one. The decomposition is far cheaper with it first,
-- and the sign conditions do not depend on the order.
local function pencil_on(forms, J, vars, ball)
    local spec = { vars = vars }
    for _, i in ipairs(J) do
        table.insert(spec, i == ball and 1 or #spec + 1, forms[i])
    end
    return pencil.new(spec)
end

-- The paper's homogeneous case. The depth is "steps", for each union in turn, or "summary".
local function explain_intersection(page, forms, vars, name, depth, ball)
    if #forms == 0 then
        page:say(0, "With no constraint, %s is the sphere S^%d.", name, #vars - 1)
        return #vars % 2 * 2
    elseif #forms > MOST_FORMS then
        core.fail("explain: %d forms have too many subsets to walk through; euler does not need them", #forms)
    end
    local subsets, terms, chi = subsets_by_size(#forms), {}, 0
    page:say(0, "For each non-empty J, let S^J be the union of the sets P_j <= 0 on S^%d, for j in J.", #vars - 1)
    for i, J in ipairs(subsets) do
        local P = pencil_on(forms, J, vars, ball)
        local value
        if depth == "steps" and not page.brief and #subsets <= MOST_DETAILED_SUBSETS then
            page:heading("J = {%s}", table.concat(J, ", "))
            page:say(2, "Z.P = %s", table.concat(lists.map(J, function(j, place)
                return ("Z%d*P_%d"):format(place, j)
            end), " + "))
            value = explain_union(page, pencil_on(forms, J, vars), "S^J", (pencil.conditions(P)))
        else
            value = P:euler_union()
            if i <= most(page, "subsets") then
                page:say(2, "J = {%s}: chi(S^J) = %d", table.concat(J, ", "), value)
            elseif i == #subsets then
                page:say(2, "... and %d more subsets.", i - most(page, "subsets"))
            end
        end
        chi, terms[i] = chi + (#J % 2 == 1 and value or -value), (#J % 2 == 1 and "+ " or "- ") .. bracketed(value)
    end
    if depth == "steps" then
        page:heading("Mayer-Vietoris")
    end
    page:say(2, "chi(%s) = the sum of (-1)^(#J + 1)*chi(S^J)", name)
    page:say(4, "= %s = %d", sum_text(terms), chi)
    return chi
end

local function list_forms(page, forms)
    for i, form in ipairs(forms) do
        if i > most(page, "forms") and i < #forms then
            return page:say(2, "... and %d more forms.", #forms - i + 1)
        end
        page:quote(2, "P_%d = %s", i, abridged(form))
    end
end

local function fresh_name(vars)
    local name, taken = "X0", lists.places(vars)
    while taken[name] do
        name = name .. "0"
    end
    return name
end

-- The paper's general case, for the closed set where every polynomial is <= 0.
local function explain_basic(page, polys, system, name, depth)
    if system.space ~= "affine" then
        page:say(0, "%s is where these forms are all <= 0:", name)
        list_forms(page, polys)
        return explain_intersection(page, polys, system.vars, name, depth)
    end
    local new = fresh_name(system.vars)
    local forms = lists.map(polys, function(p)
        return poly.homogenize(p, new)
    end)
    forms[#forms + 1] = poly.variable("eps") * poly.squared_norm(system.vars) - poly.variable(new) ^ 2
    page:say(0, "Homogenise with %s, and add a ball whose curvature eps is infinitesimal. On the sphere S^%d the "
        .. "forms, each <= 0, cut out S^h: two copies of %s.", new, #system.vars, name)
    list_forms(page, forms)
    local chi = explain_intersection(page, forms, { new, table.unpack(system.vars) }, "S^h", depth, #forms)
    page:say(2, "chi(%s) = chi(S^h)/2 = %s/2 = %d", name, bracketed(chi), chi // 2)
    return chi // 2
end

local function show_spectral_sequence(page, P)
    if #P.forms > 3 then
        return
    end
    local ok, sequence = pcall(P.spectral_sequence, P)
    if not ok then
        return page:quote(0, "The spectral sequence is left out: %s", sequence)
    end
    local shown = sequence
    if #sequence > most(page, "rows") then
        shown = rows.new({}, rows.layout(sequence))
        for _, row in ipairs(sequence) do
            shown[#shown + 1] = math.max(table.unpack(row, 0)) > 0 and row or nil
        end
    end
    page:say(0, "The union's spectral sequence has E2(p, k - j) = H^p(Omega_j, Omega_(j-1))%s",
        #shown == 0 and " = 0 throughout." or shown ~= sequence and ", which is 0 outside these rows:" or ":")
    page:block(#shown > 0 and rows.format(shown, most(page, "rows")) or "")
end

local function show_betti(page, name, S)
    local ok, b = pcall(shape.betti, S, { timeout = math.min(core.settings.timeout or math.huge, ASIDE_SECONDS) })
    if not ok then
        return page:quote(0, "The Betti numbers of %s are left out: %s", name, b)
    end
    local chi = 0
    for i = 0, #b do
        chi = chi + (i % 2 == 0 and b[i] or -b[i])
    end
    page:say(0, "Betti numbers of %s, modulo 2: %s; their alternating sum is %d.", name, abridged(b), chi)
end

-- The brief form gives each basic set a line.
local function explain_term(page, term, i, system)
    if not page.brief then
        page:heading("The basic set S_%d", i)
        return explain_basic(page, term, system, "S_" .. i, "summary")
    end
    local chi = explain_basic(narration.NOWHERE, term, system, "S_" .. i, "summary")
    if i <= most(page, "basic_sets") then
        page:quote(2, "chi(S_%d) = %d, where %s", i, chi,
            #term == 0 and "there is no constraint" or table.concat(lists.map(term, abridged), " <= 0, ") .. " <= 0")
    elseif i == most(page, "basic_sets") + 1 then
        page:say(2, "...")
    end
    return chi
end

local function explain_sum(page, terms, system, name)
    local parts, chi = {}, 0
    page:say(0, "By inclusion and exclusion, %s is a signed sum of %d basic closed sets.", name, #terms)
    for i, term in ipairs(terms) do
        local value, size = explain_term(page, term, i, system), math.abs(term.coefficient)
        parts[i] = (term.coefficient > 0 and "+ " or "- ") .. (size > 1 and size .. "*" or "") .. bracketed(value)
        chi = chi + term.coefficient * value
    end
    page:heading("The signed sum")
    page:say(2, "chi(%s) = %s = %d", name, sum_text(parts), chi)
    return chi
end

-- The pencils of the quadrics that stand for such a set would be in variables that the user has never seen.
local function explain_higher_degree(page, S, system)
    page:quote(0, "S = %s", abridged(S))
    page:say(0, "S has degree %d, and the paper's algorithm takes quadrics. Naming products by new variables "
        .. "turns S into the graph of a polynomial map on S, which quadrics cut out and which has the same shape. "
        .. "A decomposition takes S as it is.", system.degree)
    page:say(2, "chi(S) = %d", require("quadchi.questions.euler").euler(S))
    page:heading("Beyond chi")
    show_betti(page, "S", S)
end

local function explain_set(page, S)
    local system = set.system(S)
    if system.parameter then
        core.fail("explain: the algorithm needs eps for itself, so the set must not contain it")
    elseif system.degree > 2 then
        return explain_higher_degree(page, S, system)
    elseif system.irrational then
        core.fail("explain: the paper's pencils need rational coefficients; euler does not")
    end
    local terms, notes = basic.terms(system)
    local name = system.space == "projective" and "S~" or "S"
    page:quote(0, "S = %s", abridged(S))
    if system.space == "projective" then
        page:say(0, "The same formula defines S~ on the sphere, which covers S twice.")
    end
    for _, note in ipairs(notes) do
        page:say(0, "%s", note)
    end
    local is_basic = #terms == 1 and terms[1].coefficient == 1
    local chi = is_basic and explain_basic(page, terms[1], system, name, "steps")
        or explain_sum(page, terms, system, name)
    if system.space == "projective" then
        page:say(2, "chi(S) = chi(S~)/2 = %s/2 = %d", bracketed(chi), chi // 2)
    end
    page:heading("Beyond chi")
    local P = basic.pencil_of(system)
    if P then
        show_spectral_sequence(page, P)
    end
    show_betti(page, "S", S)
end

-- Where some form is <= 0, or all are: as `op` is "or" or "and".
local function set_of(P, op)
    local formula
    for _, form in ipairs(P.forms) do
        local part = set.relation("le")(form, 0)
        formula = not formula and part or op == "or" and formula | part or formula & part
    end
    return set.new { formula, vars = P.vars, space = "sphere" }
end

local function explain_pencil(page, P)
    page:say(0, "A is the union of the sets P_j <= 0 on the sphere S^%d, for", #P.vars - 1)
    list_forms(page, P.forms)
    page:say(0, "Omega is the part of the unit sphere of weights Z where every Z_j <= 0.")
    explain_union(page, P, "A", (pencil.conditions(P)))
    page:heading("Beyond chi")
    show_spectral_sequence(page, P)
    show_betti(page, "A", set_of(P, "or"))
    if #P.forms > 1 then
        show_betti(page, "the intersection", set_of(P, "and"))
    end
end

---@param x set|table|string|pencil
---@param options? {brief: boolean}
function explain.explain(x, options)
    local is_pencil = kinds.of(x) == "pencil"
    x = is_pencil and x or set.coerce(x, "explain: argument #1")
    local brief = kinds.options(options, "explain: argument #2", { "brief" }).brief
    local narrate = brief ~= nil and kinds.check(brief, "boolean", "explain: brief") and narration.briefly
        or narration.in_full
    narrate(function(page)
        (is_pencil and explain_pencil or explain_set)(page, x)
    end)
end

return explain
