// The inner files of hyparquet-compressors have no types.
declare module "hyparquet-compressors/src/brotli.js" {
  export function decompressBrotli(packed: Uint8Array, size: number): Uint8Array;
}

declare module "hyparquet-compressors/src/lz4.js" {
  export function decompressLz4(packed: Uint8Array, size: number): Uint8Array;
}

declare module "hyparquet-compressors/src/brotli.streams.js" {
  export class BrotliOutput {
    pos: number;
    write(piece: Uint8Array, count: number): number;
  }
}
