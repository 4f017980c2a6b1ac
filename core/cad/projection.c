#include "cad/projection.h"

#include "base/runtime.h"
#include "numbers/field_factor.h"
#include "numbers/roots.h"

bool cad_init(Cad *cad, Parameter parameter, CadEps eps, slong variables, Error *error) {
    const bool infinitesimal = eps == CAD_WITH_EPS;
    const bool compound = parameter_is_compound(parameter);
    const slong first = (parameter != PARAMETER_NONE) + compound, depth = first + infinitesimal + variables;
    if (depth >= MAX_LEVELS)
        return fail(error, "a cylindrical decomposition in %ld variables passes the limit of %d", depth,
                    MAX_LEVELS - 1);
    *cad = (Cad){.levels = NEW(Level, depth), .depth = depth};
    ring_init(&cad->ring, depth);
    algebraic_init(&cad->number);
    Parameter varying = compound ? parameter->beside : parameter;
    if (varying == PARAMETER_REAL) cad->levels[first - 1].role = ROLE_PARAMETER;
    if (varying == PARAMETER_INFINITESIMAL) cad->levels[first - 1].role = ROLE_INFINITESIMAL;
    if (parameter && parameter->is_number) {
        cad->levels[0].role = ROLE_ALGEBRAIC;
        algebraic_set(&cad->number, &parameter->number);
    }
    if (infinitesimal) cad->levels[first].role = ROLE_INFINITESIMAL;
    return true;
}

void factored_clear(Factored *factored) {
    flint_free(factored->uses);
    *factored = (Factored){0};
}

void factored_free(Factored *list, slong count) {
    for (slong i = 0; list && i < count; i++) factored_clear(list + i);
    flint_free(list);
}

void cad_reset(Cad *cad) {
    for (Level *level = cad->levels; level < cad->levels + cad->depth; level++) {
        for (slong i = 0; i < level->count; i++) {
            Factor *factor = level->factors + i;
            fmpz_mpoly_clear(factor->poly, &cad->ring);
            factored_clear(&factor->leading);
            factored_clear(&factor->trailing);
            factored_clear(&factor->discriminant);
            factored_free(factor->resultants, i);
        }
        flint_free(level->factors);
        flint_free(level->table);
        *level = (Level){.role = level->role};
    }
    cad->floor_exponent = 0;
}

void cad_clear(Cad *cad) {
    cad_reset(cad);
    algebraic_clear(&cad->number);
    flint_free(cad->levels);
    fmpz_mpoly_ctx_clear(&cad->ring);
}

/* The sign of f on all the wanted cells, if its coefficients show one: no term can cancel a term that
 * is never zero. Otherwise 0. */
static int evident_sign(const Cad *cad, const Mpoly *f) {
    ulong exponents[MAX_LEVELS];
    bool anchored = false;
    for (slong t = 0; t < f->length; t++) {
        if (fmpz_sgn(f->coeffs + t) != fmpz_sgn(f->coeffs)) return 0;
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, &cad->ring);
        bool positive = true;
        for (slong v = 0; v < cad->depth; v++) {
            if (exponents[v] % 2 && !cad_is_nonnegative(cad, v)) return 0;
            positive &= !exponents[v] || cad->levels[v].role == ROLE_INFINITESIMAL;
        }
        anchored |= positive;
    }
    return anchored ? fmpz_sgn(f->coeffs) : 0;
}

static bool has_number(const Cad *cad) { return cad->depth && cad->levels[0].role == ROLE_ALGEBRAIC; }

/* A polynomial in the infinitesimal alone needs no factors: a bound on its roots is enough. */
static bool is_infinitesimal_only(const Cad *cad, const Mpoly *f) {
    return cad->depth && cad->levels[0].role == ROLE_INFINITESIMAL && mpoly_level(f, &cad->ring) == 0;
}

/* The part of cad_add that leaves the decomposition alone, and so may run in any thread. */
static bool split_polynomial(fmpz_mpoly_factor_t parts, const Cad *cad, const Mpoly *f, Error *error) {
    const int sign = evident_sign(cad, f);
    parts->num = 0;
    fmpz_set_si(parts->constant, sign);
    if (sign || !f->length) return true;
    if (has_number(cad)) return mpoly_factor_in_field(parts, f, &cad->number, &cad->ring, error);
    if (!is_infinitesimal_only(cad, f)) return mpoly_irreducible_factors(parts, f, &cad->ring, error);
    fmpz_one(parts->constant);
    fmpz_mpoly_factor_fit_length(parts, 1, &cad->ring);
    fmpz_mpoly_set(parts->poly, f, &cad->ring);
    fmpz_one(parts->exp);
    parts->num = 1;
    return true;
}

