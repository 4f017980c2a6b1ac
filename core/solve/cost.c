#include "solve/cost.h"

#include <math.h>

#include "algebra/charpoly.h"
#include "pencil/blocks.h"
#include "reduce/bounded.h"
#include "sets/terms.h"

/* A sweep may take this many times what a generic system needs, before it declines. */
static const double SWEEP_PATIENCE = 300;
/* A system with this share of the possible terms is dense. */
static const double DENSE_SHARE = 0.6;
/* With more strict constraints, their closed terms are too many to visit. */
enum { MOST_EXPANDED = 12 };
/* The most coordinates of a decomposition that is worth starting; and the most terms a form of a sparse
 * system has. */
enum { MOST_DENSE_SIZE = 9, MOST_SPARSE_SIZE = 25, MOST_SPARSE_TERMS = 6 };
static const double BRIEF_SECONDS = 0.1;

static BlockSizes block_sizes(const System *s) {
    Blocks blocks CLEARED_BY(blocks_clear) = blocks_split(s->forms, system_matrices(s), s->n);
    BlockSizes sizes = {0, 0};
    for (slong i = 0; i < blocks.count; i++) {
        sizes.total += blocks.items[i].size;
        sizes.largest = FLINT_MAX(sizes.largest, blocks.items[i].size);
    }
    return sizes;
}

bool pencil_looks_generic(const System *s) {
    fmpz_mat_struct *pair = matrices_new(2, s->n);
    uint64_t seed = 3;
    slong quadrics = 0;
    for (slong i = 0; i < s->count; i++) quadrics += !form_is_linear(s->forms + i);
    for (slong i = 0; i < 2; i++) matrices_mix(pair + i, s->forms, s->count, 1000, &seed);
    const bool generic =
        quadrics > 1 ? pair_repeated_roots(pair, pair + 1) == 0 : matrix_rank_lower_bound(pair) == s->n;
    matrices_free(pair, 2);
    return generic;
}

/* A fixed algebraic number takes a level too, but has only one cell there. */
static slong parameter_levels(const System *s) { return s->parameter && !parameter_number(s->parameter); }

/* A decomposition in `variables` variables, of polynomials whose degrees add up to `degree`. Each
 * projection squares the degree. */
static double decomposition_seconds(slong variables, double degree) {
    if (variables <= 1) return 1e-4 + 2e-9 * pow(degree, 4);
    if (variables == 2) return 2e-4 + 4e-6 * pow(degree, 3) + 1e-8 * pow(degree, 6);
    const double exponent = fmin(ldexp(1.5, (int)FLINT_MIN(variables, 20) - 1), 200);
    return fmin(1e-3 * pow(fmax(degree / 2.2, 1.05), exponent), NEVER_SECONDS);
}

Survey survey_problem(const Problem *problem, const Answer *known) {
    const System *s = &problem->system;
    Survey survey = {.system = s, .question = problem->question, .known = known};
    if (!asks_characteristic(problem)) return survey;
    /* Seeking blocks among many named products takes longer than a decomposition without them. */
    const bool may_split = s->count <= LIMIT_FORMS && !is_high_degree_in_few_variables(s);
    survey.blocks = may_split ? block_sizes(s) : (BlockSizes){s->n, s->n};
    survey.bounded = s->space == SPACE_AFFINE && proved_bounded(s);
    survey.compact = survey.bounded && formula_is_closed(&s->formula);
    survey.dense = system_mean_terms(s) >= DENSE_SHARE * (double)(s->n * (s->n + 1)) / 2;
    survey.generic = survey.dense && s->layers == 1 && pencil_looks_generic(s);
    return survey;
}

double pencil_seconds(const Survey *survey, slong extra) {
    const System *s = survey->system;
    const BlockSizes sizes = survey->blocks;
    if (s->count > LIMIT_FORMS) return NEVER_SECONDS;
    const slong variables = s->count - 1 + extra + parameter_levels(s);
    if (sizes.largest == 1 && variables == s->count - 1 && !s->parameter) {
        double faces = 1;
        for (slong i = 1; i <= variables; i++)
            faces *= 2 * (double)(sizes.total + s->count + 1 - i) / (double)i;
        return fmin(1e-4 + 1e-10 * faces * faces, NEVER_SECONDS);
    }
    return decomposition_seconds(variables,
                                 (double)(sizes.total + sizes.largest) / 2 + 0.7 * (double)variables);
}

