#include "base/base.h"

#include <stdarg.h>

bool fail(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

void *zeroed(size_t count, size_t size) { return flint_calloc(count ? count : 1, size); }

void *grown(void *array, size_t count, size_t size) {
    /* The capacity is implied: at least the next power of two. */
    if ((count & (count - 1)) == 0) array = flint_realloc(array, (count ? 2 * count : 1) * size);
    memset((char *)array + count * size, 0, size);
    return array;
}

void text_append(Text *text, const void *bytes, size_t length) {
    if (text->length + length >= text->capacity) {
        text->capacity = 2 * (text->length + length) + 64;
        text->data = flint_realloc(text->data, text->capacity);
    }
    if (length) memcpy(text->data + text->length, bytes, length);
    text->length += length;
    text->data[text->length] = 0;
}

void text_add(Text *text, const char *string) { text_append(text, string, strlen(string)); }

void text_add_integer(Text *text, const fmpz_t value) {
    char *digits = fmpz_get_str(NULL, 10, value);
    text_add(text, digits);
    flint_free(digits);
}

void text_add_rational(Text *text, const fmpq_t value) {
    text_add_integer(text, fmpq_numref(value));
    if (fmpz_is_one(fmpq_denref(value))) return;
    text_add(text, "/");
    text_add_integer(text, fmpq_denref(value));
}

void text_clear(Text *text) {
    flint_free(text->data);
    *text = (Text){0};
}

uint64_t random_next(uint64_t *state) {
    uint64_t z = *state += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

slong random_signed(uint64_t *state, slong bound) {
    return (slong)(random_next(state) % (2 * (uint64_t)bound + 1)) - bound;
}
