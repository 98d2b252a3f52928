let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

export function encodeText(text: string): Uint8Array {
  encoder ??= new TextEncoder();
  return encoder.encode(text);
}

/** Below this length a loop is quicker than a call into the platform's decoder. */
const SHORT_TEXT = 24;

/** Bytes that are not UTF-8 are copied as they are, so that nothing is lost. */
export function decodeText(bytes: Uint8Array): string | Uint8Array {
  if (bytes.length <= SHORT_TEXT) {
    let text = "";
    for (let at = 0; at < bytes.length && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
    if (text.length === bytes.length) return text;
  }

  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return bytes.slice();
  }
}
