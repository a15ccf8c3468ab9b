import { agglomerativeSync, assignSync, clusterSync, kmeansSync, nearestCentroids, predict } from "partita";
import { layout } from "partita/plot";
import { ckmeans } from "simple-statistics";
import { blobs, createRandom, drawCentres, embeddings } from "../support/generate.mjs";
import { runPython } from "../support/python.mjs";
import { ABSENT, atLeast, atMost, printHeading, printTable, time } from "../support/report.mjs";
import { measure, measureInTurn, timeOnce } from "../support/timing.mjs";

const asDoubles = ({ data, shape }) => ({ data: Float64Array.from(data), shape });
const against = (peer, own, target) =>
  peer ? [time(peer.milliseconds), atLeast(peer.milliseconds / own.milliseconds, target)] : [ABSENT, ABSENT];

async function compareLinkages(settings, addRow) {
  for (const points of [blobs(10_000, 2, 20), embeddings(5000, 384, 30)].map(asDoubles)) {
    for (const linkage of ["single", "complete", "average", "ward"]) {
      const own = await timeOnce(() => agglomerativeSync(points, { linkage }));
      const heights = { data: Float64Array.from(own.result.merges, (merge) => merge[2]), shape: [points.shape[0] - 1] };
      const peer = runPython(settings, "blocks.py", { task: "linkage", method: linkage }, { points, heights });
      const note = peer ? `heights within ${peer.difference.toExponential(0)}` : "";
      addRow(
        `${linkage} linkage, ${points.shape.join(" × ")}, once`,
        time(own.milliseconds),
        "fastcluster",
        ...against(peer, own, 2),
        note,
      );
    }
  }
}

/** Random costs, and distances from crowded places to depots, where many rows want the same few columns. */
async function compareCapacities(settings, addRow) {
  const [rows, columns, random] = [5000, 50, createRandom()];
  const [places, depots] = [blobs(rows, 2, 8).data, blobs(columns, 2, columns).data];
  const cases = {
    random: () => random.uniform(),
    distances: (_, at) =>
      Math.hypot(
        ...[0, 1].map((axis) => places[2 * Math.floor(at / columns) + axis] - depots[2 * (at % columns) + axis]),
      ),
  };
  for (const [name, cell] of Object.entries(cases)) {
    const costs = { data: new Float64Array(rows * columns).map(cell), shape: [rows, columns] };
    const own = await measure(() => assignSync(costs, { capacities: rows / columns }));
    const peer = runPython(settings, "blocks.py", { task: "repeatedColumns", capacity: rows / columns }, { costs });
    const note = peer ? `totals within ${Math.abs(peer.cost / own.result.cost - 1).toExponential(0)}` : "";
    addRow(`capacities, 5000 × 50, ${name}`, time(own.milliseconds), "SciPy, once", ...against(peer, own, 10), note);
  }
}

async function compareOnLine(addRow) {
  const values = Array.from(blobs(100_000, 1, 12).data);
  const [own, peer] = await measureInTurn([() => clusterSync(values, 7), () => ckmeans(values, 7)]);
  const isSame = `${own.result.sizes.toSorted()}` === `${peer.result.map(({ length }) => length).sort()}`;
  addRow(
    "100,000 values, k 7",
    time(own.milliseconds),
    "ckmeans",
    ...against(peer, own, 10),
    isSame ? "the same classes" : "other classes",
  );
}

async function compareNearest(addRow) {
  const rows = embeddings(20_000, 128, 300);
  const model = { centroids: drawCentres(rows, 1024) };
  const [own, one] = await measureInTurn([() => nearestCentroids(model, rows, 8), () => predict(model, rows)]);
  const cost = atMost(own.milliseconds / one.milliseconds, 1.5);
  addRow(
    "8 of 1024 centroids, 20,000 × 128",
    time(own.milliseconds),
    "`predict`",
    time(one.milliseconds),
    `its time ${cost}`,
    "",
  );
}

