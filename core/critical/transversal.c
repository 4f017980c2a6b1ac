#include "critical/transversal.h"

#include "algebra/rational.h"

/* A coordinate of a singular point is tried as a rational if that has at most so many bits. At this precision
 * an irrational one does not look so simple. */
enum { MOST_CUT_BITS = 40, CUT_PRECISION = 160 };

typedef struct {
    CriticalPieces *pieces;
    PolyTable *table;
    Lagranges *systems;
    Question question;
    BarrierPolicy policy;
    Error *error;
    bool failed; /* a limit was met */
} Planner;

/* Some systems of K5. */
typedef struct {
    Lagrange **items;
    slong count;
} Checks;

static void checks_clear(Checks *checks) { flint_free(checks->items); }

static void add_check(Checks *checks, Planner *p, LagrangeKey key) {
    *PUSH(checks->items, checks->count) = lagranges_get(p->systems, key);
}

static bool has_dependent_linear_sides(const PolyTable *table, uint64_t face) {
    fmpz_mat_t directions;
    fmpz_mat_init(directions, 0, 0);
    poly_table_directions(directions, table, face);
    const bool dependent = directions->c + mask_size(face & table->linear) > table->k;
    fmpz_mat_clear(directions);
    return dependent;
}

/* K5. */
static void add_checks_of_face(Checks *checks, Planner *p, const CriticalPiece *piece, uint64_t face) {
    const uint64_t curved = face & ~p->table->linear, optional = curved & ~piece_relations(piece, SIGN_ZERO);
    if (mask_size(face) > p->table->k || has_dependent_linear_sides(p->table, face)) {
        add_check(checks, p, (LagrangeKey){.tight = face});
    } else if (optional) {
        const uint64_t unit = mask_of(mask_first(optional));
        add_check(checks, p, (LagrangeKey){.tight = face, .unit = unit, .weighted = curved ^ unit});
    } else {
        for (uint64_t rest = curved; rest; rest &= rest - 1) {
            const uint64_t unit = mask_of(mask_first(rest));
            add_check(checks, p, (LagrangeKey){.tight = face, .unit = unit, .weighted = rest ^ unit});
        }
    }
}

/* The first real solution in the hull, or -1. */
static slong solution_in_hull(Lagrange *system, const CriticalPiece *piece) {
    for (slong s = 0; s < system->solutions.count; s++)
        if (lagrange_is_in_hull(system, s, piece)) return s;
    return -1;
}

/* Solves them, and keeps those that fail. */
static void run_checks(Checks *checks, Planner *p, const CriticalPiece *piece) {
    p->failed = p->failed || !lagranges_solve(p->systems, p->error);
    if (p->failed) return;
    slong kept = 0;
    for (slong i = 0; i < checks->count; i++) {
        Lagrange *system = checks->items[i];
        if (system->solutions.status == SOLUTIONS_FINITE && solution_in_hull(system, piece) < 0)
            system->relied_on = true;
        else checks->items[kept++] = system;
    }
    checks->count = kept;
}

/* Infinitely many solutions may lie where a wall or a barrier vanishes. */
static void run_checks_off_barriers(Checks *checks, Planner *p, const CriticalPiece *piece) {
    for (slong i = 0; !p->failed && i < checks->count; i++) {
        LagrangeKey key = checks->items[i]->key;
        key.barriers = piece->walls | piece->barriers;
        if (checks->items[i]->solutions.status == SOLUTIONS_INFINITE)
            checks->items[i] = lagranges_get(p->systems, key);
    }
    run_checks(checks, p, piece);
}

/* If it is not, and no limit was met, `faults` gets the checks that fail on the largest faces. */
static bool is_transversal(Checks *faults, Planner *p, const CriticalPiece *piece) {
    PieceFaces faces CLEARED_BY(piece_faces_clear) = {0};
    p->failed = p->failed || !piece_faces(&faces, piece, p->table, p->table->k + 1, p->error);
    faults->count = 0;
    for (slong i = 0; i < faces.count && !faults->count && !p->failed;) {
        for (const slong size = mask_size(faces.items[i]);
             i < faces.count && mask_size(faces.items[i]) == size; i++)
            add_checks_of_face(faults, p, piece, faces.items[i]);
        run_checks(faults, p, piece);
        run_checks_off_barriers(faults, p, piece);
    }
    return !faults->count && !p->failed;
}

