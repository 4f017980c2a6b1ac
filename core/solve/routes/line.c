/* On a line, one pass over the roots answers every question of any formula. */
#include "points/line_point.h"
#include "solve/route.h"

static bool is_on_line(const Problem *problem) { return line_applies(&problem->system); }

static bool run_line(Answer *answer, Job *job, const Problem *problem) {
    job_use(job, METHOD_DIRECT);
    if (problem->question & (ASK_EMPTINESS | ASK_POINT | ASK_DIMENSION)) {
        Witness w;
        witness_init(&w);
        const slong dimension = line_point(&w, &problem->system);
        answer_learn_dimension(answer, dimension, dimension);
        if (dimension >= 0) answer_learn_point(answer, &w);
        witness_clear(&w);
        return true;
    }
    Line line;
    line_init(&line, &problem->system);
    BettiBounds b = betti_bounds_new(1);
    b.low[0] = b.high[0] = line_components(&line);
    steps_add_constant(&answer->chi, problem->question == ASK_CHI ? b.low[0] : line_borel_moore(&line));
    answer_learn_betti(answer, b);
    line_clear(&line);
    return true;
}

const Route LINE_ROUTE = {.name = "line",
                          .questions = ASK_ANYTHING,
                          .kind = ROUTE_UNREDUCED,
                          .applies = is_on_line,
                          .run = run_line};
