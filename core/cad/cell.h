/* A cell of a cylindrical decomposition, and the stack of cells above it. */
#pragma once

#include "cad/projection.h"
#include "cad/subresultants.h"
#include "numbers/point.h"

typedef struct {
    int sign;
    int order;      /* the sum of the Lazard valuation: it bounds the order of vanishing on the cell */
    bool nullified; /* it vanishes on the whole fibre */
} Valuation;

typedef struct {
    const Cad *cad;
    slong depth, dimension;
    Point point;        /* a sample; its last coordinate is missing until somebody needs it */
    Valuation **values; /* values[level][index], for each factor below `depth` */
    SubresultantCache subresultants;
} Cell;

/* The cell of depth 0. */
void cell_init(Cell *cell, const Cad *cad);
void cell_init_copy(Cell *copy, const Cell *cell);
void cell_clear(Cell *cell);
/* Fixes the levels below `depth`: a parameter at its value or stand-in, and any other variable at 1. Only the
 * signs are set. */
void cell_fix_parameters(Cell *cell, slong depth);

static inline const Valuation *cell_value(const Cell *cell, const Use *use) {
    return &cell->values[use->level][use->index];
}

enum { SIGN_UNKNOWN = 2 };
/* The sign on the whole cylinder over the cell, or SIGN_UNKNOWN. */
int cell_sign(const Cell *cell, const Factored *f);
static inline int possible_signs(int sign) { return sign == SIGN_UNKNOWN ? SIGNS_ANY : sign_bit(sign); }
/* As formula_truth, on that cylinder. */
int cell_truth(const Cell *cell, const Formula *formula, const Factored *forms, slong count);

/* A factor's root on a section. */
typedef struct {
    slong factor, multiplicity;
} Hit;

/* A factor on the fibre over the sample, after Lazard's evaluation. */
typedef struct {
    slong factor, degree;
    fmpz_mpoly_t poly; /* its leading coefficient is not zero at the sample */
    double bound;      /* Liouville's, for its coefficients */
    bool intact;       /* it has the factor's degree, so the projection speaks of it */
} Slice;

typedef struct {
    Coordinate at;
    const Slice *slice; /* of the first hit; if `at` is relative, it isolates among this slice's roots */
    Hit *hits;
    slong hit_count;
} Section;

typedef struct {
    Section *items;
    slong count;
} Sections;

typedef struct {
    Slice *slices;
    slong slice_count;
    Valuation *above;  /* of each slice's factor, above all the sections */
    Sections sections; /* in increasing order; some below 0 are missing on a non-negative level */
} Fibre;

/* The level need not be projected: then no slice is intact, and all is found at the sample itself. */
void fibre_init(Fibre *fibre, Cell *base);
/* The fibre of some of the level's factors, with a slice for each in the order given. */
void fibre_init_some(Fibre *fibre, Cell *base, const slong *factors, slong count);
void fibre_clear(Fibre *fibre, const Cell *base);
/* Appends a simple rational in the sector under section `index`, or above them all. */
void fibre_sample(Algebraics *samples, Fibre *fibre, Cell *base, slong index);
/* A simple rational between two coordinates over the base, either of which may be NULL. */
void sample_between(Algebraic *sample, Coordinate *below, Coordinate *above, Cell *base);

/* The real roots of a slice in increasing order, when its coefficients are known only by balls. */
void slice_roots(Sections *roots, const Slice *slice, Cell *base);
/* The order of two sections; equal ones also learn of each other's degree. */
int section_compare(Section *a, Section *b, Cell *base);
/* Appends a section with one hit, whose coordinate is 0 so far. */
Section *sections_add(Sections *sections, const Slice *slice, slong multiplicity, const Ring *ring);
/* That of a factor's root on the section, or 0. */
slong section_multiplicity(const Section *section, slong factor);
void section_clear(Section *section, const Ring *ring);
void sections_clear(Sections *sections, const Ring *ring);