static bool passes(Planner *p, const CriticalPiece *piece) {
    Checks faults CLEARED_BY(checks_clear) = {0};
    return is_transversal(&faults, p, piece);
}

/* The coordinate hyperplanes through a point, at those of its coordinates that look rational. */
static void propose_coordinates(Ideal *cuts, const PolyTable *table, arb_srcptr x) {
    Mpoly *h = mpolys_new(1, table->ring);
    RootBracket ends;
    fmpq_t value;
    bracket_init(&ends);
    fmpq_init(value);
    for (slong j = 0; j < table->k; j++) {
        arb_get_interval_arf(&ends.low, &ends.high, x + j, CUT_PRECISION);
        rational_simplest(value, &ends.low, &ends.high);
        fmpz_mpoly_gen(h, j, table->ring);
        fmpz_mpoly_scalar_mul_fmpz(h, h, fmpq_denref(value), table->ring);
        fmpz_mpoly_sub_fmpz(h, h, fmpq_numref(value), table->ring);
        if (rational_bits(value) <= MOST_CUT_BITS) ideal_add(cuts, h, table->ring);
    }
    fmpq_clear(value);
    bracket_clear(&ends);
    mpolys_free(h, 1, table->ring);
}

/* Linear polynomials that may vanish on the solutions of a check. A quadric is singular just where all its
 * partial derivatives vanish. */
static Ideal propose_cuts(Lagrange *fault, const CriticalPiece *piece) {
    const PolyTable *table = fault->table;
    const slong unknowns = fmpz_mpoly_ctx_nvars(&fault->ring);
    const bool finite = fault->solutions.status == SOLUTIONS_FINITE;
    Ideal cuts = {0};
    Mpoly *h = mpolys_new(1, table->ring);
    arb_ptr x = _arb_vec_init(unknowns);
    for (slong j = 0; !finite && fault->key.unit & table->quadratic && j < table->k; j++) {
        fmpz_mpoly_derivative(h, table->polys + mask_first(fault->key.unit), j, table->ring);
        if (!fmpz_mpoly_is_fmpz(h, table->ring)) ideal_add(&cuts, h, table->ring);
    }
    if (finite) solutions_get_balls(x, &fault->solutions, solution_in_hull(fault, piece), CUT_PRECISION);
    propose_coordinates(&cuts, table, x + fault->first);
    _arb_vec_clear(x, unknowns);
    mpolys_free(h, 1, table->ring);
    return cuts;
}

/* The part where a polynomial does not vanish, and is a barrier. */
static CriticalPiece part_off(const CriticalPiece *piece, slong i) {
    CriticalPiece off = *piece;
    off.signs[i] &= SIGNS_NE;
    off.barriers |= mask_of(i);
    return off;
}

/* The place in the table of a cut off which the piece is transversal, or -1. */
static slong find_cut(Planner *p, const CriticalPiece *piece, Lagrange *fault) {
    Ideal cuts = propose_cuts(fault, piece);
    slong found = -1;
    for (slong c = 0; c < cuts.count && found < 0 && !p->failed; c++) {
        const slong before = p->table->count, i = poly_table_add(p->table, cuts.polys + c);
        if (i < 0 || !(piece->signs[i] & SIGN_ZERO)) continue;
        CriticalPiece off = part_off(piece, i);
        if (piece_simplify(&off, p->table) && mask_has(off.barriers, i) && passes(p, &off)) {
            found = i;
        } else if (i == before) {
            lagranges_forget(p->systems, i);
            poly_table_pop(p->table);
        }
    }
    ideal_clear(&cuts, p->table->ring);
    return found;
}

/* The side that most of the faults need; of those a strict one, which leaves a single piece, and then one of
 * least degree. If the equations are at fault, the last check that fails names one that occurs in a
 * dependence. */
