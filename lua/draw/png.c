/* Paints a list of shapes with cairo. It is loaded on first use: its X11 and font libraries would
 * otherwise slow every start. */
#include <cairo.h>
#include <dlfcn.h>

#include "ops/ops.h"

// clang-format off
#define CAIRO_FUNCTIONS(X) \
    X(image_surface_create) X(create) X(destroy) X(surface_destroy) X(status) X(set_source_rgb) \
    X(set_line_width) X(set_line_join) X(set_dash) X(new_path) X(move_to) X(line_to) X(rectangle) X(arc) \
    X(fill) X(stroke) X(select_font_face) X(set_font_size) X(text_extents) X(show_text) \
    X(surface_write_to_png_stream)
// clang-format on

#define DECLARE(name) __typeof__(cairo_##name) *(name);
static struct { CAIRO_FUNCTIONS(DECLARE) } cairo;

static bool load_function(void *library, const char *name, void *pointer) {
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

static bool load_cairo(void) {
    void *library = dlopen("libcairo.so.2", RTLD_LAZY | RTLD_LOCAL);
    bool loaded = library != NULL;
#define LOAD(name) loaded = loaded && load_function(library, "cairo_" #name, &cairo.name);
    CAIRO_FUNCTIONS(LOAD)
    return loaded;
}

static void read_floats(Reader *in, double *values, int count) {
    for (int i = 0; i < count; i++) values[i] = read_float(in);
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
    if (strcmp(kind, "boxes") == 0) {
        while (peek_tag(in) != TAG_END) read_floats(in, v, 4), cairo.rectangle(pen, v[0], v[1], v[2], v[3]);
        cairo.fill(pen);
    } else if (strcmp(kind, "line") == 0) {
        read_floats(in, v, 2);
        cairo.set_line_width(pen, v[0]), cairo.set_dash(pen, v + 1, v[1] > 0, 0);
        while (peek_tag(in) != TAG_END) read_floats(in, v, 2), cairo.line_to(pen, v[0], v[1]);
        cairo.stroke(pen);
    } else if (strcmp(kind, "disc") == 0) {
        read_floats(in, v, 3);
        cairo.arc(pen, v[0], v[1], v[2], 0, 7), cairo.fill(pen);
    } else {
        read_floats(in, v, 4);
        const char *text = read_string(in);
        cairo_text_extents_t extents;
        cairo.set_font_size(pen, v[2]), cairo.text_extents(pen, text, &extents);
        cairo.move_to(pen, v[0] - v[3] * extents.x_advance, v[1]), cairo.show_text(pen, text);
    }
    expect_tag(in, TAG_END);
}

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned int length) {
    text_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

/* (width, height, shapes): the bytes of the file. */
static bool png(Call *call) {
    if (!load_cairo())
        return fail(&call->error,
                    "writing PNG needs the cairo library (libcairo.so.2); .svg and .tex do not");
    const int width = (int)read_integer(&call->in), height = (int)read_integer(&call->in);
    cairo_surface_t *surface = cairo.image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *pen = cairo.create(surface);
    cairo.select_font_face(pen, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo.set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) paint(pen, &call->in);
    Text bytes = {0};
    const bool ok = cairo.status(pen) == CAIRO_STATUS_SUCCESS &&
                    cairo.surface_write_to_png_stream(surface, collect, &bytes) == CAIRO_STATUS_SUCCESS;
    write_bytes(&call->out, TAG_STRING, bytes.data, bytes.length);
    text_clear(&bytes), cairo.destroy(pen), cairo.surface_destroy(surface);
    return ok || fail(&call->error, "cairo could not draw the picture");
}

const Operation PNG_OPERATIONS[] = {{"png", png, 0}, {0}};
