/* Between Lua values and the wire format. */
#include "native.h"
#include "worker/machine.h"

enum { MOST_DEPTH = 4 * LIMIT_NESTING, LEAST_DEFERRED_BYTES = 1000 };
static const size_t MOST_REQUEST_BYTES = (size_t)1 << 31;

/* A sum has no bytes of its own: its user values are its two operands. */
typedef struct {
    Tag tag;
    size_t length, deferred; /* of a sum: the bytes of its first polynomial, and of all the others */
    const char *number;      /* of a sum: the generator of its first polynomial, which it keeps alive */
    char bytes[];
} Object;

static const char *const KINDS[] = {"rat", "poly", "matrix", "algebraic"};
enum { KIND_COUNT = sizeof KINDS / sizeof *KINDS };

static Object *new_object(lua_State *L, Tag tag, size_t length) {
    Object *object = lua_newuserdatauv(L, sizeof *object + length, tag == TAG_SUM ? 2 : 0);
    *object = (Object){.tag = tag, .length = length};
    lua_rawgetp(L, LUA_REGISTRYINDEX, KINDS + (tag == TAG_SUM ? TAG_POLY : tag) - TAG_RAT);
    lua_setmetatable(L, -2);
    return object;
}

static const Object *to_object(lua_State *L, int index) {
    if (lua_type(L, index) != LUA_TUSERDATA || !lua_getmetatable(L, index)) return NULL;
    bool ours = false;
    for (int kind = 0; kind < KIND_COUNT && !ours; kind++) {
        lua_rawgetp(L, LUA_REGISTRYINDEX, KINDS + kind);
        ours = lua_rawequal(L, -1, -2);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return ours ? lua_touserdata(L, index) : NULL;
}

/* (p, q): p + q, not yet added up; or nothing, if it is time to add. A loop that adds term after term to
 * a long polynomial then costs a constant for each, on average. */
static int defer_sum(lua_State *L) {
    const Object *left = to_object(L, 1), *right = to_object(L, 2);
    if (!left || !right || right->tag != TAG_POLY || (left->tag != TAG_POLY && left->tag != TAG_SUM))
        return 0;
    if (left->length < LEAST_DEFERRED_BYTES || left->deferred + right->length > left->length / 4) return 0;
    /* Only with one generator is the sum sure to be reduced. */
    const char *number = left->tag == TAG_SUM ? left->number : poly_outline(left->bytes).number;
    const char *added = poly_outline(right->bytes).number;
    if (added && (!number || strcmp(number, added) != 0)) return 0;
    Object *sum = new_object(L, TAG_SUM, 0);
    sum->number = number;
    sum->length = left->length;
    sum->deferred = left->deferred + right->length;
    for (int operand = 1; operand <= 2; operand++) {
        lua_pushvalue(L, operand);
        lua_setiuservalue(L, -2, operand);
    }
    return 1;
}

/* (p): its variables, its highest and lowest degree, whether a degree is odd, and whether a coefficient is
 * irrational; or nothing, for a number or a sum that is still to be added up. */
static int outline(lua_State *L) {
    const Object *p = to_object(L, 1);
    if (!p || p->tag != TAG_POLY) return 0;
    const Outline found = poly_outline(p->bytes);
    const char *name = found.names;
    lua_createtable(L, (int)found.count, 0);
    for (slong i = 1; i <= found.count; i++, name += strlen(name) + 1) {
        lua_pushstring(L, name);
        lua_rawseti(L, -2, i);
    }
    lua_pushinteger(L, found.degrees.highest);
    lua_pushinteger(L, found.degrees.lowest);
    lua_pushboolean(L, found.degrees.any_odd);
    lua_pushboolean(L, found.number != NULL);
    return 5;
}

/* (a, b) */
static int same_bytes(lua_State *L) {
    const Object *a = to_object(L, 1), *b = to_object(L, 2);
    lua_pushboolean(L, a && b && a->tag == b->tag && a->tag != TAG_SUM && a->length == b->length &&
                           memcmp(a->bytes, b->bytes, a->length) == 0);
    return 1;
}

void objects_open(lua_State *L) {
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        lua_newtable(L);
        lua_pushvalue(L, -1);
        lua_rawsetp(L, LUA_REGISTRYINDEX, KINDS + kind);
        lua_setfield(L, -2, KINDS[kind]);
    }
    lua_pushcfunction(L, defer_sum);
    lua_setfield(L, -2, "defer_sum");
    lua_pushcfunction(L, outline);
    lua_setfield(L, -2, "outline");
    lua_pushcfunction(L, same_bytes);
    lua_setfield(L, -2, "same_bytes");
}

