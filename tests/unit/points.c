/* Groebner bases, the proof of a root, recognition and the degree of a field, against known answers. */
#include <math.h>

#include "duality/singular.h"
#include "ideals/finite.h"
#include "ideals/groebner.h"
#include "ideals/modular/residues.h"
#include "numbers/recognise.h"
#include "points/root.h"
#include "unit.h"

enum { MOST_VARIABLES = 5 };

/* Generators end with NULL. */
static Ideal ideal_of(const char *const *generators, const Ring *ring) {
    const char *names[MOST_VARIABLES] = {"x", "y", "z", "u", "v"};
    Ideal ideal = {0};
    Mpoly *f = mpolys_new(1, ring);
    for (; *generators; generators++)
        if (fmpz_mpoly_set_str_pretty(f, *generators, names, ring) == 0) ideal_add(&ideal, f, ring);
    mpolys_free(f, 1, ring);
    return ideal;
}

static bool all_reduce_to_zero(const Ideal *polys, const Ideal *basis, const Ring *ring) {
    Mpoly *rest = mpolys_new(1, ring);
    for (slong i = 0; !rest->length && i < polys->count; i++)
        ideal_remainder(rest, NULL, polys->polys + i, basis, ring);
    const bool zero = !rest->length;
    mpolys_free(rest, 1, ring);
    return zero;
}

static void s_polynomial(Mpoly *s, const Mpoly *f, const Mpoly *g, const Ring *ring) {
    Mpoly *lead = mpolys_new(3, ring), *common = lead + 2;
    fmpz_mpoly_get_term(lead, f, 0, ring);
    fmpz_mpoly_get_term(lead + 1, g, 0, ring);
    fmpz_mpoly_add(common, lead, lead + 1, ring); /* the leading coefficients are positive */
    fmpz_mpoly_term_content(s, common, ring);
    fmpz_one(s->coeffs);
    for (int i = 0; i < 2; i++) {
        fmpz_mpoly_divides(common, lead + i, s, ring);
        fmpz_mpoly_mul(lead + i, common, i ? f : g, ring);
    }
    fmpz_mpoly_sub(s, lead, lead + 1, ring);
    mpolys_free(lead, 3, ring);
}

/* Buchberger's criterion, and that the basis generates the given polynomials. */
static bool is_basis_of(const Ideal *basis, const Ideal *given, const Ring *ring) {
    Ideal pairs = {0};
    Mpoly *pair = mpolys_new(1, ring);
    for (slong i = 0; i < basis->count; i++)
        for (slong j = 0; j < i; j++) {
            s_polynomial(pair, basis->polys + i, basis->polys + j, ring);
            ideal_add(&pairs, pair, ring);
        }
    const bool ok = all_reduce_to_zero(&pairs, basis, ring) && all_reduce_to_zero(given, basis, ring);
    mpolys_free(pair, 1, ring);
    ideal_clear(&pairs, ring);
    return ok;
}

/* The multiples of a monomial, by variables from `first` on, that no leading monomial of a finite ideal
 * divides. */
static slong standard_monomials(ulong *monomial, slong first, const Ideal *basis, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    for (slong i = 0; i < basis->count; i++) {
        bool divides = true;
        for (slong v = 0; v < variables; v++)
            divides &= fmpz_mpoly_get_term_var_exp_ui(basis->polys + i, 0, v, ring) <= monomial[v];
        if (divides) return 0;
    }
    slong count = 1;
    for (slong v = first; v < variables; v++) {
        monomial[v]++;
        count += standard_monomials(monomial, v, basis, ring);
        monomial[v]--;
    }
    return count;
}

/* Takes over the ideal. The dimension of the quotient is -1 if it is infinite. */
static bool has_quotient(Ideal given, slong expected, const Ring *ring) {
    Ideal basis = ideal_copy(&given, ring);
    ulong one[MOST_VARIABLES] = {0};
    ideal_groebner(&basis, ring);
    const slong found = ideal_is_finite(&basis, ring) ? standard_monomials(one, 0, &basis, ring) : -1;
    const bool ok = is_basis_of(&basis, &given, ring) && found == expected;
    if (!ok) printf("a quotient of dimension %ld, where %ld is expected\n", found, expected);
    ideal_clear(&basis, ring);
    ideal_clear(&given, ring);
    return ok;
}

