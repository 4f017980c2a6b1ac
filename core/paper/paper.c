#include "paper/paper.h"

#include "sets/terms.h"

enum { MOST_SUBSET_FORMS = 30 };

bool paper_union(slong *chi, const OmegaPencil *forms, Error *error) {
    const slong k = forms->n - 1;
    SignTable table CLEARED_BY(sign_table_clear) = {.width = k + 1, .keep = KEEP_COUNTS};
    const bool ok = omega_sign_conditions(&table, forms, error);
    *chi = 0;
    for (slong i = 0; i < table.count; i++) {
        const SignCondition *sigma = table.conditions + i;
        *chi += sigma->chi_bm * (1 + parity_sign(k - omega_index(sigma, k + 1)));
    }
    return ok;
}

static OmegaPencil subfamily(const OmegaPencil *forms, uint64_t subset) {
    OmegaPencil part = {forms->n, forms->layers, forms->parameter, NULL, 0};
    for (slong i = 0; i < forms->count; i++)
        if (subset >> i & 1) *PUSH(part.forms, part.count) = forms->forms[i];
    return part;
}

bool paper_homogeneous(slong *chi, const OmegaPencil *forms, Error *error) {
    if (forms->count > MOST_SUBSET_FORMS)
        return fail(error, "the sum over subsets takes at most %d forms", MOST_SUBSET_FORMS);
    bool ok = true;
    *chi = forms->count ? 0 : 1 + parity_sign(forms->n - 1);
    for (uint64_t subset = 1; ok && subset < UINT64_C(1) << forms->count; subset++) {
        OmegaPencil part = subfamily(forms, subset);
        slong chi_union;
        ok = paper_union(&chi_union, &part, error);
        *chi += parity_sign(part.count + 1) * chi_union;
        pencil_clear(&part);
    }
    return ok;
}

/* chi{P_1 <= 0 and ... and P_l <= 0} in R^k, given the homogenised polynomials. */
static bool paper_general(slong *chi, const OmegaPencil *forms, Error *error) {
    /* The ball eps (X_1^2 + ... + X_k^2) - X_0^2 <= 0. It goes first: that weight is then 1. */
    fmpz_mat_struct *ball = matrices_new(forms->layers + 1, forms->n), *curvature = ball + forms->layers;
    fmpz_one(AT(ball, 0, 0));
    for (slong j = 1; j < forms->n; j++) fmpz_one(AT(curvature, j, j));
    OmegaPencil bounded = subfamily(forms, 0);
    *PUSH(bounded.forms, bounded.count) = (OmegaForm){ball, curvature, -1};
    for (slong i = 0; i < forms->count; i++) *PUSH(bounded.forms, bounded.count) = forms->forms[i];
    const bool ok = paper_homogeneous(chi, &bounded, error);
    if (ok) *chi /= 2;
    pencil_clear(&bounded);
    matrices_free(ball, forms->layers + 1);
    return ok;
}

/* The paper's closing remark. A strict Q < 0 becomes Q + eps X_0^2 <= 0, or Q + eps |X|^2 <= 0 on
 * the sphere. */
static bool sum_conjunctions(slong *chi, const System *s, Question question, Error *error) {
    Combination terms = {0};
    fmpz_mat_t shift;
    fmpz_mat_init(shift, s->n, s->n);
    for (slong j = 0; j < (s->space == SPACE_AFFINE ? 1 : s->n); j++) fmpz_one(AT(shift, j, j));
    bool ok = combination_expand(&terms, &s->formula,
                                 question == ASK_CHI ? STRICT_AS_CLOSED : STRICT_AS_WRITTEN, error);
    *chi = 0;
    for (slong t = 0; ok && s->n && t < terms.count; t++) {
        OmegaPencil forms = {s->n, s->layers, s->parameter, NULL, 0};
        for (slong i = 0; i < s->count; i++) {
            const bool strict = question == ASK_CHI && !(system_required_signs(s, i) & SIGN_ZERO);
            const int sign = conjunction_sign(terms.items + t, i);
            if (sign)
                *PUSH(forms.forms, forms.count) = (OmegaForm){system_form(s, i), strict ? shift : NULL, sign};
        }
        slong value = 0;
        ok = (s->space == SPACE_AFFINE ? paper_general : paper_homogeneous)(&value, &forms, error);
        *chi += terms.items[t].coefficient * value;
        pencil_clear(&forms);
    }
    combination_clear(&terms);
    fmpz_mat_clear(shift);
    return ok;
}

bool paper_euler(slong *chi, const System *s, Question question, Error *error) {
    if (s->parameter == PARAMETER_REAL) return fail(error, "method \"paper\" takes no real parameter");
    if (question == ASK_CHI || s->space != SPACE_AFFINE) return sum_conjunctions(chi, s, question, error);
    System whole = system_on_sphere(s), equator = system_at_infinity(s);
    slong on_sphere = 0, on_equator = 0;
    const bool ok = sum_conjunctions(&on_sphere, &whole, ASK_BOREL_MOORE, error) &&
                    sum_conjunctions(&on_equator, &equator, ASK_BOREL_MOORE, error);
    *chi = (on_sphere - on_equator) / 2;
    system_clear(&whole);
    system_clear(&equator);
    return ok;
}
