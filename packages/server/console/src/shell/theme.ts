import { Observable } from "../data/observable.js";
import { remembered } from "../data/remembered.js";

export type Theme = "light" | "dark";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const chosen = remembered("localStorage", "theme");
const systemTheme = (): Theme => (systemIsDark.matches ? "dark" : "light");

export const theme = new Observable<Theme>("light");

function apply(): void {
  const current =
    chosen.value === "dark" || chosen.value === "light" ? chosen.value : systemTheme();
  document.documentElement.dataset.theme = current;
  theme.value = current;
}
apply();
chosen.listen(apply);
systemIsDark.addEventListener("change", apply);

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const other = theme.value === "dark" ? "light" : "dark";
  chosen.value = other === systemTheme() ? undefined : other;
}
