/* Sums, products and families of conditions over a range, whose term is read again for each index. */
#include "read/formula/grammar.h"
#include "read/formula/words.h"

enum { MOST_LETTERS = 4 };

/* Each letter runs up to `last`: the first from `first`, and a later one from there too or, as in
 * 1 <= i < j <= 4, from the one before it. */
typedef struct {
    Function function;
    char letters[MOST_LETTERS];
    int signs[MOST_LETTERS]; /* of the letter before it minus this one; 0 if they are independent */
    slong count, first, last;
    Mark term, after_term;
    Rule *rule;
    slong terms; /* read so far */
} Series;

static const char *const NO_RANGE =
    "a range must be written in numbers, as in \\sum_{i=1}^{3} x_i or sum(x[i], i = 1..3)";

static bool take_letter(Parser *parser, Series *series, int signs) {
    Lexer *lexer = &parser->lexer;
    const char letter = lexer->text[lexer->start];
    if (!is_letter(letter) || lexer->at != lexer->start + 1 || series->count == MOST_LETTERS)
        return fail(lexer->error, "expected an index, which is one letter");
    series->signs[series->count] = signs;
    series->letters[series->count++] = letter;
    return lexer_next(lexer);
}

static bool is_equals(const Lexer *lexer) {
    return lexer->kind == TOKEN_RELATION && lexer->detail == SIGN_ZERO;
}

static bool is_below(const Lexer *lexer) {
    return lexer->kind == TOKEN_RELATION && (lexer->detail == SIGN_NEGATIVE || lexer->detail == SIGNS_LE);
}

/* 1 <= i < j <= 4 */
static bool parse_ordered_range(Parser *parser, Series *series) {
    Lexer *lexer = &parser->lexer;
    if (!parse_integer(parser, &series->first)) return false;
    if (!is_below(lexer)) return fail(lexer->error, "%s", NO_RANGE);
    series->first += lexer->detail == SIGN_NEGATIVE;
    if (!lexer_next(lexer) || !take_letter(parser, series, 0)) return false;
    for (;;) {
        const int signs = lexer->kind == TOKEN_COMMA ? 0 : lexer->detail;
        if (lexer->kind != TOKEN_COMMA && !is_below(lexer)) return fail(lexer->error, "%s", NO_RANGE);
        if (!lexer_next(lexer)) return false;
        if (signs && (lexer->kind != TOKEN_NAME || lexer_peek(lexer) == TOKEN_CLOSE)) {
            const bool ok = parse_integer(parser, &series->last);
            series->last -= signs == SIGN_NEGATIVE;
            return ok;
        }
        if (!take_letter(parser, series, signs)) return false;
    }
}

/* Python's range(3) and range(1, 4). */
static bool parse_python_range(Parser *parser, Series *series) {
    Lexer *lexer = &parser->lexer;
    const Mark inside = {lexer->start + strlen("range("), TOKEN_OPEN};
    if (!lexer_seek(lexer, inside) || !parse_integer(parser, &series->last)) return false;
    series->first = 0;
    if (lexer->kind == TOKEN_COMMA) {
        series->first = series->last;
        if (!lexer_next(lexer) || !parse_integer(parser, &series->last)) return false;
    }
    series->last--;
    return expect(parser, TOKEN_CLOSE, NO_RANGE);
}

/* Whether a number follows the comma, and is all of its item. */
static bool number_follows(const Lexer *lexer) {
    const char *digits = skip_blanks(lexer_cursor(lexer)), *end = skip_blanks(digits + count_digits(digits));
    return is_digit(*digits) && (!*end || is_among(*end, ",;.)]}$\n") || strncmp(end, "\\}", 2) == 0);
}

/* The rest of "1, 2, 3" or "1, ..., 5", whose numbers must rise by one. */
static bool parse_run(Parser *parser, Series *series) {
    Lexer *lexer = &parser->lexer;
    series->last = series->first;
    while (lexer->kind == TOKEN_COMMA && (lexer_peek(lexer) == TOKEN_DOTS || number_follows(lexer))) {
        if (!lexer_next(lexer)) return false;
        const bool has_dots = lexer->kind == TOKEN_DOTS;
        const slong next = series->last + 1;
        if (has_dots && (!lexer_next(lexer) || (lexer->kind == TOKEN_COMMA && !lexer_next(lexer))))
            return false;
        if (!parse_integer(parser, &series->last)) return false;
        if (has_dots) return true;
        if (series->last != next) return fail(lexer->error, "the indices of a range must rise by one");
    }
    return true;
}

