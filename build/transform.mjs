// A step of the AssemblyScript compiler, between generating the module and optimising it.
import binaryen from "assemblyscript/binaryen";

/**
 * Functions that several places call, each time for a whole step, cluster or path, or beside far dearer work. Inlined,
 * every copy would add to the download. Inlining is otherwise left alone: without it, neighbour searches lose a tenth.
 */
const NOT_INLINED = [
  "assignment/dense-search/clearDense",
  "hierarchical/pricing/addEdge",
  "kmeans/accelerated/relocate/nextEmpty",
  "kmeans/accelerated/schedule/enter*",
  "kmeans/accelerated/sums/clearSums",
  "kmeans/distances/farthestPoint",
  "kmeans/distances/placeCentre",
  "kmeans/distances/tieDistance",
  "kmeans/distances/totalError",
  "core/metrics/medians/nearestValue",
  "core/metrics/packed/measurePacked",
  "core/metrics/sphere/sine",
  "core/metrics/tile/tileWork",
  "neighbors/blocks/boundEstimates",
  "runtime/self-test/*",
  "math/random/uniformAt",
];

function keepAsCalls(module) {
  for (const pattern of NOT_INLINED) {
    binaryen.setPassArgument("no-inline", `assembly/${pattern}`);
    module.runPasses(["no-inline"]);
  }
}

export default class {
  afterCompile(module) {
    keepAsCalls(module);
  }
}
