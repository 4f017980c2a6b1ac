#include "spectral/quadtree.h"

#include "spectral/triangle.h"

static void add_square(Quadtree *tree, EigenframeBox box) {
    const EigenframeGuess guess = eigenframe_guess(tree->pencil, &box, tree->level);
    *PUSH(tree->items, tree->count) = (QuadtreeSquare){.box = box, .guess = guess};
}

void quadtree_add_octant(Quadtree *tree, slong octant) {
    for (slong face = 0; face < 3; face++) {
        EigenframeBox box;
        for (slong i = 0; i < 3; i++) {
            const int64_t far = octant_sign(octant, i) * CUBE_SIDE, near = i == face ? far : 0;
            box.low[i] = FLINT_MIN(near, far);
            box.high[i] = FLINT_MAX(near, far);
        }
        add_square(tree, box);
    }
    tree->roots = tree->count;
}

bool quadtree_cut(Quadtree *tree, slong leaf) {
    const EigenframeBox whole = tree->items[leaf].box;
    for (slong i = 0; i < 3; i++)
        if (whole.high[i] - whole.low[i] == 1) return false;
    tree->items[leaf].children = tree->count;
    for (slong child = 0; child < 4; child++) {
        EigenframeBox part = whole;
        for (slong i = 0, bits = child; i < 3; i++) {
            if (whole.low[i] == whole.high[i]) continue;
            const int64_t middle = (whole.low[i] + whole.high[i]) / 2;
            if (bits % 2) part.low[i] = middle;
            else part.high[i] = middle;
            bits /= 2;
        }
        add_square(tree, part);
    }
    return true;
}

int boxes_intersect(EigenframeBox *common, const EigenframeBox *a, const EigenframeBox *b) {
    int dimension = 0;
    for (slong i = 0; i < 3; i++) {
        common->low[i] = FLINT_MAX(a->low[i], b->low[i]);
        common->high[i] = FLINT_MIN(a->high[i], b->high[i]);
        if (common->low[i] > common->high[i]) return -1;
        dimension += common->low[i] < common->high[i];
    }
    return dimension;
}

static void collect(QuadtreeLeaves *leaves, const Quadtree *tree, slong index, const EigenframeBox *box) {
    const QuadtreeSquare *square = tree->items + index;
    EigenframeBox common;
    if (boxes_intersect(&common, &square->box, box) < 0) return;
    if (!square->children) *PUSH(leaves->items, leaves->count) = index;
    for (slong child = 0; square->children && child < 4; child++)
        collect(leaves, tree, square->children + child, box);
}

QuadtreeLeaves quadtree_meeting(const Quadtree *tree, const EigenframeBox *box) {
    QuadtreeLeaves leaves = {0};
    for (slong root = 0; root < tree->roots; root++) collect(&leaves, tree, root, box);
    return leaves;
}
