#include "adjacency/position.h"

#include "adjacency/walls.h"
#include "cad/affine_chart.h"

static bool is_affine(const Position *p) { return p->set->space == SPACE_AFFINE; }
/* The level of w on a sphere, and of x in affine space. */
static slong first_level(const Position *p) { return p->set->parameter != PARAMETER_NONE; }

/* Starts afresh, with the factors of the forms in the present frame. */
static bool add_forms(Position *p, Error *error) {
    slong levels[LIMIT_CELL_DIMENSION + 1];
    for (slong v = 0; v < p->set->variables; v++) levels[v] = first_level(p) + v;
    PolySet framed CLEARED_BY(poly_set_clear);
    poly_set_init_copy(&framed, p->set);
    if (!fmpz_mat_is_one(p->frame)) poly_set_change_frame(&framed, p->frame);
    fmpz_mpoly_t f;
    fmpz_mpoly_init(f, &p->cad.ring);
    cad_reset(&p->cad);
    bool ok = true;
    for (slong i = 0; ok && i < p->set->count; i++) {
        cad_import(f, &p->cad, &framed, i, levels);
        ok = cad_add(&p->cad, p->forms + i, f, error);
    }
    fmpz_mpoly_clear(f, &p->cad.ring);
    return ok;
}

static bool project(Position *p, Error *error) {
    Cad *cad = &p->cad;
    const slong vertical = cad->depth - position_has_vertical(p);
    if (!position_has_plane(p)) {
        if (!cad_project(cad, error)) return false;
        cell_init(&p->origin, cad);
        cell_fix_parameters(&p->origin, vertical);
        return true;
    }
    return (vertical == cad->depth || cad_project_level(cad, vertical, error)) &&
           plane_init(&p->plane, cad, vertical - 2, error);
}

static void clear_chart(Position *p) {
    if (position_has_plane(p)) plane_clear(&p->plane);
    else cell_clear(&p->origin);
}

/* The vertical direction comes last, after the two axes that follow `axis`. It is 1 along that one. */
static void set_vertical(Position *p, slong axis, slong first_slope, slong second_slope) {
    fmpz_mat_zero(p->frame);
    fmpz_one(AT(p->frame, 0, 0));
    for (slong column = 1; column <= 3; column++) fmpz_one(AT(p->frame, 1 + (axis + column) % 3, column));
    fmpz_set_si(AT(p->frame, 1 + (axis + 1) % 3, 3), first_slope);
    fmpz_set_si(AT(p->frame, 1 + (axis + 2) % 3, 3), second_slope);
}

/* Takes the axis in which the factors have the least degree, as that projects to the fewest curves. If none
 * will do, it takes a short slanted direction: the bad ones lie on a curve. */
static bool choose_vertical(Position *p, Error *error) {
    const slong top = p->cad.depth - 1;
    slong best = -1, least = WORD_MAX;
    for (slong axis = 2; axis >= 0; axis--) {
        set_vertical(p, axis, 0, 0);
        if (!add_forms(p, error)) return false;
        slong load = 0;
        for (slong i = 0; i < p->cad.levels[top].count; i++)
            load += fmpz_mpoly_degree_si(p->cad.levels[top].factors[i].poly, top, &p->cad.ring);
        if (load >= least || !cad_level_is_monic(&p->cad, top, first_level(p))) continue;
        best = axis;
        least = load;
    }
    if (best >= 0) {
        set_vertical(p, best, 0, 0);
        return add_forms(p, error);
    }
    uint64_t seed = 1;
    for (slong attempt = 0;; attempt++) {
        const slong slope = random_signed(&seed, 1 + attempt / 8);
        set_vertical(p, attempt % 3, slope, random_signed(&seed, 1 + attempt / 8));
        if (!add_forms(p, error)) return false;
        if (cad_level_is_monic(&p->cad, top, first_level(p))) return true;
    }
}

static bool project_affine(Position *p, Error *error) {
    fmpz_mat_one(p->frame);
    return (p->dimension == 3 ? choose_vertical(p, error) : add_forms(p, error)) && project(p, error);
}

/* The forms' factors are homogeneous, so those that are monic in the last variable miss its axis. */
static bool misses_the_poles(const Position *p) {
    for (slong level = first_level(p); level < p->cad.depth - 1; level++)
        if (p->cad.levels[level].count) return false;
    return cad_level_is_monic(&p->cad, p->cad.depth - 1, first_level(p));
}

