/* Formulas and systems on the wire. */
#include "ops/ops.h"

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

/* The polynomials of a system. Their first names are its variables, and then its parameter if it has one. */
typedef struct {
    Names names;
    Poly *polys;
    slong count;
    slong parameter; /* the variable of a real or infinitesimal parameter, or -1 */
} Family;

/* Makes t a generator of the field of the coefficients, if they are not rational. */
static bool fix_parameter(Call *call, Family *family, System *s) {
    bool irrational = false;
    for (slong v = 0; v < family->names.count; v++) irrational |= name_is_number(family->names.name[v]);
    if (!irrational) return true;
    Coefficients c CLEARED_BY(coefficients_clear);
    bool ok = coefficients_init(&c, family->polys, family->count, &family->names, &call->error);
    if (ok) field_shrink(&c.generator, c.values, c.length);
    const slong generator = ok ? coefficients_get_polys(family->polys, &c, &family->names) : -1;
    if (generator >= 0) {
        ParameterValue *value = NEW(ParameterValue, 1);
        *PUSH(call->parameters, call->parameter_count) = value;
        value->is_number = true;
        algebraic_init(&value->number);
        algebraic_set(&value->number, &c.generator);
        value->beside = s->parameter;
        s->parameter = value;
        s->layers *= field_degree(&c.generator);
    }
    return ok;
}

static bool add_forms(System *s, fmpq *scale, const Family *family, slong variables, Error *error) {
    slong *coordinate = NEW(slong, family->names.count);
    fmpq *scales = _fmpq_vec_init(family->count + 1);
    for (slong v = 0; v < family->names.count; v++) coordinate[v] = v < variables ? v + s->n - variables : -1;
    if (parameter_is_compound(s->parameter))
        coordinate[family->parameter] = -field_degree(&s->parameter->number);
    bool ok = true;
    for (slong i = 0; ok && i < family->count; i++) {
        Error fault;
        if (!system_add_poly(s, scales + i, family->polys + i, coordinate, &fault))
            ok = fail(error, "polynomial %ld %.300s", i + 1, fault.message);
    }
    if (ok && scale) share_scale(s, scale, scales);
    _fmpq_vec_clear(scales, family->count + 1);
    flint_free(coordinate);
    return ok;
}

Space read_space(Reader *in) {
    const char *name = read_string(in);
    if (strcmp(name, "affine") == 0) return SPACE_AFFINE;
    return strcmp(name, "sphere") == 0 ? SPACE_SPHERE : SPACE_PROJECTIVE;
}

static void family_clear(Family *family) {
    polys_free(family->polys, family->count);
    names_clear(&family->names);
}

static slong variables_of(const System *s) { return s->n - (s->space == SPACE_AFFINE); }

/* Gives the system all but its forms. */
static bool read_family(Call *call, Family *family, System *s, Question question) {
    Reader *in = &call->in;
    *family = (Family){.parameter = -1};
    expect_tag(in, TAG_LIST);
    const Space space = read_space(in);
    read_names(in, &family->names);
    const slong variables = family->names.count;
    *s = system_new(space, variables + (space == SPACE_AFFINE), PARAMETER_NONE, 1);
    const char *parameter = accept_tag(in, TAG_FALSE) ? NULL : read_string(in);
    const bool infinitesimal = read_boolean(in);
    if (parameter) {
        family->parameter = names_add(&family->names, parameter, strlen(parameter));
        s->parameter = infinitesimal ? PARAMETER_INFINITESIMAL : PARAMETER_REAL;
    }
    const slong known = family->names.count;
    for (expect_tag(in, TAG_LIST); more_items(in);) {
        Poly *p = PUSH(family->polys, family->count);
        read_terms(in, p, &family->names);
        if (parameter) s->layers = FLINT_MAX(s->layers, 1 + highest_power(p, family->parameter));
    }
    s->formula = read_formula(in, family->count);
    expect_tag(in, TAG_END);

    bool ok = !in->broken;
    for (slong v = known; ok && v < family->names.count; v++)
        if (!name_is_number(family->names.name[v]))
            ok = fail(&call->error, "the variable '%s' is missing from vars", family->names.name[v]);
    return ok && fix_parameter(call, family, s) &&
           (!parameter_is_compound(s->parameter) || question & ASK_CHARACTERISTIC ||
            fail(&call->error,
                 "only euler, euler_bm and euler_profile take irrational coefficients together with "
                 "eps or a parameter"));
}

