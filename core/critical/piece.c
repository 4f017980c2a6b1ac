#include "critical/piece.h"

#include "algebra/polyhedron.h"
#include "floating/definite.h"
#include "ideals/ideal.h"

CriticalPiece piece_new(void) {
    CriticalPiece piece = {.coefficient = 1};
    for (slong i = 0; i < LIMIT_FORMS; i++) piece.signs[i] = SIGNS_ANY;
    return piece;
}

uint64_t piece_relations(const CriticalPiece *piece, int signs) {
    uint64_t mask = 0;
    for (slong i = 0; i < LIMIT_FORMS; i++)
        if (piece->signs[i] == signs) mask |= mask_of(i);
    return mask;
}

uint64_t piece_sides(const CriticalPiece *piece) {
    return (mask_of(LIMIT_FORMS) - 1) & ~(piece_relations(piece, SIGNS_ANY) | piece->walls | piece->barriers);
}

slong piece_dimension(const CriticalPiece *piece, const PolyTable *table) {
    return table->k - mask_size(piece_relations(piece, SIGN_ZERO));
}

int piece_hull_signs(const CriticalPiece *piece, slong i) {
    return mask_has(piece->walls | piece->barriers, i) ? piece->signs[i] : piece->signs[i] | SIGN_ZERO;
}

/* The linear equations come first. Each remainder has a leading variable of its own, so `flat` stays a
 * Groebner basis. */
bool piece_simplify(CriticalPiece *piece, const PolyTable *table) {
    const uint64_t equations = piece_relations(piece, SIGN_ZERO) & table->linear;
    Ideal flat = {0};
    Mpoly *rest = mpolys_new(1, table->ring);
    fmpz_t scale;
    fmpz_init(scale);
    bool possible = !piece_relations(piece, 0);
    for (int pass = 0; pass < 2; pass++)
        for (slong i = 0; possible && i < table->count; i++) {
            if (piece->signs[i] == SIGNS_ANY || mask_has(equations, i) != !pass) continue;
            ideal_remainder(rest, scale, table->polys + i, &flat, table->ring);
            if (!fmpz_mpoly_is_fmpz(rest, table->ring)) {
                if (!pass) ideal_add(&flat, rest, table->ring);
                continue;
            }
            possible =
                piece->signs[i] & sign_bit(rest->length ? fmpz_sgn(rest->coeffs) * fmpz_sgn(scale) : 0);
            piece->signs[i] = SIGNS_ANY;
            piece->walls &= ~mask_of(i);
            piece->barriers &= ~mask_of(i);
        }
    fmpz_clear(scale);
    mpolys_free(rest, 1, table->ring);
    ideal_clear(&flat, table->ring);
    return possible;
}

/* The signs of a polynomial on the part of the hull where those of `tight` vanish. */
static int signs_on(const CriticalPiece *piece, uint64_t tight, slong i) {
    return mask_has(tight, i) ? SIGN_ZERO : piece_hull_signs(piece, i);
}

/* Whether a combination of the forms without their `first` rows and columns is positive definite, though its
 * weights make it <= 0 on that part of the hull. */
static bool has_definite_combination(const CriticalPiece *piece, const PolyTable *table, uint64_t tight,
                                     slong first) {
    fmpz_mat_struct *forms = matrices_new(table->count, 0);
    int weights[LIMIT_FORMS];
    slong count = 0;
    bool curved = false;
    for (slong i = 0; i < table->count; i++) {
        const int signs = signs_on(piece, tight, i) & SIGNS_NE;
        if (signs == SIGNS_NE || !mask_has(table->quadratic | (first ? 0 : table->linear), i)) continue;
        matrix_drop_first(forms + count, table->forms + i, first);
        weights[count++] = (signs == SIGN_NEGATIVE) - (signs == SIGN_POSITIVE);
        curved |= mask_has(table->quadratic, i);
    }
    const bool found = curved && definite_combination_exists(forms, weights, count, table->k + 1 - first);
    matrices_free(forms, table->count);
    return found;
}

