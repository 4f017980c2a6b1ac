#include "read/parse.h"

#include "read/lexer.h"

typedef struct {
    Lexer lexer;
    Parsed *result;
    const Names *declared;
    slong depth, name_count;
} Parser;

/* What a part of the text means. Brackets may hold either kind. */
typedef struct {
    bool is_formula;
    Poly poly;
    Formula formula;
    size_t start;
} Value;

typedef bool Rule(Parser *parser, Value *value);
static Rule parse_list, parse_signed;

static void value_clear(Value *value) {
    poly_clear(&value->poly), formula_clear(&value->formula);
    value->is_formula = false;
}

static bool fault_at(Parser *parser, size_t offset, const char *message) {
    parser->lexer.start = offset;
    return fail(parser->lexer.error, "%s", message);
}

/* Points an error that was already worded at an offset. */
static bool located(Parser *parser, size_t offset, bool ok) {
    if (!ok) parser->lexer.start = offset;
    return ok;
}

static bool need_poly(Parser *parser, const Value *value) {
    return !value->is_formula ||
           fault_at(parser, value->start, "this is a condition, where a polynomial is needed");
}

static bool need_formula(Parser *parser, const Value *value) {
    return value->is_formula || fault_at(parser, value->start, "this needs a relation, such as '<= 0'");
}

static bool nested(Parser *parser, Value *value, Rule *rule) {
    if (++parser->depth > LIMIT_NESTING)
        return fail(parser->lexer.error, "the nesting passes the limit of %d levels", LIMIT_NESTING);
    const bool ok = rule(parser, value);
    parser->depth--;
    return ok;
}

/* x₁ and x[1] read as x_1, or as x1 when only that was declared. */
static slong variable_index(Parser *parser) {
    Text *name = &parser->lexer.name;
    char *mark = strchr(name->data, '_');
    if (mark && names_find(parser->declared, name->data, name->length) < 0) {
        char joined[LIMIT_NAME + 1];
        (void)snprintf(joined, sizeof joined, "%.*s%s", (int)(mark - name->data), name->data, mark + 1);
        if (names_find(parser->declared, joined, name->length - 1) >= 0)
            memcpy(name->data, joined, name->length--);
    }
    const slong index = names_add(&parser->result->names, name->data, name->length);
    if (index == parser->name_count)
        *PUSH(parser->result->first_use, parser->name_count) = parser->lexer.start;
    return index;
}

/* x(x - 1) is a product, but f(x) and gamma(x + 1) look like calls. */
static bool looks_like_call(const Parser *parser) {
    const Lexer *lexer = &parser->lexer;
    const char *next = lexer->text + lexer->at,
               *letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    if ((*next != '(' && *next != '[') ||
        names_find(parser->declared, lexer->name.data, lexer->name.length) >= 0)
        return false;
    const size_t argument = strspn(next + 1, letters);
    const char after = next[1 + argument + strspn(next + 1 + argument, "0123456789")];
    return strspn(lexer->name.data, letters) > 1 || (after && strchr(")],", after));
}

static bool parse_variable(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    if (looks_like_call(parser))
        return fail(lexer->error,
                    "'%s' is used like a function, which is not allowed: for a product write %s*(...)",
                    lexer->name.data, lexer->name.data);
    const Power power = {(int32_t)variable_index(parser), 1};
    if (power.variable >= LIMIT_VARIABLES)
        return fail(lexer->error, "this passes the limit of %d variables", LIMIT_VARIABLES);
    poly_push(&value->poly, &(const fmpq){1, 1}, &power, 1);
    return true;
}

/* Reads a number, a name or brackets, and stops on its last token. */
static bool parse_operand(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = value->start = lexer->start;
    const int detail = lexer->detail;
    switch (lexer->kind) {
    case TOKEN_NUMBER: poly_push(&value->poly, lexer->number, NULL, 0); return true;
    case TOKEN_NAME: return parse_variable(parser, value);
    case TOKEN_TRUTH:
        value->is_formula = true, value->formula.kind = detail ? FORMULA_AND : FORMULA_OR;
        return true;
    case TOKEN_OPEN:
        if (!lexer_next(lexer) || !nested(parser, value, parse_list)) return false;
        value->start = start;
        if (lexer->kind == TOKEN_END) return fault_at(parser, start, "this bracket is never closed");
        return (lexer->kind == TOKEN_CLOSE && lexer->detail == detail) ||
               fail(lexer->error, "expected '%c'", detail);
    case TOKEN_END: return fail(lexer->error, "the text ends where a number, a variable or '(' is expected");
    default:
        if (lexer->text[start] == '|')
            return fail(lexer->error, "absolute values and norms are not polynomials: square both sides");
        return fail(lexer->error, "expected a number, a variable or '('");
    }
}

