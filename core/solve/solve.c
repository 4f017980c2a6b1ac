#include "solve/solve.h"

#include "base/runtime.h"
#include "reduce/reduce.h"
#include "solve/choose.h"

/* Where chi follows from chi_bm, asks for that: on an open set by Poincare duality, and on a compact
 * one because they are equal. */
static void prefer_borel_moore(Problem *problem) {
    const System *s = &problem->system;
    if (problem->question != ASK_CHI) return;
    if (formula_is_open(&s->formula)) problem->scale *= parity_sign(s->n - 1);
    else if (s->space == SPACE_AFFINE || !formula_is_closed(&s->formula)) return;
    problem->question = ASK_BOREL_MOORE;
}

static void normalise(Job *job, Problem *problem) {
    if (system_normalise(&problem->system) && asks_characteristic(problem))
        job_note(job, "repeated or constant constraints");
    prefer_borel_moore(problem);
}

/* A named method gets the set as it is, so that it stays an independent check. But the characteristics by
 * "pencil" and "sweep" are there for large sets, and need the reductions. */
static bool reduce(Job *job, Problem *problem, ReductionCost cost) {
    const bool large =
        asks_characteristic(problem) && (job->method == METHOD_PENCIL || job->method == METHOD_SWEEP);
    const char *name = job->method == METHOD_AUTO || large ? reduce_once(problem, cost) : NULL;
    if (name) job_note(job, name);
    return name != NULL;
}

static BettiBounds betti_of_space(const System *s) {
    if (s->space == SPACE_AFFINE) return betti_of_point();
    return s->space == SPACE_SPHERE ? betti_of_sphere(s->n - 1) : betti_of_projective(s->n - 1);
}

/* Without constraints, the set is empty or the whole space. */
static void settle_trivial(Answer *known, const System *s) {
    known->has_chi = true;
    if (!s->n || formula_is_false(&s->formula)) {
        answer_learn_verdict(known, VERDICT_EMPTY);
        return;
    }
    steps_add_constant(&known->chi, s->space == SPACE_AFFINE ? parity_sign(s->n - 1) : 1 - parity_sign(s->n));
    answer_learn_dimension(known, s->n - 1, s->n - 1);
    answer_learn_betti(known, betti_of_space(s));
    fmpz_mat_t axis;
    fmpz_mat_init(axis, s->n, 1);
    fmpz_one(AT(axis, 0, 0));
    answer_learn_column(known, axis);
    fmpz_mat_clear(axis);
}

/* The loop of reductions. The early routes are tried before the first costly one, and after the last. Returns
 * what is proved of the problem as it is left. */
static Answer reduce_problem(const Answer *request, Job *job, Problem *problem) {
    for (bool was_costly = false;;) {
        progress_begin("reducing", 0);
        normalise(job, problem);
        Answer known = answer_unknown(request, problem);
        if (!problem->system.n || !problem->system.count) settle_trivial(&known, &problem->system);
        if (choose_of_kind(ROUTE_UNREDUCED, &known, job, problem)) return known;
        if (!reduce(job, problem, REDUCTIONS_CHEAP)) {
            if (!was_costly && choose_of_kind(ROUTE_EARLY, &known, job, problem)) return known;
            if (!reduce(job, problem, REDUCTIONS_COSTLY)) {
                if (was_costly) choose_of_kind(ROUTE_EARLY, &known, job, problem);
                return known;
            }
            was_costly = true;
        }
        answer_clear(&known);
    }
}

/* `typed` is the problem before any reduction, or NULL. */
static bool solve_problem(Answer *answer, Job *job, Problem problem, const Problem *typed) {
    const bool is_whole = job->is_shown && !job->whole;
    if (is_whole) job->whole = &problem;
    Answer known = reduce_problem(answer, job, &problem);
    const Problem *answered = &problem;
    if (!answer_is_settled(&known) && !job->quick)
        answered = choose_route(&known, job, &problem, typed, answer);
    answer_lift(&known, answered);
    known.wanted = answer->wanted;
    answer_clear(answer);
    *answer = known;
    problem_clear(&problem);
    if (is_whole) job->whole = NULL;
    return answer_is_settled(answer);
}

static bool solve_as_typed(Answer *answer, Job *job, System system) {
    Problem problem = problem_new(system, answer->question), typed = {0};
    if (job->method == METHOD_AUTO && !job->quick &&
        system_free_dimension(&system) <= MOST_DIRECT_VARIABLES) {
        normalise(job, &problem);
        typed = problem;
        typed.system = system_copy(&problem.system);
    }
    const bool settled = solve_problem(answer, job, problem, typed.system.n ? &typed : NULL);
    problem_clear(&typed);
    return settled;
}

