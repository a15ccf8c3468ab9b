import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hasChromium, launchChromium } from "../../support/browser.js";
import { folderWith } from "../../support/cli.js";
import { colored, middleOf, painted, seen } from "../../support/pages.js";
import { customers, table } from "../../tables/support.js";
import { inTurn, report } from "./support.js";

const ROWS = customers(200);
const RESULT = { ...inTurn(200, 2), structure: "clear", strength: ROWS.map(() => 0.75), levels: [inTurn(200, 4)] };
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

describe.skipIf(!hasChromium)("the report in Chromium", () => {
  let browser;
  let standard;
  beforeAll(async () => {
    [browser, standard] = await Promise.all([launchChromium(), report(ROWS, RESULT)]);
  });
  afterAll(() => browser?.close());

  /** Whatever a test does, the page must raise no error, break no rule of its policy and ask for nothing. */
  async function open(html = standard, options = {}) {
    const address = pathToFileURL(join(folderWith({ "report.html": html }), "report.html")).href;
    const page = await browser.newPage(options);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url() === address || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
    if (options.javaScriptEnabled !== false) await page.locator(".ready").waitFor();
    return page;
  }

  /** Finds a typical row of group 1 on the map, and lets go of it. */
  async function locateRow(page) {
    const link = page.locator("[data-card='1'] [data-row]:visible").first();
    await link.click();
    const place = await middleOf(page, ".ring");
    await page.keyboard.press("Escape");
    expect(await seen(page, ".tip")).toEqual([]);
    return { row: Number(await link.getAttribute("data-row")), place };
  }

  test("shows the row under the pointer, and selects its group on a click", async () => {
    const page = await open();
    const { row, place } = await locateRow(page);
    expect(await colored(page)).toEqual([0, 1]);
    await page.mouse.move(...place);
    const [tip] = await seen(page, ".tip");
    expect(tip).toContain(`Row ${row + 1} · strength 0.75`);
    expect(tip).toContain(ROWS[row].note);
    expect(tip).toContain(ROWS[row].income.toLocaleString("en"));
    await page.mouse.click(...place);
    expect(await colored(page)).toEqual([1]);
    expect((await seen(page, ".groups .summary"))[0]).toMatch(/yacht.*high income/s);
    await page.getByRole("button", { pressed: true }).click();
    await page.mouse.move(0, 0);
    expect(await colored(page)).toEqual([0, 1]);
  });

  test("zooms about the pointer, drags, and leaves the plain wheel to the page", async () => {
    const page = await open();
    const { row, place } = await locateRow(page);
    await page.mouse.move(...place);
    await page.keyboard.down("Control");
    for (let turn = 0; turn < 3; turn++) await page.mouse.wheel(0, -120);
    await page.keyboard.up("Control");
    expect(await colored(page)).toEqual([1]);
    await page.mouse.down();
    await page.mouse.move(place[0] + 30, place[1] - 20);
    await page.mouse.up();
    const [x, y] = await middleOf(page, ".ring");
    expect(Math.hypot(x - place[0] - 30, y - place[1] + 20)).toBeLessThan(8);
    expect((await seen(page, ".tip"))[0]).toContain(`Row ${row + 1} `);
    const before = await page.evaluate(() => scrollY);
    await page.mouse.wheel(0, 50);
    await page.waitForFunction((before) => scrollY > before, before);
    await page.getByRole("button", { name: "Show the whole map" }).click();
    expect(await colored(page)).toEqual([0, 1]);
  });

  test("is worked by the keyboard", async () => {
    const page = await open();
    await page.focus(".plot");
    await page.keyboard.press("ArrowLeft");
    const [first] = await middleOf(page, ".ring");
    await page.keyboard.press("Shift+ArrowLeft");
    expect((await middleOf(page, ".ring"))[0]).toBeLessThan(first - 39);
    await page.keyboard.press("Enter");
    const row = (await seen(page, ".tip"))[0].match(/Row (\d+)/)[1] - 1;
    expect(await colored(page)).toEqual([row % 2]);
  });

  test("fits a phone, where a tap shows a row and two fingers zoom", async () => {
    const page = await open(standard, PHONE);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const { row, place } = await locateRow(page);
    await page.touchscreen.tap(...place);
    expect((await seen(page, ".tip"))[0]).toContain(`Row ${row + 1} `);
    const session = await page.context().newCDPSession(page);
    const fingers = (apart) => [-apart, apart].map((offset, id) => ({ id, x: 180 + offset, y: 150 }));
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(20) });
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(80) });
    await page.locator(".plot.zoomed").waitFor();
  });

  test("switches the map, the list and the profiles to another level", async () => {
    const page = await open();
    expect(await seen(page, "article h3")).toHaveLength(2);
    await page.getByRole("radio", { name: "4" }).check({ force: true });
    expect(await seen(page, "h1")).toEqual(["4 groups in 200 rows"]);
    expect(await colored(page)).toEqual([0, 1, 2, 3]);
    for (const selector of ["article h3", ".groups [data-group]", ".tags > *"])
      expect(await seen(page, selector)).toHaveLength(4);
  });

  test("numbers fifty groups on the map with no overlap, and can single out the noise", async () => {
    const points = table(2040, (row, noise) => [
      ((row % 51) % 8) + noise() / 9,
      Math.floor((row % 51) / 8) + noise() / 9,
    ]);
    const page = await open(await report(points, { k: 50, labels: inTurn(2040, 51).labels.map((label) => label - 1) }));
    expect(new Set(await seen(page, ".tags > *"))).toEqual(
      new Set(Array.from({ length: 50 }, (_, group) => `${group}`)),
    );
    const boxes = await page.$$eval(".tags > *", (names) => names.map((name) => name.getBoundingClientRect().toJSON()));
    const meet = (one, other) =>
      one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
    expect(boxes.filter((box) => boxes.some((other) => other !== box && meet(box, other)))).toEqual([]);
    await page.getByRole("button", { name: /in no group/ }).click();
    expect(await colored(page)).toEqual([]);
  });

  test("is dark on a dark screen, and prints light, within the page and without its controls", async () => {
    const page = await open(standard, { colorScheme: "dark", viewport: { width: 688, height: 1000 } });
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await paper()).toBe("rgb(20, 24, 30)");
    await page.emulateMedia({ media: "print" });
    expect(await paper()).toBe("rgb(255, 255, 255)");
    expect(await seen(page, ":is(.zoom, .switch)")).toEqual([]);
    expect(await colored(page)).toEqual([0, 1]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(688);
  });

  test("can be read without its script", async () => {
    const page = await open(standard, { javaScriptEnabled: false });
    expect(await page.locator("body").innerText()).toMatch(
      /has not run.*high income.*yacht holiday.*scaled by its spread/s,
    );
  });

  test("keeps text from the file as text, everywhere", async () => {
    const text = `</script><!--<img src=x>"'&amp;\${1}`;
    const rows = table(60, (row, noise) => ({
      [`<u>${text}`]: 9 * (row % 2) + noise(),
      ["__proto__"]: 9 * (row % 2) + noise(),
      kind: row % 2 ? `<u>${text}` : "\u202eplain\0",
    }));
    const result = { ...inTurn(60, 2), warnings: [`\`<u>\` ${text}`] };
    const page = await open(await report(rows, result, { title: `</title>${text}` }));
    await locateRow(page);
    await page.locator("[data-card='1'] [data-row]").first().click();
    expect(await page.title()).toBe(`</title>${text}`);
    for (const selector of [".title", ".warnings", ".tip", ".axes", "[data-card='1']", ".columns"]) {
      await painted(page);
      expect(await page.locator(selector).textContent()).toContain(text);
    }
    expect(await page.locator("img, u, script").count()).toBe(2);
    expect(await page.locator("main").textContent()).not.toContain("\u202e");
  });

  test("allows no script or style but its own", async () => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.setContent(standard.replace("<main", "<script>document.title='ran'</script><main style='display:none'"));
    await page.locator("main.ready").waitFor();
    expect(await page.title()).toBe("t");
  });
});
