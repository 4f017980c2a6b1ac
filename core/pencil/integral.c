/* With phi(w) = chi{sum w_i P_i <= 0} = 1 - (-1)^(n - i+(w)), a conjunction of l constraints has
 * chi = (-1)^l times the integral of phi over its open orthant. A formula is a combination of
 * conjunctions, so it puts a coefficient on each orthant. An equation's weight ranges over the whole line,
 * and costs a sign. The rays are covered by charts: in each, one weight is 1, those of earlier charts are 0,
 * and w and -w are handled together. */
#include "pencil/integral.h"

#include "cad/integrate.h"
#include "pencil/arrangement.h"
#include "pencil/blocks.h"
#include "pencil/strata.h"
#include "sets/terms.h"

/* The signs of a chart's weights, and the coefficients of that orthant and of its opposite. */
typedef struct {
    signed char signs[LIMIT_FORMS];
    slong coefficients[2];
} Orthant;

typedef struct {
    const System *system;
    bool shifted;
    uint64_t equations; /* a mask of the forms that vanish in every conjunction */
    slong count;        /* of weights; weight 0 is the one that equals 1 */
    slong forms[LIMIT_FORMS];
    int orientation[LIMIT_FORMS];
    bool nonnegative[LIMIT_FORMS];
    Orthant *orthants;
    slong orthant_count;
    Blocks blocks; /* of odd multiplicity: the others change no parity */
    Strata *strata;
    Factored axes[LIMIT_FORMS]; /* the weights whose signs matter */
} Chart;

static bool is_strict(const System *s, slong form) { return !(system_required_signs(s, form) & SIGN_ZERO); }

static bool is_equation_weight(const Chart *chart, slong weight) {
    return chart->equations >> chart->forms[weight] & 1;
}

static Orthant *find_orthant(const Chart *chart, const signed char *signs) {
    for (slong i = 0; i < chart->orthant_count; i++)
        if (memcmp(chart->orthants[i].signs, signs, (size_t)chart->count) == 0) return chart->orthants + i;
    return NULL;
}

/* The form in the most conjunctions, so that few charts are needed; a strict one, if any. */
static slong choose_pivot(const System *s, const Combination *terms, bool shifted) {
    slong best = 0, best_score = -1;
    for (slong form = 0; form < s->count; form++) {
        slong score = 0;
        for (slong t = 0; t < terms->count; t++) score += conjunction_sign(terms->items + t, form) != 0;
        if (score && shifted && is_strict(s, form)) return form;
        if (score > best_score) best = form;
        best_score = FLINT_MAX(best_score, score);
    }
    return best;
}

static void choose_weights(Chart *chart, const Combination *terms, slong pivot) {
    chart->forms[0] = pivot;
    chart->orientation[0] = -1;
    chart->count = 1;
    for (slong t = 0; t < terms->count; t++)
        if (conjunction_sign(terms->items + t, pivot) > 0) chart->orientation[0] = 1;
    for (slong form = 0; form < chart->system->count; form++) {
        int seen = chart->equations >> form & 1 ? SIGNS_NE : 0;
        for (slong t = 0; form != pivot && t < terms->count; t++)
            seen |= sign_bit(conjunction_sign(terms->items + t, form) *
                             conjunction_sign(terms->items + t, pivot) * chart->orientation[0]);
        if (!(seen & SIGNS_NE)) continue;
        chart->forms[chart->count] = form;
        chart->orientation[chart->count] = seen & SIGN_POSITIVE ? 1 : -1;
        chart->nonnegative[chart->count++] = (seen & SIGNS_NE) != SIGNS_NE;
    }
}

