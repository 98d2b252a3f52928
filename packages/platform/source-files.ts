/** Reads source and grammar files, in the encodings that editors save. */
import { sourceTooLarge } from "../diagnostics/index.ts";
import { decodeKeepingBytes } from "./byte-text.ts";
import { fileSize, readBytes } from "./files.ts";

/** Without a byte-order mark, UTF-16 shows by the zero bytes of its first two characters, which in code are ASCII. */
function byteOrderOf([a, b, c, d]: Uint8Array): "little" | "big" | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "little";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "big";
  return undefined;
}

/** UTF-16 of either order, or else UTF-8 with its stray bytes kept. A byte-order mark stays, for `Source` to drop. */
export function decodeSource(bytes: Uint8Array): string {
  const order = byteOrderOf(bytes);
  if (order === undefined) return decodeKeepingBytes(bytes);

  // A Node without ICU decodes the one order only.
  const units = order === "little" ? bytes : bytes.map((byte, at) => bytes[at ^ 1] ?? byte);
  return new TextDecoder("utf-16le", { ignoreBOM: true }).decode(units);
}

/** A file of more than `maxBytes` is a `CompileError`, and is not read. */
export function readSource(path: string, maxBytes: number): string {
  if (fileSize(path) > maxBytes) throw sourceTooLarge(path, maxBytes);
  return decodeSource(readBytes(path));
}
