// Preloaded into the command. It writes the name of each file that is read to standard error.
const fs = require("node:fs");
const { basename } = require("node:path");

const read = fs.readFileSync;
fs.readFileSync = (file, options) => {
  fs.writeSync(2, `${basename(String(file))}\n`);
  return read(file, options);
};
