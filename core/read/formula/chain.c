/* Chains of relations, such as 0 <= x < 1, and lists that share a bound, such as x, y >= 0. */
#include "read/formula/grammar.h"
#include "read/spelling.h"

bool parse_more_items(Parser *parser, Value *list, TokenKind comma) {
    Lexer *lexer = &parser->lexer;
    bool ok = true;
    while (ok && lexer->kind == comma && (ok = lexer_next(lexer))) {
        const size_t start = lexer->start;
        const bool has_dots = lexer->kind == TOKEN_DOTS;
        if (has_dots) ok = lexer_next(lexer) && (lexer->kind != comma || lexer_next(lexer));
        Value item = {0}, between = {0};
        ok = ok && parse_sum(parser, &item);
        const Value *before = list->parts + list->count - 1;
        if (ok && has_dots)
            ok = located(parser, start,
                         fill_ellipsis(parser, &between, list->count > 1 ? before - 1 : NULL, before, &item));
        for (slong i = 0; i < between.count; i++) value_push(list, between.parts + i);
        value_push(list, &item);
        value_clear(&between);
    }
    return ok;
}

static bool gather(Parser *parser, Value *value, ValueKind kind) {
    Value list = {.kind = kind, .start = value->start};
    value_push(&list, value);
    *value = list;
    return parse_more_items(parser, value, TOKEN_COMMA);
}

static bool splits_digits(const Lexer *lexer) {
    return lexer->mark.previous == TOKEN_NUMBER && lexer->gap == GAP_NONE && is_digit(*lexer_cursor(lexer));
}

/* In "p, x >= 0" a sum or a number p is no member of a group: its relation is missing. */
static bool check_group(Parser *parser, const Value *group) {
    for (slong i = 0; i < group->count; i++) {
        const Value *item = group->parts + i;
        if (item->kind == VALUE_POLY && (item->poly.length > 1 || value_is_number(&parser->work, item)))
            return need_formula(parser, item);
    }
    return true;
}

/* Reads the first side. Items between commas are a group if a relation follows, and else a tuple. */
static bool parse_first_side(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    if (!parse_sum(parser, value)) return false;
    if (lexer->kind != TOKEN_COMMA || value->kind == VALUE_FORMULA || parser->scope.commas != COMMAS_GATHER ||
        (splits_digits(lexer) && !parser->depth))
        return true;
    if (!gather(parser, value, VALUE_TUPLE)) return false;
    if (lexer->kind != TOKEN_RELATION && lexer->kind != TOKEN_IN) return true;
    value->kind = VALUE_GROUP;
    return check_group(parser, value);
}

/* -1 for < and <=, 1 for > and >=, and else 0. */
static int direction(int signs) { return !!(signs & SIGN_POSITIVE) - !!(signs & SIGN_NEGATIVE); }

/* Counts the bare names between the commas that follow, and stores the signs of a relation after them: 0 if
 * the list just ends, and -1 if anything else comes. */
static slong count_bare_names(const Lexer *lexer, int *signs) {
    Error ignored;
    Lexer ahead = lexer_fork(lexer, &ignored);
    slong count = 0;
    bool ok = true;
    while (ok && ahead.kind == TOKEN_COMMA) {
        ok = lexer_next(&ahead) && (ahead.kind == TOKEN_NAME || ahead.kind == TOKEN_DOTS) &&
             lexer_next(&ahead);
        count++;
    }
    const bool ends = ahead.kind == TOKEN_END || ahead.kind == TOKEN_CLOSE || ahead.kind == TOKEN_AND ||
                      ahead.kind == TOKEN_OR || ahead.kind == TOKEN_SEPARATOR;
    *signs = ok && ahead.kind == TOKEN_RELATION ? ahead.detail : ok && ends ? 0 : -1;
    lexer_clear(&ahead);
    return count;
}

/* Reads a later side: "0 < x, y" and "0 <= x, y, z <= 1" have groups there. "0 <= x, y <= 1" is also two
 * relations, and is read so. */
