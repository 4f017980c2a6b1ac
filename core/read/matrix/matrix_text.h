/* The reader of matrices: Matrix Market, tables such as CSV, and the brackets of other systems. */
#pragma once

#include "base/base.h"

typedef struct {
    char *text;
    size_t offset;
} MatrixTextEntry;

typedef struct {
    fmpq_mat_t numbers; /* of the matrix's size */
    MatrixTextEntry
        *formulas;       /* if an entry in brackets is no plain number: all of them, row by row; else NULL */
    const char *warning; /* about a reading that is legal but hardly meant, or NULL */
    size_t fault;        /* after a failure, its offset */
} MatrixText;

/* `text` is UTF-8 with LF line ends, followed by a NUL. `result` is to be cleared whatever the outcome. */
bool matrix_text_read(MatrixText *result, const char *text, size_t length, Error *error);
void matrix_text_clear(MatrixText *result);
