/* The routes from a formula to conjunctions. */
#include <math.h>

#include "duality/quadrics.h"
#include "reduce/bounded.h"
#include "solve/route.h"
#include "solve/solve.h"

static bool is_closed_or_open(const Formula *f) { return formula_is_closed(f) || formula_is_open(f); }

static bool has_only_closed_or_open_parts(const Formula *f) {
    for (slong i = 0; i < f->count; i++)
        if (!is_closed_or_open(f->parts + i)) return false;
    return true;
}

static slong count_disjuncts(const Formula *f) {
    slong count = f->kind == FORMULA_OR ? f->count : 0;
    for (slong i = 0; i < f->count; i++) count += count_disjuncts(f->parts + i);
    return count;
}

static bool has_union(const Problem *problem) {
    const Formula *f = &problem->system.formula;
    return has_only_closed_or_open_parts(f) && !formula_is_conjunction(f);
}

static double union_seconds(const Survey *survey) {
    const Formula *f = &survey->system->formula;
    if (survey->compact) return INFINITY;
    return fmin(ldexp(pencil_seconds(survey, 0), (int)FLINT_MIN(count_disjuncts(f), 100)), NEVER_SECONDS);
}

/* Mayer-Vietoris holds for two subsets that are both closed, or both open, in any semialgebraic set. */
static bool run_union(Answer *sum, Job *job, const Problem *problem) {
    const Formula *f = &problem->system.formula;
    slong part = -1; /* an open one if there is any: the engines take the closed ones as they are */
    for (slong i = 0; i < f->count; i++)
        if (f->parts[i].kind == FORMULA_OR && (part < 0 || formula_is_open(f->parts + i))) part = i;
    const Formula *whole = f->parts + part;
    job_note(job, "Mayer-Vietoris");
    bool ok = true;
    for (int halves = 1; ok && halves <= 3; halves++) {
        System piece = system_copy(&problem->system);
        formula_clear(piece.formula.parts + part);
        for (int half = 0; half < 2; half++) {
            if (!(halves >> half & 1)) continue;
            Formula some = {.kind = FORMULA_OR};
            for (slong i = half * (whole->count / 2); i < whole->count / (2 - half); i++)
                formula_add(&some, formula_copy(whole->parts + i));
            formula_add(&piece.formula, some);
        }
        ok = add_piece(sum, job, piece, ASK_CHI, halves == 3 ? -1 : 1);
    }
    return ok;
}

const Route UNION_ROUTE = {.name = "union",
                           .questions = ASK_CHI,
                           .kind = ROUTE_MAY_DECLINE,
                           .methods = BY_ANY,
                           .applies = has_union,
                           .seconds = union_seconds,
                           .run = run_union};

static bool joins_closed_or_open(const Problem *problem) {
    const System *s = &problem->system;
    return s->formula.count == 1 && !is_closed_or_open(s->formula.parts) &&
           has_only_closed_or_open_parts(s->formula.parts) &&
           (s->space != SPACE_AFFINE || s->parameter == PARAMETER_NONE);
}

static double complement_seconds(const Survey *survey) { return pencil_seconds(survey, 2); }

static bool add_complement(Answer *sum, Job *job, const System *s, slong scale) {
    System rest = system_copy(s);
    formula_negate(&rest.formula);
    return add_piece(sum, job, rest, ASK_CHI, scale);
}

/* The union without its parts that are proved bounded. */
static System unbounded_parts(const System *s) {
    System part = system_copy(s);
    Formula rest = {.kind = FORMULA_OR};
    for (slong i = 0; i < s->formula.parts->count; i++) {
        formula_clear(&part.formula);
        formula_add(&part.formula, formula_copy(s->formula.parts->parts + i));
        if (!proved_bounded(&part)) formula_add(&rest, formula_copy(&part.formula));
    }
    formula_clear(&part.formula);
    part.formula = rest;
    return part;
}

/* The complement Y of a closed-or-open formula is a closed-and-open one. By Alexander duality in S^d, which
 * holds for any semialgebraic subset, chi - 1 = (-1)^(d-1) (chi(Y) - 1). In affine space Y gains the point at
 * infinity, the apex of a cone on its link, so chi - 1 = (-1)^(d-1) (chi(Y) - chi(link)). Dropping bounded
 * parts of the union keeps the link, so if that leaves a closed or an open set, the same equation gives the
 * link. */
static bool run_complement(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const slong sign = parity_sign(s->n);
    job_note(job, "Alexander duality");
    if (!add_complement(sum, job, s, sign)) return false;
    if (s->space != SPACE_AFFINE) {
        steps_add_constant(&sum->chi, 1 - sign);
        return true;
    }
    System outer CLEARED_BY(system_clear) = unbounded_parts(s);
    bool ok;
    if (is_closed_or_open(&outer.formula)) {
        ok = add_complement(sum, job, &outer, -sign) && add_piece(sum, job, system_copy(&outer), ASK_CHI, 1);
    } else {
        formula_negate(&outer.formula);
        steps_add_constant(&sum->chi, 1);
        ok = add_piece(sum, job, system_with_eps_sphere(&outer, SPHERE_LARGE, SIGN_POSITIVE), ASK_CHI, -sign);
    }
    return ok;
}

const Route COMPLEMENT_ROUTE = {.name = "complement",
                                .questions = ASK_CHI,
                                .kind = ROUTE_MAY_DECLINE,
                                .methods = BY_ANY,
                                .applies = joins_closed_or_open,
                                .seconds = complement_seconds,
                                .run = run_complement};

static double closed_terms_seconds(const Survey *survey) {
    return prefers_closed_terms(survey) ? 2 * pencil_seconds(survey, 0) : INFINITY;
}

/* [P < 0] = 1 - [P >= 0], for the constraints from `part` on. Each term is then reduced by itself. */
static bool add_closed_terms(Answer *sum, Job *job, System *s, slong part, slong sign) {
    while (part < s->formula.count &&
           (s->formula.parts[part].kind != FORMULA_ATOM || s->formula.parts[part].signs & SIGN_ZERO))
        part++;
    if (part == s->formula.count) return add_piece(sum, job, system_copy(s), ASK_BOREL_MOORE, sign);
    int *signs = &s->formula.parts[part].signs;
    const int strict = *signs;
    *signs = SIGNS_ANY;
    bool ok = add_closed_terms(sum, job, s, part + 1, sign);
    *signs = SIGNS_ANY ^ strict;
    ok = ok && add_closed_terms(sum, job, s, part + 1, -sign);
    *signs = strict;
    return ok;
}

static bool run_closed_terms(Answer *sum, Job *job, const Problem *problem) {
    System s CLEARED_BY(system_clear) = system_copy(&problem->system);
    job_note(job, "closed terms");
    return add_closed_terms(sum, job, &s, 0, 1);
}

const Route CLOSED_TERMS_ROUTE = {.name = "closed terms",
                                  .questions = ASK_BOREL_MOORE,
                                  .kind = ROUTE_MAY_DECLINE,
                                  .methods = BY_PENCIL,
                                  .seconds = closed_terms_seconds,
                                  .run = run_closed_terms};
