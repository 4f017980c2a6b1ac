/* Where the equations have finitely many complex solutions, both characteristics count the real ones that
 * satisfy the formula. */
#include <math.h>

#include "ideals/branches.h"
#include "ideals/finite.h"
#include "sets/constraints.h"
#include "sets/derived.h"
#include "sets/polynomials.h"
#include "solve/route.h"

static bool has_enough_equations(const Problem *problem) {
    const System *s = &problem->system;
    const slong equations = count_equations(s);
    return s->layers == 1 && equations > 2 && equations >= s->n - 1;
}

static double counting_seconds(const Survey *survey) {
    return fmin(2e-5 * pow(survey->dense ? 8 : 3, (double)survey->system->n - 1), NEVER_SECONDS / 2);
}

static bool run_counting(Answer *sum, Job *job, const Problem *problem) {
    System s = system_in_affine_space(&problem->system, UNIT_SPHERE);
    SystemRing at;
    system_ring_init(&at, &s, 0);
    Branches branches;
    Orbits orbits = {0};
    bool finite = branches_init(&branches, equations_ideal(&s, &at), &(Ideal){0}, &at.ring);
    for (slong i = 0; finite && i < branches.count; i++)
        finite = ideal_is_finite(branches.ideals + i, &at.ring) &&
                 orbits_add(&orbits, branches.ideals + i, &at.ring);
    FieldPoint *point;
    for (slong i = 0; finite && (point = orbits_point(&orbits, i)); i++)
        steps_add_constant(&sum->chi, system_holds_at(&s, point));
    job_note(job, "finitely many points");
    orbits_clear(&orbits);
    branches_clear(&branches, &at.ring);
    system_ring_clear(&at);
    system_clear(&s);
    return finite || decline(job, "the equations are not proved to have few solutions");
}

const Route COUNTING_ROUTE = {.name = "counting",
                              .questions = ASK_CHARACTERISTIC,
                              .kind = ROUTE_MAY_DECLINE,
                              .applies = has_enough_equations,
                              .seconds = counting_seconds,
                              .run = run_counting};
