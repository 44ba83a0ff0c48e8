import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { IntegerRange } from "../shell/address.js";
import { labelText } from "../text/values.js";
import { useDraft } from "./use-draft.js";

interface FieldProps<T> {
  label: string;
  /** What it does, in a sentence. */
  hint?: string;
  value: T;
  onChange: (value: T) => void;
}

export function Slider(props: FieldProps<number> & { range: IntegerRange }): JSX.Element {
  const { label, hint, value, range, onChange } = props;
  const id = useId();
  return (
    <div class="row" title={hint}>
      <label for={id}>{label}</label>
      <input
        id={id}
        type="range"
        min={range.min}
        max={range.max}
        value={value}
        style={{ "--filled": `${(100 * (value - range.min)) / (range.max - range.min)}%` }}
        onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
      />
      <span class="amount" aria-hidden="true">
        {value}
      </span>
    </div>
  );
}

export function Switch({ label, hint, value, onChange }: FieldProps<boolean>): JSX.Element {
  const id = useId();
  return (
    <div class="row">
      <label for={id}>{label}</label>
      <span class="hint">{hint}</span>
      <input
        id={id}
        type="checkbox"
        role="switch"
        checked={value}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
    </div>
  );
}

type ChoiceProps<T extends string> = FieldProps<T> & { choices: Record<T, string> };

export function Select<T extends string>(props: ChoiceProps<T>): JSX.Element {
  const { label, hint, value, choices, onChange } = props;
  const id = useId();
  return (
    <div class="row" title={hint}>
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value as T)}>
        {Object.entries<string>(choices).map(([choice, text]) => (
          <option value={choice}>{text}</option>
        ))}
      </select>
    </div>
  );
}

export function Segments<T extends string>(props: ChoiceProps<T>): JSX.Element {
  const { label, hint, value, choices, onChange } = props;
  const id = useId();
  return (
    <div class="row" role="radiogroup" aria-labelledby={id} title={hint}>
      <span id={id}>{label}</span>
      <div class="segments">
        {Object.entries<string>(choices).map(([choice, text]) => (
          <label>
            <input
              type="radio"
              name={id}
              checked={choice === value}
              onChange={() => onChange(choice as T)}
            />
            {text}
          </label>
        ))}
      </div>
    </div>
  );
}

/** Takes effect on Enter, or on leaving the field. */
export function TextField(props: FieldProps<string> & { placeholder: string }): JSX.Element {
  const { label, hint, value, placeholder, onChange } = props;
  const id = useId();
  const [draft, setDraft] = useDraft(value);
  return (
    <div class="row" title={hint}>
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        spellcheck={false}
        placeholder={placeholder}
        value={draft}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onChange={({ currentTarget }) => onChange(currentTarget.value)}
      />
    </div>
  );
}

/** Any number of the labels on offer. None stands for all. */
export function LabelChips(props: FieldProps<string[]> & { offered: string[] }): JSX.Element {
  const { label, value, offered, onChange } = props;
  const toggle = (chip: string): void =>
    onChange(value.includes(chip) ? value.filter((other) => other !== chip) : [...value, chip]);
  return (
    <div class="row" role="group" aria-label={label}>
      <span>{label}</span>
      <div class="chips">
        <button class="chip" aria-pressed={value.length === 0} onClick={() => onChange([])}>
          All
        </button>
        {[...new Set([...offered, ...value])].sort().map((chip) => (
          <button
            key={chip}
            class="chip"
            aria-pressed={value.includes(chip)}
            onClick={() => toggle(chip)}
          >
            {labelText(chip)}
          </button>
        ))}
      </div>
    </div>
  );
}
