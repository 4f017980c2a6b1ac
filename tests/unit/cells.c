/* Adjacent cells: the complexes are regular, their signs are right, and their drawings lie on the curves. */
#include <math.h>

#include "adjacency/walls.h"
#include "draw/drawing.h"
#include "unit.h"

/* Closure is transitive, and between two cells whose dimensions differ by two lie exactly two. */
static bool has_diamonds(const Complex *complex, const ComplexCell *cell, slong *between) {
    bool ok = true;
    for (slong i = 0; i < cell->face_count; i++) ok &= between[cell->faces[i]]++ == 0;
    for (slong i = 0; i < cell->face_count; i++) {
        const ComplexCell *face = complex->cells + cell->faces[i];
        ok &= face->dimension < cell->dimension;
        for (slong j = 0; j < face->face_count; j++) ok = ok && between[face->faces[j]]++ > 0;
    }
    for (slong i = 0; i < cell->face_count; i++) {
        if (complex->cells[cell->faces[i]].dimension == cell->dimension - 2)
            ok &= between[cell->faces[i]] == 1 + 2;
        between[cell->faces[i]] = 0;
    }
    return ok;
}

/* Besides, the boundary of a bounded cell has the chi of a sphere, and an edge of a plane lies in two faces.
 */
static bool looks_regular(const Complex *complex, slong dimension) {
    slong *between = NEW(slong, complex->count), *cofaces = NEW(slong, complex->count);
    bool ok = true;
    for (const ComplexCell *cell = complex->cells; ok && cell < complex->cells + complex->count; cell++) {
        slong chi = parity_sign(cell->dimension);
        for (slong i = 0; i < cell->face_count; i++) {
            chi += parity_sign(complex->cells[cell->faces[i]].dimension);
            cofaces[cell->faces[i]]++;
        }
        ok = has_diamonds(complex, cell, between) && (cell->unbounded || chi == 1);
    }
    for (slong i = 0; ok && i < complex->count; i++)
        ok = complex->cells[i].dimension != dimension - 1 || cofaces[i] == 2;
    flint_free(between);
    flint_free(cofaces);
    return ok;
}

/* The union retracts to the complex of chains of chosen cells. The chains that end in a cell count with
 * signs to 1 minus the count of those that end in its faces. */
static slong complex_euler(const Complex *complex, const bool *chosen) {
    slong *chains = NEW(slong, complex->count);
    slong sum = 0;
    for (int dimension = 0, top = 0; dimension <= top; dimension++)
        for (slong i = 0; i < complex->count; i++) {
            const ComplexCell *cell = complex->cells + i;
            top = FLINT_MAX(top, cell->dimension);
            if (!chosen[i] || cell->dimension != dimension) continue;
            chains[i] = 1;
            for (slong j = 0; j < cell->face_count; j++) chains[i] -= chains[cell->faces[j]];
            sum += chains[i];
        }
    flint_free(chains);
    return sum;
}

/* Few terms with small coefficients make cusps, isolated points and asymptotes common. */
static void random_curve(Mpoly *f, const Ring *ring, uint64_t *seed) {
    fmpz_mpoly_zero(f, ring);
    for (uint64_t terms = 2 + random_next(seed) % 4; terms; terms--) {
        const ulong across = random_next(seed) % 5;
        const ulong exponents[] = {across, random_next(seed) % (6 - across)};
        fmpz_mpoly_set_coeff_si_ui(f, random_signed(seed, 2), exponents, ring);
    }
}

/* A zero is only checked to many bits: its proof would cost more than the sweep. */
static bool has_sign(const Mpoly *f, Point *point, int sign) {
    if (sign) return point_sign(f, point) == sign;
    arb_t value;
    arb_init(value);
    point_evaluate(value, f, point, 512);
    const bool tiny = ball_proves_zero(value, 100);
    arb_clear(value);
    return tiny;
}

enum { CURVES = 2, CONDITIONS = 9 };

