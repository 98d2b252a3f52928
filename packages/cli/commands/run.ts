import { readStdin, writeStderr, writeStdout } from "../../platform/index.ts";
import type { Command } from "../command.ts";
import { profileText } from "../profile-text.ts";
import { LANGUAGE_OPTIONS, LIMIT_OPTIONS, Session, TIER_OPTION } from "../session.ts";

export const run: Command = {
  name: "run",
  summary: "Run a program, and print what its entry point returns",
  operands: "FILE [ARG]...",
  options: {
    ...TIER_OPTION,
    ...LANGUAGE_OPTIONS,
    load: {
      value: "FILE",
      repeatable: true,
      help: "Load this file first and export its public functions (repeatable)",
    },
    ...LIMIT_OPTIONS,
    profile: { help: "Print where the time went, and what fell back, to standard error" },
    sandbox: { help: "Give the program no files and no standard input" },
  },

  execute(line) {
    const [file] = line.operands;
    const access = line.has("sandbox") ? {} : { stdin: readStdin, files: { read: ["/"], write: ["/"] } };
    const session = new Session(line, { args: line.operands, profile: line.has("profile"), ...access });
    const { runtime } = session;

    try {
      for (const library of line.all("load")) {
        runtime.loadModuleFile(library, { language: session.languageByExtension(library), export: true });
      }

      const { text, exitStatus } = runtime.runFile(file, { language: session.languageOf(file) });
      if (text !== undefined) writeStdout(`${text}\n`);

      return exitStatus;
    } finally {
      if (line.has("profile")) writeStderr(profileText(runtime.profile()));
    }
  },
};
