/** Writes one function, or one of its resumers: the control flow, with the other two encoders filling it in. */
import { CompileError, diagnose } from "../../diagnostics/index.ts";
import type { Block, Edge, Instruction, Value } from "../../hir/index.ts";
import { FrameField, RESUMER_SIGNATURE, withBudget } from "../abi.ts";
import { type Assembler, type Label, Op } from "../binary/assembler.ts";
import type { Loop } from "./flow.ts";
import { FRAME, type FrameEncoder } from "./frame-encoder.ts";
import { type FramePlan, loopPoll, type ResumePoint } from "./frames.ts";
import { Locals, NO_LOCAL } from "./locals.ts";
import { type Construct, type Piece, type Route, Structure } from "./structure.ts";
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

interface LoopLabels {
  repeat: Label;
  /** If the loop begins with a poll: the block that its cold path leaves, and the loop around that. */
  cold: Label;
  again: Label;
}

/** How a function is entered and left, calls and fails. Its first parameter, an `i32`, is the convention's own. */
export type Convention = Pick<FrameEncoder, keyof FrameEncoder>;

export class FunctionEncoder {
  readonly #code: Assembler;
  readonly #unit: ModuleContext;
  readonly #plan: FramePlan;
  readonly #structure: Structure;
  readonly #locals: Locals;
  readonly #values: ValueEncoder;
  readonly #frames: Convention;
  readonly #paramCount: number;
  /** The local that says where dispatch pieces send control. */
  readonly #destination: number;
  /** By piece: the block that ends before it. */
  readonly #labels: Int32Array;
  readonly #loopLabels = new Map<Loop, LoopLabels>();

  constructor(
    unit: ModuleContext,
    plan: FramePlan,
    form: Form,
    convention: (locals: Locals, values: ValueEncoder) => Convention,
  ) {
    const { params } = withBudget(form === "body" ? plan.fn.signature : RESUMER_SIGNATURE);

    this.#code = unit.writer.code;
    this.#unit = unit;
    this.#plan = plan;
    this.#structure = new Structure(plan, form === "body" ? null : landingsOf(plan, LANDINGS[form]));
    this.#locals = new Locals(plan, params, form === "body");
    this.#values = new ValueEncoder(unit, plan, this.#locals);
    this.#frames = convention(this.#locals, this.#values);
    this.#paramCount = params.length;
    this.#destination = this.#structure.entersLoops ? this.#locals.add("i32") : NO_LOCAL;
    this.#labels = new Int32Array(this.#structure.pieces.length);
  }

  encode(): void {
    const { types } = this.#locals;
    this.#limit("parameters", this.#paramCount, MAX_PARAMS);
    this.#limit("values in use at once", types.length, MAX_LOCALS);

    const size = this.#unit.writer.define(types.slice(this.#paramCount), () => this.#body());
    this.#limit("bytes of code", size, MAX_BODY_BYTES);
  }

  #body(): void {
    const { pieces, opens } = this.#structure;
    const open: Construct[] = [];

