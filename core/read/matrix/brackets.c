/* Matrices as NumPy, MATLAB, Mathematica, Sage, Maple, LaTeX and quadchi write them. */
#include "read/matrix/formats.h"
#include "read/spelling.h"

static const char *const OPENERS = "[{(";
static const char *const CLOSERS = "]})";
static const char *const WRAPPERS =
    "array asarray matrix Matrix ImmutableMatrix mat Mat tensor MatrixForm sym";
static const char *const RINGS = "QQ ZZ RR RDF SR AA";
static const char *const ENVIRONMENTS = "\\begin{matrix} \\begin{pmatrix} \\begin{bmatrix} \\begin{Bmatrix} "
                                        "\\begin{smallmatrix} \\begin{array}";
/* What only lays a matrix out. */
static const char *const LAYOUT =
    "$ \\[ \\] \\( \\) \\left \\right \\hline \\displaystyle \\, \\; \\! \u00a0 "
    "\\begin{equation} \\end{equation} \\begin{equation*} \\end{equation*}";
static const char *const TALL_OPENERS = "⎡ ⎢ ⎣ ⎛ ⎜ ⎝";
static const char *const TALL_CLOSERS = "⎤ ⎥ ⎦ ⎞ ⎟ ⎠";

typedef struct {
    Bracketed *grid;
    TextSpans rows;
    Complaint complaint; /* its places lie in the grid's copy */
} BracketReader;

static TextSpan without_comment(TextSpan line) {
    const char *end = line.begin;
    while (end < line.end && *end != '#' && *end != '%') end++;
    return span_trimmed((TextSpan){line.begin, end});
}

/* A line such as "2 1; 1 3" has rows, and "0,5; 1; 2,5" has entries. "2,1;1,3" has rows if that is square. */
static bool has_rows(TextSpan line) {
    TextSpans pieces = {0};
    fmpq_t scratch;
    Error ignored;
    fmpq_init(scratch);
    span_split(&pieces, line, ';');
    bool has_list = false, is_square = pieces.count == 2;
    for (slong i = 0; i < pieces.count; i++) {
        const TextSpan piece = pieces.items[i];
        has_list |= !span_is_empty(piece) && field_number(scratch, piece, ',', &ignored) == FIELD_TEXT &&
                    field_number(scratch, piece, '.', &ignored) == FIELD_TEXT;
        is_square &= span_holds(piece, ',');
    }
    const bool found =
        pieces.count > 1 && !is_letter(*line.begin) && *line.begin != '"' && (has_list || is_square);
    fmpq_clear(scratch);
    flint_free(pieces.items);
    return found;
}

bool brackets_detect(TextSpan text) {
    TextSpan last = {text.begin, text.begin};
    slong lines = 0;
    for (TextSpan line; span_next_line(&line, &text);) {
        line = without_comment(line);
        if (span_is_empty(line) || strspn(line.begin, "$;") >= (size_t)(line.end - line.begin)) continue;
        last = line;
        lines++;
    }
    for (const char *at = last.end; at > last.begin && !is_digit(at[-1]); at--)
        if (is_among(at[-1], CLOSERS) || spelling_match(TALL_CLOSERS, at - 1, &(size_t){0}) >= 0) return true;
    return lines == 1 && has_rows(last);
}

/* Blanks out comments, layout and the "..." that continues a line, and makes tall brackets plain. */
static void clean(char *at, const char *end) {
    for (size_t size; at < end; at += size) {
        char mark = ' ';
        if (*at == '#' || *at == '%') size = strcspn(at, "\n");
        else if (strncmp(at, "...", 3) == 0 && *skip_blanks(at + 3) == '\n') size = strcspn(at, "\n") + 1;
        else if (!is_among(*at, "$\\\xC2\xE2")) size = 0;
        else if (spelling_match(TALL_OPENERS, at, &size) >= 0) mark = '[';
        else if (spelling_match(TALL_CLOSERS, at, &size) >= 0) mark = ']';
        else spelling_match(LAYOUT, at, &size);
        memset(at, ' ', size);
        if (size) *at = mark;
        else size = strncmp(at, "\\\\", 2) == 0 ? 2 : 1;
    }
}

static TextSpan stripped(TextSpan span, const char *characters) {
    while (span.begin < span.end && is_among(*span.begin, " \t\r\n")) span.begin++;
    while (span.begin < span.end && (is_among(span.end[-1], " \t\r\n") || is_among(span.end[-1], characters)))
        span.end--;
    return span;
}