/* 1..3, 1:3 or "1, ..., 3", perhaps in brackets. */
static bool parse_interval(Parser *parser, Series *series) {
    Lexer *lexer = &parser->lexer;
    if (strncmp(lexer->text + lexer->start, "range(", strlen("range(")) == 0)
        return parse_python_range(parser, series);
    const bool bracketed = lexer->kind == TOKEN_OPEN;
    if ((bracketed && !lexer_next(lexer)) || !parse_integer(parser, &series->first)) return false;
    const bool is_list = lexer->kind == TOKEN_COMMA;
    if (is_list ? !parse_run(parser, series)
                : !expect(parser, lexer->kind == TOKEN_COLON ? TOKEN_COLON : TOKEN_RANGE, NO_RANGE) ||
                      !parse_integer(parser, &series->last))
        return false;
    return !bracketed || expect(parser, TOKEN_CLOSE, NO_RANGE);
}

/* i = 1..3, i in 1:3, "i, 1, 3", or Mathematica's "i, 3". */
static bool parse_written_range(Parser *parser, Series *series) {
    Lexer *lexer = &parser->lexer;
    if (!take_letter(parser, series, 0)) return false;
    if (is_equals(lexer) || lexer->kind == TOKEN_IN)
        return lexer_next(lexer) && parse_interval(parser, series);
    series->first = 1;
    if (!expect(parser, TOKEN_COMMA, NO_RANGE) || !parse_integer(parser, &series->last)) return false;
    if (lexer->kind != TOKEN_COMMA) return true;
    series->first = series->last;
    return lexer_next(lexer) && parse_integer(parser, &series->last);
}

/* The ^3 or ^{n} after a lower limit. */
static bool parse_upper_limit(Parser *parser, Series *series) {
    Lexer *lexer = &parser->lexer;
    if (lexer->kind != TOKEN_POWER) return fail(lexer->error, "%s", NO_RANGE);
    Value limit CLEARED_BY(value_clear) = {0};
    const bool ok =
        lexer_next(lexer) && parse_operand(parser, &limit) &&
        (value_get_integer(&parser->work, &series->last, &limit) || fault_at(parser, limit.start, NO_RANGE));
    return ok && lexer_next(lexer);
}

/* _{i=1}^3, _{i,j=1}^3 or _{1 <= i < j <= 3}; the lexer is inside the first bracket. */
static bool parse_limits(Parser *parser, Series *series) {
    Lexer *lexer = &parser->lexer;
    if (lexer->kind != TOKEN_NAME)
        return parse_ordered_range(parser, series) && expect(parser, TOKEN_CLOSE, NO_RANGE);
    if (!take_letter(parser, series, 0)) return false;
    while (lexer->kind == TOKEN_COMMA)
        if (!lexer_next(lexer) || !take_letter(parser, series, 0)) return false;
    if (lexer->kind == TOKEN_IN)
        return lexer_next(lexer) && parse_interval(parser, series) && expect(parser, TOKEN_CLOSE, NO_RANGE);
    if (!is_equals(lexer)) return fail(lexer->error, "%s", NO_RANGE);
    return lexer_next(lexer) && parse_integer(parser, &series->first) &&
           expect(parser, TOKEN_CLOSE, NO_RANGE) && parse_upper_limit(parser, series);
}

static bool read_term(Parser *parser, Series *series, Value *term) {
    if (!parser_rewind(parser, series->term) || !series->rule(parser, term)) return false;
    series->after_term = parser->lexer.mark;
    return true;
}

static bool combine(Parser *parser, Function function, Value *total, Value *term) {
    if (function == FUNCTION_SUM) return value_add(&parser->work, total, term, 1);
    if (function == FUNCTION_PRODUCT) return value_multiply(&parser->work, total, term);
    if (!need_formula(parser, term)) return false;
    value_give_formula(&total->formula, term);
    return true;
}

/* The first term of a sum or a product is its total so far, as it may be a vector. */
static bool take_term(Parser *parser, Series *series, Value *total) {
    if (!series->terms++ && series->function != FUNCTION_AND) return read_term(parser, series, total);
    Value term CLEARED_BY(value_clear) = {0};
    return read_term(parser, series, &term) &&
           located(parser, term.start, combine(parser, series->function, total, &term));
}

