/* The index along the weights of a convex cone is that of the table in B6. The lemmas are in
 * docs/theory/betti.md. */
#include "spectral/two_forms.h"

#include "floating/verified_inertia.h"
#include "pencil/weight_path.h"
#include "spectral/wedges.h"

static WeightPath wedge_weights(const Wedge *wedge) {
    const WedgeSide *side = wedge->sides;
    if (wedge->kind == WEDGE_HALF_PLANE) return (WeightPath){WEIGHT_POINT, side->form, NULL};
    if (wedge->kind == WEDGE_SECTOR) return (WeightPath){WEIGHT_ARC, side->form, side[1].form};
    return (WeightPath){wedge->kind == WEDGE_RAY ? WEIGHT_HALF_CIRCLE : WEIGHT_CIRCLE, side->form,
                        side->inward};
}

/* The inertia of a side's `inward` form on the kernel of its `form`. */
static Inertia side_inertia_on_kernel(const WedgeSide *side) {
    fmpz_mat_struct *kernel = matrices_new(2, 0), *restricted = kernel + 1;
    matrix_kernel(kernel, side->form);
    matrix_congruence(restricted, side->inward, kernel);
    const Inertia inertia = matrix_inertia(restricted);
    matrices_free(kernel, 2);
    return inertia;
}

/* Without the apex, zero eigenvalues count. */
static slong index_within(const Wedge *wedge, Inertia inertia) {
    return inertia.positive + (wedge->has_apex ? 0 : inertia.zero);
}

/* The indices at an end of the path, from outside inwards. Where the cone has just one of the side and the
 * apex, the eigenvalues that vanish at this end are judged by their slopes. */
static void end_indices(slong indices[2], const Wedge *wedge, const WedgeSide *side, Inertia inertia) {
    indices[0] = indices[1] = index_within(wedge, inertia);
    if (!inertia.zero || side->included == wedge->has_apex) return;
    const Inertia slopes = side_inertia_on_kernel(side);
    if (wedge->has_apex) {
        indices[0] = inertia.positive + slopes.negative;
    } else {
        indices[0] = inertia.positive;
        indices[1] = inertia.positive + slopes.positive + slopes.zero;
    }
}

static PagePath path_of(const Wedge *wedge, const WeightPathInertia *along) {
    PagePath path = {.kind = wedge->kind == WEDGE_APEX ? PATH_CIRCLE : PATH_ARC};
    slong first[2], last[2];
    end_indices(first, wedge, wedge->sides, along->pieces[0].inertia);
    end_indices(last, wedge, wedge->sides + 1, along->pieces[along->count - 1].inertia);
    for (slong k = 0; k < 2; k++) *PUSH(path.indices, path.count) = first[k];
    for (slong i = 1; i < along->count - 1; i++)
        *PUSH(path.indices, path.count) = index_within(wedge, along->pieces[i].inertia);
    for (slong k = 1; k >= 0; k--) *PUSH(path.indices, path.count) = last[k];
    return path;
}

static Homology wedge_homology(const Wedge *wedge, slong n, Space space) {
    const WeightPath weights = wedge_weights(wedge);
    WeightPathInertia along = weight_path_inertia(&weights);
    const PagePath path = path_of(wedge, &along);
    Page page = page_of_path(&path, n);
    /* B7: if the index is constant round the circle, each pair of complex roots adds 1 to w1. */
    const slong top = page_top(&page);
    if (page.rows[top].above[1]) {
        const slong w1 = along.regular_size / 2 % 2;
        page.w1 = (Range){w1, w1};
        if (top == 1) page.rows[1].differential = page.w1;
    }
    Homology h = homology_of_page(&page, space);
    if (wedge->complemented) homology_complement(&h);
    page_clear(&page);
    flint_free(path.indices);
    weight_path_inertia_clear(&along);
    return h;
}

Homology two_forms_homology(const System *s, Space space) {
    Wedges wedges CLEARED_BY(wedges_clear) = wedges_of(s);
    Homology sum = homology_new(space, s->n);
    for (slong i = 0; i < wedges.count; i++) {
        Homology part = wedge_homology(wedges.pieces + i, s->n, space);
        homology_absorb(&sum, &part);
    }
    if (wedges.complemented) homology_complement(&sum);
    return sum;
}
