#include "duality/quadrics.h"

#include "reduce/forms.h"
#include "reduce/half_spaces.h"

static bool is_closed_atom(const Formula *part) {
    return part->signs & SIGN_ZERO && part->signs != SIGNS_ANY;
}

slong count_closed(const System *s) {
    slong count = 0;
    for (slong i = 0; i < s->formula.count; i++) count += is_closed_atom(s->formula.parts + i);
    return count;
}

static bool has_vertex(const fmpz_mat_t form) {
    if (matrix_rank_lower_bound(form) == form->r) return false;
    fmpz_mat_t basis;
    fmpz_mat_init(basis, 0, 0);
    const bool found = subspace_basis(basis, form, SPACE_AFFINE);
    fmpz_mat_clear(basis);
    return found;
}

Quadrics quadrics_of(const System *s) {
    Quadrics quadrics = {.system = s};
    for (slong i = 0; i < s->formula.count; i++) {
        const Formula *part = s->formula.parts + i;
        if (is_closed_atom(part))
            quadrics.items[quadrics.count++] =
                (Quadric){i, part->form, inequality_side(part),
                          is_fixed(s, part->form, 0) && has_vertex(system_form(s, part->form))};
    }
    return quadrics;
}

void coordinates_init(Coordinates *c, const System *s, slong weights) {
    c->first = weights;
    ideal_ring_init(&c->ring, weights + s->n - 1 + (s->layers > 1));
}

void coordinates_clear(Coordinates *c) { fmpz_mpoly_ctx_clear(&c->ring); }

/* f += coefficient * X_i * X_j * t^power. */
static void add_term(Mpoly *f, const fmpz_t coefficient, slong i, slong j, slong power,
                     const Coordinates *c) {
    if (fmpz_is_zero(coefficient)) return;
    const slong variables = fmpz_mpoly_ctx_nvars(&c->ring);
    ulong *exponents = NEW(ulong, variables);
    exponents[variables - 1] = (ulong)power;
    if (i) exponents[c->first + i - 1]++;
    if (j) exponents[c->first + j - 1]++;
    fmpz_mpoly_push_term_fmpz_ui(f, coefficient, exponents, &c->ring);
    flint_free(exponents);
}

static void collect_terms(Mpoly *f, const Coordinates *c) {
    fmpz_mpoly_sort_terms(f, &c->ring);
    fmpz_mpoly_combine_like_terms(f, &c->ring);
}

void linear_polynomial(Mpoly *f, const fmpz *row, slong n, const Coordinates *c) {
    fmpz_mpoly_zero(f, &c->ring);
    for (slong j = 0; j < n; j++) add_term(f, row + j, 0, j, 0, c);
    collect_terms(f, c);
}

void form_derivative(Mpoly *f, const System *s, slong i, const fmpz *direction, const Coordinates *c) {
    fmpz_t entry;
    fmpz_init(entry);
    fmpz_mpoly_zero(f, &c->ring);
    for (slong e = 0; e < s->layers; e++)
        for (slong j = 0; j < s->n; j++) {
            _fmpz_vec_dot(entry, AT(system_form(s, i) + e, j, 0), direction, s->n);
            add_term(f, entry, 0, j, e, c);
        }
    collect_terms(f, c);
    fmpz_clear(entry);
}

void form_polynomial(Mpoly *f, const System *s, slong i, const Coordinates *c) {
    fmpz_mpoly_zero(f, &c->ring);
    for (slong e = 0; e < s->layers; e++)
        for (slong entry = 0; entry < s->n * s->n; entry++)
            add_term(f, AT(system_form(s, i) + e, entry / s->n, entry % s->n), entry / s->n, entry % s->n, e,
                     c);
    collect_terms(f, c);
}

static fmpz_mat_struct *add_constraint(System *s, int signs) {
    Formula all = {0};
    formula_add(&all, s->formula);
    formula_add(&all, formula_atom(s->count, signs));
    s->formula = all;
    return system_add_form(s);
}

System system_in_affine_space(const System *set, ConePart part) {
    System s = system_copy(set);
    if (s.space == SPACE_AFFINE) return s;
    fmpz_mat_t basis;
    fmpz_mat_init(basis, s.n, s.n + 1);
    for (slong j = 0; j < s.n; j++) fmpz_one(AT(basis, j, j + 1));
    system_restrict(&s, basis);
    s.space = SPACE_AFFINE;
    if (part == UNIT_SPHERE) {
        fmpz_mat_struct *norm = add_constraint(&s, SIGN_ZERO);
        fmpz_mat_one(norm);
        fmpz_set_si(AT(norm, 0, 0), -1);
    }
    fmpz_mat_clear(basis);
    return s;
}

System system_with_eps_sphere(const System *s, SphereSize size, int signs) {
    System result = system_new(SPACE_AFFINE, s->n, PARAMETER_INFINITESIMAL, 2);
    for (slong i = 0; i < s->count; i++) fmpz_mat_set(system_add_form(&result), system_form(s, i));
    result.formula = formula_copy(&s->formula);
    fmpz_mat_struct *layers = add_constraint(&result, signs);
    fmpz_set_si(AT(layers + (size == SPHERE_SMALL), 0, 0), -1);
    for (slong j = 1; j < s->n; j++) fmpz_one(AT(layers + (size == SPHERE_LARGE), j, j));
    return result;
}

void system_exclude(System *s, const fmpz_mat_t rows) {
    fmpz_mat_t columns;
    fmpz_mat_init(columns, 0, 0);
    matrix_transpose_into(columns, rows);
    matrix_multiply(add_constraint(s, SIGN_POSITIVE), columns, rows);
    fmpz_mat_clear(columns);
}
