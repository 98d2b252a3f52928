// Rules are written as plain code, though the lookup that they call is asynchronous. All the orders are judged at once.
import { setTimeout as delay } from "node:timers/promises";
import { ZyntaxRuntime } from "zyntax-wasm";

const CUSTOMERS = new Map([
  ["ann", { years: 6, unpaid: 0 }],
  ["bo", { years: 0, unpaid: 0 }],
  ["cy", { years: 2, unpaid: 3 }],
]);

const ORDERS = [
  { customer: "ann", prices: [120, 80] },
  { customer: "bo", prices: [900, 350] },
  { customer: "cy", prices: [15] },
  { customer: "dee", prices: [40] },
];

/** Stands for a query to a database. */
async function findCustomer(name) {
  await delay(10);
  if (!CUSTOMERS.has(name)) throw new Error(`no customer named ${name}`);
  return CUSTOMERS.get(name);
}

const runtime = new ZyntaxRuntime({ symbols: { findCustomer }, limits: { fuel: 1_000_000 } });
runtime.loadModuleFile(`${import.meta.dirname}/rules.wren`);

const signal = AbortSignal.timeout(30_000);
const verdicts = await Promise.all(ORDERS.map((order) => runtime.callAsync("Rules.judge", [order], { signal })));

for (const [index, { action, reason }] of verdicts.entries()) {
  console.log(`${ORDERS[index].customer}: ${action} (${reason})`);
}
