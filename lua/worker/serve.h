/* The worker's own side. */
#pragma once

#include "ops/ops.h"
#include "worker/board.h"

/* What precedes the arguments of a request. The reply is a length and that many bytes. */
typedef struct {
    const Operation *operation;
    size_t length;
    int threads;
} RequestHeader;

_Noreturn void serve(int socket, Board *board);
