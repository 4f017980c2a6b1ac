/* The places of a column are numbered upwards: 2 i + 1 is strand i, and the even ones lie between strands. */
#include "adjacency/walls.h"

#include "adjacency/strands.h"
#include "base/partition.h"
#include "base/runtime.h"

/* In place of a cell: one from the left passes through, or one is still to be made. */
enum { NO_CELL = -1, NEW_CELL = -2 };

typedef struct {
    Plane *plane;
    StrandSweep order;
    slong site_count;
    slong *parents, parent_count; /* the strata, as disjoint sets of cells */
    slong *left, *middle, *right; /* the cell at each place of three columns */
    bool *is_event;               /* for each place of the middle one, and for -1 and one past the last */
} Sweep;

static slong places_of(const Strands *strands) { return 2 * strands->count + 1; }

/* Each strand as a branch of its first curve, between two entries that stand for infinity. */
static Branch *name_strands(const Strands *strands, slong curves) {
    Branch *names = NEW(Branch, strands->count + 2);
    slong *passed = NEW(slong, curves);
    names[0].factor = names[strands->count + 1].factor = NO_FACTOR;
    for (slong i = 0; i < strands->count; i++) {
        const Strand *strand = strands->items + i;
        names[i + 1] = (Branch){.factor = strand->hits->factor, .root = passed[strand->hits->factor]};
        for (slong j = 0; j < strand->hit_count; j++) passed[strand->hits[j].factor]++;
    }
    flint_free(passed);
    return names;
}

static Site *add_site(Sweep *sweep, slong column, slong place, const Branch *names) {
    Plane *plane = sweep->plane;
    const slong cell = complex_add(&plane->complex, (column % 2 == 0) + (place % 2 == 0));
    *PUSH(sweep->parents, sweep->parent_count) = cell;
    Site *site = PUSH(plane->sites, sweep->site_count);
    *site = (Site){.column = column,
                   .on_curve = place % 2,
                   .over = NO_CELL,
                   .below = names[(place + 1) / 2],
                   .above = names[place / 2 + 1]};
    plane->complex.cells[cell].unbounded = site->below.factor == NO_FACTOR || site->above.factor == NO_FACTOR;
    return site;
}

static void extend_site(Site *site, slong column, Branch below) {
    const Branch before = site_branch(site, column);
    site->last_column = column;
    if (site->on_curve && (before.factor != below.factor || before.root != below.root))
        *PUSH(site->legs, site->leg_count) = (Leg){.column = column, .branch = below};
}

/* Makes a cell at each place that asks for one. The signs follow from those above all the strands. */
static void fill_column(Sweep *sweep, slong *cells, const Strands *strands, slong column) {
    Plane *plane = sweep->plane;
    const Cell *cursor = plane_visit_column(plane, column);
    const slong curves = cursor->cad->levels[cursor->depth].count, width = curves + plane->lines;
    Branch *names = name_strands(strands, curves);
    signed char *signs = NEW(signed char, width);
    for (slong i = 0; i < width; i++)
        signs[i] =
            (signed char)(i < curves ? strands->above[i] : cursor->values[plane->level][i - curves].sign);
    for (slong place = places_of(strands) - 1; place >= 0; place--) {
        const Strand *strand = place % 2 ? strands->items + place / 2 : &(Strand){0};
        if (cells[place] == NEW_CELL) {
            cells[place] = plane->complex.count;
            Site *site = add_site(sweep, column, place, names);
            site->signs = memcpy(NEW(signed char, width), signs, (size_t)width);
            for (slong i = 0; i < strand->hit_count; i++) site->signs[strand->hits[i].factor] = 0;
            if (column % 2 && sweep->is_event[place] && strand->height) {
                site->height = NEW(Coordinate, 1);
                coordinate_init(site->height, cursor->point.ring);
                coordinate_set(site->height, strand->height, cursor->point.ring);
            }
        }
        if (cells[place] != NO_CELL) extend_site(plane->sites + cells[place], column, names[(place + 1) / 2]);
        for (slong i = 0; i < strand->hit_count; i++)
            if (strand->hits[i].multiplicity % 2)
                signs[strand->hits[i].factor] = (signed char)-signs[strand->hits[i].factor];
    }
    flint_free(names);
    flint_free(signs);
}

