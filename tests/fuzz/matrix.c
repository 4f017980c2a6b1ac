/* libFuzzer target: a text is refused at a place inside it, or gives a matrix that is not empty. */
#include "read/matrix/matrix_text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* A copy of the exact size, so that reading past its NUL is caught. */
    char *text = memcpy(NEW(char, size + 1), data, size);
    Error error = {{0}};
    MatrixText matrix;
    const bool read = matrix_text_read(&matrix, text, size, &error);
    const slong entries = matrix.numbers->r * matrix.numbers->c;
    if (read ? entries < 1 : matrix.fault > size || !error.message[0]) abort();
    for (slong i = 0; matrix.formulas && i < entries; i++)
        if (matrix.formulas[i].offset + strlen(matrix.formulas[i].text) > size) abort();
    matrix_text_clear(&matrix);
    flint_free(text);
    return 0;
}
