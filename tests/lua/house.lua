-- The check of the layout, on small trees that break one rule each.
local t = require "harness"

local function check(files)
    local folder, names = t.path(tostring(files):match("%x+$")), {}
    for name, text in pairs(files) do
        t.shell("mkdir -p " .. t.quote(folder .. "/" .. name:match("^(.*)/")))
        assert(assert(io.open(folder .. "/" .. name, "w")):write(text)):close()
        names[#names + 1] = name
    end
    table.sort(names)
    local output, errors, status = t.shell(('tool=$PWD/tools/house.lua; cd %s && lua5.4 "$tool" %s'):format(
        t.quote(folder), table.concat(names, " ")))
    t.same(errors .. status, output == "" and 0 or 1)
    return output
end

local NODE = "typedef struct {\n    int x;\n} Node;\n"

t.test("a folder may include only those below it", function()
    t.same(check { ["core/sets/a.c"] = '#include "base/b.h"', ["core/base/b.h"] = "" }, "")
    t.has(check { ["core/base/a.c"] = '#include "sets/b.h"', ["core/sets/b.h"] = "" }, "which lies above it")
    t.has(check { ["core/draw/a.c"] = '#include "wire/b.h"', ["lua/wire/b.h"] = "" }, "which lies above it")
    t.has(check { ["core/attic/a.c"] = "" }, "lies in no layer")
    t.has(check { ["core/cad/a.h"] = '#include "cad/b.h"', ["core/cad/b.c"] = '#include "cad/a.h"',
        ["core/cad/b.h"] = "" }, "include each other")
end)

t.test("a public type is defined once", function()
    t.same(check { ["core/cad/a.c"] = NODE, ["core/sweep/b.c"] = NODE }, "")
    t.has(check { ["core/cad/a.h"] = NODE, ["core/sweep/b.h"] = NODE }, "the public type Node")
    t.has(check { ["core/cad/a.h"] = NODE, ["core/sweep/b.c"] = "typedef bool Node(int x);" }, "the public type Node")
end)

t.test("a call has no bare boolean", function()
    t.same(check { ["core/cad/a.c"] = 'f((T){.serial = true}, "a, true, b");' }, "")
    t.has(check { ["core/cad/a.c"] = "g(f(x, true));" }, "a bare boolean in a call of f")
end)
