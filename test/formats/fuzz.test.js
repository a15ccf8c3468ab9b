// Damages good files at random. Every reader must then give a sound result or a PartitaError.
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { frameOf } from "../../src/formats/frames/frame-of.js";
import {
  labelRows,
  readCosts,
  readLabels,
  readRows,
  readTable,
  selectPoints,
  writeLabeled,
} from "../../src/formats/index.js";
import { readSparse } from "../../src/formats/sparse/read.js";
import { Random } from "../../src/math/random.js";
import { PartitaError } from "../../src/runtime/errors.js";
import { runSync } from "../../src/runtime/job.js";
import { prepare } from "../../src/tables/prepare/prepare.js";
import { npy, odsParts, utf16, workbook, workbookParts, zipParts } from "./support.js";

const RUNS = Number(process.env.PARTITA_FUZZ_RUNS ?? 150);
const TOKENS = [
  ...',;\t |"\n\r#.-e0912[]{}:\\<>/%\0\xff\xc3',
  "\n\n",
  "NA",
  "1e999",
  "Total",
  "null",
  "99999999999",
  "1,234",
  "# ",
];
const SHEET = {
  Data: [
    ["n", "day", "x"],
    ["a", { xml: 's="1"><v>45000</v></c>' }, 1.5],
    ["b", { xml: 's="1"><v>45001</v></c>' }, 3],
  ],
};
const odsRow = (number) =>
  `<t:table-row><t:table-cell o:value-type="string"><x:p>a<x:s x:c="2"/>b</x:p></t:table-cell><t:table-cell o:value-type="date" o:date-value="2024-01-02"/><t:table-cell o:value-type="float" o:value="${number}" t:number-columns-repeated="2"/></t:table-row>`;
const ODS_PARTS = odsParts(odsRow(1.5) + odsRow(3));
const READ_OPTIONS = [
  {},
  {},
  {},
  { header: true },
  { header: false },
  { skipRows: 1 },
  { decimal: "," },
  { inputFormat: "csv" },
  { inputFormat: "json" },
];

const pick = (random, list) => list[random.below(list.length)];

function damage(random, original) {
  let text = Buffer.from(original).toString("latin1");
  for (let edits = 1 + random.below(4); edits > 0; edits--) {
    const at = random.below(text.length + 1);
    const inserted = pick(random, [
      "",
      pick(random, TOKENS),
      String.fromCharCode(random.below(256)),
      text.substr(random.below(text.length + 1), 9),
    ]);
    text = text.slice(0, at) + inserted + text.slice(at + pick(random, [0, 0, 1, 1, inserted.length, 7, 60]));
  }
  return Buffer.from(text, "latin1");
}

function damageInside(random, parts, sheetPath) {
  const path = pick(random, [...Object.keys(parts), sheetPath, sheetPath]);
  return zipParts({ ...parts, [path]: damage(random, parts[path]).toString("latin1") });
}

function roundTrip(content, options, random) {
  const table = readTable(content, options);
  expect(readRows(table)).toHaveLength(table.rowCount);
  const selection = selectPoints(table, {
    missing: pick(random, ["error", "skip", "mean"]),
    standardize: random.below(2) === 0,
  });
  const { data, shape } = selection.points;
  expect(data.filter(Number.isFinite)).toHaveLength(shape[0] * shape[1]);
  const format = pick(random, ["csv", "csv", "xlsx", "labels", "groups"]);
  expect([...writeLabeled(table, labelRows(selection, new Int32Array(shape[0])), { format })]).not.toEqual([]);
}

function soundPreparation(content, options) {
  const frame = frameOf(readTable(content, options));
  const { values, points } = runSync({}, (job) => prepare(job, frame));
  expect(values.filter(Number.isFinite)).toHaveLength(frame.rowCount * points.columns);
}

function soundCosts(content, options) {
  const { costs } = readCosts(content, options);
  expect((costs.data ?? costs.values).filter(Number.isNaN)).toHaveLength(0);
}

/** Each file, with the last column of its points, or the costs that it holds. */
const FILES = {
  csv: ['Title\n\nid,name,x,y\n1,"a,b",1.5,2\n2,c,-3e2,4\n3,d,5,6\n', [2, 4, 6]],
  semicolons: [utf16("x;y\r\n1,5;1.200\r\n3;4\r\n"), [1200, 4]],
  counted: ["3 2\n1 2\n3 4\n5 6\n", [2, 4, 6]],
  "points with k": ["2\n?\n1,1\n2,2\n", [1, 2]],
  graph: ["2\n0 0 1\n0 1 2\n1 1 3\n", { costs: [1, 2, 3] }],
  matrix: [",p,q\na,1,\nb,3,4\n", { costs: [1, 3, 4] }],
  json: ['{"rows":[{"n":"a\\n","v":[1,2]},{"n":null,"v":[3,4]}]}', [2, 4]],
  jsonl: ["[1,2]\n[3,4]\n", [2, 4]],
  npy: [npy(Float32Array.of(1, 2, 3, 4), "2, 2", { type: "<f4" }), [2, 4]],
  gzip: [gzipSync("x,y\n1,2\n3,4\n"), [2, 4]],
  ods: [zipParts(ODS_PARTS), [1.5, 3]],
  "json by column": ['{"a":{"0":1,"1":3},"b":{"0":2,"1":4}}', [2, 4]],
  "json in parts": ['{"columns":["a","b"],"index":[0,1],"data":[[1,2],[3,4]]}', [2, 4]],
  vectors: ['on,day,v\ntrue,2024-01-02,"[1, 2e0]"\nfalse,03/04/2024,array([3. 4.])\n', [2, 4]],
  zip: [workbook(SHEET), [1.5, 3]],
};

