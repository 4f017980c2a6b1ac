-- Texts and files that the releases read differently, and the formats that they stored.
local t = require "harness"
local core = require "quadchi.core"

local REFUSED, WARNS = "refused", true

-- The text; what release 1778cea made of it; what 64f22d5 did; what is made of it now, and whether with a warning.
local RECORDS = {
    poly = {
        { "1.0d1^2 + 2.0d2^2", "d1^2 + 2*d2^2", "40100", "d1^2 + 2*d2^2" },
        { "x + 2.0d-1", "2*d + x - 1", "x + 1/5", "2*d + x - 1", WARNS },
        { "2.5D-1", "5/2*D - 1", "1/4", "1/4", WARNS },
        { "1d0*x", "d0*x", "x", "x", WARNS },
        { "x(2+3) + y(-1)", "5*x - y", REFUSED, "5*x - y", WARNS },
        { "x(2)", REFUSED, "x_2", "x_2" },
        { "x{2}", "2*x", "x_2", "x_2", WARNS },
        { "x[[2]]", "2*x", "x_2", "x_2" },
        { "x^{(2)}", "x^2", REFUSED, "x^2", WARNS },
        { "+-3*x+2*y", "-3*x + 2*y", REFUSED, "-3*x + 2*y", WARNS },
        { "2 (3) x", "6*x", REFUSED, "6*x", WARNS },
        { "2.5(4)", "10", REFUSED, "10", WARNS },
        { "\\frac y{2}", "1/2*y", REFUSED, "1/2*y" },
        { "\\frac\\alpha{2}", "1/2*α", REFUSED, "1/2*α" },
        { "\\frac x1{2}", "1/2*x1", "2*x", "1/2*x1", WARNS },
        { "2 re im", "2*im*re", REFUSED, "2*im*re", WARNS },
        { "sqrt2^2", "sqrt2^2", "2", "2", WARNS },
        { "\\varsigma", "σ", "ς", "ς" },
        { "x \\quad y", "x*y", REFUSED, REFUSED },
    },
    set = {
        { "x = +-1", "x = -1", REFUSED, REFUSED },
        { "x <= +-1", "x <= -1", REFUSED, "x <= -1", WARNS },
        { "x >= 0 y >= 0", "x >= 0 and 0 >= 0", REFUSED, REFUSED },
        { "x = 2 y <= 3", "x - 2*y = 0 and 2*y <= 3", REFUSED, "x - 2*y = 0 and 2*y <= 3", WARNS },
        { "0 <= 1 x <= 2", "x >= 0 and x <= 2", REFUSED, "x >= 0 and x <= 2", WARNS },
        { "e = x == 1", "e - x = 0 and x = 1", REFUSED, "e - x = 0 and x = 1", WARNS },
        { "x = 1 (3)", "x = 3", REFUSED, REFUSED },
        { "x <= y\n-z <= 1", "x - y + z <= 0 and y - z <= 1", "x - y <= 0 and z >= -1",
            "x - y <= 0 and z >= -1", WARNS },
        { "~x \\le 1", "x > 1", "x <= 1", "x <= 1", WARNS },
        { "x \\le 1 /\\y > 0", "x <= 1 and y > 0", REFUSED, "x <= 1 and y > 0" },
        { "x=E=1", "E - x = 0 and E = 1", "x = 1", "x = 1", WARNS },
        { "x1..x3 > 0", REFUSED, "x3 > 0", REFUSED },
    },
    matrix = {
        { "[x^2 -y^2]", "1 0; 0 -1", "x^2 -y^2", "x^2 -y^2", WARNS },
        { "[1 -2]", "-1", "1 -2", "1 -2" },
    },
    read_set = {
        { "-x + 1\n+y - 4\n", "x >= 1 and y <= 4", "x - y >= -3", "x >= 1 and y <= 4", WARNS },
        { "x - 4\n\n# c\n  -y + 1\n", "x <= 4 and y >= 1", "x - y <= 3", "x <= 4 and y >= 1", WARNS },
        { "x - 4\n  -y\n", "x <= 4 and y >= 0", "x - y <= 4", "x <= 4 and y >= 0", WARNS },
        { "1 <= x\n+ y <= 4\n", "x >= 1 and y <= 4", "x + y >= 1 and x + y <= 4", "x >= 1 and y <= 4", WARNS },
        { "1 <= x\n  + y <= 4\n", "x >= 1 and y <= 4", "x + y >= 1 and x + y <= 4",
            "x + y >= 1 and x + y <= 4", WARNS },
        { "x <= y\n  + z\n", "x - y <= 0 and z <= 0", "x - y - z <= 0", "x - y - z <= 0", WARNS },
        { "x + y\n- z = 1\n", "x + y <= 0 and z = -1", "x + y - z = 1", "x + y - z = 1", WARNS },
        { "(x <= 1)\n+ z\n", "x <= 1 and z <= 0", REFUSED, "x <= 1 and z <= 0", WARNS },
        { "x -\n1\n+y\n", REFUSED, "x + y <= 1", "x + y <= 1" },
        { "2\nx - 5;\n", "2 <= 0 and x <= 5", "2 <= 0 and x <= 5", "2 <= 0 and x <= 5", WARNS },
    },
    read_matrix = {
        { "My matrix\n1 1 2\n2 2 3\n", "1 1 2; 2 2 3", "1 2; 2 3", "1 1 2; 2 2 3", WARNS },
        { "  a b\n1 1 2\n2 2 3\n", "1 1 2; 2 2 3", "1 2; 2 3", "1 2; 2 3", WARNS },
        { '"1",5\n"2",6\n', "1 5; 2 6", "5; 6", "5; 6", WARNS },
        { "1\n2\n\n4\n6\n", "1; 2; 4; 6", REFUSED, "1; 2; 4; 6", WARNS },
        { "true,false\n1,2\n", "1 2", REFUSED, "1 2" },
        { "None\n1 2\n", "1 2", REFUSED, "1 2" },
        { "i,j,x\n1,2,3\n", "1 2 3", REFUSED, "1 2 3", WARNS },
        { "Q(1,2): a block\n1 2\n", "1 2", REFUSED, "1 2" },
        { "% MatrixMarket matrix, converted\n1 2\n", "1 2", REFUSED, "1 2" },
        { "Columns 1 and 2 are x, y\n1 2\n", "1 2", REFUSED, "1 2" },
        { "1,5;\n2,5;\n", "3/2; 5/2", "1 5; 2 5", "1 5; 2 5", WARNS },
        { "1,5;\n3;\n", "3/2; 3", REFUSED, "3/2; 3" },
        { "NA,NA\n1,2\n", "1 2", REFUSED, REFUSED },
    },
}