static slong side_at_fault(const Checks *faults, const CriticalPiece *piece, const PolyTable *table) {
    const uint64_t equations = piece_relations(piece, SIGN_ZERO);
    const LagrangeKey *last = &faults->items[faults->count - 1]->key;
    if (last->tight == equations) return mask_first(last->unit ? last->unit : equations & ~table->linear);
    slong best = 0, most = 0;
    for (slong i = 0; i < table->count; i++) {
        slong merit = 0;
        for (slong f = 0; f < faults->count; f++)
            if (mask_has(faults->items[f]->key.tight & ~equations, i)) merit += 2;
        if (!merit) continue;
        merit += !(piece->signs[i] & SIGN_ZERO);
        if (merit < most || (merit == most && table->degrees[i] >= table->degrees[best])) continue;
        best = i;
        most = merit;
    }
    return best;
}

static void plan(Planner *p, CriticalPiece piece);

static void make_barrier(Planner *p, const CriticalPiece *piece, slong side) {
    if (!(piece->signs[side] & SIGN_ZERO)) {
        plan(p, part_off(piece, side));
        return;
    }
    CriticalPiece larger = *piece;
    larger.signs[side] = SIGNS_ANY;
    plan(p, larger);
    if (!(p->question & ASK_CHARACTERISTIC)) {
        p->pieces->enlarged = true;
        return;
    }
    larger.signs[side] ^= piece->signs[side];
    larger.coefficient *= -1;
    plan(p, part_off(&larger, side));
}

static void keep(Planner *p, const CriticalPiece *piece) {
    if (p->pieces->count < LIMIT_FACES) *PUSH(p->pieces->items, p->pieces->count) = *piece;
    else p->failed = !fail(p->error, "method \"critical\" takes at most %d pieces", LIMIT_FACES);
}

/* A cut costs about as much as one barrier, and far less than several. For emptiness it loses nothing. */
static bool may_gain_by_cut(Planner *p, const CriticalPiece *piece, slong side) {
    CriticalPiece larger = *piece;
    larger.signs[side] = SIGNS_ANY;
    return !(p->question & ASK_CHARACTERISTIC) || !passes(p, &larger);
}

/* For emptiness a closed side is dropped, which enlarges the set. So the strict ones go first. */
static slong side_to_give_up(const Planner *p, const CriticalPiece *piece, slong at_fault) {
    if (p->question & ASK_CHARACTERISTIC || !(piece->signs[at_fault] & SIGN_ZERO)) return at_fault;
    for (uint64_t rest = piece_sides(piece); rest; rest &= rest - 1)
        if (!(piece->signs[mask_first(rest)] & SIGN_ZERO)) return mask_first(rest);
    return at_fault;
}

static void resolve(Planner *p, const CriticalPiece *piece, const Checks *faults) {
    const slong side = side_at_fault(faults, piece, p->table);
    const slong cut =
        may_gain_by_cut(p, piece, side) ? find_cut(p, piece, faults->items[faults->count - 1]) : -1;
    if (cut < 0) {
        make_barrier(p, piece, side_to_give_up(p, piece, side));
        return;
    }
    CriticalPiece section = *piece;
    section.signs[cut] = SIGN_ZERO;
    plan(p, part_off(piece, cut));
    plan(p, section);
}

static void plan(Planner *p, CriticalPiece piece) {
    Checks faults CLEARED_BY(checks_clear) = {0};
    if (p->failed || !piece_simplify(&piece, p->table)) return;
    if (p->policy == BARRIERS_EVERYWHERE && piece_sides(&piece))
        make_barrier(p, &piece, mask_first(piece_sides(&piece)));
    else if (is_transversal(&faults, p, &piece)) keep(p, &piece);
    else if (!p->failed) resolve(p, &piece, &faults);
}

