/* The functions of other systems that give polynomials or conditions, such as Sqrt[2] and And(a, b). */
#include "numbers/coefficients.h"
#include "read/formula/grammar.h"
#include "read/formula/words.h"

/* Each apply_ function turns the tuple of the arguments into the result. */
static bool apply_power(Parser *parser, Value *arguments, slong numerator, slong denominator) {
    value_keep_part(arguments, 0);
    return value_raise(&parser->work, arguments, &(const fmpq){numerator, denominator});
}

/* The second argument as a positive whole number, or 0 after a failure. */
static slong second_as_count(Parser *parser, Value *arguments) {
    slong count = 0;
    if (value_get_integer(&parser->work, &count, arguments->parts + 1) && count > 0) return count;
    fail(parser->work.error, "the second argument must be a positive whole number");
    return 0;
}

/* Passes the "~ 1.25992" that is printed after a root. */
static void skip_approximation(Lexer *lexer) {
    const char *at = skip_blanks(lexer_cursor(lexer));
    if (!spelling_skip("~ ≈ \\approx", &at)) return;
    at = skip_blanks(at);
    const bool boxed = spelling_skip("\\mbox{", &at);
    at += *at == '-';
    if (!is_digit(*at)) return;
    at += strspn(at, "0123456789.");
    if (*at == 'e') at += 1 + is_among(at[1], "+-") + count_digits(at + 1 + is_among(at[1], "+-"));
    if (!boxed || *at == '}') lexer_emit(lexer, lexer->kind, lexer->detail, at + boxed);
}

static bool apply_root(Parser *parser, Value *arguments, Function function) {
    const slong count = second_as_count(parser, arguments);
    if (!count) return false;
    if (function == FUNCTION_SURD || value_is_number(&parser->work, arguments->parts))
        return apply_power(parser, arguments, 1, count);
    value_keep_part(arguments, 0);
    skip_approximation(&parser->lexer);
    if (arguments->kind != VALUE_POLY) return value_refuse(&parser->work, arguments, arguments);
    return poly_real_root(&arguments->poly, &parser->work.parsed->names, count, parser->work.error);
}

static bool apply_size(Parser *parser, Value *arguments, Function function) {
    if (arguments->count == 2 && second_as_count(parser, arguments) != 2)
        return fail(parser->work.error, "%s", OTHER_NORMS);
    value_keep_part(arguments, 0);
    if (function == FUNCTION_NORM) return value_norm(&parser->work, arguments);
    if (arguments->kind == VALUE_TUPLE) return value_refuse(&parser->work, arguments, arguments);
    return value_abs(&parser->work, arguments);
}

/* max(x, y) and max([x, y]) are the same. */
static bool apply_extremum(Parser *parser, Value *arguments, ValueKind kind) {
    if (arguments->count == 1 && arguments->parts->kind == VALUE_TUPLE) value_keep_part(arguments, 0);
    return value_extremum(&parser->work, arguments, kind);
}

static bool add(const ValueContext *work, Value *a, Value *b) { return value_add(work, a, b, 1); }

static bool fold(Parser *parser, Value *arguments, bool (*combine)(const ValueContext *, Value *, Value *)) {
    bool ok = true;
    for (slong i = 1; ok && i < arguments->count; i++)
        ok = combine(&parser->work, arguments->parts, arguments->parts + i);
    value_keep_part(arguments, 0);
    value_normalise(arguments);
    return ok;
}

static bool apply_logic(Parser *parser, Value *arguments, Function function) {
    for (slong i = 0; i < arguments->count; i++)
        if (arguments->parts[i].kind != VALUE_FORMULA)
            return fail(parser->work.error, "argument %ld needs a relation, such as '<= 0'", i + 1);
    if (function == FUNCTION_IMPLIES) formula_negate(&arguments->parts->formula);
    Formula joined = {.kind = function == FUNCTION_AND ? FORMULA_AND : FORMULA_OR};
    for (slong i = 0; i < arguments->count; i++) value_give_formula(&joined, arguments->parts + i);
    value_set_formula(arguments, joined);
    return true;
}

static bool apply_region(Parser *parser, Value *arguments) {
    if (!list_variables(parser, arguments->parts + 1, AMBIENT_AFFINE)) return false;
    value_keep_part(arguments, 0);
    return need_formula(parser, arguments);
}

/* Eq(p) is p = 0, and Less[a, b, c] is a chain. */
static bool apply_relation(Parser *parser, Value *arguments, int signs) {
    if (signs == SIGNS_NE && arguments->count > 2)
        return fail(parser->work.error, "a chain with '!=' is ambiguous: join the relations with 'and'");
    if (arguments->count == 1) (void)PUSH(arguments->parts, arguments->count);
    Formula chain = {.kind = FORMULA_AND};
    bool ok = true;
    for (slong i = 1; ok && i < arguments->count; i++)
        ok = relation_add(&parser->work, &chain, arguments->parts + i - 1, signs, arguments->parts + i);
    value_set_formula(arguments, chain);
    return ok;
}

static bool parse_arguments(Parser *parser, Value *arguments) {
    arguments->kind = VALUE_TUPLE;
    for (;;) {
        if (!parse_condition(parser, PUSH(arguments->parts, arguments->count))) return false;
        if (parser->lexer.kind != TOKEN_COMMA) return true;
        if (!lexer_next(&parser->lexer)) return false;
    }
}

