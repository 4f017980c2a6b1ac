#include "worker/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "worker/machine.h"

/* Never a standard descriptor, even if the user closed one; and not for the programs that are run. */
static int set_aside(int descriptor) {
    const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (copy < 0) return descriptor;
    close(descriptor);
    return copy;
}

pid_t child_start(int *socket) {
    int ends[2];
    if (machine_socket_pair(ends) != 0) return -1;
    const pid_t parent = getpid(), child = fork();
    const int cause = errno;
    if (!child) machine_die_with(parent);
    close(ends[child != 0]);
    if (child < 0) close(ends[0]);
    else *socket = set_aside(ends[child == 0]);
    errno = cause;
    return child;
}

static double seconds_of(struct timeval time) { return (double)time.tv_sec + 1e-6 * (double)time.tv_usec; }

double usage_seconds(const struct rusage *usage) {
    return seconds_of(usage->ru_utime) + seconds_of(usage->ru_stime);
}

int child_reap(pid_t child, double *seconds) {
    int status = 0;
    struct rusage usage = {0};
    while (wait4(child, &status, 0, &usage) < 0 && errno == EINTR) {}
    if (seconds) *seconds += usage_seconds(&usage);
    return status;
}

static const char *signal_name(int number) {
    static const char *const NAMES[] = {
        [SIGHUP] = "SIGHUP",   [SIGQUIT] = "SIGQUIT", [SIGILL] = "SIGILL",   [SIGABRT] = "SIGABRT",
        [SIGBUS] = "SIGBUS",   [SIGFPE] = "SIGFPE",   [SIGKILL] = "SIGKILL", [SIGSEGV] = "SIGSEGV",
        [SIGALRM] = "SIGALRM", [SIGTERM] = "SIGTERM", [SIGXCPU] = "SIGXCPU", [SIGUSR1] = "SIGUSR1",
        [SIGUSR2] = "SIGUSR2",
    };
    return number < (int)(sizeof NAMES / sizeof *NAMES) && NAMES[number] ? NAMES[number] : "a signal";
}

static bool is_crash(int number) {
    return number == SIGILL || number == SIGABRT || number == SIGBUS || number == SIGFPE || number == SIGSEGV;
}

bool child_explain(int status, double memory_kills, Error *error) {
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_OUT_OF_MEMORY) return fail(error, "out of memory");
    /* A host program's own handler of SIGCHLD may have taken the status. */
    if (!status) return fail(error, "the computation ended without an answer");
    if (WIFEXITED(status))
        return fail(error, "internal error: the computation exited with status %d", WEXITSTATUS(status));
    const int number = WTERMSIG(status);
    if (number == SIGKILL && machine_memory_kills() > memory_kills)
        return fail(error, "out of memory: the system killed the computation with SIGKILL");
    return fail(error, "%s %s (%s)",
                is_crash(number) ? "internal error: the computation crashed with"
                                 : "the computation was killed by",
                signal_name(number), strsignal(number));
}

bool child_exceeded(double limit, Error *error) {
    return fail(error, "out of memory: the limit is %.0f MB", limit / (1 << 20));
}

bool send_all(int socket, const void *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t sent = machine_send(socket, (const char *)bytes + done, length - done);
        if (sent < 0 && errno != EINTR) return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool receive_all(int socket, void *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t received = read(socket, (char *)bytes + done, length - done);
        if (!received || (received < 0 && errno != EINTR)) return false;
        done += received > 0 ? (size_t)received : 0;
    }
    return true;
}

bool send_text(int socket, const Text *text) {
    return send_all(socket, &text->length, sizeof text->length) && send_all(socket, text->data, text->length);
}
