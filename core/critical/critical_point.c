#include "critical/critical_point.h"

#include "algebra/inertia.h"

/* The first draw gives up on a sign at this precision, plus so many times the bits of the coefficients. Each
 * later one goes twice as far. */
enum { MOST_PRECISION = 1024, PRECISION_PER_BIT = 16 };

/* The matrix of K4, at one precision. Its rows are those of x, of the face, and of the walls and barriers. */
typedef struct {
    const PolyTable *table;
    const LagrangeKey *key;
    arb_srcptr x;
    slong precision;
    arb_mat_t matrix;   /* the lower triangle */
    arb_mat_t gradient; /* of F, as a column */
} Bordered;

static void set_gradient(arb_ptr gradient, const Mpoly *f, const Bordered *b) {
    Mpoly *partial = mpolys_new(1, b->table->ring);
    for (slong j = 0; j < b->table->k; j++) {
        fmpz_mpoly_derivative(partial, f, j, b->table->ring);
        mpoly_evaluate_balls(gradient + j, partial, b->x, b->table->ring, b->precision);
    }
    mpolys_free(partial, 1, b->table->ring);
}

static void add_hessian(Bordered *b, const Mpoly *f, const arb_t weight) {
    const slong k = b->table->k;
    Mpoly *partial = mpolys_new(1, b->table->ring);
    arb_ptr row = _arb_vec_init(k);
    for (slong j = 0; j < k; j++) {
        fmpz_mpoly_derivative(partial, f, j, b->table->ring);
        set_gradient(row, partial, b);
        _arb_vec_scalar_addmul(arb_mat_entry(b->matrix, j, 0), row, j + 1, weight, b->precision);
    }
    _arb_vec_clear(row, k);
    mpolys_free(partial, 1, b->table->ring);
}

static void enter_objective(Bordered *b) {
    const Objective *objective = &b->key->objective;
    for (slong j = 0; j < b->table->k; j++) {
        arb_ptr entry = arb_mat_entry(b->gradient, j, 0);
        arb_set_si(entry, objective_entry(objective, j));
        if (objective->kind == OBJECTIVE_DISTANCE) {
            arb_sub(entry, b->x + j, entry, b->precision);
            arb_set_si(arb_mat_entry(b->matrix, j, j), objective->sigma);
        }
        arb_mul_si(entry, entry, objective->sigma, b->precision);
    }
}

static void enter_pole(Bordered *b, slong i, slong row) {
    const Pole pole = lagrange_pole(b->key, i);
    const Mpoly *f = b->table->polys + i;
    arb_ptr border = arb_mat_entry(b->matrix, row, 0), pivot = border + row;
    arb_t weight;
    arb_init(weight);
    mpoly_evaluate_balls(pivot, f, b->x, b->table->ring, b->precision);
    arb_pow_ui(weight, pivot, (ulong)pole.order, b->precision);
    arb_inv(weight, weight, b->precision);
    arb_mul_si(weight, weight, pole.value, b->precision);
    arb_div(pivot, pivot, weight, b->precision);
    arb_div_si(pivot, pivot, pole.order, b->precision);
    set_gradient(border, f, b);
    add_hessian(b, f, weight);
    for (slong j = 0; j < b->table->k; j++)
        arb_addmul(arb_mat_entry(b->gradient, j, 0), border + j, weight, b->precision);
    arb_clear(weight);
}

/* Solves G G^T w = -G grad F, where G is the rows of the face. It fails unless they are
 * proved independent. */
static bool find_multipliers(arb_mat_t w, const Bordered *b) {
    const slong k = b->table->k, size = w->r;
    arb_mat_t rows, columns, gram, right;
    arb_mat_window_init(rows, b->matrix, k, 0, k + size, k);
    arb_mat_init(columns, k, size);
    arb_mat_init(gram, size, size);
    arb_mat_init(right, size, 1);
    arb_mat_transpose(columns, rows);
    arb_mat_mul(gram, rows, columns, b->precision);
    arb_mat_mul(right, rows, b->gradient, b->precision);
    arb_mat_neg(right, right);
    const bool ok = arb_mat_solve(w, gram, right, b->precision);
    arb_mat_window_clear(rows);
    arb_mat_clear(columns);
    arb_mat_clear(gram);
    arb_mat_clear(right);
    return ok;
}

