/* Profiles by critical values. Away from the finitely many values of the parameter at which the set has a
 * singular point, duality holds; and a closed family that is bounded locally uniformly keeps its homotopy
 * type (D3, D9). The exceptional values are then substituted one by one. */
#include <math.h>

#include "duality/singular.h"
#include "reduce/bounded.h"
#include "solve/route.h"
#include "solve/routes/duality.h"
#include "solve/solve.h"

/* The system at a value of its parameter. An irrational value is borrowed. */
static System substitute(const System *s, const ParameterValue *value) {
    const slong degree = field_degree(&value->number);
    fmpq_mat_t powers;
    fmpz_mat_t cleared;
    Element *power = elements_new(1);
    fmpq_mat_init(powers, s->layers, degree);
    fmpz_mat_init(cleared, s->layers, degree);
    fmpq_poly_one(power);
    for (slong e = 0; e < s->layers; e++) {
        element_reduce(power, &value->number);
        for (slong d = 0; d < degree; d++) fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(powers, e, d), power, d);
        fmpq_poly_shift_left(power, power, 1);
    }
    fmpz_t denominator;
    fmpz_init(denominator);
    fmpq_mat_get_fmpz_mat_matwise(cleared, denominator, powers);
    System at = system_new(s->space, s->n, degree > 1 ? value : PARAMETER_NONE, degree);
    at.formula = formula_copy(&s->formula);
    for (slong i = 0; i < s->count; i++) {
        fmpz_mat_struct *form = system_add_form(&at);
        for (slong entry = 0; entry < s->layers * degree; entry++)
            fmpz_mat_scalar_addmul_fmpz(form + entry % degree, system_form(s, i) + entry / degree,
                                        AT(cleared, entry / degree, entry % degree));
    }
    fmpz_clear(denominator);
    fmpz_mat_clear(cleared);
    fmpq_mat_clear(powers);
    elements_free(power, 1);
    return at;
}

/* Takes over a system without a real parameter. */
static bool value_of(slong *value, Job *job, System s, Question question) {
    Answer constant = {0};
    const bool ok =
        add_piece(&constant, job, s, question, 1) &&
        (steps_fit(&constant.chi) || decline(job, "the Euler characteristic does not fit in 64 bits"));
    if (ok) *value = steps_value(&constant.chi, 0);
    steps_clear(&constant.chi);
    return ok;
}

static bool value_at(slong *value, Job *job, const Problem *problem, const Algebraic *place) {
    const ParameterValue parameter = {.is_number = true, .number = *place};
    return value_of(value, job, substitute(&problem->system, &parameter), problem->question);
}

/* The union of the sets for low <= t <= high, with t as a last coordinate. It fails if that is
 * not quadratic. */
static bool total_space(System *total, const System *s, const fmpq *ends) {
    const slong n = s->n;
    *total = system_new(SPACE_AFFINE, n + 1, PARAMETER_NONE, 1);
    total->formula = formula_copy(&s->formula);
    bool quadratic = s->space == SPACE_AFFINE;
    for (slong m = 0; m < system_matrices(s); m++) {
        if (m % s->layers == 0) system_add_form(total);
        fmpz_mat_struct *form = total->forms + m / s->layers;
        const slong power = m % s->layers;
        for (slong entry = 0; entry < n * n; entry++) {
            const slong i = entry / n, j = entry % n;
            if (fmpz_is_zero(AT(s->forms + m, i, j))) continue;
            quadratic &= (i > 0) + (j > 0) + power <= 2;
            const slong row = !i && power ? n : i, column = !j && power > !i ? n : j;
            matrix_add_monomial(form, row, column, AT(s->forms + m, i, j));
        }
    }
    for (int end = 0; end < 2; end++) {
        fmpz_mat_struct *form = system_add_constraint(total, end ? SIGNS_LE : SIGNS_GE);
        fmpz_mul_si(AT(form, 0, 0), fmpq_numref(ends + end), -2);
        matrix_add_monomial(form, 0, n, fmpq_denref(ends + end));
    }
    if (!quadratic) system_clear(total);
    return quadratic;
}

/* The sets between two neighbouring samples retract onto the one at the break, and their union has rational
 * coefficients (D9). */
