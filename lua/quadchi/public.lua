-- The public names. Each has a record in manual/.

local euler = require "quadchi.euler"
local linear = require "quadchi.linear"
local matrix = require "quadchi.matrix"
local number = require "quadchi.number"
local pencil = require "quadchi.pencil"
local poly = require "quadchi.poly"
local set = require "quadchi.set"
local shape = require "quadchi.shape"
local signs = require "quadchi.signs"
local vector = require "quadchi.vector"
require "quadchi.operators"

-- Presentation is compiled only when it is first used.
local function deferred(module, name)
    return function(...)
        return require("quadchi." .. module)[name](...)
    end
end

local public = {
    rat = number.rat,
    sqrt = number.sqrt,
    is_zero = linear.is_zero,
    vars = poly.vars,
    poly = poly.new,
    eps = poly.variable("eps"),
    homogenize = poly.homogenize,
    factor = poly.factor,
    real_roots = poly.real_roots,
    random_form = matrix.random_form,
    matrix = matrix.new,
    vector = vector.new,
    identity = matrix.identity,
    diagonal = matrix.diagonal,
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
    is_empty = shape.is_empty,
    sample = shape.sample,
    dimension = shape.dimension,
    components = shape.components,
    betti = shape.betti,
    read_set = deferred("read", "set"),
    read_matrix = deferred("read", "matrix"),
    explain = deferred("explain", "explain"),
    plot = deferred("plot.plot", "plot"),
    latex = deferred("latex", "latex"),
    help = deferred("help", "help"),
    clock = deferred("session", "clock"),
    timing = deferred("session", "timing"),
    transcript = deferred("session", "transcript"),
}

for name in pairs(set.SIGNS) do
    public[name] = set.relation(name)
end

return public
