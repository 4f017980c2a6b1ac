/* Each matrix takes all pairs of least degree that the criteria of Gebauer and Moeller leave. */
#include "ideals/modular/f4.h"

#include <math.h>

#include "base/runtime.h"
#include "ideals/modular/monomials.h"

/* The columns of all rows, the coefficients of one replay, and the monomials take up to 600, 400 and
 * 200 MB. */
enum { MOST_ENTRIES = 150000000, MOST_VALUES = 12000000, MOST_MONOMIAL_BYTES = 200000000 };

/* While a matrix is built, a monomial's mark says this; then it is its column. */
enum { UNSEEN, SEEN, HAS_REDUCER };

/* An equation, or a member of the basis. Its row holds monomials in place of columns. */
typedef struct {
    TraceRow row;
    bool active; /* a member, whose leading monomial no later one divides */
} Member;

enum { NO_PARTNER = -1 };
typedef struct {
    slong first, second; /* an equation has no partner */
    int32_t lcm;
} CriticalPair;

typedef struct {
    F4Trace *trace;
    Primes primes;
    F4Limits limits;
    Monomials table;
    Residues *values;
    Member *members;
    CriticalPair *pairs;
    slong value_room, member_count, pair_count;
    slong entries;
    double work;
    /* The matrix at hand: the rows that are to be reduced, and the monomial of each column. */
    TraceMatrix matrix;
    TraceRow *rows;
    int32_t *monomials;
    slong row_count;
} F4;

static int32_t lead_of(const F4 *f4, slong member) { return f4->members[member].row.columns[0]; }

static slong degree_of(const F4 *f4, int32_t m) { return monomial_exponents(&f4->table, m)[0]; }

static int32_t *mark_of(const F4 *f4, int32_t m) { return &f4->table.items[m].mark; }

static bool is_within_limits(const F4 *f4) {
    return f4->work <= f4->limits.most_work && f4->entries <= MOST_ENTRIES &&
           f4->trace->value_count <= MOST_VALUES && monomials_bytes(&f4->table) <= MOST_MONOMIAL_BYTES;
}

/* A row with room for its coefficients, and a copy of the columns. */
static TraceRow new_row(F4 *f4, const int32_t *columns, slong length) {
    const TraceRow row = {.start = f4->trace->value_count, .length = length, .columns = NEW(int32_t, length)};
    memcpy(row.columns, columns, (size_t)length * sizeof *columns);
    f4->trace->value_count += length;
    if (f4->trace->value_count > f4->value_room) {
        f4->value_room = f4->trace->value_count * 3 / 2;
        f4->values = flint_realloc(f4->values, (size_t)f4->value_room * sizeof(Residues));
    }
    return row;
}

/* A copy whose columns are replaced by their images, or kept for NULL. */
static TraceRow copy_row(TraceRow row, const int32_t *images) {
    int32_t *columns = NEW(int32_t, row.length);
    for (slong j = 0; j < row.length; j++) columns[j] = images ? images[row.columns[j]] : row.columns[j];
    row.columns = columns;
    return row;
}

static void add_equation(F4 *f4, const Mpoly *f, const Ring *ring) {
    F4Trace *trace = f4->trace;
    int32_t *monomials = NEW(int32_t, f->length);
    for (slong t = 0; t < f->length; t++) {
        ulong powers[MOST_MONOMIAL_VARIABLES];
        Exponent exponents[MOST_MONOMIAL_VARIABLES + 1];
        exponents[0] = 0;
        fmpz_mpoly_get_term_exp_ui(powers, f, t, ring);
        for (slong v = 0; v < trace->variables; v++) {
            exponents[v + 1] = (Exponent)powers[v];
            exponents[0] = (Exponent)(exponents[0] + powers[v]);
        }
        monomials[t] = monomial_find(&f4->table, exponents);
        fmpz_set(PUSH(trace->inputs, trace->input_count), f->coeffs + t);
    }
    const TraceRow row = new_row(f4, monomials, f->length);
    for (slong t = 0; t < f->length; t++)
        residues_set_fmpz(f4->values + row.start + t, f->coeffs + t, &f4->primes);
    *PUSH(f4->pairs, f4->pair_count) =
        (CriticalPair){.first = f4->member_count, .second = NO_PARTNER, .lcm = monomials[0]};
    PUSH(f4->members, f4->member_count)->row = row;
    flint_free(monomials);
}

/* The pairs. */

