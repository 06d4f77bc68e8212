import { fail } from "./signal.ts";

/** `upvar` makes two names share one slot. A slot with neither field is an unset variable. */
export interface Slot {
  value?: string;
  items?: Map<string, Slot>;
}

/** The variables of the top level or of one call of a procedure. Names may be `x`, `::x` or `x(key)`. */
export class Frame {
  private readonly slots = new Map<string, Slot>();
  readonly top: Frame;
  readonly level: number;

  constructor(
    readonly caller: Frame | undefined,
    /** Supplies a variable when it is first asked for, so that none costs anything until a skin reads it. */
    private readonly supply?: (name: string) => string | undefined,
  ) {
    this.top = caller?.top ?? this;
    this.level = caller === undefined ? 0 : caller.level + 1;
  }

  get(name: string): string {
    const { value, items } = this.slot(name, false);
    return value ?? fail(`${items === undefined ? "no such variable" : "variable is an array"}: ${name}`);
  }

  set(name: string, value: string): string {
    const slot = this.slot(name);
    if (slot.items !== undefined) {
      fail(`variable is an array: ${name}`);
    }
    slot.value = value;
    return value;
  }

  has(name: string): boolean {
    return isSet(this.slot(name, false));
  }

  unset(name: string): void {
    Object.assign(this.slot(name, false), { value: undefined, items: undefined });
  }

  link(name: string, slot: Slot): void {
    this.slots.set(name, slot);
  }

  /** The names of the variables, or of the elements of one array. `spend` is told how many there are to look at. */
  names(spend: (count: number) => void, array?: string): string[] {
    const slots = array === undefined ? this.slots : (this.slot(array, false).items ?? new Map<string, Slot>());
    spend(slots.size);
    return [...slots].filter(([, slot]) => isSet(slot)).map(([name]) => name);
  }

  /** Only writing to an element makes it, and its array. */
  slot(name: string, isWriting = true): Slot {
    const open = name.endsWith(")") ? name.indexOf("(") : -1;
    if (open < 0) {
      return name.startsWith("::") ? this.top.plainSlot(name.slice(2)) : this.plainSlot(name);
    }
    const array = this.slot(name.slice(0, open));
    if (array.value !== undefined) {
      fail(`variable is a scalar: ${name.slice(0, open)}`);
    }
    const key = name.slice(open + 1, -1);
    const item = array.items?.get(key) ?? {};
    if (isWriting) {
      array.items = (array.items ?? new Map()).set(key, item);
    }
    return item;
  }

  private plainSlot(name: string): Slot {
    let slot = this.slots.get(name);
    if (slot === undefined) {
      slot = { value: this.supply?.(name) };
      this.slots.set(name, slot);
    }
    return slot;
  }
}

function isSet({ value, items }: Slot): boolean {
  return value !== undefined || items !== undefined;
}
