/* Rational and real algebraic numbers. */
#include "algebra/rational.h"
#include "numbers/point.h"
#include "ops/ops.h"

/* (operator, a, b): one of + - * / and f, the floor of the quotient. */
static bool rat_arithmetic(Call *call) {
    const char symbol = *read_string(&call->in);
    fmpq *x = _fmpq_vec_init(2);
    read_rat(&call->in, x);
    read_rat(&call->in, x + 1);
    bool ok = true;
    if (symbol == '+') fmpq_add(x, x, x + 1);
    else if (symbol == '-') fmpq_sub(x, x, x + 1);
    else if (symbol == '*') fmpq_mul(x, x, x + 1);
    else if (fmpq_is_zero(x + 1)) ok = fail(&call->error, "division by zero");
    else fmpq_div(x, x, x + 1);
    if (symbol == 'f') {
        fmpz_fdiv_q(fmpq_numref(x), fmpq_numref(x), fmpq_denref(x));
        fmpz_one(fmpq_denref(x));
    }
    if (rational_bits(x) > LIMIT_NUMBER_BITS)
        ok = fail(&call->error, "a number would pass the limit of %d bits", LIMIT_NUMBER_BITS);
    write_rat(&call->out, x);
    _fmpq_vec_clear(x, 2);
    return ok;
}

/* (a): its text, its nearest float, and itself as a Lua integer or false. */
static bool rat_describe(Call *call) {
    fmpq_t x;
    Text text CLEARED_BY(text_clear) = {0};
    fmpq_init(x);
    read_rat(&call->in, x);
    text_add_rational(&text, x);
    write_string(&call->out, text.data);
    write_float(&call->out, rational_to_float(x));
    if (fmpz_is_one(fmpq_denref(x)) && fmpz_fits_si(fmpq_numref(x)))
        write_integer(&call->out, fmpz_get_si(fmpq_numref(x)));
    else write_boolean(&call->out, false);
    fmpq_clear(x);
    return true;
}

/* (a, b): -1, 0 or 1. */
static bool number_compare(Call *call) {
    Algebraic x[2];
    for (int i = 0; i < 2; i++) {
        algebraic_init(x + i);
        read_algebraic(&call->in, x + i);
    }
    write_integer(&call->out, algebraic_compare(x, x + 1));
    algebraic_clear(x);
    algebraic_clear(x + 1);
    return true;
}

/* (a, digits): a decimal, a float, the minimal polynomial's coefficients, and its rank among their
 * real roots. */
static bool number_describe(Call *call) {
    Algebraic a CLEARED_BY(algebraic_clear);
    Algebraics conjugates CLEARED_BY(algebraics_clear) = {0};
    arb_t ball;
    fmpq_t coefficient;
    algebraic_init(&a);
    arb_init(ball);
    fmpq_init(coefficient);
    read_algebraic(&call->in, &a);
    const slong digits = read_integer(&call->in);
    algebraic_get_ball(ball, &a, 4 * digits + 64);
    char *decimal = arb_get_str(ball, digits, ARB_STR_NO_RADIUS);
    write_string(&call->out, decimal);
    write_float(&call->out, arf_get_d(arb_midref(ball), ARF_RND_NEAR));
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; i < a.minimal->length; i++) {
        fmpz_set(fmpq_numref(coefficient), a.minimal->coeffs + i);
        write_rat(&call->out, coefficient);
    }
    write_tag(&call->out, TAG_END);
    algebraics_add_conjugates(&conjugates, a.minimal, ROOTS_ALL);
    slong rank = 0;
    while (rank < conjugates.count && algebraic_compare(conjugates.items + rank, &a) < 0) rank++;
    write_integer(&call->out, rank + 1);
    flint_free(decimal);
    arb_clear(ball);
    fmpq_clear(coefficient);
    return true;
}

/* (names, values, numerator, denominator): the quotient of two polynomials at an algebraic point. */
static bool number_evaluate(Call *call) {
    Names names = {0};
    read_names(&call->in, &names);
    const slong count = names.count;
    if (count >= MAX_LEVELS - 1) {
        names_clear(&names);
        return fail(&call->error, "a point with irrational coordinates can have at most %d of them",
                    MAX_LEVELS - 2);
    }
    Ring ring CLEARED_BY(fmpz_mpoly_ctx_clear);
    Point point CLEARED_BY(point_clear);
    Algebraic value CLEARED_BY(algebraic_clear);
    Poly polys[2] = {{0}, {0}};
    ring_init(&ring, count + 1);
    point_init(&point, &ring);
    algebraic_init(&value);
    expect_tag(&call->in, TAG_LIST);
    for (slong i = 0; i < count; i++) {
        read_algebraic(&call->in, &value);
        point_push_number(&point, &value);
    }
    expect_tag(&call->in, TAG_END);
    read_poly(&call->in, polys, &names);
    read_poly(&call->in, polys + 1, &names);
    bool ok = names.count == count || fail(&call->error, "the variable '%s' has no value", names.name[count]);
    Mpoly *parts = mpolys_new(2, &ring);
    fmpq *scales = _fmpq_vec_init(2);
    for (int i = 0; ok && i < 2; i++) poly_to_mpoly(parts + i, scales + i, polys + i, &ring);
    for (int i = 0; i < 2; i++) {
        fmpz_mpoly_scalar_mul_fmpz(parts + i, parts + i, fmpq_denref(scales + 1 - i), &ring);
        poly_clear(polys + i);
    }
    ok = ok && point_quotient(&value, parts, parts + 1, &point, &call->error);
    write_algebraic(&call->out, &value);
    _fmpq_vec_clear(scales, 2);
    mpolys_free(parts, 2, &ring);
    names_clear(&names);
    return ok;
}

/* (a, index) */
static bool number_radical(Call *call) {
    Algebraic a CLEARED_BY(algebraic_clear);
    algebraic_init(&a);
    read_algebraic(&call->in, &a);
    const bool ok = algebraic_radical(&a, read_integer(&call->in), &call->error);
    write_algebraic(&call->out, &a);
    return ok;
}

const Operation NUMBER_OPERATIONS[] = {
    {"rat_arithmetic", rat_arithmetic, QUICK_LINEAR / 4},
    {"rat_describe", rat_describe, QUICK_LINEAR / 4},
    {"number_compare", number_compare, 120},
    {"number_describe", number_describe, 0},
    {"number_evaluate", number_evaluate, 0},
    {"number_radical", number_radical, 0},
    {0},
};
