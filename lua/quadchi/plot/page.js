// Moves a handle among the stops that quadchi computed, and shows each one's facts and set.
/* global createViewer, createZoom */
(() => {
    "use strict";
    const element = (id) => document.getElementById(id);
    const data = JSON.parse(element("data").textContent);
    const viewer = createViewer(element("solid").querySelector("canvas"), element("caption"), data.lighting);
    const sheet = element("frame").firstChild;
    createZoom(element("frame"), ({ scale, left, top }) => {
        sheet.style.transform = `scale(${scale}) translate(${-100 * left}%, ${-100 * top}%)`;
    });

    function showView(view) {
        element("frame").hidden = !view?.svg;
        element("solid").hidden = !view?.solid;
        if (view?.svg) sheet.innerHTML = view.svg;
        if (view?.solid) viewer.show({ ...data.common, ...view.solid });
    }

    if (!data.stops) return showView(data.view);

    // A critical stop counts as this many pixels nearer to the pointer than it is.
    const PULL = 7;
    const { stops } = data;
    const inTriangle = stops[0].line !== undefined;
    const svg = element("figure").querySelector("svg");
    const overlay = svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
    const slider = element("slider");
    let current = 0;

    function moveTo(index) {
        current = Math.max(0, Math.min(stops.length - 1, index));
        const { at: [x, y], marks, facts, view } = stops[current];
        overlay.innerHTML = (inTriangle ? "" : `<path class="handle" d="M${x} ${data.top}V${y}"/>`)
            + `<circle class="handle" cx="${x}" cy="${y}" r="13"/>`
            + marks.map(([u, v]) => `<circle class="mark" cx="${u}" cy="${v}" r="10"/>`).join("");
        element("facts").replaceChildren();
        for (const [name, value] of facts) {
            const row = element("facts").insertRow();
            row.appendChild(document.createElement("th")).textContent = name;
            row.insertCell().textContent = value;
        }
        slider.value = current;
        slider.setAttribute("aria-valuetext", facts[0].join(" = "));
        showView(view);
    }

    // The stop of least cost, or the current one if every cost is infinite.
    function cheapest(cost) {
        const costs = stops.map(cost);
        const least = costs.reduce((a, b) => Math.min(a, b));
        return least < Infinity ? costs.indexOf(least) : current;
    }

    const nearest = (x, y) => cheapest(({ at, critical }) =>
        Math.hypot(at[0] - x, inTriangle ? at[1] - y : 0) - (critical ? PULL : 0));
    const nextCritical = (way) => cheapest(({ critical }, i) =>
        critical && (i - current) * way > 0 ? i * way : Infinity);
    const inLine = (way) => cheapest(({ at, line }) =>
        line === stops[current].line + way ? Math.abs(at[0] - stops[current].at[0]) : Infinity);
    const beside = (way) => (stops[current + way]?.line === stops[current].line ? current + way : current);

    const KEYS = {
        ArrowLeft: () => beside(-1),
        ArrowRight: () => beside(1),
        ArrowDown: () => (inTriangle ? inLine(-1) : current - 1),
        ArrowUp: () => (inTriangle ? inLine(1) : current + 1),
        PageUp: () => nextCritical(-1),
        PageDown: () => nextCritical(1),
        Home: () => 0,
        End: () => stops.length - 1,
    };
    document.addEventListener("keydown", (event) => {
        if (!KEYS[event.key] || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        moveTo(KEYS[event.key]());
    });

    function drag(event) {
        const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
        const index = nearest(point.x, point.y);
        if (index !== current) moveTo(index);
    }
    svg.addEventListener("pointerdown", (event) => {
        svg.setPointerCapture(event.pointerId);
        drag(event);
    });
    svg.addEventListener("pointermove", (event) => svg.hasPointerCapture(event.pointerId) && drag(event));
    slider.addEventListener("input", () => moveTo(Number(slider.value)));

    slider.style.margin = `0 0 0 calc(${100 * data.left}% - 8px)`;
    slider.style.width = `calc(${100 * data.width}% + 16px)`;
    slider.max = stops.length - 1;
    slider.hidden = inTriangle;
    element("figure").tabIndex = inTriangle ? 0 : -1;
    element("control").hidden = false;
    element("hint").textContent = "Drag in the figure, or use the arrow keys. "
        + "Page Down and Page Up jump to where something changes.";
    const [first, last] = [stops[0].at, stops[stops.length - 1].at];
    moveTo(inTriangle ? nearest(last[0], (2 * first[1] + last[1]) / 3) : 0);
})();
