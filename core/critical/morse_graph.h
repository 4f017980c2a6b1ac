/* The components of a set, from paths between the critical points of its pieces: M5 to M8 in
 * docs/theory/morse.md. All is proved once the systems are complete. */
#pragma once

#include "critical/critical.h"
#include "critical/paths.h"

/* The vertices are the minima of the members. A component is named by the place of its first vertex among the
 * critical points. */
typedef struct {
    Critical *critical;
    PathGoals *minima; /* of each member */
    slong *classes;    /* a partition of the critical points */
} MorseGraph;

#define NO_PATH_FOUND "a path between critical points is too narrow or too long to prove"

/* After critical_find, for ASK_HOMOTOPY. It fails if a path is not found, and is to be cleared either way. */
bool morse_graph_init(MorseGraph *graph, Critical *c);
void morse_graph_clear(MorseGraph *graph);

bool morse_graph_names_component(const MorseGraph *graph, slong point);
slong morse_graph_count(const MorseGraph *graph);
/* The component of a point of a member, or -1 if no path is found. */
slong morse_graph_locate(const MorseGraph *graph, const CriticalPiece *member, PointSource *source,
                         void *context, PathLength length);

/* M7, if no two members are linked: marks the vertices of the components that are compact and have no
 * boundary. */
bool morse_graph_mark_closed(bool *closed, const MorseGraph *graph);
/* M8: passes from the double cover of a projective set to the set. */
bool morse_graph_join_antipodes(MorseGraph *graph);
