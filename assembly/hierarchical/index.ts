export { nearestSlot, takeRoots, uniteRows, updateRow } from "./linkage";
export { collectLinks, spreadDuals } from "./pricing";
export { findLinks, traversalBytes } from "./search";
export { clusterNodeBytes, summarizeNodes } from "./tree";