/** The same capacity in all, shared evenly or not. */
async function compareLimits(addRow) {
  const [rows, k, random] = [5000, 12, createRandom(3)];
  const points = blobs(rows, 2, 30);
  const loads = Float64Array.from({ length: rows }, () => 1 + 9 * random.uniform());
  const shares = Array.from({ length: k }, (_, cluster) => (1.05 * (1 + (cluster % 3))) / (2 * k));
  const total = loads.reduce((sum, load) => sum + load);
  const cases = {
    "`maxSize` for each": [
      { maxSize: shares.map((share) => Math.ceil(share * rows)) },
      { maxSize: Math.ceil((1.05 * rows) / k) },
    ],
    "`loads`, `maxWeight` for each": [
      { loads, maxWeight: shares.map((share) => share * total) },
      { weights: loads, maxWeight: (1.05 * total) / k },
    ],
  };
  for (const [name, pair] of Object.entries(cases)) {
    const [own, common] = await measureInTurn(
      pair.map((limits) => () => [0, 1, 2].map((seed) => kmeansSync(points, k, { ...limits, seed }))),
    );
    const cost = atMost(own.milliseconds / common.milliseconds, 1.5);
    addRow(
      `${name}, 5000 × 2, 3 seeds`,
      time(own.milliseconds),
      "One limit",
      time(common.milliseconds),
      `its time ${cost}`,
      "",
    );
  }
}

/** The share of rows whose nearest other row on a map is of their own group. */
function besideOwn(x, y, groups) {
  const isBeside = (row) => {
    let [nearest, least] = [0, Infinity];
    for (let other = 0; other < x.length; other++) {
      const square = (x[other] - x[row]) ** 2 + (y[other] - y[row]) ** 2;
      if (other !== row && square < least) [nearest, least] = [other, square];
    }
    return groups[nearest] === groups[row];
  };
  return `${((100 * [...groups.keys()].filter(isBeside).length) / x.length).toFixed(1)}%`;
}

async function compareLayout(settings, addRow) {
  const points = embeddings(10_000, 384, 30);
  const groups = clusterSync(points, 30, { metric: "cosine" }).labels;
  const own = await timeOnce(() => layout(points, { threads: 1 }));
  const peer = runPython(settings, "blocks.py", { task: "layout" }, { points });
  const shares = [own.result, peer].flatMap((map) => (map ? besideOwn(map.x, map.y, groups) : []));
  addRow(
    "`layout`, 10,000 × 384, once",
    time(own.milliseconds),
    "umap-learn, warm",
    ...against(peer, own, 1),
    `beside their own group: ${shares.join(", against ")}`,
  );
}

async function timeAlone(addRow) {
  const texts = embeddings(100_000, 384, 300);
  const random = createRandom(2);
  // Every fifth row is a near copy of the one before it.
  for (let at = 384; at < texts.data.length; at += (at + 1) % 384 ? 1 : 4 * 384 + 1)
    texts.data[at] = texts.data[at - 384] * (1 + random.uniform() / 10);
  const { milliseconds, result } = await timeOnce(() =>
    agglomerativeSync(texts, { metric: "cosine", threshold: 0.02 }),
  );
  addRow(
    "near-duplicates, 100,000 × 384, once",
    time(milliseconds),
    "",
    "",
    "",
    `${result.merges.length} merges, of 20,000 copies`,
  );
}

export default async function (settings) {
  printHeading("Building blocks", "On one thread, with the distances included.");
  await printTable(["Case", "Partita", "Peer", "Its time", "As fast", "Check"], async (addRow) => {
    await compareLinkages(settings, addRow);
    await compareCapacities(settings, addRow);
    await compareOnLine(addRow);
    await compareNearest(addRow);
    await compareLimits(addRow);
    await compareLayout(settings, addRow);
    await timeAlone(addRow);
  });
}
