#include "critical/morse_graph.h"

#include "base/partition.h"
#include "base/runtime.h"

static bool is_cell(const CriticalPoint *point, slong index) {
    return point->index == index && critical_point_weight(point);
}

static bool is_vertex(const MorseGraph *graph, const CriticalPoint *point) {
    const CriticalPieces *pieces = &graph->critical->pieces;
    return is_cell(point, 0) && point->piece < pieces->items + pieces->members;
}

static const PathGoals *minima_of(const MorseGraph *graph, const CriticalPiece *member) {
    return graph->minima + (member - graph->critical->pieces.items);
}

static slong component_of(const MorseGraph *graph, const PathGoals *goals, slong goal) {
    return partition_find(graph->classes, goals->items[goal] - graph->critical->points);
}

static bool are_joined(const MorseGraph *graph, const PathGoals *goals) {
    for (slong i = 1; i < goals->count; i++)
        if (component_of(graph, goals, i) != component_of(graph, goals, 0)) return false;
    return true;
}

slong morse_graph_locate(const MorseGraph *graph, const CriticalPiece *member, PointSource *source,
                         void *context, PathLength length) {
    const PathGoals *goals = minima_of(graph, member);
    slong goal = 0;
    if (!goals->count ||
        (!are_joined(graph, goals) && !path_from_point(&goal, goals, source, context, length)))
        return -1;
    return goal == PATH_ESCAPES ? -1 : component_of(graph, goals, goal);
}

/* M5. */
static bool add_saddle(MorseGraph *graph, CriticalPoint *saddle) {
    const PathGoals *goals = minima_of(graph, saddle->piece);
    slong ends[2];
    if (are_joined(graph, goals)) return true;
    if (!paths_from_saddle(ends, goals, saddle) || ends[0] == PATH_ESCAPES || ends[1] == PATH_ESCAPES)
        return false;
    partition_join(graph->classes, component_of(graph, goals, ends[0]), component_of(graph, goals, ends[1]));
    return true;
}

/* M6. */
static bool add_common_point(MorseGraph *graph, CriticalPoint *point) {
    slong ends[2];
    for (int i = 0; i < 2; i++) {
        const CriticalPiece *member = graph->critical->pieces.items + point->piece->within[i];
        ends[i] = morse_graph_locate(graph, member, critical_point_balls, point, PATH_LONG);
        if (ends[i] < 0) return false;
    }
    partition_join(graph->classes, ends[0], ends[1]);
    return true;
}

bool morse_graph_init(MorseGraph *graph, Critical *c) {
    const CriticalPiece *intersections = c->pieces.items + c->pieces.members;
    *graph = (MorseGraph){
        .critical = c, .minima = NEW(PathGoals, c->pieces.members), .classes = partition_new(c->count)};
    for (slong i = 0; i < c->count; i++) {
        if (!is_vertex(graph, c->points + i)) continue;
        PathGoals *goals = graph->minima + (c->points[i].piece - c->pieces.items);
        goals->sense = SENSE_DOWN;
        *PUSH(goals->items, goals->count) = c->points + i;
    }
    progress_begin("following paths", c->count);
    bool ok = true;
    for (slong i = 0; ok && i < c->count && morse_graph_count(graph) > 1; i++) {
        CriticalPoint *point = c->points + i;
        if (point->piece < intersections) ok = !is_cell(point, 1) || add_saddle(graph, point);
        else ok = !is_cell(point, 0) || add_common_point(graph, point);
        progress_step();
    }
    return ok;
}

void morse_graph_clear(MorseGraph *graph) {
    for (slong i = 0; i < graph->critical->pieces.members; i++) flint_free(graph->minima[i].items);
    flint_free(graph->minima);
    flint_free(graph->classes);
}

bool morse_graph_names_component(const MorseGraph *graph, slong point) {
    return is_vertex(graph, graph->critical->points + point) && graph->classes[point] == point;
}

slong morse_graph_count(const MorseGraph *graph) {
    slong count = 0;
    for (slong i = 0; i < graph->critical->count; i++) count += morse_graph_names_component(graph, i);
    return count;
}