/* The slot of the table that holds f, or that is free for it. */
static slong *find_slot(const Cad *cad, const Level *level, const Mpoly *f) {
    for (uint64_t hash = mpolys_hash(f, 1);; hash++) {
        slong *slot = level->table + hash % (uint64_t)level->table_size;
        if (!*slot || fmpz_mpoly_equal(level->factors[*slot - 1].poly, f, &cad->ring)) return slot;
    }
}

static slong factor_index(Cad *cad, Level *level, const Mpoly *f) {
    if (2 * level->count >= level->table_size) {
        flint_free(level->table);
        level->table_size = 4 * level->count + 8;
        level->table = NEW(slong, level->table_size);
        for (slong i = 0; i < level->count; i++) *find_slot(cad, level, level->factors[i].poly) = i + 1;
    }
    slong *slot = find_slot(cad, level, f);
    if (*slot) return *slot - 1;
    *slot = level->count + 1;
    Factor *factor = PUSH(level->factors, level->count);
    fmpz_mpoly_init(factor->poly, &cad->ring);
    fmpz_mpoly_set(factor->poly, f, &cad->ring);
    return level->count - 1;
}

static int infinitesimal_sign(Cad *cad, const Mpoly *f) {
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    fmpz_mpoly_get_fmpz_poly(dense, f, 0, &cad->ring);
    cad->floor_exponent = FLINT_MIN(cad->floor_exponent, roots_positive_floor(dense));
    fmpz_poly_clear(dense);
    return fmpz_sgn(f->coeffs + f->length - 1);
}

static int sign_at_number(Cad *cad, const Mpoly *f) {
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    fmpz_mpoly_get_fmpz_poly(dense, f, 0, &cad->ring);
    const int sign = field_poly_sign(dense, &cad->number);
    fmpz_poly_clear(dense);
    return sign;
}

/* The sign of f on all the wanted cells, or 0 if f must be a factor. */
static int fixed_sign(Cad *cad, const Mpoly *f) {
    if (has_number(cad) && mpoly_level(f, &cad->ring) <= 0) return sign_at_number(cad, f);
    return is_infinitesimal_only(cad, f) ? infinitesimal_sign(cad, f) : evident_sign(cad, f);
}

static Factored enter_parts(Cad *cad, const fmpz_mpoly_factor_t parts) {
    Factored factored = {.sign = fmpz_sgn(parts->constant)};
    for (slong i = 0; i < parts->num; i++) {
        const Mpoly *f = parts->poly + i;
        const slong exponent = fmpz_get_si(parts->exp + i), level = mpoly_level(f, &cad->ring);
        const int sign = fixed_sign(cad, f);
        if (sign) factored.sign *= exponent % 2 ? sign : 1;
        else
            *PUSH(factored.uses, factored.count) = (Use){
                .level = level, .index = factor_index(cad, cad->levels + level, f), .exponent = exponent};
    }
    return factored;
}

bool cad_add(Cad *cad, Factored *factored, const Mpoly *f, Error *error) {
    fmpz_mpoly_factor_t parts;
    fmpz_mpoly_factor_init(parts, &cad->ring);
    const bool ok = split_polynomial(parts, cad, f, error);
    Factored entered = ok ? enter_parts(cad, parts) : (Factored){0};
    if (factored) {
        factored_clear(factored);
        *factored = entered;
    } else factored_clear(&entered);
    fmpz_mpoly_factor_clear(parts, &cad->ring);
    return ok;
}

typedef enum { DISCRIMINANT, LEADING, TRAILING, RESULTANT } ProjectionKind;

typedef struct {
    ProjectionKind kind;
    const Mpoly *f, *g;
    Factored *target;
    fmpz_mpoly_factor_t parts;
    bool ok;
} Task;

typedef struct {
    const Cad *cad;
    slong level, count;
    Task *tasks;
} Projection;

/* The trailing coefficient only guards against vanishing on a whole fibre (Brown and McCallum). An
 * irreducible plane curve never does that, nor does a polynomial with a coefficient of evident sign (C2). */
static bool needs_trailing(const Cad *cad, const Mpoly *f, slong level) {
    slong variables = 0;
    for (slong v = has_number(cad); v <= level; v++) variables += fmpz_mpoly_degree_si(f, v, &cad->ring) > 0;
    bool needed = variables > 2;
    fmpz_mpoly_t coefficient;
    fmpz_mpoly_init(coefficient, &cad->ring);
    for (slong e = fmpz_mpoly_degree_si(f, level, &cad->ring); needed && e >= 0; e--) {
        mpoly_coefficient(coefficient, f, level, e, &cad->ring);
        needed = !evident_sign(cad, coefficient);
    }
    fmpz_mpoly_clear(coefficient, &cad->ring);
    return needed;
}

