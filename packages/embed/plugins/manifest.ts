/** The two custom sections that a plugin may have. This is a stored format, and docs/plugins.md specifies it. */
import { FormatError, type Frame } from "../../diagnostics/index.ts";
import { PREAMBLE } from "../../wasm-backend/index.ts";
import { decodeLossy } from "../values/text.ts";
import { customSection, findCustom, joinSections, type RawSection, splitSections } from "./sections.ts";

const MANIFEST = "zrtl";
const CHECKSUM = "zrtl.crc32";
const VERSION = 1;
const CRC_POLYNOMIAL = 0xedb8_8320;

export interface Manifest {
  /** Signatures, by export. */
  functions: Record<string, string>;
  /** The names of error codes, from 1. */
  errors: string[];
  failureRecord: number | null;
  failures: { message: string; frames: Frame[] }[];
}

export function withManifest(module: Uint8Array, manifest: Manifest): Uint8Array<ArrayBuffer> {
  const sections = [
    customSection(MANIFEST, JSON.stringify({ version: VERSION, ...manifest })),
    ...splitSections(module),
  ];
  const checksum = checksumOf(joinSections(sections).subarray(PREAMBLE.length));
  return joinSections([customSection(CHECKSUM, checksum), ...sections]);
}

export function verifyChecksum(bytes: Uint8Array, sections: RawSection[]): void {
  const stored = findCustom(sections, CHECKSUM);
  if (stored && stored.body.join() !== checksumOf(bytes.subarray(stored.end)).join()) {
    throw new FormatError("it is cut or damaged: its checksum does not match");
  }
}

export function readManifest(sections: RawSection[]): Manifest {
  const section = findCustom(sections, MANIFEST);
  const stored = section ? parseJson(section.body) : { version: VERSION };
  const { version, functions = {}, errors = [], failureRecord = null, failures = [] } = fieldsOf(stored);

  if (typeof version === "number" && version > VERSION) {
    throw new FormatError(`it has version ${version}, and this release reads up to version ${VERSION}`);
  }

  const isValid = {
    version: version === VERSION,
    functions: functions === fieldsOf(functions) && Object.values(fieldsOf(functions)).every(isString),
    errors: isListOf(errors, isString),
    failureRecord: failureRecord === null || isCount(failureRecord),
    failures: isListOf(failures, isFailure),
  };
  for (const [field, valid] of Object.entries(isValid)) {
    if (!valid) throw new FormatError(`its '${MANIFEST}' section has no valid '${field}'`);
  }
  return { functions, errors, failureRecord, failures } as Manifest;
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeLossy(bytes));
  } catch {
    throw new FormatError(`its '${MANIFEST}' section is not JSON`);
  }
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function isString(value: unknown): boolean {
  return typeof value === "string";
}

function isCount(value: unknown): boolean {
  return typeof value === "number" && value >>> 0 === value;
}

function isListOf(value: unknown, test: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(test);
}

function isFailure(value: unknown): boolean {
  const { message, frames } = fieldsOf(value);
  return isString(message) && isListOf(frames, isFrame);
}

function isFrame(value: unknown): boolean {
  const frame = fieldsOf(value);
  return isString(frame.function) && isString(frame.file) && isCount(frame.line);
}

/** CRC-32 as zlib has it, lowest byte first. */
function checksumOf(bytes: Uint8Array): Uint8Array {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (CRC_POLYNOMIAL & -(crc & 1));
  }
  return Uint8Array.from([0, 8, 16, 24], (shift) => ~crc >>> shift);
}
