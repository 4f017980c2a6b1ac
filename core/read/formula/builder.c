/* Set-builder notation, { (x, y) in R^2 : ... }, and membership of an interval or a finite set. */
#include "read/formula/grammar.h"

static bool ends_header(const Lexer *lexer) {
    return lexer->kind == TOKEN_COLON || lexer->kind == TOKEN_SUCH_THAT ||
           (lexer->kind == TOKEN_BAR && lexer->detail == 1);
}

static bool lists_names(TokenKind kind) {
    return kind == TOKEN_NAME || kind == TOKEN_COMMA || kind == TOKEN_DOTS;
}

/* Passes "(x, y)", "[x : y]" or "x, y". */
static bool skip_point(Lexer *ahead) {
    const bool bracketed = ahead->kind == TOKEN_OPEN;
    bool ok = bracketed ? lexer_next(ahead) : ahead->kind == TOKEN_NAME;
    while (ok && (lists_names(ahead->kind) || (bracketed && ahead->kind == TOKEN_COLON)))
        ok = lexer_next(ahead);
    return ok && (!bracketed || (ahead->kind == TOKEN_CLOSE && lexer_next(ahead)));
}

/* Passes tokens up to the first outside brackets that `stops` accepts. False if the braces close first. */
static bool skip_until(Lexer *ahead, bool (*stops)(const Lexer *)) {
    for (slong depth = 0; depth >= 0 && ahead->kind != TOKEN_END;) {
        if (!depth && stops(ahead)) return true;
        depth += (ahead->kind == TOKEN_OPEN) - (ahead->kind == TOKEN_CLOSE);
        if (!lexer_next(ahead)) return false;
    }
    return false;
}

static bool ends_domain(const Lexer *lexer) {
    return ends_header(lexer) || (lexer->kind >= TOKEN_RELATION && lexer->kind <= TOKEN_SEPARATOR);
}

bool builder_follows(const Parser *parser) {
    const Lexer *lexer = &parser->lexer;
    /* The braces of x^{y} and \frac{x|y|}{2} are not a set's. */
    const TokenKind previous = lexer->mark.previous;
    if (lexer->kind != TOKEN_OPEN || lexer->detail != '}' || previous <= TOKEN_LAST_OPERAND ||
        (previous >= TOKEN_PLUS && previous <= TOKEN_SERIES))
        return false;
    Lexer ahead CLEARED_BY(lexer_clear) = lexer_fork(lexer);
    bool found = lexer_next(&ahead) && skip_point(&ahead);
    if (found && ahead.kind == TOKEN_IN) found = lexer_next(&ahead) && skip_until(&ahead, ends_domain);
    found = found && ends_header(&ahead);
    return found;
}

static bool add_listed(Parser *parser, Names *listed, const Value *variable) {
    const Poly *p = &variable->poly;
    if (variable->kind != VALUE_POLY || p->length != 1 || poly_degree(p) != 1 ||
        !fmpq_is_one(&p->terms->coefficient) || value_is_number(&parser->work, variable))
        return fail(parser->work.error, "the coordinates of a set must be bare variables");
    const char *name = parser->work.parsed->names.name[term_powers(p, p->terms)->variable];
    const slong count = listed->count;
    return names_add(listed, name, strlen(name)) == count ||
           fail(parser->work.error, "the variable '%s' is listed twice", name);
}

bool list_variables(Parser *parser, const Value *variables, Ambient ambient) {
    Parsed *parsed = parser->work.parsed;
    Names listed = {0};
    bool ok = variables->kind == VALUE_TUPLE || add_listed(parser, &listed, variables);
    for (slong i = 0; ok && i < variables->count; i++) ok = add_listed(parser, &listed, variables->parts + i);
    bool same = listed.count == parsed->listed.count && ambient == parsed->ambient;
    for (slong i = 0; same && i < listed.count; i++)
        same = strcmp(listed.name[i], parsed->listed.name[i]) == 0;
    if (ok && parsed->has_listed && !same)
        ok = fail(parser->work.error, "the sets of one formula must have the same variables and space");
    names_clear(&parsed->listed);
    parsed->listed = listed;
    parsed->has_listed = true;
    parsed->ambient = ambient;
    return ok;
}

/* Reads the coordinates as a tuple. */
static bool parse_point(Parser *parser, Value *point) {
    Lexer *lexer = &parser->lexer;
    const size_t start = point->start = lexer->start;
    const int bracket = lexer->kind == TOKEN_OPEN ? lexer->detail : 0;
    point->kind = VALUE_TUPLE;
    if (bracket && !lexer_next(lexer)) return false;
    if (lexer->kind != TOKEN_CLOSE) {
        if (!parse_sum(parser, PUSH(point->parts, point->count))) return false;
        if (!parse_more_items(parser, point,
                              bracket && lexer->kind == TOKEN_COLON ? TOKEN_COLON : TOKEN_COMMA))
            return false;
    }
    return !bracket || (expect_close(parser, bracket, start) && lexer_next(lexer));
}