static bool compact_profile(Answer *sum, Job *job, const Problem *problem, Algebraics *breaks) {
    const slong count = breaks->count;
    slong *values = NEW(slong, 2 * count + 1);
    fmpq *samples = _fmpq_vec_init(count + 1);
    Algebraic place;
    algebraic_init(&place);
    bool ok = true;
    for (slong i = 0; ok && i <= count; i++) {
        algebraics_gap_rational(samples + i, breaks, i, ROOTS_ALL);
        algebraic_set_rational(&place, samples + i);
        ok = value_at(values + 2 * i, job, problem, &place);
    }
    for (slong i = 0; ok && i < count; i++) {
        System total;
        if (field_degree(breaks->items + i) > 1 && total_space(&total, &problem->system, samples + i))
            ok = value_of(values + 2 * i + 1, job, total, ASK_CHI);
        else ok = value_at(values + 2 * i + 1, job, problem, breaks->items + i);
    }
    Steps profile = steps_from(*breaks, values);
    *breaks = (Algebraics){0};
    steps_add(&sum->chi, &profile, 1);
    algebraic_clear(&place);
    _fmpq_vec_clear(samples, count + 1);
    flint_free(values);
    return ok;
}

static bool dual_profile(Answer *sum, Job *job, const Problem *problem, const Quadrics *quadrics,
                         Algebraics *breaks) {
    slong *values = NEW(slong, 2 * breaks->count + 1), *regular = NEW(slong, 2 * breaks->count + 1);
    Algebraics copy = {0};
    Answer profile = {0};
    job_note(job, "duality");
    bool ok = add_regular_integral(&profile, job, quadrics, 1);
    regular[0] = 1;
    for (slong i = 0; ok && i < breaks->count; i++) {
        ok = value_at(values + 2 * i + 1, job, problem, breaks->items + i);
        regular[2 * i + 2] = 1;
        algebraics_push(&copy, breaks->items + i);
    }
    Steps mask = steps_from(copy, regular), exceptional = steps_from(*breaks, values);
    *breaks = (Algebraics){0};
    steps_multiply(&profile.chi, &mask);
    steps_add(&sum->chi, &profile.chi, 1);
    steps_add(&sum->chi, &exceptional, 1);
    flint_free(values);
    flint_free(regular);
    return ok;
}

static bool is_compact_family(const System *s) {
    return formula_is_closed(&s->formula) && (s->space != SPACE_AFFINE || proved_bounded(s));
}

static bool profile_applies(const Problem *problem) {
    const System *s = &problem->system;
    return s->parameter == PARAMETER_REAL && s->layers > 1 && suits_duality(s) &&
           (problem->question == ASK_CHI || is_compact_family(s));
}

static double profile_seconds(const Survey *survey) {
    return fmin(ldexp(2e-3, (int)survey->system->count), 2 * pencil_seconds(survey, 1));
}

static bool run_profile(Answer *sum, Job *job, const Problem *problem) {
    const bool compact = is_compact_family(&problem->system);
    System affine CLEARED_BY(system_clear) =
        system_in_affine_space(&problem->system, compact ? UNIT_SPHERE : WHOLE_CONE);
    const Quadrics quadrics = quadrics_of(&affine);
    Locus locus CLEARED_BY(locus_clear);
    Algebraics breaks CLEARED_BY(algebraics_clear) = {0};
    bool ok = (locus_init(&locus, &quadrics, NODES_IN_HULLS) && !locus.hull_count) ||
              decline(job, "the set is not proved regular for almost every value of the parameter");
    job_note(job, "critical values of the parameter");
    if (ok) algebraic_real_roots(&breaks, locus.exceptions);
    if (ok && compact) ok = compact_profile(sum, job, problem, &breaks);
    else if (ok) ok = dual_profile(sum, job, problem, &quadrics, &breaks);
    return ok;
}

const Route PROFILE_ROUTE = {.name = "profile",
                             .questions = ASK_CHARACTERISTIC,
                             .kind = ROUTE_MAY_DECLINE,
                             .methods = BY_PENCIL,
                             .applies = profile_applies,
                             .seconds = profile_seconds,
                             .run = run_profile};
