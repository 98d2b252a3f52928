/** Small changes to valid input. Most keep its form, so that they reach the stages after the first. */
import type { Random } from "./random.ts";

const TOKEN = /[A-Za-z_@]\w*|\d[\w.]*|"(?:[^"\\\n]|\\.)*"|\s+|[-+*/%<>=!~&|^.]+|./gs;
const KINDS = [/^[A-Za-z_]/, /^@/, /^\d/, /^"/, /^[-+*/%<>=!~&|^]/];
const COMMENT = /^[ \t]*(--(?!\[)|\/\/).*\n| (--|\/\/) expect.*/gm;

const NUMBERS = [
  ..."0 1 -1 255 256 65536 0.5 1e308 1e999 0x7fffffff 2147483648 4294967296 281474976710656".split(" "),
  ..."9007199254740993 9223372036854775807 18446744073709551616 (0/0)".split(" "),
];
const ODDITIES = [
  "\0",
  "\r",
  "\n",
  "\\",
  '"',
  "'",
  "\ufeff",
  "\u00a0",
  "\u2028",
  "\u{1f600}",
  "__proto__",
  "constructor",
];
const BYTES = [0, 1, 0x40, 0x7f, 0x80, 0xc0, 0xff];
const JSON_VALUES = [
  null,
  true,
  0,
  -1,
  0.5,
  2 ** 32,
  "",
  "__proto__",
  "constructor",
  "a b",
  "*/`'\"\\\n${",
  [],
  {},
  [[]],
];

function changeCount(random: Random): number {
  return random.pick([1, 1, 1, 2, 2, 3, 6]);
}

export function mutateText(random: Random, corpus: readonly Buffer[]): Uint8Array {
  const sample = () => random.pick(corpus).toString().replace(COMMENT, "");
  const [original, donor] = [sample(), sample()];

  let text = original;
  for (let count = changeCount(random); count > 0; count--) {
    const other = random.oneIn(3) ? donor : original;
    text = random.oneIn(4) ? changeLines(random, text, other) : changeTokens(random, text, other);
  }
  return random.oneIn(12) ? mutateBytes(random, Buffer.from(text)) : Buffer.from(text);
}

function changeLines(random: Random, text: string, donor: string): string {
  const lines = text.split("\n");
  const inserted = random.oneIn(3) ? [] : [random.pick(donor.split("\n"))];
  lines.splice(random.below(lines.length), random.pick([0, 1, 1, 3]), ...inserted);
  return lines.join("\n");
}

function changeTokens(random: Random, text: string, donor: string): string {
  const tokens: string[] = text.match(TOKEN) ?? [""];
  const others: string[] = donor.match(TOKEN) ?? [""];
  const placesOf = (kind: RegExp) => tokens.flatMap((token, at) => (kind.test(token) ? [at] : []));
  const anywhere = random.below(tokens.length);

  const replaceAlike = (kind: RegExp, replacements = others.filter((token) => kind.test(token))) => {
    const places = placesOf(kind);
    if (places.length > 0 && replacements.length > 0) tokens[random.pick(places)] = random.pick(replacements);
  };
  const replaceGroup = () => {
    const [start, end] = groupIn(random, tokens);
    tokens.splice(start, end - start, ...others.slice(...groupIn(random, others)));
  };
  const repeat = () => {
    const run = tokens.slice(anywhere, anywhere + 1 + random.below(4)).join("");
    tokens.splice(anywhere, 0, run.repeat(random.pick([1, 2, 20, 300, 3000])));
  };

  random.pick([
    () => replaceAlike(KINDS[0]),
    () => replaceAlike(random.pick(KINDS)),
    () => replaceAlike(random.pick(KINDS)),
    () => replaceAlike(/^\d/, NUMBERS),
    () => tokens.splice(anywhere, 1 + random.below(3)),
    () => tokens.splice(anywhere, 0, random.pick(random.oneIn(2) ? others : ODDITIES)),
    replaceGroup,
    replaceGroup,
    repeat,
  ])();
  return tokens.join("");
}

/** The range of what is inside some pair of brackets. */
function groupIn(random: Random, tokens: readonly string[]): [start: number, end: number] {
  const starts = tokens.flatMap((token, at) => ("([{".includes(token) ? [at + 1] : []));
  if (starts.length === 0) return [0, 0];

  const start = random.pick(starts);
  let end = start;
  for (let depth = 1; end < tokens.length; end++) {
    if ("([{".includes(tokens[end])) depth++;
    if (")]}".includes(tokens[end]) && --depth === 0) break;
  }
  return [start, end];
}

export function mutateBytes(random: Random, original: Uint8Array): Uint8Array {
  const bytes = Array.from(original);
  for (let count = changeCount(random); count > 0; count--) {
    const at = random.below(bytes.length + 1);
    random.pick([
      () => bytes.splice(at, 1, bytes[at] ^ (1 << random.below(8))),
      () => bytes.splice(at, 1, bytes[at] + random.pick([-1, 1])),
      () => bytes.splice(at, 1, random.pick(BYTES)),
      () => bytes.splice(at, 0, 0xff, 0xff, 0xff, 0xff, 0x0f),
      () => bytes.splice(at, random.pick([1, 4, bytes.length])),
    ])();
  }
  return Uint8Array.from(bytes);
}

type Slot = [owner: Record<string, unknown>, key: string];

export function mutateJson(random: Random, text: string): string {
  const root: unknown = JSON.parse(text);
  const slots = slotsOf(root);

  for (let count = changeCount(random); count > 0; count--) {
    const [owner, key] = random.pick(slots);
    const copyOf = ([from, name]: Slot) => structuredClone(from[name]);
    owner[key] = random.pick<() => unknown>([
      () => undefined,
      () => structuredClone(random.pick(JSON_VALUES)),
      () => copyOf(random.pick(slots)),
      () => copyOf(random.pick(slots.filter(([, name]) => name === key))),
      () => copyOf(random.pick(slots.filter(([, name]) => name === key))),
    ])();
  }
  return JSON.stringify(root);
}

function slotsOf(value: unknown): Slot[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [[value, key] as Slot, ...slotsOf(inner)]);
}
