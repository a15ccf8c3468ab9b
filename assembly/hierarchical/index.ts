export { nearestSlot, takeRoots, uniteRows, updateRow } from "./linkage";
export { dropComplete, labelRows, mergeCycles } from "./merge";
export { collectLinks, spreadDuals } from "./pricing";
export { findLinks, traversalBytes } from "./search";
export { clusterNodeBytes, summarizeNodes } from "./tree";