static slong least_multiple(Exponent *lcm, const F4 *f4, int32_t a, int32_t b) {
    const Exponent *x = monomial_exponents(&f4->table, a), *y = monomial_exponents(&f4->table, b);
    slong degree = 0;
    for (slong v = 1; v < f4->table.length; v++) {
        lcm[v] = FLINT_MAX(x[v], y[v]);
        degree += lcm[v];
    }
    lcm[0] = (Exponent)degree;
    return degree;
}

/* The chain criterion: the new member's pairs with both ends stand for this one. */
static void drop_old_pairs(F4 *f4, int32_t lead) {
    Exponent lcm[MOST_MONOMIAL_VARIABLES + 1];
    slong kept = 0;
    for (slong i = 0; i < f4->pair_count; i++) {
        const CriticalPair pair = f4->pairs[i];
        const bool is_covered =
            pair.second != NO_PARTNER && monomial_divides(&f4->table, lead, pair.lcm) &&
            least_multiple(lcm, f4, lead_of(f4, pair.first), lead) < degree_of(f4, pair.lcm) &&
            least_multiple(lcm, f4, lead_of(f4, pair.second), lead) < degree_of(f4, pair.lcm);
        if (!is_covered) f4->pairs[kept++] = pair;
    }
    f4->pair_count = kept;
}

typedef struct {
    slong member;
    slong rank; /* twice the degree of the least common multiple, and 1 unless the two are coprime */
} Partner;

static int compare_partners(const void *first, const void *second) {
    const Partner *a = first, *b = second;
    return (int)(a->rank != b->rank ? a->rank - b->rank : a->member - b->member);
}

/* Only the minimal multiples count, each once, and not at all if a coprime pair has it. */
static void add_new_pairs(F4 *f4, int32_t lead) {
    Exponent lcm[MOST_MONOMIAL_VARIABLES + 1];
    Partner *partners = NEW(Partner, f4->member_count);
    int32_t *minimal = NEW(int32_t, f4->member_count);
    slong count = 0, minimal_count = 0;
    for (slong i = 0; i < f4->member_count; i++) {
        if (!f4->members[i].active) continue;
        const slong degree = least_multiple(lcm, f4, lead_of(f4, i), lead);
        const bool shares = degree < degree_of(f4, lead_of(f4, i)) + degree_of(f4, lead);
        partners[count++] = (Partner){.member = i, .rank = 2 * degree + shares};
    }
    qsort(partners, (size_t)count, sizeof *partners, compare_partners);
    for (const Partner *partner = partners; partner < partners + count; partner++) {
        const int32_t other = lead_of(f4, partner->member);
        const uint64_t outside = ~(f4->table.items[other].mask | f4->table.items[lead].mask);
        least_multiple(lcm, f4, other, lead);
        bool is_covered = false;
        for (slong j = 0; !is_covered && j < minimal_count; j++)
            is_covered = !(f4->table.items[minimal[j]].mask & outside) &&
                         exponents_divide(monomial_exponents(&f4->table, minimal[j]), lcm, f4->table.length);
        if (is_covered) continue;
        minimal[minimal_count++] = monomial_find(&f4->table, lcm);
        if (partner->rank % 2)
            *PUSH(f4->pairs, f4->pair_count) = (CriticalPair){
                .first = partner->member, .second = f4->member_count, .lcm = minimal[minimal_count - 1]};
    }
    flint_free(partners);
    flint_free(minimal);
}

static void add_member(F4 *f4, TraceRow row) {
    const int32_t lead = row.columns[0];
    drop_old_pairs(f4, lead);
    add_new_pairs(f4, lead);
    for (slong i = 0; i < f4->member_count; i++)
        f4->members[i].active &= !monomial_divides(&f4->table, lead, lead_of(f4, i));
    *PUSH(f4->members, f4->member_count) = (Member){.row = row, .active = true};
}

/* Building a matrix. */

/* The oldest active member whose leading monomial divides m, or -1. */
static slong find_divisor(const F4 *f4, int32_t m) {
    for (slong i = 0; i < f4->member_count; i++)
        if (f4->members[i].active && monomial_divides(&f4->table, lead_of(f4, i), m)) return i;
    return -1;
}

static void add_column(F4 *f4, int32_t m) {
    if (*mark_of(f4, m) != UNSEEN) return;
    *mark_of(f4, m) = SEEN;
    *PUSH(f4->monomials, f4->matrix.width) = m;
}

