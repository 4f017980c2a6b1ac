#include "reduce/reduce.h"

#include "algebra/partition.h"
#include "floating/definite.h"
#include "floating/verified_inertia.h"

static void make_empty(System *s) {
    formula_clear(&s->formula);
    s->formula.kind = FORMULA_OR;
}

void impose(System *s, const fmpz_mat_t rows) {
    fmpz_mat_struct *work = matrices_new(3, 0), *rotated = work, *kernel = work + 1, *basis = work + 2;
    const slong n = s->n, turn = s->space == SPACE_AFFINE;
    /* With X0 last, only the last basis vector can leave the equator; it becomes the first. */
    matrix_reset(rotated, rows->r, n);
    for (slong i = 0; i < rows->r * n; i++)
        fmpz_set(AT(rotated, i / n, i % n), AT(rows, i / n, (i + turn) % n));
    matrix_kernel(kernel, rotated);
    matrix_reset(basis, n, kernel->c);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < kernel->c; j++)
            fmpz_set(AT(basis, (i + turn) % n, (j + turn) % kernel->c), AT(kernel, i, j));
    if (!basis->c || (turn && fmpz_is_zero(AT(basis, 0, 0)))) make_empty(s);
    else system_restrict(s, basis);
    matrices_free(work, 3);
}

static int possible_signs(const System *s, const fmpz_mat_t form) {
    if (matrix_is_plainly_indefinite(form)) return SIGNS_ANY;
    const Inertia inertia = matrix_inertia(form);
    slong zeros_at_infinity = 0;
    if (inertia.positive && inertia.negative) return SIGNS_ANY;
    if (inertia.zero && s->space == SPACE_AFFINE) {
        fmpz_mat_t top;
        fmpz_mat_init(top, 0, 0);
        matrix_drop_first(top, form, 1);
        zeros_at_infinity = matrix_inertia(top).zero;
        fmpz_mat_clear(top);
    }
    return (inertia.positive ? SIGN_POSITIVE : SIGN_NEGATIVE) |
           (inertia.zero > zeros_at_infinity ? SIGN_ZERO : 0);
}

typedef struct {
    slong form;
    int possible;
    bool changed;
} Narrowing;

static void narrow_atom(void *context, Formula *atom) {
    Narrowing *narrowing = context;
    const int allowed = atom->signs & narrowing->possible;
    if (atom->form != narrowing->form || (allowed && allowed != narrowing->possible)) return;
    atom->signs = allowed ? SIGNS_ANY : 0;
    narrowing->changed = true;
}

bool reduce_semidefinite(Problem *problem) {
    System *s = &problem->system;
    for (slong i = 0; s->layers == 1 && i < s->count; i++) {
        Narrowing narrowing = {i, possible_signs(s, s->forms + i), false};
        formula_each_atom(&s->formula, narrow_atom, &narrowing);
        if (narrowing.changed) return true;
        if ((system_required_signs(s, i) & narrowing.possible) != SIGN_ZERO ||
            narrowing.possible == SIGNS_ANY)
            continue;
        impose(s, s->forms + i);
        return true;
    }
    return false;
}

static bool is_equation(const System *s, slong i) { return system_required_signs(s, i) == SIGN_ZERO; }

/* Whether the entries of a form from row and column `first` on are free of the parameter. */
static bool is_fixed(const System *s, slong form, slong first) {
    for (slong e = 1; e < s->layers; e++)
        for (slong i = first; i < s->n; i++)
            if (!_fmpz_vec_is_zero(AT(system_form(s, form) + e, i, first), s->n - first)) return false;
    return true;
}

bool reduce_linear_equation(Problem *problem) {
    System *s = &problem->system;
    slong *chosen = NEW(slong, s->count), count = 0;
    for (slong i = 0; s->space == SPACE_AFFINE && i < s->count; i++)
        if (is_equation(s, i) && form_is_linear(system_form(s, i)) && is_fixed(s, i, 0)) chosen[count++] = i;
    fmpz_mat_t rows;
    fmpz_mat_init(rows, count, s->n);
    for (slong i = 0; i < count; i++) form_linear_part(AT(rows, i, 0), system_form(s, chosen[i]));
    if (count) impose(s, rows);
    fmpz_mat_clear(rows), flint_free(chosen);
    return count > 0;
}

