#include "sweep/sweep.h"

#include <math.h>

#include "base/runtime.h"
#include "floating/pair.h"
#include "sets/terms.h"
#include "sweep/measure.h"

/* From this size on, one or two forms keep a thread busy without any search to share. */
enum { SIDE_BY_SIDE_SIZE = 64 };
/* These affect only the expected time. Fit them again on dense random forms, from the boxes that search.c
 * visits: l inequalities take l (BOXES_PER_AXIS sqrt(n))^(l - 1), as eigenvalues cross on a scale of
 * n^(-1/2), and making one of them an equation multiplies that by EQUATION_COST. */
static const double BOXES_PER_AXIS = 2.5, EQUATION_COST = 1.7;

/* A conjunction: the relation of each form, or SIGNS_ANY. Linear forms have no equations. */
typedef struct {
    const System *system;
    bool (*measure)(Measured *measured, Cone *cone, Budget *budget); /* what suits its coefficients */
    int signs[MAX_SWEEP_FORMS + MAX_SWEEP_LINEAR];
} Clause;

/* The part of the sphere that is meant. The last three belong to an affine set. */
typedef enum { WHOLE_SPHERE, EQUATOR, CLOSED_HALF, OPEN_HALF } Region;

static bool is_linear(const System *s, slong form) {
    bool linear = s->space == SPACE_AFFINE;
    for (slong e = 0; linear && e < s->layers; e++) linear = form_is_linear(system_form(s, form) + e);
    return linear;
}

static slong count_linear(const Clause *clause) {
    slong count = 0;
    for (slong i = 0; i < clause->system->count; i++)
        count += clause->signs[i] != SIGNS_ANY && is_linear(clause->system, i);
    return count;
}

static void cone_of(Cone *cone, const Clause *clause, Region region) {
    const System *s = clause->system;
    const slong linear = count_linear(clause), skipped = region == EQUATOR;
    cone_init(cone, s->n - skipped, linear + (region == CLOSED_HALF || region == OPEN_HALF));
    if (cone->normals->r > linear) fmpz_set_si(AT(cone->normals, linear, 0), -1);
    cone->strict = (uint64_t)(region == OPEN_HALF) << linear;
    fmpz *normal = _fmpz_vec_init(s->n);
    for (slong i = 0, row = 0; cone->n && i < s->count; i++) {
        if (clause->signs[i] == SIGNS_ANY) continue;
        const slong side = clause->signs[i] & SIGN_POSITIVE ? -1 : 1;
        const int signs = side < 0 ? signs_mirrored(clause->signs[i]) : clause->signs[i];
        if (is_linear(s, i)) {
            form_linear_part(normal, system_form(s, i));
            _fmpz_vec_scalar_mul_si(AT(cone->normals, row, 0), normal + skipped, cone->n, side);
            cone->strict |= (uint64_t)(signs == SIGN_NEGATIVE) << row++;
            continue;
        }
        fmpz_mat_struct *form = cone_add_form(cone, signs);
        for (slong a = 0; a < cone->n; a++)
            _fmpz_vec_set(AT(form, a, 0), AT(system_form(s, i), a + skipped, skipped), cone->n);
        if (side < 0) fmpz_mat_neg(form, form);
    }
    _fmpz_vec_clear(normal, s->n);
}

typedef struct {
    const Clause *clause;
    Region region;
    Budget budget;
    Measured measured;
    bool ok;
} Piece;

static void measure_piece(void *pieces, slong index) {
    Piece *piece = (Piece *)pieces + index;
    Cone cone CLEARED_BY(cone_clear);
    cone_of(&cone, piece->clause, piece->region);
    piece->ok = piece->clause->measure(&piece->measured, &cone, &piece->budget);
}

static bool region_euler(slong *chi, const Clause *clause, Region region, Budget *budget) {
    Piece piece = {.clause = clause, .region = region, .budget = *budget};
    measure_piece(&piece, 0);
    *budget = piece.budget;
    *chi = piece.measured.chi;
    return piece.ok;
}

/* Measures the equator and the whole sphere of an affine set without linear constraints. */
static bool measure_both(Measured *equator, Measured *whole, const Clause *clause, Budget *budget) {
    Piece pieces[2] = {{.clause = clause, .region = EQUATOR, .budget = *budget},
                       {.clause = clause, .region = WHOLE_SPHERE, .budget = *budget}};
    slong forms = 0;
    for (slong i = 0; i < clause->system->count; i++) forms += clause->signs[i] != SIGNS_ANY;
    if (forms <= 2 && clause->system->n >= SIDE_BY_SIDE_SIZE) {
        parallel_for(2, measure_piece, pieces, SHARE_AT_ONCE);
    } else {
        measure_piece(pieces, 0);
        if (pieces[0].ok) measure_piece(pieces, 1);
    }
    budget->seconds = pieces[0].budget.seconds + pieces[1].budget.seconds - budget->seconds;
    budget->exhausted |= pieces[0].budget.exhausted || pieces[1].budget.exhausted;
    *equator = pieces[0].measured;
    *whole = pieces[1].measured;
    return pieces[0].ok && pieces[1].ok;
}

