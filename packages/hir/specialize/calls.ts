/** Replaces a site with its chain of cases, and a call of a known function with its body. */
import { Layout } from "../dynamic/layout.ts";
import { CALL_SIGNATURE } from "../dynamic/services.ts";
import { Types } from "../dynamic/type-sets.ts";
import type { Signature, Site, Value } from "../ir.ts";
import type { Evaluator } from "./evaluator.ts";
import { Checkpoint } from "./fallback.ts";
import { type Continuation, callersOf, Frame, type Origin } from "./frame.ts";
import type { Graph } from "./graph.ts";
import type { GuessKind } from "./guesses.ts";
import { Budget } from "./inlining.ts";
import type { Arrival, Path } from "./path.ts";
import type { Speculation } from "./speculation.ts";
import { type CallShape, type Step, shared } from "./steps.ts";
import { type Code, hasRun, isOpen, readWord } from "./surroundings.ts";

/** Longer than a language lets a chain grow. One that has been overwritten may be a circle. */
const MAX_CASES = 8;

/** A call in a function that is being copied. */
interface Call {
  frame: Frame;
  signature: Signature;
  origin: Origin;
  /** Where its results go, which after a tail call is where the frame's own would. */
  continuation: Continuation | null;
  /** The innermost guest frame that a trace shows while it runs. */
  caller: Site | null;
  site: Site;
}

export class Calls {
  /** Whether any call is left that could run for long. */
  hasEmitted = false;

  /** Whether a recursive call has been left since the last site that has run. Nothing after it runs on the way down. */
  #awaitsReturn = false;
  readonly #evaluator: Evaluator;
  readonly #budget: Budget;
  readonly #graph: Graph;
  readonly #path: Path;
  readonly #speculation: Speculation;
  readonly #memory: DataView;

  constructor(evaluator: Evaluator, path: Path, speculation: Speculation) {
    this.#evaluator = evaluator;
    this.#graph = path.graph;
    this.#path = path;
    this.#speculation = speculation;
    this.#memory = speculation.surroundings.memory;
    this.#budget = new Budget(path.graph.fn, speculation.surroundings);
  }

  /** Returns the paths that come back from the call, each with its results. */
  run(frame: Frame, step: Step, { symbol, signature, isTail, site }: CallShape): Arrival[] {
    const graph = this.#graph;
    const path = this.#path;
    const point = step.instruction;
    if (step.op === "rare") {
      const isCertain = frame.origin?.block === graph.block;
      return !isCertain && this.#fallsBack("common", frame.origin, frame.siteOf(site)) ? [] : [path.leave([])];
    }

    const args = frame.operands(step.args);
    const target = symbol === undefined ? (args.shift() as Value) : frame.slotOf(symbol);
    const returns: Arrival[] = [];
    const continuation = isTail ? frame.continuation : { frame, point, returns, callers: undefined };
    const caller = frame.isGuest && !isTail ? frame.siteOf(site) : frame.caller;
    const origin = frame.origin ?? { point, block: graph.block, site: 0, first: 0, endings: null, continuation };
    const call: Call = { frame, signature, origin, continuation, caller, site: caller ?? site };

    const slot = graph.constantOf(target);
    if (frame.isGuest && typeof slot === "number" && !path.checkpoint?.isAtCall) {
      path.checkpoint = new Checkpoint(graph, callersOf(continuation), { slot, signature, args });
    }

    const first = graph.constantOf(args[0]);
    if (frame.isGuest && step.op === "site" && typeof first === "number") this.#site(call, first >>> 0, args);
    else if (symbol === undefined && frame.nextCase !== 0 && first === (frame.nextCase | 0)) this.#nextCase(call, args);
    else this.#invoke(call, target, args);
    return returns;
  }

