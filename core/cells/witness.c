/* A point of a set, from the first cell that lies in it. This needs no adjacency, and so no shear. */
#include "cells/pillar.h"
#include "cells/topology.h"

typedef enum { FOUND_NOTHING, FOUND_ALGEBRAIC, FOUND_RATIONAL } Found;

typedef struct {
    Position position;
    Point best;
    Found found;
} Search;

/* The levels before the coordinates hold the parameter. */
static slong first_coordinate(const Search *search) {
    return search->position.cad.depth - search->position.dimension;
}

static void consider(Search *search, slong ground, slong place) {
    Point point;
    pillar_sample(&point, &search->position, ground, place);
    Found found = FOUND_RATIONAL;
    for (slong i = first_coordinate(search); i < point.count; i++)
        if (!coordinate_is_rational(&point.axes[i].at)) found = FOUND_ALGEBRAIC;
    if (found <= search->found) {
        point_clear(&point);
        return;
    }
    point_clear(&search->best);
    search->best = point;
    search->found = found;
}

/* Sectors come first, so that a set with interior gives an inner point. */
static void search_over(Search *search, int dimension) {
    Position *p = &search->position;
    Pillar *pillars = NEW(Pillar, ground_count(p));
    for (slong parity = 0; parity < 2; parity++)
        for (slong i = 0; search->found < FOUND_RATIONAL && i < ground_count(p); i++) {
            if (ground_stratum(p, i) != i || ground_dimension(p, i) != dimension) continue;
            if (!parity) pillar_init(pillars + i, p, i, CUT_WHERE_NEEDED);
            for (slong place = parity; search->found < FOUND_RATIONAL && place <= 2 * pillars[i].sections;
                 place += 2)
                if (pillars[i].member[place]) consider(search, i, place);
        }
    for (slong i = 0; i < ground_count(p); i++) pillar_clear(pillars + i);
    flint_free(pillars);
}

static void push_integer(Algebraics *point, slong value) {
    Algebraic number;
    algebraic_init(&number);
    fmpz_set_si(number.minimal->coeffs, -value);
    algebraics_push(point, &number);
    algebraic_clear(&number);
}

/* Appends `zeros` zeros, a one and a point of the set, if there is one. */
static bool sample_chart(Algebraics *point, const System *affine, slong zeros, Error *error) {
    Search search = {0};
    if (!position_init_plain(&search.position, affine, error)) return false;
    for (int dimension = 2; !search.found && dimension >= 0; dimension--) search_over(&search, dimension);
    Algebraics numbers = {0};
    const bool ok = !search.found || point_export(&numbers, &search.best, error);
    if (ok && search.found) {
        for (slong i = 0; i <= zeros; i++) push_integer(point, i == zeros);
        for (slong i = 1; i < affine->n; i++)
            for (slong j = 1; j < affine->n; j++)
                if (!fmpz_is_zero(AT(search.position.frame, i, j)))
                    algebraics_push(point, numbers.items + first_coordinate(&search) + j - 1);
    }
    algebraics_clear(&numbers);
    point_clear(&search.best);
    position_clear(&search.position);
    return ok;
}

bool cells_sample(Algebraics *point, const System *s, Error *error) {
    System chart = system_copy(s);
    bool ok = true;
    for (slong zeros = 0; ok && !point->count && zeros < (s->space == SPACE_AFFINE ? 1 : s->n); zeros++) {
        chart.space = SPACE_AFFINE;
        ok = sample_chart(point, &chart, zeros, error);
        const System equator = system_at_infinity(&chart);
        system_clear(&chart);
        chart = equator;
    }
    system_clear(&chart);
    return ok;
}
