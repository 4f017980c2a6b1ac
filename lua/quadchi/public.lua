-- The public names. Each has a record in manual/.

local euler = require "quadchi.euler"
local matrix = require "quadchi.matrix"
local number = require "quadchi.number"
local pencil = require "quadchi.pencil"
local poly = require "quadchi.poly"
local set = require "quadchi.set"
local signs = require "quadchi.signs"

-- Presentation is compiled only when it is first used.
local function deferred(module, name)
    return function(...)
        return require("quadchi." .. module)[name](...)
    end
end

local public = {
    rat = number.rat,
    vars = poly.vars,
    poly = poly.new,
    eps = poly.variable("eps"),
    homogenize = poly.homogenize,
    factor = poly.factor,
    real_roots = poly.real_roots,
    random_form = matrix.random_form,
    matrix = matrix.new,
    det = matrix.methods.det,
    rank = matrix.methods.rank,
    inertia = matrix.methods.inertia,
    charpoly = matrix.methods.charpoly,
    set = set.new,
    pencil = pencil.new,
    sign_conditions = signs.sign_conditions,
    euler = euler.euler,
    euler_bm = euler.euler_bm,
    euler_general = euler.euler_general,
    euler_profile = euler.euler_profile,
    read_set = deferred("read", "set"),
    read_matrix = deferred("read", "matrix"),
    explain = deferred("explain", "explain"),
    plot = deferred("plot.plot", "plot"),
    latex = deferred("latex", "latex"),
    help = deferred("help", "help"),
    timing = deferred("session", "timing"),
    transcript = deferred("session", "transcript"),
}

for name in pairs(set.SIGNS) do
    public[name] = set.relation(name)
end

if package.preload["quadchi.shape"] then
    for _, name in ipairs { "is_empty", "sample", "dimension", "components", "betti" } do
        public[name] = require("quadchi.shape")[name]
    end
end

return public
