/* Errors, arrays, stated limits and seeded random numbers: what every layer needs. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/flint_compat.h"

/* Fuzzing lowers the limits on size, so that it reaches them and wastes no time below them. */
#ifndef LIMIT_DIVISOR
#define LIMIT_DIVISOR 1
#endif

/* The limits that the manual states. */
enum {
    LIMIT_NESTING = 200,
    LIMIT_DEGREE = 10000,
    LIMIT_SET_DEGREE = 100,
    LIMIT_VARIABLES = 5000,
    LIMIT_NAME = 200,
    LIMIT_TERMS = 20000000 / LIMIT_DIVISOR,
    LIMIT_NUMBER_BITS = 4000000 / LIMIT_DIVISOR,
};

/* A function that can fail returns false and says why here. */
typedef struct {
    char message[400];
} Error;

/* Sets the message and returns false. */
bool fail(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Zeroed memory, to be given back with flint_free. It never returns NULL: the core runs in a
 * worker process, which ends when memory does. */
#define NEW(type, count) ((type *)zeroed((size_t)(count), sizeof(type)))
void *zeroed(size_t count, size_t size);

/* Appends a zeroed element to an array that only PUSH has allocated, and points to it. */
#define PUSH(array, count) ((array) = grown((array), (size_t)(count), sizeof *(array)), &(array)[(count)++])
void *grown(void *array, size_t count, size_t size);

/* For a local: the function is called on it wherever its block ends, after any result has been computed. */
#define CLEARED_BY(function) __attribute__((cleanup(function)))

/* A growing string of bytes, always followed by a NUL once anything was appended. */
typedef struct {
    char *data;
    size_t length, capacity;
} Text;

void text_append(Text *text, const void *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_integer(Text *text, const fmpz_t value);
void text_add_rational(Text *text, const fmpq_t value);
void text_clear(Text *text);

/* splitmix64: a seed means the same on every platform and with every FLINT. */
uint64_t random_next(uint64_t *state);
/* An integer in [-bound, bound]. */
slong random_signed(uint64_t *state, slong bound);

/* (-1)^exponent. */
static inline int parity_sign(slong exponent) { return exponent % 2 ? -1 : 1; }

/* The primes of every modular computation are those that follow this number. */
#define PRIME_START (UWORD(1) << (FLINT_BITS - 3))
/* For tests that one prime settles. FLINT multiplies matrices faster modulo a small one. */
#define SMALL_PRIME UWORD(67108859)
