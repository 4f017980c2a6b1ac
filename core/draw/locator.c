#include "draw/locator.h"

#include <math.h>

#include "draw/arc.h"
#include "draw/surd.h"

/* A resultant of two quadrics has degree 4. */
enum { POWERS = 5, MONOMIALS = POWERS * POWERS * POWERS };

static LocatorPolynomial *add_polynomial(FaceLocator *locator, slong axis) {
    LocatorPolynomial *f = PUSH(locator->polynomials, locator->polynomial_count);
    f->axis = axis;
    return f;
}

/* Adds the coordinate minus the value, and gives its number. */
static slong add_threshold(FaceLocator *locator, slong axis, double value) {
    LocatorPolynomial *f = add_polynomial(locator, axis);
    *PUSH(f->terms, f->count) = (LocatorTerm){.coefficient = -value};
    LocatorTerm *linear = PUSH(f->terms, f->count);
    linear->coefficient = 1;
    linear->exponents[axis] = 1;
    return locator->polynomial_count - 1;
}

/* Each coefficient of a factor, as a polynomial in the system's number. On the sphere w is 1. */
static void collect_coefficients(fmpz_poly_struct *coefficients, const Mpoly *factor, const Position *p) {
    ulong *exponents = NEW(ulong, p->cad.depth);
    for (slong t = 0; t < factor->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, factor, t, &p->cad.ring);
        slong monomial = 0;
        for (slong level = p->cad.depth - 1; level >= p->plane.level; level--)
            monomial = POWERS * monomial + (slong)exponents[level];
        const slong power = p->set->parameter == PARAMETER_NONE ? 0 : (slong)exponents[0];
        fmpz_poly_set_coeff_fmpz(coefficients + monomial, power, factor->coeffs + t);
    }
    flint_free(exponents);
}

static void add_factor(FaceLocator *locator, Position *p, slong axis, const Mpoly *factor) {
    fmpz_poly_struct coefficients[MONOMIALS];
    arb_ptr balls = _arb_vec_init(MONOMIALS);
    slong bits = -ARF_PREC_EXACT;
    for (slong m = 0; m < MONOMIALS; m++) fmpz_poly_init(coefficients + m);
    collect_coefficients(coefficients, factor, p);
    for (slong m = 0; m < MONOMIALS; m++) {
        coefficient_get_ball(balls + m, coefficients + m, &p->cad.number);
        bits = FLINT_MAX(bits, arf_abs_bound_lt_2exp_si(arb_midref(balls + m)));
        fmpz_poly_clear(coefficients + m);
    }
    LocatorPolynomial *f = add_polynomial(locator, axis);
    for (slong m = 0; m < MONOMIALS; m++) {
        if (arb_is_zero(balls + m)) continue;
        arb_mul_2exp_si(balls + m, balls + m, -bits);
        *PUSH(f->terms, f->count) =
            (LocatorTerm){.coefficient = arf_get_d(arb_midref(balls + m), ARF_RND_NEAR),
                          .exponents = {m % POWERS, m / POWERS % POWERS, m / POWERS / POWERS}};
    }
    _arb_vec_clear(balls, MONOMIALS);
}

/* Adds the factors in y or in z, and gives the number of the first. */
static slong add_factors(FaceLocator *locator, Position *p, slong axis) {
    const Level *level = p->cad.levels + p->plane.level + axis;
    for (slong i = 0; i < level->count; i++) add_factor(locator, p, axis, level->factors[i].poly);
    return locator->polynomial_count - level->count;
}

/* A binary search among so many cuts in order, which leads to one of the outcomes around them. */
static slong add_search(FaceLocator *locator, const LocatorTest *cuts, const slong *outcomes, slong count) {
    if (count == 0) return *outcomes;
    const slong middle = count / 2;
    LocatorTest test = cuts[middle];
    test.below = add_search(locator, cuts, outcomes, middle);
    test.above = add_search(locator, cuts + middle + 1, outcomes + middle + 1, count - middle - 1);
    *PUSH(locator->tests, locator->test_count) = test;
    return locator->test_count - 1;
}

