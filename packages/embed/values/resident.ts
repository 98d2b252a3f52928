/** Strings and arrays that the host keeps in a guest's memory. They hold addresses, and so outlast its growth. */
import { ConversionError, RuntimeError, ZyntaxError } from "../../diagnostics/index.ts";
import type { Context } from "../context.ts";
import { expectString, isList, reject } from "./describe.ts";
import {
  ARRAY_HEADER,
  ELEMENT_ARRAYS,
  type ElementArrays,
  type ElementType,
  expectElementType,
  STRING_HEADER,
} from "./pointers.ts";
import { decodeLossy, encodeText } from "./text.ts";

const MIN_GROWN_CAPACITY = 4;

/** What only the runtime sees of one. */
export interface Block {
  readonly context: Context;
  readonly element: ElementType;
  /** The length is the header's last word. */
  readonly header: number;
  /** 0 once it has been disposed. */
  address: number;
  /** The host's own record, since a guest may overwrite the header. */
  capacity: number;
}

let abandoned: FinalizationRegistry<Block> | undefined;

export let blockOf: (resident: Resident) => Block;

export abstract class Resident {
  readonly #block: Block;

  static {
    blockOf = (resident) => {
      const block = resident.#block;
      if (block.context.isDisposed) throw new ZyntaxError("the runtime has been disposed");
      if (block.address === 0) throw new RuntimeError("the string or array has been disposed");
      return block;
    };
  }

  protected constructor(context: Context, element: ElementType, header: number, contents: Uint8Array) {
    const capacity = contents.length / ELEMENT_ARRAYS[element].BYTES_PER_ELEMENT;
    const block = { context, element, header, address: 0, capacity: 0 };
    moveTo(block, capacity, capacity);
    context.engine.memory.bytes.set(contents, block.address + header);
    this.#block = block;

    abandoned ??= new FinalizationRegistry(free);
    abandoned.register(this, block, this);
  }

  /** In elements, which for a string are bytes. */
  get length(): number {
    return lengthOf(blockOf(this));
  }

  /** The address of its header, as `readString` and `readArray` take it. */
  asPtr(): number {
    return blockOf(this).address;
  }

