/* Linear inequalities may contradict each other, imply an equation, or imply one of themselves. Exact linear
 * programming finds which. Quadrics count as linear in the quadratic parts that they share. The set stays the
 * same, so everything is kept. */
#include "algebra/polyhedron.h"
#include "reduce/forms.h"
#include "reduce/half_spaces.h"
#include "reduce/reduction.h"
#include "reduce/shared.h"

/* Beyond this many entries, a program for each inequality costs more than it saves. */
enum { MOST_ENTRIES_TO_PRUNE = 400 };

/* direction . x + offset <= 0, with a primitive direction. */
typedef struct {
    fmpz *direction;
    slong length, row;
    fmpq offset;
    bool strict;
} Bound;

static int compare_directions(const Bound *a, const Bound *b) {
    for (slong j = 0; j < a->length; j++) {
        const int order = fmpz_cmp(a->direction + j, b->direction + j);
        if (order) return order;
    }
    return 0;
}

/* Of parallel bounds, the strongest comes first. */
static int compare_bounds(const void *left, const void *right) {
    const Bound *a = left, *b = right;
    int order = compare_directions(a, b);
    if (!order) order = fmpq_cmp(&b->offset, &a->offset);
    return order ? order : b->strict - a->strict;
}

static bool drop_parallel(System *s, const HalfSpaces *h) {
    const slong count = half_spaces_count(h), length = s->n - 1;
    Bound *bounds = NEW(Bound, count);
    fmpz *directions = _fmpz_vec_init(count * length);
    for (slong i = 0; i < count; i++) {
        Bound *bound = bounds + i;
        *bound =
            (Bound){.direction = directions + i * length, .length = length, .row = i, .strict = h->strict[i]};
        _fmpz_vec_content(fmpq_denref(&bound->offset), AT(h->normals, i, 1), length);
        _fmpz_vec_scalar_divexact_fmpz(bound->direction, AT(h->normals, i, 1), length,
                                       fmpq_denref(&bound->offset));
        fmpz_set(fmpq_numref(&bound->offset), AT(h->normals, i, 0));
    }
    qsort(bounds, (size_t)count, sizeof(Bound), compare_bounds);
    bool changed = false;
    for (slong i = 1; i < count; i++) {
        if (compare_directions(bounds + i - 1, bounds + i)) continue;
        s->formula.parts[h->parts[bounds[i].row]].signs = SIGNS_ANY;
        changed = true;
    }
    for (slong i = 0; i < count; i++) fmpq_clear(&bounds[i].offset);
    _fmpz_vec_clear(directions, count * length);
    flint_free(bounds);
    return changed;
}

/* An inequality that is tight on the whole closed cone is an equation, or cannot be strict. */
static bool find_equations(System *s, const HalfSpaces *h) {
    fmpz *point = _fmpz_vec_init(s->n);
    bool changed = false;
    const bool solved = polyhedron_interior(point, h->normals);
    for (slong i = h->normals->r - 1; solved && i >= 0 && !formula_is_false(&s->formula); i--) {
        if (vector_dot_sign(AT(h->normals, i, 0), point, s->n)) continue;
        if (h->strict[i]) system_make_empty(s);
        else s->formula.parts[h->parts[i]].signs = SIGN_ZERO;
        changed = true;
    }
    _fmpz_vec_clear(point, s->n);
    return changed;
}

/* An inequality is implied if its negation contradicts those that are still there. */
static bool drop_implied(System *s, HalfSpaces *h) {
    bool changed = false;
    for (slong i = 0; i < half_spaces_count(h); i++) {
        fmpz *row = AT(h->normals, i, 0);
        _fmpz_vec_neg(row, row, s->n);
        h->strict[i] = !h->strict[i];
        const bool implied = polyhedron_point(NULL, h->normals, h->strict) == LP_INFEASIBLE;
        _fmpz_vec_scalar_mul_si(row, row, s->n, implied ? 0 : -1);
        h->strict[i] = !implied && !h->strict[i];
        if (implied) s->formula.parts[h->parts[i]].signs = SIGNS_ANY;
        changed |= implied;
    }
    return changed;
}

static bool prune(System *s) {
    HalfSpaces h CLEARED_BY(half_spaces_clear);
    half_spaces_init(&h, s);
    const slong rows = h.normals->r;
    const bool dependent = rows > 2 && (rows > s->n || matrix_rank_lower_bound(h.normals) < rows);
    return dependent && (drop_parallel(s, &h) || find_equations(s, &h) ||
                         (rows * s->n <= MOST_ENTRIES_TO_PRUNE && drop_implied(s, &h)));
}

static bool apply(Problem *problem) {
    System *s = &problem->system;
    if (s->space != SPACE_AFFINE || s->formula.count < 2) return false;
    if (!shared_quadratic_parts(s)) return prune(s);
    System graph CLEARED_BY(system_clear) = name_quadratic_parts(s);
    const bool changed = prune(&graph);
    if (formula_is_false(&graph.formula)) system_make_empty(s);
    for (slong i = 0; i < s->formula.count; i++) s->formula.parts[i].signs = graph.formula.parts[i].signs;
    return changed;
}

const Reduction LINEAR_INEQUALITIES = {"linear inequalities", ASK_ANYTHING, apply};
