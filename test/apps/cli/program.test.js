import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { createProgram } from "../../../src/apps/cli/program.js";
import { usesColor } from "../../../src/apps/cli/terminal.js";
import { pointsOf } from "../../formats/support.js";
import { partita } from "../../support/cli.js";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const leavesOf = (command) => (command.commands.length > 0 ? command.commands.flatMap(leavesOf) : [command]);
const commands = leavesOf(createProgram());

test("--version gives the package's", () => {
  expect(partita("--version")).toMatchObject({ status: 0, stdout: `${JSON.parse(read("package.json")).version}\n` });
});

test.each(commands.map((command) => [command.name(), command]))(
  "%s has examples in its help, and its flags in the manual",
  (_, command) => {
    let help = "";
    command
      .configureOutput({
        writeOut: (text) => {
          help += text;
        },
      })
      .outputHelp();
    expect(help).toMatch(/Examples:\n.*\n.*partita /);
    expect(command.options.map(({ long }) => long).filter((flag) => !read("docs/cli.md").includes(flag))).toEqual([]);
  },
);

test("NO_COLOR turns colour off on a terminal", ({ onTestFinished }) => {
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv("TERM", "xterm").stubEnv("NO_COLOR", "");
  expect(usesColor({ isTTY: true })).toBe(true);
  vi.stubEnv("NO_COLOR", "1");
  expect(usesColor({ isTTY: true })).toBe(false);
});

test("generated points stay in their range, even in wide blobs", () => {
  const points = pointsOf(partita("generate points -n 300 -d 4 --min -0.5 --max 2 --blobs 3 --spread 5").stdout);
  expect(points.map(({ length }) => length)).toEqual(Array(300).fill(4));
  expect([Math.min(...points.flat()), Math.max(...points.flat())]).toEqual([
    expect.closeTo(-0.5, 1),
    expect.closeTo(2, 1),
  ]);
  expect(points.flat().filter((value) => value < -0.5 || value > 2)).toEqual([]);
});

test("the example is what the generator writes", () => {
  expect(partita("generate points -n 500 --blobs 5").stdout).toBe(read("examples/blobs.csv"));
});
