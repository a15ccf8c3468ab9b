import { compareWithNative, NATIVE_COLUMNS } from "../peers/native-kmeans.mjs";
import { problems, SPEED_CASES } from "../support/cases.mjs";
import { atLeast, printHeading, printTable } from "../support/report.mjs";

const TARGETS = { birch1: 10, pixels: 10, letter: 3, fashion: 2.5, embeddings: 2.5 };

export default async function (settings) {
  printHeading(
    "k-means against native libraries",
    "All start from the same centres, with tolerance 0, and end with a pass that gives the labels. scikit-learn's " +
      "time is its best among Lloyd and Elkan in f32 and f64. faiss uses every point, with its threads given to " +
      "OpenMP, OpenBLAS or both, whichever is fastest. The peers get their data already in the type that they use. " +
      "Partita gets fashion and embeddings as f32, and the rest as f64.",
  );
  await printTable(["Case", "Threads", ...NATIVE_COLUMNS, "Against the faster"], async (addRow) => {
    for (const problem of problems(settings, SPEED_CASES, addRow)) {
      for (const threads of [1, 2]) {
        const { cells, speedUp } = await compareWithNative(settings, problem, threads);
        addRow(problem.label, threads, ...cells, atLeast(speedUp, TARGETS[problem.name]));
      }
    }
  });
}
