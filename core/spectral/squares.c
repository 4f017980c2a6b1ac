#include "spectral/squares.h"

static void add_square(Squares *squares, Extent extent) {
    const Outlook outlook = square_outlook(squares->pencil, &extent, squares->level);
    *PUSH(squares->items, squares->count) = (Square){.extent = extent, .outlook = outlook};
}

void squares_add_octant(Squares *squares, const int *signs) {
    for (slong face = 0; face < 3; face++) {
        Extent extent;
        for (slong i = 0; i < 3; i++) {
            const int64_t far = signs[i] * CUBE_SIDE, near = i == face ? far : 0;
            extent.low[i] = FLINT_MIN(near, far);
            extent.high[i] = FLINT_MAX(near, far);
        }
        add_square(squares, extent);
    }
    squares->roots = squares->count;
}

bool squares_cut(Squares *squares, slong leaf) {
    const Extent whole = squares->items[leaf].extent;
    for (slong i = 0; i < 3; i++)
        if (whole.high[i] - whole.low[i] == 1) return false;
    squares->items[leaf].children = squares->count;
    for (slong child = 0; child < 4; child++) {
        Extent part = whole;
        for (slong i = 0, bits = child; i < 3; i++) {
            if (whole.low[i] == whole.high[i]) continue;
            (bits % 2 ? part.low : part.high)[i] = (whole.low[i] + whole.high[i]) / 2;
            bits /= 2;
        }
        add_square(squares, part);
    }
    return true;
}

int extent_intersect(Extent *common, const Extent *a, const Extent *b) {
    int dimension = 0;
    for (slong i = 0; i < 3; i++) {
        common->low[i] = FLINT_MAX(a->low[i], b->low[i]);
        common->high[i] = FLINT_MIN(a->high[i], b->high[i]);
        if (common->low[i] > common->high[i]) return -1;
        dimension += common->low[i] < common->high[i];
    }
    return dimension;
}

static void collect(Leaves *leaves, const Squares *squares, slong index, const Extent *box) {
    const Square *square = squares->items + index;
    Extent common;
    if (extent_intersect(&common, &square->extent, box) < 0) return;
    if (!square->children) *PUSH(leaves->items, leaves->count) = index;
    for (slong child = 0; square->children && child < 4; child++)
        collect(leaves, squares, square->children + child, box);
}

Leaves squares_meeting(const Squares *squares, const Extent *box) {
    Leaves leaves = {0};
    for (slong root = 0; root < squares->roots; root++) collect(&leaves, squares, root, box);
    return leaves;
}
