#include "adjacency/crossing.h"

#include "adjacency/limits.h"

enum { LEFT, MIDDLE, RIGHT, UNPLACED = -1 };

static const Level *curves_of(const Plane *plane) { return plane->cursor.cad->levels + plane->level + 1; }

static void add_index(Indices *list, slong index) {
    if (!list->count || list->items[list->count - 1] != index) *PUSH(list->items, list->count) = index;
}

static void note_zeros(Crossings *crossings, const Factored *projection, slong curve) {
    const Plane *plane = crossings->plane;
    for (slong i = 0; i < projection->count; i++) {
        const Use *use = projection->uses + i;
        if (use->level == plane->level) add_index(crossings->involved + use->index, curve);
        else if (!cell_value(&plane->cursor, use)->sign) add_index(&crossings->degenerate, curve);
    }
}

static Strand strand_of(const Crossings *crossings, const Section *section) {
    const bool simple = section->hit_count == 1 && section->hits->multiplicity == 1;
    return (Strand){.hits = simple ? crossings->simple + section->hits->factor : section->hits,
                    .hit_count = section->hit_count,
                    .height = &section->at};
}

/* No strands yet. A curve that is not in the fibre has a leading coefficient that does not vanish. */
static Strands strands_new(const Fibre *fibre, const Cell *base) {
    const Level *curves = base->cad->levels + base->depth;
    Strands strands = {.above = NEW(int, curves->count)};
    for (slong i = 0; i < curves->count; i++) strands.above[i] = cell_sign(base, &curves->factors[i].leading);
    for (slong i = 0; i < fibre->slice_count; i++)
        strands.above[fibre->slices[i].factor] = fibre->above[i].sign;
    return strands;
}

static void strands_clear(Strands *strands) {
    flint_free(strands->items);
    flint_free(strands->above);
}

void crossings_init(Crossings *crossings, Plane *plane, slong column) {
    const Level *curves = curves_of(plane);
    *crossings = (Crossings){.plane = plane,
                             .involved = NEW(Indices, plane->columns.slice_count),
                             .simple = NEW(Hit, curves->count)};
    for (slong i = 0; i < curves->count; i++) {
        const Factor *curve = curves->factors + i;
        crossings->simple[i] = (Hit){.factor = i, .multiplicity = 1};
        note_zeros(crossings, &curve->leading, i);
        note_zeros(crossings, &curve->discriminant, i);
        for (slong j = 0; j < i; j++) {
            note_zeros(crossings, curve->resultants + j, i);
            note_zeros(crossings, curve->resultants + j, j);
        }
    }
    Cell *base = plane_visit_column(plane, column);
    Fibre *fibre = crossings->fibres + RIGHT;
    fibre_init(fibre, base);
    crossings->right = strands_new(fibre, base);
    for (slong i = 0; i < fibre->sections.count; i++)
        *PUSH(crossings->right.items, crossings->right.count) =
            strand_of(crossings, fibre->sections.items + i);
}

void crossings_clear(Crossings *crossings) {
    for (slong i = 0; i < crossings->plane->columns.slice_count; i++)
        flint_free(crossings->involved[i].items);
    for (int i = LEFT; i <= RIGHT; i++) fibre_clear(crossings->fibres + i, &crossings->plane->cursor);
    strands_clear(&crossings->left);
    strands_clear(&crossings->middle);
    strands_clear(&crossings->right);
    flint_free(crossings->involved);
    flint_free(crossings->degenerate.items);
    flint_free(crossings->simple);
}

/* The work at one critical value. The quiet strands are those of the curves that are not involved: they meet
 * nothing there, and keep their order. */
typedef struct {
    Crossings *crossings;
    slong column;
    bool *is_involved;
    Indices involved, quiet; /* curves; and strands on the left */
    slong *slots;            /* for each section of the middle fibre, how many quiet strands lie below it */
} Passage;

static void involve(Passage *passage, const Indices *curves) {
    for (slong i = 0; i < curves->count; i++) {
        if (!passage->is_involved[curves->items[i]]) add_index(&passage->involved, curves->items[i]);
        passage->is_involved[curves->items[i]] = true;
    }
}

static bool strand_is_on(const Strand *strand, slong curve) {
    for (slong i = 0; i < strand->hit_count; i++)
        if (strand->hits[i].factor == curve) return true;
    return false;
}

/* Sets the limits of the involved strands of a side, as sections of the middle fibre. */
static void find_limits(Passage *passage, Strand *strands, slong count, slong side) {
    Crossings *crossings = passage->crossings;
    slong *limits = NEW(slong, count), *members = NEW(slong, count);
    for (slong slice = 0; slice < passage->involved.count; slice++) {
        slong branches = 0;
        for (slong i = 0; i < count; i++)
            if (strand_is_on(strands + i, passage->involved.items[slice])) members[branches++] = i;
        branch_limits(limits, branches, crossings->plane, crossings->fibres + MIDDLE, slice, passage->column,
                      side);
        for (slong i = 0; i < branches; i++) strands[members[i]].limit = limits[i];
    }
    flint_free(limits);
    flint_free(members);
}

static bool lies_above_quiet(Section *section, const Passage *passage, slong index) {
    const Strand *strands = passage->crossings->left.items;
    const slong curve = strands[passage->quiet.items[index]].hits->factor;
    slong root = 0;
    for (slong i = 0; i < index; i++) root += strands[passage->quiet.items[i]].hits->factor == curve;
    Cell *base = &passage->crossings->plane->cursor;
    Fibre fibre;
    fibre_init_some(&fibre, base, &curve, 1);
    const bool above = section_compare(section, fibre.sections.items + root, base) > 0;
    fibre_clear(&fibre, base);
    return above;
}

