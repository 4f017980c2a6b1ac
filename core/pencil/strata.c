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
    flint_free(strata->factor_coranks);
}

/* The corank is at least r wherever C_0 .. C_(r-1) vanish, so along a factor of them all. */
static bool find_factor_coranks(Strata *strata, const Cad *cad, Error *error) {
    const Factored *lowest = strata->factored;
    flint_free(strata->factor_coranks);
    strata->factor_coranks = NEW(slong, lowest->count);
    fmpz_mpoly_t quotient;
    fmpz_mpoly_init(quotient, &cad->ring);
    bool ok = true;
    for (slong i = 0; ok && i < lowest->count; i++) {
        const Use *use = lowest->uses + i;
        const Mpoly *factor = cad->levels[use->level].factors[use->index].poly;
        slong *corank = strata->factor_coranks + i;
        *corank = strata->corank + 1;
        /* A rational point is cheaper to examine than the C_i are to compute. */
        if (use->exponent == 1 || (cad->depth == 1 && fmpz_mpoly_total_degree_si(factor, &cad->ring) == 1))
            continue;
        ok = complete(strata, &cad->ring, error);
        while (ok && fmpz_mpoly_divides(quotient, strata->coefficients + *corank, factor, &cad->ring))
            ++*corank;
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
    return find_factor_coranks(strata, cad, error);
}

bool strata_enter_plane(Strata *strata, Cad *cad, Error *error) {
    bool ok = strata_enter(strata, cad, error);
    for (slong i = 0; ok && i < strata->factored->count; i++)
        if (strata->factor_coranks[i] < strata->corank + strata->factored->uses[i].exponent)
            ok = cad_add(cad, NULL, strata->coefficients + strata->factor_coranks[i], error);
    return ok;
}

/* Bounds the order of vanishing of a product at every point of the cell. */
static slong order_bound(const Cell *cell, const Factored *f) {
    slong order = 0;
    for (slong i = 0; i < f->count; i++) order += f->uses[i].exponent * cell_value(cell, f->uses + i)->order;
    return order;
}

/* The tests below are sufficient for a constant rank on a cell. docs/theory/pencil.md proves them. */

/* P2: each further eigenvalue that vanished would add to the order of the lowest coefficient. */
static bool order_is_used_up(const Strata *strata, slong order, slong least_corank) {
    return strata->corank + order <= least_corank;
}

/* P4: where a determinant has two simple roots, of any levels, the points of corank 2 are open and closed. */
static bool is_reduced_double_root(const Strata *strata, const Cell *cell) {
    const Factored *determinant = strata->factored;
    if (strata->corank || order_bound(cell, determinant) != 2) return false;
    for (const Use *use = determinant->uses; use < determinant->uses + determinant->count; use++) {
        const Valuation *value = cell_value(cell, use);
        if (!value->sign && (value->nullified || use->exponent > 1)) return false;
    }
    return true;
}

/* The only factor that vanishes on the cell, or NULL. */
static const Use *sole_vanishing_factor(const Cell *cell, const Factored *f) {
    const Use *sole = NULL;
    for (const Use *use = f->uses; use < f->uses + f->count; use++) {
        if (cell_value(cell, use)->sign) continue;
        if (sole) return NULL;
        sole = use;
    }
    return sole;
}

/* P3: at a double root over a simple zero of the discriminant, the factor has order 1. */
static bool is_fold(const Cell *cell, const Use *use) {
    const Factor *factor = cell->cad->levels[use->level].factors + use->index;
    const Valuation *value = cell_value(cell, use);
    return !value->nullified && value->order == 2 && cell_sign(cell, &factor->leading) &&
           order_bound(cell, &factor->discriminant) == 1;
}

/* Given a corank that holds on all the cell. */
static bool rank_is_constant(const Strata *strata, const Cell *cell, slong least_corank) {
    if (order_is_used_up(strata, order_bound(cell, strata->factored), least_corank)) return true;
    if (is_reduced_double_root(strata, cell)) return true;
    const Use *sole = sole_vanishing_factor(cell, strata->factored);
    return sole && is_fold(cell, sole) && order_is_used_up(strata, sole->exponent, least_corank);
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
            least_corank = FLINT_MAX(least_corank, strata->factor_coranks[i]);
    if (least_corank == strata->size) return (Parities){1, 1};
    if (cell->dimension && !rank_is_constant(strata, cell, least_corank)) {
        strata->needs_more = true;
        return (Parities){1, 1};
    }
    const Inertia inertia = point_inertia(&(MatrixSum){strata->matrices, strata->weights, strata->width},
                                          &cell->point, least_corank);
    return (Parities){parity_sign(inertia.positive), parity_sign(inertia.negative)};
}
