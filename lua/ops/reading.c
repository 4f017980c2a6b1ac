/* Formulas and matrices from text. */
#include "ops/ops.h"
#include "read/formula/parse.h"
#include "read/matrix/matrix_text.h"

static void write_names(Text *out, const char *key, const Names *names) {
    write_string(out, key);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < names->count; i++) write_string(out, names->name[i]);
    write_tag(out, TAG_END);
}

typedef bool UsageTest(const Usage *usage);

static bool occurs(const Usage *usage) { return usage->count > 0; }
static bool is_always_typeset(const Usage *usage) { return occurs(usage) && usage->typeset >= usage->count; }
static bool is_always_glued(const Usage *usage) { return usage->glued > 0 && usage->glued >= usage->count; }

/* Where each name that passes the test first occurs. The key is left out if there is none. */
static void write_places(Text *out, const char *key, const Parsed *parsed, UsageTest *test) {
    slong written = 0;
    for (slong v = 0; v < parsed->usage_count; v++) {
        if (!test(parsed->usage + v)) continue;
        if (!written++) {
            write_string(out, key);
            write_tag(out, TAG_RECORD);
        }
        write_field(out, parsed->names.name[v], (int64_t)parsed->usage[v].first + 1);
    }
    if (written) write_tag(out, TAG_END);
}

static void write_parsed(Text *out, const Parsed *parsed) {
    static const char *const SPACES[] = {
        [AMBIENT_AFFINE] = "affine", [AMBIENT_SPHERE] = "sphere", [AMBIENT_PROJECTIVE] = "projective"};
    write_string(out, "polys");
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < parsed->count; i++) write_poly(out, parsed->polys + i, &parsed->names);
    write_tag(out, TAG_END);
    write_string(out, "formula");
    if (parsed->is_formula) write_formula(out, &parsed->formula);
    else write_boolean(out, false);
    write_places(out, "places", parsed, occurs);
    write_places(out, "typeset", parsed, is_always_typeset);
    write_places(out, "glued", parsed, is_always_glued);
    if (parsed->has_listed) write_names(out, "vars", &parsed->listed);
    if (parsed->warnings.count) write_names(out, "warnings", &parsed->warnings);
    if (parsed->ambient == AMBIENT_NONE) return;
    write_string(out, "space");
    write_string(out, SPACES[parsed->ambient]);
}

static void write_fault(Text *out, const Error *error, size_t offset) {
    write_string(out, "fault");
    write_string(out, error->message);
    write_field(out, "offset", (int64_t)offset + 1);
}

/* (declared names, names and their renamings in turn, texts): a record for each text, as source.lua
 * describes it, up to the first with a `fault` and its `offset`. Offsets are from 1. */
static bool parse(Call *call) {
    Vocabulary vocabulary = {0};
    slong renamings = 0;
    read_names(&call->in, &vocabulary.declared);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) {
        const char *name = read_string(&call->in);
        names_add(&vocabulary.renamed, name, strlen(name));
        *PUSH(vocabulary.renamings, renamings) = read_string(&call->in);
    }
    write_tag(&call->out, TAG_LIST);
    expect_tag(&call->in, TAG_LIST);
    for (bool ok = true; ok && more_items(&call->in);) {
        size_t length;
        const char *text = read_bytes(&call->in, TAG_STRING, &length);
        Parsed parsed = {0};
        ok = parse_text(&parsed, text, length, &vocabulary, &call->error);
        write_tag(&call->out, TAG_RECORD);
        if (ok) write_parsed(&call->out, &parsed);
        else write_fault(&call->out, &call->error, parsed.fault);
        write_tag(&call->out, TAG_END);
        parsed_clear(&parsed);
    }
    write_tag(&call->out, TAG_END);
    names_clear(&vocabulary.declared);
    names_clear(&vocabulary.renamed);
    flint_free(vocabulary.renamings);
    return true;
}

static void write_formulas(Text *out, const MatrixText *matrix) {
    const slong count = matrix->numbers->r * matrix->numbers->c;
    write_field(out, "columns", matrix->numbers->c);
    write_string(out, "entries");
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < count; i++) write_string(out, matrix->formulas[i].text);
    write_tag(out, TAG_END);
    write_string(out, "offsets");
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < count; i++) write_integer(out, (int64_t)matrix->formulas[i].offset + 1);
    write_tag(out, TAG_END);
}

/* (text): a record with the `matrix`; or with its `entries` as texts, their `offsets` and the number of
 * `columns`; or with a `fault` and its `offset`. It may have a `warning`. */
static bool matrix_parse(Call *call) {
    size_t length;
    const char *text = read_bytes(&call->in, TAG_STRING, &length);
    MatrixText matrix;
    write_tag(&call->out, TAG_RECORD);
    if (!matrix_text_read(&matrix, text, length, &call->error)) {
        write_fault(&call->out, &call->error, matrix.fault);
    } else if (matrix.formulas) {
        write_formulas(&call->out, &matrix);
    } else {
        write_string(&call->out, "matrix");
        write_matrix(&call->out, matrix.numbers);
    }
    if (matrix.warning) {
        write_string(&call->out, "warning");
        write_string(&call->out, matrix.warning);
    }
    write_tag(&call->out, TAG_END);
    matrix_text_clear(&matrix);
    return true;
}

const Operation READING_OPERATIONS[] = {{"parse", parse, 0}, {"matrix_parse", matrix_parse, 0}, {0}};
