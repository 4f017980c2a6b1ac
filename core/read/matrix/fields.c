#include "read/matrix/fields.h"

#include <strings.h>

#include "algebra/rational.h"
#include "read/spelling.h"

/* A table may hold this many bits for each of its bytes, so that 1e999999 cannot fill the memory. */
enum { FIELD_BITS_PER_BYTE = 1000 };

bool complain_at(Complaint *complaint, TextSpan where, bool worded) {
    complaint->fault = where.begin;
    return worded;
}

bool complain(Complaint *complaint, TextSpan where, const char *message) {
    return complain_at(complaint, where, fail(complaint->error, "%s", message));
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

static size_t prefix_length(TextSpan span, const char *const *choices) {
    for (; *choices; choices++) {
        const size_t size = strlen(*choices);
        if ((size_t)(span.end - span.begin) >= size && memcmp(span.begin, *choices, size) == 0) return size;
    }
    return 0;
}

static size_t blank_length(TextSpan span) {
    static const char *const wide[] = {"\u00a0", "\u2009", "\u202f", "\u3000", "\u200b", "\ufeff", NULL};
    if (span_is_empty(span)) return 0;
    if ((unsigned char)*span.begin < 0x80)
        return *span.begin == ' ' || *span.begin == '\t' || *span.begin == '\x1a';
    return prefix_length(span, wide);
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
    static const char *const minus[] = {"-", "−", "–", NULL};
    const size_t negative = prefix_length(*field, minus);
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
    return complain_at(complaint, field, false);
}

bool field_is_missing(TextSpan field) {
    static const char *const words[] = {
        "NA", "N/A",      "<NA>",  "NaN",           "NULL", "None",     "missing",     "TRUE",      "Inf",
        "∞",  "Infinity", "FALSE", "Indeterminate", "nil",  "NA_real_", "NA_integer_", "undefined", NULL};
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
    Error *error = complaint->error;
    bool ok = true;
    if (span_is_empty(entry)) ok = fail(error, "this entry is empty: write 0 for zero");
    else if (spelling_match("... … ⋮ ⋱ \\dots \\cdots \\ldots \\vdots \\ddots", entry.begin, &(size_t){0}) >=
             0)
        ok = fail(error, "this print-out leaves entries out: save the whole matrix");
    else if (field_is_missing(entry))
        ok = fail(error, "'%.*s' is not a number: a value is missing here", span_width(entry), entry.begin);
    else if (is_imaginary(entry))
        ok = fail(error, "'%.*s' is not a number that is real", span_width(entry), entry.begin);
    return ok || complain_at(complaint, entry, false);
}

bool check_row_length(Complaint *complaint, TextSpan row, slong length, slong first_length) {
    return length == first_length ||
           complain_at(complaint, row,
                       fail(complaint->error, "this row has %ld entries, but the first has %ld", length,
                            first_length));
}

bool check_size(Complaint *complaint, TextSpan where, slong rows, slong columns) {
    if (rows < 1 || columns < 1) return complain(complaint, where, "this matrix has no entries");
    return (rows <= LIMIT_MATRIX_SIZE && columns <= LIMIT_MATRIX_SIZE) ||
           complain_at(complaint, where,
                       fail(complaint->error, "the matrix passes the limit of %d rows or columns",
                            LIMIT_MATRIX_SIZE));
}

static slong lines_before(const TextSpans *rows, slong row) {
    slong count = 0;
    for (const char *at = rows->items[row - 1].end; at < rows->items[row].begin; at++) count += *at == '\n';
    return count;
}

/* Gaps wider than the narrowest cut the rows into blocks. A square whole is one matrix with a stray line. */
bool check_one_matrix(Complaint *complaint, const TextSpans *rows, slong columns) {
    slong narrowest = WORD_MAX, height = 0, start = 0;
    for (slong row = 1; row < rows->count; row++) {
        const slong gap = lines_before(rows, row);
        narrowest = FLINT_MIN(narrowest, gap);
    }
    bool alike = true;
    for (slong row = 1; row <= rows->count; row++) {
        if (row < rows->count && lines_before(rows, row) <= FLINT_MAX(narrowest, 1)) continue;
        if (!height) height = row;
        alike &= row - start == height;
        start = row;
    }
    if (height == rows->count || rows->count == columns) return true;
    if (alike || height == columns)
        return complain(complaint, rows->items[height],
                        "a second matrix seems to start here: give each its own file, or close the gap");
    complaint->warning = "rows on both sides of a gap are read as one matrix: close the gap if they are";
    return true;
}

bool refuse_sparse(Complaint *complaint, TextSpan where) {
    return complain(
        complaint, where,
        "this lists a sparse matrix by positions: write out the full matrix, or save it as Matrix Market");
}

void matrix_resize(fmpq_mat_t matrix, slong rows, slong columns) {
    fmpq_mat_clear(matrix);
    fmpq_mat_init(matrix, rows, columns);
}
