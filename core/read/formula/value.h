/* What a part of a formula means, and the arithmetic on such meanings. Absolute values, maxima, square
 * roots and quotients are kept until a relation is reached, which turns them into conditions
 * on polynomials. */
#pragma once

#include "read/formula/parsed.h"

typedef enum {
    VALUE_POLY,
    VALUE_MAX, /* of `parts`: polynomials, maxima and minima. |p| is the maximum of p and -p */
    VALUE_MIN,
    VALUE_ROOT,     /* poly + sign * sqrt(parts[0]) */
    VALUE_NORM,     /* the same, where parts[0] is a sum of squares */
    VALUE_QUOTIENT, /* poly / parts[0], which has a value only where none of the parts is 0 */
    VALUE_INFINITY, /* of that `sign` */
    VALUE_TUPLE,    /* (x, y) */
    VALUE_GROUP,    /* x, y: each of them is compared */
    VALUE_FORMULA,
} ValueKind;

/* {0} is the zero polynomial. */
typedef struct Value {
    ValueKind kind;
    int sign;
    Poly poly;
    struct Value *parts;
    slong count;
    Formula formula;
    size_t start; /* its offset in the text */
} Value;

/* The names and the atoms go to `parsed`. */
typedef struct {
    Parsed *parsed;
    Error *error;
} ValueContext;

/* These two keep `start`. The second takes over the formula. */
void value_clear(Value *value);
void value_set_formula(Value *value, Formula formula);
Value value_copy(const Value *value);
/* Moves `part` to the end of the parts of `whole`. */
void value_push(Value *whole, Value *part);
/* Moves the formula of `part` into `whole`. */
void value_give_formula(Formula *whole, Value *part);
/* Replaces a value by one of its parts. */
void value_keep_part(Value *value, slong part);

static inline bool value_has_root(const Value *value) {
    return value->kind == VALUE_ROOT || value->kind == VALUE_NORM;
}
/* Whether its terms show that it is never negative. */
bool poly_is_sum_of_even_powers(const Poly *p);
/* Fails, saying why one of two values is no polynomial. */
bool value_refuse(const ValueContext *work, const Value *a, const Value *b);
/* Whether it is a polynomial without variables. */
bool value_is_number(const ValueContext *work, const Value *value);
/* Whether it is a whole number below 2^30 in size, which is then stored. */

bool value_get_integer(const ValueContext *work, slong *integer, Value *value);

/* Each of these changes its first value, and may leave any of them changed after a failure. */

/* a += sign * b. A sum of polynomials is left unsorted, for value_normalise. */
bool value_add(const ValueContext *work, Value *a, const Value *b, int sign);
void value_normalise(Value *value);
bool value_negate(const ValueContext *work, Value *value);
/* These use up their second value. */
bool value_multiply(const ValueContext *work, Value *a, Value *b);
bool value_divide(const ValueContext *work, Value *a, Value *b);
bool value_power(const ValueContext *work, Value *base, Value *exponent);
bool value_raise(const ValueContext *work, Value *base, const fmpq_t exponent);
bool value_abs(const ValueContext *work, Value *value);
/* Of a tuple: its Euclidean norm, and its VALUE_MAX or VALUE_MIN. */
bool value_norm(const ValueContext *work, Value *tuple);
bool value_extremum(const ValueContext *work, Value *tuple, ValueKind kind);

/* quotient.c: the same arithmetic where a value is a quotient, or is to become one. */
bool quotient_add(const ValueContext *work, Value *a, const Value *b, int sign);
bool quotient_multiply(const ValueContext *work, Value *a, Value *b);
bool quotient_raise(const ValueContext *work, Value *base, slong exponent);

/* relation.c: adds to `whole` the condition that left - right has one of the signs. It uses up `left`. */
bool relation_add(const ValueContext *work, Formula *whole, Value *left, int signs, const Value *right);
