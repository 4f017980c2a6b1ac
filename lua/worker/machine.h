/* The one place that knows how Linux differs from macOS. Sizes are in bytes. */
#pragma once

#include <sys/types.h>

/* These two read /proc and /sys below `root`, which is "" except in tests. */

/* What can still be taken before the machine swaps, or one of our control groups is full. */
double machine_available(const char *root);
/* The processors that this process may keep busy, by its affinity and its quotas. */
int machine_processors(const char *root);

/* Each is 0 where it cannot be known. */
double machine_resident(pid_t process);
double machine_cpu_seconds(pid_t process);
/* How many processes the system has killed for want of memory. */
double machine_memory_kills(void);

/* In a new child: it is to end when `parent` does, even by SIGKILL. */
void machine_die_with(pid_t parent);
/* Orphans below this process become its children, where that can be asked for. */
void machine_adopt_orphans(void);
/* Closes every descriptor but this one and standard error. */
void machine_close_others(int kept);
/* Under a limit on addresses, keeps malloc from reserving a heap for each thread. */
void machine_spare_addresses(void);
/* Two connected sockets. Returns 0, or -1 with errno. */
int machine_socket_pair(int ends[2]);
/* Writes to such a socket; a closed one is an error, not a signal. */
ssize_t machine_send(int socket, const void *bytes, size_t length);
/* Asks for huge pages under a large block from malloc, whose page faults would cost more than filling it.
 * Returns the block, which may be NULL. */
void *machine_advise_block(void *block, size_t size);
