/* P6 of docs/theory/pencil.md. Let c be the generic corank of a + t b, and Z the span of the generic kernels.
 * Then aZ + bZ has dimension d = dim Z - c, the singular blocks have inertia (d, d, c), and the regular part
 * is what the forms induce on the annihilator of aZ + bZ, modulo Z. Z is found modulo primes, lifted to Q,
 * and checked exactly. */
#include "pencil/regular.h"

#include "algebra/matrix.h"

/* An echelon basis modulo a product of primes, in the first `dimension` rows. */
typedef struct {
    fmpz_mat_t residues;
    fmpz_t modulus;
    slong dimension, corank;
} Kernels;

/* With m of rank r, pads the inverse of an invertible r by r principal block with zeros. A symmetric matrix
 * has such a block at the pivot columns of its echelon form. */
static void partial_inverse(nmod_mat_t inverse, const nmod_mat_t m) {
    nmod_mat_t echelon, block;
    nmod_mat_init_set(echelon, m);
    const slong rank = nmod_mat_rref(echelon);
    slong *pivots = NEW(slong, rank);
    for (slong i = 0; i < rank; i++)
        while (!nmod_mat_entry(echelon, i, pivots[i])) pivots[i]++;
    nmod_mat_init(block, rank, rank, m->mod.n);
    for (slong i = 0; i < rank; i++)
        for (slong j = 0; j < rank; j++)
            nmod_mat_entry(block, i, j) = nmod_mat_entry(m, pivots[i], pivots[j]);
    nmod_mat_inv(block, block);
    nmod_mat_zero(inverse);
    for (slong i = 0; i < rank; i++)
        for (slong j = 0; j < rank; j++)
            nmod_mat_entry(inverse, pivots[i], pivots[j]) = nmod_mat_entry(block, i, j);
    nmod_mat_clear(echelon);
    nmod_mat_clear(block);
    flint_free(pivots);
}

/* Replaces the rows of `span` by an echelon basis of the least space that holds them and that `step`
 * keeps. Squaring `step` doubles the number of its powers that are covered. */
static slong close_span(nmod_mat_t span, nmod_mat_t step) {
    const slong n = span->r;
    nmod_mat_t image, both;
    nmod_mat_init(image, n, n, span->mod.n);
    nmod_mat_init(both, 2 * n, n, span->mod.n);
    slong dimension = 0;
    for (slong before = -1; dimension > before;) {
        before = dimension;
        nmod_mat_mul(image, span, step);
        nmod_mat_concat_vertical(both, span, image);
        dimension = nmod_mat_rref(both);
        for (slong i = 0; i < n; i++)
            _nmod_vec_set(&nmod_mat_entry(span, i, 0), &nmod_mat_entry(both, i, 0), n);
        nmod_mat_mul(image, step, step);
        nmod_mat_set(step, image);
    }
    nmod_mat_clear(image);
    nmod_mat_clear(both);
    return dimension;
}

/* Adds one prime: the span of the Taylor coefficients of the kernel of a + t b, at a random t. */
static void add_prime(Kernels *kernels, const fmpz_mat_struct *pair, ulong prime, uint64_t *seed) {
    const slong n = pair->r;
    nmod_mat_t m, b, span, step;
    nmod_mat_init(m, n, n, prime);
    nmod_mat_init(b, n, n, prime);
    nmod_mat_init(span, n, n, prime);
    nmod_mat_init(step, n, n, prime);
    fmpz_mat_get_nmod_mat(m, pair);
    fmpz_mat_get_nmod_mat(b, pair + 1);
    nmod_mat_scalar_mul(step, b, (ulong)(random_next(seed) % prime));
    nmod_mat_add(m, m, step);
    partial_inverse(span, m);
    nmod_mat_mul(step, b, span);
    kernels->corank = nmod_mat_nullspace(b, m);
    nmod_mat_transpose(span, b);
    kernels->dimension = close_span(span, step);
    if (fmpz_is_one(kernels->modulus)) fmpz_mat_set_nmod_mat_unsigned(kernels->residues, span);
    else fmpz_mat_CRT_ui(kernels->residues, kernels->residues, kernels->modulus, span, 0);
    fmpz_mul_ui(kernels->modulus, kernels->modulus, prime);
    nmod_mat_clear(m);
    nmod_mat_clear(b);
    nmod_mat_clear(span);
    nmod_mat_clear(step);
}

