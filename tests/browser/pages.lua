-- Writes the pages that pages.test.js opens, into the folder arg[1].

local function write(name, x, options)
    plot(x, ("%s/%s.html"):format(arg[1], name), options)
end

write("arc", pencil { "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" })
write("irrational", pencil { "x^2 - y^2 + z^2", "3*x^2 + 2*x*y + 2*y^2 + z^2" })
write("triangle", pencil { "x^2 - y^2", "x*y + z^2", "y^2 - z^2" })
write("large", pencil { random_form(12, { seed = 1 }), random_form(12, { seed = 2 }) })
write("profile", euler_profile({ "x^2 + y^2 = 1", "x + y = t" }, "t"))
write("balls", euler_profile({ "x^2 + y^2 + z^2 <= 1", "(x - 3)^2 + y^2 + z^2 <= t" }, "t"))
write("drilled", { "x^2 + y^2 + z^2 <= 4", "x^2 + y^2 >= 1" }, { viewpoint = { 0.382, 0.858, 0.342 } })
write("viviani", { "x^2 + y^2 + z^2 = 4", "(x - 1)^2 + y^2 = 1" })
write("sheets", "z^2 - x^2 - y^2 = 1")
write("caps", { "4*z^2 > x^2 + y^2", space = "sphere" })
write("slit", "x^2 + y^2 + z^2 <= 1 and z != 0")
write("band", { "4*z^2 < x^2 + y^2", space = "sphere" })
write("plane", "1 <= x^2 + y^2 < 4", { title = "</script><script>alert(1)</script> & $data" })
write("histogram", { 1, 2, 2, 3 })
