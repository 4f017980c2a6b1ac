-- Records: signature, text, example.

return {
    {
        title = "Showing and exploring",
        {
            "plot(x [, path] [, options])",
            [[Draws a pencil of two or three forms, a profile, a set in the plane, in 3-space or on the 2-sphere, a
            table of rows, or a list of numbers as a histogram. It draws in the terminal, or to a path that ends in
            .svg, .png, .tex or .html. The TikZ file compiles alone, and can be read with \input. The page needs no
            network, and moves with the mouse and the keys. A set is drawn from its exact cells: a dot is a point, a
            dashed edge or a hollow point is missing, and the view holds every component. Options: title;
            math = true, for LaTeX between dollar signs in the title; the radius and the centre (a list) of the view;
            viewpoint, a direction in space; cutaway, which is true, false or the set to remove; the most bins of a
            histogram; and for a table, the name of the column x, and of the column y or a list of them.]],
            [[plot("1 <= x^2 + y^2 <= 4", { title = "An annulus" })]],
        },
        {
            "latex(x)",
            [[LaTeX for any object or table, as a string for math mode. It needs no package. Names that typeset alike
            are spelled apart, so that the text reads back: x1 is x_{{1}}, and x_1 is x_{1}.]],
            [[latex(poly "x1^2 - y/2")  --> x_{{1}}^{2} - \frac{1}{2} y]],
        },
        {
            "help([topic])",
            "Explains a function, a name or an object, or lists them all. At the prompt, ?name does the same.",
            [[help(euler)]],
        },
    },
}
