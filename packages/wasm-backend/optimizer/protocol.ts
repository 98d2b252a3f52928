import type { OwnModule } from "../../platform/index.ts";

export const WORKER: OwnModule = {
  source: "packages/wasm-backend/optimizer/worker.ts",
  bundled: "dist/optimizer-worker.js",
};

export interface OptimizeRequest {
  /**
   * A whole module. Binaryen never frees a name that it has seen, so imports and exports should draw on a small set,
   * such as "0", "1", "2". It keeps every export, drops unused imports and renumbers functions.
   */
  bytes: Uint8Array;
  /** As in `-O1` and `-O3`. */
  level: 1 | 2 | 3;
  /** Keep the name section, at the price of interning its names. */
  keepNames?: boolean;
  /** Promises that the first KiB of memory is never accessed, which lets additions fold into load offsets. */
  lowMemoryUnused?: boolean;
  /** Binaryen passes to run in place of the level's own list. */
  passes?: string[];
}

export type Outcome = { ok: true; bytes: Uint8Array<ArrayBuffer> } | { ok: false; reason: string };

export type ToWorker =
  | { kind: "optimize"; id: number; request: OptimizeRequest }
  | { kind: "hurry"; id: number }
  | { kind: "cancel"; id: number };

export type FromWorker =
  { kind: "started"; id: number } | { kind: "finished"; id: number; bytes: Uint8Array<ArrayBuffer> };