static slong add_stack(FaceLocator *locator, const Cellulation *c, slong base_cell, slong first_factor) {
    const CellStack *stack = stack_over(c, base_cell);
    LocatorTest *cuts = NEW(LocatorTest, stack->sections);
    slong *sectors = NEW(slong, stack->sections + 1);
    for (slong i = 0; i < stack->sections; i++)
        cuts[i] = (LocatorTest){.polynomial = first_factor + stack->root_on[i].factor,
                                .root = stack->root_on[i].root};
    for (slong i = 0; i <= stack->sections; i++) sectors[i] = -1 - (c->first[base_cell] + 2 * i);
    const slong search = add_search(locator, cuts, sectors, stack->sections);
    flint_free(cuts);
    flint_free(sectors);
    return search;
}

/* For each face of the chart, the search along z. On the sphere z is 1 / w, which tells antipodes apart. */
static slong *add_searches_in_z(FaceLocator *locator, Cellulation *c) {
    const bool vertical = position_has_vertical(&c->position);
    const slong first = vertical ? add_factors(locator, &c->position, 2) : add_threshold(locator, 2, 0);
    slong *searches = NEW(slong, position_cell_count(&c->position));
    for (slong i = 0; i < c->base.complex.count; i++) {
        const BaseCell *base = c->base.cells + i;
        if (c->base.complex.cells[i].dimension < 2 || base->opposite) continue;
        if (vertical) {
            searches[base->chart_cell] = add_stack(locator, c, i, first);
        } else {
            const slong antipodes[2] = {-1 - cell_antipode(c, c->first[i]), -1 - c->first[i]};
            searches[base->chart_cell] =
                add_search(locator, &(LocatorTest){.polynomial = first}, antipodes, 1);
        }
    }
    return searches;
}

/* The faces that meet an even column, upwards. */
typedef struct {
    slong *faces, count;
} Column;

/* A face that begins in the column knows the branch below it. The others keep their order. */
static Column next_column(const Plane *plane, slong column, const Branch *branches, slong count,
                          Column last) {
    Column next = {.faces = NEW(slong, count + 1), .count = count + 1};
    bool *taken = NEW(bool, next.count);
    for (slong face = 0; face < plane->complex.count; face++) {
        const Site *site = plane->sites + face;
        if (plane->complex.cells[face].dimension < 2 || site->column != column) continue;
        slong place = count;
        while (place && (branches[place - 1].factor != site->below.factor ||
                         branches[place - 1].root != site->below.root))
            place--;
        next.faces[place] = face;
        taken[place] = true;
    }
    for (slong i = 0, place = 0; i < last.count; i++) {
        if (plane->sites[last.faces[i]].last_column < column) continue;
        while (taken[place]) place++;
        next.faces[place++] = last.faces[i];
    }
    flint_free(taken);
    return next;
}

/* The branches over an even column, upwards. No two of them meet there. */
static Branch *branches_over(slong *count, Plane *plane, slong column) {
    Cell *cursor = plane_visit_column(plane, column);
    Fibre fibre;
    fibre_init(&fibre, cursor);
    *count = fibre.sections.count;
    Branch *branches = NEW(Branch, *count);
    slong *roots = NEW(slong, fibre.slice_count);
    for (slong i = 0; i < *count; i++) {
        const slong factor = fibre.sections.items[i].hits->factor;
        branches[i] = (Branch){.factor = factor, .root = roots[factor]++};
    }
    flint_free(roots);
    fibre_clear(&fibre, cursor);
    return branches;
}

/* For each even column, the search along y. */
static slong *add_searches_in_y(FaceLocator *locator, Position *p, const slong *searches_in_z) {
    const slong first = add_factors(locator, p, 1), columns = p->plane.columns.sections.count + 1;
    slong *searches = NEW(slong, columns);
    Column last = {0};
    for (slong i = 0; i < columns; i++) {
        slong count;
        Branch *branches = branches_over(&count, &p->plane, 2 * i);
        const Column column = next_column(&p->plane, 2 * i, branches, count, last);
        LocatorTest *cuts = NEW(LocatorTest, count);
        slong *outcomes = NEW(slong, count + 1);
        for (slong j = 0; j < count; j++)
            cuts[j] = (LocatorTest){.polynomial = first + branches[j].factor, .root = branches[j].root};
        for (slong j = 0; j <= count; j++) outcomes[j] = searches_in_z[column.faces[j]];
        searches[i] = add_search(locator, cuts, outcomes, count);
        flint_free(branches);
        flint_free(cuts);
        flint_free(outcomes);
        flint_free(last.faces);
        last = column;
    }
    flint_free(last.faces);
    return searches;
}

