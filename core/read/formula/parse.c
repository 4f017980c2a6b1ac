#include "read/formula/parse.h"

#include "numbers/coefficients.h"
#include "read/formula/grammar.h"

/* Reading a byte again counts as this share of a term. */
static const double TERMS_PER_BYTE = 0.1;

bool fault_at(Parser *parser, size_t offset, const char *message) {
    parser->lexer.start = offset;
    return fail(parser->lexer.error, "%s", message);
}

bool located(Parser *parser, size_t offset, bool ok) {
    if (!ok) parser->lexer.start = offset;
    return ok;
}

bool need_formula(Parser *parser, const Value *value) {
    return value->kind == VALUE_FORMULA ||
           fault_at(parser, value->start, "this needs a relation, such as '<= 0'");
}

bool expect(Parser *parser, TokenKind kind, const char *message) {
    return parser->lexer.kind == kind ? lexer_next(&parser->lexer) : fail(parser->lexer.error, "%s", message);
}

/* Words a token that no rule has a use for. */
static bool refuse_token(Parser *parser, const char *otherwise) {
    const char *message = otherwise;
    switch (parser->lexer.kind) {
    case TOKEN_SUBSCRIPT:
        message = "a subscript follows its name, and holds whole numbers or letters, as x_1 and x_{i,2} do";
        break;
    case TOKEN_FOR:
        message = "a quantifier needs a range in numbers, as in x_i >= 0 for i = 1, ..., 3";
        break;
    case TOKEN_DOTS: message = "an ellipsis stands between two terms, as in x1 + ... + x5"; break;
    default:
        if (starts_operand(parser)) message = "an operator, a comma or 'and' is missing before this";
    }
    return fail(parser->lexer.error, "%s", message);
}

bool expect_close(Parser *parser, int bracket, size_t opened) {
    const Lexer *lexer = &parser->lexer;
    char message[] = "expected ' '";
    if (lexer->kind == TOKEN_END) return fault_at(parser, opened, "this bracket is never closed");
    if (lexer->kind == TOKEN_CLOSE && (lexer->detail == bracket || lexer->detail == BRACKET_ANY)) return true;
    *(strrchr(message, ' ')) = (char)(bracket == BRACKET_NORM ? '|' : bracket);
    return refuse_token(parser, message);
}

bool nested(Parser *parser, Value *value, Rule *rule) {
    if (parser->depth == LIMIT_NESTING)
        return fail(parser->lexer.error, "the nesting passes the limit of %d levels", LIMIT_NESTING);
    parser->depth++;
    const bool ok = rule(parser, value);
    parser->depth--;
    return ok;
}

bool enclosed(Parser *parser, Value *value, Rule *rule, Scope scope) {
    const Scope outer = parser->scope;
    parser->scope = scope;
    const bool ok = nested(parser, value, rule);
    parser->scope = outer;
    return ok;
}

/* The factor 2 allows for a range such as i < j, which fills half of its square. */
bool parser_spend(Parser *parser, double terms) {
    parser->reread += terms;
    return (parser->reread <= LIMIT_TERMS && terms * parser->repeats <= 2.0 * LIMIT_TERMS) ||
           fail(parser->lexer.error, "this passes the limit of %d terms", LIMIT_TERMS);
}

bool parser_rewind(Parser *parser, Mark mark) {
    const size_t here = parser->lexer.at, bytes = here > mark.at ? here - mark.at : 0;
    return parser_spend(parser, 1 + TERMS_PER_BYTE * (double)bytes) && lexer_seek(&parser->lexer, mark);
}

static bool parse_negation(Parser *parser, Value *value) {
    if (parser->lexer.kind != TOKEN_NOT) return parse_chain(parser, value);
    if (!lexer_next(&parser->lexer) || !nested(parser, value, parse_negation) || !need_formula(parser, value))
        return false;
    formula_negate(&value->formula);
    return true;
}

/* Whether another part follows, and if so passes what joins it. */
typedef bool Joint(Parser *parser, bool *follows);

static bool parse_joined(Parser *parser, Value *value, Rule *rule, FormulaKind kind, Joint *joint) {
    bool follows = false;
    if (!rule(parser, value) || !joint(parser, &follows)) return false;
    if (!follows) return true;
    Formula joined = {.kind = kind};
    const size_t start = value->start;
    bool ok = true;
    while (ok && (ok = need_formula(parser, value))) {
        formula_add(&joined, value->formula);
        *value = (Value){0};
        if (!follows) break;
        ok = rule(parser, value) && joint(parser, &follows);
    }
    value_set_formula(value, joined);
    value->start = start;
    return ok;
}

