/* If a torus acts on a semialgebraic set, both characteristics are those of the fixed set: the rest is a
 * union of tori. Nothing else is kept.
 *
 * The elliptic part of a symmetry generates a torus. It fixes every form modulo the equations, as its real
 * eigenvalues are zero, so it keeps the set, whatever the formula. Its fixed space is the sum of the
 * generalised eigenspaces of the real eigenvalues. That is rational if no irreducible factor of the
 * characteristic polynomial has both real and non-real roots. A has a non-real eigenvalue if trace(A^2) < 0,
 * and if that form is nowhere negative there is no torus. */
#include "algebra/inertia.h"
#include "algebra/lattice.h"
#include "reduce/symmetry.h"

enum { MOST_TRIALS = 120, ENOUGH_CIRCLES = 6 };

typedef struct {
    fmpz_mat_t a;     /* the best so far */
    fmpz_poly_t real; /* the factor of its characteristic polynomial that has the real roots */
    slong trials, circles;
} Search;

static bool search_is_over(const Search *search) {
    return search->trials >= MOST_TRIALS || search->circles >= ENOUGH_CIRCLES;
}

/* Fails if the real eigenvalues are not those of a rational factor. */
static bool real_factor(fmpz_poly_t real, const fmpz_mat_t a) {
    fmpz_poly_t polynomial;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(polynomial);
    fmpz_poly_factor_init(factors);
    fmpz_mat_charpoly(polynomial, a);
    fmpz_poly_factor(factors, polynomial);
    fmpz_poly_one(real);
    bool rational = true;
    for (slong i = 0; rational && i < factors->num; i++) {
        const slong roots = fmpz_poly_num_real_roots(factors->p + i);
        rational = !roots || roots == fmpz_poly_degree(factors->p + i);
        fmpz_poly_pow(polynomial, factors->p + i, roots ? (ulong)factors->exp[i] : 0);
        fmpz_poly_mul(real, real, polynomial);
    }
    fmpz_poly_clear(polynomial);
    fmpz_poly_factor_clear(factors);
    return rational;
}

static int form_sign(const fmpz_mat_t gram, const fmpz *weights) {
    fmpz *image = _fmpz_vec_init(gram->r);
    for (slong i = 0; i < gram->r; i++)
        _fmpz_vec_scalar_addmul_fmpz(image, AT(gram, i, 0), gram->r, weights + i);
    const int sign = vector_dot_sign(image, weights, gram->r);
    _fmpz_vec_clear(image, gram->r);
    return sign;
}

static void try_weights(Search *search, const fmpz_mat_t basis, const fmpz_mat_t gram, const fmpz *weights) {
    if (search_is_over(search) || form_sign(gram, weights) >= 0) return;
    fmpz_mat_t a;
    fmpz_poly_t real;
    fmpz_mat_init(a, search->a->r, search->a->r);
    fmpz_poly_init(real);
    symmetry_combine(a, basis, weights);
    search->trials++;
    if (real_factor(real, a) && (!search->circles++ || real->length < search->real->length)) {
        fmpz_mat_swap(search->a, a);
        fmpz_poly_swap(search->real, real);
    }
    fmpz_mat_clear(a);
    fmpz_poly_clear(real);
}

static void trace_form(fmpz_mat_t gram, const fmpz_mat_t basis, slong n) {
    fmpz_mat_t transposes;
    fmpz_mat_init(transposes, n * n, basis->r);
    for (slong b = 0; b < basis->r; b++)
        for (slong e = 0; e < n * n; e++) fmpz_set(AT(transposes, e, b), AT(basis, b, e % n * n + e / n));
    matrix_multiply(gram, basis, transposes);
    fmpz_mat_clear(transposes);
}

