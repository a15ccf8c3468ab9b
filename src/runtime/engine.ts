import { HAS_WORKERS, host } from "#host";
import { PartitaError } from "./errors.js";
import type { Kernels } from "./generated/kernels.js";
import { evaluateLoader } from "./generated/loader.js";
import { Heap, PAGE_BYTES } from "./heap.js";
import type { MemoryLimit } from "./host.js";
import { Pool } from "./pool.js";
import { checkSimd } from "./self-test.js";

/** The one instance of the binary on this thread, with its memory and workers. All calls share it. */
export interface Engine {
  kernels: Kernels;
  /** Each kernel's place among the exports, by which workers know it. */
  kernelNumbers: Map<string, number>;
  heap: Heap;
  /** Absent on a host without threads. */
  pool: Pool | undefined;
  cores: number;
}

const INITIAL_PAGES = 4;
/** All that 32-bit addresses reach. */
const MAX_BYTES = 2 ** 32;
const SMALLEST_MAX_PAGES = 256;
/** A memory up to this size is kept for good. A call that needs more takes far longer than making a new one does. */
const KEPT_BYTES = 2 ** 22;

/** The compiled binary, by whether its memory is shared. It outlives an engine, and so does its optimised code. */
const modules = new Map<boolean, WebAssembly.Module>();
/** Whatever holds a memory, as a job or a worker does, keeps its engine. */
const engines = new WeakMap<WebAssembly.Memory, Engine>();
let current: { deref(): Engine | undefined } | undefined;
/** Whether `current` is still a strong reference. */
let isKept = false;

/** Phones and 32-bit hosts refuse to reserve 4 GiB, so the maximum is halved until one is granted. */
function createMemory(shared: boolean, limit?: MemoryLimit): { memory: WebAssembly.Memory; maximum: number } {
  let maximum = Math.floor(Math.min(limit?.bytes ?? MAX_BYTES, MAX_BYTES) / PAGE_BYTES);
  for (; ; maximum >>= 1) {
    try {
      return { memory: new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum, shared }), maximum };
    } catch (cause) {
      if (maximum > SMALLEST_MAX_PAGES) continue;
      const why = limit?.remedy ? `${limit.reason}; ${limit.remedy}` : cause;
      throw new PartitaError("UNSUPPORTED_HOST", `this host refused to reserve a WebAssembly memory: ${why}`, {
        cause,
      });
    }
  }
}

function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): WebAssembly.Instance {
  try {
    return evaluateLoader().instantiateSync(module, { env: { memory } }).instance;
  } catch {
    // The loader cannot run without `TextDecoder`, with frozen intrinsics, or on a module from another realm.
    return new WebAssembly.Instance(module, { env: { memory } });
  }
}

function createEngine(cores: number): Engine {
  const shared = cores > 0;
  const module = modules.get(shared) ?? host.compile(shared);
  modules.set(shared, module);
  const limit = host.memoryLimit?.();
  const { memory, maximum } = createMemory(shared, limit);
  const kernels = instantiate(module, memory).exports as unknown as Kernels;
  const reason = maximum * PAGE_BYTES < MAX_BYTES ? limit?.reason : undefined;
  const heap = new Heap(memory, kernels.heapBase(), maximum, reason);
  checkSimd(kernels, heap);
  const kernelNumbers = new Map(Object.keys(kernels).map((name, index) => [name, index]));
  const pool = HAS_WORKERS && shared ? new Pool(module, heap) : undefined;
  const engine = { kernels, kernelNumbers, heap, pool, cores };
  engines.set(memory, engine);
  return engine;
}

function load(): Engine {
  if (typeof WebAssembly !== "object") {
    throw new PartitaError("UNSUPPORTED_HOST", "Partita needs WebAssembly, which this host lacks or has switched off");
  }
  const cores = host.cores();
  try {
    return createEngine(cores);
  } catch (error) {
    if (cores === 0) throw error;
    // A host may grant only so many shared memories, and one thread gives the same results.
    return createEngine(0);
  }
}

/** Loads the binary on first use, so that importing the package does no work. A failure is not remembered. */
export function getEngine(): Engine {
  const loaded = current?.deref();
  if (loaded) return loaded;
  try {
    const engine = load();
    current = { deref: () => engine };
    isKept = true;
    return engine;
  } catch (cause) {
    if (cause instanceof PartitaError) throw cause;
    const message = `Partita needs WebAssembly with SIMD, and this host could not load it: ${cause}`;
    throw new PartitaError("UNSUPPORTED_HOST", message, { cause });
  }
}

/** A memory cannot shrink, so a large one is left to the garbage collector, to go once no job or worker holds it. */
export function releaseIfLarge(engine: Engine): void {
  // An edge function's allowance has no room for a new memory beside one that is yet to be freed.
  if (!isKept || engine.heap.buffer.byteLength <= KEPT_BYTES || host.confinesRequests) return;
  if (typeof WeakRef === "function") current = new WeakRef(engine);
  isKept = false;
}
