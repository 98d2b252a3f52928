/** Reads what a plugin needs and gives. WebAssembly's JavaScript interface tells names, but not types or sizes. */
import { FormatError } from "../../diagnostics/index.ts";
import { ByteWriter, ExternalKind, FUNCTION_TYPE, Section, TYPE_CODES } from "../../wasm-backend/index.ts";
import { type Manifest, readManifest, verifyChecksum } from "./manifest.ts";
import { ByteReader, joinSections, type RawSection, splitSections } from "./sections.ts";
import { lowered, type PluginSignature, type PluginType, parseSignature, printSignature } from "./types.ts";

/** `$Type$method` */
export const EXPORT_NAME = /^\$([^$]+)\$(.+)$/;

const HAS_MAXIMUM = 1;
/** The two forms of reference type that go on after their first byte. */
const TYPED_REFERENCES = [0x63, 0x64];

export interface MemorySize {
  initial: number;
  maximum: number | undefined;
}

export interface PluginExport {
  name: string;
  signature: PluginSignature;
  /** Whether the manifest gives the signature. If not it is WebAssembly's, where an `i32` may stand for more. */
  isStated: boolean;
}

export interface PluginFile {
  sections: RawSection[];
  manifest: Manifest;
  exports: PluginExport[];
  imports: { namespace: string; name: string; signature: PluginSignature | undefined }[];
  memory: (MemorySize & { importedAs?: { namespace: string; name: string } }) | undefined;
  /** Whether it has data segments or globals, and so may use fixed addresses. */
  hasStatics: boolean;
}

/** Throws a `FormatError` whose message is a clause about "it". */
export function readPlugin(bytes: Uint8Array): PluginFile {
  const sections = splitSections(bytes);
  verifyChecksum(bytes, sections);
  const manifest = readManifest(sections);
  if (!WebAssembly.validate(bytes as Uint8Array<ArrayBuffer>)) compileModule(bytes as Uint8Array<ArrayBuffer>);

  const open = (id: number) => new ByteReader(sections.find((each) => each.id === id)?.body ?? Uint8Array.of(0));
  const entries = <T>(id: number, read: (reader: ByteReader) => T): T[] => {
    const reader = open(id);
    return reader.list(() => read(reader));
  };

  const types = entries(Section.type, readType);
  const imports: PluginFile["imports"] = [];
  const memories: PluginFile["memory"][] = entries(Section.memory, readSize);
  entries(Section.import, (reader) => {
    const [namespace, name, kind] = [reader.name(), reader.name(), reader.byte()];
    if (kind === ExternalKind.function) imports.push({ namespace, name, signature: types[reader.unsigned()] });
    else if (kind === ExternalKind.memory) memories.push({ ...readSize(reader), importedAs: { namespace, name } });
    else throw new FormatError(`it imports ${namespace}.${name}, which is neither a function nor a memory`);
  });
  if (memories.length > 1) throw new FormatError("it has more than one memory");

  const defined = entries(Section.function, (reader) => types[reader.unsigned()]);
  const functions = [...imports.map(({ signature }) => signature), ...defined];
  const exports = entries(Section.export, (reader) => {
    const [name, kind, index] = [reader.name(), reader.byte(), reader.unsigned()];
    return kind === ExternalKind.function && EXPORT_NAME.test(name) ? [exportOf(name, functions[index], manifest)] : [];
  }).flat();

  if (exports.length === 0) throw new FormatError("it exports no function with a name of the form $Type$method");
  const missing = Object.keys(manifest.functions).find((name) => !exports.some((each) => each.name === name));
  if (missing) throw new FormatError(`it states a signature for '${missing}', which it does not export`);

  const hasStatics = open(Section.data).unsigned() + open(Section.global).unsigned() > 0;
  return { sections, manifest, exports, imports, memory: memories[0], hasStatics };
}

/** A memory that the module defines is given `maxPages` as its maximum. */
export function compilePlugin({ sections, memory }: PluginFile, maxPages: number): WebAssembly.Module {
  if (!memory || memory.importedAs) return compileModule(joinSections(sections));

  const capped = new ByteWriter();
  for (const number of [1, HAS_MAXIMUM, memory.initial, maxPages]) capped.unsigned(number);

  const replace = (each: RawSection) => (each.id === Section.memory ? { ...each, body: capped.written() } : each);
  return compileModule(joinSections(sections.map(replace)));
}

function compileModule(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    if (!(error instanceof WebAssembly.CompileError)) throw error;
    throw new FormatError(`it is not valid WebAssembly: ${error.message.replace(/^WebAssembly.*?: /, "")}`);
  }
}

/** `undefined` for one that JavaScript cannot call with numbers alone, for one result at most. */
function readType(reader: ByteReader): PluginSignature | undefined {
  const unsupported = new FormatError("it uses WebAssembly's garbage-collected types");
  if (reader.byte() !== FUNCTION_TYPE) throw unsupported;

  const readValueType = () => {
    const code = reader.byte();
    if (TYPED_REFERENCES.includes(code)) throw unsupported;
    return (["i32", "i64", "f32", "f64"] as const).find((type) => TYPE_CODES[type] === code);
  };
  const [params, results] = [reader.list(readValueType), reader.list(readValueType)];
  if (results.length > 1 || [...params, ...results].includes(undefined)) return undefined;
  return { params: params as PluginType[], result: results[0] ?? "void" };
}

function readSize(reader: ByteReader): MemorySize {
  const flags = reader.byte();
  if (flags > HAS_MAXIMUM) throw new FormatError("its memory is shared between threads, or has 64-bit addresses");
  return { initial: reader.unsigned(), maximum: flags === HAS_MAXIMUM ? reader.unsigned() : undefined };
}

function exportOf(name: string, actual: PluginSignature | undefined, { functions }: Manifest): PluginExport {
  if (!actual) throw new FormatError(`'${name}' has a vector, a reference or several results in its signature`);
  if (!Object.hasOwn(functions, name)) return { name, signature: actual, isStated: false };

  const signature = parseSignature(functions[name]);
  if (!signature || printSignature(lowered(signature)) !== printSignature(actual)) {
    throw new FormatError(`it states '${name}' as ${functions[name]}, and its code is ${printSignature(actual)}`);
  }
  return { name, signature, isStated: true };
}
