#include "base/runtime.h"

#include <pthread.h>
#include <stdarg.h>
#include <time.h>

static const double THREAD_WORTH_SECONDS = 5e-4;

static int thread_count = 1;
static Progress *watched;
static _Thread_local bool inside_team;

void runtime_configure(int threads, Progress *progress) {
    thread_count = FLINT_MAX(1, FLINT_MIN(threads, LIMIT_THREADS));
    watched = progress;
}

int runtime_threads(void) { return thread_count; }

bool runtime_in_team(void) { return inside_team; }

void progress_begin(const char *stage, slong total) {
    if (!watched) return;
    watched->has_probable = false;
    watched->done = 0;
    watched->total = total;
    watched->share = 0;
    watched->stage = stage;
}

void progress_step(void) {
    if (watched) atomic_fetch_add_explicit(&watched->done, 1, memory_order_relaxed);
}

void progress_add_share(double share) {
    if (!watched) return;
    double before = watched->share;
    while (!atomic_compare_exchange_weak(&watched->share, &before, before + share)) {}
}

void progress_set_probable(const char *format, ...) {
    if (!watched) return;
    va_list arguments;
    va_start(arguments, format);
    watched->has_probable = false;
    (void)vsnprintf(watched->probable, sizeof watched->probable, format, arguments);
    watched->has_probable = true;
    va_end(arguments);
}

void progress_set_favour(RacerFavour favour) {
    if (watched) watched->is_favoured = favour == RACER_FAVOURED;
}

double runtime_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct {
    ParallelTask *task;
    void *context;
    slong count;
    atomic_long next;
} Loop;

static void share_loop(Loop *loop) {
    inside_team = true;
    for (slong i = loop->next++; i < loop->count; i = loop->next++) loop->task(loop->context, i);
    inside_team = false;
}

static void *helper_main(void *loop) {
    share_loop(loop);
    flint_cleanup();
    return NULL;
}

void parallel_for(slong count, ParallelTask *task, void *context, ParallelStart start) {
    const bool alone = inside_team || thread_count == 1;
    const double deadline = alone ? 0 : runtime_seconds() + THREAD_WORTH_SECONDS;
    slong next = 0;
    while (next < count &&
           (alone || next == count - 1 || (start == SHARE_IF_SLOW && runtime_seconds() < deadline)))
        task(context, next++);
    if (next == count) return;

    Loop loop = {task, context, count, next};
    pthread_t helpers[LIMIT_THREADS];
    slong started = 0;
    while (started < FLINT_MIN(thread_count, count - next) - 1 &&
           pthread_create(&helpers[started], NULL, helper_main, &loop) == 0)
        started++;
    share_loop(&loop);
    while (started) pthread_join(helpers[--started], NULL);
}
