#include "terminal/tty.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/select.h>
#include <termios.h>
#include <unistd.h>

static const int SIGNALS[] = {SIGINT, SIGHUP, SIGTERM, SIGQUIT, SIGTSTP, SIGCONT, SIGWINCH};
enum { SIGNAL_COUNT = sizeof SIGNALS / sizeof *SIGNALS };

static struct sigaction their_actions[SIGNAL_COUNT];
static sigset_t their_mask;
static volatile sig_atomic_t caught[SIGNAL_COUNT];

static char kept[1024];
static size_t kept_length, kept_read;

static void note_signal(int number) {
    for (int i = 0; i < SIGNAL_COUNT; i++)
        if (SIGNALS[i] == number) caught[i] = 1;
}

void tty_begin(void) {
    /* In the background this stops us until `fg`, while we can still be killed. */
    tcdrain(STDIN_FILENO);
    sigset_t ours;
    sigemptyset(&ours);
    for (int i = 0; i < SIGNAL_COUNT; i++) sigaddset(&ours, SIGNALS[i]);
    sigprocmask(SIG_BLOCK, &ours, &their_mask);
    for (int i = 0; i < SIGNAL_COUNT; i++) {
        caught[i] = 0;
        sigaction(SIGNALS[i], NULL, &their_actions[i]);
        if (their_actions[i].sa_handler != SIG_IGN)
            sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = note_signal}, NULL);
    }
}

void tty_end(void) {
    for (int i = 0; i < SIGNAL_COUNT; i++) sigaction(SIGNALS[i], &their_actions[i], NULL);
    sigprocmask(SIG_SETMASK, &their_mask, NULL);
}

/* Lets the signal do what it would have done without us. */
static TtyEvent suffer(const TtyMode *mode, int number) {
    mode->leave();
    tty_end();
    (void)raise(number);
    tty_begin();
    mode->enter();
    return TTY_RESUMED;
}

static TtyEvent react(const TtyMode *mode, int number) {
    if (number == SIGINT) return TTY_INTERRUPTED;
    return number == SIGWINCH ? TTY_RESIZED : suffer(mode, number);
}

TtyEvent tty_wait(const TtyMode *mode, double seconds) {
    const struct timespec limit = {(time_t)seconds, (long)(1e9 * (seconds - (double)(time_t)seconds))};
    for (;;) {
        for (int i = 0; i < SIGNAL_COUNT; i++) {
            if (!caught[i]) continue;
            caught[i] = 0;
            return react(mode, SIGNALS[i]);
        }
        if (kept_read < kept_length) return TTY_READY;
        fd_set input;
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
        const int ready =
            pselect(STDIN_FILENO + 1, &input, NULL, NULL, seconds < 0 ? NULL : &limit, &their_mask);
        if (ready >= 0) return ready ? TTY_READY : TTY_SILENT;
        if (errno != EINTR) return TTY_CLOSED;
    }
}

int tty_byte(void) {
    if (kept_read < kept_length) return (unsigned char)kept[kept_read++];
    unsigned char byte;
    ssize_t count;
    while ((count = read(STDIN_FILENO, &byte, 1)) < 0 && errno == EINTR) {}
    return count == 1 ? byte : EOF;
}

void tty_put_back(const char *bytes, size_t length) {
    if (kept_read == kept_length) kept_read = kept_length = 0;
    for (size_t i = 0; i < length && kept_length < sizeof kept; i++) kept[kept_length++] = bytes[i];
}
