#include "algebra/charpoly.h"

#include <math.h>

#include "algebra/matrix.h"
#include "base/runtime.h"

/* From the first size on, a characteristic polynomial is quicker than n determinants. */
enum { PAIR_LEAST_SIZE = 12, SUMMED_PRODUCTS = 2048 };

/* The points of N^axes with coordinate sum at most n, in lexicographic order, and a vector of
 * `wanted` values at each. They determine a polynomial of total degree n. */
typedef struct {
    const fmpz_mat_struct *matrices;
    slong axes, n, wanted, size;
    slong *counts; /* counts[a * (n + 1) + d]: how many points a axes have with sum at most d */
    slong *points;
    slong *degrees; /* bounds along each axis; points beyond them are not needed */
    fmpz *values;
} Grid;

static slong grid_index(const Grid *grid, const slong *point) {
    slong index = 0, left = grid->n;
    for (slong a = 0; a < grid->axes; a++) {
        const slong *counts = grid->counts + (grid->axes - a) * (grid->n + 1);
        index += counts[left] - counts[left - point[a]];
        left -= point[a];
    }
    return index;
}

static slong coordinate_sum(const slong *point, slong axes) {
    slong sum = 0;
    for (slong a = 0; a < axes; a++) sum += point[a];
    return sum;
}

static bool grid_lay_out(Grid *grid) {
    const slong width = grid->n + 1;
    grid->counts = NEW(slong, (grid->axes + 1) * width);
    for (slong i = 0; i < (grid->axes + 1) * width; i++) {
        grid->counts[i] = i < width || i % width == 0 ? 1 : grid->counts[i - 1] + grid->counts[i - width];
        if (grid->counts[i] > LIMIT_TERMS / (grid->wanted + grid->axes)) return false;
    }
    grid->size = grid->counts[(grid->axes + 1) * width - 1];
    grid->points = NEW(slong, grid->size * grid->axes);
    for (slong i = 1; i < grid->size; i++) {
        slong *point = grid->points + i * grid->axes, a = grid->axes - 1;
        memcpy(point, point - grid->axes, (size_t)grid->axes * sizeof(slong));
        while (coordinate_sum(point, grid->axes) == grid->n) point[a--] = 0;
        point[a]++;
    }
    return true;
}

/* The last matrix has weight 1: the C_i are homogeneous. */
static void evaluate_point(void *context, slong index) {
    const Grid *grid = context;
    fmpz *values = grid->values + index * grid->wanted;
    progress_step();
    for (slong a = 0; a < grid->axes; a++)
        if (grid->points[index * grid->axes + a] > grid->degrees[a]) return;
    fmpz_mat_t m;
    fmpz_mat_init_set(m, grid->matrices + grid->axes);
    for (slong a = 0; a < grid->axes; a++)
        fmpz_mat_scalar_addmul_si(m, grid->matrices + a, grid->points[index * grid->axes + a]);
    if (grid->wanted == 1) {
        fmpz_mat_det(values, m);
    } else {
        fmpz_poly_t fresh; /* FLINT 2.9's charpoly is wrong when its output is reused */
        fmpz_poly_init(fresh);
        fmpz_mat_neg(m, m);
        fmpz_mat_charpoly(fresh, m);
        _fmpz_vec_set(values, fresh->coeffs, grid->wanted);
        fmpz_poly_clear(fresh);
    }
    fmpz_mat_clear(m);
}

typedef enum { TO_NEWTON, FROM_NEWTON } Transform;

/* Values at 0, 1, 2, ... to Newton's coefficients, which are integers; or those to the usual ones. */
static void transform_line(fmpz *const *line, slong last, slong wanted, Transform transform) {
    for (slong step = 1; step <= last; step++) {
        if (transform == TO_NEWTON)
            for (slong i = last; i >= step; i--) {
                _fmpz_vec_sub(line[i], line[i], line[i - 1], wanted);
                _fmpz_vec_scalar_divexact_si(line[i], line[i], wanted, step);
            }
        else
            for (slong i = last - step; i < last; i++)
                _fmpz_vec_scalar_submul_si(line[i], line[i + 1], wanted, last - step);
    }
}