static bool eliminate(Mpoly *result, const Task *task, slong level, const Ring *ring, Error *error) {
    const slong degree = fmpz_mpoly_degree_si(task->f, level, ring);
    fmpz_mpoly_one(result, ring);
    if (task->kind == RESULTANT) return mpoly_resultant(result, task->f, task->g, level, ring, error);
    if (task->kind == DISCRIMINANT)
        return degree < 2 || mpoly_discriminant(result, task->f, level, ring, error);
    mpoly_coefficient(result, task->f, level, task->kind == LEADING ? degree : 0, ring);
    return true;
}

/* Distinct irreducible polynomials in one variable over the number's field have only simple roots, and none
 * in common: that is all that the lifting asks of their discriminants and resultants (N5). */
static bool is_known_unit(const Cad *cad, slong level, ProjectionKind kind) {
    return has_number(cad) && level == 1 && (kind == DISCRIMINANT || kind == RESULTANT);
}

static void run_task(void *context, slong index) {
    const Projection *projection = context;
    const Cad *cad = projection->cad;
    Task *task = projection->tasks + index;
    Error error;
    fmpz_mpoly_t result;
    fmpz_mpoly_init(result, &cad->ring);
    task->ok = eliminate(result, task, projection->level, &cad->ring, &error) &&
               split_polynomial(task->parts, cad, result, &error);
    fmpz_mpoly_clear(result, &cad->ring);
    progress_step();
}

static void plan(Projection *projection, ProjectionKind kind, const Mpoly *f, const Mpoly *g,
                 Factored *target) {
    if (is_known_unit(projection->cad, projection->level, kind)) {
        *target = (Factored){.sign = 1};
        return;
    }
    Task *task = PUSH(projection->tasks, projection->count);
    *task = (Task){.kind = kind, .f = f, .g = g, .target = target};
    fmpz_mpoly_factor_init(task->parts, &projection->cad->ring);
}

bool cad_project_level(Cad *cad, slong level, Error *error) {
    Level *top = cad->levels + level;
    if (cad_is_nonnegative(cad, level) || top->role == ROLE_ALGEBRAIC) {
        fmpz_mpoly_t boundary;
        fmpz_mpoly_init(boundary, &cad->ring);
        if (top->role == ROLE_ALGEBRAIC)
            fmpz_mpoly_set_fmpz_poly(boundary, cad->number.minimal, 0, &cad->ring);
        else fmpz_mpoly_gen(boundary, level, &cad->ring);
        factor_index(cad, top, boundary);
        fmpz_mpoly_clear(boundary, &cad->ring);
    }
    if (!level) return true;

    Projection projection = {.cad = cad, .level = level};
    for (slong i = 0; i < top->count; i++) {
        Factor *factor = top->factors + i;
        plan(&projection, DISCRIMINANT, factor->poly, NULL, &factor->discriminant);
        plan(&projection, LEADING, factor->poly, NULL, &factor->leading);
        if (needs_trailing(cad, factor->poly, level))
            plan(&projection, TRAILING, factor->poly, NULL, &factor->trailing);
        factor->resultants = NEW(Factored, i);
        for (slong j = 0; j < i; j++)
            plan(&projection, RESULTANT, factor->poly, top->factors[j].poly, factor->resultants + j);
    }
    progress_begin("projecting", projection.count);
    parallel_for(projection.count, run_task, &projection, SHARE_IF_SLOW);
    bool ok = true;
    for (slong i = 0; i < projection.count; i++) {
        Task *task = projection.tasks + i;
        ok &= task->ok;
        if (ok) *task->target = enter_parts(cad, task->parts);
        fmpz_mpoly_factor_clear(task->parts, &cad->ring);
    }
    flint_free(projection.tasks);
    return ok || fail(error, "FLINT could not compute or factor a resultant");
}

bool cad_project(Cad *cad, Error *error) {
    for (slong level = cad->depth - 1; level >= 0; level--)
        if (!cad_project_level(cad, level, error)) return false;
    return true;
}

void cad_small_rational(Algebraic *number, const Cad *cad) {
    algebraic_set_rational(number, &(const fmpq){1, 1});
    fmpz_one_2exp(number->minimal->coeffs + 1, (ulong)-cad->floor_exponent);
}

bool cad_level_is_monic(const Cad *cad, slong level, slong first) {
    fmpz_mpoly_t leading;
    fmpz_mpoly_init(leading, &cad->ring);
    bool monic = true;
    for (slong i = 0; monic && i < cad->levels[level].count; i++) {
        mpoly_leading(leading, cad->levels[level].factors[i].poly, level, &cad->ring);
        monic = mpoly_level(leading, &cad->ring) < first;
    }
    fmpz_mpoly_clear(leading, &cad->ring);
    return monic;
}
