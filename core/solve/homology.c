/* The reductions keep the homotopy type, up to joins with spheres. Each route then gives bounds, and the
 * routes are followed until those meet. */
#include "solve/homology.h"

#include "adjacency/topology.h"
#include "cad/line.h"
#include "reduce/convex.h"
#include "reduce/forms.h"
#include "reduce/reduce.h"
#include "solve/emptiness.h"
#include "solve/euler.h"
#include "solve/nerve.h"
#include "solve/pieces.h"
#include "solve/radial.h"
#include "spectral/betti.h"

/* Beyond this many constraints, no attempt is made to find that all but a few are redundant. */
enum { MOST_PRUNED = 40 };
enum { MOST_SYMMETRY_SIZE = 32 };

typedef struct {
    Job *job;
    const System *system;
    slong degrees;
    BettiBounds known;
} Study;

/* Narrows what is known, if it applies. Returns whether the later routes are of no use. */
typedef bool StudyRoute(Study *study);

bool betti_decided_below(const BettiBounds *b, slong degrees) {
    for (slong i = 0; i < FLINT_MIN(b->count, degrees); i++)
        if (b->low[i] != b->high[i]) return false;
    return true;
}

/* Takes over `bounds`. Returns whether enough is known. */
static bool learn(Study *study, BettiBounds bounds) {
    study->known = betti_meet(study->known, bounds);
    return betti_decided_below(&study->known, study->degrees);
}

/* Takes over a system of the same homotopy type. */
static bool learn_from(Study *study, System other) {
    const bool enough = learn(study, homology(study->job, &other, study->degrees));
    system_clear(&other);
    return enough;
}

/* Projective space has one cell in each dimension, and no boundary modulo 2. */
static BettiBounds betti_of_space(const System *s) {
    if (s->space != SPACE_PROJECTIVE)
        return s->space == SPACE_AFFINE ? betti_of_point() : betti_of_sphere(s->n - 1);
    BettiBounds b = betti_bounds_new(s->n);
    for (slong i = 0; i < s->n; i++) b.low[i] = b.high[i] = 1;
    return b;
}

static bool by_triviality(Study *study) {
    const System *s = study->system;
    if (!s->n || formula_is_false(&s->formula)) return learn(study, betti_bounds_new(0));
    return !s->count && learn(study, betti_of_space(s));
}

/* On the sphere, cones that hold the origin are contractible. If all do, the set is the join of the factors;
 * otherwise it has the type of the product of the others. */
static bool by_factors(Study *study) {
    const System *s = study->system;
    Factors factors = s->space == SPACE_PROJECTIVE ? (Factors){0} : factors_of(s);
    if (!factors.count) return false;
    job_note(study->job, "constraints in disjoint variables");
    const bool join = s->space == SPACE_SPHERE && holds_at_origin(s);
    BettiBounds total = join ? betti_bounds_new(0) : betti_of_point();
    for (slong i = 0; i < factors.count && (join || !betti_proves_empty(&total)); i++) {
        if (!join && s->space == SPACE_SPHERE && holds_at_origin(factors.systems + i)) continue;
        const BettiBounds factor = homology(study->job, factors.systems + i, study->degrees);
        total = join ? betti_of_join(total, factor) : betti_of_product(total, factor);
    }
    factors_clear(&factors);
    learn(study, total);
    return true;
}

static bool by_pencil(Study *study) {
    BettiBounds b;
    if (!pencil_betti(&b, study->system, study->job->error)) return false;
    study->job->answer->used[METHOD_PENCIL] = true;
    return learn(study, b);
}

static bool by_short_pencil(Study *study) { return study->system->count <= 2 && by_pencil(study); }

static bool by_long_pencil(Study *study) { return study->system->count > 2 && by_pencil(study); }

static bool by_cells(Study *study) {
    CellTopology topology;
    if (!cells_apply(study->system) || !cells_topology(&topology, study->system, study->job->error))
        return false;
    study->job->answer->used[METHOD_DIRECT] = true;
    BettiBounds b = betti_bounds_new(sizeof topology.betti / sizeof *topology.betti);
    for (slong i = 0; i < b.count; i++) b.low[i] = b.high[i] = topology.betti[i];
    return learn(study, b);
}

