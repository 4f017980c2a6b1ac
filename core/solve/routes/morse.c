/* The route to components and Betti numbers by the critical points of a Morse function:
 * docs/theory/morse.md. */
#include "solve/routes/morse.h"

#include <math.h>

#include "base/runtime.h"
#include "critical/morse_graph.h"
#include "reduce/shorten.h"
#include "sets/constraints.h"
#include "solve/inequalities.h"
#include "solve/proof.h"
#include "solve/route.h"

/* Other functions give other bounds. They are tried only while the systems of one look cheap. A longer proof
 * than that is spent only on an answer. */
enum { MOST_FUNCTIONS = 4 };
static const double CHEAP_SECONDS = 5;

/* Unasked, it takes no set with a longer estimate, nor a system with more work on the first of its hundreds
 * of primes. These let in the linkage of a heptagon. Where it may well end with bounds, it takes only a
 * share. */
static const double MOST_UNASKED_SECONDS = 1000, MOST_UNASKED_WORK = 1e10, DOUBTFUL_SHARE = 0.03;

static double patience(const Answer *known, slong dimension) {
    return known->degrees > 3 && dimension > 2 ? DOUBTFUL_SHARE : 1;
}

void limit_morse_work(Critical *c, const Job *job) {
    c->systems.most_work = job->method == METHOD_CRITICAL ? 0 : MOST_UNASKED_WORK;
}

/* What one function tells. The set is the double cover of a projective one. */
typedef struct {
    ManifoldFacts facts; /* of a set that is no manifold with corners, only the dimension */
    slong cells[2][LIMIT_UNKNOWNS + 1];
    /* Of the set and of the projective one, the numbers of components and of closed ones; -1 if open. */
    slong components[2], closed[2];
} Reading;

/* The dimension, if the members that are not empty have the same one, and none is linked to another; or -1.
 */
static slong manifold_dimension_of(const Critical *c) {
    const slong dimension = piece_dimension(c->points->piece, &c->table);
    for (const CriticalPoint *point = c->points; point < c->points + c->count; point++)
        if (point->piece >= c->pieces.items + c->pieces.members ||
            piece_dimension(point->piece, &c->table) != dimension)
            return -1;
    return dimension;
}

/* M1. On a compact piece -F is such a function too. */
static void count_cells(Reading *reading, const Critical *c, slong dimension) {
    ManifoldFacts *facts = &reading->facts;
    *facts = (ManifoldFacts){.dimension = dimension,
                             .euler = critical_characteristic(c),
                             .is_closed = true,
                             .cells = {reading->cells[0], reading->cells[1]}};
    for (const CriticalPoint *point = c->points; point < c->points + c->count; point++) {
        const uint64_t face = point->system->key.tight, above = piece_relations(point->piece, SIGNS_GE);
        reading->cells[0][point->index] += critical_point_weight(point);
        reading->cells[1][c->table.k - mask_size(face) - point->index] += point->positive == (face & above);
        if (!critical_point_in_compact_piece(point)) facts->cells[1] = NULL;
        facts->is_closed &= facts->cells[1] && !critical_point_on_boundary(point);
    }
}

static void count_components(Reading *reading, int sheet, const MorseGraph *graph, const bool *closed) {
    reading->components[sheet] = morse_graph_count(graph);
    reading->closed[sheet] = closed ? 0 : -1;
    for (slong i = 0; closed && i < graph->critical->count; i++)
        reading->closed[sheet] += closed[i] && morse_graph_names_component(graph, i);
}

static void follow_paths(Reading *reading, Critical *c, Space space, slong degrees) {
    MorseGraph graph CLEARED_BY(morse_graph_clear);
    if (!morse_graph_init(&graph, c)) return;
    bool *closed = NEW(bool, c->count);
    const bool is_marked = degrees > 1 && reading->facts.cells[0] && morse_graph_mark_closed(closed, &graph);
    count_components(reading, 0, &graph, is_marked ? closed : NULL);
    if (space == SPACE_PROJECTIVE && morse_graph_join_antipodes(&graph))
        count_components(reading, 1, &graph, is_marked ? closed : NULL);
    flint_free(closed);
}

/* Meets bounds with what is known, and with what a reading counts on one sheet. */
static BettiBounds with_counts(BettiBounds b, const BettiBounds *known, const Reading *reading, int sheet) {
    const slong top = reading->facts.dimension;
    if (reading->components[sheet] >= 0) b.low[0] = b.high[0] = reading->components[sheet];
    if (reading->closed[sheet] >= 0) b.low[top] = b.high[top] = reading->closed[sheet];
    for (slong i = 0; i <= top; i++) {
        b.low[i] = FLINT_MAX(b.low[i], i < known->count ? known->low[i] : 0);
        b.high[i] = FLINT_MIN(b.high[i], i < known->count ? known->high[i] : 0);
    }
    return b;
}

static BettiBounds bounds_of_set(const Reading *reading, const BettiBounds *known) {
    const ManifoldFacts *facts = &reading->facts;
    BettiBounds b = betti_unknown(facts->dimension + 1);
    for (slong i = 0; facts->cells[0] && i < b.count; i++) b.high[i] = facts->cells[0][i];
    b.low[0] = facts->cells[0] != NULL;
    b = with_counts(b, known, reading, 0);
    if (facts->cells[0]) betti_narrow(&b, facts);
    return b;
}

