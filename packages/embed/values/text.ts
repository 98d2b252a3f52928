let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** Up to this length a loop is quicker than a call into the platform's encoder or decoder. */
const SHORT_TEXT = 32;
/** Up to this length, room for the worst case is cheaper than measuring. */
const UNMEASURED_TEXT = 1024;
const MAX_BYTES_PER_UNIT = 3;
const FIRST_NON_ASCII = 0x80;

export function encodeText(text: string): Uint8Array {
  encoder ??= new TextEncoder();
  return encoder.encode(text);
}

/** At least as many bytes as the text has in UTF-8. */
export function roomForText(text: string): number {
  if (text.length <= UNMEASURED_TEXT) return text.length * MAX_BYTES_PER_UNIT;
  return /[^\p{ASCII}]/u.test(text) ? encodeText(text).length : text.length;
}

/** Returns the number of bytes written. */
export function writeText(text: string, bytes: Uint8Array, at: number, room: number): number {
  if (text.length <= SHORT_TEXT) {
    let index = 0;
    for (; index < text.length && text.charCodeAt(index) < FIRST_NON_ASCII; index++) {
      bytes[at + index] = text.charCodeAt(index);
    }
    if (index === text.length) return index;
  }

  encoder ??= new TextEncoder();
  return encoder.encodeInto(text, bytes.subarray(at, at + room)).written;
}

/** For names and messages, where a replacement character is better than a failure. */
export function decodeLossy(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  return typeof text === "string" ? text : new TextDecoder().decode(text);
}

/** Bytes that are not UTF-8 are copied as they are, so that nothing is lost. */
export function decodeText(bytes: Uint8Array): string | Uint8Array {
  if (bytes.length <= SHORT_TEXT) {
    let text = "";
    for (let at = 0; at < bytes.length && bytes[at] < FIRST_NON_ASCII; at++) text += String.fromCharCode(bytes[at]);
    if (text.length === bytes.length) return text;
  }

  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return bytes.slice();
  }
}