/* The multiple of a member that has this leading monomial. The first such becomes its reducer. */
static void add_row(F4 *f4, slong member, int32_t lead) {
    TraceRow row = f4->members[member].row;
    const int32_t *factors = row.columns;
    row.columns = NEW(int32_t, row.length);
    monomials_shift(row.columns, &f4->table, factors, row.length, lead);
    for (slong j = 0; j < row.length; j++) add_column(f4, row.columns[j]);
    f4->entries += row.length;
    f4->work += (double)(row.length * f4->table.length);
    if (*mark_of(f4, lead) == HAS_REDUCER || row.start < f4->trace->input_count) {
        *PUSH(f4->rows, f4->row_count) = row;
    } else {
        *PUSH(f4->matrix.reducers, f4->matrix.reducer_count) = row;
        *mark_of(f4, lead) = HAS_REDUCER;
    }
}

static int compare_ends(const void *first, const void *second) {
    const CriticalPair *a = first, *b = second;
    return (int)(a->lcm != b->lcm ? a->lcm - b->lcm : a->first - b->first);
}

/* Returns their degree. */
static slong add_lowest_pairs(F4 *f4) {
    slong least = WORD_MAX, kept = 0, count = 0;
    for (slong i = 0; i < f4->pair_count; i++) least = FLINT_MIN(least, degree_of(f4, f4->pairs[i].lcm));
    CriticalPair *ends = NEW(CriticalPair, 2 * f4->pair_count);
    for (slong i = 0; i < f4->pair_count; i++) {
        const CriticalPair pair = f4->pairs[i];
        if (degree_of(f4, pair.lcm) > least) {
            f4->pairs[kept++] = pair;
            continue;
        }
        ends[count++] = pair;
        if (pair.second != NO_PARTNER) ends[count++] = (CriticalPair){.first = pair.second, .lcm = pair.lcm};
    }
    f4->pair_count = kept;
    qsort(ends, (size_t)count, sizeof *ends, compare_ends);
    for (slong i = 0; i < count && is_within_limits(f4); i++)
        if (!i || compare_ends(ends + i - 1, ends + i) != 0) add_row(f4, ends[i].first, ends[i].lcm);
    flint_free(ends);
    return least;
}

static void number_columns(const F4 *f4, TraceRow *rows, slong count) {
    for (TraceRow *row = rows; row < rows + count; row++)
        for (slong j = 0; j < row->length; j++) row->columns[j] = *mark_of(f4, row->columns[j]);
}

/* Symbolic preprocessing: every monomial that can have a reducer gets one. */
static void complete_matrix(F4 *f4) {
    TraceMatrix *matrix = &f4->matrix;
    for (slong i = 0; i < matrix->width && is_within_limits(f4); i++) {
        const int32_t m = f4->monomials[i];
        const slong divisor = *mark_of(f4, m) == HAS_REDUCER ? -1 : find_divisor(f4, m);
        if (divisor >= 0) add_row(f4, divisor, m);
    }
    monomials_sort(f4->monomials, matrix->width, &f4->table);
    for (int32_t i = 0; i < matrix->width; i++) *mark_of(f4, f4->monomials[i]) = i;
    number_columns(f4, matrix->reducers, matrix->reducer_count);
    number_columns(f4, f4->rows, f4->row_count);
}

/* Reducing it. */

/* Records the reduction, unless it gives zero. */
static void learn_row(F4 *f4, TraceReducer *e, TraceRow from) {
    const double before = e->work;
    trace_reducer_reduce(e, &from, f4->values, &f4->primes);
    f4->work += e->work - before;
    progress_step();
    if (!e->length) return;
    for (slong i = 0; i < e->use_count; i++) e->used[e->uses[i]] = true;
    const TraceReduction reduction = {.from = copy_row(from, NULL), .to = new_row(f4, e->columns, e->length)};
    trace_reducer_store(e, &reduction.to, f4->values, &f4->primes);
    *PUSH(f4->matrix.reductions, f4->matrix.reduction_count) = reduction;
    f4->entries += from.length + e->length;
    f4->trace->work += e->work - before;
}

/* Reduces the tails of the chosen pivots, from the least up. */
static void learn_tails(F4 *f4, TraceReducer *e, const bool *chosen) {
    for (slong column = e->width - 1; column >= 0 && is_within_limits(f4); column--) {
        const TraceRow row = e->pivots[column];
        bool is_reducible = false;
        for (slong j = 1; chosen[column] && !is_reducible && j < row.length; j++)
            is_reducible = e->pivots[row.columns[j]].length > 0;
        if (is_reducible) learn_row(f4, e, row);
    }
}