/* M8. */
static BettiBounds bounds_of_quotient(const Reading *reading, const BettiBounds *known) {
    const ManifoldFacts *facts = &reading->facts;
    if (!facts->cells[0]) return with_counts(betti_unknown(facts->dimension + 1), known, reading, 1);
    BettiBounds nothing CLEARED_BY(betti_bounds_clear) = betti_unknown(facts->dimension + 1);
    BettiBounds cover CLEARED_BY(betti_bounds_clear) = bounds_of_set(reading, &nothing);
    BettiBounds b = with_counts(betti_under_cover(&cover), known, reading, 1);
    betti_narrow(&b, &(ManifoldFacts){.dimension = facts->dimension,
                                      .euler = facts->euler / 2,
                                      .is_closed = facts->is_closed});
    return b;
}

typedef struct {
    Answer *known;
    Job *job;
    const Problem *problem; /* or NULL */
    Critical *critical;
    Space space;
    bool has_components, is_union;
} Inquiry;

static void read_function(Reading *reading, const Inquiry *inquiry) {
    Critical *c = inquiry->critical;
    *reading = (Reading){.components = {-1, -1}, .closed = {-1, -1}};
    for (slong i = 0; i < c->pieces.members; i++)
        reading->facts.dimension =
            FLINT_MAX(reading->facts.dimension, piece_dimension(c->pieces.items + i, &c->table));
    if (!c->count) {
        reading->facts.dimension = 0;
        reading->components[0] = reading->components[1] = 0;
        return;
    }
    const slong dimension = manifold_dimension_of(c);
    if (dimension >= 0) count_cells(reading, c, dimension);
    if (!inquiry->has_components) follow_paths(reading, c, inquiry->space, inquiry->known->degrees);
}

static bool leave_open(const Inquiry *inquiry) {
    Error *error = inquiry->job->error;
    if (!inquiry->has_components) return fail(error, NO_PATH_FOUND);
    if (inquiry->is_union) return fail(error, "Morse theory gives only the components of a union");
    return fail(error, "Morse's inequalities leave a boundary map open");
}

static bool learn_from_function(Inquiry *inquiry) {
    Critical *c = inquiry->critical;
    Job *job = inquiry->job;
    const int sheet = inquiry->space == SPACE_PROJECTIVE;
    for (int round = 0; round < MOST_RECOUNTS; round++) {
        Reading reading;
        if (!critical_find(c, job->error)) return false;
        progress_set_favour(RACER_FAVOURED);
        read_function(&reading, inquiry);
        Answer found CLEARED_BY(answer_clear) = answer_for_rest(inquiry->known);
        found.betti = (sheet ? bounds_of_quotient : bounds_of_set)(&reading, &inquiry->known->betti);
        found.dimension = c->count ? (Range){0, c->table.k} : (Range){-1, -1};
        const bool is_worth_proving = answer_is_settled(&found) || job->may_skip_proof ||
                                      lagranges_proof_seconds(&c->systems) < CHEAP_SECONDS;
        if (is_worth_proving && !lagranges_certify(&c->systems, proof_begin(job, inquiry->problem, &found)))
            continue;
        inquiry->has_components |= reading.components[sheet] >= 0;
        inquiry->is_union = !reading.facts.cells[0];
        if (!is_worth_proving) return leave_open(inquiry);
        proof_end(job, lagranges_certainty(&c->systems));
        answer_meet(inquiry->known, &found);
        return true;
    }
    return fail(job->error, "the critical points are not proved complete");
}

/* It clears the critical points. Returns whether it has learnt anything. */
static bool inquire(Inquiry inquiry) {
    Critical *c = inquiry.critical;
    job_use(inquiry.job, METHOD_CRITICAL);
    limit_morse_work(c, inquiry.job);
    slong dimension = c->table.k;
    for (slong i = 0; i < c->set.count; i++) dimension -= poly_set_required_signs(&c->set, i) == SIGN_ZERO;
    c->systems.most_work *= patience(inquiry.known, dimension);
    const bool learnt = learn_from_function(&inquiry);
    for (int tried = 1; learnt && tried < MOST_FUNCTIONS && !answer_is_settled(inquiry.known); tried++) {
        if (c->seconds * MOST_FUNCTIONS > CHEAP_SECONDS || (inquiry.has_components && inquiry.is_union))
            break;
        c->draw++;
        if (!learn_from_function(&inquiry)) break;
    }
    if (learnt && !answer_is_settled(inquiry.known)) leave_open(&inquiry);
    critical_clear(c);
    progress_set_favour(RACER_ORDINARY);
    return learnt;
}

bool learn_from_morse_theory(Answer *known, Job *job, const PolySet *set) {
    Critical c;
    return critical_init_given(&c, set, job->error) &&
           inquire((Inquiry){.known = known, .job = job, .critical = &c, .space = set->space});
}

static bool run_morse(Answer *known, Job *job, const Problem *problem) {
    System s CLEARED_BY(system_clear) = system_copy(&problem->system);
    fmpz_mat_t frame;
    shortening_frame(frame, &s);
    system_restrict(&s, frame);
    system_normalise(&s);
    fmpz_mat_clear(frame);
    Critical c;
    return critical_init(&c, &s, ASK_HOMOTOPY, BARRIERS_AS_NEEDED, job->error) &&
           inquire(
               (Inquiry){.known = known, .job = job, .problem = problem, .critical = &c, .space = s.space});
}

static double morse_seconds(const Survey *survey) {
    const System *s = survey->system;
    const double most = MOST_UNASKED_SECONDS * patience(survey->known, s->n - 1 - count_equations(s));
    return critical_least_seconds(s) > most ? INFINITY : fmax(critical_expected_seconds(s), INSTANT_SECONDS);
}

const Route MORSE_ROUTE = {.name = "critical",
                           .questions = ASK_HOMOTOPY,
                           .kind = ROUTE_LAST,
                           .stands_for = BY_CRITICAL,
                           .seconds = morse_seconds,
                           .run = run_morse};
