/* Matrices of polynomials, as lists of rows. Lua has checked that the shapes fit. */
#include "numbers/poly_matrix.h"
#include "ops/ops.h"

static PolyMatrix read_grid(Reader *in, Names *names) {
    PolyMatrix m = {0};
    slong count = 0;
    for (expect_tag(in, TAG_LIST); more_items(in); m.rows++)
        for (expect_tag(in, TAG_LIST); more_items(in);) {
            Poly *entry = PUSH(m.entries, count);
            read_poly(in, entry, names);
        }
    m.columns = m.rows ? count / m.rows : 0;
    return m;
}

/* Writes the rows, with a rat for each rational entry. */
static bool give(Call *call, PolyMatrix *m, Names *names, bool ok) {
    fmpq_t value;
    fmpq_init(value);
    ok = ok && polys_reduce(m->entries, m->rows * m->columns, names, &call->error);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; ok && i < m->rows; i++) {
        write_tag(&call->out, TAG_LIST);
        for (slong j = 0; j < m->columns; j++) {
            if (poly_get_constant(value, poly_matrix_entry(m, i, j))) write_rat(&call->out, value);
            else write_poly(&call->out, poly_matrix_entry(m, i, j), names);
        }
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    fmpq_clear(value);
    poly_matrix_clear(m);
    names_clear(names);
    return ok;
}

/* (a, b) */
static bool product_of_grids(Call *call) {
    Names names = {0};
    PolyMatrix a = read_grid(&call->in, &names), b = read_grid(&call->in, &names), product = {0};
    const bool ok = !call->in.broken && poly_matrix_mul(&product, &a, &b, &call->error);
    poly_matrix_clear(&a);
    poly_matrix_clear(&b);
    return give(call, &product, &names, ok);
}

static bool apply(Call *call,
                  bool (*function)(PolyMatrix *result, PolyMatrix *m, Names *names, Error *error)) {
    Names names = {0};
    PolyMatrix m = read_grid(&call->in, &names), result = {0};
    const bool ok = !call->in.broken && function(&result, &m, &names, &call->error);
    poly_matrix_clear(&m);
    return give(call, &result, &names, ok);
}

static bool determinant_of_grid(Call *call) { return apply(call, poly_matrix_determinant); }

static bool kernel_of_grid(Call *call) { return apply(call, poly_matrix_kernel); }

const Operation POLY_MATRIX_OPERATIONS[] = {
    {"poly_matrix_product", product_of_grids, 0},
    {"poly_matrix_determinant", determinant_of_grid, 0},
    {"poly_matrix_kernel", kernel_of_grid, 0},
    {0},
};
