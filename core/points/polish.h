/* Carries a guess on in high precision. Like the descent, it only proposes. */
#pragma once

#include "points/descent.h"

typedef enum {
    POLISHED_INSIDE, /* the equations hold far better than 2^-bits, and the inequalities by that margin */
    POLISHED_EDGE,   /* all hold to about 2^-bits, but there is no room for the margin */
    POLISHED_AWAY,   /* there seems to be no point nearby */
} Polished;

/* Moves the coordinates of `x` that are not frozen, towards the guess's conjunction. */
Polished polish(arb_ptr x, const System *s, const Guess *guess, slong bits);

/* Chooses as many equations of the guess as seem independent at x, and as many coordinates in which to solve
 * them. Returns how many. */
slong choose_pivots(slong *forms, slong *coordinates, arb_srcptr x, const System *s, const Guess *guess,
                    slong bits);
