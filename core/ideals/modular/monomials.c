#include "ideals/modular/monomials.h"

static slong first_slot(const Monomials *table, uint64_t hash) {
    return (slong)(hash >> 32) & (2 * table->room - 1);
}

static slong next_slot(const Monomials *table, slong slot) { return (slot + 1) & (2 * table->room - 1); }

static void set_room(Monomials *table, slong room) {
    table->room = room;
    table->items = flint_realloc(table->items, (size_t)room * sizeof(Monomial));
    table->exponents = flint_realloc(table->exponents, (size_t)(room * table->length) * sizeof(Exponent));
    flint_free(table->slots);
    table->slots = NEW(int32_t, 2 * room);
    for (int32_t m = 0; m < table->count; m++) {
        slong slot = first_slot(table, table->items[m].hash);
        while (table->slots[slot]) slot = next_slot(table, slot);
        table->slots[slot] = m + 1;
    }
}

void monomials_init(Monomials *table, slong variables) {
    *table = (Monomials){.length = variables + 1, .weights = NEW(uint64_t, variables + 1)};
    uint64_t seed = 1;
    for (slong v = 1; v <= variables; v++) table->weights[v] = random_next(&seed);
    set_room(table, 256);
    monomial_find(table, (Exponent[MOST_MONOMIAL_VARIABLES + 1]){0});
}

void monomials_clear(Monomials *table) {
    flint_free(table->weights);
    flint_free(table->items);
    flint_free(table->exponents);
    flint_free(table->slots);
}

static uint64_t divisor_mask(const Exponent *exponents, slong variables) {
    const slong share = FLINT_MAX(1, 64 / variables);
    uint64_t mask = 0;
    for (slong v = 0; v < variables; v++)
        for (slong e = 0; e < FLINT_MIN(share, exponents[v + 1]); e++)
            mask |= UINT64_C(1) << (v * share + e) % 64;
    return mask;
}

static int32_t find_hashed(Monomials *table, const Exponent *exponents, uint64_t hash) {
    const size_t size = (size_t)table->length * sizeof(Exponent);
    if (table->count == table->room) set_room(table, 2 * table->room);
    slong slot = first_slot(table, hash);
    for (; table->slots[slot]; slot = next_slot(table, slot)) {
        const int32_t m = table->slots[slot] - 1;
        if (table->items[m].hash == hash && memcmp(monomial_exponents(table, m), exponents, size) == 0)
            return m;
    }
    const int32_t m = (int32_t)table->count++;
    table->items[m] = (Monomial){.hash = hash, .mask = divisor_mask(exponents, table->length - 1)};
    memcpy(table->exponents + m * table->length, exponents, size);
    table->slots[slot] = m + 1;
    return m;
}

int32_t monomial_find(Monomials *table, const Exponent *exponents) {
    uint64_t hash = 0;
    for (slong v = 1; v < table->length; v++) hash += table->weights[v] * exponents[v];
    return find_hashed(table, exponents, hash);
}

int32_t monomial_times_variable(Monomials *table, int32_t m, slong variable) {
    Exponent product[MOST_MONOMIAL_VARIABLES + 1];
    memcpy(product, monomial_exponents(table, m), (size_t)table->length * sizeof(Exponent));
    product[0]++;
    product[variable + 1]++;
    return monomial_find(table, product);
}

void monomials_shift(int32_t *products, Monomials *table, const int32_t *factors, slong count,
                     int32_t multiple) {
    Exponent shift[MOST_MONOMIAL_VARIABLES + 1], product[MOST_MONOMIAL_VARIABLES + 1];
    const slong length = table->length;
    const uint64_t hash = table->items[multiple].hash - table->items[factors[0]].hash;
    for (slong v = 0; v < length; v++)
        shift[v] =
            (Exponent)(monomial_exponents(table, multiple)[v] - monomial_exponents(table, factors[0])[v]);
    for (slong i = 0; i < count; i++) {
        const Exponent *factor = monomial_exponents(table, factors[i]);
        for (slong v = 0; v < length; v++) product[v] = (Exponent)(factor[v] + shift[v]);
        products[i] = find_hashed(table, product, hash + table->items[factors[i]].hash);
    }
}

typedef struct {
    const Exponent *exponents;
    int32_t number, length;
} SortKey;

static int compare_keys(const void *first, const void *second) {
    const SortKey *a = first, *b = second;
    if (a->exponents[0] != b->exponents[0]) return b->exponents[0] - a->exponents[0];
    slong v = a->length - 1;
    while (v && a->exponents[v] == b->exponents[v]) v--;
    return a->exponents[v] - b->exponents[v];
}

void monomials_sort(int32_t *list, slong count, const Monomials *table) {
    SortKey *keys = NEW(SortKey, count);
    for (slong i = 0; i < count; i++)
        keys[i] = (SortKey){.exponents = monomial_exponents(table, list[i]),
                            .number = list[i],
                            .length = (int32_t)table->length};
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (slong i = 0; i < count; i++) list[i] = keys[i].number;
    flint_free(keys);
}
