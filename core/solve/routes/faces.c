/* The routes for many linear constraints, and for quadrics that become linear once their shared quadratic
 * parts are named. They cost the faces that the polyhedron has, and not the subsets of its constraints. */
#include <math.h>

#include "algebra/face_lattice.h"
#include "pencil/polyhedral.h"
#include "reduce/bounded.h"
#include "reduce/half_spaces.h"
#include "reduce/shared.h"
#include "solve/route.h"
#include "solve/solve.h"

enum { MOST_TANGENT_CONES = 100000 };

/* Near the upper bound theorem's number. */
static double likely_faces(slong half_spaces, slong dimension) {
    const slong d = FLINT_MIN(dimension, half_spaces);
    const slong spare = half_spaces - (d + 1) / 2;
    double vertices = 2;
    for (slong i = 0; i < d / 2; i++) vertices *= (double)(spare - i) / (double)(i + 1);
    return fmin(
        fmin(ldexp(1, (int)FLINT_MIN(half_spaces, 300)), ldexp(fmax(vertices, 1), (int)FLINT_MIN(d, 300))),
        NEVER_SECONDS);
}

/* The place of the only constraint that is no half-space; the count if there is none, and -1 if there are
 * more. */
static slong sole_quadric(const System *s) {
    slong place = s->formula.count;
    for (slong i = 0; i < s->formula.count; i++) {
        if (is_half_space(s, s->formula.parts + i)) continue;
        if (place < i || s->formula.parts[i].kind != FORMULA_ATOM) return -1;
        place = i;
    }
    return place;
}

static bool has_one_quadric(const Problem *problem) {
    const System *s = &problem->system;
    if (s->space != SPACE_AFFINE || s->layers > 1 || s->count < 2 || !suits_engines(problem)) return false;
    if (sole_quadric(s) >= 0) return true;
    for (slong i = 0; i < s->formula.count; i++)
        if (!inequality_side(s->formula.parts + i)) return false;
    return shared_quadratic_parts(s) == 1;
}

static double one_quadric_seconds(const Survey *survey) {
    const System *s = survey->system;
    const bool cut = survey->question == ASK_CHI && !survey->compact;
    const double faces = likely_faces(s->count + (cut ? FLINT_MAX(1, s->n - s->count) : 1), s->n);
    return 3e-4 + faces * (2e-5 + 1e-7 * pow((double)s->n, 3));
}

/* Cuts the set to a compact one of its homotopy type, by a proved small eps: a strict P < 0 becomes P <=
 * -eps, and walls at a distance of 1 / eps close the polyhedron. `side` is that of a strict quadric, or 0. */
static void make_compact(HalfSpaces *h, fmpz_mat_t form, int side) {
    const slong n = form->r, count = half_spaces_count(h);
    fmpz_mat_t directions, walls;
    fmpz_mat_init_set(directions, h->normals);
    for (slong i = 0; i <= count; i++) fmpz_zero(AT(directions, i, 0));
    slong *pivots = NEW(slong, n);
    const slong rank = matrix_pivots(pivots, directions);
    /* Coordinates that the normals leave free are bounded below. Minus the sum of all the normals then bounds
     * the rest. */
    fmpz_mat_init(walls, n - rank, n);
    for (slong j = 1, passed = 0; j < n; j++) {
        if (passed < rank && pivots[passed] == j) {
            passed++;
            continue;
        }
        fmpz_set_si(AT(walls, j - passed, j), -1);
        fmpz_one(AT(walls, 0, j));
    }
    for (slong i = 0; i < count; i++)
        _fmpz_vec_sub(AT(walls, 0, 0), AT(walls, 0, 0), AT(directions, i, 0), n);
    slong bits = FLINT_MAX(FLINT_ABS(fmpz_mat_max_bits(form)), FLINT_ABS(fmpz_mat_max_bits(h->normals)));
    bits = FLINT_MAX(bits, FLINT_ABS(fmpz_mat_max_bits(walls))) + 1;
    const ulong shift = (ulong)cone_parts_precision(n, bits);
    for (slong i = 0; i < walls->r; i++) {
        fmpz_set_si(AT(walls, i, 0), -1);
        fmpz_mul_2exp(AT(walls, i, 0), AT(walls, i, 0), shift);
    }
    for (slong i = 0; i < count; i++) {
        if (!h->strict[i]) continue;
        _fmpz_vec_scalar_mul_2exp(AT(h->normals, i, 0), AT(h->normals, i, 0), n, shift);
        fmpz_add_ui(AT(h->normals, i, 0), AT(h->normals, i, 0), 1);
    }
    if (side) fmpz_mat_scalar_mul_2exp(form, form, shift);
    fmpz_add_si(AT(form, 0, 0), AT(form, 0, 0), side);
    matrix_append_rows(h->normals, walls);
    flint_free(h->strict);
    h->strict = NEW(bool, h->normals->r);
    flint_free(pivots);
    fmpz_mat_clear(directions);
    fmpz_mat_clear(walls);
}

/* With X0 last, only one vector in the basis of a face has the long numbers of eps. */
static void move_first_coordinate_last(fmpz_mat_t form, fmpz_mat_t normals) {
    fmpz_mat_t turn;
    fmpz_mat_init(turn, form->r, form->r);
    for (slong j = 0; j < form->r; j++) fmpz_one(AT(turn, (j + 1) % form->r, j));
    matrix_congruence(form, form, turn);
    matrix_multiply(normals, normals, turn);
    fmpz_mat_clear(turn);
}

