/** Lowers one function: its control flow and calls here, and the steps that only compute in `steps.ts`. */
import {
  type Body,
  type FunctionInstance,
  type FunctionType,
  isSlice,
  type Operand,
  type Step,
  type StepOf,
} from "../../typed-ast/index.ts";
import type { Block, HirFunction, Value } from "../ir.ts";
import { abiOf, shapeOf } from "./abi.ts";
import { integerOf, wordOf } from "./arithmetic/scalars.ts";
import { isAddress } from "./constants.ts";
import { Emitter, type Linker } from "./emitter.ts";
import { Results } from "./results.ts";
import { lowerValueStep } from "./steps.ts";
import { addressOf, type Held, inMemory, inParts, type Location, NOTHING, partsOf, write } from "./storage.ts";
import { dispatch, type Target } from "./switches.ts";
import { Usages } from "./usage.ts";

/** Where a `break` goes. A large value is written to `location`, and a small one is the block's parameters. */
interface Exit {
  block: Block;
  location: Location | null;
}

export function lowerFunction(instance: FunctionInstance, linker: Linker): HirFunction {
  return new FunctionLowering(instance, linker).run();
}

class FunctionLowering {
  readonly #instance: FunctionInstance;
  readonly #e: Emitter;
  readonly #usages: Usages;
  readonly #results: Results;
  readonly #params: Held[] = [];
  readonly #exits = new Map<Step, Exit>();

  constructor(instance: FunctionInstance, linker: Linker) {
    this.#instance = instance;
    this.#usages = new Usages(instance.body());
    this.#e = new Emitter(instance, linker);

    const abi = abiOf(instance.type);
    const incoming = this.#e.incoming(abi);
    const nextLocation = (): Location => ({ base: incoming.shift() as Value, offset: 0 });
    this.#results = new Results(this.#e, this.#usages, abi.result.parts ? null : nextLocation());
    for (const { parts } of abi.params) {
      this.#params.push(parts ? inParts(incoming.splice(0, parts.length)) : inMemory(nextLocation(), true));
    }
  }

  run(): HirFunction {
    if (this.#usages.hasCalls) this.#e.poll(this.#e.site());
    this.#body(this.#instance.body());
    return this.#e.finish();
  }

  #body(body: Body): void {
    for (const step of body) {
      this.#e.at = step.at;
      const held = this.#step(step);
      if (held) this.#results.define(step, held);
    }
  }