bool read_system(Call *call, System *s, fmpq *scale) {
    Family family CLEARED_BY(family_clear);
    return read_family(call, &family, s, ASK_POINT) &&
           add_forms(s, scale, &family, variables_of(s), &call->error);
}

static bool is_quadratic(const Family *family, slong variables) {
    bool *uncounted = NEW(bool, family->names.count), quadratic = true;
    for (slong v = variables; v < family->names.count; v++) uncounted[v] = true;
    for (slong i = 0; quadratic && i < family->count; i++)
        quadratic =
            poly_degree(family->polys + i) <= 2 || poly_degrees(family->polys + i, uncounted).highest <= 2;
    flint_free(uncounted);
    return quadratic;
}

/* In a PolySet the generator of the coefficients' field comes before any other parameter. */
static void init_polys(PolySet *set, Family *family, const System *s) {
    const slong variables = variables_of(s);
    slong *place = NEW(slong, family->names.count);
    for (slong v = 0; v < family->names.count; v++) place[v] = FLINT_MIN(v, variables);
    if (parameter_is_compound(s->parameter)) place[family->parameter] = variables + 1;
    for (slong i = 0; i < family->count; i++) poly_rename(family->polys + i, place);
    poly_set_init_given(set, s->space, s->parameter, variables, family->polys, family->count, &s->formula);
    flint_free(place);
}

bool read_given_set(Call *call, GivenSet *set, Question question) {
    Family family CLEARED_BY(family_clear);
    System *s = &set->system;
    set->is_quadratic = true;
    const bool ok = read_family(call, &family, s, question);
    set->space = s->space;
    set->n = s->n;
    if (!ok) return false;
    if (is_quadratic(&family, variables_of(s)))
        return add_forms(s, NULL, &family, variables_of(s), &call->error);
    if (variables_of(s) > LIMIT_LIFTED_VARIABLES)
        return fail(&call->error, "a set of degree above 2 passes the limit of %d variables",
                    LIMIT_LIFTED_VARIABLES);
    set->is_quadratic = false;
    init_polys(&set->polys, &family, s);
    return true;
}

bool read_poly_set(Call *call, PolySet *set) {
    Family family CLEARED_BY(family_clear);
    System s CLEARED_BY(system_clear);
    if (!read_family(call, &family, &s, ASK_POINT)) return false;
    init_polys(set, &family, &s);
    return true;
}

void given_set_clear(GivenSet *set) {
    system_clear(&set->system);
    if (!set->is_quadratic) poly_set_clear(&set->polys);
}

/* Initialises the frame, which must suit the system. */
static bool read_frame(Call *call, fmpz_mat_t frame, const System *s) {
    read_integer_matrix(&call->in, frame);
    return (frame->r == s->n && frame->c == s->n) ||
           fail(&call->error, "internal error: a picture's frame has the wrong size");
}

bool read_framed_system(Call *call, System *s) {
    if (!read_system(call, s, NULL)) return false;
    fmpz_mat_t frame;
    const bool ok = read_frame(call, frame, s);
    if (ok) system_restrict(s, frame);
    fmpz_mat_clear(frame);
    return ok;
}

bool read_framed_set(Call *call, PolySet *set) {
    Family family CLEARED_BY(family_clear);
    System s CLEARED_BY(system_clear);
    if (!read_family(call, &family, &s, ASK_POINT)) return false;
    fmpz_mat_t frame;
    const bool ok = read_frame(call, frame, &s);
    if (ok) {
        init_polys(set, &family, &s);
        poly_set_change_frame(set, frame);
    }
    fmpz_mat_clear(frame);
    return ok;
}
