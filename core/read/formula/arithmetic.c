/* Sums, products and powers, and the places where writing side by side multiplies. */
#include "read/formula/grammar.h"
#include "read/formula/words.h"

bool parse_integer(Parser *parser, slong *integer) {
    Value value CLEARED_BY(value_clear) = {0};
    const size_t start = parser->lexer.start;
    return enclosed(parser, &value, parse_sum, (Scope){.commas = COMMAS_SEPARATE}) &&
           (value_get_integer(&parser->work, integer, &value) ||
            fault_at(parser, start, "this must be a whole number below 2^30, written out"));
}

/* In LaTeX x^{(1)} is the first of several points, not a power. */
static bool is_upper_index(const char *text) {
    return strncmp(text, "{(", 2) == 0 && count_digits(text + 2) &&
           strncmp(text + 2 + count_digits(text + 2), ")}", 2) == 0;
}

static bool parse_power(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    if (!parse_primary(parser, value)) return false;
    if (lexer->kind != TOKEN_POWER && lexer->kind != TOKEN_SUPERSCRIPT) return true;
    if (is_upper_index(lexer_cursor(lexer)))
        lexer->warning = "x^{(1)} is read as a power: write x^1 for that, or x_1 for an index";
    Value exponent CLEARED_BY(value_clear) = {.start = lexer->start};
    const bool raised = lexer->kind == TOKEN_SUPERSCRIPT;
    if (raised) poly_push(&exponent.poly, lexer->number, NULL, 0);
    return lexer_next(lexer) && (raised || nested(parser, &exponent, parse_signed)) &&
           located(parser, exponent.start, value_power(&parser->work, value, &exponent));
}

static bool is_sign(TokenKind kind) { return kind == TOKEN_PLUS || kind == TOKEN_MINUS; }

bool parse_signed(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    if (!is_sign(lexer->kind)) return parse_power(parser, value);
    const size_t start = lexer->start;
    const bool minus = lexer->kind == TOKEN_MINUS;
    if (*lexer_cursor(lexer) == (minus ? '+' : '-') && !is_sign(lexer->mark.previous)) {
        if (parser->scope.signs == SIGN_ZERO && lexer->mark.previous == TOKEN_RELATION)
            return fail(lexer->error, "write the two signs as two relations, joined by 'or'");
        lexer->warning = "+- is read as a minus: write that, or two relations joined by 'or' for both signs";
    }
    if (!lexer_next(lexer) || !nested(parser, value, parse_signed)) return false;
    if (value->kind == VALUE_FORMULA)
        return located(parser, value->start, value_negate(&parser->work, value));
    value->start = start;
    return !minus || value_negate(&parser->work, value);
}

static bool joins_conditions(TokenKind kind) {
    return kind == TOKEN_END || (kind >= TOKEN_AND && kind <= TOKEN_SUCH_THAT && kind != TOKEN_COMMA);
}

/* A bar after an operand is 'or', unless its twin comes before any relation: 2|x|, but x < 2 | x > 3. */
static bool bar_opens(const Parser *parser) {
    if (parser->scope.open_bars) return false;
    Lexer ahead CLEARED_BY(lexer_clear) = lexer_fork(&parser->lexer);
    bool ok = lexer_next(&ahead) && ahead.kind != TOKEN_BAR;
    while (ok && ahead.kind != TOKEN_BAR)
        ok = ahead.kind != TOKEN_RELATION && ahead.kind != TOKEN_IN && ahead.kind != TOKEN_TRUTH &&
             !joins_conditions(ahead.kind) && lexer_next(&ahead);
    ok = ok && ahead.mark.previous <= TOKEN_LAST_OPERAND && ahead.detail == parser->lexer.detail;
    return ok;
}

bool starts_operand(const Parser *parser) {
    switch (parser->lexer.kind) {
    case TOKEN_NUMBER:
    case TOKEN_NAME:
    case TOKEN_INDEX:
    case TOKEN_OPEN:
    case TOKEN_FRACTION:
    case TOKEN_RADICAL:
    case TOKEN_FUNCTION:
    case TOKEN_SERIES: return true;
    case TOKEN_BAR: return bar_opens(parser);
    default: return false;
    }
}

/* Whether a chain has begun, and the line that starts here has a relation of its own. */
static bool line_has_own_relation(const Parser *parser) {
    if (parser->scope.chain == CHAIN_NONE) return false;
    Lexer ahead CLEARED_BY(lexer_clear) = lexer_fork(&parser->lexer);
    bool ok = true;
    while (ok && ahead.kind != TOKEN_RELATION && ahead.kind != TOKEN_IN)
        ok = lexer_next(&ahead) && !joins_conditions(ahead.kind) &&
             (ahead.gap < GAP_LINE || ahead.kind == TOKEN_RELATION);
    return ok;
}

