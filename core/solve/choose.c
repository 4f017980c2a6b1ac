/* Estimates order the routes. One that is surely quick is just run. Otherwise they race: the likeliest starts
 * at once, and the others when it has declined or has overrun. */
#include "solve/choose.h"

#include <math.h>

#include "base/race.h"
#include "solve/route.h"

/* Of the splits, the first that applies is taken. */
static const Route *const ROUTES[] = {
    &PRODUCT_ROUTE,       &SIDES_ROUTE,         &SUBSPACE_ROUTE,      &HYPERPLANES_ROUTE, &SLOPE_ROUTE,
    &PAPER_ROUTE,         &DIRECT_ROUTE,        &SWEEP_ROUTE,         &PENCIL_ROUTE,      &BOUNDED_ROUTE,
    &TRANSVERSAL_ROUTE,   &INFINITESIMAL_ROUTE, &CLOSED_TERMS_ROUTE,  &UNION_ROUTE,       &COMPLEMENT_ROUTE,
    &CELLS_ROUTE,         &SYMMETRY_ROUTE,      &CONVEX_ROUTE,        &COMBINATION_ROUTE, &FACES_ROUTE,
    &TANGENT_CONES_ROUTE, &DUALITY_ROUTE,       &ODD_DIMENSION_ROUTE, &COUNTING_ROUTE,    &PROFILE_ROUTE,

};
enum { ROUTE_COUNT = sizeof ROUTES / sizeof(const Route *) };

/* A later route waits up to this long, in seconds, where no estimate can be trusted. */
static const double HEAD_START = 0.03, LAST_RESORT_WAIT = 2;
/* There the first exact route does not wait at all, if its estimate is below this. */
static const double HOPEFUL_SECONDS = 10;
/* An estimate is easily off by this factor. On a dense generic system it is not by more. */
static const double ESTIMATE_ERROR = 10;
/* A brief sweep may take this many times its estimate. */
static const double BRIEF_SWEEP = 2;
enum { BRIEF_SWEEP_SIZE = 256 };

typedef struct {
    const Route *route;
    const Problem *problem;
    double seconds;
} Entrant;

typedef struct {
    const Job *job;
    const Problem *problem;
    Entrant entrants[ROUTE_COUNT + 1];
    slong count;
} Field;

static bool is_open_to(const Route *route, const Job *job, const Problem *problem) {
    return (route->methods & 1 << job->method) && route->applies(problem);
}

/* Keeps the entrants in order of their estimates. */
static void enter(Field *field, Entrant entrant) {
    slong place = field->count++;
    for (; place && field->entrants[place - 1].seconds > entrant.seconds; place--)
        field->entrants[place] = field->entrants[place - 1];
    field->entrants[place] = entrant;
}

/* Changes neither the sum nor the notes unless it succeeds. */
static bool run_entrant(Steps *sum, Job *job, const Problem *problem, Entrant entrant) {
    Answer notes = entrant.problem == problem ? *job->answer : (Answer){0};
    Job attempt = *job;
    Steps value = {0};
    attempt.answer = &notes;
    attempt.typed = NULL;
    const bool ok = entrant.route->run(&value, &attempt, entrant.problem);
    if (!ok) {
        steps_clear(&value);
        return false;
    }
    /* The first problem's value holds the offset and the scale, a sign, that the caller will apply. */
    if (entrant.problem != problem) {
        steps_transform(&value, entrant.problem->scale, entrant.problem->offset - problem->offset);
        steps_transform(&value, problem->scale, 0);
    }
    *job->answer = notes;
    steps_add(sum, &value, 1);
    return true;
}

static bool run_racer(void *context, slong index, Text *result) {
    const Field *field = context;
    Answer notes = *field->job->answer;
    Error error;
    Job job = *field->job;
    job.answer = &notes;
    job.error = &error;
    Steps value = {0};
    const bool ok = run_entrant(&value, &job, field->problem, field->entrants[index]);
    if (ok) {
        text_append(result, &notes, sizeof notes);
        steps_write(result, &value);
    } else {
        text_add(result, error.message);
    }
    steps_clear(&value);
    return ok;
}

static bool run_race(Steps *sum, Job *job, Field *field, bool trusts_estimates) {
    if (field->count == 1) return run_entrant(sum, job, field->problem, field->entrants[0]);
    double delays[ROUTE_COUNT + 1] = {0};
    slong exact_ones = 0;
    double wait = 0; /* until those before have overrun */
    for (slong i = 1; i < field->count; i++) {
        const Entrant *entrant = field->entrants + i, *before = entrant - 1;
        wait = fmax(wait, ESTIMATE_ERROR * fmin(before->seconds, 1000));
        delays[i] =
            (trusts_estimates ? wait : 0) + fmin(HEAD_START * (double)i, entrant->seconds / ESTIMATE_ERROR);
        exact_ones += before->route->kind == ROUTE_EXACT;
        if (!trusts_estimates && !exact_ones && entrant->route->kind == ROUTE_EXACT &&
            entrant->seconds < HOPEFUL_SECONDS)
            delays[i] = 0;
        if (entrant->route->kind == ROUTE_LAST)
            delays[i] += fmin(entrant->seconds / ESTIMATE_ERROR, LAST_RESORT_WAIT);
        if (entrant->route->kind == ROUTE_PROBE) delays[i] += entrant->seconds;
    }
    Text result = {0};
    const bool ok = race(field->count, delays, run_racer, field, &result) >= 0;
    if (ok) {
        Steps value;
        memcpy(job->answer, result.data, sizeof(Answer));
        steps_read(&value, result.data + sizeof(Answer));
        steps_add(sum, &value, 1);
    } else {
        fail(job->error, "%s", result.data ? result.data : "no route gave an answer");
    }
    text_clear(&result);
    return ok;
}

