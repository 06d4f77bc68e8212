import { BadInput } from "../format/errors.ts";

export interface Upload {
  readonly filename: string;
  readonly bytes: Buffer;
}

/** A request's query and form fields. A value of the wrong form is refused with an error that names the parameter. */
export class Params {
  constructor(
    private readonly fields: URLSearchParams,
    private readonly uploads: ReadonlyMap<string, Upload> = new Map(),
  ) {}

  has(name: string): boolean {
    return this.fields.has(name);
  }

  /** The value exactly as sent, which may be empty. */
  get(name: string): string | undefined {
    return this.fields.get(name) ?? undefined;
  }

  /** The first of these parameters that is given and not empty. */
  optional(...names: string[]): string | undefined {
    return names.map((name) => this.get(name)).find((value) => value !== undefined && value !== "");
  }

  /** Like `optional`, but required. */
  text(...names: [string, ...string[]]): string {
    const value = this.optional(...names);
    if (value === undefined) {
      throw new BadInput(`The parameter "${names[0]}" is missing.`);
    }
    return value;
  }

  all(name: string): string[] {
    return this.fields.getAll(name);
  }

  /** True for a bare `?name`, and for any value but 0, off, no and false. */
  flag(name: string): boolean {
    return !/^(0|off|no|false)$/i.test(this.get(name) ?? "0");
  }

  integer(name: string, least = 0): number | undefined {
    const value = this.optional(name);
    if (value !== undefined && !(/^-?\d{1,15}$/.test(value) && Number(value) >= least)) {
      throw new BadInput(`The parameter "${name}" must be a whole number, ${least} or more, not "${value}".`);
    }
    return value === undefined ? undefined : Number(value);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.optional(name);
    const chosen = choices.find((choice) => choice === value);
    if (value !== undefined && chosen === undefined) {
      throw new BadInput(`The parameter "${name}" must be one of ${choices.join(", ")}, not "${value}".`);
    }
    return chosen;
  }

  upload(name: string): Upload | undefined {
    return this.uploads.get(name);
  }

  entries(): [string, string][] {
    return [...this.fields];
  }
}