static bool divide(Parser *parser, Value *value, const Value *divisor) {
    fmpq_t number;
    fmpq_init(number);
    bool ok = need_poly(parser, value) && need_poly(parser, divisor);
    if (ok && !poly_get_constant(number, &divisor->poly))
        ok = fault_at(parser, divisor->start, "division by a variable does not give a polynomial");
    if (ok && fmpq_is_zero(number)) ok = fault_at(parser, divisor->start, "division by zero");
    if (ok) fmpq_inv(number, number), poly_scale(&value->poly, number);
    fmpq_clear(number);
    return ok;
}

static bool parse_primary(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    if (lexer->kind != TOKEN_FRACTION) return parse_operand(parser, value) && lexer_next(lexer);
    Value divisor = {0};
    const bool ok = lexer_next_digit(lexer) && parse_operand(parser, value) && lexer_next_digit(lexer) &&
                    parse_operand(parser, &divisor) && divide(parser, value, &divisor) && lexer_next(lexer);
    value_clear(&divisor);
    return ok;
}

static bool raise_to(Parser *parser, Value *base, const Value *exponent) {
    fmpq_t number;
    fmpq_init(number);
    bool ok = need_poly(parser, base) && need_poly(parser, exponent);
    if (ok && (!poly_get_constant(number, &exponent->poly) || !fmpz_is_one(fmpq_denref(number))))
        ok = fault_at(parser, exponent->start, "an exponent must be a whole number");
    if (ok && fmpz_bits(fmpq_numref(number)) > 30)
        ok = fault_at(parser, exponent->start, "this exponent passes the limit of 2^30");
    ok = ok &&
         located(parser, exponent->start,
                 poly_pow(&base->poly, &base->poly, fmpz_get_si(fmpq_numref(number)), parser->lexer.error));
    fmpq_clear(number);
    return ok;
}

static bool parse_power(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    if (!parse_primary(parser, value)) return false;
    if (lexer->kind != TOKEN_POWER && lexer->kind != TOKEN_SUPERSCRIPT) return true;
    Value exponent = {.start = lexer->start};
    const bool raised = lexer->kind == TOKEN_SUPERSCRIPT;
    if (raised) poly_push(&exponent.poly, lexer->number, NULL, 0);
    const bool ok = lexer_next(lexer) && (raised || nested(parser, &exponent, parse_signed)) &&
                    raise_to(parser, value, &exponent);
    value_clear(&exponent);
    return ok;
}

static bool parse_signed(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    if (lexer->kind != TOKEN_PLUS && lexer->kind != TOKEN_MINUS) return parse_power(parser, value);
    const int sign = lexer->kind == TOKEN_PLUS ? 1 : -1;
    if (!lexer_next(lexer) || !nested(parser, value, parse_signed) || !need_poly(parser, value)) return false;
    Poly result = {0};
    poly_append(&result, &value->poly, sign);
    poly_move(&value->poly, &result);
    return true;
}

static bool parse_product(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    Value factor = {0};
    bool bare_number = lexer->kind == TOKEN_NUMBER, ok = parse_signed(parser, value);
    for (TokenKind last = TOKEN_END; ok; value_clear(&factor), bare_number = false) {
        const TokenKind kind = lexer->kind;
        const bool written = kind == TOKEN_TIMES || kind == TOKEN_DIVIDE;
        if (kind == TOKEN_NUMBER)
            ok = fail(lexer->error, "an operator is missing before this number: '*' or '^'?");
        else if (!written && kind != TOKEN_NAME && kind != TOKEN_OPEN && kind != TOKEN_FRACTION) break;
        else if (!written && last == TOKEN_DIVIDE && !lexer->after_space)
            ok = fail(lexer->error, "a/bc is ambiguous: write a/b*c, or a/(b*c)");
        else if (kind == TOKEN_FRACTION && bare_number)
            ok = fail(lexer->error, "a number before a fraction is ambiguous: write '+' or '*'");
        ok = ok && (!written || lexer_next(lexer)) && parse_signed(parser, &factor);
        if (kind == TOKEN_DIVIDE) ok = ok && divide(parser, value, &factor);
        else
            ok = ok && need_poly(parser, value) && need_poly(parser, &factor) &&
                 located(parser, factor.start,
                         poly_mul(&value->poly, &value->poly, &factor.poly, lexer->error));
        last = kind;
    }
    return ok;
}

