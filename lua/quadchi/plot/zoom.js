// Zooms an element by the wheel, about the pointer. The part in view is 1 / scale of the whole each way, and
// begins at the shares `left` and `top` of it.
/* exported createZoom */
function createZoom(element, changed) {
    "use strict";
    // Beyond this scale the rounding of the curves would show. So many pixels of the wheel double it.
    const LARGEST = 16, DOUBLING = 300, PIXELS_OF_MODE = [1, 30, 600];
    const zoom = {
        scale: 1,
        left: 0,
        top: 0,
        // Keeps in place what is at the shares x and y of the element. Tells whether anything changed.
        by(factor, x = 0.5, y = 0.5) {
            const old = zoom.scale, scale = Math.max(1, Math.min(LARGEST, old * factor));
            const moved = (start, share) => Math.max(0, Math.min(1 - 1 / scale, start + share / old - share / scale));
            Object.assign(zoom, { scale, left: moved(zoom.left, x), top: moved(zoom.top, y) });
            if (scale !== old) changed(zoom);
            return scale !== old;
        },
    };
    // At either limit the wheel scrolls the page.
    element.addEventListener("wheel", (event) => {
        const box = element.getBoundingClientRect();
        const factor = 2 ** ((-event.deltaY * PIXELS_OF_MODE[event.deltaMode]) / DOUBLING);
        if (zoom.by(factor, (event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height)) {
            event.preventDefault();
        }
    }, { passive: false });
    return zoom;
}
