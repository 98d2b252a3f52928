import { CompileError, GrammarError } from "../../diagnostics/index.ts";

/** A tree on one line, without spans or fields that have their default. Names and literals stand for their nodes. */
export function outline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(outline).join(" ")}]`;
  if (typeof value !== "object" || value === null) return String(value);

  const { kind, start, end, ...fields } = value as Record<string, unknown>;
  if (kind === "Variable") return String(fields.name);
  if (kind === "IntLiteral") return String(fields.value);
  if (kind === "Binary") return `(${outline(fields.left)} ${fields.op} ${outline(fields.right)})`;

  const given = Object.entries(fields).filter(
    ([, field]) => field !== null && field !== false && outline(field) !== "[]",
  );
  return `${kind}{${given.map(([name, field]) => (field === true ? name : `${name}:${outline(field)}`)).join(" ")}}`;
}

/** The diagnostics that `run` fails with, each as `line:column: message`. */
export function failure(run: () => unknown): string {
  try {
    run();
  } catch (error) {
    if (!(error instanceof CompileError || error instanceof GrammarError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`).join("\n");
  }
  return "no error";
}
