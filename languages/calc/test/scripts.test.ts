import { describeScripts } from "../../../packages/embed/test/harness.ts";

describeScripts(import.meta.dirname);
