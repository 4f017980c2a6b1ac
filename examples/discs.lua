-- Two unit discs, with centres a distance t apart, pass through tangency at t = 2.
local first, second = "x^2 + y^2 <= 1", "(x - t)^2 + y^2 <= 1"

print("The intersection is a lens, then a point, then empty:")
print(euler_profile({ first, second }, "t"))

print("\nThe two circles coincide, cross, touch and part:")
local circles = euler_profile({ "x^2 + y^2 = 1 or (x - t)^2 + y^2 = 1" }, "t")
print(circles)
plot(circles)

print("\nNo gap is too small to see:")
local union = set(first) | second
for _, t in ipairs { "2 - 1e-40", "2", "2 + 1e-40" } do
    print(("t = %-10s chi of the union = %d"):format(t, euler(union:substitute{ t = t })))
end
