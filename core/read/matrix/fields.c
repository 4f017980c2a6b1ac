#include "read/matrix/fields.h"

#include <stdarg.h>
#include <strings.h>

#include "algebra/rational.h"
#include "read/spelling.h"

/* A table may hold this many bits for each of its bytes, so that 1e999999 cannot fill the memory. */
enum { FIELD_BITS_PER_BYTE = 1000 };

static bool complaint_place(Complaint *complaint, TextSpan where) {
    complaint->fault = where.begin;
    return false;
}

bool complain(Complaint *complaint, TextSpan where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(complaint->error->message, sizeof complaint->error->message, format, arguments);
    va_end(arguments);
    return complaint_place(complaint, where);
}

bool span_holds(TextSpan span, char c) {
    bool quoted = false;
    for (const char *at = span.begin; at < span.end; at++) {
        if (*at == c && !quoted) return true;
        quoted ^= *at == '"';
    }
    return false;
}

bool span_is(TextSpan span, const char *word) {
    return (size_t)(span.end - span.begin) == strlen(word) &&
           strncasecmp(span.begin, word, strlen(word)) == 0;
}

/* The length of the item of a list of spellings that starts the span, or 0. */
static size_t prefix_length(TextSpan span, const char *list) {
    size_t size;
    spelling_match(list, span.begin, &size);
    return size <= (size_t)(span.end - span.begin) ? size : 0;
}

static size_t blank_length(TextSpan span) {
    if (span_is_empty(span)) return 0;
    if ((unsigned char)*span.begin < 0x80)
        return *span.begin == ' ' || *span.begin == '\t' || *span.begin == '\x1a';
    return prefix_length(span, "\u00a0 \u2009 \u202f \u3000 \u200b \ufeff");
}

TextSpan span_trimmed(TextSpan span) {
    for (size_t size; (size = blank_length(span));) span.begin += size;
    for (slong size = 1; size <= 3 && size <= span.end - span.begin; size++) {
        if (blank_length((TextSpan){span.end - size, span.end}) != (size_t)size) continue;
        span.end -= size;
        size = 0;
    }
    return span;
}

bool span_next_line(TextSpan *line, TextSpan *rest) {
    if (span_is_empty(*rest)) return false;
    const char *newline = memchr(rest->begin, '\n', (size_t)(rest->end - rest->begin));
    *line = (TextSpan){rest->begin, newline ? newline : rest->end};
    rest->begin = newline ? newline + 1 : rest->end;
    return true;
}

void span_split(TextSpans *fields, TextSpan line, char delimiter) {
    fields->count = 0;
    for (const char *at = line.begin; at < line.end;) {
        TextSpan field = {at, at};
        size_t gap = 0;
        for (bool quoted = false; field.end < line.end; field.end++) {
            quoted ^= *field.end == '"';
            gap = quoted             ? 0
                  : delimiter == ' ' ? blank_length((TextSpan){field.end, line.end})
                                     : *field.end == delimiter;
            if (gap) break;
        }
        at = field.end + gap;
        if (delimiter == ' ' && span_is_empty(field)) continue;
        field = span_trimmed(field);
        if (field.end - field.begin >= 2 && *field.begin == '"' && field.end[-1] == '"')
            field = span_trimmed((TextSpan){field.begin + 1, field.end - 1});
        *PUSH(fields->items, fields->count) = field;
    }
    while (fields->count && span_is_empty(fields->items[fields->count - 1])) fields->count--;
}

/* Fortran writes its exponents with a D. */
static bool scan_unsigned(fmpq_t value, size_t *used, TextSpan field, char point, Error *error) {
    const size_t length = (size_t)(field.end - field.begin);
    if (!rational_scan(value, used, field.begin, length, point, error)) return false;
    if (!*used || *used == length || !is_among(field.begin[*used], "dD")) return true;
    char *respelled = memcpy(NEW(char, length + 1), field.begin, length);
    respelled[*used] = 'e';
    const bool ok = rational_scan(value, used, respelled, length, point, error);
    flint_free(respelled);
    return ok;
}

/* Reads one signed decimal off the front of the field. */
static FieldKind take_decimal(fmpq_t value, TextSpan *field, char point, Error *error) {
    const size_t negative = is_digit(*field->begin) ? 0 : prefix_length(*field, "- − –");
    field->begin += negative ? negative : !span_is_empty(*field) && *field->begin == '+';
    size_t used;
    if (!scan_unsigned(value, &used, *field, point, error)) return FIELD_REFUSED;
    if (used && rational_bits(value) > FIELD_BITS_PER_BYTE * (slong)used) {
        fail(error, "this exponent is too large for an entry of a table");
        return FIELD_REFUSED;
    }
    field->begin += used;
    if (negative) fmpq_neg(value, value);
    return used ? FIELD_NUMBER : FIELD_TEXT;
}

