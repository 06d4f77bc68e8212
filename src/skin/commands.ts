// The TH1 commands that know of pages. None can reach SQL, files or the network.
import { randomHex } from "../format/hash.ts";
import { escapeHtml, type Html, html } from "../format/html.ts";
import { formatTime } from "../format/time.ts";
import type { MarkupCommand } from "./context.ts";
import type { Dressing } from "./dressing.ts";
import { escapeShielded, shield, unshield } from "./shield.ts";
import { controlCommands } from "./th1/control-commands.ts";
import { type Commands, defineCommands, Interpreter } from "./th1/interpreter.ts";
import { formatList, parseList } from "./th1/list.ts";
import { formatFlag, toInteger } from "./th1/numbers.ts";
import { fail } from "./th1/signal.ts";
import { printTemplate } from "./th1/template.ts";
import { textCommands } from "./th1/text-commands.ts";
import { skinVariable } from "./variables.ts";

type Th = Interpreter<Dressing>;

/** The settings that a skin may read. Any other reads as empty, since some hold secrets. */
const PUBLIC_SETTING =
  /^(?:(?:short-)?project-name|project-description|index-page|main-branch|hash-digits|default-skin|self-register|sitemap-extra|wiki-about|doc-(?:glob|branch)|(?:adunit|search|timeline)[\w-]*)$/;
const FEATURES = ["json", "markdown"];
/** By the letters of `searchable`: the setting that can switch that search off, and the capability that it needs. */
const SEARCHES = new Map([
  ["c", ["ci", "o"]],
  ["d", ["doc", "o"]],
  ["t", ["tkt", "r"]],
  ["w", ["wiki", "j"]],
  ["e", ["technote", "j"]],
  ["f", ["forum", "2"]],
]);
const MAX_RANDOM_BYTES = 500;
/** What a command that asks the repository counts as, and one that renders markup. */
const STEPS_PER_QUERY = 10;
const STEPS_PER_RENDERING = 1000;

const pageCommands = defineCommands<Dressing>({
  "html STRING": (th, [text = ""]) => th.print(text),
  "puts STRING": (th, [text = ""]) => th.print(th.isEscaping ? escapeHtml(text) : text),
  "enable_output ?LABEL? BOOLEAN": (th, args) => {
    th.isPrinting = toInteger(args.at(-1) ?? "") !== 0;
    return "";
  },
  "enable_htmlify ?LABEL? ?BOOLEAN?": (th, args) => {
    th.isEscaping = args.length === 0 ? th.isEscaping : toInteger(args.at(-1) ?? "") !== 0;
    return formatFlag(th.isEscaping);
  },
  "captureTh1 STRING": (th, [script = ""]) => th.capture(() => th.evaluate(script)),
  "render STRING": (th, [template = ""]) => printTemplate(th, template),
  "styleScript ?BUILTIN-FILENAME?": (th, [filename]) =>
    filename === undefined ? printTemplate(th, th.host.skin.part("js")) : requestScript(th, filename),
  "builtin_request_js NAME": (th, [filename = ""]) => requestScript(th, filename),

  "htmlize STRING": (_, [text = ""]) => escapeHtml(unshield(text)),
  "httpize STRING": (_, [text = ""]) =>
    Buffer.from(unshield(text))
      .toString("latin1")
      .replace(/[^\w$.~-]/g, (byte) => `%${Buffer.from(byte, "latin1").toString("hex").toUpperCase()}`)
      .replaceAll("%20", "+"),
  "encode64 STRING": (_, [text = ""]) => Buffer.from(unshield(text)).toString("base64"),
  "wiki STRING": (th, [text = ""]) => th.print(renderMarkup(th, "wiki", text).body.toString()),
  "decorate STRING": (th, [text = ""]) => th.print(renderMarkup(th, "decorate", text).body.toString()),
  "markdown STRING": (th, [text = ""]) => {
    const { title = "", body } = renderMarkup(th, "markdown", text);
    return formatList([shield(title), body.toString()]);
  },
  "combobox NAME TEXT-LIST NUMLINES": printCombobox,
  "copybtn TARGETID FLIPPED TEXT ?COPYLENGTH?": printCopyButton,
  "submenu link LABEL URL": ({ host }, [, label = "", url = ""]) => {
    host.actions.push({ label: unshield(label), href: unshield(url) });
    return "";
  },

  "hascap STRING ...": ({ host }, groups) => formatFlag(groups.some((letters) => host.rights.hasAll(letters))),
  "anoncap STRING ...": ({ host }, groups) => formatFlag(groups.some((letters) => host.rights.couldHaveAll(letters))),
  "anycap STRING": ({ host }, [letters = ""]) => formatFlag([...letters].some((letter) => host.rights.hasAll(letter))),
  "capexpr EXPR": ({ host }, [expression = ""]) => formatFlag(host.rights.satisfies(expression)),
  "searchable STRING ...": (th, groups) =>
    formatFlag(groups.every((letters) => [...letters].some((letter) => isSearchable(th, letter)))),

  "getParameter NAME ?DEFAULT?": (th, [name = "", preset]) => {
    th.spend(th.host.parameters.size / STEPS_PER_QUERY);
    const value = th.host.parameters.get(name);
    return value === null ? preset : shield(value);
  },
  "setParameter NAME VALUE": (th, [name = "", value = ""]) => {
    th.spend(th.host.parameters.size / STEPS_PER_QUERY);
    th.host.parameters.set(name, value);
    return "";
  },
  "setting ?-strict? ?--? name": (th, args) => {
    const name = args.at(-1) ?? "";
    th.spend(STEPS_PER_QUERY);
    const value = PUBLIC_SETTING.test(name) ? th.host.context.repo?.config.text(name) : undefined;
    return value ?? (args.includes("-strict") ? fail(`no value for setting "${name}"`) : "");
  },
  "globalState NAME ?DEFAULT?": ({ host }, [name, preset]) =>
    (name === "user" ? skinVariable(host, "login") : name === "top" ? skinVariable(host, "home") : undefined) ?? preset,
  "hasfeature STRING": (_, [name = ""]) => formatFlag(FEATURES.includes(name.toLowerCase())),
  tclReady: () => "0",
  nonce: ({ host }) => host.nonce(),
  "date ?-local?": ({ host }, [option]) => {
    host.isVolatile = true;
    const now = new Date();
    return formatTime(now.getTime() - (option === "-local" ? now.getTimezoneOffset() * 60_000 : 0));
  },
  "randhex ?N?": ({ host }, [bytes = "10"]) => {
    host.isVolatile = true;
    return randomHex(2 * Math.min(Math.max(toInteger(bytes), 1), MAX_RANDOM_BYTES));
  },
  // A page is made once and sent many times, so it has no running time of its own.
  utime: () => "0",
  stime: () => "0",
  // A form needs no token, and there is no trace log.
  insertCsrf: () => "",
  "trace STRING": () => "",
});

