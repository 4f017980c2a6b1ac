#include "sweep/search.h"

#include <math.h>

#include "base/runtime.h"
#include "sweep/box.h"
#include "sweep/coarse.h"

/* Rounding errors hide everything in a smaller box. Many boxes below DEEP_SIZE, which a regular point
 * hardly needs, are the mark of a degenerate one. A node needs less depth than a perturbed point. */
static const double LEAST_SIZE = 0x1p-40, DEEP_SIZE = 0x1p-32, DEEP_SINGULAR_SIZE = 0x1p-14,
                    SOLO_SECONDS = 5e-4;
enum { MOST_DEEP_BOXES = 20000 };
/* Gluing so many takes about 1.5 GB. */
enum { MOST_LEAVES = 1500000 };
/* A weight of either sign is first cut here: structure puts points where it is 0. */
static const double FIRST_CUT = 0.0137;

typedef struct {
    const Query *query;
    NodeLog log;
    Leaves leaves;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Box *stack; /* depth first, so its size stays near the depth times the number of children */
    slong pending, busy, sum, work, deep;
    double allowed, drift;
    double share; /* of the progress, for a box of volume 1 */
    bool failed;
} Queue;

static double volume(const Box *box, slong weights) {
    double product = 1;
    for (slong i = 0; i < weights; i++) product *= i == box->fixed ? 1 : box_side(box, i);
    return product;
}

/* Each box that waits will cost at least one unit. */
static bool is_over_budget(const Queue *queue) {
    return (double)(queue->work + queue->pending) > queue->allowed;
}

static void settle(Queue *queue, const Box *box, const BoxOutcome *outcome) {
    double settled = volume(box, queue->query->weights);
    queue->sum += outcome->count;
    queue->drift = fmin(queue->drift, outcome->drift);
    queue->work += outcome->work;
    queue->failed |= queue->leaves.count > MOST_LEAVES;
    for (slong i = 0; i < outcome->leaves.count; i++)
        *PUSH(queue->leaves.items, queue->leaves.count) = outcome->leaves.items[i];
    for (const Box *child = outcome->children; child && child < outcome->children + outcome->child_count;
         child++) {
        queue->deep += child->size < (query_seeks_singular(queue->query) ? DEEP_SINGULAR_SIZE : DEEP_SIZE);
        queue->failed |= child->size < LEAST_SIZE || queue->deep > MOST_DEEP_BOXES;
        *PUSH(queue->stack, queue->pending) = *child;
        settled -= volume(child, queue->query->weights);
    }
    queue->failed |= outcome->failed || is_over_budget(queue);
    progress_step();
    progress_add_share(settled * queue->share);
}

/* Works until the queue is done, or has done `most` work. */
static void work(Queue *queue, double most) {
    BoxWorkspace *workspace = workspace_new(queue->query, &queue->log);
    pthread_mutex_lock(&queue->lock);
    while (!queue->failed && (queue->pending || queue->busy) && (double)queue->work < most) {
        if (!queue->pending) {
            pthread_cond_wait(&queue->changed, &queue->lock);
            continue;
        }
        const Box box = queue->stack[--queue->pending];
        queue->busy++;
        pthread_mutex_unlock(&queue->lock);
        const BoxOutcome outcome = box_examine(workspace, &box);
        coarse_release(box.coarse);
        pthread_mutex_lock(&queue->lock);
        queue->busy--;
        settle(queue, &box, &outcome);
        pthread_cond_broadcast(&queue->changed);
    }
    pthread_mutex_unlock(&queue->lock);
    workspace_free(workspace);
}

static void work_to_end(void *queue, slong thread) {
    (void)thread;
    work(queue, INFINITY);
}

/* The rays of weights meet the faces w_i = +-1 of a cube. Bit i of `negative` picks the side of weight i. */
static void push_root(Queue *queue, slong face, uint64_t negative) {
    const Query *query = queue->query;
    Box *box = PUSH(queue->stack, queue->pending);
    box->fixed = face;
    box->size = 1 + FIRST_CUT;
    for (slong i = 0; i < query->weights; i++) {
        const double end = negative >> i & 1 ? -1 : 1;
        const double start = i == face ? end : query->forms[i].weight_signs == SIGNS_ANY ? FIRST_CUT : 0;
        box->low[i] = fmin(start, end);
        box->high[i] = fmax(start, end);
    }
}

static void push_roots(Queue *queue) {
    const Query *query = queue->query;
    uint64_t unsigned_weights = 0;
    for (slong i = 0; i < query->weights; i++)
        unsigned_weights |= (uint64_t)(query->forms[i].weight_signs == SIGNS_ANY) << i;
    for (slong face = 0; face < query->weights; face++) {
        const uint64_t either = unsigned_weights & ~((uint64_t)query_is_mirrored(query) << face);
        for (uint64_t negative = 0; negative <= either; negative++)
            if (!(negative & ~either)) push_root(queue, face, negative);
    }
}

static bool run(Queue *queue, Budget *budget) {
    const double box_seconds = sweep_box_seconds(queue->query->n, queue->query->count);
    queue->allowed = budget->seconds / box_seconds;
    pthread_mutex_init(&queue->lock, NULL);
    pthread_mutex_init(&queue->log.lock, NULL);
    pthread_cond_init(&queue->changed, NULL);
    push_roots(queue);
    if (queue->query->largest) queue->share = budget->share / (double)queue->pending;
    if (box_seconds < SOLO_SECONDS) work(queue, SOLO_SECONDS / box_seconds);
    if (!queue->failed && queue->pending) parallel_for(runtime_threads(), work_to_end, queue, SHARE_AT_ONCE);
    budget->exhausted |= is_over_budget(queue);
    /* How far a failed search got depends on the threads, so only a finished one is charged. */
    if (!queue->failed) budget->seconds -= (double)queue->work * box_seconds;
    pthread_mutex_destroy(&queue->lock);
    pthread_mutex_destroy(&queue->log.lock);
    pthread_cond_destroy(&queue->changed);
    while (queue->pending) coarse_release(queue->stack[--queue->pending].coarse);
    flint_free(queue->stack);
    return !queue->failed;
}

bool search_count(slong *sum, const Query *query, Budget *budget) {
    Queue queue = {.query = query};
    const bool ok = run(&queue, budget);
    *sum += queue.sum;
    return ok;
}

bool search_singular(NodeBalls *nodes, double *drift, const Query *query, Budget *budget) {
    Queue queue = {.query = query, .log = {.nodes = nodes, .first = nodes->count}, .drift = *drift};
    const bool ok = run(&queue, budget);
    *drift = queue.drift;
    for (slong i = queue.log.first; i < nodes->count; i++) *drift = fmin(*drift, nodes->items[i].drift);
    return ok;
}

bool search_leaves(Leaves *leaves, const Query *query, Budget *budget) {
    Queue queue = {.query = query};
    const bool ok = run(&queue, budget);
    *leaves = queue.leaves;
    return ok;
}
