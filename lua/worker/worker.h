/* The worker process. FLINT and LAPACK can be neither polled nor jumped out of, and abort when memory
 * runs out. So long work runs in a child, which is simply killed on Ctrl-C or at a limit. It holds no
 * state, and is started again when next needed. */
#pragma once

#include <sys/types.h>

#include "algebra/runtime.h"
#include "ops/ops.h"

typedef struct {
    int threads;
    double seconds, bytes; /* 0 for no time limit, and for the default memory limit */
} Limits;

/* Starts as {0}. */
typedef struct {
    pid_t pid;
    int socket;
    double resident_at_start;
    Progress *progress; /* shared with the child */
} Worker;

/* Sets `reply`, which is to be freed with free(), or says what stopped the work. */
bool worker_call(Worker *worker, const Operation *operation, const Text *request, const Limits *limits,
                 Text *reply, Error *error);
void worker_close(Worker *worker);

/* What precedes the arguments of a request. */
typedef struct {
    const Operation *operation;
    size_t length;
    int threads;
} RequestHeader;

enum { EXIT_OUT_OF_MEMORY = 3 };

/* The child's side. */
_Noreturn void worker_serve(int socket, Progress *progress);
/* Each moves all the bytes, or fails. */
bool send_all(int socket, const void *bytes, size_t length);
bool receive_all(int socket, void *bytes, size_t length);