static bool run_letter(Parser *parser, Series *series, slong place, Value *total) {
    if (place == series->count) return take_term(parser, series, total);
    slong *values = parser->indices.value, first = series->first;
    if (series->signs[place])
        first = values[series->letters[place - 1] - 'A'] + (series->signs[place] == SIGN_NEGATIVE);
    const double outer = parser->repeats;
    parser->repeats *= (double)FLINT_MAX(series->last - first + 1, 1);
    bool ok = parser_spend(parser, 1);
    for (slong index = first; ok && index <= series->last; index++) {
        values[series->letters[place] - 'A'] = index;
        ok = run_letter(parser, series, place + 1, total);
    }
    parser->repeats = outer;
    return ok;
}

/* An empty series is read once all the same, to find its end. */
static bool skip_term(Parser *parser, Series *series, Value *total) {
    parser->unused_depth++;
    const bool ok = read_term(parser, series, total);
    parser->unused_depth--;
    value_clear(total);
    if (series->function == FUNCTION_AND) total->kind = VALUE_FORMULA;
    if (series->function == FUNCTION_PRODUCT) poly_push(&total->poly, &(const fmpq){1, 1}, NULL, 0);
    return ok;
}

/* Stops on the token after the term. */
static bool run(Parser *parser, Series *series, Value *total) {
    const SubscriptIndices outer = parser->indices;
    uint64_t letters = 0;
    for (slong i = 0; i < series->count; i++) {
        letters |= letter_bit(series->letters[i]);
        parser->indices.value[series->letters[i] - 'A'] = series->first;
    }
    parser->indices.letters |= letters;
    const bool ok =
        run_letter(parser, series, 0, total) && (series->terms || skip_term(parser, series, total));
    parser->indices = outer;
    parser->spent_letters |= letters;
    value_normalise(total);
    return ok && lexer_seek(&parser->lexer, series->after_term);
}

bool parse_big_sign(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    Series series = {.function = (Function)lexer->detail, .rule = parse_product};
    if (!lexer_next(lexer)) return false;
    const bool has_limits = lexer->kind == TOKEN_SUBSCRIPT;
    if ((has_limits && !lexer_next(lexer)) || !expect(parser, TOKEN_OPEN, NO_RANGE)) return false;
    if (has_limits ? !parse_limits(parser, &series)
                   : !parse_written_range(parser, &series) || !expect(parser, TOKEN_CLOSE, NO_RANGE))
        return false;
    series.term = (Mark){lexer->mark.at, TOKEN_SERIES};
    return run(parser, &series, value);
}

/* The end of the comma or the "for" after the term that starts here; NULL if there is none. */
static const char *find_range(const char *at) {
    for (slong depth = 0; *at && depth >= 0; at++) {
        if (!depth && *at == ',') return at + 1;
        if (!depth && strncmp(at, " for ", strlen(" for ")) == 0) return at + strlen(" for ");
        depth += is_among(*at, "([{") - is_among(*at, ")]}");
    }
    return NULL;
}

static bool parse_enclosed_sum(Parser *parser, Value *value) {
    return enclosed(parser, value, parse_sum, (Scope){.commas = COMMAS_SEPARATE});
}

bool parse_series_call(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    Series series = {.function = (Function)lexer->detail, .rule = parse_enclosed_sum};
    if (!lexer_next(lexer)) return false;
    const int bracket = lexer->detail;
    /* Python also puts the term and its range in a list. */
    const char *term = skip_blanks(lexer_cursor(lexer)), *range = find_range(term);
    const bool in_list = !range && *term == '[';
    if (in_list) range = find_range(++term);
    if (!range || lexer->kind != TOKEN_OPEN) return fault_at(parser, start, NO_RANGE);
    series.term = (Mark){(size_t)(term - lexer->text), TOKEN_OPEN};
    const size_t range_offset = (size_t)(range - lexer->text);
    if (!lexer_seek(lexer, (Mark){range_offset, TOKEN_FOR})) return false;
    const bool bracketed = lexer->kind == TOKEN_OPEN;
    if ((bracketed && !lexer_next(lexer)) || !parse_written_range(parser, &series) ||
        (bracketed && !expect(parser, TOKEN_CLOSE, NO_RANGE)) ||
        (in_list && !expect(parser, TOKEN_CLOSE, NO_RANGE)) || !expect_close(parser, bracket, start))
        return false;
    const Mark end = {lexer->at, TOKEN_CLOSE};
    if (!run(parser, &series, value)) return false;
    if ((lexer->kind != TOKEN_COMMA && lexer->kind != TOKEN_FOR) || lexer->at + 1 < range_offset)
        return fail(lexer->error, "expected the range of the sum");
    return lexer_seek(lexer, end);
}

