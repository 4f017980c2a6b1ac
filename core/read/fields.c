#include "read/fields.h"

#include "algebra/rational.h"

/* A table may hold this many bits for each of its bytes, so that 1e999999 cannot fill the memory. */
enum { FIELD_BITS_PER_BYTE = 1000 };

bool complain_at(Complaint *complaint, Span where, bool worded) {
    complaint->fault = where.begin;
    return worded;
}

static size_t prefix_length(Span span, const char *const *choices) {
    for (; *choices; choices++) {
        const size_t size = strlen(*choices);
        if ((size_t)(span.end - span.begin) >= size && memcmp(span.begin, *choices, size) == 0) return size;
    }
    return 0;
}

static size_t blank_length(Span span) {
    static const char *const wide[] = {"\u00a0", "\u2009", "\u202f", "\u3000", "\u200b", "\ufeff", NULL};
    if (span_is_empty(span)) return 0;
    if ((unsigned char)*span.begin < 0x80)
        return *span.begin == ' ' || *span.begin == '\t' || *span.begin == '\x1a';
    return prefix_length(span, wide);
}

Span span_trimmed(Span span) {
    for (size_t size; (size = blank_length(span));) span.begin += size;
    for (slong size = 1; size <= 3 && size <= span.end - span.begin; size++)
        if (blank_length((Span){span.end - size, span.end}) == (size_t)size) span.end -= size, size = 0;
    return span;
}

bool span_next_line(Span *line, Span *rest) {
    if (span_is_empty(*rest)) return false;
    const char *newline = memchr(rest->begin, '\n', (size_t)(rest->end - rest->begin));
    *line = (Span){rest->begin, newline ? newline : rest->end};
    rest->begin = newline ? newline + 1 : rest->end;
    return true;
}

void span_split(Spans *fields, Span line, char delimiter) {
    fields->count = 0;
    for (const char *at = line.begin; at < line.end;) {
        Span field = {at, at};
        size_t gap = 0;
        for (bool quoted = false; field.end < line.end; field.end++) {
            quoted ^= *field.end == '"';
            gap = quoted             ? 0
                  : delimiter == ' ' ? blank_length((Span){field.end, line.end})
                                     : *field.end == delimiter;
            if (gap) break;
        }
        at = field.end + gap;
        if (delimiter == ' ' && span_is_empty(field)) continue;
        field = span_trimmed(field);
        if (field.end - field.begin >= 2 && *field.begin == '"' && field.end[-1] == '"')
            field = span_trimmed((Span){field.begin + 1, field.end - 1});
        *PUSH(fields->items, fields->count) = field;
    }
    while (fields->count && span_is_empty(fields->items[fields->count - 1])) fields->count--;
}

/* Reads one signed decimal off the front of the field. */
static FieldKind take_decimal(fmpq_t value, Span *field, char point, Error *error) {
    static const char *const minus[] = {"-", "−", "–", NULL};
    const size_t negative = prefix_length(*field, minus);
    field->begin += negative ? negative : !span_is_empty(*field) && *field->begin == '+';
    size_t used;
    if (!rational_scan(value, &used, field->begin, (size_t)(field->end - field->begin), point, error))
        return FIELD_REFUSED;
    if (used && rational_bits(value) > FIELD_BITS_PER_BYTE * (slong)used) {
        fail(error, "this exponent is too large for an entry of a table");
        return FIELD_REFUSED;
    }
    field->begin += used;
    if (negative) fmpq_neg(value, value);
    return used ? FIELD_NUMBER : FIELD_TEXT;
}

FieldKind field_number(fmpq_t value, Span field, char point, Error *error) {
    FieldKind kind = take_decimal(value, &field, point, error);
    if (kind == FIELD_NUMBER && !span_is_empty(field) && *field.begin == '/') {
        fmpq_t divisor;
        fmpq_init(divisor);
        field.begin++;
        kind = take_decimal(divisor, &field, point, error);
        if (kind == FIELD_NUMBER && fmpq_is_zero(divisor))
            fail(error, "division by zero"), kind = FIELD_REFUSED;
        if (kind == FIELD_NUMBER) fmpq_div(value, value, divisor);
        fmpq_clear(divisor);
    }
    return kind == FIELD_NUMBER && !span_is_empty(field) ? FIELD_TEXT : kind;
}

bool field_need_number(fmpq_t value, Span field, char point, Complaint *complaint) {
    const FieldKind kind = field_number(value, field, point, complaint->error);
    if (kind == FIELD_NUMBER) return true;
    if (span_is_empty(field)) fail(complaint->error, "this entry is empty: write 0 for zero");
    else if (kind == FIELD_TEXT)
        fail(complaint->error, "'%.*s' is not a number", span_width(field), field.begin);
    return complain_at(complaint, field, false);
}
