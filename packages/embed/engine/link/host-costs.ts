/** Estimates of what the host holds for a guest, in bytes, which count against the memory limit. */
import type { HirFunction } from "../../../hir/index.ts";

export const HostCost = {
  /** The records of a chunk or a module, whatever its size. */
  unit: 4096,
  /** A token's share of the tree and of the scopes. */
  token: 160,
  /** A function's records, and each value of its HIR with its share of the frame plan. */
  function: 2048,
  value: 320,
  /** V8's records and pages for an instance, and the machine code for each byte of its module. */
  module: 16 * 1024,
  moduleByte: 4,
  /** The entry for an object or a function of the host's that a guest has. */
  hosted: 384,
  /** A guest's value that the host keeps, with the handle or function that stands for it. */
  kept: 768,
  /** A call that can be suspended, with its job and its promise. */
  task: 2048,
} as const;

const BYTES_PER_CHARACTER = 2;

/** Once it is parsed. The count stops when it has passed `most`. */
export function costOfSource(text: string, most: number): number {
  const token = /\w+|\S/g;
  let cost = HostCost.unit + text.length * BYTES_PER_CHARACTER;
  while (cost <= most && token.test(text)) cost += HostCost.token;
  return cost;
}

/** A bound on that, without reading it. */
export function mostForSource(text: string): number {
  return HostCost.unit + text.length * (BYTES_PER_CHARACTER + HostCost.token);
}

export function costOfFunction({ types }: HirFunction): number {
  return HostCost.function + types.length * HostCost.value;
}
