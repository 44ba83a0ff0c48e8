// The address holds the whole view, as `#/view?name=value`. It is all in the fragment, which
// browsers keep to themselves, so that no key ends up in a proxy's log.
import { Observable } from "../data/observable.js";

type Setting = string | number | boolean | readonly string[] | undefined;
/** `undefined`, `false` and an empty list leave a name out. */
export type Settings = Record<string, Setting>;

/** Anyone can type an address, so each reader falls back to a default. */
export class Address {
  readonly view: string;
  readonly #params: URLSearchParams;

  constructor(fragment: string) {
    const [, view, query] = /^#?\/?([^?]*)\??(.*)$/s.exec(fragment)!;
    this.view = view;
    this.#params = new URLSearchParams(query);
  }

  text(name: string): string {
    return this.#params.get(name) ?? "";
  }

  list(name: string): string[] {
    return this.#params.getAll(name);
  }

  flag(name: string, initial = false): boolean {
    return initial ? this.text(name) !== "false" : this.text(name) === "true";
  }

  integer(name: string, { min, max, initial }: IntegerRange): number {
    const text = this.text(name);
    return /^\d+$/.test(text) ? Math.min(max, Math.max(min, Number(text))) : initial;
  }

  choice<T extends string>(name: string, choices: Record<T, string>): T | undefined {
    const text = this.text(name);
    return Object.hasOwn(choices, text) ? (text as T) : undefined;
  }

  /** The fragment for this view with some settings changed. */
  with(settings: Settings): string {
    const params = new URLSearchParams(this.#params);
    for (const [name, setting] of Object.entries(settings)) {
      params.delete(name);
      if (setting === undefined || setting === false) continue;
      for (const item of [setting].flat()) params.append(name, String(item));
    }
    // Keys are full of colons, which need no escape here.
    const query = params.toString().replaceAll("%3A", ":");
    return `#/${this.view}${query && "?"}${query}`;
  }
}

export interface IntegerRange {
  min: number;
  max: number;
  initial: number;
}

export const address = new Observable(new Address(location.hash));
addEventListener("hashchange", () => (address.value = new Address(location.hash)));

export const linkTo = (view: string, settings: Settings = {}): string =>
  new Address(view).with(settings);

/** A step that Back undoes. */
export function go(settings: Settings): void {
  const fragment = address.value.with(settings);
  if (fragment !== location.hash) history.pushState(null, "", fragment);
  address.value = new Address(fragment);
}

/** A change too small for the history. */
export function adjust(settings: Settings): void {
  replaceAddress(address.value.with(settings));
}

/** It drops whatever stood between the path and the fragment. */
export function replaceAddress(fragment: string): void {
  history.replaceState(null, "", location.origin + location.pathname + fragment);
  address.value = new Address(fragment);
}
