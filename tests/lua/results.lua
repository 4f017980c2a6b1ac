-- Where an experiment ends: lists of Betti numbers, tables of rows and CSV; and the help on the way there.
local complete = require "quadchi.repl.complete"
local mathjax = require "quadchi.repl.mathjax"
local rows = require("quadchi").rows
local t = require "harness"

t.test("Betti numbers compare, list and add up with b0", function()
    local circle, sphere = betti "x^2 + y^2 = 1", betti "x^2 + y^2 + z^2 = 1"
    assert(circle == betti "1 <= x^2 + y^2 <= 4")
    assert(circle ~= sphere and betti "x = 0" ~= betti "x^2 = 1" and circle ~= { 1 } and { [0] = 1, 1 } ~= circle)
    t.same(table.concat(sphere:list(), " "), "1 0 1")
    t.same(("%d %d %s"):format(sphere[0], #sphere, sphere[3]), "1 2 nil")
    t.same(sphere:sum(), 2)
    t.same(betti "x^2 < 0":list(), "{0}")
    t.raises("sum: argument #1 must be a list of Betti numbers", sphere.sum)
    sphere[0] = math.maxinteger
    t.raises("does not fit", sphere.sum, sphere)
end)

t.test("every question is a method, and completes as one", function()
    local S = set "0 <= x < 1"
    for name, answer in pairs { euler = 1, euler_bm = 0, is_empty = false, dimension = 1, components = 1 } do
        t.same(S[name](S), answer, name)
    end
    t.same(S:betti { details = true }.betti, "(1)")
    assert(S:contains(S:sample()))
    _G.held = { set = S, betti = S:betti(), profile = set "x^2 = t":euler_profile "t" }
    t.same(table.concat(complete "held.set:be", " "), "held.set:betti")
    t.same(table.concat(complete "held.betti:", " "), "held.betti:list held.betti:sum")
    t.same(table.concat(complete "held.profile:", " "), "held.profile:at held.profile:csv")
end)

t.test("rows print aligned and as LaTeX, and take more rows", function()
    local results = rows { { n = 4, mean = 1.5, note = "a_b\n&" }, columns = { "n", "mean", "note" } }
    table.insert(results, { n = 128, mean = 1e-7 / 3 })
    t.same(results, "  n         mean  note\n  4          1.5  a_b &\n128  3.33333e-08")
    t.has(latex(results), "\\mbox{n} & \\mbox{mean} & \\mbox{note} \\\\ \\hline\n4 & 1.5 & \\mbox{a\\_b \\&}")
    t.has(latex(results), "128 & 3.33333 \\cdot 10^{-8} & \\mbox{}")
    t.same(rows { { b = false, a = { 1, 2 }, c = 2.0 ^ 40 } },
        "a       b                  c\n{1, 2}  false  1099511627776")
    t.same(rawget(_G, "rows"), nil)
end)

t.test("rows refuse what would print as nothing", function()
    t.raises("no row has an entry named 'maen'", rows, { { mean = 1 }, columns = { "maen" } })
    t.raises("there is no column", rows, { { 1, 2 } })
    t.raises("row 2 must be a table, not 3", rows, { { n = 1 }, 3 })
    t.raises("column 1 must be a string", rows, { columns = { 1 } })
    t.raises("unknown key 'colums'", rows, { colums = {} })
end)

t.test("in CSV a number stays a number, and text stays text", function()
    for _, case in ipairs {
        { -3, "-3" }, { -0.1, "-0.1" }, { 0.1 + 0.2, "0.30000000000000004" }, { 100.0, "100" }, { -1 / 0, "'-inf" },
        { rat "-1/4", "-0.25" }, { rat "1e30", "1" .. ("0"):rep(30) }, { rat "1e-400", "1e-400" },
        { -sqrt(2), "-1.414213562373095" }, { poly "-x", "'-x" }, { betti "x = 0", "'(1)" }, { false, "false" },
        { "=1+1", "'=1+1" }, { "+1", "'+1" }, { "-1", "'-1" }, { "@A1", "'@A1" }, { "a=b", "a=b" }, { "", '""' },
        { "\t=1", '"\'\t=1"' }, { "\r@A1", '"\'\r@A1"' }, { 'a,"b"\nc', '"a,""b""\nc"' },
    } do
        t.same(rows { { ["=x"] = case[1] } }:csv(), "'=x\n" .. case[2] .. "\n")
    end
end)

t.test("the tables of a pencil and profiles write CSV too", function()
    local P = pencil { "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }
    P:filtration():csv(t.path "layers.csv")
    t.same(t.read(t.path "layers.csv"), "j,chi,layer\n0,0,0\n1,1,1\n2,1,0\n3,1,0\n")
    t.has(P:sign_conditions():csv(), '\n\'- - +,1,0,1,"(-1, -2)","(1, inf]"\n')
    t.same(euler_profile("x^2 <= t", "t"):csv(), "range,chi\nt < 0,0\nt >= 0,1\n")
    t.raises("csv: cannot write", P:filtration().csv, P:filtration(), t.path "no/such.csv")
end)

t.test("for a browser, no macro is left inside text", function()
    t.same(mathjax(latex "a_b <i> $x$"), "{\\text{a}\\_\\text{b }{<}\\text{i}{>}\\text{ }\\$\\text{x}\\$}")
    t.same(mathjax(latex "\\href{}^"), "{{\\backslash}\\text{href}{\\{}{\\}}\\text{^}}")
    t.same(mathjax(latex(vars "mass")), "{\\textit{mass}}")
    t.same(mathjax(latex "日本"), nil)
    t.same(mathjax "\\mbox{\\unknown}", nil)
end)

t.test("the prompt has a hint for a formula without quotes, and for an exact number as a float", function()
    for typed, hint in pairs {
        ["betti(x^2 + y^2 = 1)"] = "goes in quotes", ["set{ x^2 = 1 }"] = "goes in quotes",
        ["euler(x != 1)"] = "goes in quotes", ["euler(x ≤ 1)"] = "goes in quotes", ["le(2x, 1)"] = "2*x",
        ["if n = 1 then end"] = "==", ['("%.3f"):format(sample "x^2 = 2".x)'] = "x:tonumber()",
        ['math.floor(rat "1/2")'] = "x:tonumber()", ['("%d"):format(betti "x = 0")'] = "b:sum()",
        ['betti "x = 0" + 1'] = "b:sum()",
        ['table.concat(sample "x^2 = 2")'] = "tostring", ["rows{}"] = 'require "quadchi".rows',
    } do
        t.has(select(2, t.shell('"$Q" -i', typed .. "\n")), hint)
    end
end)

t.test("help() fits 80 by 24, with its command and the next prompt", function()
    local lines = 0
    for line in t.output "help()":gmatch("(.-)\n") do
        assert(#line < 80, line)
        lines = lines + 1
    end
    assert(lines > 10 and lines <= 22, lines)
end)
