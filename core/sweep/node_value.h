/* The exact sign of a node's value, at whatever precision it takes. */
#pragma once

#include "sweep/budget.h"
#include "sweep/node_ball.h"
#include "sweep/rounded.h"

/* The face, so scaled, is within the node's drift of its query. Returns SIGN_NEGATIVE, SIGN_ZERO or
 * SIGN_POSITIVE; or SIGNS_ANY if the value is very small, and the point is of a high degree. */
int node_value_sign(const NodeBall *node, const Face *face, const FaceScaling *scaling, Budget *budget);
