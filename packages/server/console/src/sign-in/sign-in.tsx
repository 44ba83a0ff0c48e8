import { connect } from "@lantern/client";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { seconds } from "../data/changes.js";
import { SERVER_URL } from "../data/server.js";
import { codeOf, useAnswer } from "../data/use-answer.js";
import logo from "../shell/lantern.svg";
import { sentence } from "../text/words.js";
import { askProvider, leaveForProvider } from "./open-id.js";
import { type Challenge, signIn } from "./session.js";

export function SignIn({ challenge }: { challenge: Challenge }): JSX.Element {
  const [ownProblem, setProblem] = useState(challenge.problem);
  const { value: provider, error, isWaiting } = useAnswer("provider", askProvider, seconds);
  const problem = ownProblem ?? error?.message;
  const attempt = (work: Promise<void>): void =>
    void work.catch((failure: Error) => setProblem(failure.message));

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const typed = new FormData(event.target as HTMLFormElement).get("token") as string;
    attempt(tryToken(typed.trim()));
  }

  if (isWaiting) return <main class="stage" aria-busy />;
  return (
    <main class="sign-in">
      <form class="card" onSubmit={submit}>
        <img src={logo} alt="" />
        <h1>Sign in to Lantern</h1>
        <p class="quiet">{location.host}</p>
        {provider && (
          <>
            <button
              type="button"
              class="button primary"
              ref={focus}
              onClick={() => attempt(leaveForProvider(provider))}
            >
              Continue with {new URL(provider.issuer).host}
            </button>
            <p class="hint divider">or</p>
          </>
        )}
        <label class="field">
          <span>Token</span>
          <input
            name="token"
            type="password"
            autocomplete="off"
            required
            ref={provider ? null : focus}
          />
        </label>
        <button class={provider ? "button" : "button primary"}>Sign in</button>
        <p class="problem" role="alert">
          {problem && sentence(problem)}
        </p>
        <p class="hint">You stay signed in until this tab closes.</p>
      </form>
    </main>
  );
}

const focus = (element: HTMLElement | null): void => element?.focus();

async function tryToken(candidate: string): Promise<void> {
  try {
    await connect(SERVER_URL.href, { token: candidate }).stats();
  } catch (error) {
    // Someone who may not read the graph may still read documents.
    if (codeOf(error) !== "PERMISSION_DENIED") throw error;
  }
  signIn(candidate);
}