/* Inequality[0, Less, x, LessEqual, 1] */
static bool parse_inequality(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    Formula chain = {.kind = FORMULA_AND};
    bool ok = parse_sum(parser, value);
    while (ok && lexer->kind == TOKEN_COMMA && (ok = lexer_next(lexer))) {
        const int signs = lexer->kind == TOKEN_NAME ? word_relation(lexer->name.data, lexer->name.length) : 0;
        Value right = {0};
        ok = (signs || fail(lexer->error, "expected a relation, such as LessEqual")) && lexer_next(lexer) &&
             expect(parser, TOKEN_COMMA, "expected a comma") && parse_sum(parser, &right) &&
             located(parser, right.start, relation_add(&parser->work, &chain, value, signs, &right));
        value_clear(value);
        *value = right;
    }
    value_set_formula(value, chain);
    return ok;
}

/* Subscript[x, 1, 2] */
static bool parse_subscripted(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    if (lexer->kind != TOKEN_NAME) return fail(lexer->error, "expected the name of a variable");
    Text name CLEARED_BY(text_clear) = {0};
    text_add(&name, lexer->name.data);
    bool ok = lexer_next(lexer);
    while (ok && lexer->kind == TOKEN_COMMA) {
        slong index = 0;
        ok = lexer_next(lexer) && parse_integer(parser, &index);
        if (ok && (index < 0 || name.length + 11 > LIMIT_NAME))
            ok = fault_at(parser, start, "a name takes a few subscripts, each from 0 on");
        text_add(&name, "_");
        text_add_integer(&name, &(const fmpz){index});
    }
    ok = ok && set_variable(parser, value, name.data, name.length, start);
    return ok;
}

/* Element[x, Reals], and Element[x | y, Reals] */
static bool parse_element(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    value->kind = VALUE_GROUP;
    parser->scope.open_bars = 1;
    if (!parse_sum(parser, PUSH(value->parts, value->count)) || !parse_more_items(parser, value, TOKEN_BAR))
        return false;
    if (lexer->kind != TOKEN_COMMA) return fail(lexer->error, "expected a comma");
    lexer_emit(lexer, TOKEN_IN, 1, lexer_cursor(lexer));
    return parse_membership(parser, value);
}

static bool takes(Parser *parser, const Value *arguments, slong fewest, slong most) {
    return (arguments->count >= fewest && arguments->count <= most) ||
           fail(parser->work.error, "this function takes another number of arguments");
}

static bool apply(Parser *parser, Value *arguments, Function function) {
    switch (function) {
    case FUNCTION_SQRT: return takes(parser, arguments, 1, 1) && apply_power(parser, arguments, 1, 2);
    case FUNCTION_CBRT: return takes(parser, arguments, 1, 1) && apply_power(parser, arguments, 1, 3);
    case FUNCTION_SQUARE: return takes(parser, arguments, 1, 1) && apply_power(parser, arguments, 2, 1);
    case FUNCTION_SURD:
    case FUNCTION_ROOT: return takes(parser, arguments, 2, 2) && apply_root(parser, arguments, function);
    case FUNCTION_ABS: return takes(parser, arguments, 1, 1) && apply_size(parser, arguments, function);
    case FUNCTION_NORM: return takes(parser, arguments, 1, 2) && apply_size(parser, arguments, function);
    case FUNCTION_MAX: return apply_extremum(parser, arguments, VALUE_MAX);
    case FUNCTION_MIN: return apply_extremum(parser, arguments, VALUE_MIN);
    case FUNCTION_POWER: return takes(parser, arguments, 2, 2) && fold(parser, arguments, value_power);
    case FUNCTION_RATIO: return takes(parser, arguments, 1, 2) && fold(parser, arguments, value_divide);
    case FUNCTION_PLUS: return fold(parser, arguments, add);
    case FUNCTION_TIMES: return fold(parser, arguments, value_multiply);
    case FUNCTION_AND:
    case FUNCTION_OR: return apply_logic(parser, arguments, function);
    case FUNCTION_IMPLIES: return takes(parser, arguments, 2, 2) && apply_logic(parser, arguments, function);
    case FUNCTION_REGION: return takes(parser, arguments, 2, 2) && apply_region(parser, arguments);
    default: return true; /* reading was all */
    }
}

static Rule *arguments_rule(Function function) {
    switch (function) {
    case FUNCTION_INEQUALITY: return parse_inequality;
    case FUNCTION_SUBSCRIPT: return parse_subscripted;
    case FUNCTION_ELEMENT: return parse_element;
    default: return parse_arguments;
    }
}

bool parse_call(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const Function function = lexer->kind == TOKEN_AND  ? FUNCTION_AND
                              : lexer->kind == TOKEN_OR ? FUNCTION_OR
                                                        : (Function)lexer->detail;
    const int signs = function == FUNCTION_RELATION ? word_relation(lexer->name.data, lexer->name.length) : 0;
    if (function == FUNCTION_TRANSCENDENTAL || function == FUNCTION_SUM || function == FUNCTION_PRODUCT)
        return fail(lexer->error, "'%s' is not allowed here: a formula is made of polynomials",
                    lexer->name.data);
    if (!lexer_next(lexer)) return false;
    const size_t opened = lexer->start;
    const int bracket = lexer->detail;
    if (bracket == BRACKET_ABS || bracket == BRACKET_NORM) return fail(lexer->error, "expected '('");
    /* The variable of root(x^3 - 2, 1) is no variable of the text. */
    parser->unused_depth += function == FUNCTION_ROOT;
    const bool ok = expect(parser, TOKEN_OPEN, "expected '('") &&
                    enclosed(parser, value, arguments_rule(function), (Scope){.commas = COMMAS_SEPARATE});
    parser->unused_depth -= function == FUNCTION_ROOT;
    return ok && expect_close(parser, bracket, opened) &&
           located(parser, start,
                   signs ? apply_relation(parser, value, signs) : apply(parser, value, function));
}
