import type { Source } from "./source.ts";

export type Stage = "parse" | "type" | "verify";

export interface Diagnostic {
  file: string;
  line: number;
  column: number;
  message: string;
  stage: Stage;
  /** The text of the line, for showing a caret under the column. */
  sourceLine: string;
  /** Related places, such as the calls that led to a generic function. */
  notes?: Diagnostic[];
}

export function diagnose(source: Source, offset: number, stage: Stage, message: string): Diagnostic {
  const { line, column } = source.position(offset);
  return { file: source.file, line, column, message, stage, sourceLine: source.lineText(line) };
}

/** Wide enough for any line that people write. A longer one is generated, and is shown around the column. */
const EXCERPT_WIDTH = 160;

export function formatDiagnostic(diagnostic: Diagnostic, severity = "error"): string {
  const { file, line, column, message, sourceLine, notes = [] } = diagnostic;
  const from = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const indent = sourceLine.slice(from, column - 1).replace(/[^\t]/gu, " ");
  return [
    `${file}:${line}:${column}: ${severity}: ${message}`,
    sourceLine.slice(from, from + EXCERPT_WIDTH),
    `${indent}^`,
    ...notes.map((note) => formatDiagnostic(note, "note")),
  ].join("\n");
}
