#include "worker/serve.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "worker/child.h"
#include "worker/machine.h"
#include "worker/racers.h"

static void *checked(void *memory) {
    if (!memory) _exit(EXIT_OUT_OF_MEMORY);
    return memory;
}

static void *allocate(size_t size) { return machine_advise_block(checked(malloc(size ? size : 1)), size); }
static void *allocate_zeroed(size_t count, size_t size) {
    return machine_advise_block(checked(calloc(count ? count : 1, size ? size : 1)), count * size);
}
static void *reallocate(void *memory, size_t size) {
    return machine_advise_block(checked(realloc(memory, size ? size : 1)), size);
}

static void *reallocate_sized(void *memory, size_t old_size, size_t size) {
    (void)old_size;
    return reallocate(memory, size);
}

static void detach(int socket) {
    (void)signal(SIGINT, SIG_IGN); /* the parent decides */
    /* A copy of one of the user's pipes would keep it open for ever. */
    machine_close_others(socket);
    (void)open("/dev/null", O_RDWR);
    (void)open("/dev/null", O_RDWR);
    machine_spare_addresses();
    /* Still malloc and free, so what was inherited is freed rightly. */
    flint_set_plain_allocator(allocate, allocate_zeroed, reallocate);
    mp_set_memory_functions(allocate, reallocate_sized, NULL);
}

void serve(int socket, Board *board) {
    detach(socket);
    racers_install(board);
    for (RequestHeader header; receive_all(socket, &header, sizeof header);) {
        char *arguments = allocate(header.length);
        const bool received = receive_all(socket, arguments, header.length);
        runtime_configure(header.threads, &board->lanes[WORKER_LANE].progress);
        progress_begin("computing", 0);
        racers_begin_request();
        Text reply = received ? operation_run(header.operation, arguments, header.length) : (Text){0};
        const bool sent = send_text(socket, &reply);
        text_clear(&reply);
        free(arguments);
        if (!sent) break;
    }
#ifdef __SANITIZE_ADDRESS__
    flint_cleanup();
    __lsan_do_leak_check();
#endif
    _exit(0);
}
