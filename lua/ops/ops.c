#include "ops/ops.h"

const Operation *operation_find(const char *name) {
    static const Operation *const lists[] = {POLY_OPERATIONS,     NUMBER_OPERATIONS,   MATRIX_OPERATIONS,
                                             QUESTION_OPERATIONS, PENCIL_OPERATIONS,   RASTER_OPERATIONS,
                                             PNG_OPERATIONS,      READING_OPERATIONS,  POLY_MATRIX_OPERATIONS,
                                             POINT_OPERATIONS,    SKELETON_OPERATIONS, SHADING_OPERATIONS,
                                             TRACE_OPERATIONS,    SIXEL_OPERATIONS};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        for (const Operation *operation = lists[i]; operation->name; operation++)
            if (strcmp(operation->name, name) == 0) return operation;
    return NULL;
}

Text operation_run(const Operation *operation, const char *arguments, size_t length) {
    Call call = {.in = {.at = arguments, .end = arguments + length}};
    write_boolean(&call.out, true);
    const bool ok = operation->run(&call);
    if (call.in.broken)
        fail(&call.error, "an argument of '%s' has the wrong type, or is not finite", operation->name);
    if (!ok || call.in.broken) {
        call.out.length = 0;
        write_boolean(&call.out, false);
        write_string(&call.out, call.error.message);
    }
    if (call.in.doubts) write_integer(&call.out, call.in.doubts);
    else write_boolean(&call.out, false);
    for (slong i = 0; i < call.parameter_count; i++) {
        algebraic_clear(&call.parameters[i]->number);
        flint_free(call.parameters[i]);
    }
    flint_free(call.parameters);
    return call.out;
}

void read_integer_matrix(Reader *in, fmpz_mat_t m) {
    fmpq_mat_t exact;
    fmpz_t denominator;
    read_matrix(in, exact);
    fmpz_mat_init(m, exact->r, exact->c);
    fmpz_init(denominator);
    fmpq_mat_get_fmpz_mat_matwise(m, denominator, exact);
    fmpq_mat_clear(exact);
    fmpz_clear(denominator);
}

void read_numbers(Reader *in, Algebraics *numbers) {
    for (expect_tag(in, TAG_LIST); more_items(in);) read_algebraic(in, algebraics_push_zero(numbers));
}

void write_numbers(Text *out, const Algebraics *numbers) {
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < numbers->count; i++) write_algebraic(out, numbers->items + i);
    write_tag(out, TAG_END);
}

void write_mpoly(Text *out, const fmpz_mpoly_t f, const fmpq_t scale, const Names *names,
                 const fmpz_mpoly_ctx_t ring) {
    Poly p CLEARED_BY(poly_clear) = {0};
    poly_from_mpoly(&p, f, ring);
    if (scale) poly_scale(&p, scale);
    write_poly(out, &p, names);
}
