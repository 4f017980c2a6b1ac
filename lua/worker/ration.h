/* Holding the racers together to the processors and the memory that one computation may use. The program
 * does it, a hundred times a second, while it waits for the worker. */
#pragma once

#include "worker/board.h"

/* A racer earns processor time at its share of the allowed rate, and is paused while it is in debt. */
typedef struct {
    pid_t pid;
    double used, credit; /* in seconds */
} Account;

/* Starts as {0}. */
typedef struct {
    Account accounts[LANES];
} Ration;

/* In a racer: from now on its threads sleep while its lane is paused. SIGSTOP would be simpler; but when the
 * user logs out, a process group with a stopped member is sent SIGHUP, even that of a disowned job. */
void ration_obey(const Lane *lane);

/* `elapsed` is the time since the last call. */
void ration_processors(Ration *ration, Board *board, int processors, double elapsed);

/* Kills the largest racers until the rest fit in `limit` bytes, of which the worker has `taken`. */
void ration_memory(Board *board, double taken, double limit);
