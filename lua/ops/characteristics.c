/* Euler characteristics. */
#include "ops/ops.h"
#include "solve/choose.h"
#include "solve/euler.h"

static void write_answer(Text *out, const Answer *answer) {
    write_tag(out, TAG_LIST);
    for (slong i = 0; i <= 2 * answer->chi.breaks.count; i++)
        write_integer(out, steps_value(&answer->chi, i));
    write_tag(out, TAG_END);
    write_numbers(out, &answer->chi.breaks);
    write_tag(out, TAG_LIST);
    for (int method = 0; method < METHOD_COUNT; method++)
        if (answer->used[method]) write_string(out, METHOD_NAMES[method]);
    write_tag(out, TAG_END), write_tag(out, TAG_LIST);
    for (slong i = 0; i < answer->note_count; i++) write_string(out, answer->notes[i]);
    write_tag(out, TAG_END);
}

/* (system, ordinary, method): the values and breaks of a step function, the methods and the steps. */
static bool characteristic(Call *call) {
    System s;
    const bool read = read_compound_system(call, &s);
    const Question question = read_boolean(&call->in) ? ASK_CHI : ASK_BOREL_MOORE;
    const char *name = read_string(&call->in);
    if (!read) {
        system_clear(&s);
        return false;
    }
    int method = METHOD_COUNT - 1;
    while (method > METHOD_AUTO && strcmp(METHOD_NAMES[method], name) != 0) method--;
    Answer answer = {0};
    const bool ok = euler(&answer, s, question, (Method)method, &call->error);
    if (ok) write_answer(&call->out, &answer);
    steps_clear(&answer.chi);
    return ok;
}

/* (system, ordinary, route): the same by one route. */
static bool characteristic_by_route(Call *call) {
    System s;
    const bool read = read_system(call, &s, NULL);
    const Question question = read_boolean(&call->in) ? ASK_CHI : ASK_BOREL_MOORE;
    const char *route = read_string(&call->in);
    Answer answer = {0};
    if (!read) system_clear(&s);
    const bool ok = read && euler_by_route(&answer, s, question, route, &call->error);
    if (ok) write_answer(&call->out, &answer);
    steps_clear(&answer.chi);
    return ok;
}

static bool route_names(Call *call) {
    for (slong i = 0; route_name(i); i++) write_string(&call->out, route_name(i));
    return true;
}

const Operation SET_OPERATIONS[] = {
    {"characteristic", characteristic, 0},
    {"characteristic_by_route", characteristic_by_route, 0},
    {"route_names", route_names, QUICK_LINEAR},
    {0},
};
