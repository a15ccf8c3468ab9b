// What the tests of the report and of the playground ask of a page.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { groupColor } from "../../src/apps/report/colors.js";
import { channelsOf } from "../../src/plot/palette.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** A flag, code, or the words of a statistician. */
export const JARGON = /(^|\s)--?[a-z]|`|principal|boolean|\b(minSize|missingValues|timeLimit)\b/i;

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });

export const painted = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

export async function seen(page, selector) {
  await painted(page);
  return page.locator(`${selector}:visible`).allInnerTexts();
}

export async function middleOf(page, selector) {
  await painted(page);
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Which of the first groups have their colour on the map. With a selector, only the marks under those elements count. */
export async function colored(page, under = "canvas") {
  await painted(page);
  const colors = Array.from({ length: 12 }, (_, group) => channelsOf(groupColor(group, false)));
  return page.evaluate(
    ([colors, under]) => {
      const canvas = document.querySelector("canvas");
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
      copy.drawImage(canvas, 0, 0);
      const whole = canvas.getBoundingClientRect();
      const scale = canvas.width / whole.width;
      const found = new Set();
      for (const element of document.querySelectorAll(under)) {
        const { x, y, width, height } = element.getBoundingClientRect();
        const { data } = copy.getImageData(
          ...[x - whole.x, y - whole.y, width, height].map((length) => scale * length),
        );
        for (let at = 0; at < data.length; at += 4) {
          if (data[at + 3] > 200)
            found.add(
              colors.findIndex((color) => color.every((value, channel) => Math.abs(data[at + channel] - value) < 3)),
            );
        }
      }
      return [...colors.keys()].filter((group) => found.has(group));
    },
    [colors, under],
  );
}

/** From now on the files that a page hands out are kept in it, since not every browser reports its downloads. */
export const keepDownloads = (page) =>
  page.evaluate(() => {
    window.files = [];
    URL.createObjectURL = (file) => `blob:${window.files.push(file)}`;
    HTMLAnchorElement.prototype.click = () => {};
  });

/** The name and the text of the file that `act` brings. */
export async function downloaded(page, act) {
  await keepDownloads(page);
  await act();
  while (!(await page.evaluate(() => window.files.length))) await page.waitForTimeout(50);
  return page.evaluate(async () => ({ name: window.files[0].name, text: await window.files[0].text() }));
}

export async function rename(page, group, name) {
  const item = page.locator(`.groups [data-of="${group}"]:visible`);
  await button(item, "Rename").click();
  await page.getByLabel("Name of the group").fill(name);
  await page.keyboard.press("Enter");
}

export const chooseLevel = (page, groups) =>
  page.locator("label:has([name=level])", { hasText: new RegExp(`^${groups}\\b`) }).click();

/** What axe-core finds against WCAG 2.2 AA and its own best practices. */
export async function violations(page) {
  await painted(page);
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() =>
    axe.run({ preload: false, rules: { "target-size": { enabled: true } } }),
  );
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`);
}