/* S3c: an affine set is the open half of the homogenised one. */
static bool affine_euler(slong *chi, const Clause *clause, Budget *budget) {
    if (!count_linear(clause)) {
        Measured equator, whole;
        if (!measure_both(&equator, &whole, clause, budget)) return false;
        *chi = (whole.chi + equator.chi) / 2;
        if (equator.transversal) return true;
    }
    return region_euler(chi, clause, OPEN_HALF, budget);
}

/* S3b, for a closed clause: chi_bm is additive, and is chi on a compact set. */
static bool affine_borel_moore(slong *chi, const Clause *clause, Budget *budget) {
    Measured equator = {0}, rest = {0};
    if (count_linear(clause)) {
        const bool ok = region_euler(&equator.chi, clause, EQUATOR, budget) &&
                        region_euler(&rest.chi, clause, CLOSED_HALF, budget);
        *chi = rest.chi - equator.chi;
        return ok;
    }
    const bool ok = measure_both(&equator, &rest, clause, budget);
    *chi = (rest.chi - equator.chi) / 2;
    return ok;
}

static bool spherical_euler(slong *chi, const Clause *clause, Budget *budget) {
    return region_euler(chi, clause, WHOLE_SPHERE, budget);
}

static bool fits(const System *s) {
    slong linear = 0;
    for (slong i = 0; i < s->count; i++) linear += is_linear(s, i);
    const bool constant = s->parameter == PARAMETER_NONE || (parameter_number(s->parameter) && !linear);
    return constant && linear <= MAX_SWEEP_LINEAR && s->count - linear < MAX_SWEEP_FORMS;
}

/* The relations that every clause has, and a combination of closed conjunctions for the other constraints. */
typedef struct {
    Clause common;
    Combination rest;
} Expansion;

/* The constraints whose relation is in the set `kept`, as a mask of 1 << signs, stay whole. */
static bool expand(Expansion *expansion, const System *s, unsigned kept, Error *error) {
    *expansion = (Expansion){.common.system = s};
    for (slong i = 0; i < s->count; i++) expansion->common.signs[i] = SIGNS_ANY;
    const bool conjunction = s->formula.kind == FORMULA_AND;
    Formula rest CLEARED_BY(formula_clear) = {0};
    for (slong p = 0; p < (conjunction ? s->formula.count : 1); p++) {
        const Formula *part = conjunction ? s->formula.parts + p : &s->formula;
        const bool whole = part->kind == FORMULA_ATOM && kept >> part->signs & 1 &&
                           (part->signs != SIGN_ZERO || !is_linear(s, part->form));
        if (whole) expansion->common.signs[part->form] &= part->signs;
        else formula_add(&rest, formula_copy(part));
    }
    return combination_expand(&expansion->rest, &rest, STRICT_AS_WRITTEN, error);
}

/* False if the clause's relations contradict each other. */
static bool get_clause(Clause *clause, const Expansion *expansion, slong index) {
    *clause = expansion->common;
    bool possible = true;
    for (slong i = 0; i < clause->system->count; i++) {
        const int side = conjunction_sign(expansion->rest.items + index, i);
        if (side) clause->signs[i] &= side > 0 ? SIGNS_LE : SIGNS_GE;
        possible &= clause->signs[i] != 0;
    }
    return possible;
}

enum { KEEP_EQUATIONS = 1 << SIGN_ZERO, KEEP_STRICT = 1 << SIGN_NEGATIVE | 1 << SIGN_POSITIVE };

typedef bool ClauseMeasure(slong *chi, const Clause *clause, Budget *budget);

static bool sum_clauses(slong *chi, const Expansion *expansion, ClauseMeasure *measure, Budget *budget,
                        Error *error) {
    *chi = 0;
    const double pieces = expansion->common.system->space == SPACE_AFFINE ? 2 : 1;
    for (slong t = 0; t < expansion->rest.count; t++) {
        Clause clause;
        slong value = 0;
        if (!get_clause(&clause, expansion, t)) continue;
        budget->share = ldexp(1 / (pieces * (double)expansion->rest.count), -(int)count_linear(&clause));
        if (!measure(&value, &clause, budget))
            return fail(error,
                        "method \"sweep\" cannot certify this system: it is degenerate, or too near one "
                        "that is; use \"auto\" or \"pencil\"");
        if (__builtin_mul_overflow(value, expansion->rest.items[t].coefficient, &value) ||
            __builtin_add_overflow(*chi, value, chi))
            return fail(error, "the Euler characteristic does not fit in 64 bits");
    }
    return true;
}

