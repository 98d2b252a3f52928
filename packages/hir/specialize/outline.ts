/** What the evaluator needs to know about a function that it copies. It is worked out once, however often that is. */
import { Dominators } from "../analysis/dominators.ts";
import { Liveness } from "../analysis/liveness.ts";
import { findLoops, isInLoop, type Loop, type LoopForest } from "../analysis/loops.ts";
import { Layout } from "../dynamic/layout.ts";
import { isRare } from "../dynamic/rare.ts";
import { effectsOf, isRematerializable } from "../effects.ts";
import type { Block, HirFunction, Instruction, Signature, Value } from "../ir.ts";
import { Step, shared } from "./steps.ts";

/** Code of up to this many operators is copied for each way into it, which may decide the branch that ends it. */
const MAX_SPLIT_OPERATORS = 4;

/** A loop's test is copied, so it should be no more than a comparison or one step of an iterator. */
const MAX_CALLS_IN_TEST = 3;

export interface BlockOutline {
  block: Block;
  /** Its instructions, without the constants. */
  steps: Step[];
  /** Its parameters, and then the other values that are live on entry. */
  inputs: Value[];
  /** From this step on it only computes, and little. */
  lightFrom: number;
  /** Whether it has one way in, from its own loop, and so can be run as soon as that is taken. */
  followsOn: boolean;
  /** Whether it does nothing before it calls `rare()`, or before it passes an operation on to the next case. */
  givesUp: "rare" | "miss" | null;
  /** The innermost loop around it. */
  loop: LoopOutline | null;
}

export interface LoopOutline {
  parent: LoopOutline | null;
  /** Its own blocks and the headers of the loops directly in it, in order. The first is its header. */
  members: BlockOutline[];
  /** How many members make up the test that begins each turn, or 0. */
  testLength: number;
  /** The values that its test, or else its header's parameters, define. */
  varying: Set<Value>;
  poll: Instruction | undefined;
  hasEffects: boolean;
}

const outlines = new WeakMap<HirFunction, Outline>();

export function outlineOf(fn: HirFunction): Outline {
  let outline = outlines.get(fn);
  if (outline === undefined) {
    outline = new Outline(fn);
    outlines.set(fn, outline);
  }
  return outline;
}

export class Outline {
  /** By block id. */
  readonly blocks: BlockOutline[];
  /** The blocks outside loops and the headers of the outermost loops, in order. */
  readonly members: BlockOutline[];
  readonly definitions: (Instruction | undefined)[];
  /** The `data` instruction that gives each site's address. */
  readonly sites: Instruction[] = [];
  readonly signature: Signature;
  readonly liveness: Liveness;
  /** By value: whether it is worked out from the first parameter, which in a handler is the case. */
  readonly dependsOnCase: Uint8Array;
  /** The number of steps. */
  size = 0;
  hasLoop = false;
  /** Whether it is reducible and has no slots, which a fall back could not release. */
  isCopyable: boolean;

  constructor(fn: HirFunction) {
    this.definitions = new Array(fn.types.length).fill(undefined);
    this.dependsOnCase = new Uint8Array(fn.types.length);
    this.signature = shared(fn.signature);
    this.liveness = new Liveness(fn);
    this.isCopyable = fn.slots.length === 0;

    for (const param of fn.blocks[0].params.slice(0, 1)) this.dependsOnCase[param] = 1;
    const waysIn = new Int32Array(fn.blocks.length);
    for (const { id, terminator } of fn.blocks) {
      for (const { block } of terminator.edges) {
        waysIn[block.id]++;
        if (block.id <= id) this.hasLoop = true;
      }
    }

    this.blocks = fn.blocks.map((block) => this.#describe(fn, block, waysIn[block.id] === 1));
    for (const each of this.blocks) each.givesUp = this.#givesUp(each.steps, fn);
    this.members = this.hasLoop ? this.#nestLoops(fn) : this.blocks;
  }

  #describe(fn: HirFunction, block: Block, followsOn: boolean): BlockOutline {
    const steps: Step[] = [];
    const { dependsOnCase } = this;
    let lightFrom = 0;
    if (block.id > 0) for (const param of block.params) dependsOnCase[param] = 1;

    for (const instruction of block.instructions) {
      if (instruction.results.length > 0) this.definitions[instruction.results[0]] = instruction;
      if (isRematerializable(instruction)) continue;

      const step = new Step(instruction, block, fn);
      steps.push(step);
      for (const arg of instruction.args) if (dependsOnCase[arg]) dependsOnCase[instruction.results[0]] = 1;
      if (step.op !== "compute") lightFrom = steps.length;
      const site = step.op === "site" ? this.definitions[instruction.args[0]] : undefined;
      if (site !== undefined) this.sites.push(site);
    }

    this.size += steps.length;
    lightFrom = Math.max(lightFrom, steps.length - MAX_SPLIT_OPERATORS);
    const inputs = block.params.concat(this.liveness.entries[block.id]);
    return { block, steps, inputs, lightFrom, followsOn, givesUp: null, loop: null };
  }

