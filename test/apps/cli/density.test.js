import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hdbscanSync } from "../../../src/index.js";
import { folderWith, partita } from "../../support/cli.js";
import { payloadOf, textOf } from "../report/support.js";

const VALUES = [1, 2, 3, 4, 5, 101, 102, 103, 104, 106, 900];
const classOf = (value) => (value < 50 ? "a" : value < 500 ? "b" : "c");
const TABLE = `x,class\n${VALUES.map((value) => `${value},${classOf(value)}\n`).join("")}`;
const WITH_GAP = TABLE.replace("3,a", "3,a\nNA,a");

test("hdbscan gives the library's labels and strengths, with null for a skipped row", () => {
  const { labels, strength } = hdbscanSync(VALUES, { minClusterSize: 3, metric: "manhattan" });
  const line = "cluster --min-cluster-size 3 --metric manhattan --missing skip --format json";
  const { stdout, stderr } = partita(line, { input: WITH_GAP });
  expect(JSON.parse(stdout)).toMatchObject({
    labels: [...labels].toSpliced(3, 0, null),
    strength: [...strength].toSpliced(3, 0, null),
  });
  expect(stderr).toMatch(
    /Clusters +2 by HDBSCAN\nSizes +5, 5\nNoise +1 row.*\nAgreement +ARI 1.0000, NMI 1.0000, against/,
  );
});

test("dbscan writes noise as -1 and a skipped row as nothing, and its pictures show the noise", () => {
  const cwd = folderWith({ "in.csv": WITH_GAP });
  const line = "cluster in.csv --epsilon 2 --min-samples 2 --missing skip --plot p.svg --report r.html";
  const { stdout } = partita(line, { cwd });
  expect(stdout).toContain("\n3,a,0\nNA,a,\n4,a,0\n");
  expect(stdout).toContain("\n106,b,1\n900,c,-1\n");
  expect(readFileSync(join(cwd, "p.svg"), "utf8")).toMatch(/10 points in 2 clusters.*Grey marks noise: 1 point/s);
  const { rows, levels } = payloadOf(readFileSync(join(cwd, "r.html"), "utf8"));
  expect(levels[0].labels[rows.indexOf(11)]).toBe(-1);
  expect(rows).not.toContain(3);
});

test("when all is noise the warning names flags, and the pictures are still drawn", () => {
  const cwd = folderWith({ "in.csv": TABLE });
  const { status, stderr } = partita("cluster in.csv --epsilon 0.1 --plot p.svg --report r.html", { cwd });
  expect(status).toBe(0);
  expect(stderr).toContain("Raise --epsilon or lower --min-samples");
  expect(readFileSync(join(cwd, "p.svg"), "utf8")).not.toMatch(/NaN|Infinity|undefined/);
  expect(textOf(readFileSync(join(cwd, "r.html"), "utf8"))).toContain("No groups in 11 rows");
});

test("several values of k are the levels of one report", () => {
  const cwd = folderWith({ "in.csv": TABLE });
  expect(partita("cluster in.csv -k 3,2 --report r.html -o in.csv", { cwd }).stderr).toMatch(/Report +r.html/);
  const { levels, main } = payloadOf(readFileSync(join(cwd, "r.html"), "utf8"));
  expect([levels.map(({ labels }) => new Set(labels).size), main]).toEqual([[2, 3], 1]);
});

test.each([
  ["--method dbscan", "needs --epsilon"],
  ["--min-samples 3", "--min-samples needs --method hdbscan or dbscan"],
  ["--method hdbscan --epsilon 1", "--epsilon needs --method dbscan"],
  ["--method hdbscan -k 2", "-k does not go with --method hdbscan"],
  ["--epsilon 1 --save-model m.json", "which has no centres"],
  ["--method hdbscan --stream", "does not go with --stream"],
  ["--report r.pdf", "--report must name a .html file"],
  ["--report r.html --plot r.html", "--report would overwrite --plot"],
  ["--report r.html --stream", "--report does not go with --stream"],
])("cluster %s is refused", (flags, message) => {
  const { status, stderr } = partita(`cluster ${flags}`, { cwd: folderWith(), input: TABLE });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("a table with no numbers is pointed to discover", () => {
  const { stderr } = partita("cluster", { input: "colour,shape\nred,round\nblue,square\n" });
  expect(stderr).toContain("Or run partita discover, which also groups by categories and text");
});
