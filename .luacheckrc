std = "lua54"
max_line_length = 120
exclude_files = { "build" }

-- The public names are those that the manual has a record for.
local public = {}
for path in io.popen("ls lua/quadchi/manual/*.lua"):lines() do
    for _, section in ipairs(path:find("index") and {} or dofile(path)) do
        for _, record in ipairs(section.topics and {} or section) do
            public[#public + 1] = record[1]:match("^([%w_]+)[^%w_:]") or record[1]:match("^[%w_]+$")
        end
    end
end
files["tests"] = { read_globals = public }
-- A lecture's variables are global, so that the prompt sees them.
files["examples"] = { read_globals = public, allow_defined_top = true }
