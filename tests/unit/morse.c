/* The proofs behind the components: tubes must refuse what is no path, and the bound on the index must hold.
 */
#include <math.h>

#include "critical/tube.h"
#include "floating/index_bound.h"
#include "unit.h"

/* The set where one polynomial in x and y has some signs, with the height of the first draw. */
typedef struct {
    PolySet set;
    PolyTable table;
    Manifold manifold;
    TubeFrame frame;
} PlaneSet;

static void plane_set_init(PlaneSet *p, const char *polynomial, int signs) {
    poly_set_init_given(&p->set, SPACE_AFFINE, PARAMETER_NONE, 2, NULL, 0, &(Formula){0});
    fmpz_mpoly_set_str_pretty(poly_set_add(&p->set), polynomial, (const char *[]){"x", "y"}, &p->set.ring);
    poly_table_init(&p->table, &p->set);
    CriticalPiece piece = piece_new();
    piece.signs[0] = signs;
    piece.walls = !(signs & SIGN_ZERO);
    const Lagrange system = {.table = &p->table, .key.objective = {.kind = OBJECTIVE_LINEAR, .sigma = 1}};
    manifold_init(&p->manifold, &piece, &system, SENSE_DOWN, 128);
    tube_frame_init(&p->frame, &p->manifold);
}

static void plane_set_clear(PlaneSet *p) {
    tube_frame_clear(&p->frame);
    manifold_clear(&p->manifold);
    poly_table_clear(&p->table);
    poly_set_clear(&p->set);
}

/* Whether some reach joins two points, below a height if that is finite. */
static bool ever_joins(const char *polynomial, int signs, const double *from, const double *to,
                       double height) {
    PlaneSet p CLEARED_BY(plane_set_clear);
    plane_set_init(&p, polynomial, signs);
    arb_ptr a = _arb_vec_init(7), b = a + 3, ceiling = a + 6;
    for (slong v = 0; v < 2; v++) {
        arb_set_d(a + v, from[v]);
        arb_set_d(b + v, to[v]);
    }
    manifold_lift(a, &p.manifold);
    manifold_lift(b, &p.manifold);
    arb_set_d(ceiling, height);
    bool joins = false;
    for (slong exponent = -20; exponent <= 20; exponent++) {
        mag_set_ui_2exp_si(p.frame.reach, 1, exponent);
        joins |= tube_joins(&p.frame, a, b, height < INFINITY ? ceiling : NULL);
    }
    _arb_vec_clear(a, 7);
    return joins;
}

static bool tubes_cross_no_gap(void) {
    const double left[] = {-1, 0}, right[] = {1, 0}, above[] = {-1, 0.25}, under[] = {0, 0},
                 over[] = {1, 0x1p-30};
    return ever_joins("y*(1073741824*y - 1)", SIGN_ZERO, under, right, INFINITY) &&
           !ever_joins("y*(1073741824*y - 1)", SIGN_ZERO, under, over, INFINITY) &&
           ever_joins("x^2 - 1", SIGN_ZERO, left, above, INFINITY) &&
           !ever_joins("x^2 - 1", SIGN_ZERO, left, right, INFINITY) &&
           ever_joins("1000000*x^2 - 1", SIGNS_GE, left, above, INFINITY) &&
           !ever_joins("1000000*x^2 - 1", SIGNS_GE, left, right, INFINITY) &&
           ever_joins("x", SIGNS_NE, left, above, INFINITY) &&
           !ever_joins("x", SIGNS_NE, left, right, INFINITY) &&
           !ever_joins("x^2", SIGN_POSITIVE, left, right, INFINITY);
}

/* On the parabola y = s x^2, with the sign s against that of a, the height b x + a y has its top between
 * the two ends. */
static bool tubes_see_the_top(void) {
    const Objective first = {.kind = OBJECTIVE_LINEAR};
    const double b = (double)objective_entry(&first, 0), a = (double)objective_entry(&first, 1);
    const double s = a > 0 ? -1 : 1, top = -b / (2 * a * s), middle = round(16 * top) / 16;
    const char *polynomial = a > 0 ? "y + x^2" : "y - x^2";
    double ends[2][2];
    for (int i = 0; i < 2; i++) {
        ends[i][0] = middle + parity_sign(i) / 16.0;
        ends[i][1] = s * ends[i][0] * ends[i][0];
    }
    const double highest = b * top + a * s * top * top;
    return ever_joins(polynomial, SIGN_ZERO, ends[0], ends[1], highest + 1) &&
           !ever_joins(polynomial, SIGN_ZERO, ends[0], ends[1], highest - 1e-9);
}

/* With `negatives` eigenvalues of one size and the rest of another, the bound is sharp for some sizes. */
static bool index_bound_holds_on_two_values(void) {
    enum { SIZE = 48 };
    fmpz_mat_struct *form = matrices_new(1, SIZE);
    bool holds = true, is_sharp = false;
    for (slong negatives = 0; negatives <= SIZE / 2; negatives++)
        for (slong size = 1; size < 400; size += 1 + size / 4) {
            for (slong i = 0; i < SIZE; i++) fmpz_set_si(AT(form, i, i), i < negatives ? -size : 10);
            const slong bound = least_negative_index(form, 1, SIZE);
            holds &= bound <= negatives;
            is_sharp |= negatives > 4 && bound == negatives;
        }
    matrices_free(form, 1);
    return holds && is_sharp;
}

/* The last form hides a member of a low rank in the pencil. */
static bool index_bound_sees_hidden_members(void) {
    enum { SIZE = 60, COUNT = 4 };
    uint64_t seed = 3;
    fmpz_mat_struct *forms = matrices_new(COUNT, SIZE), *last = forms + COUNT - 1;
    for (slong i = 0; i < COUNT; i++) random_symmetric(forms + i, 10, &seed);
    bool ok = least_negative_index(forms, COUNT, SIZE) >= 10;
    for (slong rank = 0; rank <= 16; rank += 2)
        for (ulong shift = 0; shift <= 60; shift += 20) {
            fmpz_mat_sub(last, forms, forms + 1);
            fmpz_mat_scalar_mul_2exp(last, last, shift);
            for (slong i = 0; i < rank; i++) fmpz_add_si(AT(last, i, i), AT(last, i, i), parity_sign(i));
            ok &= least_negative_index(forms, COUNT, SIZE) <= rank / 2;
        }
    matrices_free(forms, COUNT);
    return ok;
}

const Test MORSE_TESTS[] = {
    {"a tube crosses no gap", tubes_cross_no_gap},
    {"a tube sees the top of its arc", tubes_see_the_top},
    {"the bound on the index holds for two eigenvalues", index_bound_holds_on_two_values},
    {"the bound on the index sees a hidden member", index_bound_sees_hidden_members},
    {0},
};
