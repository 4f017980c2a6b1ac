/* The route to components and Betti numbers by the critical points of a Morse function:
 * docs/theory/morse.md. */
#include "solve/routes/morse.h"

#include <math.h>

#include "base/runtime.h"
#include "critical/morse_graph.h"
#include "solve/inequalities.h"
#include "solve/proof.h"
#include "solve/route.h"

/* Other functions give other bounds. They are tried only while the systems of one look so cheap. */
enum { MOST_FUNCTIONS = 4 };
static const double RETRY_SECONDS = 3;

/* What one function tells. The set is the double cover of a projective one. */
typedef struct {
    ManifoldFacts facts; /* of a sole member; of a union, only the dimension */
    slong cells[2][LIMIT_UNKNOWNS + 1];
    /* Of the set and of the projective one, the numbers of components and of closed ones; -1 if open. */
    slong components[2], closed[2];
} Reading;

/* M1. On a compact piece -F is such a function too. */
static void count_cells(Reading *reading, const Critical *c) {
    const bool is_compact = critical_is_compact(c);
    const uint64_t equations = piece_relations(c->pieces.items, SIGN_ZERO);
    const uint64_t above = piece_relations(c->pieces.items, SIGNS_GE);
    for (const CriticalPoint *point = c->points; point < c->points + c->count; point++) {
        const slong face = c->table.k - mask_size(point->system->key.tight);
        reading->cells[0][point->index] += critical_point_weight(point);
        reading->cells[1][face - point->index] += point->positive == (point->system->key.tight & above);
    }
    reading->facts.euler = critical_characteristic(c);
    reading->facts.is_closed = is_compact && piece_sides(c->pieces.items) == equations;
    reading->facts.cells[0] = reading->cells[0];
    reading->facts.cells[1] = is_compact ? reading->cells[1] : NULL;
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
    const bool is_marked = degrees > 1 && c->pieces.members == 1 && morse_graph_mark_closed(closed, &graph);
    count_components(reading, 0, &graph, is_marked ? closed : NULL);
    if (space == SPACE_PROJECTIVE && morse_graph_join_antipodes(&graph))
        count_components(reading, 1, &graph, is_marked ? closed : NULL);
    flint_free(closed);
}

/* Meets bounds with what a reading counts on one sheet. They get a place for each degree. */
static void apply_counts(BettiBounds *b, BettiBounds more, const Reading *reading, int sheet) {
    const slong top = reading->facts.dimension;
    if (reading->components[sheet] >= 0) more.low[0] = more.high[0] = reading->components[sheet];
    if (reading->closed[sheet] >= 0) more.low[top] = more.high[top] = reading->closed[sheet];
    for (slong i = 0; i <= top; i++) {
        more.low[i] = FLINT_MAX(more.low[i], i < b->count ? b->low[i] : 0);
        more.high[i] = FLINT_MIN(more.high[i], i < b->count ? b->high[i] : 0);
    }
    betti_bounds_clear(b);
    *b = more;
}

/* `cover` is narrowed too, for a projective set. */
static void apply_reading(BettiBounds *b, BettiBounds *cover, const Reading *reading, Space space) {
    const ManifoldFacts *facts = &reading->facts;
    BettiBounds *own = space == SPACE_PROJECTIVE ? cover : b, more = betti_unknown(facts->dimension + 1);
    for (slong i = 0; facts->cells[0] && i < more.count; i++) more.high[i] = facts->cells[0][i];
    apply_counts(own, more, reading, 0);
    if (facts->cells[0]) betti_narrow(own, facts);
    if (space != SPACE_PROJECTIVE) return;
    apply_counts(b, facts->cells[0] ? betti_under_cover(cover) : betti_unknown(cover->count), reading, 1);
    if (facts->cells[0])
        betti_narrow(b, &(ManifoldFacts){.dimension = facts->dimension,
                                         .euler = facts->euler / 2,
                                         .is_closed = facts->is_closed});
}

typedef struct {
    Answer *known;
    Job *job;
    const Problem *problem; /* or NULL */
    Critical *critical;
    Space space;
    BettiBounds cover;
    bool has_components;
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
    if (c->pieces.members == 1) count_cells(reading, c);
    if (!inquiry->has_components) follow_paths(reading, c, inquiry->space, inquiry->known->degrees);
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
        Answer probable CLEARED_BY(answer_clear) = answer_new(ASK_HOMOTOPY);
        probable.betti = betti_unknown(1);
        if (reading.components[sheet] >= 0)
            answer_learn_betti_numbers(&probable, reading.components + sheet, 1);
        if (!lagranges_certify(&c->systems, proof_begin(job, inquiry->problem, &probable))) continue;
        proof_end(job, lagranges_certainty(&c->systems));
        apply_reading(&inquiry->known->betti, &inquiry->cover, &reading, inquiry->space);
        answer_learn_verdict(inquiry->known, c->count ? VERDICT_INHABITED : VERDICT_EMPTY);
        inquiry->has_components |= reading.components[sheet] >= 0;
        return true;
    }
    return fail(job->error, "the critical points are not proved complete");
}

static const char *what_is_missing(const Inquiry *inquiry) {
    if (!inquiry->has_components) return "a path between critical points is too narrow or too long to prove";
    if (inquiry->critical->pieces.members > 1) return "Morse theory gives only the components of a union";
    return "Morse's inequalities leave a boundary map open";
}

/* It clears the critical points. Returns whether it has learnt anything. */
static bool inquire(Inquiry inquiry) {
    Critical *c = inquiry.critical;
    job_use(inquiry.job, METHOD_CRITICAL);
    inquiry.cover = betti_unknown(c->table.k + 1);
    const bool learnt = learn_from_function(&inquiry);
    for (int tried = 1; learnt && tried < MOST_FUNCTIONS && !answer_is_settled(inquiry.known); tried++) {
        if (c->seconds > RETRY_SECONDS || (inquiry.has_components && c->pieces.members > 1)) break;
        c->draw++;
        if (!learn_from_function(&inquiry)) break;
    }
    if (learnt && !answer_is_settled(inquiry.known))
        fail(inquiry.job->error, "%s", what_is_missing(&inquiry));
    betti_bounds_clear(&inquiry.cover);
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
    const System *s = &problem->system;
    Critical c;
    return critical_init(&c, s, ASK_HOMOTOPY, BARRIERS_AS_NEEDED, job->error) &&
           inquire(
               (Inquiry){.known = known, .job = job, .problem = problem, .critical = &c, .space = s->space});
}

static double morse_seconds(const Survey *survey) {
    return fmax(critical_expected_seconds(survey->system), INSTANT_SECONDS);
}

const Route MORSE_ROUTE = {.name = "critical",
                           .questions = ASK_HOMOTOPY,
                           .kind = ROUTE_LAST,
                           .stands_for = BY_CRITICAL,
                           .seconds = morse_seconds,
                           .run = run_morse};