static void add_search_in_x(FaceLocator *locator, Plane *plane, const slong *searches_in_y) {
    const slong count = plane->columns.sections.count;
    LocatorTest *cuts = NEW(LocatorTest, count);
    for (slong i = 0; i < count; i++)
        cuts[i].polynomial = add_threshold(locator, 0, column_abscissa(plane, 2 * i + 1));
    add_search(locator, cuts, searches_in_y, count);
    flint_free(cuts);
}

static int compare_faces(const void *first, const void *second) {
    const LocatorFace *a = first, *b = second;
    return a->low != b->low ? (a->low > b->low) - (a->low < b->low)
                            : (a->high > b->high) - (a->high < b->high);
}

static void add_faces(FaceLocator *locator, const Drawing *d) {
    LocatorFace *sides = NEW(LocatorFace, d->count);
    for (slong i = 0; i < d->count; i++) sides[i].low = sides[i].high = d->cells[i].source;
    for (const DrawnCell *cell = d->cells; cell < d->cells + d->count; cell++) {
        for (slong b = 0; cell->dimension == 3 && b < cell->boundary_count; b++) {
            LocatorFace *face = sides + cell->boundary[b];
            if (face->low == d->cells[cell->boundary[b]].source) face->low = cell->source;
            else face->high = cell->source;
        }
    }
    slong count = 0;
    for (slong i = 0; i < d->count; i++) {
        sides[i].component = d->cells[i].component;
        if (d->cells[i].dimension == 2 && d->cells[i].member) sides[count++] = sides[i];
    }
    qsort(sides, (size_t)count, sizeof *sides, compare_faces);
    LocatorFace *last = NULL;
    for (const LocatorFace *face = sides; face < sides + count; face++) {
        if (!last || compare_faces(last, face)) {
            last = PUSH(locator->faces, locator->face_count);
            *last = *face;
        } else if (last->component != face->component) {
            last->component = NO_COMPONENT;
        }
    }
    flint_free(sides);
}

static void set_chart(FaceLocator *locator, const Position *p) {
    const slong n = p->frame->r, on_sphere = !position_has_vertical(p);
    fmpz_mat_t inverse;
    fmpz_t denominator;
    fmpz_mat_init(inverse, n, n);
    fmpz_init(denominator);
    fmpz_mat_inv(inverse, denominator, p->frame);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++)
            locator->chart[i][j + on_sphere] = fmpz_get_d(AT(inverse, i, j)) / fmpz_get_d(denominator);
    if (on_sphere) locator->chart[3][0] = 1;
    fmpz_mat_clear(inverse);
    fmpz_clear(denominator);
}

static bool has_low_degrees(const Position *p) {
    for (slong level = p->plane.level + 1; level < p->cad.depth; level++)
        for (slong i = 0; i < p->cad.levels[level].count; i++)
            for (slong v = p->plane.level; v <= level; v++)
                if (fmpz_mpoly_degree_si(p->cad.levels[level].factors[i].poly, v, &p->cad.ring) >= POWERS)
                    return false;
    return true;
}

FaceLocator locator_new(Drawing *d) {
    FaceLocator locator = {0};
    Position *p = &d->cellulation.position;
    if (!has_low_degrees(p)) return locator;
    set_chart(&locator, p);
    slong *in_z = add_searches_in_z(&locator, &d->cellulation);
    slong *in_y = add_searches_in_y(&locator, p, in_z);
    add_search_in_x(&locator, &p->plane, in_y);
    add_faces(&locator, d);
    flint_free(in_z);
    flint_free(in_y);
    return locator;
}

