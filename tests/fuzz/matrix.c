/* libFuzzer target: a text is refused at a place inside it, or gives a matrix that is not empty. */
#include "read/table_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0};
    Error error = {{0}};
    size_t fault = 0;
    fmpq_mat_t m;
    fmpq_mat_init(m, 0, 0);
    text_append(&text, data, size);
    const bool read = read_matrix_text(m, &fault, text.data, size, &error);
    if (read ? m->r < 1 || m->c < 1 : fault > size || !error.message[0]) abort();
    fmpq_mat_clear(m), text_clear(&text);
    return 0;
}