static bool learn_verdict(Study *study, Verdict verdict) {
    if (verdict == VERDICT_UNKNOWN) return false;
    BettiBounds b = betti_unknown(verdict == VERDICT_EMPTY ? 0 : study->system->n);
    if (b.count) b.low[0] = 1;
    return learn(study, b);
}

static bool by_convexity(Study *study) {
    const System *s = study->system;
    if (s->space != SPACE_AFFINE || !proved_convex(s)) return false;
    job_note(study->job, "convex");
    BettiBounds at_most_a_point = betti_of_point();
    at_most_a_point.low[0] = 0;
    return learn(study, at_most_a_point) || learn_verdict(study, decide_emptiness(study->job, s));
}

static bool by_star(Study *study) {
    if (!is_star_shaped(study->system)) return false;
    job_note(study->job, "star-shaped");
    return learn(study, betti_of_point());
}

static bool by_radius(Study *study) {
    System section;
    if (!radial_section(&section, study->system)) return false;
    job_note(study->job, "a section across the rays from a centre");
    return learn_from(study, section);
}

/* P != 0 makes the set a disjoint union of two pieces, each open in it. */
static bool by_sides(Study *study) {
    const System *s = study->system;
    slong part = 0;
    while (part < s->formula.count && s->formula.parts[part].signs != SIGNS_NE) part++;
    if (part == s->formula.count) return false;
    BettiBounds total = betti_bounds_new(0);
    for (int side = -1; side <= 1; side += 2) {
        System piece = system_replacing(s, part, formula_atom(s->formula.parts[part].form, sign_bit(side)));
        total = betti_of_union(total, homology(study->job, &piece, study->degrees));
        system_clear(&piece);
    }
    learn(study, total);
    return true;
}

static Verdict quick_verdict(const System *s) {
    System cone = system_copy(s);
    if (s->space == SPACE_PROJECTIVE) cone.space = SPACE_SPHERE;
    const Verdict verdict = quick_emptiness(&cone);
    system_clear(&cone);
    return verdict;
}

static bool by_quick_emptiness(Study *study) { return learn_verdict(study, quick_verdict(study->system)); }

/* An inequality or a disjunction is redundant if nothing satisfies the others and its negation. */
static bool by_pruning(Study *study) {
    const slong count = study->system->formula.count;
    if (count < 2 || count > MOST_PRUNED) return false;
    System pruned = system_copy(study->system);
    bool changed = false;
    for (slong i = 0; i < count; i++) {
        if (pruned.formula.parts[i].signs == SIGN_ZERO) continue;
        formula_negate(pruned.formula.parts + i);
        const bool redundant = quick_verdict(&pruned) == VERDICT_EMPTY;
        if (redundant) formula_clear(pruned.formula.parts + i);
        else formula_negate(pruned.formula.parts + i);
        changed |= redundant;
    }
    if (changed) {
        job_note(study->job, "redundant constraints");
        learn_from(study, pruned);
    } else {
        system_clear(&pruned);
    }
    return changed;
}

static bool by_nerve(Study *study) {
    const System *s = study->system;
    BettiBounds low_degrees;
    if (s->space != SPACE_AFFINE || !nerve_betti(&low_degrees, study->job, s, study->degrees)) return false;
    job_note(study->job, "the nerve of a union of convex sets");
    BettiBounds b = betti_unknown(s->n);
    for (slong i = 0; i < low_degrees.count; i++) b.low[i] = b.high[i] = low_degrees.low[i];
    betti_bounds_clear(&low_degrees);
    return learn(study, b);
}

static bool by_symmetry(Study *study) {
    const System *s = study->system;
    if (s->space != SPACE_AFFINE || s->n > MOST_SYMMETRY_SIZE) return false;
    Problem problem = problem_new(system_copy(s), ASK_HOMOTOPY);
    const char *name = reduce_by_symmetry(&problem);
    if (name) job_note(study->job, name);
    const bool enough = name && learn_from(study, system_copy(&problem.system));
    problem_clear(&problem);
    return enough;
}

static bool by_dimension(Study *study) {
    return learn(study, betti_unknown(complex_dimension_bound(study->system, 0) + 1));
}

