/* The Matrix Market exchange format: array or coordinate; real, integer or pattern. */
#include <strings.h>

#include "read/fields.h"

typedef struct {
    Span rest, line;
    Spans fields;
    Complaint *complaint;
    bool coordinate, pattern;
    int mirror; /* entry (j, i) is this times entry (i, j); 0 for a general matrix */
} Market;

static bool span_is(Span span, const char *word) {
    return (size_t)(span.end - span.begin) == strlen(word) &&
           strncasecmp(span.begin, word, strlen(word)) == 0;
}

bool market_detect(Span text) {
    const size_t size = strlen("%%MatrixMarket");
    Span line;
    while (span_next_line(&line, &text)) {
        line = span_trimmed(line);
        if (!span_is_empty(line))
            return (size_t)(line.end - line.begin) >= size &&
                   span_is((Span){line.begin, line.begin + size}, "%%MatrixMarket");
    }
    return false;
}

/* Splits the next line that is neither blank nor, unless `banner`, a comment. */
static bool next_record(Market *market, bool banner) {
    while (span_next_line(&market->line, &market->rest)) {
        span_split(&market->fields, market->line, ' ');
        if (market->fields.count && (banner || *market->fields.items[0].begin != '%')) return true;
    }
    return false;
}

static bool refuse(Market *market, Span where, const char *message) {
    return complain_at(market->complaint, where, fail(market->complaint->error, "%s", message));
}

static bool read_banner(Market *market) {
    if (!next_record(market, true) || market->fields.count != 5 ||
        !span_is(market->fields.items[1], "matrix"))
        return refuse(market, market->line,
                      "the banner must read: %%MatrixMarket matrix FORMAT FIELD SYMMETRY");
    const Span format = market->fields.items[2], field = market->fields.items[3],
               symmetry = market->fields.items[4];
    market->coordinate = span_is(format, "coordinate");
    market->pattern = market->coordinate && span_is(field, "pattern");
    market->mirror = span_is(symmetry, "symmetric") ? 1 : span_is(symmetry, "skew-symmetric") ? -1 : 0;
    if (!market->coordinate && !span_is(format, "array"))
        return refuse(market, format, "the format must be array or coordinate");
    if (!market->pattern && !span_is(field, "real") && !span_is(field, "integer") &&
        !span_is(field, "double"))
        return refuse(market, field, "the entries must be real, integer or a pattern");
    return market->mirror || span_is(symmetry, "general") ||
           refuse(market, symmetry, "the symmetry must be general, symmetric or skew-symmetric");
}

static bool need_record(Market *market, slong width) {
    if (!next_record(market, false))
        return refuse(market, market->line, "the file ends before all the entries that it announces");
    if (market->fields.count == width) return true;
    return complain_at(market->complaint, market->line,
                       fail(market->complaint->error, "this line has %ld fields, where %ld are expected",
                            market->fields.count, width));
}

static bool read_count(Market *market, slong *count, slong field, slong least, slong most) {
    const Span span = market->fields.items[field];
    fmpq_t value;
    fmpq_init(value);
    bool ok = field_need_number(value, span, '.', market->complaint);
    if (ok && (!fmpz_is_one(fmpq_denref(value)) || fmpz_cmp_si(fmpq_numref(value), least) < 0 ||
               fmpz_cmp_si(fmpq_numref(value), most) > 0))
        ok = complain_at(
            market->complaint, span,
            fail(market->complaint->error, "expected a whole number from %ld to %ld", least, most));
    if (ok) *count = fmpz_get_si(fmpq_numref(value));
    fmpq_clear(value);
    return ok;
}

/* Reads the last field of the record into entry (i, j) and its mirror image. */
static bool read_entry(Market *market, fmpq_mat_t matrix, slong i, slong j) {
    fmpq *entry = fmpq_mat_entry(matrix, i, j);
    if (market->pattern) fmpq_one(entry);
    else if (!field_need_number(entry, market->fields.items[market->fields.count - 1], '.',
                                market->complaint))
        return false;
    if (market->mirror && i != j) fmpq_mul_si(fmpq_mat_entry(matrix, j, i), entry, market->mirror);
    return true;
}

static bool read_coordinates(Market *market, fmpq_mat_t matrix, slong entries) {
    bool *seen = NEW(bool, matrix->r * matrix->c), ok = true;
    for (slong i = 1, j = 1; ok && entries > 0; entries--) {
        ok = need_record(market, market->pattern ? 2 : 3) && read_count(market, &i, 0, 1, matrix->r) &&
             read_count(market, &j, 1, 1, matrix->c);
        const slong place = market->mirror ? (FLINT_MAX(i, j) - 1) * matrix->c + FLINT_MIN(i, j) - 1
                                           : (i - 1) * matrix->c + j - 1;
        if (ok && seen[place]) ok = refuse(market, market->line, "this entry was given before");
        seen[place] = true;
        ok = ok && read_entry(market, matrix, i - 1, j - 1);
    }
    flint_free(seen);
    return ok;
}

static bool read_body(Market *market, fmpq_mat_t matrix) {
    slong rows = 0, columns = 0, entries = 0;
    if (!read_banner(market) || !need_record(market, market->coordinate ? 3 : 2) ||
        !read_count(market, &rows, 0, 1, LIMIT_MATRIX_SIZE) ||
        !read_count(market, &columns, 1, 1, LIMIT_MATRIX_SIZE) ||
        (market->coordinate && !read_count(market, &entries, 2, 0, rows * columns)))
        return false;
    if (market->mirror && rows != columns)
        return refuse(market, market->line, "a matrix with a symmetry must be square");
    fmpq_mat_clear(matrix), fmpq_mat_init(matrix, rows, columns);
    if (market->coordinate && !read_coordinates(market, matrix, entries)) return false;
    for (slong j = 0; !market->coordinate && j < columns; j++)
        for (slong i = market->mirror ? j + (market->mirror < 0) : 0; i < rows; i++)
            if (!need_record(market, 1) || !read_entry(market, matrix, i, j)) return false;
    return !next_record(market, false) ||
           refuse(market, market->line, "there are more entries than the file announces");
}

bool market_read(fmpq_mat_t matrix, Span text, Complaint *complaint) {
    Market market = {.rest = text, .line = text, .complaint = complaint};
    const bool ok = read_body(&market, matrix);
    flint_free(market.fields.items);
    return ok;
}
