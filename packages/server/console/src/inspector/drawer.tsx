import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { adjust } from "../shell/address.js";
import { IconButton } from "../ui/icon.js";

const close = (): void => adjust({ pick: [] });

function closeOnEscape(event: KeyboardEvent): void {
  if (event.key === "Escape" && !event.defaultPrevented) close();
}

/** The frame around the details of whatever the address has picked. */
export function Drawer({ children }: { children: ComponentChildren }): JSX.Element {
  useEffect(() => {
    addEventListener("keydown", closeOnEscape);
    return () => removeEventListener("keydown", closeOnEscape);
  }, []);
  return (
    <aside class="inspector" aria-label="Inspector">
      <IconButton icon="close" label="Close the inspector" onClick={close} />
      {children}
    </aside>
  );
}
