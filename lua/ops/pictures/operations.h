/* The operations that pictures need. Each is described where it is defined. */
#pragma once

#include "ops/ops.h"

bool draw_skeleton(Call *call);
bool draw_shade_rays(Call *call);
bool draw_ray_depths(Call *call);
bool draw_rounded_forms(Call *call);
bool draw_trace_regions(Call *call);
bool draw_image_bytes(Call *call);
