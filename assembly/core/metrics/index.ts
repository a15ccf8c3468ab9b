export { gridDistance, roundToGrid } from "./grid";
export { distanceIn, orderedSquares } from "./measures";
export { findMedians } from "./medians";
export { measurePacked, packRow } from "./packed";
export { averageGroup, listMembers, measureGroup } from "./partition";
export { prepareQuantized, quantizeChunk } from "./quantized";
export { projectPoints } from "./sphere";
