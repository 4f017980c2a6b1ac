-- A quadchi transcript. Run it with: quadchi FILE
local function keep(...)
    if select("#", ...) > 0 then
        ans = ...
        return true
    end
end
local function show(...)
    if keep(...) then
        print(...)
    end
end
math.randomseed(0x56389c17162c0eb0)
x, y = vars "x y"
annulus = set{ 1 - x^2 - y^2, x^2 + y^2 - 4 }
show(euler(annulus) -- a circle
)
keep(ans + 7)
show(ans)
p = random_form(3)
show(p)
pcall(function() -- this failed
n = 1 error "on purpose"
end)
-- unreadable: 1 +* 2
for i = 1, 2 do
    print(i, euler{ ge(x*y, i) })
end
show((x + y)^2)
P = pencil{ "X0^2 + X1^2 - X2^2", "X0^2 - X1^2 - X2^2" }
show(P:euler_union(), P:index{ -1, -2 }, n)
