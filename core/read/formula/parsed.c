#include "read/formula/parsed.h"

void parsed_clear(Parsed *parsed) {
    polys_free(parsed->polys, parsed->count);
    flint_free(parsed->usage);
    names_clear(&parsed->names);
    names_clear(&parsed->listed);
    names_clear(&parsed->warnings);
    formula_clear(&parsed->formula);
    *parsed = (Parsed){0};
}

Usage *parsed_usage(Parsed *parsed, slong variable) {
    while (parsed->usage_count <= variable) (void)PUSH(parsed->usage, parsed->usage_count);
    return parsed->usage + variable;
}

void parsed_warn(Parsed *parsed, const char *warning) {
    names_add(&parsed->warnings, warning, strlen(warning));
}
