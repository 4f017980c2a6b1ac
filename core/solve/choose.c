/* The brief routes and the splits run in turn. Estimates order the others. One that is surely quick is just
 * run. Otherwise they race, so that no slow one keeps a quick one waiting, and pool what they prove. */
#include "solve/choose.h"

#include <math.h>

#include "base/race.h"
#include "solve/packing.h"
#include "solve/refusal.h"

#define ROUTE(name) extern const Route name##_ROUTE;
#include "solve/routes/table.h"
#undef ROUTE

static const Route *const ROUTES[] = {
#define ROUTE(name) &name##_ROUTE,
#include "solve/routes/table.h"
#undef ROUTE
};
enum { ROUTE_COUNT = sizeof ROUTES / sizeof(const Route *) };

/* These affect only the time. To fit them again, minimise the times of tests/bench/stalls.lua. */
static const double HEAD_START = 0.03;    /* of each candidate over the next: a few forks' worth of seconds */
static const double LAST_RESORT_WAIT = 2; /* the most that a route of the last kind waits for its turn */
static const double HOPEFUL_SECONDS =
    10; /* the best exact route starts at once, if its estimate is below this */
static const double ESTIMATE_ERROR =
    10; /* an estimate is easily off by this factor; on a generic system, not by more */
static const double LONGEST_TRUSTED = 1000; /* beyond this, an estimate is an extrapolation */

/* Routes may give different points. With this head start for the first, a sample is as a rule the same each
 * time. */
static const double POINT_HEAD_START = 0.25;

/* So many pieces are measured in all, before the bounds on a dimension have to do. */
enum { MOST_MEASURED_PIECES = 2000 };

typedef struct {
    const Route *route;
    const Problem *problem;
    Answer *known;
    double seconds;
    /* Unless NULL, the route is tried on this problem first. */
    const Problem *typed;
    Answer *typed_known;
} Candidate;

typedef struct {
    Job *job;
    Candidate items[ROUTE_COUNT + 1]; /* in order of their estimates */
    slong count;
} Candidates;

const Route *route_at(slong index) { return index < ROUTE_COUNT ? ROUTES[index] : NULL; }

static bool applies(const Route *route, const Problem *problem) {
    return route->questions & (int)problem->question && (!route->applies || route->applies(problem));
}

static bool is_open_to(const Route *route, Method method, const Problem *problem) {
    return (method == METHOD_AUTO || (route->methods | route->stands_for) & 1 << method) &&
           applies(route, problem);
}

static bool races(const Route *route) {
    return route->kind > ROUTE_SPLIT && (route->seconds || route->fixed_seconds > 0);
}

/* Returns whether the question is settled. */
static bool attempt(const Route *route, Answer *known, Job *job, const Problem *problem) {
    JobReport before = *job->report;
    const bool adds_up = route->kind == ROUTE_SPLIT || asks_characteristic(problem);
    Answer sum CLEARED_BY(answer_clear) = answer_for_rest(known);
    const bool ok = route->run(adds_up ? &sum : known, job, problem);
    sum.has_chi = true;
    if (ok && adds_up) answer_meet(known, &sum);
    before.unproved |= !adds_up && job->report->unproved;
    if (!ok) *job->report = before;
    return answer_is_settled(known);
}

bool choose_of_kind(RouteKind kind, Answer *known, Job *job, const Problem *problem) {
    for (slong i = 0; i < ROUTE_COUNT && !answer_is_settled(known) && !job->forced; i++)
        if (ROUTES[i]->kind == kind && is_open_to(ROUTES[i], job->method, problem))
            attempt(ROUTES[i], known, job, problem);
    return answer_is_settled(known);
}

static void enter(Candidates *candidates, Candidate candidate) {
    slong place = candidates->count++;
    for (; place && candidates->items[place - 1].seconds > candidate.seconds; place--)
        candidates->items[place] = candidates->items[place - 1];
    candidates->items[place] = candidate;
}

/* What a racer sends before its answer. */
typedef struct {
    slong index;
    bool is_typed;
    JobReport report;
    Error error;
} Outcome;

/* If that settles the question, the report is of it alone. */
static bool attempt_typed(const Candidate *candidate, Job *job) {
    JobReport report = {0};
    Job own = *job;
    own.report = &report;
    if (job->whole == candidate->problem) own.whole = candidate->typed;
    if (!candidate->typed || !attempt(candidate->route, candidate->typed_known, &own, candidate->typed))
        return false;
    *job->report = report;
    return true;
}

