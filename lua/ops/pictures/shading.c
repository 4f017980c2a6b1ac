/* What each ray first meets of a set in space, and how it is lit. The set is seen within a stage, which is
 * a second formula in the same forms: the window, less the cutaway. */
#include <math.h>

#include "draw/rays.h"
#include "floating/dense.h"
#include "ops/ops.h"
#include "ops/pictures/locators.h"

/* plot/space.lua lists these in the same order. The set's own surface takes a hue, where its component is
 * known. */
typedef enum {
    MATERIAL_NONE = -1,
    MATERIAL_SET,
    MATERIAL_CUT,
    MATERIAL_EXCLUDED,
    MATERIAL_FIRST_HUE
} Material;

enum { SLIT_BYTE = 255 };

typedef struct {
    System system;
    Formula set, stage;
    FaceLocator locator;
    Cutter cutter;
} Scene;

typedef struct {
    Material material;
    RayCrossing at;
} Sight;

/* (system, frame, the set's formula, the stage's formula, a locator in the frame) */
static bool scene_read(Call *call, Scene *scene) {
    *scene = (Scene){0};
    const bool read = read_framed_system(call, &scene->system);
    scene->set = read_formula(&call->in, scene->system.count);
    scene->stage = read_formula(&call->in, scene->system.count);
    scene->locator = read_locator(&call->in);
    scene->cutter = cutter_new(&scene->system);
    return read && !call->in.broken;
}

static void scene_clear(Scene *scene) {
    cutter_clear(&scene->cutter);
    locator_clear(&scene->locator);
    formula_clear(&scene->set);
    formula_clear(&scene->stage);
    system_clear(&scene->system);
}

/* Leaves the cutter's signs as they are just behind the point that is seen. */
static Sight look(Scene *scene, Ray ray) {
    Cutter *cutter = &scene->cutter;
    int *signs = cutter->signs;
    cutter_cut(cutter, ray);
    bool set_before = formula_truth(&scene->set, signs);
    for (slong first = 0, end = 0; first < cutter->count; first = end) {
        do signs[cutter->crossings[end++].form] = SIGN_ZERO;
        while (end < cutter->count && cutter->crossings[end].tied);
        const bool set_here = formula_truth(&scene->set, signs);
        const bool shown_here = set_here && formula_truth(&scene->stage, signs);
        for (slong i = first; i < end; i++)
            signs[cutter->crossings[i].form] = cutter->crossings[i].sign_after;
        const bool set_behind = formula_truth(&scene->set, signs);
        if (shown_here || (set_behind && formula_truth(&scene->stage, signs))) {
            const Material material = !set_here                  ? MATERIAL_EXCLUDED
                                      : set_before && set_behind ? MATERIAL_CUT
                                                                 : MATERIAL_SET;
            return (Sight){material, cutter->crossings[first]};
        }
        set_before = set_behind;
    }
    return (Sight){.material = MATERIAL_NONE};
}

static slong component_at(const Scene *scene, Ray ray, RayCrossing at) {
    const double point[3] = {(double)ray.across / (double)ray.scale, (double)ray.up / (double)ray.scale,
                             at.depth};
    return locator_component(&scene->locator, point);
}

/* As rays.LIGHTING in plot/rays.lua. */
typedef struct {
    double lamp[3], highlight[3], ambient, diffuse, frontal, specular, shininess, haze;
} Lighting;

static void read_direction(Reader *in, double direction[3]) {
    expect_tag(in, TAG_LIST);
    for (slong i = 0; i < 3; i++) direction[i] = read_float(in);
    expect_tag(in, TAG_END);
}

static void read_lighting(Reader *in, Lighting *light) {
    read_direction(in, light->lamp);
    read_direction(in, light->highlight);
    light->ambient = read_float(in);
    light->diffuse = read_float(in);
    light->frontal = read_float(in);
    light->specular = read_float(in);
    light->shininess = read_float(in);
    light->haze = read_float(in);
}

/* From 0 to 1: a lamp, its highlight, light from the eye, and haze. */
static double brightness(const Scene *scene, const Lighting *light, Ray ray, RayCrossing at) {
    const double *form = scene->cutter.forms + at.form * RAY_ENTRIES;
    const double point[RAY_COORDINATES] = {1, (double)ray.across / (double)ray.scale,
                                           (double)ray.up / (double)ray.scale, at.depth};
    double normal[3];
    for (slong i = 0; i < 3; i++)
        normal[i] = dense_dot(form + (i + 1) * RAY_COORDINATES, point, RAY_COORDINATES);
    const double length = copysign(hypot(hypot(normal[0], normal[1]), normal[2]), -normal[2]);
    const double lamp = (1 + dense_dot(light->lamp, normal, 3) / length) / 2;
    const double glint = pow(fmax(0, dense_dot(light->highlight, normal, 3) / length), light->shininess);
    return fmin(1,
                fmax(0, light->ambient + light->diffuse * lamp * lamp - light->frontal * normal[2] / length +
                            light->specular * glint - light->haze * at.depth));
}

