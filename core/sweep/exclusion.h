/* The tests that discard a part of a model's box (S16), for each width of vector. */
#pragma once

#include "sweep/taylor.h"

enum { MOST_ARCS = 32 };

/* With a core of size 2: lists arcs that hold u or -u for every point of a part. Returns their number. */
typedef slong ArcLister(CoreArc *arcs, const Model *model, const Box *box);
ArcLister EACH_WIDTH(model_open_arcs);

/* Whether a part of the box provably has no point. */
typedef bool PartTest(const Model *model, const Box *box);
PartTest EACH_WIDTH(model_excludes);
