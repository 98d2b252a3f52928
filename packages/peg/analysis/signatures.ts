/** What an action can call. Parameters are written as the types of node fields are. */

export interface Signature {
  params: string[];
  /** Absent where it depends on the arguments. */
  result?: string;
  /** How many of the parameters may be left out. */
  optional?: number;
  /** The last parameter may be repeated. */
  variadic?: boolean;
}

export const SIGNATURES: ReadonlyMap<string, Signature> = new Map([
  ["is_some", { params: ["any"], result: "flag" }],
  ["is_none", { params: ["any"], result: "flag" }],
  ["unwrap_or", { params: ["any", "any"] }],
  ["equal", { params: ["any", "any"], result: "flag" }],
  ["unequal", { params: ["any", "any"], result: "flag" }],
  ["and", { params: ["flag", "flag"], result: "flag" }],
  ["or", { params: ["flag", "flag"], result: "flag" }],
  ["utf8", { params: ["text"], result: "text" }],
  ["byte", { params: ["text", "number"], result: "text" }],
  ["code_point", { params: ["text", "number"], result: "text" }],
  ["ordinal", { params: ["text"], result: "text" }],
  ["join", { params: ["text[]", "text"], optional: 1, result: "text" }],
  ["replace", { params: ["text", "text", "text"], result: "text" }],
  ["concat", { params: ["any"], variadic: true }],
  ["prepend_list", { params: ["any", "any"] }],
  ["make_pair", { params: ["text", "Node"], result: "pair" }],
  ["fold_left_ops", { params: ["Node", "pair[]"] }],
  ["nest", { params: ["Node[]", "text", "Node?"] }],
]);
