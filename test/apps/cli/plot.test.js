import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSvg } from "../../plot/read-svg.js";
import { folderWith, partita } from "../../support/cli.js";
import { blobs } from "../../support/data.js";

const rows = blobs(600, 2, 4, { spread: 0.02 }).map((row) => row.join(","));
const table = `<script>,a&b\n${rows.join("\n")}\n`;

function plotted(flags, name = "out.svg") {
  const cwd = folderWith({ "in.csv": table });
  const run = partita(`cluster in.csv --plot ${name} ${flags}`.trim(), { cwd });
  return { ...run, cwd, read: (file = name) => readFileSync(join(cwd, file), "utf8") };
}

test("--plot draws the file's columns by name with the search beside them, and changes no label", () => {
  const { stdout, stderr, cwd, read } = plotted("-k 9 --format labels");
  expect(readSvg(read()).texts()).toEqual(expect.arrayContaining(["in.csv", "<script> →", "↑ a&b", "↑ Objective"]));
  expect(stderr).toMatch(/Plot +out\.svg/);
  expect(stdout).toBe(partita("cluster in.csv -k 9 --format labels", { cwd }).stdout);
});

test("with automatic k a page shows the scores", () => {
  const page = plotted("", "out.html").read();
  expect(page).toMatch(/^<!doctype html>/);
  expect(page).toContain("k (4 chosen)");
  expect(page).toContain("&lt;script&gt;");
});

test("the Hungarian method has no centroids to draw", () => {
  const svg = readSvg(plotted("--method hungarian").read());
  expect(svg.first("points").all("circle")).toHaveLength(600);
  expect(svg.first("centroids").children).toEqual([]);
});

test("several values of k get a file each", () => {
  const { cwd, read } = plotted("-k 2,3");
  expect(readdirSync(cwd).sort()).toEqual(["in.csv", "out-k2.svg", "out-k3.svg"]);
  expect(read("out-k3.svg")).toContain("600 points in 3 clusters");
});

test("--stream draws a sample, and counts every row", () => {
  const cwd = folderWith({ "in.csv": `x,y\n${"0.5,1.5\n0.25,1\n9.5,9\n".repeat(20_000)}` });
  partita("cluster in.csv -k 2 --stream --plot out.svg --format labels", { cwd });
  const texts = readSvg(readFileSync(join(cwd, "out.svg"), "utf8")).texts();
  expect(texts).toEqual(
    expect.arrayContaining(["A sample of 5,000 of the 60,000 points is drawn.", "40,000", "20,000"]),
  );
});

test.each([
  ["out.png", "", 2, /--plot must name a \.svg or \.html file; received "out.png"/],
  ["out.svg", "-o out.svg", 2, /--plot would overwrite -o/],
  ["nowhere/out.svg", "", 1, /cannot write nowhere\/out.svg/],
])("--plot %s %s is refused before any work", (name, flags, status, message) => {
  const run = plotted(`-k 2 ${flags}`, name);
  expect(run).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(existsSync(join(run.cwd, name))).toBe(false);
});
