-- The real quadric surfaces, with their ordinary and Borel-Moore Euler characteristics.
local surfaces = {
    { "ellipsoid", "x^2 + 2y^2 + 3z^2 = 1" },
    { "hyperboloid of one sheet", "x^2 + y^2 - z^2 = 1" },
    { "hyperboloid of two sheets", "x^2 - y^2 - z^2 = 1" },
    { "cone", "x^2 + y^2 = z^2" },
    { "elliptic paraboloid", "z = x^2 + y^2" },
    { "hyperbolic paraboloid", "z = x^2 - y^2" },
    { "elliptic cylinder", "x^2 + y^2 = 1" },
    { "hyperbolic cylinder", "x^2 - y^2 = 1" },
    { "parabolic cylinder", "y = x^2" },
    { "crossing planes", "x*y = 0" },
    { "parallel planes", "x^2 = 1" },
    { "double plane", "x^2 = 0" },
    { "line", "x^2 + y^2 = 0" },
    { "point", "x^2 + y^2 + z^2 = 0" },
    { "empty set", "x^2 + y^2 + z^2 = -1" },
}

local row = "%-27s %-23s %4s %7s"
print(row:format("surface", "equation", "chi", "chi_bm"))
for _, surface in ipairs(surfaces) do
    local S = set{ surface[2], vars = "x y z" }
    print(row:format(surface[1], surface[2], euler(S), euler_bm(S)))
end
