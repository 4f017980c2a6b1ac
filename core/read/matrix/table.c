/* Tables of numbers between commas, semicolons, tabs or blanks, under titles and beside labels. */
#include "read/matrix/formats.h"
#include "read/spelling.h"

typedef struct {
    TextSpans lines, fields;
    char delimiter, point;
    slong first_row, first_column, columns;
    slong empty_rows; /* of delimiters alone */
    bool has_row_ends;
    Complaint *complaint;
    fmpq_t scratch, scale;
} Table;

static bool has_digit(TextSpan span) {
    while (span.begin < span.end && !is_digit(*span.begin)) span.begin++;
    return !span_is_empty(span);
}

static bool starts_like_number(TextSpan field) {
    return !span_is_empty(field) && is_among(*field.begin, "0123456789+-.");
}

/* A spreadsheet's #DIV/0!, #NAME?, #N/A or ##### is a faulty cell, and its row must not vanish. */
static bool is_comment(TextSpan line) {
    if (*line.begin != '#') return *line.begin == '%';
    const char *end = line.begin + 1 + strspn(line.begin + 1, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0_");
    const bool marked = end > line.begin + 1 && (*end == '!' || *end == '?');
    return !marked && strncmp(line.begin, "#N/A", 4) != 0 &&
           !(end[-1] == '#' && *end && strchr(",;\t", *end));
}

/* MATLAB prints a common factor above the rows, as "1.0e+03 *". */
static bool take_scale(Table *table, TextSpan line) {
    Error ignored;
    if (line.end[-1] != '*' ||
        (table->lines.count &&
         starts_like_number(span_trimmed(table->lines.items[table->lines.count - 1]))) ||
        field_number(table->scratch, span_trimmed((TextSpan){line.begin, line.end - 1}), '.', &ignored) !=
            FIELD_NUMBER)
        return false;
    fmpq_set(table->scale, table->scratch);
    return true;
}

/* Semicolons that only ever end a line end its row, as in MATLAB. After a lone number one is a delimiter. */
static void drop_row_ends(Table *table) {
    TextSpan *lines = table->lines.items;
    for (slong row = 0; row < table->lines.count; row++) {
        const TextSpan content = span_trimmed(lines[row]), but_last = {content.begin, content.end - 1};
        if (span_holds(but_last, ';') || content.begin[strspn(content.begin, "0123456789+-")] == ';') return;
    }
    for (slong row = 0; row < table->lines.count; row++) {
        const char *last = span_trimmed(lines[row]).end - 1;
        if (*last == ';') lines[row].end = last;
        table->has_row_ends |= *last == ';';
    }
}

/* Keeps the lines that are neither comments nor only blanks and delimiters. */
static void gather_lines(Table *table, TextSpan text) {
    for (TextSpan line; span_next_line(&line, &text);) {
        TextSpan content = span_trimmed(line);
        if (span_is_empty(content) || is_comment(content) || take_scale(table, content)) continue;
        while (!span_is_empty(content) && is_among(*content.begin, ",;\t \"")) content.begin++;
        if (span_is_empty(content)) table->empty_rows++;
        else *PUSH(table->lines.items, table->lines.count) = line;
    }
    drop_row_ends(table);
}

static bool is_number(Table *table, TextSpan field) {
    Error ignored;
    return field_number(table->scratch, field, '.', &ignored) != FIELD_TEXT ||
           field_number(table->scratch, field, ',', &ignored) != FIELD_TEXT;
}

/* The last line with a digit is data, whatever stands above it. A delimiter is the first that cuts
 * it into numbers, so that "1,5 2,5" has decimal commas and "1, 5" does not. */
static void choose_delimiter(Table *table) {
    slong last = table->lines.count - 1;
    while (last > 0 && !has_digit(table->lines.items[last])) last--;
    const TextSpan line = span_trimmed(table->lines.items[last]);
    slong fewest = WORD_MAX;
    table->delimiter = ' ';
    for (const char *choice = ";\t,| "; *choice; choice++) {
        if (!span_holds(line, *choice)) continue;
        span_split(&table->fields, line, *choice);
        slong faults = 0;
        for (slong i = 0; i < table->fields.count; i++)
            if (!is_number(table, table->fields.items[i])) faults += i || table->fields.count == 1 ? 2 : 1;
        if (faults >= fewest) continue;
        fewest = faults;
        table->delimiter = *choice;
    }
    /* A lone number under "1,2" is a short row, not a sign of decimal commas. */
    for (slong row = 0; row < last && fewest == WORD_MAX; row++)
        for (const char *choice = ",;"; *choice; choice++)
            if (span_holds(table->lines.items[row], *choice) && has_digit(table->lines.items[row]))
                table->delimiter = *choice;
}

static void split_line(Table *table, slong row) {
    span_split(&table->fields, table->lines.items[row], table->delimiter);
}

/* Whether a field is a value of some kind, though no number that a table may hold. */
static bool is_other_value(TextSpan field) {
    const char *start = field.begin + (!span_is_empty(field) && *field.begin == '-');
    return field_is_missing(field) || (*start == '#' && is_among(field.end[-1], "!?")) ||
           spelling_match("sqrt( Sqrt[ √ \\sqrt \\frac", start, &(size_t){0}) >= 0 ||
           (field.end - field.begin == 1 && is_among(*field.begin, "?*"));
}

/* Whether a field is the number at that place of 0, 1, 2, ... or of 1, 2, 3, ...; place 0 sets `origin`. */
static bool counts_on(Table *table, TextSpan field, slong place, slong *origin) {
    if (count_digits(field.begin) != (size_t)(field.end - field.begin) || !is_number(table, field))
        return false;
    if (!place) *origin = fmpq_is_one(table->scratch);
    return fmpq_cmp_ui(table->scratch, (ulong)(*origin + place)) == 0;
}

static bool fields_count(Table *table, slong first) {
    slong origin = 0;
    for (slong i = first; i < table->fields.count; i++)
        if (!counts_on(table, table->fields.items[i], i - first, &origin)) return false;
    return true;
}

/* The header of a data frame that has no name for its labels is indented, or in quotes. */
static bool is_set_off(TextSpan line) { return is_among(*line.begin, " \t\""); }

/* Whether a line is a title or a header, above rows of `width` fields. A faulty row must not pass for one:
 * it would vanish, where it should be reported. */
static bool is_heading(Table *table, slong row, slong width) {
    const TextSpans *fields = &table->fields;
    slong numbers = 0, values = 0;
    split_line(table, row);
    for (slong i = 0; i < fields->count; i++) {
        numbers += is_number(table, fields->items[i]);
        values += (!i && width > 1) || is_other_value(fields->items[i]);
    }
    const bool is_full = fields->count == width;
    /* Words alone are a heading, unless they fill a row and are values, as in "NA NA", or end in a slip. */
    if (!numbers)
        return !is_full || !width || (values < width && !starts_like_number(fields->items[width - 1]));
    /* A data frame may call its columns 0, 1, 2, ...: set off, and without a name for its labels; */
    if (!row && fields->count == width - 1 && width > 2 && table->lines.count > 2 &&
        is_set_off(table->lines.items[row]) && fields_count(table, 0))
        return true;
    /* or after an empty corner, above a label. */
    if (span_is_empty(fields->items[0])) {
        if (!fields_count(table, 1)) return false;
        split_line(table, row + 1);
        return fields->count && !span_is_empty(fields->items[0]);
    }
    /* Else it is a title such as "3 by 3 matrix" or "Table 1", if it is neither full nor mostly numbers. */
    if (is_number(table, fields->items[0])) return !is_full && 2 * numbers < fields->count;
    return !is_full && (numbers < fields->count - 1 || fields->count == 2);
}

/* What the first fields of all the rows have in common. */
typedef struct {
    bool are_words, are_missing, count, are_quoted_alone;
} FirstColumn;

static FirstColumn survey_first_column(Table *table) {
    FirstColumn column = {.are_words = true, .are_missing = true, .count = true, .are_quoted_alone = true};
    for (slong row = table->first_row, origin = 0; row < table->lines.count; row++) {
        split_line(table, row);
        if (table->fields.count < 2) return (FirstColumn){0};
        const TextSpan field = table->fields.items[0], line = span_trimmed(table->lines.items[row]);
        column.are_words &= !is_number(table, field) && !starts_like_number(field);
        column.are_missing &= is_other_value(field);
        column.count &= counts_on(table, field, row - table->first_row, &origin);
        column.are_quoted_alone &= *line.begin == '"' && line.end[-1] != '"' &&
                                   count_digits(field.begin) == (size_t)(field.end - field.begin);
    }
    return column;
}

/* The first column labels the rows if it has words, or lies under an empty corner. Other numbers may be
 * labels or data, so either reading draws a warning. They are labels only as data frames write them: alone in
 * quotes, or counting the rows under a header that is set off and lacks their name. */
static bool has_labels(Table *table, slong width) {
    const FirstColumn column = survey_first_column(table);
    if (column.are_words) return !column.are_missing;
    const slong rows = table->lines.count - table->first_row, header = table->first_row - 1;
    if (header >= 0) split_line(table, header);
    const slong names = header >= 0 ? table->fields.count : -1;
    if (width > 1 && names == width && span_is_empty(table->fields.items[0])) return true;
    const bool lacks_name = names > 0 && names == width - 1 && rows > 1 &&
                            !is_among(table->fields.items[names - 1].end[-1], "=:");
    const bool is_frame = lacks_name && column.count && is_set_off(table->lines.items[header]);
    if ((column.are_quoted_alone && (column.count || header >= 0)) || (is_frame && rows != width)) {
        table->complaint->warning = "the first column is read as labels: give it an empty header to say so, "
                                    "or a name and no quotes if it is data";
        return true;
    }
    const bool is_square_without = rows == width - 1 && rows > 1;
    if (is_frame || (is_square_without && (lacks_name || (column.count && header >= 0))))
        table->complaint->warning =
            "the first column is read as data: if it labels the rows, give it an empty header";
    return false;
}

static void find_data(Table *table) {
    split_line(table, table->lines.count - 1);
    const slong width = table->fields.count;
    while (table->first_row < table->lines.count - 1 && is_heading(table, table->first_row, width))
        table->first_row++;
    table->first_column = has_labels(table, width);
    split_line(table, table->first_row);
    table->columns = table->fields.count - table->first_column;
}

/* Whether the mark in a field could group thousands, as in 1,234. */
static bool could_group(TextSpan field, const char *mark) {
    const char *digits = mark;
    while (digits > field.begin && is_digit(digits[-1])) digits--;
    return field.end - mark == 4 && strspn(mark + 1, "0123456789") >= 3 && mark - digits >= 1 &&
           mark - digits <= 3 && *digits != '0';
}

/* Semicolons go with decimal commas, and other delimiters with points. The other mark is believed
 * only if some entry shows that it does not group thousands. */
static bool choose_point(Table *table) {
    TextSpan seen[2] = {{NULL, NULL}, {NULL, NULL}};
    bool decimal[2] = {false, false};
    for (slong row = table->first_row; row < table->lines.count; row++) {
        split_line(table, row);
        for (slong i = 2 * table->first_column; i < 2 * table->fields.count; i++) {
            const TextSpan field = table->fields.items[i / 2];
            const char *mark = memchr(field.begin, ".,"[i % 2], (size_t)(field.end - field.begin));
            if (!mark || !is_number(table, field)) continue;
            if (!seen[i % 2].begin) seen[i % 2] = field;
            decimal[i % 2] |= !could_group(field, mark);
        }
    }
    const int comma = seen[1].begin != NULL;
    table->point = comma ? ',' : '.';
    if (comma && seen[0].begin)
        return complain(
            table->complaint, seen[1],
            "'%.*s' has a decimal comma but '%.*s' a point: use one mark, and do not group thousands",
            span_width(seen[1]), seen[1].begin, span_width(seen[0]), seen[0].begin);
    if (!seen[comma].begin || decimal[comma] || comma == (table->delimiter == ';')) return true;
    return complain(table->complaint, seen[comma],
                    "'%.*s' is ambiguous: drop the '%c' if it groups thousands, or else add a final 0",
                    span_width(seen[comma]), seen[comma].begin, table->point);
}

static bool check_row(Table *table, slong row) {
    const TextSpan *line = table->lines.items + row;
    split_line(table, row);
    const slong length = table->fields.count - table->first_column;
    if (length == table->columns) return true;
    if (line[-1].end + 1 < line->begin || !has_digit(*line))
        return complain(
            table->complaint, *line,
            "this is no row of the matrix above it: if a second matrix starts here, give it its own file");
    return check_row_length(table->complaint, *line, length, table->columns);
}

static bool read_rows(Table *table, fmpq_mat_t matrix) {
    const TextSpans rows = {table->lines.items + table->first_row, table->lines.count - table->first_row};
    if (!check_size(table->complaint, *rows.items, rows.count, table->columns)) return false;
    for (slong i = 0; i < rows.count; i++)
        if (!check_row(table, table->first_row + i)) return false;
    matrix_resize(matrix, rows.count, table->columns);
    for (slong i = 0; i < rows.count; i++) {
        split_line(table, table->first_row + i);
        for (slong j = 0; j < table->columns; j++) {
            fmpq *entry = fmpq_mat_entry(matrix, i, j);
            if (!field_need_number(entry, table->fields.items[j + table->first_column], table->point,
                                   table->complaint))
                return false;
            if (!fmpq_is_one(table->scale)) fmpq_mul(entry, entry, table->scale);
        }
    }
    warn_of_gaps(table->complaint, &rows, table->columns);
    return true;
}

/* The names 0, 1, 2, ... that a data frame gives its columns, above a square matrix, look like data. */
static bool check_counting_row(Table *table, const fmpq_mat_t matrix) {
    if (table->first_row || table->first_column || matrix->r != matrix->c + 1 || matrix->c < 2) return true;
    for (slong j = 0; j < matrix->c; j++)
        if (fmpq_cmp_ui(fmpq_mat_entry(matrix, 0, j), (ulong)j) != 0) return true;
    return complain(
        table->complaint, table->lines.items[0],
        "the row 0, 1, ... is ambiguous: delete it if it is a header, or put a title above it if it is data");
}

static bool entry_is(const fmpq_mat_t matrix, slong i, slong j, slong value) {
    return fmpq_cmp_ui(fmpq_mat_entry(matrix, i, j), (ulong)value) == 0;
}

static bool is_position(const fmpq_t index, slong largest) {
    return fmpz_is_one(fmpq_denref(index)) && fmpq_sgn(index) >= 0 && fmpq_cmp_ui(index, (ulong)largest) <= 0;
}

/* Whether the rows from `first` on start with positions that rise, by column `major` and then by
 * the other. */
static bool lists_positions(const fmpq_mat_t matrix, slong first, slong major) {
    for (slong i = first; i < matrix->r; i++) {
        const fmpq *row = fmpq_mat_entry(matrix, i, 0),
                   *above = fmpq_mat_entry(matrix, FLINT_MAX(i - 1, 0), 0);
        if (!is_position(row, 2 * matrix->r) || !is_position(row + 1, 2 * matrix->r)) return false;
        const int order = fmpq_cmp(row + major, above + major);
        if (i > first && (order ? order : fmpq_cmp(row + 1 - major, above + 1 - major)) <= 0) return false;
    }
    return first < matrix->r && is_position(fmpq_mat_entry(matrix, first, major), 1);
}

/* Such a list may have a first row with the sizes and the number of entries. */
static bool looks_sparse(const fmpq_mat_t matrix) {
    if (matrix->c != 3 || matrix->r < 2) return false;
    if (entry_is(matrix, 0, 2, matrix->r - 1) &&
        (lists_positions(matrix, 1, 0) || lists_positions(matrix, 1, 1)))
        return matrix->r != 3 || !fmpq_equal(fmpq_mat_entry(matrix, 0, 1), fmpq_mat_entry(matrix, 1, 0));
    const bool starts_on_diagonal = fmpq_equal(fmpq_mat_entry(matrix, 0, 0), fmpq_mat_entry(matrix, 0, 1));
    return matrix->r != 3 && starts_on_diagonal &&
           (lists_positions(matrix, 0, 0) || lists_positions(matrix, 0, 1));
}

/* So do columns called "row, col, value" or "i j x". */
static bool has_sparse_header(Table *table) {
    if (!table->first_row || table->columns < 3 || table->columns > 4) return false;
    split_line(table, table->first_row - 1);
    if (table->fields.count < 3) return false;
    const TextSpan *names = table->fields.items + table->fields.count - 3;
    return (span_is(names[0], "i") && span_is(names[1], "j") && !span_is(names[2], "k")) ||
           (span_is(names[0], "row") && (span_is(names[1], "col") || span_is(names[1], "column")));
}

static void warn_of_shape(Table *table, const fmpq_mat_t matrix) {
    const char **warning = &table->complaint->warning;
    if (has_sparse_header(table) || looks_sparse(matrix))
        *warning =
            "three columns are read as they stand: if they list a sparse matrix, add a Matrix Market banner";
    else if (matrix->c == 2 && matrix->r > 2 && entry_is(matrix, 0, 0, matrix->r - 1) &&
             entry_is(matrix, 0, 1, 2))
        *warning = "the first row is read as data: delete it if it gives the size";
    else if (matrix->r == matrix->c + 1 && matrix->c > 1 &&
             span_trimmed(table->lines.items[table->first_row]).end[-1] == table->delimiter)
        *warning = "a last column of empty cells is skipped: write 0 for zero";
    else if (table->lines.count == 1 && table->delimiter == ';' && table->point == ',')
        *warning = "one line with commas and semicolons is read as a row of decimals: put rows in brackets";
    else if (table->has_row_ends && table->delimiter == ',' && matrix->c == 2)
        *warning = "lines such as 1,5; are read as two entries: drop the semicolons, or write points for "
                   "decimal commas";
    else if (table->empty_rows && matrix->r + table->empty_rows == matrix->c)
        *warning = "a row of empty cells is skipped: write 0 for zero";
}

bool table_read(fmpq_mat_t matrix, TextSpan text, Complaint *complaint) {
    Table table = {.complaint = complaint};
    fmpq_init(table.scratch);
    fmpq_init(table.scale);
    fmpq_one(table.scale);
    gather_lines(&table, text);
    bool ok = (table.lines.count > 0 && has_digit(text)) ||
              fail(complaint->error, "there is no matrix in this file");
    if (ok) {
        choose_delimiter(&table);
        find_data(&table);
    }
    ok = ok && choose_point(&table) && read_rows(&table, matrix) && check_counting_row(&table, matrix);
    if (ok && !complaint->warning) warn_of_shape(&table, matrix);
    fmpq_clear(table.scratch);
    fmpq_clear(table.scale);
    flint_free(table.lines.items);
    flint_free(table.fields.items);
    return ok;
}
