#include "solve/euler.h"

#include "algebra/partition.h"
#include "algebra/runtime.h"
#include "reduce/forms.h"
#include "reduce/hyperplanes.h"
#include "reduce/product.h"
#include "reduce/reduce.h"
#include "solve/methods.h"

const char *const METHOD_NAMES[METHOD_COUNT] = {"auto", "paper", "direct", "pencil", "sweep"};

/* From this size on, the reductions by exact elimination cost more than a sweep's first boxes. */
enum { LARGE_SIZE = 80 };

static bool solve(Steps *sum, Job *job, Problem problem);

void job_note(Job *job, const char *note) {
    Answer *answer = job->answer;
    for (slong i = 0; i < answer->note_count; i++)
        if (strcmp(answer->notes[i], note) == 0) return;
    if (answer->note_count < MOST_NOTES) answer->notes[answer->note_count++] = note;
}

static bool apply_reduction(Job *job, Problem *problem, Effort effort) {
    const char *name = reduce_once(problem, effort);
    if (name) job_note(job, name);
    return name != NULL;
}

/* Where chi follows from chi_bm, asks for that: on an open set by Poincare duality, and on a compact
 * one because they are equal. */
static void prefer_borel_moore(Problem *problem) {
    const System *s = &problem->system;
    if (!(problem->question == ASK_CHI)) return;
    if (formula_is_open(&s->formula))
        problem->question = ASK_BOREL_MOORE, problem->scale *= parity_sign(s->n - 1);
    else if (s->space != SPACE_AFFINE && formula_is_closed(&s->formula)) problem->question = ASK_BOREL_MOORE;
}

/* Whether nothing is left to decide; the value is then in the offset. */
static bool settle_trivial(Problem *problem) {
    const System *s = &problem->system;
    if (s->n && s->count) return false;
    if (s->n && !formula_is_false(&s->formula))
        problem->offset +=
            problem->scale * (s->space == SPACE_AFFINE ? parity_sign(s->n - 1) : 1 - parity_sign(s->n));
    return true;
}

/* P != 0 makes the set a disjoint union of two pieces, each open and closed in it. */
static bool solve_sides(Steps *sum, Job *job, const Problem *problem, slong part) {
    bool ok = true;
    for (int side = 0; ok && side < 2; side++) {
        Problem piece = problem_new(system_copy(&problem->system), ASK_CHI);
        piece.system.formula.parts[part].signs = side ? SIGN_POSITIVE : SIGN_NEGATIVE;
        ok = solve(sum, job, piece);
    }
    return ok;
}

/* Both characteristics multiply over products. Each factor is left in the whole space, which costs
 * chi_bm a sign. On the sphere it is the cones that multiply: chi_bm(cone) = [origin] - chi_bm(set). */
static bool solve_product(Steps *sum, Job *job, const Problem *problem, slong *groups) {
    const System *s = &problem->system;
    const bool affine = s->space == SPACE_AFFINE;
    const slong space_sign = (problem->question == ASK_CHI) ? 1 : parity_sign(s->n - affine);
    slong product = space_sign;
    bool ok = true;
    for (slong group = 0; ok && product && group < s->formula.count; group++) {
        if (partition_find(groups, group) != group) continue;
        Problem factor = problem_new(group_system(s, groups, group), problem->question);
        const bool origin = holds_at_origin(&factor.system);
        Steps value = {0};
        ok = solve(&value, job, factor);
        const slong next = space_sign * (affine ? steps_value(&value, 0) : origin - steps_value(&value, 0));
        if (__builtin_mul_overflow(product, next, &product) || product >> 61 != product >> 63)
            ok = fail(job->error, "the Euler characteristic does not fit in a Lua integer");
        steps_clear(&value);
    }
    steps_add_constant(sum, affine ? product : holds_at_origin(s) - product);
    return ok;
}

