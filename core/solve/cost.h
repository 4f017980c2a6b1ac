/* Rough times, in seconds, by which routes are ordered. They never affect an answer. */
#pragma once

#include "reduce/problem.h"
#include "sweep/sweep.h"

/* A route that is surely as quick as this is just run. No estimate is above the second. */
static const double INSTANT_SECONDS = 3e-3, NEVER_SECONDS = 1e100;

/* The sizes of the distinct blocks of a pencil. */
typedef struct {
    slong total, largest;
} Shape;

/* What the estimates need to know of a problem. A route that needs one of these facts proves it itself. */
typedef struct {
    const System *system;
    Question question;
    Shape shape;
    bool bounded, dense, generic;
} Survey;

Survey survey_problem(const Problem *problem);
/* Whether the determinant seems, modulo a prime, to be neither zero nor a multiple of a square. */
bool pencil_looks_generic(const System *s);

/* `extra` counts the variables beyond the weights' own: a ball's weight, and eps. */
double pencil_seconds(const Survey *survey, slong extra);
double direct_seconds(const System *s, Question question);
/* Whether the pencil does better on each closed term of a formula by itself. */
bool prefers_closed_terms(const Survey *survey);

/* What a sweep may spend before it declines. */
Budget sweep_allowance(const System *s);
