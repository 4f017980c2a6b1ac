/* The terms that programs write by the million are read straight from the text, without tokens or values. */
#include "read/formula/grammar.h"

enum { MOST_PLAIN_FACTORS = 8, MOST_PLAIN_DIGITS = 18, MOST_PLAIN_EXPONENT_DIGITS = 3 };

/* A term such as 12*x1*x_2^2, as programs write them by the million. */
typedef struct {
    slong numerator, denominator, count;
    struct {
        const char *name;
        size_t length;
        slong exponent;
    } factors[MOST_PLAIN_FACTORS];
} PlainTerm;

/* Returns the end of the digits, or NULL if there are none or too many. */
static const char *scan_whole(slong *value, const char *at, int most_digits) {
    const char *first = at;
    for (*value = 0; is_digit(*at); at++) {
        if (at - first == most_digits) return NULL;
        *value = 10 * *value + (*at - '0');
    }
    return at > first && *value ? at : NULL;
}

/* Reads 12, 1/3 or 0.25. Returns its end, or NULL if it is zero or too long. */
static const char *scan_coefficient(PlainTerm *term, const char *at) {
    const char *first = at;
    slong value = 0;
    for (bool past_point = false; is_digit(*at) || (*at == '.' && !past_point); at++) {
        if (at - first == MOST_PLAIN_DIGITS) return NULL;
        if (past_point) term->denominator *= 10;
        if (*at == '.') past_point = true;
        else value = 10 * value + (*at - '0');
    }
    term->numerator = value;
    if (!value) return NULL;
    return *at == '/' && term->denominator == 1 ? scan_whole(&term->denominator, at + 1, MOST_PLAIN_DIGITS)
                                                : at;
}

/* Returns the sign that follows the term, or NULL if the term is not plain. */
static const char *scan_plain_term(PlainTerm *term, const char *at) {
    term->numerator = term->denominator = 1;
    term->count = 0;
    if (is_digit(*at)) {
        at = scan_coefficient(term, at);
        if (!at || *at++ != '*') return NULL;
    }
    for (;; at++) {
        if (!is_letter(*at) || term->count == MOST_PLAIN_FACTORS) return NULL;
        const char *name = at++;
        if (*at == '_' && is_digit(at[1])) at++;
        while (is_digit(*at)) at++;
        slong exponent = 1;
        const size_t length = (size_t)(at - name), power = *at == '^'                   ? 1
                                                           : *at == '*' && at[1] == '*' ? 2
                                                                                        : 0;
        if (power) at = scan_whole(&exponent, at + power, MOST_PLAIN_EXPONENT_DIGITS);
        if (!at || length > LIMIT_NAME) return NULL;
        term->factors[term->count].name = name;
        term->factors[term->count].length = length;
        term->factors[term->count++].exponent = exponent;
        if (*at != '*') break;
    }
    while (*at == ' ') at++;
    return *at == '+' || *at == '-' ? at : NULL;
}

static bool push_plain_term(Parser *parser, Poly *sum, const PlainTerm *term, int sign) {
    Power powers[MOST_PLAIN_FACTORS];
    slong count = 0;
    for (slong i = 0; i < term->count; i++) {
        const char *name = term->factors[i].name;
        const slong variable =
            use_variable(parser, name, term->factors[i].length, (size_t)(name - parser->lexer.text));
        if (variable < 0) return false;
        slong slot = 0;
        while (slot < count && powers[slot].variable < variable) slot++;
        if (slot == count || powers[slot].variable > variable) {
            for (slong j = count++; j > slot; j--) powers[j] = powers[j - 1];
            powers[slot] = (Power){(int32_t)variable, 0};
        }
        powers[slot].exponent += (int32_t)term->factors[i].exponent;
    }
    /* 18 digits are a small fmpz, which needs no clearing. */
    fmpq coefficient = {sign * term->numerator, term->denominator};
    if (term->denominator > 1) fmpq_canonicalise(&coefficient);
    poly_push(sum, &coefficient, powers, count);
    return true;
}

const char *add_plain_term(Parser *parser, Poly *sum, const char *sign) {
    PlainTerm term;
    const char *next = scan_plain_term(&term, sign + 1 + (sign[1] == ' '));
    if (!next) return sign;
    return push_plain_term(parser, sum, &term, *sign == '+' ? 1 : -1) ? next : NULL;
}
