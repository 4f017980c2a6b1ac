-- Records: signature, text, example.

return {
    {
        title = "Following and timing",
        {
            "explain(x [, options])",
            [[Walks through the paper's algorithm on a set, or on a pencil's union, and prints each step with its
            numbers. It ends with the Betti numbers, and for up to three forms the spectral sequence. On a terminal
            it waits for Space after each screen. With brief = true it takes one screen.]],
            [[explain("1 <= x^2 + y^2 <= 4", { brief = true })]],
        },
        {
            "clock([kind])",
            [[Seconds of processor time so far, in all threads and processes. Computations run in a worker process,
            which os.clock does not count. With the kind "wall" it reads a clock on the wall instead; only the
            difference of two readings has a meaning.]],
            [[began = clock()
            euler "x*y >= 1";
            clock() > began  --> true]],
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
