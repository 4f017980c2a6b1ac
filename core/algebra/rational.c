#include "algebra/rational.h"

#include <math.h>

enum { LIMIT_DIGITS = 1000000, WORD_DIGITS = 18 };

static size_t skip_digits(const char *text, size_t at, size_t length) {
    while (at < length && text[at] >= '0' && text[at] <= '9') at++;
    return at;
}

/* The integer spelled by the digits among text[0 .. length). */
static void read_digits(fmpz_t value, const char *text, size_t length) {
    char small[WORD_DIGITS + 1];
    char *digits = length <= WORD_DIGITS ? small : NEW(char, length + 1);
    size_t count = 0;
    uint64_t word = 0;
    for (size_t i = 0; i < length; i++) {
        if (text[i] < '0' || text[i] > '9') continue;
        digits[count++] = text[i];
        word = 10 * word + (uint64_t)(text[i] - '0');
    }
    digits[count] = 0;
    if (count <= WORD_DIGITS) fmpz_set_ui(value, word);
    else fmpz_set_str(value, digits, 10);
    if (digits != small) flint_free(digits);
}

static void scale_by_ten(fmpq_t value, slong exponent) {
    if (!exponent) return;
    fmpz_t power;
    fmpz_init_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)FLINT_ABS(exponent));
    if (exponent > 0) fmpq_mul_fmpz(value, value, power);
    else fmpq_div_fmpz(value, value, power);
    fmpz_clear(power);
}

bool rational_scan(fmpq_t value, size_t *used, const char *text, size_t length, char point, Error *error) {
    const size_t whole = skip_digits(text, 0, length);
    const bool has_point = whole < length && text[whole] == point;
    const size_t end = has_point ? skip_digits(text, whole + 1, length) : whole;
    *used = 0;
    if (end == (size_t)has_point) return true;
    *used = end;

    slong exponent = 0;
    if (end + 1 < length && (text[end] == 'e' || text[end] == 'E')) {
        const size_t first = end + 1 + (text[end + 1] == '-' || text[end + 1] == '+');
        const size_t last = skip_digits(text, first, length);
        for (size_t i = first; i < last && exponent <= LIMIT_DIGITS; i++)
            exponent = 10 * exponent + text[i] - '0';
        if (text[end + 1] == '-') exponent = -exponent;
        if (last > first) *used = last;
    }
    if (end > LIMIT_DIGITS || FLINT_ABS(exponent) > LIMIT_DIGITS)
        return fail(error, "this number passes the limit of %d digits", LIMIT_DIGITS);
    read_digits(fmpq_numref(value), text, end);
    fmpz_one(fmpq_denref(value));
    scale_by_ten(value, exponent - (has_point ? (slong)(end - whole - 1) : 0));
    return true;
}

/* A fraction this close to x is a convergent of its continued fraction (Legendre). */
static bool small_fraction(fmpq_t value, double x) {
    double p0 = 1, q0 = 0, p = floor(x), q = 1, rest = x - p;
    while (q <= 1e4) {
        if (p / q == x) {
            fmpq_set_si(value, (slong)p, (ulong)q);
            return true;
        }
        if (rest < 1e-5) break;
        const double term = floor(1 / rest), next_p = term * p + p0, next_q = term * q + q0;
        rest = 1 / rest - term;
        p0 = p;
        q0 = q;
        p = next_p;
        q = next_q;
    }
    return false;
}

static bool short_decimal(fmpq_t value, double x) {
    char digits[40];
    for (int places = 0; places < 15; places++) {
        (void)snprintf(digits, sizeof digits, "%.*e", places, x);
        if (strtod(digits, NULL) != x) continue;
        const char *exponent = strchr(digits, 'e');
        read_digits(fmpq_numref(value), digits, (size_t)(exponent - digits));
        fmpz_one(fmpq_denref(value));
        scale_by_ten(value, strtol(exponent + 1, NULL, 10) - places);
        return true;
    }
    return false;
}

void rational_set_double(fmpq_t value, double x) {
    arf_t binary;
    arf_init(binary);
    arf_set_d(binary, x);
    arf_get_fmpq(value, binary);
    arf_clear(binary);
}

bool rational_from_float(fmpq_t value, double x) {
    const double size = fabs(x);
    if (size < 0x1p53 && x == floor(x)) {
        fmpq_set_si(value, (slong)x, 1);
        return true;
    }
    if ((size < 1000 && small_fraction(value, size)) || short_decimal(value, size)) {
        if (x < 0) fmpq_neg(value, value);
        return true;
    }
    rational_set_double(value, x);
    return false;
}

void rational_simplest(fmpq_t value, const arf_t low, const arf_t high) {
    fmpq *ends = _fmpq_vec_init(2);
    arf_get_fmpq(ends, low);
    arf_get_fmpq(ends + 1, high);
    fmpq_simplest_between(value, ends, ends + 1);
    _fmpq_vec_clear(ends, 2);
}

double rational_to_float(const fmpq_t value) {
    arf_t rounded;
    arf_init(rounded);
    arf_set_fmpq(rounded, value, 53, ARF_RND_NEAR);
    const double x = arf_get_d(rounded, ARF_RND_NEAR);
    arf_clear(rounded);
    return x;
}
