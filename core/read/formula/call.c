/* The functions of other systems that give polynomials or conditions, such as Sqrt[2] and And(a, b). */
#include "numbers/coefficients.h"
#include "read/formula/grammar.h"
#include "read/formula/words.h"
#include "read/spelling.h"

/* Each of these turns the tuple of the arguments into the result. */
typedef bool Action(Parser *parser, Value *arguments);

static bool apply_root(Parser *parser, Value *arguments, slong index) {
    value_keep_part(arguments, 0);
    return value_raise(&parser->work, arguments, &(const fmpq){1, index});
}

static bool apply_sqrt(Parser *parser, Value *arguments) { return apply_root(parser, arguments, 2); }
static bool apply_cbrt(Parser *parser, Value *arguments) { return apply_root(parser, arguments, 3); }

/* The second argument as a positive whole number, or 0 after a failure. */
static slong second_as_count(Parser *parser, Value *arguments) {
    fmpq_t number;
    fmpq_init(number);
    const bool ok = value_get_rational(&parser->work, number, arguments->parts + 1) &&
                    fmpz_is_one(fmpq_denref(number)) && fmpq_sgn(number) > 0 &&
                    fmpz_bits(fmpq_numref(number)) < 30;
    const slong count = ok ? fmpz_get_si(fmpq_numref(number)) : 0;
    fmpq_clear(number);
    if (!ok) fail(parser->work.error, "the second argument must be a positive whole number");
    return count;
}

