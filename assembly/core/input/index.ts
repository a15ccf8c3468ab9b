export { findMagnitude } from "./magnitude";
