/** The variables of one call of a procedure, or the global ones. */
import { quote } from "../../../base/names.js";
import { fail } from "./errors.js";

/** `upvar` and `global` give one of these several names. */
interface Slot {
  value?: string;
  elements?: Map<string, Slot>;
}

export class Frame {
  readonly level: number;
  readonly global: Frame;
  private readonly slots = new Map<string, Slot>();

  constructor(readonly caller?: Frame) {
    this.level = caller ? caller.level + 1 : 0;
    this.global = caller?.global ?? this;
  }

  /** A name may be that of an array's element, as in `env(HOME)`. */
  find(name: string): string | undefined {
    return this.slot(name, false)?.value;
  }

  has(name: string): boolean {
    const slot = this.slot(name, false);
    return (slot?.value ?? slot?.elements) !== undefined;
  }

  get(name: string): string {
    return this.find(name) ?? fail(`the variable ${quote(name)} is ${this.has(name) ? "an array" : "not set"}`);
  }

  set(name: string, value: string): string {
    const slot = this.slot(name, true);
    if (!slot || slot.elements)
      fail(`cannot set ${quote(name)}, since a variable is an array or a value, but not both`);
    return (slot.value = value);
  }

  unset(name: string): void {
    const slot = this.slot(name, false);
    delete slot?.value;
    delete slot?.elements;
  }

  /** Undefined if it is no array. */
  elementsOf(name: string): [key: string, value: string][] | undefined {
    const elements = this.slot(name, false)?.elements;
    return elements && [...elements].flatMap(([key, { value }]) => (value === undefined ? [] : [[key, value]]));
  }

  makeArray(name: string): void {
    if (!this.slot(`${name}()`, true)) fail(`the variable ${quote(name)} is no array`);
  }

  link(name: string, other: Frame, otherName: string): void {
    this.slots.set(name, other.slot(otherName, true) ?? fail(`the variable of ${quote(otherName)} is no array`));
  }

  private slot(name: string, creates: boolean): Slot | undefined {
    const slotIn = (slots: Map<string, Slot> | undefined, key: string): Slot | undefined => {
      if (creates && !slots?.has(key)) slots?.set(key, {});
      return slots?.get(key);
    };
    const open = name.endsWith(")") ? name.indexOf("(") : -1;
    if (open < 0) return slotIn((name.includes("::") ? this.global : this).slots, name.replace(/^::+/, ""));
    const array = this.slot(name.slice(0, open), creates);
    if (creates && array && array.value === undefined) array.elements ??= new Map();
    return slotIn(array?.elements, name.slice(open + 1, -1));
  }
}
