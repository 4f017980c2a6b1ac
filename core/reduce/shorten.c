#include "reduce/shorten.h"

#include <math.h>

#include "algebra/lattice.h"
#include "floating/dense.h"
#include "sets/definitions.h"

/* A round takes about n^4 products for each form. A gain must exceed rounding, and scales that differ by
 * fewer bits than these are left. */
enum { MOST_SHORTENED = 24, MOST_ROUNDS = 20, LEAST_SCALE_BITS = 3, EMBEDDING_BITS = 22 };
static const double LEAST_GAIN = 1e-11;

/* The sum of the logarithms of the norms of the forms, and of their quadratic parts. */
static double log_size(const System *s) {
    const slong first = s->space == SPACE_AFFINE;
    fmpz_t squares;
    fmpz_init(squares);
    double size = 0;
    for (const fmpz_mat_struct *form = s->forms; form < s->forms + system_matrices(s); form++) {
        fmpz_one(squares);
        for (slong i = s->n - 1; i >= 0; i--) {
            for (slong j = i; j < s->n; j++)
                for (int copy = 0; copy <= (j > i); copy++)
                    fmpz_addmul(squares, AT(form, i, j), AT(form, i, j));
            if (i <= first) size += fmpz_dlog(squares);
        }
    }
    fmpz_clear(squares);
    return size;
}

/* Adds a multiple of basis vector `from` to basis vector `to`. */
static void shear(System *s, fmpz_mat_t frame, slong to, slong from, const fmpz_t factor) {
    for (slong i = 0; i < s->n; i++) fmpz_addmul(AT(frame, i, to), AT(frame, i, from), factor);
    for (fmpz_mat_struct *form = s->forms; form < s->forms + system_matrices(s); form++) {
        for (slong i = 0; i < s->n; i++) fmpz_addmul(AT(form, i, to), AT(form, i, from), factor);
        _fmpz_vec_scalar_addmul_fmpz(AT(form, to, 0), AT(form, from, 0), s->n, factor);
    }
}

/* Goes on in one direction, in steps that double while they gain, and then halve. */
static void shear_while_it_pays(double *size, System *s, fmpz_mat_t frame, slong to, slong from, int sign) {
    fmpz_t step;
    fmpz_init_set_si(step, sign);
    for (bool grows = true; !fmpz_is_zero(step);) {
        shear(s, frame, to, from, step);
        const double after = log_size(s);
        if (after < *size - LEAST_GAIN) {
            *size = after;
        } else {
            fmpz_neg(step, step);
            shear(s, frame, to, from, step);
            fmpz_neg(step, step);
            grows = false;
        }
        if (grows) fmpz_mul_2exp(step, step, 1);
        else fmpz_tdiv_q_2exp(step, step, 1);
    }
    fmpz_clear(step);
}

/* The quadratic part of a form; for a linear one, the square of its gradient. */
static void get_leading_part(fmpz_mat_t part, const fmpz_mat_t form, slong first) {
    matrix_drop_first(part, form, first);
    if (first && fmpz_mat_is_zero(part)) matrix_set_square(part, AT(form, 0, 1));
}

/* Vectors whose inner products are the sum of the absolute values of the leading parts, each of norm about 1,
 * and a little of I. Row j belongs to variable j, and starts with row j of I. */
static void embed_variables(fmpz_mat_t rows, const System *s) {
    const slong first = s->space == SPACE_AFFINE, k = s->n - first, count = system_matrices(s);
    fmpz_mat_struct *part = matrices_new(1, 0);
    double *vectors = NEW(double, k *(k + 1)), *values = vectors + k * k;
    slong *shifts = NEW(slong, k);
    fmpz_mat_init(rows, k, k * (count + 1));
    for (slong f = 0; f < count; f++) {
        get_leading_part(part, s->forms + f, first);
        if (fmpz_mat_is_zero(part)) continue;
        dense_from_form(vectors, part, shifts);
        const bool found = dense_eigen(vectors, values, k);
        for (slong e = 0; found && e < k * k; e++)
            fmpz_set_d(AT(rows, e % k, (f + 1) * k + e / k),
                       ldexp(vectors[e] * sqrt(fabs(values[e / k])), EMBEDDING_BITS));
    }
    for (slong j = 0; j < k; j++) fmpz_one(AT(rows, j, j));
    flint_free(vectors);
    flint_free(shifts);
    matrices_free(part, 1);
}

/* Lattice reduction in that metric, unless it makes the forms longer. */
static void reduce_lattice(double *size, System *s, fmpz_mat_t frame) {
    const slong first = s->space == SPACE_AFFINE;
    fmpz_mat_struct *basis = matrices_new(1, s->n);
    fmpz_mat_t rows;
    embed_variables(rows, s);
    lattice_shorten_rows(rows);
    fmpz_mat_one(basis);
    for (slong e = 0; e < rows->r * rows->r; e++)
        fmpz_set(AT(basis, first + e % rows->r, first + e / rows->r), AT(rows, e / rows->r, e % rows->r));
    System reduced = system_copy(s);
    system_restrict(&reduced, basis);
    const double after = log_size(&reduced);
    if (after < *size - LEAST_GAIN) {
        *size = after;
        system_clear(s);
        *s = reduced;
        matrix_multiply(frame, frame, basis);
    } else {
        system_clear(&reduced);
    }
    fmpz_mat_clear(rows);
    matrices_free(basis, 1);
}

/* Lengthens the basis vectors that are short in that metric, but not null. Returns whether there were any. */
static bool equalise_lengths(System *s, fmpz_mat_t frame) {
    const slong first = s->space == SPACE_AFFINE;
    fmpz_mat_struct *basis = matrices_new(1, s->n);
    fmpz_mat_t rows;
    embed_variables(rows, s);
    fmpz_mat_one(basis);
    for (slong j = 0; j < rows->r; j++) {
        const slong lack = EMBEDDING_BITS - FLINT_ABS(_fmpz_vec_max_bits(AT(rows, j, 0), rows->c));
        if (lack >= LEAST_SCALE_BITS && lack < EMBEDDING_BITS - 2)
            fmpz_one_2exp(AT(basis, first + j, first + j), (ulong)lack);
    }
    const bool changes = !fmpz_mat_is_one(basis);
    system_restrict(s, basis);
    matrix_multiply(frame, frame, basis);
    fmpz_mat_clear(rows);
    matrices_free(basis, 1);
    return changes;
}

void shortening_frame(fmpz_mat_t frame, const System *s) {
    fmpz_mat_init(frame, s->n, s->n);
    fmpz_mat_one(frame);
    if (s->n < 2 || s->n > MOST_SHORTENED || system_has_definitions(s)) return;
    System sheared CLEARED_BY(system_clear) = system_copy(s);
    bool changes = true;
    for (int round = 0; round < MOST_ROUNDS && changes; round++) {
        const double before = log_size(&sheared);
        double size = before;
        reduce_lattice(&size, &sheared, frame);
        for (slong to = 0; to < s->n; to++)
            for (slong from = s->space == SPACE_AFFINE; from < s->n; from++)
                for (int sign = -1; from != to && sign <= 1; sign += 2)
                    shear_while_it_pays(&size, &sheared, frame, to, from, sign);
        changes = equalise_lengths(&sheared, frame) || size < before;
    }
}