/* In "x in R^3" the name stands for (x_1, x_2, x_3), and is no variable itself. */
static bool spread_vector(Parser *parser, Value *point, slong length) {
    Names single CLEARED_BY(names_clear) = {0};
    bool ok = add_listed(parser, &single, point->parts) && single.count;
    if (ok) {
        parser->work.parsed->usage[point->parts->poly.powers->variable].count -= !parser->unused_depth;
        text_add(&parser->vector, single.name[0]);
        value_clear(point);
        point->kind = VALUE_TUPLE;
    }
    for (slong i = 1; ok && i <= length; i++) {
        char name[LIMIT_NAME + 24];
        const int size = snprintf(name, sizeof name, "%s_%ld", single.name[0], i);
        ok = (size <= LIMIT_NAME || fail(parser->work.error, "this name is too long for a vector")) &&
             set_variable(parser, PUSH(point->parts, point->count), name, (size_t)size, point->start);
    }
    return ok;
}

static bool check_dimension(Parser *parser, slong coordinates) {
    const Lexer *lexer = &parser->lexer;
    const slong wanted = lexer->exponent + (lexer->detail != AMBIENT_AFFINE);
    if (*lexer_cursor(lexer) == '^') return fail(lexer->error, "the dimension must be a number, written out");
    if (is_among(*lexer_cursor(lexer), "_+"))
        return fail(lexer->error, "write the bound as a relation, as x >= 0");
    /* "x, y in R" is said of each. */
    if (coordinates == wanted || (wanted == 1 && lexer->detail == AMBIENT_AFFINE && coordinates)) return true;
    return fail(lexer->error, "this space has %ld coordinates, not %ld", wanted, coordinates);
}

/* Reads up to the colon. `domain` becomes the condition that a header such as "x in [0, 1]" sets. */
static bool parse_header(Parser *parser, Value *domain) {
    Lexer *lexer = &parser->lexer;
    parser->vector.length = 0;
    if (!parse_point(parser, domain)) return false;
    if (lexer->kind == TOKEN_IN && lexer_peek(lexer) != TOKEN_SPACE_NAME)
        return located(parser, domain->start, list_variables(parser, domain, AMBIENT_AFFINE)) &&
               parse_membership(parser, domain);
    Ambient ambient = AMBIENT_NONE;
    if (lexer->kind == TOKEN_IN) {
        if (!lexer->detail) return fail(lexer->error, "expected 'in'");
        if (!lexer_next(lexer)) return false;
        ambient = (Ambient)lexer->detail;
        const slong length = lexer->exponent + (ambient != AMBIENT_AFFINE);
        if (domain->count == 1 && length > 1 && !spread_vector(parser, domain, length)) return false;
        if (!check_dimension(parser, domain->count) || !lexer_next(lexer)) return false;
    }
    const bool ok = located(parser, domain->start, list_variables(parser, domain, ambient));
    value_set_formula(domain, (Formula){.kind = FORMULA_AND});
    return ok;
}

bool parse_builder(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    Value body CLEARED_BY(value_clear) = {0};
    bool ok = lexer_next(lexer) && enclosed(parser, value, parse_header, (Scope){.open_bars = 1});
    if (ok && !ends_header(lexer)) ok = fail(lexer->error, "expected ':' or '|'");
    if (ok) lexer->kind = TOKEN_COLON;
    ok = ok && lexer_next(lexer) && enclosed(parser, &body, parse_list, (Scope){0}) &&
         need_formula(parser, &body) && expect_close(parser, '}', start);
    Formula both = {.kind = FORMULA_AND};
    value_give_formula(&both, value);
    value_give_formula(&both, &body);
    value_set_formula(value, both);
    return ok;
}

static bool add_bound(Parser *parser, Formula *whole, const Value *member, int signs, const Value *bound) {
    Value left CLEARED_BY(value_clear) = value_copy(member);
    /* Each coordinate lies in the interval, whatever its ends are. */
    if (left.kind == VALUE_TUPLE && bound->kind != VALUE_TUPLE) left.kind = VALUE_GROUP;
    return located(parser, bound->start, relation_add(&parser->work, whole, &left, signs, bound));
}

static bool parse_items(Parser *parser, Value *items) {
    items->kind = VALUE_TUPLE;
    return parse_sum(parser, PUSH(items->parts, items->count)) &&
           parse_more_items(parser, items, TOKEN_COMMA);
}

static bool add_choices(Parser *parser, Formula *whole, const Value *member, const Value *choices) {
    const bool of_each =
        member->kind == VALUE_GROUP || (member->kind == VALUE_TUPLE && choices->parts->kind != VALUE_TUPLE);
    bool ok = true;
    for (slong i = 0; ok && of_each && i < member->count; i++)
        ok = add_choices(parser, whole, member->parts + i, choices);
    if (of_each) return ok;
    Formula either = {.kind = FORMULA_OR};
    for (slong i = 0; ok && i < choices->count; i++)
        ok = add_bound(parser, &either, member, SIGN_ZERO, choices->parts + i);
    formula_add(whole, either);
    return ok;
}

