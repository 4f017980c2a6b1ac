-- Matrices as other systems print them, and set files whose constraints span lines.
local t = require "harness"

-- What a reader prints for a file, and its warnings.
local function run(reader, text)
    return t.shell(([["$Q" -e 'print(%s "%s")']]):format(reader, t.file("input.txt", text)))
end

local function read_text(reader, text)
    return reader(t.file("input.txt", text))
end

-- The same, where a warning is allowed.
local function read_quietly(reader, text)
    local core = require "quadchi.core"
    local warn = core.warn
    core.warn = function() end
    local result = read_text(reader, text)
    core.warn = warn
    return result
end

local EXPECTED = matrix { { 2, "-1/2", 0 }, { 10, 3, -4 } }

local IN_BRACKETS = {
    numpy = "[[ 2.  -0.5  0. ]\n [10.   3.  -4. ]]\n",
    numpy_wrapped = "[[ 2.e+00 -5.e-01\n   0.e+00]\n [ 1.e+01  3.e+00\n  -4.e+00]]\n",
    numpy_repr = "array([[ 2. , -0.5,  0. ],\n       [10. ,  3. , -4. ]], dtype=float32)\n",
    python = "A = np.array([\n  [2, -1/2, 0],  # first\n  [10, 3, -4],\n])\n",
    tuples = "((2, -0.5, 0), (10, 3, -4))",
    notebook = "Out[3]:\nMatrix([\n[2, Rational(-1, 2), 0],\n[10, 3, -4]])",
    sympy_pretty = "⎡2   -1/2  0 ⎤\n⎢            ⎥\n⎣10   3    -4⎦\n",
    matlab = "A = [2 -0.5 0; 10 3 -4];", matlab_commas = "[2, -1/2, 0;10,3,-4]",
    matlab_lines = "% data\nA = [ 1 + 1 -.5 ...\n  0  % row 1\n  10 3 -4\n];\n",
    unbracketed = "2 -0.5 0; 10 3 -4", unbracketed_commas = "2,-0.5,0;10,3,-4",
    mathematica = "{{2, -(1/2), 0}, {1.*^1, 3, -4}}",
    mathematica_form = "m = {{2, -.5, 0},\n {10, 3, -2 Sqrt[4]}} // MatrixForm",
    sage = "[   2 -1/2    0]\n[  10    3   -4]\n", sage_call = "matrix(QQ, [[2,-1/2,0],[10,3,-4]])",
    sage_flat = "matrix(QQ, 2, 3, [2,-1/2,0,10,3,-4])", maple = "M := Matrix(2, 3, [[2, -1/2, 0], [10, 3, -4]]):",
    maxima = "matrix([2,-1/2,0],[10,3,-4]);", pari = "[ 2 -1/2  0]\n\n[10    3 -4]\n", julia = "[2 -1//2 0; 10 3 -4]",
    latex = "\\begin{pmatrix} 2 & -\\frac{1}{2} & 0 \\\\ 10 & 3 & -4 \\end{pmatrix}",
    latex_array = "$$A = \\left[\\begin{array}{cc|c}\n2 & -\\tfrac12 & 0 \\\\[2pt] \\hline\n"
        .. "10 & 3 & -4 \\\\\n\\end{array}\\right].$$",
}
for name, text in pairs(IN_BRACKETS) do
    t.test("brackets: " .. name, function()
        t.same(read_text(read_matrix, text), EXPECTED)
        t.same(matrix(text), EXPECTED)
    end)
end

local MARKET = "%%MatrixMarket matrix "
local IN_TABLES = {
    r_csv = '"","V1","V2","V3"\n"1",2,-0.5,0\n"2",10,3,-4\n', r_table = '"a" "b" "c"\n"4" 2 -0.5 0\n"7" 10 3 -4\n',
    r_rows = '"1",2,-0.5,0\n"2",10,3,-4\n', r_print = "     [,1] [,2] [,3]\n[1,]    2 -0.5    0\n[2,]   10  3.0   -4\n",
    r_frame = "  V1   V2 V3\n1  2 -0.5  0\n2 10  3.0 -4\n", pandas = "    0    1  2\n0   2 -0.5  0\n1  10  3.0 -4\n",
    matlab = "A =\n\n   1.0e+01 *\n\n    0.2000   -0.0500         0\n    1.0000    0.3000   -0.4000\n\n",
    fenced = "```csv\n2,-0.5,0\n10,3,-4\n```\n", row_ends = "2,-0.5,0;\n10,3,-4;\n",
    fortran = " 0.2D+01 -5.0d-1 0.D0\n 1D1 3 -4\n",
    julia = "2×3 Matrix{Float64}:\n  2.0  -0.5   0.0\n 10.0   3.0  -4.0\n",
    one_percent = "%MatrixMarket matrix coordinate real general\n2 3 5\n1 1 2\n1 2 -5D-1\n2 1 10\n2 2 3\n2 3 -4\n",
    split_banner = "%%Matrix Market matrix array real general\n2 3\n2\n10\n-0.5\n3\n0\n-4\n",
    late_banner = "% by hand\n" .. MARKET .. "array real general\n2 3\n2\n10\n-0.5\n3\n0\n-4\n",
}
-- Their labels might be data.
local NUMBERED = { r_table = true, r_rows = true, r_frame = true, pandas = true }
for name, text in pairs(IN_TABLES) do
    t.test("table: " .. name, function()
        t.same((NUMBERED[name] and read_quietly or read_text)(read_matrix, text), EXPECTED)
    end)
