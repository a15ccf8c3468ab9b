import type { Heap } from "./heap.js";

type FieldType = "i32" | "u32" | "f32" | "f64";

/** A view of an `@unmanaged` class of `assembly/`. Reading or writing a field goes straight to wasm memory. */
export type Struct<Field extends string> = Record<Field, number> & { readonly address: number };

export interface StructType<Field extends string> {
  new (heap: Heap, address: number): Struct<Field>;
  readonly bytes: number;
}

interface Located {
  heap: Heap;
  address: number;
}

type Accessors = Pick<PropertyDescriptor, "get" | "set"> & ThisType<Located>;

const ACCESSORS: Record<FieldType, (offset: number) => Accessors> = {
  i32: (offset) => ({
    get() {
      return this.heap.view.getInt32(this.address + offset, true);
    },
    set(value) {
      this.heap.view.setInt32(this.address + offset, value, true);
    },
  }),
  u32: (offset) => ({
    ...ACCESSORS.i32(offset),
    get() {
      return this.heap.view.getUint32(this.address + offset, true);
    },
  }),
  f32: (offset) => ({
    get() {
      return this.heap.view.getFloat32(this.address + offset, true);
    },
    set(value) {
      this.heap.view.setFloat32(this.address + offset, value, true);
    },
  }),
  f64: (offset) => ({
    get() {
      return this.heap.view.getFloat64(this.address + offset, true);
    },
    set(value) {
      this.heap.view.setFloat64(this.address + offset, value, true);
    },
  }),
};

/**
 * Takes the fields with each type before a run of them, as in "i32 first end f64 total", and lays them out as AssemblyScript
 * does: in order, each at a multiple of its own size. That waits for the first use, since a program uses few of the structs
 * and an import should do no work.
 */
export function defineStruct<Field extends string>(fields: string): StructType<Field> {
  let bytes = 0;
  const layOut = (): number => {
    let type: FieldType = "u32";
    for (const name of fields.split(" ")) {
      if (name in ACCESSORS) {
        type = name as FieldType;
        continue;
      }
      const size = type === "f64" ? 8 : 4;
      const offset = Math.ceil(bytes / size) * size;
      Object.defineProperty(View.prototype, name, ACCESSORS[type](offset));
      bytes = offset + size;
    }
    return bytes;
  };
  class View implements Located {
    // Only declared: V8 defines a class field slowly when, as here, many classes share the code that does it.
    declare readonly heap: Heap;
    declare readonly address: number;

    static get bytes(): number {
      return bytes || layOut();
    }

    constructor(heap: Heap, address: number) {
      this.heap = heap;
      this.address = address;
      if (bytes === 0) layOut();
    }
  }
  return View as unknown as StructType<Field>;
}
