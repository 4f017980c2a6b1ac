-- The command line, the module and the installation.
local t = require "harness"

local function check(command, input, output, status)
    local got, _, code = t.shell(command, input)
    t.same(got, output, command)
    t.same(code, status, command)
end

t.test("code, scripts and standard input", function()
    check([["$Q" -e 'print(euler{"1 <= x^2+y^2+z^2 <= 4"})']], nil, "2\n", 0)
    check('"$Q" ' .. t.file("a.lua", "#!/bin/quadchi\nprint(arg[1], ...)") .. " -e b", nil, "-e\t-e\tb\n", 0)
    check('"$Q"', "print(1)", "1\n", 0)
    check('"$Q" - two', "print(arg[1])", "two\n", 0)
    check('"$Q" -e "x = 3" -i', "x + 1\nans * 2\n", "4\n8\n", 0)
end)

t.test("statuses", function()
    check('"$Q" -e "error()"', nil, "", 1)
    check('"$Q" --euler "x^300 <= 1"', nil, "", 1)
    check('"$Q" --colour', nil, "", 2)
    check('"$Q" --threads 0', nil, "", 2)
    t.has(t.shell('"$Q" --help'), "--max-memory")
    t.has(t.shell('"$Q" --version'), "GPL-3.0-or-later")
end)

t.test("an error in a script has its file and line", function()
    t.has(select(2, t.shell('"$Q" ' .. t.file("b.lua", "\neuler(5)"))), "b.lua:2: euler: argument #1")
end)

t.test("JSON keeps a name as text", function()
    local line = t.shell('"$Q" --json --euler ' .. t.quote(t.file('a"b\\c\t.txt', "x*y >= 1")))
    t.has(line, 'a\\u0022b\\u005cc\\u0009.txt", "chi": 2, "space": "affine", "vars": ["x", "y"]')
end)

t.test("--betti and --sample, as text and as JSON", function()
    check('"$Q" --betti "1 <= x^2 + y^2 + z^2 <= 4"', nil, "1 0 1\n", 0)
    check('"$Q" --betti -', "x^2 < 0", "0\n", 0)
    check('"$Q" --sample "(2x - 1)^2 + (y + 3)^2 <= 0"', nil, "x = 1/2, y = -3\n", 0)
    check('"$Q" --sample "x^2 < 0"', nil, "empty\n", 0)
    t.has(t.shell('"$Q" --betti --json "x^2 + y^2 = 1"'), '"betti": [1, 1], "space": "affine"')
    t.has(t.shell('"$Q" --json --sample "x^2 < 0"'), '"empty": true, "sample": null, "decimals": null')
    assert(t.shell('"$Q" --sample "x^2 = 2 and x > 0 and 2y = 1" --json'):find(
        '"empty": false, "sample": %["[^"]+", "1/2"%], "decimals": %[1%.414213562373095%d?, 0%.50*%]'))
    check('"$Q" --betti "x <= 0" --sample "x <= 0"', nil, "", 2)
    check('"$Q" --sample', nil, "", 2)
    check('"$Q" --json', nil, "", 2)
end)

t.test("--points and --no-proof", function()
    check('"$Q" --points "x^2 = 1 and 2y = x"', nil, "x = -1, y = -1/2\nx = 1, y = 1/2\n", 0)
    check('"$Q" --points "x^2 < 0"', nil, "empty\n", 0)
    check('"$Q" --points "x*y = 1"', nil, "", 1)
    local line = t.shell('"$Q" --json --points "x^2 = x and y = 2"')
    t.has(line, '"count": 2, "points": [["0", "2"], ["1", "2"]], "decimals": [[')
    t.has(line, '"proved": true')
    t.has(t.shell('"$Q" --no-proof --json --points "x^2*y^2 + 10^90*x = y and x^3*y^2 + y = 10^90"'), '"proved": false')
end)

t.test("a transcript replays, random numbers and failures too", function()
    local path = t.path "replay.lua"
    local session =
        ("p = random_form(3)\np -- shown\nn = 1 error()\nans + n;\nans\n1 +* 2\n?euler\ntranscript %q\n"):format(path)
    local typed = t.shell('"$Q" -i', session)
    t.same(t.shell('"$Q" ' .. path), typed:match("^.-\n.-\n"))
    t.has(typed, " + 1\n")
end)

t.test("a transcript of version 1 replays", function()
    check('"$Q" tests/stored/transcript-1', nil, t.read "tests/stored/transcript-1.out", 0)
end)

t.test("arithmetic on nil points to vars: at the prompt, in scripts and in lectures", function()
    local path = t.file("nil.lua", "p = x^2 - 1\n")
    for _, command in ipairs { '"$Q" -i', '"$Q" ' .. path, '"$Q" --demo ' .. path, '"$Q" -e "p = 2*x"' } do
        t.has(select(2, t.shell(command, t.read(path))), 'first write x = vars "x"')
    end
    t.terminal('"$Q" --demo ' .. path, { "<[1/1]", "> ", '<x = vars "x"' })
    t.has(select(2, t.shell('"$Q" -', "p = x[1]^2")), 'x = vars("x", n)')
    t.has(select(2, t.shell('"$Q" -', 'p = poly "x" + y')), 'vars "x y"')
    t.lacks(select(2, t.shell('"$Q" -', "local t = {} print(t.n + 1)")), "vars")
end)

t.test("the timing switch", function()
    local _, errors = t.shell('"$Q" -i', "1\ntiming(true)\n2\ntiming(false)\n3\n")
    t.same(select(2, errors:gsub("time: ", "")), 1)
end)

t.test("a lecture runs straight through without a terminal", function()
    local output, errors, status = t.shell('"$Q" --demo')
    t.same(errors .. status, 0)
    t.has(output, "quadchi> print(P:euler_union())\n0\n")
    for line in output:gmatch("[^\n]+") do
        assert(#line < 80, line)
    end
    t.has(t.shell('cd / && "$Q" --demo beyond'), "quadchi> print(euler(shell), betti(shell))\n2\t(1, 0, 1)\n")
    check('"$Q" --demo ' .. t.file("c.lua", "local n = 1\n    + 2\n\nprint(n)\nerror()\nprint(4)"), nil,
        "quadchi> local n = 1\n    ...>     + 2\n\nquadchi> print(n)\n3\nquadchi> error()\n", 1)
end)

if not t.sanitized then
    t.test("a stock Lua loads the module", function()
        local code = 'local q = require "quadchi" print(q.euler "x*y >= 1", euler, q.latex(q.rat(1, 2)))'
        check(("LUA_CPATH=%s lua5.4 -e %s"):format(t.quote(t.build .. "/?.so"), t.quote(code)), nil,
            "2\tnil\t\\frac{1}{2}\n", 0)
    end)

    t.test("install and uninstall", function()
        local make = ("make -s BUILD=%s PROGRAM=%s DESTDIR=%s PREFIX=/opt/q "):format(t.quote(t.build),
            t.build == "build" and "quadchi" or t.quote(t.build .. "/quadchi"), t.quote(t.path "a root"))
        local list = " >&2 && find " .. t.quote(t.path "a root") .. " -type f"
        local files = t.shell(make .. "install" .. list)
        for _, file in ipairs { "bin/quadchi", "lib/lua/5.4/quadchi.so", "share/man/man3/quadchi.3",
            "share/quadchi/examples/paper.lua" } do
            t.has(files, "/opt/q/" .. file)
        end
        check(make .. "uninstall" .. list, nil, "", 0)
    end)
end
