/* F4 runs modulo primes. Only the matrices on which its result depends are then repeated over Q, without the
 * rows that gave zero. The remainders of a matrix are brought to reduced echelon form together. That form is
 * canonical, so its coefficients do not swell as those of single remainders do. */
#include "ideals/groebner.h"

#include "base/runtime.h"
#include "ideals/modular/f4.h"

/* With new primes each. */
enum { MOST_ATTEMPTS = 4 };

/* One matrix over Z. Its rows are primitive. */
typedef struct {
    const TraceMatrix *matrix;
    fmpz *values;
    const TraceRow **pivots, **results; /* by leading column: the reducers, and the last rows that are made */
} ExactMatrix;

static slong first_value(const TraceMatrix *matrix) {
    return matrix->reduction_count ? matrix->reductions->to.start : WORD_MAX;
}

/* The others only bring the matrix's own results to echelon form. */
static bool is_given_row(const TraceMatrix *matrix, const TraceRow *row) {
    return row->start < first_value(matrix);
}

/* A multiple of what the reducers leave of a row, into a zero vector. */
static void reduce_exactly(fmpz *dense, const ExactMatrix *m, const TraceRow *from) {
    const slong width = m->matrix->width, lead = from->columns[0];
    fmpz *scale = _fmpz_vec_init(2), *factor = scale + 1;
    for (slong j = 0; j < from->length; j++) fmpz_set(dense + from->columns[j], m->values + from->start + j);
    for (slong column = lead; column < width; column++) {
        const TraceRow *pivot = m->pivots[column];
        if (!pivot || fmpz_is_zero(dense + column) || (column == lead && pivot->start == from->start))
            continue;
        const fmpz *values = m->values + pivot->start;
        fmpz_gcd(scale, values, dense + column);
        fmpz_divexact(factor, dense + column, scale);
        fmpz_divexact(scale, values, scale);
        _fmpz_vec_scalar_mul_fmpz(dense + lead, dense + lead, width - lead, scale);
        for (slong j = 0; j < pivot->length; j++) fmpz_submul(dense + pivot->columns[j], factor, values + j);
    }
    _fmpz_vec_content(scale, dense, width);
    if (!fmpz_is_zero(scale)) _fmpz_vec_scalar_divexact_fmpz(dense, dense, width, scale);
    _fmpz_vec_clear(scale, 2);
    progress_step();
}

/* Column j of the matrix becomes column places[j] of the remainders. It fails if they need one that
 * has none. */
static bool find_remainders(fmpz_mat_t remainders, const ExactMatrix *m, const slong *places) {
    const TraceMatrix *matrix = m->matrix;
    fmpz *dense = _fmpz_vec_init(matrix->width);
    bool fits = true;
    for (slong i = 0, row = 0; fits && i < matrix->reduction_count; i++) {
        if (!is_given_row(matrix, &matrix->reductions[i].from)) continue;
        reduce_exactly(dense, m, &matrix->reductions[i].from);
        for (slong j = 0; j < matrix->width; j++) {
            if (places[j] >= 0) fmpz_swap(AT(remainders, row, places[j]), dense + j);
            fits &= fmpz_is_zero(dense + j);
        }
        row++;
    }
    _fmpz_vec_clear(dense, matrix->width);
    return fits;
}

/* Takes the entries out of the row. It fails if that has another leading column, or one that the result
 * lacks. */
static bool store_result(const ExactMatrix *m, const TraceRow *result, fmpz *row, slong width,
                         const slong *places) {
    fmpz *values = m->values + result->start;
    for (slong j = 0; j < result->length; j++) fmpz_swap(values + j, row + places[result->columns[j]]);
    if (fmpz_is_zero(values) || !_fmpz_vec_is_zero(row, width)) return false;
    _fmpz_poly_primitive_part(values, values, result->length);
    if (fmpz_sgn(values) < 0) _fmpz_vec_neg(values, values, result->length);
    return true;
}

