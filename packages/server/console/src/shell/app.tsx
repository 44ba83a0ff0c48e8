import type { JSX } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { useObservable } from "../data/observable.js";
import { challenge } from "../sign-in/session.js";
import { SignIn } from "../sign-in/sign-in.js";
import { Failure } from "../ui/notice.js";
import { address as currentAddress } from "./address.js";
import { TopBar } from "./top-bar.js";
import { type View, type ViewProps, VIEWS } from "./views.js";

export function App(): JSX.Element {
  const address = useObservable(currentAddress);
  const asked = useObservable(challenge);
  const view = VIEWS.find(({ name }) => name === address.view) ?? VIEWS[0];

  useEffect(() => {
    document.title = [address.text("key"), view.title, "Lantern"].filter(Boolean).join(" · ");
  }, [address, view]);

  useEffect(() => {
    addEventListener("keydown", focusSearchOnSlash);
    return () => removeEventListener("keydown", focusSearchOnSlash);
  }, []);

  if (asked) return <SignIn challenge={asked} />;
  return (
    <>
      <TopBar view={view} address={address} />
      <Guarded key={view.name} view={view} address={address} />
    </>
  );
}

/** A view that breaks says so, and leaves the others within reach. */
function Guarded({ view, address }: ViewProps & { view: View }): JSX.Element {
  const [error, reset] = useErrorBoundary() as [Error | undefined, () => void];
  useEffect(() => currentAddress.listen(reset), []);
  if (error === undefined) return <view.Page address={address} />;
  return (
    <main class="stage">
      <Failure error={error} />
    </main>
  );
}

function focusSearchOnSlash(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches("input[type=text], [type=password], textarea");
  if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const field = document.querySelector<HTMLInputElement>("main input[type=text], main textarea");
  field?.focus();
  field?.select();
}
