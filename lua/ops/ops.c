#include "ops/ops.h"

const Operation *operation_find(const char *name) {
    static const Operation *const lists[] = {
        POLY_OPERATIONS,    NUMBER_OPERATIONS, MATRIX_OPERATIONS,  SET_OPERATIONS,   PENCIL_OPERATIONS,
        RASTER_OPERATIONS,  PNG_OPERATIONS,    READING_OPERATIONS, SHAPE_OPERATIONS, BETTI_OPERATIONS,
        PICTURE_OPERATIONS, MESH_OPERATIONS,   MACHINE_OPERATIONS};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        for (const Operation *operation = lists[i]; operation && operation->name; operation++)
            if (strcmp(operation->name, name) == 0) return operation;
    return NULL;
}

Text operation_run(const Operation *operation, const char *arguments, size_t length) {
    Call call = {.in = {arguments, arguments + length, false, false}};
    write_boolean(&call.out, true);
    const bool ok = operation->run(&call);
    if (call.in.broken)
        fail(&call.error, "an argument of '%s' has the wrong type, or is not finite", operation->name);
    if (!ok || call.in.broken) {
        call.out.length = 0;
        write_boolean(&call.out, false), write_string(&call.out, call.error.message);
    }
    write_boolean(&call.out, call.in.inexact);
    return call.out;
}

Formula read_formula(Reader *in, slong forms) {
    expect_tag(in, TAG_LIST);
    const int64_t head = read_integer(in);
    if (head >= 0) {
        const int64_t index = read_integer(in);
        expect_tag(in, TAG_END);
        in->broken |= head > SIGNS_ANY || index < 1 || index > forms;
        return in->broken ? (Formula){0} : formula_atom(index - 1, (int)head);
    }
    Formula f = {.kind = head == HEAD_AND ? FORMULA_AND : FORMULA_OR};
    while (more_items(in)) formula_add(&f, read_formula(in, forms));
    return f;
}

void write_formula(Text *out, const Formula *f) {
    write_tag(out, TAG_LIST);
    write_integer(out, f->kind == FORMULA_ATOM ? f->signs : f->kind == FORMULA_AND ? HEAD_AND : HEAD_OR);
    if (f->kind == FORMULA_ATOM) write_integer(out, f->form + 1);
    for (slong i = 0; i < f->count; i++) write_formula(out, f->parts + i);
    write_tag(out, TAG_END);
}

static slong highest_power(const Poly *p, slong variable) {
    slong highest = 0;
    for (slong i = 0; i < p->power_count; i++)
        if (p->powers[i].variable == variable) highest = FLINT_MAX(highest, p->powers[i].exponent);
    return highest;
}

static void share_scale(System *s, fmpq_t common, const fmpq *scales) {
    fmpz_t factor;
    fmpz_init(factor);
    fmpq_one(common);
    for (slong i = 0; i < s->count; i++)
        fmpz_lcm(fmpq_denref(common), fmpq_denref(common), fmpq_denref(scales + i));
    for (slong m = 0; m < system_matrices(s); m++) {
        fmpz_divexact(factor, fmpq_denref(common), fmpq_denref(scales + m / s->layers));
        fmpz_mat_scalar_mul_fmpz(s->forms + m, s->forms + m, factor);
    }
    fmpz_clear(factor);
}

bool read_system(Call *call, System *s, fmpq *scale) {
    Reader *in = &call->in;
    Names names = {0};
    Poly *polys = NULL;
    slong count = 0, degree = 0;
    expect_tag(in, TAG_LIST);
    const char *space = read_string(in);
    read_names(in, &names);
    const slong variables = names.count, affine = strcmp(space, "affine") == 0;
    const char *parameter = accept_tag(in, TAG_FALSE) ? NULL : read_string(in);
    const Parameter kind = read_boolean(in) ? PARAMETER_INFINITESIMAL : PARAMETER_REAL;
    if (parameter) names_add(&names, parameter, strlen(parameter));
    const slong known = names.count;
    for (expect_tag(in, TAG_LIST); more_items(in);) {
        Poly *p = PUSH(polys, count);
        read_poly(in, p, &names);
        if (parameter) degree = FLINT_MAX(degree, highest_power(p, variables));
    }
    *s = system_new(affine                         ? SPACE_AFFINE
                    : strcmp(space, "sphere") == 0 ? SPACE_SPHERE
                                                   : SPACE_PROJECTIVE,
                    variables + affine, parameter ? kind : PARAMETER_NONE, degree + 1);
    s->formula = read_formula(in, count);
    expect_tag(in, TAG_END);

    bool ok =
        !in->broken && (names.count == known ||
                        fail(&call->error, "the variable '%s' is missing from vars", names.name[known]));
    slong *coordinate = NEW(slong, names.count);
    fmpq *scales = _fmpq_vec_init(count + 1);
    for (slong v = 0; v < names.count; v++) coordinate[v] = v < variables ? v + affine : -1;
    for (slong i = 0; i < count; i++) {
        Error fault;
        if (ok && !system_add_poly(s, scales + i, polys + i, coordinate, &fault))
            ok = fail(&call->error, "polynomial %ld %.300s", i + 1, fault.message);
        poly_clear(polys + i);
    }
    if (ok && scale) share_scale(s, scale, scales);
    _fmpq_vec_clear(scales, count + 1), flint_free(coordinate), flint_free(polys), names_clear(&names);
    return ok;
}

void write_numbers(Text *out, const Algebraics *numbers) {
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < numbers->count; i++) write_algebraic(out, numbers->items + i);
    write_tag(out, TAG_END);
}

void write_mpoly(Text *out, const fmpz_mpoly_t f, const fmpq_t scale, const Names *names,
                 const fmpz_mpoly_ctx_t ring) {
    Poly p = {0};
    poly_from_mpoly(&p, f, ring);
    if (scale) poly_scale(&p, scale);
    write_poly(out, &p, names);
    poly_clear(&p);
}
