#include "read/lexer.h"

#include "algebra/rational.h"
#include "sets/formula.h"

typedef struct {
    const char *spellings; /* separated by blanks */
    TokenKind kind;
    int detail;
} Symbol;

static const Symbol SYMBOLS[] = {
    {"<= ≤ ⩽ ≦ \\le \\leq \\leqslant \\leqq \\[LessEqual]", TOKEN_RELATION, SIGNS_LE},
    {">= ≥ ⩾ ≧ \\ge \\geq \\geqslant \\geqq \\[GreaterEqual]", TOKEN_RELATION, SIGNS_GE},
    {"< \\lt", TOKEN_RELATION, SIGN_NEGATIVE},
    {"> \\gt", TOKEN_RELATION, SIGN_POSITIVE},
    {"= == ＝ \\[Equal]", TOKEN_RELATION, SIGN_ZERO},
    {"!= ~= <> /= ≠ =\u0338 \u0338= \\ne \\neq \\not= \\[NotEqual]", TOKEN_RELATION, SIGNS_NE},
    {"+", TOKEN_PLUS, 0},
    {"- − – ‐ ‑ ‒", TOKEN_MINUS, 0},
    {"* · ⋅ × ∗ ∙ \\cdot \\times \\ast", TOKEN_TIMES, 0},
    {"/ ÷ ⁄ ∕ \\div", TOKEN_DIVIDE, 0},
    {"^ ** ˆ", TOKEN_POWER, 0},
    {"\\frac \\dfrac \\tfrac", TOKEN_FRACTION, 0},
    {"(", TOKEN_OPEN, ')'},
    {"[", TOKEN_OPEN, ']'},
    {"{ \\{", TOKEN_OPEN, '}'},
    {")", TOKEN_CLOSE, ')'},
    {"]", TOKEN_CLOSE, ']'},
    {"} \\}", TOKEN_CLOSE, '}'},
    {"& && ∧ /\\ \\land \\wedge \\[And]", TOKEN_AND, 0},
    {"| || ∨ \\/ \\lor \\vee \\[Or]", TOKEN_OR, 0},
    {"! ~ ¬ \\neg \\lnot", TOKEN_NOT, 0},
    {", ; \\\\", TOKEN_SEPARATOR, 0},
    {"$ \\( \\) \\[ \\] \\, \\; \\: \\! \\quad \\qquad \\left \\right \\big \\bigl \\bigr \\Big \\Bigl "
     "\\Bigr "
     "\\displaystyle \u00a0 \u2002 \u2003 \u2005 \u2009 \u200a \u200b \u202f \u205f \u2062 \ufeff",
     TOKEN_SPACE, 0},
};

static const Symbol WORDS[] = {
    {"and And AND", TOKEN_AND, 0}, {"or Or OR", TOKEN_OR, 0},       {"not Not NOT", TOKEN_NOT, 0},
    {"true True", TOKEN_TRUTH, 1}, {"false False", TOKEN_TRUTH, 0},
};

static const char *const FUNCTIONS =
    "sqrt Sqrt cbrt sin Sin cos Cos tan Tan cot sec csc sinh cosh tanh asin acos atan arcsin "
    "arccos arctan exp Exp log Log ln abs Abs min Min max Max floor ceil √ ∛";
static const char *const IRRATIONALS = "pi Pi PI π inf Inf infty Infinity oo nan NaN ∞";
/* The letters from U+03B1 on, by their names in LaTeX. */
static const char *const GREEK =
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon phi chi psi omega";
static const char *const SUPERSCRIPTS = "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹";
static const char *const VULGAR_FRACTIONS = "½ ⅓ ⅔ ¼ ¾ ⅕ ⅙ ⅛";
static const int VULGAR_VALUES[][2] = {{1, 2}, {1, 3}, {2, 3}, {1, 4}, {3, 4}, {1, 5}, {1, 6}, {1, 8}};

static bool is_digit(char c) { return c >= '0' && c <= '9'; }
static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/* The place in a list of the longest spelling that starts `text`, or -1. One that ends in a letter
 * must end a word too. */
