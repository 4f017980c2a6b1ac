/* Polygons around the regions of an image, so that a file holds paths and no pixels. */
#include <math.h>

#include "ops/ops.h"

typedef struct {
    double x, y;
} Corner;

/* The pixels whose byte is from `low` to `high`. */
typedef struct {
    const unsigned char *pixels;
    slong width, height, low, high;
    slong *visits; /* for each pixel, the last region that was traced along its top side */
    slong number;
} Region;

static bool is_inside(const Region *region, slong x, slong y) {
    if (x < 0 || y < 0 || x >= region->width || y >= region->height) return false;
    const slong byte = region->pixels[y * region->width + x];
    return byte >= region->low && byte <= region->high;
}

/* Douglas and Peucker's simplification: writes what is kept of the corners from `first` to before `last`. */
static void write_simplified(Text *out, const Corner *corners, slong first, slong last) {
    static const double TOLERANCE = 0.4;
    const Corner a = corners[first], b = corners[last];
    const double dx = b.x - a.x, dy = b.y - a.y, square = fmax(dx * dx + dy * dy, 1e-9);
    slong farthest = first;
    double most = TOLERANCE * TOLERANCE;
    for (slong i = first + 1; i < last; i++) {
        const double x = corners[i].x - a.x, y = corners[i].y - a.y;
        const double along = fmin(1, fmax(0, (x * dx + y * dy) / square));
        const double miss = (x - along * dx) * (x - along * dx) + (y - along * dy) * (y - along * dy);
        if (miss <= most) continue;
        most = miss;
        farthest = i;
    }
    if (farthest > first) {
        write_simplified(out, corners, first, farthest);
        write_simplified(out, corners, farthest, last);
    } else {
        write_float(out, a.x);
        write_float(out, a.y);
    }
}

/* Evens out the stairs of a closed ring, whose last corner repeats the first. A speck is left alone. */
static void smooth(Corner *corners, slong count) {
    enum { PASSES = 4, SMALLEST = 24 };
    for (int pass = 0; pass < PASSES && count > SMALLEST; pass++) {
        Corner before = corners[count - 2];
        for (slong i = 0; i + 1 < count; i++) {
            const Corner here = corners[i], after = corners[i + 1];
            corners[i] =
                (Corner){(before.x + 2 * here.x + after.x) / 4, (before.y + 2 * here.y + after.y) / 4};
            before = here;
        }
        corners[count - 1] = corners[0];
    }
}

/* Walks clockwise from the top side of a pixel, through the middle of each side that it passes. */
static void write_ring(Text *out, const Region *region, slong first_x, slong first_y) {
    Corner *corners = NULL;
    slong count = 0, x = first_x, y = first_y, dx = 1, dy = 0;
    do {
        /* The outside is at (dy, -dx). */
        *PUSH(corners, count) = (Corner){(double)(2 * x + 1 + dy) / 2, (double)(2 * y + 1 - dx) / 2};
        if (dx == 1) region->visits[y * region->width + x] = region->number;
        const slong old_dx = dx;
        if (is_inside(region, x + dx + dy, y + dy - dx)) {
            x += dx + dy;
            y += dy - dx;
            dx = dy;
            dy = -old_dx;
        } else if (is_inside(region, x + dx, y + dy)) {
            x += dx;
            y += dy;
        } else {
            dx = -dy;
            dy = old_dx;
        }
    } while (x != first_x || y != first_y || dx != 1);
    const Corner start = corners[0];
    *PUSH(corners, count) = start;
    smooth(corners, count);
    write_tag(out, TAG_LIST);
    /* In quarters, so that a single pixel keeps an area. */
    for (slong quarter = 0; quarter < 4; quarter++)
        write_simplified(out, corners, (count - 1) * quarter / 4, (count - 1) * (quarter + 1) / 4);
    write_tag(out, TAG_END);
    flint_free(corners);
}

/* (pixels, width, {low, high, low, high, ...}): for each range of bytes, its rings {x, y, x, y, ...}. */
static bool draw_trace_regions(Call *call) {
    size_t size;
    Region region = {.pixels = (const unsigned char *)read_bytes(&call->in, TAG_STRING, &size)};
    region.width = read_integer(&call->in);
    if (region.width <= 0) return fail(&call->error, "internal error: an image has no width");
    region.height = (slong)size / region.width;
    region.visits = NEW(slong, size);
    slong *steps = NULL, count = 0;
    for (slong p = 0; p < region.width * region.height; p++)
        if (p < region.width || region.pixels[p] != region.pixels[p - region.width]) *PUSH(steps, count) = p;
    write_tag(&call->out, TAG_LIST);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) {
        region.low = read_integer(&call->in);
        region.high = read_integer(&call->in);
        region.number++;
        write_tag(&call->out, TAG_LIST);
        for (slong i = 0; i < count; i++) {
            const slong p = steps[i];
            if (region.pixels[p] < region.low || region.pixels[p] > region.high) continue;
            const slong x = p % region.width, y = p / region.width;
            if (region.visits[p] != region.number && !is_inside(&region, x, y - 1))
                write_ring(&call->out, &region, x, y);
        }
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    flint_free(steps);
    flint_free(region.visits);
    return true;
}

/* (pixels): the bytes that occur, in order. */
static bool draw_image_bytes(Call *call) {
    size_t size;
    const unsigned char *pixels = (const unsigned char *)read_bytes(&call->in, TAG_STRING, &size);
    bool seen[256] = {false};
    for (size_t p = 0; p < size; p++) seen[pixels[p]] = true;
    write_tag(&call->out, TAG_LIST);
    for (int byte = 1; byte < 256; byte++)
        if (seen[byte]) write_integer(&call->out, byte);
    write_tag(&call->out, TAG_END);
    return true;
}

const Operation TRACE_OPERATIONS[] = {
    {"trace_regions", draw_trace_regions, 0}, {"image_bytes", draw_image_bytes, SIZE_MAX}, {0}};
