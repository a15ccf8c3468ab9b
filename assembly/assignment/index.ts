export { augment, releaseLoose, restartSearch } from "./augment";
export { placeBids } from "./bidding";
export { countCosts, largestExcess, multiplyCosts, tallyPairs } from "./costs";
export { countSources, findRepeat, keepAllowed, listOwners, placeEdges, transposeRows } from "./layout";
export { growForest, isolateSurplus, plantForest } from "./matching";
export { adoptScans, scanBlock } from "./shortlist";
export { listNeedy, reduceColumns, restoreLimits, unmatchAll } from "./side";
