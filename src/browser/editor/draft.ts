// The draft is the whole form, so it keeps the version that it started from. See also pages/editor/drafts.ts.
import { button, type Editor } from "./editor.ts";

const PREFIX = "shale-draft:";
const FIELDS =
  "textarea[name], select[name], input[name]:not([type=password], [type=file], [type=radio], [name=draft])";

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;
type Values = Record<string, string | boolean>;

interface Draft {
  readonly token: string;
  readonly time: number;
  readonly values: Values;
}

export function keepDraft(editor: Editor): void {
  const { form, root } = editor;
  const drafts = unsavedDrafts(root.dataset.saved?.split(" ") ?? []);
  const keys = (root.dataset.drafts ?? "").split(" ").map((each) => PREFIX + each);
  const key = keys.find((each) => drafts.has(each)) ?? keys[0] ?? PREFIX;
  const tokenField = editor.part<HTMLInputElement>("[name=draft]");
  const served = readForm(form, true);
  let isUnkept = false;
  let isUnsent = false;

  function keep(): void {
    const values = readForm(form);
    isUnsent = true;
    tokenField.value = Math.random().toString(36).slice(2, 12);
    try {
      localStorage.setItem(key, JSON.stringify({ token: tokenField.value, time: Date.now(), values } satisfies Draft));
      isUnkept = false;
    } catch {
      // Storage is full or forbidden.
      isUnkept = true;
    }
  }

  function discard(): void {
    fillForm(form, served);
    isUnsent = false;
    localStorage.removeItem(key);
    editor.dismiss("draft");
  }

  const draft = drafts.get(key);
  if (draft !== undefined && !root.classList.contains("has-preview") && draft.values.content !== served.content) {
    fillForm(form, draft.values);
    tokenField.value = draft.token;
    const message = `This is your unsaved draft of ${new Date(draft.time).toLocaleString()}. `;
    editor.notify("draft", "info", message, button("Discard the draft", discard));
  }
  form.addEventListener("input", keep);
  form.addEventListener("submit", (event) => {
    if (!event.defaultPrevented) {
      [isUnkept, isUnsent] = [false, false];
    }
  });
  // Another tab on the same text may have put its draft in the place of this one.
  addEventListener("pagehide", () => isUnsent && keep());
  addEventListener("beforeunload", (event) => {
    if (isUnkept) {
      event.preventDefault();
    }
  });
}

/** Removes the drafts that the server has saved, and returns the others. */
function unsavedDrafts(savedTokens: readonly string[]): Map<string, Draft> {
  const drafts = new Map<string, Draft>();
  try {
    for (const key of Object.keys(localStorage).filter((name) => name.startsWith(PREFIX))) {
      const draft: Draft = JSON.parse(localStorage.getItem(key) ?? "");
      if (savedTokens.includes(draft.token)) {
        localStorage.removeItem(key);
      } else {
        drafts.set(key, draft);
      }
    }
  } catch {
    // Without storage there are no drafts, and the editor warns before the page is left.
  }
  return drafts;
}

/** `asServed` looks past the text that a browser puts back after a reload, which it does without the hidden base. */
function readForm(form: HTMLFormElement, asServed = false): Values {
  const read = (field: Field): string | boolean =>
    isCheckbox(field) ? field.checked : asServed && "defaultValue" in field ? field.defaultValue : field.value;
  return Object.fromEntries([...form.querySelectorAll<Field>(FIELDS)].map((field) => [field.name, read(field)]));
}

function fillForm(form: HTMLFormElement, values: Values): void {
  for (const field of form.querySelectorAll<Field>(FIELDS)) {
    const value = values[field.name];
    if (value !== undefined) {
      Object.assign(field, isCheckbox(field) ? { checked: value } : { value });
      // These do not bubble, so they reach the preview and the toolbar but make no new draft.
      field.dispatchEvent(new Event("input"));
      field.dispatchEvent(new Event("change"));
    }
  }
}

function isCheckbox(field: Field): field is HTMLInputElement & { type: "checkbox" } {
  return field.type === "checkbox";
}
