/* A table that names each monomial by a number, so that polynomials are lists of numbers. */
#pragma once

#include "base/base.h"

enum { MOST_MONOMIAL_VARIABLES = LIMIT_VARIABLES + 64, MOST_MONOMIAL_DEGREE = 30000, MONOMIAL_ONE = 0 };

/* The degree, and then an exponent for each variable. */
typedef uint16_t Exponent;

typedef struct {
    uint64_t hash; /* of a product, the sum */
    uint64_t mask; /* of a divisor, a subset; of a least common multiple, the union */
    int32_t mark;  /* for the user; 0 at first */
} Monomial;

typedef struct {
    slong length; /* of the exponents of one */
    Monomial *items;
    Exponent *exponents;
    int32_t *slots; /* 1 + a number, or 0. There are twice as many as there is room for. */
    slong count, room;
    uint64_t *weights; /* the hashes of the variables, from 1 on */
} Monomials;

void monomials_init(Monomials *table, slong variables);
void monomials_clear(Monomials *table);

static inline slong monomials_bytes(const Monomials *table) {
    return table->room *
           (slong)(sizeof(Monomial) + 2 * sizeof(int32_t) + (size_t)table->length * sizeof(Exponent));
}

/* Valid until a monomial is added. */
static inline const Exponent *monomial_exponents(const Monomials *table, int32_t m) {
    return table->exponents + m * table->length;
}

static inline bool exponents_divide(const Exponent *a, const Exponent *b, slong length) {
    for (slong v = 0; v < length; v++)
        if (a[v] > b[v]) return false;
    return true;
}

static inline bool monomial_divides(const Monomials *table, int32_t a, int32_t b) {
    return !(table->items[a].mask & ~table->items[b].mask) &&
           exponents_divide(monomial_exponents(table, a), monomial_exponents(table, b), table->length);
}

/* These add the monomial if it is new. */
int32_t monomial_find(Monomials *table, const Exponent *exponents);
int32_t monomial_times_variable(Monomials *table, int32_t m, slong variable);
/* Multiplies the factors by `multiple` / factors[0], which must be a monomial. */
void monomials_shift(int32_t *products, Monomials *table, const int32_t *factors, slong count,
                     int32_t multiple);

/* Into decreasing degree reverse lexicographic order. */
void monomials_sort(int32_t *list, slong count, const Monomials *table);
