/**
 * Writes a function that is too large for WebAssembly as several, its sections, which have its signature and its locals.
 *
 * Control passes from one to another by a tail call, and the locals by the module's globals. Nothing else runs in
 * between, so the function still has one native frame, and the same points and saved frames as if it were whole.
 *
 * A section is a loop around a dispatch. Whatever is not a forward jump within it sets a destination and goes there.
 * A point's destination is its id, and pieces are numbered after the points.
 */
import type { Block, Edge, Instruction, Signature, Terminator } from "../../hir/index.ts";
import { FrameField, RESUMER_SIGNATURE, withBudget } from "../abi.ts";
import { type Label, Op } from "../binary/assembler.ts";
import { BlockEncoder, landingsOf, type MakeConvention } from "./block-encoder.ts";
import { FRAME } from "./frame-encoder.ts";
import type { FramePlan, PollInstruction } from "./frames.ts";
import { layOutRow, type Piece, type Row } from "./sections.ts";
import type { Form, UnitContext } from "./unit-context.ts";

/** A route is the index of a piece. */
export class SectionEncoder extends BlockEncoder<number> {
  readonly #unit: UnitContext;
  readonly #isResumer: boolean;
  readonly #signature: Signature;
  readonly #row: Row;
  readonly #destination: number;
  /** By piece: the block that ends before it. */
  readonly #labels: Int32Array;
  /** By declared local. */
  #globals: number[] = [];
  /** By section: its function. */
  #sections: number[] = [];
  /** The piece being written, the end of its section, and the loop that leads back to the section's dispatch. */
  #current = 0;
  #end = 0;
  #dispatch: Label = 0;

  constructor(unit: UnitContext, plan: FramePlan, form: Form, convention: MakeConvention) {
    super(unit, plan, form, convention);
    this.#unit = unit;
    this.#isResumer = form !== "body";
    this.#signature = withBudget(this.#isResumer ? RESUMER_SIGNATURE : plan.fn.signature);
    this.#row = layOutRow(plan, landingsOf(plan, form));
    this.#destination = this.locals.add("i32");
    this.#labels = new Int32Array(this.#row.pieces.length);
  }

  encode(): void {
    const { writer, routines } = this.#unit;
    const { bounds } = this.#row;
    const locals = this.declaredLocals();

    this.#globals = locals.map((type) => writer.global(type));
    this.#sections = bounds
      .slice(1)
      .map((end, index) => routines.add(this.#signature, locals, () => this.#section(bounds[index], end)));
    writer.define(locals, () => this.#enter());
  }

  protected route(_: Block, { block }: Edge): number {
    return this.#row.blockStarts[block.id];
  }

  protected destinationOf(piece: number): number {
    return this.#isAhead(piece) ? 0 : this.#numberOf(piece);
  }

  protected setDestination(destination: number): void {
    this.code.i32(destination);
    this.code.set(this.#destination);
  }

  protected labelOf(piece: number): Label {
    return this.#isAhead(piece) ? this.#labels[piece] : this.#dispatch;
  }

  /** Only a guest's own functions are this large, and their loops poll. */
  protected isWatched(): boolean {
    return false;
  }

  protected fallsThrough(from: number, piece: number): boolean {
    return piece === from + 1 && piece < this.#end;
  }

  protected loopPoll(instruction: PollInstruction): void {
    const { code, frames } = this;
    const passed = code.block();
    const again = code.loop();
    frames.loopPoll(instruction, code.block(), true);
    code.br(passed);
    code.end();
    frames.coldLoopPoll(instruction);
    code.br(again);
    code.end();
    code.end();
  }

  #isAhead(piece: number): boolean {
    return piece > this.#current && piece < this.#end;
  }

  #numberOf(piece: number): number {
    return this.plan.points.length + piece;
  }

  /** The function itself only finds the section to begin in. */
  #enter(): void {
    const { code } = this;
    const { pieces, bounds } = this.#row;
    if (!this.#isResumer) {
      this.setDestination(this.#numberOf(0));
      this.#leave([this.#numberOf(1)]);
      return;
    }

    code.get(FRAME);
    code.load("i32", FrameField.point);
    code.set(this.#destination);

    const lastLanding = (end: number, index: number): number =>
      pieces.slice(bounds[index], end).findLast((piece) => piece.kind === "landing")?.point.id ?? -1;
    this.#leave(bounds.slice(1).map((end, index) => lastLanding(end, index) + 1));
  }

  /** Goes on in the first section whose entry in `limits` is above the destination. */
  #leave(limits: number[]): void {
    const { code, params } = this;
    for (const [index, global] of this.#globals.entries()) {
      code.get(params.length + index);
      code.op(Op.globalSet, global);
    }
    for (const [index, limit] of limits.entries()) {
      code.get(this.#destination);
      code.computeWith("i32.lt_u", limit);
      code.if();
      for (const param of params.keys()) code.get(param);
      code.call(this.#sections[index], true);
      code.end();
    }
    code.byte(Op.unreachable);
  }

  #section(start: number, end: number): void {
    const { code, frames } = this;
    const { pieces, bounds } = this.#row;
    for (const [index, global] of this.#globals.entries()) {
      code.op(Op.globalGet, global);
      code.set(this.params.length + index);
    }

    frames.begin(placesIn(pieces.slice(start, end)));
    const elsewhere = code.block();
    this.#dispatch = code.loop();
    this.#end = end;
    for (let index = end - 1; index >= start; index--) this.#labels[index] = code.block();

    this.#dispatchPoints(start, end);
    this.#dispatchFrom(this.#numberOf(start), [...this.#labels.subarray(start, end), elsewhere]);
    for (this.#current = start; this.#current < end; this.#current++) {
      code.end();
      this.#piece(pieces[this.#current], this.#current);
    }

    code.end();
    code.end();
    this.#leave(bounds.slice(1).map((bound) => this.#numberOf(bound)));
    frames.finish();
  }

  #dispatchPoints(start: number, end: number): void {
    const other = this.code.block();
    const labels: Label[] = [];
    let lowest: number | undefined;
    for (let index = start; index < end; index++) {
      const piece = this.#row.pieces[index];
      if (piece.kind !== "landing") continue;
      lowest ??= piece.point.id;
      labels[piece.point.id - lowest] = this.#labels[index];
    }
    this.#dispatchFrom(lowest ?? 0, [...Array.from(labels, (label) => label ?? other), other]);
    this.code.end();
  }

  #dispatchFrom(lowest: number, labels: Label[]): void {
    this.code.get(this.#destination);
    this.code.computeWith("i32.sub", lowest);
    this.branchTable(labels);
  }

  #piece(piece: Piece, index: number): void {
    if (piece.kind === "landing") {
      this.frames.reload(piece.point);
      return;
    }

    this.instructions(piece.block, piece.from, piece.to);
    if (piece.isLast) {
      this.terminator(piece.block, index);
      return;
    }

    const next = index + (this.#row.pieces[index + 1].kind === "landing" ? 2 : 1);
    if (!this.#isAhead(next)) this.setDestination(this.#numberOf(next));
    this.code.br(this.labelOf(next));
  }
}

function* placesIn(pieces: Piece[]): Generator<Instruction | Terminator> {
  for (const piece of pieces) {
    if (piece.kind === "landing") continue;
    yield* piece.block.instructions.slice(piece.from, piece.to);
    if (piece.isLast) yield piece.block.terminator;
  }
}
