#include "read/spelling.h"

/* In the order of Unicode, from alpha and from Alpha on. There is no capital final sigma. */
const char GREEK_NAMES[] = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron "
                           "pi rho varsigma sigma tau upsilon phi chi psi omega "
                           "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron "
                           "Pi Rho Varsigma Sigma Tau Upsilon Phi Chi Psi Omega";
enum { GREEK_LETTERS = 25 };

size_t count_digits(const char *text) {
    size_t count = 0;
    while (is_digit(text[count])) count++;
    return count;
}

size_t count_letters(const char *text) {
    size_t count = 0;
    while (is_letter(text[count])) count++;
    return count;
}

const char *skip_blanks(const char *text) {
    while (*text == ' ' || *text == '\t') text++;
    return text;
}

/* The next item from `at` on that starts `text`, or NULL. */
static const char *next_prefix(const char *list, const char *at, const char *text, size_t *size) {
    for (; *text && *text != ' ' && (at = strchr(at, *text)); at++) {
        if (at > list && at[-1] != ' ') continue;
        for (*size = 1; at[*size] == text[*size] && at[*size] && at[*size] != ' ';) ++*size;
        if (!at[*size] || at[*size] == ' ') return at;
    }
    return NULL;
}

static int place_of(const char *list, const char *item) {
    int place = 0;
    for (; list < item; list++) place += *list == ' ';
    return place;
}

int spelling_match(const char *list, const char *text, size_t *length) {
    const char *found = NULL;
    size_t size;
    *length = 0;
    for (const char *item = list; (item = next_prefix(list, item, text, &size)); item += size) {
        if (size <= *length || (is_letter(item[size - 1]) && is_letter(text[size]))) continue;
        found = item;
        *length = size;
    }
    return found ? place_of(list, found) : -1;
}

bool spelling_skip(const char *list, const char **text) {
    size_t length;
    const int place = spelling_match(list, *text, &length);
    *text += length;
    return place >= 0;
}

int spelling_find(const char *list, const char *text, size_t length) {
    size_t size;
    for (const char *item = list; length && (item = next_prefix(list, item, text, &size)); item += size)
        if (size == length) return place_of(list, item);
    return -1;
}

uint32_t character_peek(const char *text, size_t *size) {
    const unsigned char *bytes = (const unsigned char *)text;
    *size = bytes[0] < 0xC2 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if (*size == 1) return bytes[0] < 0x80 ? bytes[0] : 0;
    uint32_t code = bytes[0] & (0xFFU >> (*size + 1));
    for (size_t i = 1; i < *size; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code;
}

uint32_t character_letter(uint32_t code) {
    enum { EPSILON = 0x3B5, THETA = 0x3B8, MU = 0x3BC, PHI = 0x3C6, FINAL_SIGMA = 17 };
    if (code < 0x80) return is_letter((char)code) ? code : 0;
    if (code >= 0x1D434 && code < 0x1D44E) return code - 0x1D434 + 'A';
    if (code >= 0x1D44E && code < 0x1D468) return code - 0x1D44E + 'a';
    if (code >= 0x1D6FC && code < 0x1D6FC + GREEK_LETTERS) return code - 0x1D6FC + CODE_ALPHA;
    if (code >= CODE_ALPHA && code < CODE_ALPHA + GREEK_LETTERS) return code;
    if (code >= CODE_CAPITAL_ALPHA && code < CODE_CAPITAL_ALPHA + GREEK_LETTERS)
        return code == CODE_CAPITAL_ALPHA + FINAL_SIGMA ? 0 : code;
    switch (code) {
    case 0x210E: return 'h';
    case 0x3F5:
    case 0x1D716: return EPSILON;
    case 0x3D1: return THETA;
    case 0x3D5: return PHI;
    case 0xB5: return MU;
    default: return 0;
    }
}

uint32_t greek_letter(const char *text, size_t *length) {
    const size_t variant = strncmp(text, "var", 3) == 0 && strncmp(text, "varsigma", 8) != 0 ? 3 : 0;
    const int place = spelling_match(GREEK_NAMES, text + variant, length);
    const int first = place < GREEK_LETTERS ? CODE_ALPHA : CODE_CAPITAL_ALPHA;
    *length += variant;
    return place < 0 ? 0 : character_letter((uint32_t)(first + place % GREEK_LETTERS));
}
