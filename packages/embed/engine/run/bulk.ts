/** A guest's copies and fills that cost more steps than its budget holds. They are done in pieces, which a limit can stop. */
import { BYTES_PER_STEP_SHIFT } from "../../../wasm-backend/index.ts";
import { outsideMemory } from "./failures.ts";
import type { Machine } from "./machine.ts";

/** About a millisecond's work, on pages that have never been touched. */
const PIECE_BYTES = 1 << 20;

export function copyInPieces(machine: Machine, to: number, from: number, length: number): void {
  const { bytes } = machine.memory;
  if (Math.max(to, from) + length > bytes.length) throw outsideMemory();

  // The ranges may overlap, so a copy upwards starts at the end.
  inPieces(machine, length, (done, count) => {
    const offset = to > from ? length - done - count : done;
    bytes.copyWithin(to + offset, from + offset, from + offset + count);
  });
}

export function fillInPieces(machine: Machine, to: number, byte: number, length: number): void {
  const { bytes } = machine.memory;
  if (to + length > bytes.length) throw outsideMemory();

  inPieces(machine, length, (done, count) => bytes.fill(byte, to + done, to + done + count));
}

function inPieces(machine: Machine, length: number, work: (done: number, count: number) => void): void {
  for (let done = 0; done < length; done += PIECE_BYTES) {
    const count = Math.min(length - done, PIECE_BYTES);
    machine.spend(count >>> BYTES_PER_STEP_SHIFT);
    work(done, count);
  }
}