-- A set by its formula, and a matrix on one line.
local function brief(x)
    return (tostring(x):gsub("^{.- : (.*) }$", "%1"):gsub(" %]\n%[ ", "; "):gsub("%s+", " "):gsub("^%[ (.*) %]$", "%1"))
end

local function read(reader, argument)
    local warn, has_warned = core.warn, false
    function core.warn()
        has_warned = true
    end
    local ok, result = pcall(reader, argument)
    core.warn = warn
    return ok and brief(result) or REFUSED, has_warned
end

for reader, records in pairs(RECORDS) do
    for _, record in ipairs(records) do
        local text, first, second, now, warns = table.unpack(record)
        t.test(reader .. " " .. text, function()
            local result, has_warned = read(_G[reader], reader:find("^read_") and t.file("input.txt", text) or text)
            t.same(result, now)
            t.same(has_warned, warns or false)
            assert(result == first or result == second, "no release read it so")
        end)
    end
end

t.test("a text means the same whatever ran before", function()
    local show = [[print(poly "x_{1} + \\alpha + \\varepsilon")]]
    local before, after = t.shell('"$Q" -', show), t.shell('"$Q" -', 'vars("x", 2) latex(poly "eps*alpha*x1") ' .. show)
    t.same(before, "x_1 + α + ε\n")
    t.same(after, before)
end)

t.test("a set that ends up with two spellings of a name draws a warning", function()
    local output, errors = t.shell('"$Q" -', [[local x = vars("x", 1) print(euler(set "x_{1}^2 = 1" & ge(x[1])))]])
    t.same(output, "2\n")
    t.has(errors, "'x1' and 'x_1' are two variables")
end)

t.test("the LaTeX of both releases reads as it did in a new process", function()
    local text = "\\left\\{ (x_{1}, \\alpha) \\in \\mathbf{R}^{2} : x_{1}^{2} + \\alpha \\le \\varepsilon \\right\\}"
    t.same(set(text), "{ (x_1, α) in R^2 : x_1^2 - eps + α <= 0 }")
    t.same(set { "x_{1} \\le \\alpha", vars = "x1 alpha" }, "{ (x1, alpha) in R^2 : alpha - x1 >= 0 }")
end)

-- The stored history and transcript are run by terminal.lua and command.lua.

t.test("a set file of version 1", function()
    t.same(read_set "tests/files/version-1.set", set {
        "-x <= 3", "-y <= 3", "x^2 + y^2 <= 9", "-x - y <= 1", "x*y - 4", "-x^2 + y - 5", "z^2 - 1", "x < 1 or y > 0",
        "0 <= z + 1 <= 2", "-z <= 1", "- x + z <= 7", "- y + z <= 7", "+ x + z <= 8", "not x = y", vars = "z y x",
    })
end)

t.test("a set file of version 2", function()
    t.same(read_set "tests/files/version-2.set", set {
        "x^2 + y^2 + z^2 <= 9", "x^2 <= y^2 + z^2", "1 <= x^2 + y^2 <= 4", "x*y - z >= -5", "(x - 1)*(y + 2) <= 7",
        "x < 0 or y > 0", "x^2 - z^2 = 1", vars = "x y z",
    })
end)