static void run_candidate(void *context, slong index, Text *result) {
    const Candidates *candidates = context;
    const Candidate *candidate = candidates->items + index;
    Outcome outcome = {.index = index};
    if (candidate->problem == candidates->items->problem) outcome.report = *candidates->job->report;
    Job job = *candidates->job;
    job.report = &outcome.report;
    job.error = &outcome.error;
    outcome.is_typed = attempt_typed(candidate, &job);
    if (!outcome.is_typed) attempt(candidate->route, candidate->known, &job, candidate->problem);
    text_append(result, &outcome, sizeof outcome);
    pack_answer(result, outcome.is_typed ? candidate->typed_known : candidate->known);
}

static bool hear_candidate(void *context, const Text *result) {
    const Candidates *candidates = context;
    Outcome outcome;
    memcpy(&outcome, result->data, sizeof outcome);
    const Candidate *candidate = candidates->items + outcome.index;
    Answer found = unpack_answer(result->data + sizeof outcome);
    Answer *known = outcome.is_typed ? candidate->typed_known : candidate->known;
    answer_meet(known, &found);
    const bool settled = answer_is_settled(known);
    const bool unproved = outcome.report.unproved || candidates->job->report->unproved;
    if (settled || outcome.report.note_count > candidates->job->report->note_count)
        *candidates->job->report = outcome.report;
    candidates->job->report->unproved = unproved;
    if (!settled && outcome.error.message[0]) *candidates->job->error = outcome.error;
    race_report_fault(&outcome.error);
    return settled;
}

typedef enum { ESTIMATES_ROUGH, ESTIMATES_TRUSTED } Trust;

static double start_delay(const Candidates *candidates, slong place, Trust trust) {
    const Candidate *candidate = candidates->items + place;
    const RouteKind kind = candidate->route->kind;
    const double least_seconds = candidate->seconds / ESTIMATE_ERROR;
    bool is_best_exact = kind == ROUTE_EXACT;
    for (slong i = 0; i < place; i++) is_best_exact &= candidates->items[i].route->kind != ROUTE_EXACT;
    if (place && candidate->problem->question == ASK_POINT) return POINT_HEAD_START;
    if (!place || (trust == ESTIMATES_ROUGH && is_best_exact && candidate->seconds < HOPEFUL_SECONDS))
        return 0;

    double delay = fmin(HEAD_START * (double)place, least_seconds);
    /* Until those before it have overrun. */
    if (trust == ESTIMATES_TRUSTED) delay += ESTIMATE_ERROR * fmin(candidate[-1].seconds, LONGEST_TRUSTED);
    /* Until it would cost no more than has been spent. */
    if (kind == ROUTE_PROBE) delay += candidate->seconds;
    if (kind == ROUTE_LAST) delay += fmin(least_seconds, LAST_RESORT_WAIT);
    return delay;
}

/* A racer starts early once all before it have ended, so a last resort must stand before no other of its
 * problem. */
static void put_last_resorts_last(Candidates *candidates) {
    slong end = candidates->count;
    while (candidates->items[end - 1].problem != candidates->items->problem) end--;
    for (slong i = end - 1; i >= 0; i--) {
        const Candidate candidate = candidates->items[i];
        if (candidate.route->kind != ROUTE_LAST) continue;
        end--;
        memmove(candidates->items + i, candidates->items + i + 1, (size_t)(end - i) * sizeof candidate);
        candidates->items[end] = candidate;
    }
}

static void run_race(Candidates *candidates, Trust trust) {
    const Candidate *first = candidates->items;
    if (candidates->count == 1) {
        if (!attempt_typed(first, candidates->job))
            attempt(first->route, first->known, candidates->job, first->problem);
        return;
    }
    if (trust == ESTIMATES_ROUGH) put_last_resorts_last(candidates);
    double delays[ROUTE_COUNT + 1];
    for (slong i = 0; i < candidates->count; i++) delays[i] = start_delay(candidates, i, trust);
    race_run(&(Race){.count = candidates->count,
                     .start_delays = delays,
                     .run = run_candidate,
                     .hear = hear_candidate,
                     .context = candidates,
                     .error = candidates->job->error});
}

/* Enters, as the last candidate, the first exact route of method "direct" that takes the typed problem. */
static void enter_typed(Candidates *candidates, const Problem *typed, Answer *known) {
    for (slong i = 0; typed && i < ROUTE_COUNT; i++) {
        if (ROUTES[i]->kind != ROUTE_EXACT || !is_open_to(ROUTES[i], METHOD_DIRECT, typed)) continue;
        if (ROUTES[i]->seconds(
                &(Survey){.system = &typed->system, .question = typed->question, .known = known}) < INFINITY)
            enter(candidates,
                  (Candidate){.route = ROUTES[i], .problem = typed, .known = known, .seconds = INFINITY});
        return;
    }
}

