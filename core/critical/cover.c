#include "critical/cover.h"

typedef struct {
    PolyTable *table;
    Lagranges *systems;
    Error *error;
} Cover;

/* Appends the conjunctions of which a piece and a formula are the union, and returns whether those
 * are all: it stops once they are too many. */
static bool add_conjunctions(CriticalPieces *all, CriticalPiece piece, const Formula *f) {
    if (f->kind == FORMULA_ATOM) {
        piece.signs[f->form] &= f->signs;
        if (piece.signs[f->form]) *PUSH(all->items, all->count) = piece;
        return true;
    }
    bool is_complete = true;
    if (f->kind == FORMULA_OR) {
        for (slong i = 0; i < f->count; i++) is_complete &= add_conjunctions(all, piece, f->parts + i);
        return is_complete;
    }
    CriticalPieces so_far CLEARED_BY(pieces_clear) = {0};
    *PUSH(so_far.items, so_far.count) = piece;
    for (slong i = 0; i < f->count && so_far.count <= LIMIT_MEMBERS; i++) {
        CriticalPieces next = {0};
        for (slong j = 0; j < so_far.count && next.count <= LIMIT_MEMBERS; j++)
            is_complete &= add_conjunctions(&next, so_far.items[j], f->parts + i);
        pieces_clear(&so_far);
        so_far = next;
    }
    for (slong j = 0; j < so_far.count; j++) *PUSH(all->items, all->count) = so_far.items[j];
    return is_complete && so_far.count <= LIMIT_MEMBERS;
}

/* The strict constraints become walls. A piece that is plainly empty is left out. */
static void keep(CriticalPieces *pieces, CriticalPiece piece, const PolyTable *table) {
    piece.walls = 0;
    for (slong i = 0; i < table->count; i++)
        if (!(piece.signs[i] & SIGN_ZERO)) piece.walls |= mask_of(i);
    if (piece_simplify(&piece, table)) *PUSH(pieces->items, pieces->count) = piece;
}

static void add_intersection(CriticalPieces *pieces, CriticalPiece piece, slong first, slong second,
                             const PolyTable *table) {
    for (slong i = 0; i < table->count; i++) piece.signs[i] &= pieces->items[second].signs[i];
    piece.within[0] = first;
    piece.within[1] = second;
    keep(pieces, piece, table);
}

static bool prove_from(slong first, CriticalPieces *pieces, const Cover *cover, WallPolicy walls) {
    for (slong i = first; i < pieces->count; i++)
        if (!transversal_as_it_is(pieces->items + i, cover->table, cover->systems, walls, cover->error))
            return false;
    return true;
}

/* M6a: two members are linked where they meet. */
static bool add_common_parts(CriticalPieces *pieces, const Cover *cover) {
    for (slong first = 0; first < pieces->members; first++)
        for (slong second = first + 1; second < pieces->members; second++)
            add_intersection(pieces, pieces->items[first], first, second, cover->table);
    return prove_from(0, pieces, cover, pieces->members == 1 ? WALLS_MAY_CLOSE : WALLS_STAY);
}

/* M6b: the members become their closures, and each as it was is linked to those that it meets. */
static bool add_contacts(CriticalPieces *pieces, const Cover *cover) {
    CriticalPieces given CLEARED_BY(pieces_clear) = {0};
    for (slong i = 0; i < pieces->members; i++) *PUSH(given.items, given.count) = pieces->items[i];
    if (!prove_from(0, pieces, cover, WALLS_MAY_CLOSE)) return false;
    for (slong i = 0; i < pieces->members; i++)
        if (pieces->items[i].walls)
            return fail(cover->error,
                        "it has \"or\" between strict and non-strict relations, and a singular edge");
    /* If the second is closed already, the other order gives all that this one does. */
    for (slong first = 0; first < given.count; first++)
        for (slong second = 0; second < given.count; second++)
            if (second != first &&
                (given.items[second].walls || (first < second && !given.items[first].walls)))
                add_intersection(pieces, given.items[first], first, second, cover->table);
    return prove_from(pieces->members, pieces, cover, WALLS_MAY_CLOSE);
}