end

t.test("small symmetric matrices", function()
    for _, text in ipairs {
        MARKET .. "coordinate unsigned-integer symmetric\n2 2 3\n1 1 2\n2 1 1\n2 2 3\n",
        MARKET .. "array real hermitian\n2 2\n2\n1\n3\n",  "2 1\n\n1 3\n", "2, 1; 1, 3",
    } do
        t.same(read_text(read_matrix, text), matrix { { 2, 1 }, { 1, 3 } }, text)
    end
    t.same(t.output 'print(matrix "2,1;1,3;0,5")', "[ 2  1 ]\n[ 1  3 ]\n[ 0  5 ]\n")
    t.same(matrix "np.matrix('2 1; 1 3')", matrix { { 2, 1 }, { 1, 3 } })
    t.same(read_quietly(read_matrix, "My matrix\n1 2 3\n2 5 6\n3 6 9\n"), matrix "[1 2 3; 2 5 6; 3 6 9]")
    t.same(read_text(read_matrix, "# MatrixMarket was too large\n1 2\n"), matrix "[1 2]")
end)

t.test("a string without rows is still a quadratic polynomial", function()
    for _, text in ipairs { "x^2 - y^2", "[x^2 - y^2]", "(x - y)(x + y)", "x[1]^2 -\n x_{1,2}^2", "{d^2 -e^2}" } do
        t.same(matrix(text), matrix { { 1, 0 }, { 0, -1 } }, text)
    end
    t.same(matrix "[1 -2]", matrix { { 1, -2 } })
    t.raises("column 7", matrix, "x^2 + * y")
end)

local REFUSED = {
    { "   (1,1)        2\n   (2,2)        3\n", "sparse" }, { "  (0, 0)\t2.0\n  (1, 1)\t3.0\n", "sparse" },
    { "  (1, 1) -> 2\n", "sparse" },
    { "# name: A\n# type: diagonal matrix\n2\n3\n", "sparse" }, { "NA,NA\n1,2\n3,4\n", ":1:1: 'NA' is not" },
    { "a,b\nnan,nan\n1,2\n", "missing" }, { "NA 1 2\nNA 3 4\n", "missing" }, { "[[1, None], [2, 3]]", "missing" },
    { "sqrt(2),sqrt(3)\n1,2\n", "not a number" },
    { "A\n1 2\n3 4\nB\n5 6\n7 8\n", "second matrix" },
    { "1 2\n3 4\n\n1 2 3\n4 5 6\n7 8 9\n", "second matrix" },
    { "A = [1 2; 3 4]\nB = [5 6; 7 8]\n", "second matrix" }, { "[[1,2],[3,4]]\n[[5,6],[7,8]]", "second matrix" },
    { (MARKET .. "array real general\n1 1\n1\n"):rep(2), "second matrix" }, { "[1 2; 3 4]'", "transpose" },
    { "2*[1 2; 3 4]", "nothing before" }, { "[[1 2 ... 9]\n [3 4 ... 9]]", "leaves entries out" },
    { "#N/A,#N/A\n1,2\n", "missing" }, { "A[1,1] 2\nA[2,2] 3\n", "sparse" },
    { "a,b\n", "no matrix" }, { '"1,234.5",2\n', "thousands" }, { "[[1.+0.j 2.+1.j]]", "real" },
    { "[1 2; 3]", "has 1 entries" }, { "matrix(c(1,2,3,4), 2, 2)", "in brackets" },
    { "  Columns 1 through 2\n\n 1 2\n\n  Columns 3 through 4\n\n 3 4\n", "wraps its columns" },
    { MARKET .. "coordinate real general\n1 1 2\n1 1 2\n1 1 3\n", "entry (1, 1) is repeated" },
    { MARKET .. "coordinate real symmetric\n2 2 2\n2 1 2\n1 2 2\n", "mirror image" },
    { MARKET .. "array complex hermitian\n1 1\n1 0\n", "must be real" }, { "[[1, 2],\n [3, 4 * ]]", ":2:9:" },
}
for _, case in ipairs(REFUSED) do
    t.test("refuses " .. case[1], function()
        t.raises(case[2], read_text, read_matrix, case[1])
    end)
