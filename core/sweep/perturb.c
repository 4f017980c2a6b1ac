#include "sweep/perturb.h"

#include <math.h>

#include "base/runtime.h"
#include "floating/dense.h"
#include "sweep/balance.h"
#include "sweep/node_value.h"
#include "sweep/search.h"

/* How many times the work of the survey a count gets at first, and how that grows. */
static const double WORK_FACTOR = 30;

/* What the survey found on one face. */
typedef struct {
    uint64_t mask;
    FaceBasis basis;
    FaceScaling scaling;
    NodeBalls nodes;
} FaceSurvey;

/* It holds for the forms P + t * direction, for 0 <= t <= 2^-exponent. */
typedef struct {
    FaceSurvey *faces;
    slong count, exponent;
    slong cells; /* those that the nodes give the set at t = 0 */
    int signs;   /* of their values there */
} ConeSurvey;

/* The first form of a cone with normals is no constraint. */
static slong first_constraint(const Cone *cone) { return cone->normals->r > 0; }

/* A singular point has weights on the equations and on some of the inequalities. */
static bool find_nodes(NodeBalls *nodes, double *drift, const Rounded *rounded, Budget *budget) {
    const Cone *cone = rounded->face->cone;
    bool ok = true;
    for (uint64_t support = 1; ok && support < UINT64_C(1) << cone->count; support++) {
        FormRole roles[MAX_SWEEP_FORMS];
        bool wanted = true;
        for (slong i = 0; i < cone->count; i++) {
            const bool tight = support >> i & 1, idle = i < first_constraint(cone);
            roles[i] = idle ? ROLE_NONE : tight ? ROLE_TIGHT : ROLE_SLACK;
            wanted &= tight ? !idle : cone->signs[i] != SIGN_ZERO;
        }
        if (!wanted) continue;
        const Query query = rounded_query(rounded, roles);
        ok = search_singular(nodes, drift, &query, budget);
    }
    return ok;
}

static bool meets_strict_constraint(const NodeBall *node, const Face *face) {
    bool strict = face->vanishing & face->cone->strict;
    for (slong i = 0; i < node->size - node->n; i++)
        strict |= face->cone->signs[node->index[i]] == SIGN_NEGATIVE;
    return strict;
}

/* S2: adds the signed cells that the nodes give the set. Returns the union of the signs of their values, or
 * -1 if one is open. The mirror image of a node has the opposite value and Hessian. */
static int add_cells(slong *cells, const NodeBalls *nodes, const Face *face, const FaceScaling *scaling,
                     Budget *budget) {
    int signs = 0;
    for (slong i = 0; i < nodes->count; i++) {
        const NodeBall *node = nodes->items + i;
        if (!node->multiplicity) continue;
        const int sign = node_value_sign(node, face, scaling, budget);
        if (sign == SIGNS_ANY) return -1;
        const int with_cell = meets_strict_constraint(node, face) ? SIGN_NEGATIVE : SIGNS_LE;
        const slong cell = (slong)node->sign * node->multiplicity, dimension = 2 * node->n - node->size;
        if (sign & with_cell) *cells += cell;
        if (node->mirrored && (signs_mirrored(sign) & with_cell)) *cells += cell * parity_sign(dimension);
        signs |= sign;
    }
    return signs;
}

static bool survey_face(ConeSurvey *survey, Face *face, const Cone *direction, uint64_t mask,
                        Budget *budget) {
    FaceSurvey *surveyed = PUSH(survey->faces, survey->count);
    surveyed->mask = mask;
    face_basis_init(&surveyed->basis, face);
    face_adopt(face, &surveyed->basis);
    Rounded rounded CLEARED_BY(rounded_clear);
    rounded_init(&rounded, face, surveyed->basis.shifts, mask);
    rounded_limit_vertex_scale(&rounded);
    surveyed->scaling = rounded.scaling;
    double drift = 1;
    const bool found = find_nodes(&surveyed->nodes, &drift, &rounded, budget);
    const int signs =
        found ? add_cells(&survey->cells, &surveyed->nodes, face, &surveyed->scaling, budget) : -1;
    Face along;
    if (signs >= 0 && face_init(&along, direction, mask)) {
        face_adopt(&along, &surveyed->basis);
        const slong exponent = rounded_size_of(&rounded, &along, drift);
        survey->exponent = FLINT_MAX(survey->exponent, exponent);
        survey->signs |= signs;
        face_clear(&along);
    }
    return signs >= 0;
}

static bool survey_cone(ConeSurvey *survey, const Cone *cone, const Cone *direction, Budget *budget) {
    bool ok = true;
    for (uint64_t mask = 0; ok && mask < UINT64_C(1) << cone->normals->r; mask++) {
        Face face;
        if (!face_init(&face, cone, mask)) continue;
        ok = survey_face(survey, &face, direction, mask, budget);
        face_clear(&face);
    }
    return ok;
}

static void survey_clear(ConeSurvey *survey) {
    for (slong i = 0; i < survey->count; i++) {
        face_basis_clear(&survey->faces[i].basis);
        nodes_clear(&survey->faces[i].nodes);
    }
    flint_free(survey->faces);
}

