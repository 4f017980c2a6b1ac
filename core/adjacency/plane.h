/* The plane cut by real algebraic curves of any degree into a regular complex: see docs/theory/adjacency.md.
 *
 * The critical values of x and the intervals between them are the columns, numbered from the left: 2 i + 1
 * is value i. An event is a point where curves meet, end or turn. A vertical wall runs from each event to
 * the next curve above and below it, so every face is a strip between two graphs over an interval of x. */
#pragma once

#include "adjacency/complex.h"
#include "cad/cell.h"

/* A factor's distinct real root with `root` others below it, in some column. */
typedef struct {
    slong factor, root;
} Branch;
enum { NO_FACTOR = -1 };

/* From this even column on, an edge is that branch: events elsewhere on its curve change the count. */
typedef struct {
    slong column;
    Branch branch;
} Leg;

/* Where a cell lies. A cell is vertical, or a vertex, if its column is odd. */
typedef struct {
    slong column, last_column; /* the first and the last that it meets */
    bool on_curve;             /* it lies on the branch `below`; otherwise between the two */
    Branch below, above;       /* in its first column; NO_FACTOR stands for infinity */
    slong over;                /* if it is on a curve, the cell just above it; or -1 */
    Coordinate *height;        /* y, if it is an event */
    Leg *legs;                 /* of an edge, after its first column */
    slong leg_count;
    signed char *signs; /* of the factors in y, and then of the vertical lines */
    /* The first cell of its stratum: of the cells that only walls part from it. That one has the highest
     * dimension among them. Every factor has one Lazard valuation on a stratum. */
    slong stratum;
} Site;

typedef struct {
    Complex complex;
    Site *sites;                  /* one for each cell */
    slong *ends[2], end_count[2]; /* the cells of the first and of the last column, upwards */

    slong level;        /* of x; that of y is the next */
    slong lines;        /* the first so many factors in x are curves; the others only mark critical values */
    Fibre columns;      /* its sections are the critical values */
    Algebraics samples; /* a rational x in each even column */
    Cell cursor;        /* a cell of the decomposition, over column `cursor_column` */
    slong cursor_column;
    Valuation *sector; /* of the factors in x, in that column or just right of it */
} Plane;

/* Projects y, which is variable `level` + 1; any higher level must be projected
 * already. The levels below x are fixed by cell_fix_parameters. The decomposition must outlive the plane,
 * which needs no clearing after a failure. There are no cells until plane_sweep. */
bool plane_init(Plane *plane, Cad *cad, slong level, Error *error);
void plane_clear(Plane *plane);

/* The sign on a cell of a polynomial that was added before plane_init; SIGN_UNKNOWN if that depends on a
 * later variable. */
int plane_sign(const Plane *plane, slong cell, const Factored *f);

/* These move the cursor and return it. It stands over a column, at its sample or at a given x inside it; or
 * it has the sample of a cell, which is rational on a face, with the signs of all the factors there. */
Cell *plane_visit_column(Plane *plane, slong column);
Cell *plane_visit_abscissa(Plane *plane, slong column, const fmpq_t x);
Cell *plane_visit(Plane *plane, slong cell);
/* Raises it from over a column to a height in a cell of that column. */
Cell *plane_raise(Plane *plane, slong cell, const Coordinate *height);

/* The branch that an edge is, in an even column that it meets. */
Branch site_branch(const Site *site, slong column);
/* Sets `height` to a branch over the cursor, which stands over a column. */
void plane_branch_height(Coordinate *height, Plane *plane, Branch branch);
