import { type Command, UsageError } from "../command.ts";
import { reportFailure, Status } from "../failure.ts";
import { LANGUAGE_OPTIONS, Session } from "../session.ts";

export const check: Command = {
  name: "check",
  summary: "Compile files without running them, and report every one that fails",
  operands: "FILE...",
  options: LANGUAGE_OPTIONS,

  execute(line) {
    const session = new Session(line);
    let status: number = Status.success;

    for (const file of line.operands) {
      try {
        session.runtime.checkFile(file, { language: session.languageOf(file) });
      } catch (error) {
        if (error instanceof UsageError) throw error;

        status = Math.max(status, reportFailure(error));
      }
    }

    return status;
  },
};