/* Returns whether the signs of the multipliers are known. */
static bool enter_face(Bordered *b, CriticalPoint *point) {
    const uint64_t face = b->key->tight;
    const Mpoly *polys = b->table->polys;
    point->positive = 0;
    if (!face) return true;
    arb_mat_t w;
    arb_mat_init(w, mask_size(face), 1);
    for (slong i = 0, row = b->table->k; i < b->table->count; i++)
        if (mask_has(face, i)) set_gradient(arb_mat_entry(b->matrix, row++, 0), polys + i, b);
    bool known = find_multipliers(w, b);
    for (slong i = 0, row = 0; known && i < b->table->count; i++) {
        if (!mask_has(face, i)) continue;
        arb_srcptr weight = arb_mat_entry(w, row++, 0);
        add_hessian(b, polys + i, weight);
        if (point->piece->signs[i] == SIGN_ZERO) continue;
        known = ball_sign(weight) != 0;
        if (ball_sign(weight) > 0) point->positive |= mask_of(i);
    }
    arb_mat_clear(w);
    return known;
}

static bool classify_at(CriticalPoint *point, slong precision) {
    Lagrange *system = point->system;
    const LagrangeKey *key = &system->key;
    const uint64_t poles = key->walls | key->barriers;
    const slong k = system->table->k, unknowns = fmpz_mpoly_ctx_nvars(&system->ring);
    const slong size = k + mask_size(key->tight | poles);
    arb_ptr balls = _arb_vec_init(unknowns + 1), minor = balls + unknowns;
    solutions_get_balls(balls, &system->solutions, point->solution, precision);
    Bordered b = {.table = system->table, .key = key, .x = balls + system->first, .precision = precision};
    arb_mat_init(b.matrix, size, size);
    arb_mat_init(b.gradient, k, 1);
    enter_objective(&b);
    for (slong i = 0, row = k + mask_size(key->tight); i < system->table->count; i++)
        if (mask_has(poles, i)) enter_pole(&b, i, row++);
    bool simple = enter_face(&b, point);
    if (simple) {
        const Inertia inertia = ball_inertia(b.matrix, minor, precision);
        simple = !inertia.zero;
        point->index = inertia.negative - mask_size(key->tight | key->walls); /* K4 */
    }
    arb_mat_clear(b.matrix);
    arb_mat_clear(b.gradient);
    _arb_vec_clear(balls, unknowns + 1);
    return simple;
}

bool critical_point_classify(CriticalPoint *point) {
    Lagrange *system = point->system;
    const PolyTable *table = system->table;
    const uint64_t others = piece_sides(point->piece) & ~system->key.tight;
    slong bits = 0;
    for (slong i = 0; i < table->count; i++) {
        if (mask_has(others, i) && lagrange_sign(system, point->solution, i) == SIGN_ZERO) return false;
        bits = FLINT_MAX(bits, (slong)mpoly_log_length(table->polys + i));
    }
    const slong most = (MOST_PRECISION + PRECISION_PER_BIT * bits)
                       << FLINT_MAX(system->key.objective.draw, 0);
    for (slong precision = 64; precision <= most; precision *= 2)
        if (classify_at(point, precision)) return true;
    return false;
}

int critical_point_weight(const CriticalPoint *point) {
    int weight = 1;
    for (uint64_t rest = point->system->key.tight; rest; rest &= rest - 1) {
        const slong i = mask_first(rest);
        const int allowed = point->piece->signs[i];
        const int of_multiplier = mask_has(point->positive, i) ? SIGN_POSITIVE : SIGN_NEGATIVE;
        weight *= ((allowed & SIGN_ZERO) != 0) - ((allowed & of_multiplier) != 0);
    }
    return weight;
}

bool critical_point_on_boundary(const CriticalPoint *point) {
    return point->system->key.tight != piece_relations(point->piece, SIGN_ZERO);
}

bool critical_point_in_compact_piece(const CriticalPoint *point) {
    return !point->piece->walls && point->system->key.objective.kind == OBJECTIVE_LINEAR;
}
