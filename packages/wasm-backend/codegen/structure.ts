/**
 * The structurer: lays a function out as a row of pieces, and nests WebAssembly's blocks and loops around them.
 *
 * A forward edge leaves a `block` that ends just before its target, and a back edge repeats a `loop`. Whatever enters
 * a loop in the middle (a resumer on its way to a point, or an irreducible edge) sets a destination number, goes in by
 * the header, and is sent on by the dispatch piece there.
 */
import type { Block, Edge } from "../../hir/index.ts";
import type { Loop } from "./flow.ts";
import { type FramePlan, loopPoll, type ResumePoint } from "./frames.ts";

export type Piece =
  /** Instructions `from` up to `to`. It ends with the terminator, or else by jumping over the landing after it. */
  | { kind: "code"; block: Block; from: number; to: number; isLast: boolean; isDestination: boolean }
  /** Reloads a frame, and falls into the next piece. */
  | { kind: "landing"; point: ResumePoint }
  /** For each destination within a loop, or within the function, the piece to go to next. */
  | { kind: "dispatch"; loop: Loop | null; routes: Map<number, number> };

export type Construct =
  /** `end` is the first piece after it. */
  { kind: "block"; end: number } | { kind: "loop"; loop: Loop; end: number };

export type Route = { kind: "forward"; piece: number; destination: number } | { kind: "back"; loop: Loop };

export class Structure {
  readonly pieces: Piece[] = [];
  /** By piece: what opens before it, innermost first. */
  readonly opens: (Construct[] | undefined)[] = [];
  /** Whether any loop has a dispatch piece. */
  entersLoops = false;

  readonly #plan: FramePlan;
  readonly #blockStarts: Int32Array;
  readonly #loopStarts = new Map<Loop, number>();
  readonly #loopsEndingAt: (Loop[] | undefined)[] = [];
  readonly #dispatches = new Map<Loop | null, Map<number, number>>();
  readonly #sideEntries = new Set<Block>();

  /** `landings` are the points at which a resumer can be entered, and null for the ordinary body. */
  constructor(plan: FramePlan, landings: Set<ResumePoint> | null) {
    this.#plan = plan;
    this.#blockStarts = new Int32Array(plan.fn.blocks.length);

    this.#findDispatches(landings);
    this.#layOut(landings);
    this.#nest();
  }

  /** A point's destination number is its id. Blocks are numbered after the points, and 0 is no destination. */
  route(from: Block, { block }: Edge): Route {
    const { loopOf, position } = this.#plan.flow;
    const own = loopOf[block.id];
    if (own?.header === block && position[from.id] >= own.first) return { kind: "back", loop: own };

    let entered: Loop | null = null;
    for (let loop = own; loop !== null && position[from.id] < loop.first; loop = loop.parent) entered = loop;

    const piece = entered === null ? this.#blockStarts[block.id] : this.#startOf(entered);
    const isDirect = entered === null || entered.header === block;
    return { kind: "forward", piece, destination: isDirect ? 0 : this.#destinationOf(block) };
  }

  /** Whether control gets from one piece to another by running off its end. */
  fallsThrough(from: number, route: Route): boolean {
    return route.kind === "forward" && route.piece === from + 1 && this.#loopsEndingAt[from + 1] === undefined;
  }

  #destinationOf(block: Block): number {
    return this.#plan.points.length + this.#plan.flow.position[block.id];
  }

