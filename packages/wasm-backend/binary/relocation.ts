/**
 * Code that is encoded before its addresses and table slots are known. The encoder is given placeholders, which are
 * offsets from two origins that no real number reaches. It may add to them like any others. Each is written at full
 * width, so that the real number fits in its place.
 */

export const ADDRESS_ORIGIN = 2 ** 40;
export const SLOT_ORIGIN = 2 ** 41;

export const PADDED_BYTES = 5;

/** A relocation is two words: its position times four plus these flags, and the offset from its origin. */
const IS_SLOT = 1;
const IS_SIGNED = 2;

/** An offset may be negative, where a constant was folded into it. */
export function isPlaceholder(value: number): boolean {
  return value > ADDRESS_ORIGIN / 2;
}

export function relocationAt(position: number, placeholder: number, isSigned: boolean): [number, number] {
  const isSlot = placeholder > (ADDRESS_ORIGIN + SLOT_ORIGIN) / 2;
  const flags = (isSlot ? IS_SLOT : 0) + (isSigned ? IS_SIGNED : 0);
  return [position * 4 + flags, placeholder - (isSlot ? SLOT_ORIGIN : ADDRESS_ORIGIN)];
}

/** For bytes that have moved up by `distance`. */
export function moveRelocations(relocations: readonly number[], distance: number): number[] {
  return relocations.map((word, index) => (index % 2 === 0 ? word + distance * 4 : word));
}

/** Writes the real numbers into `bytes`. */
export function relocate(bytes: Uint8Array, relocations: Int32Array, address: number, slot: number): void {
  for (let index = 0; index < relocations.length; index += 2) {
    const word = relocations[index];
    const value = relocations[index + 1] + (word & IS_SLOT ? slot : address);
    const at = word >> 2;

    bytes[at] = value | 0x80;
    bytes[at + 1] = (value >> 7) | 0x80;
    bytes[at + 2] = (value >> 14) | 0x80;
    bytes[at + 3] = (value >> 21) | 0x80;
    bytes[at + 4] = word & IS_SIGNED ? (value >> 28) & 0x7f : value >>> 28;
  }
}
