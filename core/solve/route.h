/* A route is a way to answer a question of a normalised problem. What it finds is proved, so the choice among
 * the routes affects only the time. A new one is a record in a file of routes/, and a line
 * of routes/table.h. */
#pragma once

#include "solve/cost.h"
#include "solve/job.h"

/* When a route is tried. Those of the first four kinds run one by one, in the order of the table. */
typedef enum {
    ROUTE_UNREDUCED, /* before any reduction, since none is as quick */
    ROUTE_EARLY,     /* before the costly reductions, and after; it takes polynomial time */
    ROUTE_BRIEF,     /* after the reductions; it never takes long */
    ROUTE_SPLIT,     /* cuts the set into pieces that are always simpler, so no later route is tried */
    /* The rest race, in the order of their estimates. */
    ROUTE_EXACT,       /* always answers, and a small estimate can be trusted */
    ROUTE_PROBE,       /* looks for structure within its estimate, and declines if there is none */
    ROUTE_MAY_DECLINE, /* or take far longer than its estimate */
    ROUTE_LAST, /* answers within its limits, but is given a turn only when the others have had theirs */
} RouteKind;

enum {
    BY_PAPER = 1 << METHOD_PAPER,
    BY_DIRECT = 1 << METHOD_DIRECT,
    BY_PENCIL = 1 << METHOD_PENCIL,
    BY_SWEEP = 1 << METHOD_SWEEP,
    BY_CRITICAL = 1 << METHOD_CRITICAL,
    BY_ANY = BY_PAPER | BY_DIRECT | BY_PENCIL | BY_SWEEP | BY_CRITICAL,
};

typedef struct {
    const char *name; /* no other route to one of its questions has it */
    int questions;    /* a mask */
    RouteKind kind;
    int methods;    /* a mask of the named methods that may take it, as "auto" may */
    int stands_for; /* and of those that take it, and no later one, wherever it applies */
    bool (*applies)(const Problem *problem); /* NULL if it always does */
    /* For a route that races: a rough time, or INFINITY to stay out. */
    double (*seconds)(const Survey *survey);
    double fixed_seconds; /* in its place, where the time does not depend on the problem */
    bool prefers_typed; /* it races on the set as it was typed first, since reductions spoil its structure */
    /* A split, and a route to a characteristic, add up the answer in one that starts as the empty set's. Any
     * other narrows what is known. None applies the problem's scale, offset or moves. If it returns false,
     * its sum and its notes are dropped; it may then leave a reason in the job's error. */
    bool (*run)(Answer *answer, Job *job, const Problem *problem);
} Route;

/* What every engine takes: any formula for chi_bm; for chi, a closed one or a conjunction without "!=". */
static inline bool suits_engines(const Problem *problem) {
    const Formula *f = &problem->system.formula;
    if (problem->question == ASK_BOREL_MOORE || formula_is_closed(f)) return true;
    for (slong i = 0; i < f->count; i++)
        if (f->parts[i].kind != FORMULA_ATOM || f->parts[i].signs == SIGNS_NE) return false;
    return true;
}

/* For a route to a characteristic that cannot serve. The user sees this only if every route fails. */
static inline bool decline(Job *job, const char *why) {
    return fail(job->error, "no route reaches this set, and the last one ended as %s", why);
}