static int depth_change(char c) { return is_among(c, OPENERS) - is_among(c, CLOSERS); }

/* The end of the bracket that starts the span; NULL if there is none, or it is never closed. */
static const char *group_end(TextSpan span) {
    if (span_is_empty(span) || !is_among(*span.begin, OPENERS)) return NULL;
    slong depth = 0;
    for (const char *at = span.begin; at < span.end; at++)
        if (!(depth += depth_change(*at))) return at + 1;
    return NULL;
}

static TextSpan inside(TextSpan group) { return stripped((TextSpan){group.begin + 1, group.end - 1}, ""); }

/* Takes off `rest` what comes before the first of `separators` outside brackets. */
static TextSpan take_piece(TextSpan *rest, const char *separators) {
    TextSpan piece = {rest->begin, rest->begin};
    for (slong depth = 0; piece.end < rest->end && (depth || !is_among(*piece.end, separators)); piece.end++)
        depth += depth_change(*piece.end);
    rest->begin = piece.end + (piece.end < rest->end);
    return stripped(piece, "");
}

static bool has_outside_brackets(TextSpan span, const char *separators) {
    const TextSpan whole = stripped(span, "");
    return take_piece(&span, separators).end < whole.end;
}

/* As in MATLAB, a blank separates unless it stands beside an operator: "1 -2" has two entries, "1 -
 * 2" one. */
static TextSpan take_entry(TextSpan *rest) {
    TextSpan entry = take_piece(rest, " \t\r\n");
    for (*rest = stripped(*rest, ""); !span_is_empty(*rest); *rest = stripped(*rest, "")) {
        const bool is_operator = is_among(*rest->begin, "*/^~") ||
                                 (is_among(*rest->begin, "+-") && is_among(rest->begin[1], " \t"));
        if (!is_operator && (span_is_empty(entry) || !is_among(entry.end[-1], "+-*/^~"))) break;
        entry.end = take_piece(rest, " \t\r\n").end;
    }
    return entry;
}

static void add_blank_separated(TextSpans *entries, TextSpan row) {
    while (!span_is_empty(row)) *PUSH(entries->items, entries->count) = take_entry(&row);
}

/* Between commas a blank may multiply, as in Mathematica, so it separates only plain numbers. */
static void add_comma_separated(TextSpans *entries, TextSpan row) {
    while (!span_is_empty(row)) {
        const TextSpan piece = take_piece(&row, ",");
        if (span_is_empty(piece) ||
            strspn(piece.begin, "0123456789.eE+- \t") < (size_t)(piece.end - piece.begin))
            *PUSH(entries->items, entries->count) = piece;
        else add_blank_separated(entries, piece);
    }
}

/* Closes the row whose entries were just added. */
static bool end_row(BracketReader *reader, TextSpan row) {
    Bracketed *grid = reader->grid;
    const slong found = grid->entries.count - grid->rows * grid->columns;
    if (!grid->rows++) grid->columns = found;
    *PUSH(reader->rows.items, reader->rows.count) = row;
    return check_row_length(&reader->complaint, row, found, grid->columns);
}

static bool add_row(BracketReader *reader, TextSpan row) {
    if (span_is_empty(row)) return true;
    if (has_outside_brackets(row, ",")) add_comma_separated(&reader->grid->entries, row);
    else add_blank_separated(&reader->grid->entries, row);
    return end_row(reader, row);
}

static bool add_rows_by_lines(BracketReader *reader, TextSpan content) {
    while (!span_is_empty(content))
        if (!add_row(reader, take_piece(&content, ";\n"))) return false;
    return true;
}

static bool refuse_rest(BracketReader *reader, TextSpan rest) {
    return complain(&reader->complaint, rest,
                    "only one matrix is read, without a factor or a transpose: is this a second matrix?");
}

/* Reads rows that each have brackets of their own. */
static bool add_bracketed_rows(BracketReader *reader, TextSpan rest) {
    while (!span_is_empty(rest)) {
        const TextSpan group = {rest.begin, group_end(rest)};
        if (!group.end)
            return check_entry(&reader->complaint, take_piece(&(TextSpan){rest.begin, rest.end}, ", \n")) &&
                   refuse_rest(reader, rest);
        const TextSpan row = inside(group);
        if (has_outside_brackets(row, ";") || (!span_is_empty(row) && *row.begin == '['))
            return refuse_rest(reader,
                               group.end < rest.end ? stripped((TextSpan){group.end, rest.end}, "") : group);
        /* Mathematica's rows always have commas, so that {2 x} is one entry. */
        if (*group.begin != '{' || has_outside_brackets(row, ",")) {
            if (!add_row(reader, row)) return false;
        } else {
            *PUSH(reader->grid->entries.items, reader->grid->entries.count) = row;
            if (!end_row(reader, row)) return false;
        }
        rest.begin = group.end;
        while (rest.begin < rest.end && is_among(*rest.begin, " \t\r\n,;")) rest.begin++;
    }
    return true;
}

