-- Records: signature, text, example.

return {
    {
        title = "Showing and exploring",
        {
            "plot(x [, path] [, options])",
            [[Draws a pencil of two or three forms, a profile, a set on the line, in the plane, in 3-space or on the
            2-sphere, a table of rows, or a list of numbers as a histogram. It draws in the terminal, or to a path
            that ends in .svg, .png, .pdf, .tex or .html. The TikZ file compiles alone, and can be read with \input.
            The page needs no network, and moves with the mouse and the keys. A set is drawn from its exact cells: a
            dot is a point, a dashed edge or a hollow point is missing, each component has its colour, and the view
            is chosen to show them all. Options: title; math = true, for LaTeX between dollar signs in the title;
            legend = false; the radius and the centre (a list; also center) of the view, or its xrange and yrange,
            each {low, high}; viewpoint, a direction in space; cutaway, which is true, false or the set to remove;
            the most bins of a histogram; and for a table, the name of the column x, and of the column y or a list
            of them. A degree above 2 is drawn only on the line and in the plane.
            In a notebook the picture shows in the cell, and with moving = true the page does.]],
            [[plot("1 <= x^2 + y^2 <= 4", { title = "An annulus" })]],
        },
        {
            "latex(x)",
            [[LaTeX for any object or table, as a string for math mode. It needs no package. Names that typeset alike
            are spelled apart, so that the text reads back: x1 is x_{{1}}, and x_1 is x_{1}.]],
            [[latex(poly "x1^2 - y/2")  --> x_{{1}}^{2} - \frac{1}{2} y]],
        },
        {
            'require "quadchi".rows{ row, ... [, columns = names] }',
            [[A table of results, which prints aligned, and goes to latex, plot and the method csv. A row is a table
            of values by name. The columns are those listed, or else all the names in alphabetical order. A missing
            value is blank, and a float shows six digits. It is a Lua list, to which more rows may be added. The
            name rows is no global.]],
            [[results = require "quadchi".rows{ { n = 4, mean = 1.5 }, columns = { "n", "mean" } }
            table.insert(results, { n = 8, mean = 2.25 })
            #results, results[2].mean  --> 2 2.25]],
        },
        {
            "rows:csv([path])",
            [[Writes a table of rows to a CSV file, or with no path returns the text. Profiles and the tables of a
            pencil have it too. Integers are written in full, and floats so that they read back. Any other number
            becomes a decimal of 17 digits; to keep it exact, put tostring(x) in the row. Text that starts with
            = + - or @, even after blanks, tabs or returns, gets an apostrophe before it, so that a spreadsheet
            does not take it for a formula. So does text like (2).]],
            [[text = require "quadchi".rows{ { a = -1, b = rat "-1/4", c = "=1+1" } }:csv()
            text == "a,b,c\n-1,-0.25,'=1+1\n"  --> true]],
        },
        {
            "help([topic])",
            "Explains a function, a name or an object, or lists them all. At the prompt, ?name does the same.",
            [[help(euler)]],
        },
    },
}
