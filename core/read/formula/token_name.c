/* Names of variables, functions and spaces, and the words of logic. */
#include "read/formula/token.h"
#include "read/formula/words.h"

static const TokenSpellings RESERVED[] = {
    {"and And AND", TOKEN_AND, 0},   {"or Or OR", TOKEN_OR, 0},
    {"not Not NOT", TOKEN_NOT, 0},   {"true True", TOKEN_TRUTH, 1},
    {"false False", TOKEN_TRUTH, 0}, {"inf Inf infty Infinity oo", TOKEN_INFINITY, 0},
};

/* These are variables where they are declared, and where an operand is due. */
static const TokenSpellings INFIX[] = {
    {"in", TOKEN_IN, 1},
    {"where with", TOKEN_SUCH_THAT, 0},
    {"for", TOKEN_FOR, 0},
    {"implies", TOKEN_IMPLIES, 0},
};

static const char *const MODULES = "sympy. sp. sym. smp. np. numpy. math. Math.";
static const char *const FONTS = "text textrm textit mbox mathrm mathit mathbf boldsymbol operatorname";
/* After these, round brackets hold an argument and not a subscript. */
static const char *const GREEK_FUNCTIONS = "gamma zeta γ Γ ζ";

static const TokenSpellings *find_keyword(const TokenSpellings *list, size_t count, const char *word,
                                          size_t length) {
    for (size_t i = 0; i < count; i++)
        if (spelling_find(list[i].spellings, word, length) >= 0) return list + i;
    return NULL;
}

/* The end of "s.t.", "subject to" or "such that", or NULL. */
static const char *skip_such_that(const char *at) {
    if (spelling_skip("s.t. S.T. s.t", &at)) return at;
    const char *second = spelling_skip("subject Subject subj", &at) ? "to To"
                         : spelling_skip("such", &at)               ? "that"
                                                                    : "";
    at = skip_blanks(at);
    return spelling_skip(second, &at) ? at : NULL;
}

/* The end of "for all" or "for each", or NULL. */
static const char *skip_for_all(const char *at) {
    if (!spelling_skip("for", &at)) return NULL;
    at = skip_blanks(at);
    return spelling_skip("all each", &at) ? at : NULL;
}

static bool opens_argument(const char *at) {
    at = skip_blanks(at);
    return is_among(*at, "([{") || spelling_skip("\\{ \\left \\bigl \\Bigl \\big \\Big", &at);
}

/* Whether a lower limit such as _{i=1} starts here. */
static bool starts_limits(const char *at) {
    return *at == '_' && is_among(at[1], "({") && at[1 + strcspn(at + 1, "=)}")] == '=';
}

/* Tries the word in `name`, which ends at `rest`, as anything but a variable. */
static bool try_keyword(Lexer *lexer, const char *rest) {
    const char *word = lexer->name.data;
    const size_t length = lexer->name.length;
    const TokenSpellings *keyword = find_keyword(RESERVED, sizeof RESERVED / sizeof *RESERVED, word, length);
    if (keyword && *rest != '_') return lexer_emit(lexer, keyword->kind, keyword->detail, rest);
    if (lexer_declares(lexer, word, length)) return false;
    const bool after_operand =
        lexer->mark.previous <= TOKEN_LAST_OPERAND && lexer->mark.previous != TOKEN_BAR;
    const bool before_operand = !is_among(*skip_blanks(rest), "<>=!+*/^,)") && *skip_blanks(rest);
    keyword = find_keyword(INFIX, sizeof INFIX / sizeof *INFIX, word, length);
    if (keyword && *rest != '_' && before_operand && (after_operand || lexer->mark.previous == TOKEN_COMMA))
        return lexer_emit(lexer, keyword->kind, keyword->detail, rest);
    if (spelling_find("sum prod", word, length) >= 0 && starts_limits(rest))
        return lexer_emit(lexer, TOKEN_SERIES, *word == 's' ? FUNCTION_SUM : FUNCTION_PRODUCT, rest);
    if (strncmp(word, "sqrt", 4) == 0 && !word[4 + count_digits(word + 4)] && *rest != '_' &&
        (length > 4 || !opens_argument(rest))) {
        if (length > 4) lexer->warning = "sqrt2 is read as a root: write sqrt(2), or list the name in vars";
        return lexer_emit(lexer, TOKEN_RADICAL, 2, rest - (length - 4));
    }
    const Function function = opens_argument(rest) ? word_function(word, length) : FUNCTION_NONE;
    return function != FUNCTION_NONE && lexer_emit(lexer, TOKEN_FUNCTION, (int)function, rest);
}

