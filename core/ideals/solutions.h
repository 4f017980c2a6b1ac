/* The real solutions of polynomial equations over Z that have finitely many complex ones. They are found
 * modulo primes, and proved over Q; docs/theory/solver.md has the theorems. No result depends on the number
 * of threads. */
#pragma once

#include "ideals/ideal.h"
#include "numbers/field_point.h"

/* The limits that the manual states: on the unknowns, and on the complex solutions with multiplicities. */
enum { LIMIT_UNKNOWNS = 64, LIMIT_SOLUTIONS = 4096 };

/* {0} asks for nothing special. */
typedef struct {
    /* For each variable, its group, from 0 on; or NULL. The proof is shorter if the equations have low
     * degrees in each group. It is copied. */
    const slong *groups;
    slong most_unknowns; /* 0 for the limit; more suit equations that are mostly linear */
    double most_work;   /* in products of residues for the first prime, about 10^9 a second; 0 for no bound */
    bool claims_favour; /* by progress_set_favour, once the first primes show few enough solutions */
} SolutionsOptions;

typedef enum {
    SOLUTIONS_FINITE,
    SOLUTIONS_INFINITE,  /* modulo several primes. That is no proof, and no answer may rest on it. */
    SOLUTIONS_TOO_LARGE, /* for the options, the limits or the memory */
} SolutionsStatus;

/* How sure it is that no solution is missing. */
typedef enum {
    CERTAINTY_NONE,
    CERTAINTY_PROBABLE, /* by random primes, with a chance of error below 2^-64 in a question (G6) */
    CERTAINTY_PROVED,
} Certainty;

/* Unless the status is SOLUTIONS_FINITE, there are none. Those listed are always proved to be distinct
 * solutions. */
typedef struct {
    SolutionsStatus status;
    Certainty certainty;
    slong count;         /* of the real ones, which are numbered from 0 in no special order */
    slong complex_count; /* of the distinct complex ones */
    struct Solver *solver;
} Solutions;

/* The ring may have any order, and is borrowed until solutions_clear; the equations are copied, and may be
 * more or fewer than the variables. The certainty is CERTAINTY_NONE, unless more costs nothing. Returns the
 * status. */
SolutionsStatus solutions_init(Solutions *s, const Mpoly *equations, slong count, const Ring *ring,
                               SolutionsOptions options);
void solutions_clear(Solutions *s);

/* Raises the certainty of finitely many solutions to `wanted` at least, and returns true. Or, very rarely,
 * returns false: the primes were unlucky or the proof is out of reach, and `s` has been solved again, with a
 * new status and new solutions. Then whatever was read from it is void; read it again, and call this again if
 * it is finite. It adds `share` in all to progress_add_share, and begins a stage only to solve again. */
bool solutions_certify(Solutions *s, Certainty wanted, double share);
/* A rough time for the proof on one thread, in seconds; 0 once it is done. */
double solutions_proof_seconds(const Solutions *s);

/* The rest narrow what `s` keeps, so only one thread at a time may call them on it. */

/* A ball for each variable, with a radius below 2^-precision. */
void solutions_get_balls(arb_ptr x, Solutions *s, slong index, slong precision);
/* A polynomial of the ring on those balls. */
void solutions_enclose(arb_t ball, Solutions *s, slong index, const Mpoly *f, slong precision);
/* The exact sign of a polynomial of the ring. */
int solutions_sign(Solutions *s, slong index, const Mpoly *f);

/* The first call of one of these factors the eliminant. */

/* The degree of the field that the coordinates generate. */
slong solutions_degree(Solutions *s, slong index);
/* The value of a polynomial over a positive integer. Its minimal polynomial is found once for all the
 * conjugate solutions. */
void solutions_get_number(Algebraic *number, Solutions *s, slong index, const Mpoly *f, const fmpz_t divisor);
/* The coordinates, in the field of `*generator`. Both are borrowed until the next call on `s`. */
const Element *solutions_coordinates(const Algebraic **generator, Solutions *s, slong index);
/* A positive multiple of (1, x), into an initialised point. It is slow beyond a degree of a hundred or so. */
void solutions_get_point(FieldPoint *point, Solutions *s, slong index);
