/* The linear inequalities among the constraints of an affine system, as a polyhedral cone. */
#pragma once

#include "sets/system.h"

/* Row i says a . X <= 0, or < 0. The last row is -X0 < 0. Rows are primitive. */
typedef struct {
    fmpz_mat_t normals;
    bool *strict;
    slong *parts; /* for each row but the last, its place in the formula */
} HalfSpaces;

/* 1 for a part of a formula that says P <= 0 or P < 0, -1 for P >= 0 or P > 0, and otherwise 0. */
int inequality_side(const Formula *part);
/* Whether a constraint is a linear inequality, free of the parameter. */
bool is_half_space(const System *s, const Formula *part);

void half_spaces_init(HalfSpaces *h, const System *s);
void half_spaces_clear(HalfSpaces *h);
static inline slong half_spaces_count(const HalfSpaces *h) { return h->normals->r - 1; }