/* x(1) is a subscript unless x is declared; but erf(1) and gamma(2) look like calls. */
static BracketUse bracket_use(const Lexer *lexer) {
    const Text *stem = &lexer->name;
    size_t size;
    if (lexer_declares(lexer, stem->data, stem->length) || lexer->mark.previous == TOKEN_FRACTION ||
        spelling_find(GREEK_FUNCTIONS, stem->data, stem->length) >= 0)
        return BRACKETS_MULTIPLY;
    return count_letters(stem->data) < 2 || greek_letter(stem->data, &size) ? BRACKETS_INDEX
                                                                            : BRACKETS_MULTIPLY;
}

/* Passes ^2 or ^{-2}, if it is there. */
static const char *skip_exponent(slong *exponent, const char *at) {
    if (*at != '^') return at;
    const bool braced = at[1] == '{';
    const char *number = at + 1 + braced, *digits = number + (*number == '-');
    const char *end = digits + count_digits(digits);
    if (end == digits || end > digits + 6 || (braced && *end != '}')) return at;
    *exponent = strtol(number, NULL, 10);
    return end + braced;
}

/* Completes the name whose stem is in `name`. */
static bool finish_name(Lexer *lexer, const char *rest) {
    lexer->exponent = 1;
    if (*rest && !is_among(*rest, " *+-")) {
        /* The power may come first, as in x^2_1. */
        const char *first = skip_exponent(&lexer->exponent, rest);
        if (*first != '_') {
            first = rest;
            lexer->exponent = 1;
        }
        rest = subscripts_read(&lexer->name, first, lexer->indices, bracket_use(lexer));
        if (*first == '{' && rest > first)
            lexer->warning = "x{2} is read as x_2: write x_2, or x*2 for a product";
    }
    if (lexer->name.length > LIMIT_NAME)
        return fail(lexer->error, "this name passes the limit of %d characters", LIMIT_NAME);
    const bool is_short = lexer->name.length < 2 || is_digit(lexer->name.data[1]);
    return (is_short || word_check_name(lexer->name.data, lexer->error)) &&
           lexer_emit(lexer, TOKEN_NAME, 0, rest);
}

static void set_name(Lexer *lexer, const char *text, size_t length) {
    lexer->name.length = 0;
    text_append(&lexer->name, text, length);
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (is_letter(text[length]) || is_digit(text[length])) length++;
    return length;
}

static bool read_index(Lexer *lexer, char letter, const char *rest) {
    fmpq_set_si(lexer->number, lexer->indices->value[letter - 'A'], 1);
    return lexer_emit(lexer, TOKEN_INDEX, 0, rest);
}

/* Where the variables are listed, xy and x1x2 can only be products. The length of the first factor, if the
 * word splits into two of them in just one way; else that of the word. */
static size_t first_factor(const Lexer *lexer, const char *word, size_t length) {
    size_t found = length, ways = 0;
    if (length > LIMIT_NAME || is_among(word[length], "_[") || lexer_declares(lexer, word, length) ||
        spelling_find("eps pi if", word, length) >= 0)
        return length;
    for (size_t size = 1; size < length; size++) {
        if (!lexer_declares(lexer, word, size) || !lexer_declares(lexer, word + size, length - size))
            continue;
        found = size;
        ways++;
    }
    return ways == 1 ? found : length;
}

