// Observes every `stride`th entry. A new thread bundles the source anew, with the constants that have been written so far.
import { parentPort, workerData } from "node:worker_threads";
import { observe } from "./observe.mjs";
import { listEntries } from "./sets.mjs";

const { folders, first, stride } = workerData;
parentPort.postMessage(listEntries(folders).map((entry, index) => index % stride === first && observe(entry)));