/* The trace takes over the matrix, without the reducers that no row used. */
static void finish_matrix(F4 *f4, const TraceReducer *e) {
    TraceMatrix *matrix = &f4->matrix;
    slong kept = 0;
    for (const TraceRow *row = matrix->reducers; row < matrix->reducers + matrix->reducer_count; row++) {
        if (e->used[row->columns[0]]) {
            matrix->reducers[kept++] = *row;
        } else {
            f4->entries -= row->length;
            flint_free(row->columns);
        }
    }
    matrix->reducer_count = kept;
    for (slong i = 0; i < f4->row_count; i++) {
        f4->entries -= f4->rows[i].length;
        flint_free(f4->rows[i].columns);
    }
    for (slong i = 0; i < matrix->width; i++) *mark_of(f4, f4->monomials[i]) = UNSEEN;
    *PUSH(f4->trace->matrices, f4->trace->matrix_count) = *matrix;
    *matrix = (TraceMatrix){0};
    f4->row_count = 0;
}

/* Those with the least leading monomials and the fewest terms are the cheapest to replay. */
static int compare_rows(const void *first, const void *second) {
    const TraceRow *a = first, *b = second;
    if (a->columns[0] != b->columns[0]) return b->columns[0] - a->columns[0];
    return (int)(a->length != b->length ? a->length - b->length : a->start - b->start);
}

static bool run_step(F4 *f4) {
    const slong degree = add_lowest_pairs(f4);
    complete_matrix(f4);
    if (f4->row_count) qsort(f4->rows, (size_t)f4->row_count, sizeof *f4->rows, compare_rows);
    TraceReducer e CLEARED_BY(trace_reducer_clear) = trace_reducer_new(&f4->matrix);
    for (slong i = 0; i < f4->row_count && is_within_limits(f4) &&
                      !(e.length && f4->monomials[e.columns[0]] == MONOMIAL_ONE);
         i++)
        learn_row(f4, &e, f4->rows[i]);
    bool *is_new = NEW(bool, e.width);
    for (slong i = 0; i < f4->matrix.reduction_count; i++)
        is_new[f4->matrix.reductions[i].to.columns[0]] = true;
    learn_tails(f4, &e, is_new);
    for (slong column = 0; column < e.width; column++)
        if (is_new[column]) add_member(f4, copy_row(e.pivots[column], f4->monomials));
    flint_free(is_new);
    finish_matrix(f4, &e);
    return is_within_limits(f4) && degree <= MOST_MONOMIAL_DEGREE;
}

/* The quotient. */

static bool is_whole(const F4 *f4) {
    const slong last = f4->member_count - 1;
    return last >= 0 && f4->members[last].active && lead_of(f4, last) == MONOMIAL_ONE;
}

static bool has_power_of_each_variable(const F4 *f4) {
    for (slong v = 1; v < f4->table.length; v++) {
        bool found = false;
        for (slong i = 0; !found && i < f4->member_count; i++) {
            const Exponent *lead = monomial_exponents(&f4->table, lead_of(f4, i));
            found = f4->members[i].active && lead[v] == lead[0];
        }
        if (!found) return false;
    }
    return true;
}

/* All of them, or more than the limit. Each comes once, from its quotient by its last variable. */
static int32_t *standard_monomials(slong *count, F4 *f4) {
    int32_t *list = NULL;
    *count = 0;
    if (is_whole(f4)) return NULL;
    *PUSH(list, *count) = MONOMIAL_ONE;
    for (slong i = 0; i < *count && *count <= f4->limits.most_dimension; i++)
        for (slong v = f4->trace->variables - 1; v >= 0; v--) {
            const int32_t m = monomial_times_variable(&f4->table, list[i], v);
            if (find_divisor(f4, m) < 0) *PUSH(list, *count) = m;
            if (monomial_exponents(&f4->table, list[i])[v + 1]) break;
        }
    return list;
}

static void learn_normal_forms(F4 *f4, const int32_t *standard) {
    F4Trace *trace = f4->trace;
    const slong dimension = trace->dimension, count = dimension ? dimension + trace->variables : 0;
    const double basis_work = trace->work;
    int32_t *wanted = NEW(int32_t, count);
    for (slong i = 0; i < count; i++) {
        wanted[i] = i < dimension ? monomial_times_variable(&f4->table, standard[i], trace->variables - 1)
                                  : monomial_times_variable(&f4->table, MONOMIAL_ONE, i - dimension);
        add_column(f4, wanted[i]);
        if (i < dimension) add_column(f4, standard[i]);
    }
    complete_matrix(f4);
    TraceReducer e CLEARED_BY(trace_reducer_clear) = trace_reducer_new(&f4->matrix);
    bool *chosen = NEW(bool, e.width);
    int32_t *places = NEW(int32_t, e.width);
    for (slong i = 0; i < count; i++) chosen[*mark_of(f4, wanted[i])] = true;
    for (int32_t i = 0; i < dimension; i++) places[*mark_of(f4, standard[i])] = i;
    learn_tails(f4, &e, chosen);
    trace->forms = NEW(NormalForm, dimension + trace->variables);
    for (slong i = 0; i < count; i++) {
        const int32_t column = *mark_of(f4, wanted[i]);
        const TraceRow row = e.pivots[column];
        trace->forms[i].standard = row.length ? -1 : places[column];
        if (row.length)
            trace->forms[i].row = copy_row(
                (TraceRow){.start = row.start + 1, .length = row.length - 1, .columns = row.columns + 1},
                places);
    }
    finish_matrix(f4, &e);
    trace->work = basis_work;
    flint_free(wanted);
    flint_free(chosen);
    flint_free(places);
}

