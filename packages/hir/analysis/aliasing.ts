import { effectsOf } from "../effects.ts";
import type { HirFunction, Instruction, Value } from "../ir.ts";
import { accessInfo } from "../operators.ts";
import { constantIn, type Definitions } from "./definitions.ts";

/** A slot's index, a `Data`'s symbol, or null for an address that could point anywhere. */
export type Region = number | string | null;

/** `size` bytes at `offset` from `base`, which is the start of the region when it is null. */
export interface Location {
  region: Region;
  base: Value | null;
  offset: number;
  size: number;
}

/** What a call may write. */
const ANYWHERE: Location = { region: null, base: null, offset: 0, size: Number.POSITIVE_INFINITY };

/**
 * Which accesses can touch the same bytes. An address that is computed from a slot or a `Data` by adding stays inside
 * it. A slot escapes when such an address is used as anything but an address, and only then can other code reach it.
 */
export class Aliasing {
  readonly #definitions: Definitions;
  readonly #regions: (Region | undefined)[] = [];
  readonly #escapes: Uint8Array;

  /** `definitions` may grow and change afterwards, as long as no slot starts to escape. */
  constructor(fn: HirFunction, definitions: Definitions) {
    this.#definitions = definitions;
    this.#escapes = new Uint8Array(fn.slots.length);
    for (let value = 0; value < fn.types.length; value++) this.#regions.push(undefined);

    for (const block of fn.blocks) {
      for (const instruction of block.instructions) this.#noteEscapes(instruction);
      for (const value of block.terminator.args) this.#escape(value);
      for (const edge of block.terminator.edges) for (const value of edge.args) this.#escape(value);
    }
  }

  escapes(slot: number): boolean {
    return this.#escapes[slot] === 1;
  }

  /** Call it on each new or rewritten instruction, after those that define its arguments. */
  update(instruction: Instruction): void {
    if (instruction.op === "slot") this.#regions[instruction.results[0]] = instruction.slot;
    if (instruction.op === "data") this.#regions[instruction.results[0]] = instruction.symbol;
    if (instruction.op !== "compute" || instruction.operator !== "i32.add") return;

    const left = this.regionOf(instruction.args[0]);
    const right = this.regionOf(instruction.args[1]);
    this.#regions[instruction.results[0]] = left === null ? right : right === null ? left : null;
  }

  regionOf(address: Value): Region {
    return this.#regions[address] ?? null;
  }

  locate(address: Value, offset: number, size: number): Location {
    const definition = this.#definitions[address];
    if (definition?.op === "slot") return { region: definition.slot, base: null, offset, size };
    if (definition?.op === "data")
      return { region: definition.symbol, base: null, offset: offset + definition.offset, size };

    const region = this.regionOf(address);
    if (definition?.op === "compute" && definition.operator === "i32.add") {
      const [base, step] = definition.args;
      const distance = constantIn(this.#definitions, step);
      if (distance !== undefined) {
        const isStart = this.#definitions[base]?.op === "slot";
        return { region, base: isStart ? null : base, offset: offset + Number(distance), size };
      }
    }
    return { region, base: address, offset, size };
  }

  accessed(access: Extract<Instruction, { op: "load" | "store" }>): Location {
    return this.locate(access.args[0], access.offset, accessInfo(access.operator).width);
  }

  written(instruction: Instruction): Location | undefined {
    if (instruction.op === "store") return this.accessed(instruction);
    if (instruction.op === "copy" || instruction.op === "fill") {
      const length = constantIn(this.#definitions, instruction.args[2]);
      return this.locate(
        instruction.args[0],
        0,
        length === undefined ? Number.POSITIVE_INFINITY : Number(length) >>> 0,
      );
    }
    return effectsOf(instruction).writesMemory ? ANYWHERE : undefined;
  }

  mayOverlap(a: Location, b: Location): boolean {
    if (a.region !== b.region) {
      if (a.region !== null && b.region !== null) return false;
      const known = a.region ?? b.region;
      return typeof known !== "number" || this.escapes(known);
    }
    return a.base !== b.base || (a.offset < b.offset + b.size && b.offset < a.offset + a.size);
  }

  #noteEscapes(instruction: Instruction): void {
    this.update(instruction);
    const { op, args, results } = instruction;
    if (op === "compute" && this.regionOf(results[0]) !== null) return;

    const addresses = op === "copy" ? 2 : op === "load" || op === "store" || op === "fill" ? 1 : 0;
    for (let at = addresses; at < args.length; at++) this.#escape(args[at]);
  }

  #escape(value: Value): void {
    const region = this.#regions[value];
    if (typeof region === "number") this.#escapes[region] = 1;
  }
}
