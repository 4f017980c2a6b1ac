#include "read/formula/lexer.h"

#include "read/formula/words.h"
#include "sets/formula.h"

static const TokenSpellings SYMBOLS[] = {
    {"<= ≤ ⩽ ≦ \\le \\leq \\leqslant \\leqq \\[LessEqual] .LE. .le.", TOKEN_RELATION, SIGNS_LE},
    {">= ≥ ⩾ ≧ \\ge \\geq \\geqslant \\geqq \\[GreaterEqual] .GE. .ge.", TOKEN_RELATION, SIGNS_GE},
    {"< \\lt .LT. .lt.", TOKEN_RELATION, SIGN_NEGATIVE},
    {"> \\gt .GT. .gt.", TOKEN_RELATION, SIGN_POSITIVE},
    {"= == ＝ \\[Equal] .EQ. .eq.", TOKEN_RELATION, SIGN_ZERO},
    {"!= ~= <> /= =!= ≠ =\u0338 \u0338= \\ne \\neq \\not= \\[NotEqual] .NE. .ne.", TOKEN_RELATION, SIGNS_NE},
    {"∈ ∊ \\in \\[Element]", TOKEN_IN, 1},
    {"∉ \\notin \\not\\in \\[NotElement]", TOKEN_IN, 0},
    {"+", TOKEN_PLUS, 0},
    {"- − – ‐ ‑ ‒", TOKEN_MINUS, 0},
    {"* .* · ⋅ × ∗ ∙ \\cdot \\times \\ast", TOKEN_TIMES, 0},
    {"/ ./ ÷ ⁄ ∕ \\div", TOKEN_DIVIDE, 0},
    {"^ ** .^ ˆ", TOKEN_POWER, 0},
    {"_", TOKEN_SUBSCRIPT, 0},
    {"\\over", TOKEN_OVER, 0},
    {"∀ \\forall", TOKEN_FOR, 0},
    {"\\frac \\dfrac \\tfrac \\cfrac", TOKEN_FRACTION, 0},
    {"√ \\sqrt \\surd \\[Sqrt]", TOKEN_RADICAL, 2},
    {"∛", TOKEN_RADICAL, 3},
    {"∜", TOKEN_RADICAL, 4},
    {"∑ \\sum", TOKEN_SERIES, FUNCTION_SUM},
    {"∏ \\prod", TOKEN_SERIES, FUNCTION_PRODUCT},
    {"∞ \\infty \\[Infinity]", TOKEN_INFINITY, 0},
    {"(", TOKEN_OPEN, ')'},
    {"[ \\lbrack", TOKEN_OPEN, ']'},
    {"{ \\{ \\lbrace", TOKEN_OPEN, '}'},
    {"\\left| \\left\\vert \\lvert \\bigl| \\Bigl|", TOKEN_OPEN, BRACKET_ABS},
    {"\\left\\| \\left\\Vert \\lVert \\bigl\\| \\Bigl\\|", TOKEN_OPEN, BRACKET_NORM},
    {")", TOKEN_CLOSE, ')'},
    {"] \\rbrack", TOKEN_CLOSE, ']'},
    {"} \\} \\rbrace", TOKEN_CLOSE, '}'},
    {"\\right| \\right\\vert \\rvert \\bigr| \\Bigr|", TOKEN_CLOSE, BRACKET_ABS},
    {"\\right\\| \\right\\Vert \\rVert \\bigr\\| \\Bigr\\|", TOKEN_CLOSE, BRACKET_NORM},
    {"\\right.", TOKEN_CLOSE, BRACKET_ANY},
    {"| ∣ \\vert", TOKEN_BAR, 1},
    {"|| ‖ ∥ \\| \\Vert", TOKEN_BAR, 2},
    {"& && ∧ ∩ /\\ \\land \\wedge \\cap \\& \\[And] .AND. .and.", TOKEN_AND, 0},
    {"∨ ∪ \\/ \\lor \\vee \\cup \\[Or] .OR. .or.", TOKEN_OR, 0},
    {"! ~ ¬ \\neg \\lnot \\[Not] .NOT. .not.", TOKEN_NOT, 0},
    {"==> ⇒ ⟹ \\implies \\Rightarrow \\Longrightarrow \\[Implies]", TOKEN_IMPLIES, 0},
    {".TRUE. .true. \\top", TOKEN_TRUTH, 1},
    {".FALSE. .false. \\bot", TOKEN_TRUTH, 0},
    {", ，", TOKEN_COMMA, 0},
    {"; \\\\ \\cr", TOKEN_SEPARATOR, 0},
    {": := ∶ \\colon \\mid \\middle| \\middle\\vert", TOKEN_COLON, 0},
    {"... … ⋯ ··· \\dots \\ldots \\cdots \\dotsb \\dotsc", TOKEN_DOTS, 0},
    {"..", TOKEN_RANGE, 0},
    {"\\quad \\qquad", TOKEN_SPACE, GAP_WIDE},
    {"$ \\( \\) \\[ \\] \\, \\; \\: \\! \\left \\right \\left. \\big \\bigl \\bigr \\Big \\Bigl \\Bigr "
     "\\bigg "
     "\\biggl \\biggr \\Bigg \\displaystyle \\textstyle \\limits \\nolimits \\nonumber \\notag \u00a0 \u2002 "
     "\u2003 \u2005 \u2009 \u200a \u200b \u202f \u205f \u2061 \u2062 \u3000 \ufeff",
     TOKEN_SPACE, GAP_BLANK},
};