bool token_read_word(Lexer *lexer) {
    const char *word = lexer_cursor(lexer), *end;
    const size_t length = word_length(word);
    if (is_index(lexer->indices, *word) &&
        (length == 1 ? word[1] != '_' : length == 2 && is_letter(word[1]) && word[2] == '_'))
        return read_index(lexer, *word, word + 1);
    if (length == 2 && is_index(lexer->indices, word[1]) && !lexer_declares(lexer, word, length) &&
        word[2] != '_' && spelling_find("or pi if in", word, length) < 0)
        return fail(lexer->error, "'%.2s' is ambiguous here: write %c_%c or %c*%c", word, *word, word[1],
                    *word, word[1]);
    if (word[length] == '.' && is_letter(word[length + 1])) {
        const int module = spelling_find(MODULES, word, length + 1);
        if (module >= 0) return lexer_emit(lexer, TOKEN_SPACE, GAP_NONE, word + length + 1);
    }
    if ((*word == 's' || *word == 'S') && (end = skip_such_that(word)))
        return lexer_emit(lexer, TOKEN_SUCH_THAT, 0, end);
    if (*word == 'f' && (end = skip_for_all(word))) return lexer_emit(lexer, TOKEN_FOR, 0, end);
    /* A few functions have an underscore in their names. */
    const size_t compound = word[length] == '_' ? length + 1 + count_letters(word + length + 1) : 0;
    if (length > 2 && compound && word[compound] == '(' && word_function(word, compound) != FUNCTION_NONE) {
        set_name(lexer, word, compound);
        if (try_keyword(lexer, word + compound)) return true;
    }
    set_name(lexer, word, length);
    if (is_letter(word[1]) && try_keyword(lexer, word + length)) return true;
    set_name(lexer, word, first_factor(lexer, word, length));
    return finish_name(lexer, word + lexer->name.length);
}

bool token_read_letter(Lexer *lexer, uint32_t letter, const char *rest) {
    if (letter < 0x80 && is_index(lexer->indices, (char)letter)) return read_index(lexer, (char)letter, rest);
    if (letter == CODE_CAPITAL_SIGMA && starts_limits(rest))
        return lexer_emit(lexer, TOKEN_SERIES, FUNCTION_SUM, rest);
    const char bytes[2] = {(char)(letter < 0x80 ? letter : 0xC0 | letter >> 6),
                           (char)(0x80 | (letter & 0x3F))};
    set_name(lexer, bytes, letter < 0x80 ? 1 : 2);
    text_append(&lexer->name, rest, count_digits(rest));
    return finish_name(lexer, rest + count_digits(rest));
}

bool token_read_bare_letter(Lexer *lexer, const char *letter) {
    if (is_index(lexer->indices, *letter)) return read_index(lexer, *letter, letter + 1);
    set_name(lexer, letter, 1);
    lexer->exponent = 1;
    return lexer_emit(lexer, TOKEN_NAME, 0, letter + 1);
}

/* Reads the inside of \text{ and }, \mathrm{root} or \mbox{\itshape speed}. */
static bool read_in_font(Lexer *lexer, const char *inside) {
    const bool is_variable = spelling_skip("\\itshape", &inside);
    inside = skip_blanks(inside);
    const char *each = skip_for_all(inside), *phrase = each ? each : skip_such_that(inside);
    const size_t length = is_letter(*inside) ? word_length(inside) : 0;
    const char *end = skip_blanks(phrase ? phrase : inside + length);
    if (*end != '}') return fail(lexer->error, "this text is no part of a formula");
    if (phrase) return lexer_emit(lexer, each ? TOKEN_FOR : TOKEN_SUCH_THAT, 0, end + 1);
    if (!length) return lexer_emit(lexer, TOKEN_SPACE, GAP_WIDE, end + 1);
    set_name(lexer, inside, length);
    return (!is_variable && try_keyword(lexer, end + 1)) || finish_name(lexer, end + 1);
}

