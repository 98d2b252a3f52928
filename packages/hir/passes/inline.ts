import { findDefinitions } from "../analysis/definitions.ts";
import { findLoops } from "../analysis/loops.ts";
import { sizeOf } from "../analysis/size.ts";
import { isTailCall } from "../analysis/tail-calls.ts";
import type { Block, HirFunction, Instruction, Site, Value } from "../ir.ts";
import { cloneBlocks } from "../ssa/clone.ts";
import { addBlock, forEachUse, jumpAlong } from "../ssa/edit.ts";
import { tidy } from "../ssa/tidy.ts";

type Call = Extract<Instruction, { op: "call" }>;

/** The largest callees to inline, in the units of `sizeOf`. */
export interface InlineLimits {
  outsideLoops: number;
  inLoops: number;
  /** Whether code outside loops runs only once, and so gains nothing from inlining unless that frees a slot. */
  runsOnce?: boolean;
  /** For a function that is already on the way to the call. */
  recursive: number;
  /** For all callees together. */
  total: number;
}

/** No larger than the code of a call, so inlining it costs nothing. */
export const TINY_SIZE = 12;

/** Bounds the time that compiling takes, even when every callee is tiny or asks to be inlined. */
const MAX_TOTAL_SIZE = 20_000;

/** Each copy of a recursive function removes a share of its calls. After two, the growth outweighs the share. */
const MAX_RECURSIVE_COPIES = 2;

/** A callee's slots stay on the stack for as long as its caller runs, which matters in deep recursion. */
const MAX_SLOT_BYTES = 1024;

interface Candidate {
  call: Call;
  loopDepth: number;
  /** Every path from it ends in a failure. */
  isCold: boolean;
  /** Inlining may let that slot become plain values. */
  passesSlot: boolean;
}

/** Inlines into one function, hottest calls first, and keeps its budget from one `run` to the next. */
export class Inliner {
  readonly inlined = new Set<string>();
  readonly #fn: HirFunction;
  readonly #limits: InlineLimits;
  readonly #bodyOf: (symbol: string) => HirFunction | undefined;
  /** For the site of a call that came with a callee, the functions that were inlined on the way to it. */
  readonly #paths = new Map<Site, string[]>();
  readonly #homes = new Map<Instruction, Block>();
  readonly #keepsPolls: boolean;
  #growth = 0;

  constructor(
    fn: HirFunction,
    limits: InlineLimits,
    bodyOf: (symbol: string) => HirFunction | undefined,
    keepsPolls = false,
  ) {
    this.#keepsPolls = keepsPolls;
    this.#fn = fn;
    this.#limits = limits;
    this.#bodyOf = bodyOf;
  }