static bool uses_level(const Factored *f, slong level) {
    for (slong i = 0; i < f->count; i++)
        if (f->uses[i].level == level) return true;
    return false;
}

/* The only factor of the level of w is w itself. A factor in x that loses degree at the parameter is a
 * multiple of w there. */
static bool equator_is_ordinary(const Position *p) {
    const Plane *plane = &p->plane;
    const slong w = first_level(p), x = w + 1, y = w + 2;
    bool ordinary = !plane->lines && cad_level_is_monic(&p->cad, y, first_level(p));
    for (slong i = 0; ordinary && i < p->cad.levels[x].count; i++)
        ordinary = plane->columns.slices[i].degree ==
                   fmpz_mpoly_degree_si(p->cad.levels[x].factors[i].poly, x, &p->cad.ring);
    for (slong level = y; level < p->cad.depth; level++)
        for (slong i = 0; ordinary && i < p->cad.levels[level].count; i++) {
            const Factor *factor = p->cad.levels[level].factors + i;
            ordinary = cell_sign(&plane->cursor, &factor->leading) && !uses_level(&factor->discriminant, w) &&
                       !uses_level(&factor->trailing, w);
            for (slong j = 0; ordinary && j < i; j++) ordinary = !uses_level(factor->resultants + j, w);
        }
    return ordinary;
}

/* The frames have a dominant diagonal, and so are invertible. The bad ones lie on a hypersurface. */
static bool project_sphere(Position *p, Error *error) {
    const slong n = p->dimension + 1;
    uint64_t seed = 1;
    for (slong bound = 4;; bound += bound / 2) {
        for (slong i = 0; i < n; i++)
            for (slong j = 0; j < n; j++)
                fmpz_set_si(AT(p->frame, i, j), random_signed(&seed, bound) + (i == j ? (n + 1) * bound : 0));
        if (!add_forms(p, error)) return false;
        if (p->dimension && !misses_the_poles(p)) continue;
        if (!project(p, error)) return false;
        if (!position_has_plane(p) || equator_is_ordinary(p)) return true;
        clear_chart(p);
    }
}

static void clear_projection(Position *p) {
    factored_free(p->forms, p->set->count);
    fmpz_mat_clear(p->frame);
    cad_clear(&p->cad);
}

bool position_init(Position *p, const PolySet *s, Error *error) {
    *p = (Position){.set = s, .dimension = poly_set_dimension(s)};
    if (p->dimension > LIMIT_CELL_DIMENSION)
        return fail(error, "adjacent cells are found in up to %d dimensions, not in %ld",
                    LIMIT_CELL_DIMENSION, p->dimension);
    if (s->parameter == PARAMETER_REAL)
        return fail(error, "adjacent cells are not found for a family of sets");
    if (parameter_is_compound(s->parameter))
        return fail(error,
                    "adjacent cells are not found for irrational coefficients beside a parameter or eps");
    if (!cad_init(&p->cad, s->parameter, CAD_WITHOUT_EPS, s->variables, error)) return false;
    p->forms = NEW(Factored, s->count);
    fmpz_mat_init(p->frame, p->dimension + 1, p->dimension + 1);
    if (!(is_affine(p) ? project_affine(p, error) : project_sphere(p, error))) {
        clear_projection(p);
        return false;
    }
    if (position_has_plane(p)) plane_sweep(&p->plane, NULL, NULL);
    return true;
}

void position_clear(Position *p) {
    clear_chart(p);
    clear_projection(p);
}

slong position_cell_count(const Position *p) { return position_has_plane(p) ? p->plane.complex.count : 1; }

slong position_stratum(const Position *p, slong cell) {
    return position_has_plane(p) ? p->plane.sites[cell].stratum : cell;
}

int position_cell_dimension(const Position *p, slong cell) {
    return position_has_plane(p) ? p->plane.complex.cells[cell].dimension : 0;
}

Cell *position_visit(Position *p, slong cell) {
    return position_has_plane(p) ? plane_visit(&p->plane, cell) : &p->origin;
}

int position_sign(const Position *p, slong cell, slong form) {
    return position_has_plane(p) ? plane_sign(&p->plane, cell, p->forms + form)
                                 : cell_sign(&p->origin, p->forms + form);
}
