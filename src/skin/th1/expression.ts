// Expressions are compiled to postfix order, so that no length or nesting can exhaust the stack.
import { matchAt } from "../../format/match-at.ts";
import { formatFlag, formatReal, parseInteger, toInteger, toReal } from "./numbers.ts";
import { fail } from "./signal.ts";
import { endOfGroup, isSpace, parseWord, readSubstitution, type Word } from "./syntax.ts";

interface Operator {
  readonly rank: number;
  readonly isUnary?: boolean;
  apply(left: string, right: string): string;
}

export type Expression = readonly (Operator | { readonly operand: Word })[];

type Calculation = (left: number, right: number) => number;

const NUMBER = /0x[0-9a-f]+|0b[01]+|0o[0-7]+|\d+(?:\.\d*)?(?:e[+-]?\d+)?/iy;
const OPERATOR = /<<|>>|[<>=!]=|&&|\|\||eq|ne|[-+*/%<>&^|]/y;
const OPENING: Operator = { rank: 0, apply: () => "" };

const BINARY: Readonly<Record<string, Operator>> = {
  "*": arithmetic(11, (a, b) => a * b, Math.imul),
  "/": dividing(
    "Divide",
    arithmetic(11, (a, b) => a / b),
  ),
  "%": dividing(
    "Modulo",
    integral(11, (a, b) => a % b),
  ),
  "+": arithmetic(10, (a, b) => a + b),
  "-": arithmetic(10, (a, b) => a - b),
  "<<": integral(9, (a, b) => a << b),
  ">>": integral(9, (a, b) => a >> b),
  "<": comparing(8, (a, b) => a < b),
  ">": comparing(8, (a, b) => a > b),
  "<=": comparing(8, (a, b) => a <= b),
  ">=": comparing(8, (a, b) => a >= b),
  "==": comparing(7, (a, b) => a === b),
  "!=": comparing(7, (a, b) => a !== b),
  eq: { rank: 6, apply: (a, b) => formatFlag(a === b) },
  ne: { rank: 6, apply: (a, b) => formatFlag(a !== b) },
  "&": integral(5, (a, b) => a & b),
  "^": integral(4, (a, b) => a ^ b),
  "|": integral(3, (a, b) => a | b),
  "&&": integral(2, (a, b) => Number(a !== 0 && b !== 0)),
  "||": integral(1, (a, b) => Number(a !== 0 || b !== 0)),
};

/** Each is applied with 0 on its left. */
const UNARY: Readonly<Record<string, Operator>> = {
  "-": { ...arithmetic(12, (_, b) => -b), isUnary: true },
  "+": { ...arithmetic(12, (_, b) => b), isUnary: true },
  "~": { ...integral(12, (_, b) => ~b), isUnary: true },
  "!": { ...integral(12, (_, b) => Number(b === 0)), isUnary: true },
};

export function parseExpression(source: string): Expression {
  const refuse = (): never => fail(`syntax error in expression: "${source}"`);
  const output: Expression[number][] = [];
  const waiting: Operator[] = [];
  const release = (rank: number): void => {
    for (let top = waiting.at(-1); top !== undefined && top.rank >= rank; top = waiting.at(-1)) {
      output.push(top);
      waiting.pop();
    }
  };
  let needsOperand = true;
  for (let at = 0; at < source.length; ) {
    const character = source[at] ?? "";
    const prefix = character === "(" ? OPENING : UNARY[character];
    if (isSpace(character)) {
      at++;
    } else if (needsOperand && prefix !== undefined) {
      waiting.push(prefix);
      at++;
    } else if (needsOperand) {
      const [operand, end] = readOperand(source, at) ?? refuse();
      output.push({ operand });
      needsOperand = false;
      at = end;
    } else if (character === ")") {
      release(OPENING.rank + 1);
      waiting.pop() ?? refuse();
      at++;
    } else {
      const symbol = matchAt(OPERATOR, source, at)?.[0] ?? "";
      const operator = BINARY[symbol] ?? refuse();
      release(operator.rank);
      waiting.push(operator);
      needsOperand = true;
      at += symbol.length;
    }
  }
  release(OPENING.rank + 1);
  return needsOperand || waiting.length > 0 ? refuse() : output;
}

/** Both sides of `&&` and `||` are always evaluated, as in Fossil. */
export function calculate(expression: Expression, substitute: (word: Word) => string): string {
  const values: string[] = [];
  for (const step of expression) {
    if ("operand" in step) {
      values.push(substitute(step.operand));
    } else {
      const right = values.pop() ?? "";
      values.push(step.apply(step.isUnary ? "0" : (values.pop() ?? ""), right));
    }
  }
  return values[0] ?? "";
}

function readOperand(source: string, start: number): [Word, number] | undefined {
  const first = source[start];
  if (first === "$" || first === "[") {
    const [part, end] = readSubstitution(source, start);
    return [[part], end];
  }
  if (first === '"' || first === "{") {
    const end = endOfGroup(source, start);
    return [parseWord(source.slice(start, end)), end];
  }
  const digits = matchAt(NUMBER, source, start)?.[0];
  return digits === undefined ? undefined : [[digits], start + digits.length];
}

function integral(rank: number, work: Calculation): Operator {
  return { rank, apply: (left, right) => `${work(toInteger(left), toInteger(right)) | 0}` };
}

function arithmetic(rank: number, onReals: Calculation, onIntegers = onReals): Operator {
  const apply = (left: string, right: string): string => {
    const [a, b] = [parseInteger(left), parseInteger(right)];
    return a === undefined || b === undefined
      ? formatReal(onReals(toReal(left), toReal(right)))
      : `${onIntegers(a, b) | 0}`;
  };
  return { rank, apply };
}

function comparing(rank: number, test: (left: number, right: number) => boolean): Operator {
  return { rank, apply: (left, right) => formatFlag(test(toReal(left), toReal(right))) };
}

function dividing(verb: string, { rank, apply }: Operator): Operator {
  return { rank, apply: (left, right) => (toReal(right) === 0 ? fail(`${verb} by 0: ${left}`) : apply(left, right)) };
}
