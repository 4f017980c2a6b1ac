/* Paints a list of shapes with cairo. It is loaded on first use: its X11 and font libraries would
 * otherwise slow every start. */
#include <cairo-pdf.h>
#include <cairo.h>
#include <dlfcn.h>

#include "ops/ops.h"

// clang-format off
#define CAIRO_FUNCTIONS(X) \
    X(image_surface_create) X(create) X(destroy) X(surface_destroy) X(status) X(set_source_rgb) \
    X(set_line_width) X(set_line_join) X(set_dash) X(new_path) X(move_to) X(line_to) X(arc) \
    X(fill) X(stroke) X(select_font_face) X(set_font_size) X(text_extents) X(show_text) \
    X(surface_write_to_png_stream) X(set_fill_rule) X(scale) X(surface_flush) \
    X(image_surface_get_data) X(image_surface_get_stride) X(pdf_surface_create_for_stream) \
    X(surface_finish)
// clang-format on

#define DECLARE(name) __typeof__(cairo_##name) *(name);
static struct { CAIRO_FUNCTIONS(DECLARE) } cairo;

static bool load_function(void *library, const char *name, void *pointer) {
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

static bool load_cairo(void) {
    static const char *const NAMES[] = {"libcairo.so.2", "libcairo.2.dylib",
                                        "/opt/homebrew/lib/libcairo.2.dylib"};
    void *library = NULL;
    for (size_t i = 0; !library && i < sizeof NAMES / sizeof *NAMES; i++)
        library = dlopen(NAMES[i], RTLD_LAZY | RTLD_LOCAL);
    bool loaded = library != NULL;
#define LOAD(name) loaded = loaded && load_function(library, "cairo_" #name, &cairo.name);
    CAIRO_FUNCTIONS(LOAD)
    return loaded;
}

static void read_floats(Reader *in, double *values, int count) {
    for (int i = 0; i < count; i++) values[i] = read_float(in);
}

/* Adds the remaining pairs of the open list to the path. */
static void follow_points(cairo_t *pen, Reader *in) {
    double point[2];
    for (slong i = 0; more_items(in); i++) {
        read_floats(in, point, 2);
        (i ? cairo.line_to : cairo.move_to)(pen, point[0], point[1]);
    }
}

/* {kind, colour, ...}, as plot/scene.lua describes. */
static void paint(cairo_t *pen, Reader *in) {
    double v[4];
    expect_tag(in, TAG_LIST);
    const char *kind = read_string(in);
    const int64_t colour = read_integer(in);
    cairo.set_source_rgb(pen, (double)(colour >> 16 & 255) / 255, (double)(colour >> 8 & 255) / 255,
                         (double)(colour & 255) / 255);
    cairo.new_path(pen);
    if (strcmp(kind, "region") == 0) {
        while (more_items(in)) {
            expect_tag(in, TAG_LIST);
            follow_points(pen, in);
        }
        cairo.fill(pen);
    } else if (strcmp(kind, "line") == 0) {
        read_floats(in, v, 2);
        cairo.set_line_width(pen, v[0]);
        cairo.set_dash(pen, v + 1, v[1] > 0, 0);
        follow_points(pen, in);
        cairo.stroke(pen);
    } else if (strcmp(kind, "disc") == 0) {
        read_floats(in, v, 3);
        expect_tag(in, TAG_END);
        cairo.arc(pen, v[0], v[1], v[2], 0, 7);
        cairo.fill(pen);
    } else {
        read_floats(in, v, 4);
        const char *text = read_string(in);
        expect_tag(in, TAG_END);
        cairo_text_extents_t extents;
        cairo.set_font_size(pen, v[2]);
        cairo.text_extents(pen, text, &extents);
        cairo.move_to(pen, v[0] - v[3] * extents.x_advance, v[1]);
        cairo.show_text(pen, text);
    }
}

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned int length) {
    text_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static void collect_pixels(Text *bytes, cairo_surface_t *surface, int width, int height) {
    cairo.surface_flush(surface);
    for (slong y = 0; y < height; y++) {
        const unsigned char *row =
            cairo.image_surface_get_data(surface) + y * cairo.image_surface_get_stride(surface);
        for (slong x = 0; x < width; x++) {
            uint32_t pixel;
            memcpy(&pixel, row + 4 * x, sizeof pixel);
            const unsigned char rgb[3] = {pixel >> 16 & 255, pixel >> 8 & 255, pixel & 255};
            text_append(bytes, rgb, sizeof rgb);
        }
    }
}

/* ("png", "pdf" or "rgb", width, height, scale, shapes): the bytes of a file, or three for each pixel. */
static bool paint_shapes(Call *call) {
    if (!load_cairo())
        return fail(&call->error, "writing PNG or PDF needs the cairo library; .svg, .tex and .html do not");
    const char *format = read_string(&call->in);
    const int width = (int)read_integer(&call->in), height = (int)read_integer(&call->in);
    const double scale = read_float(&call->in);
    const bool pdf = strcmp(format, "pdf") == 0;
    Text bytes = {0};
    cairo_surface_t *surface = pdf ? cairo.pdf_surface_create_for_stream(collect, &bytes, width, height)
                                   : cairo.image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *pen = cairo.create(surface);
    cairo.scale(pen, scale, scale);
    cairo.select_font_face(pen, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo.set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
    cairo.set_fill_rule(pen, CAIRO_FILL_RULE_EVEN_ODD);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) paint(pen, &call->in);
    bool ok = cairo.status(pen) == CAIRO_STATUS_SUCCESS;
    if (pdf) cairo.surface_finish(surface);
    else if (ok && strcmp(format, "rgb") == 0) collect_pixels(&bytes, surface, width, height);
    else ok = ok && cairo.surface_write_to_png_stream(surface, collect, &bytes) == CAIRO_STATUS_SUCCESS;
    write_bytes(&call->out, TAG_STRING, bytes.data, bytes.length);
    text_clear(&bytes);
    cairo.destroy(pen);
    cairo.surface_destroy(surface);
    return ok || fail(&call->error, "cairo could not draw the picture");
}

const Operation PNG_OPERATIONS[] = {{"paint_shapes", paint_shapes, 0}, {0}};
