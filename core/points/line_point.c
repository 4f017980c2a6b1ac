#include "points/line_point.h"

slong line_point(Witness *w, const System *s) {
    Line line;
    line_init(&line, s);
    const slong last = 2 * line.points.count;
    slong cell = -1;
    for (slong i = 0; i <= last; i++)
        if (line.inside[i] && (i % 2 == 0 || cell % 2)) cell = i;
    if (cell >= 0) {
        Algebraic x;
        fmpq_t between;
        Element *coordinates = elements_new(2);
        algebraic_init(&x);
        fmpq_init(between);
        if (cell % 2) {
            algebraic_set(&x, line.points.items + cell / 2);
        } else {
            algebraics_gap_rational(between, &line.points, cell / 2, ROOTS_ALL);
            algebraic_set_rational(&x, between);
        }
        fmpq_poly_one(coordinates);
        element_set_generator(coordinates + 1, &x);
        root_clear(&w->root);
        field_point_set_elements(&w->point, &x, coordinates, 2);
        elements_free(coordinates, 2);
        fmpq_clear(between);
        algebraic_clear(&x);
    }
    line_clear(&line);
    return cell < 0 ? -1 : cell % 2 == 0;
}
