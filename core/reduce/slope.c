#include "reduce/slope.h"

#include "reduce/forms.h"

/* Whether the rows, each a form times the direction, are multiples of one that annuls the direction and is
 * not X0. */
static bool common_row(fmpz_mat_t slope, const fmpz_mat_t images, const fmpz *direction) {
    const slong n = images->c;
    slong first = 0;
    while (first < images->r && _fmpz_vec_is_zero(AT(images, first, 0), n)) first++;
    if (first == images->r || _fmpz_vec_is_zero(AT(images, first, 1), n - 1) ||
        vector_dot_sign(AT(images, first, 0), direction, n) || matrix_rank_lower_bound(images) > 1 ||
        fmpz_mat_rank(images) > 1)
        return false;
    matrix_reset(slope, 1, n);
    _fmpz_vec_set(AT(slope, 0, 0), AT(images, first, 0), n);
    matrix_make_primitive(slope);
    return true;
}

static bool will_be_eliminated(const System *s, const fmpz_mat_t images) {
    slong closed = 0, strict = 0;
    for (slong i = 0; i < s->formula.count; i++) {
        const Formula *part = s->formula.parts + i;
        if (_fmpz_vec_is_zero(AT(images, part->form, 0), s->n)) continue;
        if (part->signs == SIGN_ZERO) return true;
        closed += (part->signs & SIGN_ZERO) != 0;
        strict += part->signs == SIGNS_NE ? s->count : !(part->signs & SIGN_ZERO);
    }
    return closed + strict <= 2 && !(closed && strict);
}

/* With v_j > 0, form i becomes v_j P_i + 2 c_i (X0 - a) X_j. */
static System straighten(const System *s, const fmpz *direction, const fmpz_mat_t images,
                         const fmpz_mat_t slope) {
    System straight = system_copy(s);
    slong j = s->n - 1, place = 0;
    while (fmpz_is_zero(direction + j)) j--;
    while (fmpz_is_zero(AT(slope, 0, place))) place++;
    fmpz *change = _fmpz_vec_init(s->n + 1), *multiple = change + s->n;
    for (slong i = 0; i < s->count; i++) {
        fmpz_mat_struct *form = straight.forms + i;
        fmpz_divexact(multiple, AT(images, i, place), AT(slope, 0, place));
        _fmpz_vec_neg(change, AT(images, i, 0), s->n);
        fmpz_add(change, change, multiple);
        fmpz_mat_scalar_mul_fmpz(form, form, direction + j);
        for (slong m = 0; m < s->n; m++) matrix_add_monomial(form, m, j, change + m);
    }
    _fmpz_vec_clear(change, s->n + 1);
    return straight;
}

/* As rows, with X0 = 0: the directions in which only one form changes, or for -1 the coordinate axes. Each
 * has a positive last entry. */
static void candidate_directions(fmpz_mat_t directions, const System *s, slong form) {
    fmpz_mat_struct *stacked = matrices_new(2, 0), *kernel = stacked + 1;
    bool *others = NEW(bool, s->count);
    for (slong i = 0; form >= 0 && i < s->count; i++) others[i] = i != form;
    stack_rows(stacked, s, others, 0);
    if (matrix_rank_lower_bound(stacked) < stacked->c) matrix_kernel(kernel, stacked);
    matrix_reset(directions, kernel->c, s->n);
    for (slong i = 0; i < kernel->r * kernel->c; i++)
        fmpz_set(AT(directions, i % kernel->c, 1 + i / kernel->c), AT(kernel, i / kernel->c, i % kernel->c));
    matrices_free(stacked, 2);
    flint_free(others);
}

bool find_common_slope(fmpz_mat_t slope, System *straight, const System *s) {
    if (s->space != SPACE_AFFINE || s->layers > 1 || !formula_is_conjunction(&s->formula)) return false;
    fmpz_mat_t directions, images;
    fmpz_mat_init(directions, 0, 0);
    fmpz_mat_init(images, s->count, s->n);
    bool found = false;
    for (slong form = -1; !found && form < s->count; form++) {
        candidate_directions(directions, s, form);
        for (slong d = 0; !found && d < directions->r; d++) {
            const fmpz *direction = AT(directions, d, 0);
            fmpz_mat_zero(images);
            for (slong i = 0; i < s->count * s->n; i++)
                _fmpz_vec_scalar_addmul_fmpz(AT(images, i / s->n, 0), AT(s->forms + i / s->n, i % s->n, 0),
                                             s->n, direction + i % s->n);
            found = common_row(slope, images, direction) && will_be_eliminated(s, images);
            if (found && straight) *straight = straighten(s, direction, images, slope);
        }
    }
    fmpz_mat_clear(directions);
    fmpz_mat_clear(images);
    return found;
}
