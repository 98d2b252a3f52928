// Gives each line of its input to every plugin in a folder. Edit a plugin while it runs: the code changes, and the
// plugin's state stays.
//
//     node examples/plugin-host/main.js [FOLDER]
import { createInterface } from "node:readline";
import { PluginHost } from "./plugin-host.js";

const host = new PluginHost(process.argv[2] ?? `${import.meta.dirname}/plugins`, console.log);

for await (const line of createInterface({ input: process.stdin })) host.send(line);

host.close();
