import type { Decay } from "./decay.js";
import { detach } from "./detach.js";

export const UNLABELLED = 0;
export const UNKNOWN_LABEL = -1;

/** Numbers the labels. One is forgotten with its last port, unless it ever had a half-life. */
export class Labels {
  /** False until some label is given a half-life. */
  hasDecays = false;
  readonly #ids = new Map<string, number>();
  readonly #names: string[] = [""];
  readonly #ports: number[] = [0];
  readonly #decays: (Decay | undefined)[] = [undefined];
  readonly #freeIds: number[] = [];

  get count(): number {
    return this.#ids.size;
  }

  find(name: string): number {
    return name === "" ? UNLABELLED : (this.#ids.get(name) ?? UNKNOWN_LABEL);
  }

  /** The caller must go on to `retain` it or give it a decay. */
  intern(name: string): number {
    const known = this.find(name);
    if (known !== UNKNOWN_LABEL) return known;
    const label = this.#freeIds.pop() ?? this.#names.length;
    this.#names[label] = detach(name);
    this.#ports[label] = 0;
    this.#decays[label] = undefined;
    this.#ids.set(this.#names[label], label);
    return label;
  }

  nameOf(label: number): string {
    return this.#names[label];
  }

  retain(label: number): void {
    this.#ports[label]++;
  }

  release(label: number): void {
    if (--this.#ports[label] > 0 || this.#decays[label] !== undefined) return;
    this.#ids.delete(this.#names[label]);
    this.#names[label] = "";
    this.#freeIds.push(label);
  }

  decayOf(label: number): Decay | undefined {
    return this.#decays[label];
  }

  setDecay(label: number, decay: Decay): void {
    this.#decays[label] = decay;
    this.hasDecays = true;
  }

  /** Every label that ever had a half-life, in order of name. */
  decays(): { label: string; decay: Decay }[] {
    return this.#decays
      .flatMap((decay, label) => (decay ? [{ label: this.#names[label], decay }] : []))
      .sort((a, b) => (a.label < b.label ? -1 : 1));
  }
}