static void learn_reduced_basis(F4 *f4, F4Basis *basis, const Ring *ring) {
    int32_t *leads = NULL;
    slong count = 0;
    for (slong i = 0; i < f4->member_count; i++)
        if (f4->members[i].active) add_column(f4, *PUSH(leads, count) = lead_of(f4, i));
    monomials_sort(leads, count, &f4->table);
    complete_matrix(f4);
    TraceReducer e CLEARED_BY(trace_reducer_clear) = trace_reducer_new(&f4->matrix);
    bool *chosen = NEW(bool, e.width);
    ulong *powers = NEW(ulong, f4->table.length);
    for (slong i = 0; i < count; i++) chosen[*mark_of(f4, leads[i])] = true;
    learn_tails(f4, &e, chosen);
    *basis = (F4Basis){.starts = NEW(slong, count)};
    for (slong i = 0; i < count; i++) {
        const TraceRow row = e.pivots[*mark_of(f4, leads[count - 1 - i])];
        Mpoly *shape = PUSH(basis->shapes.polys, basis->shapes.count);
        fmpz_mpoly_init(shape, ring);
        basis->starts[i] = row.start;
        for (slong j = 0; j < row.length; j++) {
            const Exponent *exponents = monomial_exponents(&f4->table, f4->monomials[row.columns[j]]);
            for (slong v = 1; v < f4->table.length; v++) powers[v - 1] = exponents[v];
            fmpz_mpoly_push_term_ui_ui(shape, 1, powers, ring);
        }
    }
    finish_matrix(f4, &e);
    flint_free(leads);
    flint_free(chosen);
    flint_free(powers);
}

/* Returns whether the basis is complete. */
static bool f4_init(F4 *f4, F4Trace *trace, const Ideal *ideal, const Ring *ring, Primes primes,
                    F4Limits limits) {
    *trace = (F4Trace){.variables = fmpz_mpoly_ctx_nvars(ring)};
    *f4 = (F4){.trace = trace, .primes = primes, .limits = limits};
    if (trace->variables > MOST_MONOMIAL_VARIABLES) return false;
    monomials_init(&f4->table, trace->variables);
    for (slong i = 0; i < ideal->count; i++) {
        if (fmpz_mpoly_total_degree_si(ideal->polys + i, ring) > MOST_MONOMIAL_DEGREE) return false;
        add_equation(f4, ideal->polys + i, ring);
    }
    while (f4->pair_count && !is_whole(f4))
        if (!run_step(f4)) return false;
    return true;
}

static void f4_clear(F4 *f4) {
    for (slong i = 0; i < f4->member_count; i++) flint_free(f4->members[i].row.columns);
    monomials_clear(&f4->table);
    flint_free(f4->values);
    flint_free(f4->members);
    flint_free(f4->pairs);
    flint_free(f4->rows);
    flint_free(f4->monomials);
}

F4Outcome f4_learn(F4Trace *trace, const Ideal *ideal, const Ring *ring, Primes primes, F4Limits limits) {
    F4 f4 CLEARED_BY(f4_clear);
    if (!f4_init(&f4, trace, ideal, ring, primes, limits)) return F4_TOO_LARGE;
    if (!has_power_of_each_variable(&f4)) return F4_INFINITE;
    int32_t *standard = standard_monomials(&trace->dimension, &f4);
    const bool is_small = trace->dimension <= limits.most_dimension;
    if (is_small) learn_normal_forms(&f4, standard);
    flint_free(standard);
    return is_small && is_within_limits(&f4) ? F4_FINITE : F4_TOO_LARGE;
}

bool f4_learn_basis(F4Trace *trace, F4Basis *basis, const Ideal *ideal, const Ring *ring, Primes primes) {
    F4 f4 CLEARED_BY(f4_clear);
    *basis = (F4Basis){0};
    if (!f4_init(&f4, trace, ideal, ring, primes, (F4Limits){.most_work = INFINITY})) return false;
    learn_reduced_basis(&f4, basis, ring);
    return is_within_limits(&f4);
}
