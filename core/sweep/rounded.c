#include "sweep/rounded.h"

#include <math.h>

#include "algebra/matrix.h"
#include "floating/dense.h"
#include "floating/padded.h"

/* At a vertex a form may be magnified by this many bits more than the whole form is. */
enum { VERTEX_BITS = 5 };

static slong round_form(double *matrix, const Face *face, slong i, const slong *shifts) {
    fmpz_mat_t corner;
    fmpz_mat_window_init(corner, face->forms + i, 0, 0, face->n, face->n);
    const slong level = dense_from_form(matrix, corner, shifts);
    fmpz_mat_window_clear(corner);
    return level;
}

/* The exponent of the largest entry of a row in the shifted variables, plus `level`; WORD_MIN if none. */
static slong row_top(const fmpz *row, slong level, const slong *shifts, slong n) {
    slong top = WORD_MIN;
    for (slong a = 0; a < n; a++)
        if (!fmpz_is_zero(row + a)) top = FLINT_MAX(top, (slong)fmpz_bits(row + a) + level + shifts[a]);
    return top;
}

static slong multiplier_top(const Face *face, slong m, const FaceScaling *scaling) {
    slong top = WORD_MIN;
    for (slong i = 0; i < face->cone->count; i++) {
        const slong own =
            row_top(AT(face->forms + i, face->n + m, 0), scaling->levels[i], scaling->shifts, face->n);
        top = FLINT_MAX(top, own);
    }
    return top;
}

static void round_sides(Rounded *rounded) {
    const Face *face = rounded->face;
    const FaceScaling *scaling = &rounded->scaling;
    const slong n = face->n, count = face->cone->count;
    for (slong m = 0; m < face->multipliers; m++) {
        const slong top = rounded->tops[m] = multiplier_top(face, m, scaling);
        for (slong i = 0; top > WORD_MIN && i < count; i++)
            for (slong a = 0; a < n; a++)
                rounded->multipliers[(m * count + i) * n + a] =
                    -scaling->factors[i] * dense_scaled(AT(face->forms + i, n + m, a),
                                                        scaling->levels[i] + scaling->shifts[a] - top);
    }
    for (slong m = 0; m < face->constraints->r; m++) {
        const fmpz *row = AT(face->constraints, m, 0);
        const slong top = row_top(row, 0, scaling->shifts, n);
        for (slong a = 0; top > WORD_MIN && a < n; a++)
            rounded->constraints[m * n + a] = -dense_scaled(row + a, scaling->shifts[a] - top);
    }
}

/* The forms get about equal norms, but irregular ones, so that no point of a symmetric system falls
 * on the side of a box. */
void rounded_init(Rounded *rounded, const Face *face, const slong *shifts, uint64_t seed) {
    const slong n = face->n, count = face->cone->count, constraints = face->constraints->r;
    *rounded = (Rounded){.face = face,
                         .scaling.shifts = shifts,
                         .matrices = NEW(double, (count * (n + face->multipliers) + constraints) * n)};
    rounded->constraints = rounded->matrices + count * n * n;
    rounded->multipliers = rounded->constraints + constraints * n;
    for (slong i = 0; i < count; i++) {
        double *matrix = rounded->matrices + i * n * n;
        rounded->scaling.levels[i] = round_form(matrix, face, i, shifts);
        const double factor = rounded->scaling.factors[i] =
            (1 + (double)random_signed(&seed, 1000000) * 1e-7) / fmax(dense_norm(matrix, n * n), 0.5);
        for (slong a = 0; a < n * n; a++) matrix[a] *= factor;
        rounded->norms[i] = dense_norm(matrix, n * n);
    }
    round_sides(rounded);
}