static bool pass_and(Parser *parser, bool *follows) {
    *follows = parser->lexer.kind == TOKEN_AND;
    return !*follows || lexer_next(&parser->lexer);
}

static bool pass_or(Parser *parser, bool *follows) {
    *follows = parser->lexer.kind == TOKEN_OR || parser->lexer.kind == TOKEN_BAR;
    return !*follows || lexer_next(&parser->lexer);
}

static bool parse_conjunction(Parser *parser, Value *value) {
    return parse_joined(parser, value, parse_negation, FORMULA_AND, pass_and);
}

bool parse_condition(Parser *parser, Value *value) {
    if (!parse_joined(parser, value, parse_conjunction, FORMULA_OR, pass_or)) return false;
    if (parser->lexer.kind != TOKEN_IMPLIES) return true;
    Value conclusion CLEARED_BY(value_clear) = {0};
    Formula either = {.kind = FORMULA_OR};
    const bool ok = need_formula(parser, value) && lexer_next(&parser->lexer) &&
                    nested(parser, &conclusion, parse_condition) && need_formula(parser, &conclusion);
    formula_negate(&value->formula);
    value_give_formula(&either, value);
    value_give_formula(&either, &conclusion);
    value_set_formula(value, either);
    return ok;
}

/* Whether a label starts here: "c1:" in AMPL, "e1.." in GAMS, "eq :=" in Maple, or "S =" before a set. */
static bool label_follows(const Parser *parser) {
    const Lexer *lexer = &parser->lexer;
    if (parser->depth || lexer->kind != TOKEN_NAME || !is_among(*skip_blanks(lexer_cursor(lexer)), ":.="))
        return false;
    Parser ahead = {.lexer = lexer_fork(lexer)};
    bool found = lexer_next(&ahead.lexer);
    if (found && ahead.lexer.kind == TOKEN_RELATION)
        found = lexer_next(&ahead.lexer) && builder_follows(&ahead);
    else found = found && (ahead.lexer.kind == TOKEN_COLON || ahead.lexer.kind == TOKEN_RANGE);
    lexer_clear(&ahead.lexer);
    return found;
}

/* In "x1..x3 > 0" and "a:c > 0" the first name is no label, but the start of a range. */
static bool skip_label(Parser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start, stem = strcspn(lexer->name.data, "0123456789");
    const bool is_letter_alone = lexer->name.length == 1;
    char label[LIMIT_NAME + 1];
    memcpy(label, lexer->name.data, lexer->name.length + 1);
    if (!lexer_next(lexer)) return false;
    const bool has_dots = lexer->kind == TOKEN_RANGE;
    if (!lexer_next(lexer)) return false;
    if (lexer->kind != TOKEN_NAME) return true;
    const char *name = lexer->name.data;
    const bool ends_range = is_letter_alone
                                ? !name[1] && (has_dots || lexer->gap == GAP_NONE)
                                : label[stem] && strncmp(name, label, stem) == 0 && is_digit(name[stem]);
    const TokenKind next = ends_range ? lexer_peek(lexer) : TOKEN_END;
    if (!is_letter_alone && (next == TOKEN_RELATION || next == TOKEN_IN || next == TOKEN_COMMA))
        return fault_at(parser, start,
                        "this is a label or a range: leave a label out, and write a range as x1, ..., x3");
    if (ends_range)
        lexer->warning =
            "a name before ':' or '..' is read as a label: leave it out, or list each variable of a range";
    return true;
}

static bool parse_item(Parser *parser, Value *value) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    if (lexer->kind == TOKEN_SUCH_THAT && !lexer_next(lexer)) return false;
    if (label_follows(parser) && !skip_label(parser)) return false;
    const bool is_introduced = lexer->start != start;
    return (family_follows(parser) ? parse_family : parse_condition)(parser, value) &&
           (!is_introduced || need_formula(parser, value));
}

