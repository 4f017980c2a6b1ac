/* A face is kept as its sign vector: two bit sets, for the positive and the negative forms. Every face
 * of a pointed arrangement is a sum of rays with no opposite signs. */
#include "pencil/arrangement.h"

#include "algebra/matrix.h"
#include "base/runtime.h"

typedef struct {
    const fmpz_mat_struct *forms;
    const bool *nonnegative;
    slong words; /* in each of a face's two bit sets */
    uint64_t *faces;
    slong count, *slots, slot_count;
} Faces;

static uint64_t *face_at(const Faces *faces, slong index) { return faces->faces + 2 * faces->words * index; }

static slong *slot_for(const Faces *faces, const uint64_t *face) {
    uint64_t hash = 0;
    for (slong i = 0; i < 2 * faces->words; i++) {
        hash ^= face[i];
        hash = random_next(&hash);
    }
    for (;; hash++) {
        slong *slot = faces->slots + (hash & (uint64_t)(faces->slot_count - 1));
        if (!*slot || memcmp(face_at(faces, *slot - 1), face, 2 * (size_t)faces->words * sizeof *face) == 0)
            return slot;
    }
}

static void insert(Faces *faces, const uint64_t *face) {
    const size_t size = 2 * (size_t)faces->words * sizeof *face;
    if (2 * faces->count >= faces->slot_count) {
        faces->slot_count = FLINT_MAX(64, 2 * faces->slot_count);
        faces->faces = flint_realloc(faces->faces, (size_t)faces->slot_count / 2 * size);
        flint_free(faces->slots);
        faces->slots = NEW(slong, faces->slot_count);
        for (slong i = 0; i < faces->count; i++) *slot_for(faces, face_at(faces, i)) = i + 1;
    }
    slong *slot = slot_for(faces, face);
    if (*slot) return;
    memcpy(face_at(faces, faces->count), face, size);
    *slot = ++faces->count;
}

/* `values` is a column: the forms on one vector. */
static void add_rays(Faces *faces, const fmpz_mat_t values) {
    uint64_t *face = NEW(uint64_t, 2 * faces->words);
    for (int direction = -1; direction <= 1; direction += 2) {
        bool wanted = true;
        memset(face, 0, 2 * (size_t)faces->words * sizeof *face);
        for (slong i = 0; wanted && i < values->r; i++) {
            const int sign = direction * fmpz_sgn(AT(values, i, 0));
            wanted = sign >= 0 || i >= faces->forms->c || (i && !faces->nonnegative[i]);
            if (sign) face[2 * (i / 64) + (sign < 0)] |= UINT64_C(1) << i % 64;
        }
        if (wanted) insert(faces, face);
    }
    flint_free(face);
}

/* `values` holds the forms on a basis of a flat. Cuts it by each later hyperplane, down to lines. */
static void find_rays(Faces *faces, const fmpz_mat_t values, slong first) {
    if (values->c == 1) {
        add_rays(faces, values);
        return;
    }
    fmpz_mat_t cut;
    fmpz_mat_init(cut, values->r, values->c - 1);
    for (slong h = first; h < values->r; h++) {
        slong pivot = 0;
        while (pivot < values->c && fmpz_is_zero(AT(values, h, pivot))) pivot++;
        if (pivot == values->c) continue;
        for (slong i = 0; i < values->r; i++)
            for (slong j = 0; j < cut->c; j++) {
                fmpz_mul(AT(cut, i, j), AT(values, i, j + (j >= pivot)), AT(values, h, pivot));
                fmpz_submul(AT(cut, i, j), AT(values, i, pivot), AT(values, h, j + (j >= pivot)));
            }
        matrix_make_primitive(cut);
        find_rays(faces, cut, h + 1);
    }
    fmpz_mat_clear(cut);
}

static void add_sums(Faces *faces) {
    const slong rays = faces->count, length = 2 * faces->words;
    uint64_t *sum = NEW(uint64_t, length);
    for (slong f = 0; f < faces->count; f++, progress_step())
        for (slong r = 0; r < rays; r++) {
            const uint64_t *face = face_at(faces, f), *ray = face_at(faces, r);
            uint64_t opposed = 0, gained = 0;
            for (slong i = 0; i < length; i++) {
                opposed |= face[i] & ray[i ^ 1];
                gained |= ray[i] & ~face[i];
            }
            if (opposed || !gained) continue;
            for (slong i = 0; i < length; i++) sum[i] = face[i] | ray[i];
            insert(faces, sum);
        }
    flint_free(sum);
}

static slong face_dimension(const fmpz_mat_t forms, const int *signs) {
    slong zeros = 0;
    for (slong i = 0; i < forms->r; i++) zeros += !signs[i];
    fmpz_mat_t vanishing;
    fmpz_mat_init(vanishing, zeros, forms->c);
    for (slong i = 0, row = 0; i < forms->r; i++)
        if (!signs[i]) _fmpz_vec_set(AT(vanishing, row++, 0), AT(forms, i, 0), forms->c);
    const slong dimension = forms->c - 1 - fmpz_mat_rank(vanishing);
    fmpz_mat_clear(vanishing);
    return dimension;
}

slong arrangement_integrate(const fmpz_mat_t forms, const bool *nonnegative, FaceValue *value,
                            void *context) {
    Faces faces = {.forms = forms, .nonnegative = nonnegative, .words = (forms->r + 63) / 64};
    progress_begin("listing faces", 0);
    find_rays(&faces, forms, 0);
    add_sums(&faces);
    int *signs = NEW(int, forms->r);
    slong sum = 0;
    for (slong f = 0; f < faces.count; f++) {
        const uint64_t *face = face_at(&faces, f);
        for (slong i = 0; i < forms->r; i++)
            signs[i] = (int)(face[2 * (i / 64)] >> i % 64 & 1) - (int)(face[2 * (i / 64) + 1] >> i % 64 & 1);
        const slong weight = signs[0] ? value(context, signs) : 0;
        if (weight) sum += weight * parity_sign(face_dimension(forms, signs));
    }
    flint_free(signs);
    flint_free(faces.faces);
    flint_free(faces.slots);
    return sum;
}
