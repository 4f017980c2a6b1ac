/* A linear equation with irrational coefficients gives one coordinate in terms of the others, so forgetting
 * that coordinate is an affine isomorphism from the equation's hyperplane. Keeps all but points: a move has
 * no room for an irrational basis. */
#include "reduce/reduction.h"

static bool is_linear(const System *s, slong form) {
    for (slong e = 0; e < s->layers; e++)
        if (!form_is_linear(system_form(s, form) + e)) return false;
    return true;
}

/* Stores c such that the equation says c . x = 0, and returns a coordinate with c = 1; or 0, if it is
 * constant. */
static slong solve_for_coordinate(Element *c, const System *s, slong equation) {
    const Algebraic *t = parameter_number(s->parameter);
    slong pivot = 0;
    for (slong j = 0; j < s->n; j++) {
        form_get_entry(c + j, system_form(s, equation), s->layers, j);
        if (j) fmpq_poly_scalar_mul_si(c + j, c + j, 2);
        if (j && c[j].length && (!pivot || c[j].length < c[pivot].length)) pivot = j;
    }
    if (!pivot) return 0;
    fmpq_poly_t inverse;
    fmpq_poly_init(inverse);
    element_invert(inverse, c + pivot, t);
    for (slong j = 0; j < s->n; j++) element_mul(c + j, c + j, inverse, t);
    fmpq_poly_clear(inverse);
    return pivot;
}

/* Replaces the layers by those of a positive multiple of the n by n entries, without the pivot's row and
 * column. */
static void set_form(fmpz_mat_struct *form, slong layers, const Element *entries, slong n, slong pivot) {
    fmpz_t common, factor;
    fmpz_init_set_ui(common, 1);
    fmpz_init(factor);
    for (slong place = 0; place < n * n; place++) fmpz_lcm(common, common, entries[place].den);
    for (slong e = 0; e < layers; e++) matrix_reset(form + e, n - 1, n - 1);
    for (slong i = 0; i < n - 1; i++)
        for (slong j = 0; j < n - 1; j++) {
            const Element *entry = entries + (i + (i >= pivot)) * n + j + (j >= pivot);
            fmpz_divexact(factor, common, entry->den);
            for (slong e = 0; e < entry->length; e++) fmpz_mul(AT(form + e, i, j), entry->coeffs + e, factor);
        }
    fmpz_clear(common);
    fmpz_clear(factor);
}

/* The congruence that takes c_j times the pivot's column from each column j, and likewise for the rows. */
static void substitute(System *s, slong form, const Element *c, slong pivot) {
    const Algebraic *t = parameter_number(s->parameter);
    const slong n = s->n;
    Element *entries = elements_new(n * n + 1), *product = entries + n * n;
    for (slong place = 0; place < n * n; place++)
        form_get_entry(entries + place, system_form(s, form), s->layers, place);
    const slong strides[2] = {1, n};
    for (int side = 0; side < 2; side++)
        for (slong i = 0; i < n; i++)
            for (slong j = 0; j < n; j++) {
                if (j == pivot) continue;
                Element *line = entries + i * strides[1 - side];
                element_mul(product, c + j, line + pivot * strides[side], t);
                fmpq_poly_sub(line + j * strides[side], line + j * strides[side], product);
            }
    set_form(system_form(s, form), s->layers, entries, n, pivot);
    elements_free(entries, n * n + 1);
}

static bool apply(Problem *problem) {
    System *s = &problem->system;
    if (s->space != SPACE_AFFINE || !parameter_number(s->parameter)) return false;
    Element *c = elements_new(s->n);
    slong pivot = 0;
    for (slong i = 0; !pivot && i < s->formula.count; i++) {
        const Formula *part = s->formula.parts + i;
        if (part->kind == FORMULA_ATOM && part->signs == SIGN_ZERO && is_linear(s, part->form))
            pivot = solve_for_coordinate(c, s, part->form);
    }
    for (slong form = 0; pivot && form < s->count; form++) substitute(s, form, c, pivot);
    elements_free(c, s->n);
    if (pivot) s->n--;
    return pivot > 0;
}

const Reduction IRRATIONAL_EQUATIONS = {"linear equations", ASK_ANYTHING & ~ASK_POINT, apply};
