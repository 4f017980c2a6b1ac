/* Runs a shell command on a pseudo-terminal of 80 by 24, and plays its user. It prints what the terminal
 * shows, and exits with the command's status. Usage: terminal COMMAND STEP...
 *   >KEYS      types them               <TEXT      waits for the text
 *   =COLUMNS   resizes the window       ?raw       waits for that mode; or ?cooked
 *   !COMMAND   runs it elsewhere        *TEXT      presses Space whenever the text comes, to the end */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

/* The patience only ends a test that hangs. */
enum { PATIENCE_SECONDS = 120, SCREEN_BYTES = 1 << 22, COLUMNS = 80, ROWS = 24 };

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

static bool wait_for(int terminal, const char *text, time_t deadline) {
    const char *found;
    while (!(found = strstr(shown + matched, text)))
        if (!read_more(terminal, deadline)) return false;
    matched = (size_t)(found - shown) + strlen(text);
    return true;
}

static bool wait_for_mode(int terminal, const char *mode, time_t deadline) {
    const tcflag_t wanted = strcmp(mode, "cooked") == 0 ? ICANON | ECHO : 0;
    for (struct termios now; time(NULL) < deadline && tcgetattr(terminal, &now) == 0; poll(NULL, 0, 5))
        if ((now.c_lflag & (ICANON | ECHO)) == wanted) return true;
    return false;
}

static bool resize(int terminal, long columns) {
    return ioctl(terminal, TIOCSWINSZ,
                 &(struct winsize){.ws_row = ROWS, .ws_col = (unsigned short)columns}) == 0;
}

static bool type(int terminal, const char *keys) {
    return write(terminal, keys, strlen(keys)) == (ssize_t)strlen(keys);
}

static bool play(int terminal, const char *step) {
    const time_t deadline = time(NULL) + PATIENCE_SECONDS;
    if (*step == '<') return wait_for(terminal, step + 1, deadline);
    if (*step == '?') return wait_for_mode(terminal, step + 1, deadline);
    if (*step == '=') return resize(terminal, strtol(step + 1, NULL, 10));
    if (*step == '!') return system(step + 1) == 0; // NOLINT(cert-env33-c)
    if (*step == '>') return type(terminal, step + 1);
    while (wait_for(terminal, step + 1, deadline) && type(terminal, " ")) {}
    return time(NULL) < deadline;
}

static _Noreturn void become(const char *command, int terminal, int device) {
    close(terminal);
    setsid();
    ioctl(device, TIOCSCTTY, 0);
    for (int standard = 0; standard <= STDERR_FILENO; standard++) dup2(device, standard);
    close(device);
    /* A background job inherits these ignored. */
    (void)signal(SIGINT, SIG_DFL);
    (void)signal(SIGTSTP, SIG_DFL);
    execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    _exit(127);
}

int main(int argc, char **argv) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    const char *name = terminal >= 0 && !grantpt(terminal) && !unlockpt(terminal) ? ptsname(terminal) : NULL;
    const int device = name ? open(name, O_RDWR | O_NOCTTY) : -1;
    const pid_t child = argc < 2 || device < 0 || !resize(device, COLUMNS) ? -1 : fork();
    if (child < 0) {
        perror("terminal");
        return 1;
    }
    if (!child) become(argv[1], terminal, device);
    close(device);
    int step = 2, status = 0;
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
