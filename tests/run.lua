-- Runs the tests. Usage: quadchi tests/run.lua BUILD [TOPIC]...
-- A topic is "unit" or the name of a file in tests/lua. Each runs in a process of its own, and leaves its output in
-- BUILD/results. A new one starts whenever one ends, and those that took longest last time go first.

local native = require "quadchi.native"

local build, program = arg[1], arg[-1]
local results = build .. "/results"
-- Some topics mostly wait, and on the first run a long one may come last.
local AT_ONCE = 2 * native.processors

-- For xargs, which adds the topic. It prints the topic, its exit status and its seconds.
local JOB = [[
build=$1 program=$2 topic=$3 began=$(date +%s)
export QUADCHI_BUILD="$build" LUA_PATH="tests/?.lua"
if [ "$topic" = unit ]; then set -- "$build/unit"; else set -- "$program" "tests/lua/$topic.lua"; fi
"$@" >"$build/results/$topic" 2>&1 </dev/null
echo "$topic $? $(($(date +%s) - began))" | tee "$build/results/$topic.time"]]

local function all_topics()
    local topics = { "unit" }
    local listing <close> = io.popen("ls tests/lua")
    for file in listing:lines() do
        topics[#topics + 1] = file:match("^(.*)%.lua$")
    end
    return topics
end

local function last_seconds(topic)
    local file <close> = io.open(("%s/%s.time"):format(results, topic))
    return file and tonumber(file:read("a"):match("(%d+)%s*$")) or math.huge
end

-- Any line but "ok" is a failure: so is a sanitizer's report from a worker process.
local function judge(topic, status)
    local good, bad, noise = 0, 0, false
    for line in io.lines(results .. "/" .. topic) do
        if line:find("^ok ") then
            good = good + 1
        else
            print(line)
            bad = bad + (line:find("^FAILED ") and 1 or 0)
            noise = true
        end
    end
    return good, bad == 0 and (status ~= "0" or noise or good == 0) and 1 or bad
end

local topics = arg[2] and { table.unpack(arg, 2) } or all_topics()
table.sort(topics, function(a, b)
    return last_seconds(a) > last_seconds(b) or last_seconds(a) == last_seconds(b) and a < b
end)

local ended = io.popen(("mkdir -p '%s' && echo %s | xargs -n 1 -P %d sh -c '%s' job '%s' '%s'"):format(results,
    table.concat(topics, " "), AT_ONCE, JOB, build, program))
local passed, failed, missing = 0, 0, #topics
for line in ended:lines() do
    local topic, status, seconds = line:match("^(%S+) (%d+) (%d+)$")
    local good, bad = judge(topic, status)
    print(("%-12s %4d ok %4s s%s"):format(topic, good, seconds, bad > 0 and (", %d FAILED"):format(bad) or ""))
    passed = passed + good
    failed = failed + bad
    missing = missing - 1
end
ended:close()
print(("%d passed, %d failed"):format(passed, failed + missing))
os.exit(failed + missing == 0)
