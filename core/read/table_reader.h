/* The reader of matrices: CSV, TSV, blank-separated text and Matrix Market, all exactly. */
#pragma once

#include "algebra/base.h"

/* `text` is UTF-8 with LF line ends, followed by a NUL. `matrix` is initialised by the caller and takes
 * the size that it needs. After a failure, `fault` is its offset. */
bool read_matrix_text(fmpq_mat_t matrix, size_t *fault, const char *text, size_t length, Error *error);
