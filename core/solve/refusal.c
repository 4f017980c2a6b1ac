#include "solve/refusal.h"

#include "sets/poly_set.h"

static bool refuse_formula(Error *error) {
    return fail(
        error, "euler cannot take this mixture of strict and non-strict relations. Write the set as C and U, "
               "or as C or U, where C has only <=, >= and =, and U only <, > and !=. The second way needs "
               "quadrics with rational coefficients and no parameter. In up to three variables \"auto\" and "
               "\"direct\" take any formula, but for a profile; and euler_bm always does");
}

static bool refuse_homology(Error *error, Method method, slong dimension) {
    if (method == METHOD_DIRECT)
        return fail(error, "method \"direct\" finds adjacent cells in up to three dimensions, not in %ld",
                    dimension);
    if (method == METHOD_SWEEP)
        return fail(error, "method \"sweep\" gives Betti numbers only for three independent forms with "
                           "rational coefficients");
    return fail(error, "method \"%s\" gives only the Euler characteristic", METHOD_NAMES[method]);
}

static const char *what_was_missed(const Answer *known) {
    if (answer_verdict(known) == VERDICT_UNKNOWN) return "neither a point nor a proof of emptiness was found";
    if (known->question == ASK_POINT) return "it is not empty, but no point was found numerically";
    return "no regular point of the highest possible dimension was found";
}

bool refuse(Error *error, const Answer *known, Method method, const System *s) {
    if (known->question & ASK_CHARACTERISTIC) return refuse_formula(error);
    /* Under "auto" and "pencil", the pencil gives its own reason. */
    if (known->question == ASK_HOMOTOPY) return refuse_homology(error, method, system_free_dimension(s));
    if (method != METHOD_AUTO)
        return fail(error, "method \"%s\" tells only whether a set is empty", METHOD_NAMES[method]);
    return fail(error, "%s, and a decomposition in %ld dimensions is out of reach", what_was_missed(known),
                system_free_dimension(s));
}
