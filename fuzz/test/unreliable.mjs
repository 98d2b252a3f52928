/** Stands in for the checker, and does what its job names. */
process.on("message", ({ target }) => {
  if (target === "crash") process.exit(3);
  if (target !== "hang") process.send({ isAccepted: true });
});
