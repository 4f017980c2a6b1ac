#include "sweep/search.h"

#include <math.h>
#include <pthread.h>

#include "algebra/runtime.h"
#include "sweep/box.h"

/* Rounding errors hide everything in a narrower box. Many boxes below DEEP_WIDTH, which a regular
 * point never needs, are the mark of a degenerate one. */
static const double LEAST_WIDTH = 0x1p-38, DEEP_WIDTH = 0x1p-22, SOLO_SECONDS = 5e-4;
enum { MOST_DEEP_BOXES = 20000 };

typedef struct {
    const Search *search;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Box *stack; /* depth first, so its size stays near the depth times the number of children */
    slong pending, busy, sum, visited, deep;
    double allowed, box_seconds;
    bool failed;
} Queue;

double sweep_box_seconds(slong n, slong forms) {
    const double size = (double)n;
    return 4e-6 + 8e-8 * size * size + (1e-10 + 8e-11 * (double)forms) * size * size * size;
}

static void settle(Queue *queue, const Outcome *outcome) {
    queue->sum += outcome->count;
    queue->failed |= outcome->failed || (double)++queue->visited > queue->allowed;
    for (slong i = 0; i < outcome->child_count; i++) {
        const double width = box_width(outcome->children + i, queue->search->weights);
        queue->deep += width < DEEP_WIDTH;
        queue->failed |= width < LEAST_WIDTH || queue->deep > MOST_DEEP_BOXES;
        *PUSH(queue->stack, queue->pending) = outcome->children[i];
    }
}

/* Works until the queue is done, or has made `most` visits. */
static void work(Queue *queue, double most) {
    Workspace *workspace = workspace_new(queue->search);
    pthread_mutex_lock(&queue->lock);
    while (!queue->failed && (queue->pending || queue->busy) && (double)queue->visited < most) {
        if (!queue->pending) {
            pthread_cond_wait(&queue->changed, &queue->lock);
            continue;
        }
        const Box box = queue->stack[--queue->pending];
        queue->busy++;
        pthread_mutex_unlock(&queue->lock);
        const Outcome outcome = box_examine(workspace, &box);
        progress_step();
        pthread_mutex_lock(&queue->lock);
        queue->busy--;
        settle(queue, &outcome);
        pthread_cond_broadcast(&queue->changed);
    }
    pthread_mutex_unlock(&queue->lock);
    workspace_free(workspace);
}

static void work_to_end(void *queue, slong thread) {
    (void)thread;
    work(queue, INFINITY);
}

bool search_count(slong *sum, const Search *search, Budget *budget) {
    Queue queue = {.search = search, .box_seconds = sweep_box_seconds(search->n, search->count)};
    queue.allowed = budget->seconds / queue.box_seconds;
    pthread_mutex_init(&queue.lock, NULL), pthread_cond_init(&queue.changed, NULL);
    /* The rays of the orthant meet the faces w_i = 1 of the unit cube. */
    for (slong face = 0; face < search->weights; face++) {
        Box *box = PUSH(queue.stack, queue.pending);
        box->low[box->fixed = face] = 1;
        for (slong i = 0; i < search->weights; i++) box->high[i] = 1;
    }
    work(&queue, floor(SOLO_SECONDS / queue.box_seconds));
    if (!queue.failed && queue.pending) parallel_for(runtime_threads(), work_to_end, &queue, true);
    budget->exhausted = (double)queue.visited > queue.allowed;
    /* How far a failed search got depends on the threads, so only a finished one is charged. */
    if (!queue.failed) budget->seconds -= (double)queue.visited * queue.box_seconds;
    *sum += queue.sum;
    pthread_mutex_destroy(&queue.lock), pthread_cond_destroy(&queue.changed);
    flint_free(queue.stack);
    return !queue.failed;
}
