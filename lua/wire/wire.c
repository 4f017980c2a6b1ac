/* The plain values of the wire format. Both ends are one program, so bytes are in machine order. */
#include "wire/wire.h"

void write_tag(Text *out, Tag tag) { text_append(out, &(const char){(char)tag}, 1); }

void write_boolean(Text *out, bool value) { write_tag(out, value ? TAG_TRUE : TAG_FALSE); }

void write_integer(Text *out, int64_t value) {
    write_tag(out, TAG_INTEGER);
    text_append(out, &value, sizeof value);
}

void write_float(Text *out, double value) {
    write_tag(out, TAG_FLOAT);
    text_append(out, &value, sizeof value);
}

void write_bytes(Text *out, Tag tag, const void *bytes, size_t length) {
    write_tag(out, tag);
    text_append(out, &length, sizeof length);
    text_append(out, bytes, length);
    text_append(out, "", 1);
}

void write_string(Text *out, const char *string) { write_bytes(out, TAG_STRING, string, strlen(string)); }

void write_field(Text *out, const char *key, int64_t value) {
    write_string(out, key);
    write_integer(out, value);
}

void open_list(Text *out, const char *key) {
    write_string(out, key);
    write_tag(out, TAG_LIST);
}

Tag peek_tag(const Reader *in) { return in->broken || in->at == in->end ? TAG_END : (Tag)*in->at; }

bool accept_tag(Reader *in, Tag tag) {
    if (in->broken || in->at == in->end || (Tag)*in->at != tag) return false;
    in->at++;
    return true;
}

void expect_tag(Reader *in, Tag tag) {
    if (!accept_tag(in, tag)) in->broken = true;
}

bool more_items(Reader *in) {
    if (peek_tag(in) != TAG_END) return true;
    expect_tag(in, TAG_END);
    return false;
}

static void read_fixed(Reader *in, Tag tag, void *value, size_t size) {
    expect_tag(in, tag);
    if (in->broken) return;
    memcpy(value, in->at, size);
    in->at += size;
}

bool read_boolean(Reader *in) {
    if (accept_tag(in, TAG_TRUE)) return true;
    if (!accept_tag(in, TAG_NIL)) expect_tag(in, TAG_FALSE);
    return false;
}

int64_t read_integer(Reader *in) {
    int64_t value = 0;
    read_fixed(in, TAG_INTEGER, &value, sizeof value);
    return value;
}

double read_float(Reader *in) {
    double value = 0;
    if (peek_tag(in) == TAG_INTEGER) return (double)read_integer(in);
    read_fixed(in, TAG_FLOAT, &value, sizeof value);
    return value;
}

const char *read_bytes(Reader *in, Tag tag, size_t *length) {
    *length = 0;
    read_fixed(in, tag, length, sizeof *length);
    if (in->broken) return "";
    in->at += *length + 1;
    return in->at - *length - 1;
}

const char *read_string(Reader *in) {
    size_t length;
    return read_bytes(in, TAG_STRING, &length);
}
