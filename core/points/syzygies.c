#include "points/syzygies.h"

/* Of the matrix whose kernel holds the identities: about 30 MB. */
enum { MOST_ENTRIES = 4000000 };

/* The place of x_a x_b x_c among the cubic monomials. */
static slong monomial_place(slong a, slong b, slong c) {
    const slong high = FLINT_MAX(a, FLINT_MAX(b, c)), low = FLINT_MIN(a, FLINT_MIN(b, c));
    const slong middle = a + b + c - high - low;
    return high * (high + 1) * (high + 2) / 6 + middle * (middle + 1) / 2 + low;
}

void syzygies_init(Syzygies *z, const System *s, const int *signs) {
    const slong n = s->n, monomials = monomial_place(n, 0, 0);
    *z = (Syzygies){.forms = NEW(slong, s->count)};
    for (slong f = 0; f < s->count; f++)
        if (signs[f] == SIGN_ZERO) z->forms[z->count++] = f;
    fmpz_mat_init(z->basis, z->count * n, 0);
    if (monomials > MOST_ENTRIES / (z->count * n + 1)) return;
    fmpz_mat_t products;
    fmpz_mat_init(products, monomials, z->count * n);
    for (slong column = 0; column < products->c; column++)
        for (slong k = 0; k < n * n; k++) {
            fmpz *entry = AT(products, monomial_place(column % n, k / n, k % n), column);
            fmpz_add(entry, entry, AT(s->forms + z->forms[column / n], k / n, k % n));
        }
    if (matrix_rank_lower_bound(products) < products->c) matrix_kernel(z->basis, products);
    fmpz_mat_clear(products);
}

void syzygies_clear(Syzygies *z) {
    flint_free(z->forms);
    fmpz_mat_clear(z->basis);
}

static bool is_among(slong form, const slong *forms, slong count) {
    for (slong i = 0; i < count; i++)
        if (forms[i] == form) return true;
    return false;
}

/* Where the chosen forms vanish, the identities are linear equations for the values of the rest. If their
 * matrix has independent columns at the point, it has nearby too, and those values are 0. */
bool syzygies_imply_rest(const Syzygies *z, Witness *w, const slong *chosen, slong chosen_count,
                         slong precision) {
    const slong n = w->point.basis->r, rest = z->count - chosen_count, identities = z->basis->c;
    if (identities < rest) return false;
    arb_ptr x = _arb_vec_init(n);
    arb_mat_t rows, columns, gram, factor;
    arb_mat_init(rows, rest, identities);
    arb_mat_init(columns, identities, rest);
    arb_mat_init(gram, rest, rest);
    arb_mat_init(factor, rest, rest);
    witness_get_balls(x, w, precision);
    for (slong j = 0, row = 0; j < z->count; j++) {
        if (is_among(z->forms[j], chosen, chosen_count)) continue;
        for (slong k = 0; k < n * identities; k++)
            arb_addmul_fmpz(arb_mat_entry(rows, row, k % identities), x + k / identities,
                            AT(z->basis, j * n + k / identities, k % identities), precision);
        row++;
    }
    arb_mat_transpose(columns, rows);
    arb_mat_mul(gram, rows, columns, precision);
    const bool independent = arb_mat_ldl(factor, gram, precision);
    arb_mat_clear(rows);
    arb_mat_clear(columns);
    arb_mat_clear(gram);
    arb_mat_clear(factor);
    _arb_vec_clear(x, n);
    return independent;
}