/* The alternating sum gives the last number that is missing: so it counts the points of a finite set. */
static bool by_characteristic(Study *study) {
    BettiBounds *b = &study->known;
    slong missing = 0, degree = 0, others = 0;
    for (slong i = 0; i < b->count; i++) {
        missing += b->low[i] != b->high[i];
        if (b->low[i] != b->high[i]) degree = i;
        else if (b->low[i] == BETTI_UNBOUNDED ||
                 __builtin_add_overflow(others, parity_sign(i) * b->low[i], &others))
            return false;
    }
    Answer answer = {0};
    const bool found =
        missing == 1 && euler(&answer, system_copy(study->system), ASK_CHI, METHOD_AUTO, study->job->error);
    if (found) {
        b->low[degree] = b->high[degree] = parity_sign(degree) * (steps_value(&answer.chi, 0) - others);
        job_note(study->job, "the Euler characteristic");
    }
    for (int method = 0; found && method < METHOD_COUNT; method++)
        study->job->answer->used[method] |= answer.used[method];
    steps_clear(&answer.chi);
    return found;
}

static bool by_few_cells(Study *study) { return study->system->n <= 3 && by_cells(study); }

static bool by_more_cells(Study *study) { return study->system->n > 3 && by_cells(study); }

/* An affine set has no homology in the dimension of its space. */
static Study study_new(Job *job, const System *s, slong degrees) {
    const slong count = s->space == SPACE_AFFINE ? FLINT_MAX(s->n - 1, 1) : s->n;
    return (Study){.job = job, .system = s, .degrees = degrees, .known = betti_unknown(count)};
}

static BettiBounds follow_routes(Job *job, const System *s, slong degrees) {
    static StudyRoute *const ROUTES[] = {
        by_triviality,      by_short_pencil, by_factors,  by_convexity,     by_star,  by_few_cells,
        by_quick_emptiness, by_more_cells,   by_sides,    by_radius,        by_nerve, by_pruning,
        by_dimension,       by_long_pencil,  by_symmetry, by_characteristic};
    Study study = study_new(job, s, degrees);
    for (size_t i = 0; i < sizeof ROUTES / sizeof *ROUTES && !ROUTES[i](&study); i++) continue;
    return study.known;
}

/* Only a change of coordinates is sure to respect the antipodal map. */
static void reduce_projective(Job *job, Problem *problem) {
    problem->system.space = SPACE_SPHERE;
    reduce_lightly(job, problem);
    problem->system.space = SPACE_PROJECTIVE;
}

/* "direct" gets no reduction, and "pencil" no other route, so that they stay independent checks. */
static BettiBounds by_named_method(Job *job, const System *s, slong degrees) {
    System normal = system_copy(s);
    system_normalise(&normal);
    Study study = study_new(job, &normal, degrees);
    if (job->method != METHOD_DIRECT && job->method != METHOD_PENCIL)
        fail(job->error, "method \"%s\" gives only the Euler characteristic", METHOD_NAMES[job->method]);
    else if (job->method == METHOD_DIRECT && !cells_apply(&normal))
        fail(job->error, "method \"direct\" finds adjacent cells in up to three dimensions, not in %ld",
             s->n - 1);
    else if (!by_triviality(&study)) (job->method == METHOD_DIRECT ? by_cells : by_pencil)(&study);
    system_clear(&normal);
    return study.known;
}

static BettiBounds on_line(const System *s) {
    Line line;
    line_init(&line, s);
    BettiBounds b = betti_bounds_new(1);
    b.low[0] = b.high[0] = line_components(&line);
    line_clear(&line);
    return b;
}

BettiBounds homology(Job *job, const System *s, slong degrees) {
    if (job->method != METHOD_AUTO) return by_named_method(job, s, degrees);
    if (line_applies(s)) return on_line(s);
    Problem problem = problem_new(system_copy(s), ASK_HOMOTOPY);
    if (s->space == SPACE_PROJECTIVE) reduce_projective(job, &problem);
    else reduce_fully(job, &problem);
    BettiBounds b = follow_routes(job, &problem.system, degrees);
    for (slong i = problem.move_count - 1; i >= 0; i--)
        if (problem.moves[i].kind == MOVE_JOIN)
            b = betti_of_join(b, betti_of_sphere(problem.moves[i].dimension - 1));
    problem_clear(&problem);
    return b;
}