static int longest_match(const char *list, const char *text, size_t *length) {
    int found = -1;
    *length = 0;
    for (int place = 0; *list; place++) {
        const size_t size = strcspn(list, " ");
        if (*list == *text && size > *length && strncmp(list, text, size) == 0 &&
            !(is_letter(list[size - 1]) && is_letter(text[size])))
            found = place, *length = size;
        list += size + (list[size] != 0);
    }
    return found;
}

static int word_place(const char *list, const char *word) {
    size_t length;
    const int place = longest_match(list, word, &length);
    return word[length] ? -1 : place;
}

/* The character at the cursor, or 0 if it is not UTF-8. */
static uint32_t peek(const Lexer *lexer, size_t *size) {
    const unsigned char *bytes = (const unsigned char *)lexer->text + lexer->at;
    *size = bytes[0] < 0xC2 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if (*size == 1) return bytes[0] < 0x80 ? bytes[0] : 0;
    uint32_t code = bytes[0] & (0xFFU >> (*size + 1));
    for (size_t i = 1; i < *size; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code;
}

/* Mathematical italics, as a PDF has them, are the plain letters. */
static uint32_t upright(uint32_t code) {
    if (code >= 0x1D434 && code < 0x1D44E) return code - 0x1D434 + 'A';
    if (code >= 0x1D44E && code < 0x1D468) return code - 0x1D44E + 'a';
    if (code >= 0x1D6FC && code < 0x1D715) return code - 0x1D6FC + 0x3B1;
    return code == 0x210E ? 'h' : code == 0x3F5 || code == 0x1D716 ? 0x3B5 : code;
}

static void add_character(Text *name, uint32_t code) {
    const unsigned char bytes[2] = {(unsigned char)(code < 0x80 ? code : 0xC0 | code >> 6),
                                    (unsigned char)(0x80 | (code & 0x3F))};
    text_append(name, bytes, code < 0x80 ? 1 : 2);
}

static bool is_greek(uint32_t code) {
    return (code >= 0x391 && code <= 0x3A9) || (code >= 0x3B1 && code <= 0x3C9);
}

/* Reads the inside of x_{i,j} or x[1], if it is a plain subscript. */
static bool read_bracketed_subscript(Lexer *lexer, size_t skip, char close) {
    const char *inside = lexer->text + lexer->at + skip;
    size_t size = 0;
    /* Each index is letters and then digits, so that the name reads back as it prints. */
    for (size_t start = 0;; start = ++size) {
        while (close == '}' && is_letter(inside[size])) size++;
        while (is_digit(inside[size])) size++;
        if (size == start) return false;
        if (inside[size] != ',') break;
    }
    if (inside[size] != close) return false;
    text_add(&lexer->name, "_");
    for (size_t i = 0; i < size; i++) text_append(&lexer->name, inside[i] == ',' ? "_" : inside + i, 1);
    lexer->at += skip + size + 1;
    return true;
}

/* Reads what follows a name's first letter. Letters join only a name that is plain so far: x_1x_2
 * and x₁y are products. */
static void read_name_tail(Lexer *lexer, bool letters_join) {
    for (bool in_subscript = false, lowered = false;;) {
        const char *next = lexer->text + lexer->at;
        size_t size;
        const uint32_t code = peek(lexer, &size);
        if (next[0] == '_' && next[1] == '{' && read_bracketed_subscript(lexer, 2, '}')) return;
        if (next[0] == '[' && read_bracketed_subscript(lexer, 1, ']')) return;
        if (code >= 0x2080 && code <= 0x2089) {
            if (!lowered) text_add(&lexer->name, "_");
            add_character(&lexer->name, code - 0x2080 + '0');
            lowered = true;
        } else if (!lowered && (is_digit(*next) || (letters_join && is_letter(*next)) ||
                                (*next == '_' && (is_digit(next[1]) || is_letter(next[1]))))) {
            text_append(&lexer->name, next, 1);
            in_subscript |= *next == '_';
            if (in_subscript) letters_join = !is_digit(*next);
        } else {
            return;
        }
        lexer->at += size;
    }
}

static bool check_name(const Lexer *lexer, const char *name) {
    if (word_place(FUNCTIONS, name) >= 0)
        return fail(lexer->error,
                    "'%s' is not allowed: a formula is made of polynomials with rational coefficients", name);
    if (word_place(IRRATIONALS, name) >= 0)
        return fail(lexer->error, "'%s' is not a rational number, and coefficients must be rational", name);
    return true;
}

static bool read_name(Lexer *lexer, uint32_t first, bool letters_join) {
    lexer->kind = TOKEN_NAME;
    lexer->name.length = 0;
    add_character(&lexer->name, first);
    read_name_tail(lexer, letters_join);
    if (lexer->name.length > LIMIT_NAME)
        return fail(lexer->error, "this name passes the limit of %d characters", LIMIT_NAME);
    if (lexer->name.length < 2 || is_digit(lexer->name.data[1])) return true;
    for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++)
        if (word_place(WORDS[i].spellings, lexer->name.data) >= 0)
            lexer->kind = WORDS[i].kind, lexer->detail = WORDS[i].detail;
    return check_name(lexer, lexer->name.data);
}