/* Moves the conjunctions that involve the pivot into the chart. */
static void take_orthants(Chart *chart, Combination *terms) {
    slong kept = 0;
    for (slong t = 0; t < terms->count; t++) {
        const Conjunction term = terms->items[t];
        const int side = conjunction_sign(&term, chart->forms[0]) * chart->orientation[0];
        if (!side) {
            terms->items[kept++] = term;
            continue;
        }
        Orthant fresh = {{0}, {0}};
        slong support = __builtin_popcountll(chart->equations);
        for (slong j = 0; j < chart->count; j++) {
            fresh.signs[j] =
                (signed char)(conjunction_sign(&term, chart->forms[j]) * chart->orientation[j] * side);
            support += fresh.signs[j] != 0;
        }
        Orthant *orthant = find_orthant(chart, fresh.signs);
        if (!orthant) {
            orthant = PUSH(chart->orthants, chart->orthant_count);
            *orthant = fresh;
        }
        /* One sign less than (-1)^l: the chart leaves out the direction along the ray. */
        orthant->coefficients[side < 0] += term.coefficient * parity_sign(support - 1);
    }
    terms->count = kept;
}

static bool sign_matters(const Chart *chart, slong weight) {
    if (is_equation_weight(chart, weight)) return false;
    for (slong i = 0; i < 3 * chart->orthant_count; i++) {
        Orthant variant = chart->orthants[i / 3];
        variant.signs[weight] = (signed char)(i % 3 - 1);
        const Orthant *other = find_orthant(chart, variant.signs);
        if (!other || memcmp(other->coefficients, variant.coefficients, sizeof variant.coefficients) != 0)
            return true;
    }
    return false;
}

/* With eps, the identity of each block is appended to its matrices: any positive definite form can
 * stand for |x|^2, and this one keeps the blocks. */
static void split_blocks(Chart *chart) {
    const System *s = chart->system;
    const slong width = chart->count * s->layers;
    fmpz_mat_struct *matrices = matrices_new(width + chart->shifted, s->n);
    for (slong k = 0; k < width; k++)
        fmpz_mat_scalar_mul_si(matrices + k, system_form(s, chart->forms[k / s->layers]) + k % s->layers,
                               chart->orientation[k / s->layers]);
    Blocks *blocks = &chart->blocks;
    *blocks = blocks_split(matrices, width + chart->shifted, s->n);
    matrices_free(matrices, blocks->width);
    slong kept = 0;
    for (slong i = 0; i < blocks->count; i++) {
        if (chart->shifted) fmpz_mat_one(blocks->items[i].matrices + width);
        if (blocks->items[i].multiplicity % 2) blocks->items[kept++] = blocks->items[i];
        else matrices_free(blocks->items[i].matrices, blocks->width);
    }
    blocks->count = kept;
}

static slong orthant_value(const Chart *chart, const Orthant *orthant, Parities parities) {
    const int whole = parity_sign(chart->system->n);
    return orthant->coefficients[0] * (1 - whole * parities.positive) +
           orthant->coefficients[1] * (1 - whole * parities.negative);
}

static slong face_value(void *context, const int *signs) {
    const Chart *chart = context;
    signed char weights[LIMIT_FORMS];
    for (slong j = 0; j < chart->count; j++)
        weights[j] = (signed char)(is_equation_weight(chart, j) ? 0 : signs[j]);
    const Orthant *orthant = find_orthant(chart, weights);
    Parities parities = {1, 1};
    for (slong i = chart->count; i < chart->count + chart->blocks.count; i++) {
        if (signs[i] > 0) parities.positive *= -1;
        if (signs[i] < 0) parities.negative *= -1;
    }
    return orthant ? orthant_value(chart, orthant, parities) : 0;
}

static slong integrate_diagonal(Chart *chart) {
    fmpz_mat_t forms;
    fmpz_mat_init(forms, chart->count + chart->blocks.count, chart->count);
    for (slong j = 0; j < chart->count; j++) {
        fmpz_one(AT(forms, j, j));
        for (slong i = 0; i < chart->blocks.count; i++)
            fmpz_set(AT(forms, chart->count + i, j), AT(chart->blocks.items[i].matrices + j, 0, 0));
    }
    const slong sum = arrangement_integrate(forms, chart->nonnegative, face_value, chart);
    fmpz_mat_clear(forms);
    return sum;
}

