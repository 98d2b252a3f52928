import { spawnSync } from "node:child_process";
import { type Peer, programSuite } from "./programs.ts";

const PEERS: Peer[] = [
  { name: "lua5.4", executable: "lua5.4" },
  // These need 64-bit integers, `table.unpack`, and C's rounding in `string.format`.
  { name: "LuaJIT", executable: "luajit", except: ["closures", "hashing", "strings"] },
];

const isInstalled = ({ executable }: Peer): boolean => spawnSync(executable, ["-v"]).status === 0;

export const lua = programSuite("lua", () => PEERS.filter(isInstalled));