static bool parse_later_side(Parser *parser, Value *value, int signs) {
    Lexer *lexer = &parser->lexer;
    const bool is_bare = lexer->kind == TOKEN_NAME;
    const size_t name_end = lexer->at;
    if (!parse_sum(parser, value)) return false;
    if (lexer->kind != TOKEN_COMMA || !is_bare || lexer->mark.at != name_end ||
        parser->scope.commas != COMMAS_GATHER)
        return true;
    int next = 0;
    const slong count = count_bare_names(lexer, &next);
    if (next < 0 || (next && (!direction(next) || direction(next) != direction(signs)))) return true;
    if (!next || count > 1) return gather(parser, value, VALUE_GROUP);
    if (parser->scope.chain == CHAIN_FROM_NUMBER)
        parsed_warn(parser->work.parsed, "a <= x, y <= b is read as two relations, a <= x and y <= b: write "
                                         "a <= (x, y) <= b to bound both, or 'and' for the comma");
    return true;
}

/* Checks a side that stands between two relations. "x >= 0 y >= 0" has lost a comma, and is no chain. */
static bool check_middle(Parser *parser, int before, int after) {
    const Scope *scope = &parser->scope;
    if (before == SIGNS_NE || after == SIGNS_NE)
        return fail(parser->lexer.error, "a chain with '!=' is ambiguous: join the relations with 'and'");
    if (scope->seam == SEAM_NONE) return true;
    const bool turns = direction(before) != direction(after);
    const bool from_variables = scope->chain == CHAIN_FROM_VARIABLES;
    if (scope->seam == SEAM_UNHEARD_OF || (scope->seam == SEAM_AFTER_NUMBER && turns && from_variables))
        return fault_at(parser, scope->seam_offset,
                        "a comma or 'and' seems to be missing here; for a product write '*'");
    if (turns || from_variables)
        parsed_warn(parser->work.parsed,
                    "a blank inside a chain of relations is read as a product: write '*' "
                    "for that, or a comma between two relations");
    return true;
}

static bool parse_relations(Parser *parser, Value *left, Formula *chain) {
    Lexer *lexer = &parser->lexer;
    bool ok = true, assigns = false;
    for (int last = 0; ok && lexer->kind == TOKEN_RELATION;) {
        const int signs = lexer->detail;
        const char *symbol = lexer->text + lexer->start;
        if (assigns && strncmp(symbol, "==", 2) == 0)
            return fail(lexer->error,
                        "'=' before '==' looks like an assignment: leave out the name and its '='");
        if (last && !check_middle(parser, last, signs)) return false;
        assigns = *symbol == '=' && lexer->at == lexer->start + 1;
        parser->scope.seam = SEAM_NONE;
        Value right = {0};
        ok = lexer_next(lexer) && parse_later_side(parser, &right, signs) &&
             located(parser, left->kind == VALUE_FORMULA ? left->start : right.start,
                     relation_add(&parser->work, chain, left, signs, &right));
        value_clear(left);
        *left = right;
        last = signs;
    }
    return ok;
}

bool parse_chain(Parser *parser, Value *value) {
    const size_t start = parser->lexer.start;
    if (!parse_first_side(parser, value)) return false;
    value->start = start;
    if (parser->lexer.kind == TOKEN_IN) return parse_membership(parser, value);
    if (parser->lexer.kind != TOKEN_RELATION) return true;
    const bool is_bound = value_is_number(&parser->work, value) || value->kind == VALUE_INFINITY;
    parser->scope.chain = is_bound ? CHAIN_FROM_NUMBER : CHAIN_FROM_VARIABLES;
    Formula chain = {.kind = FORMULA_AND};
    const bool ok = parse_relations(parser, value, &chain);
    parser->scope.chain = CHAIN_NONE;
    value_set_formula(value, chain);
    value->start = start;
    return ok;
}
