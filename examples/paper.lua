-- The example of Basu's paper: the Euler characteristic of a union.
-- Two quadratic forms in three variables make a pencil.
X0, X1, X2 = vars "X0 X1 X2"
P1 = X0^2 + X1^2 - X2^2
P2 = X0^2 - X1^2 - X2^2
P = pencil{ P1, P2 }
print(P)

-- A is the part of the sphere where P1 <= 0 or P2 <= 0: a band.
A = set{ le(P1, 0) | le(P2, 0), space = "sphere" }
plot(A)

-- M(Z) is the matrix of Z1*P1 + Z2*P2. The weights Z range over Omega,
-- the quarter of the unit circle where Z1 <= 0 and Z2 <= 0.
print(P:matrix())

-- The index is the number of negative eigenvalues. It changes only where one
-- crosses zero.
print(P:index{ -2, -1 }, P:index{ -1, -2 })

-- Omega_j is where the index is at most j.
plot(P)

-- No eigenvalue need be computed. Expand det(M(Z) + T*I) by powers of T.
print(P:charpoly())
for i = 0, 2 do print("C_" .. i, factor(P:coefficient(i))) end

-- By Descartes' rule, the index counts the sign changes in C_0, C_1, C_2, 1.
-- Three sign conditions occur on Omega, each with its chi_bm.
print(P:sign_conditions())

-- They add up to the layers of the filtration.
print(P:filtration())

-- Over a point of index j lies a sphere of dimension k - j, where k = 2.
-- So each layer counts 1 + (-1)^(k - j) times.
chi = 0
for _, row in ipairs(P:filtration()) do
    chi = chi + row.layer * ((2 - row.j) % 2 == 0 and 2 or 0)
end
print(chi)

-- That is the paper's algorithm for a union, and a band has chi = 0.
print(P:euler_union())

-- Mayer-Vietoris turns unions into the intersection: two caps.
print(P:euler_intersection())

-- An affine set is homogenised, inside a ball of infinitesimal curvature.
-- explain(S) shows every step, and euler(S) takes a faster way.
S = set "1 <= x^2 + y^2 + z^2 <= 4"
print(euler(S, { method = "paper" }), euler(S))

-- The filtration knows more than chi. The cohomology of its layers is the page
-- E2 of a spectral sequence. An entry E2(p,q) counts in the degree p + q. The
-- only one here has p = 0 and q = 1, so its degree is 1: the band's hole.
print(P:spectral_sequence())

-- So come the Betti numbers: the band is one piece with one hole, and the caps
-- are two pieces with none.
caps = set{ le(P1, 0) & le(P2, 0), space = "sphere" }
print(betti(A), betti(caps))