const COMMANDS: Commands<Dressing> = new Map([...controlCommands, ...textCommands, ...pageCommands]);

/** An interpreter for all the templates of one page. The setting `th1-setup` does not run under our own skins. */
export function startInterpreter(dressing: Dressing): Th {
  const th = new Interpreter(COMMANDS, dressing, (name) => skinVariable(dressing, name));
  const setup = dressing.skin.isBuiltIn ? undefined : dressing.context.repo?.config.text("th1-setup");
  if (setup) {
    renderTemplate(th, `<th1>${setup}</th1>`);
  }
  return th;
}

export function renderTemplate(th: Th, template: string): string {
  return escapeShielded(th.capture(() => printTemplate(th, template)));
}

/** Of the scripts in Fossil that skins ask for, only the one for the menu has a counterpart here. */
function requestScript({ host }: Th, filename: string): undefined {
  if (filename === "hbmenu.js") {
    host.scripts.add("hbmenu");
  }
}

function renderMarkup(th: Th, command: MarkupCommand, text: string): { body: Html; title?: string } {
  th.spend(STEPS_PER_RENDERING + text.length / 4);
  return th.host.context.renderMarkup?.(command, unshield(text)) ?? { body: html`${text}` };
}

function isSearchable(th: Th, letter: string): boolean {
  const [kind, capability = ""] = SEARCHES.get(letter) ?? [];
  th.spend(STEPS_PER_QUERY);
  const isOn = kind !== undefined && th.host.context.repo?.config.flag(`search-${kind}`, true) === true;
  return isOn && th.host.rights.hasAll(capability);
}

/** The variable of the same name chooses the selected option. */
function printCombobox(th: Th, [name = "", choices = "", lines = ""]: readonly string[]): undefined {
  const chosen = th.frame.slot(name, false).value;
  const options = parseList(choices).map(
    (choice) => html`<option value="${choice}"${choice === chosen && html` selected="selected"`}>${choice}</option>`,
  );
  th.spend(options.length);
  th.print(html`<select id="${name}" name="${name}" size="${toInteger(lines)}">${options}</select>`.toString());
}

function printCopyButton(th: Th, [id = "", flipped = "", text = "", length = "0"]: readonly string[]): undefined {
  const button = html`<button type="button" class="needs-script" data-copytarget="${id}" data-copylength="${toInteger(length)}">Copy</button>`;
  const target = `<span id="${escapeHtml(id)}">${text}</span>`;
  th.print(`<span class="nobr">${toInteger(flipped) === 0 ? `${button} ${target}` : `${target} ${button}`}</span>`);
}