/* The end of a bracket around a bare number, such as the label (3) of an equation; or NULL. */
static const char *skip_bracketed_number(const Lexer *lexer) {
    const char *inside = lexer_cursor(lexer), *end = inside + strspn(inside, "0123456789.");
    return lexer->kind == TOKEN_OPEN && is_digit(*inside) && is_among(*end, ")]") ? end + 1 : NULL;
}

static void note_seam(Parser *parser, const Value *so_far, Mark first) {
    const Lexer *lexer = &parser->lexer;
    const Poly *p = &so_far->poly;
    const char *gap = lexer->text + lexer->mark.at;
    const bool is_wide = *gap == '\t' || strncmp(gap, "  ", 2) == 0;
    const bool is_unit = lexer->mark.at == first.at && first.previous == TOKEN_NUMBER &&
                         (!p->length || fmpq_is_one(&p->terms->coefficient));
    parser->scope.has_seam = true;
    if (is_unit || (is_wide && parser->scope.chain == CHAIN_FROM_VARIABLES))
        parser->scope.lost_comma = lexer->start;
}

/* Checks a factor that follows another without a sign between them. */
static bool check_side_by_side(Parser *parser, const Value *so_far, TokenKind last_operator, Mark first) {
    Lexer *lexer = &parser->lexer;
    const Text *name = &lexer->name;
    const char *label_end = skip_bracketed_number(lexer);
    if (lexer->kind == TOKEN_NUMBER)
        return fail(lexer->error, "an operator is missing before this number: '*' or '^'?");
    if (last_operator == TOKEN_DIVIDE && lexer->gap == GAP_NONE)
        return fail(lexer->error, "a/bc is ambiguous: write a/b*c, or a/(b*c)");
    if (lexer->kind == TOKEN_FRACTION && first.previous == TOKEN_NUMBER && lexer->mark.at == first.at)
        return fail(lexer->error, "a number before a fraction is ambiguous: write '+' or '*'");
    if (lexer->mark.previous == TOKEN_BAR && lexer->kind != TOKEN_BAR)
        return fail(lexer->error,
                    "an operator is missing after this bar; write abs(...) to nest absolute values");
    if (label_end && lexer->gap != GAP_NONE && parser->scope.chain != CHAIN_NONE &&
        !label_end[strspn(label_end, " $.,;")])
        return fail(lexer->error, "a number in brackets looks like a label: delete it, or write '*'");
    if (label_end && (lexer->gap != GAP_NONE || lexer->mark.previous == TOKEN_NUMBER))
        lexer->warning =
            "a number in brackets, as in x (2) or 0.1(6), is read as a factor: write '*' for that";
    if (lexer->gap == GAP_NONE) return true;
    if (lexer->kind == TOKEN_NAME && word_is_prose(name->data, name->length) &&
        !lexer_declares(lexer, name->data, name->length))
        return fail(lexer->error, "the word '%s' is no part of a formula; for a variable, write * beside it",
                    name->data);
    note_seam(parser, so_far, first);
    return true;
}

static bool factor_follows(const Parser *parser, const Value *so_far) {
    const Gap gap = parser->lexer.gap;
    if (gap == GAP_WIDE || (gap == GAP_LINE && so_far->kind == VALUE_FORMULA)) return false;
    if (parser->lexer.kind == TOKEN_BAR && so_far->kind == VALUE_FORMULA) return false;
    return starts_operand(parser) && !(gap == GAP_LINE && line_has_own_relation(parser));
}

bool parse_product(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const Mark after_first_token = {lexer->at, lexer->kind};
    bool ok = parse_signed(parser, value);
    for (TokenKind last = TOKEN_END; ok;) {
        const TokenKind kind = lexer->kind;
        if (kind == TOKEN_TIMES || kind == TOKEN_DIVIDE) ok = lexer_next(lexer);
        else if (factor_follows(parser, value))
            ok = check_side_by_side(parser, value, last, after_first_token);
        else break;
        Value factor = {0};
        ok = ok && parse_signed(parser, &factor);
        const size_t fault = value->kind == VALUE_FORMULA ? value->start : factor.start;
        ok = ok &&
             located(parser, fault,
                     (kind == TOKEN_DIVIDE ? value_divide : value_multiply)(&parser->work, value, &factor));
        value_clear(&factor);
        last = kind;
    }
    return ok;
}

