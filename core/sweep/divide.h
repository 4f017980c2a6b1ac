/* Cutting a box into children, less the parts that its models exclude (S21). */
#pragma once

#include "sweep/model.h"

typedef struct {
    Box *items;
    slong count;
} Children;

/* Whether a part of the models' box provably has no point. */
bool models_exclude(const Model *models, const Box *part);

/* Appends children that hold all the points in `rest`, a part of the models' box. */
void divide_by_models(Children *children, const Model *models, const Box *rest);
/* The same without any model, into children whose diagonals are about that share of the box's. */
void divide_evenly(Children *children, const Box *box, slong weights, double share);
