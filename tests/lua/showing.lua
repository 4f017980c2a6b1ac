-- latex, and plot in each format.
local t = require "harness"

local PAIR = 'pencil{ "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }'
local P = load("return " .. PAIR)()

t.test("latex of every kind of object", function()
    t.same(latex(set { "x1^2 + alpha/2 < 1", vars = "x1 alpha" }),
        "\\left\\{ (x_{1}, \\alpha) \\in \\mathbf{R}^{2} : x_{1}^{2} + \\frac{1}{2} \\alpha < 1 \\right\\}")
    t.same(latex(real_roots "x^2 - x - 1"[1]), "\\frac{1 - \\sqrt{5}}{2}")
    t.same(latex(matrix { { 1, "-1/2" } }), "\\left(\\begin{array}{cc}\n1 & -\\frac{1}{2}\n\\end{array}\\right)")
    t.has(latex(P:charpoly()), "\\left(Z_{1} + Z_{2}\\right)^{2} T")
    t.has(latex(P:sign_conditions()), "{0}\\,{-}\\,{0} & 1 & 1 & 0")
    t.has(latex(P:filtration()), "\\chi(\\Omega_j)")
    t.has(latex(P), "P_{2} = X_{0}^{2}")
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
        plot(object, t.path "a.png")
        t.same(table.concat({ string.unpack(">c3I4I4", t.read(t.path "a.png"):gsub("^.(PNG).-IHDR", "%1"), 1) }, " ", 1,
            3), "PNG 1280 900")
    end)
end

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