end

-- The reader, the text, a part of what is read, and a part of the warning.
local DOUBTFUL = {
    { "read_matrix", "2,1;1,3\n", "[ 1  3 ]", "two rows" },
    { "read_matrix", "id,a,b\n1,2,1\n2,1,3\n", "[ 1  2  1 ]", "labels" },
    { "read_matrix", "[1 2]\n[3 4]\n\n[5 6]\n[7 8]\n", "[ 7  8 ]", "second matrix" },
    { "read_matrix", "# A\n1,2\n3,4\n# B\n5,6\n7,8\n", "[ 7  8 ]", "second matrix" },
    { "read_set", "2\nu^2 - 5;\n", "2 <= 0", ":1: a bare number" },
    { "read_matrix", "2 2 3\n1 1 5\n2 1 6\n2 2 7\n", "[ 2  2  3 ]", "banner" },
    { "read_matrix", "2 2\n1 5\n3 4\n", "[ 2  2 ]", "size" },
    { "read_matrix", ",,\n1,2,3\n4,5,6\n", "[ 1  2  3 ]", "empty" },
    { "read_matrix", "1,2,\n3,4,\n5,6,\n", "[ 1  2 ]", "last column" },
    { "read_matrix", "0,5;1;2,5\n", "[ 1/2  1  5/2 ]", "brackets" },
    { "read_matrix", "1 1 5\n2 2 6\n", "[ 1  1  5 ]", "banner" },
    { "read_matrix", "a b\n3 2 1\n7 1 3\n", "[ 3  2  1 ]", "labels" },
    { "read_set", "x^2 - 1\n- x <= 0\n", "x^2 <= 1 and x >= 0", ":2: this line" },
    { "read_set", "x^2 - y\n-x <= 1\n", "x^2 - y <= 0 and x >= -1", ":2: this line" },
}
for _, case in ipairs(DOUBTFUL) do
    t.test("warns of " .. case[2], function()
        local output, errors = run(case[1], case[2])
        t.has(output, case[3])
        t.has(errors, case[4])
    end)
end

local WRAPPED = {
    "x^2 + y^2 -\nz^2 = 1", "x^2 + y^2\n- z^2 = 1", "x^2\n+y^2 - z^2 = 1", "x^2 + y^2\n    -z^2 = 1",
    "x^2\n+ y^2\n- z^2\n= 1",
    "x^2\n+y^2\n-z^2=1", "x^2+y^2\n-z^2\n=1", "x^2 + y^2 - z^2 =\n1", "x^2 + y^2 = 1\n  + z^2", "x^2 + y^2 = 1\n+ z^2",
    "x^2 + (y^2\n-z^2\n) = 1", "x^2 + y^2 \\\n-z^2 = 1",
    "x^2 + y^2 ...\n-z^2 = 1", "x^2 + y*  # more\n\n  y - z^2 = 1", "x^2 + y^2 − z^2\n    == 1;",
    "c1:\n x^2 + y^2\n - z^2 = 1",
    "% by hand\nsubject to c1: x^2 + y^2\n  - z^2 = 1;", "\\left( x^2 + y^2 \\right)\n - z^2 = 1",
    "\\begin{align}\nx^2 + y^2 - z^2\n&= 1\n\\end{align}",
}
for _, text in ipairs(WRAPPED) do
    t.test("one constraint: " .. text, function()
        t.same(read_quietly(read_set, text .. "\nx > 0\n"), set "x^2 + y^2 - z^2 = 1 and x > 0")
    end)
end

t.test("wrapped logic and chains", function()
    t.same(read_text(read_set, "x < 0 or\nx > 1\ny < 0\n  || y > 1\n"), set { "x < 0 or x > 1", "y < 0 or y > 1" })
    t.same(read_quietly(read_set, "1 <= x^2\n  + y^2 <= 4\n"), set "1 <= x^2 + y^2 <= 4")
    t.raises("input.txt:3:5", read_text, read_set, "x > 0\nx +\n  y ) = 1\n")
end)
