/* The normal form of a system, in time that is about linear in its size. */
#include "algebra/mpoly.h"
#include "sets/system.h"

/* What becomes of a form: `sign` times another, or the constant `sign` where that is -1. */
typedef struct {
    slong form;
    int sign;
} Fate;

static void follow_fate(void *context, Formula *atom) {
    const Fate fate = ((const Fate *)context)[atom->form];
    if (fate.form < 0)
        *atom = (Formula){.kind = atom->signs & sign_bit(fate.sign) ? FORMULA_AND : FORMULA_OR};
    else *atom = formula_atom(fate.form, fate.sign < 0 ? signs_mirrored(atom->signs) : atom->signs);
}

/* Divides by the content, with the sign that makes the first entry positive, and returns that sign. */
static int make_canonical(fmpz_mat_struct *form, slong layers) {
    int sign = 0;
    fmpz_t content;
    fmpz_init(content);
    for (slong e = 0; e < layers; e++) {
        if (!sign) sign = matrix_leading_sign(form + e);
        for (slong i = 0; i < form->r && !fmpz_is_one(content); i++)
            for (slong j = 0; j <= i; j++) fmpz_gcd(content, content, AT(form + e, i, j));
    }
    fmpz_mul_si(content, content, sign);
    for (slong e = 0; sign && !fmpz_is_one(content) && e < layers; e++)
        fmpz_mat_scalar_divexact_fmpz(form + e, form + e, content);
    fmpz_clear(content);
    return sign;
}

static bool is_constant(const System *s, slong i) {
    const fmpz_mat_struct *form = system_form(s, i);
    for (slong e = 1; e < s->layers; e++)
        if (!fmpz_mat_is_zero(form + e)) return false;
    if (s->space != SPACE_AFFINE) return s->n == 1;
    return s->n == 1 || (_fmpz_vec_is_zero(AT(form, 0, 1), s->n - 1) && form_is_linear(form));
}

static bool same_form(const System *s, slong i, slong j) {
    for (slong e = 0; e < s->layers; e++)
        if (!fmpz_mat_equal(system_form(s, i) + e, system_form(s, j) + e)) return false;
    return true;
}

static uint64_t form_hash(const System *s, slong i) {
    uint64_t hash = 0;
    for (slong e = 0; e < s->layers; e++)
        for (slong row = 0; row < s->n; row++)
            for (slong column = 0; column <= row; column++)
                hash = hash_step(hash, AT(system_form(s, i) + e, row, column));
    return hash;
}

/* The first form that equals form i. The table holds the forms met so far, each as its index plus one. */
static slong first_equal(slong *table, uint64_t size, const System *s, slong i) {
    uint64_t slot = s->count > 1 ? form_hash(s, i) % size : 0;
    while (table[slot] && !same_form(s, table[slot] - 1, i)) slot = (slot + 1) % size;
    if (!table[slot]) table[slot] = i + 1;
    return table[slot] - 1;
}

/* If the form is a number of Q(t) times a rational form, becomes a positive multiple that is rational. */
static void drop_irrational_factor(fmpz_mat_struct *form, slong layers, Algebraic *t) {
    fmpq_poly_t factor, entry;
    fmpz_mat_t rational;
    fmpz_t content;
    fmpq_poly_init(factor);
    fmpq_poly_init(entry);
    fmpz_mat_init(rational, form->r, form->r);
    fmpz_init(content);
    bool splits = true;
    for (slong place = 0; splits && place < form->r * form->r; place++) {
        form_get_entry(entry, form, layers, place);
        if (fmpq_poly_is_zero(entry)) continue;
        _fmpz_vec_content(content, entry->coeffs, entry->length);
        fmpz_mul_si(content, content, fmpz_sgn(entry->coeffs + entry->length - 1));
        fmpq_poly_scalar_div_fmpz(entry, entry, content);
        if (fmpq_poly_is_zero(factor)) fmpq_poly_set(factor, entry);
        splits = fmpq_poly_equal(entry, factor);
        fmpz_set(AT(rational, place / form->r, place % form->r), content);
    }
    if (splits) {
        fmpz_mat_scalar_mul_si(form, rational, element_sign(factor, t));
        for (slong e = 1; e < layers; e++) fmpz_mat_zero(form + e);
    }
    fmpq_poly_clear(factor);
    fmpq_poly_clear(entry);
    fmpz_mat_clear(rational);
    fmpz_clear(content);
}

static void drop_irrational_factors(System *s) {
    Algebraic t CLEARED_BY(algebraic_clear);
    algebraic_init(&t);
    algebraic_set(&t, parameter_number(s->parameter));
    for (slong i = 0; i < s->count; i++) drop_irrational_factor(system_form(s, i), s->layers, &t);
}

static void drop_unused_number(System *s) {
    for (slong m = 0; m < system_matrices(s); m++)
        if (m % s->layers && !fmpz_mat_is_zero(s->forms + m)) return;
    for (slong m = 0; m < system_matrices(s); m++) {
        if (m % s->layers) fmpz_mat_clear(s->forms + m);
        else s->forms[m / s->layers] = s->forms[m];
    }
    s->parameter = PARAMETER_NONE;
    s->layers = 1;
}

bool system_normalise(System *s) {
    if (parameter_number(s->parameter)) drop_irrational_factors(s);
    const slong before = s->count;
    Fate *fates = NEW(Fate, before);
    bool *used = NEW(bool, before);
    const uint64_t slots = 2 * (uint64_t)before + 1;
    slong *table = NEW(slong, slots);
    for (slong i = 0; i < before; i++) {
        fates[i].sign = make_canonical(system_form(s, i), s->layers);
        fates[i].form = !fates[i].sign || is_constant(s, i) ? -1 : first_equal(table, slots, s, i);
    }
    flint_free(table);
    formula_each_atom(&s->formula, follow_fate, fates);
    formula_simplify(&s->formula);

    formula_mark_forms(used, &s->formula);
    s->count = 0;
    for (slong i = 0; i < before; i++) {
        for (slong e = 0; e < s->layers; e++) {
            if (used[i]) system_form(s, s->count)[e] = system_form(s, i)[e];
            else fmpz_mat_clear(system_form(s, i) + e);
        }
        fates[i] = (Fate){s->count, 1};
        s->count += used[i];
    }
    formula_each_atom(&s->formula, follow_fate, fates);
    if (parameter_number(s->parameter)) drop_unused_number(s);
    flint_free(fates);
    flint_free(used);
    return s->count < before;
}
