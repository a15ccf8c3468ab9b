// The command runs as if its standard error were a terminal, and a terminal emulator shows what it wrote.
import { spawn } from "node:child_process";
import { once } from "node:events";
import xterm from "@xterm/headless";
import { expect, test } from "vitest";
import { Braille } from "../../../src/apps/cli/watch/braille.js";
import { Ink } from "../../../src/apps/cli/watch/ink.js";
import { drawPicture } from "../../../src/apps/cli/watch/picture.js";
import { Film } from "../../../src/plot/film.js";
import { createView } from "../../../src/plot/view.js";
import { COMMAND, folderWith, partita } from "../../support/cli.js";
import { blobs } from "../../support/data.js";

const ESCAPE = "\x1b";
const ENDLESS = "-k 40 --method hg-means --max-iterations 100000000";
const AS_TERMINAL = "Object.assign(process.stderr, { isTTY: true, columns: 70, rows: 24, getColorDepth: () => 8 })";

const rows = blobs(500, 2, 3, { spread: 0.03 }).map((row) => row.join(","));
const table = `"x${ESCAPE}]0;taken\x07${ESCAPE}[2J",y\u009b31m\n${rows.join("\n")}\n`;

async function emulate(text, columns = 70, rows = 24) {
  const terminal = new xterm.Terminal({ cols: columns, rows, convertEol: true, allowProposedApi: true });
  const titles = [];
  terminal.onTitleChange((title) => titles.push(title));
  await new Promise((resolve) => terminal.write(text, resolve));
  const buffer = terminal.buffer.active;
  const lines = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row));
  return { terminal, titles, lines, screen: lines.map((line) => line.translateToString(true)).join("\n") };
}

/** With a signal, it is sent once the first step is on the screen. */
async function watch(flags, { signal, env } = {}) {
  const words = [
    "--import",
    `data:text/javascript,${AS_TERMINAL}`,
    COMMAND,
    "cluster",
    "in.csv",
    "--watch",
    ...flags.split(" "),
  ];
  const child = spawn(process.execPath, words, {
    cwd: folderWith({ "in.csv": table }),
    env: { ...process.env, TERM: "xterm-256color", NO_COLOR: "", ...env },
  });
  const run = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      run[stream] += text;
      if (signal && !child.killed && run.stderr.includes("Step")) child.kill(signal);
    });
  }
  [run.status, run.signal] = await once(child, "close");
  return { ...run, ...(await emulate(`earlier output\n${run.stderr}`)) };
}

function expectRestored({ stderr, terminal, screen }) {
  expect(stderr).toContain(`${ESCAPE}[?1049h`);
  expect(terminal.buffer.active.type).toBe("normal");
  expect(terminal.modes.wraparoundMode).toBe(true);
  expect(stderr.lastIndexOf(`${ESCAPE}[?25h`)).toBeGreaterThan(stderr.lastIndexOf(`${ESCAPE}[?25l`));
  expect(screen).toMatch(/^earlier output/);
}

test("it draws the steps in colour, leaves the result, and does not act on codes in a name", async () => {
  const run = await watch("-k 3 --method kmeans --init random --format labels");
  expectRestored(run);
  expect(run.stderr).toMatch(/Step 1 · 3 clusters.*Step 2 · 3 clusters/s);
  expect(new Set(run.stderr.match(/38;5;\d+/g)).size).toBe(3);
  expect(run.screen).toMatch(/Result · 3 clusters.*[⠁-⣿].*● 0: 167/s);
  expect(run.screen).toContain("x\\u001b]0;taken\\u0007\\u001b[2J →");
  expect(run.screen).toContain("↑ y\\u009b31m");
  expect(run.titles).toEqual([]);
  expect(run.stdout).toMatch(/^([012]\n){500}$/);
});

test("it plays the Hungarian levels, and under NO_COLOR uses no colour", async () => {
  const run = await watch("--method hungarian --format labels", { env: { NO_COLOR: "1" } });
  expect(run.stderr).toMatch(/Level 1 · .*Level 2 · /s);
  expect(run.stderr).not.toMatch(/\[[1-9][\d;]*m/);
});

test("Ctrl-C restores the terminal, and the best result so far is written", async () => {
  const run = await watch(`${ENDLESS} --format labels`, { signal: "SIGINT" });
  expectRestored(run);
  expect(run.stdout).toMatch(/^(\d+\n){500}$/);
});

test("another signal restores the terminal, and still ends the command", async () => {
  const run = await watch(ENDLESS, { signal: "SIGTERM" });
  expectRestored(run);
  expect(run.signal).toBe("SIGTERM");
});

test("an error is printed once the terminal is restored", async () => {
  const run = await watch("-k 501");
  expectRestored(run);
  expect(run.screen).toContain("error: k must be");
});

test("a pipe gets no control codes", () => {
  const { status, stdout, stderr } = partita("cluster -k 3 --watch --format labels", { input: table });
  expect(status).toBe(0);
  expect(stderr).toContain("--watch shows nothing");
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
});

test("the numbers of close centroids do not run together", () => {
  const grid = new Braille(10, 1);
  grid.addDot(0, 0, 0);
  grid.addDot(0.07, 0.99, 0);
  for (const [across, text] of [
    [0.35, "9"],
    [0.45, "3"],
    [0.36, "13"],
    [1, "12"],
  ])
    grid.addLabel(across, 0, text);
  expect(grid.line(0, new Ink(1))).toBe("⢁  9+   12");
});

test.each([
  [200, 60],
  [80, 24],
  [36, 14],
  [35, 40],
  [10, 3],
  [1, 1],
])("a picture fits %i columns by %i rows", async (columns, rows) => {
  const points = blobs(300, 2, 30).map(([x, y]) => [1e9 + x, -1e12 - y]);
  const view = createView(points, { limit: 200, columns: ["長い名前".repeat(40), "y".repeat(300)] });
  const film = new Film(view);
  film.finish({
    k: 30,
    inertia: 1,
    centroids: points.slice(0, 30),
    labels: Int32Array.from(points.keys(), (row) => row % 30),
  });
  const picture = drawPicture({ columns, rows }, view, film.still(0), "1.0 s · Ctrl-C stops", new Ink(24));
  const { lines } = await emulate(picture.join("\n"), Math.max(2, columns), rows);
  expect(picture).toHaveLength(rows);
  expect(lines).toHaveLength(rows);
});
