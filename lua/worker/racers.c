#include "worker/racers.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/race.h"
#include "floating/blas.h"
#include "worker/child.h"
#include "worker/machine.h"

/* How long a racer goes without looking whether the computation was abandoned. */
static const double LONGEST_WAIT = 0.1;

/* A race that ends within this time is quick. A trial may last as long, and only early in a request. */
static const double QUICK_SECONDS = 0.005, LATEST_TRIAL = 0.02;

/* Of the current request. */
static struct {
    double began;
    slong races, quick_races;
    bool tries_first; /* the last request that raced had only quick races */
} request;

static Board *board;
static int own_lane = WORKER_LANE;

typedef enum { WAITING, RUNNING, ENDED } State;

typedef struct {
    State state;
    pid_t pid;
    int lane;
} Racer;

typedef struct {
    slong count, running, winner;
    const double *start_delays;
    double began;
    RaceTask *task;
    void *context;
    Text *result;
    Racer *racers;
    struct pollfd *sockets; /* negative unless the racer is running */
} Race;

static _Noreturn void run_racer(const Race *race, slong index, int socket) {
    own_lane = race->racers[index].lane;
    request.tries_first = false;
    runtime_configure(runtime_threads(), &board->lanes[own_lane].progress);
    progress_begin("computing", 0);
    Text result = {0};
    const bool won = race->task(race->context, index, &result);
    if (blas_was_wanted()) board->blas_wanted = true;
    _exit(send_all(socket, &won, sizeof won) && send_text(socket, &result) ? 0 : 1);
}

static bool start(Race *race, slong index) {
    Racer *racer = &race->racers[index];
    int socket = -1;
    if (racer->lane == NO_LANE) racer->lane = board_take(board, own_lane);
    if (racer->lane == NO_LANE) return false;
    racer->pid = child_start(&socket);
    if (racer->pid < 0) return false;
    if (!racer->pid) run_racer(race, index, socket);
    board->lanes[racer->lane].pid = racer->pid;
    race->sockets[index] = (struct pollfd){.fd = socket, .events = POLLIN};
    racer->state = RUNNING;
    race->running++;
    return true;
}

static void run_here(Race *race, slong index) {
    text_clear(race->result);
    if (race->task(race->context, index, race->result)) race->winner = index;
    race->racers[index].state = ENDED;
}

/* Starts those that are due, and returns the seconds until the next is. A task for which there is no
 * process waits until the others have failed, and then runs in this one. */
static double start_due(Race *race) {
    double wait = LONGEST_WAIT;
    bool earlier_failed = true;
    for (slong i = 0; i < race->count && race->winner < 0; i++) {
        if (race->racers[i].state == WAITING) {
            const double left = race->began + race->start_delays[i] - runtime_seconds();
            if (left > 0 && !earlier_failed) wait = fmin(wait, left);
            else if (!start(race, i) && !race->running) run_here(race, i);
        }
        earlier_failed = earlier_failed && race->racers[i].state == ENDED;
    }
    return wait;
}

/* Returns its wait status. */
static int finish(Race *race, slong index) {
    Racer *racer = &race->racers[index];
    board->lanes[racer->lane].pid = 0;
    kill(racer->pid, SIGKILL);
    board_kill_below(board, racer->lane);
    close(race->sockets[index].fd);
    race->sockets[index].fd = -1;
    racer->state = ENDED;
    race->running--;
    return child_reap(racer->pid, NULL);
}

static bool receive_text(int socket, Text *text) {
    size_t length;
    if (!receive_all(socket, &length, sizeof length)) return false;
    *text = (Text){.data = NEW(char, length + 1), .length = length, .capacity = length + 1};
    return receive_all(socket, text->data, length);
}

static void hear(Race *race, slong index) {
    const int socket = race->sockets[index].fd;
    bool won = false;
    text_clear(race->result);
    const bool answered = receive_all(socket, &won, sizeof won) && receive_text(socket, race->result);
    if (answered && won) {
        race->winner = index;
        return;
    }
    const int status = finish(race, index);
    if (answered) return;
    Error cause;
    const double limit = board->lanes[race->racers[index].lane].broken_limit;
    if (limit > 0) child_exceeded(limit, &cause);
    else child_explain(status, board->memory_kills, &cause);
    text_clear(race->result);
    text_add(race->result, cause.message);
}

static double reaped_seconds(void) {
    struct rusage usage;
    return getrusage(RUSAGE_CHILDREN, &usage) == 0 ? usage_seconds(&usage) : 0;
}

static void end_race(Race *race) {
    board_kill_below(board, own_lane);
    for (slong i = 0; i < race->count; i++)
        if (race->racers[i].state == RUNNING) finish(race, i);
    /* The racers of those that were killed have become ours. */
    while (wait(NULL) > 0 || errno == EINTR) {}
    board_free_below(board, own_lane);
    if (own_lane == WORKER_LANE) board->racer_seconds = reaped_seconds();
    flint_free(race->racers);
    flint_free(race->sockets);
    if (board->abandoned) _exit(1);
}

static slong fork_racers(slong count, const double *start_delays, RaceTask *task, void *context,
                         Text *result) {
    if (board->blas_wanted) blas_available();
    machine_adopt_orphans();
    Race race = {.count = count,
                 .winner = -1,
                 .start_delays = start_delays,
                 .began = runtime_seconds(),
                 .task = task,
                 .context = context,
                 .result = result,
                 .racers = NEW(Racer, count),
                 .sockets = NEW(struct pollfd, count)};
    for (slong i = 0; i < count; i++) {
        race.racers[i].lane = NO_LANE;
        race.sockets[i].fd = -1;
    }
    while (race.winner < 0 && !board->abandoned) {
        const double wait = start_due(&race);
        if (!race.running) break;
        if (poll(race.sockets, (nfds_t)count, (int)ceil(1000 * wait)) <= 0) continue;
        for (slong i = 0; i < count && race.winner < 0; i++)
            if (race.sockets[i].revents) hear(&race, i);
    }
    end_race(&race);
    return race.winner;
}

static void set_alarm(double seconds) {
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = (suseconds_t)(1e6 * seconds)}, NULL);
}

static slong try_in_order(slong count, RaceTask *task, void *context, Text *result) {
    board->on_trial = true;
    set_alarm(QUICK_SECONDS);
    const slong winner = race_in_order(count, task, context, result);
    set_alarm(0);
    board->on_trial = false;
    return winner;
}

static slong host(slong count, const double *start_delays, RaceTask *task, void *context, Text *result) {
    if (board->on_trial) return race_in_order(count, task, context, result);
    const double began = runtime_seconds();
    const slong winner = request.tries_first && began < request.began + LATEST_TRIAL
                             ? try_in_order(count, task, context, result)
                             : fork_racers(count, start_delays, task, context, result);
    request.races++;
    request.quick_races += runtime_seconds() < began + QUICK_SECONDS;
    return winner;
}

void racers_begin_request(void) {
    if (request.races) request.tries_first = request.quick_races == request.races;
    request.races = request.quick_races = 0;
    request.began = runtime_seconds();
}

void racers_install(Board *shared) {
    board = shared;
    /* A host program may have had its own plans for these signals. */
    (void)signal(SIGCHLD, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    (void)signal(SIGALRM, SIG_DFL);
    race_set_host(host);
}
