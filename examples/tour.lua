-- A tour of quadchi. Run it, or step through it with: quadchi --demo tour.lua
-- A set is a list of constraints of degree at most two.
A = set{ "1 <= x^2 + y^2 <= 4" }
print(A)
print(euler(A))

-- Sets combine with & (and), | (or) and ~ (not).
x, y = vars "x y"
B = A & ge(x * y, 0)
plot(B)

-- Two quarters of an annulus.
print(euler(B))

-- Equations, unbounded sets and tangencies are all exact.
print(euler "x*y = 1", euler "y >= x^2")
print(euler{ "x^2 + y^2 = 1", "y >= 1" })

-- A half-open interval is contractible, but its Borel-Moore characteristic is 0.
print(euler "0 <= x < 1", euler_bm "0 <= x < 1")

-- Forms define sets on the sphere and in projective space too.
print(euler{ "x^2 + y^2 <= z^2", space = "sphere" })
print(euler{ "x^2 + y^2 <= z^2", space = "projective" })

-- A parameter gives an exact step function.
print(euler_profile({ "x^2 + y^2 <= t", "x*y >= 1" }, "t"))

-- Many variables are welcome, as long as the constraints are few.
p, q = random_form(100, { seed = 1 }), random_form(100, { seed = 2 })
print(euler({ p, q, space = "sphere" }, { details = true }))

-- Every object has its LaTeX.
print(latex(A))
