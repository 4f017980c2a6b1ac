-- latex, and plot in each format.
local t = require "harness"

local PAIR = 'pencil{ "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }'
local P = load("return " .. PAIR)()

t.test("latex of every kind of object", function()
    t.same(latex(set { "x1^2 + alpha/2 < 1", vars = "x1 alpha" }),
        "\\left\\{ (x_{{1}}, \\mathord\\alpha) \\in \\mathbf{R}^{2} : "
        .. "x_{{1}}^{2} + \\frac{1}{2} \\mathord\\alpha < 1 \\right\\}")
    t.same(latex(real_roots "x^2 - x - 1"[1]), "\\frac{1 - \\sqrt{5}}{2}")
    t.same(latex(matrix { { 1, "-1/2" } }), "\\left(\\begin{array}{cc}\n1 & -\\frac{1}{2}\n\\end{array}\\right)")
    t.has(latex(P:charpoly()), "\\left(Z_{{1}} + Z_{{2}}\\right)^{2} T")
    t.has(latex(P:sign_conditions()), "{0}\\,{-}\\,{0} & 1 & 1 & 0")
    t.has(latex(P:filtration()), "\\chi(\\Omega_j)")
    t.has(latex(P), "P_{2} = X_{{0}}^{2}")
    t.has(latex(euler_profile("x^2 <= t", "t")), "t \\ge 0 & 1")
    t.has(latex(euler("x <= 0", { details = true })), "\\mbox{chi} & 1")
    t.same(latex "\\input{a_b} 5%", "\\mbox{$\\backslash$input$\\{$a\\_b$\\}$ 5\\%}")
end)

local PICTURES = {
    arc = { PAIR, "index 2" },
    triangle = { 'pencil{ "x^2 - y^2", "x*y + z^2", "y^2 - z^2" }', "det = 0" },
    plane = { '"1 <= x^2 + y^2 < 4"', "edge, excluded" },
    space = { '"z >= x^2 + y^2"', "cut by the view" },
    sphere = { '{ "x^2 <= y^2 + z^2", space = "sphere" }', "the rest of the sphere" },
    profile = { 'euler_profile({ "x^2 + y^2 = 1", "x + y = t" }, "t")', "included" },
}
for name, picture in pairs(PICTURES) do
    t.test("a picture of " .. name, function()
        local object, text = load("return " .. picture[1])(), t.output("plot(" .. picture[1] .. ")")
        t.has(text, picture[2])
        assert(not text:find("[^\n -~]"), "a pipe gets plain text")
        for _, extension in ipairs { "svg", "tex" } do
            plot(object, t.path(name .. "." .. extension))
            t.has(t.read(t.path(name .. "." .. extension)),
                extension == "tex" and name == "triangle" and "\\det" or picture[2])
        end
        plot(object, t.path "a.html")
        t.has(t.read(t.path "a.html"), picture[2])
        assert(not t.read(t.path "a.html"):gsub("http://www.w3.org/2000/svg", ""):find "https?:", "a page is offline")
        plot(object, t.path "a.png")
        t.same(table.concat({ string.unpack(">c3I4I4", t.read(t.path "a.png"):gsub("^.(PNG).-IHDR", "%1"), 1) }, " ", 1,
            3), "PNG 1280 900")
    end)
end

