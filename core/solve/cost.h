/* Rough times, in seconds, by which routes are ordered. They never affect an answer.
 *
 * The constants, here and in each route's own estimate, need only be right to a factor of ten on dense
 * generic systems. To fit one again, time the route alone on such systems of growing size
 * (tests/lua/routes.lua shows how to force one), and draw a line through the logarithms. */
#pragma once

#include "sets/poly_set.h"
#include "solve/answer.h"
#include "sweep/sweep.h"

/* A route that is surely as quick as this is just run. No estimate is above the second. */
static const double INSTANT_SECONDS = 3e-3, NEVER_SECONDS = 1e100;

/* In more variables, "direct" has no chance on a system that the other routes find hard. */
enum { MOST_DIRECT_VARIABLES = 16 };

/* The sizes of the distinct blocks of a pencil. */
typedef struct {
    slong total, largest;
} BlockSizes;

/* What the estimates need to know of a problem. A route that needs one of these facts proves it itself. */
typedef struct {
    const System *system;
    Question question;
    const Answer *known;
    /* The rest is found only for a characteristic. */
    BlockSizes blocks;
    bool bounded, dense;
    bool compact; /* bounded, and closed by its formula */
    bool generic; /* dense, and pencil_looks_generic */
} Survey;

Survey survey_problem(const Problem *problem, const Answer *known);
/* Whether the determinant seems, modulo a prime, to be neither zero nor a multiple of a square. */
bool pencil_looks_generic(const System *s);

/* `extra` counts the variables beyond the weights' own: a ball's weight, and eps. */
double pencil_seconds(const Survey *survey, slong extra);
double direct_seconds(const System *s, Question question);
/* Of adjacent cells. */
double cells_seconds(const System *s);
/* Whether the pencil does better on each closed term of a formula by itself. */
bool prefers_closed_terms(const Survey *survey);

/* Whether the system stands for such polynomials, whose engines then have estimates that can be trusted. */
bool is_high_degree_in_few_variables(const System *s);
/* Whether a cylindrical decomposition looks to be a matter of moments; and whether it, or a Groebner basis,
 * is worth starting. */
bool decomposition_is_brief(const System *s);
bool decomposition_is_feasible(const System *s);

/* What a sweep may spend before it declines. */
Budget sweep_allowance(const System *s);
