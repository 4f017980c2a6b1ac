#include "algebra/names.h"

void names_clear(Names *names) {
    for (slong i = 0; i < names->count; i++) flint_free(names->name[i]);
    flint_free(names->name);
    flint_free(names->slots);
    *names = (Names){0};
}

static slong *slot_for(const Names *names, const char *text, size_t length) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++) hash = (hash ^ (unsigned char)text[i]) * 16777619U;
    for (;; hash++) {
        slong *slot = &names->slots[hash & (uint32_t)(names->slot_count - 1)];
        if (!*slot) return slot;
        const char *name = names->name[*slot - 1];
        if (strncmp(name, text, length) == 0 && !name[length]) return slot;
    }
}

slong names_find(const Names *names, const char *text, size_t length) {
    return names->count ? *slot_for(names, text, length) - 1 : -1;
}

slong names_add(Names *names, const char *text, size_t length) {
    if (2 * names->count >= names->slot_count) {
        flint_free(names->slots);
        names->slot_count = FLINT_MAX(16, 4 * names->slot_count);
        names->slots = NEW(slong, names->slot_count);
        for (slong i = 0; i < names->count; i++)
            *slot_for(names, names->name[i], strlen(names->name[i])) = i + 1;
    }
    slong *slot = slot_for(names, text, length);
    if (!*slot) {
        *PUSH(names->name, names->count) = memcpy(NEW(char, length + 1), text, length);
        *slot = names->count;
    }
    return *slot - 1;
}

int names_compare(const char *a, const char *b) {
    while (*a && *b) {
        const size_t run_a = strspn(a, "0123456789"), run_b = strspn(b, "0123456789");
        if (run_a && run_b && run_a != run_b) return run_a < run_b ? -1 : 1;
        const size_t run = run_a && run_b ? run_a : 1;
        const int order = memcmp(a, b, run);
        if (order) return order;
        a += run;
        b += run;
    }
    return (*a != 0) - (*b != 0);
}
