-- The bytes of a picture's file, in each format.

local core = require "quadchi.core"
local scene = require "quadchi.plot.scene"

local formats = {}

-- With a decimal point in every locale.
local function short(x)
    return (("%.1f"):format(x):gsub("%D0$", ""):gsub(",", "."))
end

-- The numbers of a shape from `first` on, put into the template in groups.
local function spell(shape, first, template, group)
    local pieces = {}
    for i = first, #shape, group do
        local values = {}
        for j = 1, group do
            values[j] = short(shape[i + j - 1])
        end
        pieces[#pieces + 1] = template:gsub("#(%d)", function(j)
            return values[tonumber(j)]
        end)
    end
    return pieces
end

local function xml(text)
    return (text:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }))
end

local SVG = {}

function SVG.boxes(shape)
    return ('<path fill="#%06x" d="%s"/>'):format(shape[2], table.concat(spell(shape, 3, "M#1 #2h#3v#4h-#3z", 4)))
end

function SVG.line(shape)
    return ('<polyline fill="none" stroke="#%06x" stroke-width="%d" stroke-linejoin="round"%s points="%s"/>'):format(
        shape[2], shape[3], shape[4] > 0 and (' stroke-dasharray="%d"'):format(shape[4]) or "",
        table.concat(spell(shape, 5, "#1,#2", 2), " "))
end

function SVG.disc(shape)
    return ('<circle fill="#%06x" %s/>'):format(shape[2], spell(shape, 3, 'cx="#1" cy="#2" r="#3"', 3)[1])
end

function SVG.text(shape)
    return ('<text x="%s" y="%s" font-size="%s" text-anchor="%s">%s</text>'):format(short(shape[3]), short(shape[4]),
        short(shape[5]), shape[6] < 0.25 and "start" or shape[6] > 0.75 and "end" or "middle", xml(shape[7].unicode))
end

---@param picture Figure
---@return string
function formats.svg(picture)
    local lines = {
        '<?xml version="1.0" encoding="UTF-8"?>',
        ('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %d %d" font-family="%s">'):format(
            scene.WIDTH, scene.HEIGHT, scene.WIDTH, scene.HEIGHT, "DejaVu Sans, sans-serif"),
        ("<title>%s</title>"):format(xml(picture.title.unicode)),
    }
    for _, shape in ipairs(scene.shapes(picture, 700)) do
        lines[#lines + 1] = SVG[shape[1]](shape)
    end
    return table.concat(lines, "\n") .. "\n</svg>\n"
end

---@param picture Figure
---@return string
function formats.png(picture)
    local shapes = scene.shapes(picture, scene.WIDTH)
    for _, shape in ipairs(shapes) do
        shape[7] = shape[1] == "text" and shape[7].unicode or shape[7]
    end
    return core.call("png", scene.WIDTH, scene.HEIGHT, shapes)
end

-- A pixel is this many points, so that the picture fits the text of an article.
local POINTS, BOXES_IN_A_PATH = 0.26, 200

local TIKZ = {}

function TIKZ.boxes(shape)
    local boxes, paths = spell(shape, 3, "\\quadchibox{#1}{#2}{#3}{#4}", 4), {}
    for first = 1, #boxes, BOXES_IN_A_PATH do
        paths[#paths + 1] = table.concat(boxes, "\n", first, math.min(first + BOXES_IN_A_PATH - 1, #boxes))
    end
    return "\\pgfsetfillcolor{ink}\n" .. table.concat(paths, "\\pgfusepath{fill}\n") .. "\\pgfusepath{fill}"
end

function TIKZ.line(shape)
    return ("\\draw[ink, line join=round, line width=%spt%s]\n%s;"):format(short(POINTS * shape[3]),
        shape[4] > 0 and ", dashed" or "", table.concat(spell(shape, 5, "(#1,#2)", 2), "\n-- "))
end

function TIKZ.disc(shape)
    return ("\\fill[ink] (%s,%s) circle (%spt);"):format(short(shape[3]), short(shape[4]), short(POINTS * shape[5]))
end

function TIKZ.text(shape)
    return ("\\node[ink, inner sep=0, anchor=base%s, scale=%s/10] at (%s,%s) {%s};"):format(
        shape[6] < 0.25 and " west" or shape[6] > 0.75 and " east" or "", short(1.1 * POINTS * shape[5]),
        short(shape[3]), short(shape[4]), shape[7].tex)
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
\def\quadchibox#1#2#3#4{\pgfpathrectangle{\pgfpointxy{#1}{#2}}{\pgfpointxy{#3}{#4}}}
%s
\end{tikzpicture}%%
\quadchiend
]]

---@param picture Figure
---@return string
function formats.tex(picture)
    local lines = {}
    for i, shape in ipairs(scene.shapes(picture, 300)) do
        lines[i] = ("\\definecolor{ink}{HTML}{%06X}\n%s"):format(shape[2], TIKZ[shape[1]](shape))
    end
    return TIKZ_FILE:format(scene.WIDTH * POINTS // 1 + 10, scene.HEIGHT * POINTS // 1 + 12, table.concat(lines, "\n"))
end

return formats
