-- Records: signature, text, example.

return {
    {
        title = "The shape of a set",
        {
            "is_empty(S [, options])",
            [[Whether a set has no point, with proof. It takes any formula. A set that is plainly inhabited or
            plainly empty takes moments, however many constraints and variables it has. The options are those of
            euler; with details = true the answer is the field empty.]],
            [[is_empty "x^2 + y^2 = 1", is_empty "x^2 + y^2 < 1 and x*y > 1"  --> false true]],
        },
        {
            "sample(S [, options])",
            [[A point of a set, or nil if it is empty. It is a list in the order of S.vars, also indexed by name. The
            coordinates are rational if the set has interior, unless, in more than three dimensions, a numerical
            search misses that interior. Otherwise they are algebraic; with more than three equations, or a degree
            above 16, some may be proved enclosures. Those print with dots and have only the methods decimal and
            tonumber; one below 16^-(digits + 16) may print as 0. A point of the sphere has length 1. Where methods
            race, the point may vary from run to run. The options are those of euler.]],
            [[sample "x^2 + y^2 <= 0"  --> (0, 0)
            p = sample "x^2 + y^2 = 1 and x = y and x > 0"
            p.x, p[2]:decimal(8)  --> sqrt(2)/2 0.70710678
            sample "x^2 < 0"  --> nil]],
        },
        {
            "set:points([options])",
            [[All the points of a finite set, in lexicographic order, each as a sample is. An infinite set is an error
            that gives its dimension. It takes any formula in any space; a projective point has 1 as its first
            coordinate that is not 0. Simple solutions of a degree above 32 are enclosures; in the order, two that
            agree to 1,000 digits may count as equal. It is quickest where the equations have finitely many complex
            solutions: up to 4,096, in up to 64 unknowns. A few hundred take seconds, and the time grows like their
            cube. The options are those of euler, and each_component = true, which gives one point in each component
            of any set instead, in the same order. With several components, that needs a finite set, one in up to three
            dimensions, or one that method "critical" takes for components.]],
            [[#set "x*y*z > 1":points{ each_component = true }  --> 4
            set "x^2 = 2 and y^2 = 1 and x + y > 0":points()  --> {(sqrt(2), -1), (sqrt(2), 1)}
            #set "x^3 = 3*x - y and y^3 = 3*y - x":points()  --> 9
            set "x^2 + y^2 = 0":points()[1].x  --> 0]],
        },
        {
            "set:contains(point)",
            [[Whether a point lies in a set, exactly. The point is a list of rational or algebraic numbers in the
            order of S.vars, a table of them by name, or a sample, which is read by name if it has all the variables.
            On the sphere its length must be 1; in projective space any multiple will do. At an enclosure, a sign
            that neither its own equations nor 4096 bits tell is an error.]],
            [[A = set "1 <= x^2 + y^2 <= 4"
            A:contains{ 1, 1 }, A:contains{ x = "1/2", y = 0 }, A:contains(sample(A))  --> true false true]],
        },
        {
            "dimension(S [, options])",
            [[The real dimension of a set, or -1 if it is empty. The options are those of euler. What cannot be
            decided is an error that gives the proved bounds.]],
            [[dimension "x^2 + y^2 + z^2 = 1", dimension "x^2 + y^2 <= 1 and x >= 1"  --> 2 0]],
        },
        {
            "components(S [, options])",
            [[The number of connected components of a set. It takes the sets and the options of betti, and more. Morse
            theory gives it in any degree, bounded or not: for every open set, for a conjunction whose equations and
            closed inequalities meet transversally, and for unions of those, if the critical points are a few hundred.
            And l generic quadrics, up to about 40, are proved connected from about 5 (l + 2) variables on.]],
            [[components "x*y >= 1", components "x*y >= 0", components "x*y != 0"  --> 2 1 4]],
        },
        {
            "betti(S [, options])",
            [[The Betti numbers of a set, modulo 2. They are b[0] to b[#b], where #b is the top degree with an entry
            that is not 0, or 0; a long list prints without its zeros. It takes every formula, of any degree, in up to
            three dimensions; two quadrics in hundreds of variables, and three on the sphere, in projective space or in
            a bounded set; smooth curves and surfaces in any space; finite sets; and what reduces to these: products,
            linear equations, kernels, cones, convex sets and complements. Morse's inequalities settle many other smooth
            sets. Elsewhere the error gives the proved bounds. The options are those of euler.]],
            [[b = betti "1 <= x^2 + y^2 <= 4"
            b[0], b[1], #b  --> 1 1 1
            betti "x^2 + y^2 = 1 and u^2 + v^2 = 1"  --> (1, 2, 1)
            betti "x^2 + y^2 + z^2 - t^2 = 1 and -1 <= t <= 2"  --> (1, 0, 1)]],
        },
        {
            "betti:list()",
            [[The Betti numbers as a list that starts at 1, with b0. Use it with ipairs and table.concat, which pass
            over b[0]. Two results of betti are compared by == as they are.]],
            [[b = set "x^2 + y^2 + z^2 = 1":betti()
            table.concat(b:list(), " "), b == betti "1 <= x^2 + y^2 + z^2 <= 4"  --> 1 0 1 true]],
        },
        {
            "betti:sum()",
            "The sum of the Betti numbers, from b0 on.",
            [[betti "x^2 + y^2 = 1 and u^2 + v^2 = 1":sum()  --> 4]],
        },
    },
}
