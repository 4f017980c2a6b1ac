// Opens each page of pages.lua in a real browser. A console message, an exception or a request fails its test.
"use strict";
const assert = require("node:assert/strict");
const { after, before, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

let browser;
before(async () => {
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });
});
after(() => browser.close());

function onPage(name, title, body) {
    test(title, async () => {
        const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
        const address = pathToFileURL(`${process.env.PAGES}/${name}.html`).href, faults = [];
        page.on("console", (message) => faults.push(message.text()));
        page.on("pageerror", (error) => faults.push(String(error)));
        page.on("dialog", (dialog) => faults.push("a dialog") && dialog.dismiss());
        page.on("request", (request) => request.url() === address || faults.push(request.url()));
        await page.goto(address);
        await body(page);
        await settle(page);
        await page.screenshot({ path: `${process.env.PAGES}/${name}.png` });
        await page.close();
        assert.deepEqual(faults, []);
    });
}

const settle = (page) => page.waitForFunction(() => !document.querySelector("canvas[aria-busy=true]"));
const facts = (page) => page.locator("#facts td").allTextContents();

async function press(page, ...keys) {
    for (const key of keys) await page.keyboard.press(key);
    return facts(page);
}

// Between two places, each given as shares of the element's box.
async function drag(page, selector, ...places) {
    const box = await page.locator(selector).boundingBox();
    const [from, to] = places.map(([x, y]) => [box.x + x * box.width, box.y + y * box.height]);
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
    await page.mouse.up();
    return facts(page);
}

async function roll(page, selector, [x, y], pixels) {
    const box = await page.locator(selector).boundingBox();
    await page.mouse.move(box.x + x * box.width, box.y + y * box.height);
    await page.mouse.wheel(0, pixels);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

// The shares of the canvas that have the set's blue and a second component's green, whether its middle is blank,
// and a digest of it all.
async function canvas(page) {
    await settle(page);
    return page.evaluate(() => {
        const element = document.querySelector("canvas"), size = element.width;
        const copy = new OffscreenCanvas(size, size).getContext("2d", { willReadFrequently: true });
        copy.drawImage(element, 0, 0);
        const { data } = copy.getImageData(0, 0, size, size);
        let blue = 0, green = 0, digest = 0;
        for (let p = 0; p < data.length; p += 4) {
            blue += data[p + 3] > 200 && data[p + 2] > data[p] + 40 && data[p + 2] > data[p + 1];
            green += data[p + 3] > 200 && data[p + 1] > data[p + 2] + 10;
            digest = (digest * 31 + data[p]) % 1000003;
        }
        const blank = data[4 * (size + 1) * (size / 2) + 3] === 0;
        return { blue: blue / size ** 2, green: green / size ** 2, digest, blank };
    });
}

onPage("arc", "Z moves the eigenvalues, the signs, the index and the fibre", async (page) => {
    assert.deepEqual(await facts(page),
        ["(−1, 0)", "−1.00,  −1.00,  1.00", "+ − −", "2", "like the sphere S⁰: χ = 2"]);
    const caps = await canvas(page);
    assert.deepEqual(await press(page, "PageDown"),
        ["(−1, −1)", "−1.41,  0,  1.41", "0 − 0", "1", "like the sphere S¹: χ = 0"]);
    assert.deepEqual((await press(page, "ArrowLeft")).slice(2, 4), ["+ − −", "2"]);
    assert.deepEqual((await press(page, "ArrowRight", "ArrowRight")).slice(2, 4), ["− − +", "1"]);
    assert.equal((await press(page, "End"))[0], "(0, −1)");
    assert.ok(caps.blue > 0.05 && (await canvas(page)).blue > caps.blue + 0.1);
    assert.equal((await drag(page, "#figure svg", [0.6, 0.5], [0.01, 0.5]))[0], "(−1, 0)");
    assert.equal((await drag(page, "#figure svg", [0.1, 0.5], [0.404, 0.5]))[0], "(−1, −1)");
    assert.equal(await page.locator(".mark").count(), 3);
    await press(page, "Home", "Tab");
    await page.locator("#slider").focus();
    await press(page, "ArrowRight");
    assert.equal(await page.locator("#slider").inputValue(), "1");
});

onPage("irrational", "an irrational breakpoint is exact, and a fibre can be two points", async (page) => {
    const [z, , signs, index] = await press(page, "PageDown");
    assert.deepEqual([z, signs, index], ["(−1, (−1 − √21)/10)", "0 + −", "2"]);
    const { blue } = await canvas(page);
    assert.ok(blue > 0 && blue < 0.002);
});

onPage("triangle", "three forms: the handle moves in the triangle", async (page) => {
    assert.equal((await facts(page))[0], "(−1/3, −1/3, −1/3)");
    assert.equal((await press(page, "ArrowRight"))[0], "(−11/36, −13/36, −1/3)");
    assert.match((await press(page, "ArrowUp"))[0], /−13\/36\)$/);
    assert.deepEqual((await drag(page, "#figure svg", [0.4, 0.6], [0.01, 0.95])).slice(0, 4),
        ["(−1, 0, 0)", "−1.00,  0,  1.00", "0 − 0", "1"]);
    await drag(page, "#figure svg", [0.4, 0.6], [0.4, 0.5]);
    assert.match((await press(page, "PageDown"))[2], /^0 /);
});

