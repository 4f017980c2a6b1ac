#include "pencil/omega.h"

#include "algebra/charpoly.h"

OmegaPencil pencil_of(const System *s) {
    OmegaPencil pencil = {.n = s->n, .layers = s->layers, .parameter = s->parameter};
    for (slong i = 0; i < s->count; i++)
        *PUSH(pencil.forms, pencil.count) = (OmegaForm){.layers = system_form(s, i), .sign = 1};
    return pencil;
}

void pencil_clear(OmegaPencil *pencil) { flint_free(pencil->forms); }

/* The matrices of a pencil, borrowed, each with the polynomial that multiplies it. */
typedef struct {
    fmpz_mat_struct *matrices;
    Mpoly *weights;
    slong count;
} Summands;

static void add_summand(Summands *sum, const fmpz_mat_t matrix, const Mpoly *weight, const Ring *ring) {
    if (!weight->length || fmpz_mat_is_zero(matrix)) return;
    slong k = 0;
    while (k < sum->count && !fmpz_mat_equal(sum->matrices + k, matrix)) k++;
    if (k == sum->count) sum->matrices[sum->count++] = *matrix;
    fmpz_mpoly_add(sum->weights + k, sum->weights + k, weight, ring);
}

bool pencil_charpoly(Mpoly *coefficients, const OmegaPencil *pencil, const Mpoly *weights, const Ring *ring,
                     Error *error) {
    const slong room = pencil->count * (pencil->layers + 1);
    Summands sum = {.matrices = NEW(fmpz_mat_struct, room), .weights = mpolys_new(room + 2, ring)};
    Mpoly *weight = sum.weights + room, *variable = weight + 1;
    for (slong i = 0; i < pencil->count; i++) {
        const OmegaForm *form = pencil->forms + i;
        fmpz_mpoly_gen(variable, 0, ring);
        fmpz_mpoly_scalar_mul_si(weight, weights + i, form->sign, ring);
        for (slong e = 0; form->layers && e < pencil->layers; e++) {
            add_summand(&sum, form->layers + e, weight, ring);
            fmpz_mpoly_mul(weight, weight, variable, ring);
        }
        if (!form->shift) continue;
        fmpz_mpoly_gen(variable, pencil->parameter != PARAMETER_NONE, ring);
        fmpz_mpoly_mul(weight, weights + i, variable, ring);
        add_summand(&sum, form->shift, weight, ring);
    }
    for (slong i = 0; i < pencil->n; i++) fmpz_mpoly_zero(coefficients + i, ring);
    const bool ok = !sum.count || pencil_coefficients(coefficients, pencil->n, sum.matrices, sum.weights,
                                                      sum.count, ring, error);
    flint_free(sum.matrices);
    mpolys_free(sum.weights, room + 2, ring);
    return ok;
}

static bool add_chart(SignTable *table, const OmegaPencil *pencil, slong pivot, Error *error) {
    bool shifted = false;
    for (slong i = pivot; i < pencil->count; i++) shifted |= pencil->forms[i].shift != NULL;
    Cad cad;
    if (!cad_init(&cad, pencil->parameter, shifted ? CAD_WITH_EPS : CAD_WITHOUT_EPS,
                  pencil->count - 1 - pivot, error))
        return false;
    Mpoly *weights = mpolys_new(pencil->count, &cad.ring), *coefficients = mpolys_new(pencil->n, &cad.ring);
    fmpz_mpoly_set_si(weights + pivot, -1, &cad.ring);
    for (slong i = pivot + 1; i < pencil->count; i++) {
        const slong level = cad.depth - pencil->count + i;
        cad.levels[level].role = ROLE_NONNEGATIVE;
        fmpz_mpoly_gen(weights + i, level, &cad.ring);
        fmpz_mpoly_neg(weights + i, weights + i, &cad.ring);
    }
    OmegaPencil rest = *pencil;
    rest.forms += pivot;
    rest.count -= pivot;
    const bool ok = pencil_charpoly(coefficients, &rest, weights + pivot, &cad.ring, error) &&
                    sign_conditions(table, &cad, coefficients, NULL, error);
    mpolys_free(weights, pencil->count, &cad.ring);
    mpolys_free(coefficients, pencil->n, &cad.ring);
    cad_clear(&cad);
    return ok;
}

bool omega_sign_conditions(SignTable *table, const OmegaPencil *pencil, Error *error) {
    for (slong pivot = 0; pivot < pencil->count; pivot++)
        if (!add_chart(table, pencil, pivot, error)) return false;
    return true;
}

slong omega_index(const SignCondition *condition, slong n) {
    slong changes = 0;
    for (slong i = n - 1; i >= 0; i--) changes += condition->signs[i] == -parity_sign(changes);
    return changes;
}

bool omega_layers(slong *layers, const OmegaPencil *pencil, Error *error) {
    SignTable table CLEARED_BY(sign_table_clear) = {.width = pencil->n, .keep = KEEP_COUNTS};
    const bool ok = omega_sign_conditions(&table, pencil, error);
    memset(layers, 0, (size_t)(pencil->n + 1) * sizeof *layers);
    for (slong i = 0; i < table.count; i++)
        layers[omega_index(table.conditions + i, pencil->n)] += table.conditions[i].chi_bm;
    return ok;
}
