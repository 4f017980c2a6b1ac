#include "spectral/homogeneous.h"

#include "algebra/charpoly.h"
#include "floating/definite.h"
#include "pencil/weight_path.h"
#include "spectral/layers.h"
#include "spectral/triangle.h"
#include "spectral/two_forms.h"
#include "spectral/wedges.h"

/* With eps, a decomposition has three dimensions. */
enum { SHIFTED_BLOCK_MOST = 4 };

/* Each form is to be negative, at most zero, or zero. */
typedef struct {
    fmpz_mat_struct *forms;
    int signs[3];
    CurveTracer *tracer; /* or NULL */
} Triple;

static slong forms_with(const Triple *triple, int signs) {
    slong bits = 0;
    for (slong i = 0; i < 3; i++) bits |= (slong)(triple->signs[i] == signs) << i;
    return bits;
}

/* Whether the conjunction, in the coordinates of an affine system, is proved to have no point with X0 = 0. */
static bool triple_misses_infinity(const Triple *triple) {
    System s CLEARED_BY(system_clear) = system_new(SPACE_AFFINE, triple->forms->r, PARAMETER_NONE, 1);
    for (slong i = 0; i < 3; i++) {
        fmpz_mat_set(system_add_form(&s), triple->forms + i);
        formula_add(&s.formula, formula_atom(i, triple->signs[i]));
    }
    return misses_infinity(&s, NULL);
}

/* The hypothesis of B2: whether it is proved that no M(w) has a kernel vector in the conjunction. Only the
 * weights of the one or two constraints that are not strict can. A kernel lies in X0 = 0 if it is no larger
 * than that of the quadratic part, and is then harmless if the conjunction has no point there: that is worth
 * trying in affine space. */
static bool closed_part_is_regular(const Triple *triple, Space space) {
    const fmpz_mat_struct *closed[2] = {NULL, NULL};
    slong count = 0;
    for (slong i = 0; i < 3; i++)
        if (triple->signs[i] == SIGN_ZERO) closed[count++] = triple->forms + i;
    const slong equations = count;
    for (slong i = 0; i < 3; i++)
        if (triple->signs[i] == SIGNS_LE) closed[count++] = triple->forms + i;
    if (!count) return true;
    const WeightPathKind kinds[] = {WEIGHT_ARC, WEIGHT_HALF_CIRCLE, WEIGHT_CIRCLE};
    const WeightPath path = {count == 1 ? WEIGHT_POINT : kinds[equations], closed[0], closed[1]};
    WeightPathInertia whole, top = {0};
    if (space == SPACE_AFFINE) weight_path_aligned(&whole, &top, &path);
    else whole = weight_path_inertia(&path);
    bool regular = true, regular_where_finite = top.count > 0;
    for (slong i = 0; i < whole.count; i++) {
        if (weight_path_is_transversal(&whole, path.kind, i)) continue;
        regular = false;
        if (top.count && whole.pieces[i].inertia.zero > top.pieces[i].inertia.zero)
            regular_where_finite = false;
    }
    weight_path_inertia_clear(&whole);
    weight_path_inertia_clear(&top);
    return regular || (regular_where_finite && triple_misses_infinity(triple));
}

/* Adds the coefficients of det(M + eps (sum of the strict weights) I + T I), for one block in one octant. */
static bool add_shifted_block(Cad *cad, const Block *block, const Mpoly *weights, Error *error) {
    fmpz_mat_struct *matrices = matrices_new(4, block->size);
    Mpoly *coefficients = mpolys_new(block->size, &cad->ring);
    for (slong i = 0; i < 3; i++) fmpz_mat_set(matrices + i, block->matrices + i);
    fmpz_mat_one(matrices + 3);
    bool ok = pencil_coefficients(coefficients, block->size, matrices, weights, 4, &cad->ring, error);
    for (slong i = 0; ok && i < block->size; i++) ok = cad_add(cad, NULL, coefficients + i, error);
    mpolys_free(coefficients, block->size, &cad->ring);
    matrices_free(matrices, 4);
    return ok;
}

