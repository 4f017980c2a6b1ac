/* A node is a non-degenerate critical point of one form on the zeros of the others, with a value near 0.
 * The system is singular there just if the value is 0. With weight f fixed and a unit vector c, it solves
 *
 *     M(w) x - value c = 0,   P_i(x) / 2 = 0 for the other weighted forms,   1 - c . x = 0.
 *
 * The unknowns z are x and then the weights, with the value in the place of weight f. The Jacobian J is
 * symmetric. With its eigenvectors Q, and T = Q |lambda|^(-1/2), the ball of S22 holds centre + T zeta. */
#pragma once

#include "sweep/query.h"

/* Tests stay this far below S22's constants 1/4 and 3/4, for the rounding of what they compare. */
#define NODE_MARGIN 0.01

/* What is proved holds for all forms and side vectors within `drift` of the query's, in norm. */
typedef struct {
    slong n, size;
    slong index[MAX_SWEEP_FORMS]; /* of each weighted form, among those of the face */
    slong fixed;
    double fixed_weight;
    double *centre;     /* its x is c */
    double *q, *lambda; /* of J at the centre */
    double *jt;         /* J T, whose transpose takes z - centre nearly to zeta */
    double image_error; /* S23d: bounds the rounding in the image of a vector of length up to 2 */
    double t_norm;      /* bounds the norm of T */
    double radius;      /* the ball |zeta| <= radius holds exactly one solution, */
    double distance;    /* which is this near the centre. Any z in it is within 2 t_norm^2 |F(z)| of that */
    double drift;
    int sign;         /* of the determinant of M(w) on the tangent space */
    int multiplicity; /* how many of x and -x meet all the inequalities; the others break one */
    bool mirrored;    /* whether it stands for -w too */
} NodeBall;

/* Runs Newton's method from (x, w), and proves the result. It is to be cleared only after success. */
bool node_init(NodeBall *node, const Query *query, const double *x, const double *w, slong fixed);
void node_clear(NodeBall *node);

/* Whether two nodes of one query are certainly different (S24b). */
bool nodes_differ(const NodeBall *a, const NodeBall *b);

/* image = T^T J vector, for a vector whose entries from `length` on are zero. */
void node_image(double *image, const NodeBall *node, const double *vector, slong length);
/* S22c: whether z is in the ball, given a bound on the true norm of the image of z - centre. */
static inline bool node_holds(const NodeBall *node, double image_norm) {
    return image_norm < (0.75 - NODE_MARGIN) * node->radius;
}
