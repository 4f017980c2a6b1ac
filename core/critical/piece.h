/* A conjunction whose constraints have roles, and what can be proved of it cheaply. Walls, barriers, sides,
 * the hull and its faces are defined in docs/theory/critical.md. */
#pragma once

#include "critical/poly_table.h"

/* The limit that the manual states: on the faces of a piece, and on the pieces of a set. */
enum { LIMIT_FACES = 10000 };

typedef struct {
    slong coefficient;
    int signs[LIMIT_FORMS];   /* that each polynomial of the table may have: SIGNS_ANY if it does not occur */
    uint64_t walls, barriers; /* the other constraints are its sides */
    slong within[2];          /* for an intersection in a cover, the places of its two members */
} CriticalPiece;

/* The whole space. */
CriticalPiece piece_new(void);
uint64_t piece_sides(const CriticalPiece *piece);
/* The constraints that are just this relation. */
uint64_t piece_relations(const CriticalPiece *piece, int signs);
/* That of a transversal piece, unless it is empty. */
slong piece_dimension(const CriticalPiece *piece, const PolyTable *table);
/* The signs that a polynomial may have on the hull. */
int piece_hull_signs(const CriticalPiece *piece, slong i);

/* Drops the constraints that are constant on the zeros of the linear equations, so that those that stay are
 * independent. Returns false if that proves it empty. */
bool piece_simplify(CriticalPiece *piece, const PolyTable *table);
/* Whether the hull is proved bounded. */
bool piece_is_bounded(const CriticalPiece *piece, const PolyTable *table);

/* Each face is the mask of the sides that vanish on it. */
typedef struct {
    uint64_t *items;
    slong count;
} PieceFaces;

/* In increasing size: the face of the equations, and those others with at most `most` sides; but none that is
 * proved empty. It fails if they are too many. They are to be cleared either way. */
bool piece_faces(PieceFaces *faces, const CriticalPiece *piece, const PolyTable *table, slong most,
                 Error *error);
void piece_faces_clear(PieceFaces *faces);