/* Checks the complex and the samples, and finds the components and chi of each sign condition. */
static bool survey_plane(slong *invariants, const Mpoly *curves) {
    Cad cad;
    Plane plane;
    Factored factored[CURVES] = {0};
    Error error;
    bool ok = cad_init(&cad, PARAMETER_NONE, CAD_WITHOUT_EPS, 2, &error);
    for (int i = 0; i < CURVES; i++) ok = ok && cad_add(&cad, factored + i, curves + i, &error);
    if (!ok || !plane_init(&plane, &cad, 0, &error)) return false;
    plane_sweep(&plane, NULL, NULL);
    const slong count = plane.complex.count;
    bool *chosen = NEW(bool, CONDITIONS *count);
    slong *labels = NEW(slong, count);
    ok = looks_regular(&plane.complex, 2);
    for (slong cell = 0; cell < count; cell++) {
        Point *sample = &plane_visit(&plane, cell)->point;
        slong condition = 0;
        for (int i = 0; i < CURVES; i++) {
            const int sign = plane_sign(&plane, cell, factored + i);
            ok = ok && has_sign(curves + i, sample, sign);
            condition = 3 * condition + sign + 1;
        }
        chosen[condition * count + cell] = true;
    }
    for (slong i = 0; i < CONDITIONS; i++) {
        invariants[2 * i] = complex_components(labels, &plane.complex, chosen + i * count);
        invariants[2 * i + 1] = complex_euler(&plane.complex, chosen + i * count);
    }
    flint_free(chosen);
    flint_free(labels);
    plane_clear(&plane);
    for (int i = 0; i < CURVES; i++) factored_clear(factored + i);
    cad_clear(&cad);
    return ok;
}

/* Even in y, so that its folds come in pairs over numbers of high degree. */
static void mirrored_curve(Mpoly *f, const Ring *ring, uint64_t *seed) {
    const ulong degree = 8;
    fmpz_mpoly_zero(f, ring);
    for (ulong up = 0; up <= degree; up += 2)
        for (ulong across = 0; across + up <= degree; across++)
            fmpz_mpoly_set_coeff_si_ui(f, random_signed(seed, 1 << 30), (const ulong[]){across, up}, ring);
}

static bool sweeps_in_two_directions_agree(void) {
    Ring ring;
    ring_init(&ring, 2);
    Mpoly *curves = mpolys_new(CURVES, &ring), *swap = mpolys_new(2, &ring);
    fmpz_mpoly_gen(swap, 1, &ring);
    fmpz_mpoly_gen(swap + 1, 0, &ring);
    uint64_t seed = 3;
    bool ok = true;
    for (int round = 0; ok && round < 150; round++) {
        slong across[2 * CONDITIONS], upwards[2 * CONDITIONS];
        for (int i = 0; i < CURVES; i++)
            (round % 50 ? random_curve : mirrored_curve)(curves + i, &ring, &seed);
        ok = survey_plane(across, curves);
        for (int i = 0; i < CURVES; i++) mpoly_compose(curves + i, curves + i, swap, &ring, &ring);
        ok = ok && survey_plane(upwards, curves) && memcmp(across, upwards, sizeof across) == 0;
        if (!ok) printf("round %d\n", round);
    }
    mpolys_free(curves, CURVES, &ring);
    mpolys_free(swap, 2, &ring);
    fmpz_mpoly_ctx_clear(&ring);
    return ok;
}

static System random_system(Space space, slong n, uint64_t *seed) {
    System s = system_new(space, n, PARAMETER_NONE, 1);
    for (slong i = 0; i < 2; i++) {
        fmpz_mat_struct *form = system_add_form(&s);
        for (uint64_t terms = 2 + random_next(seed) % 4; terms; terms--) {
            const slong row = (slong)(random_next(seed) % (ulong)n),
                        column = (slong)(random_next(seed) % (ulong)n);
            fmpz_set_si(AT(form, row, column), random_signed(seed, 2));
            fmpz_set(AT(form, column, row), AT(form, row, column));
        }
        formula_add(&s.formula, formula_atom(i, SIGNS_LE));
    }
    return s;
}

static double shape_substitutions(const PolyShape *shape) { return (double)shape->substituted; }

static PolySet polynomials_of(const System *s) {
    PolySet set;
    Error error;
    poly_set_init(&set, s, shape_substitutions, &error);
    return set;
}

static void attach(void *complex, slong cell, slong face) { complex_attach(complex, cell, face); }

