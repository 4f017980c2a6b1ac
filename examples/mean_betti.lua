-- The mean Betti numbers of the common zeros of two random quadrics in RP^n.
-- It writes mean_betti.csv, mean_betti.tex and mean_betti.svg in the current folder.
local samples = 40
local results = require "quadchi".rows{ columns = { "n", "b0", "b1", "total", "last sample" } }

math.randomseed(1)
for n = 3, 12 do
    local b0, b1, total, b = 0, 0, 0, nil
    for _ = 1, samples do
        local p, q = random_form(n + 1, { gaussian = true }), random_form(n + 1, { gaussian = true })
        b = set{ eq(p), eq(q), space = "projective" }:betti()
        b0, b1, total = b0 + b[0], b1 + (b[1] or 0), total + b:sum()
    end
    table.insert(results, {
        n = n, b0 = b0 / samples, b1 = b1 / samples, total = total / samples, ["last sample"] = b:list(),
    })
end

print(results)
results:csv "mean_betti.csv"
assert(io.open("mean_betti.tex", "w")):write("$", latex(results), "$\n"):close()
plot(results, "mean_betti.svg", { x = "n", y = { "b0", "b1", "total" }, title = "Mean Betti numbers" })
