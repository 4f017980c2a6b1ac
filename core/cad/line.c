#include "cad/line.h"

enum { SORTING_PRECISION = 50 };

/* A node of the formula. */
typedef struct {
    const Formula *formula;
    slong parent;    /* -1 for the whole */
    slong next_atom; /* on the same form, or -1 */
    slong true_parts;
    bool truth;
} Gate;

/* The formula under signs that change one at a time. */
typedef struct {
    Gate *gates;
    slong count;
    slong *first_atom; /* of each form, or -1 */
    int *signs;
} Circuit;

static bool gate_truth(const Circuit *circuit, const Gate *gate) {
    const Formula *f = gate->formula;
    if (f->kind == FORMULA_ATOM) return f->signs & sign_bit(circuit->signs[f->form]);
    return f->kind == FORMULA_AND ? gate->true_parts == f->count : gate->true_parts > 0;
}

static bool add_gates(Circuit *circuit, const Formula *f, slong parent) {
    const slong index = circuit->count;
    *PUSH(circuit->gates, circuit->count) = (Gate){.formula = f, .parent = parent};
    if (f->kind == FORMULA_ATOM) {
        circuit->gates[index].next_atom = circuit->first_atom[f->form];
        circuit->first_atom[f->form] = index;
    }
    slong true_parts = 0;
    for (slong i = 0; i < f->count; i++) true_parts += add_gates(circuit, f->parts + i, index);
    Gate *gate = circuit->gates + index;
    gate->true_parts = true_parts;
    gate->truth = gate_truth(circuit, gate);
    return gate->truth;
}

static void set_sign(Circuit *circuit, slong form, int sign) {
    circuit->signs[form] = sign;
    for (slong atom = circuit->first_atom[form]; atom >= 0; atom = circuit->gates[atom].next_atom)
        for (Gate *gate = circuit->gates + atom; gate->truth != gate_truth(circuit, gate);) {
            gate->truth = !gate->truth;
            if (gate->parent < 0) break;
            circuit->gates[gate->parent].true_parts += gate->truth ? 1 : -1;
            gate = circuit->gates + gate->parent;
        }
}

typedef struct {
    Algebraic *number;
    double low, high; /* enclose it, and settle most comparisons */
    slong form;
    int sign_after;
} FormRoot;

static int compare_roots(const void *a, const void *b) {
    const FormRoot *x = a, *y = b;
    if (x->high < y->low) return -1;
    return y->high < x->low ? 1 : algebraic_compare(x->number, y->number);
}

static void enclose(FormRoot *root) {
    arb_t ball;
    arf_t end;
    arb_init(ball);
    arf_init(end);
    algebraic_get_ball(ball, root->number, SORTING_PRECISION);
    arb_get_lbound_arf(end, ball, SORTING_PRECISION);
    root->low = arf_get_d(end, ARF_RND_FLOOR);
    arb_get_ubound_arf(end, ball, SORTING_PRECISION);
    root->high = arf_get_d(end, ARF_RND_CEIL);
    arb_clear(ball);
    arf_clear(end);
}

/* Stores the form's distinct roots, and returns its sign left of them all. */
static int find_roots(Algebraics *roots, const fmpz_mat_t form) {
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_set_coeff_fmpz(f, 1, AT(form, 0, 1));
    fmpz_poly_scalar_mul_si(f, f, 2);
    fmpz_poly_set_coeff_fmpz(f, 0, AT(form, 0, 0));
    fmpz_poly_set_coeff_fmpz(f, 2, AT(form, 1, 1));
    const int sign = f->length ? fmpz_sgn(fmpz_poly_lead(f)) * parity_sign(f->length - 1) : 0;
    fmpz_poly_primitive_part(f, f);
    if (f->length == 2) algebraics_add_conjugates(roots, f, ROOTS_ALL);
    if (f->length == 3) algebraic_real_roots(roots, f);
    fmpz_poly_clear(f);
    return sign;
}

static void walk(Line *line, Circuit *circuit, const FormRoot *roots, slong count) {
    line->inside[0] = circuit->gates->truth;
    for (slong first = 0, end = 0; first < count; first = end) {
        for (; end < count && (end == first || !compare_roots(roots + first, roots + end)); end++)
            set_sign(circuit, roots[end].form, 0);
        line->inside[2 * line->points.count + 1] = circuit->gates->truth;
        for (slong i = first; i < end; i++) set_sign(circuit, roots[i].form, roots[i].sign_after);
        algebraics_push(&line->points, roots[first].number);
        line->inside[2 * line->points.count] = circuit->gates->truth;
    }
}

void line_init(Line *line, const System *s) {
    Circuit circuit = {.first_atom = NEW(slong, s->count), .signs = NEW(int, s->count)};
    Algebraics *numbers = NEW(Algebraics, s->count);
    FormRoot *roots = NEW(FormRoot, 2 * s->count);
    slong count = 0;
    for (slong i = 0; i < s->count; i++) {
        int sign = circuit.signs[i] = find_roots(numbers + i, s->forms + i);
        const bool touches = numbers[i].count == 1 && !fmpz_is_zero(AT(s->forms + i, 1, 1));
        circuit.first_atom[i] = -1;
        for (slong j = 0; j < numbers[i].count; j++) {
            sign = touches ? sign : -sign;
            roots[count] = (FormRoot){.number = numbers[i].items + j, .form = i, .sign_after = sign};
            enclose(roots + count++);
        }
    }
    qsort(roots, (size_t)count, sizeof *roots, compare_roots);
    add_gates(&circuit, &s->formula, -1);
    *line = (Line){.inside = NEW(bool, 2 * count + 1)};
    walk(line, &circuit, roots, count);
    for (slong i = 0; i < s->count; i++) algebraics_clear(numbers + i);
    flint_free(numbers);
    flint_free(roots);
    flint_free(circuit.gates);
    flint_free(circuit.first_atom);
    flint_free(circuit.signs);
}

void line_clear(Line *line) {
    algebraics_clear(&line->points);
    flint_free(line->inside);
}

slong line_components(const Line *line) {
    slong components = 0;
    for (slong i = 0; i <= 2 * line->points.count; i++)
        components += line->inside[i] && !(i && line->inside[i - 1]);
    return components;
}

slong line_borel_moore(const Line *line) {
    slong sum = 0;
    for (slong i = 0; i <= 2 * line->points.count; i++) sum -= line->inside[i] ? parity_sign(i) : 0;
    return sum;
}