static bool named_bases(void) {
    static const struct {
        slong variables, quotient;
        const char *generators[MOST_VARIABLES + 1];
    } CASES[] = {
        {2, 0, {"x*y-1", "x^2"}},
        {2, 4, {"y-x^2", "y^2"}},
        {3, -1, {"x*z-y^2", "y-x^2", "z-x*y"}},      /* the twisted cubic */
        {3, 6, {"x+y+z", "x*y+y*z+z*x", "x*y*z-1"}}, /* the orderings of the cube roots of 1 */
        {4, -1, {"x+y+z+u", "x*y+y*z+z*u+u*x", "x*y*z+y*z*u+z*u*x+u*x*y", "x*y*z*u-1"}}, /* cyclic 4-roots */
        {5,
         70,
         {"x+y+z+u+v", "x*y+y*z+z*u+u*v+v*x", "x*y*z+y*z*u+z*u*v+u*v*x+v*x*y",
          "x*y*z*u+y*z*u*v+z*u*v*x+u*v*x*y+v*x*y*z", "x*y*z*u*v-1"}}, /* cyclic 5-roots */
    };
    bool ok = true;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Ring ring;
        ideal_ring_init(&ring, CASES[i].variables);
        ok &= has_quotient(ideal_of(CASES[i].generators, &ring), CASES[i].quotient, &ring);
        fmpz_mpoly_ctx_clear(&ring);
    }
    return ok;
}

static bool dense_quadrics_meet_as_bezout_says(void) {
    uint64_t seed = 1;
    bool ok = true;
    for (slong round = 0; round < 12; round++) {
        const slong k = 1 + round % 4;
        System s = system_new(SPACE_AFFINE, k + 1, PARAMETER_NONE, 1);
        for (slong i = 0; i < k; i++) {
            random_symmetric(system_add_form(&s), 20, &seed);
            formula_add(&s.formula, formula_atom(i, SIGN_ZERO));
        }
        SystemRing at;
        system_ring_init(&at, &s, 0);
        ok &= has_quotient(equations_ideal(&s, &at), WORD(1) << k, &at.ring);
        system_ring_clear(&at);
        system_clear(&s);
    }
    return ok;
}

/* c x^2 + x y >= 2 and c x^2 + x y + y^2 - z^2 + y z <= 2 touch at two nodes, where c x^2 = 2. */
static void add_touching_quadrics(System *s, const fmpz_t c) {
    for (slong i = 0; i < 2; i++) {
        fmpz_mat_struct *form = system_add_form(s);
        matrix_add_monomial(form, 0, 0, &(const fmpz){-2});
        matrix_add_monomial(form, 1, 2, &(const fmpz){1});
        matrix_add_monomial(form, 2, 2, &(const fmpz){i});
        matrix_add_monomial(form, 2, 3, &(const fmpz){i});
        matrix_add_monomial(form, 3, 3, &(const fmpz){-i});
        fmpz_mul_ui(AT(form, 1, 1), c, 2);
        formula_add(&s->formula, formula_atom(i, i ? SIGNS_LE : SIGNS_GE));
    }
}

/* Modulo the first primes of the Groebner bases the nodes are gone. Over Q they must still be found. */
static bool unlucky_primes_hide_no_node(void) {
    ulong last = PRIMES_TOP;
    const Primes primes = primes_next(&last);
    fmpz_t c;
    fmpz_init_set_ui(c, 1);
    bool ok = true;
    for (int l = 0; l < BATCH; l++) {
        fmpz_mul_ui(c, c, primes.p[l]);
        System s = system_new(SPACE_AFFINE, 4, PARAMETER_NONE, 1);
        add_touching_quadrics(&s, c);
        const Quadrics quadrics = quadrics_of(&s);
        Locus locus;
        ok &= locus_init(&locus, &quadrics, NODES_MEASURED) && locus.node_count == 2 && !locus.hull_count;
        if (!ok) printf("%d primes: %ld nodes, %ld hulls\n", l + 1, locus.node_count, locus.hull_count);
        locus_clear(&locus);
        system_clear(&s);
    }
    fmpz_clear(c);
    return ok;
}

