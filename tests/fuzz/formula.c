/* libFuzzer target: a text is refused at a place inside it, or its polynomials print and read back. */
#include "numbers/coefficients.h"
#include "read/formula/parse.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Names are numbered as they come, so the terms may be in another order: compare their count. */
static void check_reads_back(const Poly *p, const Names *names) {
    if (poly_has_numbers(p, names)) return;
    Text text = {0};
    Parsed again = {0};
    Error error;
    poly_format(&text, p, names->name);
    const Vocabulary vocabulary = {.declared = *names};
    if (text.length < 10000 && (!parse_text(&again, text.data, text.length, &vocabulary, &error) ||
                                again.polys->length != p->length))
        abort();
    parsed_clear(&again);
    text_clear(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* A copy of the exact size, so that reading past its NUL is caught. */
    char *text = memcpy(NEW(char, size + 1), data, size);
    Parsed parsed = {0};
    Error error = {{0}};
    if (parse_text(&parsed, text, size, &(Vocabulary){0}, &error))
        for (slong i = 0; i < parsed.count; i++) check_reads_back(parsed.polys + i, &parsed.names);
    else if (parsed.fault > size || !error.message[0]) abort();
    parsed_clear(&parsed);
    flint_free(text);
    return 0;
}