static bool try_symbol(Lexer *lexer) {
    const char *next = lexer_cursor(lexer);
    const TokenSpellings *found = NULL;
    size_t longest = 0, size;
    for (size_t i = 0; i < sizeof SYMBOLS / sizeof *SYMBOLS; i++) {
        if (spelling_match(SYMBOLS[i].spellings, next, &size) < 0 || size <= longest) continue;
        longest = size;
        found = SYMBOLS + i;
    }
    if (!found) return false;
    /* \[Alpha] is a letter, and /\frac a division. */
    if (longest == 2 && strncmp(next, "\\[", 2) == 0 && next[2 + count_letters(next + 2)] == ']' &&
        is_letter(next[2]))
        return false;
    if (*next == '/' && longest == 2 && lexer->is_latex && next[1] == '\\' && count_letters(next + 2) > 1)
        return lexer_emit(lexer, TOKEN_DIVIDE, 0, next + 1);
    return lexer_emit(lexer, found->kind, found->detail, next + longest);
}

/* The commonest symbols, which need no table. */
static bool try_plain_symbol(Lexer *lexer) {
    const char *next = lexer_cursor(lexer);
    switch (*next) {
    case ' ':
    case '\t': return lexer_emit(lexer, TOKEN_SPACE, GAP_BLANK, next + 1);
    case '\n':
    case '\r':
    case '\f':
    case '\v': return lexer_emit(lexer, TOKEN_SPACE, GAP_LINE, next + 1);
    case '+': return lexer_emit(lexer, TOKEN_PLUS, 0, next + 1);
    case '-': return lexer_emit(lexer, TOKEN_MINUS, 0, next + 1);
    case '*': return next[1] != '*' && lexer_emit(lexer, TOKEN_TIMES, 0, next + 1);
    case '^': return lexer_emit(lexer, TOKEN_POWER, 0, next + 1);
    case '(': return lexer_emit(lexer, TOKEN_OPEN, ')', next + 1);
    case ')': return lexer_emit(lexer, TOKEN_CLOSE, ')', next + 1);
    case '<': return next[1] == '=' && lexer_emit(lexer, TOKEN_RELATION, SIGNS_LE, next + 2);
    case '>': return next[1] == '=' && lexer_emit(lexer, TOKEN_RELATION, SIGNS_GE, next + 2);
    default: return false;
    }
}

/* The =L=, =G= and =E= of GAMS. Without blanks they may be chains, and x=e=1 is taken for one. */
static bool try_lettered_relation(Lexer *lexer) {
    static const int SIGNS[] = {SIGNS_LE, SIGNS_GE, SIGN_ZERO};
    const char *next = lexer_cursor(lexer), *letters = "LGElge";
    if (*next != '=' || !is_among(next[1], letters) || next[2] != '=' || next[3] == '=' ||
        lexer_declares(lexer, next + 1, 1))
        return false;
    const ptrdiff_t place = strchr(letters, next[1]) - letters;
    const int blanks = (lexer->gap != GAP_NONE) + (next[3] == ' ');
    if (blanks < 2)
        lexer->warning = "x=E=1 is read as an equation of GAMS, and x=e=1 as a chain: write <=, >= or = for "
                         "the first, and blanks around each = for the second";
    return (place < 3 || blanks) && lexer_emit(lexer, TOKEN_RELATION, SIGNS[place % 3], next + 3);
}

