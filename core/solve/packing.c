#include "solve/packing.h"

static void pack_count(Text *out, slong count) { text_append(out, &count, sizeof count); }

static slong unpack_count(const char **bytes) {
    slong count;
    memcpy(&count, *bytes, sizeof count);
    *bytes += sizeof count;
    return count;
}

/* Each word ends with a NUL. It takes over the string. */
static void pack_word(Text *out, char *word) {
    text_append(out, word, strlen(word) + 1);
    flint_free(word);
}

static const char *unpack_word(const char **bytes) {
    const char *word = *bytes;
    *bytes += strlen(word) + 1;
    return word;
}

static void pack_matrix(Text *out, const fmpz_mat_t m) {
    pack_count(out, m->r);
    pack_count(out, m->c);
    for (slong i = 0; i < m->r * m->c; i++) pack_word(out, fmpz_get_str(NULL, 16, AT(m, i / m->c, i % m->c)));
}

static void unpack_matrix(fmpz_mat_t m, const char **bytes) {
    const slong rows = unpack_count(bytes);
    matrix_reset(m, rows, unpack_count(bytes));
    for (slong i = 0; i < m->r * m->c; i++) fmpz_set_str(AT(m, i / m->c, i % m->c), unpack_word(bytes), 16);
}

static void pack_algebraic(Text *out, const Algebraic *a) {
    pack_word(out, fmpz_poly_get_str(a->minimal));
    pack_word(out, arf_dump_str(&a->bracket.low));
    pack_word(out, arf_dump_str(&a->bracket.high));
    pack_count(out, a->bracket.low_sign);
}

static void unpack_algebraic(Algebraic *a, const char **bytes) {
    fmpz_poly_set_str(a->minimal, unpack_word(bytes));
    arf_load_str(&a->bracket.low, unpack_word(bytes));
    arf_load_str(&a->bracket.high, unpack_word(bytes));
    a->bracket.low_sign = (int)unpack_count(bytes);
}

static void pack_steps(Text *out, const Steps *steps) {
    const slong count = steps->values ? 2 * steps->breaks.count + 1 : 0;
    pack_count(out, count);
    for (slong i = 0; i < count; i++) pack_word(out, fmpz_get_str(NULL, 16, steps->values + i));
    for (slong i = 0; i < count / 2; i++) pack_algebraic(out, steps->breaks.items + i);
}

static Steps unpack_steps(const char **bytes) {
    const slong count = unpack_count(bytes);
    Steps steps = {.values = NEW(fmpz, count)};
    for (slong i = 0; i < count; i++) fmpz_set_str(steps.values + i, unpack_word(bytes), 16);
    for (slong i = 0; i < count / 2; i++) unpack_algebraic(algebraics_push_zero(&steps.breaks), bytes);
    return steps;
}

void pack_witness(Text *out, const Witness *w) {
    pack_matrix(out, w->point.basis);
    pack_algebraic(out, &w->point.generator);
    pack_count(out, w->root.count);
    for (slong k = 0; k < w->root.count; k++) {
        pack_matrix(out, w->root.forms + k);
        pack_word(out, arb_dump_str(w->root.box + k));
    }
}

void unpack_witness(Witness *w, const char **bytes) {
    witness_init(w);
    unpack_matrix(w->point.basis, bytes);
    unpack_algebraic(&w->point.generator, bytes);
    const slong count = unpack_count(bytes);
    if (count) w->root = root_new(count);
    for (slong k = 0; k < count; k++) {
        unpack_matrix(w->root.forms + k, bytes);
        arb_load_str(w->root.box + k, unpack_word(bytes));
    }
}

/* The struct itself carries the plain fields, and what it points to follows. */
void pack_answer(Text *out, const Answer *answer) {
    text_append(out, answer, sizeof *answer);
    pack_steps(out, &answer->chi);
    for (slong i = 0; i < answer->betti.count; i++) {
        pack_count(out, answer->betti.low[i]);
        pack_count(out, answer->betti.high[i]);
    }
    if (answer->point) pack_witness(out, answer->point);
}

Answer unpack_answer(const char *bytes) {
    Answer answer;
    memcpy(&answer, bytes, sizeof answer);
    bytes += sizeof answer;
    answer.chi = unpack_steps(&bytes);
    answer.betti = betti_bounds_new(answer.betti.count);
    for (slong i = 0; i < answer.betti.count; i++) {
        answer.betti.low[i] = unpack_count(&bytes);
        answer.betti.high[i] = unpack_count(&bytes);
    }
    if (answer.point) {
        answer.point = NEW(Witness, 1);
        unpack_witness(answer.point, &bytes);
    }
    return answer;
}