void locator_clear(FaceLocator *locator) {
    for (slong i = 0; i < locator->polynomial_count; i++) flint_free(locator->polynomials[i].terms);
    flint_free(locator->polynomials);
    flint_free(locator->tests);
    flint_free(locator->faces);
}

/* In one variable. The degree of zero is -1. */
typedef struct {
    double coefficients[POWERS];
    slong degree;
} SturmPolynomial;

static void trim(SturmPolynomial *f) {
    while (f->degree >= 0 && f->coefficients[f->degree] == 0) f->degree--;
}

static bool is_negative_at(const SturmPolynomial *f, double t) {
    double value = 0;
    for (slong i = f->degree; i >= 0; i--) value = value * t + f->coefficients[i];
    return value < 0;
}

static bool starts_negative(const SturmPolynomial *f) {
    return (f->coefficients[f->degree] < 0) != (f->degree % 2);
}

static SturmPolynomial negated_remainder(SturmPolynomial f, const SturmPolynomial *divisor) {
    /* A difference that is less than this share of its terms is only their rounding. */
    static const double NOISE = 1e-13;
    for (; f.degree >= divisor->degree; f.degree--) {
        const double quotient = f.coefficients[f.degree] / divisor->coefficients[divisor->degree];
        for (slong i = 0; i < divisor->degree; i++) {
            double *entry = f.coefficients + f.degree - divisor->degree + i;
            const double term = quotient * divisor->coefficients[i];
            *entry = fabs(*entry - term) < NOISE * fabs(term) ? 0 : *entry - term;
        }
    }
    for (slong i = 0; i <= f.degree; i++) f.coefficients[i] = -f.coefficients[i];
    trim(&f);
    return f;
}

/* By Sturm's theorem. */
static slong roots_below(const LocatorPolynomial *polynomial, const double at[3]) {
    SturmPolynomial f = {.degree = POWERS - 1};
    for (const LocatorTerm *term = polynomial->terms; term < polynomial->terms + polynomial->count; term++) {
        double value = term->coefficient;
        for (slong axis = 0; axis < polynomial->axis; axis++)
            for (slong e = 0; e < term->exponents[axis]; e++) value *= at[axis];
        f.coefficients[term->exponents[polynomial->axis]] += value;
    }
    trim(&f);
    SturmPolynomial next = {.degree = f.degree - 1};
    for (slong i = 1; i <= f.degree; i++) next.coefficients[i - 1] = (double)i * f.coefficients[i];
    slong count = 0;
    while (next.degree >= 0) {
        count += starts_negative(&f) != starts_negative(&next);
        count -= is_negative_at(&f, at[polynomial->axis]) != is_negative_at(&next, at[polynomial->axis]);
        const SturmPolynomial remainder = negated_remainder(f, &next);
        f = next;
        next = remainder;
    }
    return count;
}

static slong cell_at(const FaceLocator *locator, const double point[3], double step) {
    double image[4];
    for (slong i = 0; i < 4; i++) {
        const double *row = locator->chart[i];
        image[i] = row[0] + row[1] * point[0] + row[2] * point[1] + row[3] * (point[2] + step);
    }
    const double at[3] = {image[1] / image[0], image[2] / image[0], image[3] / image[0]};
    slong next = locator->test_count - 1;
    while (next >= 0) {
        const LocatorTest *test = locator->tests + next;
        next =
            roots_below(locator->polynomials + test->polynomial, at) > test->root ? test->above : test->below;
    }
    return -1 - next;
}

slong locator_component(const FaceLocator *locator, const double point[3]) {
    /* How far to either side of the face its cells are sought: further only where rounding hides them. */
    static const double STEPS[] = {1e-11, 1e-8};
    for (size_t i = 0; locator->face_count && i < sizeof STEPS / sizeof *STEPS; i++) {
        const slong before = cell_at(locator, point, -STEPS[i]), behind = cell_at(locator, point, STEPS[i]);
        const LocatorFace key = {.low = FLINT_MIN(before, behind), .high = FLINT_MAX(before, behind)};
        const LocatorFace *face =
            bsearch(&key, locator->faces, (size_t)locator->face_count, sizeof key, compare_faces);
        if (face) return face->component;
    }
    return NO_COMPONENT;
}
