-- The public names. Each has a record in manual/.

local euler = require "quadchi.questions.euler"
local linear = require "quadchi.objects.linear"
local matrix = require "quadchi.objects.matrix"
local number = require "quadchi.objects.number"
local pencil = require "quadchi.objects.pencil"
local poly = require "quadchi.objects.poly"
local rows = require "quadchi.objects.rows"
local set = require "quadchi.objects.set"
local shape = require "quadchi.questions.shape"
local signs = require "quadchi.objects.signs"
local vector = require "quadchi.objects.vector"
require "quadchi.objects.operators"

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
    read_set = deferred("input.read", "set"),
    read_matrix = deferred("input.read", "matrix"),
    explain = deferred("show.explain", "explain"),
    plot = deferred("plot.plot", "plot"),
    latex = deferred("show.latex", "latex"),
    help = deferred("show.help", "help"),
    clock = deferred("show.session", "clock"),
    timing = deferred("show.session", "timing"),
    transcript = deferred("show.session", "transcript"),
}

for name in pairs(set.SIGNS) do
    public[name] = set.relation(name)
end

local QUESTIONS = { "euler", "euler_bm", "euler_profile", "is_empty", "sample", "dimension", "components", "betti" }
for _, name in ipairs(QUESTIONS) do
    set.methods[name] = public[name]
end
function set.methods.points(S, options)
    return require("quadchi.questions.points").points(S, options)
end

-- What `pairs` finds becomes a global. These are only fields of the module, so that scripts keep their names.
return setmetatable(public, { __index = { rows = rows.from_list } })
