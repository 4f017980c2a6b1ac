#include "worker/machine.h"

#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>
#ifdef __APPLE__
#include <libproc.h>
#include <mach/mach_time.h>
#include <pthread.h>
#else
#include <malloc.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

enum { MOST_DESCRIPTORS = 1024, LINE_BYTES = 1024, SPARING_HEAPS = 4 };
static const double USABLE_SHARE = 0.9, LEAST_BYTES = 16 << 20;

/* Files that describe the machine. Where they are missing, as on macOS, they set no limit. */

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < (int)sizeof path ? fopen(path, "r") : NULL;
}

/* The text after `label`, on the first line that starts with it; or "". */
static const char *find_line(char line[LINE_BYTES], const char *folder, const char *name, const char *label) {
    FILE *file = open_in(folder, name);
    const char *found = NULL;
    while (file && !found && fgets(line, LINE_BYTES, file))
        if (strncmp(line, label, strlen(label)) == 0) found = line + strlen(label);
    if (file) (void)fclose(file);
    return found ? found : "";
}

static double find_number(const char *folder, const char *name, const char *label) {
    char line[LINE_BYTES];
    return strtod(find_line(line, folder, name, label), NULL);
}

/* The names of one version of control groups. Cached files count as free, since they give way. */
typedef struct {
    const char *limit, *usage, *active_files, *inactive_files;
} MemoryFiles;

static double group_room(const char *group, const MemoryFiles *files) {
    const double limit = find_number(group, files->limit, "");
    if (limit <= 0) return INFINITY;
    const double cached = find_number(group, "memory.stat", files->active_files) +
                          find_number(group, "memory.stat", files->inactive_files);
    return limit - fmax(0, find_number(group, files->usage, "") - cached);
}

static double room_v1(const char *group) {
    return group_room(group, &(MemoryFiles){"memory.limit_in_bytes", "memory.usage_in_bytes",
                                            "total_active_file ", "total_inactive_file "});
}

static double room_v2(const char *group) {
    return group_room(group,
                      &(MemoryFiles){"memory.max", "memory.current", "active_file ", "inactive_file "});
}

static double quota_v1(const char *group) {
    const double quota = find_number(group, "cpu.cfs_quota_us", "");
    return quota > 0 ? quota / find_number(group, "cpu.cfs_period_us", "") : INFINITY;
}

static double quota_v2(const char *group) {
    char line[LINE_BYTES], *period;
    const double quota = strtod(find_line(line, group, "cpu.max", ""), &period);
    return quota > 0 ? quota / strtod(period, NULL) : INFINITY;
}

typedef double GroupLimit(const char *group);

/* The least limit of a group and those above it. In a container only the top one may be visible. */
static double least_upwards(const char *root, const char *controller, char *path, GroupLimit *limit) {
    double least = INFINITY;
    for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
        char group[PATH_MAX];
        *end = 0;
        if (snprintf(group, sizeof group, "%s/sys/fs/cgroup/%s%s", root, controller, path) <
            (int)sizeof group)
            least = fmin(least, limit(group));
    }
    return least;
}

static bool is_listed(char *list, const char *word) {
    for (const char *item; (item = strsep(&list, ","));)
        if (strcmp(item, word) == 0) return true;
    return false;
}

/* A line is NUMBER:CONTROLLERS:PATH, where version 2 lists no controllers. */
static double group_limit(const char *root, const char *controller, GroupLimit *v1, GroupLimit *v2) {
    FILE *file = open_in(root, "proc/self/cgroup");
    double least = INFINITY;
    for (char line[LINE_BYTES]; file && fgets(line, sizeof line, file);) {
        char *path = line;
        line[strcspn(line, "\n")] = 0;
        strsep(&path, ":");
        char *controllers = strsep(&path, ":");
        if (!path) continue;
        if (!*controllers) least = fmin(least, least_upwards(root, "", path, v2));
        else if (is_listed(controllers, controller))
            least = fmin(least, least_upwards(root, controller, path, v1));
    }
    if (file) (void)fclose(file);
    return least;
}

