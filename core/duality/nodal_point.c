/* The excess of a node is D5 in docs/theory/duality.md. */
#include "duality/nodal_point.h"

#include "algebra/inertia.h"

enum { FIRST_PRECISION = 128, LAST_PRECISION = 4096 };

/* The weighted Hessian, bordered by the gradients of the listed quadrics. It is invertible exactly if those
 * are independent and it is nondegenerate on their kernel, and then has one more eigenvalue of each sign for
 * each. */
static Inertia bordered_inertia(NodalPoint *node, const Quadrics *quadrics, const Element *weights,
                                const slong *border, slong count, slong precision) {
    const slong k = quadrics->system->n - 1;
    arb_mat_t bordered;
    arb_t ball;
    Element *entry = elements_new(1);
    arb_mat_init(bordered, k + count, k + count);
    arb_init(ball);
    for (slong q = 0; q < quadrics->count; q++) {
        element_get_ball(ball, weights + q, &node->point.generator, precision);
        for (slong i = 0; i < k; i++)
            for (slong j = 0; j <= i; j++)
                arb_addmul_fmpz(arb_mat_entry(bordered, i, j), ball,
                                AT(quadric_matrix(quadrics, q), i + 1, j + 1), precision);
    }
    for (slong b = 0; b < count; b++)
        for (slong j = 0; j < k; j++) {
            field_point_image(entry, &node->point, quadric_matrix(quadrics, border[b]), j + 1);
            element_get_ball(arb_mat_entry(bordered, k + b, j), entry, &node->point.generator, precision);
        }
    const Inertia inertia = ball_inertia(bordered, ball, precision);
    elements_free(entry, 1);
    arb_clear(ball);
    arb_mat_clear(bordered);
    return inertia;
}

bool node_measure(NodalPoint *node, const Quadrics *quadrics, const Element *weights, slong pivot) {
    slong border[MOST_CLOSED], count = 0, weighted_inequalities = 0, idle_inequalities = 0;
    for (slong q = 0; q < quadrics->count; q++) {
        if (field_point_sign(&node->point, quadric_matrix(quadrics, q))) continue;
        if (q != pivot) border[count++] = q;
        if (quadrics->items[q].side && fmpq_poly_is_zero(weights + q)) idle_inequalities++;
        else if (quadrics->items[q].side) weighted_inequalities++;
    }
    Inertia inertia = {.zero = 1};
    for (slong precision = FIRST_PRECISION; inertia.zero && precision <= LAST_PRECISION; precision *= 2)
        inertia = bordered_inertia(node, quadrics, weights, border, count, precision);
    const slong a = inertia.positive - count, b = inertia.negative - count;
    if (weighted_inequalities) node->excess = parity_sign(b);
    else node->excess = parity_sign(a) + parity_sign(b);
    return !inertia.zero && !idle_inequalities;
}