/* Mathematica's \[Alpha] is the small letter. */
static bool read_named_character(Lexer *lexer, const char *name) {
    const size_t length = count_letters(name);
    size_t size;
    const bool capital = strncmp(name, "Capital", 7) == 0;
    const uint32_t letter = greek_letter(name + (capital ? 7 : 0), &size);
    if (!letter || letter >= CODE_ALPHA) return fail(lexer->error, "unknown character '%.30s'", name - 2);
    return token_read_letter(lexer, letter + (capital ? 0 : CODE_ALPHA - CODE_CAPITAL_ALPHA),
                             name + length + 1);
}

/* \mathord\alpha typesets as \alpha does, but is the name alpha; \mathord\varepsilon is eps. */
static bool read_spelled_out(Lexer *lexer, const char *word, size_t length) {
    const bool is_eps = strncmp(word, "varepsilon", length) == 0;
    set_name(lexer, is_eps ? "eps" : word, is_eps ? 3 : length);
    return finish_name(lexer, word + length);
}

bool token_read_command(Lexer *lexer) {
    const char *name = lexer_cursor(lexer) + 1, *inside = name;
    if (*name == '[') return read_named_character(lexer, name + 1);
    if (spelling_skip(FONTS, &inside) && *inside == '{') return read_in_font(lexer, inside + 1);
    size_t size;
    const uint32_t letter = greek_letter(name, &size);
    if (letter) return token_read_letter(lexer, letter, name + size);
    if (strncmp(name, "mathord\\", 8) == 0 && greek_letter(name + 8, &size))
        return read_spelled_out(lexer, name + 8, size);
    size = count_letters(name);
    set_name(lexer, name, FLINT_MIN(size, 30));
    if (spelling_find("max min abs norm", name, size) >= 0 && try_keyword(lexer, name + size)) return true;
    if (spelling_find("mathbb", name, size) >= 0)
        return fail(lexer->error, "variables are real here: the spaces are R^n, S^n and RP^n, after 'in'");
    if (spelling_find("exists", name, size) >= 0) return fail(lexer->error, "quantifiers are not eliminated");
    return word_check_name(lexer->name.data, lexer->error) &&
           fail(lexer->error, "unknown command '\\%s'", lexer->name.data);
}

/* The capitals of \mathbb{R}P, \mathbf{RP} or ℝ, without their fonts. Returns their end. */
static const char *read_capitals(Lexer *lexer, const char *at) {
    set_name(lexer, "", 0);
    for (size_t size; lexer->name.length < 3;) {
        const char *next = at;
        if (spelling_skip("\\mathbb \\mathbf \\mathrm \\Bbb \\bf \\", &next)) next = skip_blanks(next);
        const bool braced = *next == '{';
        next += braced;
        const int blackboard = spelling_match("ℝ ℙ 𝕊", next, &size);
        if (blackboard < 0) size = strspn(next, "RPS");
        if (!size || (blackboard < 0 && is_letter(next[size])) || (braced && next[size] != '}')) break;
        text_append(&lexer->name, blackboard < 0 ? next : &"RPS"[blackboard], blackboard < 0 ? size : 1);
        at = next + size + braced;
    }
    return at;
}

/* Reads ^2, ^{2} or ², if it is there. */
static const char *read_dimension(Lexer *lexer, const char *at) {
    lexer->exponent = 1;
    lexer->at = (size_t)(at - lexer->text);
    if (!token_try_superscript(lexer)) return skip_exponent(&lexer->exponent, at);
    lexer->exponent = fmpz_get_si(fmpq_numref(lexer->number));
    return lexer_cursor(lexer);
}

bool token_try_space_name(Lexer *lexer) {
    static const Ambient AMBIENTS[] = {AMBIENT_AFFINE, AMBIENT_AFFINE, AMBIENT_SPHERE, AMBIENT_PROJECTIVE,
                                       AMBIENT_PROJECTIVE};
    const char *at = lexer_cursor(lexer);
    int place = 0;
    if (!spelling_skip("Reals reals real \\Reals \\reals", &at)) {
        at = read_capitals(lexer, at);
        place = spelling_find("R RR S RP P", lexer->name.data, lexer->name.length);
    }
    return place >= 0 && lexer_emit(lexer, TOKEN_SPACE_NAME, (int)AMBIENTS[place], read_dimension(lexer, at));
}
