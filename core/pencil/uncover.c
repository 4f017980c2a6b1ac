/* Blocks that a change of coordinates hides. They are sums of generalised eigenspaces of a generic
 * operator a^-1 b that respects them. Those are found modulo primes, lifted to Q, and then checked
 * exactly: an unlucky prime can only lose a split. */
#include "pencil/uncover.h"

#include "algebra/charpoly.h"
#include "algebra/matrix.h"
#include "base/partition.h"
#include "numbers/algebraic.h"

/* These only trade time against splits found. A singular family is searched from SINGULAR_LEAST to
 * SINGULAR_MOST variables, as that solves for n^2 unknowns. */
enum { MOST_PRIMES = 24, SINGULAR_LEAST = 6, SINGULAR_MOST = 40, PLAIN_PAIR_LEAST = 41 };

slong *blocks_visible(const fmpz_mat_struct *matrices, slong width) {
    slong *classes = partition_new(matrices->r);
    for (slong m = 0; m < width; m++)
        for (slong i = 0; i < matrices->r; i++)
            for (slong j = 0; j < i; j++)
                if (!fmpz_is_zero(AT(matrices + m, i, j))) partition_join(classes, i, j);
    return classes;
}

/* For a singular pencil: a generic X with M X symmetric for every M. Its eigenspaces are orthogonal. */
static bool find_self_adjoint(fmpz_mat_t a, fmpz_mat_t b, const fmpz_mat_struct *matrices, slong width,
                              uint64_t *seed) {
    const slong n = matrices->r;
    const ulong prime = n_nextprime(PRIME_START, 1);
    nmod_mat_t equations, solutions;
    nmod_mat_init(equations, width * n * (n - 1) / 2, n * n, prime);
    nmod_mat_init(solutions, n * n, n * n, prime);
    for (slong m = 0, row = 0; m < width; m++)
        for (slong i = 0; i < n; i++)
            for (slong j = 0; j < i; j++, row++)
                for (slong k = 0; k < n; k++) {
                    nmod_mat_entry(equations, row, k * n + j) = fmpz_fdiv_ui(AT(matrices + m, i, k), prime);
                    nmod_mat_entry(equations, row, k * n + i) =
                        nmod_neg(fmpz_fdiv_ui(AT(matrices + m, j, k), prime), equations->mod);
                }
    const slong dimension = nmod_mat_nullspace(solutions, equations);
    fmpz_mat_zero(b);
    for (slong s = 0; s < dimension; s++) {
        const ulong weight = random_next(seed) % 200;
        for (slong i = 0; i < n * n; i++) fmpz_set_ui(AT(a, i / n, i % n), nmod_mat_entry(solutions, i, s));
        fmpz_mat_scalar_addmul_ui(b, a, weight);
    }
    fmpq_mat_t x;
    fmpz_t number;
    fmpq_mat_init(x, n, n);
    fmpz_init_set_ui(number, prime);
    fmpz_mat_scalar_mod_fmpz(b, b, number);
    const bool found = dimension > 1 && fmpq_mat_set_fmpz_mat_mod_fmpz(x, b, number);
    if (found) fmpq_mat_get_fmpz_mat_matwise(b, number, x);
    fmpz_mat_one(a);
    fmpq_mat_clear(x);
    fmpz_clear(number);
    nmod_mat_clear(equations);
    nmod_mat_clear(solutions);
    return found;
}

static bool find_operator(fmpz_mat_t a, fmpz_mat_t b, const fmpz_mat_struct *matrices, slong width) {
    const slong n = matrices->r;
    uint64_t seed = 7;
    for (slong bound = 30; bound <= 3000; bound *= 10) {
        matrices_mix(a, matrices, width, bound, &seed);
        matrices_mix(b, matrices, width, 10 * bound, &seed);
        if (matrix_rank_lower_bound(a) == n) return true;
    }
    return n >= SINGULAR_LEAST && n <= SINGULAR_MOST && find_self_adjoint(a, b, matrices, width, &seed);
}

