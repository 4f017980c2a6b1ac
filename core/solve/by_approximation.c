/* Irrational coefficients may be rounded where that is proved to change nothing. If, all along the segment
 * from the true forms to the rounded ones, any of the zero sets meet transversally, and do so on the equator
 * of an affine set too, then an isotopy carries each sign condition of the one system to that of the other
 * (Thom's first isotopy lemma). */
#include <math.h>

#include "solve/route.h"
#include "sweep/stability.h"

/* Every entry is right to so many bits, so this holds for the forms on the equator too. */
enum { ROUNDED_BITS = STABLE_BITS + 8 };

/* A linear form is singular on the sphere, where it has the factor X0. */
static bool applies(const Problem *problem) {
    const System *s = &problem->system;
    for (slong i = 0; s->space == SPACE_AFFINE && i < s->count; i++) {
        bool linear = true;
        for (slong e = 0; e < s->layers; e++) linear &= form_is_linear(system_form(s, i) + e);
        if (linear) return false;
    }
    return parameter_number(s->parameter) != NULL;
}

/* The search for singular points is that of a system of equations. */
static double seconds(const Survey *survey) {
    System near;
    system_approximate(&near, survey->system, 1);
    const double estimate = ldexp(sweep_expected_seconds(&near), (int)FLINT_MIN(near.count, FLINT_BITS));
    system_clear(&near);
    return estimate;
}

/* Takes over a system on the sphere. */
static bool is_stable(System s) {
    Budget budget = sweep_allowance(&s);
    budget.seconds = ldexp(budget.seconds, (int)FLINT_MIN(s.count, FLINT_BITS));
    const bool stable = sweep_proves_stable(&s, &budget);
    system_clear(&s);
    return stable;
}

static bool run(Steps *sum, Job *job, const Problem *problem) {
    System near;
    system_approximate(&near, &problem->system, ROUNDED_BITS);
    if (!is_stable(system_on_sphere(&near)) ||
        (near.space == SPACE_AFFINE && !is_stable(system_at_infinity(&near)))) {
        system_clear(&near);
        return decline(job,
                       "the irrational coefficients cannot be rounded: the quadrics are not proved to meet "
                       "transversally");
    }
    job_use(job, METHOD_SWEEP);
    job_note(job, "coefficients rounded, by transversality");
    return job_add_piece(sum, job, near, problem->question, 1);
}

const Route APPROXIMATION_ROUTE = {"approximation", ROUTE_GAMBLE, BY_AUTO | BY_SWEEP, applies, seconds, run};
