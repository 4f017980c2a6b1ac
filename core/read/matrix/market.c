/* The Matrix Market exchange format: array or coordinate; real, integer or pattern. */
#include <strings.h>

#include "read/matrix/formats.h"
#include "read/spelling.h"

typedef struct {
    TextSpan rest, line;
    TextSpans fields;
    Complaint *complaint;
    bool coordinate, pattern;
    int mirror; /* entry (j, i) is this times entry (i, j); 0 for a general matrix */
} Market;

/* Takes "%%MatrixMarket" off a line that starts with it. Its percent signs are often lost in a printf. */
static bool take_banner_mark(TextSpan *line) {
    const size_t size = strlen("Matrix");
    TextSpan rest = span_trimmed(*line);
    for (const char *const *word = (const char *const[]){"Matrix", "Market", NULL}; *word; word++) {
        while (!span_is_empty(rest) && is_among(*rest.begin, "%# ")) rest.begin++;
        if ((size_t)(rest.end - rest.begin) < size ||
            !span_is((TextSpan){rest.begin, rest.begin + size}, *word))
            return false;
        rest.begin += size;
    }
    /* Without the mark of a banner or its next words, this is a comment about the format. */
    const bool is_marked = strncmp(span_trimmed(*line).begin, "%%", 2) == 0;
    const char *words = skip_blanks(rest.begin);
    if (!is_marked && strncasecmp(words, "matrix array", 12) != 0 &&
        strncasecmp(words, "matrix coord", 12) != 0)
        return false;
    line->begin = rest.begin;
    return true;
}

static bool find_banner(TextSpan *line, TextSpan *rest) {
    while (span_next_line(line, rest)) {
        if (take_banner_mark(line)) return true;
        const TextSpan content = span_trimmed(*line);
        if (!span_is_empty(content) && !is_among(*content.begin, "%#")) return false;
    }
    return false;
}

bool market_detect(TextSpan text) {
    TextSpan line;
    return find_banner(&line, &text);
}

/* Splits the next line that is neither blank nor a comment. */
static bool next_record(Market *market) {
    while (span_next_line(&market->line, &market->rest)) {
        span_split(&market->fields, market->line, ' ');
        if (market->fields.count && *market->fields.items[0].begin != '%') return true;
    }
    return false;
}

static bool read_banner(Market *market) {
    find_banner(&market->line, &market->rest);
    span_split(&market->fields, market->line, ' ');
    if (market->fields.count != 4 || !span_is(market->fields.items[0], "matrix"))
        return complain(market->complaint, market->line,
                        "the banner must read: %%%%MatrixMarket matrix FORMAT FIELD SYMMETRY");
    const TextSpan format = market->fields.items[1], field = market->fields.items[2],
                   symmetry = market->fields.items[3];
    /* A real matrix is Hermitian when it is symmetric. */
    const bool symmetric = span_is(symmetry, "symmetric") || span_is(symmetry, "hermitian");
    market->coordinate = span_is(format, "coordinate");
    market->pattern = market->coordinate && span_is(field, "pattern");
    market->mirror = symmetric ? 1 : span_is(symmetry, "skew-symmetric") ? -1 : 0;
    if (!market->coordinate && !span_is(format, "array"))
        return complain(market->complaint, format, "the format must be array or coordinate");
    if (!market->pattern && !span_is(field, "real") && !span_is(field, "integer") &&
        !span_is(field, "double") && !span_is(field, "unsigned-integer"))
        return complain(market->complaint, field, "the entries must be real, integer or a pattern");
    return market->mirror || span_is(symmetry, "general") ||
           complain(market->complaint, symmetry,
                    "the symmetry must be general, symmetric, hermitian or skew-symmetric");
}

static bool need_record(Market *market, slong width) {
    if (!next_record(market))
        return complain(market->complaint, market->line,
                        "the file ends before all the entries that it announces");
    if (market->fields.count == width) return true;
    return complain(market->complaint, market->line, "this line has %ld fields, where %ld are expected",
                    market->fields.count, width);
}

static bool read_count(Market *market, slong *count, slong field, slong least, slong most) {
    const TextSpan span = market->fields.items[field];
    fmpq_t value;
    fmpq_init(value);
    bool ok = field_need_number(value, span, '.', market->complaint);
    if (ok && (!fmpz_is_one(fmpq_denref(value)) || fmpz_cmp_si(fmpq_numref(value), least) < 0 ||
               fmpz_cmp_si(fmpq_numref(value), most) > 0))
        ok = complain(market->complaint, span, "expected a whole number from %ld to %ld", least, most);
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
    if (market->mirror < 0 && i == j && !fmpq_is_zero(entry))
        return complain(market->complaint, market->line, "a skew-symmetric matrix has zeros on its diagonal");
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
        if (ok && seen[place])
            ok = complain(market->complaint, market->line,
                          "entry (%ld, %ld) is repeated: it%s was given before", i, j,
                          market->mirror && i != j ? ", or its mirror image," : "");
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
        (market->coordinate && !read_count(market, &entries, 2, 0, WORD_MAX)))
        return false;
    if (market->mirror && rows != columns)
        return complain(market->complaint, market->line, "a matrix with a symmetry must be square");
    matrix_resize(matrix, rows, columns);
    if (market->coordinate && !read_coordinates(market, matrix, entries)) return false;
    for (slong j = 0; !market->coordinate && j < columns; j++)
        for (slong i = market->mirror ? j + (market->mirror < 0) : 0; i < rows; i++)
            if (!need_record(market, 1) || !read_entry(market, matrix, i, j)) return false;
    for (TextSpan line, rest = market->rest; span_next_line(&line, &rest);)
        if (take_banner_mark(&(TextSpan){line.begin, line.end}))
            return complain(market->complaint, line, "a second matrix starts here: give each its own file");
    return !next_record(market) ||
           complain(market->complaint, market->line, "there are more entries than the file announces");
}

bool market_read(fmpq_mat_t matrix, TextSpan text, Complaint *complaint) {
    Market market = {.rest = text, .line = text, .complaint = complaint};
    const bool ok = read_body(&market, matrix);
    flint_free(market.fields.items);
    return ok;
}