static bool needs_more(const Chart *chart) {
    for (slong i = 0; i < chart->blocks.count; i++)
        if (chart->strata[i].needs_more) return true;
    return false;
}

static bool cell_weight(void *context, Cell *cell, slong *value) {
    const Chart *chart = context;
    const Orthant *orthant = NULL;
    int signs[LIMIT_FORMS];
    for (slong j = 1; j < chart->count; j++)
        signs[j] = chart->axes[j].count ? cell_sign(cell, chart->axes + j) : SIGN_UNKNOWN;
    for (slong i = 0; !orthant && i < chart->orthant_count; i++) {
        orthant = chart->orthants + i;
        for (slong j = 1; orthant && j < chart->count; j++)
            if (signs[j] != SIGN_UNKNOWN && signs[j] != orthant->signs[j]) orthant = NULL;
    }
    *value = 0;
    if (!orthant || needs_more(chart)) return true;
    if (cell->depth < cell->cad->depth) return false;
    Parities total = {1, 1};
    for (slong i = 0; i < chart->blocks.count; i++) {
        const Parities parities = strata_parities(chart->strata + i, cell);
        total.positive *= parities.positive;
        total.negative *= parities.negative;
    }
    *value = orthant_value(chart, orthant, total);
    return true;
}

/* The polynomial that multiplies each matrix of a block. */
static Mpoly *matrix_weights(const Chart *chart, const Cad *cad) {
    const System *s = chart->system;
    const Ring *ring = &cad->ring;
    const slong width = chart->blocks.width,
                first = cad->depth - chart->count; /* weight j is variable first + j */
    Mpoly *weights = mpolys_new(width, ring);
    for (slong k = 0; k < chart->count * s->layers; k++) {
        ulong exponents[MAX_LEVELS] = {(ulong)(k % s->layers)};
        if (k >= s->layers) exponents[first + k / s->layers]++;
        fmpz_mpoly_set_coeff_ui_ui(weights + k, 1, exponents, ring);
        if (!chart->shifted || k % s->layers || !is_strict(s, chart->forms[k / s->layers])) continue;
        exponents[first]++;
        fmpz_mpoly_set_coeff_ui_ui(weights + width - 1, 1, exponents, ring);
    }
    return weights;
}

/* Starts afresh, with a further coefficient, whenever a cell's rank is not proved constant. */
static bool integrate_cells(Steps *sum, Chart *chart, Cad *cad, const Mpoly *weights, Error *error) {
    bool ok = true, needs_sample = false;
    for (slong i = 0; i < chart->blocks.count; i++) needs_sample |= chart->blocks.items[i].size > 1;
    Steps attempt = {0};
    do {
        cad_reset(cad);
        steps_clear(&attempt);
        for (slong j = 1; ok && j < chart->count; j++)
            if (sign_matters(chart, j))
                ok = cad_add(cad, chart->axes + j, weights + j * chart->system->layers, error);
        for (slong i = 0; ok && i < chart->blocks.count; i++)
            ok = strata_enter(chart->strata + i, cad, error);
        ok = ok && cad_project(cad, error);
        if (ok)
            cad_integrate(&attempt, cad,
                          &(Integrand){.value = cell_weight, .context = chart, .needs_sample = needs_sample});
    } while (ok && needs_more(chart));
    steps_add(sum, &attempt, 1);
    return ok;
}

