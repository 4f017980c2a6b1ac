/* Rough times, in seconds, from which method "auto" chooses. They never affect an answer. */
#pragma once

#include "sets/system.h"

/* The sizes of the distinct blocks of a pencil. */
typedef struct {
    slong total, largest;
} Shape;

Shape pencil_shape(const System *s);
/* Whether the determinant seems, modulo a prime, to be neither zero nor a multiple of a square. */
bool pencil_looks_generic(const System *s);

/* `extra` counts the variables beyond the weights' own: a ball's weight, and eps. */
double pencil_seconds(const System *s, Shape shape, slong extra);
double direct_seconds(const System *s, bool ordinary);
