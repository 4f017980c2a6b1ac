/* Chains of relations, such as 0 <= x < 1, and lists that share a bound, such as x, y >= 0. */
#include "read/formula/grammar.h"

bool parse_more_items(Parser *parser, Value *list, TokenKind comma) {
    Lexer *lexer = &parser->lexer;
    RecentTerms recent = {.start = {list->parts->start}, .count = 1};
    bool ok = true;
    while (ok && lexer->kind == comma && (ok = lexer_next(lexer))) {
        const size_t start = lexer->start;
        if (lexer->kind == TOKEN_DOTS) {
            ok = lexer_next(lexer) && (lexer->kind != comma || lexer_next(lexer)) &&
                 parse_ellipsis(parser, list, &recent, parse_sum, start);
        } else {
            recent_add(&recent, start);
            ok = parse_sum(parser, PUSH(list->parts, list->count));
        }
    }
    return ok;
}

static bool gather(Parser *parser, Value *value, ValueKind kind) {
    Value list = {.kind = kind, .start = value->start};
    value_push(&list, value);
    *value = list;
    return parse_more_items(parser, value, TOKEN_COMMA);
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
    Lexer ahead CLEARED_BY(lexer_clear) = lexer_fork(lexer);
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
        lexer->warning = "a <= x, y <= b is read as two relations, a <= x and y <= b: write a <= (x, y) <= b "
                         "to bound both, or 'and' for the comma";
    return true;
}

/* Checks a side that stands between two relations. "x >= 0 y >= 0" has lost a comma, and is no chain. */
static bool check_middle(Parser *parser, int after) {
    const Scope *scope = &parser->scope;
    if (scope->signs == SIGNS_NE || after == SIGNS_NE)
        return fail(parser->lexer.error, "a chain with '!=' is ambiguous: join the relations with 'and'");
    const bool is_odd = direction(scope->signs) != direction(after) || scope->chain == CHAIN_FROM_VARIABLES;
    if (scope->lost_comma && is_odd)
        return fault_at(parser, scope->lost_comma,
                        "a comma or 'and' seems to be missing here; for a product write '*'");
    if (scope->lost_comma || (scope->has_seam && is_odd))
        parser->lexer.warning = "a blank inside a chain of relations is read as a product: write '*' for "
                                "that, or a comma between two relations";
    return true;
}

/* Reads the side after a relation, or all those that the "... < x5" of a chain stands for. */
static bool parse_sides(Parser *parser, Value *sides, RecentTerms *recent) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const int signs = parser->scope.signs;
    if (lexer->kind != TOKEN_DOTS) {
        recent_add(recent, start);
        return parse_later_side(parser, PUSH(sides->parts, sides->count), signs);
    }
    if (!lexer_next(lexer)) return false;
    if (lexer->kind != TOKEN_RELATION || lexer->detail != signs || signs == SIGNS_NE)
        return fault_at(parser, start,
                        "an ellipsis needs the same relation on both sides, as in x1 < ... < x5");
    return lexer_next(lexer) && parse_ellipsis(parser, sides, recent, parse_sum, start);
}

static bool parse_relations(Parser *parser, Value *left, Formula *chain) {
    Lexer *lexer = &parser->lexer;
    Scope *scope = &parser->scope;
    RecentTerms recent = {.start = {left->start}, .count = 1};
    bool ok = true, assigns = false;
    for (scope->signs = 0; ok && lexer->kind == TOKEN_RELATION;) {
        const char *symbol = lexer->text + lexer->start;
        if (assigns && strncmp(symbol, "==", 2) == 0)
            lexer->warning = "a = b == c is read as two equations: if 'a =' is an assignment, leave it out";
        if (scope->signs && !check_middle(parser, lexer->detail)) return false;
        assigns = *symbol == '=' && lexer->at == lexer->start + 1;
        scope->signs = lexer->detail;
        scope->has_seam = false;
        scope->lost_comma = 0;
        Value sides = {0};
        ok = lexer_next(lexer) && parse_sides(parser, &sides, &recent);
        for (Value *right = sides.parts; ok && right < sides.parts + sides.count; right++) {
            ok = located(parser, left->kind == VALUE_FORMULA ? left->start : right->start,
                         relation_add(&parser->work, chain, left, scope->signs, right));
            value_clear(left);
            *left = *right;
            *right = (Value){0};
        }
        value_clear(&sides);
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
