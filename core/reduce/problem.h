/* A set on its way through the reductions, with what is needed to carry an answer back. */
#pragma once

#include "sets/system.h"

/* A reduction declares the mask of the questions whose answers it keeps. */
enum {
    KEEPS_CHARACTERISTICS = ASK_BOREL_MOORE | ASK_CHI,
    KEEPS_HOMOTOPY = ASK_CHI | ASK_HOMOTOPY | ASK_POINT,
    KEEPS_EVERYTHING = KEEPS_HOMOTOPY | ASK_BOREL_MOORE | ASK_DIMENSION,
};

/* How the old set stands to the new one. Let x be `basis` times a point of the new set. */
typedef enum {
    MOVE_SUBSPACE,   /* x is in the old set */
    MOVE_PRODUCT,    /* x is; the old set is the new one times R^d, for d = `dimension` */
    MOVE_JOIN,       /* x is; the old set is the new one joined to the sphere of R^d, the common kernel */
    MOVE_GRAPH,      /* exactly one point x + s `direction` is; the sets are homeomorphic */
    MOVE_PROJECTION, /* the points x + s `direction` that are in it form an interval */
} MoveKind;

/* Coordinates are homogeneous: in affine space X0 comes first, and x has X0 > 0. */
typedef struct {
    MoveKind kind;
    slong dimension;
    fmpz_mat_t basis;
    fmpz_mat_t direction; /* a column along which every old form is linear; for a join, the kernel's basis */
    System before;        /* for a graph or a projection */
} Move;

/* A characteristic of the first set is offset + scale * (that of `system`). For the other questions the
 * moves are kept, oldest first. */
typedef struct {
    System system;
    Question question;
    slong scale, offset;
    Move *moves;
    slong move_count;
} Problem;

/* Takes over the system, which is affine or spherical. */
Problem problem_new(System system, Question question);
void problem_clear(Problem *problem);

static inline bool asks_characteristic(const Problem *problem) {
    return (problem->question & KEEPS_CHARACTERISTICS) != 0;
}

/* Appends a move with empty matrices, or gives NULL if the question needs none. */
Move *problem_add_move(Problem *problem, MoveKind kind);

/* Passes to the subspace where the rows vanish. If that has no point, the formula becomes false. */
void problem_impose(Problem *problem, const fmpz_mat_t rows);
/* The same in a basis of short vectors, which is worth its cost where the rows have no meaning to the user.
 */
void problem_impose_short(Problem *problem, const fmpz_mat_t rows);
/* Sets all other coordinates to zero. `move`, unless NULL, gets the basis. */
void problem_keep_coordinates(Problem *problem, Move *move, const slong *indices, slong count);
