/* Formulas and matrices from text. */
#include "ops/ops.h"
#include "read/formula/lexer.h"
#include "read/formula/parse.h"
#include "read/formula/words.h"
#include "read/matrix/matrix_text.h"
#include "read/spelling.h"

static void write_text_field(Text *out, const char *key, const char *text) {
    if (!text) return;
    write_string(out, key);
    write_string(out, text);
}

static void write_parsed(Text *out, const Parsed *parsed) {
    static const char *const SPACES[] = {
        [AMBIENT_AFFINE] = "affine", [AMBIENT_SPHERE] = "sphere", [AMBIENT_PROJECTIVE] = "projective"};
    open_list(out, "polys");
    for (slong i = 0; i < parsed->count; i++) write_poly(out, parsed->polys + i, &parsed->names);
    write_tag(out, TAG_END);
    write_string(out, "formula");
    if (parsed->is_formula) write_formula(out, &parsed->formula);
    else write_boolean(out, false);
    write_string(out, "places");
    write_tag(out, TAG_RECORD);
    for (slong v = 0; v < parsed->usage_count; v++)
        if (parsed->usage[v].count)
            write_field(out, parsed->names.name[v], (int64_t)parsed->usage[v].first + 1);
    write_tag(out, TAG_END);
    write_text_field(out, "warning", parsed->warning);
    write_text_field(out, "space", SPACES[parsed->ambient]);
    if (!parsed->has_listed) return;
    open_list(out, "vars");
    for (slong i = 0; i < parsed->listed.count; i++) write_string(out, parsed->listed.name[i]);
    write_tag(out, TAG_END);
}

static void write_fault(Text *out, const Error *error, size_t offset) {
    write_text_field(out, "fault", error->message);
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
    open_list(out, "entries");
    for (slong i = 0; i < count; i++) write_string(out, matrix->formulas[i].text);
    write_tag(out, TAG_END);
    open_list(out, "offsets");
    for (slong i = 0; i < count; i++) write_integer(out, (int64_t)matrix->formulas[i].offset + 1);
    write_tag(out, TAG_END);
}

/* (text): a record with the `matrix`; or with its `entries` as texts, their `offsets` and the number of
 * `columns`; or with a `fault` and its `offset`. It may have a `warning`. */
static bool matrix_parse(Call *call) {
    size_t length;
    const char *text = read_bytes(&call->in, TAG_STRING, &length);
    MatrixText matrix CLEARED_BY(matrix_text_clear);
    write_tag(&call->out, TAG_RECORD);
    if (!matrix_text_read(&matrix, text, length, &call->error)) {
        write_fault(&call->out, &call->error, matrix.fault);
    } else if (matrix.formulas) {
        write_formulas(&call->out, &matrix);
    } else {
        write_string(&call->out, "matrix");
        write_matrix(&call->out, matrix.numbers);
    }
    write_text_field(&call->out, "warning", matrix.warning);
    write_tag(&call->out, TAG_END);
    return true;
}

static char token_letter(const Lexer *lexer) {
    static const char LETTERS[TOKEN_RANGE + 1] = {
        [TOKEN_NUMBER] = 'n',    [TOKEN_TRUTH] = 't',     [TOKEN_OPEN] = '(',     [TOKEN_CLOSE] = ')',
        [TOKEN_PLUS] = '+',      [TOKEN_MINUS] = '-',     [TOKEN_TIMES] = '*',    [TOKEN_DIVIDE] = '/',
        [TOKEN_POWER] = '*',     [TOKEN_SUBSCRIPT] = '_', [TOKEN_RELATION] = '=', [TOKEN_IN] = '=',
        [TOKEN_AND] = '&',       [TOKEN_OR] = '&',        [TOKEN_IMPLIES] = '&',  [TOKEN_NOT] = '!',
        [TOKEN_SUCH_THAT] = '!', [TOKEN_SEPARATOR] = ';'};
    if (lexer->kind == TOKEN_FUNCTION && lexer->detail == FUNCTION_RELATION) return 't';
    return (char)(LETTERS[lexer->kind] ? LETTERS[lexer->kind] : 'x');
}

/* Moves on to the last sign of a run of plain terms, of which a line may hold a million. */
static void skip_plain_terms(Lexer *lexer) {
    for (const char *at = lexer_cursor(lexer);; at++) {
        if (*at == '+' || *at == '-') lexer->at = (size_t)(at - lexer->text);
        else if (is_digit(*at) || *at == '*' || *at == ' ') continue;
        else if (is_letter(*at) ? is_letter(at[1]) : !is_among(*at, "^_/.")) return;
    }
}

/* (lines): the shape of each, which is a letter for each token up to the first fault, as wrapping.lua
 * describes it. The middle of a sum may be left out. */
static bool line_shapes(Call *call) {
    const Names none = {0};
    write_tag(&call->out, TAG_LIST);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) {
        size_t length;
        const char *line = read_bytes(&call->in, TAG_STRING, &length);
        SubscriptIndices indices = {0};
        Lexer lexer;
        Text shape = {0};
        lexer_init(&lexer, line, length, &none, &none, &indices, &call->error);
        bool ok;
        while ((ok = lexer_next(&lexer)) && lexer.kind != TOKEN_END) {
            text_append(&shape, &(char){token_letter(&lexer)}, 1);
            if (lexer.kind == TOKEN_PLUS || lexer.kind == TOKEN_MINUS) skip_plain_terms(&lexer);
        }
        text_add(&shape, ok ? "" : "x");
        write_string(&call->out, shape.data);
        text_clear(&shape);
        lexer_clear(&lexer);
    }
    write_tag(&call->out, TAG_END);
    return true;
}

/* (anything): the code of each Greek letter, by its name. */
static bool greek_letters(Call *call) {
    write_tag(&call->out, TAG_RECORD);
    for (const char *name = GREEK_NAMES; *name; name = skip_blanks(name + count_letters(name))) {
        size_t length;
        const uint32_t code = greek_letter(name, &length);
        write_bytes(&call->out, TAG_STRING, name, length);
        write_integer(&call->out, code);
    }
    write_tag(&call->out, TAG_END);
    return true;
}

const Operation READING_OPERATIONS[] = {{"parse", parse, 0},
                                        {"matrix_parse", matrix_parse, 0},
                                        {"line_shapes", line_shapes, 0},
                                        {"greek_letters", greek_letters, QUICK_LINEAR},
                                        {0}};
