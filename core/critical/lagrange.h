/* The systems whose solutions are the critical or the singular points of a face. Each is solved once, however
 * many pieces have that face. */
#pragma once

#include "critical/piece.h"
#include "critical/size.h"

/* What chooses the function F of docs/theory/critical.md. */
typedef struct {
    ObjectiveKind kind;
    int sigma;     /* 0 for a system of K5, which has no F */
    int draw;      /* chooses the vector a, */
    uint64_t seed; /* with this after the first draw; it is the same for a whole set */
} Objective;

/* Entry j of a. The range grows with the draw. Before draw 0 comes one that is often degenerate, but keeps
 * the critical points near the origin. */
enum { DRAW_NEAR_ORIGIN = -1 };
slong objective_entry(const Objective *objective, slong j);

/* A system. Its unknowns are a multiplier for each of `weighted`, `walls` and `barriers`, then x, and then
 * any irrational number. Without F, a barrier only must not vanish. */
typedef struct {
    Objective objective;
    uint64_t tight;    /* these vanish */
    uint64_t weighted; /* the gradients of these, which are tight and not linear, have unknown weights */
    uint64_t unit;     /* without F: at most one more, whose gradient has weight 1 */
    uint64_t barriers, walls, walls_below; /* the last are the walls Q < 0 */
} LagrangeKey;

/* The key of the critical points on a face with at most k sides. */
LagrangeKey lagrange_key(const CriticalPiece *piece, const PolyTable *table, uint64_t face,
                         Objective objective);

/* The multiplier of a wall or a barrier has w P^order = value. */
typedef struct {
    slong order, value;
} Pole;
Pole lagrange_pole(const LagrangeKey *key, slong i);

typedef struct {
    LagrangeKey key;
    const PolyTable *table;
    Ring ring;
    slong first; /* the place of x among the unknowns */
    Solutions solutions;
    bool solved;
    bool relied_on; /* the answer is right only if no solution is missing */
} Lagrange;

/* Whether a real solution has the table's value of the irrational number, and not a conjugate. */
bool lagrange_is_genuine(Lagrange *system, slong solution);
/* The sign of a polynomial of the table, as a bit. */
int lagrange_sign(Lagrange *system, slong solution, slong i);
/* Whether it is genuine, and lies in the hull. */
bool lagrange_is_in_hull(Lagrange *system, slong solution, const CriticalPiece *piece);

typedef struct {
    const PolyTable *table;
    Lagrange **items;
    slong count;
    double most_work; /* for each, as in SolutionsOptions */
} Lagranges;

void lagranges_clear(Lagranges *all);
/* The system of a key. A new one is not yet solved. */
Lagrange *lagranges_get(Lagranges *all, LagrangeKey key);
/* A rough time for the new ones, which is seldom too low. */
double lagranges_seconds(const Lagranges *all);
/* Solves the new ones, without a proof that no solution is missing. It fails if one is too large. */
bool lagranges_solve(Lagranges *all, Error *error);
/* Drops those in which a polynomial is a barrier. */
void lagranges_forget(Lagranges *all, slong barrier);
/* A rough time for the proofs of those that are relied on. */
double lagranges_proof_seconds(const Lagranges *all);
/* As solutions_certify, for all that are relied on. */
bool lagranges_certify(Lagranges *all, Certainty wanted);
/* The least among those. */
Certainty lagranges_certainty(const Lagranges *all);