/* With u and v two rows that span it, a form of rank 2 is a multiple of c u^2 - 2 b u v + a v^2, where
 * a, b, c are the entries that those rows share. */
static bool factor_form(fmpz_mat_t factors, const fmpz_mat_t form) {
    const slong n = form->r;
    slong *rows = NEW(slong, n);
    fmpz *work = _fmpz_vec_init(2), *root = work, *weight = work + 1;
    bool splits = matrix_rank_lower_bound(form) == 2 && matrices_essential(rows, form, 1, n) == 2;
    if (splits) {
        const fmpz *u = AT(form, rows[0], 0), *v = AT(form, rows[1], 0);
        const fmpz *a = u + rows[0], *b = u + rows[1], *c = v + rows[1];
        fmpz_mul(root, b, b), fmpz_submul(root, a, c);
        splits = fmpz_is_square(root);
        if (splits) fmpz_sqrt(root, root);
        if (fmpz_sgn(b) < 0) fmpz_neg(root, root);
        /* With w = b + root != 0, the product (c u - w v)(w u - a v) is w times that. */
        fmpz_add(weight, b, root);
        matrix_reset(factors, 2, n);
        for (slong j = 0; j < n; j++) {
            fmpz_fmms(AT(factors, 0, j), c, u + j, weight, v + j);
            fmpz_fmms(AT(factors, 1, j), weight, u + j, a, v + j);
        }
    }
    flint_free(rows), _fmpz_vec_clear(work, 2);
    return splits;
}

bool find_split_equation(fmpz_mat_t factors, const System *s) {
    for (slong i = 0; s->layers == 1 && i < s->count; i++)
        if (is_equation(s, i) && factor_form(factors, s->forms + i)) return true;
    return false;
}

/* form = |a| form - sign(a) b equation: the same sign wherever the equation holds. */
static void cancel(fmpz_mat_t form, const fmpz_t b, const fmpz_mat_t equation, const fmpz_t a) {
    fmpz_t factor;
    fmpz_init_set(factor, b);
    fmpz_mat_scalar_mul_fmpz(form, form, a);
    fmpz_mat_scalar_submul_fmpz(form, equation, factor);
    if (fmpz_sgn(a) < 0) fmpz_mat_neg(form, form);
    fmpz_clear(factor);
}

/* The place of the first non-zero entry from row and column `first` on, or -1. */
static slong first_entry(const fmpz_mat_t form, slong first) {
    for (slong i = first; i < form->r; i++)
        for (slong j = i; j < form->r; j++)
            if (!fmpz_is_zero(AT(form, i, j))) return i * form->r + j;
    return -1;
}

bool reduce_by_equations(Problem *problem) {
    System *s = &problem->system;
    const slong n = s->n, first = s->space == SPACE_AFFINE;
    bool any = false, changed = false;
    for (slong i = 0; i < s->count; i++) any |= is_equation(s, i);
    if (!any || s->layers > 1 || s->count < 2) return false;
    System reduced = system_copy(s);
    for (slong e = 0; e < s->count; e++) {
        const slong place = is_equation(s, e) ? first_entry(reduced.forms + e, first) : -1;
        for (slong i = 0; place >= 0 && i < s->count; i++)
            if (i > e || !is_equation(s, i)) {
                cancel(reduced.forms + i, AT(reduced.forms + i, place / n, place % n), reduced.forms + e,
                       AT(reduced.forms + e, place / n, place % n));
                matrix_make_primitive(reduced.forms + i);
            }
    }
    for (slong i = 0; i < s->count; i++) {
        if (first_entry(reduced.forms + i, first) >= 0 || first_entry(s->forms + i, first) < 0) continue;
        fmpz_mat_swap(s->forms + i, reduced.forms + i);
        changed = true;
    }
    system_clear(&reduced);
    return changed;
}

bool holds_at_origin(const System *s) {
    int *signs = NEW(int, s->count);
    for (slong i = 0; i < s->count; i++) signs[i] = SIGN_ZERO;
    const bool holds = formula_truth(&s->formula, signs) > 0;
    flint_free(signs);
    return holds;
}

static void keep_coordinates(System *s, const slong *indices, slong count) {
    for (slong m = 0; m < system_matrices(s); m++)
        matrix_principal(s->forms + m, s->forms + m, indices, count);
    s->n = count;
}

