export { expectChunk } from "./expectation";
