#include "ideals/finite.h"

#include "algebra/factor.h"
#include "ideals/groebner.h"

/* Beyond so many zeros the linear algebra is too slow. */
enum { MOST_ZEROS = 1024 };

/* polys[i] / scales[i] is the normal form of the i-th of some functions. */
typedef struct {
    Mpoly *polys;
    fmpz *scales;
    slong count;
} Forms;

static void forms_add(Forms *forms, const Mpoly *f, const fmpz_t denominator, const Ideal *basis,
                      const Ring *ring) {
    slong count = forms->count;
    fmpz_t scale, common;
    fmpz_mpoly_t form;
    fmpz_init(scale);
    fmpz_init(common);
    fmpz_mpoly_init(form, ring);
    ideal_remainder(form, scale, f, basis, ring);
    fmpz_mul(scale, scale, denominator);
    _fmpz_vec_content(common, form->coeffs, form->length);
    fmpz_gcd(common, common, scale);
    fmpz_mpoly_scalar_divexact_fmpz(form, form, common, ring);
    fmpz_divexact(PUSH(forms->scales, count), scale, common);
    *PUSH(forms->polys, forms->count) = *form;
    fmpz_clear(scale);
    fmpz_clear(common);
}

static void forms_clear(Forms *forms, const Ring *ring) {
    for (slong i = 0; i < forms->count; i++) fmpz_clear(forms->scales + i);
    flint_free(forms->scales);
    mpolys_free(forms->polys, forms->count, ring);
}

/* Adds the powers of f until they look dependent, which is tried at growing intervals. */
static bool add_powers(Forms *forms, const Mpoly *f, const Ideal *basis, slong most, const Ring *ring) {
    fmpz_mpoly_t power;
    fmpz_t denominator;
    fmpz_mat_t matrix;
    fmpz_mpoly_init(power, ring);
    fmpz_init_set_ui(denominator, 1);
    fmpz_mat_init(matrix, 0, 0);
    fmpz_mpoly_one(power, ring);
    bool dependent = false;
    for (slong degree = 0, next_try = 1; !dependent && degree <= most; degree++) {
        forms_add(forms, power, denominator, basis, ring);
        fmpz_mpoly_mul(power, forms->polys + degree, f, ring);
        fmpz_set(denominator, forms->scales + degree);
        if (degree < FLINT_MIN(next_try, most)) continue;
        next_try += 1 + next_try / 4;
        mpolys_matrix(matrix, forms->polys, forms->count, ring);
        dependent = matrix_rank_lower_bound(matrix) < forms->count;
    }
    fmpz_mpoly_clear(power, ring);
    fmpz_clear(denominator);
    fmpz_mat_clear(matrix);
    return dependent;
}

/* The relation among the powers up to the first dependent one, if there is one. */
static bool find_relation(fmpz_poly_t relation, const Forms *forms, const Ring *ring) {
    fmpz_mat_struct *matrix = matrices_new(2, 0), *echelon = matrix + 1;
    fmpz *denominator = _fmpz_vec_init(2), *coefficient = denominator + 1;
    slong *pivots = NEW(slong, forms->count);
    mpolys_matrix(matrix, forms->polys, forms->count, ring);
    const slong rank = matrix_echelon(echelon, denominator, pivots, matrix);
    slong degree = 0;
    while (degree < rank && pivots[degree] == degree) degree++;
    const bool found = degree < forms->count;
    fmpz_poly_zero(relation);
    for (slong j = 0; found && j <= degree; j++) {
        if (j < degree) fmpz_neg(coefficient, AT(echelon, j, degree));
        else fmpz_set(coefficient, denominator);
        fmpz_mul(coefficient, coefficient, forms->scales + j);
        fmpz_poly_set_coeff_fmpz(relation, j, coefficient);
    }
    fmpz_poly_primitive_part(relation, relation);
    flint_free(pivots);
    _fmpz_vec_clear(denominator, 2);
    matrices_free(matrix, 2);
    return found;
}

