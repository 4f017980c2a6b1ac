#include "points/witness.h"

/* Two exact points are added exactly up to this product of degrees. */
enum { MOST_JOINT_DEGREE = 32 };

void witness_init(Witness *w) {
    field_point_init(&w->point);
    w->root = (Root){0};
}

void witness_clear(Witness *w) {
    field_point_clear(&w->point);
    root_clear(&w->root);
}

void witness_swap(Witness *a, Witness *b) {
    const Witness held = *a;
    *a = *b;
    *b = held;
}

void witness_set_column(Witness *w, const fmpz_mat_t m) {
    witness_clear(w);
    witness_init(w);
    matrix_reset(w->point.basis, m->r, 1);
    for (slong i = 0; i < m->r; i++) fmpz_set(AT(w->point.basis, i, 0), AT(m, i, 0));
}

void witness_keep_rows(Witness *w, slong first, slong count) {
    fmpz_mat_t projection;
    fmpz_mat_init(projection, count, w->point.basis->r);
    for (slong j = 0; j < count; j++) fmpz_one(AT(projection, j, first + j));
    witness_lift(w, projection);
    fmpz_mat_clear(projection);
}

void witness_lift(Witness *w, const fmpz_mat_t basis) {
    matrix_multiply(w->point.basis, basis, w->point.basis);
    matrix_make_primitive(w->point.basis);
}

/* Encloses (1, y). */
static arb_ptr unknown_balls(Witness *w, slong precision) {
    const slong width = w->point.basis->c;
    arb_ptr y = _arb_vec_init(width);
    arb_one(y);
    if (!witness_is_exact(w)) {
        root_narrow(&w->root, precision);
        _arb_vec_set(y + 1, w->root.box, width - 1);
    } else if (width > 1) {
        algebraic_get_ball(y + 1, &w->point.generator, precision);
        for (slong e = 2; e < width; e++) arb_mul(y + e, y + e - 1, y + 1, precision);
    }
    return y;
}

void witness_get_balls(arb_ptr x, Witness *w, slong precision) {
    arb_ptr y = unknown_balls(w, precision);
    for (slong i = 0; i < w->point.basis->r; i++)
        arb_dot_fmpz(x + i, NULL, 0, y, 1, AT(w->point.basis, i, 0), 1, w->point.basis->c, precision);
    _arb_vec_clear(y, w->point.basis->c);
}

/* Makes an enclosure of an exact witness. The powers of the generator are a regular solution of their
 * equations, as it is a simple root. So the proof succeeds at some precision, and with a box that
 * holds them. */
static void make_enclosure(Witness *w) {
    const slong count = w->point.basis->c - 1;
    if (!witness_is_exact(w) || !count) return;
    Root root = root_new(count);
    for (slong e = 0; e < count; e++) power_equation(root.forms + e, e, &w->point.generator, 1);
    bool proved = false;
    for (slong bits = 64; !proved; bits *= 2) {
        arb_ptr powers = unknown_balls(w, 16 * bits);
        _arb_vec_set(root.box, powers + 1, count);
        proved = root_prove(&root, bits);
        for (slong e = 0; e < count; e++) proved &= arb_contains(root.box + e, powers + e + 1) != 0;
        _arb_vec_clear(powers, count + 1);
    }
    w->root = root;
}

/* Puts the unknowns of `from` into `root`, after the first `offset`. */
static void place_root(Root *root, const Root *from, slong offset) {
    _arb_vec_set(root->box + offset, from->box, from->count);
    for (slong f = 0; f < from->count; f++)
        for (slong i = 0; i <= from->count; i++)
            for (slong j = 0; j <= from->count; j++)
                fmpz_set(AT(root->forms + offset + f, i ? i + offset : 0, j ? j + offset : 0),
                         AT(from->forms + f, i, j));
}

static void add_enclosures(Witness *sum, Witness *term) {
    make_enclosure(sum);
    make_enclosure(term);
    const slong first = sum->root.count, second = term->root.count;
    Root root = root_new(first + second);
    place_root(&root, &sum->root, 0);
    place_root(&root, &term->root, first);
    fmpz_mat_t basis;
    fmpz_mat_init(basis, sum->point.basis->r, 1 + root.count);
    for (slong i = 0; i < basis->r; i++) {
        _fmpz_vec_set(AT(basis, i, first), AT(term->point.basis, i, 0), 1 + second);
        _fmpz_vec_set(AT(basis, i, 0), AT(sum->point.basis, i, 0), 1 + first);
        fmpz_add(AT(basis, i, 0), AT(basis, i, 0), AT(term->point.basis, i, 0));
    }
    fmpz_mat_swap(sum->point.basis, basis);
    fmpz_mat_clear(basis);
    root_clear(&sum->root);
    sum->root = root;
}

