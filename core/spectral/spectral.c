/* The paper's weights are negative, and Omega_(k-q) is where at least q + 1 eigenvalues are >= 0. */
#include "spectral/spectral.h"

#include "pencil/walk.h"
#include "spectral/relief.h"

static Page page_of_arc(const fmpz_mat_struct *forms, slong count) {
    Walk walk = walk_new(&(Course){count == 1 ? COURSE_POINT : COURSE_ARC, forms, forms + count - 1});
    const Path path = {.kind = PATH_ARC, .heights = NEW(slong, walk.count), .count = walk.count};
    for (slong i = 0; i < walk.count; i++) path.heights[i] = forms->r - walk.stations[i].inertia.negative;
    const Page page = page_of_path(&path, forms->r);
    flint_free(path.heights);
    walk_clear(&walk);
    return page;
}

static bool page_of_triangle(Page *page, const fmpz_mat_struct *forms, Error *error) {
    Terrain terrain;
    const bool ok = terrain_init(&terrain, forms, 0, error);
    if (ok) *page = relief_page(&terrain, INDEX_NONNEGATIVE);
    terrain_clear(&terrain);
    return ok;
}

bool paper_page(Page *page, const System *s, Error *error) {
    fmpz_mat_struct *negated = matrices_new(s->count, s->n);
    for (slong i = 0; i < s->count; i++) fmpz_mat_neg(negated + i, s->forms + i);
    if (s->count < 3) *page = page_of_arc(negated, s->count);
    const bool ok = s->count < 3 || page_of_triangle(page, negated, error);
    matrices_free(negated, s->count);
    return ok;
}