double machine_available(const char *root) {
    double available = 1024 * find_number(root, "proc/meminfo", "MemAvailable:");
    if (available <= 0) available = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 2;
    return fmax(LEAST_BYTES, USABLE_SHARE * fmin(available, group_limit(root, "memory", room_v1, room_v2)));
}

int machine_processors(const char *root) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) count = CPU_COUNT(&allowed);
#endif
    return (int)fmax(1, fmin((double)count, ceil(group_limit(root, "cpu", quota_v1, quota_v2))));
}

double machine_memory_kills(void) { return find_number("/proc", "vmstat", "oom_kill "); }

/* Processes. */

#ifdef __APPLE__

static struct rusage_info_v0 usage_of(pid_t process) {
    struct rusage_info_v0 usage = {0};
    (void)proc_pid_rusage(process, RUSAGE_INFO_V0, (rusage_info_t *)&usage);
    return usage;
}

double machine_resident(pid_t process) { return (double)usage_of(process).ri_phys_footprint; }

double machine_cpu_seconds(pid_t process) {
    const struct rusage_info_v0 usage = usage_of(process);
    mach_timebase_info_data_t tick;
    mach_timebase_info(&tick);
    return 1e-9 * (double)(usage.ri_user_time + usage.ri_system_time) * tick.numer / tick.denom;
}

static void *watch_parent(void *parent) {
    while (getppid() == *(const pid_t *)parent) nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    _exit(1);
}

void machine_die_with(pid_t parent) {
    static pid_t watched;
    pthread_t watcher;
    watched = parent;
    if (pthread_create(&watcher, NULL, watch_parent, &watched) == 0) pthread_detach(watcher);
}

void machine_adopt_orphans(void) {}

#else

double machine_resident(pid_t process) {
    char folder[32];
    (void)snprintf(folder, sizeof folder, "/proc/%ld", (long)process);
    return 1024 * find_number(folder, "status", "RssAnon:");
}

double machine_cpu_seconds(pid_t process) {
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0) return 0;
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

void machine_die_with(pid_t parent) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
}

void machine_adopt_orphans(void) { prctl(PR_SET_CHILD_SUBREAPER, 1); }

#endif

void machine_close_others(int kept) {
    int open_below = MOST_DESCRIPTORS;
#ifdef SYS_close_range
    const int last_kept = kept > STDERR_FILENO ? kept : STDERR_FILENO;
    if (syscall(SYS_close_range, last_kept + 1, ~0U, 0) == 0) open_below = last_kept;
#endif
    for (int descriptor = 0; descriptor < open_below; descriptor++)
        if (descriptor != kept && descriptor != STDERR_FILENO) close(descriptor);
}

void *machine_advise_block(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE_BYTES = 2 << 20 };
    if (block && size >= HUGE_PAGE_BYTES) {
        /* Whole pages, so that the mapping stays one and realloc can still move it without copying. */
        const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)block - lead, malloc_usable_size(block) + lead, MADV_HUGEPAGE);
    }
#else
    (void)size;
#endif
    return block;
}

void machine_spare_addresses(void) {
#ifdef M_ARENA_MAX
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, SPARING_HEAPS);
#endif
}

int machine_socket_pair(int ends[2]) {
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return -1;
#ifdef SO_NOSIGPIPE
    for (int i = 0; i < 2; i++) setsockopt(ends[i], SOL_SOCKET, SO_NOSIGPIPE, &(int){1}, sizeof(int));
#endif
    return 0;
}

ssize_t machine_send(int socket, const void *bytes, size_t length) {
#ifdef SO_NOSIGPIPE
    return send(socket, bytes, length, 0);
#else
    return send(socket, bytes, length, MSG_NOSIGNAL);
#endif
}
