/* The forms are restricted to a subspace, modulo a prime. If their ideal holds every form of some degree
 * there, it does so over Q too, as a rank can only drop modulo a prime; and then they have no common zero. */
#include "algebra/codimension.h"

/* Bounds the size of an elimination, and so the time. Beyond it the bound is merely weaker. */
enum { MOST_COLUMNS = 1200 };

/* In the quotient ring, with A_d its part of degree d: row i * dim A_d + a of `products` is variable i times
 * basis element a of A_d, in a basis of A_(d+1). The next part is spanned by the variables times that basis.
 * The ideal is generated in degree 2, so its only relations are the forms, at first, and x_i x_j =
 * x_j x_i. */
static void next_degree(nmod_mat_t products, const nmod_mat_t forms, slong k) {
    const slong lower = products->r / k, width = products->c;
    const nmod_t mod = products->mod;
    nmod_mat_t relations, kernel;
    nmod_mat_init(relations, k * (k - 1) / 2 * lower + (forms ? forms->r : 0), k * width, mod.n);
    nmod_mat_init(kernel, k * width, k * width, mod.n);
    slong row = 0;
    for (; forms && row < forms->r; row++)
        _nmod_vec_set(&nmod_mat_entry(relations, row, 0), &nmod_mat_entry(forms, row, 0), k * k);
    for (slong i = 0; i < k; i++)
        for (slong j = 0; j < i; j++)
            for (slong a = 0; a < lower; a++, row++) {
                _nmod_vec_set(&nmod_mat_entry(relations, row, i * width),
                              &nmod_mat_entry(products, j * lower + a, 0), width);
                _nmod_vec_neg(&nmod_mat_entry(relations, row, j * width),
                              &nmod_mat_entry(products, i * lower + a, 0), width, mod);
            }
    const slong nullity = nmod_mat_nullspace(kernel, relations);
    nmod_mat_clear(products);
    nmod_mat_init(products, k * width, nullity, mod.n);
    for (slong i = 0; nullity && i < k * width; i++)
        _nmod_vec_set(&nmod_mat_entry(products, i, 0), &nmod_mat_entry(kernel, i, 0), nullity);
    nmod_mat_clear(relations);
    nmod_mat_clear(kernel);
}

/* In their first k variables. By Macaulay's bound, degree k + 1 decides. */
static bool lack_zeros(const fmpz_mat_struct *forms, slong count, slong k) {
    nmod_mat_t rows, products;
    nmod_mat_init(rows, count, k * k, SMALL_PRIME);
    nmod_mat_init(products, k, k, SMALL_PRIME);
    for (slong f = 0; f < count; f++)
        for (slong i = 0; i < k * k; i++)
            nmod_mat_entry(rows, f, i) = fmpz_fdiv_ui(AT(forms + f, i / k, i % k), SMALL_PRIME);
    nmod_mat_one(products);
    for (slong degree = 1; degree <= k && products->c && k * products->c <= MOST_COLUMNS; degree++)
        next_degree(products, degree == 1 ? rows : NULL, k);
    const bool lack = !products->c;
    nmod_mat_clear(rows);
    nmod_mat_clear(products);
    return lack;
}

/* A dependent basis would give the forms a common zero, so it needs no test. */
slong forms_codimension(const fmpz_mat_struct *forms, slong count, slong n, slong most) {
    most = FLINT_MIN(most, FLINT_MIN(count, n));
    fmpz_mat_struct *restricted = matrices_new(count + 1, 0), *basis = restricted + count;
    uint64_t seed = 1;
    matrix_reset(basis, n, most);
    for (slong i = 0; i < n * most; i++)
        fmpz_set_si(AT(basis, i / most, i % most), random_signed(&seed, 10000));
    for (slong f = 0; f < count; f++) matrix_congruence(restricted + f, forms + f, basis);
    slong codimension = 0;
    while (codimension < most && lack_zeros(restricted, count, codimension + 1)) codimension++;
    matrices_free(restricted, count + 1);
    return codimension;
}
