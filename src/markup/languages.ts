// The languages that are highlighted. Each grammar is its own chunk, loaded when a text first needs it.
import type { LanguageFn } from "highlight.js";
import { suffixOf } from "../format/mime.ts";

/** By name: the other names and file suffixes that mean it, and its grammar. */
export const LANGUAGES: Readonly<Record<string, readonly [string, () => LanguageFn]>> = {
  apache: ["apacheconf htaccess", () => require("highlight.js/lib/languages/apache")],
  bash: ["sh shell zsh ksh", () => require("highlight.js/lib/languages/bash")],
  c: ["h", () => require("highlight.js/lib/languages/c")],
  clojure: ["clj", () => require("highlight.js/lib/languages/clojure")],
  cmake: ["cmakelists.txt", () => require("highlight.js/lib/languages/cmake")],
  cpp: ["c++ cc cxx hh hpp hxx", () => require("highlight.js/lib/languages/cpp")],
  csharp: ["c# cs", () => require("highlight.js/lib/languages/csharp")],
  css: ["", () => require("highlight.js/lib/languages/css")],
  dart: ["", () => require("highlight.js/lib/languages/dart")],
  diff: ["patch", () => require("highlight.js/lib/languages/diff")],
  dockerfile: ["docker containerfile", () => require("highlight.js/lib/languages/dockerfile")],
  dos: ["bat cmd", () => require("highlight.js/lib/languages/dos")],
  elixir: ["ex exs", () => require("highlight.js/lib/languages/elixir")],
  erlang: ["erl", () => require("highlight.js/lib/languages/erlang")],
  fortran: ["f90 f95", () => require("highlight.js/lib/languages/fortran")],
  go: ["golang", () => require("highlight.js/lib/languages/go")],
  haskell: ["hs", () => require("highlight.js/lib/languages/haskell")],
  http: ["", () => require("highlight.js/lib/languages/http")],
  ini: ["toml cfg", () => require("highlight.js/lib/languages/ini")],
  java: ["", () => require("highlight.js/lib/languages/java")],
  javascript: ["js mjs cjs jsx", () => require("highlight.js/lib/languages/javascript")],
  json: ["jsonc", () => require("highlight.js/lib/languages/json")],
  julia: ["jl", () => require("highlight.js/lib/languages/julia")],
  kotlin: ["kt kts", () => require("highlight.js/lib/languages/kotlin")],
  latex: ["tex", () => require("highlight.js/lib/languages/latex")],
  lisp: ["el", () => require("highlight.js/lib/languages/lisp")],
  lua: ["", () => require("highlight.js/lib/languages/lua")],
  makefile: ["make mk gnumakefile", () => require("highlight.js/lib/languages/makefile")],
  markdown: ["md mkd", () => require("highlight.js/lib/languages/markdown")],
  nginx: ["", () => require("highlight.js/lib/languages/nginx")],
  nim: ["", () => require("highlight.js/lib/languages/nim")],
  nix: ["", () => require("highlight.js/lib/languages/nix")],
  objectivec: ["objc m mm", () => require("highlight.js/lib/languages/objectivec")],
  ocaml: ["ml", () => require("highlight.js/lib/languages/ocaml")],
  perl: ["pl pm", () => require("highlight.js/lib/languages/perl")],
  php: ["", () => require("highlight.js/lib/languages/php")],
  powershell: ["ps1 pwsh", () => require("highlight.js/lib/languages/powershell")],
  protobuf: ["proto", () => require("highlight.js/lib/languages/protobuf")],
  python: ["py", () => require("highlight.js/lib/languages/python")],
  r: ["", () => require("highlight.js/lib/languages/r")],
  ruby: ["rb gemfile rakefile", () => require("highlight.js/lib/languages/ruby")],
  rust: ["rs", () => require("highlight.js/lib/languages/rust")],
  scala: ["", () => require("highlight.js/lib/languages/scala")],
  scheme: ["scm", () => require("highlight.js/lib/languages/scheme")],
  scss: ["", () => require("highlight.js/lib/languages/scss")],
  sql: ["sqlite", () => require("highlight.js/lib/languages/sql")],
  swift: ["", () => require("highlight.js/lib/languages/swift")],
  tcl: ["th1 tk", () => require("highlight.js/lib/languages/tcl")],
  typescript: ["ts tsx mts", () => require("highlight.js/lib/languages/typescript")],
  vim: ["", () => require("highlight.js/lib/languages/vim")],
  xml: ["html htm xhtml svg xsl rss", () => require("highlight.js/lib/languages/xml")],
  yaml: ["yml", () => require("highlight.js/lib/languages/yaml")],
};

/** The language that a fence's first word means. */
export function languageNamed(word: string): string | undefined {
  const wanted = word.toLowerCase();
  const isAlias = (name: string): boolean => LANGUAGES[name]?.[0].split(" ").includes(wanted) === true;
  return wanted === "" ? undefined : Object.keys(LANGUAGES).find((name) => name === wanted || isAlias(name));
}

/** The language of a file, by its suffix or by a name such as `Makefile`. */
export function languageOfFile(path: string): string | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return languageNamed(/file$|^cmakelists\.txt$/i.test(name) ? name : suffixOf(name));
}
