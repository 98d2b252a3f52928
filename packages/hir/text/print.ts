import { constantIn, type Definitions, findDefinitions } from "../analysis/definitions.ts";
import type {
  Block,
  Data,
  Edge,
  HirFunction,
  HirModule,
  Instruction,
  Message,
  Signature,
  Site,
  Terminator,
  Value,
} from "../ir.ts";

export interface PrintOptions {
  /** Adds a comment with the source line, and the lines of the calls that it was inlined into. */
  sites?: boolean;
}

export function printModule(module: HirModule, options: PrintOptions = {}): string {
  const declarations = [
    ...module.imports.map(({ symbol, signature }) => `import ${printSymbol(symbol)}${printSignature(signature)}\n`),
    ...module.data.map(printData),
  ];
  const functions = module.functions.map((fn) => printFunction(fn, options));
  return (declarations.length > 0 ? [declarations.join(""), ...functions] : functions).join("\n");
}

/** Values are numbered in the order of their definitions, and a constant is written where it is used. */
export function printFunction(fn: HirFunction, options: PrintOptions = {}): string {
  return new FunctionPrinter(fn, options).print();
}

function printSymbol(symbol: string): string {
  return `@${/^[\w.$]+$/.test(symbol) ? symbol : JSON.stringify(symbol)}`;
}

function printSignature({ params, results }: Signature): string {
  return `(${params.join(", ")}) -> (${results.join(", ")})`;
}

function printMessage(message: Message): string {
  return typeof message === "string" ? JSON.stringify(message) : `exit ${message.reason}`;
}

function printOffset(offset: number): string {
  return offset === 0 ? "" : ` offset ${offset}`;
}

function printData(data: Data): string {
  const hex = Array.from(data.bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const relocations = data.relocations.map(
    ({ at, kind, symbol, offset }) => `, at ${at} ${kind} ${printSymbol(symbol)}${printOffset(offset)}`,
  );
  const layout = `size ${data.size} align ${data.alignment}${data.isMutable ? " mutable" : ""}`;
  return `data ${printSymbol(data.symbol)} ${layout} "${hex}"${relocations.join("")}\n`;
}

class FunctionPrinter {
  readonly #fn: HirFunction;
  readonly #options: PrintOptions;
  readonly #definitions: Definitions;
  readonly #numbers = new Map<Value, number>();

  constructor(fn: HirFunction, options: PrintOptions) {
    this.#fn = fn;
    this.#options = options;
    this.#definitions = findDefinitions(fn);

    for (const block of fn.blocks) {
      const results = block.instructions.flatMap((instruction) =>
        instruction.op === "const" ? [] : instruction.results,
      );
      for (const value of [...block.params, ...results]) this.#numbers.set(value, this.#numbers.size);
    }
  }

  print(): string {
    const { symbol, signature, inline, slots, blocks } = this.#fn;
    const hint = inline === "auto" ? "" : ` inline ${inline}`;
    return [
      `function ${printSymbol(symbol)}${printSignature(signature)}${hint} {`,
      ...slots.map(({ size, alignment }) => `  stack size ${size} align ${alignment}`),
      ...blocks.flatMap((block) => this.#block(block)),
      "}\n",
    ].join("\n");
  }

  #block(block: Block): string[] {
    const lines = [`b${block.id}${block.params.length > 0 ? `(${this.#declare(block.params)})` : ""}:`];

    for (const instruction of block.instructions) {
      if (instruction.op === "const") continue;
      const isCall = instruction.op === "call" || instruction.op === "call_indirect";
      const results = isCall ? this.#declare(instruction.results) : this.#list(instruction.results);
      lines.push(
        `  ${results === "" ? "" : `${results} = `}${this.#instruction(instruction)}${this.#site(instruction)}`,
      );
    }

    lines.push(`  ${this.#terminator(block.terminator)}${this.#site(block.terminator)}`);
    return lines;
  }

  #instruction(instruction: Exclude<Instruction, { op: "const" }>): string {
    const args = this.#list(instruction.args);
    switch (instruction.op) {
      case "compute":
        return `${instruction.operator} ${args}${instruction.lanes ? ` lanes ${instruction.lanes.join(", ")}` : ""}`;
      case "select":
      case "copy":
      case "fill":
        return `${instruction.op} ${args}`;
      case "load":
        return `${instruction.operator} ${args}${printOffset(instruction.offset)}${instruction.isFixed ? " fixed" : ""}`;
      case "store":
        return `${instruction.operator} ${args}${printOffset(instruction.offset)}`;
      case "slot":
        return `slot ${instruction.slot}`;
      case "data":
        return `data ${printSymbol(instruction.symbol)}${printOffset(instruction.offset)}`;
      case "function":
        return `function ${printSymbol(instruction.symbol)}`;
      case "call":
        return `call${instruction.isTail ? " tail" : ""} ${printSymbol(instruction.symbol)}(${args})`;
      case "call_indirect":
        return `call_indirect${instruction.isTail ? " tail" : ""} ${printSignature(instruction.signature)} ${args}`;
      case "check":
        return `check ${printMessage(instruction.message)} ${args}`;
      case "poll":
        return (instruction.cost ?? 1) === 1 ? "poll" : `poll cost ${instruction.cost}`;
    }
  }

  #terminator(terminator: Terminator): string {
    const head = terminator.op === "fail" ? `fail ${printMessage(terminator.message)}` : terminator.op;
    const operands = [
      ...terminator.args.map((value) => this.#value(value)),
      ...terminator.edges.map((edge) => this.#edge(edge)),
    ];
    return operands.length > 0 ? `${head} ${operands.join(", ")}` : head;
  }

  #edge({ block, args }: Edge): string {
    return args.length > 0 ? `b${block.id}(${this.#list(args)})` : `b${block.id}`;
  }

  #site(owner: Instruction | Terminator): string {
    if (!this.#options.sites || !("site" in owner)) return "";

    const places: string[] = [];
    for (let site: Site | null = owner.site; site !== null; site = site.caller) {
      places.push(`${site.function}:${site.source.position(site.offset).line}`);
    }
    return ` ; ${places.join(" < ")}`;
  }

  #declare(values: Value[]): string {
    return values.map((value) => `${this.#value(value)}: ${this.#fn.types[value]}`).join(", ");
  }

  #list(values: Value[]): string {
    return values.map((value) => this.#value(value)).join(", ");
  }

  #value(value: Value): string {
    const constant = constantIn(this.#definitions, value);
    if (constant === undefined) return `v${this.#numbers.get(value) ?? `?${value}`}`;

    const type = this.#fn.types[value];
    const digits = Object.is(constant, -0) ? "-0" : String(constant);
    return type === "i32" ? digits : `${digits}:${type}`;
  }
}
