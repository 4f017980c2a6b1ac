/* The subscripts of a name. Every spelling, such as x_{1,2}, x[[1, 2]] or x(1)(2), becomes x_1_2. */
#pragma once

#include "base/base.h"

/* The letters that enclosing sums run over, and their present values. */
typedef struct {
    uint64_t letters;
    slong value['z' - 'A' + 1];
} SubscriptIndices;

/* The bit of a letter in a set of them; 0 for any other character. */
uint64_t letter_bit(char letter);
static inline bool is_index(const SubscriptIndices *indices, char letter) {
    return indices->letters && (indices->letters & letter_bit(letter));
}

/* Where round brackets and braces hold subscripts, they cannot hold factors. */
typedef enum { BRACKETS_MULTIPLY, BRACKETS_INDEX } BracketUse;

/* Appends the subscripts that start `text`, and returns their end. */
const char *subscripts_read(Text *name, const char *text, const SubscriptIndices *indices, BracketUse use);
