import { fail } from "./signal.ts";

const INTEGER = /^([+-]?)(0x[0-9a-f]+|0b[01]+|0o[0-7]+|\d*)$/i;
const REAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const SIGNIFICANT_DIGITS = 13;

/** Integers have 32 bits, and the empty string is one of them. */
export function parseInteger(text: string): number | undefined {
  if (text === "0" || text === "1") {
    return Number(text);
  }
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  return digits === undefined ? undefined : (Number(digits) * (sign === "-" ? -1 : 1)) | 0;
}

export function parseReal(text: string): number | undefined {
  return REAL.test(text) ? Number(text) : parseInteger(text);
}

export function toInteger(text: string): number {
  return parseInteger(text) ?? fail(`expected integer, got: "${text}"`);
}

export function toReal(text: string): number {
  return parseReal(text) ?? fail(`expected number, got: "${text}"`);
}

export function formatFlag(flag: boolean): string {
  return flag ? "1" : "0";
}

/** Always with a point, so that the value stays real: `3.0`, `1.0e-5`. */
export function formatReal(value: number): string {
  const rounded = Number(value.toPrecision(SIGNIFICANT_DIGITS));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-3 || size >= 1e12) ? rounded.toExponential().replace("+", "") : `${rounded}`;
  return text.replace(/^-?\d+(?=e|$)/, "$&.0");
}