/* The circle x^2 + y^2 = 2 and the line x + y = 2 + offset / 2^shift, from near (1, 1). */
static Root circle_and_line(slong offset, ulong shift) {
    const Root root = root_new(2);
    fmpz_t scale;
    fmpz_init(scale);
    fmpz_one_2exp(scale, shift);
    fmpz_mat_one(root.forms);
    fmpz_set_si(AT(root.forms, 0, 0), -2);
    for (slong j = 1; j <= 2; j++) matrix_add_monomial(root.forms + 1, 0, j, scale);
    fmpz_mul_si(scale, scale, -2);
    fmpz_sub_si(scale, scale, offset);
    matrix_add_monomial(root.forms + 1, 0, 0, scale);
    fmpz_clear(scale);
    return root;
}

static bool proves_from(Root *root, double step, slong bits) {
    arb_set_d(root->box, 1 + step);
    arb_set_d(root->box + 1, 1 - step);
    return root_prove(root, bits);
}

/* With d = 2^-shift the roots are 1 - d / 2 +- sqrt(d - d^2 / 4). */
static bool simple_roots_are_enclosed(void) {
    enum { BITS = 64, NARROW_BITS = 1000, PRECISION = 4000 };
    arb_ptr exact = _arb_vec_init(4), half = exact + 2, radical = exact + 3;
    bool ok = true;
    for (ulong shift = 0; shift <= 60; shift += 6) {
        arb_set_d(half, ldexp(0.5, -(int)shift));
        arb_mul_2exp_si(radical, half, 1);
        arb_submul(radical, half, half, PRECISION);
        arb_sqrt(radical, radical, PRECISION);
        arb_one(exact);
        arb_sub(exact, exact, half, PRECISION);
        arb_sub(exact + 1, exact, radical, PRECISION);
        arb_add(exact, exact, radical, PRECISION);
        Root root = circle_and_line(-1, shift);
        ok &= proves_from(&root, 1.5 * ldexp(1, -(int)shift / 2), BITS);
        for (slong bits = BITS; ok && bits <= NARROW_BITS; bits += NARROW_BITS - BITS) {
            root_narrow(&root, bits);
            for (int j = 0; j < 2; j++)
                ok &= arb_contains(root.box + j, exact + j) && ball_bits(root.box + j, bits) == bits;
        }
        if (!ok) printf("shift %lu\n", shift);
        root_clear(&root);
    }
    _arb_vec_clear(exact, 4);
    return ok;
}

/* The line touches, or misses by 2^-300. From the nearer starts Newton's steps are below 2^-bits, so only
 * Krawczyk's test can refuse. */
static bool double_roots_and_near_misses_are_refused(void) {
    bool ok = true;
    for (slong offset = 0; offset <= 1; offset++)
        for (int start = 2; start <= 50; start += 6) {
            Root root = circle_and_line(offset, 300);
            ok &= !proves_from(&root, ldexp(1, -start), 32) && !proves_from(&root, 0, 32);
            if (!ok) printf("offset %ld, start 2^-%d\n", offset, start);
            root_clear(&root);
        }
    return ok;
}

/* The greatest real root of a polynomial in FLINT's spelling. */
static void greatest_root(Algebraic *number, const char *coefficients) {
    fmpz_poly_t f;
    Algebraics roots = {0};
    fmpz_poly_init(f);
    fmpz_poly_set_str(f, coefficients);
    algebraic_real_roots(&roots, f);
    algebraic_set(number, roots.items + roots.count - 1);
    algebraics_clear(&roots);
    fmpz_poly_clear(f);
}

/* Whether a coordinate of the point, over its coordinate 0, is that element of another field. */
static bool coordinate_equals(FieldPoint *point, slong j, const Element *x, Algebraic *generator) {
    Algebraics numbers = {0};
    Element *found = elements_new(1);
    field_point_coordinate(found, point, j);
    fmpq_poly_scalar_div_fmpz(found, found, AT(point->basis, 0, 0));
    element_get_number(algebraics_push_zero(&numbers), found, &point->generator);
    element_get_number(algebraics_push_zero(&numbers), x, generator);
    const bool equal = algebraic_compare(numbers.items, numbers.items + 1) == 0;
    elements_free(found, 1);
    algebraics_clear(&numbers);
    return equal;
}