  #givesUp(steps: Step[], fn: HirFunction): BlockOutline["givesUp"] {
    const first = steps.find(({ op }) => op !== "compute" && op !== "load" && op !== "select");
    if (first?.op === "rare") return "rare";
    if (!first?.call?.isTail || first.call.symbol !== undefined) return null;

    const next = this.definitions[first.args[1]];
    const isNext = next?.op === "load" && next.offset === Layout.Case.next && next.args[0] === fn.blocks[0].params[0];
    return isNext ? "miss" : null;
  }

  #nestLoops(fn: HirFunction): BlockOutline[] {
    const dominators = new Dominators(fn);
    if (!dominators.isReducible()) {
      this.isCopyable = false;
      return [];
    }

    const forest = findLoops(fn, dominators);
    const loops = new Map<Loop | null, LoopOutline>();
    for (const loop of forest.loops) {
      const [first] = this.blocks[loop.header.id].steps;
      loops.set(loop, {
        parent: loops.get(loop.parent) ?? null,
        members: [],
        testLength: 0,
        varying: new Set(loop.header.params),
        poll: first?.op === "poll" ? first.instruction : undefined,
        hasEffects: loop.blocks.some(({ instructions }) => instructions.some(hasEffect)),
      });
    }

    const outermost: BlockOutline[] = [];
    for (const block of dominators.order) {
      const each = this.blocks[block.id];
      const loop = forest.loopOf[block.id];
      each.loop = loops.get(loop) ?? null;
      each.followsOn &&= forest.loopOf[dominators.predecessors[block.id][0].id] === loop;
      (each.loop?.members ?? outermost).push(each);
      if (loop?.header === block) (each.loop?.parent?.members ?? outermost).push(each);
    }

    for (const [loop, outline] of loops) findTest(forest, loop as Loop, outline);
    return outermost;
  }
}

function hasEffect(instruction: Instruction): boolean {
  return effectsOf(instruction).writesMemory && !isRare(instruction);
}

/** The test is the blocks up to the first that can leave the loop, if all ways on from them meet in one block. */
function findTest(forest: LoopForest, loop: Loop, outline: LoopOutline): void {
  const { members } = outline;
  const open = new Set<Block>();
  let calls = 0;

  for (let length = 1; length < members.length; length++) {
    const { block, steps, loop: around } = members[length - 1];
    calls += steps.filter(({ call }) => call !== undefined).length;
    if (around !== outline || calls > MAX_CALLS_IN_TEST) return;

    const staying = block.terminator.edges.filter((edge) => isInLoop(forest, loop, edge.block));
    open.delete(block);
    for (const edge of staying) open.add(edge.block);
    if (staying.length === block.terminator.edges.length) continue;

    const body = members[length];
    if (open.size !== 1 || !open.has(body.block) || body.loop !== outline) return;

    outline.testLength = length;
    body.followsOn = false;
    for (const param of body.block.params) outline.varying.add(param);
    for (const member of members.slice(0, length)) {
      for (const param of member.block.params) outline.varying.add(param);
      for (const { results } of member.steps) for (const result of results) outline.varying.add(result);
    }
    return;
  }
}
