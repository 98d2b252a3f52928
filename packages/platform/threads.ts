import type { MessagePort, Worker } from "node:worker_threads";
import { importCode, type OwnModule } from "./own-modules.ts";

const threads = () => process.getBuiltinModule("node:worker_threads");

/** The thread's own end, which its module's `main` is given. */
export interface ThreadLink<In, Out> {
  send(message: Out): void;
  /** The next message, if one is waiting. */
  take(): In | undefined;
  /** Waits for the next message. */
  next(): Promise<In>;
}

export type ThreadEvent<Out> = { kind: "message"; message: Out } | { kind: "death"; reason: string };

/**
 * The first code of each thread. An owner that is blocked, or busy in WebAssembly, gets no `error` or `exit` event,
 * so the thread reports its own end as a message. That covers a module that fails to load as well.
 */
const bootstrap = (module: OwnModule): string => `
const { workerData, receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
const { port, sent } = workerData;
const post = (event) => {
  port.postMessage(event);
  Atomics.add(sent, 0, 1);
  Atomics.notify(sent, 0);
};
const inbox = [];
let wake = () => {};
port.on("message", (message) => wake(inbox.push(message)));
const link = {
  send: (message) => post({ kind: "message", message }),
  take: () => inbox.shift() ?? receiveMessageOnPort(port)?.message,
  next: async () => {
    if (inbox.length === 0) await new Promise((resolve) => (wake = resolve));
    return inbox.shift();
  },
};
let reason = "it ended";
process.on("exit", () => post({ kind: "death", reason }));
${importCode(module)}
  .then((module) => module.main(link))
  .catch((error) => (reason = String(error?.message ?? error)))
  .finally(() => process.exit());
`;

/** A worker thread whose messages can be had with or without the event loop. It does not keep the process alive. */
export class Thread<In, Out> {
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #onEvent: (event: ThreadEvent<Out>) => void;
  /** How many events the thread has posted. It is what a blocked owner sleeps on. */
  readonly #sent = new Int32Array(new SharedArrayBuffer(4));
  #received = 0;
  #ended = false;

  /** `onEvent` is called from the event loop, `poll` and `wait`. Nothing follows a death, or `stop`. */
  constructor(module: OwnModule, onEvent: (event: ThreadEvent<Out>) => void) {
    const { MessageChannel, Worker } = threads();
    const { port1, port2 } = new MessageChannel();

    this.#onEvent = onEvent;
    this.#port = port1;
    // The host's preloads and flags are for its own code.
    this.#worker = new Worker(bootstrap(module), {
      eval: true,
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: "" },
      workerData: { port: port2, sent: this.#sent },
      transferList: [port2],
    });

    this.#worker.on("error", (error) => this.#die(error.message));
    this.#worker.on("exit", () => this.#die("it ended"));
    this.#port.on("message", (event: ThreadEvent<Out>) => this.#dispatch(event));
    this.#worker.unref();
    this.#port.unref();
  }

  send(message: In): void {
    this.#port.postMessage(message);
  }

  /** Delivers what has arrived. With nothing there, this costs one atomic load. */
  poll(): void {
    while (!this.#ended && Atomics.load(this.#sent, 0) > this.#received) {
      const next = threads().receiveMessageOnPort(this.#port);
      if (!next) return;

      this.#dispatch(next.message);
    }
  }

  /** Blocks until something arrives or the time is up, and delivers it. */
  wait(milliseconds: number): void {
    Atomics.wait(this.#sent, 0, this.#received, milliseconds);
    this.poll();
  }

  /** While held, the thread keeps the process alive, as a promise that someone awaits should. */
  hold(held: boolean): void {
    if (held) this.#worker.ref();
    else this.#worker.unref();
  }

  stop(): void {
    this.#ended = true;
    this.#port.close();
    void this.#worker.terminate();
    this.#worker.unref();
  }

  #dispatch(event: ThreadEvent<Out>): void {
    if (this.#ended) return;

    this.#received++;
    if (event.kind === "death") this.stop();
    this.#onEvent(event);
  }

  #die(reason: string): void {
    this.poll();
    this.#dispatch({ kind: "death", reason });
  }
}
