#include "floating/lanes.h"

#include <stdlib.h>

#ifndef MOST_LANES
#define MOST_LANES 8
#endif

int lanes_in_use = 2;

static int processor_lanes(void) {
#if defined(__x86_64__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") ? 8 : 4;
#endif
    return 2;
}

__attribute__((constructor)) static void choose_lanes(void) {
    const char *setting = getenv("QUADCHI_LANES");
    const long asked = setting ? strtol(setting, NULL, 10) : 0;
    lanes_in_use = processor_lanes();
    while (lanes_in_use > 2 && (lanes_in_use > MOST_LANES || (asked > 0 && lanes_in_use > asked)))
        lanes_in_use /= 2;
}

bool lanes_are_held_back(void) { return lanes_in_use < processor_lanes(); }
