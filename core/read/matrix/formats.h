/* The formats of a matrix. Each reader gives `matrix`, which is initialised, the size that it needs. */
#pragma once

#include "read/matrix/fields.h"

/* Whether a Matrix Market banner stands among the comments at the top. */
bool market_detect(TextSpan text);
bool market_read(fmpq_mat_t matrix, TextSpan text, Complaint *complaint);

/* The entries of a matrix in brackets, row by row. They lie in `text`, a copy with the same offsets. */
typedef struct {
    Text text;
    TextSpans entries;
    slong rows, columns;
} Bracketed;

/* Whether the text ends in a closing bracket, or is one line with semicolons between its rows. */
bool brackets_detect(TextSpan text);
/* `grid` starts as {0}, and is to be cleared whatever the outcome. */
bool brackets_read(Bracketed *grid, TextSpan text, Complaint *complaint);
void bracketed_clear(Bracketed *grid);

bool table_read(fmpq_mat_t matrix, TextSpan text, Complaint *complaint);