  #step(step: Step): Held | undefined {
    const e = this.#e;
    switch (step.op) {
      case "param":
        return this.#params[step.index];
      case "call":
        return this.#call(step);
      case "block":
        return this.#block(step);
      case "check":
        e.check(this.#results.scalar(step.condition), ...this.#message(step), e.site());
        break;
      case "fail":
        e.fail(...this.#message(step), e.site());
        break;
      case "break": {
        const { block, location } = this.#exits.get(step.target) as Exit;
        e.jump(block, this.#deliver(step.value, location));
        break;
      }
      case "return":
        e.return(this.#deliver(step.value, this.#results.returned));
        break;
      case "loop":
        this.#loop(step);
        break;
      case "if":
        this.#if(step);
        break;
      case "switch":
        this.#switch(step);
        break;
      default:
        return lowerValueStep(e, this.#results, step);
    }
    return undefined;
  }

  /** The parts of a small value, or none after writing a large one. */
  #deliver(value: Operand, location: Location | null): Value[] {
    if (!location) return this.#results.parts(value);
    write(this.#e, value.type, this.#results.held(value), location);
    return [];
  }

  #message({ message, args }: StepOf<"check" | "fail">): [string, Value[]] {
    const values: Value[] = [];
    let next = 0;
    const template = message.replaceAll("{}", (placeholder) => {
      const arg = args[next++];
      if (!arg) return placeholder;
      if (isSlice(arg.type)) {
        values.push(...this.#results.parts(arg));
        return "{s}";
      }
      values.push(wordOf(this.#e, this.#results.typed(arg))[0]);
      return integerOf(arg.type).signed ? "{i}" : "{u}";
    });
    return [template, values];
  }

  #call(step: StepOf<"call">): Held {
    const e = this.#e;
    const results = this.#results;
    const { callee } = step;
    const direct = directCallee(callee);
    const type = (callee.type.kind === "pointer" ? callee.type.pointee : callee.type) as FunctionType;
    const abi = abiOf(direct?.type ?? type);

    const location = abi.result.parts ? null : results.homeOf(step);
    const args = location ? [addressOf(e, location)] : [];
    for (const [index, arg] of step.args.entries()) {
      const { type, parts } = abi.params[index];
      if (parts) args.push(...partsOf(e, type, results.held(arg)));
      else args.push(addressOf(e, results.location(arg)));
    }

    const values = direct
      ? e.call(e.linker.use(direct), abi.signature.results, e.outgoing(abi, args), e.site())
      : e.callIndirect(abi.signature, results.scalar(callee), e.outgoing(abi, args), e.site());
    if (step.type.kind === "noreturn") e.unreachable();
    return location ? inMemory(location) : inParts(values);
  }

  #block(step: StepOf<"block">): Held {
    const e = this.#e;
    const outer = e.frame;
    if (step.inlined)
      e.frame = { function: step.inlined.name, source: step.inlined.source, offset: 0, caller: e.site() };
    const held = this.#blockBody(step);
    e.frame = outer;
    return held;
  }

  #blockBody(step: StepOf<"block">): Held {
    const e = this.#e;
    const { parts, isSmall } = shapeOf(step.type);
    const { breaks } = this.#usages.of(step);
    const last = step.body.at(-1);

    if (breaks === 0) {
      this.#body(step.body);
      return NOTHING;
    }
    if (breaks === 1 && isSmall && last?.op === "break" && last.target === step) {
      this.#body(step.body.slice(0, -1));
      return inParts(this.#results.parts(last.value));
    }

    const location = isSmall ? null : this.#results.homeOf(step);
    const block = e.newBlock(isSmall ? parts?.map((part) => part.type) : []);
    this.#exits.set(step, { block, location });
    this.#body(step.body);

    if (block.params.length === 0) e.jump(block);
    else e.unreachable();
    e.enter(block);
    return location ? inMemory(location) : inParts([...block.params]);
  }

  #loop(step: StepOf<"loop">): void {
    const e = this.#e;
    const header = e.newBlock();
    e.jump(header);
    e.switchTo(header);
    e.poll(e.site());
    this.#body(step.body);
    e.jump(header);
  }

  #if(step: StepOf<"if">): void {
    const e = this.#e;
    const condition = this.#results.scalar(step.condition);
    this.#alternatives([step.ifTrue, step.ifFalse], ([ifTrue, ifFalse]) => {
      if (ifTrue === ifFalse) e.jump(ifTrue);
      else e.branch(condition, ifTrue, ifFalse);
    });
  }

  #switch(step: StepOf<"switch">): void {
    const e = this.#e;
    const value = wordOf(e, this.#results.typed(step.value));
    this.#alternatives([...step.cases.map(({ body }) => body), step.otherwise], (blocks) => {
      const targets = step.cases.flatMap(({ ranges }, index) => {
        return ranges.map((range): Target => ({ ...range, block: blocks[index] }));
      });
      dispatch(e, integerOf(step.value.type), value, targets, blocks[step.cases.length]);
    });
  }

  /** `choose` is given the block that starts each body. A body that only goes somewhere else gets none of its own. */
  #alternatives(bodies: Body[], choose: (blocks: Block[]) => void): void {
    const e = this.#e;
    const after = e.newBlock();
    const shortcuts = bodies.map((body) => (body.length === 0 ? after : this.#bareExit(body[0])));
    const blocks = shortcuts.map((shortcut) => shortcut ?? e.newBlock());
    choose(blocks);

    for (const [index, body] of bodies.entries()) {
      if (shortcuts[index]) continue;
      e.enter(blocks[index]);
      this.#body(body);
      if (e.isReachable) e.jump(after);
    }
    e.enter(after);
  }

  #bareExit(step: Step): Block | undefined {
    if (step.op !== "break" || step.value.type.kind !== "void") return undefined;
    return this.#exits.get(step.target)?.block;
  }
}

/** The function that a constant is, or points to with the same type. */
function directCallee(callee: Operand): FunctionInstance | undefined {
  if (callee.op !== "const") return undefined;
  if (callee.type.kind !== "pointer") return callee.value as FunctionInstance;

  const base = isAddress(callee.value) ? callee.value.base : null;
  return base?.kind === "instance" && base.type === callee.type.pointee ? base : undefined;
}
