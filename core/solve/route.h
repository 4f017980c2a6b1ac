/* A route is a way to the characteristic of a reduced problem. Every route's answer is proved, so the choice
 * among them affects only the time. */
#pragma once

#include "solve/cost.h"
#include "solve/job.h"

typedef enum {
    ROUTE_SPLIT,  /* cuts the set into pieces that are always simpler, so no other route is tried */
    ROUTE_EXACT,  /* always answers, and a small estimate can be trusted */
    ROUTE_PROBE,  /* looks for structure within its estimate, and declines if there is none */
    ROUTE_GAMBLE, /* may decline, or take far longer than its estimate */
    ROUTE_LAST,   /* always answers, but is given a turn only when the others have had theirs */
} RouteKind;

enum {
    BY_AUTO = 1 << METHOD_AUTO,
    BY_PAPER = 1 << METHOD_PAPER,
    BY_DIRECT = 1 << METHOD_DIRECT,
    BY_PENCIL = 1 << METHOD_PENCIL,
    BY_SWEEP = 1 << METHOD_SWEEP,
    BY_REDUCING = BY_AUTO | BY_PENCIL | BY_SWEEP,
    BY_ANY = BY_REDUCING | BY_PAPER | BY_DIRECT,
};

typedef struct {
    const char *name;
    RouteKind kind;
    int methods; /* a mask of those that may take it */
    bool (*applies)(const Problem *problem);
    /* A rough time; INFINITY if another route covers it. A split has none. */
    double (*seconds)(const Survey *survey);
    /* Adds the value of a system to which it applies, without the problem's scale and offset, and names its
     * steps. When it fails, the job's error says why, and the sum and the notes are to be dropped. */
    bool (*run)(Steps *sum, Job *job, const Problem *problem);
} Route;

/* splits.c */
extern const Route PRODUCT_ROUTE, SIDES_ROUTE, SUBSPACE_ROUTE, HYPERPLANES_ROUTE, SLOPE_ROUTE;
/* boolean.c */
extern const Route UNION_ROUTE, COMPLEMENT_ROUTE, CLOSED_TERMS_ROUTE;
/* engines.c */
extern const Route PAPER_ROUTE, DIRECT_ROUTE, SWEEP_ROUTE, CELLS_ROUTE;
/* probes.c */
extern const Route SYMMETRY_ROUTE, CONVEX_ROUTE, COMBINATION_ROUTE;
/* by_duality.c and by_counting.c */
extern const Route DUALITY_ROUTE, ODD_DIMENSION_ROUTE, COUNTING_ROUTE;
/* profile.c */
extern const Route PROFILE_ROUTE;
/* faces.c */
extern const Route FACES_ROUTE, TANGENT_CONES_ROUTE;
/* by_pencil.c */
extern const Route PENCIL_ROUTE, BOUNDED_ROUTE, TRANSVERSAL_ROUTE, INFINITESIMAL_ROUTE;

/* What every engine takes: any formula for chi_bm; for chi, a closed one or a conjunction without "!=". */
static inline bool suits_engines(const Problem *problem) {
    const Formula *f = &problem->system.formula;
    if (problem->question == ASK_BOREL_MOORE || formula_is_closed(f)) return true;
    for (slong i = 0; i < f->count; i++)
        if (f->parts[i].kind != FORMULA_ATOM || f->parts[i].signs == SIGNS_NE) return false;
    return true;
}

/* For a route that cannot serve. The user sees this only if every route fails. */
static inline bool decline(Job *job, const char *why) {
    return fail(job->error, "no route reaches this set, and the last one ended as %s", why);
}
