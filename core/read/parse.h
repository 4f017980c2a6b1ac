/* The reader of polynomials and formulas. Its time is linear in the length of an expanded input. */
#pragma once

#include "algebra/names.h"
#include "algebra/poly.h"
#include "sets/formula.h"

/* A formula whose atoms refer to `polys`, or else the single polynomial polys[0]. */
typedef struct {
    Names names;
    size_t *first_use; /* the offset at which each name first occurs */
    Poly *polys;
    slong count;
    bool is_formula;
    Formula formula;
    size_t fault; /* after a failure, its offset */
} Parsed;

/* `text` is followed by a NUL. `declared`, which may be empty, holds names known to be variables.
 * `result` starts as {0}, and is to be cleared whatever the outcome. */
bool parse_text(Parsed *result, const char *text, size_t length, const Names *declared, Error *error);
void parsed_clear(Parsed *parsed);
