#include "adjacency/strands.h"

#include "adjacency/limits.h"

enum { LEFT, MIDDLE, RIGHT, UNPLACED = -1 };

static const Level *curves_of(const Plane *plane) { return plane->cursor.cad->levels + plane->level + 1; }

static void add_index(StrandIndices *list, slong index) {
    if (!list->count || list->items[list->count - 1] != index) *PUSH(list->items, list->count) = index;
}

static void note_zeros(StrandSweep *order, const Factored *projection, slong curve) {
    const Plane *plane = order->plane;
    for (slong i = 0; i < projection->count; i++) {
        const Use *use = projection->uses + i;
        if (use->level == plane->level) add_index(order->involved + use->index, curve);
        else if (!cell_value(&plane->cursor, use)->sign) add_index(&order->degenerate, curve);
    }
}

static Strand strand_of(const StrandSweep *order, const Section *section) {
    const bool simple = section->hit_count == 1 && section->hits->multiplicity == 1;
    return (Strand){.hits = simple ? order->simple + section->hits->factor : section->hits,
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

void strand_sweep_init(StrandSweep *order, Plane *plane, slong column) {
    const Level *curves = curves_of(plane);
    *order = (StrandSweep){.plane = plane,
                           .involved = NEW(StrandIndices, plane->columns.slice_count),
                           .simple = NEW(Hit, curves->count)};
    for (slong i = 0; i < curves->count; i++) {
        const Factor *curve = curves->factors + i;
        order->simple[i] = (Hit){.factor = i, .multiplicity = 1};
        note_zeros(order, &curve->leading, i);
        note_zeros(order, &curve->discriminant, i);
        for (slong j = 0; j < i; j++) {
            note_zeros(order, curve->resultants + j, i);
            note_zeros(order, curve->resultants + j, j);
        }
    }
    Cell *base = plane_visit_column(plane, column);
    Fibre *fibre = order->fibres + RIGHT;
    fibre_init(fibre, base);
    order->right = strands_new(fibre, base);
    for (slong i = 0; i < fibre->sections.count; i++)
        *PUSH(order->right.items, order->right.count) = strand_of(order, fibre->sections.items + i);
}

void strand_sweep_clear(StrandSweep *order) {
    for (slong i = 0; i < order->plane->columns.slice_count; i++) flint_free(order->involved[i].items);
    for (int i = LEFT; i <= RIGHT; i++) fibre_clear(order->fibres + i, &order->plane->cursor);
    strands_clear(&order->left);
    strands_clear(&order->middle);
    strands_clear(&order->right);
    flint_free(order->involved);
    flint_free(order->degenerate.items);
    flint_free(order->simple);
}

/* The work at one critical value. The regular strands are those of the curves that are not involved: they
 * meet nothing there, and keep their order (A1). */
typedef struct {
    StrandSweep *order;
    slong column;
    bool *is_involved;
    StrandIndices involved, regular; /* curves; and strands on the left */
    slong *slots; /* for each section of the middle fibre, how many regular strands lie below it */
} Passage;

static void involve(Passage *passage, const StrandIndices *curves) {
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
    StrandSweep *order = passage->order;
    slong *limits = NEW(slong, count), *members = NEW(slong, count);
    for (slong slice = 0; slice < passage->involved.count; slice++) {
        slong branches = 0;
        for (slong i = 0; i < count; i++)
            if (strand_is_on(strands + i, passage->involved.items[slice])) members[branches++] = i;
        branch_limits(limits, branches, order->plane, order->fibres + MIDDLE, slice, passage->column, side);
        for (slong i = 0; i < branches; i++) strands[members[i]].limit = limits[i];
    }
    flint_free(limits);
    flint_free(members);
}

static bool lies_above_regular(Section *section, const Passage *passage, slong index) {
    const Strand *strands = passage->order->left.items;
    const slong curve = strands[passage->regular.items[index]].hits->factor;
    slong root = 0;
    for (slong i = 0; i < index; i++) root += strands[passage->regular.items[i]].hits->factor == curve;
    Cell *base = &passage->order->plane->cursor;
    Fibre fibre;
    fibre_init_some(&fibre, base, &curve, 1);
    const bool above = section_compare(section, fibre.sections.items + root, base) > 0;
    fibre_clear(&fibre, base);
    return above;
}

/* A section that a branch reaches from the left has that branch's place. Any other is placed by bisection. */
static void find_slots(Passage *passage) {
    const Strands *left = &passage->order->left;
    Sections *sections = &passage->order->fibres[MIDDLE].sections;
    passage->slots = NEW(slong, sections->count);
    for (slong i = 0; i < sections->count; i++) passage->slots[i] = UNPLACED;
    for (slong i = 0; i < left->count; i++) {
        const Strand *strand = left->items + i;
        if (!passage->is_involved[strand->hits->factor]) add_index(&passage->regular, i);
        else if (strand->limit >= 0 && strand->limit < sections->count)
            passage->slots[strand->limit] = passage->regular.count;
    }
    for (slong i = 0; i < sections->count; i++) {
        if (passage->slots[i] != UNPLACED) continue;
        plane_visit_column(passage->order->plane, passage->column);
        slong low = i ? passage->slots[i - 1] : 0, high = passage->regular.count;
        while (low < high) {
            const slong middle = (low + high) / 2;
            if (lies_above_regular(sections->items + i, passage, middle)) low = middle + 1;
            else high = middle;
        }
        passage->slots[i] = low;
    }
}

static slong slot_of(const Passage *passage, slong section) {
    if (section < 0) return 0;
    return section < passage->order->fibres[MIDDLE].sections.count ? passage->slots[section]
                                                                   : passage->regular.count;
}

/* Puts the regular strands among the involved ones, whose limits are sections of the middle fibre so far. */
static void interleave(Strands *all, const Passage *passage, const Strand *involved, slong count) {
    const Strand *left = passage->order->left.items;
    for (slong i = 0, regular = 0; i <= count; i++) {
        for (; regular < (i < count ? slot_of(passage, involved[i].limit) : passage->regular.count);
             regular++)
            *PUSH(all->items, all->count) = left[passage->regular.items[regular]];
        if (i == count) break;
        Strand *strand = PUSH(all->items, all->count);
        *strand = involved[i];
        strand->limit += regular;
    }
}

static void renumber_left_limits(const Passage *passage) {
    const Strands *left = &passage->order->left;
    const slong sections = passage->order->fibres[MIDDLE].sections.count;
    for (slong i = 0, regular = 0, passed = 0; i < left->count; i++) {
        Strand *strand = left->items + i;
        strand->height = NULL;
        if (passage->is_involved[strand->hits->factor]) {
            strand->limit += regular;
            continue;
        }
        while (passed < sections && passage->slots[passed] <= regular) passed++;
        strand->limit = regular++ + passed;
    }
}

/* Computes the fibre of the involved curves in a column. Returns its strands, each its own limit. */
static Strand *cut_column(Strands *strands, Fibre *fibre, const Passage *passage, slong column) {
    Cell *base = plane_visit_column(passage->order->plane, column);
    fibre_init_some(fibre, base, passage->involved.items, passage->involved.count);
    *strands = strands_new(fibre, base);
    Strand *involved = NEW(Strand, fibre->sections.count);
    for (slong i = 0; i < fibre->sections.count; i++) {
        involved[i] = strand_of(passage->order, fibre->sections.items + i);
        involved[i].limit = i;
    }
    return involved;
}

void strand_sweep_advance(StrandSweep *order, slong column) {
    Plane *plane = order->plane;
    Fibre *fibres = order->fibres;
    fibre_clear(fibres + LEFT, &plane->cursor);
    fibre_clear(fibres + MIDDLE, &plane->cursor);
    strands_clear(&order->left);
    strands_clear(&order->middle);
    fibres[LEFT] = fibres[RIGHT];
    order->left = order->right;

    Passage passage = {.order = order, .column = column, .is_involved = NEW(bool, curves_of(plane)->count)};
    const Section *critical = plane->columns.sections.items + column / 2;
    order->vertical = false;
    involve(&passage, &order->degenerate);
    for (slong i = 0; i < critical->hit_count; i++) {
        involve(&passage, order->involved + critical->hits[i].factor);
        order->vertical |= critical->hits[i].factor < plane->lines;
    }
    Strand *middle = cut_column(&order->middle, fibres + MIDDLE, &passage, column);
    Strand *right = cut_column(&order->right, fibres + RIGHT, &passage, column + 1);
    for (slong i = 0; i < passage.involved.count; i++) order->vertical |= fibres[MIDDLE].above[i].nullified;

    find_limits(&passage, order->left.items, order->left.count, column - 1);
    find_limits(&passage, right, fibres[RIGHT].sections.count, column + 1);
    find_slots(&passage);
    renumber_left_limits(&passage);
    interleave(&order->middle, &passage, middle, fibres[MIDDLE].sections.count);
    interleave(&order->right, &passage, right, fibres[RIGHT].sections.count);

    flint_free(middle);
    flint_free(right);
    flint_free(passage.is_involved);
    flint_free(passage.involved.items);
    flint_free(passage.regular.items);
    flint_free(passage.slots);
}
