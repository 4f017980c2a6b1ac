#include "read/table_reader.h"

#include "read/fields.h"

typedef struct {
    Spans lines, fields;
    char delimiter, point;
    slong first_row, first_column, columns;
    Complaint *complaint;
    fmpq_t scratch;
} Table;

static bool holds(Span span, char c) {
    bool quoted = false;
    for (const char *at = span.begin; at < span.end; at++) {
        if (*at == c && !quoted) return true;
        quoted ^= *at == '"';
    }
    return false;
}

static bool has_digit(Span span) {
    while (span.begin < span.end && (*span.begin < '0' || *span.begin > '9')) span.begin++;
    return !span_is_empty(span);
}

/* A spreadsheet's #DIV/0!, #NAME?, #N/A or ##### is a faulty cell, and its row must not vanish. */
static bool is_comment(Span line) {
    if (*line.begin != '#') return *line.begin == '%';
    const char *end = line.begin + 1 + strspn(line.begin + 1, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0_");
    const bool marked = end > line.begin + 1 && (*end == '!' || *end == '?');
    return !marked && strncmp(line.begin, "#N/A", 4) != 0 &&
           !(end[-1] == '#' && *end && strchr(",;\t", *end));
}

/* Keeps the lines that are neither comments nor only blanks and delimiters. */
static void gather_lines(Table *table, Span text) {
    for (Span line; span_next_line(&line, &text);) {
        Span content = span_trimmed(line);
        if (span_is_empty(content) || is_comment(content)) continue;
        while (!span_is_empty(content) && *content.begin && strchr(",;\t \"", *content.begin))
            content.begin++;
        if (!span_is_empty(content)) *PUSH(table->lines.items, table->lines.count) = line;
    }
}

static bool is_number(Table *table, Span field) {
    Error ignored;
    return field_number(table->scratch, field, '.', &ignored) != FIELD_TEXT ||
           field_number(table->scratch, field, ',', &ignored) != FIELD_TEXT;
}

/* The last line with a digit is data, whatever stands above it. A delimiter is the first that cuts
 * it into numbers, so that "1,5 2,5" has decimal commas and "1, 5" does not. */
static void choose_delimiter(Table *table) {
    slong last = table->lines.count - 1;
    while (last > 0 && !has_digit(table->lines.items[last])) last--;
    const Span line = span_trimmed(table->lines.items[last]);
    slong fewest = WORD_MAX;
    table->delimiter = ' ';
    for (const char *choice = ";\t,| "; *choice; choice++) {
        if (!holds(line, *choice)) continue;
        span_split(&table->fields, line, *choice);
        slong faults = 0;
        for (slong i = 0; i < table->fields.count; i++)
            if (!is_number(table, table->fields.items[i])) faults += i || table->fields.count == 1 ? 2 : 1;
        if (faults < fewest) fewest = faults, table->delimiter = *choice;
    }
    /* A lone number under "1,2" is a short row, not a sign of decimal commas. */
    for (slong row = 0; row < last && fewest == WORD_MAX; row++)
        for (const char *choice = ",;"; *choice; choice++)
            if (holds(table->lines.items[row], *choice) && has_digit(table->lines.items[row]))
                table->delimiter = *choice;
}

static void split_line(Table *table, slong row) {
    span_split(&table->fields, table->lines.items[row], table->delimiter);
}

static bool starts_like_number(Span field) {
    return !span_is_empty(field) && *field.begin && strchr("0123456789+-.", *field.begin);
}

/* A title or header has words, and neither looks like a row with a slip in it nor like a labelled row. */
static bool is_heading(Table *table, slong row, slong width) {
    slong numbers = 0;
    split_line(table, row);
    const Spans *fields = &table->fields;
    for (slong i = 0; i < fields->count; i++) numbers += is_number(table, fields->items[i]);
    if (!numbers) return fields->count != width || !width || !starts_like_number(fields->items[width - 1]);
    if (is_number(table, fields->items[0])) return 2 * numbers < fields->count && fields->count != width;
    if (!span_is_empty(fields->items[0]))
        return fields->count != width && (numbers < fields->count - 1 || fields->count == 2);
    /* A data frame's header: an empty corner, then 0, 1, 2, ... or 1, 2, 3, ..., as its rows are labelled. */
    for (slong i = 1, first = 0; i < fields->count; i++) {
        if (!is_number(table, fields->items[i])) return false;
        if (i == 1) first = fmpq_is_one(table->scratch);
        if (fmpq_cmp_ui(table->scratch, (ulong)(first + i - 1)) != 0) return false;
    }
    if (row + 1 == table->lines.count) return false;
    split_line(table, row + 1);
    return fields->count && !span_is_empty(fields->items[0]);
}

static bool all_rows_labelled(Table *table) {
    for (slong row = table->first_row; row < table->lines.count; row++) {
        split_line(table, row);
        if (table->fields.count < 2 || is_number(table, table->fields.items[0]) ||
            starts_like_number(table->fields.items[0]))
            return false;
    }
    return true;
}

static void find_data(Table *table) {
    split_line(table, table->lines.count - 1);
    const slong width = table->fields.count;
    while (table->first_row < table->lines.count - 1 && is_heading(table, table->first_row, width))
        table->first_row++;
    table->first_column = all_rows_labelled(table);
    if (table->first_row) {
        split_line(table, table->first_row - 1);
        table->first_column |=
            width > 1 && table->fields.count == width && span_is_empty(table->fields.items[0]);
    }
    split_line(table, table->first_row);
    table->columns = table->fields.count - table->first_column;
}

/* Whether the mark in a field could group thousands, as in 1,234. */
static bool could_group(Span field, const char *mark) {
    const char *digits = mark;
    while (digits > field.begin && digits[-1] >= '0' && digits[-1] <= '9') digits--;
    return field.end - mark == 4 && strspn(mark + 1, "0123456789") >= 3 && mark - digits >= 1 &&
           mark - digits <= 3 && *digits != '0';
}

/* Semicolons go with decimal commas, and other delimiters with points. The other mark is believed
 * only if some entry shows that it does not group thousands. */
static bool choose_point(Table *table) {
    Span seen[2] = {{NULL, NULL}, {NULL, NULL}};
    bool decimal[2] = {false, false};
    for (slong row = table->first_row; row < table->lines.count; row++) {
        split_line(table, row);
        for (slong i = 2 * table->first_column; i < 2 * table->fields.count; i++) {
            const Span field = table->fields.items[i / 2];
            const char *mark = memchr(field.begin, ".,"[i % 2], (size_t)(field.end - field.begin));
            if (!mark || !is_number(table, field)) continue;
            if (!seen[i % 2].begin) seen[i % 2] = field;
            decimal[i % 2] |= !could_group(field, mark);
        }
    }
    Error *error = table->complaint->error;
    const int comma = seen[1].begin != NULL;
    table->point = comma ? ',' : '.';
    if (comma && seen[0].begin)
        return complain_at(
            table->complaint, seen[1],
            fail(error,
                 "'%.*s' has a decimal comma but '%.*s' a point: use one mark, and do not group thousands",
                 span_width(seen[1]), seen[1].begin, span_width(seen[0]), seen[0].begin));
    if (!seen[comma].begin || decimal[comma] || comma == (table->delimiter == ';')) return true;
    return complain_at(
        table->complaint, seen[comma],
        fail(error, "'%.*s' is ambiguous: drop the '%c' if it groups thousands, or else add a final 0",
             span_width(seen[comma]), seen[comma].begin, table->point));
}

static bool read_rows(Table *table, fmpq_mat_t matrix) {
    Error *error = table->complaint->error;
    const slong rows = table->lines.count - table->first_row;
    const Span *lines = table->lines.items + table->first_row;
    if (rows > LIMIT_MATRIX_SIZE || table->columns > LIMIT_MATRIX_SIZE)
        return complain_at(
            table->complaint, *lines,
            fail(error, "the matrix passes the limit of %d rows or columns", LIMIT_MATRIX_SIZE));
    if (table->columns < 1)
        return complain_at(table->complaint, *lines, fail(error, "this row has no numbers"));
    for (slong i = 0; i < rows; i++) {
        split_line(table, table->first_row + i);
        const slong found = table->fields.count - table->first_column;
        if (found != table->columns)
            return complain_at(
                table->complaint, lines[i],
                fail(error, "this row has %ld entries, but the first has %ld", found, table->columns));
    }
    fmpq_mat_clear(matrix), fmpq_mat_init(matrix, rows, table->columns);
    for (slong i = 0; i < rows; i++) {
        split_line(table, table->first_row + i);
        for (slong j = 0; j < table->columns; j++)
            if (!field_need_number(fmpq_mat_entry(matrix, i, j), table->fields.items[j + table->first_column],
                                   table->point, table->complaint))
                return false;
    }
    return true;
}

/* The names 0, 1, 2, ... that a data frame gives its columns, above a square matrix, look like data. */
static bool check_counting_row(Table *table, const fmpq_mat_t matrix) {
    if (table->first_row || matrix->r != matrix->c + 1 || matrix->c < 2) return true;
    for (slong j = 0; j < matrix->c; j++)
        if (fmpq_cmp_ui(fmpq_mat_entry(matrix, 0, j), (ulong)j) != 0) return true;
    return complain_at(table->complaint, table->lines.items[0],
                       fail(table->complaint->error, "the row 0, 1, ... is ambiguous: delete it if it is a "
                                                     "header, or put a title above it if it is data"));
}

bool read_matrix_text(fmpq_mat_t matrix, size_t *fault, const char *text, size_t length, Error *error) {
    const Span whole = {text, text + length};
    Complaint complaint = {error, text};
    const char *banner;
    bool ok;
    if (market_detect(whole)) {
        ok = market_read(matrix, whole, &complaint);
    } else if ((banner = strstr(text, "%%MatrixMarket"))) {
        ok = complain_at(&complaint, (Span){banner, banner},
                         fail(error, "the Matrix Market banner must start the file"));
    } else {
        Table table = {.complaint = &complaint};
        fmpq_init(table.scratch);
        gather_lines(&table, whole);
        ok = table.lines.count > 0;
        if (ok) choose_delimiter(&table), find_data(&table);
        else fail(error, "there is no matrix in this file");
        ok = ok && choose_point(&table) && read_rows(&table, matrix) && check_counting_row(&table, matrix);
        fmpq_clear(table.scratch);
        flint_free(table.lines.items), flint_free(table.fields.items);
    }
    *fault = (size_t)(complaint.fault - text);
    return ok;
}