  #site(call: Call, site: number, args: Value[]): void {
    const first = readWord(this.#memory, site + Layout.Site.first);
    call.origin.site = site;
    call.origin.first = first;

    if (first === site) {
      const isExpected = this.#awaitsReturn || hasRun(this.#memory, site);
      if (isExpected || !this.#fallsBack("unreached", call.origin, call.site)) this.#generic(call, args);
      return;
    }
    this.#awaitsReturn = false;

    // Classes that inherit a method each have a case for it, and share one copy.
    const endings = readWord(this.#memory, first + Layout.Case.next) === site ? null : new Map<number, Arrival[]>();
    call.origin.endings = endings;
    this.#case(call, first, 0, args);
    call.origin.endings = null;

    for (const [slot, arrivals] of endings ?? []) {
      const target = this.#graph.constant("i32", slot);
      this.#invoke({ ...call, signature: shared(CALL_SIGNATURE) }, target, this.#path.merge(arrivals));
    }
  }

  #nextCase(call: Call, args: Value[]): void {
    const { nextCase, position } = call.frame;
    if (nextCase !== call.origin.site && position < MAX_CASES) this.#case(call, nextCase, position + 1, args);
    else if (isOpen(this.#memory, call.origin.site) || !this.#fallsBack("cases", call.origin, call.site)) {
      this.#generic(call, args, nextCase === call.origin.site);
    }
  }

  #case(call: Call, address: number, position: number, args: Value[]): void {
    const graph = this.#graph;
    const slot = readWord(this.#memory, address + Layout.Case.handler);
    const code = this.#speculation.surroundings.codeAt(slot);
    if (code === undefined || !this.#budget.admitsHandler(code, call.signature, call.frame)) {
      this.#generic(call, args);
      return;
    }

    const frame = this.#frameFor(call, code);
    frame.nextCase = readWord(this.#memory, address + Layout.Case.next);
    frame.position = position;
    frame.isRestAlike = this.#isRestAlike(call.origin.site, frame.nextCase, slot);
    this.#evaluator.runFunction(frame, args.with(0, graph.constant("i32", address)));
  }

  #isRestAlike(site: number, next: number, handler: number): boolean {
    for (let count = 0; count < MAX_CASES && next !== site; count++) {
      if (readWord(this.#memory, next + Layout.Case.handler) !== handler) return false;
      next = readWord(this.#memory, next + Layout.Case.next);
    }
    return next === site;
  }

  /** Runs the chain as it is by then. If the known cases `haveMissed`, and none has been added, that is just the hook. */
  #generic(call: Call, args: Value[], haveMissed = false): void {
    const graph = this.#graph;
    const site = graph.constant("i32", call.origin.site);
    let start = this.#load(site, Layout.Site.first);
    if (haveMissed) {
      const isUnchanged = graph.apply("i32.eq", [start, graph.constant("i32", call.origin.first)]);
      start = this.#path.select(isUnchanged, site, start);
    }
    this.#emit(call, this.#load(start, Layout.Case.handler), args.with(0, start));
  }

  #load(base: Value, offset: number): Value {
    const result = this.#graph.newValue("i32");
    this.#graph.add({ op: "load", args: [base], results: [result], operator: "i32.load", offset });
    return result;
  }

  #invoke(call: Call, target: Value, args: Value[]): void {
    const slot = this.#graph.constantOf(target);
    const code = typeof slot === "number" ? this.#speculation.surroundings.codeAt(slot) : undefined;
    const { endings, continuation } = call.origin;
    const isEnding =
      endings !== null && continuation === call.continuation && code !== undefined && code.linkage !== null;

    if (isEnding && call.signature === shared(CALL_SIGNATURE)) {
      endings.set(Number(slot), [...(endings.get(Number(slot)) ?? []), this.#path.leave(args)]);
    } else if (
      code !== undefined &&
      this.#budget.admits(code, call.signature, call.frame, this.#evaluator.loops.depth)
    ) {
      this.#evaluator.runFunction(this.#frameFor(call, code), args);
    } else {
      this.#emit(call, target, args);
      if (code !== undefined && call.continuation !== null && call.frame.copiesOf(code) > 0) this.#awaitsReturn = true;
    }
  }

  #frameFor({ frame: parent, continuation, caller, origin }: Call, code: Code): Frame {
    const frame = new Frame(this.#graph, code, parent);
    frame.continuation = continuation;
    frame.caller = caller;
    if (!frame.isGuest) frame.origin = origin;
    return frame;
  }

  #emit({ signature, continuation, site }: Call, target: Value, args: Value[]): void {
    const graph = this.#graph;
    const results = signature.results.map((type) => graph.newValue(type, Types.any));
    const isTail = continuation === null;
    const slot = graph.constantOf(target);
    const direct = typeof slot === "number" ? this.#speculation.surroundings.directCall(slot) : undefined;

    if (direct !== undefined && shared(direct.signature) === signature) {
      graph.add({ op: "call", args: args.slice(), results, symbol: direct.symbol, site, isTail });
    } else {
      graph.add({ op: "call_indirect", args: [target, ...args], results, signature, site, isTail });
    }

    if (direct?.allocates) {
      this.#path.noteAllocation(results[0]);
    } else {
      this.hasEmitted = true;
      this.#path.clobber();
    }

    if (continuation === null) graph.block.terminator = { op: "return", args: results.slice(), edges: [] };
    else continuation.returns.push(this.#path.leave(results.slice()));
  }

  /** Ends the path, if it can fall back and that has not failed here before. */
  #fallsBack(kind: GuessKind, origin: Origin | null, site: Site): boolean {
    if (origin === null || this.#path.checkpoint === null) return false;

    const guess = this.#speculation.guess(kind, origin.point, origin.first);
    if (guess !== undefined) this.#path.fallBack(guess, site);
    return guess !== undefined;
  }
}
