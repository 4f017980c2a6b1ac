#include "worker/status.h"

#include <math.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char ERASE[] = "\r\033[K", ADVICE[] = "; Ctrl-C stops";
enum { PROOF_LENGTH = PROBABLE_LENGTH + 60 };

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

/* Of the processes that are proving an answer, that which is nearest to its end; or NULL. */
static const Progress *best_proof(const Board *board) {
    const Progress *best = NULL;
    for (const Lane *lane = board->lanes; lane < board->lanes + LANES; lane++)
        if (lane->pid && lane->progress.has_probable && (!best || lane->progress.share > best->share))
            best = &lane->progress;
    return best;
}

static void spell_proof(char *text, size_t room, const Progress *proof) {
    (void)snprintf(text, room, "probably %.*s (unproved; %.1f%% of the proof is done)", PROBABLE_LENGTH - 1,
                   proof->probable, fmin(100, floor(1000 * proof->share) / 10));
}

void status_add_probable(Error *error, const Board *board) {
    const Progress *proof = best_proof(board);
    if (!proof) return;
    const Error before = *error;
    char text[PROOF_LENGTH];
    spell_proof(text, sizeof text, proof);
    fail(error, "%s. The answer is %s", before.message, text);
}

bool status_show(const Board *board, double seconds) {
    struct winsize size = {0};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0) return false;
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (foreground > 0 && foreground != getpgrp()) return false;

    int children[LANES];
    Text stages CLEARED_BY(text_clear) = {0};
    board_count_children(board, children);
    const Progress *proof = best_proof(board);
    if (proof) {
        char text[PROOF_LENGTH];
        spell_proof(text, sizeof text, proof);
        text_add(&stages, text);
    }
    for (int i = 0; !proof && i < LANES; i++)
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