/* Whether a list starts with a row, and not with an entry such as (1 + x)/2. */
static bool starts_with_row(TextSpan content) {
    const TextSpan group = {content.begin, group_end(content)};
    return group.end && (*group.begin != '(' || has_outside_brackets(inside(group), ","));
}

/* Reads \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}; `body` follows the \begin{...}. */
static bool read_environment(BracketReader *reader, TextSpan body) {
    const char *columns = group_end(body);
    if (columns && strncmp(body.begin - strlen("array}"), "array}", strlen("array}")) == 0)
        body.begin = columns;
    const char *end = strstr(body.begin, "\\end{"), *brace = end ? strchr(end, '}') : NULL;
    if (!brace || brace >= body.end) return complain(&reader->complaint, body, "this \\begin has no \\end");
    if (brace + 1 < body.end) return refuse_rest(reader, stripped((TextSpan){brace + 1, body.end}, ""));
    for (TextSpan rest = {body.begin, end}; !span_is_empty(rest = stripped(rest, ""));) {
        TextSpan row = {rest.begin, rest.begin};
        while (row.end < rest.end && strncmp(row.end, "\\\\", 2) != 0) row.end++;
        rest.begin = row.end + 2 < rest.end ? row.end + 2 : rest.end;
        const char *spacing = *rest.begin == '[' ? group_end(rest) : NULL;
        if (spacing) rest.begin = spacing;
        const bool ends_empty = !span_is_empty(row = stripped(row, "")) && row.end[-1] == '&';
        for (TextSpan cells = row; !span_is_empty(cells);)
            *PUSH(reader->grid->entries.items, reader->grid->entries.count) = take_piece(&cells, "&");
        if (ends_empty)
            *PUSH(reader->grid->entries.items, reader->grid->entries.count) = (TextSpan){row.end, row.end};
        if (!end_row(reader, (TextSpan){row.begin, row.begin})) return false;
    }
    reader->rows.count = 0;
    return true;
}

static bool read_any(BracketReader *reader, TextSpan text, int depth);

/* Sage's matrix(2, 2, [1, 2, 3, 4]) fills rows from a flat list. */
static bool apply_sizes(BracketReader *reader, TextSpan call, const slong *sizes, slong count) {
    Bracketed *grid = reader->grid;
    if (count && grid->rows == 1 && sizes[0] > 0 && grid->columns % sizes[0] == 0) {
        grid->rows = sizes[0];
        grid->columns /= sizes[0];
    }
    return !count || (grid->rows == sizes[0] && (count == 1 || grid->columns == sizes[1])) ||
           complain(&reader->complaint, call, "these sizes are not those of the entries");
}

/* Reads the arguments of array(...) or matrix(...): a ring, sizes, the rows and a type. */
static bool read_arguments(BracketReader *reader, TextSpan arguments, int depth) {
    TextSpan rest = arguments, data = {NULL, NULL};
    slong sizes[2] = {0, 0}, count = 0;
    while (!span_is_empty(rest)) {
        const TextSpan piece = take_piece(&rest, ",");
        const size_t length = (size_t)(piece.end - piece.begin);
        if (strncmp(piece.begin, "dtype", strlen("dtype")) == 0) break;
        if (!data.begin && spelling_find(RINGS, piece.begin, length) >= 0) continue;
        if (!data.begin && count < 2 && length && length < 9 && count_digits(piece.begin) == length)
            sizes[count++] = strtol(piece.begin, NULL, 10);
        else data = (TextSpan){data.begin ? data.begin : piece.begin, piece.end};
    }
    if (!data.begin) return complain(&reader->complaint, arguments, "the entries are missing");
    if (is_among(*data.begin, "\"'") && data.end - data.begin > 1 && data.end[-1] == *data.begin)
        return add_rows_by_lines(reader, inside(data));
    return read_any(reader, data, depth + 1) && apply_sizes(reader, arguments, sizes, count);
}