/* B11: lowers `exponent` so that the octant's cells are the same for all eps up to 2^exponent. */
static bool bound_eps(slong *exponent, const Triple *triple, const Blocks *blocks, slong octant,
                      Error *error) {
    Cad cad;
    if (!cad_init(&cad, PARAMETER_NONE, CAD_WITH_EPS, 2, error)) return false;
    Mpoly *weights = mpolys_new(5, &cad.ring), *shift = weights + 3, *eps = weights + 4;
    triangle_weights(weights, octant, &cad.ring);
    bool ok = true;
    for (slong i = 0; ok && i < 3; i++) {
        if (triple->signs[i] == SIGN_NEGATIVE) fmpz_mpoly_add(shift, shift, weights + i, &cad.ring);
        ok = cad_add(&cad, NULL, weights + i, error);
    }
    fmpz_mpoly_gen(eps, 0, &cad.ring);
    fmpz_mpoly_mul(shift, shift, eps, &cad.ring);
    for (slong i = 0; ok && i < blocks->count; i++)
        ok = add_shifted_block(&cad, blocks->items + i, weights, error);
    ok = ok && cad_project(&cad, error);
    *exponent = FLINT_MIN(*exponent, cad.floor_exponent);
    mpolys_free(weights, 5, &cad.ring);
    cad_clear(&cad);
    return ok;
}

/* Passes to the basis of the blocks, and there replaces each P < 0 by P + 2^exponent I <= 0. */
static void shift_strict_forms(Triple *triple, const Blocks *blocks, slong exponent) {
    for (slong f = 0; f < 3; f++) {
        fmpz_mat_struct *form = triple->forms + f;
        slong corner = 0;
        fmpz_mat_zero(form);
        for (const Block *block = blocks->items; block < blocks->items + blocks->count; block++)
            for (slong copy = 0; copy < block->multiplicity; copy++, corner += block->size)
                for (slong i = 0; i < block->size; i++)
                    _fmpz_vec_set(AT(form, corner + i, corner), AT(block->matrices + f, i, 0), block->size);
        if (triple->signs[f] != SIGN_NEGATIVE) continue;
        fmpz_mat_scalar_mul_2exp(form, form, (ulong)-exponent);
        for (slong i = 0; i < form->r; i++) fmpz_add_ui(AT(form, i, i), AT(form, i, i), 1);
        triple->signs[f] = SIGNS_LE;
    }
}

static bool close_strict_constraints(Triple *triple, Error *why) {
    Blocks blocks CLEARED_BY(blocks_clear) = blocks_split(triple->forms, 3, triple->forms->r);
    bool ok = true;
    for (slong i = 0; ok && i < blocks.count; i++)
        if (blocks.items[i].size > SHIFTED_BLOCK_MOST)
            ok = fail(why, "of three constraints some are strict, and the others are not transversal");
    slong exponent = 0;
    for (slong octant = 0; ok && octant < OCTANTS; octant++)
        if (!(octant & ~forms_with(triple, SIGN_ZERO)))
            ok = bound_eps(&exponent, triple, &blocks, octant, why);
    if (ok) shift_strict_forms(triple, &blocks, exponent);
    return ok;
}

static bool read_page(Homology *h, const Triple *triple, LayersIndex index, Space space, Error *why) {
    const LayersQuery query = {.forms = triple->forms,
                               .equations = forms_with(triple, SIGN_ZERO),
                               .index = index,
                               .goal = space == SPACE_SPHERE ? LAYERS_WITH_D2 : LAYERS_WITH_W1};
    Page page;
    if (triple->tracer ? !curve_page(&page, &query, triple->tracer, why) : !layers_page(&page, &query, why))
        return false;
    *h = homology_of_page(&page, space);
    if (page.is_unfinished)
        fail(why, "a differential d2 is open: a region of weights lies too near another, or the boundary");
    else if (!betti_bounds_decided(&h->betti))
        fail(why, "a differential into the last column of three equations is open");
    page_clear(&page);
    return true;
}

/* No relation is "!=" or "any". */
static bool convex_homology(Homology *h, const System *s, const int *relations, Space space,
                            CurveTracer *tracer, Error *why) {
    Triple triple = {.forms = matrices_new(3, s->n), .tracer = tracer};
    for (slong i = 0; i < 3; i++) {
        const bool mirrored = relations[i] & SIGN_POSITIVE;
        fmpz_mat_scalar_mul_si(triple.forms + i, s->forms + i, mirrored ? -1 : 1);
        triple.signs[i] = mirrored ? signs_mirrored(relations[i]) : relations[i];
    }
    /* A traced curve proves the constraints transversal, so they may be closed (T2). */
    const bool strict = !tracer && forms_with(&triple, SIGN_NEGATIVE);
    const bool as_open = strict && closed_part_is_regular(&triple, s->space);
    const bool ok = (!strict || as_open || close_strict_constraints(&triple, why)) &&
                    read_page(h, &triple, as_open ? INDEX_NONNEGATIVE : INDEX_POSITIVE, space, why);
    matrices_free(triple.forms, 3);
    return ok;
}

