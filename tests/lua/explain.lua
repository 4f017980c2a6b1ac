-- explain, in full and in brief.
local systems = require "systems"
local t = require "harness"

local PAIR = 'pencil{ "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }'
local LARGE = "pencil{ random_form(25, { seed = 1 }), random_form(25, { seed = 2 }) }"

local function briefly(code)
    local text = t.output(("explain(%s, { brief = true })"):format(code))
    assert(select(2, text:gsub("\n", "")) <= 22 and not text:find(("[^\n]"):rep(80)), text)
    return text
end

-- The last value of chi(S) that the paper's algorithm reaches.
local function chi_in(text)
    return text:match("^(.-)\n%s*Be[yt]"):gsub("\nThe union's spectral.*", ""):match("(%-?%d+)%D*$")
end

t.test("explain shows each object of the paper", function()
    local text = t.output('explain "x^2 >= 1"')
    for _, part in ipairs { "P_1 = X0^2 - x^2", "P_2 = eps*x^2 - X0^2", "J = {1, 2}", "M(Z) =", "C_0 =", "chi_bm",
        "layer", "= 2 + 2 - 0 = 4", "chi(S) = chi(S^h)/2 = 4/2 = 2", "Betti numbers of S, modulo 2: (2)" } do
        t.has(text, part)
    end
end)

t.test("a pencil ends with its E2 page, and the Betti numbers of the band and of the caps", function()
    local page = tostring(load("return " .. PAIR)():spectral_sequence())
    for _, text in ipairs { t.output("explain(" .. PAIR .. ")"), briefly(PAIR) } do
        t.has(text, "= 0*(1 + (-1)^1) + 1*(1 + (-1)^1) + 0*(1 + (-1)^0) = 0")
        t.has(text, (page:gsub("\n", "\n    ")))
        assert(text:find("of A, modulo 2: %(1, 1%).*of the intersection, modulo 2: %(2%); [^\n]*\n$"), text)
    end
    t.has(briefly '{ "x^2 + y^2 <= z^2 or x^2 <= y^2 + z^2", space = "sphere" }', page:match("[^\n]*$"))
end)

t.test("explain arrives at euler's answer, in either form", function()
    math.randomseed(4)
    for i = 1, 40 do
        local spec = systems.sparse(2, 2)
        local code = ("{ %q, vars = %q, space = %q }"):format(spec[1], table.concat(spec.vars, " "), spec.space)
        local text = i % 2 == 0 and briefly(code) or t.output("explain" .. code)
        t.same(chi_in(text), euler(spec), code)
        t.same(text:match("sum%s+is%s+(%-?%d+)%.\n$"), euler(spec), code)
    end
end)

t.test("the brief form fits one screen, whatever the input", function()
    t.lacks(briefly '"1 <= x^2 + y^2 <= 4"', "...")
    briefly(LARGE)
    t.same(chi_in(briefly '"x >= 0 and x <= 5 and x^2 >= 1 and x^2 <= 9 and 2*x <= 7"'), 1)
    t.same(chi_in(briefly '"x = 1 or x = 2 or x = 3"'), 3)
    t.raises("rational coefficients", explain, "x^2 <= sqrt(2)")
    t.raises("brief", explain, "x <= 0", { brief = 1 })
end)

t.test("explain summarises a large pencil", function()
    local text = t.output("explain(" .. LARGE .. ")")
    t.has(text, "more rows")
    t.has(text, "outside these rows:\n     j   q  E2(0,q)  E2(1,q)\n    13  11        2        0\n")
    assert(#text < 5000)
end)
