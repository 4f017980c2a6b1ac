-- Runs the tests. Usage: quadchi tests/run.lua BUILD [TOPIC]...
-- A topic is "unit" or the name of a file in tests/lua. Each runs in a process of its own, two at a time.

local build, program = arg[1], arg[-1]
local topics = { table.unpack(arg, 2) }
if #topics == 0 then
    topics[1] = "unit"
    local listing <close> = io.popen("ls tests/lua")
    for file in listing:lines() do
        topics[#topics + 1] = file:match("^(.*)%.lua$")
    end
end

local function start(topic)
    local command = topic == "unit" and ("'%s/unit'"):format(build)
        or ("QUADCHI_BUILD='%s' LUA_PATH='tests/?.lua' '%s' 'tests/lua/%s.lua'"):format(build, program, topic)
    return io.popen(command .. " 2>&1 </dev/null")
end

local passed, failed = 0, 0

-- Any line but "ok" is a failure: so is a sanitizer's report from a worker process.
local function finish(topic, output)
    local good, bad, noise = 0, 0, false
    for line in output:lines() do
        if line:find("^ok ") then
            good = good + 1
        else
            print(line)
            bad, noise = bad + (line:find("^FAILED ") and 1 or 0), true
        end
    end
    if (not output:close() or noise or good == 0) and bad == 0 then
        bad = 1
    end
    print(("%-12s %4d ok%s"):format(topic, good, bad > 0 and (", %d FAILED"):format(bad) or ""))
    passed, failed = passed + good, failed + bad
end

local running = { start(topics[1]) }
for i, topic in ipairs(topics) do
    running[i + 1] = topics[i + 1] and start(topics[i + 1])
    finish(topic, running[i])
end
print(("%d passed, %d failed"):format(passed, failed))
os.exit(failed == 0)
