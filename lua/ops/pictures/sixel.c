/* Pixels as DEC sixels: a palette, and then bands of six rows, each painted once for each of its colours. */
#include <math.h>

#include "ops/ops.h"

/* Sixel colours have 101 levels, so 6 bits of each channel lose little. */
enum { BITS = 6, SHADES = 1 << 3 * BITS, MOST_REGISTERS = 256, BAND = 6, LONGEST_SIDE = 10000 };

/* The pixels whose colours agree in those bits. */
typedef struct {
    double pixels, mean[3];
    double distance; /* squared, from its colour in the palette */
    int colour;
} Shade;

typedef struct {
    const unsigned char *rgb;
    slong width, height, registers;
    int *places; /* for each possible shade, 1 + its place in `shades`, or 0 */
    Shade *shades;
    int count;
} Image;

static int *place_of(const Image *image, slong pixel) {
    int key = 0;
    for (int c = 0; c < 3; c++) key = key << BITS | image->rgb[3 * pixel + c] >> (8 - BITS);
    return &image->places[key];
}

static void count_shades(Image *image) {
    for (slong pixel = 0; pixel < image->width * image->height; pixel++) {
        int *place = place_of(image, pixel);
        if (!*place) {
            PUSH(image->shades, image->count)->distance = 3 * 256 * 256;
            *place = image->count;
        }
        Shade *shade = &image->shades[*place - 1];
        shade->pixels++;
        for (int c = 0; c < 3; c++)
            shade->mean[c] += (image->rgb[3 * pixel + c] - shade->mean[c]) / shade->pixels;
    }
}

/* The root lets a thin line of a rare colour compete with a wide gradient. */
static const Shade *worst_served(const Image *image) {
    const Shade *worst = NULL;
    double largest = 0;
    for (int i = 0; i < image->count; i++) {
        const double error = image->shades[i].distance * sqrt(image->shades[i].pixels);
        if (error <= largest) continue;
        largest = error;
        worst = &image->shades[i];
    }
    return worst;
}

static void write_palette(Text *out, Image *image) {
    const Shade *chosen;
    for (int colour = 0; colour < image->registers && (chosen = worst_served(image)); colour++) {
        char entry[64];
        (void)snprintf(entry, sizeof entry, "#%d;2;%ld;%ld;%ld", colour, lround(chosen->mean[0] / 2.55),
                       lround(chosen->mean[1] / 2.55), lround(chosen->mean[2] / 2.55));
        text_add(out, entry);
        for (Shade *shade = image->shades; shade < image->shades + image->count; shade++) {
            double distance = 0;
            for (int c = 0; c < 3; c++) distance += pow(shade->mean[c] - chosen->mean[c], 2);
            if (distance >= shade->distance) continue;
            shade->distance = distance;
            shade->colour = colour;
        }
    }
}

static void write_runs(Text *out, const char *columns, slong width) {
    while (width && !columns[width - 1]) width--;
    for (slong x = 0, length; x < width; x += length) {
        for (length = 1; x + length < width && columns[x + length] == columns[x];) length++;
        char run[32];
        const char sixel = (char)('?' + columns[x]);
        if (length > 3) (void)snprintf(run, sizeof run, "!%ld%c", (long)length, sixel);
        else (void)snprintf(run, sizeof run, "%.*s", (int)length, (const char[]){sixel, sixel, sixel, 0});
        text_add(out, run);
    }
}

static void write_band(Text *out, const Image *image, slong top) {
    char *columns = NEW(char, image->width * image->registers);
    bool used[MOST_REGISTERS] = {false};
    for (slong y = top; y < FLINT_MIN(top + BAND, image->height); y++)
        for (slong x = 0; x < image->width; x++) {
            const int colour = image->shades[*place_of(image, y * image->width + x) - 1].colour;
            char *column = &columns[colour * image->width + x];
            *column = (char)(*column | 1 << (y - top));
            used[colour] = true;
        }
    for (int colour = 0; colour < image->registers; colour++) {
        if (!used[colour]) continue;
        char selection[16];
        (void)snprintf(selection, sizeof selection, "#%d", colour);
        text_add(out, selection);
        write_runs(out, columns + colour * image->width, image->width);
        text_add(out, "$");
    }
    flint_free(columns);
}

/* (three bytes a pixel from the top row down, width, height, colour registers): the escape sequence. */
static bool sixel(Call *call) {
    size_t length;
    Image image = {.rgb = (const unsigned char *)read_bytes(&call->in, TAG_STRING, &length)};
    image.width = read_integer(&call->in);
    image.height = read_integer(&call->in);
    const slong registers = read_integer(&call->in);
    image.registers = FLINT_MAX(1, FLINT_MIN(registers, MOST_REGISTERS));
    if (FLINT_MIN(image.width, image.height) < 1 || FLINT_MAX(image.width, image.height) > LONGEST_SIDE ||
        length != (size_t)(3 * image.width * image.height))
        return fail(&call->error, "the pixels do not fit the size of the picture");
    image.places = NEW(int, SHADES);
    count_shades(&image);
    Text out CLEARED_BY(text_clear) = {0};
    char header[64];
    (void)snprintf(header, sizeof header, "\033P0;1q\"1;1;%ld;%ld", (long)image.width, (long)image.height);
    text_add(&out, header);
    write_palette(&out, &image);
    for (slong top = 0; top < image.height; top += BAND) {
        text_add(&out, top ? "-" : "");
        write_band(&out, &image, top);
    }
    text_add(&out, "\033\\");
    write_bytes(&call->out, TAG_STRING, out.data, out.length);
    flint_free(image.places);
    flint_free(image.shades);
    return true;
}

const Operation SIXEL_OPERATIONS[] = {{"sixel", sixel, 0}, {0}};
