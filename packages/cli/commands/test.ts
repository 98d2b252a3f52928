import { RuntimeError } from "../../embed/index.ts";
import { writeStdout } from "../../platform/index.ts";
import type { Command } from "../command.ts";
import { describeFailure, Status } from "../failure.ts";
import { LANGUAGE_OPTIONS, LIMIT_OPTIONS, Session, TIER_OPTION } from "../session.ts";

export const test: Command = {
  name: "test",
  summary: "Run a file's test blocks",
  operands: "FILE",
  options: {
    filter: { value: "TEXT", help: "Run only the tests whose names contain TEXT" },
    ...TIER_OPTION,
    ...LANGUAGE_OPTIONS,
    ...LIMIT_OPTIONS,
  },

  execute(line) {
    const [file] = line.operands;
    const session = new Session(line, { args: [file] });
    const tests = session.runtime.loadTests(file, { language: session.languageOf(file) });
    const counts = { passed: 0, failed: 0, skipped: 0 };

    for (const test of tests.filter(({ name }) => name.includes(line.text("filter") ?? ""))) {
      try {
        const result = test.run();

        counts[result]++;
        writeStdout(`${result === "passed" ? "ok  " : "skip"} ${test.name}\n`);
      } catch (error) {
        if (!(error instanceof RuntimeError)) throw error;

        counts.failed++;
        writeStdout(`FAIL ${test.name}\n${describeFailure(error).replace(/^/gm, "     ")}\n`);
      }
    }

    if (counts.skipped > 0) writeStdout(`${counts.skipped} skipped\n`);
    writeStdout(`${counts.passed} passed, ${counts.failed} failed\n`);

    return counts.failed > 0 ? Status.runtimeError : Status.success;
  },
};