/* Fills the rows of `spaces` with the generalised eigenspaces, and notes each row's factor. */
static bool eigenspaces(nmod_mat_t spaces, slong *owners, const nmod_mat_t quotient,
                        const fmpz_poly_factor_t factors) {
    const slong n = quotient->r;
    slong filled = 0;
    nmod_mat_t image, kernel;
    nmod_poly_t power;
    nmod_mat_init(image, n, n, quotient->mod.n);
    nmod_mat_init(kernel, n, n, quotient->mod.n);
    nmod_poly_init(power, quotient->mod.n);
    for (slong f = 0; f < factors->num; f++) {
        const slong expected = factors->exp[f] * fmpz_poly_degree(factors->p + f);
        slong dimension = 0;
        /* The first power is enough unless there are Jordan blocks. */
        for (int attempt = 0; attempt < 2 && dimension != expected; attempt++) {
            fmpz_poly_get_nmod_poly(power, factors->p + f);
            nmod_poly_pow(power, power, attempt ? (ulong)factors->exp[f] : 1);
            nmod_poly_evaluate_mat(image, power, quotient);
            dimension = nmod_mat_nullspace(kernel, image);
        }
        for (slong s = 0; dimension == expected && s < dimension; s++, filled++) {
            owners[filled] = f;
            for (slong i = 0; i < n; i++) nmod_mat_entry(spaces, filled, i) = nmod_mat_entry(kernel, i, s);
        }
    }
    nmod_mat_clear(image);
    nmod_mat_clear(kernel);
    nmod_poly_clear(power);
    return filled == n;
}

/* Joins the factors whose eigenspaces some matrix couples. */
static void couple(slong *groups, const nmod_mat_t spaces, const slong *owners,
                   const fmpz_mat_struct *matrices, slong width) {
    const slong n = spaces->r;
    nmod_mat_t form, half, transposed;
    nmod_mat_init_set(form, spaces);
    nmod_mat_init_set(half, spaces);
    nmod_mat_init_set(transposed, spaces);
    nmod_mat_transpose(transposed, spaces);
    for (slong m = 0; m < width; m++) {
        fmpz_mat_get_nmod_mat(form, matrices + m);
        nmod_mat_mul(half, form, transposed);
        nmod_mat_mul(form, spaces, half);
        for (slong i = 0; i < n * n; i++)
            if (nmod_mat_entry(form, i / n, i % n)) partition_join(groups, owners[i / n], owners[i % n]);
    }
    nmod_mat_clear(form);
    nmod_mat_clear(half);
    nmod_mat_clear(transposed);
}

/* Gives each group its reduced echelon basis, which is the same rational matrix for every good prime. */
static void make_canonical(nmod_mat_t spaces, const slong *owners, slong *groups, slong group_count) {
    const slong n = spaces->r;
    slong *rows = NEW(slong, n);
    for (slong group = 0; group < group_count; group++) {
        slong size = 0;
        for (slong i = 0; i < n; i++)
            if (partition_find(groups, owners[i]) == group) rows[size++] = i;
        if (!size) continue;
        nmod_mat_t part;
        nmod_mat_init(part, size, n, spaces->mod.n);
        for (slong i = 0; i < size * n; i++)
            nmod_mat_entry(part, i / n, i % n) = nmod_mat_entry(spaces, rows[i / n], i % n);
        nmod_mat_rref(part);
        for (slong i = 0; i < size * n; i++)
            nmod_mat_entry(spaces, rows[i / n], i % n) = nmod_mat_entry(part, i / n, i % n);
        nmod_mat_clear(part);
    }
    flint_free(rows);
}

