/** Floats as C's library writes and reads them. JavaScript rounds a tie away from zero, where C rounds it to even. */

/** The most digits that `toExponential` and `toFixed` give. */
const MAX_NATIVE_DIGITS = 100;
const MANTISSA_BITS = 52n;
const LEAST_EXPONENT = -1074;
const view = new DataView(new ArrayBuffer(8));

/** As `%.Ne`, `%.Nf` or `%.Ng`. */
export function formatFloat(number: number, style: string, precision: number): string {
  if (Number.isNaN(number)) return "nan";

  const sign = number < 0 || Object.is(number, -0) ? "-" : "";
  const size = Math.abs(number);
  if (size === Number.POSITIVE_INFINITY) return `${sign}inf`;
  if (style === "f") return sign + withPoint(scaled(size, precision).padStart(precision + 1, "0"), precision);

  const count = style === "e" ? precision + 1 : Math.max(precision, 1);
  const { digits, exponent } = significant(size, count);
  if (style === "e") return sign + withPoint(digits, precision) + exponentText(exponent);

  const kept = digits.replace(/(?<=.)0+$/, "");
  if (exponent < -4 || exponent >= count) return sign + withPoint(kept, kept.length - 1) + exponentText(exponent);
  if (exponent < 0) return `${sign}0.${"0".repeat(-exponent - 1)}${kept}`;
  return sign + withPoint(kept.padEnd(exponent + 1, "0"), Math.max(kept.length - exponent - 1, 0));
}

/** A decimal or hexadecimal literal, which may have a sign. */
export function parseFloatText(text: string): number {
  const hex = /^\s*([+-]?)0x([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?\s*$/i.exec(text);
  if (!hex) return Number(text);

  const [, sign, whole, fraction, power = "0"] = hex;
  const size = timesPowerOfTwo(BigInt(`0x0${whole}${fraction}`), Number(power) - 4 * fraction.length);
  return sign === "-" ? -size : size;
}

function withPoint(digits: string, after: number): string {
  return after === 0 ? digits : `${digits.slice(0, -after)}.${digits.slice(-after)}`;
}

function exponentText(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function significant(size: number, count: number): { digits: string; exponent: number } {
  // Only a number whose next digit is 5 can be a tie.
  const isNative = count < MAX_NATIVE_DIGITS && !size.toExponential(count).includes("5e");
  const [mantissa, power] = size.toExponential(isNative ? count - 1 : MAX_NATIVE_DIGITS).split("e");
  const exponent = Number(power);
  if (isNative) return { digits: mantissa.replace(".", ""), exponent };

  const digits = scaled(size, count - 1 - exponent).padEnd(count, "0");
  return { digits: digits.slice(0, count), exponent: exponent + digits.length - count };
}

/** The digits of `size × 10^places`, rounded to a whole number. */
function scaled(size: number, places: number): string {
  view.setFloat64(0, size);
  const bits = view.getBigUint64(0);
  const biased = Number(bits >> MANTISSA_BITS);
  const mantissa = BigInt.asUintN(Number(MANTISSA_BITS), bits) | (biased === 0 ? 0n : 1n << MANTISSA_BITS);
  const power = Math.max(biased, 1) - 1 + LEAST_EXPONENT;

  const factor = (twos: number, tens: number): bigint =>
    (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  return String(divideToEven(mantissa * factor(power, places), factor(-power, -places)));
}

function divideToEven(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const twiceRest = 2n * (dividend % divisor);
  return twiceRest > divisor || (twiceRest === divisor && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** Rounds once, also where the result is subnormal. */
function timesPowerOfTwo(mantissa: bigint, power: number): number {
  const length = mantissa.toString(2).length;
  if (mantissa === 0n || length + power < LEAST_EXPONENT) return 0;

  const dropped = Math.max(length - Number(MANTISSA_BITS) - 1, LEAST_EXPONENT - power, 0);
  const half = Math.trunc((power + dropped) / 2);
  return Number(divideToEven(mantissa, 1n << BigInt(dropped))) * 2 ** half * 2 ** (power + dropped - half);
}
