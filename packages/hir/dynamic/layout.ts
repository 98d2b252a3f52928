/**
 * Dynamic values and managed objects, as compiled code, the runtime and the host all see them. The runtime's Zig gets
 * these numbers as its module "layout", and fails to compile if a struct disagrees.
 *
 * A value is 64 bits. Its high word says what it is:
 *
 *     0xffff_0000 … 0x0000_ffff   an integer of 49 bits, as itself
 *     0x0002_0000 + kind          anything else but a float. The low word is its payload, such as an address
 *     0x0004_0000 … 0xfffc_0000   a float's bits plus 2^50
 *
 * So zeroed memory holds valid values, and integers need no unboxing. `nil` is the value just below `false`, which makes
 * the test for truth one comparison. A NaN from outside must be made canonical, or it could wrap round into a tag.
 */

export const TAG_BASE = 0x2_0000;
export const FLOAT_OFFSET = 1n << 50n;
/** Integers from minus this up to just below it are held as themselves. Others are boxed. */
export const SMALL_INT_LIMIT = 1n << 48n;

export const Kind = {
  nil: 0,
  /** The payload is 0 or 1. */
  boolean: 1,
  /** No value: an empty slot, or a failed look-up. Guests never see it. */
  absent: 2,
  /** The result of a call that gives none or more than one. The payload counts them, and they are in `State.values`. */
  several: 3,

  // From here on the payload is the address of an object.
  string: 8,
  integer: 9,
  list: 10,
  map: 11,
  table: 12,
  record: 13,
  class: 14,
  function: 15,
  fiber: 16,
  host: 17,
  cell: 18,
  values: 19,
  bytes: 20,
  shape: 21,
  case: 22,
  unit: 23,
} as const;

export type Kind = (typeof Kind)[keyof typeof Kind];

export const FIRST_OBJECT_KIND = Kind.string;

/** The value of that kind whose payload is 0. */
export function tagBits(kind: Kind): bigint {
  return BigInt(TAG_BASE + kind) << 32n;
}

export const FALSE = tagBits(Kind.boolean);
export const TRUE = FALSE + 1n;
export const NIL = FALSE - 1n;
export const ABSENT = tagBits(Kind.absent);

export const VALUE_SIZE = 8;

/** A call passes this many arguments as parameters, padded with `nil`. Argument `i` beyond them is `State.values[i]`. */
export const DIRECT_ARGUMENTS = 4;
/** `State.values` always has room for this many. */
export const MIN_TRANSFER_VALUES = 256;
/** A string of up to this many bytes is interned, so that two of them are equal only if they are one object. */
export const MAX_INTERNED_LENGTH = 40;

/** What the images of all languages in one runtime share. Only its first fields concern anything but the runtime. */
export const STATE_ADDRESS = 0x8_0000;
export const STATE_SIZE = 0x2000;
/** The sizes of cell, from 16 bytes up by 8, whose allocation is inlined. */
export const INLINE_SIZE_CLASSES = 15;

/**
 * The parcel, at the end of the state, carries a call's small values between the host and a guest. An item is a value
 * or a `ParcelItem`. What is larger, or has shared parts or objects that cross by reference, goes value by value.
 */
export const Parcel = {
  /** What a call from the host gave, unless it is a number. */
  result: STATE_ADDRESS + STATE_SIZE - 0x800,
  items: STATE_ADDRESS + STATE_SIZE - 0x800 + VALUE_SIZE,
  /** No more than `MIN_TRANSFER_VALUES`. */
  capacity: 255,
  maxCollections: 16,
  maxTextBytes: 512,
} as const;

/**
 * High words that no value has. The low word of `text` counts the bytes that follow it, and only the host writes one.
 * That of a collection counts its values, or its keys and values. They come before it from the host, so that the guest
 * builds on a stack, and after it from a guest.
 */
export const ParcelItem = { text: 0x3_0000, list: 0x3_0001, map: 0x3_0002, table: 0x3_0003 } as const;

/** What a `Linkage` holds in place of a value before it is linked: an address, and above it `length << 2 | Pending`. */
export const Pending = { none: 0, string: 1, variable: 2, integer: 3 } as const;

/** Offsets of fields. An object starts with a byte for its kind, a byte for its mark, and a 16-bit `count`. */
export const Layout = {
  Header: { kind: 0, mark: 1, count: 2 },
  /** `values` is the address of the first one. `heapBytes` is what the last collection found alive. */
  State: { values: 0, heapBytes: 4, initialBytes: 8, minBytes: 12, growthPercent: 16, isStressed: 20, heap: 24 },
  /** `State.heap` starts with one of these for each size of cell. Allocating moves `cursor` up to `limit`. */
  SizeClass: { cursor: 0, limit: 4, size: 16 },

  /** A NUL follows the bytes. */
  String: { length: 4, hash: 8, bytes: 16 },
  Integer: { value: 8 },
  Cell: { value: 8 },
  Values: { length: 4, items: 8 },
  Bytes: { length: 4, bytes: 8 },
  /** `store` is a `Values`. */
  List: { length: 4, store: 8 },
  /** `entries` is a `Values` of keys and values in turn, oldest first. Of its first `used` keys, a removed one is absent. */
  Map: { length: 4, used: 8, entries: 12 },
  /** Both point to the first of a run of values. */
  Table: { slots: 8, array: 16 },
  Record: { class: 4, fields: 8 },
  Class: { meta: 4, super: 8, methods: 12, name: 16 },
  /** `id` is the host's own number for the object. */
  Host: { id: 4 },
  /** `count` captures. `code` and `anchor` repeat its prototype's. */
  Function: { code: 4, prototype: 8, anchor: 12, captures: 16 },

  // These are static data, not objects.

  /** `code` is a table slot. `anchor` is the address of the word that holds its chunk's `Unit`, or 0 for native code. */
  Prototype: { code: 0, anchor: 4, parameterCount: 8, captureCount: 10, isVariadic: 12, size: 16 },
  /** A function's constants, and after them its sites. */
  Linkage: { isLinked: 0, anchor: 4, next: 8, constantCount: 12, siteCount: 16, constants: 24 },
  /**
   * One dynamic operation in the source. `first` starts its chain of cases, which ends with the site itself, whose
   * `handler` is the language's hook. `caseCount` has 16 bits. The byte `isOpen` says that the hook is expected to be
   * reached. `note` is 0 or the address of text that ends with a NUL.
   */
  Site: { first: 0, handler: 4, caseCount: 8, isOpen: 10, note: 12, key: 16, size: 24 },

  /** An object that never changes: a handler, which tests and performs one form of an operation, and what it needs. */
  Case: { handler: 4, next: 8, site: 12 },
} as const;
