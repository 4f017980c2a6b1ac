-- Writes the C file that embeds Lua files: lua tools/embed.lua FILE...
-- lua/quadchi/a/b.lua becomes the module quadchi.a.b, and repl/b.lua becomes quadchi.repl.b.
-- A lecture, or a file that is not Lua, becomes a module that gives its text: a/b.js is quadchi.a.b_js.

local entries = {}
print('#include "native.h"')
for index, path in ipairs(arg) do
    local file = assert(io.open(path, "rb"))
    local source = file:read("a")
    file:close()
    local name = path:gsub("^lua/quadchi/", ""):gsub("%.lua$", ""):gsub("%.", "_"):gsub("/", ".")
    if path:find("^examples/") or not path:find("%.lua$") then
        source = ("return %q"):format(source)
    end
    -- Compiling at each start would add half to its time.
    source = string.dump(assert(load(source, "=quadchi." .. name)))
    local bytes = source:gsub(".", function(byte)
        return byte:byte() .. (byte == "\n" and ",\n" or ",")
    end)
    print(("static const unsigned char SOURCE_%d[] = {\n%s};"):format(index, bytes))
    entries[index] = ('{"quadchi.%s", SOURCE_%d, %d},'):format(name, index, #source)
end
print(("const EmbeddedModule EMBEDDED_MODULES[] = {\n%s\n{0}};"):format(table.concat(entries, "\n")))