/* Of the polynomials that are left where a system's equations define coordinates. */
typedef struct {
    slong variables;
    double total, highest;
} DegreeSizes;

static DegreeSizes degree_sizes(const System *s) {
    PolyShape shape CLEARED_BY(poly_shape_clear) = poly_shape(s, shape_variables);
    DegreeSizes sizes = {.variables = shape.variables};
    for (slong i = 0; i < shape.count; i++) {
        sizes.total += (double)shape.degrees[i];
        sizes.highest = fmax(sizes.highest, (double)shape.degrees[i]);
    }
    return sizes;
}

/* With so many more levels. In the plane, about total^2 critical values have degree highest^2. */
static double any_degree_seconds(DegreeSizes sizes, slong more) {
    const slong variables = sizes.variables + more;
    if (variables <= 1) return 2e-4 + 1e-6 * sizes.total * sizes.highest;
    if (variables == 2)
        return 2e-4 + pow(sizes.total, 2) * (2e-6 * sizes.total + 1e-8 * pow(sizes.highest, 4));
    const double steepness = pow(fmax(sizes.highest / 3.3, 1), 8);
    return fmin(
        fmax(steepness * decomposition_seconds(variables, sizes.total), 1e-5 * pow(2.5, (double)variables)),
        NEVER_SECONDS);
}

static bool loses_variables(const System *s) { return system_free_dimension(s) < s->n - 1; }

double direct_seconds(const System *s, Question question) {
    const bool shifted =
        question == ASK_CHI && (!formula_is_closed(&s->formula) || s->parameter == PARAMETER_REAL);
    if (loses_variables(s)) return any_degree_seconds(degree_sizes(s), shifted + parameter_levels(s));
    double degree = 0;
    for (slong i = 0; i < s->count; i++)
        degree += s->space == SPACE_AFFINE && form_is_linear(system_form(s, i)) ? 0.8 : 2;
    const slong variables = s->n - 1 + shifted + parameter_levels(s);
    /* Many polynomials of low degree cost far less than one of their total degree. */
    if (variables <= 2) return 2e-4 + 2e-6 * pow(degree, (double)variables + 1);
    double seconds = decomposition_seconds(variables, degree);
    /* With few terms, degrees grow far more slowly under projection. That tells only on long runs. */
    if (s->n <= 7 && s->count > 2 && system_mean_terms(s) <= 4)
        seconds = fmax(fmin(seconds, 3), decomposition_seconds(variables, 0.55 * degree));
    return fmax(seconds, 1e-5 * pow(2.5, (double)FLINT_MIN(variables, 600)));
}

double cells_seconds(const System *s) {
    if (loses_variables(s)) {
        DegreeSizes sizes = degree_sizes(s);
        sizes.variables = FLINT_MIN(sizes.variables, 3);
        return 2 * any_degree_seconds(sizes, 0);
    }
    const double count = (double)s->count;
    return s->n < 4 ? 1e-3 + 2e-5 * count * count : 4e-3 + 1e-4 * pow(count, 4);
}

bool prefers_closed_terms(const Survey *survey) {
    const Formula *f = &survey->system->formula;
    slong strict = 0;
    for (slong i = 0; i < f->count; i++)
        strict += f->parts[i].kind == FORMULA_ATOM && !(f->parts[i].signs & SIGN_ZERO);
    return survey->question == ASK_BOREL_MOORE && strict && strict <= MOST_EXPANDED && f->count > 2 &&
           pencil_seconds(survey, 0) > INSTANT_SECONDS;
}

bool is_high_degree_in_few_variables(const System *s) {
    return loses_variables(s) && system_free_dimension(s) <= 3 && degree_sizes(s).highest > 2;
}

bool decomposition_is_brief(const System *s) {
    return s->n <= 3 || direct_seconds(s, ASK_BOREL_MOORE) < BRIEF_SECONDS;
}

bool decomposition_is_feasible(const System *s) {
    const slong size = 1 + system_free_dimension(s);
    return size <= MOST_DENSE_SIZE || (size <= MOST_SPARSE_SIZE && system_mean_terms(s) <= MOST_SPARSE_TERMS);
}

Budget sweep_allowance(const System *s) {
    return (Budget){.seconds = 0.05 + SWEEP_PATIENCE * sweep_expected_seconds(s)};
}
