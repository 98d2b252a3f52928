/** The functions of `extern "system"` on files. Handles 0 to 2 are the standard streams. A failure is a negative number. */
import type { ValueType } from "../../../hir/index.ts";
import type { OpenMode } from "../../../platform/index.ts";
import type { GuestMemory } from "../../engine/index.ts";
import { decodeText, encodeText } from "../../values/text.ts";
import type { Environment } from "../environment.ts";
import { define, type Service } from "../services.ts";
import { errorNumber, errorText, failure } from "./failures.ts";
import { MAX_PATH_BYTES } from "./grant.ts";
import { ORIGINS } from "./open-file.ts";
import { BUFFERINGS } from "./write-buffer.ts";

/** As `Mode` in packages/runtime/zig/files.zig. */
function modeOf(bits: number): OpenMode {
  const [reads, writes, creates, truncates, appends] = [1, 2, 4, 8, 16].map((bit) => (bits & bit) !== 0);
  if (!writes && (!reads || creates || truncates)) throw failure("EINVAL");

  return { reads, writes, creates, truncates, appends };
}

function choice<Item>(items: readonly Item[], index: number): Item {
  if (index < 0 || index >= items.length) throw failure("EINVAL");
  return items[index];
}

/** All but one share a signature, since each other one costs a WebAssembly module. */
function service(
  run: (a: number, b: number, c: number, d: number) => unknown,
  params: ValueType[] = ["i32", "i32", "i32", "i32"],
  result: ValueType = "i32",
): Service {
  return define(params, [result], (a: number, b: number, c: number, d: number) => {
    try {
      return run(a, b, c, d) ?? 0;
    } catch (error) {
      return -errorNumber(error);
    }
  });
}

export function fileServices(memory: GuestMemory, environment: Environment): Record<string, Service> {
  const { files } = environment;

  const pathAt = (address: number, length: number): string => {
    if (length >>> 0 >= MAX_PATH_BYTES) throw failure("ENAMETOOLONG");
    if (length === 0) throw failure("ENOENT");

    const path = decodeText(memory.range(address, length));
    if (typeof path !== "string") throw failure("EILSEQ");
    if (path.includes("\0")) throw failure("EINVAL");
    return path;
  };

  const copyOut = (text: string, address: number, room: number): number => {
    const bytes = encodeText(text).subarray(0, room >>> 0);
    memory.range(address, bytes.length).set(bytes);
    return bytes.length;
  };

  return {
    openFile: service((path, length, mode) => files.open(pathAt(path, length), modeOf(mode))),
    closeFile: service((handle) => files.close(handle)),
    readFile: service((handle, address, length) => environment.read(handle, memory.range(address, length))),
    writeFile: service((handle, address, length) => {
      const { bytes } = memory;
      if ((address >>> 0) + (length >>> 0) > bytes.length) throw failure("EINVAL");
      environment.writeLater(handle, bytes, address >>> 0, length >>> 0);
    }),
    flushFile: service((handle) => environment.outputOf(handle)?.flush()),
    bufferFile: service((handle, buffering) => {
      const output = environment.outputOf(handle);
      if (output) output.buffering = choice(BUFFERINGS, buffering);
    }),
    seekFile: service(
      (handle, origin, offset) => {
        if (environment.isStandard(handle)) throw failure("ESPIPE");
        return files.at(handle).seek(choice(ORIGINS, origin), offset);
      },
      ["i32", "i32", "f64"],
      "f64",
    ),
    removeFile: service((path, length) => files.remove(pathAt(path, length))),
    renameFile: service((from, fromLength, to, toLength) =>
      files.rename(pathAt(from, fromLength), pathAt(to, toLength)),
    ),
    temporaryFile: service((address, room) => copyOut(files.createTemporary(), address, room)),
    failureText: service((number, address, room) => copyOut(errorText(number), address, room)),
  };
}
