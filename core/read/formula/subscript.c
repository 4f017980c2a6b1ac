#include "read/formula/subscript.h"

#include "read/spelling.h"

enum { CODE_SUBSCRIPT_ZERO = 0x2080, LARGEST_INDEX = 1000000000 };

typedef struct {
    const char *open, *close;
    enum { HOLDS_NUMBERS, HOLDS_NAMES, MAY_HOLD_FACTOR } content;
} SubscriptBracket;

static const SubscriptBracket BRACKETS[] = {
    {"_{", "}", HOLDS_NAMES},    {"_(", ")", HOLDS_NAMES},    {"_[", "]", HOLDS_NUMBERS},
    {"('", "')", HOLDS_NAMES},   {"['", "']", HOLDS_NAMES},   {"[[", "]]", HOLDS_NUMBERS},
    {"⟦", "⟧", HOLDS_NUMBERS},   {"[", "]", HOLDS_NUMBERS},   {"〚", "〛", HOLDS_NUMBERS},
    {"(", ")", MAY_HOLD_FACTOR}, {"{", "}", MAY_HOLD_FACTOR},
};

uint64_t letter_bit(char letter) { return is_letter(letter) ? UINT64_C(1) << (letter - 'A') : 0; }

static bool add_index(Text *name, slong value) {
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%ld", value);
    text_add(name, digits);
    return value >= 0;
}

/* A product such as 2i or 2*i, which is cut off once it is out of range. NULL if there is none. */
static const char *read_product(slong *product, const char *at, const SubscriptIndices *indices) {
    *product = 1;
    for (;;) {
        slong factor = 0;
        if (is_index(indices, *at) && !is_letter(at[1]) && !is_digit(at[1]))
            factor = indices->value[*at++ - 'A'];
        else if (!is_digit(*at) || count_digits(at) > 9 || (*at == '1' && is_letter(at[1]))) return NULL;
        else
            while (is_digit(*at)) factor = 10 * factor + *at++ - '0';
        *product *= factor;
        if (FLINT_ABS(*product) > LARGEST_INDEX) return NULL;
        at = skip_blanks(at);
        if (*at == '*') at = skip_blanks(at + 1);
        else if (!is_index(indices, *at)) return at;
    }
}

/* A sum of those, such as 2i - 1. */
static const char *read_computed(Text *name, const char *at, const SubscriptIndices *indices) {
    slong sum = 0;
    for (slong sign = 1, product; (at = read_product(&product, at, indices)); at = skip_blanks(at + 1)) {
        sum += sign * product;
        if (*at != '+' && *at != '-') return add_index(name, sum) ? at : NULL;
        sign = *at == '+' ? 1 : -1;
    }
    return NULL;
}

/* The ij of a_{ij}, which is 12 where a_{12} is meant. Beyond 9 that would be ambiguous. */
static const char *read_joined(Text *name, const char *at, const SubscriptIndices *indices) {
    for (; is_digit(*at) || is_letter(*at); at++) {
        if (is_digit(*at)) text_append(name, at, 1);
        else if (!is_index(indices, *at) || indices->value[*at - 'A'] > 9 ||
                 !add_index(name, indices->value[*at - 'A']))
            return NULL;
    }
    return at;
}

/* Letters and then digits, so that the name reads back as it prints. */
static const char *read_literal(Text *name, const char *at, const SubscriptBracket *bracket) {
    size_t size = bracket->content == HOLDS_NAMES ? count_letters(at) : 0;
    size += count_digits(at + size);
    text_append(name, at, size);
    return size ? at + size : NULL;
}

static const char *read_one(Text *name, const char *at, const SubscriptBracket *bracket,
                            const SubscriptIndices *indices) {
    const size_t size = strcspn(at, ",)]}([{");
    bool varies = false;
    for (size_t i = 0; indices->letters && i < size; i++) varies |= is_index(indices, at[i]);
    /* x_{{1}} typesets as x_{1} does, but is x1. */
    const size_t digits = bracket == BRACKETS && *at == '{' ? count_digits(at + 1) : 0;
    if (digits && at[digits + 1] == '}') {
        text_append(name, at + 1, digits);
        return at + digits + 2;
    }
    text_add(name, "_");
    if (!varies) return read_literal(name, at, bracket);
    if (is_index(indices, *at) && (is_index(indices, at[1]) || is_digit(at[1])))
        return read_joined(name, at, indices);
    return read_computed(name, at, indices);
}

/* NULL, with the name unchanged, if this bracket does not hold subscripts here. */
static const char *read_bracketed(Text *name, const char *at, const SubscriptBracket *bracket,
                                  const SubscriptIndices *indices) {
    const size_t length = name->length;
    if (strncmp(at, bracket->open, strlen(bracket->open)) != 0) return NULL;
    for (at += strlen(bracket->open); (at = read_one(name, skip_blanks(at), bracket, indices)); at++) {
        at = skip_blanks(at);
        if (strncmp(at, bracket->close, strlen(bracket->close)) == 0) return at + strlen(bracket->close);
        if (*at != ',') break;
    }
    name->length = length;
    name->data[length] = 0;
    return NULL;
}

static const char *read_any_bracketed(Text *name, const char *at, const SubscriptIndices *indices,
                                      BracketUse use) {
    if (!is_among(*at, "_[({\xE2\xE3")) return NULL;
    for (size_t i = 0; i < sizeof BRACKETS / sizeof *BRACKETS; i++) {
        if (BRACKETS[i].content == MAY_HOLD_FACTOR && use == BRACKETS_MULTIPLY) continue;
        const char *end = read_bracketed(name, at, BRACKETS + i, indices);
        if (end) return end;
    }
    return NULL;
}

/* x_1, x_max, x_i, and Maple's x__1. A letter after a digit starts another name: x_1x_2 is a product. */
static const char *read_underscored(Text *name, const char *at, const SubscriptIndices *indices) {
    if (*at != '_') return NULL;
    at += at[1] == '_' ? 2 : 1;
    if (is_index(indices, *at) && (!is_letter(at[1]) || at[2] == '_')) {
        if (indices->value[*at - 'A'] < 0) return NULL;
        text_add(name, "_");
        add_index(name, indices->value[*at - 'A']);
        return at + 1;
    }
    if (!is_letter(*at) && !is_digit(*at)) return NULL;
    text_add(name, "_");
    return read_literal(name, at, BRACKETS);
}

static const char *read_lowered(Text *name, const char *text) {
    const char *at = text;
    size_t size;
    for (uint32_t digit; (digit = character_peek(at, &size) - CODE_SUBSCRIPT_ZERO) < 10; at += size) {
        if (at == text) text_add(name, "_");
        add_index(name, digit);
    }
    return at > text ? at : NULL;
}

const char *subscripts_read(Text *name, const char *text, const SubscriptIndices *indices, BracketUse use) {
    for (const char *end = text; end && name->length <= LIMIT_NAME;) {
        text = end;
        end = read_any_bracketed(name, text, indices, use);
        if (!end) end = read_underscored(name, text, indices);
        if (!end) end = read_lowered(name, text);
    }
    return text;
}