/* Whether one form changes sign between two points of the set, and its zeros are missing from the set. */
static bool is_slit(const Scene *scene, int *here, const int *there) {
    slong changed = -1;
    for (slong i = 0; i < scene->system.count; i++) {
        if (here[i] == there[i]) continue;
        if (changed >= 0) return false;
        changed = i;
    }
    if (changed < 0) return false;
    const int sign = here[changed];
    here[changed] = SIGN_ZERO;
    const bool missing = !formula_truth(&scene->set, here);
    here[changed] = sign;
    return missing && formula_truth(&scene->set, here) && formula_truth(&scene->set, there);
}

typedef struct {
    slong width, height, shades, hues;
    Lighting lighting;
    unsigned char *colours, *sheets;
    int *signs; /* behind the last pixel of each column */
} Image;

static void shade_pixel(Image *image, Scene *scene, slong row, slong column) {
    const slong count = scene->system.count, pixel = row * image->width + column;
    const Ray ray = {.across = (2 * column + 1 - image->width) * image->height,
                     .up = (image->height - 2 * row - 1) * image->width,
                     .scale = image->width * image->height};
    const Sight sight = look(scene, ray);
    if (sight.material == MATERIAL_NONE) return;
    const slong shade =
        lround((double)(image->shades - 1) * brightness(scene, &image->lighting, ray, sight.at));
    const slong component =
        image->hues && sight.material == MATERIAL_SET ? component_at(scene, ray, sight.at) : NO_COMPONENT;
    const slong material =
        component == NO_COMPONENT ? sight.material : MATERIAL_FIRST_HUE + component % image->hues;
    image->colours[pixel] = (unsigned char)(1 + image->shades * material + shade);
    image->sheets[pixel] = (unsigned char)(1 + (2 * sight.at.form + sight.at.branch) % 255);
    for (slong left = 0; left < 2; left++) {
        const slong other = pixel - (left ? 1 : image->width);
        if ((left ? column : row) == 0 || image->sheets[other] != image->sheets[pixel]) continue;
        if (!is_slit(scene, scene->cutter.signs, image->signs + (column - left) * count)) continue;
        image->colours[pixel] = SLIT_BYTE;
        image->colours[other] = image->colours[pixel];
    }
    memcpy(image->signs + column * count, scene->cutter.signs, (size_t)count * sizeof(int));
}

/* (scene, width, height, shades, hues, lighting): two images of a byte a pixel, top row first, with 0 where
 * nothing is seen. The first has 1 + shades * material + shade, and SLIT_BYTE where a surface is missing
 * from a solid. The second numbers the smooth sheets. */
static bool draw_shade_rays(Call *call) {
    Scene scene CLEARED_BY(scene_clear);
    if (!scene_read(call, &scene)) return false;
    Image image;
    image.width = read_integer(&call->in);
    image.height = read_integer(&call->in);
    image.shades = read_integer(&call->in);
    image.hues = read_integer(&call->in);
    read_lighting(&call->in, &image.lighting);
    const slong size = image.width * image.height;
    image.colours = NEW(unsigned char, 2 * size);
    image.sheets = image.colours + size;
    image.signs = NEW(int, (image.width * scene.system.count));
    for (slong row = 0; row < image.height; row++)
        for (slong column = 0; column < image.width; column++) shade_pixel(&image, &scene, row, column);
    write_bytes(&call->out, TAG_STRING, image.colours, (size_t)size);
    write_bytes(&call->out, TAG_STRING, image.sheets, (size_t)size);
    flint_free(image.colours);
    flint_free(image.signs);
    return true;
}

/* (scene, {u, v, u, v, ...}): the depth at which each ray first meets the set, or false. */
static bool draw_ray_depths(Call *call) {
    enum { GRID = 1 << 20 };
    Scene scene CLEARED_BY(scene_clear);
    if (!scene_read(call, &scene)) return false;
    write_tag(&call->out, TAG_LIST);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) {
        const double u = fmax(-1, fmin(1, read_float(&call->in))),
                     v = fmax(-1, fmin(1, read_float(&call->in)));
        const Sight sight =
            look(&scene, (Ray){.across = lround(u * GRID), .up = lround(v * GRID), .scale = GRID});
        if (sight.material == MATERIAL_NONE) write_boolean(&call->out, false);
        else write_float(&call->out, sight.at.depth);
    }
    write_tag(&call->out, TAG_END);
    return true;
}

/* (scene): the entries of each form in the frame, scaled and rounded. */
static bool draw_rounded_forms(Call *call) {
    Scene scene CLEARED_BY(scene_clear);
    if (!scene_read(call, &scene)) return false;
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; i < scene.system.count; i++) {
        write_tag(&call->out, TAG_LIST);
        for (slong a = 0; a < RAY_ENTRIES; a++)
            write_float(&call->out, scene.cutter.forms[i * RAY_ENTRIES + a]);
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    return true;
}

/* (scene): the component, from 1, at the point of the unit sphere that is nearest the viewer; or 0. */
static bool draw_front_component(Call *call) {
    Scene scene CLEARED_BY(scene_clear);
    if (!scene_read(call, &scene)) return false;
    write_integer(&call->out, 1 + component_at(&scene, (Ray){.scale = 1}, (RayCrossing){.depth = -1}));
    return true;
}

const Operation SHADING_OPERATIONS[] = {{"shade_rays", draw_shade_rays, 0},
                                        {"ray_depths", draw_ray_depths, 0},
                                        {"rounded_forms", draw_rounded_forms, 0},
                                        {"front_component", draw_front_component, 0},
                                        {0}};
