/**
 * Recursion without the native stack, since a chain such as `a + b + c` or `else if` may be of any length.
 *
 * Lowering a node gives its value at once, or a task. A task that needs either of those yields it, and gets the value.
 */
import type { Value } from "../../ir.ts";

export type Task = Generator<Task | Value, Value, Value>;

export function complete(root: Task): Value {
  const waiting: Task[] = [];
  let task = root;

  for (let value: Value = -1; ; ) {
    const step = task.next(value);
    if (typeof step.value !== "number") {
      waiting.push(task);
      task = step.value;
      continue;
    }

    value = step.value;
    if (!step.done) continue;
    if (waiting.length === 0) return value;
    task = waiting.pop() as Task;
  }
}
