export { simdChecksum } from "./checksum";
