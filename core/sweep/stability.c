#include "sweep/stability.h"

#include <math.h>

#include "sweep/rounded.h"
#include "sweep/search.h"

/* A rounded form has entries below this, so a change of its entries bounds that of its spectral norm. */
static const double LARGEST_ENTRY = 16;

static bool has_no_singular_point(const Rounded *rounded, uint64_t support, Budget *budget) {
    Duty duties[MAX_SWEEP_FORMS];
    for (slong i = 0; i < MAX_SWEEP_FORMS; i++) duties[i] = support >> i & 1 ? DUTY_TIGHT : DUTY_NONE;
    const Query query = rounded_query(rounded, duties);
    Nodes nodes = {0};
    double drift = 1;
    const bool none = search_singular(&nodes, &drift, &query, budget) && !nodes.count;
    nodes_clear(&nodes);
    return none && drift > ldexp(LARGEST_ENTRY * (double)query.n, -STABLE_BITS);
}

bool sweep_proves_stable(const System *s, Budget *budget) {
    if (s->count >= MAX_SWEEP_FORMS || s->n < 2) return false;
    Cone cone;
    Face face;
    Rounded rounded;
    cone_init(&cone, s->n, 0);
    /* The coordinates stay as they are, since the changes are measured in them. */
    cone.shifts = NEW(slong, s->n);
    for (slong i = 0; i < s->count; i++) fmpz_mat_set(cone_add_form(&cone, SIGN_ZERO), system_form(s, i));
    face_init(&face, &cone, 0);
    rounded_init(&rounded, &face, cone.shifts, 0);
    bool stable = true;
    for (uint64_t support = 1; stable && support < UINT64_C(1) << s->count; support++)
        stable = has_no_singular_point(&rounded, support, budget);
    rounded_clear(&rounded);
    face_clear(&face);
    cone_clear(&cone);
    return stable;
}
