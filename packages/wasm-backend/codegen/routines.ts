/** Small functions that a unit's code shares. Each is declared on first use, and written after the guest's functions. */
import type { Signature, Value, ValueType } from "../../hir/index.ts";
import { Address, BYTES_PER_STEP_SHIFT, FrameField, STEP_SHIFT, VALUE_BYTES } from "../abi.ts";
import { type Assembler, Op } from "../binary/assembler.ts";
import type { ModuleWriter } from "../binary/module-writer.ts";
import { frameLayout } from "./frames.ts";

/** Where a copy or a fill goes if the budget cannot pay for it. */
export type BulkServices = Record<"longCopy" | "longFill", number>;

const BULK: Signature = { params: ["i32", "i32", "i32", "i32"], results: ["i32"] };
const [BUDGET, DESTINATION, SOURCE, LENGTH] = [0, 1, 2, 3];

/** A run of bytes from one to two times a width is covered by two accesses, which may overlap. */
const SHORT_COPIES = [
  { width: 16, load: "v128.load", store: "v128.store" },
  { width: 8, load: "i64.load", store: "i64.store" },
  { width: 4, load: "i32.load", store: "i32.store" },
  { width: 2, load: "i32.load16_u", store: "i32.store16" },
  { width: 1, load: "i32.load8_u", store: "i32.store8" },
] as const;

/** A node in a trie of the types in frames. */
interface Shape {
  saver: number | null;
  readonly longer: Map<ValueType, Shape>;
}

export class Routines {
  readonly #writer: ModuleWriter;
  readonly #bulk: BulkServices | null;
  readonly #indices = new Map<string, number>();
  readonly #emptyShape: Shape = { saver: null, longer: new Map() };
  readonly #bodies: { locals: ValueType[]; write: (code: Assembler) => void }[] = [];

  /** Without `bulk`, copies and fills are free. */
  constructor(writer: ModuleWriter, bulk: BulkServices | null) {
    this.#bulk = bulk;
    this.#writer = writer;
  }

  /** The `saver` of a whole frame. Every call asks for one, so a frame's shape is looked up without building a key. */
  frameSaver(types: ValueType[], saved: Value[]): number {
    let shape = this.#emptyShape;
    for (let at = 0; at < saved.length; at++) {
      const type = types[saved[at]];
      shape = shape.longer.get(type) ?? extend(shape, type);
    }
    if (shape.saver === null) {
      const { size } = frameLayout(types, saved);
      const savedTypes = saved.map((value) => types[value]);
      shape.saver = this.saver(savedTypes, size, size);
    }
    return shape.saver;
  }

  /**
   * Appends values to the unwound frames and moves on by `advance` bytes. With a `frameSize` it begins a frame, and
   * takes the frame's resumer and point before the values.
   */
  saver(types: ValueType[], frameSize: number | null, advance: number): number {
    const params: ValueType[] = frameSize === null ? types : ["i32", "i32", ...types];
    return this.#routine(`${frameSize} ${advance} ${types}`, { params, results: [] }, ["i32"], (code) => {
      const cursor = params.length;
      code.i32(Address.unwindCursor);
      code.i32(Address.unwindCursor);
      code.load("i32");
      code.tee(cursor);
      code.computeWith("i32.add", advance);
      code.store("i32");

      let offset = 0;
      for (const [index, type] of params.entries()) {
        if (frameSize !== null && index === 2) offset = FrameField.values;
        code.get(cursor);
        code.get(index);
        code.store(type, offset);
        offset += VALUE_BYTES[type];
      }
      if (frameSize === null) return;

      // One store sets the size and clears the padding after it.
      code.get(cursor);
      code.constant("i64", frameSize);
      code.store("i64", FrameField.size);
    });
  }

  /** (budget, destination, source, length) → budget. V8's `memory.copy` is a call into C++, too slow for a few bytes. */
  copy(): number {
    return this.#routine("copy", BULK, [], (code) => {
      code.get(LENGTH);
      code.computeWith("i32.le_u", 2 * SHORT_COPIES[0].width);
      code.if();
      for (const access of SHORT_COPIES) writeShortCopy(code, access);
      code.get(BUDGET);
      code.byte(Op.return);
      code.end();

      if (this.#bulk !== null) writeCharge(code, this.#bulk.longCopy);
      for (const local of [DESTINATION, SOURCE, LENGTH]) code.get(local);
      code.memoryCopy();
      code.get(BUDGET);
    });
  }

  /** (budget, destination, byte, length) → budget */
  fill(): number {
    return this.#routine("fill", BULK, [], (code) => {
      if (this.#bulk !== null) writeCharge(code, this.#bulk.longFill);
      for (const local of [DESTINATION, SOURCE, LENGTH]) code.get(local);
      code.memoryFill();
      code.get(BUDGET);
    });
  }

  /** A function that is not shared. */
  add(signature: Signature, locals: ValueType[], write: (code: Assembler) => void): number {
    this.#bodies.push({ locals, write });
    return this.#writer.declare(signature);
  }

  define(): void {
    for (const { locals, write } of this.#bodies) this.#writer.define(locals, write);
  }

  #routine(key: string, signature: Signature, locals: ValueType[], write: (code: Assembler) => void): number {
    let index = this.#indices.get(key);
    if (index === undefined) {
      index = this.add(signature, locals, write);
      this.#indices.set(key, index);
    }
    return index;
  }
}

function extend(shape: Shape, type: ValueType): Shape {
  const longer: Shape = { saver: null, longer: new Map() };
  shape.longer.set(type, longer);
  return longer;
}

function writeShortCopy(code: Assembler, { width, load, store }: (typeof SHORT_COPIES)[number]): void {
  const tail = (start: number): void => {
    code.get(start);
    code.get(LENGTH);
    code.compute("i32.add");
    code.computeWith("i32.sub", width);
  };

  code.get(LENGTH);
  code.computeWith("i32.ge_u", width);
  code.if();
  code.get(DESTINATION);
  code.get(SOURCE);
  code.access(load);
  tail(DESTINATION);
  tail(SOURCE);
  code.access(load);
  code.access(store);
  code.access(store);
  code.get(BUDGET);
  code.byte(Op.return);
  code.end();
}

/** Only a poll may make the budget negative, so work that it cannot pay for is left to the host. */
function writeCharge(code: Assembler, service: number): void {
  const pushSteps = (): void => {
    code.get(LENGTH);
    code.computeWith("i32.shr_u", BYTES_PER_STEP_SHIFT);
  };

  pushSteps();
  code.get(BUDGET);
  code.computeWith("i32.shr_u", STEP_SHIFT);
  code.compute("i32.gt_u");
  code.if();
  for (const local of [BUDGET, DESTINATION, SOURCE, LENGTH]) code.get(local);
  code.call(service);
  code.byte(Op.return);
  code.end();

  code.get(BUDGET);
  pushSteps();
  code.computeWith("i32.shl", STEP_SHIFT);
  code.compute("i32.sub");
  code.set(BUDGET);
}
