/** Reads the text of a `.zyn` file into data. */
import { type PeggyError, parse } from "../../../generated/zyn-reader.js";
import { diagnose, GrammarError, nearMisses, type Source, suggest } from "../../diagnostics/index.ts";
import { propertyOf } from "../analysis/node-fields.ts";
import { describeMismatch } from "../explainer/wording.ts";
import {
  type Action,
  type LanguageInfo,
  type OptionValue,
  type Pattern,
  type Precedence,
  type Rule,
  ZPEG_VERSION,
  type Zpeg,
} from "../zpeg/format.ts";
import { children, subactions } from "../zpeg/traverse.ts";

interface Entry {
  key: string;
  value: OptionValue;
  at: number;
}

interface Directive {
  directive: string;
  entries: Entry[];
  at: number;
}

/** The last three configure upstream's Rust code, and are read past. */
const DIRECTIVES = ["language", "builtin", "imports", "context", "types"];

/** Any key is allowed as an option, except one so close to these that it can only be a slip. */
const MISSPELLABLE_KEYS = ["file_extensions", "entry_point", "default_number", "numeric_conversion"];

export function readZyn(source: Source, maxNesting: number): Zpeg {
  const items = parseItems(source);
  const rules = items.filter((item) => "body" in item);
  const directives = items.filter((item) => "directive" in item);

  const tooDeep = rules.find((rule) => exceeds(rule.body, maxNesting));
  if (tooDeep)
    reject(source, tooDeep.at ?? 0, `rule '${tooDeep.name}' is nested too deeply; the limit is ${maxNesting} levels`);

  return { format: "zpeg", version: ZPEG_VERSION, language: readLanguage(source, directives), rules };
}

function reject(source: Source, at: number, message: string): never {
  throw new GrammarError([diagnose(source, at, "parse", message)]);
}

function parseItems(source: Source): (Rule | Directive)[] {
  try {
    return parse(source.text) as (Rule | Directive)[];
  } catch (error) {
    if (error instanceof RangeError) reject(source, 0, "the grammar is nested too deeply");
    if (!(error instanceof SyntaxError)) throw error;

    const { expected, location } = error as PeggyError;
    const at = location.start.offset;
    if (expected === null) reject(source, at, error.message);

    const wanted = expected.flatMap(({ text, parts, description }) => {
      return description ?? (parts ?? [text]).filter((part) => typeof part === "string").map((part) => `'${part}'`);
    });
    return reject(source, at, describeMismatch(source.text, at, [...new Set(wanted)]));
  }
}

function exceeds(pattern: Pattern | Precedence, depth: number): boolean {
  if (depth <= 0 || (pattern.kind === "action" && actionExceeds(pattern.action, depth - 1))) return true;
  return children(pattern).some((child) => exceeds(child, depth - 1));
}

/** A level of an action takes more levels of JSON than a level of a pattern does. */
function actionExceeds(action: Action, depth: number): boolean {
  return depth <= 0 || subactions(action).some((inner) => actionExceeds(inner, depth - 2));
}

function readLanguage(source: Source, directives: Directive[]): LanguageInfo {
  for (const { directive, at } of directives) {
    if (DIRECTIVES.includes(directive)) continue;
    reject(source, at, `unknown directive '@${directive}'${suggest(nearMisses(directive, DIRECTIVES))}`);
  }

  const entriesOf = (name: string): Entry[] =>
    directives.filter(({ directive }) => directive === name).flatMap(({ entries }) => entries);
  const text = ({ key, value, at }: Entry): string =>
    typeof value === "string" ? value : reject(source, at, `'${key}' must be a string`);

  const language: LanguageInfo = {
    name: "",
    version: "",
    fileExtensions: [],
    entryPoint: null,
    support: null,
    builtins: Object.fromEntries(entriesOf("builtin").map((entry) => [entry.key, text(entry)])),
    options: {},
  };
  for (const entry of entriesOf("language")) {
    const key = propertyOf(entry.key);
    if (key === "name" || key === "version" || key === "entryPoint" || key === "support") {
      language[key] = text(entry);
    } else if (key === "fileExtensions") {
      if (!Array.isArray(entry.value)) reject(source, entry.at, `'${entry.key}' must be a list of strings`);
      language.fileExtensions = entry.value;
    } else {
      const meant = MISSPELLABLE_KEYS.map(propertyOf).includes(key) ? [] : nearMisses(entry.key, MISSPELLABLE_KEYS);
      if (meant.length > 0) reject(source, entry.at, `unknown key '${entry.key}'${suggest(meant)}`);
      language.options = { ...language.options, [key]: entry.value };
    }
  }
  return language;
}