static bool read_call(BracketReader *reader, TextSpan text, int depth) {
    const char *name = text.begin;
    while (name[count_letters(name)] == '.' && count_letters(name)) name += count_letters(name) + 1;
    const TextSpan rest = stripped((TextSpan){FLINT_MIN(name + count_letters(name), text.end), text.end}, "");
    const char *end = group_end(rest);
    if (spelling_find(WRAPPERS, name, count_letters(name)) < 0 || !end)
        return complain(&reader->complaint, text, "expected a matrix in brackets, as in [[1, 2], [3, 4]]");
    if (end < rest.end) return refuse_rest(reader, stripped((TextSpan){end, rest.end}, ""));
    return read_arguments(reader, inside(rest), depth);
}

static bool read_any(BracketReader *reader, TextSpan text, int depth) {
    const char *body = text.begin, *end = group_end(text);
    if (depth > LIMIT_NESTING || span_is_empty(text))
        return complain(&reader->complaint, text, "expected the entries of a matrix");
    if (spelling_skip(ENVIRONMENTS, &body) && body <= text.end)
        return read_environment(reader, (TextSpan){body, text.end});
    if (is_letter(*text.begin) || *text.begin == '\\') return read_call(reader, text, depth);
    if (!is_among(*text.begin, OPENERS))
        return has_outside_brackets(text, ";") && !is_among(text.end[-1], CLOSERS)
                   ? add_rows_by_lines(reader, text)
                   : complain(&reader->complaint, text,
                              "expected a matrix in brackets, with nothing before it");
    if (!end) return complain(&reader->complaint, text, "this bracket is never closed");
    if (end < text.end) return add_bracketed_rows(reader, text);
    const TextSpan content = inside(text);
    if (spelling_match(ENVIRONMENTS, content.begin, &(size_t){0}) >= 0)
        return read_any(reader, content, depth + 1);
    return starts_with_row(content) ? add_bracketed_rows(reader, content)
                                    : add_rows_by_lines(reader, content);
}

static bool is_title(TextSpan line) {
    if (span_is_empty(line) || line.end[-1] == ':') return true;
    for (const char *at = line.begin; at < line.end; at++)
        if (is_digit(*at) || is_among(*at, "[{(=")) return false;
    return true;
}

/* Takes off titles, "Out[3]:", "A =", and the stops and the "// MatrixForm" at the end. */
static TextSpan find_matrix(TextSpan text) {
    for (TextSpan line, rest = text; span_next_line(&line, &rest) && !span_is_empty(stripped(rest, ""));) {
        if (!is_title(span_trimmed(line))) break;
        text = rest;
    }
    text = stripped(text, ";:,.");
    const size_t suffix = strlen("MatrixForm");
    if ((size_t)(text.end - text.begin) > suffix && strncmp(text.end - suffix, "MatrixForm", suffix) == 0)
        text = stripped((TextSpan){text.begin, text.end - suffix}, "/");
    const char *at = text.begin;
    if (spelling_skip("Out[ In[", &at)) at += strspn(at, "0123456789]:");
    const size_t name = strcspn(at, "=[,;&\n");
    if (at[name] == '=') at += name + 1;
    return stripped((TextSpan){FLINT_MIN(at, text.end), text.end}, "");
}

bool brackets_read(Bracketed *grid, TextSpan text, Complaint *complaint) {
    text_append(&grid->text, text.begin, (size_t)(text.end - text.begin));
    const TextSpan copy = {grid->text.data, grid->text.data + grid->text.length};
    clean(grid->text.data, copy.end);
    BracketReader reader = {.grid = grid, .complaint = {.error = complaint->error, .fault = copy.begin}};
    const TextSpan matrix = find_matrix(copy);
    const bool ok =
        read_any(&reader, matrix, 0) && check_size(&reader.complaint, matrix, grid->rows, grid->columns);
    if (ok) warn_of_gaps(complaint, &reader.rows, grid->columns);
    complaint->fault = text.begin + (reader.complaint.fault - copy.begin);

    if (ok && grid->rows == 2 && grid->columns == 2 && !is_among(matrix.end[-1], CLOSERS) &&
        strspn(matrix.begin, "0123456789,;") >= (size_t)(matrix.end - matrix.begin))
        complaint->warning =
            "a,b;c,d is read as two rows: put it in brackets, or write points for decimal commas";
    flint_free(reader.rows.items);
    return ok;
}

void bracketed_clear(Bracketed *grid) {
    text_clear(&grid->text);
    flint_free(grid->entries.items);
}
