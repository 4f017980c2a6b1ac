/* Numbers, variables, brackets, fractions, roots and absolute values. */
#include "read/formula/grammar.h"
#include "read/formula/words.h"

slong use_variable(Parser *parser, const char *name, size_t length, size_t offset) {
    Parsed *parsed = parser->work.parsed;
    const slong renamed = names_find(&parser->vocabulary->renamed, name, length);
    if (renamed >= 0) {
        name = parser->vocabulary->renamings[renamed];
        length = strlen(name);
    }
    const slong variable = names_add(&parsed->names, name, length);
    if (variable >= LIMIT_VARIABLES) {
        located(parser, offset,
                fail(parser->work.error, "this passes the limit of %d variables", LIMIT_VARIABLES));
        return -1;
    }
    while (parsed->usage_count <= variable) (void)PUSH(parsed->usage, parsed->usage_count);
    Usage *usage = parsed->usage + variable;
    if (!parser->unused_depth && !usage->count++) usage->first = offset;
    return variable;
}

bool set_variable(Parser *parser, Value *value, const char *name, size_t length, size_t offset) {
    const slong variable = use_variable(parser, name, length, offset);
    if (variable >= 0) poly_push(&value->poly, &(const fmpq){1, 1}, &(Power){(int32_t)variable, 1}, 1);
    return variable >= 0;
}

/* Whether a bracket holds only what an index could: signed numbers, and single letters that count. */
static bool holds_index(const char *inside) {
    const char *at = inside;
    while (is_among(*at, "0123456789+-*:, ") ||
           (is_among(*at, "ijklmnt") && !is_letter(at[1]) && !is_digit(at[1])))
        at++;
    return at > inside && is_among(*at, ")]}");
}

/* x(x - 1) and x(2 + 3) are products, but f(x), gamma(x + 1) and x[-1] are not. */
static bool check_bracket_after_name(Lexer *lexer) {
    const char *next = lexer_cursor(lexer), *name = lexer->name.data, *inside = next + 1;
    if (!is_among(*next, "([") || lexer_declares(lexer, name, lexer->name.length)) return true;
    const char *after = inside + count_letters(inside);
    if (count_letters(name) > 1 && (*next == '(' || !holds_index(inside)))
        return fail(lexer->error, "'%s' is no function that a formula may have: %s", name, word_remedy(name));
    if (*next == '[' && (*inside == '[' || holds_index(inside)))
        return fail(lexer->error, "an index must be a whole number from 0 on; for a product write %s*(...)",
                    name);
    if (is_among(after[count_digits(after)], ")],"))
        return fail(lexer->error,
                    "'%s' is used like a function, which is not allowed: for a product write %s*(...)", name,
                    name);
    const bool repeats_name = memchr(inside, *name, strcspn(inside, "()[]"));
    if (!repeats_name && (holds_index(inside) || (is_among(*name, "fgh") && !name[1])))
        lexer->warning = "a name before a bracket, as in f(x + 1) or x(n + 1), is read as a factor: write "
                         "'*' between them, or list the name in vars";
    return true;
}

static bool read_vector(Parser *parser, Value *value) {
    const Names *listed = &parser->work.parsed->listed;
    bool ok = true;
    value->kind = VALUE_TUPLE;
    for (slong i = 0; ok && i < listed->count; i++)
        ok = set_variable(parser, PUSH(value->parts, value->count), listed->name[i], strlen(listed->name[i]),
                          value->start);
    return ok;
}

static bool parse_variable(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const Text *name = &lexer->name;
    const char *spelling = lexer->text + lexer->start;
    if (parser->vector.length && strcmp(parser->vector.data, name->data) == 0)
        return read_vector(parser, value);
    if (strncmp(spelling, "S(", 2) == 0 && name->length > 1 && *lexer_cursor(lexer) == '/')
        return fail(lexer->error, "S(1)/2 is ambiguous: write 1/2 for SymPy's number, or S_1/2");
    if (!check_bracket_after_name(lexer) ||
        !set_variable(parser, value, name->data, name->length, lexer->start))
        return false;
    return lexer->exponent == 1 || poly_pow(&value->poly, &value->poly, lexer->exponent, lexer->error);
}

/* In ||x| - 1| the two strokes are two bars, since the next bar is single. */
static int opening_strokes(const Lexer *lexer) {
    const char *next = strchr(lexer_cursor(lexer), '|');
    return lexer->text[lexer->start] == '|' && next && next[1] != '|' ? 1 : lexer->detail;
}

/* Leaves the second of two strokes for the next token. */
static void split_strokes(Lexer *lexer, int wanted) {
    if (wanted == 1 && strncmp(lexer->text + lexer->start, "||", 2) == 0)
        lexer_emit(lexer, TOKEN_BAR, 1, lexer->text + lexer->start + 1);
}

