/* The route for one quadric among many linear constraints, and for quadrics that become so once their shared
 * quadratic part is named. It costs the faces that the polyhedron has, and not the subsets of its
 * constraints. */
#include <math.h>

#include "pencil/polyhedral.h"
#include "reduce/bounded.h"
#include "reduce/half_spaces.h"
#include "reduce/shared.h"
#include "solve/route.h"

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