static void interpolate(Grid *grid) {
    fmpz **line = NEW(fmpz *, grid->n + 1);
    for (slong pass = 0; pass < 2 * grid->axes; pass++)
        for (slong index = 0, axis = pass % grid->axes; index < grid->size; index++) {
            slong *point = grid->points + index * grid->axes;
            if (point[axis]) continue;
            const slong last = FLINT_MIN(grid->n - coordinate_sum(point, grid->axes), grid->degrees[axis]);
            for (; point[axis] <= last; point[axis]++)
                line[point[axis]] = grid->values + grid_index(grid, point) * grid->wanted;
            point[axis] = 0;
            transform_line(line, last, grid->wanted, pass < grid->axes ? TO_NEWTON : FROM_NEWTON);
        }
    flint_free(line);
}

/* The determinant of two large forms is one characteristic polynomial, not n determinants. */
static bool fill_from_pair(Grid *grid) {
    if (grid->axes != 1 || grid->wanted != 1 || grid->n < PAIR_LEAST_SIZE ||
        matrix_rank_lower_bound(grid->matrices) < grid->n)
        return false;
    fmpz_poly_t determinant;
    fmpz_mat_t negated;
    fmpz_poly_init(determinant);
    fmpz_mat_init_set(negated, grid->matrices + 1);
    fmpz_mat_neg(negated, negated);
    pair_determinant(determinant, grid->matrices, negated);
    _fmpz_vec_set(grid->values, determinant->coeffs, determinant->length);
    fmpz_poly_clear(determinant);
    fmpz_mat_clear(negated);
    return true;
}

static bool interpolate_coefficients(Mpoly *coefficients, Grid grid, const Mpoly *weights, const Ring *ring,
                                     Error *error) {
    const slong count = grid.axes + 1, wanted = grid.wanted;
    if (!grid_lay_out(&grid)) {
        flint_free(grid.counts);
        return fail(error, "the determinant of %ld forms in %ld variables would pass the limit of %d terms",
                    count, grid.n, LIMIT_TERMS);
    }
    grid.values = _fmpz_vec_init(grid.size * wanted);
    progress_begin("determinants", grid.size);
    if (!fill_from_pair(&grid)) {
        parallel_for(grid.size, evaluate_point, &grid, SHARE_IF_SLOW);
        interpolate(&grid);
    }

    Ring generic;
    ring_init(&generic, count);
    ulong *exponents = NEW(ulong, count);
    for (slong i = 0; i < wanted; i++) {
        fmpz_mpoly_t homogeneous;
        fmpz_mpoly_init(homogeneous, &generic);
        for (slong index = grid.size - 1; index >= 0; index--) {
            const slong *point = grid.points + index * grid.axes;
            if (fmpz_is_zero(grid.values + index * wanted + i)) continue;
            for (slong a = 0; a < grid.axes; a++) exponents[a] = (ulong)point[a];
            exponents[grid.axes] = (ulong)(grid.n - i - coordinate_sum(point, grid.axes));
            fmpz_mpoly_push_term_fmpz_ui(homogeneous, grid.values + index * wanted + i, exponents, &generic);
        }
        mpoly_compose(coefficients + i, homogeneous, weights, &generic, ring);
        fmpz_mpoly_clear(homogeneous, &generic);
    }
    fmpz_mpoly_ctx_clear(&generic);
    _fmpz_vec_clear(grid.values, grid.size * wanted);
    flint_free(exponents);
    flint_free(grid.counts);
    flint_free(grid.points);
    return true;
}

/* The degree in a matrix's weight is at most its number of non-zero rows. The fullest matrix goes last,
 * where its weight needs no axis. */
