#include "reduce/symmetry.h"

#include "algebra/lattice.h"
#include "reduce/forms.h"

enum { MOST_PRIMES = 40 };

static slong triangle_size(slong n) { return n * (n + 1) / 2; }

static slong triangle_place(slong i, slong j) { return triangle_size(FLINT_MAX(i, j)) + FLINT_MIN(i, j); }

static void flatten(fmpz *entries, const fmpz_mat_t form) {
    for (slong i = 0; i < form->r; i++) _fmpz_vec_set(entries + triangle_size(i), AT(form, i, 0), i + 1);
}

static bool lies_in_span(const System *s, slong matrix) {
    return is_equation(s, matrix / s->layers) && is_fixed(s, matrix / s->layers, 0);
}

/* A linear map whose kernel is E. */
static void residue(fmpz *entries, const Symmetries *symmetries, const fmpz_mat_t form) {
    const fmpz_mat_struct *equations = symmetries->equations;
    const slong size = equations->c;
    fmpz *own = _fmpz_vec_init(size);
    flatten(own, form);
    _fmpz_vec_scalar_mul_fmpz(entries, own, size, symmetries->denominator);
    for (slong e = 0; e < equations->r; e++)
        _fmpz_vec_scalar_submul_fmpz(entries, AT(equations, e, 0), size, own + symmetries->pivots[e]);
    _fmpz_vec_clear(own, size);
}

/* The residues of P and of X0^2, where A.P may have them, as the first two rows. */
static void allowed_residues(fmpz_mat_t rows, const Symmetries *symmetries, slong matrix) {
    const System *s = symmetries->system;
    fmpz_mat_t constant;
    fmpz_mat_init(constant, s->n, s->n);
    fmpz_set_si(AT(constant, 0, 0), s->space == SPACE_AFFINE && !lies_in_span(s, matrix));
    residue(AT(rows, 0, 0), symmetries, s->forms + matrix);
    residue(AT(rows, 1, 0), symmetries, constant);
    fmpz_mat_clear(constant);
}

/* Writes the last row by the first two, preferring the first. */
static bool solve_action(fmpq *rate, fmpq *drift, const fmpz_mat_t rows) {
    fmpz_mat_t columns, echelon;
    fmpz_t denominator;
    slong pivots[3];
    fmpz_mat_init(columns, 0, 0);
    fmpz_mat_init(echelon, 0, 0);
    fmpz_init(denominator);
    matrix_transpose_into(columns, rows);
    const slong rank = matrix_echelon(echelon, denominator, pivots, columns);
    const bool solved = !rank || pivots[rank - 1] < 2;
    for (slong i = 0; solved && rate && i < rank; i++)
        fmpq_set_fmpz_frac(pivots[i] ? drift : rate, AT(echelon, i, 2), denominator);
    fmpz_mat_clear(columns);
    fmpz_mat_clear(echelon);
    fmpz_clear(denominator);
    return solved;
}

bool symmetry_holds(const Symmetries *symmetries, const fmpz_mat_t a, fmpq *rates, fmpq *drifts) {
    const System *s = symmetries->system;
    fmpz_mat_t product, transpose, rows;
    fmpz_mat_init(product, 0, 0);
    fmpz_mat_init(transpose, 0, 0);
    fmpz_mat_init(rows, 3, triangle_size(s->n));
    bool holds = s->space != SPACE_AFFINE || _fmpz_vec_is_zero(AT(a, 0, 0), s->n);
    for (slong m = 0; holds && m < system_matrices(s); m++) {
        matrix_multiply(product, s->forms + m, a);
        matrix_transpose_into(transpose, product);
        fmpz_mat_add(product, product, transpose);
        allowed_residues(rows, symmetries, m);
        residue(AT(rows, 2, 0), symmetries, product);
        if (rates) {
            fmpq_zero(rates + m);
            fmpq_zero(drifts + m);
        }
        holds = solve_action(rates ? rates + m : NULL, rates ? drifts + m : NULL, rows);
    }
    fmpz_mat_clear(product);
    fmpz_mat_clear(transpose);
    fmpz_mat_clear(rows);
    return holds;
}

void symmetry_combine(fmpz_mat_t a, const fmpz_mat_t basis, const fmpz *weights) {
    fmpz_mat_zero(a);
    for (slong b = 0; b < basis->r; b++)
        for (slong i = 0; i < a->r; i++)
            _fmpz_vec_scalar_addmul_fmpz(AT(a, i, 0), AT(basis, b, i * a->r), a->r, weights + b);
}