static bool integrate_chart(Steps *sum, Chart *chart, Error *error) {
    bool diagonal = !chart->shifted && chart->system->parameter == PARAMETER_NONE;
    for (slong i = 0; i < chart->blocks.count; i++) diagonal &= chart->blocks.items[i].size == 1;
    if (diagonal) {
        steps_add_constant(sum, integrate_diagonal(chart));
        return true;
    }
    Cad cad;
    if (!cad_init(&cad, chart->system->parameter, chart->shifted ? CAD_WITH_EPS : CAD_WITHOUT_EPS,
                  chart->count - 1, error))
        return false;
    for (slong j = 1; j < chart->count; j++)
        if (chart->nonnegative[j]) cad.levels[cad.depth - chart->count + j].role = ROLE_NONNEGATIVE;
    Mpoly *weights = matrix_weights(chart, &cad);
    chart->strata = NEW(Strata, chart->blocks.count);
    bool ok = true;
    slong ready = 0;
    for (; ok && ready < chart->blocks.count; ready++)
        ok = strata_init(chart->strata + ready, chart->blocks.items[ready].matrices, weights,
                         chart->blocks.width, &cad.ring, error);
    ok = ok && integrate_cells(sum, chart, &cad, weights, error);
    while (ready) strata_clear(chart->strata + --ready, &cad.ring);
    for (slong j = 0; j < chart->count; j++) factored_clear(chart->axes + j);
    flint_free(chart->strata);
    mpolys_free(weights, chart->blocks.width, &cad.ring);
    cad_clear(&cad);
    return ok;
}

/* The conjunctions of the formula without its equations, which go to the mask. */
static bool expand(Combination *terms, uint64_t *equations, const System *s, StrictReading reading,
                   Error *error) {
    if (s->count > LIMIT_FORMS)
        return fail(error, "method \"pencil\" takes at most %d constraints", LIMIT_FORMS);
    Formula rest = formula_copy(&s->formula);
    for (slong i = 0; i < rest.count; i++) {
        if (rest.parts[i].signs != SIGN_ZERO) continue;
        *equations |= UINT64_C(1) << rest.parts[i].form;
        rest.parts[i].signs = SIGNS_ANY;
    }
    bool *used = NEW(bool, s->count);
    formula_simplify(&rest);
    formula_mark_forms(used, &rest);
    for (slong i = 0; i < s->count; i++) { /* one that also occurs under an "or" stays in the formula */
        if (!used[i] || !(*equations >> i & 1)) continue;
        *equations ^= UINT64_C(1) << i;
        formula_add(&rest, formula_atom(i, SIGN_ZERO));
    }
    const bool ok = combination_expand(terms, &rest,
                                       reading == STRICT_EXACT ? STRICT_AS_WRITTEN : STRICT_AS_CLOSED, error);
    formula_clear(&rest);
    flint_free(used);
    return ok;
}

/* Only the whole sphere is left, so an equation gives the pivot: [P = 0] = [P <= 0] + [P >= 0] - 1. */
static void expand_equation(Combination *terms, uint64_t *equations) {
    const uint64_t bit = *equations & (~*equations + 1);
    const slong coefficient = terms->items->coefficient;
    *equations ^= bit;
    terms->items->coefficient = -coefficient;
    *PUSH(terms->items, terms->count) = (Conjunction){bit, 0, coefficient};
    *PUSH(terms->items, terms->count) = (Conjunction){0, bit, coefficient};
}

bool pencil_euler(Steps *sum, bool *in_blocks, const System *s, StrictReading reading, Error *error) {
    const bool shifted = reading == STRICT_SHIFTED && !formula_is_closed(&s->formula);
    Combination terms CLEARED_BY(combination_clear) = {0};
    uint64_t equations = 0;
    bool ok = expand(&terms, &equations, s, reading, error);
    while (ok && s->n && terms.count) {
        if (terms.count == 1 && !terms.items->below && !terms.items->above) {
            if (!equations) {
                steps_add_constant(sum, terms.items->coefficient * (1 - parity_sign(s->n)));
                break;
            }
            expand_equation(&terms, &equations);
        }
        Chart chart = {.system = s, .shifted = shifted, .equations = equations};
        choose_weights(&chart, &terms, choose_pivot(s, &terms, shifted));
        take_orthants(&chart, &terms);
        split_blocks(&chart);
        *in_blocks |= chart.count == s->count && (!chart.blocks.count || chart.blocks.items->size < s->n);
        ok = integrate_chart(sum, &chart, error);
        blocks_clear(&chart.blocks);
        flint_free(chart.orthants);
    }
    return ok;
}
