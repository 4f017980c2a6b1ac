#include "critical/manifold.h"

/* The place of x_v^power. */
static slong power_place(Manifold *m, slong v, slong power) {
    slong *exponents = NEW(slong, m->n);
    exponents[v] = power;
    const slong place = jets_add(&m->jets, exponents);
    flint_free(exponents);
    return place;
}

/* The place of a term, and its power of the irrational number. */
static slong term_place(slong *power, Manifold *m, const PolyTable *table, slong i, slong term) {
    slong *exponents = NEW(slong, m->n + 1);
    fmpz_mpoly_get_term_exp_si(exponents, table->polys + i, term, table->ring);
    *power = exponents[m->k];
    exponents[m->k] = 0;
    const slong place = jets_add(&m->jets, exponents);
    flint_free(exponents);
    return place;
}

static void set_equation(Manifold *m, slong row, const CriticalPiece *piece, const PolyTable *table,
                         slong i) {
    const Mpoly *f = table->polys + i;
    const slong slack = m->k + row;
    arb_ptr equation = arb_mat_entry(m->rows, row, 0), number = _arb_vec_init(2), factor = number + 1;
    if (table->number) {
        Algebraic copy CLEARED_BY(algebraic_clear);
        algebraic_init(&copy);
        algebraic_set(&copy, table->number);
        algebraic_get_ball(number, &copy, 2 * m->precision);
    }
    for (slong term = 0; term < f->length; term++) {
        slong power;
        const slong place = term_place(&power, m, table, i, term);
        arb_pow_ui(factor, number, (ulong)power, 2 * m->precision);
        arb_addmul_fmpz(equation + place, factor, f->coeffs + term, 2 * m->precision);
    }
    if (piece->signs[i] == SIGNS_LE) _arb_vec_neg(equation, equation, m->jets.count);
    if (slack < m->n) arb_set_si(equation + (slack < m->first_wall ? m->squares[row] : 1 + slack), -1);
    _arb_vec_clear(number, 2);
}

/* Without the constant of |x - a|^2 / 2. */
static void set_objective(Manifold *m, const Objective *objective) {
    arb_ptr row = arb_mat_entry(m->rows, m->equations, 0);
    const bool is_distance = objective->kind == OBJECTIVE_DISTANCE;
    for (slong v = 0; v < m->k; v++) {
        arb_set_si(row + 1 + v, (is_distance ? -1 : 1) * objective_entry(objective, v));
        if (is_distance) arb_set_d(row + power_place(m, v, 2), 0.5);
    }
}

bool manifold_init(Manifold *m, const CriticalPiece *piece, const Lagrange *system, Sense sense,
                   slong precision) {
    const PolyTable *table = system->table;
    const uint64_t equations = piece_relations(piece, SIGN_ZERO);
    const uint64_t kinds[] = {piece_sides(piece) & ~equations, piece->walls, equations};
    *m = (Manifold){
        .k = table->k, .first_wall = table->k + mask_size(kinds[0]), .sense = sense, .precision = precision};
    m->n = m->first_wall + mask_size(piece->walls);
    m->jets = jets_new(m->n);
    for (slong v = 0; v < m->k; v++) power_place(m, v, 2);
    for (slong v = m->k; v < m->n; v++) m->squares[v - m->k] = power_place(m, v, 2);
    slong order[LIMIT_FORMS] = {0}, power;
    bool ok = true;
    for (int kind = 0; kind < 3; kind++)
        for (uint64_t rest = kinds[kind]; rest; rest &= rest - 1) {
            const slong i = order[m->equations++] = mask_first(rest);
            for (slong term = 0; ok && term < table->polys[i].length; term++)
                ok = term_place(&power, m, table, i, term) >= 0;
        }
    arb_mat_init(m->rows, m->equations + 1, m->jets.count);
    for (slong row = 0; ok && row < m->equations; row++) set_equation(m, row, piece, table, order[row]);
    set_objective(m, &system->key.objective);
    return ok;
}

void manifold_clear(Manifold *m) {
    jets_clear(&m->jets);
    arb_mat_clear(m->rows);
}

/* The square root of a ball about 0 halves its accuracy. */
void manifold_lift(arb_ptr point, const Manifold *m) {
    arb_mat_t rows;
    arb_mat_init(rows, m->rows->r, m->rows->c);
    arb_mat_set(rows, m->rows);
    _arb_vec_zero(point + m->k, m->n - m->k);
    jets_shift(rows, &m->jets, point, 2 * m->precision);
    for (slong v = m->k; v < m->n; v++) {
        arb_set(point + v, arb_mat_entry(rows, v - m->k, 0));
        if (v >= m->first_wall) continue;
        if (arb_is_negative(point + v)) arb_indeterminate(point + v);
        else arb_sqrtpos(point + v, point + v, m->precision);
    }
    arb_mat_clear(rows);
}

/* Balls come second, or far from the origin the terms would not cancel. */
static void shift_to(arb_mat_t rows, const Manifold *m, arb_srcptr centre) {
    arb_ptr part = _arb_vec_init(m->n);
    for (slong v = 0; v < m->n; v++) arb_get_mid_arb(part + v, centre + v);
    jets_shift(rows, &m->jets, part, m->precision);
    for (slong v = 0; v < m->n; v++) arb_sub(part + v, centre + v, part + v, m->precision);
    if (!_arb_vec_is_zero(part, m->n)) jets_shift(rows, &m->jets, part, m->precision);
    _arb_vec_clear(part, m->n);
}

/* -log |z + d| = -log |z| - d / z + d^2 / (2 z^2) - ... */
void manifold_expand(arb_mat_t rows, const Manifold *m, arb_srcptr centre) {
    arb_ptr height = arb_mat_entry(rows, m->equations, 0);
    arb_mat_set(rows, m->rows);
    shift_to(rows, m, centre);
    for (slong v = m->first_wall; v < m->n; v++) {
        arb_ptr first = height + 1 + v, second = height + m->squares[v - m->k];
        arb_abs(first, centre + v);
        arb_log(first, first, m->precision);
        arb_sub(height, height, first, m->precision);
        arb_inv(first, centre + v, m->precision);
        arb_neg(first, first);
        arb_sqr(second, first, m->precision);
        arb_mul_2exp_si(second, second, -1);
    }
    if (m->sense == SENSE_UP) _arb_vec_neg(height, height, rows->c);
}

void manifold_height(arb_t height, const Manifold *m, arb_srcptr point) {
    arb_mat_t rows;
    arb_mat_init(rows, m->rows->r, m->rows->c);
    manifold_expand(rows, m, point);
    arb_set(height, arb_mat_entry(rows, m->equations, 0));
    arb_mat_clear(rows);
}
