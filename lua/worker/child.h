/* What the worker and the racers have in common: a socket to their parent, and ways to end. */
#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include "base/base.h"

enum { EXIT_OUT_OF_MEMORY = 3 };

/* Forks a child that dies with this process. Returns as fork does, and gives each side its socket. */
pid_t child_start(int *socket);
/* Waits for it to end, and returns its wait status. Adds its processor time to `seconds`, if given. */
int child_reap(pid_t child, double *seconds);
/* Says why a child ended without answering, and returns false. `memory_kills` is what
 * machine_memory_kills gave before the child began. */
bool child_explain(int status, double memory_kills, Error *error);
/* The same for one that we killed at a limit of so many bytes. */
bool child_exceeded(double limit, Error *error);

double usage_seconds(const struct rusage *usage);

/* Each moves all the bytes, or fails. */
bool send_all(int socket, const void *bytes, size_t length);
bool receive_all(int socket, void *bytes, size_t length);
/* A length, and that many bytes. */
bool send_text(int socket, const Text *text);
