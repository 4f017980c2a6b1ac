/* Threads and progress. A process runs one computation at a time, so these settings are global. */
#pragma once

#include <stdatomic.h>

#include "base/base.h"

enum { LIMIT_THREADS = 256, PROBABLE_LENGTH = 40 };

/* What the computation is doing. The host may place it in shared memory and watch it. */
typedef struct {
    _Atomic(const char *) stage; /* a string literal */
    atomic_long done, total;     /* total is 0 when it is not known */
    _Atomic double share;        /* of the stage that is done, if it is told; else 0 */
    /* The answer that this stage is proving. The text is written before the flag is set. */
    atomic_bool has_probable;
    char probable[PROBABLE_LENGTH];
    atomic_bool is_favoured;
} Progress;

/* `progress` may be NULL. */
void runtime_configure(int threads, Progress *progress);
int runtime_threads(void);
/* Whether the caller is one of several threads in a parallel_for. */
bool runtime_in_team(void);

void progress_begin(const char *stage, slong total);
void progress_step(void);
/* For a stage whose steps cannot be counted beforehand: this much more of it, out of 1, is done. */
void progress_add_share(double share);
/* The stage proves this answer to the user's question, which is shown as unproved until the next stage. */
void progress_set_probable(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* A racer that is very likely to win is given most of the processors, through all its stages. */
typedef enum { RACER_ORDINARY, RACER_FAVOURED } RacerFavour;
void progress_set_favour(RacerFavour favour);

/* Seconds on a clock that never goes back. */
double runtime_seconds(void);

/* Calls task(context, i) for i = 0 .. count - 1, in any order. Nested loops are serial. */
typedef enum {
    SHARE_IF_SLOW, /* other threads join in once the loop has lasted long enough to pay for them */
    SHARE_AT_ONCE,
} ParallelStart;
typedef void ParallelTask(void *context, slong index);
void parallel_for(slong count, ParallelTask *task, void *context, ParallelStart start);