static slong locate_critical(const MorseGraph *graph, CriticalPoint *point) {
    return morse_graph_locate(graph, point->piece, critical_point_balls, point, PATH_LONG);
}

static bool has_any(const bool *marks, slong count) { return memchr(marks, true, (size_t)count) != NULL; }

/* Unmarks each component that has a boundary, and so a critical point on that. */
static bool unmark_boundaries(bool *closed, const MorseGraph *graph) {
    const Critical *c = graph->critical;
    for (slong i = 0; i < c->count && has_any(closed, c->count); i++) {
        if (!critical_point_on_boundary(c->points + i)) continue;
        const slong component = locate_critical(graph, c->points + i);
        if (component < 0) return false;
        closed[component] = false;
    }
    return true;
}

/* Unmarks each component in which a path from a saddle of -F passes all the maxima. */
static bool unmark_unbounded(bool *closed, const MorseGraph *graph, const PathGoals *maxima) {
    const Critical *c = graph->critical;
    for (slong i = 0; i < c->count && has_any(closed, c->count); i++) {
        CriticalPoint *point = c->points + i;
        const CriticalPoint *maximum = maxima->items[0];
        if (point->system != maximum->system || point->piece != maximum->piece ||
            point->index != maximum->index - 1)
            continue;
        const slong component = locate_critical(graph, point);
        slong ends[2];
        if (component < 0 || (closed[component] && !paths_from_saddle(ends, maxima, point))) return false;
        closed[component] = closed[component] && ends[0] != PATH_ESCAPES && ends[1] != PATH_ESCAPES;
    }
    return true;
}

/* Marks the components that are known to be compact, or else hold a maximum. */
static bool mark_candidates(bool *closed, PathGoals *maxima, const MorseGraph *graph) {
    const Critical *c = graph->critical;
    for (slong i = 0; i < c->count; i++) {
        CriticalPoint *point = c->points + i;
        if (critical_point_in_compact_piece(point)) {
            closed[i] = morse_graph_names_component(graph, i);
        } else if (point->index == piece_dimension(point->piece, &c->table)) {
            PathGoals *goals = maxima + (point->piece - c->pieces.items);
            goals->sense = SENSE_UP;
            *PUSH(goals->items, goals->count) = point;
            const slong component = locate_critical(graph, point);
            if (component < 0) return false;
            closed[component] = true;
        }
    }
    return true;
}

bool morse_graph_mark_closed(bool *closed, const MorseGraph *graph) {
    const Critical *c = graph->critical;
    PathGoals *maxima = NEW(PathGoals, c->pieces.members);
    bool ok = mark_candidates(closed, maxima, graph) && unmark_boundaries(closed, graph);
    for (slong i = 0; i < c->pieces.members; i++) {
        ok = ok && (!maxima[i].count || unmark_unbounded(closed, graph, maxima + i));
        flint_free(maxima[i].items);
    }
    for (slong i = 0; i < c->count; i++) closed[i] = closed[partition_find(graph->classes, i)];
    flint_free(maxima);
    return ok;
}

/* A member need not be its own image: P != 0 may have been split, for P of odd degree. */
static bool are_antipodal(const CriticalPiece *a, const CriticalPiece *b, const PolyTable *table) {
    for (slong i = 0; i < table->count; i++)
        if (a->signs[i] != (table->degrees[i] % 2 ? signs_mirrored(b->signs[i]) : b->signs[i])) return false;
    return true;
}

static void antipode_balls(arb_ptr x, void *context, slong precision) {
    critical_point_balls(x, context, precision);
    _arb_vec_neg(x, x, ((const CriticalPoint *)context)->system->table->k);
}

bool morse_graph_join_antipodes(MorseGraph *graph) {
    const Critical *c = graph->critical;
    for (slong i = 0; i < c->count; i++) {
        if (!morse_graph_names_component(graph, i)) continue;
        const CriticalPiece *member = c->pieces.items, *end = member + c->pieces.members;
        while (member < end && !are_antipodal(member, c->points[i].piece, &c->table)) member++;
        const slong image =
            member < end ? morse_graph_locate(graph, member, antipode_balls, c->points + i, PATH_LONG) : -1;
        if (image < 0) return false;
        partition_join(graph->classes, i, image);
    }
    return true;
}
