/* The solver, against solutions that are known by construction or from the literature. */
#include "ideals/modular/residues.h"
#include "ideals/solutions.h"
#include "unit.h"

enum { MOST_VARIABLES = 6, MOST_EQUATIONS = 7 };

typedef struct {
    Ring ring;
    Mpoly *polys;
    slong count;
    Solutions solutions;
} Fixture;

static void parse(Mpoly *f, const char *text, const Ring *ring) {
    const char *names[MOST_VARIABLES] = {"x", "y", "z", "u", "v", "w"};
    if (fmpz_mpoly_set_str_pretty(f, text, names, ring) != 0) printf("cannot read %s\n", text);
}

/* The equations end with NULL. One more polynomial is there for the test's use. */
static void fixture_init(Fixture *f, slong variables, const char *const *equations) {
    *f = (Fixture){0};
    ring_init(&f->ring, variables);
    slong count = 0;
    while (equations[count]) count++;
    f->count = count;
    f->polys = mpolys_new(count + 1, &f->ring);
    for (slong i = 0; i < count; i++) parse(f->polys + i, equations[i], &f->ring);
}

static void fixture_clear(Fixture *f) {
    solutions_clear(&f->solutions);
    mpolys_free(f->polys, f->count + 1, &f->ring);
    fmpz_mpoly_ctx_clear(&f->ring);
}

static bool solve(Fixture *f, Certainty wanted) {
    Solutions *s = &f->solutions;
    solutions_init(s, f->polys, f->count, &f->ring, (SolutionsOptions){0});
    while (s->status == SOLUTIONS_FINITE && !solutions_certify(s, wanted, 1)) {}
    return s->status == SOLUTIONS_FINITE && s->certainty >= wanted;
}

static slong count_with_sign(Fixture *f, const char *text, int sign) {
    slong count = 0;
    parse(f->polys + f->count, text, &f->ring);
    for (slong i = 0; i < f->solutions.count; i++)
        count += solutions_sign(&f->solutions, i, f->polys + f->count) == sign;
    return count;
}

static bool named_systems(void) {
    static const struct {
        slong variables, complex, real;
        const char *equations[MOST_EQUATIONS + 1];
    } CASES[] = {
        {2, 0, 0, {"x*y-1", "x^2"}},
        {1, 3, 3, {"x^4-2*x^2"}},
        {2, 1, 1, {"y-x^2", "y^2"}},
        {2, 1, 1, {"x^2", "x*y", "y^2"}}, /* no element generates the quotient */
        {2, 4, 4, {"(x^2-2)^2", "(y^2-3+x)^3"}},
        {2, 3, 3, {"x^2+(y-1)^2-1", "y-x^2"}},      /* a tangency */
        {2, 2, 2, {"x^2+y^2-2", "x*y-1", "x^3-y"}}, /* a surplus equation resolves two */
        {2, 0, 0, {"x^2+y^2-2", "x*y-1", "x^3-2*y"}},
        {2, 2, 2, {"x*(x-1)", "y^2", "x*y"}},         /* one y for a double and a simple point */
        {3, 8, 8, {"x^2-1", "y^2+x^2-2", "z^2-y^2"}}, /* no variable separates */
        {3, 6, 0, {"x+y+z", "x*y+y*z+z*x", "x*y*z-1"}},
        {6, 1, 1, {"x^3", "y^3+x", "z^2", "u^2", "v^2", "w^2"}}, /* too deep for Macaulay's matrices */
        {5,
         70,
         10,
         {"x+y+z+u+v", "x*y+y*z+z*u+u*v+v*x", "x*y*z+y*z*u+z*u*v+u*v*x+v*x*y",
          "x*y*z*u+y*z*u*v+z*u*v*x+u*v*x*y+v*x*y*z", "x*y*z*u*v-1"}}, /* cyclic 5-roots */
    };
    bool ok = true;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        for (Certainty wanted = CERTAINTY_PROBABLE; wanted <= CERTAINTY_PROVED; wanted++) {
            Fixture f CLEARED_BY(fixture_clear);
            fixture_init(&f, CASES[i].variables, CASES[i].equations);
            const bool solved = solve(&f, wanted);
            if (solved && f.solutions.complex_count == CASES[i].complex && f.solutions.count == CASES[i].real)
                continue;
            printf("case %zu: %ld complex, %ld real\n", i, f.solutions.complex_count, f.solutions.count);
            ok = false;
        }
    return ok;
}

static bool limits_and_infinite_sets(void) {
    Fixture curve CLEARED_BY(fixture_clear), grid CLEARED_BY(fixture_clear);
    fixture_init(&curve, 3, (const char *[]){"x*z-y^2", "y-x^2", "z-x*y", NULL});
    fixture_init(&grid, 2, (const char *[]){"x^5-y^4+x", "x^3*y^3-x-1", NULL});
    solve(&curve, CERTAINTY_NONE);
    bool ok = curve.solutions.status == SOLUTIONS_INFINITE;
    ok &= solutions_init(&grid.solutions, grid.polys, 2, &grid.ring, (SolutionsOptions){.most_work = 10}) ==
          SOLUTIONS_TOO_LARGE;
    solutions_clear(&grid.solutions);
    return ok && solutions_init(&grid.solutions, grid.polys, 2, &grid.ring, (SolutionsOptions){0}) ==
                     SOLUTIONS_FINITE;
}

