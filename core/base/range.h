/* What is proved of an integer: low <= it <= high. */
#pragma once

#include "base/base.h"

typedef struct {
    slong low, high;
} Range;
