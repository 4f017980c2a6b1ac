/* Numbers, with the exponents of Fortran and Mathematica. */
#include "algebra/rational.h"
#include "read/formula/token.h"
#include "read/spelling.h"

static const char *const SUPERSCRIPTS = "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹";
static const char *const VULGAR_FRACTIONS = "½ ⅓ ⅔ ¼ ¾ ⅕ ⅙ ⅛";
static const int VULGAR_VALUES[][2] = {{1, 2}, {1, 3}, {2, 3}, {1, 4}, {3, 4}, {1, 5}, {1, 6}, {1, 8}};

/* The length of a signed whole number; 0 if there is none. */
static size_t exponent_length(const char *text) {
    const size_t sign = *text == '-' || *text == '+', digits = count_digits(text + sign);
    return digits ? sign + digits : 0;
}

bool text_uses_d(const char *text, size_t length) {
    for (const char *letter = "dD"; *letter; letter++) {
        for (const char *at = text; (at = memchr(at, *letter, length - (size_t)(at - text))); at++) {
            const char before = *(at > text ? at - 1 : " ");
            if (is_letter(before) || before == '\\' || is_letter(at[1])) continue;
            if (!(is_digit(before) || before == '.') || !exponent_length(at + 1)) return true;
        }
    }
    return false;
}

/* Whether `letter`, a d or D after the number at `start`, marks an exponent. 2d-1 stays 2*d - 1. */
static bool is_fortran(Lexer *lexer, const char *start, const char *letter) {
    const size_t size = exponent_length(letter + 1), sign = size && !is_digit(letter[1]);
    if (!size || lexer->uses_d || lexer_declares(lexer, letter, sign ? 1 : 1 + size)) return false;
    if (is_letter(letter[1 + size]) || letter[1 + size] == '.') return false;
    const bool has_point = memchr(start, '.', (size_t)(letter - start));
    const bool is_no_coefficient = letter[-1] == '.' || (has_point && letter[-1] == '0') ||
                                   (letter == start + 1 && *start == '1') || letter[1 + sign] == '0';
    if (!is_no_coefficient && !has_point)
        lexer->warning =
            "a d after a whole number is read as a variable, not as Fortran's exponent: write 2*d "
            "for the product, or 2e-1 for the number";
    else if (!is_no_coefficient && *letter == 'd')
        lexer->warning =
            "a d inside a decimal is read as Fortran's exponent: write 2.5e-1 for the number, or "
            "2.5*d for a product";
    return is_no_coefficient || has_point;
}

/* Reads the number again, with the exponent at `exponent`. */
static bool read_scaled(Lexer *lexer, const char *start, size_t used, const char *exponent) {
    Text spelled = {0};
    text_append(&spelled, start, used);
    text_add(&spelled, "e");
    text_append(&spelled, exponent, exponent_length(exponent));
    size_t whole;
    const bool ok = rational_scan(lexer->number, &whole, spelled.data, spelled.length, '.', lexer->error);
    text_clear(&spelled);
    return ok && lexer_emit(lexer, TOKEN_NUMBER, 0, exponent + exponent_length(exponent));
}

/* The point of 1..5 and of 1.AND. is not the number's. */
static bool point_starts_symbol(const char *point) {
    const size_t letters = count_letters(point + 1);
    return letters != 1 && point[1 + letters] == '.';
}

/* The 1.0f of C, Julia's 1.5f0, Fortran's 1.5Q0, and an exponent that a blank has split off. */
static bool has_doubtful_suffix(const Lexer *lexer, const char *start, const char *end) {
    const char *letter = end + (*end == ' ');
    if (!is_among(*letter, letter > end ? "eE" : "fFqQL") || lexer_declares(lexer, letter, 1)) return false;
    if (letter > end) return exponent_length(letter + 1) && !is_digit(letter[1]);
    const bool is_round = end[-1] == '0' || end[-1] == '.';
    return memchr(start, '.', (size_t)(end - start)) && !is_letter(letter[1]) &&
           (is_round || letter[1] == '0');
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
        if ((*next == 'd' || *next == 'D') && is_fortran(lexer, start, next))
            return read_scaled(lexer, start, used, next + 1);
    }
    spelling_skip("_dp _wp _8 _real64", &next);
    if (has_doubtful_suffix(lexer, start, next))
        lexer->warning = "a letter after a decimal, as in 1.0f or 1.5 E-3, is read as a variable: delete it, "
                         "close the gap, or write '*'";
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