/* Makes room here, where a lack of it can be a Lua error, so that the writers never allocate. */
static void reserve(lua_State *L, Text *out, size_t bytes) {
    const size_t needed = out->length + bytes + 64;
    if (needed <= out->capacity) return;
    if (needed > MOST_REQUEST_BYTES) luaL_error(L, "the input passes the limit of 2 GB");
    char *data = machine_advise_block(realloc(out->data, needed + needed / 2), needed);
    if (!data) luaL_error(L, "out of memory");
    else {
        out->data = data;
        out->capacity = needed + needed / 2;
    }
}

static void encode_bytes(lua_State *L, Text *out, Tag tag, const char *bytes, size_t length) {
    reserve(L, out, length);
    write_bytes(out, tag, bytes, length);
}

static void encode_object(lua_State *L, Text *out, int index) {
    const Object *object = to_object(L, index);
    if (!object) {
        luaL_error(L, "a %s cannot be used in a computation", luaL_typename(L, index));
    } else if (object->tag != TAG_SUM) {
        encode_bytes(L, out, object->tag, object->bytes, object->length);
    } else {
        /* The long polynomial comes first, so that the others are merged into its order. */
        write_tag(out, TAG_SUM);
        for (int pass = 0; pass < 2; pass++) {
            for (lua_pushvalue(L, index); to_object(L, -1)->tag == TAG_SUM; lua_remove(L, -2)) {
                if (pass) {
                    lua_getiuservalue(L, -1, 2);
                    encode_object(L, out, -1);
                    lua_pop(L, 1);
                }
                lua_getiuservalue(L, -1, 1);
            }
            if (!pass) encode_object(L, out, -1);
            lua_pop(L, 1);
        }
        write_tag(out, TAG_END);
    }
}

void objects_encode(lua_State *L, Text *out, int index, int depth) {
    size_t length;
    reserve(L, out, 0);
    switch (lua_type(L, index)) {
    case LUA_TNIL: write_tag(out, TAG_NIL); break;
    case LUA_TBOOLEAN: write_boolean(out, lua_toboolean(L, index)); break;
    case LUA_TNUMBER:
        if (lua_isinteger(L, index)) write_integer(out, lua_tointeger(L, index));
        else write_float(out, lua_tonumber(L, index));
        break;
    case LUA_TSTRING: {
        const char *bytes = lua_tolstring(L, index, &length);
        encode_bytes(L, out, TAG_STRING, bytes, length);
        break;
    }
    case LUA_TTABLE:
        if (depth > MOST_DEPTH) luaL_error(L, "the nesting passes the limit of %d levels", LIMIT_NESTING);
        luaL_checkstack(L, 8, NULL);
        write_tag(out, TAG_LIST);
        for (lua_Integer i = 1, count = (lua_Integer)lua_rawlen(L, index); i <= count; i++) {
            lua_rawgeti(L, index, i);
            objects_encode(L, out, lua_gettop(L), depth + 1);
            lua_pop(L, 1);
        }
        reserve(L, out, 0);
        write_tag(out, TAG_END);
        break;
    default: encode_object(L, out, index);
    }
}

void objects_decode(lua_State *L, Reader *in) {
    const Tag tag = peek_tag(in);
    luaL_checkstack(L, 4, NULL);
    if (tag >= TAG_STRING) {
        size_t length;
        const char *bytes = read_bytes(in, tag, &length);
        if (tag == TAG_STRING) lua_pushlstring(L, bytes, length);
        else memcpy(new_object(L, tag, length)->bytes, bytes, length);
    } else if (tag == TAG_LIST || tag == TAG_RECORD) {
        expect_tag(in, tag);
        lua_newtable(L);
        for (lua_Integer i = 1; more_items(in); i++) {
            objects_decode(L, in);
            if (tag == TAG_LIST) lua_rawseti(L, -2, i);
            else {
                objects_decode(L, in);
                lua_rawset(L, -3);
            }
        }
    } else if (tag == TAG_INTEGER) {
        lua_pushinteger(L, read_integer(in));
    } else if (tag == TAG_FLOAT) {
        lua_pushnumber(L, read_float(in));
    } else {
        lua_pushboolean(L, read_boolean(in));
    }
}
