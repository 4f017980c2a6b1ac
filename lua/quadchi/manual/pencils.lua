-- Records: signature, text, example.

local EXAMPLE = 'P = pencil{ "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }\n'

return {
    {
        title = "The paper's algorithms",
        {
            "sign_conditions(polys [, options])",
            [[Every sign condition that polynomials of any degree realise, with its Borel-Moore Euler
            characteristic. This is the paper's first algorithm. Each row has signs, chi_bm, dim and an exact
            sample. Options: on, a polynomial or a list, keeps to their common zeros; vars names the space.]],
            [[rows = sign_conditions({ "x", "y" }, { on = "x^2 + y^2 - 1" })
            #rows, rows[1].signs, rows[1].chi_bm  --> 8 {-1, -1} -1]],
        },
        {
            "pencil{ form, ... [, vars = names] }",
            [[The pencil Z1*P1 + ... + Zs*Ps of quadratic forms or symmetric matrices, in k + 1 variables. Its
            weights range over Omega, the part of the unit sphere where every Zi <= 0. It has the fields forms
            and vars.]],
            EXAMPLE .. "P.vars  --> {X0, X1, X2}",
        },
        {
            "pencil:matrix()",
            "The symmetric matrix M(Z), as rows of polynomials in Z1, ..., Zs.",
            EXAMPLE .. "P:matrix()[2][2]  --> Z1 - Z2",
        },
        {
            "pencil:charpoly()",
            "The polynomial det(M(Z) + T*I), which prints by powers of T.",
            EXAMPLE .. "P:charpoly():degree()  --> 3",
        },
        {
            "pencil:coefficient(i)",
            "C_i, the coefficient of T^i in det(M(Z) + T*I).",
            EXAMPLE .. 'P:coefficient(0) == poly "(Z1 + Z2)^2 * (Z2 - Z1)"  --> true',
        },
        {
            "pencil:index(weights)",
            "The number of negative eigenvalues of M at a list of rational or algebraic weights.",
            EXAMPLE .. "P:index{ -1, -2 }  --> 1",
        },
        {
            "pencil:sign_conditions()",
            [[The sign conditions of C_0, ..., C_k on Omega. Each row has signs, index, chi_bm, dim and sample,
            an exact point given up to a positive factor. For two forms it also has its points, and its open arcs
            with the fields from and to. With eps in the forms there are no samples, points or arcs.]],
            EXAMPLE .. "row = P:sign_conditions()[2]\nrow.signs, row.index, row.chi_bm  --> {0, -1, 0} 1 1",
        },
        {
            "pencil:filtration()",
            [[The sets Omega_j, where the index is at most j. The row for each j = 0, ..., k + 1 has j, chi (of
            Omega_j) and layer (chi_bm of Omega_j minus Omega_(j-1)).]],
            EXAMPLE .. "row = P:filtration()[2]\nrow.j, row.chi, row.layer  --> 1 1 1",
        },
        {
            "pencil:spectral_sequence()",
            [[The paper's E2 page, for at most three forms. The row for each j = 0, ..., k has j, q = k - j, and at
            the index p the dimension of H^p(Omega_j, Omega_(j-1)). Modulo 2, it converges to the cohomology of
            the union of the sets Pi <= 0, relative to that of Omega_k. An entry counts in the degree p + q.]],
            EXAMPLE .. "row = P:spectral_sequence()[2]\nrow.q, row[0], row[1]  --> 1 1 0",
        },
        {
            "pencil:euler_union()",
            [[The Euler characteristic of the part of the sphere where some form is <= 0. This is the paper's
            second algorithm, by Descartes' rule.]],
            EXAMPLE .. "P:euler_union()  --> 0",
        },
        {
            "pencil:euler_intersection()",
            [[The Euler characteristic of the part of the sphere where every form is <= 0. This is the paper's
            third algorithm, by Mayer-Vietoris.]],
            EXAMPLE .. "P:euler_intersection()  --> 2",
        },
        {
            "euler_general(polys)",
            [[The Euler characteristic of the affine set where every polynomial is <= 0. This is the paper's
            fourth algorithm, with a ball of infinitesimal curvature.]],
            [[euler_general{ "1 - x*y" }  --> 2]],
        },
        {
            "eps",
            [[The positive infinitesimal. It may stand in the coefficients of a set or a pencil, and in
            sign_conditions. Listed in a set's vars, it is an ordinary variable.]],
            [[x, y = vars "x y"
            euler{ eq(x * y, eps) }  --> 2]],
        },
    },
}