/* The solutions are x = +-sqrt 2, y = x +- sqrt 3. */
static bool signs_and_numbers_are_exact(void) {
    Fixture f CLEARED_BY(fixture_clear);
    fixture_init(&f, 2, (const char *[]){"x^2-2", "(y-x)^2-3", NULL});
    bool ok = solve(&f, CERTAINTY_PROVED) && count_with_sign(&f, "y^4-10*y^2+1", 0) == 4 &&
              count_with_sign(&f, "10^200*(y^4-10*y^2+1)+x", 1) == 2 && count_with_sign(&f, "x*y-2", -1) == 2;
    Algebraic number CLEARED_BY(algebraic_clear), other CLEARED_BY(algebraic_clear);
    FieldPoint point CLEARED_BY(field_point_clear);
    algebraic_init(&number);
    algebraic_init(&other);
    field_point_init(&point);
    Element *x = elements_new(1);
    parse(f.polys + 2, "x", &f.ring);
    for (slong i = 0; i < f.solutions.count; i++) {
        solutions_get_number(&number, &f.solutions, i, f.polys + 2, &(const fmpz){1});
        solutions_get_point(&point, &f.solutions, i);
        field_point_coordinate(x, &point, 1);
        fmpq_poly_scalar_div_fmpz(x, x, AT(point.basis, 0, 0));
        element_get_number(&other, x, &point.generator);
        ok &= field_degree(&number) == 2 && solutions_degree(&f.solutions, i) == 4 &&
              algebraic_compare(&number, &other) == 0;
    }
    elements_free(x, 1);
    return ok;
}

/* Each equation is a product of linear forms, so the solutions are those of linear systems: all real. */
static bool products_of_linear_forms(void) {
    uint64_t seed = 3;
    bool ok = true;
    for (slong round = 0; round < 8; round++) {
        const slong k = 2 + round % 4;
        Fixture f CLEARED_BY(fixture_clear);
        fixture_init(&f, k, (const char *[]){"1", "1", "1", "1", "1", NULL} + 5 - k);
        Mpoly *form = f.polys + k;
        for (slong factor = 0; factor < 2 * k; factor++) {
            fmpz_mpoly_set_si(form, random_signed(&seed, 1 << 20), &f.ring);
            for (slong v = 0; v < k; v++) {
                ulong exponents[MOST_VARIABLES] = {0};
                exponents[v] = 1;
                fmpz_mpoly_set_coeff_si_ui(form, random_signed(&seed, 1 << 20), exponents, &f.ring);
            }
            fmpz_mpoly_mul(f.polys + factor / 2, f.polys + factor / 2, form, &f.ring);
        }
        ok &= solve(&f, CERTAINTY_PROVED) && f.solutions.count == 1 << k;
        slong on_last = 0;
        for (slong i = 0; i < f.solutions.count; i++) on_last += !solutions_sign(&f.solutions, i, form);
        ok &= on_last == 1 << (k - 1);
        if (!ok) printf("round %ld\n", round);
    }
    return ok;
}

/* With w the product of the solver's first primes. */
static bool unlucky_primes(void) {
    static const struct {
        slong real;
        const char *equations[4];
    } CASES[] = {
        {2, {"(w*x-1)*(x-1)", "y-x"}},        /* one solution goes to infinity */
        {3, {"(w*x*y-1)*(x-1)", "y-x", "0"}}, /* two do */
        {1, {"w*x-y", "x*y*w-1", "y-1"}},     /* the only one does */
        {0, {"x^2-1", "y", "x-1-w"}},         /* one appears */
        {2, {"x*(x-w)", "y-x"}},              /* two collide */
        {1, {"x+y", "x+y+w*(y-1)"}},          /* a line appears */
    };
    bool ok = true;
    for (int primes = 1; primes <= 6 * BATCH; primes += primes == 1 ? BATCH - 1 : 5 * BATCH) {
        fmpz_t product;
        fmpz_init_set_ui(product, 1);
        ulong last = PRIMES_TOP;
        for (slong used = 0; used < primes; used += BATCH) {
            const Primes batch = primes_next(&last);
            for (int l = 0; l < FLINT_MIN(BATCH, primes); l++) fmpz_mul_ui(product, product, batch.p[l]);
        }
        char *digits = fmpz_get_str(NULL, 10, product);
        for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
            Text texts[3] = {{0}};
            const char *equations[4] = {0};
            for (int e = 0; CASES[i].equations[e]; e++) {
                for (const char *c = CASES[i].equations[e]; *c; c++)
                    text_append(texts + e, *c == 'w' ? digits : c, *c == 'w' ? strlen(digits) : 1);
                equations[e] = texts[e].data;
            }
            for (Certainty wanted = CERTAINTY_PROBABLE; wanted <= CERTAINTY_PROVED; wanted++) {
                Fixture f CLEARED_BY(fixture_clear);
                fixture_init(&f, 2, equations);
                if (solve(&f, wanted) && f.solutions.count == CASES[i].real) continue;
                printf("case %zu with %d primes: %ld solutions\n", i, primes, f.solutions.count);
                ok = false;
            }
            for (int e = 0; e < 3; e++) text_clear(texts + e);
        }
        flint_free(digits);
        fmpz_clear(product);
    }
    return ok;
}

const Test SOLVER_TESTS[] = {
    {"named systems, with multiple solutions and surplus equations", named_systems},
    {"limits, and infinitely many solutions", limits_and_infinite_sets},
    {"signs and numbers at solutions are exact", signs_and_numbers_are_exact},
    {"products of linear forms", products_of_linear_forms},
    {"unlucky primes neither hide nor add a solution", unlucky_primes},
    {0},
};