#define MOD(m, i, j) nmod_mat_entry(m, i, j)

/* Row b of `images` becomes the residue of A.P, for the A in row b of the basis. */
static void act_modular(nmod_mat_t images, const nmod_mat_t basis, const nmod_mat_t equations,
                        const Symmetries *symmetries, const fmpz_mat_t form) {
    const slong n = form->r, size = images->c;
    const nmod_t mod = basis->mod;
    const ulong denominator = fmpz_fdiv_ui(symmetries->denominator, mod.n);
    nmod_mat_t p;
    nmod_mat_init(p, n, n, mod.n);
    fmpz_mat_get_nmod_mat(p, form);
    ulong *own = NEW(ulong, size);
    for (slong b = 0; b < basis->r; b++) {
        _nmod_vec_zero(own, size);
        for (slong entry = 0; entry < n * n; entry++) {
            const slong row = entry / n, column = entry % n;
            for (slong i = 0; MOD(basis, b, entry) && i < n; i++) {
                ulong term = nmod_mul(MOD(p, row, i), MOD(basis, b, entry), mod);
                if (i == column) term = nmod_add(term, term, mod);
                own[triangle_place(i, column)] = nmod_add(own[triangle_place(i, column)], term, mod);
            }
        }
        _nmod_vec_scalar_mul_nmod(&MOD(images, b, 0), own, size, denominator, mod);
        for (slong e = 0; e < equations->r; e++)
            if (own[symmetries->pivots[e]])
                _nmod_vec_scalar_addmul_nmod(&MOD(images, b, 0), &MOD(equations, e, 0), size,
                                             nmod_neg(own[symmetries->pivots[e]], mod), mod);
    }
    flint_free(own);
    nmod_mat_clear(p);
}

/* Keeps the combinations of the basis whose images, with the last two rows, sum to zero. */
static void keep_kernel(nmod_mat_t basis, const nmod_mat_t images) {
    nmod_mat_t columns, kernel, weights, result;
    nmod_mat_init(columns, images->c, images->r, basis->mod.n);
    nmod_mat_init(kernel, images->r, images->r, basis->mod.n);
    nmod_mat_transpose(columns, images);
    const slong nullity = nmod_mat_nullspace(kernel, columns);
    nmod_mat_init(weights, nullity, basis->r, basis->mod.n);
    slong count = 0;
    for (slong j = 0; j < nullity; j++) {
        for (slong b = 0; b < basis->r; b++) MOD(weights, count, b) = MOD(kernel, b, j);
        count += !_nmod_vec_is_zero(&MOD(weights, count, 0), basis->r);
    }
    nmod_mat_init(result, count, basis->c, basis->mod.n);
    for (slong i = 0; i < count; i++)
        for (slong b = 0; b < basis->r; b++)
            if (MOD(weights, i, b))
                _nmod_vec_scalar_addmul_nmod(&MOD(result, i, 0), &MOD(basis, b, 0), basis->c,
                                             MOD(weights, i, b), basis->mod);
    nmod_mat_swap(basis, result);
    nmod_mat_clear(columns);
    nmod_mat_clear(kernel);
    nmod_mat_clear(weights);
    nmod_mat_clear(result);
}

/* Initialises `basis` to the symmetries modulo a prime, in echelon form, and gives their dimension. It gives
 * 0 if there is only the identity, which every sphere has. */
static slong modular_symmetries(nmod_mat_t basis, const Symmetries *symmetries, ulong prime) {
    const System *s = symmetries->system;
    const slong n = s->n, first = s->space == SPACE_AFFINE ? n : 0, trivial = s->space != SPACE_AFFINE;
    nmod_mat_t equations, images;
    fmpz_mat_t allowed;
    nmod_mat_init(basis, n * n - first, n * n, prime);
    for (slong b = 0; b < basis->r; b++) MOD(basis, b, first + b) = 1;
    nmod_mat_init(equations, symmetries->equations->r, triangle_size(n), prime);
    fmpz_mat_get_nmod_mat(equations, symmetries->equations);
    fmpz_mat_init(allowed, 2, triangle_size(n));
    for (slong m = 0; m < system_matrices(s) && basis->r > trivial; m++) {
        nmod_mat_init(images, basis->r + 2, triangle_size(n), prime);
        act_modular(images, basis, equations, symmetries, s->forms + m);
        allowed_residues(allowed, symmetries, m);
        for (slong i = 0; i < 2; i++)
            _fmpz_vec_get_nmod_vec(&MOD(images, basis->r + i, 0), AT(allowed, i, 0), allowed->c, basis->mod);
        keep_kernel(basis, images);
        nmod_mat_clear(images);
    }
    nmod_mat_clear(equations);
    fmpz_mat_clear(allowed);
    const slong dimension = basis->r ? nmod_mat_rref(basis) : 0;
    return dimension > trivial ? dimension : 0;
}

