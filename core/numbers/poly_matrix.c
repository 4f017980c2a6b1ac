#include "numbers/poly_matrix.h"

#include "algebra/mpoly.h"

static PolyMatrix poly_matrix_new(slong rows, slong columns) {
    return (PolyMatrix){rows, columns, NEW(Poly, rows * columns)};
}

void poly_matrix_clear(PolyMatrix *m) { polys_free(m->entries, m->rows * m->columns); }

bool poly_matrix_mul(PolyMatrix *product, const PolyMatrix *a, const PolyMatrix *b, Error *error) {
    *product = poly_matrix_new(a->rows, b->columns);
    Poly term CLEARED_BY(poly_clear) = {0};
    bool ok = true;
    for (slong i = 0; i < a->rows; i++)
        for (slong j = 0; j < b->columns; j++) {
            for (slong k = 0; ok && k < a->columns; k++) {
                ok = poly_mul(&term, poly_matrix_entry(a, i, k), poly_matrix_entry(b, k, j), error);
                poly_append(poly_matrix_entry(product, i, j), &term, 1);
            }
            poly_normalise(poly_matrix_entry(product, i, j));
        }
    return ok;
}

/* Bareiss's elimination, in which every entry is a minor and every division exact. The generator of the
 * coefficients is one more variable, and only the choice of pivots knows its value. */
typedef struct {
    Ring ring;
    const Names *names;
    slong rows, columns, rank;
    Mpoly *entries;
    slong *pivots;      /* the column of each pivot */
    fmpz_mpoly_t minor; /* the last pivot */
    fmpz_t scale;       /* the determinant of these rows over that of the given ones */
} Elimination;

static Mpoly *entry(const Elimination *e, slong i, slong j) { return e->entries + i * e->columns + j; }

static void set_row(Elimination *e, const PolyMatrix *m, slong i) {
    fmpq *scales = _fmpq_vec_init(m->columns);
    fmpz_t common, factor;
    fmpz_init_set_ui(common, 1);
    fmpz_init(factor);
    for (slong j = 0; j < m->columns; j++) {
        poly_to_mpoly(entry(e, i, j), scales + j, poly_matrix_entry(m, i, j), &e->ring);
        fmpz_lcm(common, common, fmpq_denref(scales + j));
    }
    for (slong j = 0; j < m->columns; j++) {
        fmpz_divexact(factor, common, fmpq_denref(scales + j));
        fmpz_mpoly_scalar_mul_fmpz(entry(e, i, j), entry(e, i, j), factor, &e->ring);
    }
    fmpz_mul(e->scale, e->scale, common);
    fmpz_clear(common);
    fmpz_clear(factor);
    _fmpq_vec_clear(scales, m->columns);
}

static void elimination_init(Elimination *e, const PolyMatrix *m, const Names *names) {
    *e = (Elimination){.names = names, .rows = m->rows, .columns = m->columns, .pivots = NEW(slong, m->rows)};
    ring_init(&e->ring, names->count);
    e->entries = mpolys_new(m->rows * m->columns, &e->ring);
    fmpz_mpoly_init(e->minor, &e->ring);
    fmpz_mpoly_one(e->minor, &e->ring);
    fmpz_init_set_ui(e->scale, 1);
    for (slong i = 0; i < m->rows; i++) set_row(e, m, i);
}

static void elimination_clear(Elimination *e) {
    mpolys_free(e->entries, e->rows * e->columns, &e->ring);
    fmpz_mpoly_clear(e->minor, &e->ring);
    fmpz_mpoly_ctx_clear(&e->ring);
    fmpz_clear(e->scale);
    flint_free(e->pivots);
}

/* With one generator there are no fields to join, so the coefficients are always found. */
static bool is_zero(const Elimination *e, const Mpoly *f) {
    if (!f->length) return true;
    Poly p CLEARED_BY(poly_clear) = {0};
    poly_from_mpoly(&p, f, &e->ring);
    bool zero = false;
    if (!polys_are_reduced(&p, 1, e->names)) {
        Coefficients c;
        Error unused;
        zero = coefficients_init(&c, &p, 1, e->names, &unused) && !c.length;
        coefficients_clear(&c);
    }
    return zero;
}

