/* On a line, one pass over the roots answers every question of any formula. */
#include "cad/line.h"
#include "solve/route.h"

static bool is_on_line(const Problem *problem) { return line_applies(&problem->system); }

/* The dimension, and a point: a rational one if the set holds an interval. */
static void learn_from_line(Answer *known, Line *line) {
    slong cell = -1;
    for (slong i = 0; i <= 2 * line->points.count; i++)
        if (line->inside[i] && (i % 2 == 0 || cell % 2)) cell = i;
    const slong dimension = cell < 0 ? -1 : cell % 2 == 0;
    answer_learn_dimension(known, dimension, dimension);
    if (cell < 0) return;
    Algebraic x;
    Witness w;
    fmpq_t between;
    Element *coordinates = elements_new(2);
    algebraic_init(&x);
    witness_init(&w);
    fmpq_init(between);
    if (cell % 2) {
        algebraic_set(&x, line->points.items + cell / 2);
    } else {
        algebraics_gap_rational(between, &line->points, cell / 2, ROOTS_ALL);
        algebraic_set_rational(&x, between);
    }
    fmpq_poly_one(coordinates);
    element_set_generator(coordinates + 1, &x);
    field_point_set_elements(&w.point, &x, coordinates, 2);
    answer_learn_point(known, &w);
    elements_free(coordinates, 2);
    fmpq_clear(between);
    witness_clear(&w);
    algebraic_clear(&x);
}

static bool run_line(Answer *answer, Job *job, const Problem *problem) {
    job_use(job, METHOD_DIRECT);
    Line line CLEARED_BY(line_clear);
    line_init(&line, &problem->system);
    if (problem->question & (ASK_EMPTINESS | ASK_POINT | ASK_DIMENSION)) {
        learn_from_line(answer, &line);
    } else {
        BettiBounds b = betti_bounds_new(1);
        b.low[0] = b.high[0] = line_components(&line);
        steps_add_constant(&answer->chi, problem->question == ASK_CHI ? b.low[0] : line_borel_moore(&line));
        answer_learn_betti(answer, b);
    }
    return true;
}

const Route LINE_ROUTE = {.name = "line",
                          .questions = ASK_ANYTHING,
                          .kind = ROUTE_UNREDUCED,
                          .applies = is_on_line,
                          .run = run_line};