/* Passes a condition, and what introduces a range after it. False if nothing could be one. */
static bool skip_to_range(Lexer *ahead) {
    bool has_relation = false;
    for (slong depth = 0;;) {
        depth += (ahead->kind == TOKEN_OPEN) - (ahead->kind == TOKEN_CLOSE);
        has_relation |= ahead->kind == TOKEN_RELATION || ahead->kind == TOKEN_IN;
        if (depth < 0 || ahead->kind == TOKEN_END || !lexer_next(ahead)) return false;
        if (depth) continue;
        if ((ahead->kind == TOKEN_COMMA && has_relation) || ahead->kind == TOKEN_FOR) break;
        if (ahead->kind == TOKEN_SEPARATOR || ahead->kind == TOKEN_SUCH_THAT) return false;
        if (has_relation && ahead->gap >= GAP_LINE) return ahead->gap == GAP_WIDE;
    }
    return (ahead->kind != TOKEN_COMMA || lexer_next(ahead)) &&
           (ahead->kind != TOKEN_FOR || lexer_next(ahead));
}

/* The letter of "i = 1," or "i = 1..", of "i in" and of "1 <= i <=", in brackets or not; else 0. */
static char range_letter(Lexer *ahead) {
    if (ahead->kind == TOKEN_OPEN && !lexer_next(ahead)) return 0;
    const bool ordered = ahead->kind == TOKEN_NUMBER;
    if (ordered && !(lexer_next(ahead) && is_below(ahead) && lexer_next(ahead))) return 0;
    const char letter = ahead->text[ahead->start];
    if (ahead->kind != TOKEN_NAME || ahead->name.length != 1 || lexer_declares(ahead, &letter, 1) ||
        !lexer_next(ahead))
        return 0;
    if (ordered || ahead->kind == TOKEN_IN) return (char)(!ordered || is_below(ahead) ? letter : 0);
    const bool runs =
        is_equals(ahead) && lexer_next(ahead) && ahead->kind == TOKEN_NUMBER && lexer_next(ahead) &&
        (ahead->kind == TOKEN_RANGE || ahead->kind == TOKEN_COLON ||
         (ahead->kind == TOKEN_COMMA && (lexer_peek(ahead) == TOKEN_DOTS || number_follows(ahead))));
    return (char)(runs ? letter : 0);
}

/* Whether text[first .. last) has x_i, x_{i...}, x[i...] or x(i) for that letter. */
static bool has_subscript(const char *text, size_t first, size_t last, char letter) {
    for (size_t at = first + 2; at < last; at++) {
        if (text[at] != letter || is_letter(text[at + 1])) continue;
        const char mark = text[at - 1], before = text[at - 2];
        if (mark == '_' || (mark == '{' && before == '_') ||
            (mark == '[' && (is_letter(before) || before == '[')) ||
            (mark == '(' && is_letter(before) && before != letter && text[at + 1] == ')' &&
             is_among(letter, "ijk")))
            return true;
    }
    return false;
}

/* Finds where the range of a family starts. */
static bool find_family_range(const Parser *parser, Mark *range) {
    if (!parser->may_have_families) return false;
    Lexer ahead CLEARED_BY(lexer_clear) = lexer_fork(&parser->lexer);
    bool found = skip_to_range(&ahead);
    *range = ahead.mark;
    const char letter = (char)(found ? range_letter(&ahead) : 0);
    found = letter && has_subscript(ahead.text, parser->lexer.start, range->at, letter);
    return found;
}

bool family_follows(const Parser *parser) { return find_family_range(parser, &(Mark){0}); }

bool parse_family(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    Series series = {.function = FUNCTION_AND, .term = lexer->mark, .rule = parse_condition};
    Mark range = {0};
    *value = (Value){.kind = VALUE_FORMULA, .start = lexer->start};
    if (!find_family_range(parser, &range) || !lexer_seek(lexer, range)) return false;
    const bool bracketed = lexer->kind == TOKEN_OPEN;
    if ((bracketed && !lexer_next(lexer)) ||
        !(lexer->kind == TOKEN_NUMBER ? parse_ordered_range : parse_written_range)(parser, &series) ||
        (bracketed && !expect(parser, TOKEN_CLOSE, NO_RANGE)))
        return false;
    const Mark end = lexer->mark;
    if (!run(parser, &series, value)) return false;
    if (lexer->kind != TOKEN_COMMA && lexer->kind != TOKEN_FOR && lexer->mark.at != range.at)
        return fail(lexer->error, "expected the range of this condition");
    return lexer_seek(lexer, end);
}
