#include "reduce/forms.h"

#include "floating/verified_inertia.h"

void form_cancel(fmpz_mat_t form, const fmpz_t b, const fmpz_mat_t equation, const fmpz_t a) {
    fmpz_t factor;
    fmpz_init_set(factor, b); /* b may be an entry of the form */
    fmpz_mat_scalar_mul_fmpz(form, form, a);
    fmpz_mat_scalar_submul_fmpz(form, equation, factor);
    if (fmpz_sgn(a) < 0) fmpz_mat_neg(form, form);
    fmpz_clear(factor);
}

void stack_rows(fmpz_mat_t stacked, const System *s, const bool *chosen, slong first_row) {
    const slong first = s->space == SPACE_AFFINE;
    slong count = 0, row = 0;
    for (slong m = 0; m < system_matrices(s); m++) count += !chosen || chosen[m / s->layers];
    matrix_reset(stacked, count * (s->n - first_row), s->n - first);
    for (slong m = 0; stacked->c && m < system_matrices(s); m++) {
        if (chosen && !chosen[m / s->layers]) continue;
        for (slong i = first_row; i < s->n; i++)
            _fmpz_vec_set(AT(stacked, row++, 0), AT(s->forms + m, i, first), stacked->c);
    }
}

bool subspace_basis(fmpz_mat_t basis, const fmpz_mat_t rows, Space space) {
    const slong n = rows->c;
    const slong turn = space == SPACE_AFFINE;
    fmpz_mat_t kernel;
    fmpz_mat_init(kernel, rows->r, n);
    /* With X0 last, only the last basis vector can leave the equator; it becomes the first. */
    for (slong i = 0; i < rows->r * n; i++)
        fmpz_set(AT(kernel, i / n, i % n), AT(rows, i / n, (i + turn) % n));
    matrix_kernel(kernel, kernel);
    matrix_reset(basis, n, kernel->c);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < kernel->c; j++)
            fmpz_set(AT(basis, (i + turn) % n, (j + turn) % kernel->c), AT(kernel, i, j));
    fmpz_mat_clear(kernel);
    return basis->c && !(turn && fmpz_is_zero(AT(basis, 0, 0)));
}

slong find_removed_subspace(const System *s) {
    for (slong i = 0; i < s->formula.count; i++) {
        const Formula *part = s->formula.parts + i;
        if (part->kind != FORMULA_ATOM || (part->signs & SIGN_ZERO) || !is_fixed(s, part->form, 0) ||
            matrix_is_plainly_indefinite(system_form(s, part->form)))
            continue;
        const Inertia inertia = matrix_inertia(system_form(s, part->form));
        const int taken = (inertia.positive ? SIGN_POSITIVE : 0) | (inertia.negative ? SIGN_NEGATIVE : 0);
        if (taken != SIGNS_NE && (taken & part->signs)) return i;
    }
    return -1;
}
