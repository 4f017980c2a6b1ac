-- Records: signature, text, example.

local function relation(name, symbol, example)
    local arrays = name == "ne" and "Vectors or matrices differ where some entry does."
        or (name == "eq" and "Vectors and matrices" or "Vectors") .. " are compared entry by entry."
    return { name .. "(p [, q])", ("The set where p %s q; q is 0 by default. %s"):format(symbol, arrays), example }
end

return {
    {
        title = "Euler characteristics",
        {
            "euler(S [, options])",
            [[The Euler characteristic of a set, as a proved integer. S is a set, or a table or string for set.
            It may be any formula in up to three variables, and otherwise a closed one, an open one, or one of each
            joined by "and", or for rational quadrics by "or"; euler_bm takes the rest.
            Options: method (see methods), timeout (seconds),
            max_memory (bytes, or a size such as "500M"), threads, proof, and details = true, which returns a table with
            chi, method, steps (in order), reductions (the steps that are no method), proved and time. Where methods
            race, those details may vary from run to run; the value never does. With proof = false the answer may
            rest on random primes, with a chance of error below 2^-64, and proved is false if it does. While a long
            proof runs, the progress line and a timeout's message give the probable answer.]],
            [[euler "1 <= x^2 + y^2 + z^2 <= 4"  --> 2
            euler({ "x*y >= 1" }, { method = "paper" })  --> 2
            euler({ "x^2 + y^2 = 1" }, { details = true }).chi  --> 0]],
        },
        {
            "euler_bm(S [, options])",
            [[The Borel-Moore Euler characteristic of any set. It is additive, and (-1)^d on an open cell of
            dimension d. The options are those of euler.]],
            [[euler_bm "0 < x < 1"  --> -1
            euler_bm "x^2 + y^2 < 1 or x = 1"  --> 0]],
        },
        {
            "euler_profile(S, t [, options])",
            [[The Euler characteristic as an exact step function of a parameter t in the coefficients. It gives a
            row for each longest interval, with chi, from, to (nil at infinity), from_closed and to_closed. Its
            field breakpoints lists the values of t where chi jumps. The options are those of euler, but for
            details.]],
            [[steps = euler_profile({ "x^2 + y^2 <= t", "x*y >= 1" }, "t")
            steps[2].from, steps[2].chi  --> 2 2]],
        },
        {
            "profile:at(t)",
            "The value of a profile at a rational or algebraic number.",
            [[euler_profile("x^2 + y^2 + z^2 = t", "t"):at(0)  --> 1]],
        },
    },
    {
        title = "Sets",
        {
            "set{ constraint, ... [, vars = names] [, space = name] [, substitute = values] }",
            [[The set where all the constraints hold. Each is a formula in a string (see formulas), a set, or a
            polynomial p, which means p <= 0. The degree may be up to 100; quadrics are by far the quickest in many
            variables. vars is a string or a list; by default it is the variables that occur, with x2 before x10.
            space is "affine" (the default), "sphere" or "projective". The last needs homogeneous polynomials, and
            takes those of odd degree only with = or !=. substitute gives values to names before that is checked;
            any other name is a coordinate, even if Lua has a number of that name. On the sphere a constant term
            costs nothing, and a linear one costs one more constraint. List vars where a coefficient may be 0, or
            its variable drops out, with a warning. Sets combine with & (and), | (or) and ~ (not), and have the
            fields vars and space. Every question is a method too, as in A:euler() and A:betti().]],
            [[A = set{ "1 <= x^2 + y^2 <= 4" }
            euler(A), euler(A & "x >= 0")  --> 0 1
            euler{ "X0^2 + X1^2 - X2^2 >= 0", space = "projective" }  --> 0
            betti "(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + y^2)"  --> (1, 2, 1)
            euler{ "z >= 0", vars = "x y z", space = "sphere" }  --> 1
            euler{ "a*x^2 + y^2 = 1", substitute = { a = -1 } }  --> 2]],
        },
        {
            "set:substitute(values)",
            [[The set with variables replaced by numbers or polynomials, all at once. A replaced variable is no
            longer a coordinate, and any new one is.]],
            [[set "x^2 + y^2 = r":substitute{ r = 1 }  --> { (x, y) in R^2 : x^2 + y^2 = 1 }]],
        },
        relation("le", "<=", [[le("x^2", 1)  --> { x in R^1 : x^2 <= 1 }]]),
        relation("ge", ">=", [[euler(ge("x^2", 1))  --> 2]]),
        relation("lt", "<", [[euler_bm(lt("x^2", 1))  --> -1]]),
        relation("gt", ">", [[euler(gt("x*y"))  --> 2]]),
        relation("eq", "=", [[euler(eq("x^2 + y^2", 1) | eq("y"))  --> -1]]),
        relation("ne", "!=", [[euler(ne("x*y"))  --> 4]]),
        {
            "read_set(path)",
            [[The set in a text file, which has a formula on each line; one goes on over the next line after an
            operator, or where that line starts with one. A # starts a comment, and the lines
            "vars: x y z" and "space: sphere" are optional. The path "-" is standard input.]],
            [[path = os.tmpname()
            io.open(path, "w"):write("# a shell\nvars: x y z\n1 <= x^2 + y^2 + z^2 <= 4\n"):close();
            euler(read_set(path))  --> 2
            os.remove(path);]],
        },
    },
    {
        title = "Topics",
        topics = true,
        {
            "formulas",
            [[A formula compares polynomials with <=, <, >=, >, = or !=, in chains too, and joins comparisons with
            and, or, not and brackets. A * may be left out, as in 2x, x y or x(y + 1). Coefficients may be algebraic,
            as sqrt(2) is; pi and sin(x) are errors. The spellings of LaTeX, Python, Mathematica and Unicode are
            read as well. What is ambiguous, such as xy beside x and y, is an error or draws a warning. A text means
            the same whatever ran before: only a list of variables in the same call decides, say that xy is x*y.
            A comparison with a quotient is false where a divisor is 0, so its negation by not is true there.]],
            [[euler "(x^2 <= 1 or y >= 0) and x^2 + y^2 <= 9"  --> 1
            euler "x_1^{2} + \\frac{1}{2} x_2^{2} \\geq 1"  --> 0
            components "1/x > y"  --> 2]],
        },
        {
            "methods",
            [[The option method chooses how a question is answered. "auto", the default, reduces the set and races
            all that applies. "direct" decomposes the space of the variables; it answers every question, but gives
            Betti numbers only in up to three dimensions. "pencil" works in the space of the weights, and gives
            characteristics, Betti numbers and emptiness. "paper" is the published algorithm, and "sweep" counts the
            critical points of a transversal system in verified floating point; both give characteristics, which show
            a set inhabited if they are not 0. "sweep" also gives the Betti numbers and emptiness of three forms
            whose determinant vanishes on a smooth curve. "critical" counts critical points exactly, on singular and
            unbounded sets of any degree too. It gives characteristics, emptiness unless the singular points are
            infinitely many, and by Morse theory the components and Betti numbers of open and of transversal sets. It
            takes no parameter, and at most 61 polynomials, 10,000 faces, and on each face 64 unknowns and 4,096
            complex critical points; s quadrics in k variables have up to 2^s binomial(k, s) of those, and the time
            grows like their cube. A named method that cannot decide raises an error, and never falls back. Once it
            has proved that there is a point, sample seeks one as usual.]],
            [[euler("x*y >= 1", { method = "pencil" }), betti("x*y >= 1", { method = "direct" })  --> 2 (2)]],
        },
        {
            "ans",
            "At the prompt, the last value that was shown.",
            [[ans = set "x^2 + y^2 = 1"
            euler(ans)  --> 0]],
        },
        {
            "numbers",
            [[Every number is exact, and a decimal in a string is that decimal. A Lua float becomes the first of
            these that rounds to it: a whole number below 2^53; a fraction below 1000 with a denominator up to
            10^4; a decimal of up to 15 digits. Otherwise it is its exact binary value. That, and 13 digits or
            more, brings a warning: math.sqrt(5) is a rounded float, and sqrt(5) is exact. NaN and
            infinities are errors. Lua's own integers wrap around at 2^63, so use rat for larger ones. An
            irrational number prints as a surd; or as root(p, i), the i-th real root of p from the left; or, in
            a table, as six digits and its degree.]],
            [[rat(0.1), rat(1 / 3), rat(1e-12)  --> 1/10 1/3 1/1000000000000]],
        },
    },
}