FieldKind field_number(fmpq_t value, TextSpan field, char point, Error *error) {
    FieldKind kind = take_decimal(value, &field, point, error);
    if (kind == FIELD_NUMBER && !span_is_empty(field) && *field.begin == '/') {
        fmpq_t divisor;
        fmpq_init(divisor);
        field.begin++;
        kind = take_decimal(divisor, &field, point, error);
        if (kind == FIELD_NUMBER && fmpq_is_zero(divisor)) {
            fail(error, "division by zero");
            kind = FIELD_REFUSED;
        }
        if (kind == FIELD_NUMBER) fmpq_div(value, value, divisor);
        fmpq_clear(divisor);
    }
    return kind == FIELD_NUMBER && !span_is_empty(field) ? FIELD_TEXT : kind;
}

bool field_need_number(fmpq_t value, TextSpan field, char point, Complaint *complaint) {
    const FieldKind kind = field_number(value, field, point, complaint->error);
    if (kind == FIELD_NUMBER) return true;
    const bool is_grouped = !span_is_empty(field) && is_digit(field.end[-1]) &&
                            strspn(field.begin, "0123456789+-.,' ") >= (size_t)(field.end - field.begin);
    if (kind == FIELD_TEXT && check_entry(complaint, field))
        fail(complaint->error, "'%.*s' is not a number%s", span_width(field), field.begin,
             is_grouped ? ": do not group thousands, and use one delimiter" : "");
    return complaint_place(complaint, field);
}

bool field_is_missing(TextSpan field) {
    static const char *const words[] = {
        "NA", "N/A",      "<NA>",          "NaN", "NULL",     "None",        "missing",   "Inf",
        "∞",  "Infinity", "Indeterminate", "nil", "NA_real_", "NA_integer_", "undefined", NULL};
    if (!span_is_empty(field) && is_among(*field.begin, "+-#")) field.begin++;
    for (const char *const *word = words; *word; word++)
        if (span_is(field, *word)) return true;
    return false;
}

/* Whether it ends as 1+2i, 0.j or 2*I does, or is Mathematica's I. */
static bool is_imaginary(TextSpan entry) {
    const char *unit = entry.end - 1;
    if (*unit == 'm' && unit > entry.begin && unit[-1] == 'i') unit--;
    if (*unit == 'I') return unit == entry.begin || is_among(unit[-1], "+-* ");
    return is_among(*unit, "ij") && unit > entry.begin && (is_digit(unit[-1]) || unit[-1] == '.');
}

bool check_entry(Complaint *complaint, TextSpan entry) {
    const int width = span_width(entry);
    if (span_is_empty(entry)) return complain(complaint, entry, "this entry is empty: write 0 for zero");
    if (spelling_match("... … ⋮ ⋱ \\dots \\cdots \\ldots \\vdots \\ddots", entry.begin, &(size_t){0}) >= 0)
        return complain(complaint, entry, "this print-out leaves entries out: save the whole matrix");
    if (field_is_missing(entry))
        return complain(complaint, entry, "'%.*s' is not a number: a value is missing here", width,
                        entry.begin);
    return !is_imaginary(entry) ||
           complain(complaint, entry, "'%.*s' is not a number that is real", width, entry.begin);
}

bool check_row_length(Complaint *complaint, TextSpan row, slong length, slong first_length) {
    return length == first_length ||
           complain(complaint, row, "this row has %ld entries, but the first has %ld", length, first_length);
}

bool check_size(Complaint *complaint, TextSpan where, slong rows, slong columns) {
    if (rows < 1 || columns < 1) return complain(complaint, where, "this matrix has no entries");
    return (rows <= LIMIT_MATRIX_SIZE && columns <= LIMIT_MATRIX_SIZE) ||
           complain(complaint, where, "the matrix passes the limit of %d rows or columns", LIMIT_MATRIX_SIZE);
}

static slong lines_before(const TextSpans *rows, slong row) {
    slong count = 0;
    for (const char *at = rows->items[row - 1].end; at < rows->items[row].begin; at++) count += *at == '\n';
    return count;
}

/* A gap counts if it is wider than another. A square whole is one matrix with a stray line. */
void warn_of_gaps(Complaint *complaint, const TextSpans *rows, slong columns) {
    for (slong row = 2; row < rows->count && rows->count != columns; row++)
        if (lines_before(rows, row) != lines_before(rows, row - 1))
            complaint->warning = "rows on both sides of a gap are read as one matrix: close the gap, or give "
                                 "a second matrix its own file";
}

void matrix_resize(fmpq_mat_t matrix, slong rows, slong columns) {
    fmpq_mat_clear(matrix);
    fmpq_mat_init(matrix, rows, columns);
}
