#include "solve/answer.h"

#include "sets/constraints.h"
#include "sets/poly_set.h"

Answer answer_new(Question question) {
    return (Answer){.question = question,
                    .wanted = {-1, question == ASK_DIMENSION ? WORD_MAX : 0},
                    .degrees = WORD_MAX,
                    .dimension = {-1, -1}};
}

Answer answer_for_rest(const Answer *known) {
    Answer rest = answer_new(known->question);
    rest.degrees = known->degrees;
    if (known->question == ASK_DIMENSION)
        rest.wanted = (Range){FLINT_MAX(known->wanted.low, known->dimension.low),
                              FLINT_MIN(known->wanted.high, known->dimension.high)};
    return rest;
}

/* A join holds the sphere of its kernel, even if the other part is empty. */
static slong dimension_before(const Move *move, slong dimension) {
    const bool grows = move->kind == MOVE_JOIN || (move->kind == MOVE_PRODUCT && dimension >= 0);
    return grows ? dimension + move->dimension : dimension;
}

Answer answer_unknown(const Answer *request, const Problem *problem) {
    const System *s = &problem->system;
    Answer answer = {.question = request->question, .wanted = request->wanted, .degrees = request->degrees};
    for (const Move *move = problem->moves; move && move < problem->moves + problem->move_count; move++) {
        const slong growth = dimension_before(move, 0);
        answer.wanted.low = FLINT_MAX(answer.wanted.low - growth, -1);
        answer.wanted.high = FLINT_MAX(answer.wanted.high - growth,
                                       move->kind == MOVE_JOIN || answer.wanted.high < 0 ? -1 : 0);
    }
    const slong space =
        request->question & (ASK_DIMENSION | ASK_HOMOTOPY) ? system_free_dimension(s) : s->n - 1;
    answer.dimension = (Range){-1, FLINT_MIN(space, s->n - 1 - (count_equations(s) > 0))};
    /* An affine set has no homology in the dimension of its space. */
    if (request->question == ASK_HOMOTOPY)
        answer.betti = betti_unknown(s->space == SPACE_AFFINE ? FLINT_MAX(space, 1) : s->n);
    return answer;
}

static void drop_point(Answer *answer) {
    if (answer->point) witness_clear(answer->point);
    flint_free(answer->point);
    answer->point = NULL;
}

void answer_clear(Answer *answer) {
    steps_clear(&answer->chi);
    drop_point(answer);
    betti_bounds_clear(&answer->betti);
    answer->betti = (BettiBounds){0};
}

bool answer_is_settled(const Answer *answer) {
    const Range known = answer->dimension, wanted = answer->wanted;
    if (answer->question & ASK_CHARACTERISTIC) return answer->has_chi;
    if (answer->question == ASK_HOMOTOPY) return betti_decided_below(&answer->betti, answer->degrees);
    if (answer->question == ASK_POINT) return answer->point || known.high < 0 || wanted.high < 0;
    return known.low >= known.high || known.high <= wanted.low || known.low >= wanted.high;
}

Verdict answer_verdict(const Answer *answer) {
    if (answer->dimension.high < 0) return VERDICT_EMPTY;
    return answer->dimension.low < 0 ? VERDICT_UNKNOWN : VERDICT_INHABITED;
}

void answer_learn_dimension(Answer *known, slong low, slong high) {
    known->dimension = (Range){FLINT_MAX(known->dimension.low, low), FLINT_MIN(known->dimension.high, high)};
}

void answer_learn_verdict(Answer *known, Verdict verdict) {
    if (verdict == VERDICT_UNKNOWN) return;
    answer_learn_dimension(known, verdict == VERDICT_EMPTY ? -1 : 0,
                           verdict == VERDICT_EMPTY ? -1 : WORD_MAX);
    if (verdict == VERDICT_EMPTY) answer_learn_betti(known, betti_bounds_new(0));
    else if (known->betti.count) known->betti.low[0] = FLINT_MAX(known->betti.low[0], 1);
}

void answer_learn_betti(Answer *known, BettiBounds bounds) {
    known->betti = betti_meet(known->betti, bounds);
}

void answer_learn_betti_numbers(Answer *known, const slong *numbers, slong count) {
    BettiBounds b = betti_bounds_new(count);
    for (slong i = 0; i < count; i++) b.low[i] = b.high[i] = numbers[i];
    answer_learn_betti(known, b);
}

void answer_learn_point(Answer *known, Witness *point) {
    answer_learn_verdict(known, VERDICT_INHABITED);
    if (known->question != ASK_POINT) return;
    drop_point(known);
    known->point = NEW(Witness, 1);
    witness_init(known->point);
    witness_swap(known->point, point);
}

void answer_learn_column(Answer *known, const fmpz_mat_t m) {
    Witness w CLEARED_BY(witness_clear);
    witness_init(&w);
    witness_set_column(&w, m);
    answer_learn_point(known, &w);
}

static void take_point(Answer *answer, Answer *other) {
    if (answer->point) return;
    answer->point = other->point;
    other->point = NULL;
}

void answer_meet(Answer *known, Answer *other) {
    if (other->has_chi) {
        steps_clear(&known->chi);
        known->chi = other->chi;
        known->has_chi = true;
        other->chi = (Steps){0};
    }
    answer_learn_dimension(known, other->dimension.low, other->dimension.high);
    take_point(known, other);
    answer_learn_betti(known, other->betti);
    other->betti = (BettiBounds){0};
    answer_clear(other);
}

void answer_unite(Answer *sum, Answer *piece) {
    steps_add(&sum->chi, &piece->chi, 1);
    sum->dimension.low = FLINT_MAX(sum->dimension.low, piece->dimension.low);
    sum->dimension.high = FLINT_MAX(sum->dimension.high, piece->dimension.high);
    take_point(sum, piece);
    sum->betti = betti_of_union(sum->betti, piece->betti);
    piece->betti = (BettiBounds){0};
    answer_clear(piece);
}

/* The reductions for a point make only linear moves. */
static void lift_point(Answer *answer, const Move *move) {
    if (move->kind == MOVE_JOIN) answer_learn_column(answer, move->kernel);
    else if (answer->point) witness_lift(answer->point, move->basis);
}

void answer_lift(Answer *answer, const Problem *problem) {
    if (answer->has_chi) steps_transform(&answer->chi, problem->scale, problem->offset);
    for (slong i = problem->move_count - 1; i >= 0; i--) {
        const Move *move = problem->moves + i;
        answer->dimension.low = dimension_before(move, answer->dimension.low);
        answer->dimension.high = dimension_before(move, answer->dimension.high);
        if (answer->question == ASK_POINT) lift_point(answer, move);
        if (answer->question == ASK_HOMOTOPY && move->kind == MOVE_JOIN)
            answer->betti = betti_of_join(answer->betti, betti_of_sphere(move->dimension - 1));
    }
}
