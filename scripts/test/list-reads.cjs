// Preloaded into the command. It writes the name of each file that is read to standard error.
const fs = require("node:fs");
const { basename } = require("node:path");

for (const name of ["readFileSync", "openSync"]) {
  const original = fs[name];
  fs[name] = (file, ...rest) => {
    fs.writeSync(2, `${basename(String(file))}\n`);
    return original(file, ...rest);
  };
}
