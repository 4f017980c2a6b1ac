/* The memory that the program shares with its worker and the racers below it. Each of those has a lane.
 * The lanes form a tree whose root is the worker's, and only the processes at its leaves compute. */
#pragma once

#include <sys/types.h>

#include "base/runtime.h"

enum { LANES = 256, WORKER_LANE = 0, NO_LANE = -1 };

typedef struct {
    atomic_bool taken;
    atomic_int parent;
    /* Set by the parent, and cleared before the process is reaped: so it never names a stranger. */
    _Atomic(pid_t) pid;
    _Atomic double broken_limit; /* in bytes, once the program has killed it for its memory */
    atomic_bool paused;          /* see ration.h */
    Progress progress;
} Lane;

typedef struct {
    Lane lanes[LANES];
    atomic_bool abandoned;        /* the program wants every process to reap its racers and exit */
    atomic_bool on_trial;         /* see racers.h */
    atomic_bool blas_wanted;      /* a racer loaded it, so later ones had better inherit it */
    _Atomic double racer_seconds; /* the processor time of the racers that the worker has reaped */
    double memory_kills;          /* machine_memory_kills when the worker began */
    atomic_bool fault_claimed, fault_ready;
    Error fault; /* of a racer, whose race went on without it */
} Board;

/* NULL, with errno, if it cannot be mapped. */
Board *board_open(void);
void board_close(Board *board);

/* A cleared lane below `parent`, or NO_LANE. */
int board_take(Board *board, int parent);
/* Kills the processes in the lanes below this one, and forgets them. Returns whether there were any. */
bool board_kill_below(Board *board, int lane);
/* Frees the lanes below this one, whose processes have ended. */
void board_free_below(Board *board, int lane);
/* For each lane, the number of processes directly below it. */
void board_count_children(const Board *board, int children[LANES]);
