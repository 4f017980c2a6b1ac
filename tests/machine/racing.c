/* Runs a race in a real worker, and prints the winner, its bytes, and the processors kept busy.
 * Usage: racing THREADS TIMEOUT BYTES "DELAY:ACTION ..." [COUNT]
 * The actions are below. "DELAY:race,DELAY:ACTION,..." is a race inside. COUNT quick races come first. */
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "base/race.h"
#include "worker/machine.h"
#include "worker/worker.h"

enum { MOST_TASKS = 400, MEGABYTE = 1 << 20 };

#if __FLINT_RELEASE < 30100
#define flint_aligned_alloc(alignment, size) flint_malloc(size)
#define flint_aligned_free flint_free
#endif

/* Allocated before the fork, as FLINT's own buffers for large products are. */
static void *inherited;

static slong run_race(char *tasks, const char *separator, Text *result);

static void spin(void *context, slong index) {
    (void)context;
    (void)index;
    for (;;) progress_step();
}

/* Megabytes that are touched and kept. */
static void take_memory(long megabytes) {
    for (long i = 0; i < megabytes; i++) {
        volatile char *block = flint_malloc(MEGABYTE);
        for (int at = 0; at < MEGABYTE; at += 1024) block[at] = 1;
    }
}

typedef struct {
    char *actions[MOST_TASKS];
    slong winner;
    Text *result; /* of the last task that was heard */
} Tasks;

static bool act(char *action, slong index, Text *result) {
    const long number = strtol(action + strcspn(action, "0123456789"), NULL, 10);
    if (strstr(action, "race,") == action) return run_race(action + strlen("race,"), ",", result) >= 0;
    text_add(result, action);
    progress_begin(index ? "second" : "first", 0);
    progress_add_share(0.25);
    if (strstr(action, "spin")) parallel_for(runtime_threads(), spin, NULL, SHARE_AT_ONCE);
    if (strstr(action, "signal")) (void)raise((int)number);
    if (strstr(action, "betray")) kill(getppid(), SIGTERM);
    if (strstr(action, "refused")) flint_free(flint_malloc((size_t)1 << 60));
    if (strstr(action, "free")) flint_aligned_free(inherited);
    if (strstr(action, "take")) take_memory(number);
    if (strstr(action, "long")) text_append(result, NEW(char, number), (size_t)number);
    while (strstr(action, "work") && 1000 * machine_cpu_seconds(getpid()) < (double)number) {}
    if (strstr(action, "nap")) nanosleep(&(struct timespec){.tv_nsec = 300000000}, NULL);
    while (strstr(action, "hang")) pause();
    return strstr(action, "fail") == NULL;
}

/* The result is the task's index, or -1 if it failed, and then its text. */
static void run_task(void *context, slong index, Text *result) {
    Text text = {0};
    const slong winner = act(((Tasks *)context)->actions[index], index, &text) ? index : -1;
    text_append(result, &winner, sizeof winner);
    text_append(result, text.data, text.length);
    text_clear(&text);
}

static Error loss;

static bool hear_task(void *context, const Text *result) {
    Tasks *tasks = context;
    memcpy(&tasks->winner, result->data, sizeof(slong));
    text_clear(tasks->result);
    text_append(tasks->result, result->data + sizeof(slong), result->length - sizeof(slong));
    loss.message[0] = 0;
    return tasks->winner >= 0;
}

static slong run_race(char *list, const char *separator, Text *result) {
    Tasks tasks = {.winner = -1, .result = result};
    double delays[MOST_TASKS];
    Race race = {
        .start_delays = delays, .run = run_task, .hear = hear_task, .context = &tasks, .error = &loss};
    for (char *task; race.count < MOST_TASKS && (task = strsep(&list, separator)); race.count++) {
        delays[race.count] = strtod(task, &tasks.actions[race.count]);
        tasks.actions[race.count]++;
    }
    if (!race_run(&race) && loss.message[0]) {
        text_clear(result);
        text_add(result, loss.message);
    }
    return tasks.winner;
}

static bool race_operation(Call *call) {
    Text tasks = {0}, result = {0};
    text_add(&tasks, read_string(&call->in));
    write_integer(&call->out, run_race(tasks.data, " ", &result));
    write_bytes(&call->out, TAG_STRING, result.data, result.length);
    text_clear(&tasks);
    text_clear(&result);
    return true;
}

static void print_reply(const Text *reply) {
    Reader in = {.at = reply->data, .end = reply->data + reply->length};
    size_t length;
    read_boolean(&in);
    const long winner = (long)read_integer(&in);
    const char *bytes = read_bytes(&in, TAG_STRING, &length);
    printf("%ld %s\n%zu bytes\n", winner, bytes, length);
}

static void ask(Worker *worker, const Limits *limits, const char *tasks, void (*show)(const Text *)) {
    static const Operation operation = {.name = "race", .run = race_operation};
    Text request = {0}, reply = {0};
    Error error;
    write_string(&request, tasks);
    if (!worker_call(worker, &operation, &request, limits, &reply, &error)) puts(error.message);
    else if (show) show(&reply);
    free(reply.data);
    text_clear(&request);
}

int main(int argc, char **argv) {
    if (argc < 5) return 2;
    const Limits limits = {(int)strtol(argv[1], NULL, 10), strtod(argv[2], NULL), strtod(argv[3], NULL)};
    const double began = runtime_seconds();
    Worker worker = {0};
    inherited = flint_aligned_alloc(4096, 4096);
    for (long left = argc > 5 ? strtol(argv[5], NULL, 10) : 0; left; left--)
        ask(&worker, &limits, "0:win 1:win", NULL);
    ask(&worker, &limits, argv[4], print_reply);
    printf("%.3f processors\n", worker_seconds(&worker) / (runtime_seconds() - began));
    printf("%.3f seconds\n", worker_seconds(&worker));
    worker_close(&worker);
    flint_aligned_free(inherited);
    return 0;
}
