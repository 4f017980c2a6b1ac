#include "numbers/joint_degree.h"

#include <math.h>

/* Up to this degree, factoring a norm is as quick as these tests. */
enum { SMALL_DEGREE = 32 };
/* Few primes above the first merge the roots of a polynomial within the limit. The last bounds the work. */
enum { FIRST_PRIME = 1 << 14, LAST_PRIME = 1 << 20 };
/* A field of degree d has a prime of degree 1 above one prime in d, or more. So about this many are met. */
enum { EXPECTED_PRIMES = 32 };
/* A false refusal has a chance below exp(-14) < 10^-6. */
static const double REFUSING_EVIDENCE = 14, ACCEPTING_EVIDENCE = -6;

static slong simple_roots(const fmpz_poly_t f, ulong prime) {
    nmod_poly_t reduced, roots, work;
    nmod_poly_init(reduced, prime);
    nmod_poly_init(roots, prime);
    nmod_poly_init(work, prime);
    fmpz_poly_get_nmod_poly(reduced, f);
    if (reduced->length > 1) { /* the roots are those of gcd(f, x^p - x) */
        nmod_poly_reverse(work, reduced, reduced->length);
        nmod_poly_inv_series(work, work, reduced->length);
        nmod_poly_powmod_x_ui_preinv(roots, prime, reduced, work);
        nmod_poly_set_coeff_ui(roots, 1, n_submod(nmod_poly_get_coeff_ui(roots, 1), 1, prime));
        nmod_poly_gcd(roots, roots, reduced);
        nmod_poly_derivative(work, reduced);
        nmod_poly_gcd(work, work, roots);
    }
    const slong count = roots->length - work->length;
    nmod_poly_clear(reduced);
    nmod_poly_clear(roots);
    nmod_poly_clear(work);
    return count;
}

/* The ways to choose a simple root of each, or the limit if that is less. The last are the cheapest. */
static slong root_choices(const fmpz_poly_struct *polys, slong count, ulong prime) {
    slong choices = 1;
    for (slong i = count - 1; choices && i >= 0; i--) {
        choices *= simple_roots(polys + i, prime);
        choices = FLINT_MIN(choices, LIMIT_FIELD_DEGREE);
    }
    return choices;
}

/* A lower bound on the degree of a root of g over the field of roots of the polys, whose degree is the
 * product of theirs (N3). */
static slong relative_degree(const fmpz_poly_t g, const fmpz_poly_struct *polys, slong count, slong degree) {
    bool *possible = memset(NEW(bool, g->length), true, (size_t)g->length);
    slong least = 1;
    ulong prime = FIRST_PRIME;
    for (slong i = 0; i < EXPECTED_PRIMES * degree && least < g->length - 1; i++) {
        prime = n_nextprime(prime, 1);
        /* Where a quadratic has a root, it tells nothing. */
        if ((g->length == 3 && simple_roots(g, prime)) || !root_choices(polys, count, prime)) continue;
        poly_sieve_degrees(possible, g, prime);
        while (!possible[least]) least++;
    }
    flint_free(possible);
    return least;
}

/* Within the limit the choices have a mean of 1 or more (N4). So a bet against that gains nothing on average,
 * and multiplies its stake by exp(e) with a chance below exp(-e), if the primes behave as
 * independent draws. */
static bool have_too_few_roots(const fmpz_poly_struct *polys, slong count) {
    double evidence = 0;
    for (ulong prime = FIRST_PRIME; prime < LAST_PRIME && evidence > ACCEPTING_EVIDENCE;) {
        prime = n_nextprime(prime, 1);
        evidence += log1p((double)(1 - root_choices(polys, count, prime)) / (2 * LIMIT_FIELD_DEGREE));
        if (evidence > REFUSING_EVIDENCE) return true;
    }
    return false;
}

/* The distinct minimal polynomials of the irrational numbers, by decreasing degree, as shallow copies. */
static slong list_polynomials(fmpz_poly_struct *polys, const Algebraic *numbers, slong count) {
    slong listed = 0;
    for (const Algebraic *a = numbers; a < numbers + count; a++) {
        bool fresh = a->minimal->length > 2;
        for (slong i = 0; fresh && i < listed; i++) fresh = !fmpz_poly_equal(polys + i, a->minimal);
        if (!fresh) continue;
        slong i = listed++;
        for (; i && polys[i - 1].length < a->minimal->length; i--) polys[i] = polys[i - 1];
        polys[i] = *a->minimal;
    }
    return listed;
}

JointDegree joint_degree(const Algebraic *numbers, slong count) {
    double product = 1;
    for (slong i = 0; i < count; i++) product *= (double)fmpz_poly_degree(numbers[i].minimal);
    if (product <= SMALL_DEGREE) return DEGREE_UNKNOWN;
    fmpz_poly_struct *polys = NEW(fmpz_poly_struct, 2 * count), *disjoint = polys + count;
    const slong listed = list_polynomials(polys, numbers, count);
    slong kept = 1, degree = polys->length - 1; /* of the field of the disjoint ones */
    bool above = listed > 1 && degree > LIMIT_FIELD_DEGREE;
    *disjoint = *polys;
    for (slong i = 1; !above && i < listed; i++) {
        const slong relative = relative_degree(polys + i, disjoint, kept, degree);
        above = degree * relative > LIMIT_FIELD_DEGREE;
        if (relative < polys[i].length - 1) continue;
        disjoint[kept++] = polys[i];
        degree *= relative;
    }
    above = above || (kept < listed && product > LIMIT_FIELD_DEGREE && have_too_few_roots(polys, listed));
    flint_free(polys);
    return above ? DEGREE_ABOVE_LIMIT : (double)degree == product ? DEGREE_IS_PRODUCT : DEGREE_UNKNOWN;
}

bool refuse_degree(Error *error) {
    return fail(error, "the irrational numbers would need a field of degree above the limit of %d",
                LIMIT_FIELD_DEGREE);
}