/* An affine set is a product with the kernel. On the sphere it is a join with the kernel's sphere,
 * which belongs to the set if the origin does. */
bool reduce_kernel(Problem *problem) {
    System *s = &problem->system;
    slong *indices = NEW(slong, s->n + 1), *kept = indices + 1;
    slong count = matrices_essential(kept, s->forms, system_matrices(s), s->n);
    if (s->space == SPACE_AFFINE && (!count || kept[0])) kept--, count++;
    const slong dimension = s->n - count;
    if (dimension) keep_coordinates(s, kept, count);
    if (s->space != SPACE_AFFINE && holds_at_origin(s))
        problem->offset += problem->scale * (1 - parity_sign(dimension));
    if (!problem->ordinary) problem->scale *= parity_sign(dimension);
    flint_free(indices);
    return dimension > 0;
}

/* The rows of all the matrices from `first_row` on, without column 0 in affine space. */
static void stack_rows(fmpz_mat_t stacked, const System *s, const fmpz_mat_struct *matrices, slong count,
                       slong first_row) {
    const slong first = s->space == SPACE_AFFINE, height = s->n - first_row;
    matrix_reset(stacked, count * height, s->n - first);
    for (slong i = 0; i < stacked->r; i++)
        _fmpz_vec_set(AT(stacked, i, 0), AT(matrices + i / height, first_row + i % height, first),
                      stacked->c);
}

static bool substitute_direction(System *s, const fmpz *slopes) {
    slong e = 0;
    while (e < s->count && (!is_equation(s, e) || fmpz_is_zero(slopes + e))) e++;
    if (e == s->count) return false;
    for (slong i = 0; i < s->count; i++)
        if (i != e) cancel(s->forms + i, slopes + i, s->forms + e, slopes + e);
    fmpz_mat_zero(s->forms + e);
    return true;
}

/* The fibres are intervals, so the projection is a homotopy equivalence onto its image. */
static bool project_direction(System *s, const fmpz *slopes) {
    const slong count = s->count;
    int *bounds = NEW(int, count); /* 1 for an upper bound, -1 for a lower one */
    slong uppers = 0, lowers = 0;
    bool possible = true;
    for (slong i = 0; i < count; i++) {
        const int signs = system_required_signs(s, i) & SIGNS_NE;
        bounds[i] = fmpz_sgn(slopes + i) * (signs == SIGN_NEGATIVE ? 1 : -1);
        possible &= !bounds[i] || signs != SIGNS_NE;
        uppers += bounds[i] > 0, lowers += bounds[i] < 0;
    }
    possible &= uppers * lowers <= uppers + lowers && formula_is_conjunction(&s->formula);
    for (slong i = 0; possible && i < count * count; i++) {
        const slong upper = i / count, lower = i % count;
        if (bounds[upper] <= 0 || bounds[lower] >= 0) continue;
        const int signs = system_required_signs(s, upper) & (system_required_signs(s, lower) | SIGNS_NE);
        fmpz_mat_struct *form = system_add_form(s);
        fmpz_mat_set(form, s->forms + upper);
        cancel(form, slopes + upper, s->forms + lower, slopes + lower);
        formula_add(&s->formula, formula_atom(s->count - 1, signs));
    }
    for (Formula *part = s->formula.parts; possible && part < s->formula.parts + s->formula.count; part++)
        if (part->form < count && bounds[part->form]) part->signs = SIGNS_ANY;
    flint_free(bounds);
    return possible;
}

bool reduce_linear_direction(Problem *problem) {
    System *s = &problem->system;
    if (s->space != SPACE_AFFINE || s->layers > 1) return false;
    const slong n = s->n, count = s->count;
    System top = system_at_infinity(s);
    slong *indices = NEW(slong, n);
    fmpz_mat_struct *work = matrices_new(2, 0), *kernel = work + 1;
    if (matrices_essential(indices, top.forms, count, top.n) < top.n)
        stack_rows(work, s, s->forms, count, 1), matrix_kernel(kernel, work);
    fmpz *slopes = _fmpz_vec_init(count);
    bool done = false;
    for (slong v = 0; !done && v < kernel->c; v++) {
        slong dropped = 0;
        _fmpz_vec_zero(slopes, count);
        for (slong j = 1; j < n; j++) {
            for (slong i = 0; i < count; i++)
                fmpz_addmul(slopes + i, AT(s->forms + i, 0, j), AT(kernel, j - 1, v));
            if (!fmpz_is_zero(AT(kernel, j - 1, v))) dropped = j;
        }
        done = substitute_direction(s, slopes) || (problem->ordinary && project_direction(s, slopes));
        for (slong j = 0; j < n - 1; j++) indices[j] = j + (j >= dropped);
        if (done) keep_coordinates(s, indices, n - 1);
    }
    _fmpz_vec_clear(slopes, count), matrices_free(work, 2), system_clear(&top), flint_free(indices);
    return done;
}

