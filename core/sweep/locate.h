/* The singular points that a narrow box may hold are traced to nodes, which are found on the way. */
#pragma once

#include "sweep/frame.h"
#include "sweep/node.h"

/* Different nodes. */
typedef struct {
    Node *items;
    slong count;
} Nodes;

void nodes_clear(Nodes *nodes);

/* Whether every singular point of the frame's box lies in the ball of a node. Those from `first` on belong
 * to the frame's query, and more may be added. */
bool locate_points(Nodes *nodes, slong first, Frame *frame, const Box *box);
