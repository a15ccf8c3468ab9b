import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, partita } from "../../support/cli.js";
import { blobs } from "../../support/data.js";

const CLAIMS = /stand (well )?apart|no structure|one cloud:|no groups of its own|Why one/i;

test.each([
  ["-k 1", 3, /1, as asked/, "The number of groups was given."],
  ["--time-limit 0", 3, /so far: the search was cut short/, "The search was cut short."],
  ["--time-limit 0", 1, /so far: the search was cut short/, "The search was cut short."],
])("with %s on %i groups, neither the summary nor the report gives a verdict", (flags, groups, summary, reported) => {
  const cwd = folderWith({ "in.csv": blobs(300, 2, groups, { spread: 0.01 }).join("\n") });
  const { stderr } = partita(`discover in.csv --report r.html ${flags}`, { cwd });
  const [verdict] = /<p class="verdict">.*?<\/p>/s.exec(readFileSync(join(cwd, "r.html"), "utf8"));
  expect([stderr, verdict]).toEqual([expect.stringMatching(summary), expect.stringContaining(reported)]);
  expect(stderr + verdict).not.toMatch(CLAIMS);
});
