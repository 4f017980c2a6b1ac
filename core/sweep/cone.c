#include "sweep/cone.h"

#include "algebra/matrix.h"

void cone_init(Cone *cone, slong n, slong normals) {
    *cone = (Cone){.n = n};
    fmpz_mat_init(cone->normals, normals, n);
}

void cone_init_copy(Cone *copy, const Cone *cone) {
    cone_init(copy, cone->n, cone->normals->r);
    fmpz_mat_set(copy->normals, cone->normals);
    copy->strict = cone->strict;
    for (slong i = 0; i < cone->count; i++)
        fmpz_mat_set(cone_add_form(copy, cone->signs[i]), cone->forms + i);
}

void cone_clear(Cone *cone) {
    while (cone->count) cone_drop_form(cone, cone->count - 1);
    fmpz_mat_clear(cone->normals);
    flint_free(cone->shifts);
}

fmpz_mat_struct *cone_add_form(Cone *cone, int signs) {
    cone->signs[cone->count] = signs;
    fmpz_mat_init(cone->forms + cone->count, cone->n, cone->n);
    return cone->forms + cone->count++;
}

void cone_drop_form(Cone *cone, slong i) {
    fmpz_mat_clear(cone->forms + i);
    for (cone->count--; i < cone->count; i++) {
        cone->forms[i] = cone->forms[i + 1];
        cone->signs[i] = cone->signs[i + 1];
    }
}

static void select_rows(fmpz_mat_t part, const fmpz_mat_t m, uint64_t mask) {
    mask &= (UINT64_C(1) << m->r) - 1;
    matrix_reset(part, __builtin_popcountll(mask), m->c);
    for (slong i = 0, row = 0; i < m->r && m->c; i++)
        if (mask >> i & 1) _fmpz_vec_set(AT(part, row++, 0), AT(m, i, 0), m->c);
}

/* The normals in a mask, in the coordinates of a basis. `result` may be the normals. */
static void restrict_rows(fmpz_mat_t result, const fmpz_mat_t normals, uint64_t mask,
                          const fmpz_mat_t basis) {
    fmpz_mat_t rows;
    fmpz_mat_init(rows, 0, 0);
    select_rows(rows, normals, mask);
    matrix_multiply(result, rows, basis);
    fmpz_mat_clear(rows);
}

/* Moves to the front the columns that complete pivoting picks, in the balanced variables if there are any. */
static void pivot_columns(slong *order, const fmpz_mat_t rows, const slong *shifts) {
    fmpz_mat_t rest;
    fmpz_t factor;
    fmpz_mat_init_set(rest, rows);
    fmpz_init(factor);
    for (slong i = 0, found = 0; i < rest->r; i++) {
        slong best = -1, largest = WORD_MIN;
        for (slong place = found; place < rest->c; place++) {
            const fmpz *entry = AT(rest, i, order[place]);
            const slong size = (slong)fmpz_bits(entry) + (shifts ? shifts[order[place]] : 0);
            if (fmpz_is_zero(entry) || size <= largest) continue;
            best = place;
            largest = size;
        }
        if (best < 0) continue;
        const slong column = order[best];
        order[best] = order[found];
        order[found++] = column;
        for (slong below = i + 1; below < rest->r; below++) {
            fmpz *row = AT(rest, below, 0);
            fmpz_set(factor, row + column);
            _fmpz_vec_scalar_mul_fmpz(row, row, rest->c, AT(rest, i, column));
            _fmpz_vec_scalar_submul_fmpz(row, AT(rest, i, 0), rest->c, factor);
            _fmpz_vec_content(factor, row, rest->c);
            if (!fmpz_is_zero(factor)) _fmpz_vec_scalar_divexact_fmpz(row, row, rest->c, factor);
        }
    }
    fmpz_mat_clear(rest);
    fmpz_clear(factor);
}

/* A basis of the kernel that is far from dependent. Solving for a variable with a tiny coefficient, as a near
 * miss has, would make all its vectors nearly parallel. */
static void steady_kernel(fmpz_mat_t basis, const fmpz_mat_t rows, const slong *shifts) {
    const slong n = rows->c;
    slong *order = NEW(slong, n);
    for (slong a = 0; a < n; a++) order[a] = a;
    pivot_columns(order, rows, shifts);
    fmpz_mat_struct *ordered = matrices_new(2, 0), *kernel = ordered + 1;
    matrix_reset(ordered, rows->r, n);
    for (slong a = 0; a < rows->r * n; a++)
        fmpz_set(AT(ordered, a / n, a % n), AT(rows, a / n, order[a % n]));
    matrix_kernel(kernel, ordered);
    matrix_reset(basis, n, kernel->c);
    for (slong a = 0; a < n * kernel->c; a++)
        fmpz_swap(AT(basis, order[a % n], a / n), AT(kernel, a % n, a / n));
    matrices_free(ordered, 2);
    flint_free(order);
}

void cone_restrict(Cone *cone, uint64_t mask) {
    fmpz_mat_struct *work = matrices_new(2, 0), *basis = work + 1;
    select_rows(work, cone->normals, mask);
    steady_kernel(basis, work, NULL);
    for (slong i = 0; i < cone->count; i++) matrix_congruence(cone->forms + i, cone->forms + i, basis);
    const uint64_t strict = cone->strict;
    cone->strict = 0;
    for (slong m = 0, kept = 0; m < cone->normals->r; m++)
        if (!(mask >> m & 1)) cone->strict |= (strict >> m & 1) << kept++;
    restrict_rows(cone->normals, cone->normals, ~mask, basis);
    cone->n = basis->c;
    matrices_free(work, 2);
}

