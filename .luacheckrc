std = "lua54"
max_line_length = 120
exclude_files = { "build" }

local public = {
    "rat", "vars", "poly", "eps", "homogenize", "factor", "real_roots", "random_form", "matrix", "det", "rank",
    "inertia", "charpoly", "set", "le", "ge", "lt", "gt", "eq", "ne", "pencil", "sign_conditions", "euler", "euler_bm",
    "euler_general", "euler_profile", "read_set", "read_matrix", "explain", "plot", "latex", "help", "timing",
    "transcript",
}
files["tests"] = { read_globals = public }
-- A lecture's variables are global, so that the prompt sees them.
files["examples"] = { read_globals = public, allow_defined_top = true }
