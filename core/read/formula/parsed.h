/* What the reader of formulas finds in a text. */
#pragma once

#include "algebra/poly.h"
#include "read/formula/token.h"
#include "sets/formula.h"

/* How a name occurs. One that never does is an irrational number, or was bound as in root(x^3 - 2, 1). */
typedef struct {
    size_t first; /* the offset of its first occurrence */
    slong count;
} Usage;

/* A formula whose atoms refer to `polys`, or else the single polynomial polys[0]. */
typedef struct {
    Names names;
    Usage *usage; /* of the first `usage_count` names */
    slong usage_count;
    Poly *polys;
    slong count;
    bool is_formula;
    Formula formula;
    Names listed;    /* the variables of set-builder notation, in order */
    bool has_listed; /* which may be none */
    Ambient ambient;
    const char *warning; /* about the last reading that is legal but hardly meant, or NULL */
    size_t fault;        /* after a failure, its offset */
} Parsed;

/* What the reader is told beforehand. */
typedef struct {
    Names declared; /* names known to be variables */
    Names renamed;  /* name i of these is read as renamings[i] */
    const char **renamings;
} Vocabulary;
