/** A plugin that is instantiated: its code, its memory, and what its traps mean. */
import { FormatError, LimitError, RuntimeError } from "../../diagnostics/index.ts";
import { PAGE_BYTES, signatureKey } from "../../wasm-backend/index.ts";
import type { Context } from "../context.ts";
import type { RawValue } from "../engine/index.ts";
import { SYSTEM_LIBRARY } from "../host/system.ts";
import { decodeLossy } from "../values/text.ts";
import type { Manifest } from "./manifest.ts";
import { PluginMemory } from "./memory.ts";
import { compilePlugin, type PluginExport, type PluginFile } from "./read.ts";
import { type SystemUser, systemService } from "./system.ts";

const FAILURE_STRIDE = 8;
/** The length of `{s}` comes from the plugin, and must not decide how much the host allocates. */
const MAX_QUOTED_BYTES = 64 * 1024;

type Code = (...args: RawValue[]) => RawValue;

export class PluginInstance implements SystemUser {
  readonly path: string;
  readonly exports: readonly PluginExport[];
  /** Unless it has none, or defines one and does not export it. */
  readonly memory: PluginMemory | undefined;
  readonly #context: Context;
  readonly #manifest: Manifest;
  readonly #code: WebAssembly.Exports;
  #isRunning = false;
  #chargedBytes = 0;

  constructor(context: Context, path: string, file: PluginFile) {
    this.path = path;
    this.exports = file.exports;
    this.#context = context;
    this.#manifest = file.manifest;

    const imports = this.#functionImports(file);
    const shared = context.engine.memory;
    const { initial = 0, maximum, importedAs } = file.memory ?? {};
    if (initial > shared.maxPages) {
      const limit = shared.maxPages * PAGE_BYTES;
      throw new LimitError(
        "memory",
        `${path} needs ${initial * PAGE_BYTES} bytes of memory, and the limit is ${limit}`,
      );
    }

    shared.makeRoom(initial * PAGE_BYTES);
    const maxPages = Math.min(maximum ?? shared.maxPages, Math.floor(shared.room / PAGE_BYTES));
    const module = compilePlugin(file, maxPages);
    if (importedAs) {
      // A module that counts on fixed addresses, or on a size, cannot be given a memory that is in use.
      const isShared = !file.hasStatics && maximum === undefined;
      const memory = isShared ? shared.wasm : new WebAssembly.Memory({ initial, maximum: maxPages });
      if (isShared) shared.growTo(initial);

      imports[importedAs.namespace] = { ...imports[importedAs.namespace], [importedAs.name]: memory };
      this.memory = new PluginMemory(isShared ? shared : memory);
    }

    this.#code = this.run("(start)", () => instantiate(module, imports));
    const exported = Object.values(this.#code).find((each) => each instanceof WebAssembly.Memory);
    if (exported) this.memory ??= new PluginMemory(exported);
    this.#chargeGrowth();

    const initialize = this.#code._initialize;
    if (typeof initialize === "function" && initialize.length === 0) this.run("_initialize", initialize as Code);
  }

  get environment() {
    return this.#context.environment;
  }

  get errors(): readonly string[] {
    return this.#manifest.errors;
  }

  range(address: number, length: number): Uint8Array {
    if (!this.memory) throw new RuntimeError(`${this.path} passes an address, but exports no memory`);
    return length === 0 ? new Uint8Array() : this.memory.range(address >>> 0, length >>> 0);
  }

  code(name: string): Code {
    return this.#code[name] as Code;
  }

  /** Runs `body`, which calls the export `name`. */
  run<Result>(name: string, body: () => Result): Result {
    if (this.#isRunning) throw new RuntimeError(`'${name}' is called while its plugin is running`);

    this.#isRunning = true;
    try {
      return body();
    } catch (error) {
      throw this.#explain(name, error);
    } finally {
      this.#isRunning = false;
      if (this.memory?.isShared) this.#context.engine.memory.refresh();
      else this.#chargeGrowth();
    }
  }

  /** A memory of its own grows without asking, so it is counted after each call. */
  #chargeGrowth(): void {
    const bytes = this.memory?.ownBytes ?? 0;
    if (bytes === this.#chargedBytes) return;

    this.#context.engine.memory.charge(bytes - this.#chargedBytes);
    this.#chargedBytes = bytes;
  }

  #functionImports({ imports }: PluginFile): WebAssembly.Imports {
    const system: WebAssembly.ModuleImports = {};

    for (const { namespace, name, signature } of imports) {
      const service = namespace === SYSTEM_LIBRARY ? systemService(name, () => this) : undefined;
      if (!service) throw new FormatError(`it imports ${namespace}.${name}, which plugins are not given`);

      const { params, results } = service.signature;
      if (signature?.params.join() !== params.join() || signature.result !== (results[0] ?? "void")) {
        throw new FormatError(`it does not import ${namespace}.${name} as ${signatureKey(service.signature)}`);
      }
      system[name] = service.run;
    }
    return Object.assign(Object.create(null), { [SYSTEM_LIBRARY]: system });
  }

  #explain(name: string, error: unknown): unknown {
    const isThrown = Object.prototype.toString.call(error) === "[object WebAssembly.Exception]";
    if (!isThrown && !(error instanceof WebAssembly.RuntimeError)) return error;

    const frames = [{ function: name, file: this.path, line: 0 }];
    const reason = isThrown ? "an uncaught exception" : (error as Error).message;
    return this.#recordedFailure() ?? new RuntimeError(`'${name}' trapped: ${reason}`, { frames });
  }

  #recordedFailure(): RuntimeError | undefined {
    const { memory } = this;
    const { failureRecord, failures } = this.#manifest;
    if (!memory || failureRecord === null) return undefined;

    const record = memory.view(failureRecord, FAILURE_STRIDE);
    const failure = failures[record.getUint32(0, true) - 1];
    record.setUint32(0, 0, true);
    if (!failure) return undefined;

    let position = 0;
    let value: string | undefined;
    const next = () => memory.view(failureRecord + ++position * FAILURE_STRIDE, FAILURE_STRIDE).getBigUint64(0, true);
    const message = failure.message.replace(/\{([uise])\}/g, (_, kind) => {
      if (kind === "u") return String(next());
      if (kind === "i") return String(BigInt.asIntN(64, next()));
      if (kind === "s") return decodeLossy(this.range(Number(next()), Math.min(Number(next()), MAX_QUOTED_BYTES)));

      value = this.errors[Number(next()) - 1];
      return String(value);
    });
    return new RuntimeError(message, { value, frames: failure.frames.map((frame) => ({ ...frame })) });
  }
}

/** What fails before the start function runs, such as a segment that does not fit, is a fault of the file. */
function instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Exports {
  try {
    return new WebAssembly.Instance(module, imports).exports;
  } catch (error) {
    const reason = error instanceof Error ? /^WebAssembly\.Instance\(\): (.*)/.exec(error.message)?.[1] : undefined;
    throw reason === undefined ? error : new FormatError(`it cannot be instantiated: ${reason}`);
  }
}
