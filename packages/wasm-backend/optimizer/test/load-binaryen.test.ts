import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { unpack } from "../load-binaryen.ts";

const encode = (text: string) => new TextEncoder().encode(text);

it("unpacks the installed Binaryen, so that the slow import is not needed", () => {
  const unpacked = unpack(readFileSync("node_modules/binaryen/index.js"));

  expect(unpacked && WebAssembly.validate(new Uint8Array(unpacked.wasm))).toBe(true);
});

it("decodes escapes, and keeps the code around the literal", () => {
  const unpacked = unpack(encode("let é = f(`\\0asm\\xFf\\`\\\\\\r\n`); end"));

  expect(unpacked?.glue).toBe("let é = globalThis.binaryenWasm; end");
  expect([...(unpacked?.wasm ?? [])]).toEqual([0, 0x61, 0x73, 0x6d, 0xff, 0x60, 0x5c, 13, 10]);
});

it.each(["export default 1", "f(`\\0asm", "f(`\\0asm\\u00ff`)", "f(`\\0asmé`)", "f(`\\0asm` + g)"])(
  "declines a file that is packed in another way: %s",
  (text) => expect(unpack(encode(text))).toBeUndefined(),
);