/* The linear relations between a set of normals and the others. */
typedef struct {
    bool independent;
    bool is_face;       /* of a_m . x <= delta^m, for an infinitesimal delta (S5) */
    uint64_t dependent; /* the other normals in its span */
    uint64_t flat;      /* normals with a vanishing positive combination */
} Relations;

/* Column `place` of the echelon form writes normal m as sum lambda_i a_i over the chosen ones. */
static void weigh_dependent(Relations *relations, const fmpz_mat_t echelon, slong place, const slong *order,
                            slong chosen) {
    const slong m = order[place];
    uint64_t opposed = UINT64_C(1) << m;
    bool decided = false;
    relations->dependent |= opposed;
    for (slong i = 0; i < chosen; i++) {
        const int sign = fmpz_sgn(AT(echelon, i, place));
        /* The face satisfies m iff delta^m - sum lambda_i delta^i > 0. */
        if (sign && !decided && order[i] < m) {
            relations->is_face &= sign < 0;
            decided = true;
        }
        opposed = sign > 0 || !opposed ? 0 : opposed | (uint64_t)(sign < 0) << order[i];
    }
    relations->flat |= opposed;
}

static Relations examine(const fmpz_mat_t gram, uint64_t mask) {
    const slong count = gram->r, chosen = __builtin_popcountll(mask);
    slong order[MAX_SWEEP_LINEAR + 1] = {0}, pivots[MAX_SWEEP_LINEAR + 1];
    for (slong m = 0, inside = 0, outside = chosen; m < count; m++)
        order[mask >> m & 1 ? inside++ : outside++] = m;
    fmpz_mat_struct *work = matrices_new(2, 0), *echelon = work + 1;
    fmpz_t denominator;
    fmpz_init(denominator);
    matrix_principal(work, gram, order, count); /* its columns have the normals' linear relations */
    const slong rank = matrix_echelon(echelon, denominator, pivots, work);
    Relations relations = {.independent = rank >= chosen && (!chosen || pivots[chosen - 1] == chosen - 1)};
    relations.is_face = relations.independent;
    for (slong place = chosen; relations.independent && place < count; place++) {
        bool spanned = true;
        for (slong i = chosen; i < rank; i++) spanned &= fmpz_is_zero(AT(echelon, i, place));
        if (spanned) weigh_dependent(&relations, echelon, place, order, chosen);
    }
    matrices_free(work, 2);
    fmpz_clear(denominator);
    return relations;
}

uint64_t cone_flat_normals(const Cone *cone) {
    const slong count = cone->normals->r;
    fmpz_mat_t gram;
    fmpz_mat_init(gram, count, count);
    fmpz_mat_gram(gram, cone->normals);
    uint64_t flat = 0;
    const bool independent = fmpz_mat_rank(gram) == count;
    for (uint64_t mask = 0; !independent && !flat && mask < UINT64_C(1) << count; mask++)
        flat = examine(gram, mask).flat;
    fmpz_mat_clear(gram);
    return flat;
}

/* A basis of the face's span, then the vectors d_m with a_i . d_m > 0 for i = m and 0 otherwise. From
 * M(w) x + sum v_m a_m = 0, the multiplier v_m has the sign of -d_m . M(w) x. */
static void dual_basis(fmpz_mat_t span, fmpz_mat_t whole, const Cone *cone, uint64_t mask) {
    fmpz_mat_struct *work = matrices_new(4, 0), *rows = work, *gram = work + 1, *duals = work + 2,
                    *columns = work + 3;
    fmpz_t denominator;
    fmpz_init(denominator);
    select_rows(rows, cone->normals, mask);
    steady_kernel(span, rows, cone->shifts);
    matrix_reset(gram, rows->r, rows->r);
    matrix_reset(duals, rows->r, rows->c);
    fmpz_mat_gram(gram, rows);
    if (mask) fmpz_mat_solve(duals, denominator, gram, rows);
    fmpz_mat_scalar_mul_si(duals, duals, fmpz_sgn(denominator));
    matrix_transpose_into(columns, duals);
    matrix_reset(whole, rows->c, rows->c);
    fmpz_mat_concat_horizontal(whole, span, columns);
    matrices_free(work, 4);
    fmpz_clear(denominator);
}

bool face_init(Face *face, const Cone *cone, uint64_t mask) {
    const slong count = cone->normals->r, active = __builtin_popcountll(mask);
    *face = (Face){.cone = cone, .n = cone->n, .forms = cone->forms, .multipliers = active};
    if (active >= cone->n) return false;
    if (count) {
        fmpz_mat_t gram;
        fmpz_mat_init(gram, count, count);
        fmpz_mat_gram(gram, cone->normals);
        const Relations relations = examine(gram, mask);
        fmpz_mat_clear(gram);
        if (!relations.is_face) return false;
        face->vanishing = mask | relations.dependent;
    }
    fmpz_mat_init(face->constraints, 0, cone->n);
    fmpz_mat_init(face->span, 0, 0);
    if (!count) return true;
    fmpz_mat_struct *span = face->span, *whole = matrices_new(1, 0);
    dual_basis(span, whole, cone, mask);
    face->n = span->c;
    face->forms = face->owned = matrices_new(cone->count, 0);
    for (slong i = 0; i < cone->count; i++) matrix_congruence(face->owned + i, cone->forms + i, whole);
    restrict_rows(face->constraints, cone->normals, ~face->vanishing, span);
    matrices_free(whole, 1);
    return true;
}

void face_clear(Face *face) {
    if (face->owned) matrices_free(face->owned, face->cone->count);
    fmpz_mat_clear(face->constraints);
    fmpz_mat_clear(face->span);
}
