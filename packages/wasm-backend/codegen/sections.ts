/** Cuts a function that is too large for WebAssembly into a row of pieces, and the row into sections that each fit. */
import type { Block, Instruction, Terminator } from "../../hir/index.ts";
import { type FramePlan, loopPoll, type ResumePoint } from "./frames.ts";

/**
 * Both are estimates of bytes, which err on the high side. They keep a body, and the table that leads to its points and
 * pieces, within WebAssembly's limits. A section is smaller still, since V8 takes more than linear time over one.
 */
const MAX_WHOLE_BYTES = 2_000_000;
const SECTION_BYTES = 250_000;

const BYTES = { instruction: 8, operand: 4, bulk: 200, point: 40, saved: 12, edge: 8 };

export type Piece =
  /** Instructions `from` up to `to`. It ends with the terminator, or else goes on at the next piece of code. */
  | { kind: "code"; block: Block; from: number; to: number; isLast: boolean }
  /** Reloads a frame, and falls into the next piece, which is in the same section. */
  | { kind: "landing"; point: ResumePoint };

export interface Row {
  pieces: Piece[];
  /** By block id: its first piece. */
  blockStarts: Int32Array;
  /** The first piece of each section, and then the number of pieces. */
  bounds: number[];
}

function instructionBytes(plan: FramePlan, instruction: Instruction): number {
  const { op, args } = instruction;
  const bytes = (op === "copy" || op === "fill" ? BYTES.bulk : BYTES.instruction) + BYTES.operand * args.length;
  const isPoint = op === "call" || op === "call_indirect" || op === "poll" || op === "check";
  const point = isPoint ? plan.pointAt.get(instruction) : undefined;
  if (point === undefined) return bytes;
  return bytes + BYTES.point + (point.kind === "failure" ? 0 : BYTES.saved * point.saved.length);
}

function terminatorBytes({ args, edges }: Terminator): number {
  let bytes = BYTES.point + BYTES.operand * args.length;
  for (const edge of edges) bytes += BYTES.edge + 2 * BYTES.operand * edge.args.length;
  return bytes;
}

export function needsSections(plan: FramePlan): boolean {
  let bytes = 0;
  for (const { instructions, terminator } of plan.flow.order) {
    bytes += terminatorBytes(terminator);
    for (let at = 0; at < instructions.length; at++) bytes += instructionBytes(plan, instructions[at]);
  }
  return bytes > MAX_WHOLE_BYTES;
}

export function layOutRow(plan: FramePlan, landings: Set<ResumePoint> | null): Row {
  const pieces: Piece[] = [];
  const blockStarts = new Int32Array(plan.fn.blocks.length);
  const bounds = [0];
  let bytes = 0;

  const landingAt = (instruction: Instruction | undefined): ResumePoint | undefined => {
    const point = landings && instruction && plan.pointAt.get(instruction);
    return point && point.kind !== "failure" && landings.has(point) ? point : undefined;
  };
  const begin = (point: ResumePoint | undefined): void => {
    if (bytes > SECTION_BYTES) {
      bounds.push(pieces.length);
      bytes = 0;
    }
    if (point) pieces.push({ kind: "landing", point });
  };

  if (landings?.has(plan.entry)) begin(plan.entry);
  for (const block of plan.flow.order) {
    begin(landingAt(loopPoll(plan.flow, block)));
    blockStarts[block.id] = pieces.length;

    let from = 0;
    for (const [at, instruction] of block.instructions.entries()) {
      bytes += instructionBytes(plan, instruction);
      const point = landingAt(instruction);
      const landing = point?.kind === "loop" ? undefined : point;
      if (landing === undefined && bytes <= SECTION_BYTES) continue;

      pieces.push({ kind: "code", block, from, to: at + 1, isLast: false });
      begin(landing);
      from = at + 1;
    }
    pieces.push({ kind: "code", block, from, to: block.instructions.length, isLast: true });
    bytes += terminatorBytes(block.terminator);
  }
  return { pieces, blockStarts, bounds: [...bounds, pieces.length] };
}