/* Whether a sign at the start of a line goes on with the sum, or starts another constraint. */
static bool term_follows(Parser *parser, const Value *so_far) {
    Lexer *lexer = &parser->lexer;
    if (!is_sign(lexer->kind)) return false;
    if (lexer->gap < GAP_LINE) return true;
    if (so_far->kind == VALUE_FORMULA) return false;
    if (!line_has_own_relation(parser)) return true;
    const bool is_spaced = *lexer_cursor(lexer) == ' ', is_range = parser->scope.chain == CHAIN_FROM_NUMBER;
    if (lexer->gap == GAP_WIDE || (!is_spaced && !is_range)) {
        lexer->warning = "a sign after a break is read as starting another constraint: put a comma before it";
        return false;
    }
    if (!is_range || (!is_spaced && lexer->kind == TOKEN_MINUS))
        lexer->warning = "a line that starts with a sign is read as going on with the chain above it: end "
                         "that line with a comma if they are two constraints";
    return true;
}

enum { LONG_SUM = 10000 };

/* Growing a long sum step by step costs more than reading it. The rest is guessed to be quadratic terms that
 * are as long as the last. */
static void reserve_for_rest(Poly *sum, const char *rest, size_t term_bytes) {
    const size_t bytes = strcspn(rest, "<>=)"), guess = bytes / FLINT_MAX(term_bytes, strlen("+1*x1*x2"));
    const slong terms = (slong)FLINT_MIN(guess, (size_t)LIMIT_TERMS);
    poly_reserve(sum, terms, 2 * terms);
}

static bool add_plain_terms(Parser *parser, Poly *sum, RecentTerms *recent) {
    Lexer *lexer = &parser->lexer;
    const char *first = lexer->text + lexer->start, *sign = first;
    if (parser->indices.letters || parser->vector.length || (*sign != '+' && *sign != '-')) return true;
    for (const char *next; sum->length <= LIMIT_TERMS && (next = add_plain_term(parser, sum, sign)) != sign;
         sign = next) {
        if (!next) return false;
        if (sum->length == LONG_SUM) reserve_for_rest(sum, next, (size_t)(next - sign));
        recent_add(recent, (size_t)(sign - lexer->text));
    }
    return sign == first || lexer_seek(lexer, (Mark){(size_t)(sign - lexer->text), TOKEN_NAME});
}

/* Reads a term with its sign, if it has one. */
static bool parse_term(Parser *parser, Value *term) {
    const TokenKind kind = parser->lexer.kind;
    return (!is_sign(kind) || lexer_next(&parser->lexer)) && parse_product(parser, term) &&
           (kind != TOKEN_MINUS || located(parser, term->start, value_negate(&parser->work, term)));
}

/* Adds the terms that "+ ... + last" stands for. The lexer is on the dots, which follow `sign`. */
static bool add_ellipsis(Parser *parser, Value *sum, RecentTerms *recent, TokenKind sign) {
    Lexer *lexer = &parser->lexer;
    const size_t dots = lexer->start;
    Value terms CLEARED_BY(value_clear) = {0};
    bool ok = lexer_next(lexer);
    if (ok && is_sign(lexer->kind) && lexer->kind != sign)
        ok = fault_at(parser, dots,
                      "an ellipsis needs the same sign on both sides: write alternating terms with \\sum");
    ok = ok && parse_ellipsis(parser, &terms, recent, parse_term, dots);
    for (slong i = 0; ok && i < terms.count; i++)
        ok = located(parser, dots, value_add(&parser->work, sum, terms.parts + i, 1));
    return ok;
}

static bool add_term(Parser *parser, Value *sum, RecentTerms *recent) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const TokenKind sign = lexer->kind;
    if (!lexer_next(lexer)) return false;
    if (lexer->kind == TOKEN_DOTS) return add_ellipsis(parser, sum, recent, sign);
    Value term CLEARED_BY(value_clear) = {0};
    const bool ok = parse_product(parser, &term) &&
                    located(parser, sum->kind == VALUE_FORMULA ? sum->start : term.start,
                            value_add(&parser->work, sum, &term, sign == TOKEN_PLUS ? 1 : -1));
    recent_add(recent, start);
    return ok;
}

/* The terms are gathered first and sorted once. */
bool parse_sum(Parser *parser, Value *value) {
    RecentTerms recent = {.start = {parser->lexer.start}, .count = 1};
    bool ok = parse_product(parser, value), gathered = false;
    for (; ok && term_follows(parser, value); gathered = true)
        ok = (value->kind != VALUE_POLY || add_plain_terms(parser, &value->poly, &recent)) &&
             add_term(parser, value, &recent);
    if (gathered) value_normalise(value);
    return ok;
}
