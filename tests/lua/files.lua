-- Set, matrix and script files, however they were saved.
local t = require "harness"

local function utf16(text, order)
    return (text:gsub(utf8.charpattern, function(character)
        return string.pack(order .. "I2", utf8.codepoint(character))
    end))
end

local function variants(text)
    local crlf = text:gsub("\n", "\r\n")
    return {
        plain = text, bom = "\u{feff}" .. text, crlf = crlf, cr = text:gsub("\n", "\r"), unended = text:sub(1, -2),
        blank = "\n" .. text:gsub("\n", "\n \n"), little = utf16("\u{feff}" .. crlf, "<"),
        big = utf16("\u{feff}" .. text, ">"), unmarked = utf16(text, "<"),
    }
end

local function each_variant(name, text, check)
    t.test(name, function()
        for variant, bytes in pairs(variants(text)) do
            check(t.file(variant, bytes), variant)
        end
    end)
end

each_variant("a set", "# a band\nvars: a b c\nspace: sphere\na² ≤ b² + c²  # wide\n", function(path, variant)
    t.same(read_set(path), "{ (a, b, c) in S^2 : a^2 - b^2 - c^2 <= 0 }", variant)
    t.same(t.shell('"$Q" --euler ' .. path), "0\n", variant)
end)

each_variant("a script", 'x = "x² ≥ 1" -- two rays\nprint(euler(x))\n', function(path, variant)
    t.same(t.shell('"$Q" ' .. path), "2\n", variant)
    t.same(loadfile(path) ~= nil, true, variant)
end)

for name, text in pairs {
    csv = "0.1,-2\n-2,300\n", tsv = "0.1\t-2\n-2\t3e2\n", blanks = "  1/10  -2\n -2   300\n",
    header = "a,b\n0.1,-2\n-2,300\n", title = "My matrix\na,b\n0.1,-2\n-2,300\n", quoted = '"0.1","-2"\n"-2","300"\n',
    semicolons = "0,1;-2\n-2;300,0\n", minus = "0.1,−2\n−2,300\n",
    coordinate = "%%MatrixMarket matrix coordinate real symmetric\n% note\n2 2 3\n1 1 0.1\n2 1 -2\n2 2 300\n",
    array = "%%MatrixMarket matrix array real general\n2 2\n0.1\n-2\n-2\n300\n",
} do
    each_variant("a matrix: " .. name, text, function(path, variant)
        t.same(read_matrix(path), matrix { { "1/10", -2 }, { -2, 300 } }, variant)
    end)
end

t.test("errors give file, line and column", function()
    t.raises("bad.txt:3:5", read_set, t.file("bad.txt", "# fine\nx <= 1\ny + <= 2\n"))
    t.raises("high.txt:2:1", read_set, t.file("high.txt", "x <= 1\nx^300 <= 2\n"))
    t.raises("bad.csv:2:3", read_matrix, t.file("bad.csv", "1,2\n3,x\n"))
    t.raises("ragged.csv:2:", read_matrix, t.file("ragged.csv", "1,2\n3\n"))
    for _, cell in ipairs { "#DIV/0!", "#N/A", "#NAME?", "#####" } do
        t.raises("cell.csv:2:1", read_matrix, t.file("cell.csv", "1,2\n" .. cell .. ",3\n4,5\n"))
        t.raises("cell.csv:1:1", read_matrix, t.file("cell.csv", cell .. ",3\n4,5\n"))
    end
    t.raises("banner", read_matrix, t.file("late.mtx", "x %%MatrixMarket matrix array real general\n1 1\n1\n"))
    t.raises("no formula", read_set, t.file("empty.txt", "# nothing\n"))
    t.raises("missing.txt", read_set, t.path "missing.txt")
end)

t.test("a matrix that is symmetric only up to rounding gets the remedy", function()
    local M = read_matrix(t.file("near.csv", "1,0.3333333\n0.3333334,1\n"))
    t.raises("only up to rounding", inertia, M)
    t.raises("(M + M:transpose()) / 2", pencil, { M })
    t.same(inertia((M + M:transpose()) / 2), 2)
end)