/* The sphere is a double cover of projective space, which settles all but the homology. */
bool solve_set(Answer *answer, Job *job, System system) {
    const bool covered = system.space == SPACE_PROJECTIVE && answer->question != ASK_HOMOTOPY;
    if (covered) system.space = SPACE_SPHERE;
    if (!job->whole) job->sheets = covered ? 2 : 1;
    if (parameter_is_compound(system.parameter) && job->method == METHOD_AUTO) job->method = METHOD_DIRECT;
    if (parameter_is_compound(system.parameter) && job->method != METHOD_DIRECT) {
        system_clear(&system);
        return fail(job->error, "irrational coefficients beside a parameter or eps need method \"direct\"");
    }
    if (!solve_as_typed(answer, job, system)) return false;
    if (!(answer->question & ASK_CHARACTERISTIC)) return true;
    if (covered && !steps_halve(&answer->chi, job->error)) return false;
    return steps_fit(&answer->chi) || fail(job->error, "the Euler characteristic does not fit in 64 bits");
}

bool solve_piece(Answer *answer, Job *job, Problem piece) {
    JobReport *report = job->report;
    if (!job->depth && !report->first_in_piece) report->first_in_piece = FLINT_MAX(report->note_count - 1, 0);
    report->pieces += piece.question == ASK_DIMENSION;
    job->depth++;
    const bool settled = solve_problem(answer, job, piece, NULL);
    job->depth--;
    return settled;
}

Verdict solve_emptiness(Job *job, const System *s) {
    Answer answer CLEARED_BY(answer_clear) = answer_new(ASK_EMPTINESS);
    Problem problem = problem_new(system_copy(s), ASK_EMPTINESS);
    if (s->space == SPACE_PROJECTIVE) problem.system.space = SPACE_SPHERE;
    solve_piece(&answer, job, problem);
    return answer_verdict(&answer);
}

Verdict quick_emptiness(const System *s) {
    Error ignored;
    JobReport report = {0};
    return solve_emptiness(&(Job){.report = &report, .error = &ignored, .quick = true}, s);
}

bool solve_characteristic(slong *chi, Job *job, const System *s, Question question) {
    Answer answer CLEARED_BY(answer_clear) = answer_new(question);
    JobReport report = {0};
    Job own = {
        .method = job->method, .report = &report, .error = job->error, .may_skip_proof = job->may_skip_proof};
    const bool ok = solve_set(&answer, &own, system_copy(s));
    job->report->unproved |= report.unproved;
    *chi = ok ? steps_value(&answer.chi, 0) : 0;
    for (int method = 0; method < METHOD_COUNT; method++) job->report->used[method] |= report.used[method];
    return ok;
}

bool solve_instead(Answer *known, Job *job, Problem other) {
    Answer found = answer_for_rest(known);
    const bool needs_value = asks_characteristic(&other);
    const bool settled = solve_problem(&found, job, other, NULL);
    answer_meet(known, &found);
    return settled || !needs_value;
}

static bool add_problem(Answer *sum, Job *job, Problem piece) {
    const bool needs_value = asks_characteristic(&piece);
    const bool is_high_enough =
        piece.question & (ASK_EMPTINESS | ASK_DIMENSION) && sum->dimension.low >= sum->wanted.high;
    if (is_high_enough || (piece.question == ASK_POINT && sum->point)) {
        sum->dimension.high = FLINT_MAX(sum->dimension.high, piece.system.n - 1);
        problem_clear(&piece);
        return true;
    }
    Answer part = answer_new(piece.question);
    part.degrees = sum->degrees;
    if (piece.question == ASK_DIMENSION)
        part.wanted = (Range){FLINT_MAX(sum->wanted.low, sum->dimension.low), sum->wanted.high};
    const bool settled = solve_piece(&part, job, piece);
    answer_unite(sum, &part);
    return settled || !needs_value;
}

bool add_piece(Answer *sum, Job *job, System piece, Question question, slong scale) {
    Problem problem = problem_new(piece, question);
    problem.scale = scale;
    return add_problem(sum, job, problem);
}

bool add_section(Answer *sum, Job *job, const System *s, const fmpz_mat_t rows, Question question,
                 slong scale) {
    Problem problem = problem_new(system_copy(s), question);
    problem.scale = scale;
    problem_impose(&problem, rows, BASIS_ECHELON);
    return add_problem(sum, job, problem);
}
