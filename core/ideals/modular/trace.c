#include "ideals/modular/trace.h"

void trace_matrix_clear(TraceMatrix *matrix) {
    for (slong i = 0; i < matrix->reducer_count; i++) flint_free(matrix->reducers[i].columns);
    for (slong i = 0; i < matrix->reduction_count; i++) {
        flint_free(matrix->reductions[i].from.columns);
        flint_free(matrix->reductions[i].to.columns);
    }
    flint_free(matrix->reducers);
    flint_free(matrix->reductions);
}

void trace_clear(F4Trace *trace) {
    for (slong i = 0; i < trace->input_count; i++) fmpz_clear(trace->inputs + i);
    for (slong i = 0; i < trace->matrix_count; i++) trace_matrix_clear(trace->matrices + i);
    for (slong i = 0; trace->forms && i < trace->dimension + trace->variables; i++)
        flint_free(trace->forms[i].row.columns);
    flint_free(trace->inputs);
    flint_free(trace->matrices);
    flint_free(trace->forms);
    *trace = (F4Trace){0};
}

TraceReducer trace_reducer_new(const TraceMatrix *matrix) {
    const slong width = matrix->width;
    TraceReducer e = {.width = width,
                      .pivots = NEW(TraceRow, width),
                      .used = NEW(bool, width),
                      .uses = NEW(int32_t, width),
                      .columns = NEW(int32_t, width),
                      .rest = NEW(Residues, width),
                      .memory = NEW(Products, width + 1)};
    /* Each entry fills one line of the cache. */
    e.dense = (void *)((char *)e.memory + -(uintptr_t)e.memory % sizeof(Products));
    for (const TraceRow *row = matrix->reducers; row < matrix->reducers + matrix->reducer_count; row++)
        e.pivots[row->columns[0]] = *row;
    return e;
}

void trace_reducer_clear(TraceReducer *e) {
    flint_free(e->pivots);
    flint_free(e->used);
    flint_free(e->uses);
    flint_free(e->columns);
    flint_free(e->rest);
    flint_free(e->memory);
}

/* The entries stay in [0, p^2). */
LANEWISE void subtract_tail(Products *restrict dense, const TraceRow *row, const Residues *restrict values,
                            Residues factor, Products squares) {
    const int32_t *restrict columns = row->columns;
    const slong length = row->length;
    for (slong j = 1; j < length; j++) {
        uint64_t *entry = dense[columns[j]].lane;
        for (int l = 0; l < BATCH; l++) {
            const uint64_t difference = entry[l] - (uint64_t)factor.lane[l] * values[j].lane[l];
            entry[l] = difference + (squares.lane[l] & -(difference >> 63));
        }
    }
}

OVER_LANES static void reduce_row(TraceReducer *e, const TraceRow *from, const Residues *values,
                                  const Primes *primes) {
    Products *dense = e->dense, squares;
    for (int l = 0; l < BATCH; l++) squares.lane[l] = (uint64_t)primes->p[l] * primes->p[l];
    for (slong j = 0; j < from->length; j++)
        dense[from->columns[j]] = residues_product(values + from->start + j, &primes->one);
    e->length = e->use_count = 0;
    for (int32_t column = from->columns[0]; column < e->width; column++) {
        uint64_t any = 0;
        for (int l = 0; l < BATCH; l++) any |= dense[column].lane[l];
        if (!any) continue;
        const Residues factor = products_reduce(dense + column, primes);
        dense[column] = (Products){{0}};
        if (residues_are_zero(&factor)) continue;
        const TraceRow *pivot = e->pivots + column;
        if (!pivot->length || (column == from->columns[0] && pivot->start == from->start)) {
            e->columns[e->length] = column;
            e->rest[e->length++] = factor;
        } else {
            subtract_tail(dense, pivot, values + pivot->start, factor, squares);
            e->uses[e->use_count++] = column;
            e->work += (double)pivot->length;
        }
    }
    e->work += (double)(e->width - from->columns[0]);
}

void trace_reducer_reduce(TraceReducer *e, const TraceRow *from, const Residues *values,
                          const Primes *primes) {
    reduce_row(e, from, values, primes);
}

OVER_LANES static void make_monic(Residues *row, slong length, const Primes *primes) {
    if (memcmp(row, &primes->one, sizeof *row) == 0) return;
    Residues inverse = primes->one, power = row[0];
    for (int bit = 0; bit <= PRIME_BITS; bit++) { /* Fermat's theorem */
        const Residues product = residues_mul(&inverse, &power, primes);
        for (int l = 0; l < BATCH; l++)
            inverse.lane[l] = (primes->p[l] - 2) >> bit & 1 ? product.lane[l] : inverse.lane[l];
        power = residues_mul(&power, &power, primes);
    }
    for (slong j = 0; j < length; j++) row[j] = residues_mul(row + j, &inverse, primes);
}

void trace_reducer_store(TraceReducer *e, const TraceRow *to, Residues *values, Primes *primes) {
    Residues *row = values + to->start;
    memset(row, 0, (size_t)to->length * sizeof *row);
    for (slong i = 0, j = 0; i < e->length; i++) {
        while (j < to->length && to->columns[j] < e->columns[i]) j++;
        if (j < to->length && to->columns[j] == e->columns[i]) {
            row[j] = e->rest[i];
            continue;
        }
        for (int l = 0; l < BATCH; l++)
            if (e->rest[i].lane[l]) primes->lucky[l] = 0;
    }
    for (int l = 0; l < BATCH; l++)
        if (!row->lane[l]) primes->lucky[l] = 0;
    make_monic(row, to->length, primes);
    e->pivots[to->columns[0]] = *to;
}

Residues *trace_replay(const F4Trace *trace, Primes *primes, ReplayExtent extent) {
    Residues *values = NEW(Residues, trace->value_count);
    for (slong i = 0; i < trace->input_count; i++) residues_set_fmpz(values + i, trace->inputs + i, primes);
    for (slong i = 0; i < trace->matrix_count - (extent == REPLAY_BASIS); i++) {
        const TraceMatrix *matrix = trace->matrices + i;
        TraceReducer e CLEARED_BY(trace_reducer_clear) = trace_reducer_new(matrix);
        for (slong r = 0; r < matrix->reduction_count; r++) {
            trace_reducer_reduce(&e, &matrix->reductions[r].from, values, primes);
            trace_reducer_store(&e, &matrix->reductions[r].to, values, primes);
        }
    }
    return values;
}