  /** Gives its memory back now, and not when this object is collected. */
  dispose(): void {
    abandoned?.unregister(this);
    free(this.#block);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** `[i32 length][UTF-8]`, and a zero. `runtime.createString` makes one. */
export class ZyntaxString extends Resident {
  constructor(context: Context, text: string) {
    super(context, "u8", STRING_HEADER, encodeText(expectString("the text", text)));
  }

  asStr(): string {
    return decodeLossy(this.asBytes());
  }

  /** A copy. */
  asBytes(): Uint8Array {
    return contentsOf(blockOf(this)).slice();
  }

  override toString(): string {
    return this.asStr();
  }
}

export type ElementOf<T extends ElementType> = ElementArrays[T][number];

/** `[i32 capacity][i32 length][elements]`. `runtime.createArray` makes one. */
export class ZyntaxArray<T extends ElementType = ElementType> extends Resident {
  readonly type: T;

  constructor(context: Context, type: T, values: ArrayLike<number | bigint>) {
    super(context, expectElementType(type), ARRAY_HEADER, bytesFor(type, values));
    this.type = type;
  }

  get capacity(): number {
    return blockOf(this).capacity;
  }

  get(index: number): ElementOf<T> {
    return this.view()[this.#inRange(index)];
  }

  set(index: number, value: number | bigint): void {
    this.view()[this.#inRange(index)] = fitElement(this.type, value, `element ${index}`);
  }

  /** Past its capacity the array moves, and `asPtr` changes. Gives the new length. */
  push(value: number | bigint): number {
    const block = blockOf(this);
    const length = lengthOf(block);
    const element = fitElement(this.type, value, `element ${length}`);
    if (length === block.capacity) moveTo(block, Math.max(2 * length, MIN_GROWN_CAPACITY), length);

    block.context.engine.memory.view.setUint32(block.address + block.header - 4, length + 1, true);
    this.view()[length] = element;
    return length + 1;
  }

  /** The elements themselves. Unlike this object, the view is valid only until the runtime is next used. */
  view(): ElementArrays[T] {
    return elementsOf(blockOf(this)) as ElementArrays[T];
  }

  toArray(): ElementOf<T>[] {
    return Array.from<number | bigint>(this.view()) as ElementOf<T>[];
  }

  *[Symbol.iterator](): Iterator<ElementOf<T>> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  #inRange(index: number): number {
    const { length } = this;
    const isInRange = Number.isInteger(index) && index >= 0 && index < length;
    return isInRange ? index : reject("the index", `a whole number below ${length}`, index);
  }
}

export function lengthOf({ context, address, header, capacity }: Block): number {
  return Math.min(context.engine.memory.view.getUint32(address + header - 4, true), capacity);
}

/** The block of a value that is on its way into the runtime of `context`. */
export function blockIn(context: Context, resident: Resident): Block {
  const block = blockOf(resident);
  if (block.context === context) return block;
  throw new ConversionError("a string or array", "one of this runtime", "one of another");
}

/** A window, which is valid until memory next grows. */
export function elementsOf(block: Block): ElementArrays[ElementType] {
  const buffer = block.context.engine.memory.bytes.buffer as ArrayBuffer;
  return new ELEMENT_ARRAYS[block.element](buffer, block.address + block.header, lengthOf(block));
}

function contentsOf(block: Block): Uint8Array {
  const { buffer, byteOffset, byteLength } = elementsOf(block);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** A spare element of zeros follows the last, for a guest that expects a terminator. */
function moveTo(block: Block, capacity: number, length: number): void {
  const { context, element, header } = block;
  const { memory } = context.engine;
  const size = header + (capacity + 1) * ELEMENT_ARRAYS[element].BYTES_PER_ELEMENT;
  memory.makeRoom(size);
  const address = memory.allocate(size);
  if (block.address !== 0) memory.bytes.set(contentsOf(block), address + header);
  free(block);

  memory.view.setUint32(address, capacity, true);
  memory.view.setUint32(address + header - 4, length, true);
  block.address = address;
  block.capacity = capacity;
}

/** A guest that is running may have a slice of it. */
function free(block: Block): void {
  const { context, address } = block;
  block.address = 0;
  if (address === 0 || context.isDisposed) return;

  context.whenIdle(() => context.engine.memory.free(address));
  context.settle();
}

function bytesFor(type: ElementType, values: unknown): Uint8Array {
  if (!isList(values)) reject("the elements", "an array", values);

  const Elements = ELEMENT_ARRAYS[type];
  const elements = new Elements(values.length);
  if (values instanceof Elements) elements.set(values as never);
  else for (let at = 0; at < values.length; at++) elements[at] = fitElement(type, values[at], at);
  return new Uint8Array(elements.buffer);
}

/** Nothing is wrapped or truncated, as a typed array would. `place` may be an index. */
function fitElement(type: ElementType, value: unknown, place: string | number): number | bigint {
  const bits = 8 * ELEMENT_ARRAYS[type].BYTES_PER_ELEMENT;

  if (type === "f32" || type === "f64") {
    const overflows = type === "f32" && Number.isFinite(value) && !Number.isFinite(Math.fround(value as number));
    if (typeof value === "number" && !overflows) return value;
  } else if (typeof value === "bigint" || Number.isSafeInteger(value)) {
    const integer = BigInt(value as number | bigint);
    const wrapped = type.startsWith("i") ? BigInt.asIntN(bits, integer) : BigInt.asUintN(bits, integer);
    if (wrapped === integer) return bits === 64 ? integer : Number(integer);
  }
  return reject(typeof place === "number" ? `element ${place}` : place, type, value);
}