static bool apply_surd(Parser *parser, Value *arguments) {
    const slong index = second_as_count(parser, arguments);
    return index && apply_root(parser, arguments, index);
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

static bool apply_real_root(Parser *parser, Value *arguments) {
    if (value_is_number(&parser->work, arguments->parts)) return apply_surd(parser, arguments);
    const slong rank = second_as_count(parser, arguments);
    value_keep_part(arguments, 0);
    skip_approximation(&parser->lexer);
    if (arguments->kind != VALUE_POLY) return value_refuse(&parser->work, arguments, arguments);
    return rank && poly_real_root(&arguments->poly, &parser->work.parsed->names, rank, parser->work.error);
}

static bool apply_abs(Parser *parser, Value *arguments) {
    value_keep_part(arguments, 0);
    if (arguments->kind == VALUE_TUPLE) return value_refuse(&parser->work, arguments, arguments);
    return value_abs(&parser->work, arguments);
}

/* max(x, y) and max([x, y]) are the same. */
static void unwrap_list(Value *arguments) {
    if (arguments->count == 1 && arguments->parts->kind == VALUE_TUPLE) value_keep_part(arguments, 0);
}

static bool apply_norm(Parser *parser, Value *arguments) {
    if (arguments->count == 2 && second_as_count(parser, arguments) != 2)
        return fail(parser->work.error, "only the Euclidean norm is read: write others with abs and max");
    value_keep_part(arguments, 0);
    return value_norm(&parser->work, arguments);
}

static bool apply_max(Parser *parser, Value *arguments) {
    unwrap_list(arguments);
    return value_extremum(&parser->work, arguments, VALUE_MAX);
}

static bool apply_min(Parser *parser, Value *arguments) {
    unwrap_list(arguments);
    return value_extremum(&parser->work, arguments, VALUE_MIN);
}

static bool apply_square(Parser *parser, Value *arguments) {
    value_keep_part(arguments, 0);
    return value_raise(&parser->work, arguments, &(const fmpq){2, 1});
}

static bool apply_power(Parser *parser, Value *arguments) {
    fmpq_t exponent;
    fmpq_init(exponent);
    bool ok = value_get_rational(&parser->work, exponent, arguments->parts + 1) ||
              fail(parser->work.error, "an exponent must be a rational number");
    value_keep_part(arguments, 0);
    ok = ok && value_raise(&parser->work, arguments, exponent);
    fmpq_clear(exponent);
    return ok;
}

static bool fold(Parser *parser, Value *arguments, bool (*combine)(const ValueContext *, Value *, Value *)) {
    bool ok = true;
    for (slong i = 1; ok && i < arguments->count; i++)
        ok = combine(&parser->work, arguments->parts, arguments->parts + i);
    value_keep_part(arguments, 0);
    return ok;
}

static bool apply_ratio(Parser *parser, Value *arguments) { return fold(parser, arguments, value_divide); }
static bool apply_times(Parser *parser, Value *arguments) { return fold(parser, arguments, value_multiply); }

static bool apply_plus(Parser *parser, Value *arguments) {
    bool ok = true;
    for (slong i = 1; ok && i < arguments->count; i++)
        ok = value_add(&parser->work, arguments->parts, arguments->parts + i, 1);
    value_keep_part(arguments, 0);
    value_normalise(arguments);
    return ok;
}

static bool join_conditions(Parser *parser, Value *arguments, FormulaKind kind) {
    for (slong i = 0; i < arguments->count; i++)
        if (arguments->parts[i].kind != VALUE_FORMULA)
            return fail(parser->work.error, "argument %ld needs a relation, such as '<= 0'", i + 1);
    Formula joined = {.kind = kind};
    for (slong i = 0; i < arguments->count; i++) {
        formula_add(&joined, arguments->parts[i].formula);
        arguments->parts[i].formula = (Formula){0};
    }
    value_set_formula(arguments, joined);
    return true;
}

static bool apply_and(Parser *parser, Value *arguments) {
    return join_conditions(parser, arguments, FORMULA_AND);
}
static bool apply_or(Parser *parser, Value *arguments) {
    return join_conditions(parser, arguments, FORMULA_OR);
}

static bool apply_implies(Parser *parser, Value *arguments) {
    formula_negate(&arguments->parts->formula);
    return apply_or(parser, arguments);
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

/* The variable of root(x^3 - 2, 1) is no variable of the text. */
static bool parse_bound_arguments(Parser *parser, Value *arguments) {
    parser->unused_depth++;
    const bool ok = parse_arguments(parser, arguments);
    parser->unused_depth--;
    return ok;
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
    Text name = {0};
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
    text_clear(&name);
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

typedef struct {
    Rule *read;
    Action *apply; /* or NULL, if reading is all */
    slong fewest, most;
} Signature;

static const Signature SIGNATURES[] = {
    [FUNCTION_SQRT] = {parse_arguments, apply_sqrt, 1, 1},
    [FUNCTION_CBRT] = {parse_arguments, apply_cbrt, 1, 1},
    [FUNCTION_SURD] = {parse_arguments, apply_surd, 2, 2},
    [FUNCTION_ROOT] = {parse_bound_arguments, apply_real_root, 2, 2},
    [FUNCTION_ABS] = {parse_arguments, apply_abs, 1, 1},
    [FUNCTION_NORM] = {parse_arguments, apply_norm, 1, 2},
    [FUNCTION_MAX] = {parse_arguments, apply_max, 1, WORD_MAX},
    [FUNCTION_MIN] = {parse_arguments, apply_min, 1, WORD_MAX},
    [FUNCTION_SQUARE] = {parse_arguments, apply_square, 1, 1},
    [FUNCTION_POWER] = {parse_arguments, apply_power, 2, 2},
    [FUNCTION_RATIO] = {parse_arguments, apply_ratio, 1, 2},
    [FUNCTION_PLUS] = {parse_arguments, apply_plus, 1, WORD_MAX},
    [FUNCTION_TIMES] = {parse_arguments, apply_times, 1, WORD_MAX},
    [FUNCTION_AND] = {parse_arguments, apply_and, 1, WORD_MAX},
    [FUNCTION_OR] = {parse_arguments, apply_or, 1, WORD_MAX},
    [FUNCTION_IMPLIES] = {parse_arguments, apply_implies, 2, 2},
    [FUNCTION_INEQUALITY] = {.read = parse_inequality},
    [FUNCTION_SUBSCRIPT] = {.read = parse_subscripted},
    [FUNCTION_ELEMENT] = {.read = parse_element},
    [FUNCTION_REGION] = {parse_arguments, apply_region, 2, 2},
    [FUNCTION_RELATION] = {.read = parse_arguments},
    [FUNCTION_TRANSCENDENTAL] = {0},
};

bool parse_call(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    const Function function = lexer->kind == TOKEN_AND  ? FUNCTION_AND
                              : lexer->kind == TOKEN_OR ? FUNCTION_OR
                                                        : (Function)lexer->detail;
    const Signature *signature = SIGNATURES + function;
    const int signs = function == FUNCTION_RELATION ? word_relation(lexer->name.data, lexer->name.length) : 0;
    if (!signature->read)
        return fail(lexer->error, "'%s' is not allowed here: a formula is made of polynomials",
                    lexer->name.data);
    if (!lexer_next(lexer)) return false;
    const size_t opened = lexer->start;
    const int bracket = lexer->detail;
    if (bracket == BRACKET_ABS || bracket == BRACKET_NORM) return fail(lexer->error, "expected '('");
    if (!expect(parser, TOKEN_OPEN, "expected '('") ||
        !enclosed(parser, value, signature->read, (Scope){.commas = COMMAS_SEPARATE}) ||
        !expect_close(parser, bracket, opened))
        return false;
    if (signs) return located(parser, start, apply_relation(parser, value, signs));
    if (!signature->apply) return true;
    if (value->count < signature->fewest || value->count > signature->most)
        return fault_at(parser, start, "this function takes another number of arguments");
    return located(parser, start, signature->apply(parser, value));
}
