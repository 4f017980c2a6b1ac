#include "read/matrix/matrix_text.h"

#include "read/matrix/formats.h"
#include "read/spelling.h"

/* Whether a line starts as "(1, 2)  5", "A[1, 2] = 5" or "{1, 2} -> 5" does. */
static bool is_sparse_entry(const char *at) {
    at += count_letters(at);
    if (!is_among(*at, "([{")) return false;
    at = skip_blanks(at + strspn(at, "([{"));
    for (int index = 0; index < 2; index++) {
        const size_t digits = count_digits(at);
        at = skip_blanks(at + digits);
        if (!digits || !is_among(*at, index ? ")]}" : ",")) return false;
        at = skip_blanks(at + 1);
    }
    return is_digit(at[strspn(at, "-+=:>. ")]);
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Refuses the print-outs that a reader of tables would take for another matrix. */
static bool check_layout(TextSpan text, Complaint *complaint) {
    for (TextSpan line; span_next_line(&line, &text);) {
        const char *at = span_trimmed(line).begin;
        if (is_sparse_entry(at) || starts_with(at, "# type: sparse") || starts_with(at, "# type: diagonal") ||
            starts_with(at, "# type: permutation"))
            return complain(complaint, line,
                            "this lists a sparse matrix by positions: write out the full matrix, or save it "
                            "as Matrix Market");
        if (starts_with(at, "Columns ") && is_digit(at[8]) && is_digit(span_trimmed(line).end[-1]) &&
            spelling_match("through and", skip_blanks(at + 8 + count_digits(at + 8)), &(size_t){0}) >= 0)
            return complain(complaint, line,
                            "this print-out wraps its columns: save the matrix, as with writematrix");
        const char *banner =
            memmem(line.begin, (size_t)(line.end - line.begin), "%MatrixMarket", strlen("%MatrixMarket"));
        if (banner) return complain(complaint, line, "the Matrix Market banner must start the file");
    }
    return true;
}

static void keep_formulas(MatrixText *result, const Bracketed *grid) {
    result->formulas = NEW(MatrixTextEntry, grid->entries.count);
    for (slong i = 0; i < grid->entries.count; i++) {
        const TextSpan entry = grid->entries.items[i];
        const size_t length = (size_t)(entry.end - entry.begin);
        result->formulas[i].text = memcpy(NEW(char, length + 1), entry.begin, length);
        result->formulas[i].offset = (size_t)(entry.begin - grid->text.data);
    }
}

static bool read_grid(MatrixText *result, TextSpan text, Complaint *complaint) {
    Bracketed grid CLEARED_BY(bracketed_clear) = {0};
    bool ok = brackets_read(&grid, text, complaint), all_numbers = true;
    if (ok) matrix_resize(result->numbers, grid.rows, grid.columns);
    for (slong i = 0; ok && i < grid.entries.count; i++) {
        const TextSpan entry = grid.entries.items[i];
        fmpq *number = fmpq_mat_entry(result->numbers, i / grid.columns, i % grid.columns);
        const FieldKind kind = field_number(number, entry, '.', complaint->error);
        all_numbers &= kind == FIELD_NUMBER;
        ok = kind == FIELD_NUMBER || (kind == FIELD_TEXT && check_entry(complaint, entry));
        if (!ok) complaint->fault = text.begin + (entry.begin - grid.text.data);
    }
    if (ok && !all_numbers) keep_formulas(result, &grid);
    return ok;
}

bool matrix_text_read(MatrixText *result, const char *text, size_t length, Error *error) {
    const TextSpan whole = {text, text + length};
    Complaint complaint = {.error = error, .fault = text};
    *result = (MatrixText){0};
    fmpq_mat_init(result->numbers, 0, 0);
    bool ok;
    if (market_detect(whole)) ok = market_read(result->numbers, whole, &complaint);
    else if (!check_layout(whole, &complaint)) ok = false;
    else if (brackets_detect(whole)) ok = read_grid(result, whole, &complaint);
    else ok = table_read(result->numbers, whole, &complaint);
    result->fault = (size_t)(complaint.fault - text);
    result->warning = complaint.warning;
    return ok;
}

void matrix_text_clear(MatrixText *result) {
    for (slong i = 0; result->formulas && i < result->numbers->r * result->numbers->c; i++)
        flint_free(result->formulas[i].text);
    flint_free(result->formulas);
    fmpq_mat_clear(result->numbers);
}
