/* The line on standard error that says what a long computation is doing. */
#pragma once

#include "worker/board.h"

/* Does nothing, and returns false, unless standard error is a terminal that we have in the foreground. */
bool status_show(const Board *board, double seconds);
void status_erase(void);
/* Adds to the error's message the answer that a process is proving, if there is one. */
void status_add_probable(Error *error, const Board *board);
