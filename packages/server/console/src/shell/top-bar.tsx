import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { isPaused } from "../data/changes.js";
import { useObservable } from "../data/observable.js";
import { isReachable } from "../data/use-answer.js";
import { signOut, token } from "../sign-in/session.js";
import { IconButton } from "../ui/icon.js";
import { linkTo } from "./address.js";
import logo from "./lantern.svg";
import { switchTheme, theme } from "./theme.js";
import { type View, type ViewProps, VIEWS } from "./views.js";

export function TopBar({ view, address }: ViewProps & { view: View }): JSX.Element {
  const isDark = useObservable(theme) === "dark";
  // Each tab leads back to where it was left.
  const lastSeen = useRef(new Map<View, string>()).current;
  lastSeen.set(view, address.with({}));
  return (
    <header class="top-bar">
      <a class="brand" href={linkTo(VIEWS[0].name)}>
        <img src={logo} alt="" />
        Lantern
      </a>
      <nav aria-label="Views">
        {VIEWS.map((tab) => (
          <a href={lastSeen.get(tab) ?? linkTo(tab.name)} aria-current={tab === view && "page"}>
            {tab.title}
          </a>
        ))}
      </nav>
      <LiveSwitch />
      <IconButton
        icon={isDark ? "sun" : "moon"}
        label={isDark ? "Light theme" : "Dark theme"}
        onClick={switchTheme}
      />
      {token.value !== undefined && <IconButton icon="leave" label="Sign out" onClick={signOut} />}
    </header>
  );
}

function LiveSwitch(): JSX.Element {
  const paused = useObservable(isPaused);
  const state = !useObservable(isReachable) ? "Reconnecting" : paused ? "Paused" : "Live";
  return (
    <button
      class="live-switch"
      data-state={state}
      aria-live="polite"
      title={paused ? "Follow writes and expiries" : "Stop following writes and expiries"}
      onClick={() => (isPaused.value = !paused)}
    >
      {state}
    </button>
  );
}
