/** Numbers the places where a function can stop, and says what its saved frame holds at each. */
import { checkpoint } from "../../diagnostics/index.ts";
import {
  type Block,
  type HirFunction,
  type Instruction,
  isRematerializable,
  isTailCall,
  liveAcross,
  type Message,
  type Site,
  type Terminator,
  type Value,
  type ValueType,
} from "../../hir/index.ts";
import { alignUp, FrameField, SLOT_STACK_ALIGNMENT, VALUE_BYTES } from "../abi.ts";
import { analyzeFlow, type Flow } from "./flow.ts";
import { PollCosts } from "./poll-costs.ts";
import { spillLongLived } from "./spill.ts";

export type CallInstruction = Extract<Instruction, { op: "call" | "call_indirect" }>;
export type PollInstruction = Extract<Instruction, { op: "poll" }>;

/** `loop` is a poll that begins a loop's header. `entry` is the start of a function that is entered from a frame. */
export type ResumePoint = { id: number; site: Site; saved: Value[] } & (
  | { kind: "entry" }
  /** A call that `isTail` leaves no frame, so nothing is resumed there. */
  | { kind: "call"; instruction: CallInstruction; isTail: boolean }
  | { kind: "poll" | "loop"; instruction: PollInstruction }
);

export type PollPoint = Extract<ResumePoint, { kind: "poll" | "loop" }>;

export interface FailurePoint {
  kind: "failure";
  id: number;
  site: Site;
  message: Message;
  argumentTypes: ValueType[];
}

export type Point = ResumePoint | FailurePoint;

/** A function's `slots`, as one piece of the fiber's slot stack. */
export interface SlotArea {
  size: number;
  alignment: number;
  offsets: number[];
  /** Two values that only the backend knows: the area's address, and the stack word to put back at a return. */
  base: Value;
  callerStack: Value;
}

/** What every encoding of one HIR function shares, so that a frame written by one can be resumed by another. */
export interface FramePlan {
  fn: HirFunction;
  flow: Flow;
  /** The function's `types`, and those of the slot area's two values. */
  types: ValueType[];
  slotArea: SlotArea | null;
  entry: ResumePoint;
  /** By id. The first is the entry. */
  points: Point[];
  pointAt: Map<Instruction | Terminator, Point>;
  pollCosts: PollCosts;
}

export interface FrameLayout {
  offsets: number[];
  size: number;
}

/** Wide values go first, which aligns them, and makes frames of the same types one shape. */
const FRAME_ORDER: Record<ValueType, number> = { i64: 0, f64: 1, v128: 2, i32: 3, f32: 4 };

export function planFrames(input: HirFunction): FramePlan {
  const fn = spillLongLived(input);
  const flow = analyzeFlow(fn);
  const slotArea = planSlots(fn);
  const types: ValueType[] = slotArea === null ? fn.types : [...fn.types, "i32", "i64"];
  const always = slotArea === null ? [] : [slotArea.base, slotArea.callerStack];
  const inFrameOrder = (values: Value[]): Value[] =>
    isOfOneType(values, types) ? values : values.sort((a, b) => FRAME_ORDER[types[a]] - FRAME_ORDER[types[b]]);

  const entry: ResumePoint = { kind: "entry", id: 0, site: fn.site, saved: inFrameOrder([...fn.blocks[0].params]) };
  const points: Point[] = [entry];
  const pointAt = new Map<Instruction | Terminator, Point>();
  const add = (place: Instruction | Terminator, point: Point): void => {
    points.push(point);
    pointAt.set(place, point);
  };
  const failure = ({ site, message }: { site: Site; message: Message }, args: Value[]): Point => {
    return { kind: "failure", id: points.length, site, message, argumentTypes: args.map((arg) => types[arg]) };
  };

  let live: Map<Instruction, Value[]> | undefined;
  const savedAt = (instruction: Instruction): Value[] => {
    live ??= liveAcross(fn);
    const values = live.get(instruction) ?? [];
    return inFrameOrder(slotArea === null ? values : always.concat(values));
  };

  for (const block of flow.order) {
    const { instructions } = block;
    for (let at = 0; at < instructions.length; at++) {
      const instruction = instructions[at];
      const { op } = instruction;
      if (op !== "check" && op !== "call" && op !== "call_indirect" && op !== "poll") continue;

      checkpoint();
      const id = points.length;
      if (op === "check") {
        add(instruction, failure(instruction, instruction.args.slice(1)));
      } else if (op === "call" || op === "call_indirect") {
        const isTail = isTailCall(block, instruction);
        const saved = isTail ? [] : savedAt(instruction);
        add(instruction, { kind: "call", id, site: instruction.site, saved, instruction, isTail });
      } else {
        const kind = instruction === loopPoll(flow, block) ? "loop" : "poll";
        add(instruction, { kind, id, site: instruction.site, saved: savedAt(instruction), instruction });
      }
    }

    const { terminator } = block;
    if (terminator.op === "fail") add(terminator, failure(terminator, terminator.args));
  }

  return { fn, flow, types, slotArea, entry, points, pointAt, pollCosts: new PollCosts(flow) };
}

/** The poll that a block begins with, if the block is a loop's header. */
export function loopPoll(flow: Flow, block: Block): PollInstruction | undefined {
  if (flow.loopOf[block.id]?.header !== block) return undefined;

  const first = block.instructions.find((instruction) => !isRematerializable(instruction));
  return first?.op === "poll" ? first : undefined;
}

export function frameLayout(types: ValueType[], saved: Value[]): FrameLayout {
  let end: number = FrameField.values;
  const offsets = saved.map((value) => {
    const offset = end;
    end += VALUE_BYTES[types[value]];
    return offset;
  });
  return { offsets, size: alignUp(end, 8) };
}

function isOfOneType(values: Value[], types: ValueType[]): boolean {
  for (let at = 1; at < values.length; at++) if (types[values[at]] !== types[values[0]]) return false;
  return true;
}

function planSlots(fn: HirFunction): SlotArea | null {
  if (fn.slots.length === 0) return null;

  let end = 0;
  let alignment = SLOT_STACK_ALIGNMENT;
  const offsets = fn.slots.map((slot) => {
    const offset = alignUp(end, slot.alignment);
    end = offset + slot.size;
    alignment = Math.max(alignment, slot.alignment);
    return offset;
  });

  const size = alignUp(Math.max(end, 1), SLOT_STACK_ALIGNMENT) + alignment - SLOT_STACK_ALIGNMENT;
  return { size, alignment, offsets, base: fn.types.length, callerStack: fn.types.length + 1 };
}
