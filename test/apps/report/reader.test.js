// The report as its reader uses it, in each browser, on a desktop and on a phone.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { SCREENS } from "../../support/browser.js";
import { folderWith } from "../../support/cli.js";
import {
  button,
  chooseLevel,
  colored,
  downloaded,
  JARGON,
  middleOf,
  rename,
  seen,
  violations,
} from "../../support/pages.js";
import { table } from "../../tables/support.js";
import { inTurn, report } from "./support.js";

/** Four groups in the corners, with nothing in the middle. Each pair is one group of the main level. */
const ROWS = table(240, (row, noise) => ({
  customer: `C-${1000 + row}`,
  revenue: Math.round(2e4 + 7e4 * (row % 2) + 3000 * noise()) + 0.5,
  visits: Math.round(300 + 200 * ((row >> 1) % 2) + 8 * noise()),
  town: row === 5 ? "=1+1" : row === 6 ? 'Côte "d\'Or", FR' : ["Leeds", "York"][row % 2],
  code: `00${row % 7}`,
  plan: ["basic", "gold", "silver", "family"][row % 4],
  secret: "hidden",
}));
/** Numbered otherwise than the main level. */
const FINER = { k: 4, labels: inTurn(240, 4).labels.map((label) => [1, 0, 3, 2][label]), structure: "weak" };
const RESULT = { ...inTurn(240, 2), structure: "clear", strength: ROWS.map(() => 0.75), levels: [FINER] };
const html = await report(ROWS, RESULT, {
  title: "shop.csv",
  options: { treat: { secret: "ignore" }, columns: ["revenue", "visits"] },
});

