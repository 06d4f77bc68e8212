// The syntax of a control file. Fossil's own is stricter; this also takes the forms that people type by accident.

export interface ControlLine {
  readonly number: number;
  /** As typed, without its colon. */
  readonly key: string;
  /** The rest of the line, trimmed. It may end in a comment: only the property knows whether `#` can be part of it. */
  readonly value: string;
}

const QUOTED = /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”|‘([^’]*)’)(?:\s+#.*)?$/s;

export function readControlLines(text: string): ControlLine[] {
  return text.split(/\r\n?|\n/).flatMap((raw, index) => {
    // Old DOS editors end a file with Ctrl-Z, and text pasted from the web brings characters of no width.
    const line = raw
      .replaceAll("\x1a", "")
      .replace(/[\u200b\ufeff]/g, "")
      .trim();
    const [, key = "", value = ""] = /^([^\s:=]*)\s*[:=]?\s*(.*)$/s.exec(line) ?? [];
    return line === "" || line.startsWith("#") ? [] : [{ number: index + 1, key, value }];
  });
}

/** A value without its quotes and its trailing comment. */
export function bareValue(value: string): string {
  const quoted = QUOTED.exec(value);
  return quoted === null ? withoutComment(value) : (quoted.slice(1).find((inner) => inner !== undefined) ?? "");
}

export function withoutComment(value: string): string {
  const comment = value.search(/(?:^|\s)#/);
  return comment < 0 ? value : value.slice(0, comment).trimEnd();
}