static void split_inequation(void *context, Formula *atom) {
    (void)context;
    if (atom->signs != SIGNS_NE) return;
    Formula sides = {.kind = FORMULA_OR};
    formula_add(&sides, formula_atom(atom->form, SIGN_NEGATIVE));
    formula_add(&sides, formula_atom(atom->form, SIGN_POSITIVE));
    *atom = sides;
}

static bool cover_formula(CriticalPieces *pieces, const Cover *cover, const Formula *given) {
    Formula formula CLEARED_BY(formula_clear) = formula_copy(given);
    CriticalPieces terms CLEARED_BY(pieces_clear) = {0};
    bool is_mixed = false;
    formula_simplify(&formula);
    for (slong i = 0; i < formula.count; i++)
        is_mixed |= !formula_is_closed(formula.parts + i) && !formula_is_open(formula.parts + i);
    if (is_mixed) formula_each_atom(&formula, split_inequation, NULL);
    if (!add_conjunctions(&terms, piece_new(), &formula))
        return fail(cover->error, "Morse theory takes a union of at most %d conjunctions", LIMIT_MEMBERS);
    for (slong i = 0; i < terms.count; i++) keep(pieces, terms.items[i], cover->table);
    pieces->members = pieces->count;
    return is_mixed && pieces->members > 1 ? add_contacts(pieces, cover) : add_common_parts(pieces, cover);
}

/* A polynomial that is written twice, with either sign, would not be transversal to itself. */
static void use_first_copy(void *context, Formula *atom) {
    const PolyTable *table = context;
    Mpoly *negated = mpolys_new(1, table->ring);
    fmpz_mpoly_neg(negated, table->polys + atom->form, table->ring);
    for (slong i = 0; i < atom->form; i++) {
        const bool is_opposite = fmpz_mpoly_equal(table->polys + i, negated, table->ring);
        if (is_opposite || fmpz_mpoly_equal(table->polys + i, table->polys + atom->form, table->ring))
            *atom = formula_atom(i, is_opposite ? signs_mirrored(atom->signs) : atom->signs);
    }
    mpolys_free(negated, 1, table->ring);
}

typedef struct {
    PolyTable *table;
    bool has_changed;
} Factoring;

/* For = and !=. A factor in the irrational number alone is not 0, since the polynomials are reduced. Those of
 * a sphere would not be homogeneous. */
static void factor_equation(void *context, Formula *atom) {
    Factoring *factoring = context;
    PolyTable *table = factoring->table;
    const int signs = atom->signs;
    if (signs != signs_mirrored(signs) || atom->form == poly_set_unit_sphere(table->set)) return;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, table->ring);
    Error ignored;
    const bool splits =
        mpoly_irreducible_factors(factors, table->polys + atom->form, table->ring, &ignored) &&
        (factors->num > 1 || (factors->num && !fmpz_is_one(factors->exp))) &&
        table->count + factors->num <= LIMIT_FORMS;
    if (splits) *atom = (Formula){.kind = signs == SIGN_ZERO ? FORMULA_OR : FORMULA_AND};
    for (slong i = 0; splits && i < factors->num; i++)
        if (poly_set_degree_of(table->set, factors->poly + i))
            formula_add(atom, formula_atom(poly_table_add(table, factors->poly + i), signs));
    factoring->has_changed |= splits;
    fmpz_mpoly_factor_clear(factors, table->ring);
}

/* Equations are factored only if they must be, since that makes a union. */
bool cover_pieces(CriticalPieces *pieces, PolyTable *table, Lagranges *systems, Error *error) {
    const Cover cover = {.table = table, .systems = systems, .error = error};
    Formula formula CLEARED_BY(formula_clear) = formula_copy(&table->set->formula);
    Factoring factoring = {.table = table};
    *pieces = (CriticalPieces){0};
    formula_each_atom(&formula, use_first_copy, table);
    if (cover_formula(pieces, &cover, &formula)) return true;
    formula_each_atom(&formula, factor_equation, &factoring);
    formula_each_atom(&formula, use_first_copy, table);
    pieces_clear(pieces);
    return factoring.has_changed && cover_formula(pieces, &cover, &formula);
}