/* S3a: chi is additive over sets that are closed in one open set: that of the strict constraints. */
static bool is_closed_in_open(const System *s) {
    if (s->formula.kind != FORMULA_AND) return formula_is_closed(&s->formula);
    for (const Formula *part = s->formula.parts; part && part < s->formula.parts + s->formula.count; part++)
        if (!formula_is_closed(part) && !(part->kind == FORMULA_ATOM && KEEP_STRICT >> part->signs & 1))
            return false;
    return true;
}

bool sweep_euler(slong *chi, const System *s, Question question, Budget *budget, Error *error) {
    if (!fits(s))
        return fail(
            error,
            "method \"sweep\" takes at most %d quadratic and %d linear constraints, no parameter or eps, "
            "and no linear constraint in a system with irrational coefficients",
            MAX_SWEEP_FORMS - 1, MAX_SWEEP_LINEAR);
    if (question == ASK_CHI && !is_closed_in_open(s))
        return fail(error, "method \"sweep\" takes no '!=', and no strict relation under 'or'");
    ClauseMeasure *measure = s->space != SPACE_AFFINE ? spherical_euler
                             : question == ASK_CHI    ? affine_euler
                                                      : affine_borel_moore;
    Expansion expansion;
    progress_begin("sweeping boxes", 0);
    const bool rational = s->parameter == PARAMETER_NONE;
    System near;
    if (!rational) system_approximate(&near, s, NEAR_BITS);
    bool ok = expand(&expansion, rational ? s : &near,
                     KEEP_EQUATIONS | (question == ASK_CHI ? KEEP_STRICT : 0), error);
    expansion.common.measure = rational ? cone_measure : cone_measure_near;
    ok = ok && sum_clauses(chi, &expansion, measure, budget, error);
    combination_clear(&expansion.rest);
    if (!rational) system_clear(&near);
    return ok;
}

bool sweep_transversal(const System *s, Budget *budget) {
    Combination terms CLEARED_BY(combination_clear) = {0};
    Error ignored;
    bool ok = s->parameter == PARAMETER_NONE && fits(s) &&
              combination_expand(&terms, &s->formula, STRICT_AS_CLOSED, &ignored);
    progress_begin("proving transversality", 0);
    for (slong t = 0; ok && t < terms.count; t++) {
        Clause clause = {.system = s};
        for (slong i = 0; i < s->count; i++) {
            const int side = conjunction_sign(terms.items + t, i);
            clause.signs[i] = side > 0 ? SIGNS_LE : side ? SIGNS_GE : SIGNS_ANY;
        }
        Cone cone;
        cone_of(&cone, &clause, WHOLE_SPHERE);
        ok = cone_is_transversal(&cone, budget);
        cone_clear(&cone);
    }
    return ok;
}

bool sweep_transversal_neighbour(System *near, const System *s, Budget *budget) {
    system_approximate(near, s, NEAR_BITS);
    if (!fits(s)) return false;
    Clause clause = {.system = near, .measure = cone_measure_near};
    for (slong i = 0; i < s->count; i++) clause.signs[i] = system_required_signs(s, i);
    slong chi;
    progress_begin("proving transversality", 0);
    return region_euler(&chi, &clause, WHOLE_SPHERE, budget) &&
           (s->space != SPACE_AFFINE || region_euler(&chi, &clause, EQUATOR, budget));
}

double sweep_expected_seconds(const System *s) {
    if (!fits(s)) return INFINITY;
    const double n = (double)s->n, pieces = s->space == SPACE_AFFINE ? 2 : 1;
    double searches = pieces;
    slong quadrics = 0;
    for (slong i = 0; i < s->count; i++) {
        const int signs = system_required_signs(s, i);
        quadrics += !is_linear(s, i);
        searches *= (is_linear(s, i) ? 2 : 1) * (signs == SIGNS_LE || signs == SIGNS_GE ? 1 : EQUATION_COST);
    }
    /* Within a polyhedron the count starts from one more form. */
    const slong forms = quadrics + (quadrics < s->count);
    /* The time of pair_init on one thread, fitted by n^2 and n^3. */
    if (forms == 2 && quadrics == 2 && s->n >= PAIR_SIZE) return pieces * (2e-7 + 2e-9 * n) * n * n;
    const double boxes = forms > 1 ? (double)forms * pow(BOXES_PER_AXIS * sqrt(n), (double)(forms - 1)) : 0;
    return searches * (1 + boxes) * sweep_box_seconds(s->n, forms);
}
