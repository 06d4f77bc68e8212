const SELECTED = "is-selected";

const HELP = `<h2 id="keys-title">Keyboard</h2>
<table class="label-value">
<tr><th><kbd>/</kbd></th><td>Search</td></tr>
<tr><th><kbd>j</kbd> <kbd>k</kbd></th><td>Next and previous item, or heading</td></tr>
<tr><th><kbd>Enter</kbd></th><td>Open the item</td></tr>
<tr><th><kbd>?</kbd></th><td>Show these keys</td></tr>
</table>
<form method="dialog"><button>Close</button></form>`;

/** Each says whether it found anything to do. */
const ACTIONS = new Map<string, () => boolean>([
  ["/", focusSearch],
  ["j", () => move(1)],
  ["k", () => move(-1)],
  ["Enter", openSelected],
  ["?", showKeys],
]);

export function handleKeys(event: KeyboardEvent): void {
  const { target } = event;
  const isTyping =
    target instanceof HTMLElement && (target.isContentEditable || target.matches("input, textarea, select"));
  const isChord = event.ctrlKey || event.metaKey || event.altKey;
  const isTaken = event.defaultPrevented || document.querySelector("dialog[open]") !== null;
  if (!isTyping && !isChord && !isTaken && ACTIONS.get(event.key)?.()) {
    event.preventDefault();
  }
}

export function showKeys(): boolean {
  const dialog = Object.assign(document.createElement("dialog"), { className: "keys", innerHTML: HELP });
  dialog.setAttribute("aria-labelledby", "keys-title");
  dialog.setAttribute("closedby", "any");
  dialog.addEventListener("close", () => dialog.remove());
  document.body.appendChild(dialog).showModal();
  return true;
}

function focusSearch(): boolean {
  const input = document.querySelector<HTMLInputElement>('input[name="s"]');
  input?.focus();
  input?.select();
  return input !== null;
}

/** The selection takes the focus too, so that a screen reader follows it and Tab goes on from there. */
function move(step: 1 | -1): boolean {
  const items = visible("[data-item]");
  const stops = items.length > 0 ? items : visible(".content :is(h1, h2, h3)");
  const current = stops.findIndex((stop) => stop.classList.contains(SELECTED));
  const next = current < 0 ? stops.find((stop) => stop.getBoundingClientRect().top >= 0) : stops[current + step];
  if (next === undefined) {
    return false;
  }
  stops[current]?.classList.remove(SELECTED);
  next.classList.add(SELECTED);
  if (next.tabIndex < 0) {
    next.tabIndex = -1;
  }
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: items.length > 0 ? "nearest" : "start" });
  return true;
}

function openSelected(): boolean {
  const item = document.activeElement;
  const link = item?.matches(`[data-item].${SELECTED}`) ? item.querySelector<HTMLElement>("a[href]") : null;
  link?.click();
  return link !== null;
}

function visible(selector: string): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>(selector)].filter((element) => element.checkVisibility());
}
