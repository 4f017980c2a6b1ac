/* Pencils and sign conditions. A pencil arrives as a system on the sphere. */
#include "algebra/charpoly.h"
#include "floating/verified_inertia.h"
#include "ops/ops.h"
#include "paper/paper.h"
#include "pencil/point_inertia.h"
#include "spectral/paper_page.h"

typedef struct {
    System system;
    OmegaPencil pencil;
    fmpq_t scale; /* the true matrices are this times the system's */
} Input;

static bool take(Call *call, Input *input) {
    fmpq_init(input->scale);
    const bool ok = read_system(call, &input->system, input->scale);
    input->pencil = pencil_of(&input->system);
    return ok;
}

static void input_clear(Input *input) {
    pencil_clear(&input->pencil);
    system_clear(&input->system);
    fmpq_clear(input->scale);
}

/* (pencil, names): C_0 .. C_k. The names are eps, if it occurs, and the weights. */
static bool pencil_coefficient_list(Call *call) {
    Input input CLEARED_BY(input_clear);
    Names names = {0};
    if (!take(call, &input)) return false;
    read_names(&call->in, &names);
    const slong n = input.pencil.n, count = input.pencil.count;
    Ring ring CLEARED_BY(fmpz_mpoly_ctx_clear);
    ring_init(&ring, names.count);
    Mpoly *coefficients = mpolys_new(n + count, &ring), *weights = coefficients + n;
    for (slong i = 0; i < count; i++) fmpz_mpoly_gen(weights + i, names.count - count + i, &ring);
    const bool ok = pencil_charpoly(coefficients, &input.pencil, weights, &ring, &call->error);
    fmpq_t power;
    fmpq_init(power);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; ok && i < n; i++) {
        fmpq_pow_si(power, input.scale, n - i);
        write_mpoly(&call->out, coefficients + i, power, &names, &ring);
    }
    write_tag(&call->out, TAG_END);
    fmpq_clear(power);
    mpolys_free(coefficients, n + count, &ring);
    names_clear(&names);
    return ok;
}

static Inertia rational_inertia(const System *s, const Algebraics *weights) {
    fmpz_mat_t sum;
    fmpz_t denominator, factor;
    fmpz_mat_init(sum, s->n, s->n);
    fmpz_init_set_ui(denominator, 1);
    fmpz_init(factor);
    for (slong i = 0; i < s->count; i++)
        fmpz_lcm(denominator, denominator, weights->items[i].minimal->coeffs + 1);
    for (slong i = 0; i < s->count; i++) {
        fmpz_divexact(factor, denominator, weights->items[i].minimal->coeffs + 1);
        fmpz_mul(factor, factor, weights->items[i].minimal->coeffs);
        fmpz_mat_scalar_submul_fmpz(sum, s->forms + i, factor);
    }
    const Inertia inertia = matrix_inertia(sum);
    fmpz_mat_clear(sum);
    fmpz_clear(denominator);
    fmpz_clear(factor);
    return inertia;
}

static Inertia algebraic_inertia(const System *s, const Algebraics *weights) {
    Ring ring CLEARED_BY(fmpz_mpoly_ctx_clear);
    Point point CLEARED_BY(point_clear);
    ring_init(&ring, s->count);
    point_init(&point, &ring);
    Mpoly *variables = mpolys_new(s->count + 1, &ring);
    for (slong i = 0; i < s->count; i++) {
        fmpz_mpoly_gen(variables + i, i, &ring);
        point_push_number(&point, weights->items + i);
    }
    /* A large pair proves a zero eigenvalue far sooner by its determinant than by elimination. */
    Mpoly *determinant = variables + s->count;
    Error ignored;
    const bool singular = s->count == 2 &&
                          pencil_coefficients(determinant, 1, s->forms, variables, 2, &ring, &ignored) &&
                          !point_sign(determinant, &point);
    const Inertia inertia = point_inertia(&(MatrixSum){s->forms, variables, s->count}, &point, singular);
    mpolys_free(variables, s->count + 1, &ring);
    return inertia;
}

/* (pencil without eps, a weight for each form): the number of negative eigenvalues. */
static bool pencil_index(Call *call) {
    Input input CLEARED_BY(input_clear);
    if (!take(call, &input)) return false;
    Algebraics weights CLEARED_BY(algebraics_clear) = {0};
    bool rational = true;
    read_numbers(&call->in, &weights);
    for (slong i = 0; i < weights.count; i++) rational &= field_degree(weights.items + i) == 1;
    const bool ok = rational || weights.count < MAX_LEVELS ||
                    fail(&call->error, "too many weights for an irrational point");
    if (ok)
        write_integer(&call->out,
                      (rational ? rational_inertia : algebraic_inertia)(&input.system, &weights).negative);
    return ok;
}

typedef enum { OF_FAMILY, OF_PENCIL } TableKind;