static bool read_number(Lexer *lexer) {
    size_t used;
    if (!rational_scan(lexer->number, &used, lexer->text + lexer->at, lexer->length - lexer->at, '.',
                       lexer->error))
        return false;
    lexer->kind = TOKEN_NUMBER;
    lexer->at += used;
    const char *next = lexer->text + lexer->at;
    if (next[0] == '*' && next[1] == '^') { /* Mathematica's 1.5*^-3 */
        Text spelled = {0};
        text_append(&spelled, lexer->text + lexer->start, used);
        text_add(&spelled, "e");
        text_append(&spelled, next + 2, (next[2] == '-') + strspn(next + 2 + (next[2] == '-'), "0123456789"));
        size_t whole;
        const bool ok = rational_scan(lexer->number, &whole, spelled.data, spelled.length, '.', lexer->error);
        text_clear(&spelled);
        if (ok && whole > used) lexer->at += whole - used + 1;
        return ok;
    }
    if (next[0] != ',' || !is_digit(next[1])) return true;
    lexer->start = lexer->at;
    return fail(lexer->error, "a comma between digits is ambiguous: write 1.5 or 1000, or put a space after "
                              "a comma that separates");
}

static bool read_superscript(Lexer *lexer) {
    size_t size;
    const bool negative = longest_match("⁻", lexer->text + lexer->at, &size) >= 0;
    slong value = 0, digits = 0;
    size_t at = lexer->at + size;
    for (int digit; (digit = longest_match(SUPERSCRIPTS, lexer->text + at, &size)) >= 0; at += size, digits++)
        value = FLINT_MIN(10 * value + digit, WORD(1000000000));
    if (!digits) return false;
    fmpq_set_si(lexer->number, negative ? -value : value, 1);
    lexer->kind = TOKEN_SUPERSCRIPT, lexer->at = at;
    return true;
}

static bool read_symbol(Lexer *lexer) {
    const char *next = lexer->text + lexer->at;
    const char *common = "+-*", *found = *next ? strchr(common, *next) : NULL;
    size_t best = 0, size;
    if (found && next[1] != '*') { /* most of a large input */
        lexer->kind = (TokenKind)(TOKEN_PLUS + (found - common));
        best = 1;
    } else {
        for (size_t i = 0; i < sizeof SYMBOLS / sizeof *SYMBOLS; i++)
            if (longest_match(SYMBOLS[i].spellings, next, &size) >= 0 && size > best)
                best = size, lexer->kind = SYMBOLS[i].kind, lexer->detail = SYMBOLS[i].detail;
    }
    lexer->at += best;
    return best > 0;
}

/* \text{ and }, a Greek letter, or a command that is refused. */
static bool read_command(Lexer *lexer) {
    const char *name = lexer->text + lexer->at + 1;
    size_t size;
    if (*name == ' ') {
        lexer->kind = TOKEN_SPACE, lexer->at += 2;
        return true;
    }
    if (longest_match("text{ textrm{ mbox{ mathrm{", name, &size) >= 0) {
        const char *word = name + size + strspn(name + size, " ");
        for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++) {
            if (longest_match(WORDS[i].spellings, word, &size) < 0 ||
                word[size + strspn(word + size, " ")] != '}')
                continue;
            lexer->kind = WORDS[i].kind, lexer->detail = WORDS[i].detail;
            lexer->at = (size_t)(strchr(word, '}') + 1 - lexer->text);
            return true;
        }
    }
    const size_t variant = strncmp(name, "var", 3) == 0 ? 3 : 0;
    const int letter = longest_match(GREEK, name + variant, &size);
    if (letter >= 0) {
        lexer->at += 1 + variant + size;
        return read_name(lexer, 0x3B1 + (uint32_t)letter, false);
    }
    lexer->name.length = 0;
    for (size = 0; is_letter(name[size]) && size < 30;) size++;
    text_append(&lexer->name, name, size);
    return check_name(lexer, lexer->name.data) &&
           fail(lexer->error, "unknown command '\\%s'", lexer->name.data);
}