  #startOf(loop: Loop): number {
    return this.#loopStarts.get(loop) ?? 0;
  }

  #findDispatches(landings: Set<ResumePoint> | null): void {
    const { order, loopOf, position } = this.#plan.flow;
    const dispatchIn = (loop: Loop): void => {
      this.#dispatches.set(loop, new Map());
      this.entersLoops = true;
    };

    if (landings !== null) this.#dispatches.set(null, new Map());
    for (const block of order) {
      for (const edge of block.terminator.edges) {
        for (let loop = loopOf[edge.block.id]; loop !== null && position[block.id] < loop.first; loop = loop.parent) {
          if (loop.header === edge.block) continue;
          this.#sideEntries.add(edge.block);
          dispatchIn(loop);
        }
      }
      if (landings === null) continue;

      for (const instruction of block.instructions) {
        const point = this.#plan.pointAt.get(instruction);
        if (point === undefined || point.kind === "failure" || !landings.has(point)) continue;

        const own = loopOf[block.id];
        for (let loop = point.kind === "loop" ? own?.parent : own; loop; loop = loop.parent) dispatchIn(loop);
      }
    }
  }

  #layOut(landings: Set<ResumePoint> | null): void {
    const { pieces } = this;
    const { flow, points, pointAt } = this.#plan;
    const dispatch = (loop: Loop | null): void => {
      const routes = this.#dispatches.get(loop);
      if (routes !== undefined) pieces.push({ kind: "dispatch", loop, routes });
    };
    const landingAt = (point = points[0]): ResumePoint | undefined =>
      point.kind !== "failure" && landings?.has(point) ? point : undefined;
    const land = (point: ResumePoint | undefined, scope: Loop | null): void => {
      if (point === undefined) return;
      this.#addRoutes(point.id, scope);
      pieces.push({ kind: "landing", point });
    };

    dispatch(null);
    land(landingAt(), null);

    for (const block of flow.order) {
      const loop = flow.loopOf[block.id];
      const poll = loopPoll(flow, block);
      const isHeader = loop?.header === block;
      const isDestination = this.#sideEntries.has(block);

      if (isHeader && poll !== undefined) land(landingAt(pointAt.get(poll)), loop.parent);
      if (isDestination) this.#addRoutes(this.#destinationOf(block), isHeader ? loop.parent : loop);
      this.#blockStarts[block.id] = pieces.length;
      if (isHeader) {
        this.#loopStarts.set(loop, pieces.length);
        dispatch(loop);
      }

      let from = 0;
      for (let index = 0; landings !== null && index < block.instructions.length; index++) {
        const point = pointAt.get(block.instructions[index]);
        if (point === undefined || point.kind === "loop" || landingAt(point) === undefined) continue;

        pieces.push({ kind: "code", block, from, to: index + 1, isLast: false, isDestination: isDestination && !from });
        land(landingAt(point), loop);
        from = index + 1;
      }
      const to = block.instructions.length;
      pieces.push({ kind: "code", block, from, to, isLast: true, isDestination: isDestination && !from });

      for (let ended = loop; ended?.last === flow.position[block.id]; ended = ended.parent) {
        this.#loopsEndingAt[pieces.length] ??= [];
        this.#loopsEndingAt[pieces.length]?.push(ended);
      }
    }
  }

  /** Routes a destination to the piece that is about to be added, which is directly within `scope`. */
  #addRoutes(destination: number, scope: Loop | null): void {
    let piece = this.pieces.length;
    for (let loop = scope; loop !== null; loop = loop.parent) {
      this.#dispatches.get(loop)?.set(destination, piece);
      piece = this.#startOf(loop);
    }
    if (destination < this.#plan.points.length) this.#dispatches.get(null)?.set(destination, piece);
  }

  /** A block opens at its first branch, or earlier if it would otherwise overlap a construct that has closed. */
  #nest(): void {
    const count = this.pieces.length;
    const firstBranch = new Int32Array(count + 1).fill(-1);
    const closed: { start: number; end: number }[] = [];
    const add = (first: number, construct: Construct): void => {
      let start = first;
      for (let last = closed.at(-1); last !== undefined && last.end > start; last = closed.at(-1)) {
        start = Math.min(start, last.start);
        closed.pop();
      }
      closed.push({ start, end: construct.end });
      this.opens[start] ??= [];
      this.opens[start]?.push(construct);
    };

    for (let index = 0; index <= count; index++) {
      for (const loop of this.#loopsEndingAt[index] ?? []) add(this.#startOf(loop), { kind: "loop", loop, end: index });
      if (index === count) break;

      if (firstBranch[index] >= 0) add(firstBranch[index], { kind: "block", end: index });
      for (const target of this.#branchTargets(index)) {
        if (firstBranch[target] < 0) firstBranch[target] = index;
      }
    }
  }

  #branchTargets(index: number): number[] {
    const piece = this.pieces[index];
    if (piece.kind === "landing") return [];
    if (piece.kind === "dispatch") return [...piece.routes.values()];
    if (!piece.isLast) return [index + 2];

    const { op, edges } = piece.block.terminator;
    const canFall = op === "jump" || (op === "branch" && edges[0].block !== edges[1].block);
    const targets: number[] = [];
    let hasFallen = !canFall;
    for (const edge of edges) {
      const route = this.route(piece.block, edge);
      if (!hasFallen && this.fallsThrough(index, route)) hasFallen = true;
      else if (route.kind === "forward") targets.push(route.piece);
    }
    return targets;
  }
}
