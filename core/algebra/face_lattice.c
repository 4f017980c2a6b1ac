/* A face is known by its rays. Every proper face is cut from a larger one by one more normal. */
#include "algebra/face_lattice.h"

#include "algebra/polyhedron.h"

enum { FIRST_SLOTS = 16 };

typedef struct {
    FaceLattice *lattice;
    slong normals, words; /* in a set of rays */
    ulong *incidence;     /* for each normal, the rays on which it vanishes */
    slong *slots;         /* open addressing: the index of a face plus one, or 0 */
    slong slot_count;
} Enumeration;

static slong words_for(slong bits) { return bits / FLINT_BITS + 1; }

static slong *find_slot(const Enumeration *e, const ulong *rays) {
    uint64_t hash = 0;
    for (slong w = 0; w < e->words; w++) {
        hash ^= rays[w];
        hash = random_next(&hash);
    }
    slong place = (slong)(hash % (uint64_t)e->slot_count);
    while (e->slots[place] &&
           memcmp(e->lattice->faces[e->slots[place] - 1].rays, rays, (size_t)e->words * sizeof(ulong)) != 0)
        place = (place + 1) % e->slot_count;
    return e->slots + place;
}

static void add_face(Enumeration *e, const ulong *rays) {
    FaceLattice *lattice = e->lattice;
    if (2 * lattice->count >= e->slot_count) {
        flint_free(e->slots);
        e->slot_count = e->slot_count * 4;
        e->slots = NEW(slong, e->slot_count);
        for (slong i = 0; i < lattice->count; i++) *find_slot(e, lattice->faces[i].rays) = i + 1;
    }
    slong *slot = find_slot(e, rays);
    if (*slot) return;
    PolyhedronFace *face = PUSH(lattice->faces, lattice->count);
    face->rays = NEW(ulong, e->words + words_for(e->normals));
    face->tight = face->rays + e->words;
    memcpy(face->rays, rays, (size_t)e->words * sizeof(ulong));
    *slot = lattice->count;
}

/* Marks the normals that vanish on a face, and adds the faces that the others cut from it. */
static void cut_face(Enumeration *e, PolyhedronFace face, ulong *part) {
    for (slong m = 0; m < e->normals; m++) {
        bool whole = true;
        for (slong w = 0; w < e->words; w++) {
            part[w] = face.rays[w] & e->incidence[m * e->words + w];
            whole &= part[w] == face.rays[w];
        }
        if (whole) bits_add(face.tight, m);
        else add_face(e, part);
    }
}

bool face_lattice_init(FaceLattice *lattice, const fmpz_mat_t normals, slong most) {
    *lattice = (FaceLattice){0};
    fmpz_mat_init(lattice->rays, 0, 0);
    if (!polyhedron_rays(lattice->rays, normals) || lattice->rays->r > most) return false;
    Enumeration e = {.lattice = lattice, .normals = normals->r, .words = words_for(lattice->rays->r)};
    e.slot_count = FIRST_SLOTS;
    e.slots = NEW(slong, e.slot_count);
    e.incidence = NEW(ulong, e.normals * e.words);
    ulong *rays = NEW(ulong, e.words);
    for (slong r = 0; r < lattice->rays->r; r++) {
        bits_add(rays, r);
        for (slong m = 0; m < e.normals; m++)
            if (!vector_dot_sign(AT(normals, m, 0), AT(lattice->rays, r, 0), normals->c))
                bits_add(e.incidence + m * e.words, r);
    }
    add_face(&e, rays);
    for (slong i = 0; i < lattice->count && lattice->count <= most; i++)
        cut_face(&e, lattice->faces[i], rays);
    flint_free(rays);
    flint_free(e.incidence);
    flint_free(e.slots);
    return lattice->count <= most;
}

void face_lattice_clear(FaceLattice *lattice) {
    for (slong i = 0; i < lattice->count; i++) flint_free(lattice->faces[i].rays);
    flint_free(lattice->faces);
    fmpz_mat_clear(lattice->rays);
}

void face_normals(fmpz_mat_t rows, const PolyhedronFace *face, const fmpz_mat_t normals) {
    slong count = 0;
    for (slong m = 0; m < normals->r; m++) count += bits_have(face->tight, m);
    matrix_reset(rows, count, normals->c);
    for (slong m = normals->r - 1; m >= 0; m--)
        if (bits_have(face->tight, m)) _fmpz_vec_set(AT(rows, --count, 0), AT(normals, m, 0), normals->c);
}
