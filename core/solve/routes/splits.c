/* The routes that cut a set into pieces, each plainly simpler than the whole. */
#include "adjacency/topology.h"
#include "reduce/forms.h"
#include "reduce/hyperplanes.h"
#include "reduce/slope.h"
#include "solve/route.h"
#include "solve/solve.h"

static bool has_sides(const Problem *problem) {
    return find_relation(&problem->system, SIGNS_NE) >= 0 &&
           !(problem->question == ASK_HOMOTOPY && cells_apply(&problem->system));
}

/* P != 0 makes the set a disjoint union of two pieces, each open and closed in it. */
static bool run_sides(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const slong part = find_relation(s, SIGNS_NE);
    job_note(job, "the sides of an inequation");
    return add_piece(sum, job, system_with_signs(s, part, SIGN_NEGATIVE), problem->question, 1) &&
           add_piece(sum, job, system_with_signs(s, part, SIGN_POSITIVE), problem->question, 1);
}

const Route SIDES_ROUTE = {.name = "sides",
                           .questions = ASK_CHI,
                           .kind = ROUTE_SPLIT,
                           .methods = BY_ANY,
                           .applies = has_sides,
                           .run = run_sides};
const Route EITHER_SIDE_ROUTE = {.name = "sides",
                                 .questions = ASK_EMPTINESS | ASK_POINT | ASK_HOMOTOPY,
                                 .kind = ROUTE_SPLIT,
                                 .applies = has_sides,
                                 .run = run_sides};

static bool has_alternatives(const Problem *problem) { return shortest_disjunction(&problem->system) >= 0; }

static bool run_alternatives(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const slong part = shortest_disjunction(s);
    const Formula *choices = s->formula.parts + part;
    for (slong i = 0; i < choices->count; i++)
        add_piece(sum, job, system_replacing(s, part, formula_copy(choices->parts + i)), problem->question,
                  1);
    return true;
}

const Route ALTERNATIVES_ROUTE = {.name = "alternatives",
                                  .questions = ASK_EMPTINESS | ASK_POINT | ASK_DIMENSION,
                                  .kind = ROUTE_SPLIT,
                                  .methods = BY_CRITICAL,
                                  .applies = has_alternatives,
                                  .run = run_alternatives};

static slong find_closed_inequality(const System *s) {
    for (slong i = 0; i < s->formula.count; i++)
        if (s->formula.parts[i].signs == SIGNS_LE || s->formula.parts[i].signs == SIGNS_GE) return i;
    return -1;
}

static bool has_boundary(const Problem *problem) { return find_closed_inequality(&problem->system) >= 0; }

/* P <= 0 is the union of P < 0 and P = 0. */
static bool run_boundary(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const slong part = find_closed_inequality(s);
    return add_piece(sum, job, system_with_signs(s, part, s->formula.parts[part].signs & SIGNS_NE),
                     ASK_DIMENSION, 1) &&
           add_piece(sum, job, system_with_signs(s, part, SIGN_ZERO), ASK_DIMENSION, 1);
}

const Route BOUNDARY_ROUTE = {.name = "boundary",
                              .questions = ASK_DIMENSION,
                              .kind = ROUTE_SPLIT,
                              .applies = has_boundary,
                              .run = run_boundary};

static bool lacks_subspace(const Problem *problem) {
    return problem->system.n > 3 && find_removed_subspace(&problem->system) >= 0;
}

static bool run_subspace(Answer *sum, Job *job, const Problem *problem) {
    const slong part = find_removed_subspace(&problem->system);
    const System *s = &problem->system;
    System rest CLEARED_BY(system_clear) = system_with_signs(s, part, SIGNS_ANY);
    job_note(job, "a subspace taken away");
    return add_section(sum, job, &rest, system_form(s, s->formula.parts[part].form), ASK_BOREL_MOORE, -1) &&
           add_piece(sum, job, system_copy(&rest), ASK_BOREL_MOORE, 1);
}

const Route SUBSPACE_ROUTE = {.name = "subspace",
                              .questions = ASK_BOREL_MOORE,
                              .kind = ROUTE_SPLIT,
                              .methods = BY_PENCIL | BY_SWEEP,
                              .applies = lacks_subspace,
                              .run = run_subspace};

static bool has_split_equation(const Problem *problem) {
    fmpz_mat_t factors;
    fmpz_mat_init(factors, 0, 0);
    const bool pays = problem->system.count > 2 || !asks_characteristic(problem);
    const bool found = pays && find_split_equation(factors, &problem->system);
    fmpz_mat_clear(factors);
    return found;
}

/* A characteristic counts the intersection of the two hyperplanes twice. */
static bool run_hyperplanes(Answer *sum, Job *job, const Problem *problem) {
    fmpz_mat_t factors;
    fmpz_mat_init(factors, 0, 0);
    find_split_equation(factors, &problem->system);
    job_note(job, "equations that factor");
    bool ok = true;
    for (slong piece = 0; ok && piece < 2 + asks_characteristic(problem); piece++) {
        const bool both = piece == 2;
        fmpz_mat_t rows;
        fmpz_mat_window_init(rows, factors, both ? 0 : piece, 0, both ? 2 : piece + 1, factors->c);
        ok = add_section(sum, job, &problem->system, rows, problem->question, both ? -1 : 1);
        fmpz_mat_window_clear(rows);
    }
    fmpz_mat_clear(factors);
    return ok;
}

const Route HYPERPLANES_ROUTE = {.name = "hyperplanes",
                                 .questions = ASK_CHARACTERISTIC,
                                 .kind = ROUTE_SPLIT,
                                 .methods = BY_PENCIL | BY_SWEEP,
                                 .applies = has_split_equation,
                                 .run = run_hyperplanes};
const Route EITHER_HYPERPLANE_ROUTE = {.name = "hyperplanes",
                                       .questions = ASK_EMPTINESS | ASK_POINT | ASK_DIMENSION,
                                       .kind = ROUTE_SPLIT,
                                       .applies = has_split_equation,
                                       .run = run_hyperplanes};

enum { MOST_SLOPE_FORMS = 12 };

static bool has_common_slope(const Problem *problem) {
    const System *s = &problem->system;
    fmpz_mat_t slope;
    fmpz_mat_init(slope, 0, 0);
    const bool found = s->count > 2 && s->count <= MOST_SLOPE_FORMS && find_common_slope(slope, NULL, s);
    fmpz_mat_clear(slope);
    return found;
}

static bool run_common_slope(Answer *sum, Job *job, const Problem *problem) {
    System straight = {0};
    fmpz_mat_t slope;
    fmpz_mat_init(slope, 0, 0);
    find_common_slope(slope, &straight, &problem->system);
    job_note(job, "a variable with one slope");
    const bool ok = add_piece(sum, job, system_copy(&straight), ASK_BOREL_MOORE, 1) &&
                    add_section(sum, job, &straight, slope, ASK_BOREL_MOORE, -1) &&
                    add_section(sum, job, &problem->system, slope, ASK_BOREL_MOORE, 1);
    system_clear(&straight);
    fmpz_mat_clear(slope);
    return ok;
}

const Route SLOPE_ROUTE = {.name = "slope",
                           .questions = ASK_BOREL_MOORE,
                           .kind = ROUTE_SPLIT,
                           .methods = BY_PENCIL,
                           .applies = has_common_slope,
                           .run = run_common_slope};
