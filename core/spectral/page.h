/* From the index over the weights to the homology of a set. Let Omega be the convex set of unit weights of a
 * conjunction, and Omega^j its part where the index is at least j. Coefficients are modulo 2, and the lemmas
 * are those of docs/theory/betti.md. */
#pragma once

#include "base/range.h"
#include "sets/system.h"
#include "spectral/bounds.h"

enum { PAGE_COLUMNS = 3 };

typedef struct {
    slong layer[PAGE_COLUMNS]; /* dim H^p(Omega^j, Omega^(j+1)) */
    slong above[PAGE_COLUMNS]; /* dim H^p(Omega^j) */
    Range differential;        /* the rank of d2, from column 0 of this row to column 2 of the row below */
} PageRow;

typedef struct {
    slong n;
    PageRow *rows;       /* for j = 0 .. n */
    Range w1;            /* 1 if the eigenbundle is not orientable where the index is greatest; else 0 */
    Range projective_d2; /* for three equations: the rank of the one differential of B4 */
    bool is_transversal; /* whether the constraints are proved so */
    bool is_unfinished;  /* some w1 could not be computed, so one of these ranges may be open */
} Page;

Page page_new(slong n);
void page_clear(Page *page);
/* The greatest index. */
slong page_top(const Page *page);
/* How many Omega^j with j > 0 are the 2-sphere: the least index for three equations, and otherwise 0. */
slong page_spheres(const Page *page);
/* For a surface of weights, where `above[0]` and columns 0 and 2 of `layer` are known. Fills in the other
 * dimensions, from the Euler characteristic of each pair (Omega^j, Omega^(j+1)). The Omega^j up to
 * `last_sphere` are the 2-sphere. */
void page_complete(Page *page, const slong *characteristics, slong last_sphere);

/* The index on the successive pieces of a path, or of a circle. It is monotone from each to the next. */
typedef enum { PATH_ARC, PATH_CIRCLE } PagePathKind;
typedef struct {
    PagePathKind kind;
    slong *indices, count;
} PagePath;

/* dim H^0 and H^1 of the pair of sets of pieces ({outer >= j}, {inner >= k}), which must be nested. */
void page_path_cohomology(slong dimensions[2], const PagePath *outer, slong j, const PagePath *inner,
                          slong k);
/* Fills in `layer` and `above`. */
Page page_of_path(const PagePath *path, slong n);

/* Of a subset of the sphere or the projective space of R^n, where n is betti.count. */
typedef struct {
    Space space;
    BettiBounds betti;
    Range height; /* in projective space: how many powers x^0, x^1, ... of the generator survive on the set */
} Homology;

/* That of the empty set. */
Homology homology_new(Space space, slong n);
/* That of the conjunction. */
Homology homology_of_page(const Page *page, Space space);
/* Adds a disjoint part that is open and closed in the union, and clears it. */
void homology_absorb(Homology *sum, Homology *part);
/* By duality, which holds for every semialgebraic subset (B5). */
void homology_complement(Homology *h);
