import { Observable } from "./observable.js";

/** Text that outlasts a reload, unless the browser is set to refuse storage. */
export function remembered(
  area: "localStorage" | "sessionStorage",
  name: string,
): Observable<string | undefined> {
  const key = `lantern.${name}`;
  const text = new Observable(unlessRefused(() => window[area].getItem(key) ?? undefined));
  text.listen(() =>
    unlessRefused(() => {
      if (text.value === undefined) window[area].removeItem(key);
      else window[area].setItem(key, text.value);
    }),
  );
  return text;
}

function unlessRefused<T>(useStorage: () => T): T | undefined {
  try {
    return useStorage();
  } catch {
    return undefined;
  }
}
