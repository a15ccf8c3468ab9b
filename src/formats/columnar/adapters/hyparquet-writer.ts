// The inner files of hyparquet-writer, which any release may change, so its version is pinned.
// Its entry point brings in Node's file system.
export { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
export { ParquetWriter } from "hyparquet-writer/src/parquet-writer.js";