/* The terms are gathered first and sorted once. */
static bool parse_sum(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    Value term = {0};
    bool ok = parse_product(parser, value), gathered = false;
    for (; ok && (lexer->kind == TOKEN_PLUS || lexer->kind == TOKEN_MINUS);
         value_clear(&term), gathered = true) {
        const int sign = lexer->kind == TOKEN_PLUS ? 1 : -1;
        ok = need_poly(parser, value) && lexer_next(lexer) && parse_product(parser, &term) &&
             need_poly(parser, &term);
        poly_append(&value->poly, &term.poly, sign);
        if (ok && value->poly.length > LIMIT_TERMS)
            ok = fail(lexer->error, "this passes the limit of %d terms", LIMIT_TERMS);
    }
    if (gathered) poly_normalise(&value->poly);
    return ok;
}

static bool parse_chain(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    Parsed *result = parser->result;
    if (!parse_sum(parser, value)) return false;
    if (lexer->kind != TOKEN_RELATION) return true;
    Value right = {0};
    bool ok = need_poly(parser, value);
    for (int last = 0; ok && lexer->kind == TOKEN_RELATION; value_clear(&right)) {
        const int signs = lexer->detail;
        if (last && (last == SIGNS_NE || signs == SIGNS_NE))
            ok = fail(lexer->error, "a chain with '!=' is ambiguous: join the relations with 'and'");
        ok = ok && lexer_next(lexer) && parse_sum(parser, &right) && need_poly(parser, &right);
        poly_append(&value->poly, &right.poly, -1);
        poly_normalise(&value->poly);
        formula_add(&value->formula, formula_atom(result->count, signs));
        poly_move(PUSH(result->polys, result->count), &value->poly);
        poly_move(&value->poly, &right.poly);
        last = signs;
    }
    poly_clear(&value->poly);
    value->is_formula = true;
    return ok;
}

static bool parse_negation(Parser *parser, Value *value) {
    if (parser->lexer.kind != TOKEN_NOT) return parse_chain(parser, value);
    if (!lexer_next(&parser->lexer) || !nested(parser, value, parse_negation) || !need_formula(parser, value))
        return false;
    formula_negate(&value->formula);
    return true;
}

static bool parse_joined(Parser *parser, Value *value, Rule *rule, TokenKind joint) {
    if (!rule(parser, value)) return false;
    if (parser->lexer.kind != joint) return true;
    Formula joined = {.kind = joint == TOKEN_OR ? FORMULA_OR : FORMULA_AND};
    const size_t start = value->start;
    bool ok = true;
    while (ok && (ok = need_formula(parser, value))) {
        formula_add(&joined, value->formula);
        value->formula = (Formula){0}, value->is_formula = false;
        if (parser->lexer.kind != joint) break;
        ok = lexer_next(&parser->lexer);
        /* "a, b, and c" */
        if (ok && joint == TOKEN_SEPARATOR && parser->lexer.kind == TOKEN_AND)
            ok = lexer_next(&parser->lexer);
        ok = ok && rule(parser, value);
    }
    value_clear(value);
    *value = (Value){.is_formula = true, .formula = joined, .start = start};
    return ok;
}

static bool parse_conjunction(Parser *parser, Value *value) {
    return parse_joined(parser, value, parse_negation, TOKEN_AND);
}

static bool parse_disjunction(Parser *parser, Value *value) {
    return parse_joined(parser, value, parse_conjunction, TOKEN_OR);
}

static bool parse_list(Parser *parser, Value *value) {
    return parse_joined(parser, value, parse_disjunction, TOKEN_SEPARATOR);
}

bool parse_text(Parsed *result, const char *text, size_t length, const Names *declared, Error *error) {
    Parser parser = {.result = result, .declared = declared};
    Value value = {0};
    lexer_init(&parser.lexer, text, length, error);
    bool ok = lexer_next(&parser.lexer) && parse_list(&parser, &value);
    if (ok && parser.lexer.kind != TOKEN_END)
        ok = fail(error, parser.lexer.kind == TOKEN_CLOSE ? "this bracket was never opened"
                                                          : "expected an operator or a relation");
    result->fault = parser.lexer.start;
    result->is_formula = value.is_formula;
    result->formula = value.formula;
    if (!value.is_formula) poly_move(PUSH(result->polys, result->count), &value.poly);
    poly_clear(&value.poly);
    lexer_clear(&parser.lexer);
    return ok;
}

void parsed_clear(Parsed *parsed) {
    for (slong i = 0; i < parsed->count; i++) poly_clear(parsed->polys + i);
    flint_free(parsed->polys), flint_free(parsed->first_use);
    names_clear(&parsed->names), formula_clear(&parsed->formula);
    *parsed = (Parsed){0};
}