static bool repeat_matrix(fmpz *values, const TraceMatrix *matrix) {
    const slong width = matrix->width;
    ExactMatrix m = {.matrix = matrix, .pivots = NEW(const TraceRow *, 2 * width)};
    m.values = values;
    m.results = m.pivots + width;
    for (slong i = 0; i < matrix->reducer_count; i++)
        m.pivots[matrix->reducers[i].columns[0]] = matrix->reducers + i;
    slong *places = NEW(slong, 2 * width), *leads = places + width;
    slong rows = 0, columns = 0;
    for (const TraceReduction *r = matrix->reductions; r < matrix->reductions + matrix->reduction_count;
         r++) {
        rows += is_given_row(matrix, &r->from);
        m.results[r->to.columns[0]] = &r->to;
        for (slong j = 0; j < r->to.length; j++) places[r->to.columns[j]] = 1;
    }
    for (slong j = 0; j < width; j++) places[j] = places[j] ? columns++ : -1;
    fmpz_mat_struct *remainders = matrices_new(2, 0), *echelon = remainders + 1;
    fmpz_t denominator;
    fmpz_init(denominator);
    matrix_reset(remainders, rows, columns);
    bool ok = find_remainders(remainders, &m, places);
    if (ok) matrix_echelon(echelon, denominator, leads, remainders);
    for (slong j = 0, row = 0; ok && j < width; j++)
        if (m.results[j]) ok = store_result(&m, m.results[j], AT(echelon, row++, 0), columns, places);
    fmpz_clear(denominator);
    matrices_free(remainders, 2);
    flint_free(places);
    flint_free(m.pivots);
    return ok;
}

/* For each value, whether a needed row starts there; and then for each matrix, whether it makes one. */
static bool *find_needed(const F4Trace *trace, const F4Basis *basis) {
    bool *rows = NEW(bool, trace->value_count + trace->matrix_count), *matrices = rows + trace->value_count;
    for (slong i = 0; i < basis->shapes.count; i++) rows[basis->starts[i]] = true;
    for (slong i = trace->matrix_count - 1; i >= 0; i--) {
        const TraceMatrix *matrix = trace->matrices + i;
        for (slong r = 0; r < matrix->reduction_count; r++)
            matrices[i] |= rows[matrix->reductions[r].to.start];
        if (!matrices[i]) continue;
        for (slong r = 0; r < matrix->reduction_count; r++) rows[matrix->reductions[r].from.start] = true;
        for (slong r = 0; r < matrix->reducer_count; r++) rows[matrix->reducers[r].start] = true;
    }
    return rows;
}

/* Gives the shapes their coefficients. It fails if the primes were unlucky. */
static bool repeat_exactly(F4Basis *basis, const F4Trace *trace, const Ring *ring) {
    bool *needed = find_needed(trace, basis);
    fmpz *values = _fmpz_vec_init(trace->value_count + 1);
    _fmpz_vec_set(values, trace->inputs, trace->input_count);
    bool ok = true;
    for (slong i = 0; ok && i < trace->matrix_count; i++)
        ok = !needed[trace->value_count + i] || repeat_matrix(values, trace->matrices + i);
    for (slong i = 0; ok && i < basis->shapes.count; i++) {
        Mpoly *f = basis->shapes.polys + i;
        _fmpz_vec_swap(f->coeffs, values + basis->starts[i], f->length);
        fmpz_mpoly_combine_like_terms(f, ring); /* drops the zeros */
    }
    _fmpz_vec_clear(values, trace->value_count + 1);
    flint_free(needed);
    return ok;
}

void ideal_groebner(Ideal *ideal, const Ring *ring) { ideal_groebner_below(ideal, ring, PRIMES_TOP); }

void ideal_groebner_below(Ideal *ideal, const Ring *ring, ulong last_prime) {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        F4Trace trace CLEARED_BY(trace_clear);
        F4Basis basis;
        const bool is_learnt = f4_learn_basis(&trace, &basis, ideal, ring, primes_next(&last_prime));
        const bool is_repeated = is_learnt && repeat_exactly(&basis, &trace, ring);
        flint_free(basis.starts);
        ideal_clear(is_repeated ? ideal : &basis.shapes, ring);
        if (is_repeated) *ideal = basis.shapes;
        if (is_repeated || !is_learnt) return;
    }
}
