#include "ideals/multiplicity.h"

#include "ideals/modular/monomials.h"

/* Beyond so many columns, elimination over a number field is slower than a Groebner basis over Q. */
enum { MOST_COLUMNS = 500 };

/* The columns are the monomials up to the depth, in the shifted variables and by increasing degree. */
typedef struct {
    const Algebraic *generator;
    Monomials table;
    slong depth, width, rank;
    Element **pivots; /* by leading column, where they are 1 */
} Macaulay;

static slong degree_at(const Macaulay *m, int32_t column) { return monomial_exponents(&m->table, column)[0]; }

static Element *taylor_coefficients(Macaulay *m, const Mpoly *f, const Element *x, const Ring *ring) {
    Element *coefficients = elements_new(m->width);
    Mpoly *derivative = mpolys_new(1, ring);
    for (int32_t column = 0; column < m->width; column++) {
        fmpz_mpoly_set(derivative, f, ring);
        for (slong v = 0; v < fmpz_mpoly_ctx_nvars(ring); v++)
            for (ulong e = 1; e <= monomial_exponents(&m->table, column)[v + 1]; e++) {
                fmpz_mpoly_derivative(derivative, derivative, v, ring);
                fmpz_mpoly_scalar_divexact_ui(derivative, derivative, e, ring);
            }
        if (column) mpoly_evaluate_elements(coefficients + column, derivative, x, m->generator, ring);
    }
    mpolys_free(derivative, 1, ring);
    return coefficients;
}

/* Takes over the row. */
static void add_macaulay_row(Macaulay *m, Element *row) {
    Element *factor = elements_new(2), *product = factor + 1;
    slong lead = 0;
    for (; lead < m->width && (!row[lead].length || m->pivots[lead]); lead++)
        for (slong j = m->width - 1; row[lead].length && j >= lead; j--) {
            element_mul(product, row + lead, m->pivots[lead] + j, m->generator);
            fmpq_poly_sub(row + j, row + j, product);
        }
    if (lead < m->width) {
        element_invert(factor, row + lead, m->generator);
        for (slong j = lead; j < m->width; j++) element_mul(row + j, row + j, factor, m->generator);
        m->pivots[lead] = row;
        m->rank++;
    } else {
        elements_free(row, m->width);
    }
    elements_free(factor, 2);
}

static void add_multiples(Macaulay *m, const Element *coefficients) {
    int32_t *columns = NEW(int32_t, 2 * m->width), *shifted = columns + m->width;
    for (int32_t j = 0; j < m->width; j++) columns[j] = j;
    for (int32_t shift = 0; degree_at(m, shift) < m->depth; shift++) {
        int32_t count = 0;
        while (count < m->width && degree_at(m, count) + degree_at(m, shift) <= m->depth) count++;
        monomials_shift(shifted, &m->table, columns, count, shift);
        Element *row = elements_new(m->width);
        for (slong j = 0; j < count; j++) fmpq_poly_set(row + shifted[j], coefficients + j);
        add_macaulay_row(m, row);
    }
    flint_free(columns);
}

slong ideal_local_length(const Ideal *ideal, const Element *x, const Algebraic *generator, slong depth,
                         const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    Macaulay m = {.generator = generator, .depth = depth};
    monomials_init(&m.table, variables);
    for (int32_t i = 0; m.table.count <= MOST_COLUMNS && degree_at(&m, i) < depth; i++)
        for (slong v = 0; v < variables; v++) monomial_times_variable(&m.table, i, v);
    m.width = m.table.count <= MOST_COLUMNS ? m.table.count : 0;
    m.pivots = NEW(Element *, m.width);
    for (slong i = 0; m.width && i < ideal->count; i++) {
        Element *coefficients = taylor_coefficients(&m, ideal->polys + i, x, ring);
        add_multiples(&m, coefficients);
        elements_free(coefficients, m.width);
    }
    for (slong j = 0; j < m.width; j++)
        if (m.pivots[j]) elements_free(m.pivots[j], m.width);
    flint_free(m.pivots);
    monomials_clear(&m.table);
    return m.width - m.rank;
}