function valuesOf(content, { costs: hasCosts }) {
  if (hasCosts) {
    const { costs } = readCosts(content);
    return { costs: [...(costs.data ?? costs.values)].filter(Number.isFinite) };
  }
  const { data, shape } = selectPoints(readTable(content)).points;
  return [...data].filter((_, at) => (at + 1) % shape[1] === 0);
}

/** What a read gives, or nothing if it refuses the file properly. Any other failure names the file. */
function attempt(read, content, options) {
  try {
    return { value: read() };
  } catch (cause) {
    const isRefusal = cause instanceof PartitaError && /^(INVALID_INPUT|INVALID_OPTION|TOO_LARGE)$/.test(cause.code);
    if (isRefusal && !/Cannot read prop|is not a function|\[object /.test(cause.message)) return undefined;
    throw new Error(`${JSON.stringify([Buffer.from(content).toString("latin1"), options])}: ${cause}`, { cause });
  }
}

/** Reads damaged files in every way, and counts the outcomes: a reader that refused everything would pass unchecked. */
function fuzz(random, damaged) {
  const counts = { read: 0, refused: 0 };
  for (let run = 0; run < RUNS; run++) {
    const content = damaged();
    const options = pick(random, READ_OPTIONS);
    for (const read of [roundTrip, soundPreparation, soundCosts, () => readLabels(content, 3)]) {
      counts[attempt(() => read(content, options, random), content, options) ? "read" : "refused"]++;
    }
  }
  return counts;
}

describe.each(Object.entries(FILES))("%s", (name, [original, values]) => {
  test("is read rightly while it is whole", () => expect(valuesOf(original, values)).toEqual(values));

  test("is read soundly, or refused, once it is damaged", () => {
    const random = new Random(name.length);
    const { read, refused } = fuzz(random, () => damage(random, original));
    expect(read).toBeGreaterThan(0);
    expect(refused).toBeGreaterThan(0);
  });
});

// The dates need the workbook's styles, and the second sheet would stand in for a lost first.
const CHECKSUMMED = { gzip: FILES.gzip[0], xlsx: workbook({ ...SHEET, Other: [[7], [8]] }), ods: FILES.ods[0] };

test.each(Object.entries(CHECKSUMMED))("no flipped bit changes a cell of %s", (_, original) => {
  const cellsOf = (content) => JSON.stringify(readRows(readTable(content)));
  const cells = cellsOf(original);
  const misread = [];
  // The first bytes name the format, and without them the file is read as something else.
  for (let at = 4; at < original.length; at++) {
    // Bit 5 changes a letter's case.
    for (const bit of new Set([at % 8, 5])) {
      const content = Buffer.from(original);
      content[at] ^= 1 << bit;
      if ((attempt(() => cellsOf(content), content)?.value ?? cells) !== cells) misread.push([at, bit]);
    }
  }
  expect(misread).toEqual([]);
});

test.each([
  ["xlsx", workbookParts(SHEET), "xl/worksheets/0.xml"],
  ["ods", ODS_PARTS, "content.xml"],
])("damaged XML in %s is read soundly, or refused", (_, parts, sheetPath) => {
  const random = new Random(16);
  const { read, refused } = fuzz(random, () => damageInside(random, parts, sheetPath));
  expect(read).toBeGreaterThan(0);
  expect(refused).toBeGreaterThan(0);
});

const NPZ_PARTS = {
  "format.npy": npy(new TextEncoder().encode("csr"), "", { type: "|S3" }),
  "shape.npy": npy(Float64Array.of(2, 3), "2"),
  "data.npy": npy(Float64Array.of(1.5, 2, 3), "3"),
  "indices.npy": npy(Int32Array.of(0, 2, 1), "3", { type: "<i4" }),
  "indptr.npy": npy(Int32Array.of(0, 2, 3), "3", { type: "<i4" }),
};

function damageNpz(random) {
  const path = pick(random, Object.keys(NPZ_PARTS));
  return zipSync({ ...NPZ_PARTS, [path]: damage(random, NPZ_PARTS[path]) });
}

test.each([
  [
    "Matrix Market",
    (random) =>
      damage(random, "%%MatrixMarket matrix coordinate real symmetric\n% a long remark on it\n3 3 2\n1 1 1.5\n3 2 2\n"),
  ],
  [".npz", damageNpz],
])("a damaged %s file is read soundly, or refused", (_, damaged) => {
  const random = new Random(5);
  const matrices = Array.from({ length: RUNS }, () => damaged(random)).flatMap(
    (content) => attempt(() => readSparse(content), content)?.value ?? [],
  );
  for (const { shape, data, indices, indptr } of matrices) {
    expect([indptr.length, indptr.at(-1)]).toEqual([shape[0] + 1, data.length]);
    expect([...indices].filter((column) => column < 0 || column >= shape[1])).toEqual([]);
  }
  expect(matrices.length).toBeGreaterThan(0);
  expect(matrices.length).toBeLessThan(RUNS);
});
