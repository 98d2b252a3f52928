import parser from "../../generated/zig.js";
import type { Language } from "../../packages/embed/index.ts";
import { LanguageGrammar } from "../../packages/peg/index.ts";
import { rules } from "./rules.ts";

const zig: Language = {
  name: "zig",
  grammar: LanguageGrammar.fromGenerated(parser),
  rules,
  evalRule: "assignment",
  skipError: "SkipZigTest",
};

export default zig;