void rounded_limit_vertex_scale(Rounded *rounded) {
    const Face *face = rounded->face;
    const Cone *cone = face->cone;
    if (face->n > 1 || !face->multipliers) return;
    FaceScaling *scaling = &rounded->scaling;
    const slong shift = 2 * scaling->shifts[0];
    for (slong i = 0; i < cone->count; i++) {
        const slong natural = VERTEX_BITS - dense_top_exponent(cone->forms + i, cone->shifts);
        if (natural >= scaling->levels[i] && !fmpz_is_zero(AT(face->forms + i, 0, 0))) continue;
        scaling->levels[i] = natural;
        rounded->matrices[i] = scaling->factors[i] * dense_scaled(AT(face->forms + i, 0, 0), natural + shift);
        rounded->norms[i] = dense_norm(rounded->matrices + i, 1);
    }
    round_sides(rounded);
}

void rounded_clear(Rounded *rounded) { flint_free(rounded->matrices); }

slong rounded_size_of(const Rounded *rounded, const Face *other, double unit) {
    const FaceScaling *scaling = &rounded->scaling;
    const slong n = other->n, area = padded_stride(n) * padded_stride(n);
    double *padded = padded_new(3 * area), *matrix = padded + 2 * area, largest_factor = 0;
    slong size = WORD_MIN;
    for (slong i = 0; i < other->cone->count; i++) {
        const slong level = round_form(matrix, other, i, scaling->shifts);
        padded_copy(padded_square(padded, n), padded_at(matrix, n, n, n));
        const double norm = padded_spectral_bound(padded_square(padded, n), 1, padded + area) *
                            scaling->factors[i] * ROUND_UP;
        size = FLINT_MAX(size, ilogb(norm / unit) + 1 + scaling->levels[i] - level);
        largest_factor = fmax(largest_factor, scaling->factors[i]);
    }
    for (slong m = 0; m < other->multipliers; m++) {
        /* A condition that is zero is never decided, so nothing rests on its size. */
        const slong top = multiplier_top(other, m, scaling);
        if (rounded->tops[m] == WORD_MIN || top == WORD_MIN) continue;
        size = FLINT_MAX(size, ilogb(sqrt((double)n) * largest_factor * ROUND_UP / unit) + 1 + top -
                                   rounded->tops[m]);
    }
    padded_free(padded);
    return size;
}

Query rounded_query(const Rounded *rounded, const FormRole *roles) {
    static const int allowed[] = {SIGN_ZERO, SIGNS_LE, SIGNS_GE, SIGNS_LE};
    const Face *face = rounded->face;
    const slong n = face->n, count = face->cone->count;
    Query query = {.n = n, .side_count = face->multipliers + face->constraints->r};
    for (FormRole role = ROLE_TIGHT; role < ROLE_NONE; role++)
        for (slong i = 0; i < count; i++) {
            if (roles[i] != role) continue;
            const bool either = face->cone->signs[i] == SIGN_ZERO && role != ROLE_PIVOT;
            for (slong m = 0; m < face->multipliers; m++)
                query.sides[m].vectors[query.count] = rounded->multipliers + (m * count + i) * n;
            query.forms[query.count++] =
                (SweepForm){.matrix = rounded->matrices + i * n * n,
                            .norm = rounded->norms[i],
                            .signs = either && role == ROLE_ADDED ? SIGNS_ANY : allowed[role],
                            .weight_signs = either ? SIGNS_ANY : SIGNS_GE,
                            .index = i};
            query.tight += role == ROLE_TIGHT;
            query.weights += role <= ROLE_ADDED;
        }
    for (slong m = 0; m < face->constraints->r; m++)
        query.sides[face->multipliers + m].constant = rounded->constraints + m * n;
    query.largest = query.weights == (query_seeks_singular(&query) ? query.count : count);
    return query;
}

void generic_form(fmpz_mat_t form, double bias, const slong *shifts, slong exponent, uint64_t *seed) {
    const slong n = form->r, bound = 1000, diagonal = lround(bias * (double)bound);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j <= i; j++) {
            fmpz_set_si(AT(form, i, j),
                        i == j ? random_signed(seed, diagonal / 2) - diagonal : random_signed(seed, bound));
            fmpz_mul_2exp(AT(form, i, j), AT(form, i, j), (ulong)(exponent - shifts[i] - shifts[j]));
            fmpz_set(AT(form, j, i), AT(form, i, j));
        }
}
