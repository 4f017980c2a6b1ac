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
#include "worker/ration.h"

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

/* A race while it is run. */
typedef struct {
    const Race *race;
    slong running;
    bool over;
    double began;
    Racer *racers;
    struct pollfd *sockets; /* negative unless the racer is running */
} Heat;

static _Noreturn void run_racer(const Heat *heat, slong index, int socket) {
    own_lane = heat->racers[index].lane;
    request.tries_first = false;
    ration_obey(&board->lanes[own_lane]);
    runtime_configure(runtime_threads(), &board->lanes[own_lane].progress);
    progress_begin("computing", 0);
    Text result = {0};
    heat->race->run(heat->race->context, index, &result);
    if (blas_was_wanted()) board->blas_wanted = true;
    _exit(send_text(socket, &result) ? 0 : 1);
}

static bool start(Heat *heat, slong index) {
    Racer *racer = &heat->racers[index];
    int socket = -1;
    if (racer->lane == NO_LANE) racer->lane = board_take(board, own_lane);
    if (racer->lane == NO_LANE) return false;
    racer->pid = child_start(&socket);
    if (racer->pid < 0) return false;
    if (!racer->pid) run_racer(heat, index, socket);
    board->lanes[racer->lane].pid = racer->pid;
    heat->sockets[index] = (struct pollfd){.fd = socket, .events = POLLIN};
    racer->state = RUNNING;
    heat->running++;
    return true;
}

/* Starts those that are due, and returns the seconds until the next is. A task for which there is no
 * process waits until the others have ended, and then runs in this one. */
static double start_due(Heat *heat) {
    double wait = LONGEST_WAIT;
    bool earlier_ended = true;
    for (slong i = 0; i < heat->race->count && !heat->over; i++) {
        Racer *racer = &heat->racers[i];
        const double left = heat->began + heat->race->start_delays[i] - runtime_seconds();
        if (racer->state == WAITING && left > 0 && !earlier_ended) {
            wait = fmin(wait, left);
        } else if (racer->state == WAITING && !start(heat, i) && !heat->running) {
            heat->over = race_run_here(heat->race, i);
            racer->state = ENDED;
        }
        earlier_ended = earlier_ended && racer->state == ENDED;
    }
    return wait;
}

/* Returns its wait status. */
static int finish(Heat *heat, slong index) {
    Racer *racer = &heat->racers[index];
    board->lanes[racer->lane].pid = 0;
    kill(racer->pid, SIGKILL);
    board_kill_below(board, racer->lane);
    close(heat->sockets[index].fd);
    heat->sockets[index].fd = -1;
    racer->state = ENDED;
    heat->running--;
    return child_reap(racer->pid, NULL);
}

static bool receive_text(int socket, Text *text) {
    size_t length;
    if (!receive_all(socket, &length, sizeof length)) return false;
    *text = (Text){.data = NEW(char, length + 1), .length = length, .capacity = length + 1};
    return receive_all(socket, text->data, length);
}

static void hear(Heat *heat, slong index) {
    const Race *race = heat->race;
    Text result = {0};
    const bool answered = receive_text(heat->sockets[index].fd, &result);
    heat->over = answered && race->hear(race->context, &result);
    text_clear(&result);
    if (heat->over) return;
    const int status = finish(heat, index);
    if (answered) return;
    const double limit = board->lanes[heat->racers[index].lane].broken_limit;
    if (limit > 0) child_exceeded(limit, race->error);
    else child_explain(status, board->memory_kills, race->error);
    race_report_fault(race->error);
}

static double reaped_seconds(void) {
    struct rusage usage;
    return getrusage(RUSAGE_CHILDREN, &usage) == 0 ? usage_seconds(&usage) : 0;
}

static void end_heat(Heat *heat) {
    board_kill_below(board, own_lane);
    for (slong i = 0; i < heat->race->count; i++)
        if (heat->racers[i].state == RUNNING) finish(heat, i);
    /* The racers of those that were killed have become ours. */
    while (wait(NULL) > 0 || errno == EINTR) {}
    board_free_below(board, own_lane);
    if (own_lane == WORKER_LANE) board->racer_seconds = reaped_seconds();
    flint_free(heat->racers);
    flint_free(heat->sockets);
    if (board->abandoned) _exit(1);
}

static bool fork_racers(const Race *race) {
    if (board->blas_wanted) blas_available();
    machine_adopt_orphans();
    Heat heat = {.race = race,
                 .began = runtime_seconds(),
                 .racers = NEW(Racer, race->count),
                 .sockets = NEW(struct pollfd, race->count)};
    for (slong i = 0; i < race->count; i++) {
        heat.racers[i].lane = NO_LANE;
        heat.sockets[i].fd = -1;
    }
    while (!heat.over && !board->abandoned) {
        const double wait = start_due(&heat);
        if (!heat.running) break;
        if (poll(heat.sockets, (nfds_t)race->count, (int)ceil(1000 * wait)) <= 0) continue;
        for (slong i = 0; i < race->count && !heat.over; i++)
            if (heat.sockets[i].revents) hear(&heat, i);
    }
    end_heat(&heat);
    return heat.over;
}

static void set_alarm(double seconds) {
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = (suseconds_t)(1e6 * seconds)}, NULL);
}

static bool try_in_order(const Race *race) {
    board->on_trial = true;
    set_alarm(QUICK_SECONDS);
    const bool over = race_in_order(race);
    set_alarm(0);
    board->on_trial = false;
    return over;
}

static bool run_race(const Race *race) {
    if (board->on_trial) return race_in_order(race);
    const double began = runtime_seconds();
    const bool over =
        request.tries_first && began < request.began + LATEST_TRIAL ? try_in_order(race) : fork_racers(race);
    request.races++;
    request.quick_races += runtime_seconds() < began + QUICK_SECONDS;
    return over;
}

/* Only the first is kept, until the program has shown it. */
static void report_fault(const Error *fault) {
    if (atomic_exchange(&board->fault_claimed, true)) return;
    board->fault = *fault;
    board->fault_ready = true;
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
    static const RaceHost HOST = {.run = run_race, .report_fault = report_fault};
    race_set_host(&HOST);
}