  /** Returns whether it inlined anything. */
  run(): boolean {
    const blockCount = this.#fn.blocks.length;
    const queues: Candidate[][] = [];
    const enqueue = (candidates: Candidate[]): void => {
      for (const candidate of candidates) {
        while (queues.length <= candidate.loopDepth) queues.push([]);
        queues[candidate.loopDepth].push(candidate);
      }
    };

    enqueue(this.#findCandidates(this.#fn, this.#fn.blocks));
    while (queues.length > 0) {
      const wave = queues.pop() as Candidate[];
      for (const candidate of wave) {
        const callee = this.#choose(candidate);
        if (callee === undefined) continue;

        const inner = this.#findCandidates(callee, this.#splice(candidate.call, callee));
        for (const each of inner) {
          each.loopDepth += candidate.loopDepth;
          each.isCold ||= candidate.isCold;
          each.passesSlot ||= candidate.passesSlot;
        }
        enqueue(inner);
      }
    }

    if (this.#fn.blocks.length === blockCount) return false;
    tidy(this.#fn);
    return true;
  }

  /** `copies` are the blocks that stand for those of `body` in the function being built. */
  #findCandidates(body: HirFunction, copies: Block[]): Candidate[] {
    const candidates: Candidate[] = [];
    if (!body.blocks.some((block) => block.instructions.some(({ op }) => op === "call"))) return candidates;

    const { loopOf } = findLoops(body);
    const definitions = findDefinitions(body);
    const isCold = findColdBlocks(body);
    const isSlot = (value: Value): boolean => definitions[value]?.op === "slot";

    for (const { id, instructions } of body.blocks) {
      const originals = instructions.filter(({ op }) => op === "call");
      const calls = copies[id].instructions.filter((instruction) => instruction.op === "call");

      // Last first, so that splitting a block never moves a call that is still waiting at the same depth.
      for (let at = calls.length - 1; at >= 0; at--) {
        const passesSlot = originals[at].args.some(isSlot);
        this.#homes.set(calls[at], copies[id]);
        candidates.push({ call: calls[at], loopDepth: loopOf[id]?.depth ?? 0, isCold: isCold[id], passesSlot });
      }
    }
    return candidates;
  }

  #choose({ call, loopDepth, isCold, passesSlot }: Candidate): HirFunction | undefined {
    const callee = this.#bodyOf(call.symbol);
    if (callee === undefined || callee.inline === "never" || this.#growth > MAX_TOTAL_SIZE) return undefined;

    const limits = this.#limits;
    const size = sizeOf(callee.blocks);
    const copies = this.#pathTo(call).filter((symbol) => symbol === call.symbol).length;
    if (copies > MAX_RECURSIVE_COPIES) return undefined;

    const isForced = copies === 0 && (callee.inline === "always" || (size <= TINY_SIZE && !isCold));
    if (!isForced) {
      const usual = (loopDepth > 0 ? limits.inLoops : limits.outsideLoops) * (passesSlot ? 2 : 1);
      const slotBytes = callee.slots.reduce((sum, slot) => sum + slot.size, 0);
      if (isCold || (limits.runsOnce && loopDepth === 0 && !passesSlot)) return undefined;
      if (size > (copies > 0 ? limits.recursive : usual)) return undefined;
      if (slotBytes > MAX_SLOT_BYTES || this.#growth + size > limits.total) return undefined;
    }

    this.#growth += size;
    this.inlined.add(call.symbol);
    return callee;
  }

  #pathTo(call: Call): string[] {
    return this.#paths.get(call.site) ?? [this.#fn.symbol];
  }

  /** Replaces the call with a copy of the callee, and returns the copy's blocks. */
  #splice(call: Call, callee: HirFunction): Block[] {
    const fn = this.#fn;
    const home = this.#homes.get(call) as Block;
    const returnsAtOnce = isTailCall(home, call);
    const rest = addBlock(fn, call.results);
    rest.instructions = home.instructions.splice(home.instructions.lastIndexOf(call)).slice(1);
    rest.terminator = home.terminator;

    const firstValue = fn.types.length;
    const firstSlot = fn.slots.length;
    for (const type of callee.types) fn.types.push(type);
    for (const slot of callee.slots) fn.slots.push(slot);
    const renumber = (values: Value[]): void => {
      for (let at = 0; at < values.length; at++) values[at] += firstValue;
    };

    const path = [...this.#pathTo(call), call.symbol];
    const blocks = [...cloneBlocks(fn, callee.blocks).values()];
    if (!this.#keepsPolls) blocks[0].instructions = blocks[0].instructions.filter(({ op }) => op !== "poll");

    for (const block of blocks) {
      renumber(block.params);
      forEachUse(block, renumber);
      for (const instruction of block.instructions) {
        renumber(instruction.results);
        if (instruction.op === "slot") instruction.slot += firstSlot;
        if ("site" in instruction) instruction.site = calledFrom(instruction.site, call.site);
        if (instruction.op !== "call" && instruction.op !== "call_indirect") continue;

        this.#paths.set(instruction.site, path);
        if (!returnsAtOnce) instruction.isTail = false;
      }

      const { terminator } = block;
      if (terminator.op === "fail") terminator.site = calledFrom(terminator.site, call.site);
      // What replaces a tail call keeps its own returns, so that its tail calls stay last.
      if (terminator.op === "return" && !returnsAtOnce)
        block.terminator = jumpAlong({ block: rest, args: terminator.args });
    }

    home.terminator = jumpAlong({ block: blocks[0], args: call.args });
    return blocks;
  }
}

function calledFrom(site: Site, caller: Site): Site {
  return { ...site, caller: site.caller === null ? caller : calledFrom(site.caller, caller) };
}

function findColdBlocks(fn: HirFunction): boolean[] {
  const isCold = fn.blocks.map(() => false);
  for (const { id, terminator } of fn.blocks.toReversed()) {
    isCold[id] = terminator.op !== "return" && terminator.edges.every((edge) => isCold[edge.block.id]);
  }
  return isCold;
}