/* Reductions can fill in a sparse system, so "direct" also gets the first problem as it was typed. */
static void enter_typed(Field *field) {
    const Problem *typed = field->job->typed;
    if (typed && !field->job->depth && DIRECT_ROUTE.applies(typed))
        enter(field, (Entrant){&DIRECT_ROUTE, typed, INFINITY});
}

static bool run_split(Steps *sum, Job *job, const Problem *problem, const Route *split) {
    Field field = {.job = job, .problem = problem};
    enter(&field, (Entrant){split, problem, 0});
    if (problem->system.count > 2 && direct_seconds(&problem->system, problem->question) > INSTANT_SECONDS)
        enter_typed(&field);
    return run_race(sum, job, &field, false);
}

static void enter_routes(Field *field, const Survey *survey) {
    const Problem *problem = field->problem;
    for (slong i = 0; i < ROUTE_COUNT; i++) {
        if (ROUTES[i]->kind == ROUTE_SPLIT || !is_open_to(ROUTES[i], field->job, problem)) continue;
        const double seconds = ROUTES[i]->seconds(survey);
        if (seconds < INFINITY) enter(field, (Entrant){ROUTES[i], problem, seconds});
    }
    slong kept = 0;
    for (slong i = 0; i < field->count; i++)
        if (!i || field->entrants[i].route != &DIRECT_ROUTE || problem->system.n <= MOST_DIRECT_VARIABLES + 1)
            field->entrants[kept++] = field->entrants[i];
    field->count = kept;
}

/* The one route that an engine's own name stands for, where it applies. */
static const Route *sole_route(const Job *job, const Problem *problem) {
    if (job->method == METHOD_AUTO)
        return DIRECT_ROUTE.applies(problem) &&
                       direct_seconds(&problem->system, problem->question) < INSTANT_SECONDS / 10
                   ? &DIRECT_ROUTE
                   : NULL;
    const Route *route = job->method == METHOD_PAPER    ? &PAPER_ROUTE
                         : job->method == METHOD_DIRECT ? &DIRECT_ROUTE
                                                        : &SWEEP_ROUTE;
    return is_open_to(route, job, problem) ? route : NULL;
}

static bool refuse(Job *job) {
    return fail(job->error,
                "euler cannot take this mixture of strict and non-strict relations: use euler_bm. It takes a "
                "closed formula "
                "and an open one; a closed one or an open one, with rational coefficients; and, but for a "
                "profile, any formula in up to three variables by \"auto\" or \"direct\"");
}

const char *route_name(slong index) { return index < ROUTE_COUNT ? ROUTES[index]->name : NULL; }

static bool run_forced(Steps *sum, Job *job, const Problem *problem) {
    const char *name = job->forced;
    job->forced = NULL;
    job->typed = NULL;
    for (slong i = 0; i < ROUTE_COUNT; i++)
        if (strcmp(ROUTES[i]->name, name) == 0 && ROUTES[i]->applies(problem))
            return ROUTES[i]->run(sum, job, problem);
    return decline(job, "the route does not apply");
}

bool choose_route(Steps *sum, Job *job, const Problem *problem) {
    if (job->forced) return run_forced(sum, job, problem);
    for (slong i = 0; i < ROUTE_COUNT; i++)
        if (ROUTES[i]->kind == ROUTE_SPLIT && is_open_to(ROUTES[i], job, problem))
            return run_split(sum, job, problem, ROUTES[i]);
    const Route *sole = sole_route(job, problem);
    if (sole) return sole->run(sum, job, problem);

    const Survey survey = survey_problem(problem);
    Field field = {.job = job, .problem = problem};
    enter_routes(&field, &survey);
    if (!field.count) return refuse(job);
    bool only_probes = true;
    for (slong i = 0; i < field.count; i++) only_probes &= field.entrants[i].route->kind == ROUTE_PROBE;
    if (only_probes) return run_race(sum, job, &field, false) || refuse(job);
    for (slong i = 0; i < field.count && field.entrants[i].seconds < INSTANT_SECONDS; i++) {
        const RouteKind kind = field.entrants[i].route->kind;
        if (kind == ROUTE_EXACT || kind == ROUTE_LAST)
            return run_entrant(sum, job, problem, field.entrants[i]);
    }
    if (job->answer->note_count) enter_typed(&field);
    return run_race(sum, job, &field, survey.dense && survey.generic);
}

/* Structure, which the reductions would use, shows in the rank or the determinant of a member. With two large
 * forms, a brief sweep costs less than that test. */
bool try_early_sweep(Steps *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (!is_open_to(&SWEEP_ROUTE, job, problem) || sweep_expected_seconds(s) == INFINITY) return false;
    Budget brief = {.seconds = BRIEF_SWEEP * sweep_expected_seconds(s)};
    slong chi;
    if (s->count == 2 && s->n >= BRIEF_SWEEP_SIZE &&
        sweep_euler(&chi, s, problem->question, &brief, job->error)) {
        job_use(job, METHOD_SWEEP);
        steps_add_constant(sum, chi);
        return true;
    }
    return (s->count == 1 || pencil_looks_generic(s)) &&
           run_entrant(sum, job, problem, (Entrant){&SWEEP_ROUTE, problem, 0});
}
