import { writeStdout } from "../../platform/index.ts";
import { type Command, UsageError } from "../command.ts";
import { Status } from "../failure.ts";
import { LANGUAGE_OPTIONS, Session, TIER_OPTION } from "../session.ts";

const STAGES = ["ast", "hir", "wat"] as const;

export const inspect: Command = {
  name: "inspect",
  summary: "Print a program as one stage of the compiler sees it",
  operands: "FILE",
  options: {
    emit: { value: STAGES, help: "The syntax tree, the SSA form or WebAssembly text (required)" },
    ...TIER_OPTION,
    ...LANGUAGE_OPTIONS,
  },

  async execute(line) {
    const [file] = line.operands;
    const stage = STAGES.find((name) => name === line.text("emit"));
    if (!stage) throw new UsageError(`inspect needs --emit with one of ${STAGES.join(", ")}`);

    const session = new Session(line);
    const { runtime } = session;
    const options = { language: session.languageOf(file) };
    const text =
      stage === "wat"
        ? await disassemble(runtime.inspectFile(file, "wasm", options))
        : runtime.inspectFile(file, stage, options);

    writeStdout(`${text.trimEnd()}\n`);
    return Status.success;
  },
};

async function disassemble(bytes: Uint8Array): Promise<string> {
  const { default: loadWabt } = await import("wabt");
  const module = (await loadWabt()).readWasm(bytes, { readDebugNames: true, tail_call: true, exceptions: true });

  module.applyNames();
  return module.toText({ foldExprs: false, inlineExport: true });
}
