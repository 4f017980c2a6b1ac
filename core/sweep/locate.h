/* The singular points that a narrow box may hold are traced to nodes, which are found on the way (S25). */
#pragma once

#include "sweep/frame.h"
#include "sweep/node_ball.h"

/* Different nodes. */
typedef struct {
    NodeBall *items;
    slong count;
} NodeBalls;

void nodes_clear(NodeBalls *nodes);

/* Whether every singular point of the frame's box lies in the ball of a node. Those from `first` on belong
 * to the frame's query, and more may be added. */
bool locate_points(NodeBalls *nodes, slong first, Frame *frame, const Box *box);
