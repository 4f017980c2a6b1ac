#include "pencil/strata.h"

#include "algebra/charpoly.h"
#include "pencil/point_inertia.h"

static bool complete(Strata *strata, const Ring *ring, Error *error) {
    if (!strata->complete)
        strata->complete = pencil_coefficients(strata->coefficients, strata->size, strata->matrices,
                                               strata->weights, strata->width, ring, error);
    return strata->complete;
}

bool strata_init(Strata *strata, const fmpz_mat_struct *matrices, const Mpoly *weights, slong width,
                 const Ring *ring, Error *error) {
    const slong size = matrices->r;
    *strata = (Strata){.matrices = matrices, .weights = weights, .width = width, .size = size, .entered = 1};
    strata->coefficients = mpolys_new(size + 1, ring);
    strata->factored = NEW(Factored, size + 1);
    fmpz_mpoly_one(strata->coefficients + size, ring);
    if (!pencil_coefficients(strata->coefficients, 1, matrices, weights, width, ring, error)) return false;
    if (!strata->coefficients->length && !complete(strata, ring, error)) return false;
    while (!strata->coefficients[strata->corank].length) strata->corank++;
    return true;
}

void strata_clear(Strata *strata, const Ring *ring) {
    mpolys_free(strata->coefficients, strata->size + 1, ring);
    factored_free(strata->factored, strata->size + 1);
    flint_free(strata->floors);
}

/* The corank is at least r wherever C_0 .. C_(r-1) vanish, so along a factor of them all. */
static bool find_floors(Strata *strata, const Cad *cad, Error *error) {
    const Factored *lowest = strata->factored;
    flint_free(strata->floors);
    strata->floors = NEW(slong, lowest->count);
    fmpz_mpoly_t quotient;
    fmpz_mpoly_init(quotient, &cad->ring);
    bool ok = true;
    for (slong i = 0; ok && i < lowest->count; i++) {
        const Use *use = lowest->uses + i;
        const Mpoly *factor = cad->levels[use->level].factors[use->index].poly;
        slong *floor = strata->floors + i;
        *floor = strata->corank + 1;
        /* A rational point is cheaper to examine than the C_i are to compute. */
        if (use->exponent == 1 || (cad->depth == 1 && fmpz_mpoly_total_degree_si(factor, &cad->ring) == 1))
            continue;
        ok = complete(strata, &cad->ring, error);
        while (ok && fmpz_mpoly_divides(quotient, strata->coefficients + *floor, factor, &cad->ring))
            ++*floor;
    }
    fmpz_mpoly_clear(quotient, &cad->ring);
    return ok;
}

bool strata_enter(Strata *strata, Cad *cad, Error *error) {
    if (atomic_exchange(&strata->needs_more, false)) {
        if (!complete(strata, &cad->ring, error)) return false;
        strata->entered++;
    }
    for (slong i = 0; i < strata->entered; i++)
        if (!cad_add(cad, strata->factored + i, strata->coefficients + strata->corank + i, error))
            return false;
    return find_floors(strata, cad, error);
}

/* Bounds the order of vanishing of a product at every point of the cell. */
static slong order_bound(const Cell *cell, const Factored *f) {
    slong order = 0;
    for (slong i = 0; i < f->count; i++) order += f->uses[i].exponent * cell_value(cell, f->uses + i)->order;
    return order;
}

/* Three sufficient conditions, given a corank that holds on all the cell. docs/methods.md proves them. */
static bool rank_is_constant(const Strata *strata, const Cell *cell, slong least_corank) {
    const Factored *lowest = strata->factored;
    /* Each further eigenvalue that vanishes adds to the order of the lowest coefficient. */
    const slong order = order_bound(cell, lowest);
    if (strata->corank + order <= least_corank) return true;

    const Use *sole = NULL;
    slong vanishing = 0;
    bool reduced = true;
    for (const Use *use = lowest->uses; use < lowest->uses + lowest->count; use++) {
        if (cell_value(cell, use)->sign) continue;
        if (cell_value(cell, use)->nullified) return false;
        sole = use, vanishing++, reduced &= use->exponent == 1;
    }
    /* A double root of a reduced determinant: its discriminant is a product a b, and the corank is 2
     * exactly where a = b = 0. Both are valuation-invariant, as their product is. */
    if (!strata->corank && reduced && order == 2) return true;
    /* A fold over a simple zero of the discriminant is smooth, so the factor has order 1 there. */
    return vanishing == 1 && cell_value(cell, sole)->order == 2 &&
           strata->corank + sole->exponent <= least_corank &&
           cell_sign(cell, &cell->cad->levels[sole->level].factors[sole->index].leading) &&
           order_bound(cell, &cell->cad->levels[sole->level].factors[sole->index].discriminant) == 1;
}

Parities strata_parities(Strata *strata, Cell *cell) {
    /* The lowest coefficient that is not zero is the product of the eigenvalues that are not. */
    for (slong i = 0; i < strata->entered; i++) {
        const int sign = cell_sign(cell, strata->factored + i);
        if (sign) return (Parities){sign * parity_sign(strata->size - strata->corank - i), sign};
    }
    slong least_corank = strata->corank + strata->entered;
    for (slong i = 0; i < strata->factored->count; i++)
        if (!cell_value(cell, strata->factored->uses + i)->sign)
            least_corank = FLINT_MAX(least_corank, strata->floors[i]);
    if (least_corank == strata->size) return (Parities){1, 1};
    if (cell->dimension && !rank_is_constant(strata, cell, least_corank)) {
        strata->needs_more = true;
        return (Parities){1, 1};
    }
    const Inertia inertia = point_inertia(&(MatrixSum){strata->matrices, strata->weights, strata->width},
                                          &cell->point, least_corank);
    return (Parities){parity_sign(inertia.positive), parity_sign(inertia.negative)};
}