/* Passes the power of [0, 1]^2, which must be the number of coordinates. */
static bool skip_power(Parser *parser, const Value *member) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    slong power = 0;
    if (lexer->kind == TOKEN_SUPERSCRIPT) power = fmpz_get_si(fmpq_numref(lexer->number));
    else if (lexer->kind != TOKEN_POWER) return true;
    const bool raised = lexer->kind == TOKEN_SUPERSCRIPT;
    if (!lexer_next(lexer) || (!raised && !parse_integer(parser, &power))) return false;
    return (member->kind == VALUE_TUPLE && power == member->count) ||
           fault_at(parser, start, "list as many coordinates as this power has");
}

/* [a, b], (a, b] or {a, b, c} */
static bool parse_domain(Parser *parser, Formula *whole, const Value *member) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const int bracket = lexer->detail;
    if (lexer->kind != TOKEN_OPEN || !is_among((char)bracket, ")]}"))
        return fail(lexer->error, "expected the reals, an interval or a finite set: sets are real here");
    Value items CLEARED_BY(value_clear) = {0};
    bool ok = lexer_next(lexer) && enclosed(parser, &items, parse_items, (Scope){.commas = COMMAS_SEPARATE});
    if (ok && bracket == '}')
        ok = expect_close(parser, '}', start) && add_choices(parser, whole, member, &items);
    else if (ok && (items.count != 2 || lexer->kind != TOKEN_CLOSE || !is_among((char)lexer->detail, ")]")))
        ok = fault_at(parser, start, "an interval has two ends, as in [0, 1] or (0, 1]");
    else if (ok)
        ok = add_bound(parser, whole, member, bracket == ']' ? SIGNS_GE : SIGN_POSITIVE, items.parts) &&
             add_bound(parser, whole, member, lexer->detail == ']' ? SIGNS_LE : SIGN_NEGATIVE,
                       items.parts + 1);
    return ok && lexer_next(lexer) && skip_power(parser, member);
}

/* A domain, or a product of one for each coordinate. */
static bool parse_domains(Parser *parser, Formula *whole, const Value *member) {
    Lexer *lexer = &parser->lexer;
    Lexer ahead = lexer_fork(lexer);
    /* From inside the first interval, the search stops just past its end. */
    const bool is_product = member->kind == VALUE_TUPLE && member->count > 1 && lexer_next(&ahead) &&
                            !skip_until(&ahead, ends_header) && ahead.kind == TOKEN_TIMES;
    lexer_clear(&ahead);
    if (!is_product) return parse_domain(parser, whole, member);
    bool ok = true;
    for (slong i = 0; ok && i < member->count; i++)
        ok = (!i || expect(parser, TOKEN_TIMES, "expected an interval for each coordinate")) &&
             parse_domain(parser, whole, member->parts + i);
    return ok;
}

static bool parse_union(Parser *parser, Formula *whole, const Value *member) {
    Lexer *lexer = &parser->lexer;
    Formula either = {.kind = FORMULA_OR};
    bool ok = true;
    for (bool more = true; ok && more;) {
        Formula piece = {.kind = FORMULA_AND};
        ok = parse_domains(parser, &piece, member);
        formula_add(&either, piece);
        more = member->kind < VALUE_TUPLE &&
               spelling_match("∪ \\cup", lexer->text + lexer->start, &(size_t){0}) >= 0;
        ok = ok && (!more || lexer_next(lexer));
    }
    formula_add(whole, either);
    return ok;
}

bool parse_membership(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const bool negated = !lexer->detail;
    if (value->kind == VALUE_FORMULA) return value_refuse(&parser->work, value, value);
    if (negated && value->kind == VALUE_GROUP)
        return fail(lexer->error, "say this of one variable at a time");
    Formula condition = {.kind = FORMULA_AND};
    /* Whatever is real lies below this, and a root is real only where its radicand is not negative. */
    const Value infinity = {.kind = VALUE_INFINITY, .sign = 1, .start = lexer->start};
    bool ok = lexer_next(lexer);
    if (ok && lexer->kind != TOKEN_SPACE_NAME) ok = parse_union(parser, &condition, value);
    else if (ok && lexer->detail != AMBIENT_AFFINE)
        ok = fail(lexer->error, "a sphere or a projective space is named in braces: { (x, y) in S^1 : ... }");
    else if (ok)
        ok = check_dimension(parser, value->kind == VALUE_TUPLE ? value->count : 1) &&
             add_bound(parser, &condition, value, SIGN_NEGATIVE, &infinity) && lexer_next(lexer);
    if (negated) formula_negate(&condition);
    value_set_formula(value, condition);
    return ok;
}
