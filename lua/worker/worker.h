/* The worker process. FLINT and LAPACK can be neither polled nor jumped out of, and abort when memory
 * runs out. So long work runs in a child, which is simply killed on Ctrl-C or at a limit. It holds no
 * state, and is started again when next needed. */
#pragma once

#include "ops/ops.h"
#include "worker/board.h"

typedef struct {
    int threads;
    double seconds, bytes; /* 0 for no time limit, and for the default memory limit */
} Limits;

/* Starts as {0}. */
typedef struct {
    pid_t pid;
    int socket;
    double resident_at_start;
    double past_seconds; /* the processor time of the workers before this one */
    Board *board;
} Worker;

/* Sets `reply`, which is to be freed with free(), or says what stopped the work. */
bool worker_call(Worker *worker, const Operation *operation, const Text *request, const Limits *limits,
                 Text *reply, Error *error);
void worker_close(Worker *worker);

/* The processor time of all its processes so far. */
double worker_seconds(const Worker *worker);
