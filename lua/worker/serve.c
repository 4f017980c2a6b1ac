/* The worker's own side. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "worker/worker.h"

enum { MOST_DESCRIPTORS = 1024 };

bool send_all(int socket, const void *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t sent = send(socket, (const char *)bytes + done, length - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool receive_all(int socket, void *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t received = read(socket, (char *)bytes + done, length - done);
        if (!received || (received < 0 && errno != EINTR)) return false;
        done += received > 0 ? (size_t)received : 0;
    }
    return true;
}

static void *checked(void *memory) {
    if (!memory) _exit(EXIT_OUT_OF_MEMORY);
    return memory;
}

static void *allocate(size_t size) { return checked(malloc(size ? size : 1)); }
static void *allocate_zeroed(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size ? size : 1));
}
static void *reallocate(void *memory, size_t size) { return checked(realloc(memory, size ? size : 1)); }

static void *reallocate_sized(void *memory, size_t old_size, size_t size) {
    (void)old_size;
    return reallocate(memory, size);
}

static void detach(int socket) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    (void)signal(SIGINT, SIG_IGN); /* the parent decides */
    /* A copy of one of the user's pipes would keep it open for ever. */
    int open_below = MOST_DESCRIPTORS;
#ifdef SYS_close_range
    const int last_kept = FLINT_MAX(socket, STDERR_FILENO);
    if (syscall(SYS_close_range, last_kept + 1, ~0U, 0) == 0) open_below = last_kept;
#endif
    for (int descriptor = 0; descriptor < open_below; descriptor++)
        if (descriptor != socket && descriptor != STDERR_FILENO) close(descriptor);
    (void)open("/dev/null", O_RDWR), (void)open("/dev/null", O_RDWR);
    __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, free);
    mp_set_memory_functions(allocate, reallocate_sized, NULL);
}

void worker_serve(int socket, Progress *progress) {
    detach(socket);
    for (RequestHeader header; receive_all(socket, &header, sizeof header);) {
        char *arguments = allocate(header.length);
        const bool received = receive_all(socket, arguments, header.length);
        runtime_configure(header.threads, progress);
        progress_begin("computing", 0);
        Text reply = received ? operation_run(header.operation, arguments, header.length) : (Text){0};
        const bool sent = send_all(socket, &reply.length, sizeof reply.length) &&
                          send_all(socket, reply.data, reply.length);
        text_clear(&reply), free(arguments);
        if (!sent) break;
    }
#ifdef __SANITIZE_ADDRESS__
    flint_cleanup();
    __lsan_do_leak_check();
#endif
    _exit(0);
}
