import type { JSX } from "preact";
import { adjust } from "../shell/address.js";
import { TextField } from "./fields.js";

export function WhereField({ value }: { value: string | undefined }): JSX.Element {
  return (
    <TextField
      label="Where"
      hint="Only vertices that pass this CEL"
      placeholder="this.value.stock > 0"
      value={value ?? ""}
      onChange={(where) => adjust({ where: where.trim() || undefined })}
    />
  );
}
