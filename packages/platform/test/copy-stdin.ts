import { readStdin, writeStderr, writeStdout } from "../index.ts";

// Node makes a pipe non-blocking when its stream is first touched, as any host's console.log does.
void [process.stdin, process.stdout];

const chunk = new Uint8Array(1 << 16);

for (let length = readStdin(chunk); length > 0; length = readStdin(chunk)) {
  if (!writeStdout(chunk.subarray(0, length))) writeStderr("closed");
}