static const char *skip_braced(const char *at) {
    const size_t size = *at == '{' ? 1 + strcspn(at + 1, "{}") : 0;
    return size && at[size] == '}' ? at + size + 1 : at;
}

/* Passes what only lays out a formula in LaTeX. */
static bool try_layout(Lexer *lexer) {
    const char *next = lexer_cursor(lexer), *end = next + 1;
    const TokenKind previous = lexer->mark.previous;
    if (*next == '~' && lexer->is_latex && !is_among(*end, "(=")) {
        if (previous == TOKEN_BAR || previous == TOKEN_OPEN || previous == TOKEN_END ||
            (previous >= TOKEN_AND && previous <= TOKEN_SEPARATOR))
            lexer->warning = "in LaTeX a ~ is read as a blank: delete it, or write 'not' for a negation";
        return lexer_emit(lexer, TOKEN_SPACE, GAP_BLANK, end);
    }
    if (*next == '&' && *end != '&') {
        const char *after = skip_blanks(end);
        if (previous == TOKEN_SEPARATOR || previous == TOKEN_RELATION || previous == TOKEN_END ||
            is_among(*after, "<>=\r\n") || spelling_skip("\\le \\leq \\ge \\geq \\ne \\neq", &after))
            return !(previous <= TOKEN_LAST_OPERAND && is_among(*after, "\r\n")) &&
                   lexer_emit(lexer, TOKEN_SPACE, GAP_BLANK, end);
    }
    if (*next == '&') return lexer->has_environment && lexer_emit(lexer, TOKEN_SPACE, GAP_WIDE, end);
    if (*next == '{')
        return *end == '}' && is_among(end[1], "^_") && lexer_emit(lexer, TOKEN_SPACE, GAP_NONE, end + 1);
    if (*next != '\\') return false;
    if (is_among(*end, " \r\n")) return lexer_emit(lexer, TOKEN_SPACE, GAP_BLANK, end + 1);
    if (spelling_skip("begin{array} begin{alignat} begin{alignat*} begin end label tag hspace", &end))
        return lexer_emit(lexer, TOKEN_SPACE, GAP_WIDE, skip_braced(end));
    if (*end++ != '\\') return false;
    /* A row's end may give a length, and a row that starts with + goes on with the sum. */
    const char *unit = end + 1 + (*end == '[' ? strspn(end + 1, "-0123456789.") : 0);
    if (*end == '[' && spelling_skip("pt] mm] cm] em] ex]", &unit)) end = unit;
    const char *after = end + strspn(end, " \t\r\n&");
    spelling_skip("\\quad \\qquad", &after);
    if (*skip_blanks(after) == '+') return lexer_emit(lexer, TOKEN_SPACE, GAP_LINE, after);
    return lexer_emit(lexer, TOKEN_SEPARATOR, 0, end);
}

/* The stop that ends a sentence or a statement, MATLAB's ... at the end of a line, and Julia's 1//3. */
static bool try_punctuation(Lexer *lexer) {
    const char *next = lexer_cursor(lexer);
    if (*next == '/')
        return next[1] == '/' && lexer->mark.previous == TOKEN_NUMBER && is_digit(*skip_blanks(next + 2)) &&
               lexer_emit(lexer, TOKEN_DIVIDE, 0, next + 2);
    if (!is_among(*next, ".,;:")) return false;
    if (strncmp(next, "...", 3) == 0)
        return is_among(*skip_blanks(next + 3), "\r\n") &&
               lexer_emit(lexer, TOKEN_SPACE, GAP_BLANK, next + 3 + strspn(next + 3, " \t\r\n"));
    const char *after = next + 1 + strspn(next + 1, " \t\r\n$");
    return (after == lexer->text + lexer->length || spelling_skip("\\end \\] \\)", &after)) &&
           lexer_emit(lexer, TOKEN_SPACE, GAP_BLANK, next + 1);
}

static bool refuse_character(Lexer *lexer) {
    size_t size;
    const char *next = lexer_cursor(lexer);
    if (character_peek(next, &size) < ' ')
        return fail(lexer->error, "unexpected byte 0x%02X: the text must be UTF-8", (unsigned char)*next);

    return fail(lexer->error, "unexpected character '%.*s'", (int)size, next);
}

