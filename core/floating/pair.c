/* The proof is F6. A block is small where it has a singular value of at most 4 times the error. */
#include "floating/pair.h"

#include <math.h>

#include "floating/dense.h"
#include "floating/lapack.h"

/* F6's 4, and a margin for the rounding of the tests. */
static const double SMALL = 4.1;
/* The member that is inverted has an irregular slope, so that it is not singular by symmetry. */
static const double SLOPE = 0.6180339887;

/* A block of size 2 is [re im; im -re], but for its trace. Its singular values are both |re + i im|. */
typedef struct {
    double re, im;
} ComplexBlock;

/* Takes a block out of a form, and leaves the rest. */
static ComplexBlock take_block(double *form, slong j, slong size, slong n) {
    double *corner = form + j * (n + 1);
    if (size == 1) {
        const ComplexBlock block = {corner[0], 0};
        corner[0] = 0;
        return block;
    }
    const ComplexBlock block = {(corner[0] - corner[n + 1]) / 2, corner[1]};
    corner[0] -= block.re;
    corner[n + 1] += block.re;
    corner[1] = corner[n] = 0;
    return block;
}

/* Sets the real blocks and the scales. Returns a lower bound on the singular values of the other blocks
 * on every arc, and on those of the real ones at the ends. */
static double take_blocks(FormPair *pair, double *scale, double *const forms[2], const double *imaginary) {
    const slong n = pair->n;
    double least = 1;
    for (slong j = 0, size; j < n; j += size) {
        size = imaginary[j] > 0 && j + 1 < n ? 2 : 1;
        const ComplexBlock a = take_block(forms[0], j, size, n), b = take_block(forms[1], j, size, n);
        const double length = larger_bound(hypot(a.re, a.im), hypot(b.re, b.im)) + UNDERFLOW_SLACK;
        scale[j] = scale[j + size - 1] = 1 / sqrt(length);
        if (size == 1)
            pair->real[pair->real_count++] = (PairBlock){.first = a.re / length, .second = b.re / length};
        /* The line through a and b, which are at most 2 apart, passes 0 no nearer than this. */
        const double distance = size == 2 ? fabs(a.re * b.im - a.im * b.re) / (2 * length * length)
                                          : fmin(fabs(a.re), fabs(b.re)) / length;
        least = length > 1e-100 ? fmin(least, distance) : 0;
    }
    return least;
}

bool pair_init_rounded(FormPair *pair, const double *first, const double *second, slong n) {
    *pair = (FormPair){.n = n, .real = NEW(PairBlock, n)};
    double *basis = NEW(double, 4 * n * n + 2 * n), *work = basis + 3 * n * n;
    double *imaginary = work + n * n, *scale = imaginary + n;
    double *const forms[2] = {basis + n * n, basis + 2 * n * n};
    const double *const given[2] = {first, second};
    for (slong a = 0; a < n * n; a++) {
        forms[0][a] = first[a] + SLOPE * second[a];
        forms[1][a] = second[a] - SLOPE * first[a];
    }
    bool ok = lapack_pencil_basis(basis, imaginary, forms[0], forms[1], n);
    if (ok) {
        for (int i = 0; i < 2; i++) dense_congruence(forms[i], given[i], basis, work, n);
        const double least = take_blocks(pair, scale, forms, imaginary);
        const double basis_norm = dense_column_norm(basis, n);
        for (int i = 0; i < 2; i++) {
            const double entry = dense_congruence_error(dense_norm(given[i], n * n), basis_norm, n);
            pair->error = larger_bound(pair->error, dense_scaled_norm(forms[i], entry, scale, n));
        }
        /* The blocks, the roots and the distances each come from a few roundings of numbers up to 1. */
        pair->error += 16 * ROUNDOFF;
        ok = SMALL * pair->error < least && pair->error < 0.01;
    }
    flint_free(basis);
    return ok;
}

bool pair_init(FormPair *pair, const fmpz_mat_struct *forms) {
    const slong n = forms->r;
    double *rounded = dense_from_forms(NULL, forms, 2, n);
    *pair = (FormPair){0};
    const bool ok = n > 0 && pair_init_rounded(pair, rounded, rounded + n * n, n);
    flint_free(rounded);
    return ok;
}

void pair_clear(FormPair *pair) { flint_free(pair->real); }

typedef struct {
    double place; /* in [0, 1] */
    slong rise;
} ArcRoot;

static int compare_roots(const void *left, const void *right) {
    const ArcRoot *a = left, *b = right;
    return (a->place > b->place) - (a->place < b->place);
}

slong pair_arc(slong *positive, const FormPair *pair, int first_sign, int second_sign) {
    ArcRoot *roots = NEW(ArcRoot, pair->real_count);
    slong count = 0;
    positive[0] = (pair->n - pair->real_count) / 2;
    for (const PairBlock *block = pair->real; block < pair->real + pair->real_count; block++) {
        const double from = first_sign * block->first, to = second_sign * block->second;
        positive[0] += from > 0;
        if ((from > 0) != (to > 0))
            roots[count++] = (ArcRoot){.place = from / (from - to), .rise = to > 0 ? 1 : -1};
    }
    qsort(roots, (size_t)count, sizeof(ArcRoot), compare_roots);
    bool apart = true;
    for (slong i = 0; i < count; i++) {
        positive[i + 1] = positive[i] + roots[i].rise;
        /* A slope is at least 1, so a block is small only within 4 e of its root. */
        if (i) apart &= roots[i].place - roots[i - 1].place > 2 * SMALL * pair->error;
    }
    flint_free(roots);
    return apart ? count + 1 : 0;
}
