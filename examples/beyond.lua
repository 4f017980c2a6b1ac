-- What chi cannot see. Here are three sets in the plane.
nothing = set "x^2 + y^2 <= 1 and x + y >= 2"
ring = set "1 <= x^2 + y^2 <= 4"
circle = set "x^2 + y^2 = 1"
print(euler(nothing), euler(ring), euler(circle))

-- So chi = 0 does not even say whether there is a point. Ask for one.
print(is_empty(nothing), is_empty(ring))
print(sample(ring), sample(circle))

-- The ring shrinks onto the circle, and chi is the same for both. The
-- dimension tells them apart.
print(dimension(nothing), dimension(ring), dimension(circle))

-- Nor can chi count pieces. A disc has chi = 1, and so has this target.
target = set "x^2 + y^2 <= 1 or 4 <= x^2 + y^2 <= 9"
plot(target)

-- A hole cancels a piece: chi = b0 - b1. The Betti numbers keep them apart.
disc = set "x^2 + y^2 <= 1"
print(euler(disc), components(disc), betti(disc))
print(euler(target), components(target), betti(target))

-- In space there is b2 as well, for cavities. Two balls, or one hollow ball?
balls = set "x^2 + y^2 + z^2 <= 1 or (x - 3)^2 + y^2 + z^2 <= 1"
shell = set "1 <= x^2 + y^2 + z^2 <= 4"
print(euler(balls), betti(balls))
print(euler(shell), betti(shell))
print(balls:euler() == shell:euler(), balls:betti() == shell:betti())

-- A closed manifold of odd dimension always has chi = 0. On the sphere, the
-- quadric |u|^2 = |v|^2 is a product of two spheres.
function product(p, q)
    local form = 0
    for _, u in ipairs(vars("u", p + 1)) do form = form + u^2 end
    for _, v in ipairs(vars("v", q + 1)) do form = form - v^2 end
    return set{ eq(form, 0), space = "sphere" }
end

-- All of these have dimension 7 and chi = 0, and no two are alike.
for p = 0, 3 do
    local S = product(p, 7 - p)
    print(("S^%d x S^%d"):format(p, 7 - p), euler(S), betti(S))
end

-- The pencil sees more than chi does. Take the paper's two forms again.
P1, P2 = poly "X0^2 + X1^2 - X2^2", poly "X0^2 - X1^2 - X2^2"
P = pencil{ P1, P2 }
print(P:filtration())

-- Keep the cohomology of each layer, and not only its chi: that is the page E2
-- of a spectral sequence. Its entry in degree p + q = 1 is the union's hole.
print(P:spectral_sequence())
print(betti{ le(P1, 0) | le(P2, 0), space = "sphere" })

-- It needs only the index along an arc, so the dimension may be large.
Q1 = random_form(100, { seed = 1 })
Q2 = random_form(100, { seed = 2 })
S = set{ eq(Q1, 0), eq(Q2, 0), space = "sphere" }
print(euler(S))
print(betti(S))
