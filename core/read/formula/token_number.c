/* Numbers, with the exponents of Fortran and Mathematica. */
#include "algebra/rational.h"
#include "read/formula/token.h"

static const char *const SUPERSCRIPTS = "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹";
static const char *const VULGAR_FRACTIONS = "½ ⅓ ⅔ ¼ ¾ ⅕ ⅙ ⅛";
static const int VULGAR_VALUES[][2] = {{1, 2}, {1, 3}, {2, 3}, {1, 4}, {3, 4}, {1, 5}, {1, 6}, {1, 8}};

/* The length of a signed whole number; 0 if there is none. */
static size_t exponent_length(const char *text) {
    const size_t sign = *text == '-' || *text == '+', digits = count_digits(text + sign);
    return digits ? sign + digits : 0;
}

/* A d is a variable if it stands outside a number, or has a power. Only Fortran writes 1d-3, 2.d1, 2.5D-1,
 * 2.5d0 and .LE. */
LetterD text_letter_d(const char *text) {
    LetterD found = LETTER_D_UNKNOWN;
    if (!strpbrk(text, "dD")) return found;
    for (const char *at = text; (at = strpbrk(at, "dD.")); at++) {
        if (*at == '.' && count_letters(at + 1) > 1 && at[1 + count_letters(at + 1)] == '.')
            found = LETTER_D_EXPONENT;
        const char *number = at;
        while (*at != '.' && number > text && is_among(number[-1], "0123456789.")) number--;
        if (*at == '.' || is_letter(at[1]) || (at > text && (is_letter(at[-1]) || at[-1] == '\\'))) continue;
        const size_t size = exponent_length(at + 1);
        if (number == at || !size || spelling_match("^ ** ²", at + 1 + size, &(size_t){0}) >= 0)
            return LETTER_D_VARIABLE;
        if (at[-1] == '.' || (at == number + 1 && *number == '1') || at[1 + !is_digit(at[1])] == '0' ||
            (*at == 'D' && memchr(number, '.', (size_t)(at - number))))
            found = LETTER_D_EXPONENT;
    }
    return found;
}

/* Whether `letter`, a d or D after a number, marks an exponent. A list of the variables settles it. */
static bool is_fortran(Lexer *lexer, const char *letter) {
    const size_t size = exponent_length(letter + 1);
    if (!size || lexer->letter_d == LETTER_D_VARIABLE || is_letter(letter[1 + size]) ||
        letter[1 + size] == '.' || lexer_declares(lexer, letter, is_digit(letter[1]) ? 1 + size : 1))
        return false;
    if (lexer_has_list(lexer)) return true;
    const bool is_exponent = lexer->letter_d == LETTER_D_EXPONENT;
    lexer->warning =
        is_exponent ? "a d after a number is read as Fortran's exponent: write 2e-1, or 2*d for a product"
                    : "a d after a number is read as a variable: write 2*d, or 2e-1 for Fortran's 2d-1";
    return is_exponent;
}

/* Reads the number again, with the exponent at `exponent`. */
static bool read_scaled(Lexer *lexer, const char *start, size_t used, const char *exponent) {
    Text spelled CLEARED_BY(text_clear) = {0};
    text_append(&spelled, start, used);
    text_add(&spelled, "e");
    text_append(&spelled, exponent, exponent_length(exponent));
    size_t whole;
    const bool ok = rational_scan(lexer->number, &whole, spelled.data, spelled.length, '.', lexer->error);
    return ok && lexer_emit(lexer, TOKEN_NUMBER, 0, exponent + exponent_length(exponent));
}

/* The point of 1..5 and of 1.AND. is not the number's. */
static bool point_starts_symbol(const char *point) {
    const size_t letters = count_letters(point + 1);
    return letters != 1 && point[1 + letters] == '.';
}

/* The 1.0f of C, Julia's 1f-3, Fortran's 1.5Q0, and an exponent that a blank has split off. */
static bool has_doubtful_suffix(const Lexer *lexer, const char *start, const char *end) {
    const char *letter = end + (*end == ' ');
    if (!is_among(*letter, letter > end ? "eE" : "fFqQL") || lexer_declares(lexer, letter, 1)) return false;
    const size_t size = exponent_length(letter + 1);
    if (letter > end) return size && !is_digit(letter[1]);
    if (start + count_digits(start) == end) return size && *letter == 'f' && !lexer_has_list(lexer);
    return size ? !lexer_has_list(lexer)
                : !is_letter(letter[1]) && (is_among(end[-1], "0.") || *letter == 'f');
}

bool token_read_number(Lexer *lexer) {
    const char *start = lexer_cursor(lexer);
    size_t used;
    if (!rational_scan(lexer->number, &used, start, lexer->length - lexer->at, '.', lexer->error))
        return false;
    if (start[used - 1] == '.' && point_starts_symbol(start + used - 1)) used--;
    const char *next = start + used;
    if (!memchr(start, 'e', used) && !memchr(start, 'E', used)) {
        if (*next == '`') next += 1 + strspn(next + 1, "`0123456789."); /* Mathematica's precision */
        if (next[0] == '*' && next[1] == '^' && exponent_length(next + 2))
            return read_scaled(lexer, start, used, next + 2);
        if ((*next == 'd' || *next == 'D') && is_fortran(lexer, next))
            return read_scaled(lexer, start, used, next + 1);
    }
    spelling_skip("_dp _wp _8 _real64", &next);
    if (has_doubtful_suffix(lexer, start, next))
        lexer->warning = "a letter after a number, as in 1f-3 or 1.5 E-3, is read as a variable: write 1e-3 "
                         "for the number, or '*' for a product";
    return lexer_emit(lexer, TOKEN_NUMBER, 0, next);
}

bool token_try_superscript(Lexer *lexer) {
    const char *at = lexer_cursor(lexer);
    const bool negative = spelling_skip("⁻", &at);
    const char *first = at;
    slong value = 0;
    size_t size;
    for (int digit; (digit = spelling_match(SUPERSCRIPTS, at, &size)) >= 0; at += size)
        value = FLINT_MIN(10 * value + digit, WORD(1000000000));
    if (at == first) return false;
    fmpq_set_si(lexer->number, negative ? -value : value, 1);
    return lexer_emit(lexer, TOKEN_SUPERSCRIPT, 0, at);
}

bool token_try_vulgar_fraction(Lexer *lexer) {
    size_t size;
    const int place = spelling_match(VULGAR_FRACTIONS, lexer_cursor(lexer), &size);
    if (place < 0) return false;
    fmpq_set_si(lexer->number, VULGAR_VALUES[place][0], (ulong)VULGAR_VALUES[place][1]);
    return lexer_emit(lexer, TOKEN_NUMBER, 0, lexer_cursor(lexer) + size);
}