/* Attaches the cells on strands to those between them, unless an earlier column had both. */
static void attach_vertically(Sweep *sweep, const slong *cells, slong places, slong column) {
    Site *sites = sweep->plane->sites;
    for (slong place = 0; place + 1 < places; place++) {
        const slong between = cells[place + place % 2], on = cells[place + 1 - place % 2];
        if (between == NO_CELL || (sites[between].column != column && sites[on].column != column)) continue;
        complex_attach(&sweep->plane->complex, between, on);
        if (place % 2) sites[on].over = between;
    }
}

static bool same_hits(const Strand *a, const Strand *b) {
    slong shared = 0;
    for (slong i = 0; i < a->hit_count; i++)
        for (slong j = 0; j < b->hit_count; j++)
            shared +=
                a->hits[i].factor == b->hits[j].factor && a->hits[i].multiplicity == b->hits[j].multiplicity;
    return shared == a->hit_count && shared == b->hit_count;
}

/* A point is no event if one branch passes through it, with the same multiplicities all along. Infinity is
 * one if any branch tends to it. */
static void mark_events(Sweep *sweep, const Strands *side) {
    const Strands *middle = &sweep->order.middle;
    slong i = 0;
    for (slong point = -1; point <= middle->count; point++) {
        const slong first = i;
        while (i < side->count && side->items[i].limit == point) i++;
        if (point < 0 || point == middle->count) sweep->is_event[2 * point + 1] |= i > first;
        else
            sweep->is_event[2 * point + 1] |=
                i != first + 1 || !same_hits(side->items + first, middle->items + point);
    }
}

static void raise_walls(Sweep *sweep, slong column) {
    const StrandSweep *order = &sweep->order;
    const slong places = places_of(&order->middle);
    slong *cells = sweep->middle;
    for (slong place = 0; place < places; place += 2) {
        const bool wall = order->vertical || sweep->is_event[place - 1] || sweep->is_event[place + 1];
        cells[place] = wall ? NEW_CELL : NO_CELL;
    }
    for (slong place = 1; place < places; place += 2)
        cells[place] = cells[place - 1] == NEW_CELL || cells[place + 1] == NEW_CELL ? NEW_CELL : NO_CELL;
    fill_column(sweep, cells, &order->middle, column);
    attach_vertically(sweep, cells, places, column);
}

/* The places of the middle column in the closure of a place of a side; -1 and one past the last
 * are infinite. */
typedef struct {
    slong low, high;
} PlaceRange;

static PlaceRange span_of(const Sweep *sweep, const Strands *side, slong place) {
    const slong below = (place + 1) / 2 - 1, above = place / 2;
    return (PlaceRange){.low = below < 0 ? -1 : 2 * side->items[below].limit + 1,
                        .high = above == side->count ? places_of(&sweep->order.middle)
                                                     : 2 * side->items[above].limit + 1};
}

/* The place of the middle column through which a place of a side would go on, or NO_CELL. */
static slong way_through(const Sweep *sweep, PlaceRange span, slong place) {
    const slong through = span.low + (place % 2 == 0);
    const bool finite = through >= 0 && through < places_of(&sweep->order.middle);
    return finite && through + (place % 2 == 0) == span.high && sweep->middle[through] == NO_CELL ? through
                                                                                                  : NO_CELL;
}

static void attach_sideways(Sweep *sweep, slong cell, PlaceRange span) {
    Complex *complex = &sweep->plane->complex;
    const slong places = places_of(&sweep->order.middle);
    complex->cells[cell].unbounded |= span.low < 0 || span.high == places;
    for (slong place = FLINT_MAX(span.low, 0); place <= FLINT_MIN(span.high, places - 1); place++) {
        const slong face = sweep->middle[place];
        if (face == NO_CELL) continue;
        complex_attach(complex, cell, face);
        const bool same_kind = complex->cells[face].dimension == complex->cells[cell].dimension - 1;
        if (same_kind && !sweep->order.vertical && !sweep->is_event[place])
            partition_join(sweep->parents, cell, face);
    }
}

