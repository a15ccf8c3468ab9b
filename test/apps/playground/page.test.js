import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hasChromium, launchChromium } from "../../support/browser.js";
import { folderWith, partita } from "../../support/cli.js";
import { blobs } from "../../support/data.js";
import { startPlayground } from "./serve.js";

const lines = blobs(900, 3, 6, { spread: 0.09 }).map((row, index) => `${index + 1},<b>a&b</b>,${row.join(",")}`);
const TABLE = `id,<script>alert(1)</script>,x&y,<i>y,z\n${lines.join("\n")}\n`;

describe.skipIf(!hasChromium)("the playground in Chromium", () => {
  let server;
  let browser;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startPlayground(), launchChromium()]);
  });
  afterAll(async () => {
    server?.end();
    await browser?.close();
  });

  /** Whatever a test does, the page must raise no error and ask for nothing from elsewhere. */
  async function open(options) {
    const page = await browser.newPage({ reducedMotion: "reduce", ...options });
    page.setDefaultTimeout(90_000);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().includes(server.address.origin) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(server.address.href);
    return page;
  }

  const button = (page, name) => page.getByRole("button", { name, exact: true });
  const shows = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();

  async function upload(page, path, status = /ready to group/, method = "auto") {
    await page.setInputFiles("[name=file]", path);
    await shows(page, "#title", basename(path));
    await shows(page, "#status", /^(Finding|Found|It could not)/);
    await page.selectOption("[name=method]", method);
    await shows(page, "#status", status);
  }

  async function cluster(page) {
    await button(page, "Find groups").click();
    await shows(page, "#status", /^Found/);
  }

  async function download(page, panel = 0) {
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      button(page, /^Download (labelled file|all rows)$/)
        .nth(panel)
        .click(),
    ]);
    return { name: file.suggestedFilename(), path: await file.path() };
  }

  async function expectSameAsCommand(page, cwd, command, panel = 0) {
    expect(await page.locator("code").nth(panel).textContent()).toBe(`partita ${command}`);
    expect(readFileSync((await download(page, panel)).path, "utf8")).toBe(partita(command, { cwd }).stdout);
  }

  test("each method's download equals the command line's output for the same seed", async () => {
    const cwd = folderWith({ "in.csv": TABLE });
    const page = await open();
    await upload(page, join(cwd, "in.csv"));
    await page.fill("[name=seed]", "7");
    await cluster(page);
    await page.getByRole("img", { name: /against k/ }).waitFor();
    await expectSameAsCommand(page, cwd, "cluster in.csv -k auto --seed 7");

    await page.uncheck("[name=automatic]");
    await page.fill("[name=k]", "11");
    await page.getByLabel("z", { exact: true }).uncheck();
    await page.check("[name=standardize]");
    await cluster(page);
    await expectSameAsCommand(page, cwd, "cluster in.csv -k 11 --seed 7 --columns 3,4 --standardize");

    await button(page, "Compare k-means with HG-means").click();
    await shows(page, "#status", /HG-means reached an objective [\d.]+% lower than plain k-means/);
    await expectSameAsCommand(page, cwd, "cluster in.csv --method kmeans -k 11 --seed 7 --columns 3,4 --standardize");
    await expectSameAsCommand(
      page,
      cwd,
      "cluster in.csv --method hg-means -k 11 --seed 7 --columns 3,4 --standardize",
      1,
    );

    await page.selectOption("[name=method]", "hungarian");
    await cluster(page);
    await expectSameAsCommand(page, cwd, "cluster in.csv --method hungarian --neighbors 7 --columns 3,4 --standardize");
    await page.getByRole("slider").press("Home");
    await shows(page, "[data-part=caption]", /^Level 1 · \d{3} clusters/);
  });

  test("a table goes through discover as on the command line, and its profiles and report are shown", async () => {
    const rows = blobs(300, 2, 3, { spread: 0.02 }).map(([x, y], row) => {
      const spend = row % 40 ? (1000 * y).toFixed(2) : "";
      return `C${row},${x.toFixed(3)},${spend},${["<u>gold", "silver", "bronze"][row % 3]}`;
    });
    const cwd = folderWith({ "in.csv": `customer,<i>visits,spend,tier\n${rows.join("\n")}\n` });
    const page = await open();
    await page.setInputFiles("[name=file]", join(cwd, "in.csv"));
    await shows(page, "#status", /^Found/);
    const ticked = await page.locator("#columns label:has(:checked)").allInnerTexts();
    expect(ticked).toEqual(["<i>visits", "spend"]);
    await expectSameAsCommand(page, cwd, "discover in.csv --details");
    const { clusters } = JSON.parse(partita("discover in.csv --format json --report r.html", { cwd }).stdout);
    const headings = await page.locator("article h3 bdi:visible").allInnerTexts();
    // They are bands, and so are listed from low to high.
    expect(headings).toEqual([1, 0, 2].map((group) => clusters[group].name));
    expect(headings).toHaveLength(3);
    await shows(page, "article:visible", /100 rows.*tier <u>gold\s*Group\s*100%/s);
    await shows(page, ".columns", /spendnumber✓ yes\s*8 filled/);
    expect(await page.locator("body :is(i, u)").count()).toBe(0);
    const [report] = await Promise.all([page.waitForEvent("download"), button(page, "Save this report").click()]);
    expect(readFileSync(await report.path(), "utf8")).toContain("&lt;u&gt;gold");

    await page.getByLabel("tier", { exact: true }).check();
    await page.selectOption("[aria-label='Column type of spend']", "log");
    await page.selectOption("[name=scale]", "yes");
    await page.uncheck("[name=automatic]");
    await page.fill("[name=k]", "5");
    await page.check("[name=noise]");
    await cluster(page);
    await expectSameAsCommand(
      page,
      cwd,
      "discover in.csv -k 5 --noise --columns 2,3,4 --scale --details --treat 3=log",
    );
  });

  test("the density methods write noise as the command does, and options reach each method", async () => {
    const cwd = folderWith({ "in.csv": `${TABLE}901,c,9,9,9\n902,d,,1,1\n` });
    const page = await open();
    await upload(page, join(cwd, "in.csv"), /could not be/, "hdbscan");
    await page.selectOption("[name=missing]", "skip");
    await page.fill("[name=minClusterSize]", "20");
    await cluster(page);
    await expectSameAsCommand(page, cwd, "cluster in.csv --method hdbscan --min-cluster-size 20 --missing skip");
    expect(readFileSync((await download(page)).path, "utf8")).toMatch(/9,-1\n902,d,,1,1,\n$/);

    await page.selectOption("[name=method]", "dbscan");
    await page.fill("[name=epsilon]", "0.0001");
    await cluster(page);
    await shows(page, "#warnings", /“Epsilon”/);
    await shows(page, "[data-part=facts]", /Groups0Noise901/);
    await page.fill("[name=epsilon]", "0.07");
    await page.selectOption("[name=metric]", "manhattan");
    await cluster(page);
    await expectSameAsCommand(
      page,
      cwd,
      "cluster in.csv --method dbscan --epsilon 0.07 --metric manhattan --missing skip",
    );

    await page.selectOption("[name=method]", "auto");
    await page.selectOption("[name=metric]", "");
    await page.getByText("More options").click();
    await page.selectOption("[name=criterion]", "bic");
    await page.fill("[name=maxK]", "9");
    await page.fill("[name=maxSize]", "200");
    await cluster(page);
    const flags = "-k auto --seed 0 --criterion bic --max-k 9 --max-size 200 --missing skip";
    await expectSameAsCommand(page, cwd, `cluster in.csv ${flags}`);
  });

  test("a Parquet file with vectors and weights is read, and comes back as Parquet", async () => {
    const rows = blobs(90, 4, 3).map((row, index) => `"[${row}]",${1 + (index % 5)}.5`);
    const cwd = folderWith({ "in.csv": `embedding,mass\n${rows.join("\n")}\n` });
    partita("cluster in.csv -k 1 -o in.parquet", { cwd });
    const page = await open();
    await upload(page, join(cwd, "in.parquet"));
    await page.selectOption("[name=weights]", { label: "mass" });
    await cluster(page);
    const command = "cluster in.parquet -k auto --seed 0 --weights 2";
    expect(await page.textContent("code")).toBe(`partita ${command}`);
    partita(`${command} -o expected.parquet`, { cwd });
    const { name, path } = await download(page);
    expect(name).toBe("in-labelled.parquet");
    expect(readFileSync(path).equals(readFileSync(join(cwd, "expected.parquet")))).toBe(true);
  });

  test("the command keeps the order of longitude and latitude that the page used", async () => {
    const cwd = folderWith({ "in.csv": "a_lat,b_lon\n1,80\n60,81\n2,3\n61,4\n" });
    const page = await open();
    await upload(page, join(cwd, "in.csv"));
    await page.selectOption("[name=metric]", "geographic");
    await cluster(page);
    await expectSameAsCommand(page, cwd, "cluster in.csv -k auto --seed 0 --metric geographic --columns 2,1");
  });

  test("a dropped workbook comes back as the workbook that the command line writes", async () => {
    const cwd = folderWith({ "in.csv": TABLE });
    partita("cluster in.csv -k 2 -o book.xlsx", { cwd });
    partita("cluster book.xlsx -o expected.xlsx", { cwd });
    const page = await open();
    await page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], "book.xlsx"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      },
      [...readFileSync(join(cwd, "book.xlsx"))],
    );
    await shows(page, "#status", /^Found/);
    await page.selectOption("[name=method]", "auto");
    await cluster(page);
    const { name, path } = await download(page);
    expect(name).toBe("book-labelled.xlsx");
    expect(readFileSync(path).equals(readFileSync(join(cwd, "expected.xlsx")))).toBe(true);
  });

  test("a bad file shows the reader's message, and the remedy that it names works", async () => {
    const cwd = folderWith({
      "gap.csv": "x,y\n1.5,2.5\n2.5,<b>\n9.5,8.5\n3.5,1.5\n8.5,9.5\n1.25,3\n",
      "empty.csv": "",
    });
    const page = await open();
    for (const name of ["empty.csv", "gap.csv"]) {
      await upload(page, join(cwd, name), /could not be/);
      const message = await page.getByRole("alert").textContent();
      const [fault, remedy] = message.split(". The setting ");
      expect(partita(`cluster ${name}`, { cwd }).stderr).toContain(`error: ${name}: ${fault}`);
      expect(remedy).toEqual(
        name === "gap.csv" ? expect.stringMatching(/^“Missing cells” \(skip the row\)/) : undefined,
      );
      expect(await button(page, "Find groups").isDisabled()).toBe(true);
    }
    await page.selectOption("[name=missing]", "skip");
    await cluster(page);
    expect(await page.getByRole("alert").textContent()).toBe("");
    await expectSameAsCommand(page, cwd, "cluster gap.csv -k auto --seed 0 --missing skip");
    await page.getByRole("application").press("ArrowRight");
    const [, row, x] = /Row (\d)\s+x\n(.*)\n/.exec(await page.locator(".tip:visible").innerText());
    expect(readFileSync(join(cwd, "gap.csv"), "utf8").split("\n")[row].split(",")[0]).toBe(x);
  });

  test("at phone width and in the dark it works by keyboard alone, and shows names and cells as text", async () => {
    const page = await open({ viewport: { width: 360, height: 740 }, colorScheme: "dark" });
    const tabTo = async (target) => {
      for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
        expect(presses).toBeLessThan(40);
        await page.keyboard.press("Tab");
      }
    };
    // The browser takes a moment to begin reporting file dialogs, so it is asked well before the key is pressed.
    const opening = page.waitForEvent("filechooser");
    await tabTo(page.locator("[name=file]"));
    await page.keyboard.press("Space");
    const chooser = await opening;
    await chooser.setFiles({ name: "<u>.csv", mimeType: "text/csv", buffer: Buffer.from(TABLE) });
    await shows(page, "#title", "<u>.csv");
    await shows(page, "#status", /^Found/);
    await tabTo(page.locator("[name=method]"));
    await page.keyboard.press("ArrowDown");
    await expect.poll(() => button(page, "Find groups").isEnabled(), { timeout: 60_000 }).toBe(true);
    await tabTo(button(page, "Find groups"));
    await page.keyboard.press("Enter");
    await shows(page, "[data-part=caption]", /^Result/);
    await tabTo(page.getByRole("application"));
    await page.keyboard.press("ArrowLeft");
    expect(await page.locator(".tip:visible").innerText()).toMatch(
      /\d\s+Row .*<script>alert\(1\)<\/script>\n<b>a&b<\/b>\nx&y/s,
    );
    await tabTo(button(page, "Step back"));
    await page.keyboard.press("Enter");
    await shows(page, "[data-part=caption]", /^Step \d/);

    expect(await page.textContent("#title")).toBe("<u>.csv");
    expect(await page.locator("body :is(script, i, u)").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(13, 16, 20)");
  });

  test("during a search on 100,000 points the page still answers, and Stop gives the best so far", async () => {
    const cwd = folderWith({ "large.csv": partita("generate points -n 100000").stdout });
    const page = await open();
    await upload(page, join(cwd, "large.csv"), undefined, "hg-means");
    await page.uncheck("[name=automatic]");
    await page.fill("[name=k]", "200");
    await button(page, "Find groups").click();
    await shows(page, "[data-part=caption]", /^Step \d/);
    await page.getByRole("application").press("ArrowLeft");
    await shows(page, ".tip", /\d\s*Row [\d,]+/);
    await button(page, "Stop").click();
    await shows(page, "#status", /^Stopped after [\d.]+ m?s on \d+ threads?, with the best 200 groups so far/);

    const labels = readFileSync((await download(page)).path, "utf8").match(/,\d+$/gm);
    expect([labels.length, new Set(labels).size]).toEqual([100_000, 200]);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  });
});
