-- Classical families of equations with finitely many solutions. Each gives a list of polynomials that are to vanish.

local families = {}

families.CASES = {
    { "katsura", 6 }, { "katsura", 7 }, { "katsura", 8 }, { "economics", 8 }, { "economics", 10 }, { "cyclic", 5 },
    { "cyclic", 6 }, { "neurons", 5 }, { "dense", 7 }, { "dense", 8 },
}

local function sum(first, last, term)
    local total = 0
    for i = first, last do
        total = total + term(i)
    end
    return total
end

-- 2^n complex solutions.
function families.katsura(n)
    local u, polys = vars("u", n + 1), {}
    local function at(i)
        return u[math.abs(i) + 1] or 0
    end
    for m = 0, n - 1 do
        polys[m + 1] = sum(-n, n, function(i)
            return at(i) * at(m - i)
        end) - at(m)
    end
    polys[n + 1] = sum(-n, n, at) - 1
    return polys
end

-- 2^(n - 2), far below the Bezout number.
function families.economics(n)
    local x, polys = vars("x", n), {}
    for k = 1, n - 1 do
        polys[k] = x[n] * (x[k] + sum(1, n - k - 1, function(i)
            return x[i] * x[i + k]
        end)) - k
    end
    polys[n] = 1 + sum(1, n - 1, function(i)
        return x[i]
    end)
    return polys
end

-- No variable separates the solutions.
function families.cyclic(n)
    local x, polys = vars("x", n), {}
    local function product(first, length)
        return length == 0 and 1 or x[(first - 1) % n + 1] * product(first + 1, length - 1)
    end
    for length = 1, n - 1 do
        polys[length] = sum(1, n, function(first)
            return product(first, length)
        end)
    end
    polys[n] = product(1, n) - 1
    return polys
end

-- Noonburg's, with 3^n - 2 n.
function families.neurons(n)
    local x, polys = vars("x", n), {}
    for i = 1, n do
        polys[i] = 10 * x[i] * sum(1, n, function(j)
            return j == i and 0 or x[j] ^ 2
        end) - 11 * x[i] + 10
    end
    return polys
end

-- Quadrics, with 2^n.
function families.dense(n)
    local x, polys = vars("x", n), {}
    math.randomseed(n)
    for c = 1, n do
        polys[c] = sum(0, n, function(i)
            return sum(i, n, function(j)
                return math.random(-9, 9) * (x[i] or 1) * (x[j] or 1)
            end)
        end)
    end
    return polys
end

return families
