import parser from "../../generated/calc.js";
import type { Language } from "../../packages/embed/index.ts";
import { LanguageGrammar } from "../../packages/peg/index.ts";

const calc: Language = { name: "calc", grammar: LanguageGrammar.fromGenerated(parser) };

export default calc;
