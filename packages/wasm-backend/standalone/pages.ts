/** A page allocator for a module that owns its memory. Runs are rounded up to a power of two, and reused by size. */
import type { ValueType } from "../../hir/index.ts";
import { type Assembler, Op } from "../binary/assembler.ts";
import { FREE_LISTS } from "./layout.ts";

const PAGE_SHIFT = 16;
/** The largest power of two that fits beside the module's own data. */
const MAX_RUN = 32_768;

/** Local 0 is the stack pointer, as in every function of the module. */
export interface Builtin {
  locals: ValueType[];
  write(code: Assembler): void;
}

/** (count) → the address of that many zeroed pages, or 0 */
function writeAllocate(code: Assembler): void {
  const [COUNT, SIZE_CLASS, ADDRESS] = [1, 2, 3];
  const refused = code.block();

  code.get(COUNT);
  code.computeWith("i32.sub", 1);
  code.computeWith("i32.ge_u", MAX_RUN);
  code.brIf(refused);

  setSizeClass(code, COUNT, SIZE_CLASS);
  pushList(code, SIZE_CLASS);
  code.load("i32", FREE_LISTS);
  code.tee(ADDRESS);
  code.if();
  pushList(code, SIZE_CLASS);
  code.get(ADDRESS);
  code.load("i32");
  code.store("i32", FREE_LISTS);

  code.get(ADDRESS);
  code.i32(0);
  code.get(COUNT);
  code.computeWith("i32.shl", PAGE_SHIFT);
  code.memoryFill();
  code.get(ADDRESS);
  code.byte(Op.return);
  code.end();

  code.i32(1);
  code.get(SIZE_CLASS);
  code.compute("i32.shl");
  code.op(Op.memoryGrow, 0);
  code.tee(ADDRESS);
  code.computeWith("i32.lt_s", 0);
  code.brIf(refused);

  code.get(ADDRESS);
  code.computeWith("i32.shl", PAGE_SHIFT);
  code.byte(Op.return);
  code.end();
  code.i32(0);
}

/** (address, count). A free run's first word leads to the next. */
function writeFree(code: Assembler): void {
  const [ADDRESS, COUNT, SIZE_CLASS] = [1, 2, 3];

  code.get(ADDRESS);
  code.if();
  setSizeClass(code, COUNT, SIZE_CLASS);
  code.get(ADDRESS);
  pushList(code, SIZE_CLASS);
  code.load("i32", FREE_LISTS);
  code.store("i32");

  pushList(code, SIZE_CLASS);
  code.get(ADDRESS);
  code.store("i32", FREE_LISTS);
  code.end();
}

function setSizeClass(code: Assembler, count: number, sizeClass: number): void {
  code.i32(32);
  code.get(count);
  code.computeWith("i32.sub", 1);
  code.compute("i32.clz");
  code.compute("i32.sub");
  code.set(sizeClass);
}

function pushList(code: Assembler, sizeClass: number): void {
  code.get(sizeClass);
  code.computeWith("i32.mul", 4);
}

export const BUILTINS = {
  allocPages: { locals: ["i32", "i32"], write: writeAllocate },
  freePages: { locals: ["i32"], write: writeFree },
} satisfies Record<string, Builtin>;
