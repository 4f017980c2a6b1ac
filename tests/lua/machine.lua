-- What depends on the machine: the BLAS, control groups, signals and clocks.
local native = require "quadchi.native"
local t = require "harness"

local PRODUCTS = t.quote(t.build .. "/products")
local MB = 1 << 20
local LINUX = t.shell("uname") == "Linux\n"

local function check_library(prefix, build)
    local report = t.shell(prefix .. PRODUCTS .. " 8")
    t.has(report, "\n0 wrong, 0 crowded\n")
    t.has(t.shell(prefix .. '"$Q" --version'), "LAPACK: " .. report:match("^.-\n"))
    if build then
        t.has(report:lower(), "(" .. build)
        t.has(report, "\n1 of its own\n")
        t.same(report:find("\n1 seats") ~= nil, build == "serial", report)
    end
    if LINUX and not t.sanitized then
        for _, limit in ipairs { "-v 4200000", "-v 2500000", "-v 900000", "-d 2500000" } do
            local output, _, status = t.shell(("ulimit %s; %stimeout 100 %s 64"):format(limit, prefix, PRODUCTS))
            t.same(status, 0, limit)
            t.has(output, "\n0 wrong, 0 crowded\n")
        end
    end
end

t.test("the system's BLAS serves many threads, under limits on addresses too", function()
    check_library("")
end)

-- `make test-blas` fetches Debian's three builds.
for _, build in ipairs(os.getenv("QUADCHI_BLAS_BUILDS") and { "serial", "pthread", "openmp" } or {}) do
    t.test(("the %s build of OpenBLAS"):format(build), function()
        local folder = t.shell(('echo "$QUADCHI_BLAS_BUILDS"/usr/lib/*/openblas-%s'):format(build)):match("[^\n]*")
        check_library(("OMP_NUM_THREADS=4 OPENBLAS_NUM_THREADS=4 LD_LIBRARY_PATH=%s "):format(t.quote(folder)), build)
    end)
end

t.test("--version names the libraries", function()
    assert(t.shell('"$Q" --version'):find("FLINT %d.*GMP %d.*MPFR %d.*Lua 5%.4"))
end)

if LINUX and not t.sanitized then
    t.test("64 threads under ulimit -v 4200000", function()
        local code = 'print(euler { random_form(400, { seed = 1 }), random_form(400, { seed = 2 }), space = "sphere" })'
        t.same(t.shell('ulimit -v 4200000; timeout 100 "$Q" --threads 64 -', code), t.output(code))
    end)
end

local trees = 0

-- The default threads, and megabytes before the margin, on a machine with these files and 8 GB free.
local function resources(files)
    trees = trees + 1
    files["proc/meminfo"] = "MemTotal: 16777216 kB\nMemAvailable: 8388608 kB\n"
    for name, text in pairs(files) do
        local path = ("root%d/%s"):format(trees, name:find("^proc") and name or "sys/fs/cgroup/" .. name)
        t.shell("mkdir -p " .. t.quote(t.path(path:match("^(.*)/"))))
        t.file(path, text .. "\n")
    end
    local threads, bytes = native.resources(t.path("root" .. trees))
    return ("%d %.0f"):format(threads, bytes / 0.9 / MB)
end

t.test("the default limits follow control groups of both versions", function()
    local free = resources {}
    local threads = tonumber(free:match("%d+"))
    t.same(free, threads .. " 8192")
    t.same(resources {
        ["proc/self/cgroup"] = "0::/a/b", ["a/b/memory.max"] = "max", ["a/b/cpu.max"] = "max 100000",
        ["a/memory.max"] = 1000 * MB, ["a/memory.current"] = 700 * MB, ["a/cpu.max"] = "50000 100000",
        ["a/memory.stat"] = ("anon 5\ninactive_file %d\nactive_file %d"):format(150 * MB, 50 * MB),
    }, "1 500")
    -- In a container the path is the host's, and only the top group is there.
    t.same(resources {
        ["proc/self/cgroup"] = "5:cpuset:/other\n4:cpu,cpuacct:/docker/1\n3:memory:/docker/1\n0::/",
        ["memory/memory.limit_in_bytes"] = 512 * MB, ["memory/memory.usage_in_bytes"] = 312 * MB,
        ["memory/memory.stat"] = "total_inactive_file " .. 100 * MB,
        ["cpu/cpu.cfs_quota_us"] = 100000, ["cpu/cpu.cfs_period_us"] = 100000,
    }, "1 300")
    t.same(resources {
        ["proc/self/cgroup"] = "4:cpu:/\n3:memory:/", ["memory/memory.limit_in_bytes"] = "9223372036854771712",
        ["cpu/cpu.cfs_quota_us"] = -1, ["cpu/cpu.cfs_period_us"] = 100000,
    }, free)
    t.same(resources { ["proc/self/cgroup"] = "0::/", ["cpu.max"] = "150000 100000" },
        math.min(threads, 2) .. " 8192")
end)

if LINUX then
    t.test("the signal that killed the worker is named, and the next computation works", function()
        local said = { TERM = "was killed by SIGTERM", KILL = "SIGKILL", ABRT = "crashed with SIGABRT" }
        for signal, words in pairs(said) do
            t.has(t.shell('ulimit -c 0; "$Q" -', ([[
                M = matrix(random_form(200, { bound = 1 << 60 }))
                euler "x^2 >= 1"
                -- The worker is the one child with our name. It is busy once it has run for 0.1 s more.
                os.execute [=[stat=$(grep -l "(quadchi) . $PPID " /proc/[0-9]*/stat 2>/dev/null)
                    ticks() { cut -d' ' -f14 $stat; }
                    (busy=$(($(ticks) + 10)); while [ $(ticks) -lt $busy ]; do sleep 0.05; done
                    kill -%s $(cut -d' ' -f1 $stat)) &]=]
                for _ = 1, 1000 do
                    local ok, message = pcall(charpoly, M)
                    if not ok then return print(message, euler "x^2 >= 1") end
                end]]):format(signal)):gsub(" %b()", ""), words .. "\t2\n")
        end
    end)
end

t.test("clock counts the worker, whether it lives or was killed", function()
    local M = matrix(random_form(700, { bound = 1 << 60 }))
    for _, work in ipairs {
        function()
            charpoly(matrix(random_form(70, { bound = 1 << 60 })))
        end,
        function()
            t.raises("out of time", require("quadchi.core").call_within, { timeout = 0.2 }, "matrix_charpoly", M)
        end,
    } do
        local all, own = clock(), os.clock()
        work()
        assert(clock() - all > 1.2 * (os.clock() - own))
    end
    assert(clock "wall" <= clock "wall")
    t.raises("argument #1", clock, "moon")
end)
