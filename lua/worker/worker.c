/* The parent's side: it waits, watches the limits and shows progress. */
#include "worker/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "worker/machine.h"

enum { POLL_MILLISECONDS = 10 };
static const double PROGRESS_DELAY = 1, PROGRESS_PERIOD = 0.2;
/* A worker that has grown by this much is not kept, so that its memory goes back. */
static const double RETIRING_BYTES = 64e6;

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

static bool start(Worker *worker, Error *error) {
    if (!worker->progress) {
        void *shared =
            mmap(NULL, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        worker->progress = shared == MAP_FAILED ? NULL : shared;
    }
    int ends[2];
    if (!worker->progress || socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return fail(error, "cannot start the worker process: %s", strerror(errno));
    worker->resident_at_start = machine_resident(getpid());
    const pid_t pid = fork();
    if (!pid) close(ends[0]), worker_serve(ends[1], worker->progress);
    if (pid < 0) fail(error, "cannot start the worker process: %s", strerror(errno));
    /* Never a standard descriptor, even if the user closed one. */
    if (pid > 0) worker->pid = pid, worker->socket = fcntl(ends[0], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(ends[0]), close(ends[1]);
    return pid > 0;
}

/* Returns its wait status. */
static int stop(Worker *worker, bool at_once) {
    int status = 0;
    if (at_once) kill(worker->pid, SIGKILL);
    close(worker->socket);
    while (waitpid(worker->pid, &status, 0) < 0 && errno == EINTR) {}
    worker->pid = 0;
    return status;
}

void worker_close(Worker *worker) {
    if (worker->pid) stop(worker, false);
    if (worker->progress) munmap(worker->progress, sizeof(Progress));
    worker->progress = NULL;
}

static void show_progress(const Progress *progress, double seconds) {
    const char *stage = progress->stage; // NOLINT(clang-analyzer-core.NullDereference): set by start
    const long done = progress->done, total = progress->total;
    (void)fprintf(stderr, "\r\033[K%.0f s: %s", seconds, stage ? stage : "computing");
    if (total) (void)fprintf(stderr, " %ld of %ld", done, total);
    else if (done) (void)fprintf(stderr, " (%ld)", done);
    (void)fputs("; Ctrl-C stops", stderr);
}

/* Waits for the reply to begin. Sets `grown` to the most memory that it saw the worker take. */
static bool watch(const Worker *worker, const Limits *limits, double *grown, Error *error) {
    const double began = runtime_seconds();
    double shown = 0, most_bytes = limits->bytes;
    bool ok = true;
    for (bool ready = false; ok && !ready;) {
        ready = !interrupted && poll(&(struct pollfd){worker->socket, POLLIN, 0}, 1, POLL_MILLISECONDS) > 0;
        const double seconds = runtime_seconds() - began;
        if (!ready) {
            if (most_bytes <= 0) most_bytes = machine_available();
            const double bytes = machine_resident(worker->pid) - worker->resident_at_start;
            *grown = bytes > *grown ? bytes : *grown;
        }
        if (interrupted) ok = fail(error, "interrupted");
        else if (limits->seconds > 0 && seconds > limits->seconds)
            ok = fail(error, "out of time: the timeout is %g s", limits->seconds);
        else if (!ready && *grown > most_bytes)
            ok = fail(error, "out of memory: the limit is %.0f MB", most_bytes / (1 << 20));
        else if (seconds > PROGRESS_DELAY && seconds > shown + PROGRESS_PERIOD && isatty(STDERR_FILENO))
            show_progress(worker->progress, shown = seconds);
    }
    if (shown > 0) (void)fputs("\r\033[K", stderr);
    return ok;
}

static bool receive_reply(const Worker *worker, Text *reply) {
    if (!receive_all(worker->socket, &reply->length, sizeof reply->length)) return false;
    reply->data = malloc(reply->length + 1);
    return reply->data && receive_all(worker->socket, reply->data, reply->length);
}

static bool explain_loss(int status, Error *error) {
    /* SIGKILL comes from the kernel when memory ends, or from us when the reply did not fit. */
    if (WIFEXITED(status) ? WEXITSTATUS(status) == EXIT_OUT_OF_MEMORY : WTERMSIG(status) == SIGKILL)
        return fail(error, "out of memory");
    return fail(error, "internal error: the computation crashed (%s)",
                WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
}

static bool exchange(Worker *worker, const RequestHeader *header, const Text *request, const Limits *limits,
                     Text *reply, Error *error) {
    /* An idle worker may have been killed from outside. */
    if (worker->pid && !send_all(worker->socket, header, sizeof *header)) stop(worker, true);
    if (!worker->pid && (!start(worker, error) || !send_all(worker->socket, header, sizeof *header)))
        return worker->pid && explain_loss(stop(worker, true), error);
    double grown = 0;
    const bool sent = send_all(worker->socket, request->data, request->length);
    if (sent && !watch(worker, limits, &grown, error)) {
        stop(worker, true);
        return false;
    }
    if (!sent || !receive_reply(worker, reply)) return explain_loss(stop(worker, true), error);
    if (grown > RETIRING_BYTES || (limits->bytes > 0 && grown > limits->bytes / 4)) stop(worker, false);
    return true;
}

bool worker_call(Worker *worker, const Operation *operation, const Text *request, const Limits *limits,
                 Text *reply, Error *error) {
    /* Ctrl-C is caught while we wait, and then passed on to whoever was handling it. */
    struct sigaction ours = {.sa_handler = note_interrupt}, theirs;
    interrupted = 0;
    sigaction(SIGINT, &ours, &theirs);
    if (theirs.sa_handler == SIG_IGN) sigaction(SIGINT, &theirs, NULL);
    RequestHeader header;
    memset(&header, 0, sizeof header);
    header.operation = operation, header.length = request->length, header.threads = limits->threads;
    const bool ok = exchange(worker, &header, request, limits, reply, error);
    sigaction(SIGINT, &theirs, NULL);
    if (interrupted) (void)raise(SIGINT);
    return ok;
}