for (const { browser: name, screen, isInstalled, launch, options } of SCREENS) {
  describe.skipIf(!isInstalled)(`in ${name} on ${screen}`, () => {
    let browser;
    beforeAll(async () => {
      browser = await launch();
    });
    afterAll(() => browser?.close());

    async function open(text = html, more = {}) {
      const page = await browser.newPage({ ...options, ...more });
      const faults = [];
      page.on("pageerror", (error) => faults.push(error.message));
      onTestFinished(async () => {
        await page.close();
        expect(faults).toEqual([]);
      });
      await page.goto(pathToFileURL(join(folderWith({ "report.html": text }), "report.html")).href);
      await page.locator(".ready").waitFor();
      return page;
    }

    const selected = (page) =>
      page.$$eval(".selected", (parts) => parts.map((part) => `${part.tagName} ${part.dataset.of}`));
    const inList = (page, group) => page.locator(`.groups [data-group="${group}"]:visible`);
    async function press(page, selector) {
      await page.locator(selector).scrollIntoViewIfNeeded();
      await (options.hasTouch
        ? page.touchscreen.tap(...(await middleOf(page, selector)))
        : page.mouse.click(...(await middleOf(page, selector))));
    }

    test("it opens with the verdict, and each group's name, size, share of the total and rule", async () => {
      const page = await open();
      expect((await seen(page, ".top"))[0]).toMatch(/2 groups in 240 rows.*Clear structure.*Next: /s);
      expect((await seen(page, ".groups > li"))[1]).toMatch(
        /high revenue.*120.*50%.*82% of revenue.*Rule revenue ≥ \d0000/s,
      );
      expect((await inList(page, 1).boundingBox()).y).toBeLessThan(options.viewport.height - 40);
      expect(await page.innerText("body")).not.toMatch(JARGON);
      expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
    });

    test("axe finds nothing, with a group and a row shown", async () => {
      const page = await open();
      await page.getByRole("searchbox").fill("C-1003");
      expect(await violations(page)).toEqual([]);
      await page.keyboard.press("Enter");
      expect(await violations(page)).toEqual([]);
    });

    test("the map, the list and the table share one selection, which follows to another level and its verdict", async () => {
      const page = await open();
      await page.locator(".comparison [data-group='1']:visible").click();
      expect([await selected(page), await colored(page)]).toEqual([["LI 1", "TR 1", "ARTICLE 1"], [1]]);
      await chooseLevel(page, 4);
      expect(await seen(page, ".top .verdict b")).toEqual(["●●○ Weak structure"]);
      const [group] = await colored(page);
      expect([group % 2, await selected(page)]).toEqual([1, ["LI", "TR", "ARTICLE"].map((part) => `${part} ${group}`)]);
      expect((await seen(page, ".groups [data-group='1']"))[0]).toContain("high revenue");
      await inList(page, group).click();
      await page.mouse.move(0, 0);
      expect([await selected(page), await colored(page)]).toEqual([[], [0, 1, 2, 3]]);
    });

    test("zooming, and selecting another group, keep marks in view", async () => {
      const page = await open();
      for (let presses = 0; presses < 5; presses++) {
        await button(page, "Zoom in").click();
        expect(await colored(page)).not.toEqual([]);
      }
      const other = 1 - (await colored(page))[0];
      await inList(page, other).click();
      expect(await colored(page)).toEqual([other]);
    });

    test("name tags cover no mark, and select their group", async () => {
      const page = await open();
      await chooseLevel(page, 4);
      await page.mouse.move(0, 0);
      expect(await seen(page, ".tags > span")).toHaveLength(4);
      expect(await colored(page, ".tags > *")).toEqual([]);
      await press(page, "[data-tag='2']");
      expect(await selected(page)).toContain("LI 2");
    });

    test("a search finds a row by its id or any cell, and shows it until it is closed", async () => {
      const page = await open();
      const search = page.getByRole("searchbox");
      for (const [query, found] of [
        ["leeds", "Found 119 rows"],
        ["hidden", "No row has that"],
        ["cote", "Found 1 row"],
        ["00300", "No row has that"],
      ]) {
        await search.fill(query);
        expect(await seen(page, ".matches p")).toEqual([found]);
      }
      await search.fill("c-1003");
      await page.locator(".matches button").click();
      expect((await seen(page, ".tip"))[0]).toMatch(/high revenue.*Row 4 .*C-1003/s);
      expect([await colored(page, ".ring"), await selected(page)]).toEqual([[1], expect.arrayContaining(["LI 1"])]);
      await chooseLevel(page, 4);
      expect((await seen(page, ".tip .badge"))[0]).toBe((await seen(page, ".groups .selected .badge"))[0]);
      await button(page, "Close the row").click();
      expect(await seen(page, ".tip")).toEqual([]);
    });

    test("the lists have the groups and the names on screen, and cells stay text", async () => {
      const page = await open();
      await chooseLevel(page, 4);
      await rename(page, 1, "=Big <b>spenders");
      expect(
        (await seen(page, ":is(.groups, .comparison, article h3, .tags) bdi")).filter((text) =>
          text.startsWith("=Big <b>"),
        ),
      ).toHaveLength(4);
      const all = await downloaded(page, () => button(page, "Download all rows").click());
      const rows = Papa.parse(all.text, { header: true, skipEmptyLines: true }).data;
      expect([all.name, rows.length, new Set(rows.map(({ label }) => label)).size]).toEqual([
        "shop-labelled.csv",
        240,
        4,
      ]);
      const { secret, ...cells } = ROWS[6];
      expect(rows[6]).toEqual({
        ...cells,
        revenue: `${cells.revenue}`,
        visits: `${cells.visits}`,
        label: rows[2].label,
        group: rows[2].group,
        row: "7",
      });
      expect(rows[5].town).toBe("'=1+1");
      const own = await downloaded(page, () =>
        button(page.locator(".groups [data-of='1']:visible"), "Download rows").click(),
      );
      expect(own.name).toBe("shop-Big-b-spenders.csv");
      const members = Papa.parse(own.text, { header: true, skipEmptyLines: true }).data;
      expect(members).toEqual(rows.filter(({ group }) => group === "'=Big <b>spenders"));
      expect(members).toHaveLength(60);
    });

    test("a saved copy opens at its level with its names, which can be taken back", async () => {
      const first = await open();
      await chooseLevel(first, 4);
      await rename(first, 0, "Thrifty");
      const page = await open((await downloaded(first, () => button(first, "Save this report").click())).text);
      expect(await seen(page, "h1")).toEqual(["4 groups in 240 rows"]);
      expect((await downloaded(page, () => button(page, "Download all rows").click())).text).toContain(",0,Thrifty,");
      await rename(page, 0, "");
      expect((await seen(page, ".groups .name"))[0]).toContain("low revenue");
    });

    test("the keys are shown when the map has the focus", async () => {
      const page = await open();
      expect(await seen(page, ".keys")).toEqual([]);
      await page.getByRole("searchbox").focus();
      await page.keyboard.press("Tab");
      expect((await seen(page, ".keys"))[0]).toContain("Arrow keys");
    });

    test("a table that is scrolled keeps the names of its rows in view", async () => {
      const page = await open();
      const lefts = await page.locator(".scroll:has(.columns)").evaluate((box) => {
        box.scrollLeft = box.scrollWidth;
        return [box, box.querySelector("[scope]")].map((element) => Math.round(element.getBoundingClientRect().left));
      });
      expect(lefts[1]).toBe(lefts[0]);
    });

    // Only Chromium can be asked to act as paper, or as a dark screen.
    test.runIf(name === "Chromium")("paper has the whole map and whole numbers, and the dark passes axe", async () => {
      const page = await open(html, { colorScheme: "dark" });
      expect(await violations(page)).toEqual([]);
      await inList(page, 0).click();
      await button(page, "Zoom in").click();
      await page.setViewportSize({ width: 688, height: 1000 });
      await page.emulateMedia({ media: "print" });
      await page.evaluate(() => Object.assign(document.body.style, { fontFamily: "monospace", letterSpacing: "2px" }));
      expect(await colored(page)).toEqual([0, 1]);
      const lines = await page.$$eval("[data-level]:not([hidden]) td.number", (cells) =>
        cells.map((cell) => {
          const range = new Range();
          range.selectNodeContents(cell);
          return range.getClientRects().length;
        }),
      );
      expect(new Set(lines)).toEqual(new Set([1]));
    });
  });
}
