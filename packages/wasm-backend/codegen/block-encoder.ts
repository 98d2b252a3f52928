/** Writes the instructions and terminators of blocks. A subclass lays the blocks out, and says how to get to each. */
import { CompileError, checkpoint, diagnose } from "../../diagnostics/index.ts";
import type { Block, Edge, Instruction, Value, ValueType } from "../../hir/index.ts";
import { RESUMER_SIGNATURE, withBudget } from "../abi.ts";
import { type Assembler, type Label, Op } from "../binary/assembler.ts";
import type { FrameEncoder } from "./frame-encoder.ts";
import type { FramePlan, PollInstruction, ResumePoint } from "./frames.ts";
import { Locals, NO_LOCAL } from "./locals.ts";
import type { Form, ModuleContext } from "./unit-context.ts";
import { ValueEncoder } from "./value-encoder.ts";

/** The limits of WebAssembly's JavaScript interface. */
const MAX_PARAMS = 1000;
const MAX_LOCALS = 50_000;
const MAX_BODY_BYTES = 7_654_321;
/** V8's own limit. */
const MAX_BRANCH_TABLE = 65_520;

const LANDINGS: Record<Exclude<Form, "body">, ResumePoint["kind"][]> = {
  calls: ["call", "poll"],
  loops: ["loop"],
  continuation: ["loop", "entry"],
};

/** How a function is entered and left, calls and fails. Its first parameter, an `i32`, is the convention's own. */
export type Convention = Pick<FrameEncoder, keyof FrameEncoder>;

export type MakeConvention = (locals: Locals, values: ValueEncoder) => Convention;

export abstract class BlockEncoder<Route> {
  protected readonly code: Assembler;
  protected readonly plan: FramePlan;
  protected readonly params: ValueType[];
  protected readonly locals: Locals;
  protected readonly frames: Convention;
  readonly #values: ValueEncoder;

  constructor(unit: ModuleContext, plan: FramePlan, form: Form, convention: MakeConvention) {
    this.code = unit.writer.code;
    this.plan = plan;
    this.params = withBudget(form === "body" ? plan.fn.signature : RESUMER_SIGNATURE).params;
    this.locals = new Locals(plan, this.params, form === "body");
    this.#values = new ValueEncoder(unit, plan, this.locals);
    this.frames = convention(this.locals, this.#values);
  }

  protected abstract route(from: Block, edge: Edge): Route;
  /** What a dispatch on the way has to be told, or 0 if the route's label is enough. */
  protected abstract destinationOf(route: Route): number;
  /** Whether it is a back edge that spends patience. */
  protected abstract isWatched(route: Route): boolean;
  protected abstract setDestination(destination: number): void;
  protected abstract labelOf(route: Route): Label;
  protected abstract fallsThrough(piece: number, route: Route): boolean;
  /** The poll that the header of a loop begins with. */
  protected abstract loopPoll(instruction: PollInstruction, header: Block): void;

  /** The locals that follow the parameters. */
  protected declaredLocals(): ValueType[] {
    const { types } = this.locals;
    this.#limit("parameters", this.params.length, MAX_PARAMS);
    this.#limit("values in use at once", types.length, MAX_LOCALS);
    return types.slice(this.params.length);
  }

  protected checkSize(size: number): void {
    this.#limit("bytes of code", size, MAX_BODY_BYTES);
  }

  protected instructions(block: Block, from: number, to: number): void {
    if (block.id === 0 && from === 0) this.frames.prologue();
    for (let at = from; at < to; at++) this.#instruction(block.instructions[at], block);
  }

  #instruction(instruction: Instruction, block: Block): void {
    checkpoint();
    switch (instruction.op) {
      case "const":
      case "slot":
      case "data":
      case "function":
        break;
      case "compute":
      case "select":
      case "load":
        this.#values.define(instruction);
        break;
      case "store":
        this.#values.store(instruction);
        break;
      case "copy":
        this.#values.copy(instruction.args);
        break;
      case "fill":
        this.#values.fill(instruction.args);
        break;
      case "call":
      case "call_indirect":
        this.frames.call(instruction);
        break;
      case "check":
        this.frames.check(instruction);
        break;
      case "poll":
        if (this.plan.pointAt.get(instruction)?.kind === "loop") this.loopPoll(instruction, block);
        else this.frames.poll(instruction);
        break;
      default:
        instruction satisfies never;
    }
  }

