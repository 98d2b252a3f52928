/** Generates well-typed Zig programs that cannot fail, and that move values of many shapes in many ways. */
import { readFileSync } from "node:fs";
import type { Random } from "../random.ts";

const PREAMBLE = readFileSync(new URL("preamble.zig", import.meta.url), "utf8");

type Shape = { name: string } & (
  | { kind: "int" | "float" | "bool" }
  | { kind: "array" | "vector"; element: Shape; length: number }
  | { kind: "optional" | "fallible"; inner: Shape }
  | { kind: "struct" | "union"; fields: Shape[] }
);

interface Place {
  text: string;
  shape: Shape;
  isMutable: boolean;
}

interface Callee {
  name: string;
  params: Shape[];
  result: Shape;
}

/** How many operations the preamble's `combine` has. */
const COMBINATIONS = 16;

const INTS = ["u8", "i8", "u3", "i13", "u16", "u32", "i32", "i40", "u64", "i64", "u128"].map((name): Shape => {
  return { kind: "int", name };
});
const SCALARS: Shape[] = [
  ...INTS,
  { kind: "float", name: "f32" },
  { kind: "float", name: "f64" },
  { kind: "bool", name: "bool" },
];

export function writeZig(random: Random): string {
  return `${PREAMBLE}\n${new Generator(random).program()}\n`;
}

class Generator {
  readonly #random: Random;
  readonly #lines: string[] = [];
  readonly #shapes: Shape[] = [];
  readonly #callees: Callee[] = [];
  #scope: Place[] = [];
  #result: Shape = INTS[0];
  #names = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  program(): string {
    for (let index = 0; index < 7; index++) this.#shapes.push(this.#declareShape());
    for (let index = 0; index < 3; index++) this.#declareFunction();

