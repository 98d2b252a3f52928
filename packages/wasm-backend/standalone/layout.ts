/**
 * The memory of a module that runs without an engine.
 *
 *     unused page | ← stack | failure record | free lists | data | pages, as it grows
 */
import { PAGE_BYTES } from "../abi.ts";

/** As much as Zig and Rust give a WebAssembly program. */
const STACK_BYTES = 1024 * 1024;

export const STACK_BOTTOM = PAGE_BYTES;
export const STACK_TOP = STACK_BOTTOM + STACK_BYTES;

/** A failure's number, from 1, and then the arguments of its message. Each takes a `FAILURE_STRIDE`. */
export const FAILURE_RECORD = STACK_TOP;
export const FAILURE_STRIDE = 8;

/** A word for each power of two: the first free run of that many pages. */
export const FREE_LISTS = FAILURE_RECORD + 256;
export const DATA_START = FREE_LISTS + 128;
