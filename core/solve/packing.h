/* Answers as bytes, for passing between the processes of one program. The bytes are trusted. */
#pragma once

#include "solve/answer.h"

void pack_answer(Text *out, const Answer *answer);
Answer unpack_answer(const char *bytes);

void pack_witness(Text *out, const Witness *w);
/* Initialises `w`, and moves `*bytes` past it. */
void unpack_witness(Witness *w, const char **bytes);