/* Each "!=" parts the set in two. */
static bool conjunction_homology(Homology *sum, const System *s, const int *relations, CurveTracer *tracer,
                                 Error *why) {
    for (slong octant = 0; octant < OCTANTS; octant++) {
        int part[3];
        bool wanted = true;
        for (slong i = 0; i < 3; i++) {
            const int sign = octant_sign(octant, i);
            part[i] = relations[i] == SIGNS_NE ? sign_bit(sign) : relations[i];
            wanted &= relations[i] == SIGNS_NE || sign > 0;
        }
        Homology h;
        if (!wanted) continue;
        if (!convex_homology(&h, s, part, sum->space, tracer, why)) return false;
        homology_absorb(sum, &h);
    }
    return true;
}

/* Whether the sign vectors that give this truth value are a product of three proper relations. */
static bool find_product(int *relations, const Formula *formula, int truth) {
    slong count = 0, product = 1;
    memset(relations, 0, 3 * sizeof *relations);
    for (int code = 0; code < 27; code++) {
        const int signs[3] = {1 << code % 3, 1 << code / 3 % 3, 1 << code / 9};
        if (formula_truth(formula, signs) != truth) continue;
        for (slong i = 0; i < 3; i++) relations[i] |= signs[i];
        count++;
    }
    for (slong i = 0; i < 3; i++)
        product *= relations[i] == SIGNS_ANY ? 0 : __builtin_popcount((unsigned)relations[i]);
    return count && count == product;
}

static bool three_forms_homology(Homology *h, const System *s, Space space, CurveTracer *tracer, Error *why) {
    int relations[3];
    const bool is_conjunction = find_product(relations, &s->formula, 1);
    if (!is_conjunction && !find_product(relations, &s->formula, 0))
        return fail(why, "with three forms the pencil takes only a conjunction or a disjunction");
    *h = homology_new(space, s->n);
    if (!conjunction_homology(h, s, relations, tracer, why)) {
        betti_bounds_clear(&h->betti);
        return false;
    }
    if (!is_conjunction) homology_complement(h);
    return true;
}

bool at_most_three_forms(const System *s, Error *why) {
    return s->count <= 3 || fail(why, "the pencil gives Betti numbers for at most three forms");
}

bool homogeneous_betti(BettiBounds *b, const System *s, Space space, CurveTracer *tracer, Error *why) {
    Homology h;
    if (!s->n) h = homology_new(space, 0);
    else if (system_span(s) <= 2) h = two_forms_homology(s, space);
    else if (!at_most_three_forms(s, why) || !three_forms_homology(&h, s, space, tracer, why)) return false;
    *b = h.betti;
    return true;
}

bool has_definite_combination(const System *s) {
    int *signs = NEW(int, s->count);
    fmpz_mat_struct *borrowed = NEW(fmpz_mat_struct, s->count);
    slong count = 0;
    for (slong i = 0; i < s->count; i++) {
        const int allowed = system_required_signs(s, i) & SIGNS_NE;
        if (allowed == SIGNS_NE) continue;
        borrowed[count] = s->forms[i];
        signs[count++] = (allowed == SIGN_NEGATIVE) - (allowed == SIGN_POSITIVE);
    }
    const bool found = count && definite_combination_exists(borrowed, signs, count, s->n);
    flint_free(borrowed);
    flint_free(signs);
    return found;
}

bool misses_infinity(const System *affine, CurveTracer *tracer) {
    System top CLEARED_BY(system_clear) = system_at_infinity(affine);
    system_normalise(&top);
    bool empty = !top.n || has_definite_combination(&top);
    BettiBounds b;
    Error ignored;
    if (!empty && homogeneous_betti(&b, &top, SPACE_PROJECTIVE, tracer, &ignored)) {
        empty = b.high[0] == 0;
        betti_bounds_clear(&b);
    }
    return empty;
}
