/* Formulas and Euler characteristics. */
#include "ops/ops.h"
#include "read/parse.h"
#include "solve/euler.h"

static void write_parsed(Text *out, const Parsed *parsed) {
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < parsed->count; i++) write_poly(out, parsed->polys + i, &parsed->names);
    write_tag(out, TAG_END);
    if (parsed->is_formula) write_formula(out, &parsed->formula);
    else write_boolean(out, false);
    write_tag(out, TAG_RECORD);
    for (slong v = 0; v < parsed->names.count; v++)
        write_field(out, parsed->names.name[v], (int64_t)parsed->first_use[v] + 1);
    write_tag(out, TAG_END);
}

/* (text, declared names): the polynomials, the formula or false, and where each name first occurs; or
 * false, a message and its place. Places are offsets from 1. */
static bool parse(Call *call) {
    size_t length;
    const char *text = read_bytes(&call->in, TAG_STRING, &length);
    Names declared = {0};
    Parsed parsed = {0};
    read_names(&call->in, &declared);
    if (parse_text(&parsed, text, length, &declared, &call->error)) write_parsed(&call->out, &parsed);
    else
        write_boolean(&call->out, false), write_string(&call->out, call->error.message),
            write_integer(&call->out, (int64_t)parsed.fault + 1);
    parsed_clear(&parsed), names_clear(&declared);
    return true;
}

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

/* (system, ordinary, method): the values and breaks of a step function, the methods and the notes. */
static bool characteristic(Call *call) {
    System s;
    const bool read = read_system(call, &s, NULL), ordinary = read_boolean(&call->in);
    const char *name = read_string(&call->in);
    if (!read) {
        system_clear(&s);
        return false;
    }
    int method = METHOD_COUNT - 1;
    while (method > METHOD_AUTO && strcmp(METHOD_NAMES[method], name) != 0) method--;
    Answer answer = {0};
    const bool ok = euler(&answer, s, ordinary, (Method)method, &call->error);
    if (ok) write_answer(&call->out, &answer);
    steps_clear(&answer.chi);
    return ok;
}

const Operation SET_OPERATIONS[] = {{"parse", parse, 0}, {"characteristic", characteristic, 0}, {0}};
