import { checkpointNow } from "../../diagnostics/index.ts";
import { Dominators } from "../analysis/dominators.ts";
import { callsItself, sizeOf } from "../analysis/size.ts";
import type { HirFunction } from "../ir.ts";
import { cloneFunction } from "../ssa/clone.ts";
import { compact } from "../ssa/compact.ts";
import { tidy } from "../ssa/tidy.ts";
import { formSelects } from "./form-selects.ts";
import { type InlineLimits, Inliner, TINY_SIZE } from "./inline.ts";
import { flattenLoops, peelLoops, unrollLoops } from "./loops/duplicate.ts";
import { hoistInvariants } from "./loops/hoist.ts";
import { rotateLoops } from "./loops/rotate.ts";
import { splitSlots } from "./memory/split-slots.ts";
import { placePolls } from "./place-polls.ts";
import type { Program } from "./program.ts";
import { removeChecks } from "./ranges/remove-checks.ts";
import { simplifyCfg } from "./simplify-cfg.ts";
import { threadJumps } from "./thread-jumps.ts";
import { numberValues } from "./values/number-values.ts";

export interface OptimizeOptions extends Program {
  tier: "standard" | "optimized";
  /** No poll is added, moved or removed, also where a callee is inlined. For code that has placed its own. */
  keepsPolls?: boolean;
  /** The function is the rest of one call, so only its loops are worth work. */
  runsOnce?: boolean;
  /** Other guest code may run at any poll, so nothing is remembered about memory across one. */
  isTimeSliced?: boolean;
  /** Asked about each callee that could be inlined. One that is cold is left alone. */
  isCold?(symbol: string): boolean;
  /** Sees the function after each pass, for tests and for looking into a fault. */
  afterPass?(name: string, fn: HirFunction): void;
}

export interface Optimized {
  function: HirFunction;
  /** The functions whose bodies it has copies of. */
  inlined: Set<string>;
}

/** The standard tier inlines only what is tiny or asks for it. */
const INLINE_LIMITS: Record<OptimizeOptions["tier"], InlineLimits> = {
  standard: { outsideLoops: 0, inLoops: 0, recursive: 0, total: 0 },
  optimized: { outsideLoops: 60, inLoops: 250, recursive: 40, total: 1500 },
};

/** A pass that copies code can make more work for itself, but little is left after this many rounds. */
const MAX_ROUNDS = 2;

/** A callee that is this many times too large is not worth simplifying to see whether it fits. */
const MAX_SHRINKAGE = 3;

/** A pass returns false when it has changed nothing. */
type Pass = (fn: HirFunction, program: Program) => unknown;

/** Returns a new function, and changes neither `input` nor its callees. */
export function optimize(input: HirFunction, options: OptimizeOptions): Optimized {
  const pipeline = new Pipeline(input, options);
  const { fn } = pipeline;
  if (!isReducible(fn)) return { function: fn, inlined: new Set() };

  const limits = { ...INLINE_LIMITS[options.tier], runsOnce: options.runsOnce };
  const inliner = new Inliner(fn, limits, simplifiedCallees(fn, options), options.keepsPolls);
  const inline: Pass = () => inliner.run();

  pipeline.simplify();
  pipeline.repeat(inline);
  pipeline.run(removeChecks);
  pipeline.simplify();

  if (options.tier === "optimized" && hasLoop(fn)) {
    pipeline.repeat(flattenLoops);
    pipeline.run(hoistInvariants);
    if (pipeline.runAndSimplify(peelLoops)) pipeline.runAndSimplify(removeChecks);
    pipeline.runAndSimplify(formSelects);
    pipeline.runAndSimplify(rotateLoops);
    if (!options.keepsPolls) pipeline.runAndSimplify(unrollLoops);
  }

  if (!options.keepsPolls) pipeline.run(placePolls);
  pipeline.run(compact);
  return { function: fn, inlined: inliner.inlined };
}

/** A copy of a function, and the ways to run passes on it. */
class Pipeline {
  readonly fn: HirFunction;
  readonly #options: OptimizeOptions;

  constructor(input: HirFunction, options: OptimizeOptions) {
    this.fn = cloneFunction(input);
    this.#options = options;
    tidy(this.fn);
    if (options.isTimeSliced) markPolls(this.fn);
  }

  run(pass: Pass): boolean {
    checkpointNow();
    const isChanged = pass(this.fn, this.#options) !== false;
    if (isChanged) this.#options.afterPass?.(pass.name, this.fn);
    return isChanged;
  }

  runAndSimplify(pass: Pass): boolean {
    const isChanged = this.run(pass);
    if (isChanged) this.simplify();
    return isChanged;
  }

  repeat(pass: Pass): void {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (!this.runAndSimplify(pass)) return;
    }
  }

  simplify(): void {
    this.run(compact);
    for (let round = 0; ; round++) {
      this.run(numberValues);
      this.run(simplifyCfg);
      if (round > MAX_ROUNDS) return;

      const isSplit = this.run(splitSlots);
      if (!this.run(threadJumps) && !isSplit) return;
    }
  }
}

/** A callee is simplified once, so that its size is a fair guide and each copy of it needs less work. */
function simplifiedCallees(caller: HirFunction, options: OptimizeOptions): (symbol: string) => HirFunction | undefined {
  const bodies = new Map<string, HirFunction | undefined>();

  // A recursive function makes nearly all of its calls itself, so no other caller gains from a copy of it.
  const mayPay = (callee: HirFunction): boolean =>
    sizeOf(callee.blocks) <= MAX_SHRINKAGE * Math.max(INLINE_LIMITS[options.tier].inLoops, TINY_SIZE) &&
    (callee.symbol === caller.symbol || !callsItself(callee));

  const prepare = (callee: HirFunction | undefined): HirFunction | undefined => {
    if (callee === undefined || callee.inline === "never" || !isReducible(callee)) return undefined;
    if (callee.inline === "auto" && !mayPay(callee)) return undefined;
    if (options.isCold?.(callee.symbol)) return undefined;

    const pipeline = new Pipeline(callee, options);
    pipeline.simplify();
    return pipeline.fn;
  };

  return (symbol) => {
    if (!bodies.has(symbol)) bodies.set(symbol, prepare(options.callee(symbol)));
    return bodies.get(symbol);
  };
}

function markPolls(fn: HirFunction): void {
  for (const block of fn.blocks) {
    block.instructions = block.instructions.map((each) =>
      each.op === "poll" ? { ...each, letsOthersRun: true } : each,
    );
  }
}

function isReducible(fn: HirFunction): boolean {
  return new Dominators(fn).isReducible();
}

function hasLoop(fn: HirFunction): boolean {
  return fn.blocks.some(({ id, terminator }) => terminator.edges.some(({ block }) => block.id <= id));
}
