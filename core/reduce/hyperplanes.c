#include "reduce/hyperplanes.h"

#include "reduce/forms.h"

/* With u and v two rows that span it, a form of rank 2 is a multiple of c u^2 - 2 b u v + a v^2, where
 * a, b, c are the entries that those rows share. */
static bool factor_form(fmpz_mat_t factors, const fmpz_mat_t form) {
    const slong n = form->r;
    slong *rows = NEW(slong, n);
    fmpz *work = _fmpz_vec_init(2), *root = work, *weight = work + 1;
    bool splits = matrix_rank_lower_bound(form) == 2 && matrices_essential(rows, form, 1, n) == 2;
    if (splits) {
        const fmpz *u = AT(form, rows[0], 0), *v = AT(form, rows[1], 0);
        const fmpz *a = u + rows[0], *b = u + rows[1], *c = v + rows[1];
        fmpz_mul(root, b, b);
        fmpz_submul(root, a, c);
        splits = fmpz_is_square(root);
        if (splits) fmpz_sqrt(root, root);
        if (fmpz_sgn(b) < 0) fmpz_neg(root, root);
        /* With w = b + root != 0, the product (c u - w v)(w u - a v) is w times that. */
        fmpz_add(weight, b, root);
        matrix_reset(factors, 2, n);
        for (slong j = 0; j < n; j++) {
            fmpz_fmms(AT(factors, 0, j), c, u + j, weight, v + j);
            fmpz_fmms(AT(factors, 1, j), weight, u + j, a, v + j);
        }
    }
    flint_free(rows);
    _fmpz_vec_clear(work, 2);
    return splits;
}

bool find_split_equation(fmpz_mat_t factors, const System *s) {
    for (slong i = 0; s->layers == 1 && i < s->count; i++)
        if (is_equation(s, i) && factor_form(factors, s->forms + i)) return true;
    return false;
}
