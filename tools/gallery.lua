-- Writes the gallery, which ends pictures.md, and all the pictures of the manual: quadchi tools/gallery.lua FOLDER

local quadchi = require "quadchi"

local folder = assert(arg[1], "usage: quadchi tools/gallery.lua FOLDER")

local BAND = '{ "X0^2 + X1^2 <= X2^2 or X0^2 <= X1^2 + X2^2", space = "sphere" }'

-- Each entry is a name, the code of a set, and the code of plot's options.
local ENTRIES = {
    { "Intervals and a point", '"1 < x^2 <= 2 or x = 0"' },
    { "Annulus", '"1 <= x^2 + y^2 <= 4"' },
    { "Inside a hyperbola", '"x*y >= 1"' },
    { "Tangent discs", '"x^2 + y^2 <= 1 and (x - 2)^2 + y^2 <= 1"' },
    { "Discs 0.005 apart", '"x^2 + y^2 <= 1 or (x - 2.005)^2 + y^2 <= 1"' },
    { "Punctured open disc", '"0 < x^2 + y^2 < 1"' },
    { "Crossed ellipses", '"x^2 + 4*y^2 = 4 or 4*x^2 + y^2 = 4"' },
    { "The paper's band", BAND },
    { "Seam of a tennis ball", '{ "x^2 - y^2 = z", space = "sphere" }' },
    { "Shell", '"1 <= x^2 + y^2 + z^2 <= 4"' },
    { "Drilled ball", '"x^2 + y^2 + z^2 <= 4 and x^2 + y^2 >= 1"' },
    { "Tangent balls", '"x^2 + y^2 + z^2 <= 1 or (x - 2)^2 + y^2 + z^2 <= 1"', "{ viewpoint = { 0, -1, 0 } }" },
    { "Viviani's curve", '"x^2 + y^2 + z^2 = 4 and (x - 1)^2 + y^2 = 1"' },
    { "Cone", '"x^2 + y^2 = z^2"' },
    { "Hyperboloid of one sheet", '"x^2 + y^2 - z^2 = 1"' },
    { "Hyperboloid of two sheets", '"z^2 - x^2 - y^2 = 1"' },
    { "Steinmetz solid", '"x^2 + y^2 <= 1 and x^2 + z^2 <= 1 and y^2 + z^2 <= 1"' },
    { "Linked circles", '"x^2 + y^2 = 1 and z = 0 or (x - 1)^2 + z^2 = 1 and y = 0"' },
}

local HEADING = [[
## Gallery

`make gallery` draws these, and computes their numbers.

| Picture | Arguments of `plot` | `dimension` | `betti` | `euler` | `euler_bm` |
|---|---|---|---|---|---|
]]

local function evaluate(code)
    return assert(load("return " .. code))()
end

local function describe(name, code, options)
    local S, file = quadchi.set(evaluate(code)), "gallery-" .. name:lower():gsub("'s", ""):gsub("%W+", "-") .. ".svg"
    quadchi.plot(S, folder .. "/" .. file, evaluate(options or "nil"))
    return ('| <img src="%s" alt="%s" width="320"> | `%s` | %d | %s | %d | %d |\n'):format(file, name,
        code .. (options and ", " .. options or ""), quadchi.dimension(S), quadchi.betti(S), quadchi.euler(S),
        quadchi.euler_bm(S))
end

quadchi.plot(evaluate(BAND), folder .. "/band.png", { title = "Where P1 ≤ 0 or P2 ≤ 0 on the sphere" })
quadchi.plot(quadchi.pencil { "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }, folder .. "/arc.png")

local page = folder .. "/pictures.md"
local parts = { assert(io.open(page)):read("a"):match("^(.-)## Gallery\n"), HEADING }
for _, entry in ipairs(ENTRIES) do
    parts[#parts + 1] = describe(table.unpack(entry))
end
assert(assert(io.open(page, "w")):write(table.concat(parts))):close()