static bool cellulations_are_regular(void) {
    uint64_t seed = 4;
    bool ok = true;
    for (int round = 0; ok && round < 96; round++) {
        System s = random_system(round % 2 ? SPACE_SPHERE : SPACE_AFFINE, 2 + round % 3, &seed);
        Cellulation c;
        Error error;
        PolySet set CLEARED_BY(poly_set_clear) = polynomials_of(&s);
        if (!cellulation_init(&c, &set, CUT_EVERYWHERE, &error)) return false;
        Complex complex = {0};
        for (slong i = 0; i < c.count; i++) {
            complex_add(&complex, c.kinds[i].dimension);
            complex.cells[i].unbounded = c.kinds[i].unbounded;
        }
        cellulation_each_incidence(&c, attach, &complex);
        ok = looks_regular(&complex, s.n - 1);
        complex_clear(&complex);
        if (!ok) printf("round %d\n", round);
        cellulation_clear(&c);
        system_clear(&s);
    }
    return ok;
}

/* About the distance from a point to the nearest of the quadrics, which is at most |f| / |grad f| where f is
 * not nearly singular. A singular one is within the root of |f|. */
static double distance_to_quadrics(const System *s, const double *point) {
    const bool affine = s->space == SPACE_AFFINE;
    double vector[4] = {1}, nearest = HUGE_VAL;
    for (slong i = 0; i < 3; i++) vector[i + affine] = point[i];
    for (const fmpz_mat_struct *form = s->forms; form < s->forms + s->count; form++) {
        double value = 0, slope = 0;
        for (slong i = 0; i < s->n; i++) {
            double row = 0;
            for (slong j = 0; j < s->n; j++) row += fmpz_get_d(AT(form, i, j)) * vector[j];
            value += row * vector[i];
            slope += i >= affine ? 4 * row * row : 0;
        }
        if (!fmpz_mat_is_zero(form))
            nearest = fmin(nearest, fmin(fabs(value) / sqrt(slope), sqrt(fabs(value))));
    }
    return nearest;
}

static bool edge_follows_its_curve(Drawing *d, slong index, const System *s) {
    const DrawnCell *edge = d->cells + index;
    drawing_trace(d, index);
    bool ok = edge->point_count >= 2;
    for (slong end = 0; ok && end < 2; end++)
        for (slong i = 0; i < 3 && edge->boundary[end] != NO_VERTEX; i++)
            ok &= d->cells[edge->boundary[end]].points[i] ==
                  edge->points[3 * end * (edge->point_count - 1) + i];
    for (slong p = 1; ok && edge->vanishing && p < edge->point_count; p++) {
        double middle[3];
        bool seen = true;
        for (slong i = 0; i < 3; i++) {
            middle[i] = (edge->points[3 * p + i] + edge->points[3 * p + i - 3]) / 2;
            seen &= fabs(middle[i]) <= d->window.high[i];
        }
        ok = !seen || distance_to_quadrics(s, middle) <= 2 * d->window.tolerance;
    }
    return ok;
}

static bool polylines_follow_their_curves(void) {
    const Window window = {.low = {-3, -3, -3}, .high = {3, 3, 3}, .tolerance = 0.002};
    uint64_t seed = 5;
    bool ok = true;
    for (int round = 0; ok && round < 45; round++) {
        System s = random_system(round % 3 ? SPACE_AFFINE : SPACE_SPHERE, 3 + (round % 3 == 2), &seed);
        Drawing d;
        Error error;
        PolySet set CLEARED_BY(poly_set_clear) = polynomials_of(&s);
        if (!drawing_init(&d, &set, &window, &error)) return false;
        for (slong i = 0; ok && i < d.count; i++)
            ok = d.cells[i].dimension != 1 || edge_follows_its_curve(&d, i, &s);
        if (!ok) printf("round %d\n", round);
        drawing_clear(&d);
        system_clear(&s);
    }
    return ok;
}

const Test CELL_TESTS[] = {{"plane curves swept in two directions", sweeps_in_two_directions_agree},
                           {"the cells of space and of spheres are regular", cellulations_are_regular},
                           {"polylines follow their curves", polylines_follow_their_curves},
                           {0}};
