// Typed access to arrays in linear memory. Kernels allocate nothing and keep no globals: TypeScript owns the memory.

/** The first address that is free of static data. */
export function heapBase(): usize {
  return __heap_base;
}

export function get<T>(array: usize, index: i32): T {
  return load<T>(array + ((index as usize) << alignof<T>()));
}

export function set<T>(array: usize, index: i32, value: T): void {
  store<T>(array + ((index as usize) << alignof<T>()), value);
}

/** The address of an element. */
export function at<T>(array: usize, index: i32): usize {
  return array + ((index as usize) << alignof<T>());
}
