import { connect } from "@lantern/client";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { SERVER_URL } from "../data/server.js";
import { codeOf } from "../data/use-answer.js";
import logo from "../shell/lantern.svg";
import { sentence } from "../text/words.js";
import { signIn, token } from "./session.js";

export function SignIn({ reason }: { reason: string }): JSX.Element {
  // That a token is needed goes without saying. Why the last one stopped working does not.
  const [problem, setProblem] = useState(token.value === undefined ? "" : reason);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const typed = new FormData(event.target as HTMLFormElement).get("token") as string;
    tryToken(typed.trim()).catch((error: Error) => setProblem(error.message));
  }

  return (
    <main class="sign-in">
      <form class="card" onSubmit={submit}>
        <img src={logo} alt="" />
        <h1>Sign in to Lantern</h1>
        <p class="quiet">{location.host}</p>
        <label class="field">
          <span>Token</span>
          <input name="token" type="password" autocomplete="off" required ref={focus} />
        </label>
        <button class="button primary">Sign in</button>
        <p class="problem" role="alert">
          {problem && sentence(problem)}
        </p>
        <p class="hint">A read token is enough. It is kept until this tab closes.</p>
      </form>
    </main>
  );
}

const focus = (input: HTMLInputElement | null): void => input?.focus();

async function tryToken(candidate: string): Promise<void> {
  try {
    await connect(SERVER_URL.href, { token: candidate }).stats();
  } catch (error) {
    // Someone who may not read the graph may still read documents.
    if (codeOf(error) !== "PERMISSION_DENIED") throw error;
  }
  signIn(candidate);
}
