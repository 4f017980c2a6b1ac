#include "critical/jets.h"

/* A polynomial with more divisors than this has far too many critical points, as a rule. */
enum { MOST_MONOMIALS = 6000 };

Jets jets_new(slong variables) {
    Jets all = {.variables = variables};
    slong *exponents = NEW(slong, variables);
    jets_add(&all, exponents);
    for (slong v = 0; v < variables; v++) {
        exponents[v] = 1;
        jets_add(&all, exponents);
        exponents[v] = 0;
    }
    flint_free(exponents);
    return all;
}

void jets_clear(Jets *all) {
    for (slong i = 0; i < all->count; i++) flint_free(all->items[i].exponents);
    flint_free(all->items);
}

slong jets_add(Jets *all, const slong *exponents) {
    const size_t size = (size_t)all->variables * sizeof(slong);
    for (slong i = all->count - 1; i >= 0; i--)
        if (memcmp(all->items[i].exponents, exponents, size) == 0) return i;
    JetMonomial monomial = {.exponents = NEW(slong, 2 * all->variables)};
    monomial.quotients = monomial.exponents + all->variables;
    memcpy(monomial.exponents, exponents, size);
    for (slong v = 0; v < all->variables && all->count < MOST_MONOMIALS; v++) {
        if (!exponents[v]) continue;
        monomial.degree += exponents[v];
        monomial.exponents[v]--;
        monomial.quotients[v] = jets_add(all, monomial.exponents);
        monomial.exponents[v]++;
    }
    if (all->count == MOST_MONOMIALS) {
        flint_free(monomial.exponents);
        return -1;
    }
    all->degree = FLINT_MAX(all->degree, monomial.degree);
    *PUSH(all->items, all->count) = monomial;
    return all->count - 1;
}

/* Horner's rule, in one variable after another. */
void jets_shift(arb_mat_t rows, const Jets *all, arb_srcptr centre, slong precision) {
    for (slong v = 0; v < all->variables; v++)
        for (slong pass = 1; pass <= all->degree; pass++)
            for (slong i = all->count - 1; i > 0; i--) {
                const JetMonomial *monomial = all->items + i;
                for (slong row = 0; monomial->exponents[v] >= pass && row < rows->r; row++)
                    if (!arb_is_zero(arb_mat_entry(rows, row, i)))
                        arb_addmul(arb_mat_entry(rows, row, monomial->quotients[v]),
                                   arb_mat_entry(rows, row, i), centre + v, precision);
            }
}

void jets_on_line(arb_mat_t powers, const Jets *all, arb_srcptr start, arb_srcptr slope, slong precision) {
    arb_mat_zero(powers);
    arb_one(arb_mat_entry(powers, 0, 0));
    for (slong i = 1; i < all->count; i++) {
        const JetMonomial *monomial = all->items + i;
        slong v = 0;
        while (!monomial->exponents[v]) v++;
        arb_srcptr quotient = arb_mat_entry(powers, monomial->quotients[v], 0);
        _arb_vec_scalar_mul(arb_mat_entry(powers, i, 0), quotient, monomial->degree, start + v, precision);
        _arb_vec_scalar_addmul(arb_mat_entry(powers, i, 1), quotient, monomial->degree, slope + v, precision);
    }
}

void jets_differentiate(arb_ptr derivative, const Jets *all, arb_srcptr f, arb_srcptr direction,
                        slong precision) {
    arb_t term;
    arb_init(term);
    _arb_vec_zero(derivative, all->count);
    for (slong i = 1; i < all->count; i++) {
        const JetMonomial *monomial = all->items + i;
        for (slong v = 0; !arb_is_zero(f + i) && v < all->variables; v++) {
            if (!monomial->exponents[v]) continue;
            arb_mul_si(term, f + i, monomial->exponents[v], precision);
            arb_addmul(derivative + monomial->quotients[v], term, direction + v, precision);
        }
    }
    arb_clear(term);
}