/* The walls in a mask become sides, which allow 0, and of their other signs those in `kept`. */
static CriticalPiece with_walls_as_sides(const CriticalPiece *piece, uint64_t walls, int kept) {
    CriticalPiece changed = *piece;
    changed.walls &= ~walls;
    for (slong i = 0; i < LIMIT_FORMS; i++)
        if (mask_has(walls, i)) changed.signs[i] = (piece->signs[i] & kept) | SIGN_ZERO;
    return changed;
}

/* K7: all at once, or else one by one. */
static void close_walls(Planner *p, CriticalPiece *piece) {
    const uint64_t one_sided = piece->walls & ~piece_relations(piece, SIGNS_NE);
    const CriticalPiece closed = with_walls_as_sides(piece, one_sided, SIGNS_NE);
    if (one_sided && passes(p, &closed)) *piece = closed;
    for (uint64_t rest = piece->walls & one_sided; rest; rest &= rest - 1) {
        const uint64_t wall = mask_of(mask_first(rest));
        const CriticalPiece edge = with_walls_as_sides(piece, wall, 0);
        if (passes(p, &edge)) *piece = with_walls_as_sides(piece, wall, SIGNS_NE);
    }
}

static void plan_conjunction(Planner *p, CriticalPiece piece) {
    const uint64_t strict = piece_relations(&piece, SIGN_NEGATIVE) | piece_relations(&piece, SIGN_POSITIVE);
    if (p->question == ASK_CHI) piece.walls = strict;
    if (p->question == ASK_POINT) piece.barriers = strict | piece_relations(&piece, SIGNS_NE);
    if (!piece_simplify(&piece, p->table)) return;
    if (p->policy == BARRIERS_AS_NEEDED) close_walls(p, &piece);
    plan(p, piece);
}

static bool suits_question(const Formula *part, Question question) {
    if (question == ASK_CHI)
        return formula_is_closed(part) || (part->kind == FORMULA_ATOM && part->signs != SIGNS_NE);
    return question == ASK_BOREL_MOORE || part->kind == FORMULA_ATOM;
}

/* The atoms of the conjunction stay as they are, and the rest of it is expanded into closed terms. */
bool transversal_pieces(CriticalPieces *pieces, PolyTable *table, Lagranges *systems, Question question,
                        BarrierPolicy policy, Error *error) {
    const Formula *formula = &table->set->formula;
    Formula rest CLEARED_BY(formula_clear) = {0};
    Combination terms CLEARED_BY(combination_clear) = {0};
    CriticalPiece atoms = piece_new();
    *pieces = (CriticalPieces){0};
    if (formula_is_false(formula)) return true;
    for (const Formula *part = formula->parts; part < formula->parts + formula->count; part++) {
        if (!suits_question(part, question))
            return fail(error, "method \"critical\" cannot take this formula");
        if (part->kind == FORMULA_ATOM) atoms.signs[part->form] &= part->signs;
        else formula_add(&rest, formula_copy(part));
    }
    Planner p = {.pieces = pieces,
                 .table = table,
                 .systems = systems,
                 .question = question,
                 .policy = policy,
                 .error = error};
    p.failed = !combination_expand(&terms, &rest, STRICT_AS_WRITTEN, error);
    for (slong t = 0; t < terms.count && !p.failed; t++) {
        CriticalPiece piece = atoms;
        piece.coefficient = terms.items[t].coefficient;
        for (slong i = 0; i < table->count; i++) {
            const int sign = conjunction_sign(terms.items + t, i);
            if (sign) piece.signs[i] &= ~sign_bit(sign);
        }
        plan_conjunction(&p, piece);
    }
    return !p.failed;
}

void pieces_clear(CriticalPieces *pieces) {
    flint_free(pieces->items);
    *pieces = (CriticalPieces){0};
}

bool transversal_as_it_is(CriticalPiece *piece, PolyTable *table, Lagranges *systems, WallPolicy walls,
                          Error *error) {
    Planner p = {.table = table, .systems = systems, .error = error};
    if (walls == WALLS_MAY_CLOSE) close_walls(&p, piece);
    if (passes(&p, piece)) return true;
    return !p.failed &&
           fail(error, "its equations and closed inequalities are not proved to meet transversally");
}
