import { aggregate, discover } from "partita";
import { readTable, selectPoints } from "partita/formats";
import { adjustedRandIndex } from "partita/scores";
import { drawBaskets, drawChoices, drawOrders, drawSurvey } from "../labelled/surveys.mjs";
import { inNewProcess } from "../support/child.mjs";
import { runPython } from "../support/python.mjs";
import { ABSENT, atMost, megabytes, printHeading, printTable, ratio, score, time } from "../support/report.mjs";
import { mean, measureInTurn, timeOnce } from "../support/timing.mjs";

const SEEDS = Array.from({ length: 12 }, (_, place) => place + 1);
const TOTALS = ["count", "order_id_count", "amount_sum", "amount_mean", "date_days_since", "date_days_span"];

/** For each way of writing the answers but the first: its agreement with the first, and both ways' with the truth. */
async function compareForms(draw, forms, addRow) {
  const runs = [];
  for (const seed of SEEDS) {
    const drawn = draw(seed);
    const labels = [];
    for (const form of Object.keys(forms)) labels.push((await discover(drawn[form])).labels);
    runs.push({ truth: drawn.truth, labels });
  }
  const [first, ...others] = Object.values(forms);
  for (const [place, name] of others.entries()) {
    const alike = runs.map(({ labels }) => adjustedRandIndex(labels[0], labels[place + 1]));
    const right = [0, place + 1].map((form) =>
      mean(runs.map(({ truth, labels }) => adjustedRandIndex(truth, labels[form]))),
    );
    addRow(`${first}, and ${name}`, score(mean(alike)), score(Math.min(...alike)), right.map(score).join(" and "));
  }
}

/** Runs in a process of its own, whose peak memory is this call's and the records'. */
export async function timeBaskets({ count }) {
  await discover(drawBaskets(2000, 500, 4).records);
  const { records, truth } = drawBaskets(count, 5000, 8);
  const { milliseconds, result } = await timeOnce(() => discover(records));
  return { milliseconds, bytes: 1024 * process.resourceUsage().maxRSS, score: adjustedRandIndex(truth, result.labels) };
}

export default async function (settings) {
  printHeading(
    "Surveys, baskets and orders",
    `Generated data. Scores are adjusted Rand indices, over ${SEEDS.length} draws.`,
  );
  await printTable(
    ["The same answers as", "With each other", "At least", "With the planted groups"],
    async (addRow) => {
      await compareForms(
        drawSurvey,
        { numbers: "Numbers", words: "words", withBackground: "beside nine unrelated columns" },
        addRow,
      );
      await compareForms(
        drawChoices,
        { booleans: "Booleans", ticks: "tick boxes", lists: "lists", joined: "`a;b`" },
        addRow,
      );
    },
  );
  await printTable(["Baskets of 5,000 items", "Score", "Peak memory", "Time", "Against a tenth"], (addRow) => {
    const [few, many] = [10_000, 100_000].map((count) => inNewProcess(import.meta.url, "timeBaskets", { count }));
    addRow(
      "100,000",
      score(many.score),
      atMost(many.bytes, 1e9, megabytes),
      time(many.milliseconds),
      atMost(many.milliseconds / few.milliseconds, 12),
    );
  });

  const text = Buffer.from(drawOrders(1e6));
  const [opened, read, summed] = await measureInTurn([
    () => readTable(text),
    () => selectPoints(readTable(text)),
    () => aggregate(readTable(text), { by: "customer_id" }),
  ]);
  const columnOf = (name) => ({
    data: Float64Array.from(summed.result, (record) => record[name]),
    shape: [summed.result.length],
  });
  const arrays = {
    text: { data: new Uint8Array(text), shape: [text.length] },
    ...Object.fromEntries(TOTALS.map((name) => [name, columnOf(name)])),
  };
  await printTable(
    [
      "Order lines",
      "Read and summed up",
      "Against `readTable`",
      "And `selectPoints`",
      "Greatest difference from pandas",
    ],
    (addRow) => {
      const against = [opened, read].map(({ milliseconds }) => ratio(summed.milliseconds / milliseconds));
      addRow(
        "1,000,000",
        time(summed.milliseconds),
        ...against,
        runPython(settings, "groupby.py", {}, arrays) ?? ABSENT,
      );
    },
  );
}