static bool refuse_character(Lexer *lexer) {
    size_t size;
    const uint32_t code = peek(lexer, &size);
    if (code < ' ')
        return fail(lexer->error, "unexpected byte 0x%02X: the text must be UTF-8",
                    (unsigned char)lexer->text[lexer->at]);
    lexer->name.length = 0;
    text_append(&lexer->name, lexer->text + lexer->at, size);
    return check_name(lexer, lexer->name.data) &&
           fail(lexer->error, "unexpected character '%s'", lexer->name.data);
}

/* Whether only blanks and dollars are left, as after the full stop that ends a sentence. */
static bool nothing_follows(const Lexer *lexer, size_t at) {
    return at + strspn(lexer->text + at, " \t\r\n$") >= lexer->length;
}

static bool read_token(Lexer *lexer) {
    const char *next = lexer->text + lexer->at;
    size_t size;
    if (is_digit(*next) || (*next == '.' && is_digit(next[1]))) return read_number(lexer);
    const uint32_t code = peek(lexer, &size), letter = upright(code);
    if ((letter < 0x80 && is_letter((char)letter)) || is_greek(letter)) {
        lexer->at += size;
        return read_name(lexer, letter, code < 0x80);
    }
    if (*next == '=' && (next[1] == '>' || next[1] == '<'))
        return fail(lexer->error, "'%.2s' is ambiguous: write '%c=' for an inequality", next, next[1]);
    const bool aligns =
        *next == '&' && next[1] != '&' &&
        (strspn(next + 1 + strspn(next + 1, " "), "<>=") ||
         longest_match("\\le \\leq \\ge \\geq \\ne \\neq", next + 1 + strspn(next + 1, " "), &size) >= 0);
    if (aligns || (*next && strchr(" \t\r\n\f\v", *next)) ||
        (*next && strchr(".,;", *next) && nothing_follows(lexer, lexer->at + 1))) {
        lexer->kind = TOKEN_SPACE, lexer->at++;
        return true;
    }
    if (read_symbol(lexer) || read_superscript(lexer)) return true;
    const int fraction = longest_match(VULGAR_FRACTIONS, next, &size);
    if (fraction < 0) return *next == '\\' ? read_command(lexer) : refuse_character(lexer);
    fmpq_set_si(lexer->number, VULGAR_VALUES[fraction][0], (ulong)VULGAR_VALUES[fraction][1]);
    lexer->kind = TOKEN_NUMBER, lexer->at += size;
    return true;
}

bool lexer_next(Lexer *lexer) {
    for (lexer->after_space = false;; lexer->after_space = true) {
        lexer->start = lexer->at;
        lexer->kind = TOKEN_END;
        if (lexer->at < lexer->length && !read_token(lexer)) return false;
        if (lexer->kind != TOKEN_SPACE) return true;
    }
}

bool lexer_next_digit(Lexer *lexer) {
    const size_t at = lexer->at + strspn(lexer->text + lexer->at, " ");
    if (!is_digit(lexer->text[at])) return lexer_next(lexer);
    fmpq_set_si(lexer->number, lexer->text[at] - '0', 1);
    lexer->kind = TOKEN_NUMBER, lexer->start = at, lexer->at = at + 1;
    return true;
}

void lexer_init(Lexer *lexer, const char *text, size_t length, Error *error) {
    *lexer = (Lexer){.text = text, .length = length, .error = error};
    fmpq_init(lexer->number);
}

void lexer_clear(Lexer *lexer) { fmpq_clear(lexer->number), text_clear(&lexer->name); }