/* Passes the 2 of a Euclidean norm. */
static bool take_norm(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const char *end = lexer_cursor(lexer);
    if (spelling_skip("_2 _{2} ₂", &end)) lexer_emit(lexer, lexer->kind, lexer->detail, end);
    else if (spelling_match("_ ₁ ∞", end, &(size_t){0}) >= 0) return fail(lexer->error, "%s", OTHER_NORMS);
    return located(parser, value->start, value_norm(&parser->work, value));
}

static bool parse_bars(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const int strokes = opening_strokes(lexer);
    split_strokes(lexer, strokes);
    if (!lexer_next(lexer) || !enclosed(parser, value, parse_sum, (Scope){.open_bars = strokes}))
        return false;
    value->start = start;
    split_strokes(lexer, strokes);
    if (lexer->kind != TOKEN_BAR || lexer->detail != strokes)
        return fault_at(parser, start, "this bar is never closed");
    return strokes == 2 ? take_norm(parser, value) : located(parser, start, value_abs(&parser->work, value));
}

/* What follows \over, up to the end of its braces. */
static bool parse_denominator(Parser *parser, Value *value) {
    Value divisor CLEARED_BY(value_clear) = {0};
    return lexer_next(&parser->lexer) && enclosed(parser, &divisor, parse_sum, (Scope){0}) &&
           located(parser, divisor.start, value_divide(&parser->work, value, &divisor));
}

static bool parse_brackets(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const int bracket = lexer->detail;
    if (!lexer_next(lexer) || !enclosed(parser, value, parse_list, (Scope){0})) return false;
    value->start = start;
    if (lexer->kind == TOKEN_OVER && !parse_denominator(parser, value)) return false;
    if (!expect_close(parser, bracket, start)) return false;
    if (bracket == BRACKET_NORM) return take_norm(parser, value);
    return bracket != BRACKET_ABS || located(parser, start, value_abs(&parser->work, value));
}

static bool parse_fraction(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    Value divisor CLEARED_BY(value_clear) = {0};
    return lexer_next_argument(lexer) && parse_operand(parser, value) && lexer_next_argument(lexer) &&
           parse_operand(parser, &divisor) &&
           located(parser, divisor.start, value_divide(&parser->work, value, &divisor));
}

/* A root sign covers one operand: √2x is x times the root of 2. */
static bool parse_radical(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const bool is_command = strncmp(lexer->text + start, "\\sqrt", 5) == 0;
    slong index = lexer->detail;
    if (is_command && *lexer_cursor(lexer) == '[' &&
        !(lexer_seek(lexer, (Mark){lexer->at + 1, TOKEN_OPEN}) && parse_integer(parser, &index) &&
          expect_close(parser, ']', start)))
        return false;
    if (index < 1) return fault_at(parser, start, "the index of a root must be positive");
    return lexer_next(lexer) && parse_operand(parser, value) &&
           located(parser, start, value_raise(&parser->work, value, &(const fmpq){1, index}));
}

static bool parse_any_operand(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    switch (lexer->kind) {
    case TOKEN_NUMBER:
    case TOKEN_INDEX: poly_push(&value->poly, lexer->number, NULL, 0); return true;
    case TOKEN_NAME: return parse_variable(parser, value);
    case TOKEN_TRUTH:
        value_set_formula(value, (Formula){.kind = lexer->detail ? FORMULA_AND : FORMULA_OR});
        return true;
    case TOKEN_INFINITY: *value = (Value){.kind = VALUE_INFINITY, .sign = 1}; return true;
    case TOKEN_OPEN: return (builder_follows(parser) ? parse_builder : parse_brackets)(parser, value);
    case TOKEN_BAR: return parse_bars(parser, value);
    case TOKEN_FRACTION: return nested(parser, value, parse_fraction);
    case TOKEN_RADICAL: return nested(parser, value, parse_radical);
    case TOKEN_FUNCTION: return parse_call(parser, value);
    case TOKEN_END: return fail(lexer->error, "the text ends where a number, a variable or '(' is expected");
    case TOKEN_AND:
    case TOKEN_OR:
        if (is_letter(lexer->text[lexer->start]) && lexer_peek(lexer) == TOKEN_OPEN)
            return parse_call(parser, value);
        break;
    default: break;
    }
    return fail(lexer->error, "expected a number, a variable or '('");
}

bool parse_operand(Parser *parser, Value *value) {
    const size_t start = value->start = parser->lexer.start;
    const bool ok = parse_any_operand(parser, value);
    value->start = start;
    return ok;
}

bool parse_primary(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const bool is_series =
        lexer->kind == TOKEN_SERIES || (lexer->kind == TOKEN_FUNCTION &&
                                        (lexer->detail == FUNCTION_SUM || lexer->detail == FUNCTION_PRODUCT));
    if (!is_series) return parse_operand(parser, value) && lexer_next(lexer);
    const bool range_first = lexer->kind == TOKEN_SERIES || *skip_blanks(lexer_cursor(lexer)) == '{';
    const bool ok = nested(parser, value, range_first ? parse_big_sign : parse_series_call);
    value->start = start;
    return ok;
}
