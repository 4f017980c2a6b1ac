-- Records: signature, text, example.

return {
    {
        title = "Polynomials",
        {
            "vars(names [, count])",
            [[Variables, one for each name. With a count, it gives the list name1, name2, and so on.]],
            [[x, y = vars "x y"
            (x + y)^2  --> x^2 + 2*x*y + y^2
            vars("a", 3)  --> {a1, a2, a3}]],
        },
        {
            "poly(x [, vars])",
            [[A polynomial with real algebraic coefficients, from a string, a number or a symmetric matrix. Polynomials
            take +, -, *, ^, == and division by a number. Calling one evaluates it.]],
            [[p = poly "x^2 - 0.5y"
            p(3, 2)  --> 8]],
        },
        {
            "homogenize(p [, name])",
            [[The form that p becomes with one more variable, X0 by default. Its degree is at least 2, as the
            paper needs. Also a method.]],
            [[homogenize "x - 1"  --> -X0^2 + X0*x]],
        },
        {
            "factor(p)",
            [[The irreducible factors of p over the rationals. It gives a list of {factor, exponent} with the field
            constant. Also a method.]],
            [[factor "2x^2 - 2y^2"  --> 2*(x + y)*(x - y)]],
        },
        {
            "real_roots(p)",
            "The distinct real roots of a polynomial in one variable, exactly and in order. Also a method.",
            [[real_roots "x^3 - 2x"  --> {-sqrt(2), 0, sqrt(2)}]],
        },
        {
            "random_form(vars [, options])",
            [[A random dense quadratic form, in the named variables or in x1, ..., xn for a number n. Options: seed
            (the same form on every machine; by default it comes from math.random), bound (the coefficients are
            whole, up to this size; 99), gaussian = true (the matrix G + G^T, for standard normal G rounded to
            rationals), and affine = true (with linear and constant terms).]],
            [[random_form(3, { seed = 1 }) == random_form(3, { seed = 1 })  --> true]],
        },
        { "poly:variables()", "The names that occur, in order.", [[poly "x10 + x2":variables()  --> {x2, x10}]] },
        { "poly:degree()", "The total degree; -1 for zero.", [[poly "x*y + 1":degree()  --> 2]] },
        {
            "poly:terms()",
            "The terms, each with a coefficient and a table of powers.",
            [[term = poly "3x^2*y":terms()[1]
            term.coefficient, term.powers.x  --> 3 2]],
        },
        {
            "poly:substitute(values)",
            "The polynomial with variables replaced by numbers or polynomials, all at once.",
            [[poly "x^2 + y":substitute{ x = "y + 1" }  --> y^2 + 3*y + 1]],
        },
        {
            "poly:derivative(x)",
            "The partial derivative by a variable.",
            [[poly "x^2*y":derivative "x"  --> 2*x*y]],
        },
        {
            "poly:evaluate(values)",
            "The exact value at a point. The values are named, or listed in the order of the variables.",
            [[poly "x^2 + y":evaluate{ x = real_roots "t^2 - 2"[2], y = 1 }  --> 3]],
        },
        {
            "poly:matrix([vars])",
            "The symmetric matrix of a quadratic polynomial, as matrix gives it.",
            [[poly "x*y":matrix()[1]  --> {0, 1/2}]],
        },
    },
    {
        title = "Matrices",
        {
            "matrix(x [, vars])",
            [[An exact matrix, from a list of rows, a string such as "[2 1; 1 3]", or a quadratic
            polynomial. A polynomial with lower terms is
            homogenised, and its constant comes first. The entries are numbers or polynomials. matrix(m, n, f) has
            the entries f(i, j), and matrix("r", m, n) the variables r11, r12, and so on. Matrices take +, -, *, ^,
            == and division by a number; M[i][j] reads an entry, and M.T is the transpose.]],
            [[M = matrix{ { 1, 2 }, { 2, "1/3" } }
            (M * M)[2][2]  --> 37/9
            t = vars "t"
            det(M + t * identity(2))  --> t^2 + 4/3*t - 11/3]],
        },
        { "identity(n)", "The identity matrix of size n.", [[identity(2)[1]  --> {1, 0}]] },
        { "diagonal{ entry, ... }", "The diagonal matrix with these entries.", [[det(diagonal{ 2, "t" })  --> 2*t]] },
        {
            "read_matrix(path)",
            [[The matrix in a file, exactly: Matrix Market, a table such as CSV, or the brackets of NumPy, MATLAB,
            Mathematica, Sage or LaTeX. Titles, headers and row labels are skipped.]],
            [[path = os.tmpname()
            io.open(path, "w"):write("a,b\n0.1,2\n2,3\n"):close();
            read_matrix(path)[1][1]  --> 1/10
            os.remove(path);]],
        },
        {
            "det(M)",
            [[The determinant. It is an exact number, or a polynomial, so Lua finds det(M) == 0 false for every M:
            write is_zero(det(M)). Also a method.]],
            [[det{ { 1, 2 }, { 3, 4 } }  --> -2
            is_zero(det{ { 1, 2 }, { 2, 4 } })  --> true]],
        },
        {
            "rank(M)",
            "The rank; with variables, that at a general point. Also a method.",
            [[rank{ { 1, 2 }, { 2, 4 } }  --> 1]],
        },
        {
            "inertia(M)",
            "The numbers of positive, negative and zero eigenvalues of a symmetric matrix or a form. Also a method.",
            [[inertia "x^2 + y^2 - z^2"  --> 2 1 0]],
        },
        {
            "charpoly(M [, name])",
            "The polynomial det(T*I - M), in T or the named variable. Also a method.",
            [[charpoly{ { 1, 1 }, { 1, 0 } }  --> T^2 - T - 1]],
        },
        {
            "matrix:transpose()",
            "The transpose, as M.T is. Vectors have it too.",
            [[matrix{ { 1, 2 } }:transpose():size()  --> 2 1]],
        },
        { "matrix:inverse()", "The inverse.", [[matrix{ { 2, 0 }, { 0, 3 } }:inverse()[2]  --> {0, 1/3}]] },
        {
            "matrix:adjugate()",
            "The transposed matrix of cofactors: the inverse times the determinant.",
            [[matrix("a", 2, 2):adjugate()[1]  --> {a22, -a12}]],
        },
        { "matrix:trace()", "The sum of the diagonal.", [[matrix("a", 2, 2):trace()  --> a11 + a22]] },
        {
            "matrix:kernel()",
            "A basis of the vectors x with M*x = 0, as a list; with variables, at a general point.",
            [[matrix{ { 1, 2 }, { 2, 4 } }:kernel()  --> {(-2, 1)}]],
        },
        {
            "matrix:substitute(values)",
            "The matrix with variables replaced in each entry. Vectors have it too.",
            [[inertia(diagonal{ 1, "t" }:substitute{ t = -sqrt(2) })  --> 1 1 0]],
        },
        {
            "matrix:derivative(x)",
            "The derivative of each entry by a variable. Vectors have it too.",
            [[diagonal{ 1, "t^2" }:derivative "t"[2][2]  --> 2*t]],
        },
        { "matrix:size()", "The numbers of rows and of columns.", [[matrix{ { 1, 2, 3 } }:size()  --> 1 3]] },
        {
            "matrix:poly([vars])",
            [[The quadratic form of a symmetric matrix, in x1, ..., xn by default. With one name too few, the first
            variable is set to 1.]],
            [[matrix{ { 1, 2 }, { 2, 0 } }:poly "x y"  --> x^2 + 4*x*y]],
        },
    },
    {
        title = "Vectors",
        {
            "vector(x [, n])",
            [[A column of numbers or polynomials. vector{ 1, 2 } lists the entries, vector "x y z" names variables,
            vector("x", n) numbers them, and vector(n, f) has the entries f(i). Vectors take +, -, == and products
            with scalars and matrices. x[i] is an entry, x.T is the row, and a row times a vector is a scalar.]],
            [[x = vector "a b"
            x.T * diagonal{ 1, -1 } * x  --> a^2 - b^2]],
        },
        { "vector:dot(w)", "The scalar product.", [[vector "x y":dot{ 1, 2 }  --> x + 2*y]] },
        { "vector:cross(w)", "The cross product in 3-space.", [[vector "x y z":cross{ 0, 0, 1 }  --> (y, -x, 0)]] },
        {
            "vector:sum()",
            "The sum of the entries. With vector(n, f) it is a sum over an index.",
            [[x = vector("x", 3)
            vector(3, function(i) return i * x[i]^2 end):sum()  --> x1^2 + 2*x2^2 + 3*x3^2]],
        },
    },
    {
        title = "Numbers",
        {
            "rat(x [, denominator])",
            [[An exact rational, from a number or a string. Rationals and algebraic numbers take arithmetic and
            comparisons. Lua's == is false between one of them and a plain number: use is_zero, or compare with
            rat(1), not 1.]],
            [[rat "0.25" + rat(1, 3)  --> 7/12
            rat(2)^70  --> 1180591620717411303424]],
        },
        {
            "sqrt(x)",
            [[The square root of a number, exactly. It, and any result of real_roots, may be a coefficient of a
            polynomial, a set or a matrix.]],
            [[(1 + sqrt(5)) / 2 == real_roots "x^2 - x - 1"[2]  --> true
            x, y = vars "x y"
            euler(le(x^2 + y^2, 1) & ge(x + y, sqrt(2)))  --> 1]],
        },
        {
            "is_zero(x)",
            [[Whether a number, a polynomial, a matrix or a vector is exactly zero. Lua's == cannot tell: it never
            finds one of these equal to a plain number such as 0.]],
            [[sqrt(2)^2 - 2 == 0, is_zero(sqrt(2)^2 - 2)  --> false true]],
        },
        { "number:tonumber()", "The nearest Lua number.", [[rat(1, 4):tonumber()  --> 0.25]] },
        {
            "number:decimal([digits])",
            "A decimal string, rounded to so many significant digits; 15 by default.",
            [[real_roots "x^2 - 2"[2]:decimal(5)  --> 1.4142]],
        },
        {
            "number:minimal_polynomial()",
            "The irreducible polynomial in x, with whole coefficients, that has this root.",
            [[(real_roots "x^2 - 2"[2] + 1):minimal_polynomial()  --> x^2 - 2*x - 1]],
        },
        { "number:parts()", "The numerator and the denominator of a rational.", [[rat(6, 8):parts()  --> 3 4]] },
    },
}
