-- Races of routes, each in a process of its own, through tests/machine/racing.c.
local t = require "harness"

local RACING = t.quote(t.build .. "/racing")

-- Gives the first line of the report, and then all of it.
local function race(tasks, limits)
    limits = limits or {}
    local output, errors, status = t.shell(("%s %d %g %g '%s' %d"):format(RACING, limits.threads or 2,
        limits.timeout or 100, limits.bytes or 0, tasks, limits.warm_up or 0))
    t.same(errors .. status, (limits.warning or "") .. 0)
    return output:match("[^\n]*"), output
end

-- The racers keep the pipe open, so `cat` ends only when the last of them has.
local function outlived(command)
    return t.shell(("(%s) 2>&1 | timeout 60 cat || echo outlived"):format(command))
end

t.test("the first to succeed wins, whatever the others do", function()
    t.same(race "0:spin 0:win", "1 win")
    t.same(race "0:win 1000:win", "0 win")
    t.same(race "0:hang 0.05:win 1000:win", "1 win")
    t.has(select(2, race "0:hang 0:long3000000"), "\n3000011 bytes")
end)

t.test("a task starts at once when all earlier ones have failed", function()
    t.same(race "0:fail 1000:fail 2000:win", "2 win")
    t.same(race "1000:win", "0 win")
    t.same(race "0:nap 0:fail 1000:win", "0 nap")
end)

t.test("when all fail, the last to end says why", function()
    t.same(race "0:fail1 1000:fail2", "-1 fail2")
    t.has(race "0:fail 1000:signal15", "-1 the computation was killed by SIGTERM")
    t.same(race "0:signal9 1000:win", "1 win")
end)

t.test("races nest, and outnumber the lanes", function()
    t.same(race "0:race,0:spin,0:hang 0:race,0:fail,1000:nap", "1 nap")
    t.same(race "0:race,0:fail,1000:fail2", "-1 fail2")
    t.same(race(("1000:fail "):rep(t.sanitized and 3 or 300) .. "1000:win"):match("%a+"), "win")
end)

t.test("after many quick races, a slow or fatal first task still merely loses", function()
    t.same(race("0:spin 0.01:win", { warm_up = 20 }), "1 win")
    t.same(race("0:signal9 1000:race,0:hang,0:win", { warm_up = 20 }), "1 win")
end)

t.test("an aligned buffer of FLINT's from before the fork is freed rightly", function()
    t.same(race "0:free", "0 free")
end)

t.test("racers end with the computation", function()
    local tasks = "'0:race,0:spin,0:hang 0:spin'"
    t.same(outlived(("%s 1 0.2 0 %s"):format(RACING, tasks)):gsub("\n[%d.]+ %a+", ""),
        "out of time: the timeout is 0.2 s\n")
    t.lacks(outlived(("%s 1 0 0 %s & sleep 0.2; kill -9 $!"):format(RACING, tasks)), "outlived")
end)

t.test("with one thread, racers share one processor and each gets on", function()
    local winner, report = race("0:spin 0:race,0:spin,0:work150", { threads = 1 })
    t.same(winner, "1 work150")
    assert(tonumber(report:match("(%S+) processors")) < 1.25, report)
    assert(tonumber(report:match("(%S+) seconds")) > 0.15, report)
end)

-- Logging out sends SIGHUP to a process group with a stopped member.
t.test("no racer is ever in the stopped state", function()
    local states = t.shell(([[setsid %s 1 1 0 '0:spin 0:spin 0:spin' >/dev/null & job=$!
        while kill -0 $job 2>/dev/null; do
            cat /proc/[0-9]*/stat 2>/dev/null | awk -v job=$job '$6 == job { print $3 }'; sleep 0.02
        done]]):format(RACING))
    assert(select(2, states:gsub("[RS]", "")) >= 10, states)
    t.lacks(states, "T")
end)

t.test("the worker's end is explained even where SIGCHLD is ignored", function()
    t.has(t.shell(("env --ignore-signal=CHLD %s 2 0 0 0:betray"):format(RACING)), "killed by SIGTERM")
end)

t.test("progress shows each racer's stage and the share that is done", function()
    t.terminal(RACING .. " 2 0 0 '0:hang 0:hang'", { "<first 25.0% (0) | second 25.0%", ">\3" })
end)

if not t.sanitized then
    t.test("racers share the memory limit, and the largest loses first", function()
        t.same(race("0:take500hang 1000:take20", { bytes = 50 << 20 }), "1 take20")
        t.same(race("0:take40hang 0:take20nap", { bytes = 50 << 20 }), "1 take20nap")
        t.same(race("0:take40hang 0:race,0:take500hang 0:take500hang", { bytes = 30 << 20 }),
            "-1 out of memory: the limit is 30 MB")
        t.same(race "0:refused", "-1 out of memory")
    end)

    t.test("a racer that crashes is reported, whatever becomes of the race", function()
        local crash = "internal error: the computation crashed with SIGSEGV (Segmentation fault)"
        local warning = "quadchi: warning: a method was lost to an " .. crash .. "\n"
        t.same(race("0:signal11", { warning = warning }), "-1 " .. crash)
        t.same(race("0:race,0:signal11,1000:win 0:hang", { warning = warning }), "0 win")
        t.same(race("0:signal11 1000:win", { warning = warning, warm_up = 20 }), "1 win")
        t.has(race("0:signal11 1000:hang", { warning = warning, timeout = 2 }), "out of time")
    end)
end