onPage("large", "a pencil in many variables has its numbers, and no sphere", async (page) => {
    assert.match((await press(page, "PageDown"))[1], /^0 /);
    assert.ok(await page.locator("canvas").isHidden());
});

onPage("profile", "the slider shows the set at each breakpoint", async (page) => {
    const dots = () => page.locator("#frame circle").count();
    assert.match(await page.locator("#frame").textContent(), /the set is empty/);
    assert.deepEqual(await press(page, "PageDown"), ["−√2", "1"]);
    const withLegend = await dots();
    assert.equal((await press(page, "ArrowRight"))[1], "2");
    assert.deepEqual([withLegend, await dots()], [2, 3]);
    assert.equal((await drag(page, "#slider", [0.5, 0.5], [1, 0.5]))[1], "0");
    assert.deepEqual(await press(page, "PageUp"), ["√2", "1"]);
});

onPage("balls", "a profile of sets in space", async (page) => {
    assert.equal((await canvas(page)).blue, 0);
    assert.deepEqual(await press(page, "PageDown"), ["4", "1"]);
    assert.match(await page.locator("#caption").textContent(), /point, included/);
    await press(page, "End");
    assert.ok((await canvas(page)).blue > 0.003);
});

onPage("drilled", "a set in space turns with the mouse and the keys", async (page) => {
    const first = await canvas(page);
    assert.ok(!first.blank);
    assert.doesNotMatch(await page.locator("#caption").innerText(), /slit|cut|excluded/);
    await drag(page, "canvas", [0.5, 0.1], [0.5, 0.9]);
    assert.ok((await canvas(page)).blank, "from above, one sees through the hole");
    await press(page, "Home");
    assert.equal((await canvas(page)).digest, first.digest);
    await press(page, ...Array(7).fill("ArrowDown"));
    assert.ok((await canvas(page)).blank);
    await press(page, "ArrowUp", "ArrowUp", "ArrowUp");
});

onPage("viviani", "a curve in space is thin", async (page) => {
    const first = await canvas(page);
    assert.ok(first.blue > 0.002 && first.blue < 0.03);
    await press(page, "Tab", "ArrowRight", "ArrowRight", "ArrowRight");
    assert.notEqual((await canvas(page)).digest, first.digest);
});

onPage("sheets", "components have their own colours, and the wheel zooms about the pointer", async (page) => {
    const first = await canvas(page);
    assert.ok(first.blue > 0.03 && Math.abs(first.green / first.blue - 1) < 0.1);
    await roll(page, "canvas", [0.5, 0.25], -600);
    const near = await canvas(page);
    assert.ok(near.green > 3 * first.green && near.blue === 0);
    await roll(page, "canvas", [0.1, 0.9], 2000);
    assert.equal((await canvas(page)).digest, first.digest);
    await press(page, "Tab", "+", "+");
    assert.notEqual((await canvas(page)).digest, first.digest);
    await press(page, "Home");
    assert.equal((await canvas(page)).digest, first.digest);
    await roll(page, "canvas", [0.5, 0.4], -100);
});

onPage("caps", "components on the sphere", async (page) => {
    const { blue, green } = await canvas(page);
    assert.ok(blue > 0.02 && green > 0.02);
});

onPage("plane", "the wheel zooms a flat picture", async (page) => {
    const width = async () => (await page.locator("#frame svg").boundingBox()).width;
    const first = await width();
    await roll(page, "#frame", [0.3, 0.5], -300);
    assert.ok(Math.abs((await width()) / first - 2) < 0.01);
    await roll(page, "#frame", [0.3, 0.5], 900);
    assert.equal(await width(), first);
});

onPage("slit", "a plane that is missing from a ball shows", async (page) => {
    await settle(page);
    assert.match(await page.locator("#caption").innerText(), /the set\s+slit/);
});

onPage("band", "a set on the sphere", async (page) => {
    assert.ok((await canvas(page)).blue > 0.2);
    assert.match(await page.locator("#caption").textContent(), /edge, excluded/);
});

onPage("plane", "a title stays text", async (page) => {
    assert.equal(await page.title(), "</script><script>alert(1)</script> & $data");
    assert.match(await page.locator("#frame").textContent(), /alert\(1\).*edge, excluded/s);
});

onPage("histogram", "a histogram", async (page) => {
    assert.match(await page.locator("#frame").textContent(), /4 values/);
});