/* Passes "a, b, and c", the ends of rows, "where", and a new line that the rules of arithmetic left. */
static bool pass_separator(Parser *parser, bool *follows) {
    Lexer *lexer = &parser->lexer;
    const size_t start = lexer->start;
    if (lexer->kind == TOKEN_COMMA && splits_digits(lexer))
        return fail(lexer->error,
                    "a comma between digits is ambiguous: write 1.5 or 1000, or put a space after "
                    "a comma that separates");
    if (lexer->kind == TOKEN_COMMA && !lexer_next(lexer)) return false;
    while (lexer->kind == TOKEN_SEPARATOR)
        if (!lexer_next(lexer)) return false;
    if (lexer->start == start) {
        const bool starts_term = starts_operand(parser) || lexer->kind == TOKEN_MINUS ||
                                 lexer->kind == TOKEN_PLUS || lexer->kind == TOKEN_NOT;
        *follows = lexer->kind == TOKEN_SUCH_THAT || (lexer->gap >= GAP_LINE && starts_term);
        return true;
    }
    *follows = lexer->kind != TOKEN_END && lexer->kind != TOKEN_CLOSE;
    return lexer->kind != TOKEN_AND || lexer_next(lexer);
}

bool parse_list(Parser *parser, Value *value) {
    return parse_joined(parser, value, parse_item, FORMULA_AND, pass_separator);
}

/* In "\sum_{i=1}^3 x_i + y_i" the sum has ended before y_i. */
static bool check_spent_letters(Parser *parser) {
    const Parsed *result = parser->work.parsed;
    for (slong v = 0; parser->spent_letters && v < result->usage_count; v++) {
        const char *name = result->names.name[v];
        const size_t length = strlen(name);
        if (length < 3 || name[length - 2] != '_' ||
            !(parser->spent_letters & letter_bit(name[length - 1])) || !result->usage[v].count ||
            lexer_declares(&parser->lexer, name, length))
            continue;
        return located(parser, result->usage[v].first,
                       fail(parser->work.error,
                            "'%c' has no value here: a sum covers one term, and a range one "
                            "condition, unless brackets say otherwise",
                            name[length - 1]));
    }
    return true;
}

static bool has_lettered_subscript(const char *text, size_t length) {
    for (const char *mark = "_[("; *mark; mark++)
        for (const char *at = text; (at = memchr(at, *mark, length - (size_t)(at - text))); at++)
            if (at > text && is_letter(at[1 + (at[1] == '{')]) && (*mark == '_' || is_letter(at[-1])))
                return true;
    return false;
}

/* A long polynomial that was written in the order of the declared variables then needs no sorting. */
static void number_declared_first(Names *names, const Names *declared, const char *text) {
    enum { LONG_SIDE_BYTES = 100000 };
    if (declared->count > LIMIT_VARIABLES / 2 || strcspn(text, "<>=") < LONG_SIDE_BYTES) return;
    for (slong v = 0; v < declared->count; v++)
        names_add(names, declared->name[v], strlen(declared->name[v]));
}

static bool keep_result(Parser *parser, Value *value) {
    Parsed *result = parser->work.parsed;
    result->is_formula = value->kind == VALUE_FORMULA;
    if (result->is_formula) {
        result->formula = value->formula;
        value->formula = (Formula){0};
        return true;
    }
    if (value->kind == VALUE_QUOTIENT)
        return fault_at(
            parser, value->start,
            "division by a variable does not give a polynomial: it needs a relation, such as '<= 1'");
    if (value->kind != VALUE_POLY)
        return fault_at(parser, value->start, "this is no polynomial: it needs a relation, such as '<= 1'");
    poly_move(PUSH(result->polys, result->count), &value->poly);
    return located(parser, value->start, poly_reduce(result->polys, &result->names, parser->work.error));
}

bool parse_text(Parsed *result, const char *text, size_t length, const Vocabulary *vocabulary, Error *error) {
    Parser parser = {.work = {result, error}, .vocabulary = vocabulary, .repeats = 1};
    Lexer *lexer = &parser.lexer;
    Value value = {0};
    lexer_init(lexer, text, length, &vocabulary->declared, &result->listed, &parser.indices, error);
    number_declared_first(&result->names, &vocabulary->declared, text);
    parser.may_have_families = has_lettered_subscript(text, length);
    bool ok = lexer_next(lexer) && parse_list(&parser, &value);
    if (ok && lexer->kind != TOKEN_END)
        ok = refuse_token(&parser, lexer->kind == TOKEN_CLOSE ? "this bracket was never opened"
                                                              : "expected an operator or a relation");
    ok = ok && check_spent_letters(&parser) && keep_result(&parser, &value);
    result->warning = lexer->warning;
    result->fault = lexer->start;
    value_clear(&value);
    text_clear(&parser.vector);
    lexer_clear(lexer);
    return ok;
}

void parsed_clear(Parsed *parsed) {
    polys_free(parsed->polys, parsed->count);
    flint_free(parsed->usage);
    names_clear(&parsed->names);
    names_clear(&parsed->listed);

    formula_clear(&parsed->formula);
    *parsed = (Parsed){0};
}
