/* Formulas, and the methods as C calls them. */
#include "read/formula/parse.h"
#include "sets/lifting.h"
#include "sets/terms.h"
#include "solve/solve.h"
#include "unit.h"

enum { FORMS = 4, SIGN_VECTORS = 81 };

static Formula random_formula(int depth, uint64_t *seed) {
    if (!depth) return formula_atom((slong)(random_next(seed) % FORMS), 1 + (int)(random_next(seed) % 6));
    Formula f = {.kind = random_next(seed) % 2 ? FORMULA_AND : FORMULA_OR};
    for (uint64_t parts = random_next(seed) % 4; parts; parts--)
        formula_add(&f, random_formula(depth - 1, seed));
    return f;
}

static slong indicator(const Combination *sum, const int *signs) {
    slong value = 0;
    for (slong t = 0; t < sum->count; t++) {
        bool inside = true;
        for (slong i = 0; i < FORMS; i++) inside &= conjunction_sign(sum->items + t, i) * signs[i] <= 0;
        value += inside ? sum->items[t].coefficient : 0;
    }
    return value;
}

static bool rewriting_keeps_the_truth_table(void) {
    uint64_t seed = 8;
    bool ok = true;
    for (int round = 0; ok && round < 300; round++) {
        Formula f = random_formula(round % 4, &seed), simple = formula_copy(&f), negated = formula_copy(&f);
        Combination sum = {0};
        Error error;
        formula_simplify(&simple);
        formula_negate(&negated);
        ok = combination_expand(&sum, &f, STRICT_AS_WRITTEN, &error);
        for (int vector = 0; ok && vector < SIGN_VECTORS; vector++) {
            int signs[FORMS], bits[FORMS];
            for (int i = 0, rest = vector; i < FORMS; i++, rest /= 3) {
                signs[i] = rest % 3 - 1;
                bits[i] = sign_bit(signs[i]);
            }
            const int truth = formula_truth(&f, bits);
            ok = indicator(&sum, signs) == truth && formula_truth(&simple, bits) == truth &&
                 formula_truth(&negated, bits) == 1 - truth;
        }
        if (!ok) printf("round %d\n", round);
        formula_clear(&f);
        formula_clear(&simple);
        formula_clear(&negated);
        combination_clear(&sum);
    }
    return ok;
}

/* A form of signature (p, q) vanishes on S^(p-1) x S^(q-1). */
static bool quadrics_are_products_of_spheres(void) {
    bool ok = true;
    for (int round = 0; round < 9 * METHOD_COUNT; round++) {
        const slong p = 1 + round % 3, q = 1 + round / 3 % 3;
        System s = system_new(SPACE_SPHERE, p + q, PARAMETER_NONE, 1);
        fmpz_mat_struct *form = system_add_form(&s);
        for (slong i = 0; i < p + q; i++) fmpz_set_si(AT(form, i, i), i < p ? i + 1 : -i);
        formula_add(&s.formula, formula_atom(0, SIGN_ZERO));
        Answer answer = answer_new(ASK_CHI);
        Error error;
        JobReport report = {0};
        Job job = {.method = (Method)(round / 9), .report = &report, .error = &error};
        if (!solve_set(&answer, &job, s) || steps_value(&answer.chi, 0) != 4 * (p % 2) * (q % 2)) {
            printf("%s on (%ld, %ld)\n", METHOD_NAMES[round / 9], p, q);
            ok = false;
        }
        answer_clear(&answer);
    }
    return ok;
}

/* Whether a set with no equation needs so many names, and its system gives its polynomials back. */
static bool lifts_with(const char *text, slong names) {
    Parsed parsed CLEARED_BY(parsed_clear) = {0};
    Error error;
    if (!parse_text(&parsed, text, strlen(text), &(Vocabulary){0}, &error)) return false;
    PolySet given CLEARED_BY(poly_set_clear), back;
    poly_set_init_given(&given, SPACE_AFFINE, PARAMETER_NONE, parsed.names.count, parsed.polys, parsed.count,
                        &parsed.formula);
    System lifted CLEARED_BY(system_clear);
    if (!system_of_poly_set(&lifted, &given, &error) ||
        !poly_set_init(&back, &lifted, shape_variables, &error))
        return false;
    bool ok = lifted.n == given.n + names && back.variables == given.variables && back.count == given.count;
    for (slong i = 0; ok && i < given.count; i++)
        ok = fmpz_mpoly_equal(back.polys + i, given.polys + i, &given.ring);
    if (!ok) printf("%s: %ld names\n", text, lifted.n - given.n);
    poly_set_clear(&back);
    return ok;
}

static bool products_are_named_sparingly(void) {
    return lifts_with("(x^2 + y^2 + z^2 + 3)^2 <= 16(x^2 + y^2)", 1) &&
           lifts_with("((x - 1)^2 + y^2 + z^2 + 3)^2 <= 16((x - 1)^2 + y^2)", 1) &&
           lifts_with("(x^2 + 2y^2 + x - 1)(2x^2 + y^2 + y - 1) < 0", 2) &&
           lifts_with("(x + y + z + w)^3 + x y z + y^3 + 2z^3 + 3w^3 > 1", 4) && lifts_with("x^64 > 2", 5) &&
           lifts_with("x^4 != y and x^2 y > 1 or x^2 z < 1", 1);
}

const Test SET_TESTS[] = {{"products are named sparingly", products_are_named_sparingly},
                          {"rewriting keeps a formula's truth table", rewriting_keeps_the_truth_table},
                          {"every method on a single quadric", quadrics_are_products_of_spheres},
                          {0}};
