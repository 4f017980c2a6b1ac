-- Records: signature, text, example.

return {
    {
        title = "Showing and exploring",
        {
            "explain(x)",
            [[Walks through the paper's algorithm on a set, or on a pencil's union, and prints each step with its
            numbers. Long output is summarised.]],
            [[explain "1 <= x^2 + y^2 <= 4"]],
        },
        {
            "plot(x [, path] [, options])",
            [[Draws a pencil of two or three forms, a profile, or a set in the plane, in 3-space or on the 2-sphere.
            It draws in the terminal, or to a path that ends in .svg, .png or .tex. The TikZ file compiles alone,
            and can be read with \input. Options: title; and for an affine set the radius and the centre (a list)
            of the view. Shapes are drawn in floating point; the numbers on them are exact.]],
            [[plot("1 <= x^2 + y^2 <= 4", { title = "An annulus" })]],
        },
        {
            "latex(x)",
            "LaTeX for any object or table, as a string for math mode. It needs no package.",
            [[latex(poly "x1^2 - y/2")  --> x_{1}^{2} - \frac{1}{2} y]],
        },
        {
            "help([topic])",
            "Explains a function, a name or an object, or lists them all. At the prompt, ?name does the same.",
            [[help(euler)]],
        },
        {
            "timing([on])",
            "Switches the time that the prompt shows after each input on or off. With no argument it toggles.",
            [[timing(true)
            timing(false)]],
        },
        {
            "transcript(path)",
            "Writes all that was typed at the prompt as a script, which replays it with the same random numbers.",
            [[path = os.tmpname()
            transcript(path)
            os.remove(path);]],
        },
    },
}