static bool add_one_quadric(Answer *sum, const System *s, Question question, Error *error) {
    const slong place = sole_quadric(s);
    if (place < 0) return fail(error, "the quadrics do not share one quadratic part");
    int signs = SIGNS_ANY;
    fmpz_mat_t form;
    fmpz_mat_init(form, s->n, s->n);
    if (place < s->formula.count) {
        signs = s->formula.parts[place].signs;
        fmpz_mat_set(form, s->forms + s->formula.parts[place].form);
    }
    HalfSpaces h;
    half_spaces_init(&h, s);
    if (question == ASK_CHI) {
        make_compact(&h, form, (signs == SIGN_NEGATIVE) - (signs == SIGN_POSITIVE));
        signs |= SIGN_ZERO;
    }
    move_first_coordinate_last(form, h.normals);
    ConeParts parts;
    const bool ok = cone_parts(&parts, form, h.normals, h.strict, error);
    if (signs & SIGN_NEGATIVE) steps_add_constant(&sum->chi, parts.whole - parts.above);
    if (signs & SIGN_POSITIVE) steps_add_constant(&sum->chi, parts.whole - parts.below);
    if (signs & SIGN_ZERO) steps_add_constant(&sum->chi, parts.below + parts.above - parts.whole);
    half_spaces_clear(&h);
    fmpz_mat_clear(form);
    return ok;
}

static bool run_one_quadric(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const bool compact = problem->question == ASK_CHI && formula_is_closed(&s->formula) && proved_bounded(s);
    const bool shared = sole_quadric(s) < 0;
    System graph CLEARED_BY(system_clear) = shared ? name_quadratic_parts(s) : system_copy(s);
    if (shared) job_note(job, "shared quadratic parts");
    job_note(job, "faces of the polyhedron");
    return add_one_quadric(sum, &graph, compact ? ASK_BOREL_MOORE : problem->question, job->error);
}

const Route FACES_ROUTE = {.name = "faces",
                           .questions = ASK_CHARACTERISTIC,
                           .kind = ROUTE_MAY_DECLINE,
                           .applies = has_one_quadric,
                           .seconds = one_quadric_seconds,
                           .run = run_one_quadric};

/* The closed inequalities alone, as half-spaces in x and in the shared quadratic parts. */
static void closed_half_spaces(HalfSpaces *h, const System *s) {
    System graph CLEARED_BY(system_clear) =
        shared_quadratic_parts(s) ? name_quadratic_parts(s) : system_copy(s);
    for (slong i = 0; i < graph.formula.count; i++)
        if (!(graph.formula.parts[i].signs & SIGN_ZERO)) formula_clear(graph.formula.parts + i);
    half_spaces_init(h, &graph);
}

static bool has_spare_half_spaces(const Problem *problem) {
    const System *s = &problem->system;
    if (s->space != SPACE_AFFINE || s->layers > 1 || s->count < 5) return false;
    HalfSpaces h CLEARED_BY(half_spaces_clear);
    closed_half_spaces(&h, s);
    const bool spare = half_spaces_count(&h) > matrix_rank_lower_bound(h.normals);
    return spare && !has_one_quadric(problem);
}

static double tangent_cones_seconds(const Survey *survey) {
    return 2e-3 * likely_faces(survey->system->count, survey->system->n - 1);
}

/* The dimension of a face modulo the lineality, if it is bounded and not empty; else -1. */
static slong bounded_dimension(const FaceLattice *lattice, const PolyhedronFace *face) {
    fmpz_mat_t rays;
    fmpz_mat_init(rays, lattice->rays->r, lattice->rays->c);
    bool bounded = true;
    for (slong r = 0, row = 0; r < rays->r; r++) {
        if (!bits_have(face->rays, r)) continue;
        bounded &= !fmpz_is_zero(AT(lattice->rays, r, 0));
        _fmpz_vec_set(AT(rays, row++, 0), AT(lattice->rays, r, 0), rays->c);
    }
    const slong dimension = bounded ? fmpz_mat_rank(rays) - 1 : -1;
    fmpz_mat_clear(rays);
    return dimension;
}

/* Brianchon and Gram: the indicator of a polyhedron is the sum of (-1)^dim times that of the tangent cone,
 * over its bounded faces. The cones are closed, so chi is additive over them, as chi_bm is. */
static bool run_tangent_cones(Answer *sum, Job *job, const Problem *problem) {
    HalfSpaces h CLEARED_BY(half_spaces_clear);
    FaceLattice lattice CLEARED_BY(face_lattice_clear);
    closed_half_spaces(&h, &problem->system);
    bool ok = face_lattice_init(&lattice, h.normals, MOST_TANGENT_CONES) ||
              decline(job, "the polyhedron has too many faces");
    job_note(job, "tangent cones of the polyhedron");
    for (const PolyhedronFace *face = lattice.faces; ok && face < lattice.faces + lattice.count; face++) {
        const slong dimension = bounded_dimension(&lattice, face);
        if (dimension < 0) continue;
        System cone = system_copy(&problem->system);
        slong dropped = 0;
        for (slong i = 0; i < half_spaces_count(&h); i++) {
            if (bits_have(face->tight, i)) continue;
            cone.formula.parts[h.parts[i]].signs = SIGNS_ANY;
            dropped++;
        }
        if (dropped) {
            ok = add_piece(sum, job, cone, problem->question, parity_sign(dimension));
        } else {
            system_clear(&cone);
            ok = decline(job, "the polyhedron is a cone");
        }
    }
    return ok;
}

const Route TANGENT_CONES_ROUTE = {.name = "tangent cones",
                                   .questions = ASK_CHARACTERISTIC,
                                   .kind = ROUTE_MAY_DECLINE,
                                   .applies = has_spare_half_spaces,
                                   .seconds = tangent_cones_seconds,
                                   .run = run_tangent_cones};
