// Models of format 2, and the labels that they gave. The release itself wrote them, fitted on generated rows like
// those of `rows.csv`. Its command and its library read cells differently, so each has its own labels.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { parseModel, predict, serializeModel } from "../../src/index.js";
import { partita } from "../support/cli.js";

const cwd = fileURLToPath(new URL("fixtures/second-release/", import.meta.url));
const read = (name) => readFileSync(cwd + name, "utf8").trim();
const records = Papa.parse(read("rows.csv"), { header: true }).data;

describe.each(Object.entries(JSON.parse(read("labels.json"))))("%s", (name, { library, command }) => {
  const text = read(`${name}.json`);
  const rows = name.includes("matrix") ? records.map(({ vector }) => JSON.parse(vector)) : records;

  test("gives the library's labels, and is saved as it was", () => {
    const model = parseModel(text);
    expect(predict(model, rows).join(" ")).toBe(library);
    expect(JSON.parse(serializeModel(model))).toEqual({ ...JSON.parse(text), version: 2 });
  });

  test("gives the command's labels", () => {
    const { stdout } = partita(`predict ${name}.json rows.csv --format labels${rows === records ? "" : " -c vector"}`, {
      cwd,
    });
    expect(stdout.trim().replaceAll("\n", " ")).toBe(command);
  });
});
