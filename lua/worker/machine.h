/* What the operating system says of memory and processors. Sizes are in bytes. */
#pragma once

#include <sys/types.h>

/* 0 where it cannot be known. */
double machine_resident(pid_t process);
/* What can still be taken before the machine swaps, or its control group is full. */
double machine_available(void);
/* The processors that this process may use. */
int machine_processors(void);
