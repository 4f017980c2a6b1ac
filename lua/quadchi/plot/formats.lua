-- The bytes of a picture's file, in each format.

local core = require "quadchi.core"
local lists = require "quadchi.lists"
local scene = require "quadchi.plot.scene"

local formats = {}

-- How finely a raster is made before its shades are traced. TeX is slow, and its memory is small.
local FOR_PNG = { pixels = 1100, shades = 84 }
local FOR_SVG = { pixels = 800, shades = 48 }
local FOR_TIKZ = { pixels = 700, shades = 40 }
-- In pixels.
local STRAIGHT = 0.12

-- With a decimal point in every locale.
local function short(x)
    return (("%.1f"):format(x):gsub("%D0$", ""):gsub(",", "."))
end

-- The pairs of a list from `first` on, as "x,y". A point that adds nothing at this precision is left out.
local function spell_points(list, first)
    local kept = { first }
    for i = first + 2, #list - 2, 2 do
        local last, straight = kept[#kept], true
        local dx, dy = list[i + 2] - list[last], list[i + 3] - list[last + 1]
        for j = last + 2, i, 2 do
            local x, y = list[j] - list[last], list[j + 1] - list[last + 1]
            local along = x * dx + y * dy
            straight = straight and (x * dy - y * dx) ^ 2 < STRAIGHT ^ 2 * (dx * dx + dy * dy)
                and along >= 0 and along <= dx * dx + dy * dy
        end
        kept[#kept + 1] = not straight and i or nil
    end
    kept[#kept + 1] = #list - 1
    return lists.map(kept, function(i)
        return short(list[i]) .. "," .. short(list[i + 1])
    end)
end

---@param text string
---@return string
function formats.xml(text)
    return (text:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }))
end

local SVG = {}

function SVG.region(shape)
    local rings = {}
    for i = 3, #shape do
        rings[i - 2] = "M" .. table.concat(spell_points(shape[i], 1), " ") .. "z"
    end
    return ('<path fill="#%06x" fill-rule="evenodd" d="%s"/>'):format(shape[2], table.concat(rings))
end

function SVG.line(shape)
    return ('<polyline fill="none" stroke="#%06x" stroke-width="%s" stroke-linejoin="round"%s points="%s"/>'):format(
        shape[2], short(shape[3]), shape[4] > 0 and (' stroke-dasharray="%d"'):format(shape[4]) or "",
        table.concat(spell_points(shape, 5), " "))
end

function SVG.disc(shape)
    return ('<circle fill="#%06x" cx="%s" cy="%s" r="%s"/>'):format(shape[2], short(shape[3]), short(shape[4]),
        short(shape[5]))
end

function SVG.text(shape)
    return ('<text x="%s" y="%s" font-size="%s" text-anchor="%s">%s</text>'):format(short(shape[3]), short(shape[4]),
        short(shape[5]), shape[6] < 0.25 and "start" or shape[6] > 0.75 and "end" or "middle",
        formats.xml(shape[7].unicode))
end

---@param picture Figure
---@return string element for a page
function formats.inline_svg(picture)
    local lines = {
        ('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %d %d" font-family="%s">'):format(
            scene.WIDTH, scene.HEIGHT, scene.WIDTH, scene.HEIGHT, "DejaVu Sans, sans-serif"),
        ("<title>%s</title>"):format(formats.xml(picture.title.unicode)),
    }
    for _, shape in ipairs(scene.shapes(picture, FOR_SVG)) do
        lines[#lines + 1] = SVG[shape[1]](shape)
    end
    return table.concat(lines, "\n") .. "\n</svg>\n"
end

---@param picture Figure
---@return string
function formats.svg(picture)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' .. formats.inline_svg(picture)
end

-- A pixel is this many points, so that the picture fits the text of an article.
local POINTS = 0.26

local function paint(format, picture, width, quality)
    local scale = width / scene.WIDTH
    local shapes, height = scene.shapes(picture, quality), math.floor(scale * scene.HEIGHT)
    for _, shape in ipairs(shapes) do
        shape[7] = shape[1] == "text" and shape[7].unicode or shape[7]
    end
    return core.call("paint_shapes", format, width, height, scale, shapes), width, height
end

local function paint_pixels(format, picture, width)
    local pixels = math.ceil(FOR_PNG.pixels * math.max(0.3, math.min(width / scene.WIDTH, 1)))
    return paint(format, picture, width, { pixels = pixels, shades = FOR_PNG.shades })
end

---@param picture Figure
---@return string
function formats.pdf(picture)
    return (paint("pdf", picture, math.ceil(POINTS * scene.WIDTH), FOR_PNG))
end

---@param picture Figure
---@param width? integer in pixels
---@return string
function formats.png(picture, width)
    return (paint_pixels("png", picture, width or scene.WIDTH))
end

---@param picture Figure
---@param width integer
---@return string rgb three bytes a pixel, top row first
---@return integer width
---@return integer height
function formats.pixels(picture, width)
    return paint_pixels("rgb", picture, width)
end

-- In points: TeX takes no longer one.
local LONGEST_DIMENSION = 16000

local TIKZ = {}

-- Paths go to PGF directly: TikZ's own parser takes far longer over each point.
local function pgf_path(list, first)
    return "\\quadchimove " .. table.concat(spell_points(list, first), ";\n\\quadchiline ") .. ";"
end

function TIKZ.region(shape)
    local rings = {}
    for i = 3, #shape do
        rings[i - 2] = pgf_path(shape[i], 1) .. "\\pgfpathclose"
    end
    return "\\pgfsetfillcolor{ink}\n" .. table.concat(rings, "\n") .. "\\pgfusepath{fill}"
end

function TIKZ.line(shape)
    local dash = shape[4] > 0 and ("{%spt}"):format(short(POINTS * shape[4])):rep(2) or ""
    return ("\\pgfsetstrokecolor{ink}\\pgfsetlinewidth{%spt}\\pgfsetdash{%s}{0pt}\n%s\\pgfusepath{stroke}"):format(
        short(POINTS * shape[3]), dash, pgf_path(shape, 5))
end

function TIKZ.disc(shape)
    return ("\\fill[ink] (%s,%s) circle (%spt);"):format(short(shape[3]), short(shape[4]), short(POINTS * shape[5]))
end

-- Only TeX knows how wide a text comes out, so it is told how much room there is on the page.
function TIKZ.text(shape)
    local x, anchor, size = shape[3], shape[6], 1.1 * POINTS * shape[5]
    local room = math.min(x / anchor, (scene.WIDTH - x) / (1 - anchor)) * POINTS * 10 / size
    return ("\\node[ink, inner sep=0, anchor=base%s, scale=%s/10] at (%s,%s) {\\quadchifit{%spt}{%s}};"):format(
        anchor < 0.25 and " west" or anchor > 0.75 and " east" or "", short(size), short(x), short(shape[4]),
        short(math.min(room, LONGEST_DIMENSION)), shape[7].tex)
end

-- \@nodocument is \relax once a document has begun.
local TIKZ_FILE = [[
%% A picture by quadchi. Compile it alone, or \input it in a document that loads tikz.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\quadchiend{}
\else
  \documentclass{article}
  \usepackage[paperwidth=%dpt, paperheight=%dpt, margin=4pt]{geometry}
  \usepackage{tikz}
  \pagestyle{empty}\setlength{\parindent}{0pt}
  \begin{document}\def\quadchiend{\end{document}}
\fi
\begin{tikzpicture}[x=0.26pt, y=-0.26pt, font=\fontsize{10}{12}\selectfont]
\def\quadchimove#1,#2;{\pgfpathmoveto{\pgfqpointxy{#1}{#2}}}
\def\quadchiline#1,#2;{\pgfpathlineto{\pgfqpointxy{#1}{#2}}}
\def\quadchifit#1#2{\sbox0{#2}\ifdim\wd0>#1\resizebox{#1}{!}{\usebox0}\else\usebox0\fi}
\pgfseteorule\pgfsetroundjoin
%s
\end{tikzpicture}%%
\quadchiend
]]

---@param picture Figure
---@return string
function formats.tex(picture)
    local lines = {}
    for i, shape in ipairs(scene.shapes(picture, FOR_TIKZ)) do
        lines[i] = ("\\definecolor{ink}{HTML}{%06X}\n%s"):format(shape[2], TIKZ[shape[1]](shape))
    end
    return TIKZ_FILE:format(scene.WIDTH * POINTS // 1 + 10, scene.HEIGHT * POINTS // 1 + 12, table.concat(lines, "\n"))
end

return formats
