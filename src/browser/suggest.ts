// Suggests matches under a search box while the visitor types. The form works the same without it.
interface Suggestion {
  readonly kind: string;
  readonly title: string;
  readonly url: string;
}

const PAUSE_MS = 120;

class SuggestionBox {
  private readonly list = document.createElement("ul");
  private pending: AbortController | undefined;
  private timer: number | undefined;
  private chosen = -1;

  constructor(
    private readonly form: HTMLFormElement,
    private readonly input: HTMLInputElement,
    id: string,
  ) {
    Object.assign(this.list, { id, className: "suggestions", role: "listbox", ariaLabel: "Suggestions" });
    Object.assign(input, { role: "combobox", ariaAutoComplete: "list", autocomplete: "off" });
    input.setAttribute("aria-controls", id);
    form.append(this.list);
    this.close();
    input.addEventListener("input", () => this.askSoon());
    input.addEventListener("keydown", (event) => this.handleKey(event));
    input.addEventListener("blur", () => this.close());
    // A press on the list would take the focus, and so close the list before the click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
    if (document.activeElement === input && input.value !== input.defaultValue) {
      this.askSoon();
    }
  }

  private askSoon(): void {
    this.cancel();
    this.choose(-1);
    this.timer = window.setTimeout(() => void this.ask(), PAUSE_MS);
  }

  private async ask(): Promise<void> {
    if (this.input.value.trim() === "") {
      this.close();
      return;
    }
    const query = new URLSearchParams([...new FormData(this.form)].map(([name, value]) => [name, String(value)]));
    this.pending = new AbortController();
    const { signal } = this.pending;
    const suggestions: Suggestion[] = await fetch(`${this.form.action}/suggestions.json?${query}`, { signal })
      .then((response) => (response.ok ? response.json() : []))
      .catch(() => []);
    if (!signal.aborted) {
      this.show(suggestions);
    }
  }

  private show(suggestions: readonly Suggestion[]): void {
    this.list.replaceChildren(
      ...suggestions.map((suggestion, index) => option(suggestion, `${this.list.id}-${index}`)),
    );
    this.list.hidden = suggestions.length === 0;
    this.input.ariaExpanded = String(!this.list.hidden);
    this.choose(-1);
  }

  private handleKey(event: KeyboardEvent): void {
    const options = this.list.querySelectorAll("a");
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (options.length === 0 || event.isComposing) {
      return;
    }
    if (step !== undefined) {
      // The box itself is a stop in the cycle.
      const stops = options.length + 1;
      this.choose(((this.chosen + 1 + step + stops) % stops) - 1);
    } else if (event.key === "Enter" && this.chosen >= 0) {
      options[this.chosen]?.click();
    } else if (event.key === "Escape") {
      this.close();
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  private choose(index: number): void {
    this.chosen = index;
    this.input.removeAttribute("aria-activedescendant");
    for (const [at, link] of this.list.querySelectorAll("a").entries()) {
      link.ariaSelected = String(at === index);
      if (at === index) {
        this.input.setAttribute("aria-activedescendant", link.id);
      }
    }
  }

  private close(): void {
    this.cancel();
    this.show([]);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.pending?.abort();
  }
}

function option({ kind, title, url }: Suggestion, id: string): HTMLElement {
  const link = Object.assign(document.createElement("a"), { id, href: url, role: "option", tabIndex: -1 });
  link.append(
    Object.assign(document.createElement("span"), { textContent: title }),
    Object.assign(document.createElement("small"), { textContent: kind === "checkin" ? "check-in" : kind }),
  );
  const item = Object.assign(document.createElement("li"), { role: "none" });
  item.append(link);
  return item;
}

// On the search page this script can run twice, as the skin's box loads it too.
for (const [index, form] of document
  .querySelectorAll<HTMLFormElement>("form.site-search, form.page-search")
  .entries()) {
  const input = form.querySelector<HTMLInputElement>("input[name=s]:not([role])");
  if (input !== null) {
    new SuggestionBox(form, input, `suggestions-${index}`);
  }
}

export {};