/* L1 L2 = 0 covers the set by two closed pieces, so Mayer-Vietoris applies. */
static bool solve_hyperplanes(Steps *sum, Job *job, const Problem *problem, const fmpz_mat_t factors) {
    job_note(job, "equations that factor");
    bool ok = true;
    for (slong piece = 0; ok && piece < 3; piece++) {
        const bool both = piece == 2;
        Problem section = problem_new(system_copy(&problem->system), problem->question);
        section.scale = both ? -1 : 1;
        fmpz_mat_t rows;
        fmpz_mat_window_init(rows, factors, both ? 0 : piece, 0, both ? 2 : piece + 1, factors->c);
        problem_impose(&section, rows);
        fmpz_mat_window_clear(rows);
        ok = solve(sum, job, section);
    }
    return ok;
}

static bool solve_reduced(Steps *sum, Job *job, Problem *problem, bool reduces) {
    const System *s = &problem->system;
    for (slong i = 0; (problem->question == ASK_CHI) && i < s->formula.count; i++)
        if (s->formula.parts[i].signs == SIGNS_NE) return solve_sides(sum, job, problem, i);
    if (reduces && s->parameter != PARAMETER_REAL &&
        (s->space == SPACE_AFFINE || !(problem->question == ASK_CHI))) {
        slong *groups = independent_groups(s);
        const bool splits = partition_count(groups, s->formula.count) > 1;
        if (splits) job_note(job, "constraints in disjoint variables");
        const bool ok = splits && solve_product(sum, job, problem, groups);
        flint_free(groups);
        if (splits) return ok;
    }
    fmpz_mat_t factors;
    fmpz_mat_init(factors, 0, 0);
    const bool ok = reduces && s->count > 2 && find_split_equation(factors, s)
                        ? solve_hyperplanes(sum, job, problem, factors)
                        : run_method(sum, job, problem);
    fmpz_mat_clear(factors);
    return ok;
}

static bool has_inequation(const System *s) {
    for (slong i = 0; i < s->count; i++)
        if (system_required_signs(s, i) == SIGNS_NE) return true;
    return false;
}

/* Takes over the problem. "paper" and "direct" get no reduction, so that they stay independent checks. */
static bool solve(Steps *sum, Job *job, Problem problem) {
    const bool reduces = job->method != METHOD_PAPER && job->method != METHOD_DIRECT;
    const System *s = &problem.system;
    Steps value = {0};
    bool ok = true;
    for (bool swept = false;;) {
        progress_begin("reducing", 0);
        if (system_normalise(&problem.system)) job_note(job, "repeated or constant constraints");
        prefer_borel_moore(&problem);
        if (settle_trivial(&problem)) break;
        if (reduces && apply_reduction(job, &problem, EFFORT_SLIGHT)) continue;
        if (reduces && !swept && s->n >= LARGE_SIZE &&
            !((problem.question == ASK_CHI) && has_inequation(s))) {
            swept = true;
            if (try_early_sweep(&value, job, &problem)) break;
        }
        if (reduces && apply_reduction(job, &problem, EFFORT_ELIMINATION)) continue;
        ok = solve_reduced(&value, job, &problem, reduces);
        break;
    }
    steps_add(sum, &value, problem.scale);
    steps_add_constant(sum, problem.offset);
    problem_clear(&problem);
    return ok;
}

bool euler(Answer *answer, System system, bool ordinary, Method method, Error *error) {
    Job job = {answer, method, error};
    const bool projective = system.space == SPACE_PROJECTIVE;
    if (projective) system.space = SPACE_SPHERE;
    if (system_normalise(&system)) job_note(&job, "repeated or constant constraints");
    const Formula *formula = &system.formula;
    if (ordinary && !formula_is_closed(formula) && !formula_is_open(formula) &&
        !formula_is_conjunction(formula)) {
        system_clear(&system);
        return fail(error,
                    "euler takes closed formulas, open formulas and conjunctions; this one joins strict and "
                    "non-strict relations with 'or': use euler_bm");
    }
    return solve(&answer->chi, &job, problem_new(system, ordinary ? ASK_CHI : ASK_BOREL_MOORE)) &&
           (!projective || steps_halve(&answer->chi, error));
}