    this.#frames.begin();
    for (let index = 0; index < pieces.length; index++) {
      const constructs = opens[index] ?? [];
      for (let inner = constructs.length - 1; inner >= 0; inner--) {
        this.#open(constructs[inner]);
        open.push(constructs[inner]);
      }

      this.#piece(pieces[index], index);

      for (let last = open.at(-1); last?.end === index + 1; last = open.at(-1)) {
        this.#close(last);
        open.pop();
      }
    }
    this.#frames.finish();
  }

  /**
   * A loop's poll calls the host from outside the loop, and then enters it again. V8 cannot be told that a path is
   * cold, and a call inside the loop would have it keep the loop's variables in memory.
   */
  #open(construct: Construct): void {
    const code = this.#code;
    if (construct.kind === "block") {
      this.#labels[construct.end] = code.block();
      return;
    }

    const polls = loopPoll(this.#plan.flow, construct.loop.header) !== undefined;
    const again = polls ? code.loop() : 0;
    const cold = polls ? code.block() : 0;
    this.#loopLabels.set(construct.loop, { again, cold, repeat: code.loop() });
  }

  #close(construct: Construct): void {
    const code = this.#code;
    code.end();
    if (construct.kind === "block") return;

    const poll = loopPoll(this.#plan.flow, construct.loop.header);
    if (poll === undefined) return;

    code.end();
    this.#frames.coldLoopPoll(poll);
    code.br(this.#labelsOf(construct.loop).again);
    code.end();
  }

  #piece(piece: Piece, index: number): void {
    switch (piece.kind) {
      case "dispatch":
        this.#dispatch(piece.routes, piece.loop !== null);
        break;
      case "landing":
        this.#frames.reload(piece.point);
        this.#setDestination(0);
        break;
      case "code": {
        const { block, from, to } = piece;
        if (piece.isDestination) this.#setDestination(0);
        if (block.id === 0 && from === 0) this.#frames.prologue();

        for (let at = from; at < to; at++) this.#instruction(block.instructions[at], block);

        if (piece.isLast) this.#terminator(block, index);
        else this.#code.br(this.#labels[index + 2]);
        break;
      }
    }
  }

  #dispatch(routes: Map<number, number>, isInLoop: boolean): void {
    const code = this.#code;
    let lowest = Number.MAX_SAFE_INTEGER;
    for (const destination of routes.keys()) lowest = Math.min(lowest, destination);

    if (isInLoop) {
      code.get(this.#destination);
      code.if();
    }
    const unknown = code.block();
    const labels: Label[] = [];
    for (const [destination, piece] of routes) labels[destination - lowest] = this.#labels[piece];

    if (isInLoop) {
      code.get(this.#destination);
    } else {
      code.get(FRAME);
      code.load("i32", FrameField.point);
      if (this.#destination !== NO_LOCAL) code.tee(this.#destination);
    }
    code.computeWith("i32.sub", routes.size === 0 ? 0 : lowest);
    this.#branchTable([...Array.from(labels, (label) => label ?? unknown), unknown]);
    code.end();

    // In a loop, the one destination without a route is the header itself, which comes next.
    if (isInLoop) code.end();
    else code.byte(Op.unreachable);
  }

  #instruction(instruction: Instruction, block: Block): void {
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
        this.#frames.call(instruction);
        break;
      case "check":
        this.#frames.check(instruction);
        break;
      case "poll": {
        const loop = this.#plan.flow.loopOf[block.id];
        if (loop === null || this.#plan.pointAt.get(instruction)?.kind !== "loop") this.#frames.poll(instruction);
        else this.#frames.loopPoll(instruction, this.#labelsOf(loop).cold, this.#makesCalls(loop));
        break;
      }
      default:
        instruction satisfies never;
    }
  }

  #terminator(block: Block, piece: number): void {
    const { terminator } = block;
    const routes = terminator.edges.map((edge) => this.#structure.route(block, edge));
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
        this.#frames.return(terminator.args);
        break;
      case "fail":
        this.#frames.fail(terminator, terminator.args);
        break;
      case "unreachable":
        this.#code.byte(Op.unreachable);
        break;
      default:
        terminator satisfies never;
    }
  }

  #branch(condition: Value, edges: Edge[], routes: Route[], piece: number): void {
    const code = this.#code;
    const falls = routes.map((route) => this.#structure.fallsThrough(piece, route));
    const taken = falls[0] && !falls[1] ? 1 : 0;

    this.#values.push(condition);
    if (taken === 1) code.compute("i32.eqz");
    if (this.#isBare(edges[taken], routes[taken])) {
      code.brIf(this.#labelOf(routes[taken]));
    } else {
      code.if();
      this.#jump(edges[taken], routes[taken], null);
      code.end();
    }
    this.#jump(edges[1 - taken], routes[1 - taken], piece);
  }

  /** An edge that has something to do gets a block of its own, and does it after that. */
  #switch(index: Value, edges: Edge[], routes: Route[]): void {
    const code = this.#code;
    const busy: number[] = [];
    const labels = edges.map((edge, at) => {
      if (this.#isBare(edge, routes[at])) return this.#labelOf(routes[at]);
      busy.push(at);
      return code.block();
    });

    this.#values.push(index);
    this.#branchTable(labels);
    for (const at of busy.reverse()) {
      code.end();
      this.#jump(edges[at], routes[at], null);
    }
  }

  #branchTable(labels: Label[]): void {
    this.#limit("cases in one branch", labels.length, MAX_BRANCH_TABLE);
    this.#code.brTable(labels);
  }

  /** All arguments are pushed before any parameter is set, so the moves cannot disturb each other. */
  #jump(edge: Edge, route: Route, fallingFrom: number | null): void {
    const moved = edge.block.params.filter((param, index) => {
      if (!this.#needsMove(param, edge.args[index])) return false;
      this.#values.push(edge.args[index]);
      return true;
    });
    for (const param of moved.reverse()) this.#values.pop(param);

    if (route.kind === "forward" && route.destination !== 0) this.#setDestination(route.destination);
    if (fallingFrom === null || !this.#structure.fallsThrough(fallingFrom, route)) this.#code.br(this.#labelOf(route));
  }

  #isBare(edge: Edge, route: Route): boolean {
    if (route.kind === "forward" && route.destination !== 0) return false;
    return !edge.block.params.some((param, index) => this.#needsMove(param, edge.args[index]));
  }

  #needsMove(param: Value, arg: Value): boolean {
    const { index } = this.#locals;
    return index[param] !== NO_LOCAL && index[param] !== index[arg];
  }

  #setDestination(destination: number): void {
    if (this.#destination === NO_LOCAL) return;
    this.#code.i32(destination);
    this.#code.set(this.#destination);
  }

  #labelOf(route: Route): Label {
    return route.kind === "back" ? this.#labelsOf(route.loop).repeat : this.#labels[route.piece];
  }

  #labelsOf(loop: Loop): LoopLabels {
    const labels = this.#loopLabels.get(loop);
    if (labels === undefined) throw new Error(`the loop at block ${loop.header.id} is not open`);
    return labels;
  }

  #makesCalls(loop: Loop): boolean {
    const blocks = this.#plan.flow.order.slice(loop.first, loop.last + 1);
    return blocks.some((block) => block.instructions.some(({ op }) => op === "call" || op === "call_indirect"));
  }

  #limit(what: string, count: number, limit: number): void {
    if (count <= limit) return;

    const { site } = this.#plan.fn;
    const message = `'${site.function}' has ${count} ${what}, and WebAssembly allows ${limit}; split it up`;
    throw new CompileError([diagnose(site.source, site.offset, "verify", message)]);
  }
}

function landingsOf(plan: FramePlan, kinds: ResumePoint["kind"][]): Set<ResumePoint> {
  const points = plan.points.filter((point) => point.kind !== "failure");
  return new Set(points.filter((point) => kinds.includes(point.kind) && !(point.kind === "call" && point.isTail)));
}
