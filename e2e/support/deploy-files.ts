import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

/** Stands for each secret that a file asks for. */
export const SECRET = "0123456789abcdef".repeat(4);

/** The documents of a YAML file in deploy/, with compose's variables filled in. */
export function readDeployFile(name) {
  const text = readFileSync(new URL(`../../deploy/${name}`, import.meta.url), "utf8");
  return parseAllDocuments(text.replace(/\$\{[^}]*\}/g, SECRET), { merge: true }).map(
    (document) => {
      if (document.errors.length > 0) throw document.errors[0];
      return document.toJS();
    },
  );
}
