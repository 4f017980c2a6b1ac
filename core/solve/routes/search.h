/* The two ways to a point, which also serve to improve a sample. */
#pragma once

#include "points/numerical_search.h"
#include "solve/answer.h"

/* Returns whether it has found a point. */
bool learn_from_search(Answer *known, const System *s, SearchEffort effort);
/* Decomposes until the dimension is told, as far as it lies in a range. */
bool learn_from_cells(Answer *known, const System *s, Range wanted, Error *error);
