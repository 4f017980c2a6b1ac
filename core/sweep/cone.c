#include "sweep/cone.h"

#include "algebra/matrix.h"
#include "floating/dense.h"
#include "sweep/morse.h"

void cone_init(Cone *cone, slong n, slong forms, slong normals) {
    *cone = (Cone){.n = n, .count = forms, .forms = matrices_new(forms, n)};
    fmpz_mat_init(cone->normals, normals, n);
}

void cone_clear(Cone *cone) { matrices_free(cone->forms, cone->count), fmpz_mat_clear(cone->normals); }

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
    matrix_reset(result, rows->r, basis->c);
    fmpz_mat_mul(result, rows, basis);
    fmpz_mat_clear(rows);
}

void cone_restrict(Cone *cone, uint64_t mask) {
    fmpz_mat_struct *work = matrices_new(2, 0), *basis = work + 1;
    select_rows(work, cone->normals, mask);
    matrix_kernel(basis, work);
    for (slong i = 0; i < cone->count; i++) matrix_congruence(cone->forms + i, cone->forms + i, basis);
    restrict_rows(cone->normals, cone->normals, ~mask, basis);
    cone->n = basis->c;
    matrices_free(work, 2);
}

/* How a set of normals stands to the others. */
typedef struct {
    bool independent;
    bool is_face;       /* of the simple cone a_m . x <= delta^m, for an infinitesimal delta */
    uint64_t dependent; /* the other normals in its span */
    uint64_t flat;      /* normals with a vanishing positive combination */
} Standing;

/* Column `place` of the echelon form writes normal m as sum lambda_i a_i over the chosen ones. */
static void weigh_dependent(Standing *standing, const fmpz_mat_t echelon, slong place, const slong *order,
                            slong chosen) {
    const slong m = order[place];
    uint64_t opposed = UINT64_C(1) << m;
    bool decided = false;
    standing->dependent |= opposed;
    for (slong i = 0; i < chosen; i++) {
        const int sign = fmpz_sgn(AT(echelon, i, place));
        /* The face satisfies m iff delta^m - sum lambda_i delta^i > 0. */
        if (sign && !decided && order[i] < m) standing->is_face &= sign < 0, decided = true;
        opposed = sign > 0 || !opposed ? 0 : opposed | (uint64_t)(sign < 0) << order[i];
    }
    standing->flat |= opposed;
}

static Standing examine(const fmpz_mat_t gram, uint64_t mask) {
    const slong count = gram->r, chosen = __builtin_popcountll(mask);
    slong order[MAX_SWEEP_LINEAR + 1] = {0}, pivots[MAX_SWEEP_LINEAR + 1];
    for (slong m = 0, inside = 0, outside = chosen; m < count; m++)
        order[mask >> m & 1 ? inside++ : outside++] = m;
    fmpz_mat_struct *work = matrices_new(2, 0), *echelon = work + 1;
    fmpz_t denominator;
    fmpz_init(denominator);
    matrix_principal(work, gram, order, count); /* its columns have the normals' linear relations */
    const slong rank = matrix_echelon(echelon, denominator, pivots, work);
    Standing standing = {.independent = rank >= chosen && (!chosen || pivots[chosen - 1] == chosen - 1)};
    standing.is_face = standing.independent;
    for (slong place = chosen; standing.independent && place < count; place++) {
        bool spanned = true;
        for (slong i = chosen; i < rank; i++) spanned &= fmpz_is_zero(AT(echelon, i, place));
        if (spanned) weigh_dependent(&standing, echelon, place, order, chosen);
    }
    matrices_free(work, 2), fmpz_clear(denominator);
    return standing;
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
static void face_basis(fmpz_mat_t span, fmpz_mat_t whole, const fmpz_mat_t normals, uint64_t mask) {
    fmpz_mat_struct *work = matrices_new(4, 0), *rows = work, *gram = work + 1, *duals = work + 2,
                    *columns = work + 3;
    fmpz_t denominator;
    fmpz_init(denominator);
    select_rows(rows, normals, mask);
    matrix_kernel(span, rows);
    matrix_reset(gram, rows->r, rows->r), matrix_reset(duals, rows->r, rows->c),
        matrix_reset(columns, rows->c, rows->r);
    fmpz_mat_gram(gram, rows);
    if (mask) fmpz_mat_solve(duals, denominator, gram, rows);
    fmpz_mat_scalar_mul_si(duals, duals, fmpz_sgn(denominator));
    fmpz_mat_transpose(columns, duals);
    matrix_reset(whole, rows->c, rows->c);
    fmpz_mat_concat_horizontal(whole, span, columns);
    matrices_free(work, 4), fmpz_clear(denominator);
}

/* A generic negative definite form, in scale with the others. */
static void starting_form(fmpz_mat_t form, const Cone *cone, uint64_t seed) {
    slong *shifts = NEW(slong, cone->n), highest = 0;
    dense_balance(shifts, cone->forms, cone->count, cone->n);
    for (slong i = 0; i < cone->n; i++) highest = FLINT_MAX(highest, shifts[i]);
    for (slong i = 0; i < cone->n; i++) {
        fmpz_set_si(AT(form, i, i), random_signed(&seed, 500000) - 1000000);
        fmpz_mul_2exp(AT(form, i, i), AT(form, i, i), (ulong)(2 * (highest - shifts[i])));
    }
    flint_free(shifts);
}

bool cone_euler(slong *chi, const Cone *cone, uint64_t seed, Budget *budget) {
    const slong count = cone->count + 1;
    fmpz_mat_struct *forms = matrices_new(count + 5, 0);
    fmpz_mat_struct *start = forms + count, *gram = start + 1, *span = start + 2, *whole = start + 3,
                    *constraints = start + 4;
    matrix_reset(start, cone->n, cone->n), matrix_reset(gram, cone->normals->r, cone->normals->r);
    starting_form(start, cone, seed);
    fmpz_mat_gram(gram, cone->normals);
    slong removed = 0;
    bool ok = true;
    for (uint64_t mask = 0; ok && cone->count && mask < UINT64_C(1) << gram->r; mask++) {
        const slong active = __builtin_popcountll(mask);
        const Standing standing = active < cone->n ? examine(gram, mask) : (Standing){0};
        if (!standing.is_face) continue;
        face_basis(span, whole, cone->normals, mask);
        for (slong i = 0; i < count; i++)
            matrix_congruence(forms + i, i ? cone->forms + i - 1 : start, whole);
        restrict_rows(constraints, cone->normals, ~(mask | standing.dependent), span);
        ok = morse_count(&removed, &(Face){span->c, count, forms, constraints, active}, seed, budget);
    }
    *chi = 1 - removed; /* the cone itself meets the sphere in a disc */
    matrices_free(forms, count + 5);
    return ok;
}
