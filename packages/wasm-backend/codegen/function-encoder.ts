/** Writes one function, or one of its resumers, as nested blocks and loops. */
import type { Block, Edge } from "../../hir/index.ts";
import { FrameField } from "../abi.ts";
import { type Label, Op } from "../binary/assembler.ts";
import type { ModuleWriter } from "../binary/module-writer.ts";
import { BlockEncoder, landingsOf, type MakeConvention } from "./block-encoder.ts";
import type { Loop } from "./flow.ts";
import { FRAME } from "./frame-encoder.ts";
import { type FramePlan, loopPoll, type PollInstruction } from "./frames.ts";
import { NO_LOCAL } from "./locals.ts";
import { type Construct, type Piece, type Route, Structure } from "./structure.ts";
import type { Form, ModuleContext } from "./unit-context.ts";

interface LoopLabels {
  repeat: Label;
  /** If the loop begins with a poll: the block that its cold path leaves, and the loop around that. */
  cold: Label;
  again: Label;
}

export class FunctionEncoder extends BlockEncoder<Route> {
  readonly #writer: ModuleWriter;
  readonly #structure: Structure;
  /** The local that says where dispatch pieces send control. */
  readonly #destination: number;
  /** By piece: the block that ends before it. */
  readonly #labels: Int32Array;
  readonly #loopLabels = new Map<Loop, LoopLabels>();

  constructor(unit: ModuleContext, plan: FramePlan, form: Form, convention: MakeConvention) {
    super(unit, plan, form, convention);
    this.#writer = unit.writer;
    this.#structure = new Structure(plan, landingsOf(plan, form));
    this.#destination = this.#structure.entersLoops ? this.locals.add("i32") : NO_LOCAL;
    this.#labels = new Int32Array(this.#structure.pieces.length);
  }

  encode(): void {
    this.checkSize(this.#writer.define(this.declaredLocals(), () => this.#body()));
  }

  #body(): void {
    const { pieces, opens } = this.#structure;
    const open: Construct[] = [];

    this.frames.begin();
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
    this.frames.finish();
  }

  /**
   * A loop's poll calls the host from outside the loop, and then enters it again. V8 cannot be told that a path is
   * cold, and a call inside the loop would have it keep the loop's variables in memory.
   */
  #open(construct: Construct): void {
    const code = this.code;
    if (construct.kind === "block") {
      this.#labels[construct.end] = code.block();
      return;
    }

    const polls = loopPoll(this.plan.flow, construct.loop.header) !== undefined;
    const again = polls ? code.loop() : 0;
    const cold = polls ? code.block() : 0;
    this.#loopLabels.set(construct.loop, { again, cold, repeat: code.loop() });
  }

  #close(construct: Construct): void {
    const code = this.code;
    code.end();
    if (construct.kind === "block") return;

    const poll = loopPoll(this.plan.flow, construct.loop.header);
    if (poll === undefined) return;

    code.end();
    this.frames.coldLoopPoll(poll);
    code.br(this.#labelsOf(construct.loop).again);
    code.end();
  }

  #piece(piece: Piece, index: number): void {
    switch (piece.kind) {
      case "dispatch":
        this.#dispatch(piece.routes, piece.loop !== null);
        break;
      case "landing":
        this.frames.reload(piece.point);
        this.setDestination(0);
        break;
      case "code": {
        const { block, from, to } = piece;
        if (piece.isDestination) this.setDestination(0);
        this.instructions(block, from, to);

        if (piece.isLast) this.terminator(block, index);
        else this.code.br(this.#labels[index + 2]);
        break;
      }
    }
  }

  #dispatch(routes: Map<number, number>, isInLoop: boolean): void {
    const code = this.code;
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
    this.branchTable([...Array.from(labels, (label) => label ?? unknown), unknown]);
    code.end();

    // In a loop, the one destination without a route is the header itself, which comes next.
    if (isInLoop) code.end();
    else code.byte(Op.unreachable);
  }

  protected route(from: Block, edge: Edge): Route {
    return this.#structure.route(from, edge);
  }

  protected destinationOf(route: Route): number {
    return route.kind === "forward" ? route.destination : 0;
  }

  protected isWatched(route: Route): boolean {
    return route.kind === "back" && this.frames.isWatched && !loopPoll(this.plan.flow, route.loop.header);
  }

  protected fallsThrough(piece: number, route: Route): boolean {
    return this.#structure.fallsThrough(piece, route);
  }

  protected loopPoll(instruction: PollInstruction, header: Block): void {
    const loop = this.plan.flow.loopOf[header.id] as Loop;
    this.frames.loopPoll(instruction, this.#labelsOf(loop).cold, this.#makesCalls(loop));
  }

  protected setDestination(destination: number): void {
    if (this.#destination === NO_LOCAL) return;
    this.code.i32(destination);
    this.code.set(this.#destination);
  }

  protected labelOf(route: Route): Label {
    return route.kind === "back" ? this.#labelsOf(route.loop).repeat : this.#labels[route.piece];
  }

  #labelsOf(loop: Loop): LoopLabels {
    const labels = this.#loopLabels.get(loop);
    if (labels === undefined) throw new Error(`the loop at block ${loop.header.id} is not open`);
    return labels;
  }

  #makesCalls(loop: Loop): boolean {
    const blocks = this.plan.flow.order.slice(loop.first, loop.last + 1);
    return blocks.some((block) => block.instructions.some(({ op }) => op === "call" || op === "call_indirect"));
  }
}
