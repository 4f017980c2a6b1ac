/* Formulas and matrices from text. */
#include "ops/ops.h"
#include "read/parse.h"
#include "read/table_reader.h"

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

/* (text): the matrix, or false with a message and its offset from 1. */
static bool matrix_parse(Call *call) {
    size_t length, fault;
    const char *text = read_bytes(&call->in, TAG_STRING, &length);
    fmpq_mat_t m;
    fmpq_mat_init(m, 0, 0);
    if (read_matrix_text(m, &fault, text, length, &call->error)) {
        write_matrix(&call->out, m);
    } else {
        write_boolean(&call->out, false);
        write_string(&call->out, call->error.message);
        write_integer(&call->out, (int64_t)fault + 1);
    }
    fmpq_mat_clear(m);
    return true;
}

const Operation READING_OPERATIONS[] = {{"parse", parse, 0}, {"matrix_parse", matrix_parse, 0}, {0}};
