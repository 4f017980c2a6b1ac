/* libFuzzer target: a text is refused at a place inside it, or its polynomials print and read back. */
#include "read/parse.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Names are numbered as they come, so the terms may be in another order: compare their count. */
static void check_reads_back(const Poly *p, const Names *names) {
    Text text = {0};
    Parsed again = {0};
    Error error;
    poly_format(&text, p, names->name);
    if (text.length < 10000 &&
        (!parse_text(&again, text.data, text.length, names, &error) || again.polys->length != p->length))
        abort();
    parsed_clear(&again), text_clear(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0};
    Parsed parsed = {0};
    Error error = {{0}};
    text_append(&text, data, size);
    if (parse_text(&parsed, text.data, size, &(Names){0}, &error))
        for (slong i = 0; i < parsed.count; i++) check_reads_back(parsed.polys + i, &parsed.names);
    else if (parsed.fault > size || !error.message[0]) abort();
    parsed_clear(&parsed), text_clear(&text);
    return 0;
}
