#include "worker/machine.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The text after `label`, on the first line of a file that starts with it. */
static const char *find_line(char *line, int size, const char *path, const char *label) {
    FILE *file = fopen(path, "r");
    const char *found = NULL;
    while (file && !found && fgets(line, size, file))
        if (strncmp(line, label, strlen(label)) == 0) found = line + strlen(label);
    if (file) (void)fclose(file);
    if (found) line[strcspn(line, "\n")] = 0;
    return found;
}

static double find_number(const char *path, const char *label) {
    char line[256];
    const char *found = find_line(line, sizeof line, path, label);
    return found ? strtod(found, NULL) : 0;
}

double machine_resident(pid_t process) {
    char path[64];
    (void)snprintf(path, sizeof path, "/proc/%ld/status", (long)process);
    return 1024 * find_number(path, "RssAnon:");
}

/* The tightest limit on this process's control group and those above it. */
static double group_limit(void) {
    char line[512], path[600];
    const char *found = find_line(line, sizeof line, "/proc/self/cgroup", "0::");
    double limit = INFINITY;
    for (char *end = found ? line + strlen(line) : NULL; end; end = strrchr(line, '/')) {
        *end = 0;
        (void)snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", found);
        const double here = find_number(path, "");
        if (here > 0) limit = fmin(limit, here);
    }
    return limit;
}

double machine_available(void) {
    double available = 1024 * find_number("/proc/meminfo", "MemAvailable:");
    if (available <= 0) available = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 2;
    return 0.9 * fmin(available, group_limit());
}

int machine_processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}
