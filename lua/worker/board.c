#include "worker/board.h"

#include <signal.h>
#include <sys/mman.h>

#include "worker/machine.h"

Board *board_open(void) {
    Board *board = mmap(NULL, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    if (board == MAP_FAILED) return NULL;
    board->lanes[WORKER_LANE].taken = true;
    board->memory_kills = machine_memory_kills();
    return board;
}

void board_close(Board *board) { munmap(board, sizeof(Board)); }

int board_take(Board *board, int parent) {
    for (int i = 0; i < LANES; i++) {
        Lane *lane = &board->lanes[i];
        if (atomic_exchange(&lane->taken, true)) continue;
        lane->parent = parent;
        lane->broken_limit = 0;
        lane->paused = false;
        lane->progress.stage = NULL;
        lane->progress.has_probable = false;
        lane->progress.is_favoured = false;
        return i;
    }
    return NO_LANE;
}

/* A free lane's parent is the worker's lane, so a lane that is just being taken is below no racer. */
static bool is_below(const Board *board, int lane, int ancestor) {
    for (int depth = 0; depth < LANES && lane != WORKER_LANE && board->lanes[lane].taken; depth++) {
        lane = board->lanes[lane].parent;
        if (lane == ancestor) return true;
    }
    return false;
}

bool board_kill_below(Board *board, int lane) {
    bool any = false;
    for (int i = 0; i < LANES; i++) {
        const pid_t pid = is_below(board, i, lane) ? atomic_exchange(&board->lanes[i].pid, 0) : 0;
        if (pid) kill(pid, SIGKILL);
        any = any || pid;
    }
    return any;
}

void board_free_below(Board *board, int lane) {
    bool below[LANES];
    for (int i = 0; i < LANES; i++) below[i] = is_below(board, i, lane);
    for (int i = 0; i < LANES; i++) {
        if (!below[i]) continue;
        board->lanes[i].pid = 0;
        board->lanes[i].parent = WORKER_LANE;
        board->lanes[i].taken = false;
    }
}

void board_count_children(const Board *board, int children[LANES]) {
    memset(children, 0, LANES * sizeof *children);
    for (int i = WORKER_LANE + 1; i < LANES; i++)
        if (board->lanes[i].pid) children[board->lanes[i].parent]++;
}
