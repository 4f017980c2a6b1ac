#include "floating/blas.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "floating/lanes.h"

/* OpenBLAS has a fixed table of buffers, at least 50 long, and each caller takes one. */
enum { MOST_SEATS = 48, MOST_LIMITED_SEATS = 8, REMEMBERED_ROUTINES = 32, LONGEST_NAME = 23 };
/* The size of such a buffer, and room for the library's code and for what other threads take meanwhile. */
static const size_t BUFFER_BYTES = (size_t)129 << 20, SPARE_BYTES = (size_t)1 << 30;

static const char *const LIBRARIES[] = {
    "libopenblas.so.0",
    "liblapack.so.3",
    "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
    "/usr/local/opt/openblas/lib/libopenblas.dylib",
    "/System/Library/Frameworks/Accelerate.framework/Accelerate",
};

/* The values of openblas_get_parallel. */
typedef enum { BUILD_SERIAL, BUILD_PTHREADS, BUILD_OPENMP } Build;

/* Constant once loaded. */
static struct {
    void *handle;
    char name[200];
    int seats;
    void (*set_openmp_threads)(int);
} library = {.name = "built-in"};

static struct {
    pthread_mutex_t lock;
    pthread_cond_t vacancy;
    int seated, remembered;
    struct {
        char name[LONGEST_NAME + 1];
        BlasRoutine *routine;
    } routines[REMEMBERED_ROUTINES];
} gate = {.lock = PTHREAD_MUTEX_INITIALIZER, .vacancy = PTHREAD_COND_INITIALIZER};

static atomic_bool wanted;

static BlasRoutine *symbol(void *handle, const char *name) {
    void *address = dlsym(handle, name);
    BlasRoutine *routine;
    memcpy(&routine, &address, sizeof routine);
    return routine;
}

static bool memory_is_limited(void) {
    struct rlimit addresses, data;
    return (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY) ||
           (getrlimit(RLIMIT_DATA, &data) == 0 && data.rlim_cur != RLIM_INFINITY);
}

static bool has_room(size_t bytes) {
    void *probe =
        mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (probe == MAP_FAILED) return false;
    munmap(probe, bytes);
    return true;
}

/* The buffers may have a quarter of the addresses that are left. */
static int affordable_seats(void) {
    int seats = MOST_LIMITED_SEATS;
    while (seats && !has_room(SPARE_BYTES + 4 * (size_t)seats * BUFFER_BYTES)) seats /= 2;
    return seats;
}

/* OpenBLAS spins for ever when it cannot map a buffer, but it keeps those that it has had. So all that
 * it will need are mapped now, while there is room. */
static void reserve_buffers(void *handle, int seats) {
    void *(*take)(int) = (void *(*)(int))symbol(handle, "blas_memory_alloc");
    void (*give_back)(void *) = (void (*)(void *))symbol(handle, "blas_memory_free");
    void *buffers[MOST_LIMITED_SEATS + 1];
    if (!take || !give_back) return;
    for (int i = 0; i <= seats; i++) buffers[i] = take(0);
    for (int i = 0; i <= seats; i++) give_back(buffers[i]);
}

/* Only the threaded builds of OpenBLAS are known to lock their buffers. The serial one does not, and
 * two callers corrupt each other's products. So it, and any library that we do not know, gets one seat. */
static void adopt(void *handle, const char *file, int seats) {
    static const char *const BUILDS[] = {"serial", "pthreads", "OpenMP"};
    int (*get_build)(void) = (int (*)(void))symbol(handle, "openblas_get_parallel");
    const char *(*get_config)(void) = (const char *(*)(void))symbol(handle, "openblas_get_config");
    const int build = get_build ? get_build() : BUILD_SERIAL;
    const bool locks = build == BUILD_PTHREADS || build == BUILD_OPENMP;
    library.handle = handle;
    library.seats = locks ? seats : 1;
    if (build == BUILD_OPENMP)
        library.set_openmp_threads = (void (*)(int))symbol(handle, "omp_set_num_threads");
    /* The variables come too late if the host program had loaded the library already. */
    void (*set_threads)(int) = (void (*)(int))symbol(handle, "openblas_set_num_threads");
    if (set_threads) set_threads(1);

    char version[32];
    if (get_config && sscanf(get_config(), "OpenBLAS %31s", version) == 1)
        (void)snprintf(library.name, sizeof library.name, "OpenBLAS %s (%s)", version,
                       BUILDS[locks ? build : 0]);
    else (void)snprintf(library.name, sizeof library.name, "%s", file);
}

static void load(void) {
    wanted = true;
    const bool limited = memory_is_limited();
    const int seats = limited ? affordable_seats() : MOST_SEATS;
    if (!seats) return;
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    setenv("OMP_NUM_THREADS", "1", 1);
    setenv("VECLIB_MAXIMUM_THREADS", "1", 1);
    if (lanes_are_held_back()) setenv("OPENBLAS_CORETYPE", lanes_in_use == 4 ? "Haswell" : "Nehalem", 1);
    for (size_t i = 0; i < sizeof LIBRARIES / sizeof *LIBRARIES && !library.handle; i++) {
        void *handle = dlopen(LIBRARIES[i], RTLD_LAZY | RTLD_LOCAL);
        if (handle && symbol(handle, "dsyevd_") && symbol(handle, "dgemm_"))
            adopt(handle, LIBRARIES[i], seats);
    }
    if (library.handle && limited) reserve_buffers(library.handle, library.seats);
}

bool blas_available(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return library.handle != NULL;
}

bool blas_was_wanted(void) { return wanted; }

const char *blas_name(void) {
    blas_available();
    return library.name;
}

int blas_seats(void) { return blas_available() ? library.seats : 0; }

/* dlsym costs as much as a small product. The caller holds the gate's lock. */
static BlasRoutine *find_routine(const char *name) {
    for (int i = 0; i < gate.remembered; i++)
        if (strcmp(gate.routines[i].name, name) == 0) return gate.routines[i].routine;
    BlasRoutine *routine = symbol(library.handle, name);
    if (gate.remembered < REMEMBERED_ROUTINES && strlen(name) <= LONGEST_NAME) {
        memcpy(gate.routines[gate.remembered].name, name, strlen(name) + 1);
        gate.routines[gate.remembered++].routine = routine;
    }
    return routine;
}

BlasRoutine *blas_acquire(const char *name) {
    if (!blas_available()) return NULL;
    pthread_mutex_lock(&gate.lock);
    BlasRoutine *routine = find_routine(name);
    if (routine) {
        while (gate.seated == library.seats) pthread_cond_wait(&gate.vacancy, &gate.lock);
        gate.seated++;
    }
    pthread_mutex_unlock(&gate.lock);
    /* OpenMP keeps this number for each thread. */
    if (library.set_openmp_threads) library.set_openmp_threads(1);
    return routine;
}

void blas_release(void) {
    pthread_mutex_lock(&gate.lock);
    gate.seated--;
    pthread_cond_signal(&gate.vacancy);
    pthread_mutex_unlock(&gate.lock);
}