/* Whether the residues lift to fractions of which one combination is a symmetry. */
static bool reconstruct(Symmetries *symmetries, const fmpz_mat_t residues, const fmpz_t modulus) {
    fmpq_mat_t fractions;
    fmpz_mat_t a;
    fmpq_mat_init(fractions, residues->r, residues->c);
    fmpz_mat_init(a, symmetries->system->n, symmetries->system->n);
    fmpz *weights = _fmpz_vec_init(residues->r);
    uint64_t seed = 1;
    bool ok = true;
    for (slong i = 0; ok && i < residues->r; i++) {
        fmpz_set_si(weights + i, 1001 + random_signed(&seed, 1000));
        for (slong j = 0; ok && j < residues->c; j++)
            ok = fmpq_reconstruct_fmpz(fmpq_mat_entry(fractions, i, j), AT(residues, i, j), modulus);
    }
    if (ok) {
        matrix_reset(symmetries->basis, residues->r, residues->c);
        fmpq_mat_get_fmpz_mat_rowwise(symmetries->basis, NULL, fractions);
        symmetry_combine(a, symmetries->basis, weights);
        ok = symmetry_holds(symmetries, a, NULL, NULL);
    }
    _fmpz_vec_clear(weights, residues->r);
    fmpq_mat_clear(fractions);
    fmpz_mat_clear(a);
    return ok;
}

static void propose_basis(Symmetries *symmetries) {
    fmpz_mat_t residues;
    fmpz_t modulus;
    fmpz_mat_init(residues, 0, 0);
    fmpz_init_set_ui(modulus, 1);
    bool found = false, hopeless = false;
    ulong prime = PRIME_START;
    for (slong round = 0; !found && !hopeless && round < MOST_PRIMES; round++) {
        nmod_mat_t basis;
        prime = n_nextprime(prime, 0);
        const slong dimension = modular_symmetries(basis, symmetries, prime);
        if (!round) matrix_reset(residues, dimension, basis->c);
        hopeless = !dimension || dimension != residues->r;
        for (slong i = 0; !hopeless && i < dimension; i++)
            for (slong j = 0; j < basis->c; j++) {
                if (round)
                    fmpz_CRT_ui(AT(residues, i, j), AT(residues, i, j), modulus, MOD(basis, i, j), prime, 0);
                else fmpz_set_ui(AT(residues, i, j), MOD(basis, i, j));
            }
        fmpz_mul_ui(modulus, modulus, prime);
        found = !hopeless && reconstruct(symmetries, residues, modulus);
        nmod_mat_clear(basis);
    }
    if (found) lattice_shorten_rows(symmetries->basis);
    else matrix_reset(symmetries->basis, 0, 0);
    fmpz_mat_clear(residues);
    fmpz_clear(modulus);
}

void symmetries_init(Symmetries *symmetries, const System *s) {
    *symmetries = (Symmetries){.system = s, .pivots = NEW(slong, triangle_size(s->n))};
    fmpz_mat_t spanning, echelon;
    fmpz_mat_init(spanning, s->count, triangle_size(s->n));
    fmpz_mat_init(echelon, 0, 0);
    fmpz_init(symmetries->denominator);
    for (slong i = 0; i < s->count; i++)
        if (lies_in_span(s, i * s->layers)) flatten(AT(spanning, i, 0), system_form(s, i));
    const slong rank = matrix_echelon(echelon, symmetries->denominator, symmetries->pivots, spanning);
    fmpz_mat_init(symmetries->equations, rank, spanning->c);
    for (slong i = 0; i < rank; i++)
        _fmpz_vec_set(AT(symmetries->equations, i, 0), AT(echelon, i, 0), echelon->c);
    fmpz_mat_init(symmetries->basis, 0, 0);
    propose_basis(symmetries);
    fmpz_mat_clear(spanning);
    fmpz_mat_clear(echelon);
}

void symmetries_clear(Symmetries *symmetries) {
    fmpz_mat_clear(symmetries->equations);
    fmpz_mat_clear(symmetries->basis);
    fmpz_clear(symmetries->denominator);
    flint_free(symmetries->pivots);
}