/* Appends, as rows, a basis of the linear forms on which a constraint depends. */
static void add_dependence(fmpz_mat_t rows, const System *s, const Formula *constraint) {
    bool *used = NEW(bool, s->count);
    fmpz_mat_struct *views = NEW(fmpz_mat_struct, system_matrices(s)), *work = matrices_new(3, 0),
                    *echelon = work + 1, *longer = work + 2;
    slong count = 0, *pivots = NEW(slong, s->n);
    fmpz_t denominator;
    fmpz_init(denominator);
    formula_mark_forms(used, constraint);
    for (slong m = 0; m < system_matrices(s); m++)
        if (used[m / s->layers]) views[count++] = s->forms[m];
    stack_rows(work, s, views, count, 0);
    const slong rank = matrix_echelon(echelon, denominator, pivots, work);
    matrix_make_primitive(echelon);
    matrix_reset(longer, rows->r + rank, rows->c);
    for (slong i = 0; i < longer->r; i++)
        _fmpz_vec_set(AT(longer, i, 0), i < rows->r ? AT(rows, i, 0) : AT(echelon, i - rows->r, 0), rows->c);
    fmpz_mat_swap(rows, longer);
    matrices_free(work, 3), fmpz_clear(denominator), flint_free(used), flint_free(views), flint_free(pivots);
}

/* The groups are the connected components of the matroid of those linear forms. */
slong *independent_groups(const System *s) {
    const slong count = s->formula.count, k = s->n - (s->space == SPACE_AFFINE);
    slong *groups = partition_new(count), *owners = NULL, total = 0, *pivots = NEW(slong, k);
    bool entangled = count < 2;
    for (slong i = 0; !entangled && i < s->count; i++)
        entangled = matrix_rank_lower_bound(system_form(s, i)) == s->n;
    for (slong i = 1; entangled && i < count; i++) partition_join(groups, 0, i);
    fmpz_mat_struct *work = matrices_new(3, 0), *columns = work + 1, *echelon = work + 2;
    fmpz_t denominator;
    fmpz_init(denominator);
    matrix_reset(work, 0, k);
    for (slong i = 0; !entangled && i < count; i++)
        for (add_dependence(work, s, s->formula.parts + i); total < work->r;) *PUSH(owners, total) = i;
    matrix_reset(columns, k, total);
    fmpz_mat_transpose(columns, work);
    for (slong row = matrix_echelon(echelon, denominator, pivots, columns) - 1; row >= 0; row--)
        for (slong j = 0; j < total; j++)
            if (!fmpz_is_zero(AT(echelon, row, j))) partition_join(groups, owners[pivots[row]], owners[j]);
    matrices_free(work, 3), fmpz_clear(denominator), flint_free(owners), flint_free(pivots);
    return groups;
}

bool proved_bounded(const System *s) {
    fmpz_mat_struct *tops = matrices_new(s->count, 0);
    int *signs = NEW(int, s->count);
    slong count = 0;
    for (slong i = 0; i < s->count; i++) {
        const int allowed = system_required_signs(s, i) & SIGNS_NE;
        if (allowed == SIGNS_NE || !is_fixed(s, i, 1) || form_is_linear(system_form(s, i))) continue;
        matrix_drop_first(tops + count, system_form(s, i), 1);
        signs[count++] = (allowed == SIGN_NEGATIVE) - (allowed == SIGN_POSITIVE);
    }
    const bool bounded = s->n == 1 || (count && definite_combination_exists(tops, signs, count, s->n - 1));
    matrices_free(tops, s->count), flint_free(signs);
    return bounded;
}
