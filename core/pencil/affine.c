#include "pencil/affine.h"

#include "floating/verified_inertia.h"
#include "pencil/two_forms.h"

static void add_classes(BettiBounds *b, slong degree, slong count) {
    if (!count) return;
    b->low[degree] += count;
    b->high[degree] += count;
}

/* Adds the unit sphere of R^dimension. */
static void add_sphere(BettiBounds *b, slong dimension) {
    if (!dimension) return;
    add_classes(b, 0, 1);
    add_classes(b, dimension - 1, 1);
}

/* The normal form is Q + x, whose sign conditions are contractible, or Q + c. Those of Q + c are star-shaped
 * if they hold at 0, and otherwise retract to the sphere of the part of Q that has the sign to reach them. */
static void add_interval_of_signs(BettiBounds *b, int signs, Inertia whole, Inertia top) {
    const bool is_graph = whole.positive > top.positive && whole.negative > top.negative;
    const int constant = (whole.positive > top.positive) - (whole.negative > top.negative);
    if (is_graph || (signs & sign_bit(constant))) add_classes(b, 0, 1);
    else add_sphere(b, signs > sign_bit(constant) ? top.positive : top.negative);
}

void one_quadric_betti(BettiBounds *b, const System *s) {
    fmpz_mat_t quadratic_part;
    fmpz_mat_init(quadratic_part, 0, 0);
    matrix_drop_first(quadratic_part, s->forms, 1);
    const Inertia whole = matrix_inertia(s->forms), top = matrix_inertia(quadratic_part);
    fmpz_mat_clear(quadratic_part);
    int signs = 0;
    for (int sign = SIGN_NEGATIVE; sign <= SIGN_POSITIVE; sign *= 2)
        if (formula_truth(&s->formula, &sign) == 1) signs |= sign;
    if (signs == SIGNS_NE) {
        add_interval_of_signs(b, SIGN_NEGATIVE, whole, top);
        add_interval_of_signs(b, SIGN_POSITIVE, whole, top);
    } else if (signs) {
        add_interval_of_signs(b, signs, whole, top);
    }
}

bool two_quadrics_betti(BettiBounds *b, const System *s, Error *why) {
    (void)b;
    (void)s;
    return fail(why, "the set is not proved to be bounded");
}