  protected terminator(block: Block, piece: number): void {
    const { terminator } = block;
    const routes = terminator.edges.map((edge) => this.route(block, edge));
    switch (terminator.op) {
      case "jump":
        this.#jump(terminator.edges[0], routes[0], piece);
        break;
      case "branch":
        this.#branch(terminator.args[0], terminator.edges, routes, piece);
        break;
      case "switch":
        this.#switch(terminator.args[0], terminator.edges, routes);
        break;
      case "return":
        this.frames.return(terminator.args);
        break;
      case "fail":
        this.frames.fail(terminator, terminator.args);
        break;
      case "unreachable":
        this.code.byte(Op.unreachable);
        break;
      default:
        terminator satisfies never;
    }
  }

  #branch(condition: Value, edges: Edge[], routes: Route[], piece: number): void {
    const code = this.code;
    const falls = routes.map((route) => this.fallsThrough(piece, route));
    const taken = falls[0] && !falls[1] ? 1 : 0;

    this.#values.push(condition);
    if (taken === 1) code.compute("i32.eqz");
    if (this.#isBare(edges[taken], routes[taken])) {
      code.brIf(this.labelOf(routes[taken]));
    } else {
      code.if();
      this.#jump(edges[taken], routes[taken], null);
      code.end();
    }
    this.#jump(edges[1 - taken], routes[1 - taken], piece);
  }

  /** An edge that has something to do gets a block of its own, and does it after that. */
  #switch(index: Value, edges: Edge[], routes: Route[]): void {
    const code = this.code;
    const busy: number[] = [];
    const labels = edges.map((edge, at) => {
      if (this.#isBare(edge, routes[at])) return this.labelOf(routes[at]);
      busy.push(at);
      return code.block();
    });

    this.#values.push(index);
    this.branchTable(labels);
    for (const at of busy.reverse()) {
      code.end();
      this.#jump(edges[at], routes[at], null);
    }
  }

  protected branchTable(labels: Label[]): void {
    this.#limit("cases in one branch", labels.length, MAX_BRANCH_TABLE);
    this.code.brTable(labels);
  }

  /** All arguments are pushed before any parameter is set, so the moves cannot disturb each other. */
  #jump(edge: Edge, route: Route, fallingFrom: number | null): void {
    const { params } = edge.block;
    for (let at = 0; at < params.length; at++) {
      if (this.#needsMove(params[at], edge.args[at])) this.#values.push(edge.args[at]);
    }
    for (let at = params.length - 1; at >= 0; at--) {
      if (this.#needsMove(params[at], edge.args[at])) this.#values.pop(params[at]);
    }

    if (this.isWatched(route)) this.frames.turnWithoutPoll();
    const destination = this.destinationOf(route);
    if (destination !== 0) this.setDestination(destination);
    if (fallingFrom === null || !this.fallsThrough(fallingFrom, route)) this.code.br(this.labelOf(route));
  }

  #isBare(edge: Edge, route: Route): boolean {
    if (this.destinationOf(route) !== 0 || this.isWatched(route)) return false;
    return !edge.block.params.some((param, index) => this.#needsMove(param, edge.args[index]));
  }

  #needsMove(param: Value, arg: Value): boolean {
    const { index } = this.locals;
    return index[param] !== NO_LOCAL && index[param] !== index[arg];
  }

  #limit(what: string, count: number, limit: number): void {
    if (count <= limit) return;

    const { site } = this.plan.fn;
    const message = `'${site.function}' has ${count} ${what}, and WebAssembly allows ${limit}; split it up`;
    throw new CompileError([diagnose(site.source, site.offset, "verify", message)]);
  }
}

/** The points at which a resumer can be entered, and null for the ordinary body. */
export function landingsOf(plan: FramePlan, form: Form): Set<ResumePoint> | null {
  if (form === "body") return null;

  const kinds = LANDINGS[form];
  const points = plan.points.filter((point) => point.kind !== "failure");
  return new Set(points.filter((point) => kinds.includes(point.kind) && !(point.kind === "call" && point.isTail)));
}
