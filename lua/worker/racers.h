/* The host of races: a process for each task. */
#pragma once

#include "worker/board.h"

/* In the worker: from now on `race` forks. */
void racers_install(Board *board);