/* A section that a branch reaches from the left has that branch's place. Any other is placed by bisection. */
static void find_slots(Passage *passage) {
    const Strands *left = &passage->crossings->left;
    Sections *sections = &passage->crossings->fibres[MIDDLE].sections;
    passage->slots = NEW(slong, sections->count);
    for (slong i = 0; i < sections->count; i++) passage->slots[i] = UNPLACED;
    for (slong i = 0; i < left->count; i++) {
        const Strand *strand = left->items + i;
        if (!passage->is_involved[strand->hits->factor]) add_index(&passage->quiet, i);
        else if (strand->limit >= 0 && strand->limit < sections->count)
            passage->slots[strand->limit] = passage->quiet.count;
    }
    for (slong i = 0; i < sections->count; i++) {
        if (passage->slots[i] != UNPLACED) continue;
        plane_visit_column(passage->crossings->plane, passage->column);
        slong low = i ? passage->slots[i - 1] : 0, high = passage->quiet.count;
        while (low < high) {
            const slong middle = (low + high) / 2;
            if (lies_above_quiet(sections->items + i, passage, middle)) low = middle + 1;
            else high = middle;
        }
        passage->slots[i] = low;
    }
}

static slong slot_of(const Passage *passage, slong section) {
    if (section < 0) return 0;
    return section < passage->crossings->fibres[MIDDLE].sections.count ? passage->slots[section]
                                                                       : passage->quiet.count;
}

/* Puts the quiet strands among the involved ones, whose limits are sections of the middle fibre so far. */
static void interleave(Strands *all, const Passage *passage, const Strand *involved, slong count) {
    const Strand *left = passage->crossings->left.items;
    for (slong i = 0, quiet = 0; i <= count; i++) {
        for (; quiet < (i < count ? slot_of(passage, involved[i].limit) : passage->quiet.count); quiet++)
            *PUSH(all->items, all->count) = left[passage->quiet.items[quiet]];
        if (i == count) break;
        Strand *strand = PUSH(all->items, all->count);
        *strand = involved[i];
        strand->limit += quiet;
    }
}

static void renumber_left_limits(const Passage *passage) {
    const Strands *left = &passage->crossings->left;
    const slong sections = passage->crossings->fibres[MIDDLE].sections.count;
    for (slong i = 0, quiet = 0, passed = 0; i < left->count; i++) {
        Strand *strand = left->items + i;
        strand->height = NULL;
        if (passage->is_involved[strand->hits->factor]) {
            strand->limit += quiet;
            continue;
        }
        while (passed < sections && passage->slots[passed] <= quiet) passed++;
        strand->limit = quiet++ + passed;
    }
}

/* Computes the fibre of the involved curves in a column. Returns its strands, each its own limit. */
static Strand *cut_column(Strands *strands, Fibre *fibre, const Passage *passage, slong column) {
    Cell *base = plane_visit_column(passage->crossings->plane, column);
    fibre_init_some(fibre, base, passage->involved.items, passage->involved.count);
    *strands = strands_new(fibre, base);
    Strand *involved = NEW(Strand, fibre->sections.count);
    for (slong i = 0; i < fibre->sections.count; i++) {
        involved[i] = strand_of(passage->crossings, fibre->sections.items + i);
        involved[i].limit = i;
    }
    return involved;
}

void crossings_advance(Crossings *crossings, slong column) {
    Plane *plane = crossings->plane;
    Fibre *fibres = crossings->fibres;
    fibre_clear(fibres + LEFT, &plane->cursor);
    fibre_clear(fibres + MIDDLE, &plane->cursor);
    strands_clear(&crossings->left);
    strands_clear(&crossings->middle);
    fibres[LEFT] = fibres[RIGHT];
    crossings->left = crossings->right;

    Passage passage = {
        .crossings = crossings, .column = column, .is_involved = NEW(bool, curves_of(plane)->count)};
    const Section *critical = plane->columns.sections.items + column / 2;
    crossings->vertical = false;
    involve(&passage, &crossings->degenerate);
    for (slong i = 0; i < critical->hit_count; i++) {
        involve(&passage, crossings->involved + critical->hits[i].factor);
        crossings->vertical |= critical->hits[i].factor < plane->lines;
    }
    Strand *middle = cut_column(&crossings->middle, fibres + MIDDLE, &passage, column);
    Strand *right = cut_column(&crossings->right, fibres + RIGHT, &passage, column + 1);
    for (slong i = 0; i < passage.involved.count; i++)
        crossings->vertical |= fibres[MIDDLE].above[i].nullified;

    find_limits(&passage, crossings->left.items, crossings->left.count, column - 1);
    find_limits(&passage, right, fibres[RIGHT].sections.count, column + 1);
    find_slots(&passage);
    renumber_left_limits(&passage);
    interleave(&crossings->middle, &passage, middle, fibres[MIDDLE].sections.count);
    interleave(&crossings->right, &passage, right, fibres[RIGHT].sections.count);

    flint_free(middle);
    flint_free(right);
    flint_free(passage.is_involved);
    flint_free(passage.involved.items);
    flint_free(passage.quiet.items);
    flint_free(passage.slots);
}