bool pencil_coefficients(Mpoly *coefficients, slong wanted, const fmpz_mat_struct *matrices,
                         const Mpoly *weights, slong count, const Ring *ring, Error *error) {
    const slong n = matrices->r;
    slong *degrees = NEW(slong, count), fullest = 0;
    for (slong k = 0; k < count; k++) {
        for (slong i = 0; i < n; i++) degrees[k] += !fmpz_mat_is_zero_row(matrices + k, i);
        if (degrees[k] >= degrees[fullest]) fullest = k;
    }
    fmpz_mat_struct *ordered = NEW(fmpz_mat_struct, count);
    Mpoly *ordered_weights = NEW(Mpoly, count);
    for (slong k = 0; k < count; k++) {
        const slong from = k == count - 1 ? fullest : k == fullest ? count - 1 : k;
        ordered[k] = matrices[from];
        ordered_weights[k] = weights[from];
        degrees[k] = degrees[from];
    }
    const Grid grid = {.matrices = ordered, .axes = count - 1, .n = n, .wanted = wanted, .degrees = degrees};
    const bool ok = interpolate_coefficients(coefficients, grid, ordered_weights, ring, error);
    flint_free(degrees);
    flint_free(ordered);
    flint_free(ordered_weights);
    return ok;
}

bool pair_quotient(nmod_mat_t quotient, const fmpz_mat_t a, const fmpz_mat_t b) {
    nmod_mat_t left, right;
    nmod_mat_init(left, a->r, a->r, quotient->mod.n);
    nmod_mat_init(right, a->r, a->r, quotient->mod.n);
    fmpz_mat_get_nmod_mat(left, a);
    fmpz_mat_get_nmod_mat(right, b);
    const bool invertible = nmod_mat_solve(quotient, left, right);
    nmod_mat_clear(left);
    nmod_mat_clear(right);
    return invertible;
}

/* Entries are below SMALL_PRIME, so SUMMED_PRODUCTS of their products add up within 64 bits. */
static uint32_t dot_modulo(const uint32_t *a, const uint32_t *b, slong n) {
    uint64_t sum = 0;
    for (slong start = 0; start < n; start += SUMMED_PRODUCTS) {
        for (slong i = start, end = FLINT_MIN(n, start + SUMMED_PRODUCTS); i < end; i++)
            sum += (uint64_t)a[i] * b[i];
        sum %= SMALL_PRIME;
    }
    return (uint32_t)sum;
}

/* Wiedemann's method: the recurrence of u . m^i v is almost always m's minimal polynomial. */
static slong distinct_eigenvalues(const nmod_mat_t m) {
    const slong n = m->r;
    uint32_t *entries = NEW(uint32_t, n * (n + 3)), *u = entries + n * n, *v = u + n, *next = v + n;
    uint64_t seed = 5;
    for (slong i = 0; i < n * n; i++) entries[i] = (uint32_t)nmod_mat_entry(m, i / n, i % n);
    for (slong i = 0; i < 2 * n; i++) u[i] = (uint32_t)(random_next(&seed) % SMALL_PRIME);
    nmod_berlekamp_massey_t recurrence;
    nmod_berlekamp_massey_init(recurrence, SMALL_PRIME);
    for (slong step = 0; step < 2 * n; step++) {
        nmod_berlekamp_massey_add_point(recurrence, dot_modulo(u, v, n));
        for (slong i = 0; i < n; i++) next[i] = dot_modulo(entries + i * n, v, n);
        memcpy(v, next, (size_t)n * sizeof *v);
    }
    nmod_berlekamp_massey_reduce(recurrence);
    const nmod_poly_struct *minimal = nmod_berlekamp_massey_V_poly(recurrence);
    nmod_poly_t common;
    nmod_poly_init(common, SMALL_PRIME);
    nmod_poly_derivative(common, minimal);
    nmod_poly_gcd(common, common, minimal);
    const slong distinct = nmod_poly_degree(minimal) - nmod_poly_degree(common);
    nmod_poly_clear(common);
    nmod_berlekamp_massey_clear(recurrence);
    flint_free(entries);
    return distinct;
}

