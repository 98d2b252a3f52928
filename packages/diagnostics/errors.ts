import { type Diagnostic, formatDiagnostic } from "./diagnostic.ts";
import { suggest } from "./near-misses.ts";

/** The base of every error that the library throws on purpose. */
export class ZyntaxError extends Error {
  override name = "ZyntaxError";
}

/** A `.zyn` file is wrong. */
export class GrammarError extends ZyntaxError {
  override name = "GrammarError";
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(formatAll(diagnostics));
    this.diagnostics = diagnostics;
  }
}

/** Guest source does not parse, check or verify. */
export class CompileError extends ZyntaxError {
  override name = "CompileError";
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(formatAll(diagnostics));
    this.diagnostics = diagnostics;
  }
}

/** A symbol that a module needs is missing, or has another type. */
export class LinkError extends ZyntaxError {
  override name = "LinkError";
  readonly symbol: string;

  constructor(symbol: string, message: string) {
    super(message);
    this.symbol = symbol;
  }
}

export class FunctionNotFoundError extends ZyntaxError {
  override name = "FunctionNotFoundError";
  readonly functionName: string;
  readonly nearMisses: string[];

  constructor(functionName: string, nearMisses: string[]) {
    super(`no function named '${functionName}' is loaded${suggest(nearMisses)}`);
    this.functionName = functionName;
    this.nearMisses = nearMisses;
  }
}

/** A value cannot cross between the host and a guest. */
export class ConversionError extends ZyntaxError {
  override name = "ConversionError";
  readonly expected: string;
  readonly actual: string;

  /** `place` says which value, such as "argument 2 of add". */
  constructor(place: string, expected: string, actual: string) {
    super(`${place}: expected ${expected}, got ${actual}`);
    this.expected = expected;
    this.actual = actual;
  }
}

export interface Frame {
  function: string;
  file: string;
  line: number;
}

export interface RuntimeErrorDetails {
  frames?: Frame[];
  value?: unknown;
  cause?: unknown;
}

/** A guest failed while it ran. */
export class RuntimeError extends ZyntaxError {
  override name = "RuntimeError";
  /** Innermost first. */
  readonly frames: Frame[];
  /** What the guest threw. */
  readonly value: unknown;

  constructor(message: string, details: RuntimeErrorDetails = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.frames = details.frames ?? [];
    this.value = details.value;
  }
}

export type Limit = "fuel" | "time" | "memory" | "stack";

export class LimitError extends RuntimeError {
  override name = "LimitError";
  readonly limit: Limit;

  constructor(limit: Limit, message: string, details?: RuntimeErrorDetails) {
    super(message, details);
    this.limit = limit;
  }
}

/** A stored file is cut, damaged or from a newer release. */
export class FormatError extends ZyntaxError {
  override name = "FormatError";
}

function formatAll(diagnostics: Diagnostic[]): string {
  return diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n");
}