    this.#scope = [];
    const calls = this.#callees.map((callee) => `hash = digest(hash, ${this.#call(callee, 1)});`);
    return `${this.#lines.join("\n")}\nfn run(seed: u64) u64 {\nvar hash = seed;\n${calls.join("\n")}\nreturn hash;\n}`;
  }

  #name(prefix: string): string {
    return `${prefix}_${this.#names++}`;
  }

  #anyShape(): Shape {
    return this.#random.pick(this.#shapes.length > 0 && this.#random.below(3) > 0 ? this.#shapes : SCALARS);
  }

  /** Small enough to nest in another, so that no value grows beyond a few thousand scalars. */
  #memberShape(): Shape {
    const shape = this.#anyShape();
    return scalarsIn(shape) > 30 ? this.#random.pick(SCALARS) : shape;
  }

  #declareShape(): Shape {
    const name = this.#name("T");
    const declare = (text: string, shape: Shape): Shape => {
      this.#lines.push(`const ${name} = ${text};`);
      return shape;
    };

    const inner = this.#memberShape();
    const kind = this.#random.pick([
      "array",
      "array",
      "vector",
      "optional",
      "fallible",
      "struct",
      "struct",
      "union",
    ] as const);
    const isWrapped = inner.kind === "optional" || inner.kind === "fallible";
    if (kind === "array") {
      const length = this.#random.pick(scalarsIn(inner) > 4 ? [1, 2, 3] : [1, 2, 4, 5, 12, 20]);
      return declare(`[${length}]${inner.name}`, { kind, name, element: inner, length });
    }
    if (kind === "vector") {
      const [element, length] = [this.#random.pick(SCALARS), this.#random.pick([2, 3, 4, 8])];
      return declare(`@Vector(${length}, ${element.name})`, { kind, name, element, length });
    }
    if ((kind === "optional" || kind === "fallible") && !isWrapped) {
      return declare(`${kind === "optional" ? "?" : "error{Failed}!"}${inner.name}`, { kind, name, inner });
    }

    const fields = [
      inner,
      ...Array.from({ length: 1 + this.#random.below(3) }, () => this.#random.pick([inner, this.#memberShape()])),
    ];
    const body = fields.map((field, index) => `m${index}: ${field.name}`).join(", ");
    if (kind === "union") return declare(`union(enum) { ${body} }`, { kind, name, fields });
    const isPacked = fields.every((field) => field.kind === "int") && this.#random.below(2) === 0;
    return declare(`${isPacked ? "packed " : ""}struct { ${body} }`, { kind: "struct", name, fields });
  }

  #declareFunction(): void {
    const callee = { name: this.#name("call"), params: [this.#anyShape(), this.#anyShape()], result: this.#anyShape() };
    this.#scope = callee.params.map((shape) => ({ text: this.#name("p"), shape, isMutable: false }));
    this.#result = callee.result;

    const params = this.#scope.map(({ text, shape }) => `${text}: ${shape.name}`).join(", ");
    const start = `var hash = digest(digest(state.*, ${this.#scope[0].text}), ${this.#scope[1].text});`;
    const body = this.#statements(7, 2, () => `return ${this.#value(callee.result, 2)};`);
    this.#lines.push(`fn ${callee.name}(state: *u64, ${params}) ${callee.result.name} {`);
    this.#lines.push(start, "hash +%= 1;", "defer state.* = hash;", body, "}");
    this.#callees.push(callee);
  }

  #statements(count: number, depth: number, last = () => ""): string {
    const outer = this.#scope;
    this.#scope = [...outer];
    const lines = Array.from({ length: count }, () => this.#statement(depth));
    for (const { text } of this.#scope.slice(outer.length)) lines.push(`hash = digest(hash, ${text});`);
    lines.push(last());
    this.#scope = outer;
    return lines.join("\n");
  }

  #nested(depth: number, capture?: Place): string {
    const outer = this.#scope;
    if (capture) this.#scope = [...outer, capture];
    const body = this.#statements(1 + this.#random.below(3), depth - 1);
    this.#scope = outer;
    return `{\n${body}\n${capture ? `hash = digest(hash, ${capture.text});` : ""}\n}`;
  }

  #statement(depth: number): string {
    const target = this.#place((place) => place.isMutable);
    const choice = this.#random.below(depth > 0 ? 12 : 6);
    if (choice < 2 || !target) return this.#declaration();

    const { text, shape } = target;
    if (choice < 5) return `${text} = ${this.#value(shape, 2)};`;
    if (choice === 5) {
      const [a, b] = [0, 1].map(() => this.#random.pick(this.#scope.filter((place) => place.isMutable)));
      if (a.shape === b.shape) return `swap(${a.shape.name}, &${a.text}, &${b.text});`;
      return `hash = digest(hash, replace(${a.shape.name}, &${a.text}, ${this.#value(a.shape, 1)}, ${a.text}));`;
    }
    if (choice === 6) return `if (${this.#condition()}) ${this.#nested(depth)} else ${this.#nested(depth)}`;
    if (choice === 7) return `for (0..@as(u8, @intCast(hash % 3))) |_| ${this.#nested(depth)}`;
    if (choice === 8) return `{\ndefer ${text} = ${this.#leaf(shape)};\n${this.#nested(depth)}\n}`;
    if (choice === 9) return `if (hash % 11 == 0) return ${this.#value(this.#result, 1)};`;
    if (choice === 10) {
      const cases = ["0, 5, 9", "1...3", "7, 900...2000", "else"].map((label) => `${label} => ${this.#nested(1)},`);
      return `switch (hash % 12) {\n${cases.join("\n")}\n}`;
    }
    return this.#unwrap(depth);
  }

  #declaration(): string {
    const place = { text: this.#name("v"), shape: this.#anyShape(), isMutable: this.#random.below(3) > 0 };
    const { text, shape, isMutable } = place;
    const value = this.#value(shape, 2);
    const line = isMutable
      ? `var ${text}: ${shape.name} = ${value};\nif (hash % 7 == 0) ${text} = ${this.#leaf(shape)};`
      : `const ${text}: ${shape.name} = ${value};`;
    this.#scope.push(place);
    return line;
  }

  #unwrap(depth: number): string {
    const { text, shape } = this.#place(() => true) as Place;
    const arm = (inner: Shape): string => {
      const capture = { text: this.#name("c"), shape: inner, isMutable: false };
      return `|${capture.text}| ${this.#nested(depth, capture)}`;
    };

    if (shape.kind === "optional") return `if (${text}) ${arm(shape.inner)}`;
    if (shape.kind === "fallible") return `if (${text}) ${arm(shape.inner)} else |_| {}`;
    if (shape.kind === "array" && shape.length < 6) return `for (${text}) ${arm(shape.element)}`;
    if (shape.kind !== "union") return `hash = digest(hash, ${text});`;
    return `switch (${text}) {\n${shape.fields.map((field, index) => `.m${index} => ${arm(field)},`).join("\n")}\n}`;
  }

  #condition(): string {
    return `(hash >> ${this.#random.below(20)}) & 1 == 0`;
  }

  /** A variable in scope, or a part of one. */
  #place(accepts: (place: Place) => boolean): Place | undefined {
    const within = (place: Place): Place[] => {
      const { text, shape } = place;
      if (shape.kind === "struct") {
        return [
          place,
          ...shape.fields.flatMap((field, at) => within({ ...place, text: `${text}.m${at}`, shape: field })),
        ];
      }
      if (shape.kind !== "array" && shape.kind !== "vector") return [place];
      const index = this.#random.below(3) === 0 ? `@intCast(hash % ${shape.length})` : this.#random.below(shape.length);
      return [place, ...within({ ...place, text: `${text}[${index}]`, shape: shape.element })];
    };
    const places = this.#scope.flatMap(within).filter(accepts);
    return places.length > 0 ? this.#random.pick(places) : undefined;
  }

  #call({ name, params }: Callee, depth: number): string {
    return `${name}(&hash, ${params.map((shape) => this.#value(shape, depth)).join(", ")})`;
  }

  #leaf(shape: Shape): string {
    return this.#value(shape, 0);
  }

  #value(shape: Shape, depth: number): string {
    const choice = this.#random.below(depth > 0 ? 8 : 4);
    const existing = choice < 3 ? this.#place((place) => place.shape === shape) : undefined;
    if (existing) return existing.text;

    const callee = choice === 4 || choice === 5 ? this.#callees.find(({ result }) => result === shape) : undefined;
    if (callee) return this.#call(callee, 0);
    if (choice === 6) {
      const [a, b] = [0, 1].map(() => this.#value(shape, depth - 1));
      return `@as(${shape.name}, if (${this.#condition()}) ${a} else ${b})`;
    }

    // A block that assigns in the middle of an expression, after earlier operands have been read.
    const target = choice === 7 ? this.#place((place) => place.isMutable) : undefined;
    if (target) {
      const label = this.#name("label");
      const body = `${target.text} = ${this.#leaf(target.shape)}; break :${label} ${this.#value(shape, depth - 1)};`;
      return `@as(${shape.name}, ${label}: { ${body} })`;
    }
    if (shape.kind === "int" && depth > 0 && this.#random.oneIn(2)) {
      const [a, b] = [0, 1].map(() => `@as(${shape.name}, ${this.#value(shape, depth - 1)})`);
      return `combine(${shape.name}, ${this.#random.below(COMBINATIONS)}, ${a}, ${b})`;
    }
    return `@as(${shape.name}, ${this.#construct(shape, Math.max(0, depth - 1))})`;
  }

  #construct(shape: Shape, depth: number): string {
    const isConstant = this.#random.below(3) === 0;
    switch (shape.kind) {
      case "int":
        if (isConstant) return `${this.#random.below(8)}`;
        return `@truncate(@as(${shape.name[0]}128, @bitCast(@as(u128, hash) *% ${this.#random.below(2 ** 31)}987654321987654321)))`;
      case "float":
        return isConstant ? "1.5" : `@floatFromInt(hash % ${1 + this.#random.below(1000)})`;
      case "bool":
        return isConstant ? "true" : this.#condition();
      case "array":
      case "vector":
        if (isConstant || shape.length > 8) return `@splat(${this.#value(shape.element, depth)})`;
        return `.{ ${Array.from({ length: shape.length }, () => this.#value(shape.element, depth)).join(", ")} }`;
      case "optional":
        return isConstant ? "null" : this.#value(shape.inner, depth);
      case "fallible":
        return isConstant ? "error.Failed" : this.#value(shape.inner, depth);
      case "struct":
        return `.{ ${shape.fields.map((field, index) => `.m${index} = ${this.#value(field, depth)}`).join(", ")} }`;
      case "union": {
        const index = this.#random.below(shape.fields.length);
        return `.{ .m${index} = ${this.#value(shape.fields[index], depth)} }`;
      }
    }
  }
}

function scalarsIn(shape: Shape): number {
  if ("element" in shape) return shape.length * scalarsIn(shape.element);
  if ("inner" in shape) return 1 + scalarsIn(shape.inner);
  return "fields" in shape ? shape.fields.reduce((total, field) => total + scalarsIn(field), 0) : 1;
}
