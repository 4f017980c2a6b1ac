-- Nothing kills the prompt: limits, wrong arguments, memory, and a hostile environment.
local t = require "harness"

-- Five dense constraints by the paper's method take far longer than any test.
local HARD = 'hard = {} for i = 1, 5 do hard[i] = random_form(9, { seed = i, affine = true }) end '
local CAP = t.sanitized and "" or "ulimit -v 1000000; "

t.test("running out of time is an ordinary error", function()
    t.same(t.output(HARD .. 'print(pcall(euler, hard, { method = "paper", timeout = 0.2 })) print(euler "x^2 >= 1")'),
        "false\tout of time: the timeout is 0.2 s\n2\n")
    local _, errors, status = t.shell('"$Q" --timeout 0.2 -', HARD .. 'euler(hard, { method = "paper" })')
    t.has(errors .. status, "out of time")
end)

t.test("running out of memory is an ordinary error", function()
    local greedy = 'p = random_form(400, { seed = 1 }) q = p + poly "x1*x2" '
    t.has(t.output(greedy .. 'print(pcall(euler, { p, q, space = "sphere" }, { max_memory = "5M" }))'),
        "false\tout of memory")
    t.has(t.shell('"$Q" --max-memory 50M -',
        'print(pcall(function() return poly "a+b+c+d+e+f+1" ^ 32 end)) print(#tostring(poly "x"))'),
        "out of memory")
    t.same(t.shell('"$Q" --max-memory 50M -', 'print(pcall(string.rep, "x", 1 << 28)) print(euler "x^2 >= 1")'),
        "false\tnot enough memory\n2\n")
end)

t.test("oversized input is refused at once, under a 1 GB cap", function()
    for _, text in ipairs { '"(x+y+z)^1000000"', '"10^10^10"', '("("):rep(100000)', '"1e999999999"', '("x"):rep(5000)',
        '("not "):rep(100000) .. "x < 0"', '"x" .. ("^2"):rep(100000)', '"(a+b+c+d+e+f+g+h)^200"' } do
        local output = t.shell(CAP .. '"$Q" -', ('print(pcall(set, %s)) print "alive"'):format(text))
        assert(output:find("^false\t.*limit.*alive"), text .. output)
    end
    t.raises("5000", vars, "x", 5001)
    t.raises("limit", function()
        return poly "x + y + z" ^ 1000000
    end)
end)

t.test("every function and method survives wrong arguments, and names them", function()
    local cyclic = {}
    cyclic[1] = cyclic
    local P, M = pencil { "x^2", "y^2" }, matrix { { 1 } }
    local wrong = { io.stdout, print, true, 0 / 0, cyclic, { io.stdout }, coroutine.create(print) }
    local right = { P, M, poly "x", rat(1), set "x <= 0", "x", euler_profile("x^2 <= t", "t") }
    local owners = { require "quadchi" }
    for _, module in ipairs { "pencil", "poly", "matrix", "number" } do
        owners[#owners + 1] = require("quadchi.objects." .. module).methods
    end
    local silent = { explain = true, plot = true, help = true, transcript = true }
    local function check(name, ok, message)
        assert(ok or not message:find("quadchi%.") and not message:find("internal"), ("%s: %s"):format(name, message))
    end
    for _, functions in ipairs(owners) do
        for name, f in pairs(functions) do
            for _, bad in ipairs(type(f) == "function" and wrong or {}) do
                check(name, pcall(f, name == "help" and bad ~= bad and {} or bad))
                for _, good in ipairs(silent[name] and name ~= "plot" and {} or right) do
                    check(name, pcall(f, good, bad))
                    check(name, pcall(f, good, good, bad))
                end
            end
            if type(f) == "function" and name ~= "help" and name ~= "timing" and name ~= "clock" then
                t.raises("argument #1", f)
                t.raises("argument #1", f, io.stdout)
            end
        end
    end
    for _, operator in ipairs { "+", "-", "*", "/", "^", "//", "%", "&", "|", "<", "<=", "==", ".." } do
        local apply = load(("local a, b = ... return a %s b"):format(operator), "=test")
        for _, good in ipairs(right) do
            for _, other in ipairs(table.move(right, 1, #right, #wrong + 1, { table.unpack(wrong) })) do
                check(operator, pcall(apply, good, other))
                check(operator, pcall(apply, other, good))
            end
        end
    end
end)

t.test("a user's globals do not break the library", function()
    t.same(t.output('type, ipairs, set, table = 1, 2, 3, nil print(euler "x^2 >= 1", latex(rat(2)))'), "2\t2\n")
end)

if not t.sanitized then
    t.test("long loops hold their memory steady", function()
        local growth = t.output [[
            local function resident()
                local pid = io.open("/proc/self/stat"):read("n")
                local command = "cat /proc/%d/status $(grep -ls '^PPid:.%d$' /proc/*/status) 2>/dev/null"
                local total = 0
                for size in io.popen(command:format(pid, pid)):read("a"):gmatch("quadchi.-VmRSS:%s*(%d+)") do
                    total = total + size
                end
                return total
            end
            local x, y = vars "x y"
            local function work(operations, calls)
                for i = 1, operations // 4 do
                    local _ = (x + i) * (y - x) + y
                end
                for i = 1, calls do
                    euler { x ^ 2 + y ^ 2 - i, x * y - 1 }
                end
                return resident()
            end
            local before = work(100000, 1000)
            print(before > 0 and work(1000000, 10000) - before)
        ]]
        assert(tonumber(growth) < 3000, growth .. " kB")
    end)
end

t.test("a missing or unwritable home", function()
    for _, home in ipairs { t.path "nowhere", t.file("a file", ""), "/proc", "" } do
        t.same(t.shell(("env -u XDG_STATE_HOME HOME=%s \"$Q\" -i"):format(t.quote(home)), "1 + 1\n"), "2\n")
    end
    assert(not io.open(t.path "nowhere"))
end)

t.test("a closed pipe ends an endless loop, and a full disk is an error", function()
    t.same(t.shell([["$Q" -e 'while true do print(1) end' | head -1]]), "1\n")
    local _, errors, status = t.shell([["$Q" -e 'print(1)' >/dev/full]])
    t.has(errors, "No space left")
    t.same(status, 1)
end)

t.test("a failed plot leaves the old file whole", function()
    local path = t.file("old.svg", "precious")
    t.raises("4 variables", plot, "w + x + y + z <= 0", path)
    t.has(t.shell('ulimit -f 1; "$Q" - 2>&1', ('plot("x*y <= 1", %q)'):format(path)), "cannot write")
    t.same(t.read(path), "precious")
    t.lacks(t.shell("ls " .. t.path ""), "part")
end)

t.test("nothing is loaded from the current folder", function()
    local folder = t.path "here"
    t.shell(("mkdir -p %s/quadchi/repl"):format(folder))
    for _, name in ipairs { "quadchi.lua", "init.lua", ".quadchirc", ".inputrc", "quadchi/help.lua",
        "quadchi/repl/prompt.lua" } do
        t.file("here/" .. name, 'print "loaded"')
    end
    t.lacks(t.shell(('cd %s; env -u LUA_PATH HOME=/proc "$Q" -i'):format(folder), "help()\n"), "loaded")
end)
