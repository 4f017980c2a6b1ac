/* A set on its way through the reductions, with what is needed to carry an answer back. */
#pragma once

#include "sets/system.h"

/* How the old set stands to the new one. If x is in the new one, `basis` times x is in the old. */
typedef enum {
    MOVE_SUBSPACE,
    MOVE_PRODUCT, /* the old set is the new one times R^d, for d = `dimension` */
    MOVE_JOIN,    /* the old set is the new one joined to the sphere of R^d, the common kernel */
} MoveKind;

/* Coordinates are homogeneous: in affine space X0 comes first, and x has X0 > 0. */
typedef struct {
    MoveKind kind;
    slong dimension;
    fmpz_mat_t basis;
    fmpz_mat_t kernel; /* its basis, for a join */
} Move;

/* A characteristic of the first set is offset + scale * (that of `system`). For the other questions the
 * moves are kept, oldest first; a reduction that keeps the answer but no point makes none. */
typedef struct {
    System system;
    Question question;
    slong scale, offset;
    Move *moves;
    slong move_count;
} Problem;

/* Takes over the system, which is projective only for ASK_HOMOTOPY. */
Problem problem_new(System system, Question question);
void problem_clear(Problem *problem);

static inline bool asks_characteristic(const Problem *problem) {
    return (problem->question & ASK_CHARACTERISTIC) != 0;
}

/* Appends a move with empty matrices, or gives NULL if the question needs none. */
Move *problem_add_move(Problem *problem, MoveKind kind);

/* Passes to the subspace where the rows vanish. If that has no point, the formula becomes false. A basis of
 * short vectors is worth its cost where the rows have no meaning to the user. */
typedef enum { BASIS_ECHELON, BASIS_SHORT } SubspaceBasis;
void problem_impose(Problem *problem, const fmpz_mat_t rows, SubspaceBasis kind);
/* Sets all other coordinates to zero. `move`, unless NULL, gets the basis. */
void problem_keep_coordinates(Problem *problem, Move *move, const slong *indices, slong count);
