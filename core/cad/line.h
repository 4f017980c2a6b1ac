/* A subset of the real line, in time about linear in its formula: the roots are sorted once, and passing one
 * revisits only the comparisons that vanish there. */
#pragma once

#include "sets/system.h"

typedef struct {
    Algebraics points; /* the roots of the forms, in increasing order */
    bool *inside; /* inside[2 i + 1] tells of point i, and the even ones of the open intervals around them */
} Line;

static inline bool line_applies(const System *s) {
    return s->space == SPACE_AFFINE && s->n == 2 && s->parameter == PARAMETER_NONE;
}

void line_init(Line *line, const System *s);
void line_clear(Line *line);

/* Each is an interval, so this is the ordinary chi too, whatever the formula. */
slong line_components(const Line *line);
slong line_borel_moore(const Line *line);