/* A space Z with dim(aZ + bZ) <= dim Z - c proves a corank of c everywhere, and holds the generic kernels.
 * It is no larger than their span if it has the dimension that was found modulo a prime. */
static bool lift_annihilator(fmpz_mat_t annihilator, const Kernels *kernels, const fmpz_mat_struct *pair) {
    const slong n = pair->r;
    fmpq_mat_t rows;
    fmpz_mat_t images;
    fmpq_mat_init(rows, n, n);
    fmpz_mat_init(images, 2 * n, n);
    fmpz_mat_struct *basis = matrices_new(3, n);
    bool proved = fmpq_mat_set_fmpz_mat_mod_fmpz(rows, kernels->residues, kernels->modulus);
    if (proved) {
        fmpq_mat_get_fmpz_mat_rowwise(basis, NULL, rows);
        proved = matrix_rank_lower_bound(basis) == kernels->dimension;
        for (slong i = kernels->dimension; i < n; i++) proved &= fmpz_mat_is_zero_row(basis, i) != 0;
    }
    if (proved) {
        fmpz_mat_mul(basis + 1, basis, pair);
        fmpz_mat_mul(basis + 2, basis, pair + 1);
        fmpz_mat_concat_vertical(images, basis + 1, basis + 2);
        proved = matrix_rank_lower_bound(images) <= kernels->dimension - kernels->corank;
    }
    if (proved) {
        matrix_kernel(annihilator, images);
        proved = n - annihilator->c == kernels->dimension - kernels->corank;
    }
    matrices_free(basis, 3);
    fmpz_mat_clear(images);
    fmpq_mat_clear(rows);
    return proved;
}

static bool is_plainly_regular(const fmpz_mat_struct *pair) {
    fmpz_mat_t mix;
    uint64_t seed = 3;
    fmpz_mat_init(mix, pair->r, pair->r);
    matrices_mix(mix, pair, 2, 100000, &seed);
    const bool regular = matrix_rank_lower_bound(mix) == pair->r;
    fmpz_mat_clear(mix);
    return regular;
}

Inertia pair_keep_regular_part(fmpz_mat_struct *pair) {
    if (is_plainly_regular(pair)) return (Inertia){0};
    const slong n = pair->r;
    Kernels kernels;
    fmpz_mat_t annihilator;
    fmpz_mat_init(kernels.residues, n, n);
    fmpz_init(kernels.modulus);
    fmpz_mat_init(annihilator, 0, 0);
    ulong prime = PRIME_START;
    uint64_t seed = 11;
    /* Each attempt starts afresh, so that an unlucky prime spoils only one. */
    for (slong primes = 1;; primes *= 2) {
        fmpz_one(kernels.modulus);
        for (slong i = 0; i < primes; i++) {
            prime = n_nextprime(prime, 1);
            add_prime(&kernels, pair, prime, &seed);
        }
        if (lift_annihilator(annihilator, &kernels, pair)) break;
    }
    for (slong m = 0; m < 2; m++) matrix_congruence(pair + m, pair + m, annihilator);
    slong *indices = NEW(slong, n);
    const slong size = pair->r ? matrices_essential(indices, pair, 2, pair->r) : 0;
    for (slong m = 0; m < 2; m++) matrix_principal(pair + m, pair + m, indices, size);
    const slong pairs = kernels.dimension - kernels.corank;
    flint_free(indices);
    fmpz_mat_clear(annihilator);
    fmpz_mat_clear(kernels.residues);
    fmpz_clear(kernels.modulus);
    return (Inertia){.positive = pairs, .negative = pairs, .zero = kernels.corank};
}
