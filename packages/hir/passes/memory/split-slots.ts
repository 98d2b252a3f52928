import { Aliasing, type Location } from "../../analysis/aliasing.ts";
import { incomingEdges, predecessors } from "../../analysis/cfg.ts";
import { type Definitions, findDefinitions } from "../../analysis/definitions.ts";
import type { Block, HirFunction, Instruction, Value, ValueType } from "../../ir.ts";
import { accessInfo, type LoadOperator, type Operator, type StoreOperator } from "../../operators.ts";
import { Aliases } from "../../ssa/edit.ts";
import { Emitter } from "../../ssa/emitter.ts";
import { tidy } from "../../ssa/tidy.ts";
import { Variables } from "../../ssa/variables.ts";
import { bulkLocations, type Field, findFields, widthOf } from "./fields.ts";

/** Part of a copy or a fill, at an offset from its start. */
type Piece = Pick<Field, "offset" | "size" | "type">;

/**
 * Turns each small slot whose address does not escape, and which is accessed only at constant offsets, into one SSA
 * variable a field. Returns whether there was such a slot. The conversions that it adds are left for `numberValues`.
 */
export function splitSlots(fn: HirFunction): boolean {
  if (fn.slots.length === 0) return false;
  const definitions = findDefinitions(fn);
  const aliasing = new Aliasing(fn, definitions);
  const fields = findFields(fn, definitions, aliasing);
  if (!definitions.some((definition) => definition?.op === "slot" && fields[definition.slot])) return false;

  new Splitter(fn, definitions, aliasing, fields).run();
  tidy(fn);
  return true;
}

class Splitter {
  readonly #fn: HirFunction;
  readonly #definitions: Definitions;
  readonly #aliasing: Aliasing;
  readonly #fields: (Field[] | undefined)[];
  readonly #variables: Variables;
  readonly #aliases = new Aliases();
  #block: Block;
  #out: Emitter;

  constructor(fn: HirFunction, definitions: Definitions, aliasing: Aliasing, fields: (Field[] | undefined)[]) {
    this.#fn = fn;
    this.#definitions = definitions;
    this.#aliasing = aliasing;
    this.#fields = fields;
    this.#variables = new Variables(fn);
    this.#block = fn.blocks[0];
    this.#out = new Emitter(fn);
  }

  run(): void {
    const fn = this.#fn;
    const sources = predecessors(fn);
    for (const field of this.#fields.flat()) {
      if (field !== undefined) this.#variables.write(this.#block, field.variable, this.#out.constant(field.type, 0));
    }

    for (const block of fn.blocks) {
      this.#block = block;
      if (sources[block.id].length === 1) this.#variables.setSoleSource(block, sources[block.id][0]);
      for (const instruction of block.instructions) {
        if (!this.#replace(instruction)) this.#out.add(instruction);
      }
      block.instructions = this.#out.instructions;
      this.#out = new Emitter(fn);
    }

    this.#variables.finish(sources, incomingEdges(fn));
    this.#aliases.apply(fn);
  }

  #replace(instruction: Instruction): boolean {
    if (instruction.op === "copy" || instruction.op === "fill") return this.#replaceBulk(instruction);
    if (instruction.op !== "load" && instruction.op !== "store") return false;

    const location = this.#aliasing.accessed(instruction);
    if (this.#fieldsIn(location) === undefined) return false;

    if (instruction.op === "store") {
      this.#write(location, instruction.args[1]);
    } else {
      const { type, width } = accessInfo(instruction.operator);
      let value = this.#read(location, type);
      if (instruction.operator.endsWith("_s"))
        value = this.#out.compute(`${type}.extend${width * 8}_s` as Operator, value);
      this.#aliases.set(instruction.results[0], value);
    }
    return true;
  }

  #replaceBulk(instruction: Instruction): boolean {
    const [to, from] = bulkLocations(instruction, this.#definitions, this.#aliasing) as [Location, Location?];
    const targets = this.#piecesOf(to);
    const sources = from && this.#piecesOf(from);
    const pieces = targets ?? sources;
    if (pieces === undefined) return false;

    const [destination, source] = instruction.args;
    const part = (whole: Location, { offset, size }: Piece): Location => ({
      ...whole,
      offset: whole.offset + offset,
      size,
    });

    // Every piece is read before any is written, since the ranges may overlap.
    const values = pieces.map((piece) => {
      if (from === undefined) return this.#repeatByte(source, piece.type);
      if (sources !== undefined) return this.#read(part(from, piece), piece.type);
      return this.#out.load(
        `${piece.type}.load${piece.size < 4 ? `${piece.size * 8}_u` : ""}` as LoadOperator,
        source,
        piece.offset,
      );
    });

    for (const [at, piece] of pieces.entries()) {
      const operator = `${piece.type}.store${piece.size < 4 ? piece.size * 8 : ""}` as StoreOperator;
      if (targets !== undefined) this.#write(part(to, piece), values[at]);
      else this.#out.store(operator, destination, values[at], piece.offset);
    }
    return true;
  }

