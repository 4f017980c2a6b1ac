#include "worker/status.h"

#include <math.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char ERASE[] = "\r\033[K", ADVICE[] = "; Ctrl-C stops";

static void add_stage(Text *line, const Progress *progress) {
    const char *stage = progress->stage;
    const long done = progress->done, total = progress->total;
    const double share = total ? (double)done / (double)total : progress->share;
    const double percent = fmin(100, floor(1000 * share) / 10);
    char numbers[80] = "";
    if (total) (void)snprintf(numbers, sizeof numbers, " %.0f%% (%ld of %ld)", floor(percent), done, total);
    else if (share > 0) (void)snprintf(numbers, sizeof numbers, " %.1f%% (%ld)", percent, done);
    else if (done) (void)snprintf(numbers, sizeof numbers, " (%ld)", done);
    if (line->length) text_add(line, " | ");
    text_add(line, stage ? stage : "computing");
    text_add(line, numbers);
}

bool status_show(const Board *board, double seconds) {
    struct winsize size = {0};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0) return false;
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (foreground > 0 && foreground != getpgrp()) return false;

    int children[LANES];
    Text stages CLEARED_BY(text_clear) = {0};
    board_count_children(board, children);
    for (int i = 0; i < LANES; i++)
        if (board->lanes[i].pid && !children[i] && board->lanes[i].progress.stage)
            add_stage(&stages, &board->lanes[i].progress);
    /* A line that wrapped could not be erased. */
    char line[400];
    const int room = size.ws_col ? size.ws_col - 1 : 79;
    const int length =
        snprintf(line, sizeof line, "%.0f s: %s", seconds, stages.length ? stages.data : "computing");
    (void)fprintf(stderr, "%s%.*s%s", ERASE, room, line, length + (int)strlen(ADVICE) <= room ? ADVICE : "");
    return true;
}

void status_erase(void) { (void)fputs(ERASE, stderr); }
