/** A grammar as pure data: what a `.zyn` file is read into, and what a `.zpeg` file stores. */

export const ZPEG_VERSION = 1;

export interface Zpeg {
  format: "zpeg";
  version: number;
  language: LanguageInfo;
  rules: Rule[];
}

export type OptionValue = string | number | boolean | string[];

/** What `@language` and `@builtin` say. */
export interface LanguageInfo {
  name: string;
  version: string;
  fileExtensions: string[];
  entryPoint: string | null;
  support: string | null;
  builtins: Record<string, string>;
  options: Record<string, OptionValue>;
}

/** The offset in the `.zyn` file, for diagnostics. It is not stored. */
export interface Located {
  at?: number;
}

/** A "normal" or "silent" rule skips white space if its caller does. A "spaced" one always does. */
export type Mode = "normal" | "silent" | "atomic" | "spaced";

export interface Rule extends Located {
  name: string;
  /** What a syntax error calls it. */
  label: string | null;
  mode: Mode;
  body: Pattern | Precedence;
}

export type Pattern = Located &
  (
    | { kind: "literal"; text: string }
    | { kind: "range"; from: number; to: number }
    | { kind: "start" }
    | { kind: "end" }
    | { kind: "call"; rule: string }
    | { kind: "sequence"; items: Pattern[] }
    | { kind: "choice"; items: Pattern[] }
    | { kind: "optional"; item: Pattern }
    | { kind: "repeat"; item: Pattern; min: number; max: number | null; separator: Pattern | null }
    | { kind: "lookahead"; item: Pattern; negated: boolean }
    | { kind: "token"; item: Pattern }
    | { kind: "bind"; name: string; item: Pattern }
    | { kind: "action"; item: Pattern; action: Action }
    | { kind: "same"; name: string }
    | { kind: "error"; message: string }
  );

export type PatternOf<K extends Pattern["kind"]> = Extract<Pattern, { kind: K }>;

export type Fixity = "left" | "right" | "none" | "prefix" | "postfix";

export interface Precedence extends Located {
  kind: "precedence";
  operand: Pattern;
  /** The loosest comes first. */
  levels: { fixity: Fixity; operators: PatternOf<"action">[] }[];
}

export type Action = Located &
  (
    | { kind: "constant"; value: string | number | boolean | null }
    | { kind: "binding"; name: string }
    | { kind: "list"; items: Action[] }
    | { kind: "node"; type: string; fields: FieldAction[] }
    | { kind: "apply"; name: string; args: Action[] }
    | { kind: "if"; condition: Action; consequent: Action; alternative: Action }
  );

export type ActionOf<K extends Action["kind"]> = Extract<Action, { kind: K }>;

export interface FieldAction extends Located {
  name: string;
  value: Action;
}
