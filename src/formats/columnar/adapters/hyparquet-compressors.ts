// The inner files of hyparquet-compressors, which any release may change, so its version is pinned.
// Its entry point compiles WebAssembly as it loads, which edge hosts forbid.
export { decompressBrotli } from "hyparquet-compressors/src/brotli.js";
export { BrotliOutput } from "hyparquet-compressors/src/brotli.streams.js";
export { decompressLz4 } from "hyparquet-compressors/src/lz4.js";
