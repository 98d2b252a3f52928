/** Text that need not be UTF-8. Each byte that is no part of a character is kept as the lone surrogate `0xdc00 + byte`. */

const KEPT_BYTES = 0xdc00;
const REPLACEMENT = "\uFFFD";

let decoder: TextDecoder | undefined;

/** The length of the character that starts there, or 0 if it is malformed, overlong, a surrogate or too large. */
function characterLength(bytes: Uint8Array, at: number): number {
  const first = bytes[at];
  if (first < 0x80) return 1;
  if (first < 0xc2 || first > 0xf4) return 0;

  const length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  const lowest = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  const highest = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= lowest && bytes[at + 1] <= highest)) return 0;
  for (let next = 2; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  return length;
}

export function decodeKeepingBytes(bytes: Uint8Array): string {
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  const lossy = decoder.decode(bytes);
  if (!lossy.includes(REPLACEMENT)) return lossy;

  let text = "";
  let from = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = characterLength(bytes, at);
    if (length === 0) {
      if (at > from) text += decoder.decode(bytes.subarray(from, at));
      text += String.fromCharCode(KEPT_BYTES + bytes[at]);
      from = at + 1;
    }
    at += length || 1;
  }
  return text + decoder.decode(bytes.subarray(from));
}

export function encodeKeptBytes(text: string): Uint8Array {
  const encoder = new TextEncoder();
  const parts = text.split(/([\udc80-\udcff])/u);
  if (parts.length === 1) return encoder.encode(text);

  const bytes = new Uint8Array(3 * text.length);
  let length = 0;
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 1) bytes[length++] = part.charCodeAt(0) - KEPT_BYTES;
    else length += encoder.encodeInto(part, bytes.subarray(length)).written;
  }
  return bytes.subarray(0, length);
}