/* Brings the shortest non-zero entry of the column to the next row. Returns whether there is one. */
static bool choose_pivot(Elimination *e, slong column) {
    slong best = -1;
    for (slong i = e->rank; i < e->rows; i++)
        if ((best < 0 || entry(e, i, column)->length < entry(e, best, column)->length) &&
            !is_zero(e, entry(e, i, column)))
            best = i;
    if (best <= e->rank) return best >= 0;
    for (slong j = 0; j < e->columns; j++) fmpz_mpoly_swap(entry(e, best, j), entry(e, e->rank, j), &e->ring);
    fmpz_neg(e->scale, e->scale);
    return true;
}

static void clear_entry(Elimination *e, slong i, slong column) {
    const Ring *ring = &e->ring;
    Mpoly *work = mpolys_new(2, ring);
    for (slong j = 0; j < e->columns; j++) {
        if (j == column) continue;
        fmpz_mpoly_mul(work, entry(e, i, j), entry(e, e->rank, column), ring);
        fmpz_mpoly_mul(work + 1, entry(e, i, column), entry(e, e->rank, j), ring);
        fmpz_mpoly_sub(work, work, work + 1, ring);
        fmpz_mpoly_divides(entry(e, i, j), work, e->minor, ring);
    }
    fmpz_mpoly_zero(entry(e, i, column), ring);
    mpolys_free(work, 2, ring);
}

typedef enum { BELOW_PIVOTS, AROUND_PIVOTS } Reach;

static void eliminate(Elimination *e, Reach reach) {
    for (slong column = 0; column < e->columns; column++) {
        if (!choose_pivot(e, column)) continue;
        for (slong i = reach == BELOW_PIVOTS ? e->rank : 0; i < e->rows; i++)
            if (i != e->rank) clear_entry(e, i, column);
        fmpz_mpoly_set(e->minor, entry(e, e->rank, column), &e->ring);
        e->pivots[e->rank++] = column;
    }
}

bool poly_matrix_determinant(PolyMatrix *determinant, PolyMatrix *m, Names *names, Error *error) {
    *determinant = poly_matrix_new(1, 1);
    if (!polys_reduce(m->entries, m->rows * m->columns, names, error)) return false;
    Elimination e CLEARED_BY(elimination_clear);
    elimination_init(&e, m, names);
    eliminate(&e, BELOW_PIVOTS);
    if (e.rank == m->rows) poly_from_mpoly(determinant->entries, e.minor, &e.ring);
    for (slong t = 0; t < determinant->entries->length; t++) {
        fmpq *coefficient = &determinant->entries->terms[t].coefficient;
        fmpq_div_fmpz(coefficient, coefficient, e.scale);
    }
    return true;
}

/* Every pivot now equals the last minor. The vector is divided by the common factor of its entries, which
 * divides that minor and so is not zero. */
static void get_kernel_vector(PolyMatrix *basis, slong index, const Elimination *e, slong column) {
    const Ring *ring = &e->ring;
    Mpoly *vector = mpolys_new(e->columns + 2, ring), *common = vector + e->columns, *next = common + 1;
    fmpz_mpoly_set(vector + column, e->minor, ring);
    fmpz_mpoly_set(common, e->minor, ring);
    for (slong i = 0; i < e->rank; i++) {
        fmpz_mpoly_neg(vector + e->pivots[i], entry(e, i, column), ring);
        if (fmpz_mpoly_gcd(next, common, entry(e, i, column), ring)) fmpz_mpoly_swap(common, next, ring);
    }
    if (fmpz_sgn(common->coeffs) != fmpz_sgn(e->minor->coeffs)) fmpz_mpoly_neg(common, common, ring);
    for (slong j = 0; j < e->columns; j++) {
        fmpz_mpoly_divides(next, vector + j, common, ring);
        poly_from_mpoly(poly_matrix_entry(basis, j, index), next, ring);
    }
    mpolys_free(vector, e->columns + 2, ring);
}

bool poly_matrix_kernel(PolyMatrix *basis, PolyMatrix *m, Names *names, Error *error) {
    if (!polys_reduce(m->entries, m->rows * m->columns, names, error)) {
        *basis = poly_matrix_new(0, 0);
        return false;
    }
    Elimination e CLEARED_BY(elimination_clear);
    elimination_init(&e, m, names);
    eliminate(&e, AROUND_PIVOTS);
    *basis = poly_matrix_new(m->columns, m->columns - e.rank);
    for (slong column = 0, passed = 0; column < m->columns; column++) {
        if (passed < e.rank && e.pivots[passed] == column) passed++;
        else get_kernel_vector(basis, column - passed, &e, column);
    }
    return true;
}