  #fieldsIn({ region, offset, size }: Location): Field[] | undefined {
    const fields = typeof region === "number" ? this.#fields[region] : undefined;
    return fields?.filter((field) => field.offset >= offset && field.offset < offset + size);
  }

  #piecesOf(location: Location): Piece[] | undefined {
    return this.#fieldsIn(location)?.map(({ offset, size, type }) => ({
      offset: offset - location.offset,
      size,
      type,
    }));
  }

  /** The bytes at `location`, zero-extended to `type`. */
  #read(location: Location, type: ValueType): Value {
    const fields = this.#fieldsIn(location) as Field[];
    const current = (field: Field): Value => this.#variables.read(this.#block, field.variable, field.type);
    if (fields.length === 1) return this.#convert(current(fields[0]), type);

    const out = this.#out;
    const bits = widthOf(type) === 8 ? "i64" : "i32";
    const parts = fields.map((field) => {
      const distance = out.constant(bits, (field.offset - location.offset) * 8);
      return out.compute(`${bits}.shl`, this.#convert(current(field), bits), distance);
    });
    return this.#convert(
      parts.reduce((low, high) => out.compute(`${bits}.or`, low, high)),
      type,
    );
  }

  /** Writes as many of the low bytes of `value` as `location` has. */
  #write(location: Location, value: Value): void {
    const out = this.#out;
    const bits = widthOf(this.#fn.types[value]) === 8 ? "i64" : "i32";

    for (const field of this.#fieldsIn(location) as Field[]) {
      const distance = (field.offset - location.offset) * 8;
      let part = value;
      if (distance > 0) part = out.compute(`${bits}.shr_u`, this.#convert(value, bits), out.constant(bits, distance));
      part = this.#convert(part, field.type);
      if (field.size < 4) part = out.compute("i32.and", part, out.constant("i32", 2 ** (field.size * 8) - 1));
      this.#variables.write(this.#block, field.variable, part);
    }
  }

  /** The same bits as another scalar type, cut short or zero-extended. */
  #convert(value: Value, to: ValueType): Value {
    const from = this.#fn.types[value];
    const out = this.#out;
    if (from === to) return value;
    if (from === "f32") return this.#convert(out.compute("i32.reinterpret_f32", value), to);
    if (from === "f64") return this.#convert(out.compute("i64.reinterpret_f64", value), to);
    if (to === "f32") return out.compute("f32.reinterpret_i32", this.#convert(value, "i32"));
    if (to === "f64") return out.compute("f64.reinterpret_i64", this.#convert(value, "i64"));
    return out.compute(to === "i32" ? "i32.wrap_i64" : "i64.extend_i32_u", value);
  }

  #repeatByte(byte: Value, type: ValueType): Value {
    const out = this.#out;
    if (type === "v128") return out.compute("i8x16.splat", byte);
    const low = out.compute("i64.extend_i32_u", out.compute("i32.and", byte, out.constant("i32", 0xff)));
    return this.#convert(out.compute("i64.mul", low, out.constant("i64", 0x0101_0101_0101_0101n)), type);
  }
}