/* From row 1 on, normals with a . (1, x) <= 0 on that part of the hull, and which of them are strict. */
static void set_half_spaces(fmpz_mat_t normals, bool *strict, const CriticalPiece *piece,
                            const PolyTable *table, uint64_t tight) {
    fmpz_mat_t row;
    fmpz_mat_init(row, 1, table->k + 1);
    matrix_reset(normals, 1, table->k + 1);
    for (slong i = 0; i < table->count; i++)
        for (int side = -1; side <= 1 && mask_has(table->linear, i); side += 2) {
            const int signs = signs_on(piece, tight, i);
            if (signs & sign_bit(side)) continue;
            form_linear_part(AT(row, 0, 0), table->forms + i);
            fmpz_mat_scalar_mul_si(row, row, side);
            strict[normals->r] = !(signs & SIGN_ZERO);
            matrix_append_rows(normals, row);
        }
    fmpz_mat_clear(row);
}

static bool is_proved_empty(const CriticalPiece *piece, const PolyTable *table, uint64_t tight) {
    bool strict[2 * LIMIT_FORMS + 1] = {true};
    fmpz_mat_t normals;
    fmpz_mat_init(normals, 0, 0);
    set_half_spaces(normals, strict, piece, table, tight);
    fmpz_set_si(AT(normals, 0, 0), -1);
    const bool empty = normals->r > 2 && polyhedron_point(NULL, normals, strict) == LP_INFEASIBLE;
    fmpz_mat_clear(normals);
    return empty || has_definite_combination(piece, table, tight, 0);
}

/* A direction of recession is either orthogonal to every normal, or makes their sum negative. */
static bool lies_in_polytope(const CriticalPiece *piece, const PolyTable *table) {
    bool strict[2 * LIMIT_FORMS + 1];
    fmpz_mat_t normals;
    fmpz_mat_init(normals, 0, 0);
    set_half_spaces(normals, strict, piece, table, 0);
    for (slong row = 1; row < normals->r; row++) {
        fmpz_zero(AT(normals, row, 0));
        _fmpz_vec_add(AT(normals, 0, 0), AT(normals, 0, 0), AT(normals, row, 0), normals->c);
        strict[row] = false;
    }
    strict[0] = true;
    const bool bounded = normals->r > table->k + 1 && fmpz_mat_rank(normals) == table->k &&
                         polyhedron_point(NULL, normals, strict) == LP_INFEASIBLE;
    fmpz_mat_clear(normals);
    return bounded;
}

bool piece_is_bounded(const CriticalPiece *piece, const PolyTable *table) {
    return has_definite_combination(piece, table, 0, 1) || lies_in_polytope(piece, table);
}

static int compare_masks(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* Whether a face without any one of its optional sides is among some faces, which are sorted. */
static bool lies_on_all(uint64_t face, uint64_t optional, const uint64_t *larger, slong count) {
    for (uint64_t rest = face & optional; rest; rest &= rest - 1) {
        const uint64_t without = face ^ mask_of(mask_first(rest));
        if (!bsearch(&without, larger, (size_t)count, sizeof without, compare_masks)) return false;
    }
    return true;
}

/* A face comes from the one without its first optional side, so those of one size are found in order. */
bool piece_faces(PieceFaces *faces, const CriticalPiece *piece, const PolyTable *table, slong most,
                 Error *error) {
    const uint64_t equations = piece_relations(piece, SIGN_ZERO), optional = piece_sides(piece) & ~equations;
    *faces = (PieceFaces){0};
    if (!is_proved_empty(piece, table, equations)) *PUSH(faces->items, faces->count) = equations;
    for (slong size = mask_size(equations), begin = 0; size < most; size++) {
        const slong end = faces->count;
        for (slong parent = begin; parent < end; parent++)
            for (slong i = 0; i < table->count && !mask_has(faces->items[parent] & optional, i); i++) {
                const uint64_t face = faces->items[parent] | mask_of(i);
                if (!mask_has(optional, i) ||
                    !lies_on_all(face, optional, faces->items + begin, end - begin) ||
                    is_proved_empty(piece, table, face))
                    continue;
                if (faces->count == LIMIT_FACES)
                    return fail(error, "method \"critical\" takes at most %d faces", LIMIT_FACES);
                *PUSH(faces->items, faces->count) = face;
            }
        begin = end;
    }
    return true;
}

void piece_faces_clear(PieceFaces *faces) {
    flint_free(faces->items);
    *faces = (PieceFaces){0};
}
