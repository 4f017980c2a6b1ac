/* Euler integration over the faces of a hyperplane arrangement, which is all that a diagonal pencil
 * needs. A cylindrical decomposition would cut those faces into vastly more cells. */
#pragma once

#include "base/base.h"

/* The value on the face where the linear forms have these signs. */
typedef slong FaceValue(void *context, const int *signs);

/* The rows of `forms` are linear forms on R^d, of which the first d are the coordinates. Integrates over
 * the part of the plane x_0 = 1 where x_j >= 0 for each j with nonnegative[j]. */
slong arrangement_integrate(const fmpz_mat_t forms, const bool *nonnegative, FaceValue *value, void *context);
