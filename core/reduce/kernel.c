/* No form changes along the common kernel. An affine set is a product with it. A set on the sphere is a join
 * with the kernel's sphere if the origin satisfies the formula, and otherwise a product. Keeps everything. */
#include "reduce/forms.h"
#include "reduce/reduction.h"

static bool apply(Problem *problem) {
    const System *s = &problem->system;
    slong *indices = NEW(slong, s->n + 1);
    slong *kept = indices + 1;
    slong count = matrices_essential(kept, s->forms, system_matrices(s), s->n);
    if (s->space == SPACE_AFFINE && (!count || kept[0])) { /* X0 stays */
        kept = indices;
        count++;
    }
    const slong dimension = s->n - count;
    if (dimension) {
        const bool join = s->space != SPACE_AFFINE && holds_at_origin(s);
        if (join) problem->offset += problem->scale * (1 - parity_sign(dimension));
        if (join || problem->question == ASK_BOREL_MOORE) problem->scale *= parity_sign(dimension);
        Move *move = problem_add_move(problem, join ? MOVE_JOIN : MOVE_PRODUCT);
        if (move) move->dimension = dimension;
        if (move && join) {
            stack_rows(move->basis, s, NULL, 0);
            matrix_kernel(move->kernel, move->basis);
        }
        problem_keep_coordinates(problem, move, kept, count);
    }
    flint_free(indices);
    return dimension > 0;
}

const Reduction COMMON_KERNEL = {"common kernel", ASK_ANYTHING, apply};
