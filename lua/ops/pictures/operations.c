#include "ops/pictures/operations.h"

const Operation PICTURE_OPERATIONS[] = {{"skeleton", draw_skeleton, 0},
                                        {"shade_rays", draw_shade_rays, 0},
                                        {"ray_depths", draw_ray_depths, 0},
                                        {"rounded_forms", draw_rounded_forms, 0},
                                        {"trace_regions", draw_trace_regions, 0},
                                        {"image_bytes", draw_image_bytes, SIZE_MAX},
                                        {0}};
