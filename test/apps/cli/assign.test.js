import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProgram } from "../../../src/apps/cli/program.js";
import { folderWith, partita } from "../../support/cli.js";
import { dataPath, hasData } from "../../support/data.js";
import { expectFailure } from "../../support/errors.js";

const GRAPH = "3\n2 2 1\n0 0 4\n0 1 9\n1 0 7\n1 1 3\n2 0 -123456789\n";
const TABLE = ",paint,sweep,cook\nAnn,0.1,,5\nBo,4,0.2,\n";
const ITERATIONS = /The algorithm takes a total of \d+ iterations\.\n$/;

const withoutIterations = ({ stdout }) => {
  expect(stdout).toMatch(ITERATIONS);
  return stdout.replace(ITERATIONS, "");
};

test.skipIf(!hasData).each(["--method auto", "--block 3 --sim 2", "-s 4 -b 100"])(
  "pauc's example totals 873 with %s",
  (flags) => {
    const run = partita(["assign", "-f", dataPath("assignment/graph.in0"), ...flags.split(" ")]);
    const pairs = [7, 2, 0, 1, 8, 6, 9, 5, 4, 3].map((item, bidder) => `${bidder} gets ${item}\n`);
    expect(withoutIterations(run)).toBe(`${pairs.join("")}Total payoff is 873\n`);
  },
);

test("a graph is maximised, from graph.in when nothing is piped", () => {
  const cwd = folderWith({ "graph.in": GRAPH });
  const run = partita("assign --sim 2 --blocks 2", { cwd });
  expect(withoutIterations(run)).toBe("0 gets 1\n1 gets 0\n2 gets 2\nTotal payoff is 17\n");
  expect(run.stderr).toMatch(/graph.in: 3 × 3 graph; maximised/);
  expect(withoutIterations(partita("assign -i --minimize", { cwd }))).toBe("Total cost is 8\n");
  expect(partita("assign -i -n", { cwd })).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("-p prints the matrix in cells of eight", () => {
  expect(partita("assign -p", { input: GRAPH }).stdout.split("\n")).toEqual([
    "/       0       1       2       ",
    "0       4       9       -       ",
    "1       7       3       -       ",
    "2       -123456789 -       1       ",
    "",
  ]);
});

test("a matrix is minimised, and its names appear", () => {
  const run = partita("assign", { input: TABLE });
  expect(withoutIterations(run)).toBe("Ann gets paint\nBo gets sweep\nTotal cost is 0.3\n");
  expect(run.stderr).toMatch(/2 × 3 matrix; minimised/);
  expect(withoutIterations(partita("assign - --maximize --unmatched-cost 4.5", { input: TABLE }))).toBe(
    "Ann gets cook\nBo gets nothing\nTotal payoff is 5\n",
  );
});

test("JSON is the library's result with plain arrays", () => {
  const cwd = folderWith({ "costs.csv": TABLE });
  expect(partita("assign costs.csv -o result.json", { cwd }).stdout).toBe("");
  expect(JSON.parse(readFileSync(join(cwd, "result.json"), "utf8"))).toMatchObject({
    rowToColumn: [0, 1],
    columnToRow: [0, 1, -1],
    rowDuals: [0.1, 0.2],
    columnDuals: [0, 0, 0],
    rowNames: ["Ann", "Bo"],
  });
});

test("an infeasible input names rows that cannot all be served", () => {
  const input = ",paint,sweep,cook\nAnn,2,,\nBo,5,,\nCy,,3,4\n";
  const { status, stdout, stderr } = partita("assign", { input });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/rows Ann, Bo cannot all be served, since they may use only column paint\. --partial/);
  expect(partita("assign --partial", { input }).stdout).toMatch(/^Ann gets paint\nBo gets nothing\nCy gets sweep\n/);
});

test.each([
  ["assign", /no graph.in here/],
  ["assign a -f b", /name the file once/],
  ["assign --method hungarian -b 2", /select the auction/],
  ["assign --format json -p", /cannot be used for JSON/],
  ["generate graph -l 5 -h 4", /--min must be at most --max/],
])("partita %s is bad usage", (words, message) => {
  expect(partita(words, { cwd: folderWith() })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test.each([
  ["assign a.csv -o a.csv", /would overwrite the input/],
  ["assign a.csv -o a.xlsx", /cannot go into a .xlsx file/],
  ["generate points -o a.json", /cannot go into a .json file/],
])("partita %s writes nothing", async (line, message) => {
  const cwd = folderWith({ "a.csv": TABLE });
  const words = line.split(" ").map((word) => (word.startsWith("a.") ? join(cwd, word) : word));
  await expectFailure(() => createProgram().parseAsync(words, { from: "user" }), "INVALID_OPTION", message);
  expect([readdirSync(cwd), readFileSync(join(cwd, "a.csv"), "utf8")]).toEqual([["a.csv"], TABLE]);
});

test("a generated graph is dense, within its bounds, and repeats with its seed", () => {
  const cwd = folderWith();
  partita("generate graph -n 12 -l -1 -h 2 --seed 7 -f graph.in", { cwd });
  const text = readFileSync(join(cwd, "graph.in"), "utf8");
  const [count, ...edges] = text.trimEnd().split("\n");
  expect(count).toBe("12");
  expect(new Set(edges.map((edge) => edge.split(" ", 2).join())).size).toBe(144);
  expect(new Set(edges.map((edge) => edge.split(" ")[2]))).toEqual(new Set(["-1", "0", "1", "2"]));
  expect(partita("generate graph -n 12 -l -1 -h 2 --seed 7").stdout).toBe(text);
  expect(partita("generate graph -n 12 -l -1 -h 2").stdout).not.toBe(text);
});
