#include "worker/ration.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <sys/time.h>

#include "worker/machine.h"

/* Credit beyond this many seconds goes to the others. It exceeds the error of the system's clocks. */
static const double MOST_CREDIT = 0.01;
enum { SHARING_ROUNDS = 4, LOOK_MILLISECONDS = 2 };

static const Lane *obeyed;

static void sleep_while_paused(int number) {
    (void)number;
    const int saved = errno;
    while (obeyed->paused) poll(NULL, 0, LOOK_MILLISECONDS);
    errno = saved;
}

/* The timer counts processor time, and its signal goes to a thread that is not yet in the handler. So it
 * catches the running threads one by one. */
void ration_obey(const Lane *lane) {
    obeyed = lane;
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = sleep_while_paused, .sa_flags = SA_RESTART}, NULL);
    const struct timeval period = {.tv_usec = 1000L * LOOK_MILLISECONDS};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_interval = period, .it_value = period}, NULL);
}

/* Each race divides its share equally. */
static double share_of(const Board *board, const int children[LANES], int lane) {
    double share = 1;
    for (int depth = 0; depth < LANES && lane != WORKER_LANE; depth++) {
        lane = board->lanes[lane].parent;
        share /= FLINT_MAX(1, children[lane]);
    }
    return share;
}

static void charge(Account *account, pid_t pid) {
    if (account->pid != pid) *account = (Account){.pid = pid};
    const double used = pid ? fmax(account->used, machine_cpu_seconds(pid)) : 0;
    account->credit -= used - account->used;
    account->used = used;
}

/* What a racer cannot use, having too few threads, is shared again among the rest. */
static void pay(Account accounts[LANES], const double shares[LANES], double seconds) {
    for (int round = 0; round < SHARING_ROUNDS && seconds > 0; round++) {
        double total = 0, left = 0;
        for (int i = 0; i < LANES; i++) total += accounts[i].credit < MOST_CREDIT ? shares[i] : 0;
        for (int i = 0; i < LANES; i++) {
            if (shares[i] <= 0 || accounts[i].credit >= MOST_CREDIT) continue;
            const double credit = accounts[i].credit + seconds * shares[i] / total;
            accounts[i].credit = fmin(credit, MOST_CREDIT);
            left += credit - accounts[i].credit;
        }
        seconds = left;
    }
}

/* What favoured racers leave to all the others. They get no more where those are kept from using their part,
 * as they are on a busy machine. */
static const double UNFAVOURED_PART = 0.125;

void ration_processors(Ration *ration, Board *board, int processors, double elapsed) {
    int children[LANES], computing = 0;
    double shares[LANES] = {0}, favoured[LANES] = {0};
    bool any_favoured = false;
    board_count_children(board, children);
    for (int i = WORKER_LANE + 1; i < LANES; i++) {
        charge(&ration->accounts[i], board->lanes[i].pid);
        if (!ration->accounts[i].pid || children[i]) continue;
        const bool is_favoured = board->lanes[i].progress.is_favoured;
        (is_favoured ? favoured : shares)[i] = share_of(board, children, i);
        any_favoured |= is_favoured;
        computing++;
    }
    const double part = any_favoured ? UNFAVOURED_PART : 1;
    pay(ration->accounts, shares, part * processors * elapsed);
    pay(ration->accounts, favoured, (1 - part) * processors * elapsed);
    for (int i = WORKER_LANE + 1; i < LANES; i++) {
        Account *account = &ration->accounts[i];
        if (!account->pid) continue;
        if (computing == 1 || children[i]) account->credit = 0;
        board->lanes[i].paused = account->credit < 0;
    }
}

/* A racer begins with the pages of its parent, which takes no more while it waits. */
static void measure_growth(const Board *board, double grown[LANES]) {
    double resident[LANES];
    for (int i = 0; i < LANES; i++) {
        const pid_t pid = board->lanes[i].pid;
        resident[i] = pid && board->lanes[i].broken_limit <= 0 ? machine_resident(pid) : 0;
    }
    for (int i = 0; i < LANES; i++) {
        const double inherited = resident[board->lanes[i].parent];
        grown[i] = inherited > 0 ? fmax(0, resident[i] - inherited) : 0;
    }
}

void ration_memory(Board *board, double taken, double limit) {
    int children[LANES];
    double grown[LANES];
    board_count_children(board, children);
    if (!children[WORKER_LANE]) return;
    measure_growth(board, grown);
    for (int i = 0; i < LANES; i++) taken += grown[i];
    while (taken > limit) {
        int largest = WORKER_LANE;
        for (int i = 0; i < LANES; i++)
            if (grown[i] > grown[largest]) largest = i;
        const pid_t pid = board->lanes[largest].pid;
        if (largest == WORKER_LANE || !pid) return;
        board->lanes[largest].broken_limit = limit;
        kill(pid, SIGKILL);
        taken -= grown[largest];
        grown[largest] = 0;
    }
}
