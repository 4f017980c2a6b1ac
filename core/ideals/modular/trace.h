/* The row operations that led F4 to a Groebner basis, without those that gave zero. Replayed modulo other
 * primes, they give members of the ideal with the same leading monomials, or find the prime unlucky (G1). */
#pragma once

#include "ideals/modular/residues.h"

/* A polynomial times a monomial. All coefficients lie in one array of values. */
typedef struct {
    slong start, length; /* of its coefficients there */
    int32_t *columns;    /* increasing, as the monomials decrease */
} TraceRow;

/* `to` is what the pivots leave of `from`, made monic, and becomes a pivot. No row reduces itself. */
typedef struct {
    TraceRow from, to;
} TraceReduction;

typedef struct {
    slong width;
    TraceRow *reducers; /* the first pivots */
    TraceReduction *reductions;
    slong reducer_count, reduction_count;
} TraceMatrix;

/* A monomial in the quotient. It is a standard one; or else minus the row, whose columns number those. */
typedef struct {
    slong standard; /* or -1 */
    TraceRow row;
} NormalForm;

typedef struct {
    slong variables;
    fmpz *inputs; /* the first values: the coefficients of the equations */
    slong input_count, value_count;
    TraceMatrix *matrices; /* the last gives only the normal forms */
    slong matrix_count;
    slong dimension;   /* the number of standard monomials, of which 1 is the first */
    NormalForm *forms; /* of the last variable times each standard monomial, and then of each variable */
    double work;       /* the products in a lane, up to the last matrix */
} F4Trace;

void trace_matrix_clear(TraceMatrix *matrix);
void trace_clear(F4Trace *trace);

/* The values of a replay, to be freed. It marks the unlucky primes. */
typedef enum { REPLAY_BASIS, REPLAY_NORMAL_FORMS } ReplayExtent;
Residues *trace_replay(const F4Trace *trace, Primes *primes, ReplayExtent extent);

/* The state of one matrix, which F4 and the replay share. */
typedef struct {
    slong width;
    TraceRow *pivots; /* by leading column; of length 0 where there is none */
    bool *used;       /* for F4: whether that pivot has reduced a row that is kept */
    double work;
    /* What was left of the last row. */
    int32_t *columns;
    Residues *rest;
    slong length;
    int32_t *uses; /* the pivots that reduced it */
    slong use_count;
    Products *dense; /* zero between rows */
    void *memory;
} TraceReducer;

TraceReducer trace_reducer_new(const TraceMatrix *matrix);
void trace_reducer_clear(TraceReducer *e);
void trace_reducer_reduce(TraceReducer *e, const TraceRow *from, const Residues *values,
                          const Primes *primes);
/* Stores what was left as a monic pivot. A prime is unlucky if that has another leading column than `to`, or
 * a column that `to` lacks. */
void trace_reducer_store(TraceReducer *e, const TraceRow *to, Residues *values, Primes *primes);
