/* Let M be the matrix of a constraint M(X) <= 0, with one negative eigenvalue. The constraint holds on two
 * opposite convex cones, which share only the kernel of M. A linear form L separates them if M >= 0 on its
 * zeros. Then L > 0 keeps one cone. So does L >= 0, if M vanishes on the zeros of L only in its kernel, or
 * only at infinity. */
#include "reduce/convex.h"

#include "floating/verified_inertia.h"
#include "reduce/half_spaces.h"

static Inertia inertia_on_zeros(const fmpz_mat_t form, const fmpz *first, const fmpz *second) {
    fmpz_mat_t rows, basis;
    fmpz_mat_init(rows, 2, form->r);
    fmpz_mat_init(basis, 0, 0);
    _fmpz_vec_set(AT(rows, 0, 0), first, form->r);
    _fmpz_vec_set(AT(rows, 1, 0), second, form->r);
    matrix_kernel(basis, rows);
    matrix_congruence(rows, form, basis);
    const Inertia inertia = matrix_inertia(rows);
    fmpz_mat_clear(rows);
    fmpz_mat_clear(basis);
    return inertia;
}

/* The forms L that separate and keep the same cone lie in one convex cone, on whose boundary they fail to
 * keep it when closed. So two such can still succeed together, as x >= 0 and y >= 0 do for x y >= z^2. */
static bool keeps_one_sheet(const fmpz_mat_t form, const HalfSpaces *h) {
    const slong n = form->r;
    fmpz *sum = _fmpz_vec_init(n);
    slong nullity = -1;
    bool kept = false;
    for (slong i = h->normals->r - 1; !kept && i >= 0; i--) {
        const Inertia own = inertia_on_zeros(form, AT(h->normals, i, 0), AT(h->normals, i, 0));
        if (own.negative) continue;
        kept = h->strict[i] ||
               own.zero ==
                   inertia_on_zeros(form, AT(h->normals, i, 0), AT(h->normals, h->normals->r - 1, 0)).zero;
        if (kept) break;
        if (nullity < 0) nullity = matrix_inertia(form).zero;
        _fmpz_vec_add(sum, sum, AT(h->normals, i, 0), n);
        const Inertia joint = inertia_on_zeros(form, sum, sum);
        /* Without a negative eigenvalue on the hyperplane, its positive ones are the form's, or one fewer. */
        kept = !joint.negative && joint.positive == n - nullity - 1;
    }
    _fmpz_vec_clear(sum, n);
    return kept;
}

static bool is_convex_constraint(const System *s, const Formula *part, const HalfSpaces *h) {
    if (part->kind != FORMULA_ATOM || part->signs == SIGNS_NE) return false;
    if (form_is_linear(s->forms + part->form)) return true;
    if (!inequality_side(part)) return false;
    fmpz_mat_t form;
    fmpz_mat_init(form, s->n, s->n);
    fmpz_mat_scalar_mul_si(form, s->forms + part->form, inequality_side(part));
    slong negative_entries = 0;
    for (slong i = 0; i < s->n; i++) negative_entries += fmpz_sgn(AT(form, i, i)) < 0;
    /* With many negative diagonal entries, one decomposition that refutes it is the likely outcome. */
    const bool convex =
        (negative_entries < 2 || matrix_inertia(form).negative < 2) && keeps_one_sheet(form, h);
    fmpz_mat_clear(form);
    return convex;
}

bool proved_convex(const System *s) {
    if (s->space != SPACE_AFFINE || s->layers > 1 || s->formula.kind != FORMULA_AND) return false;
    HalfSpaces h CLEARED_BY(half_spaces_clear);
    half_spaces_init(&h, s);
    bool convex = true;
    for (slong i = 0; convex && i < s->formula.count; i++)
        convex = is_convex_constraint(s, s->formula.parts + i, &h);
    return convex;
}