t.test("the annulus has its hole, round ticks and paths", function()
    local text = t.output 'plot "1 <= x^2 + y^2 <= 4"'
    assert(text:find("\n +0| +@+#+@+ +@+#+@+ +|") and text:find("\n +%-2 +%-1 +0 +1 +2\n"), text)
    assert(t.output 'plot "(x - 1000.3)^2 + y^2 <= 0.01"':find "1000%.2 +1000%.3 +1000%.4")
    for _, extension in ipairs { "svg", "tex" } do
        plot("1 <= x^2 + y^2 <= 4", t.path("a." .. extension))
        assert(#t.read(t.path("a." .. extension)) < 25000)
    end
end)

t.test("no breakpoint loses its label", function()
    t.has(t.output("plot(" .. PICTURES.profile[1] .. ")"), "-sqrt(2)")
    local values, steps = {}, {}
    for i = 1, 30 do
        values[i] = i % 2 == 0 and rat(1000 + 7 * i + 1, 7) or real_roots(poly "x^2" - (143 + i) ^ 2 - 1)[2]
    end
    for i = 0, 30 do
        steps[i + 1] = { chi = i % 3, from = values[i], to = values[i + 1], from_closed = true }
    end
    local profile = require("quadchi.objects.rows").new(steps, { parameter = "t" })
    local text = require("quadchi.plot.screen").render(require("quadchi.plot.profiles").figure(profile)) .. "\n"
    plot(profile, t.path "a.svg")
    local svg = t.read(t.path "a.svg"):gsub("<.->", " "):gsub("√(%d+)", "sqrt(%1)"):gsub("·", "*")
    for _, value in ipairs(values) do
        for _, shown in ipairs { text, svg } do
            local literal = tostring(value):gsub("%p", "%%%0")
            assert(shown:find("%s" .. (shown:match("(%l+) = " .. literal .. "%s") or literal) .. "%s+[^=%s]"), literal)
        end
    end
end)

t.test("a list of numbers is a histogram", function()
    local function counts(list, options)
        local found = {}
        for i, mark in ipairs(require("quadchi.plot.histogram").figure(list, options or {}).marks) do
            found[i] = mark.label.ascii
        end
        return table.concat(found, " ")
    end
    t.same(counts { -2, 0, 0, 4, 0, -2 }, "2 3 1")
    t.same(counts({ 0.1, 0.2, 0.29, 0.3, 0.3, rat "3/10", 0.6 }, { bins = 5 }), "1 2 3 1")
    t.same(counts { 2.5 }, "1")
    assert(t.output "plot { 1, 2, 2, 3 }":find "^4 values\n.*\n +1 +2 +3\n$")
    t.raises("value 2", plot, { 1, 0 / 0 })
    t.raises("bins", plot, { 1, 2 }, { bins = 0 })
end)

t.test("a title is the formula as it was typed", function()
    t.has(t.output 'plot { "(x - 2)^2 + y^2 <= 1", "y > 0.5*x - 1" }', "(x - 2)^2 + y^2 <= 1 and y > 0.5*x - 1\n")
    plot("(x1 - 2)^2 + y^2 <= 1 or y > 3*x1", t.path "a.tex")
    t.has(t.read(t.path "a.tex"):gsub(" ", ""), "{$(x_{{1}}-2)^{2}+y^{2}\\le1\\mathrel{\\mbox{or}}y>3x_{{1}}$}")
end)

t.test("a title holds mathematics on request", function()
    plot(P, t.path "a.tex", { title = "50% of $\\Omega_1$ & more", math = true })
    t.has(t.read(t.path "a.tex"), "{50\\% of $\\Omega_1$ \\& more}")
    t.raises("in pairs", plot, P, { title = "$x", math = true })
end)

t.test("outside TikZ, a title's mathematics is spelled in Unicode", function()
    local title = "$\\Omega_1 \\subset \\mathbb{R}^{10}$, a_1, $\\frac{a+b}{2}\\sqrt{x}$, $\\{e^{ab}\\} \\odd$"
    plot(P, t.path "a.svg", { title = title, math = true })
    t.has(t.read(t.path "a.svg"), ">Ω₁ ⊂ ℝ¹⁰, a_1, (a+b)/2 √x, {e^ab} \\odd</text>")
end)

t.test("TikZ spells fractions and signs, and fits any title on its one page", function()
    plot("x <= y", t.path "a.tex", { title = "½ ± x₁ " .. ("漢"):rep(20) })
    t.has(t.read(t.path "a.tex"), "{$\\frac{1}{2}$ $\\pm$ x${}_1$ [U+6F22]")
    if t.shell "command -v pdflatex >/dev/null && kpsewhich tikz.sty" ~= "" then
        local log = t.shell(("cd '%s' && pdflatex -interaction=nonstopmode a.tex"):format(t.path ""))
        assert(log:find("(1 page", 1, true) and not log:find "Overfull" and not log:find "\n!", log)
    end
end)

t.test("a PDF is a whole file, without an image in it", function()
    plot("x^2 + y^2 <= 1", t.path "a.pdf")
    local bytes = t.read(t.path "a.pdf")
    assert(bytes:find "^%%PDF" and bytes:find "%%%%EOF%s*$" and not bytes:find "/Subtype /Image")
end)

t.test("the legend can be hidden, and the centre spelled center", function()
    local text = t.output 'plot("x*y >= 1", { legend = false, center = { 10, 0 }, radius = 1 })'
    assert(not text:find "the set" and not text:find "components" and text:find " 10 ", text)
    t.raises("not both", plot, "x <= y", { center = { 0, 0 }, centre = { 0, 0 } })
    t.raises("legend must be a boolean", plot, "x <= y", { legend = "no" })
end)

t.test("the labels along an axis have one size", function()
    plot("x^2 + y^2 <= 1e-6", t.path "a.svg")
    local sizes = {}
    for size in t.read(t.path "a.svg"):gmatch('font%-size="([%d.]+)" text%-anchor="end">[-%d]') do
        sizes[#sizes + 1] = tonumber(size)
    end
    assert(#sizes > 2 and math.min(table.unpack(sizes)) == math.max(table.unpack(sizes)))
end)

t.test("a set on the line shows its intervals and points", function()
    local text = t.output 'plot "1 < x^2 <= 2 or x = 0"'
    assert(text:find "|%.+%*@+o%.+%*%.+o@+%*%.+|" and text:find " 0 +1 +sqrt%(2%)", text)
    t.has(text, "3 components")
    assert(t.output 'plot("x^2 >= 1", { xrange = { 0, 4 } })':find "|%.+%*@+|.*\n +0 +1 +2 +3 +4\n")
    t.has(t.output 'plot "x^2 < 0"', "the set is empty")
    t.raises("infinitesimal", plot, "x^2 <= eps")
end)

t.test("titles stay text", function()
    plot(P, t.path "a.svg", { title = '<script>&"\0\255' })
    t.has(t.read(t.path "a.svg"), ">&lt;script&gt;&amp;&quot; ?</text>")
    plot(P, t.path "a.tex", { title = "\\end{x}_$" })
    t.has(t.read(t.path "a.tex"), "{$\\backslash$end$\\{$x$\\}$\\_\\$}")
end)

t.test("what cannot be drawn is refused", function()
    t.raises("4 variables", plot, "x + y + z + w <= 0")
    t.raises("two or three forms", plot, pencil { "x^2" })
    t.raises(".svg, .png or .tex", plot, P, "a.gif")
end)
