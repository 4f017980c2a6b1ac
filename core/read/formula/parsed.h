/* What the reader of formulas finds in a text. */
#pragma once

#include "algebra/poly.h"
#include "read/formula/token.h"
#include "sets/formula.h"

/* How a name occurs. One that never does is an irrational number, or was bound as in root(x^3 - 2, 1). */
typedef struct {
    size_t first; /* the offset of its first occurrence */
    slong count;
    slong typeset; /* occurrences in LaTeX's spelling */
    slong glued;   /* occurrences of a word side by side with more than a coefficient */
    size_t last_glued;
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
    Names warnings; /* about readings that are legal but hardly meant */
    size_t fault;   /* after a failure, its offset */
} Parsed;

void parsed_clear(Parsed *parsed);
Usage *parsed_usage(Parsed *parsed, slong variable);
void parsed_warn(Parsed *parsed, const char *warning);

/* What the reader is told beforehand. */
typedef struct {
    Names declared; /* names known to be variables */
    Names renamed;  /* name i of these is read as renamings[i] */
    const char **renamings;
} Vocabulary;
