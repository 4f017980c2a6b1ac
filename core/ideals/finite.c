#include "ideals/finite.h"

#include "algebra/matrix.h"
#include "ideals/groebner.h"

/* Beyond so many zeros the linear algebra is too slow. The separator's coefficients are drawn from twice the
 * bound, so that it rarely merges two zeros; if it does, orbits_add fails. */
enum { MOST_ZEROS = 1024, SEPARATOR_BOUND = 3000 };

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
        mpolys_matrix(matrix, NULL, forms->polys, forms->count, ring);
        dependent = matrix_rank_lower_bound(matrix) < forms->count;
    }
    fmpz_mpoly_clear(power, ring);
    fmpz_clear(denominator);
    fmpz_mat_clear(matrix);
    return dependent;
}

/* Writes each function from the first dependent power on as a polynomial in f, where that is possible:
 * `written[i]` is that of function i. Returns the degree of that power, or -1 if some function is no such
 * polynomial. */
static slong write_by_powers(Element *written, const Forms *forms, slong powers, const Ring *ring) {
    fmpz_mat_t matrix, echelon;
    fmpz_t denominator;
    fmpq_t coefficient;
    fmpz_mat_init(matrix, 0, 0);
    fmpz_mat_init(echelon, 0, 0);
    fmpz_init(denominator);
    fmpq_init(coefficient);
    slong *pivots = NEW(slong, forms->count);
    mpolys_matrix(matrix, NULL, forms->polys, forms->count, ring);
    const slong rank = matrix_echelon(echelon, denominator, pivots, matrix);
    const bool spanned = rank < powers && (!rank || pivots[rank - 1] == rank - 1);
    for (slong i = rank; spanned && i < forms->count; i++)
        for (slong j = 0; (i == rank || i >= powers) && j < rank; j++) {
            fmpz_mul(fmpq_numref(coefficient), AT(echelon, j, i), forms->scales + j);
            fmpz_mul(fmpq_denref(coefficient), denominator, forms->scales + i);
            fmpq_canonicalise(coefficient);
            fmpq_poly_set_coeff_fmpq(written + i, j, coefficient);
        }
    flint_free(pivots);
    fmpq_clear(coefficient);
    fmpz_clear(denominator);
    fmpz_mat_clear(matrix);
    fmpz_mat_clear(echelon);
    return spanned ? rank : -1;
}

/* The relation of f; and unless `coordinates` is NULL, each variable as a polynomial in f. */
static bool parametrise(fmpz_poly_t relation, Element *coordinates, const Mpoly *f, const Ideal *basis,
                        slong most, const Ring *ring) {
    const slong variables = coordinates ? fmpz_mpoly_ctx_nvars(ring) : 0;
    const fmpz one = 1;
    Forms forms = {0};
    const bool dependent = add_powers(&forms, f, basis, most, ring);
    const slong powers = forms.count;
    fmpz_mpoly_t variable;
    fmpz_mpoly_init(variable, ring);
    for (slong v = 0; v < variables; v++) {
        fmpz_mpoly_gen(variable, v, ring);
        forms_add(&forms, variable, &one, basis, ring);
    }
    Element *written = elements_new(forms.count);
    const slong degree = dependent ? write_by_powers(written, &forms, powers, ring) : -1;
    if (degree >= 0) {
        fmpq_poly_set_coeff_si(written + degree, degree, -1);
        fmpq_poly_get_numerator(relation, written + degree);
        for (slong v = 0; v < variables; v++) fmpq_poly_swap(coordinates + v, written + powers + v);
    }
    elements_free(written, forms.count);
    fmpz_mpoly_clear(variable, ring);
    forms_clear(&forms, ring);
    return degree >= 0;
}