static bool read_token(Lexer *lexer) {
    const char *next = lexer_cursor(lexer);
    size_t size;
    if (is_digit(*next) || (*next == '.' && is_digit(next[1]))) return token_read_number(lexer);
    if (try_plain_symbol(lexer)) return true;
    if (lexer->mark.previous == TOKEN_IN && token_try_space_name(lexer)) return true;
    if (is_letter(*next)) return token_read_word(lexer);
    const uint32_t letter = character_letter(character_peek(next, &size));
    if (letter) return token_read_letter(lexer, letter, next + size);
    if (*next == '{' && is_letter(next[1]) && strncmp(next + 2, "}_", 2) == 0)
        return token_read_letter(lexer, (uint32_t)next[1], next + 3);
    if (*next == '=' && (next[1] == '>' || next[1] == '<'))
        return fail(lexer->error, "'%.2s' is ambiguous: write '%c=' for an inequality", next, next[1]);
    if (spelling_match("± ∓ \\pm \\mp", next, &size) >= 0)
        return fail(lexer->error, "write the two signs as two relations, joined by 'or'");
    if (spelling_match("=N= =X= =C= =B=", next, &size) >= 0 && lexer->gap != GAP_NONE && next[size] == ' ')
        return fail(lexer->error, "this row of GAMS is no equation or inequality");
    if (try_lettered_relation(lexer) || try_layout(lexer) || try_punctuation(lexer) || try_symbol(lexer) ||
        token_try_superscript(lexer) || token_try_vulgar_fraction(lexer))
        return true;
    return *next == '\\' ? token_read_command(lexer) : refuse_character(lexer);
}

bool lexer_next(Lexer *lexer) {
    lexer->mark = (Mark){lexer->at, lexer->kind};
    for (lexer->gap = GAP_NONE;; lexer->gap = FLINT_MAX(lexer->gap, (Gap)lexer->detail)) {
        lexer->start = lexer->at;
        lexer->kind = TOKEN_END;
        if (lexer->at < lexer->length && !read_token(lexer)) return false;
        if (lexer->kind != TOKEN_SPACE) return true;
    }
}

bool lexer_next_argument(Lexer *lexer) {
    const char *next = skip_blanks(lexer_cursor(lexer));
    const bool is_numbered = is_letter(*next) && is_digit(next[1]) && next[1 + count_digits(next + 1)] == '{';
    if (is_numbered) lexer->warning = "\\frac x1{2} is read as x1/2: put both arguments in braces";
    if (!is_digit(*next) && (!is_letter(*next) || is_among(next[1], "_[\xE2") || is_numbered))
        return lexer_next(lexer);
    lexer->mark = (Mark){lexer->at, lexer->kind};
    lexer->start = (size_t)(next - lexer->text);
    if (is_letter(*next)) return token_read_bare_letter(lexer, next);
    fmpq_set_si(lexer->number, *next - '0', 1);
    return lexer_emit(lexer, TOKEN_NUMBER, 0, next + 1);
}

bool lexer_seek(Lexer *lexer, Mark mark) {
    lexer->at = mark.at;
    lexer->kind = mark.previous;
    return lexer_next(lexer);
}

/* The /\ of logic is no command, whatever follows it. */
static bool has_command(const char *text, size_t length) {
    for (const char *at = text; (at = memchr(at, '\\', length - (size_t)(at - text))); at++)
        if (count_letters(at + 1) > 1 && (at == text || at[-1] != '/' || strncmp(at, "\\sqrt", 5) == 0))
            return true;
    return false;
}

void lexer_init(Lexer *lexer, const char *text, size_t length, const Names *declared, const Names *listed,
                SubscriptIndices *indices, Error *error) {
    *lexer = (Lexer){.text = text,
                     .length = length,
                     .error = error,
                     .declared = declared,
                     .listed = listed,
                     .indices = indices,
                     .is_latex = has_command(text, length),
                     .letter_d = text_letter_d(text),
                     .kind = TOKEN_END};
    lexer->has_environment = lexer->is_latex && strstr(text, "\\begin{");
    fmpq_init(lexer->number);
}

void lexer_clear(Lexer *lexer) {
    fmpq_clear(lexer->number);
    text_clear(&lexer->name);
}

Lexer lexer_fork(const Lexer *lexer) {
    static _Thread_local Error ignored;
    Lexer fork = *lexer;
    fork.error = &ignored;
    fork.name = (Text){0};
    fmpq_init(fork.number);
    return fork;
}

TokenKind lexer_peek(const Lexer *lexer) {
    Lexer fork CLEARED_BY(lexer_clear) = lexer_fork(lexer);
    return lexer_next(&fork) ? fork.kind : TOKEN_END;
}
