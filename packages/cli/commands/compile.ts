import { extensionOf, realPath, writeWhole } from "../../platform/index.ts";
import { type Command, UsageError } from "../command.ts";
import { Status } from "../failure.ts";
import { LANGUAGE_OPTIONS, Session } from "../session.ts";

const FORMATS = ["zbc", "wasm", "zrtl"] as const;

export const compile: Command = {
  name: "compile",
  summary: "Compile a file ahead of time",
  operands: "FILE",
  options: {
    output: { short: "o", value: "FILE", help: "Where to write the result (required)" },
    emit: { value: FORMATS, help: "Only zrtl, a plugin, is supported. Default: by the output's extension" },
    ...LANGUAGE_OPTIONS,
  },

  execute(line) {
    const [file] = line.operands;
    const output = line.text("output");
    if (!output) throw new UsageError("compile needs -o and the file to write");
    if (realPath(output) === (realPath(file) ?? null)) throw new UsageError(`the output would overwrite ${file}`);

    const format =
      line.text("emit") ?? FORMATS.find((name) => `.${name}` === extensionOf(output).toLowerCase()) ?? "zbc";
    if (format !== "zrtl") throw new UsageError(`the format ${format} is not supported yet: give --emit zrtl`);

    const session = new Session(line);
    writeWhole(output, session.runtime.compileFile(file, format, { language: session.languageOf(file) }));
    return Status.success;
  },
};