/* The same cone, and so the same bases of its faces, with generic forms, each in scale with the one that it
 * stands for. Their entries split multiple eigenvalues, and their bias moves the value of a node, nearly as
 * far as their norm allows. */
static void choose_direction(Cone *direction, const Cone *cone) {
    uint64_t seed = 1;
    cone_init_copy(direction, cone);
    direction->shifts = memcpy(NEW(slong, cone->n), cone->shifts, (size_t)cone->n * sizeof(slong));
    const slong *shifts = cone->shifts;
    slong tops[MAX_SWEEP_FORMS], highest = 0, lift = 0;
    for (slong a = 0; a < cone->n; a++) highest = FLINT_MAX(highest, shifts[a]);
    for (slong i = 0; i < cone->count; i++) {
        tops[i] = dense_top_exponent(cone->forms + i, shifts);
        lift = FLINT_MAX(lift, 2 * highest - tops[i]);
    }
    if (first_constraint(cone)) fmpz_mat_zero(direction->forms);
    for (slong i = first_constraint(cone); i < cone->count; i++)
        generic_form(direction->forms + i, 0.6 * sqrt((double)cone->n), shifts, tops[i] + lift, &seed);
}

/* One face's share of chi at the end of the segment, less the cells of its nodes there. */
static bool add_moved_share(slong *chi, const Face *face, const FaceSurvey *surveyed, slong exponent,
                            MorseOrder order, Budget *budget) {
    FaceScaling scaling = surveyed->scaling;
    for (slong i = 0; i < face->cone->count; i++) scaling.levels[i] -= exponent;
    slong cells = 0;
    const int signs = add_cells(&cells, &surveyed->nodes, face, &scaling, budget);
    if (signs < 0 || signs & SIGN_ZERO) return false;
    *chi -= cells;
    if (cone_is_odd_manifold(face->cone)) return true;
    Rounded rounded CLEARED_BY(rounded_clear);
    Measured share = {0};
    rounded_init(&rounded, face, scaling.shifts, 1 + order);
    const bool ok = morse_share(&share, &rounded, order, budget);
    *chi += share.chi;
    return ok;
}

/* Turns the direction into the end of the segment, times 2^exponent. */
static void move(Cone *direction, const Cone *cone, slong exponent) {
    fmpz_t factor;
    fmpz_init(factor);
    fmpz_one(factor);
    fmpz_mul_2exp(factor, factor, (ulong)exponent);
    for (slong i = 0; i < cone->count; i++)
        fmpz_mat_scalar_addmul_fmpz(direction->forms + i, cone->forms + i, factor);
    fmpz_clear(factor);
}

static bool measure_moved(slong *chi, const Cone *moved, const ConeSurvey *survey, MorseOrder order,
                          Budget *budget) {
    progress_begin("sweeping boxes", 0);
    *chi = survey->cells;
    bool ok = true;
    for (slong i = 0; ok && i < survey->count; i++) {
        Face face;
        ok = face_init(&face, moved, survey->faces[i].mask);
        if (!ok) break;
        face_adopt(&face, &survey->faces[i].basis);
        ok = add_moved_share(chi, &face, survey->faces + i, survey->exponent, order, budget);
        face_clear(&face);
    }
    return ok;
}

/* In one order the given system may have a whole curve of critical points, which the perturbation breaks only
 * at a great cost. So each order is first tried briefly. */
static bool measure_in_some_order(slong *chi, const Cone *moved, const ConeSurvey *survey,
                                  double survey_seconds, Budget *budget) {
    double allowed = survey_seconds + 1e-3;
    for (;;) {
        allowed *= WORK_FACTOR;
        bool cut_short = false;
        for (MorseOrder order = ORDER_GIVEN; order <= ORDER_REVERSED; order++) {
            const double granted = fmin(allowed, budget->seconds);
            Budget trial = {.seconds = granted, .share = budget->share};
            const bool ok = measure_moved(chi, moved, survey, order, &trial);
            budget->seconds -= trial.exhausted ? granted : granted - trial.seconds;
            budget->exhausted |= !ok && !(budget->seconds > 0);
            if (ok || budget->exhausted) return ok;
            cut_short |= trial.exhausted;
        }
        if (!cut_short) return false;
    }
}

bool perturbed_euler(Measured *measured, const Cone *cone, Budget *budget) {
    Cone direction CLEARED_BY(cone_clear);
    ConeSurvey survey CLEARED_BY(survey_clear) = {0};
    const Budget before = *budget;
    choose_direction(&direction, cone);
    progress_begin("seeking singular points", 0);
    bool ok = survey_cone(&survey, cone, &direction, budget);
    if (ok) {
        move(&direction, cone, survey.exponent);
        measured->transversal = !(survey.signs & SIGN_ZERO);
        ok = measure_in_some_order(&measured->chi, &direction, &survey, before.seconds - budget->seconds,
                                   budget);
    }
    return ok;
}

int survey_node_signs(const Cone *cone, Budget *budget) {
    ConeSurvey survey CLEARED_BY(survey_clear) = {0};
    return survey_cone(&survey, cone, cone, budget) ? survey.signs : SIGNS_ANY;
}