bool ideal_relation(fmpz_poly_t relation, const Mpoly *f, const Ideal *basis, slong most, const Ring *ring) {
    return parametrise(relation, NULL, f, basis, most, ring);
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
static bool make_radical(Ideal *basis, const Ring *ring) {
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
    if (ok) ideal_groebner(&radical, ring);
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

bool ideal_has_at_most(const Ideal *ideal, slong zeros, const Ring *ring) {
    Ideal basis = ideal_copy(ideal, ring);
    ideal_groebner(&basis, ring);
    const bool proved = ideal_count_standard(&basis, zeros, ring) >= 0 ||
                        (ideal_is_finite(&basis, ring) && make_radical(&basis, ring) &&
                         ideal_count_standard(&basis, zeros, ring) >= 0);
    ideal_clear(&basis, ring);
    return proved;
}

static void orbit_clear(Orbit *orbit) {
    field_point_clear(&orbit->point);
    algebraics_clear(&orbit->roots);
}

/* Whether f(x) is that element, or 0 for NULL. */
static bool takes_value(const Mpoly *f, const Element *x, const Element *value, const Algebraic *generator,
                        const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    ulong *exponents = NEW(ulong, variables);
    Element *sum = elements_new(2), *term = sum + 1;
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        fmpq_poly_set_fmpz(term, f->coeffs + t);
        for (slong v = 0; v < variables; v++)
            for (ulong e = 0; e < exponents[v]; e++) fmpq_poly_mul(term, term, x + v);
        fmpq_poly_add(sum, sum, term);
    }
    if (value) fmpq_poly_sub(sum, sum, value);
    element_reduce(sum, generator);
    const bool equal = fmpq_poly_is_zero(sum);
    elements_free(sum, 2);
    flint_free(exponents);
    return equal;
}

/* It is left out if it is there already, or if the root is not the separator's value, as it is at every zero.
 */
static void add_orbit(Orbits *orbits, const fmpz_poly_t minimal, const Element *coordinates,
                      const Mpoly *separator, const Ring *ring) {
    Orbit orbit = {0};
    algebraics_add_conjugates(&orbit.roots, minimal, ROOTS_ALL);
    if (!orbit.roots.count) return;
    const slong n = 1 + fmpz_mpoly_ctx_nvars(ring);
    const Algebraic *generator = orbit.roots.items;
    Element *x = elements_new(n + 1), *root = x + n;
    fmpq_poly_one(x);
    for (slong j = 1; j < n; j++) {
        fmpq_poly_set(x + j, coordinates + j - 1);
        element_reduce(x + j, generator);
    }
    element_set_generator(root, generator);
    field_point_init(&orbit.point);
    field_point_set_elements(&orbit.point, generator, x, n);
    bool wanted = takes_value(separator, x + 1, root, generator, ring);
    for (slong i = 0; wanted && i < orbits->count; i++)
        wanted = !fmpz_poly_equal(orbits->items[i].point.generator.minimal, minimal) ||
                 !fmpz_mat_equal(orbits->items[i].point.basis, orbit.point.basis);
    for (slong i = 0; wanted && orbits->equations && i < orbits->equations->count; i++)
        wanted = takes_value(orbits->equations->polys + i, x + 1, NULL, generator, ring);
    if (wanted) *PUSH(orbits->items, orbits->count) = orbit;
    else orbit_clear(&orbit);
    elements_free(x, n + 1);
}

bool orbits_add(Orbits *orbits, const Ideal *basis, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    Mpoly *separator = mpolys_new(2, ring), *term = separator + 1;
    uint64_t seed = 6;
    for (slong v = 0; v < variables; v++) {
        fmpz_mpoly_gen(term, v, ring);
        fmpz_mpoly_scalar_mul_si(term, term, SEPARATOR_BOUND + 1 + random_signed(&seed, SEPARATOR_BOUND),
                                 ring);
        fmpz_mpoly_add(separator, separator, term, ring);
    }
    Ideal radical = ideal_copy(basis, ring);
    Element *coordinates = elements_new(variables);
    fmpz_poly_t relation;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(relation);
    fmpz_poly_factor_init(factors);
    const bool ok = parametrise(relation, coordinates, separator, basis, MOST_ZEROS, ring) ||
                    (make_radical(&radical, ring) &&
                     parametrise(relation, coordinates, separator, &radical, MOST_ZEROS, ring));
    if (ok) poly_irreducible_factors(factors, relation);
    for (slong i = 0; i < factors->num; i++) add_orbit(orbits, factors->p + i, coordinates, separator, ring);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(relation);
    elements_free(coordinates, variables);
    ideal_clear(&radical, ring);
    mpolys_free(separator, 2, ring);
    return ok;
}

void orbits_clear(Orbits *orbits) {
    for (slong i = 0; i < orbits->count; i++) orbit_clear(orbits->items + i);
    flint_free(orbits->items);
    *orbits = (Orbits){0};
}

FieldPoint *orbits_point(Orbits *orbits, slong index) {
    for (slong i = 0; i < orbits->count; i++) {
        Orbit *orbit = orbits->items + i;
        if (index < orbit->roots.count) {
            algebraic_set(&orbit->point.generator, orbit->roots.items + index);
            return &orbit->point;
        }
        index -= orbit->roots.count;
    }
    return NULL;
}