static bool add_exactly(Witness *sum, const Witness *term) {
    if (!witness_is_exact(sum) || !witness_is_exact(term) ||
        (!witness_is_rational(sum) && !witness_is_rational(term) &&
         sum->point.basis->c * term->point.basis->c > MOST_JOINT_DEGREE))
        return false;
    const slong n = sum->point.basis->r;
    const Witness *const parts[] = {sum, term};
    Algebraics generators = {0};
    Algebraic joint;
    Element *coordinates = elements_new(n + 3), *images = coordinates + n, *part = images + 2;
    Error ignored;
    algebraic_init(&joint);
    for (int k = 0; k < 2; k++) algebraics_push(&generators, &parts[k]->point.generator);
    const bool joined = field_of_numbers(&joint, images, &generators, &ignored);
    for (slong i = 0; joined && i < n; i++)
        for (int k = 0; k < 2; k++) {
            field_point_coordinate(part, &parts[k]->point, i);
            element_compose(part, images + k, &joint);
            fmpq_poly_add(coordinates + i, coordinates + i, part);
        }
    if (joined) field_point_set_elements(&sum->point, &joint, coordinates, n);
    elements_free(coordinates, n + 3);
    algebraics_clear(&generators);
    algebraic_clear(&joint);
    return joined;
}

void witness_add(Witness *sum, Witness *term, Space space) {
    if (space == SPACE_AFFINE) {
        fmpz_t unit;
        fmpz_init_set(unit, AT(term->point.basis, 0, 0));
        fmpz_mat_scalar_mul_fmpz(term->point.basis, term->point.basis, AT(sum->point.basis, 0, 0));
        fmpz_mat_scalar_mul_fmpz(sum->point.basis, sum->point.basis, unit);
        fmpz_zero(AT(term->point.basis, 0, 0));
        fmpz_clear(unit);
    }
    if (!add_exactly(sum, term)) add_enclosures(sum, term);
    matrix_make_primitive(sum->point.basis);
}

static int ball_signs(Witness *w, const fmpz_mat_t form, slong precision) {
    arb_ptr y = unknown_balls(w, precision);
    const int signs = form_signs_on_box(form, y, precision);
    _arb_vec_clear(y, form->r);
    return signs;
}

/* If form = c X0^2 + a combination of the equations, the sign of c. The equations and X0^2 are independent,
 * as the Jacobian is invertible; so the first rows of the echelon form hold the combination. */
static int signs_by_span(const Root *root, const fmpz_mat_t form) {
    const slong m = root->count;
    for (slong f = 0; f < m; f++)
        if (fmpz_mat_equal(form, root->forms + f)) return SIGN_ZERO;
    fmpz_mat_t columns, echelon;
    slong *pivots = NEW(slong, m + 2);
    fmpz_mat_init(columns, (m + 1) * (m + 2) / 2, m + 2);
    fmpz_mat_init(echelon, 0, 0);
    fmpz_one(AT(columns, 0, 0));
    for (slong i = 0, row = 0; i <= m; i++)
        for (slong j = 0; j <= i; j++, row++)
            for (slong f = 0; f <= m; f++)
                fmpz_set(AT(columns, row, f + 1), AT(f < m ? root->forms + f : form, i, j));
    const bool spanned =
        matrix_rank_lower_bound(columns) < m + 2 && matrix_echelon(echelon, NULL, pivots, columns) == m + 1;
    const int signs = spanned ? sign_bit(fmpz_sgn(AT(echelon, 0, m + 1))) : SIGNS_ANY;
    fmpz_mat_clear(columns);
    fmpz_mat_clear(echelon);
    flint_free(pivots);
    return signs;
}

static int enclosure_signs(Witness *w, const fmpz_mat_t form, slong most_bits) {
    int signs = ball_signs(w, form, 64);
    if (signs == SIGNS_ANY) signs = signs_by_span(&w->root, form);
    for (slong bits = 256; signs == SIGNS_ANY && bits <= most_bits; bits *= 2)
        signs = ball_signs(w, form, bits);
    return signs;
}

int witness_signs(Witness *w, const fmpz_mat_t form, slong most_bits) {
    if (witness_is_exact(w)) return sign_bit(field_point_sign(&w->point, form));
    fmpz_mat_t restricted;
    fmpz_mat_init(restricted, 0, 0);
    matrix_congruence(restricted, form, w->point.basis);
    const int signs = enclosure_signs(w, restricted, most_bits);
    fmpz_mat_clear(restricted);
    return signs;
}

int witness_truth(Witness *w, const System *s, slong most_bits) {
    int *possible = NEW(int, s->count);
    for (slong i = 0; i < s->count; i++) possible[i] = SIGNS_ANY;
    int truth = formula_truth(&s->formula, possible);
    for (slong i = 0; truth < 0 && i < s->count; i++) {
        possible[i] = witness_signs(w, s->forms + i, most_bits);
        truth = formula_truth(&s->formula, possible);
    }
    flint_free(possible);
    return truth;
}
