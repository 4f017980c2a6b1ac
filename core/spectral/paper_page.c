/* The paper's weights are negative, and Omega_(k-q) is where at least q + 1 eigenvalues are >= 0. */
#include "spectral/paper_page.h"

#include "pencil/weight_path.h"
#include "spectral/layers.h"

static Page page_of_arc(const fmpz_mat_struct *forms, slong count) {
    WeightPathInertia along =
        weight_path_inertia(&(WeightPath){count == 1 ? WEIGHT_POINT : WEIGHT_ARC, forms, forms + count - 1});
    const PagePath path = {.kind = PATH_ARC, .indices = NEW(slong, along.count), .count = along.count};
    for (slong i = 0; i < along.count; i++) path.indices[i] = forms->r - along.pieces[i].inertia.negative;
    const Page page = page_of_path(&path, forms->r);
    flint_free(path.indices);
    weight_path_inertia_clear(&along);
    return page;
}

bool paper_page(Page *page, const System *s, Error *error) {
    fmpz_mat_struct *negated = matrices_new(s->count, s->n);
    for (slong i = 0; i < s->count; i++) fmpz_mat_neg(negated + i, s->forms + i);
    if (s->count < 3) *page = page_of_arc(negated, s->count);
    const bool ok = s->count < 3 ||
                    layers_page(page, &(LayersQuery){.forms = negated, .index = INDEX_NONNEGATIVE}, error);
    matrices_free(negated, s->count);
    return ok;
}
