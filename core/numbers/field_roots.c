#include "numbers/field_roots.h"

#include "numbers/point.h"

enum { GENERATOR, UNKNOWN };

/* Keeps the roots of f(generator, y) among those of its norm, which also has those of its conjugates. */
static bool roots_over_field(Algebraics *roots, const Mpoly *f, const Algebraic *generator, const Ring *ring,
                             Error *error) {
    Algebraics candidates = {0};
    Point point;
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    const bool ok = point_norm(dense, f, generator, UNKNOWN, ring, error);
    if (ok) algebraic_real_roots(&candidates, dense);
    point_init(&point, ring);
    point_push_number(&point, generator);
    for (slong i = 0; i < candidates.count; i++) {
        point_push_number(&point, candidates.items + i);
        if (!point_sign(f, &point)) algebraics_push(roots, candidates.items + i);
        point_pop(&point);
    }
    point_clear(&point);
    algebraics_clear(&candidates);
    fmpz_poly_clear(dense);
    return ok;
}

static bool irrational_roots(Algebraics *roots, const Poly *p, const Names *names, Error *error) {
    Coefficients c;
    Ring ring;
    Poly renamed = {0};
    fmpz_mpoly_t f;
    fmpq_t scale;
    ring_init(&ring, 2);
    fmpz_mpoly_init(f, &ring);
    fmpq_init(scale);
    slong *image = NEW(slong, names->count);
    for (slong v = 0; v < names->count; v++) image[v] = name_is_number(names->name[v]) ? GENERATOR : UNKNOWN;
    poly_append(&renamed, p, 1);
    poly_rename(&renamed, image);
    poly_to_mpoly(f, scale, &renamed, &ring);
    const bool ok =
        coefficients_init(&c, p, 1, names, error) && roots_over_field(roots, f, &c.generator, &ring, error);
    coefficients_clear(&c);
    flint_free(image);
    poly_clear(&renamed);
    fmpq_clear(scale);
    fmpz_mpoly_clear(f, &ring);
    fmpz_mpoly_ctx_clear(&ring);
    return ok;
}

bool poly_real_roots(Algebraics *roots, const Poly *p, const Names *names, Error *error) {
    if (poly_has_numbers(p, names)) return irrational_roots(roots, p, names, error);
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    poly_get_dense(dense, p);
    algebraic_real_roots(roots, dense);
    fmpz_poly_clear(dense);
    return true;
}
