#include "sweep/morse.h"

#include <math.h>

#include "algebra/matrix.h"
#include "floating/dense.h"

/* A face in floating point. Each form is a positive multiple of the exact one. */
typedef struct {
    const Face *face;
    double *matrices, norms[MAX_SWEEP_FORMS];
    double *constraints, *multipliers; /* multipliers[(m * count + i) * n]: form i's share of condition m */
    slong constraint_count;
} Rounded;

/* vectors[i] = -factors[i] 2^levels[i] rows[i] in the scaled variables, all divided by one power of 2. */
static void round_rows(double *vectors, const fmpz *const *rows, const slong *levels, const double *factors,
                       slong count, const slong *shifts, slong n) {
    slong top = WORD_MIN;
    for (slong i = 0; i < count * n; i++)
        if (!fmpz_is_zero(rows[i / n] + i % n))
            top = FLINT_MAX(top, (slong)fmpz_bits(rows[i / n] + i % n) + levels[i / n] + shifts[i % n]);
    for (slong i = 0; top > WORD_MIN && i < count * n; i++)
        vectors[i] = -factors[i / n] * dense_scaled(rows[i / n] + i % n, levels[i / n] + shifts[i % n] - top);
}

/* The forms get about equal norms, but irregular ones, so that no point of a symmetric system falls
 * on the side of a box. */
static void round_face(Rounded *rounded, const Face *face, uint64_t seed) {
    const slong n = face->n, count = face->count, constraints = face->constraints ? face->constraints->r : 0;
    *rounded = (Rounded){.face = face,
                         .matrices = NEW(double, (count * (n + face->multipliers) + constraints) * n),
                         .constraint_count = constraints};
    rounded->constraints = rounded->matrices + count * n * n;
    rounded->multipliers = rounded->constraints + constraints * n;
    fmpz_mat_struct corners[MAX_SWEEP_FORMS];
    slong *shifts = NEW(slong, n), levels[MAX_SWEEP_FORMS];
    double factors[MAX_SWEEP_FORMS];
    const fmpz *rows[MAX_SWEEP_FORMS];
    for (slong i = 0; i < count; i++) fmpz_mat_window_init(corners + i, face->forms + i, 0, 0, n, n);
    dense_balance(shifts, corners, count, n);
    for (slong i = 0; i < count; i++) {
        double *matrix = rounded->matrices + i * n * n;
        levels[i] = dense_from_form(matrix, corners + i, shifts);
        factors[i] =
            (1 + (double)random_signed(&seed, 1000000) * 1e-7) / fmax(dense_norm(matrix, n * n), 0.5);
        for (slong a = 0; a < n * n; a++) matrix[a] *= factors[i];
        rounded->norms[i] = dense_norm(matrix, n * n);
        fmpz_mat_window_clear(corners + i);
    }
    for (slong m = 0; m < face->multipliers; m++) {
        for (slong i = 0; i < count; i++) rows[i] = AT(face->forms + i, n + m, 0);
        round_rows(rounded->multipliers + m * count * n, rows, levels, factors, count, shifts, n);
    }
    for (slong m = 0; m < constraints; m++) {
        rows[0] = AT(face->constraints, m, 0);
        round_rows(rounded->constraints + m * n, rows, &(const slong){0}, &(const double){1}, 1, shifts, n);
    }
    flint_free(shifts);
}

/* One search among the first `count` forms. Those in `equations` and `extra` get weights. */
static bool run_search(slong *sum, const Rounded *rounded, slong count, uint64_t equations, uint64_t extra,
                       Budget *budget) {
    const Face *face = rounded->face;
    const slong n = face->n, side_count = face->multipliers + rounded->constraint_count;
    SideCondition *sides = NEW(SideCondition, side_count);
    Search search = {.n = n, .sides = sides, .side_count = side_count};
    const uint64_t classes[3] = {equations, extra, ~(equations | extra)};
    for (int kind = 0; kind < 3; kind++) {
        for (slong i = 0; i < count; i++) {
            if (!(classes[kind] >> i & 1)) continue;
            for (slong m = 0; m < face->multipliers; m++)
                sides[m].vectors[search.count] = rounded->multipliers + (m * face->count + i) * n;
            search.forms[search.count++] = (SweepForm){rounded->matrices + i * n * n, rounded->norms[i],
                                                       !kind                         ? 0
                                                       : kind == 1 && i == count - 1 ? -1
                                                                                     : 1};
        }
        if (kind < 2) *(kind ? &search.weights : &search.equations) = search.count;
    }
    for (slong m = 0; m < rounded->constraint_count; m++)
        sides[face->multipliers + m].constant = rounded->constraints + m * n;
    const bool ok = search_count(sum, &search, budget);
    flint_free(sides);
    return ok;
}

bool morse_count(slong *sum, const Face *face, uint64_t seed, Budget *budget) {
    Rounded rounded;
    round_face(&rounded, face, seed);
    /* In a cone, form 0 only starts the first step: it is negative everywhere. */
    const uint64_t idle = face->constraints != NULL;
    bool ok = true;
    for (slong j = 1; ok && j < face->count; j++)
        for (uint64_t equations = 0; ok && equations < UINT64_C(1) << (j - 1); equations += 1 + idle)
            ok = run_search(sum, &rounded, j + 1, equations, UINT64_C(3) << (j - 1), budget);
    flint_free(rounded.matrices);
    return ok;
}

bool morse_transversal(const fmpz_mat_struct *forms, slong count, Budget *budget) {
    const Face face = {forms->r, count, forms, NULL, 0};
    Rounded rounded;
    round_face(&rounded, &face, 0);
    bool ok = true;
    slong none = 0;
    for (uint64_t support = 1; ok && support < UINT64_C(1) << count; support++)
        ok = run_search(&none, &rounded, count, support, 0, budget);
    flint_free(rounded.matrices);
    return ok;
}
