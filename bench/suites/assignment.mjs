import munkres from "munkres";
import { assign, assignSync } from "partita";
import { chosen } from "../support/cases.mjs";
import { createRandom, structureless, toNested } from "../support/generate.mjs";
import { runPython } from "../support/python.mjs";
import { atLeast, objective, printHeading, printTable, ratio, time } from "../support/report.mjs";
import { measure, measureInTurn, sum, timeOnce } from "../support/timing.mjs";

function matrixOf(rows, columns, cell) {
  const data = new Float64Array(rows * columns);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) data[at++] = cell(row, column);
  }
  return { data, shape: [rows, columns] };
}

function distances(size, { uniform } = createRandom()) {
  const [x, y, u, v] = Array.from({ length: 4 }, () => new Float64Array(size).map(uniform));
  return matrixOf(size, size, (row, column) => Math.sqrt((x[row] - u[column]) ** 2 + (y[row] - v[column]) ** 2));
}

function integers(size, most) {
  const { below } = createRandom();
  return matrixOf(size, size, () => 1 + below(most));
}

/** Random edges, of which the diagonal ensures a full assignment. SciPy takes no cost of 0. */
function randomEdges(size, degree) {
  const { below, uniform } = createRandom();
  const rows = Int32Array.from({ length: size * degree }, (_, edge) => Math.floor(edge / degree));
  const columns = new Int32Array(rows.length);
  for (let row = 0; row < size; row++) {
    const drawn = new Set([row]);
    while (drawn.size < degree) drawn.add(below(size));
    columns.set([...drawn], row * degree);
  }
  return { shape: [size, size], rows, columns, values: Float64Array.from(rows, () => 1 - uniform()) };
}

const SINGLE_THREAD_CASES = [
  { name: "uniform", label: "2000×2000, uniform reals", target: 4, make: () => structureless(2000, 2000) },
  { name: "distances", label: "2000×2000, distances in the plane", target: 5, make: () => distances(2000) },
  { name: "integers", label: "2000×2000, integers 1 to 100", target: 5, make: () => integers(2000, 100) },
  { name: "products", label: "1000×1000, i·j", target: 1.5, make: () => matrixOf(1000, 1000, (i, j) => i * j) },
  { name: "wide", label: "500×5000, uniform reals", target: 5, make: () => structureless(500, 5000) },
  { name: "sparse", label: "50,000 rows of 10 edges", target: 8, make: () => randomEdges(50_000, 10) },
];

const FRAMES = 500;
const FRAME_CASES = [
  { name: "frames/uniform", make: (random) => matrixOf(20, 20, random.uniform) },
  { name: "frames/distances", make: (random) => distances(20, random) },
];

const THREAD_CASES = [
  { name: "two-threads/8000", size: 8000, method: "auction" },
  { name: "two-threads/2000", size: 2000, method: "auto" },
  { name: "two-threads/500", size: 500, method: "auto" },
];

const totalOf = (costs, pairs) => sum(pairs.map(([row, column]) => costs[row][column]));
const agrees = (total, other) => other === undefined || Math.abs(total - other) <= 1e-11 * Math.abs(total);
const totalCell = (total, ...others) =>
  `${objective(total)} (${others.every((other) => agrees(total, other)) ? "equal" : `**differs**: ${others}`})`;

function runNative(settings, script, { shape, data, values = data, rows, columns }) {
  const lists = Object.entries({ values, rows, columns }).filter(([, list]) => list);
  const arrays = Object.fromEntries(lists.map(([name, list]) => [name, { data: list, shape: [list.length] }]));
  return runPython(settings, script, { shape }, arrays);
}

async function runMunkres(settings, costs) {
  if (!settings.peers || !costs.data) return undefined;
  const nested = toNested(costs);
  const { milliseconds, result } = await timeOnce(() => munkres(nested));
  return { milliseconds, result: totalOf(nested, result) };
}

async function compareWithScipy(settings) {
  printHeading(
    "Assignment",
    "`assign` on one thread, from f64 values, against SciPy's `linear_sum_assignment`, or for edges its " +
      "`min_weight_full_bipartite_matching`. `lap` and `munkres` take only matrices, the latter as nested arrays and timed once.",
  );
  await printTable(
    ["Case", "Total", "Partita", "SciPy", "Ratio", "lap", "Ratio", "munkres", "Ratio"],
    async (addRow) => {
      for (const { label, target, make } of chosen(settings, SINGLE_THREAD_CASES)) {
        const costs = make();
        const { milliseconds, result } = await measure(() => assign(costs, { threads: 1 }));
        const scipy = runNative(settings, "scipy_assignment.py", costs);
        const lap = costs.data && runNative(settings, "lap_assignment.py", costs);
        const script = await runMunkres(settings, costs);
        addRow(
          ...[label, totalCell(result.cost, scipy?.result, lap?.result, script?.result), time(milliseconds)],
          ...[time(scipy?.milliseconds), atLeast(scipy?.milliseconds / milliseconds, target)],
          ...[time(lap?.milliseconds), atLeast(lap?.milliseconds / milliseconds, 1.5)],
          ...[time(script?.milliseconds), ratio(script?.milliseconds / milliseconds)],
        );
      }
    },
  );
}

async function compareFrames(settings) {
  printHeading("Assignment in every frame", `\`assignSync\` on ${FRAMES} different 20×20 nested arrays in a row.`);
  await printTable(["Case", "Total", "Partita", "munkres", "Ratio"], async (addRow) => {
    for (const { name, make } of chosen(settings, FRAME_CASES)) {
      const random = createRandom();
      const frames = Array.from({ length: FRAMES }, () => toNested(make(random)));
      const solvers = [(costs) => assignSync(costs).cost];
      if (settings.peers) solvers.push((costs) => totalOf(costs, munkres(costs)));
      const [{ milliseconds, result }, peer] = await measureInTurn(
        solvers.map((solve) => () => sum(frames.map(solve))),
      );
      addRow(
        ...[name, totalCell(result, peer?.result), time(milliseconds), time(peer?.milliseconds)],
        atLeast(peer?.milliseconds / milliseconds, 1),
      );
    }
  });
}

async function compareThreads(settings) {
  printHeading("Assignment on two threads", "Distances between two random sets of points in the plane.");
  await printTable(["Case", "Method", "Total", "One thread", "Two threads", "Ratio"], async (addRow) => {
    for (const { size, method } of chosen(settings, THREAD_CASES)) {
      const costs = distances(size);
      const [one, two] = await measureInTurn([1, 2].map((threads) => () => assign(costs, { method, threads })));
      addRow(
        ...[`${size}×${size}`, method, totalCell(one.result.cost, two.result.cost)],
        ...[time(one.milliseconds), time(two.milliseconds), ratio(one.milliseconds / two.milliseconds)],
      );
    }
  });
}

export default async function (settings) {
  await compareWithScipy(settings);
  await compareFrames(settings);
  await compareThreads(settings);
}