/* Writes the conditions and the cells, and clears the table. A pencil's conditions have an index. */
static void give_table(Text *out, SignTable *table, TableKind kind) {
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < table->count; i++) {
        const SignCondition *condition = table->conditions + i;
        write_tag(out, TAG_RECORD);
        open_list(out, "signs");
        for (slong j = 0; j < table->width; j++) write_integer(out, condition->signs[j]);
        write_tag(out, TAG_END);
        write_field(out, "chi_bm", condition->chi_bm);
        write_field(out, "dim", condition->dimension);
        if (kind == OF_PENCIL) write_field(out, "index", omega_index(condition, table->width));
        if (table->keep != KEEP_COUNTS) {
            write_string(out, "sample");
            write_numbers(out, &condition->sample);
        }
        write_tag(out, TAG_END);
    }
    write_tag(out, TAG_END);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < table->cell_count; i++) {
        write_tag(out, TAG_RECORD);
        write_field(out, "row", table->cells[i].condition + 1);
        write_field(out, "dim", table->cells[i].dimension);
        write_string(out, "sample");
        write_numbers(out, &table->cells[i].sample);
        write_tag(out, TAG_END);
    }
    write_tag(out, TAG_END);
    sign_table_clear(table);
}

static void negate_sample(Algebraics *sample) {
    for (slong i = 0; i < sample->count; i++) algebraic_negate(sample->items + i);
}

/* (pencil, with samples): the conditions, and for two forms the cells. A sample is the end of Z, after
 * its first non-zero coordinate, -1. */
static bool pencil_signs(Call *call) {
    Input input CLEARED_BY(input_clear);
    if (!take(call, &input)) return false;
    SignTable table = {.width = input.pencil.n,
                       .keep = !read_boolean(&call->in)  ? KEEP_COUNTS
                               : input.pencil.count == 2 ? KEEP_CELLS
                                                         : KEEP_SAMPLES};
    const bool ok = omega_sign_conditions(&table, &input.pencil, &call->error);
    for (slong i = 0; i < table.count; i++) negate_sample(&table.conditions[i].sample);
    for (slong i = 0; i < table.cell_count; i++) negate_sample(&table.cells[i].sample);
    give_table(&call->out, &table, OF_PENCIL);
    return ok;
}

static bool pencil_layers(Call *call) {
    Input input CLEARED_BY(input_clear);
    if (!take(call, &input)) return false;
    slong *layers = NEW(slong, input.pencil.n + 1);
    const bool ok = omega_layers(layers, &input.pencil, &call->error);
    write_tag(&call->out, TAG_LIST);
    for (slong j = 0; j <= input.pencil.n; j++) write_integer(&call->out, layers[j]);
    write_tag(&call->out, TAG_END);
    flint_free(layers);
    return ok;
}

/* (pencil of at most three forms, without eps): for q = 0 .. k, the dimensions of E_2^(p,q). */
static bool pencil_page(Call *call) {
    Input input CLEARED_BY(input_clear);
    Page page;
    if (!take(call, &input) || !paper_page(&page, &input.system, &call->error)) return false;
    write_tag(&call->out, TAG_LIST);
    for (slong j = 1; j <= page.n; j++) {
        write_tag(&call->out, TAG_LIST);
        for (slong p = 0; p < input.system.count; p++) write_integer(&call->out, page.rows[j].layer[p]);
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    page_clear(&page);
    return true;
}

/* (pencil, whether the union is wanted rather than the intersection) */
static bool pencil_characteristic(Call *call) {
    Input input CLEARED_BY(input_clear);
    slong chi = 0;
    const bool ok = take(call, &input) && (read_boolean(&call->in) ? paper_union : paper_homogeneous)(
                                              &chi, &input.pencil, &call->error);
    write_integer(&call->out, chi);
    return ok;
}

/* (names, whether the first is eps, polynomials): the conditions of all but the last on its zeros. */
static bool family_signs(Call *call) {
    Names names CLEARED_BY(names_clear) = {0};
    Poly *polys = NULL;
    slong count = 0;
    read_names(&call->in, &names);
    const bool infinitesimal = read_boolean(&call->in);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);)
        read_poly(&call->in, PUSH(polys, count), &names);
    Cad cad;
    bool ok = count && cad_init(&cad, PARAMETER_NONE, infinitesimal ? CAD_WITH_EPS : CAD_WITHOUT_EPS,
                                names.count - infinitesimal, &call->error);
    if (ok) {
        SignTable table = {.width = count - 1, .keep = infinitesimal ? KEEP_COUNTS : KEEP_SAMPLES};
        Mpoly *family = mpolys_new(count, &cad.ring);
        fmpq_t scale;
        fmpq_init(scale);
        for (slong i = 0; i < count; i++) poly_to_mpoly(family + i, scale, polys + i, &cad.ring);
        ok = sign_conditions(&table, &cad, family, family + count - 1, &call->error);
        give_table(&call->out, &table, OF_FAMILY);
        fmpq_clear(scale);
        mpolys_free(family, count, &cad.ring);
        cad_clear(&cad);
    }
    polys_free(polys, count);
    return ok;
}

const Operation PENCIL_OPERATIONS[] = {
    {"pencil_coefficients", pencil_coefficient_list, 0},
    {"pencil_index", pencil_index, 0},
    {"pencil_signs", pencil_signs, 0},
    {"pencil_layers", pencil_layers, 0},
    {"pencil_page", pencil_page, 0},
    {"pencil_characteristic", pencil_characteristic, 0},
    {"family_signs", family_signs, 0},
    {0},
};
