#include "algebra/lattice.h"

#include <flint/fmpz_lll.h>

/* If H is a basis of the lattice of the columns, the rows of H^-1 times the matrix are integral, and its
 * columns generate all of Z^r. */
static void saturate(fmpz_mat_t rows) {
    fmpz_mat_t columns, hermite, square, result;
    fmpz_t denominator;
    fmpz_mat_init(columns, 0, 0);
    fmpz_mat_init(hermite, rows->c, rows->r);
    fmpz_mat_init(square, rows->r, rows->r);
    fmpz_mat_init(result, rows->r, rows->c);
    fmpz_init(denominator);
    matrix_transpose_into(columns, rows);
    fmpz_mat_hnf(hermite, columns);
    for (slong i = 0; i < rows->r; i++)
        for (slong j = 0; j < rows->r; j++) fmpz_set(AT(square, i, j), AT(hermite, j, i));
    fmpz_mat_solve(result, denominator, square, rows);
    fmpz_mat_scalar_divexact_fmpz(rows, result, denominator);
    fmpz_mat_clear(columns);
    fmpz_mat_clear(hermite);
    fmpz_mat_clear(square);
    fmpz_mat_clear(result);
    fmpz_clear(denominator);
}

static void reduce(fmpz_mat_t rows) {
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    fmpz_lll(rows, NULL, settings);
}

void lattice_shorten_rows(fmpz_mat_t rows) {
    if (!rows->r || FLINT_ABS(fmpz_mat_max_bits(rows)) <= 1) return;
    saturate(rows);
    reduce(rows);
}

void lattice_shorten_basis(fmpz_mat_t basis, bool keeps_first) {
    if (!basis->c || FLINT_ABS(fmpz_mat_max_bits(basis)) <= 1) return;
    fmpz_mat_t rows;
    fmpz_mat_init(rows, 0, 0);
    matrix_transpose_into(rows, basis);
    saturate(rows);
    /* A heavy coordinate 0 is left in the last vector alone. */
    const ulong weight = keeps_first ? (ulong)((FLINT_ABS(fmpz_mat_max_bits(rows)) + 8) * (rows->r + 1)) : 0;
    for (slong i = 0; i < rows->r; i++) fmpz_mul_2exp(AT(rows, i, 0), AT(rows, i, 0), weight);
    reduce(rows);
    bool in_shape = true;
    for (slong i = 0; i < rows->r; i++) {
        fmpz_tdiv_q_2exp(AT(rows, i, 0), AT(rows, i, 0), weight);
        if (fmpz_sgn(AT(rows, i, 0)) < 0) _fmpz_vec_neg(AT(rows, i, 0), AT(rows, i, 0), rows->c);
        in_shape &= !keeps_first || i == rows->r - 1 || fmpz_is_zero(AT(rows, i, 0));
    }
    for (slong j = 0; in_shape && j < rows->r; j++)
        for (slong i = 0; i < rows->c; i++) fmpz_set(AT(basis, i, (j + 1) % rows->r), AT(rows, j, i));
    fmpz_mat_clear(rows);
}
