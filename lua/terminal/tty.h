/* Waiting for the keyboard while the terminal is in a mode of our own. A signal that stops or ends the
 * program finds the terminal as the shell left it, and after `fg` our mode is back. */
#pragma once

#include <stddef.h>

typedef struct {
    void (*enter)(void), (*leave)(void);
} TtyMode;

typedef enum {
    TTY_READY,
    TTY_SILENT,      /* the time ran out */
    TTY_INTERRUPTED, /* by Ctrl-C, which the caller may pass on after tty_end */
    TTY_RESIZED,
    TTY_RESUMED, /* the shell has had the screen meanwhile */
    TTY_CLOSED,
} TtyEvent;

static const double TTY_FOREVER = -1;

/* Between these two, signals are taken only inside tty_wait, so that none is missed just before it. */
void tty_begin(void);
void tty_end(void);
TtyEvent tty_wait(const TtyMode *mode, double seconds);

/* The next byte of standard input, or EOF. */
int tty_byte(void);
/* Keys that were read while we waited for something else; tty_byte gives them first. */
void tty_put_back(const char *bytes, size_t length);