/* Gram and Schmidt's process meets a negative vector, or a null one that is not orthogonal to a later one. */
static void try_orthogonal(Search *search, const fmpz_mat_t basis, const fmpz_mat_t gram) {
    const slong d = gram->r;
    fmpz_mat_t vectors, columns, form;
    fmpz_mat_init(vectors, d, d);
    fmpz_mat_init(columns, 0, 0);
    fmpz_mat_init(form, 0, 0);
    fmpz_mat_one(vectors);
    fmpz_t content;
    fmpz_init(content);
    for (slong i = 0; i < d && !search->circles; i++) {
        try_weights(search, basis, gram, AT(vectors, i, 0));
        matrix_transpose_into(columns, vectors);
        matrix_congruence(form, gram, columns);
        for (slong j = i + 1; j < d; j++) {
            if (fmpz_is_zero(AT(form, i, j))) continue;
            fmpz *v = AT(vectors, j, 0);
            const bool null = fmpz_is_zero(AT(form, i, i));
            if (null) { /* v G_ij - u (|G_jj| + 1) is negative */
                fmpz_abs(content, AT(form, j, j));
                fmpz_add_ui(content, content, 1);
            }
            _fmpz_vec_scalar_mul_fmpz(v, v, d, AT(form, i, null ? j : i));
            _fmpz_vec_scalar_submul_fmpz(v, AT(vectors, i, 0), d, null ? content : AT(form, i, j));
            _fmpz_vec_content(content, v, d);
            _fmpz_vec_scalar_divexact_fmpz(v, v, d, content);
        }
    }
    fmpz_clear(content);
    fmpz_mat_clear(vectors);
    fmpz_mat_clear(columns);
    fmpz_mat_clear(form);
}

/* Small combinations first: they keep the coefficients small, and often have rational eigenvalues. */
static void try_algebra(Search *search, const fmpz_mat_t basis, const fmpz_mat_t gram) {
    const slong d = basis->r;
    fmpz *weights = _fmpz_vec_init(d);
    search->trials = 0;
    for (slong gap = 0; gap < d; gap++)
        for (slong i = 0; i + gap < d && !search_is_over(search); i++) {
            fmpz_set_si(weights + i + gap, fmpz_sgn(AT(gram, i, i + gap)) > 0 ? -1 : 1);
            fmpz_one(weights + i);
            try_weights(search, basis, gram, weights);
            _fmpz_vec_zero(weights, d);
        }
    search->trials = 0;
    if (!search->circles) try_orthogonal(search, basis, gram);
    _fmpz_vec_clear(weights, d);
}

/* Passes to a smaller subalgebra that still has a torus: the one that annuls some coordinate vector. Its
 * elements have more zero eigenvalues, and so smaller factors. */
static bool shrink(fmpz_mat_t basis, fmpz_mat_t gram, slong n) {
    fmpz_mat_t conditions, kernel, smaller;
    fmpz_mat_init(conditions, n, basis->r);
    fmpz_mat_init(kernel, 0, 0);
    fmpz_mat_init(smaller, 0, 0);
    bool found = false;
    for (slong j = 0; !found && j < n; j++) {
        for (slong i = 0; i < n * basis->r; i++)
            fmpz_set(AT(conditions, i % n, i / n), AT(basis, i / n, i % n * n + j));
        matrix_kernel(kernel, conditions);
        matrix_congruence(smaller, gram, kernel);
        found = kernel->c < basis->r && matrix_inertia_exact(smaller).negative;
    }
    if (found) {
        matrix_transpose_into(smaller, kernel);
        matrix_multiply(basis, smaller, basis);
        lattice_shorten_rows(basis);
        trace_form(gram, basis, n);
    }
    fmpz_mat_clear(conditions);
    fmpz_mat_clear(kernel);
    fmpz_mat_clear(smaller);
    return found;
}

static bool apply(Problem *problem, const Symmetries *symmetries) {
    const slong n = problem->system.n;
    Search search = {0};
    fmpz_mat_t basis, gram;
    fmpz_mat_init(search.a, n, n);
    fmpz_poly_init(search.real);
    fmpz_mat_init_set(basis, symmetries->basis);
    fmpz_mat_init(gram, 0, 0);
    trace_form(gram, basis, n);
    if (matrix_inertia_exact(gram).negative) {
        do try_algebra(&search, basis, gram);
        while (!search.circles && shrink(basis, gram, n));
    }
    const bool found = search.circles && symmetry_holds(symmetries, search.a, NULL, NULL);
    if (found) {
        matrix_polynomial(gram, search.real, search.a);
        problem_impose(problem, gram, BASIS_SHORT);
    }
    fmpz_mat_clear(search.a);
    fmpz_poly_clear(search.real);
    fmpz_mat_clear(basis);
    fmpz_mat_clear(gram);
    return found;
}

const SymmetryReduction CIRCLE_ACTION = {"circle action", ASK_CHARACTERISTIC, apply};
