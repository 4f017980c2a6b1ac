/* Rationals from decimals, floats and intervals. */
#pragma once

#include "base/base.h"

/* Reads the unsigned decimal (12, 1.5, .5, 1e-40) that starts `text`, and sets `used` to its length.
 * `point` is the decimal mark. `used` is 0 if there is no number; an oversized one is an error. */
bool rational_scan(fmpq_t value, size_t *used, const char *text, size_t length, char point, Error *error);

/* The binary value of a finite float. */
void rational_set_double(fmpq_t value, double x);
/* The number that a finite float stands for: a whole number, a small fraction or a decimal of up to
 * 15 digits. Returns false when it is none of those, and `value` is its binary value. */
bool rational_from_float(fmpq_t value, double x);

/* The rational of least denominator from low to high, and of those the lowest. */
void rational_simplest(fmpq_t value, const arf_t low, const arf_t high);

/* The nearest double, or an infinity. */
double rational_to_float(const fmpq_t value);

static inline slong rational_bits(const fmpq_t value) {
    return (slong)(fmpz_bits(fmpq_numref(value)) + fmpz_bits(fmpq_denref(value)));
}
