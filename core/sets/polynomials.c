#include "sets/polynomials.h"

bool system_holds_at(const System *s, FieldPoint *point) {
    int *signs = NEW(int, s->count);
    for (slong i = 0; i < s->count; i++) signs[i] = sign_bit(field_point_sign(point, s->forms + i));
    const bool holds = formula_truth(&s->formula, signs) > 0;
    flint_free(signs);
    return holds;
}

void system_ring_init(SystemRing *c, const System *s, slong weights) {
    *c = (SystemRing){.first = weights};
    ideal_ring_init(&c->ring, weights + s->n - 1 + (s->layers > 1));
}

void system_ring_clear(SystemRing *c) { fmpz_mpoly_ctx_clear(&c->ring); }

/* f += coefficient * X_i * X_j * t^layer, where X0 = 1. */
static void add_term(Mpoly *f, const fmpz_t coefficient, slong i, slong j, slong layer, const SystemRing *c) {
    if (fmpz_is_zero(coefficient)) return;
    const slong variables = fmpz_mpoly_ctx_nvars(&c->ring);
    ulong *exponents = NEW(ulong, variables);
    exponents[variables - 1] = (ulong)layer;
    if (i) exponents[c->first + i - 1]++;
    if (j) exponents[c->first + j - 1]++;
    fmpz_mpoly_push_term_fmpz_ui(f, coefficient, exponents, &c->ring);
    flint_free(exponents);
}

void linear_polynomial(Mpoly *f, const fmpz *row, slong n, const SystemRing *c) {
    fmpz_mpoly_zero(f, &c->ring);
    for (slong j = 0; j < n; j++) add_term(f, row + j, 0, j, 0, c);
    mpoly_collect(f, &c->ring);
}

void form_derivative(Mpoly *f, const System *s, slong i, const fmpz *direction, const SystemRing *c) {
    fmpz_t entry;
    fmpz_init(entry);
    fmpz_mpoly_zero(f, &c->ring);
    for (slong e = 0; e < s->layers; e++)
        for (slong j = 0; j < s->n; j++) {
            _fmpz_vec_dot(entry, AT(system_form(s, i) + e, j, 0), direction, s->n);
            add_term(f, entry, 0, j, e, c);
        }
    mpoly_collect(f, &c->ring);
    fmpz_clear(entry);
}

void form_polynomial(Mpoly *f, const System *s, slong i, const SystemRing *c) {
    fmpz_mpoly_zero(f, &c->ring);
    for (slong e = 0; e < s->layers; e++)
        for (slong row = 0; row < s->n; row++)
            for (slong column = 0; column < s->n; column++)
                add_term(f, AT(system_form(s, i) + e, row, column), row, column, e, c);
    mpoly_collect(f, &c->ring);
}

Ideal equations_ideal(const System *s, const SystemRing *c) {
    Ideal ideal = {0};
    Mpoly *f = mpolys_new(1, &c->ring);
    for (slong i = 0; i < s->count; i++) {
        if (system_required_signs(s, i) != SIGN_ZERO) continue;
        form_polynomial(f, s, i, c);
        ideal_add(&ideal, f, &c->ring);
    }
    mpolys_free(f, 1, &c->ring);
    return ideal;
}