/* Changes the matrices to the basis that the residues suggest, if it does split them. */
static bool try_basis(fmpz_mat_struct *matrices, slong width, const fmpz_mat_t residues, const fmpz_t modulus,
                      slong parts) {
    const slong n = matrices->r;
    fmpq_mat_t rows;
    fmpq_mat_init(rows, n, n);
    fmpz_mat_struct *changed = matrices_new(width + 1, n), *basis = changed + width;
    bool split = fmpq_mat_set_fmpz_mat_mod_fmpz(rows, residues, modulus);
    if (split) {
        fmpq_mat_get_fmpz_mat_rowwise(basis, NULL, rows);
        fmpz_mat_transpose(basis, basis);
        split = matrix_rank_lower_bound(basis) == n;
    }
    for (slong m = 0; split && m < width; m++) matrix_congruence(changed + m, matrices + m, basis);
    if (split) {
        slong *classes = blocks_visible(changed, width);
        split = partition_count(classes, n) >= parts;
        flint_free(classes);
    }
    for (slong m = 0; split && m < width; m++) fmpz_mat_swap(matrices + m, changed + m);
    matrices_free(changed, width + 1);
    fmpq_mat_clear(rows);
    return split;
}

static bool lift_spaces(fmpz_mat_struct *matrices, slong width, const fmpz_mat_t a, const fmpz_mat_t b,
                        const fmpz_poly_factor_t factors) {
    const slong n = matrices->r;
    slong *owners = NEW(slong, n), *groups = partition_new(factors->num), parts = factors->num;
    fmpz_mat_t residues;
    fmpz_t modulus;
    fmpz_mat_init(residues, n, n);
    fmpz_init_set_ui(modulus, 1);
    bool split = false;
    ulong prime = PRIME_START;
    for (int used = 0; !split && parts > 1 && used < MOST_PRIMES; used++) {
        prime = n_nextprime(prime, 1);
        nmod_mat_t quotient, spaces;
        nmod_mat_init(quotient, n, n, prime);
        nmod_mat_init(spaces, n, n, prime);
        if (pair_quotient(quotient, a, b) && eigenspaces(spaces, owners, quotient, factors)) {
            const bool first = fmpz_is_one(modulus);
            if (first) couple(groups, spaces, owners, matrices, width);
            parts = partition_count(groups, factors->num);
            make_canonical(spaces, owners, groups, factors->num);
            if (first) fmpz_mat_set_nmod_mat_unsigned(residues, spaces);
            else fmpz_mat_CRT_ui(residues, residues, modulus, spaces, 0);
            fmpz_mul_ui(modulus, modulus, prime);
            split = parts > 1 && try_basis(matrices, width, residues, modulus, parts);
        }
        nmod_mat_clear(quotient);
        nmod_mat_clear(spaces);
    }
    fmpz_mat_clear(residues);
    fmpz_clear(modulus);
    flint_free(owners);
    flint_free(groups);
    return split;
}

/* Two forms need only their determinant's roots. Unless many of those repeat, blocks cost more to find
 * than they save. */
static bool is_plain_pair(const fmpz_mat_struct *matrices, slong width) {
    const slong n = matrices->r;
    if (width != 2 || n < PLAIN_PAIR_LEAST) return false;
    fmpz_mat_struct *pair = matrices_new(2, n);
    const slong repeated =
        find_operator(pair, pair + 1, matrices, width) ? pair_repeated_roots(pair, pair + 1) : -1;
    matrices_free(pair, 2);
    return repeated >= 0 && repeated <= 2;
}

bool blocks_uncover(fmpz_mat_struct *matrices, slong width) {
    if (is_plain_pair(matrices, width)) return false;
    fmpz_mat_struct *pair = matrices_new(2, matrices->r);
    fmpz_poly_t determinant;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(determinant);
    fmpz_poly_factor_init(factors);
    if (find_operator(pair, pair + 1, matrices, width)) {
        pair_determinant(determinant, pair, pair + 1);
        poly_irreducible_factors(factors, determinant);
    }
    const bool split = factors->num > 1 && lift_spaces(matrices, width, pair, pair + 1, factors);
    fmpz_poly_clear(determinant);
    fmpz_poly_factor_clear(factors);
    matrices_free(pair, 2);
    return split;
}
