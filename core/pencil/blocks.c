#include "pencil/blocks.h"

#include "algebra/matrix.h"
#include "base/partition.h"
#include "floating/verified_inertia.h"
#include "pencil/uncover.h"

/* Takes over the matrices. */
static void emit(Blocks *blocks, fmpz_mat_struct *matrices, slong multiplicity) {
    fmpz_t content, part;
    fmpz_init(content);
    fmpz_init(part);
    for (slong m = 0; m < blocks->width; m++) {
        fmpz_mat_content(part, matrices + m);
        fmpz_gcd(content, content, part);
    }
    for (slong m = 0; m < blocks->width && !fmpz_is_zero(content); m++)
        fmpz_mat_scalar_divexact_fmpz(matrices + m, matrices + m, content);
    fmpz_clear(content);
    fmpz_clear(part);
    for (slong i = 0; i < blocks->count && multiplicity; i++) {
        Block *block = blocks->items + i;
        bool same = block->size == matrices->r;
        for (slong m = 0; same && m < blocks->width; m++)
            same = fmpz_mat_equal(block->matrices + m, matrices + m);
        if (!same) continue;
        block->multiplicity += multiplicity;
        multiplicity = 0;
    }
    if (multiplicity)
        *PUSH(blocks->items, blocks->count) =
            (Block){.matrices = matrices, .size = matrices->r, .multiplicity = multiplicity};
    else matrices_free(matrices, blocks->width);
}

/* If all the matrices are multiples of one, Sylvester's law gives blocks of size 1. */
static bool emit_proportional(Blocks *blocks, const fmpz_mat_struct *matrices) {
    const slong n = matrices->r;
    const fmpz_mat_struct *model = matrices;
    while (fmpz_mat_is_zero(model)) model++;
    slong place = 0;
    while (fmpz_is_zero(AT(model, place / n, place % n))) place++;
    const slong row = place / n, column = place % n;
    fmpz_mat_struct *work = matrices_new(2, n);
    bool proportional = true;
    for (slong m = 0; proportional && m < blocks->width; m++) {
        fmpz_mat_scalar_mul_fmpz(work, matrices + m, AT(model, row, column));
        fmpz_mat_scalar_mul_fmpz(work + 1, model, AT(matrices + m, row, column));
        proportional = fmpz_mat_equal(work, work + 1);
    }
    matrices_free(work, 2);
    if (!proportional) return false;
    const Inertia inertia = matrix_inertia(model);
    for (int sign = -1; sign <= 1; sign += 2) {
        fmpz_mat_struct *line = matrices_new(blocks->width, 1);
        for (slong m = 0; m < blocks->width; m++)
            fmpz_mul_si(AT(line + m, 0, 0), AT(matrices + m, row, column),
                        (slong)sign * fmpz_sgn(AT(model, row, column)));
        emit(blocks, line, sign > 0 ? inertia.positive : inertia.negative);
    }
    return true;
}

typedef enum { SEARCH_VISIBLE, SEARCH_HIDDEN } Search;

/* Splits the family restricted to some coordinates, on which it has no common kernel. */
static void split(Blocks *blocks, const fmpz_mat_struct *family, const slong *indices, slong n,
                  Search search) {
    fmpz_mat_struct *matrices = matrices_new(blocks->width, 0);
    for (slong m = 0; m < blocks->width; m++) matrix_principal(matrices + m, family + m, indices, n);
    slong *classes = blocks_visible(matrices, blocks->width), *members = NEW(slong, n);
    bool whole = partition_count(classes, n) == 1;
    const bool done = whole && emit_proportional(blocks, matrices);
    if (whole && !done && search == SEARCH_HIDDEN && blocks_uncover(matrices, blocks->width)) {
        flint_free(classes);
        classes = blocks_visible(matrices, blocks->width);
        whole = false;
    }
    for (slong first = 0; !whole && first < n; first++) {
        slong size = 0;
        for (slong i = first; i < n; i++)
            if (partition_find(classes, i) == first) members[size++] = i;
        if (size) split(blocks, matrices, members, size, search);
    }
    if (whole && !done) emit(blocks, matrices, 1);
    else matrices_free(matrices, blocks->width);
    flint_free(classes);
    flint_free(members);
}

static Blocks split_family(const fmpz_mat_struct *matrices, slong width, slong n, Search search) {
    Blocks blocks = {.width = width};
    slong *indices = NEW(slong, n);
    const slong rank = matrices_essential(indices, matrices, width, n);
    emit(&blocks, matrices_new(width, 1), n - rank);
    if (rank) split(&blocks, matrices, indices, rank, search);
    flint_free(indices);
    return blocks;
}

Blocks blocks_split(const fmpz_mat_struct *matrices, slong width, slong n) {
    return split_family(matrices, width, n, SEARCH_HIDDEN);
}

Blocks blocks_split_visibly(const fmpz_mat_struct *matrices, slong width, slong n) {
    return split_family(matrices, width, n, SEARCH_VISIBLE);
}

void blocks_clear(Blocks *blocks) {
    for (slong i = 0; i < blocks->count; i++) matrices_free(blocks->items[i].matrices, blocks->width);
    flint_free(blocks->items);
    *blocks = (Blocks){0};
}
