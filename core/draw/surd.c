#include "draw/surd.h"

#include "numbers/field.h"

enum { BALL_BITS = 64, WORKING_BITS = 128 };

void surd_init(Surd *x) {
    fmpz_poly_init(x->offset);
    fmpz_poly_init(x->radicand);
    fmpz_poly_init(x->divisor);
    x->side = 0;
}

void surd_clear(Surd *x) {
    fmpz_poly_clear(x->offset);
    fmpz_poly_clear(x->radicand);
    fmpz_poly_clear(x->divisor);
}

void coefficient_of_form(fmpz_poly_t c, const System *system, slong form, slong i, slong j) {
    fmpz_poly_zero(c);
    for (slong e = 0; e < system->layers; e++)
        fmpz_poly_set_coeff_fmpz(c, e, AT(system_form(system, form) + e, i, j));
}

void coefficient_get_ball(arb_t ball, const fmpz_poly_t c, Algebraic *generator) {
    if (c->length <= 1) {
        arb_zero(ball);
        if (c->length) arb_set_round_fmpz(ball, c->coeffs, WORKING_BITS);
        return;
    }
    Element element CLEARED_BY(fmpq_poly_clear);
    fmpq_poly_init(&element);
    element_set_poly(&element, c, generator);
    element_get_ball(ball, &element, generator, WORKING_BITS);
}

/* The sign of a sum, from those of its terms and of the difference of their squares. */
static int sum_sign(int first, int second, int squares) {
    return first * second < 0 ? first * squares : first ? first : second;
}

/* The sign of a + side * sqrt(radicand). */
static int radical_sign(const fmpz_poly_t a, int side, const fmpz_poly_t radicand, Algebraic *generator) {
    fmpz_poly_t squares;
    fmpz_poly_init(squares);
    fmpz_poly_sqr(squares, a);
    fmpz_poly_sub(squares, squares, radicand);
    const int sign = sum_sign(field_poly_sign(a, generator), side * field_poly_sign(radicand, generator),
                              field_poly_sign(squares, generator));
    fmpz_poly_clear(squares);
    return sign;
}

/* Times both divisors, x - y is (a + x.side sqrt(p)) - y.side sqrt(q). */
int surd_compare(const Surd *x, const Surd *y, Algebraic *generator) {
    fmpz_poly_t a, p, q, work;
    fmpz_poly_struct *const all[] = {a, p, q, work};
    for (int i = 0; i < 4; i++) fmpz_poly_init(all[i]);
    fmpz_poly_mul(a, x->offset, y->divisor);
    fmpz_poly_mul(work, y->offset, x->divisor);
    fmpz_poly_sub(a, a, work);
    fmpz_poly_sqr(p, y->divisor);
    fmpz_poly_mul(p, p, x->radicand);
    fmpz_poly_sqr(q, x->divisor);
    fmpz_poly_mul(q, q, y->radicand);
    const int first = radical_sign(a, x->side, p, generator),
              second = -y->side * field_poly_sign(q, generator);
    /* The squares differ by (a^2 + p - q) + x.side * sign(a) * sqrt(4 a^2 p). */
    fmpz_poly_sqr(work, a);
    fmpz_poly_sub(q, p, q);
    fmpz_poly_add(q, q, work);
    fmpz_poly_mul(p, p, work);
    fmpz_poly_scalar_mul_si(p, p, 4);
    const int squares = radical_sign(q, x->side * field_poly_sign(a, generator), p, generator);
    for (int i = 0; i < 4; i++) fmpz_poly_clear(all[i]);
    return sum_sign(first, second, squares);
}

/* Terms of opposite signs may cancel. Their sum is then the exact difference of their squares, over their
 * difference. */
static void numerator_get_ball(arb_t sum, const Surd *x, Algebraic *generator) {
    arb_t term;
    arb_init(term);
    coefficient_get_ball(term, x->radicand, generator);
    arb_sqrtpos(term, term, WORKING_BITS);
    coefficient_get_ball(sum, x->offset, generator);
    const bool opposite = x->side * arf_sgn(arb_midref(sum)) < 0;
    arb_addmul_si(sum, term, opposite ? -x->side : x->side, WORKING_BITS);
    if (opposite) {
        fmpz_poly_t squares;
        fmpz_poly_init(squares);
        fmpz_poly_sqr(squares, x->offset);
        fmpz_poly_sub(squares, squares, x->radicand);
        coefficient_get_ball(term, squares, generator);
        arb_div(sum, term, sum, WORKING_BITS);
        fmpz_poly_clear(squares);
    }
    arb_clear(term);
}

double surd_approximate(const Surd *x, Algebraic *generator) {
    arb_t value, term;
    arb_init(value);
    arb_init(term);
    numerator_get_ball(value, x, generator);
    coefficient_get_ball(term, x->divisor, generator);
    arb_div(value, value, term, BALL_BITS);
    const double approximation = arf_get_d(arb_midref(value), ARF_RND_NEAR);
    arb_clear(value);
    arb_clear(term);
    return approximation;
}
