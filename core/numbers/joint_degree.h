/* What reduction modulo primes tells of the degree of the field that some numbers generate, without building
 * it: docs/theory/algebraic.md. */
#pragma once

#include "numbers/algebraic.h"

/* The most degree of a field that joins two others, and of a radical. */
enum { LIMIT_FIELD_DEGREE = 256 };

typedef enum {
    DEGREE_UNKNOWN,
    DEGREE_IS_PRODUCT, /* of the numbers' degrees, which is proved; and it is within the limit */
    DEGREE_ABOVE_LIMIT /* only a reason to refuse: it need not be proved */
} JointDegree;

JointDegree joint_degree(const Algebraic *numbers, slong count);
/* Returns false. */
bool refuse_degree(Error *error);
