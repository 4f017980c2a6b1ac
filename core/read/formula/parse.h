/* The reader of polynomials and formulas. Its time is linear in the length of an expanded input. */
#pragma once

#include "read/formula/parsed.h"

/* `text` is followed by a NUL. `result` starts as {0}, and is to be cleared whatever the outcome. */
bool parse_text(Parsed *result, const char *text, size_t length, const Vocabulary *vocabulary, Error *error);
void parsed_clear(Parsed *parsed);
