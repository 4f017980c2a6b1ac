/* w1 of eigenbundles, on pencils for which it is known. */
#include "spectral/monodromy.h"
#include "spectral/two_forms.h"
#include "unit.h"

enum { MOST_SIZE = 6 };

/* The pencil a A + b B + C, by lower triangles. */
typedef struct {
    const char *name;
    slong n;
    slong parts[3][MOST_SIZE][MOST_SIZE];
    bool w1;
} Example;

/* With C = 0, i+ is n / 2 round the circle of weights (a, b). The positive eigenvector of Re(c z^2) makes
 * half a turn. The other blocks pair two subspaces, and the positive eigenbundle projects onto a fixed one.
 */
static const Example CIRCLES[] = {
    {"one pair of complex roots", 2, {{{1}, {0, -1}}, {{0}, {1, 0}}}, .w1 = true},
    {"two pairs", 4, {{{1}, {0, -1}, {0, 0, 2}, {0, 0, 0, -2}}, {{0}, {1}, {0}, {0, 0, -1}}}, .w1 = false},
    {"three pairs",
     6,
     {{{1}, {0, -1}, {0, 0, 2}, {0, 0, 0, -2}, {0, 0, 0, 0, 1}, {0, 0, 0, 0, 0, -1}},
      {{0}, {1}, {0}, {0, 0, -1}, {0}, {0, 0, 0, 0, 3}}},
     .w1 = true},
    {"a complex Jordan block", 4, {{{1}, {0, -1}, {1}, {0, -1}}, {{0}, {0}, {0, 1}, {1}}}, .w1 = false},
    {"a singular block", 3, {{{0}, {1}}, {{0}, {0}, {1}}}, .w1 = false},
    {"a singular block and a pair",
     5,
     {{{0}, {1}, {0}, {0, 0, 0, 1}, {0, 0, 0, 0, -1}}, {{0}, {0}, {1}, {0}, {0, 0, 0, 1}}},
     .w1 = true},
};

/* The first block has the eigenvalues 1 + r and 1 - r, with r^2 = a^2 + b^2, and in the second case also 1.
 * The last three entries are negative in a triangle round r <= 1. So the index is least on an annulus, over
 * which the eigenvector of 1 - r makes half a turn, or a whole one. */
static const Example ANNULI[] = {
    {"a Moebius band",
     5,
     {{{1}, {0, -1}, {0, 0, 1}, {0, 0, 0, -1}, {0, 0, 0, 0, -1}},
      {{0}, {1}, {0}, {0, 0, 0, 1}, {0, 0, 0, 0, -1}},
      {{1}, {0, 1}, {0, 0, -2}, {0, 0, 0, -2}, {0, 0, 0, 0, -2}}},
     .w1 = true},
    {"a cylinder",
     6,
     {{{0}, {1}, {0}, {0, 0, 0, 1}, {0, 0, 0, 0, -1}, {0, 0, 0, 0, 0, -1}},
      {{0}, {0}, {1}, {0}, {0, 0, 0, 0, 1}, {0, 0, 0, 0, 0, -1}},
      {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, -2}, {0, 0, 0, 0, -2}, {0, 0, 0, 0, 0, -2}}},
     .w1 = false},
};

/* a A + b B + C, in coordinates that mix the blocks. */
static void example_form(fmpz_mat_t form, const Example *example, slong a, slong b) {
    fmpz_mat_struct *basis = matrices_new(1, example->n);
    for (slong i = 0; i < example->n; i++)
        for (slong j = 0; j <= i; j++) {
            fmpz_set_si(AT(form, i, j),
                        a * example->parts[0][i][j] + b * example->parts[1][i][j] + example->parts[2][i][j]);
            fmpz_set(AT(form, j, i), AT(form, i, j));
            fmpz_set_si(AT(basis, i, j), i == j ? 1 : (i + 2 * j) % 3 - 1);
        }
    matrix_congruence(form, form, basis);
    matrices_free(basis, 1);
}

static bool expect(const Example *example, bool holds) {
    if (!holds) printf("on %s\n", example->name);
    return holds;
}

/* The complement of A = B = 0 in projective space has the height i+ + w1. */
static bool parity_rule(void) {
    bool ok = true;
    for (const Example *example = CIRCLES; example < CIRCLES + sizeof CIRCLES / sizeof *CIRCLES; example++) {
        System s = system_new(SPACE_PROJECTIVE, example->n, PARAMETER_NONE, 1);
        s.formula.kind = FORMULA_OR;
        for (slong i = 0; i < 2; i++) {
            example_form(system_add_form(&s), example, 1 - i, i);
            formula_add(&s.formula, formula_atom(i, SIGNS_NE));
        }
        Homology h = two_forms_homology(&s, SPACE_PROJECTIVE);
        ok &= expect(example, h.height.low == example->n / 2 + example->w1 && h.height.high == h.height.low);
        betti_bounds_clear(&h.betti);
        system_clear(&s);
    }
    return ok;
}

/* Over a triangle of (a, b) round 0: the monodromy between the region of least index and the component of the
 * higher ones that holds a weight near 0. */
static bool follow(Monodromy *result, const Example *example, slong j, MonodromyScope scope) {
    static const slong CORNERS[3][2] = {{16, 0}, {-8, 16}, {-8, -16}};
    fmpz_mat_struct *forms = matrices_new(3, example->n);
    for (slong i = 0; i < 3; i++) example_form(forms + i, example, CORNERS[i][0], CORNERS[i][1]);
    Stratification strata;
    Error error;
    bool ok = stratification_init(&strata, forms, 0, &error);
    if (ok) {
        IsolationDomain domain = isolation_domain_new(&strata, 1);
        slong least = 0, *components = stratification_components(&strata, domain.indices, j, example->n);
        for (slong i = 0; i < strata.count; i++)
            if (domain.indices[i] < domain.indices[least]) least = i;
        const slong central = stratification_locate(&strata, (const fmpz[]){1000, 1003, 1009});
        Monodromy *w1s = NEW(Monodromy, strata.count);
        ok = central >= 0 && domain.indices[least] < j && monodromy(w1s, &domain, least, j, scope);
        if (ok) *result = w1s[scope == MONODROMY_TOTAL ? 0 : components[central]];
        flint_free(w1s);
        flint_free(components);
        isolation_domain_clear(&domain);
    }
    stratification_clear(&strata);
    matrices_free(forms, 3);
    return ok;
}

static bool round_a_point(void) {
    bool ok = true;
    for (const Example *example = CIRCLES; example < CIRCLES + sizeof CIRCLES / sizeof *CIRCLES; example++) {
        Monodromy m;
        ok &= expect(example, follow(&m, example, example->n / 2, MONODROMY_TOTAL) && m.upper == example->w1);
    }
    return ok;
}

/* The upper bundle extends over the disc, so only the lower one can reverse. */
static bool inside_an_annulus(void) {
    bool ok = true;
    for (const Example *example = ANNULI; example < ANNULI + sizeof ANNULI / sizeof *ANNULI; example++) {
        Monodromy m;
        ok &= expect(example, follow(&m, example, example->n - 3, MONODROMY_BY_COMPONENT) && !m.upper &&
                                  m.lower == example->w1);
    }
    return ok;
}

const Test SPECTRAL_TESTS[] = {{"w1 of two forms is the parity of their complex pairs", parity_rule},
                               {"w1 of the positive eigenbundle round a point", round_a_point},
                               {"w1 of both eigenbundles inside an annulus", inside_an_annulus},
                               {0}};
