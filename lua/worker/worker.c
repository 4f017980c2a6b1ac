/* The program's side: it waits, watches the limits and shows progress. */
#include "worker/worker.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "worker/child.h"
#include "worker/machine.h"
#include "worker/ration.h"
#include "worker/serve.h"
#include "worker/status.h"

enum { POLL_MILLISECONDS = 10, REAPING_MILLISECONDS = 500 };
static const double PROGRESS_DELAY = 1, PROGRESS_PERIOD = 0.2;
/* A worker that has grown by this much is not kept, so that its memory goes back. */
static const double RETIRING_BYTES = 64e6;

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

static bool start(Worker *worker, Error *error) {
    worker->resident_at_start = machine_resident(getpid());
    worker->board = board_open();
    const pid_t pid = worker->board ? child_start(&worker->socket) : -1;
    if (!pid) serve(worker->socket, worker->board);
    if (pid < 0) {
        fail(error, "cannot start the worker process: %s", strerror(errno));
        if (worker->board) board_close(worker->board);
        return false;
    }
    worker->pid = pid;
    worker->board->lanes[WORKER_LANE].pid = pid;
    return true;
}

static bool is_readable(const Worker *worker, int milliseconds) {
    return poll(&(struct pollfd){.fd = worker->socket, .events = POLLIN}, 1, milliseconds) > 0;
}

/* An idle worker exits when its socket closes. Returns its wait status. */
static int retire(Worker *worker) {
    close(worker->socket);
    const int status = child_reap(worker->pid, &worker->past_seconds);
    board_close(worker->board);
    worker->pid = 0;
    return status;
}

/* A worker with racers is given a moment to reap them, as the first process of a container may not. */
static int destroy(Worker *worker) {
    worker->board->abandoned = true;
    if (board_kill_below(worker->board, WORKER_LANE)) is_readable(worker, REAPING_MILLISECONDS);
    kill(worker->pid, SIGKILL);
    return retire(worker);
}

static bool explain_loss(Worker *worker, Error *error) {
    const double memory_kills = worker->board->memory_kills;
    return child_explain(destroy(worker), memory_kills, error);
}

void worker_close(Worker *worker) {
    if (worker->pid) retire(worker);
}

double worker_seconds(const Worker *worker) {
    if (!worker->pid) return worker->past_seconds;
    return worker->past_seconds + machine_cpu_seconds(worker->pid) + worker->board->racer_seconds;
}

/* One wait for a reply. Its times count from when it began. */
typedef struct {
    Limits limits;
    double began, looked, shown;
    double grown; /* the most memory that the worker itself was seen to take */
    Ration ration;
} Watch;

static bool is_in_time(const Watch *watch, Error *error) {
    const double limit = watch->limits.seconds;
    return limit <= 0 || runtime_seconds() - watch->began <= limit ||
           fail(error, "out of time: the timeout is %g s", limit);
}

static void show_fault(Board *board, const Watch *watch) {
    if (!board->fault_ready) return;
    if (watch->shown > 0) status_erase();
    (void)fprintf(stderr, "quadchi: warning: a method was lost to an %s\n",
                  strstr(board->fault.message, "internal error"));
    board->fault_ready = false;
    board->fault_claimed = false;
}

static bool enforce_limits(const Worker *worker, Watch *watch, Error *error) {
    Limits *limits = &watch->limits;
    const double seconds = runtime_seconds() - watch->began;
    const double taken = machine_resident(worker->pid) - worker->resident_at_start;
    if (limits->bytes <= 0) limits->bytes = fmax(0, taken) + machine_available("");
    watch->grown = fmax(watch->grown, taken);
    if (!is_in_time(watch, error)) {
        status_add_probable(error, worker->board);
        return false;
    }
    if (taken > limits->bytes) return child_exceeded(limits->bytes, error);
    ration_memory(worker->board, taken, limits->bytes);
    ration_processors(&watch->ration, worker->board, FLINT_MAX(1, limits->threads), seconds - watch->looked);
    watch->looked = seconds;
    if (seconds > fmax(PROGRESS_DELAY, watch->shown + PROGRESS_PERIOD) && status_show(worker->board, seconds))
        watch->shown = seconds;
    return true;
}

static bool await_reply(const Worker *worker, Watch *watch, Error *error) {
    bool ok = true;
    while (ok && !interrupted && !is_readable(worker, POLL_MILLISECONDS)) {
        show_fault(worker->board, watch);
        ok = enforce_limits(worker, watch, error);
    }
    show_fault(worker->board, watch);
    if (watch->shown > 0) status_erase();
    return interrupted ? fail(error, "interrupted") : ok && is_in_time(watch, error);
}

static bool receive_reply(Worker *worker, Text *reply, Error *error) {
    if (!receive_all(worker->socket, &reply->length, sizeof reply->length))
        return explain_loss(worker, error);
    reply->data = machine_advise_block(malloc(reply->length + 1), reply->length);
    if (!reply->data) {
        destroy(worker);
        return fail(error, "out of memory");
    }
    return receive_all(worker->socket, reply->data, reply->length) || explain_loss(worker, error);
}

static bool send_request(Worker *worker, const RequestHeader *header, const Text *request, Error *error) {
    /* An idle worker may have been killed from outside. */
    if (worker->pid && !send_all(worker->socket, header, sizeof *header)) destroy(worker);
    if (!worker->pid) {
        if (!start(worker, error)) return false;
        if (!send_all(worker->socket, header, sizeof *header)) return explain_loss(worker, error);
    }
    return send_all(worker->socket, request->data, request->length) || explain_loss(worker, error);
}

/* Whether the worker has hung up in a trial. Then it is gone. */
static bool failed_trial(Worker *worker) {
    if (!worker->board->on_trial) return false;
    destroy(worker);
    return true;
}

static bool exchange(Worker *worker, const RequestHeader *header, const Text *request, const Limits *limits,
                     Text *reply, Error *error) {
    Watch watch = {.limits = *limits, .began = runtime_seconds()};
    do {
        if (!send_request(worker, header, request, error)) return false;
        if (!await_reply(worker, &watch, error)) {
            destroy(worker);
            return false;
        }
    } while (failed_trial(worker));
    if (!receive_reply(worker, reply, error)) return false;
    if (watch.grown > RETIRING_BYTES || (limits->bytes > 0 && watch.grown > limits->bytes / 4))
        retire(worker);
    return true;
}

bool worker_call(Worker *worker, const Operation *operation, const Text *request, const Limits *limits,
                 Text *reply, Error *error) {
    /* Ctrl-C is caught while we wait, and then passed on to whoever was handling it. */
    struct sigaction ours = {.sa_handler = note_interrupt}, theirs;
    interrupted = 0;
    sigaction(SIGINT, &ours, &theirs);
    if (theirs.sa_handler == SIG_IGN) sigaction(SIGINT, &theirs, NULL);
    /* Where SIGCHLD is ignored, the system drops the status that tells how the worker ended. */
    struct sigaction on_child;
    sigaction(SIGCHLD, NULL, &on_child);
    const bool drops_status = on_child.sa_handler == SIG_IGN || (on_child.sa_flags & SA_NOCLDWAIT);
    if (drops_status) sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    RequestHeader header;
    memset(&header, 0, sizeof header);
    header.operation = operation;
    header.length = request->length;
    header.threads = limits->threads;
    const bool ok = exchange(worker, &header, request, limits, reply, error);
    if (drops_status) sigaction(SIGCHLD, &on_child, NULL);
    sigaction(SIGINT, &theirs, NULL);
    if (interrupted) (void)raise(SIGINT);
    return ok;
}
