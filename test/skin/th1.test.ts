import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatList, parseList } from "../../src/skin/th1/list.ts";
import { propertyRuns } from "../support/property.ts";
import { runTh1 } from "../support/skin.ts";

const GROW = "set s x; for {set i 0} {$i<19} {set i [expr $i+1]} {set s $s$s}";

describe("TH1's limits", () => {
  it.each([
    ["an endless loop", "for {} 1 {} {}", "steps"],
    ["an endless loop that catches its own errors", "for {} 1 {} {catch {for {} 1 {} {}}}", "steps"],
    ["a loop over no variables", "foreach {} {a} {}", "steps"],
    ["endless recursion", "proc f {} {f}; f", "nested"],
    ["brackets inside brackets", `${"[set x ".repeat(1000)}1${"]".repeat(1000)}`, "nested"],
    ["keys inside keys", `set x ${"$a(".repeat(1000)}1${")".repeat(1000)}`, "nested"],
    ["a template that renders itself", "set t {<th1>render $t</th1>}; render $t", "nested"],
    ["a string that doubles", "set s x; for {} 1 {} {set s $s$s}", /longer|steps/],
    ["a huge repeat", "string repeat abc 2000000000", "longer"],
    ["endless output", `${GROW}; for {} 1 {} {html $s}`, "steps"],
    ["a slow glob", `${GROW}; string match *[string repeat x 9999]y $s`, "steps"],
    ["a huge regular expression", "regexp [string repeat a 9999] a", "longer"],
  ])("stops %s", (_, script, cause) => {
    expect(runTh1(script).slice(-200)).toMatch(cause);
  });

  it("matches a pattern that would make a backtracking engine stall", () => {
    expect(runTh1("regexp {^(a+)+$} [string repeat a 200]!")).toBe("0");
  });

  it("calculates an expression of any length or depth", () => {
    expect(runTh1(`expr {${"(1+".repeat(20_000)}0${")".repeat(20_000)}}`)).toBe("20000");
  });

  it.each(["query", "http", "artifact", "dir", "unversioned", "repository", "checkout", "tclEval", "constructor"])(
    "has no command %s",
    (name) => {
      expect(runTh1(`${name} x`)).toBe(`TH_ERROR: no such command:  ${name}`);
    },
  );
});

describe("TH1 on any input", () => {
  const marks = fc.constantFrom(...'{}[]()"\\$;#\n \t<>-+*/!:.01aé');
  const names = "set if for foreach proc expr catch string range list lindex upvar uplevel render puts regexp $a f";
  const words = fc.constantFrom(...names.split(" ").map((name) => `${name} `), "<th1>", "</th1>", "__proto__ ");

  it("ends with a result or an error of its own", () => {
    const scripts = fc.array(fc.oneof(marks, words), { maxLength: 40, size: "max" }).map((parts) => parts.join(""));
    const runs = (script) => [script, `expr {${script}}`, `render {${script}}`].map(runTh1);
    fc.assert(
      fc.property(scripts, (script) => void expect(() => runs(script)).not.toThrow()),
      propertyRuns(1000),
    );
  });

  it("reads back any list that it writes", () => {
    const lists = fc.array(fc.string({ unit: marks }));
    fc.assert(
      fc.property(lists, (items) => void expect(parseList(formatList(items))).toEqual(items)),
      propertyRuns(1000),
    );
  });

  it("gives operators the precedence that they have in C", () => {
    const operators = fc.constantFrom("+", "-", "&", "|", "^", "<<", ">>");
    const chains = fc
      .array(fc.tuple(operators, fc.nat(9)), { maxLength: 8 })
      .map((steps) => `7 ${steps.flat().join(" ")}`);
    fc.assert(
      fc.property(chains, (chain) => runTh1(`expr {${chain}}`) === `${new Function(`return ${chain}`)()}`),
      propertyRuns(),
    );
  });
});