/* Returns whether no other route is to be tried. */
static bool follow_in_turn(Answer *known, Job *job, const Problem *problem, const Problem *typed,
                           Answer *typed_known) {
    const System *s = &problem->system;
    for (slong i = 0; i < ROUTE_COUNT; i++) {
        const Route *route = ROUTES[i];
        const bool is_named = route->stands_for & 1 << job->method;
        const bool is_last = is_named || route->kind == ROUTE_SPLIT;
        if ((!is_last && route->kind != ROUTE_BRIEF) || !is_open_to(route, job->method, problem)) continue;
        if (route->kind == ROUTE_SPLIT && problem->question == ASK_DIMENSION &&
            job->report->pieces > MOST_MEASURED_PIECES)
            return !fail(job->error, "it falls into more than %d pieces", MOST_MEASURED_PIECES);
        Candidates candidates = {.job = job};
        enter(&candidates, (Candidate){.route = route, .problem = problem, .known = known});
        if (is_last && s->count > 2 && direct_seconds(s, problem->question) > INSTANT_SECONDS)
            enter_typed(&candidates, typed, typed_known);
        run_race(&candidates, ESTIMATES_ROUGH);
        if (is_last || answer_is_settled(known)) return true;
    }
    return false;
}

static const Route *surely_quick(const Candidates *candidates) {
    for (const Candidate *c = candidates->items; c < candidates->items + candidates->count; c++)
        if (c->seconds < INSTANT_SECONDS && (c->route->kind == ROUTE_EXACT || c->route->kind == ROUTE_LAST))
            return c->route;
    return NULL;
}

/* A route that stayed out of one race may enter the next, with what that has proved. */
static void follow_in_races(Answer *known, Job *job, const Problem *problem, const Problem *typed,
                            Answer *typed_known) {
    const Survey survey = survey_problem(problem, known);
    const bool is_foreseeable =
        survey.generic ||
        (is_high_degree_in_few_variables(&problem->system) &&
         (!typed || system_free_dimension(&problem->system) <= system_free_dimension(&typed->system)));
    bool entered[ROUTE_COUNT] = {false};
    while (!answer_is_settled(known) && !(typed && answer_is_settled(typed_known))) {
        Candidates candidates = {.job = job};
        bool only_probes = true;
        for (slong i = 0; i < ROUTE_COUNT; i++) {
            if (entered[i] || !races(ROUTES[i]) || !is_open_to(ROUTES[i], job->method, problem)) continue;
            const double seconds =
                ROUTES[i]->seconds ? ROUTES[i]->seconds(&survey) : ROUTES[i]->fixed_seconds;
            entered[i] = seconds < INFINITY;
            if (!entered[i]) continue;
            const bool is_typed_first =
                ROUTES[i]->prefers_typed && typed && job->report->note_count && applies(ROUTES[i], typed);
            enter(&candidates, (Candidate){.route = ROUTES[i],
                                           .problem = problem,
                                           .known = known,
                                           .seconds = seconds,
                                           .typed = is_typed_first ? typed : NULL,
                                           .typed_known = typed_known});
            only_probes &= ROUTES[i]->kind == ROUTE_PROBE;
        }
        if (!candidates.count) return;
        const Route *quick = surely_quick(&candidates);
        if (quick) {
            attempt(quick, known, job, problem);
            return;
        }
        if (job->report->note_count && !only_probes) enter_typed(&candidates, typed, typed_known);
        run_race(&candidates, is_foreseeable && !only_probes ? ESTIMATES_TRUSTED : ESTIMATES_ROUGH);
    }
}

static void follow_forced(Answer *known, Job *job, const Problem *problem) {
    const char *name = job->forced;
    job->forced = NULL;
    fail(job->error, "the route does not apply, or proves too little");
    for (slong i = 0; i < ROUTE_COUNT; i++)
        if (strcmp(ROUTES[i]->name, name) == 0 && applies(ROUTES[i], problem))
            attempt(ROUTES[i], known, job, problem);
}

const Problem *choose_route(Answer *known, Job *job, const Problem *problem, const Problem *typed,
                            const Answer *request) {
    if (job->forced) {
        follow_forced(known, job, problem);
        return problem;
    }
    Answer typed_known = typed ? answer_unknown(request, typed) : (Answer){0};
    Error *error = job->error, reason = {{0}};
    job->error = &reason;
    if (!follow_in_turn(known, job, problem, typed, &typed_known))
        follow_in_races(known, job, problem, typed, &typed_known);
    job->error = error;
    if (typed && answer_is_settled(&typed_known)) {
        answer_clear(known);
        *known = typed_known;
        return typed;
    }
    answer_clear(&typed_known);
    if (answer_is_settled(known)) return problem;
    if (reason.message[0]) *error = reason;
    else refuse(error, known, job->method, &problem->system);
    return problem;
}
