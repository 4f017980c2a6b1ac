/* Let P_i be forms that are <= 0 on the set, and let M = sum w_i P_i be positive semidefinite, with w_i >= 0
 * unless P_i = 0 there. Then the set lies in the kernel of M, and P_i = 0 on it wherever w_i != 0. So it is
 * empty if M is definite, or if such a P_i is strict. This keeps everything; but it costs a semidefinite
 * program and changes nothing in a set with interior, so it is tried only once a search for a point has
 * failed. */
#pragma once

#include "reduce/reduction.h"

extern const Reduction SEMIDEFINITE_COMBINATION;
