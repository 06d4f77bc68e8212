/** The parts of one editor, and the few things that all its features do to them. */
export class Editor {
  readonly area: HTMLTextAreaElement;
  readonly form: HTMLFormElement;
  readonly bar: HTMLElement;
  readonly markup: HTMLSelectElement | HTMLInputElement;
  private readonly notices = new Map<string, HTMLElement>();

  constructor(readonly root: HTMLElement) {
    this.area = this.part("textarea");
    this.form = this.area.form as HTMLFormElement;
    this.bar = this.part(".editor-bar");
    this.markup = this.part("[name=mimetype]");
  }

  part<Part extends HTMLElement>(selector: string): Part {
    return this.root.querySelector(selector) as Part;
  }

  /** Replaces a range as typing would, so that the browser can undo it. Only the deprecated command does that. */
  type(text: string, start = this.area.selectionStart, end = this.area.selectionEnd): void {
    this.area.focus();
    this.area.setSelectionRange(start, end);
    if (document.activeElement !== this.area || !document.execCommand("insertText", false, text)) {
      this.area.setRangeText(text, start, end, "end");
      this.area.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }

  /** Shows a notice above the text, in place of any earlier one on that topic. */
  notify(topic: string, tone: "info" | "warning" | "error", ...content: (string | Node)[]): void {
    this.dismiss(topic);
    const notice = element("div", { className: `notice ${tone}` }, ...content);
    this.notices.set(topic, notice);
    this.part(".editor-notices").append(notice);
  }

  dismiss(topic: string): void {
    this.notices.get(topic)?.remove();
  }
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string | Node, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

/** Asks one of the editor's routes. A failure is thrown with words that a writer can be shown. */
export async function ask<Reply>(url: string, body?: FormData | URLSearchParams): Promise<Reply> {
  const response = await fetch(url, { method: body ? "POST" : "GET", body }).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  const reply = await response.json().catch(() => undefined);
  if (!response.ok || reply === undefined) {
    throw new Error(reply?.error ?? `The server answered with status ${response.status}.`);
  }
  return reply;
}