static bool recognition_round_trips(void) {
    enum { N = 4, BITS = 1500 };
    static const char *const FIELDS[] = {"2  -1 1",          "3  -2 0 1",
                                         "4  -2 0 0 3",      "5  1 0 -10 0 1",
                                         "6  -1 -1 0 0 0 1", "9  576 0 -960 0 352 0 -40 0 1"};
    uint64_t seed = 1;
    Algebraic generator;
    FieldPoint point;
    Element *x = elements_new(N);
    arb_ptr balls = _arb_vec_init(N);
    algebraic_init(&generator);
    field_point_init(&point);
    bool ok = true;
    for (size_t round = 0; ok && round < 3 * (sizeof FIELDS / sizeof *FIELDS); round++) {
        greatest_root(&generator, FIELDS[round / 3]);
        for (slong j = 0; j < N; j++) { /* 1, a rational, and two elements of any kind */
            fmpq_poly_one(x + j);
            for (slong e = 0; j && e < (j == 1 ? 1 : field_degree(&generator)); e++)
                fmpq_poly_set_coeff_si(x + j, e, random_signed(&seed, 9));
            fmpq_poly_scalar_div_si(x + j, x + j, 1 + j);
            element_get_ball(balls + j, x + j, &generator, 2 * (slong)BITS);
        }
        ok = recognise_point(&point, balls, N, BITS, 8);
        for (slong j = 0; ok && j < N; j++) ok = coordinate_equals(&point, j, x + j, &generator);
        if (!ok) printf("round %zu, in the field of %s\n", round, FIELDS[round / 3]);
    }
    elements_free(x, N);
    _arb_vec_clear(balls, N);
    algebraic_clear(&generator);
    field_point_clear(&point);
    return ok;
}

/* The logarithms of the integers above 1 are transcendental. */
static bool transcendentals_are_not_recognised(void) {
    FieldPoint point;
    arb_t x;
    field_point_init(&point);
    arb_init(x);
    bool ok = true;
    for (slong bits = 64; bits <= 1024; bits *= 2)
        for (ulong k = 2; ok && k < 20; k++) {
            arb_log_ui(x, k, 2 * bits);
            ok = !recognise_point(&point, x, 1, bits, 8);
            if (!ok) printf("log %lu at %ld bits\n", k, bits);
        }
    field_point_clear(&point);
    arb_clear(x);
    return ok;
}

static bool joint_degrees_of_radicals(void) {
    static const struct {
        JointDegree expected;
        slong index, radicands[12];
    } CASES[] = {
        {DEGREE_IS_PRODUCT, 2, {2, 3, 5, 7, 11, 13, 17, 19}},
        {DEGREE_ABOVE_LIMIT, 2, {2, 3, 5, 7, 11, 13, 17, 19, 23}},
        {DEGREE_UNKNOWN, 2, {2, 3, 6, 5, 7, 11, 13, 17, 19, 38, 1001}}, /* exactly at the limit */
        {DEGREE_IS_PRODUCT, 3, {2, 3, 5, 7, 11}},
        {DEGREE_ABOVE_LIMIT, 3, {2, 3, 5, 7, 11, 13}},
        {DEGREE_UNKNOWN, 3, {2, 3, 5, 7, 11, 4, 45}},
        {DEGREE_UNKNOWN, 4, {2, 3, 5, 7, 6, 24}}, /* exactly at the limit */
    };
    bool ok = true;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Algebraics numbers = {0};
        Error error;
        for (const slong *radicand = CASES[i].radicands; *radicand; radicand++) {
            Algebraic *number = algebraics_push_zero(&numbers);
            algebraic_set_rational(number, &(const fmpq){*radicand, 1});
            ok &= algebraic_radical(number, CASES[i].index, &error);
        }
        ok &= joint_degree(numbers.items, numbers.count) == CASES[i].expected;
        if (!ok) printf("case %zu\n", i);
        algebraics_clear(&numbers);
    }
    return ok;
}

const Test POINT_TESTS[] = {
    {"Groebner bases of named ideals", named_bases},
    {"dense quadrics meet as Bezout says", dense_quadrics_meet_as_bezout_says},
    {"unlucky primes hide no node", unlucky_primes_hide_no_node},
    {"simple roots are proved and enclosed", simple_roots_are_enclosed},
    {"double roots and near misses are refused", double_roots_and_near_misses_are_refused},
    {"points over several fields are recognised", recognition_round_trips},
    {"transcendentals are not recognised", transcendentals_are_not_recognised},
    {"the joint degree of radicals", joint_degrees_of_radicals},
    {0},
};
