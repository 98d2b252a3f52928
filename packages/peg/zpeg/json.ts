/** Writes and reads `.zpeg` files. Reading trusts nothing: the result is a fresh copy with the declared shape. */
import { FormatError } from "../../diagnostics/index.ts";
import {
  type Action,
  type LanguageInfo,
  type OptionValue,
  type Pattern,
  type PatternOf,
  type Precedence,
  type Rule,
  ZPEG_VERSION,
  type Zpeg,
} from "./format.ts";

const MAX_CODE_POINT = 0x10ffff;

/** The copy has no offsets, and its keys are in one order whatever the grammar was read from. */
export function encodeZpeg(zpeg: Zpeg): string {
  return JSON.stringify(decodeZpeg(zpeg, Infinity));
}

export function decodeZpeg(value: unknown, maxNesting: number): Zpeg {
  // A level of a pattern takes up to two of JSON, and a few more lead down to a rule's body.
  const file = new Entry(value, "", 2 * maxNesting + 10);
  if (!isRecord(value) || value.format !== "zpeg") throw new FormatError("this is not a .zpeg grammar");

  const version = file.get("version").integer(1);
  if (version > ZPEG_VERSION) {
    throw new FormatError(
      `this .zpeg has version ${version}, from a newer release; this one reads up to version ${ZPEG_VERSION}`,
    );
  }
  return { format: "zpeg", version, language: language(file.get("language")), rules: file.get("rules").list(rule) };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A value of unknown shape, and where in the file it is. */
class Entry {
  readonly value: unknown;
  readonly #path: string;
  /** How many more levels may be inside it. */
  readonly #room: number;

  constructor(value: unknown, path: string, room: number) {
    if (room < 0) throw new FormatError("the .zpeg is damaged: it is nested too deeply");
    this.value = value;
    this.#path = path;
    this.#room = room;
  }

  reject(wanted: string): never {
    throw new FormatError(`the .zpeg is damaged: ${this.#path.slice(1)} should be ${wanted}`);
  }

  get(key: string): Entry {
    if (!isRecord(this.value)) this.reject("an object");
    return new Entry(this.value[key], `${this.#path}.${key}`, this.#room - 1);
  }

  record<T>(read: (entry: Entry) => T): Record<string, T> {
    if (!isRecord(this.value)) this.reject("an object");
    return Object.fromEntries(Object.keys(this.value).map((key) => [key, read(this.get(key))]));
  }

  list<T>(read: (entry: Entry) => T, minLength = 0): T[] {
    if (!Array.isArray(this.value)) this.reject("a list");
    if (this.value.length < minLength) this.reject("a list that is not empty");
    return Array.from(this.value, (item, index) => read(new Entry(item, `${this.#path}[${index}]`, this.#room - 1)));
  }

  orNull<T>(read: (entry: Entry) => T): T | null {
    return this.value === null ? null : read(this);
  }

  integer(min: number, max = Number.MAX_SAFE_INTEGER): number {
    const { value } = this;
    const fits = typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
    return fits ? value : this.reject(`an integer from ${min} to ${max}`);
  }

  oneOf<const T>(...choices: T[]): T {
    return choices.find((choice) => choice === this.value) ?? this.reject(`one of ${choices.join(", ")}`);
  }
}

function text(entry: Entry): string {
  return typeof entry.value === "string" ? entry.value : entry.reject("a string");
}

function name(entry: Entry): string {
  return /^[A-Za-z_]\w*$/.test(text(entry)) ? text(entry) : entry.reject("a name");
}

function scalar(entry: Entry): string | number | boolean {
  const { value } = entry;
  const isScalar = typeof value === "string" || typeof value === "boolean";
  return isScalar || (typeof value === "number" && Number.isFinite(value))
    ? value
    : entry.reject("a string, a number or a boolean");
}

function language(entry: Entry): LanguageInfo {
  const option = (value: Entry): OptionValue => (Array.isArray(value.value) ? value.list(text) : scalar(value));
  return {
    name: text(entry.get("name")),
    version: text(entry.get("version")),
    fileExtensions: entry.get("fileExtensions").list(text),
    entryPoint: entry.get("entryPoint").orNull(text),
    support: entry.get("support").orNull(text),
    builtins: entry.get("builtins").record(text),
    options: entry.get("options").record(option),
  };
}

function rule(entry: Entry): Rule {
  const body = entry.get("body");
  return {
    name: name(entry.get("name")),
    label: entry.get("label").orNull(text),
    mode: entry.get("mode").oneOf("normal", "silent", "atomic", "spaced"),
    body: body.get("kind").value === "precedence" ? precedence(body) : pattern(body),
  };
}

function precedence(entry: Entry): Precedence {
  const operator = (item: Entry): PatternOf<"action"> => {
    const read = pattern(item);
    return read.kind === "action" ? read : item.reject("an action");
  };
  const levels = entry.get("levels").list((level) => ({
    fixity: level.get("fixity").oneOf("left", "right", "none", "prefix", "postfix"),
    operators: level.get("operators").list(operator, 1),
  }));
  return { kind: "precedence", operand: pattern(entry.get("operand")), levels };
}

function pattern(entry: Entry): Pattern {
  const kind = entry.get("kind").value;
  switch (kind) {
    case "literal":
      return { kind, text: text(entry.get("text")) };
    case "range":
      return {
        kind,
        from: entry.get("from").integer(0, MAX_CODE_POINT),
        to: entry.get("to").integer(0, MAX_CODE_POINT),
      };
    case "start":
    case "end":
      return { kind };
    case "call":
      return { kind, rule: name(entry.get("rule")) };
    case "sequence":
    case "choice":
      return { kind, items: entry.get("items").list(pattern, 1) };
    case "optional":
    case "token":
      return { kind, item: pattern(entry.get("item")) };
    case "repeat":
      return {
        kind,
        item: pattern(entry.get("item")),
        min: entry.get("min").integer(0),
        max: entry.get("max").orNull((max) => max.integer(0)),
        separator: entry.get("separator").orNull(pattern),
      };
    case "lookahead":
      return { kind, item: pattern(entry.get("item")), negated: entry.get("negated").oneOf(true, false) };
    case "bind":
      return { kind, name: name(entry.get("name")), item: pattern(entry.get("item")) };
    case "action":
      return { kind, item: pattern(entry.get("item")), action: action(entry.get("action")) };
    case "same":
      return { kind, name: name(entry.get("name")) };
    case "error":
      return { kind, message: text(entry.get("message")) };
    default:
      return entry.get("kind").reject("a kind of pattern");
  }
}

function action(entry: Entry): Action {
  const kind = entry.get("kind").value;
  switch (kind) {
    case "constant":
      return { kind, value: entry.get("value").orNull(scalar) };
    case "binding":
      return { kind, name: name(entry.get("name")) };
    case "list":
      return { kind, items: entry.get("items").list(action) };
    case "node":
      return {
        kind,
        type: name(entry.get("type")),
        fields: entry
          .get("fields")
          .list((field) => ({ name: name(field.get("name")), value: action(field.get("value")) })),
      };
    case "apply":
      return { kind, name: name(entry.get("name")), args: entry.get("args").list(action) };
    case "if":
      return {
        kind,
        condition: action(entry.get("condition")),
        consequent: action(entry.get("consequent")),
        alternative: action(entry.get("alternative")),
      };
    default:
      return entry.get("kind").reject("a kind of action");
  }
}