bool ideal_relation(fmpz_poly_t relation, const Mpoly *f, const Ideal *basis, slong most, const Ring *ring) {
    Forms forms = {0};
    const bool found = add_powers(&forms, f, basis, most, ring) && find_relation(relation, &forms, ring);
    forms_clear(&forms, ring);
    return found;
}

bool ideal_is_finite(const Ideal *basis, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    ulong *lead = NEW(ulong, variables);
    bool *bounded = NEW(bool, variables);
    for (slong i = 0; i < basis->count; i++) {
        fmpz_mpoly_get_term_exp_ui(lead, basis->polys + i, 0, ring);
        for (slong v = 0; v < variables; v++)
            bounded[v] |= (slong)lead[v] == fmpz_mpoly_total_degree_si(basis->polys + i, ring);
    }
    bool finite = true;
    for (slong v = 0; v < variables; v++) finite &= bounded[v];
    flint_free(lead);
    flint_free(bounded);
    return finite;
}

/* Seidenberg: a finite ideal that holds a squarefree polynomial in each variable is radical. */
static bool make_radical(Ideal *basis, const Ring *ring, ulong last_prime) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    Ideal radical = ideal_copy(basis, ring);
    fmpz_poly_t relation;
    fmpz_mpoly_t f;
    fmpz_poly_init(relation);
    fmpz_mpoly_init(f, ring);
    bool ok = true;
    for (slong v = 0; ok && v < variables; v++) {
        fmpz_mpoly_gen(f, v, ring);
        ok = ideal_relation(relation, f, basis, MOST_ZEROS, ring);
        if (!ok || fmpz_poly_is_squarefree(relation)) continue;
        poly_squarefree_part(relation);
        fmpz_mpoly_set_fmpz_poly(f, relation, v, ring);
        ideal_add(&radical, f, ring);
    }
    if (ok) ideal_groebner_below(&radical, ring, last_prime);
    ideal_clear(basis, ring);
    *basis = radical;
    fmpz_mpoly_clear(f, ring);
    fmpz_poly_clear(relation);
    return ok;
}

typedef struct {
    ulong *leads, *monomial;
    slong variables, lead_count, left;
} Staircase;

/* Counts the monomial and its multiples by variables from `first` on. */
static void count_multiples(Staircase *s, slong first) {
    for (slong i = 0; i < s->lead_count; i++) {
        bool divides = true;
        for (slong v = 0; divides && v < s->variables; v++)
            divides = s->leads[i * s->variables + v] <= s->monomial[v];
        if (divides) return;
    }
    s->left--;
    for (slong v = first; s->left >= 0 && v < s->variables; v++) {
        s->monomial[v]++;
        count_multiples(s, v);
        s->monomial[v]--;
    }
}

slong ideal_count_standard(const Ideal *ideal, slong most, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    Staircase s = {.leads = NEW(ulong, (ideal->count + 1) * variables),
                   .variables = variables,
                   .lead_count = ideal->count,
                   .left = most};
    s.monomial = s.leads + ideal->count * variables;
    for (slong i = 0; i < ideal->count; i++)
        fmpz_mpoly_get_term_exp_ui(s.leads + i * variables, ideal->polys + i, 0, ring);
    count_multiples(&s, 0);
    flint_free(s.leads);
    return s.left < 0 ? -1 : most - s.left;
}

bool ideal_has_at_most(const Ideal *ideal, slong zeros, const Ring *ring, ulong last_prime) {
    Ideal basis = ideal_copy(ideal, ring);
    ideal_groebner_below(&basis, ring, last_prime);
    const bool proved = ideal_count_standard(&basis, zeros, ring) >= 0 ||
                        (ideal_is_finite(&basis, ring) && make_radical(&basis, ring, last_prime) &&
                         ideal_count_standard(&basis, zeros, ring) >= 0);
    ideal_clear(&basis, ring);
    return proved;
}
