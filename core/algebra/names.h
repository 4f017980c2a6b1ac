/* A table of variable names, each found by its text in constant time. */
#pragma once

#include "base/base.h"

typedef struct {
    char **name;
    slong count;
    slong *slots; /* open addressing: an index plus one, or 0 */
    slong slot_count;
} Names;

void names_clear(Names *names);
/* The index of a name, or -1. */
slong names_find(const Names *names, const char *text, size_t length);
/* The index of a name, which is added if it is new. */
slong names_add(Names *names, const char *text, size_t length);
/* Natural order: x2 comes before x10. */
int names_compare(const char *a, const char *b);
