import { expect, test } from "vitest";
import { inFile, messageOf, PartitaError } from "../../src/runtime/errors.js";
import { inFlags } from "../../src/runtime/flag-wording.js";
import { asWarnings, cellOf, messagesOf, option, remedy, say, setting } from "../../src/runtime/message.js";

test("the library and the command each word an option, and neither touches the user's text", () => {
  const name = '"minSize `k` row 3"';
  const message = say`${name}: lower ${option("minSize")}, or try ${setting("scale", false)} or ${setting("treat", { a: "log" })}`;
  expect(`${message}`).toBe(`${name}: lower minSize, or try \`scale: false\` or \`treat: { "a": "log" }\``);
  expect(inFlags(message)).toBe(`${name}: lower --min-size, or try --no-scale or --treat "a=log"`);
});

test("an error keeps its code, its kind and its details when a file's name is put before it", () => {
  const message = say`${cellOf("data", 4, 1)} is empty${remedy("missing", say`; skip it`)}`.about("missingValue");
  const error = inFile(new PartitaError("INVALID_INPUT", message), "a.csv");
  expect(error).toMatchObject({ code: "INVALID_INPUT", message: "a.csv: data: row 4, column 1 is empty; skip it" });
  expect(messageOf(error).kind).toBe("missingValue");
  const wording = { cell: ({ row }) => `line ${row + 2}`, remedy: () => "" };
  expect(`${messageOf(error).worded(wording)}`).toBe("a.csv: line 6 is empty");
});

test("public warnings are plain strings, and one that a caller adds has no details", () => {
  const warnings = asWarnings([say`give ${setting("k")}`]);
  warnings.unshift("see `k`");
  expect(structuredClone(warnings)).toEqual(["see `k`", "give `k`"]);
  expect(messagesOf(warnings).map(inFlags)).toEqual(["see `k`", "give -k"]);
});