static void pass_column(Sweep *sweep, slong column) {
    StrandSweep *order = &sweep->order;
    strand_sweep_advance(order, column);
    const slong places = places_of(&order->middle), right_places = places_of(&order->right);
    bool *events = NEW(bool, places + 2);
    slong *passing = NEW(slong, places);
    sweep->is_event = events + 1;
    sweep->left = sweep->right;
    sweep->middle = NEW(slong, places);
    sweep->right = NEW(slong, right_places);
    mark_events(sweep, &order->left);
    mark_events(sweep, &order->right);
    raise_walls(sweep, column);

    for (slong place = 0; place < places_of(&order->left); place++) {
        const PlaceRange span = span_of(sweep, &order->left, place);
        const slong through = way_through(sweep, span, place);
        attach_sideways(sweep, sweep->left[place], span);
        if (through != NO_CELL) passing[through] = sweep->left[place];
    }
    for (slong place = 0; place < right_places; place++) {
        const slong through = way_through(sweep, span_of(sweep, &order->right, place), place);
        sweep->right[place] = through == NO_CELL ? NEW_CELL : passing[through];
    }
    fill_column(sweep, sweep->right, &order->right, column + 1);
    attach_vertically(sweep, sweep->right, right_places, column + 1);
    for (slong place = 0; place < right_places; place++)
        if (sweep->plane->sites[sweep->right[place]].column > column)
            attach_sideways(sweep, sweep->right[place], span_of(sweep, &order->right, place));

    flint_free(events);
    flint_free(passing);
    flint_free(sweep->left);
    flint_free(sweep->middle);
}

static void keep_end(Sweep *sweep, int end) {
    Plane *plane = sweep->plane;
    plane->end_count[end] = places_of(&sweep->order.right);
    plane->ends[end] = NEW(slong, plane->end_count[end]);
    for (slong place = 0; place < plane->end_count[end]; place++) {
        plane->ends[end][place] = sweep->right[place];
        plane->complex.cells[sweep->right[place]].unbounded = true;
    }
}

/* The sign of the sample of an even column minus a number. */
static int compare_sample(const Plane *plane, slong column, const fmpq_t value) {
    fmpq_t sample;
    fmpq_init(sample);
    algebraic_get_rational(sample, plane->samples.items + column / 2);
    const int order = fmpq_cmp(sample, value);
    fmpq_clear(sample);
    return order;
}

void plane_sweep(Plane *plane, const fmpq *low, const fmpq *high) {
    slong first = 0, last = 2 * plane->columns.sections.count;
    while (low && first < last && compare_sample(plane, first + 2, low) < 0) first += 2;
    while (high && first < last && compare_sample(plane, last - 2, high) > 0) last -= 2;

    Sweep sweep = {.plane = plane};
    strand_sweep_init(&sweep.order, plane, first);
    const slong places = places_of(&sweep.order.right);
    sweep.right = NEW(slong, places);
    for (slong place = 0; place < places; place++) sweep.right[place] = NEW_CELL;
    fill_column(&sweep, sweep.right, &sweep.order.right, first);
    attach_vertically(&sweep, sweep.right, places, first);
    keep_end(&sweep, 0);
    progress_begin("joining cells", (last - first) / 2);
    for (slong column = first + 1; column < last; column += 2) {
        pass_column(&sweep, column);
        progress_step();
    }
    keep_end(&sweep, 1);
    for (slong i = 0; i < plane->complex.count; i++)
        plane->sites[i].stratum = partition_find(sweep.parents, i);
    strand_sweep_clear(&sweep.order);
    flint_free(sweep.right);
    flint_free(sweep.parents);
}