slong pair_repeated_roots(const fmpz_mat_t a, const fmpz_mat_t b) {
    nmod_mat_t quotient;
    nmod_mat_init(quotient, a->r, a->r, SMALL_PRIME);
    const slong repeated = pair_quotient(quotient, a, b) ? a->r - distinct_eigenvalues(quotient) : -1;
    nmod_mat_clear(quotient);
    return repeated;
}

/* Hadamard's bound, in bits, for any minor of T a - b on the unit circle. It bounds the norm of its
 * coefficients. */
static double minor_bits(const fmpz_mat_t a, const fmpz_mat_t b) {
    const slong entry_bits = FLINT_MAX(FLINT_ABS(fmpz_mat_max_bits(a)), FLINT_ABS(fmpz_mat_max_bits(b)));
    return (double)a->r * ((double)entry_bits + 1 + log2((double)a->r) / 2);
}

void pair_determinant(fmpz_poly_t result, const fmpz_mat_t a, const fmpz_mat_t b) {
    const slong n = a->r;
    const double bits = minor_bits(a, b) + 3;
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    fmpz_poly_zero(result);
    for (ulong prime = PRIME_START; (double)fmpz_bits(modulus) < bits;) {
        prime = n_nextprime(prime, 1);
        nmod_mat_t m;
        nmod_poly_t image;
        nmod_mat_init(m, n, n, prime);
        nmod_poly_init(image, prime);
        if (pair_quotient(m, a, b)) {
            nmod_mat_charpoly(image, m);
            fmpz_mat_get_nmod_mat(m, a);
            nmod_poly_scalar_mul_nmod(image, image, nmod_mat_det(m));
            fmpz_poly_CRT_ui(result, result, modulus, image, 1);
            fmpz_mul_ui(modulus, modulus, prime);
        }
        nmod_mat_clear(m);
        nmod_poly_clear(image);
    }
    fmpz_clear(modulus);
}

static bool is_semisimple_modulo(const fmpz_mat_t a, const fmpz_mat_t b, const fmpz_poly_t factor,
                                 ulong prime) {
    nmod_mat_t quotient;
    nmod_poly_t minimal, common, reduced;
    nmod_mat_init(quotient, a->r, a->r, prime);
    nmod_poly_init(minimal, prime);
    nmod_poly_init(common, prime);
    nmod_poly_init(reduced, prime);
    fmpz_poly_get_nmod_poly(reduced, factor);
    bool semisimple = reduced->length == factor->length && pair_quotient(quotient, a, b);
    if (semisimple) {
        nmod_mat_minpoly(minimal, quotient);
        nmod_poly_derivative(common, minimal);
        nmod_poly_gcd(common, common, minimal);
        nmod_poly_gcd(common, common, reduced);
        semisimple = common->length == 1;
    }
    nmod_mat_clear(quotient);
    nmod_poly_clear(minimal);
    nmod_poly_clear(common);
    nmod_poly_clear(reduced);
    return semisimple;
}

/* Let the factor f have degree d and exponent e, and let g be a minor of size n - e + 1. Modulo each prime p
 * that passes, f divides g, so p^d divides their resultant. That is at most |f|^n |g|^d, so enough primes
 * make it 0. */
bool pair_proved_semisimple(const fmpz_mat_t a, const fmpz_mat_t b, const fmpz_poly_t factor) {
    const double degree = (double)fmpz_poly_degree(factor);
    const double factor_bits = (double)FLINT_ABS(fmpz_poly_max_bits(factor)) + log2(degree + 1) / 2;
    const slong primes =
        (slong)((minor_bits(a, b) + factor_bits * (double)a->r / degree) / log2(PRIME_START)) + 2;
    ulong prime = PRIME_START;
    for (slong i = 0; i < primes; i++) {
        prime = n_nextprime(prime, 1);
        if (!is_semisimple_modulo(a, b, factor, prime)) return false;
    }
    return true;
}
