/* Runs a shell command on a pseudo-terminal of 80 by 24, and plays its user. It prints what the terminal
 * shows, and exits with the command's status.
 * Usage: terminal COMMAND STEP...    where a step is >KEYS to type, <TEXT to wait for, or !COMMAND to run. */
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* The patience only ends a test that hangs. */
enum { PATIENCE_SECONDS = 120, SCREEN_BYTES = 1 << 22 };

static char shown[SCREEN_BYTES];
static size_t length, matched;

static bool read_more(int terminal, time_t deadline) {
    while (time(NULL) < deadline) {
        if (poll(&(struct pollfd){terminal, POLLIN, 0}, 1, 1000) <= 0) continue;
        const ssize_t count = read(terminal, shown + length, sizeof shown - 1 - length);
        length += count > 0 ? (size_t)count : 0;
        return count > 0;
    }
    return false;
}

static bool wait_for(int terminal, const char *text) {
    const time_t deadline = time(NULL) + PATIENCE_SECONDS;
    const char *found;
    while (!(found = strstr(shown + matched, text)))
        if (!read_more(terminal, deadline)) return false;
    matched = (size_t)(found - shown) + strlen(text);
    return true;
}

static bool play(int terminal, const char *step) {
    if (*step == '<') return wait_for(terminal, step + 1);
    if (*step == '!') return system(step + 1) == 0; // NOLINT(cert-env33-c)
    return write(terminal, step + 1, strlen(step + 1)) == (ssize_t)strlen(step + 1);
}

int main(int argc, char **argv) {
    int terminal, status = 0;
    const pid_t child =
        argc < 2 ? -1 : forkpty(&terminal, NULL, NULL, &(struct winsize){.ws_row = 24, .ws_col = 80});
    if (child < 0) return perror("terminal"), 1;
    if (!child) {
        /* A background job inherits an ignored Ctrl-C. */
        (void)signal(SIGINT, SIG_DFL);
        execl("/bin/sh", "sh", "-c", argv[1], (char *)NULL), _exit(127);
    }
    int step = 2;
    while (step < argc && play(terminal, argv[step])) step++;
    const time_t deadline = time(NULL) + PATIENCE_SECONDS;
    while (step == argc && read_more(terminal, deadline)) {}
    if (step < argc || time(NULL) >= deadline) {
        (void)fprintf(stderr, "stuck at: %s\n", step < argc ? argv[step] : "the end");
        kill(child, SIGKILL);
    }
    waitpid(child, &status, 0);
    (void)fwrite(shown, 1, length, stdout);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
