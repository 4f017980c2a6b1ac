#include "points/line_point.h"

/* A simple rational strictly between two numbers, either of which may be NULL for an infinity. */
static void find_between(Algebraic *between, Algebraic *below, Algebraic *above) {
    arb_ptr ends = _arb_vec_init(3), gap = ends + 2;
    fmpq *inner = _fmpq_vec_init(3);
    slong precision = 32;
    do {
        precision *= 2;
        if (below) algebraic_get_ball(ends, below, precision);
        if (above) algebraic_get_ball(ends + 1, above, precision);
        if (!below) arb_sub_ui(ends, ends + 1, 4, precision);
        if (!above) arb_add_ui(ends + 1, ends, 4, precision);
        arb_sub(gap, ends + 1, ends, precision);
    } while (arb_rel_accuracy_bits(gap) < 8);
    arb_mul_2exp_si(gap, gap, -2);
    arb_add(ends, ends, gap, precision + 8);
    arb_sub(ends + 1, ends + 1, gap, precision + 8);
    arf_get_fmpq(inner, arb_midref(ends));
    arf_get_fmpq(inner + 1, arb_midref(ends + 1));
    fmpq_simplest_between(inner + 2, inner, inner + 1);
    algebraic_set_rational(between, inner + 2);
    _arb_vec_clear(ends, 3);
    _fmpq_vec_clear(inner, 3);
}

slong line_point(Witness *w, const System *s) {
    Line line;
    line_init(&line, s);
    Algebraic *points = line.points.items;
    const slong last = 2 * line.points.count;
    slong cell = -1;
    for (slong i = 0; i <= last; i++)
        if (line.inside[i] && (i % 2 == 0 || cell % 2)) cell = i;
    if (cell >= 0) {
        Algebraic x;
        Element *coordinates = elements_new(2);
        algebraic_init(&x);
        if (cell % 2) algebraic_set(&x, points + cell / 2);
        else if (last)
            find_between(&x, cell ? points + cell / 2 - 1 : NULL, cell < last ? points + cell / 2 : NULL);
        fmpq_poly_one(coordinates);
        fmpq_poly_set_coeff_si(coordinates + 1, 1, 1);
        element_reduce(coordinates + 1, &x);
        witness_set_elements(w, &x, coordinates, 2);
        elements_free(coordinates, 2);
        algebraic_clear(&x);
    }
    line_clear(&line);
    return cell < 0 ? -1 : cell % 2 == 0;
}
